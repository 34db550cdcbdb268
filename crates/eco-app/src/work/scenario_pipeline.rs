//! From a scenario to a forest in some year, with each step cached until its inputs change.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use eco_core::Species;
use eco_core::forest::{
    Habitat, Individual, PlotHistory, Run, RunState, Scenario, TerrainSource, TreeHistory,
};
use eco_core::terrain::{Area, Climate, Heightfield, Landscape, Site};
use eco_io::Attachments;
use eco_io::elevation::Overrides;
use eco_io::plan::Prepared;
use eco_io::run::SavedRun;

use super::memo::{Memo, Shared};
use super::notes::Note;
use super::observed_run::ObservedRun;
use super::progress::{Cancelled, Progress};
use super::results::RunResults;
use crate::library::Library;

const HA_PER_KM2: f64 = 100.0;
/// The user is warned about a growth area larger than this.
const LARGE_AREA_KM2: f64 = 10.0;

/// Heights, and what the user should be told about them.
#[derive(Clone)]
pub struct LoadedTerrain {
    pub heights: Shared<Heightfield>,
    pub notes: Vec<Note>,
}

/// A plant, and a year in which it was alive.
pub type PickedTree = (Individual, u32);

#[derive(Clone, Default)]
pub struct ScenarioPipeline {
    /// A run whose land and species replace the files that its scenario names.
    saved: Option<Shared<SavedRun>>,
    attachments: Arc<Attachments>,
    land: Memo<TerrainSource, LoadedTerrain>,
    site: Memo<(Shared<Heightfield>, Climate), Shared<Site>>,
    habitat: Memo<(Shared<Site>, Option<Area>), Shared<Habitat>>,
    prepared: Memo<(Shared<Habitat>, Scenario, Vec<Species>), Prepared>,
    run: Memo<Shared<Habitat>, Run>,
    plot: Memo<(Shared<Habitat>, Option<Area>), Option<PlotHistory>>,
    tree: Memo<(Shared<Habitat>, Option<PickedTree>), Option<TreeHistory>>,
}

impl ScenarioPipeline {
    /// A pipeline whose run is in the year of `saved`.
    pub fn resuming(saved: Shared<SavedRun>, progress: &dyn Progress) -> Result<Self> {
        let mut pipeline = Self {
            saved: Some(saved.clone()),
            attachments: Arc::new(saved.attachments.clone()),
            ..Self::default()
        };
        let plan = pipeline.prepared(&saved.scenario, &saved.species, progress)?.plan.clone();
        let habitat = pipeline.habitat(&saved.scenario, progress)?;
        pipeline.run.get_or_try_insert_with(habitat, |habitat| {
            Ok(Run::resume(habitat.0.clone(), plan, &saved.moment)?)
        })?;
        Ok(pipeline)
    }

    /// A pipeline that has this one's land and files, and no run.
    pub fn without_run(&self) -> Self {
        Self {
            saved: self.saved.clone(),
            attachments: self.attachments.clone(),
            land: self.land.clone(),
            site: self.site.clone(),
            habitat: self.habitat.clone(),
            ..Self::default()
        }
    }

    pub fn has_run_on(&self, habitat: &Shared<Habitat>) -> bool {
        self.run.holds(habitat)
    }

    /// The year of the run that it was resumed from, if it was.
    pub fn saved_year(&self) -> Option<u32> {
        self.saved.as_ref().map(|saved| saved.moment.year())
    }

    pub fn attachments(&self) -> &Arc<Attachments> {
        &self.attachments
    }

    /// The species that a scenario names. One of `designs` replaces any species of the same name.
    pub fn species(
        &self,
        scenario: &Scenario,
        library: &Library,
        designs: &[Species],
    ) -> Result<Vec<Species>> {
        let designed = |name: &str| designs.iter().find(|design| design.name == name).cloned();
        let from_saved_run = |entry: &String| {
            self.saved.as_ref().and_then(|saved| {
                saved.species.get(saved.scenario.species.iter().position(|own| own == entry)?).cloned()
            })
        };
        let find = |entry: &String| match from_saved_run(entry).or_else(|| designed(entry)) {
            Some(species) => Ok(species),
            None => library
                .species(Path::new(entry))
                .map(|found| designed(&found.species.name).unwrap_or(found.species)),
        };
        scenario
            .species
            .iter()
            .map(find)
            .collect::<Result<_>>()
            .context(tr!("scenario-pipeline-species-of-scenario-cannot"))
    }

    pub fn land(&mut self, source: &TerrainSource, progress: &dyn Progress) -> Result<LoadedTerrain> {
        let load = |source: &TerrainSource| {
            if let Some(saved) = self.saved.as_ref().filter(|saved| saved.scenario.terrain == *source) {
                return Ok(LoadedTerrain { heights: Shared(saved.land.clone()), notes: Vec::new() });
            }
            if let TerrainSource::File { cell_size, height_scale, .. }
            | TerrainSource::Tiles { cell_size, height_scale, .. } = source
            {
                progress.report(tr!("scenario-pipeline-reading-terrain"), 0.0)?;
                let read =
                    eco_io::elevation::read_tiles(source.paths(), Overrides::new(*cell_size, *height_scale))?;
                return Ok(LoadedTerrain {
                    heights: Shared::new(read.land),
                    notes: read
                        .typed_notes
                        .into_iter()
                        .map(|note| Note::in_file(&source.paths()[0], note))
                        .collect(),
                });
            }
            let heights = landscape_of(source)?
                .generate(|done| progress.update(tr!("scenario-pipeline-shaping-land"), done))?
                .ok_or(Cancelled)?;
            Ok(LoadedTerrain { heights: Shared::new(heights), notes: Vec::new() })
        };
        self.land.get_or_try_insert_with(source.clone(), load).cloned()
    }

    pub fn site(&mut self, scenario: &Scenario, progress: &dyn Progress) -> Result<Shared<Site>> {
        let land = self.land(&scenario.terrain, progress)?;
        let analyse = |(heights, climate): &(Shared<Heightfield>, Climate)| {
            progress.report(tr!("scenario-pipeline-working-out-sun-wind"), 0.0)?;
            Ok(Shared::new(Site::new(heights.0.clone(), climate)?))
        };
        self.site.get_or_try_insert_with((land.heights, scenario.climate.clone()), analyse).cloned()
    }

    pub fn habitat(&mut self, scenario: &Scenario, progress: &dyn Progress) -> Result<Shared<Habitat>> {
        let site = self.site(scenario, progress)?;
        self.habitat
            .get_or_try_insert_with((site, scenario.area), |(site, area)| {
                Ok(Shared::new(Habitat::new(site.0.clone(), *area)?))
            })
            .cloned()
    }

    /// The plan of a scenario whose species are `species`.
    pub fn prepared(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        progress: &dyn Progress,
    ) -> Result<&Prepared> {
        let key = (self.habitat(scenario, progress)?, scenario.clone(), species.to_vec());
        Ok(self.prepared.get_or_try_insert_with(key, |(habitat, ..)| {
            let mut prepared =
                eco_io::plan::prepare(scenario, species, habitat, Arc::make_mut(&mut self.attachments))?;
            prepared.plan.set_memory_limit(super::memory::limit_bytes());
            Ok(prepared)
        })?)
    }

    /// All that the user should be told about a scenario, and with `with_stem_tables` also about its tables of stems.
    pub fn notes(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        with_stem_tables: bool,
        progress: &dyn Progress,
    ) -> Result<Vec<Note>> {
        let LoadedTerrain { heights, mut notes } = self.land(&scenario.terrain, progress)?;
        let whole = heights.extent();
        let area = heights.default_area();
        if scenario.area.is_none() && area != whole {
            notes.push(Note::DefaultArea { width_m: whole.width, height_m: whole.height });
        }
        let km2 = scenario.area.map(|area| area.hectares() / HA_PER_KM2);
        notes.extend(km2.filter(|&km2| km2 > LARGE_AREA_KM2).map(|km2| Note::LargeArea { km2: km2 as f32 }));
        let prepared = self.prepared(scenario, species, progress)?;
        notes.extend(prepared.typed_notes.iter().cloned().map(Note::from));
        for (event, report) in scenario.events.iter().zip(&prepared.readings).filter(|_| with_stem_tables) {
            if let (eco_core::forest::EventKind::Stems(table), Some(report)) = (&event.what, report) {
                notes.extend(report.typed_notes.iter().map(|note| Note::in_file(&table.path, note.clone())));
            }
        }
        Ok(notes)
    }

    /// The run of a scenario whose species are `species`, in whatever year it has been left.
    pub fn run(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        progress: &dyn Progress,
    ) -> Result<&mut Run> {
        let plan = self.prepared(scenario, species, progress)?.plan.clone();
        let habitat = self.habitat(scenario, progress)?;
        let run = self
            .run
            .get_or_try_insert_with(habitat, |habitat| Ok(Run::new(habitat.0.clone(), plan.clone())?))?;
        run.replan(plan)?;
        Ok(run)
    }

    /// [`Self::run`], with the histories of the scenario's plot and of a picked `tree`.
    pub fn observed(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        tree: Option<PickedTree>,
        progress: &dyn Progress,
    ) -> Result<ObservedRun<'_>> {
        self.run(scenario, species, progress)?;
        let yield_table = self.prepared(scenario, species, progress)?.yield_table.clone().map(Shared);
        let habitat = self.habitat(scenario, progress)?;
        let tree = tree.filter(|(tree, _)| tree.dbh_cm.is_some());
        let mut observed = ObservedRun {
            run: self.run.value_mut().context(tr!("scenario-pipeline-there-is-no-run"))?,
            plot: self
                .plot
                .get_or_insert_with((habitat.clone(), scenario.plot), |(_, plot)| plot.map(PlotHistory::new))
                .as_mut(),
            tree: self
                .tree
                .get_or_insert_with((habitat, tree), |_| {
                    tree.map(|(tree, year)| TreeHistory::new(tree, year))
                })
                .as_mut(),
            scenario: scenario.clone(),
            species: scenario.changed(species),
            yield_table,
        };
        observed.observe();
        Ok(observed)
    }

    /// The results of the scenario's future B in `year`, if it has a branch. This pipeline's run stays where it is.
    pub fn second_future_in(
        &self,
        year: u32,
        scenario: &Scenario,
        species: &[Species],
        progress: &dyn Progress,
    ) -> Result<Option<RunResults>> {
        scenario
            .second_future()
            .map(|second| self.clone().results_in(year, &second, species, progress))
            .transpose()
    }

    /// Takes the run to `year`, and returns its results up to then.
    pub fn results_in(
        &mut self,
        year: u32,
        scenario: &Scenario,
        species: &[Species],
        progress: &dyn Progress,
    ) -> Result<RunResults> {
        let mut observed = self.observed(scenario, species, None, progress)?;
        observed.advance(year, progress)?;
        Ok(observed.results().up_to_now())
    }
}

/// Simulates a run up to, or back to, `year`.
pub fn advance(run: &mut Run, year: u32, progress: &dyn Progress) -> Result<()> {
    while run.step_toward(year)? {
        progress.report(tr!("common-growing"), run.forest().year() as f32 / year.max(1) as f32)?;
    }
    Ok(())
}

/// What to tell the user if years have passed and no seedling has ever established.
pub fn no_recruitment_note(run: &Run) -> Option<Note> {
    let no_recruitment = run.forest().year() > 0
        && run.history().iter().flat_map(|record| &record.species).all(|census| census.births == 0);
    let forest = run.forest();
    let is_land = forest.habitat().site_factors(forest.habitat().area().size_m() / 2.0).is_some();
    let note = match forest.plan().calibrated() {
        Some(plan) if !plan.rules.regeneration => Note::NoRegeneration,
        // Then the climate is the cause, and the plan's notes have named it.
        Some(plan) if plan.rules.seed_rain > 0.0 && is_land => return None,
        _ => Note::NoEstablishment,
    };
    no_recruitment.then_some(note)
}

/// Saves a run. `species` are without the scenario's changes.
pub fn save(
    path: &Path,
    scenario: &Scenario,
    species: &[Species],
    attachments: &Attachments,
    results: &RunResults,
) -> Result<()> {
    let land = results.forest.habitat().site().land().clone();
    let moment = RunState::new(&results.forest, &results.history);
    Ok(eco_io::run::write(path, &SavedRun::new(scenario, species, land, attachments, moment)?)?)
}

/// The parameters of a generated terrain.
pub fn landscape_of(source: &TerrainSource) -> Result<Landscape> {
    match source {
        TerrainSource::Generated(landscape) => Ok(landscape.clone()),
        TerrainSource::BuiltIn(name) => eco_io::presets::landscape(name)
            .ok_or_else(|| anyhow!(tr!("scenario-pipeline-there-is-no-built", name))),
        _ => Err(anyhow!(tr!("scenario-pipeline-this-terrain-is-read"))),
    }
}
