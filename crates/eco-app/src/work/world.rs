//! From a scenario to a forest in some year, redoing only the steps that an edit touches.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use eco_core::Species;
use eco_core::forest::{Forest, Habitat, Moment, Record, Run, Scenario, TerrainSource};
use eco_core::terrain::{Area, Climate, Heightfield, Landscape, Site};
use eco_io::Attachments;
use eco_io::elevation::Overrides;
use eco_io::plan::Prepared;
use eco_io::run::SavedRun;

use super::chart::Study;
use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use crate::library::Library;

/// Heights, and what the user should be told about them.
#[derive(Clone)]
pub struct Land {
    pub heights: Shared<Heightfield>,
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct World {
    /// A run whose land and species stand in for the files that its scenario names.
    saved: Option<Shared<SavedRun>>,
    attachments: Arc<Attachments>,
    land: Memo<TerrainSource, Land>,
    site: Memo<(Shared<Heightfield>, Climate), Shared<Site>>,
    habitat: Memo<(Shared<Site>, Option<Area>), Shared<Habitat>>,
    prepared: Memo<(Shared<Habitat>, Scenario, Vec<Species>), Prepared>,
    run: Memo<Shared<Habitat>, Run>,
}

impl World {
    /// A world whose run is in the year of `saved`.
    pub fn resuming(saved: Shared<SavedRun>, progress: &dyn Progress) -> Result<Self> {
        let mut world = Self {
            saved: Some(saved.clone()),
            attachments: Arc::new(saved.attachments.clone()),
            ..Self::default()
        };
        let plan = world.prepared(&saved.scenario, &saved.species, progress)?.plan.clone();
        let habitat = world.habitat(&saved.scenario, progress)?;
        world.run.get(habitat, |habitat| Ok(Run::resume(habitat.0.clone(), plan, &saved.moment)?))?;
        Ok(world)
    }

    /// The year of the run that it was resumed from, if it was.
    pub fn saved_year(&self) -> Option<u32> {
        self.saved.as_ref().map(|saved| saved.moment.year())
    }

    pub fn attachments(&self) -> &Arc<Attachments> {
        &self.attachments
    }

    /// The species that a scenario names. One of `designs` stands in for any of its own name.
    pub fn species(
        &self,
        scenario: &Scenario,
        library: &Library,
        designs: &[Species],
    ) -> Result<Vec<Species>> {
        let designed = |name: &str| designs.iter().find(|design| design.name == name).cloned();
        let kept = |entry: &String| {
            self.saved.as_ref().and_then(|saved| {
                saved.species.get(saved.scenario.species.iter().position(|own| own == entry)?).cloned()
            })
        };
        let find = |entry: &String| match kept(entry).or_else(|| designed(entry)) {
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
            .context("a species of the scenario cannot be loaded")
    }

    pub fn land(&mut self, source: &TerrainSource, progress: &dyn Progress) -> Result<Land> {
        let load = |source: &TerrainSource| {
            if let Some(saved) = self.saved.as_ref().filter(|saved| saved.scenario.terrain == *source) {
                return Ok(Land { heights: Shared(saved.land.clone()), notes: Vec::new() });
            }
            if let TerrainSource::File { path, cell_size, height_scale } = source {
                progress.report("Reading the terrain", 0.0)?;
                let name = Path::new(path).file_name().unwrap_or_default().display();
                let read =
                    eco_io::elevation::read(Path::new(path), Overrides::new(*cell_size, *height_scale))?;
                return Ok(Land {
                    heights: Shared::new(read.land),
                    notes: read.notes.iter().map(|note| format!("{name}: {note}")).collect(),
                });
            }
            let heights = landscape_of(source)?
                .generate(|done| progress.going_on("Shaping the land", done))?
                .ok_or(Cancelled)?;
            Ok(Land { heights: Shared::new(heights), notes: Vec::new() })
        };
        self.land.get(source.clone(), load).cloned()
    }

    pub fn site(&mut self, scenario: &Scenario, progress: &dyn Progress) -> Result<Shared<Site>> {
        let land = self.land(&scenario.terrain, progress)?;
        let survey = |(heights, climate): &(Shared<Heightfield>, Climate)| {
            progress.report("Working out sun, wind and water", 0.0)?;
            Ok(Shared::new(Site::new(heights.0.clone(), climate)?))
        };
        self.site.get((land.heights, scenario.climate.clone()), survey).cloned()
    }

    fn habitat(&mut self, scenario: &Scenario, progress: &dyn Progress) -> Result<Shared<Habitat>> {
        let site = self.site(scenario, progress)?;
        self.habitat
            .get((site, scenario.area), |(site, area)| Ok(Shared::new(Habitat::new(site.0.clone(), *area)?)))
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
        Ok(self.prepared.get(key, |(habitat, ..)| {
            Ok(eco_io::plan::prepare(scenario, species, habitat, Arc::make_mut(&mut self.attachments))?)
        })?)
    }

    /// All that the user should be told about a scenario, and if `of_tables` about its tables of stems.
    pub fn notes(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        of_tables: bool,
        progress: &dyn Progress,
    ) -> Result<Vec<String>> {
        let Land { heights, mut notes } = self.land(&scenario.terrain, progress)?;
        let (whole, area) = (heights.whole(), heights.default_area());
        if scenario.area.is_none() && area != whole {
            notes.push(format!(
                "the terrain is {:.1} × {:.1} km, so the growth area is its central square kilometre; choose another with --area (Draw area in the window)",
                whole.width / 1e3, whole.height / 1e3
            ));
        }
        if let Some(km2) = scenario.area.map(|area| area.hectares() / 100.0).filter(|&km2| km2 > 10.0) {
            notes.push(format!("a growth area of {km2:.0} km² may hold {:.0} million plants, so years will be slow and take much memory", km2 / 6.0));
        }
        let prepared = self.prepared(scenario, species, progress)?;
        notes.extend(prepared.notes.iter().cloned());
        for (event, reading) in scenario.events.iter().zip(&prepared.readings).filter(|_| of_tables) {
            if let (eco_core::forest::Happening::Stems(table), Some(reading)) = (&event.what, reading) {
                let name = Path::new(&table.path).file_name().unwrap_or_default().display();
                notes.extend(reading.notes.iter().map(|note| format!("{name}: {note}")));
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
        let (plan, habitat) =
            (self.prepared(scenario, species, progress)?.plan.clone(), self.habitat(scenario, progress)?);
        let run = self.run.get(habitat, |habitat| Ok(Run::new(habitat.0.clone(), plan.clone())?))?;
        run.replan(plan)?;
        Ok(run)
    }
}

/// Takes a run to `year`.
pub fn advance(run: &mut Run, year: u32, progress: &dyn Progress) -> Result<()> {
    while run.approach(year)? {
        progress.report("Growing", run.forest().year() as f32 / year.max(1) as f32)?;
    }
    Ok(())
}

/// What to tell the user if years have passed and nothing has ever taken root.
pub fn barren_note(run: &Run) -> Option<String> {
    let barren = run.forest().year() > 0
        && run.history().iter().flat_map(|record| &record.species).all(|census| census.births == 0);
    barren.then(|| "nothing has taken root; the growth area may be tiny, under water or without data, or no species has any seed rain".to_owned())
}

pub fn study(scenario: &Scenario, species: &[Species], forest: &Arc<Forest>, history: &[Record]) -> Study {
    Study {
        forest: Shared(forest.clone()),
        history: Shared::new(history.to_vec()),
        species: scenario.changed(species),
    }
}

/// Saves the run that `study` is of. `species` are without the scenario's changes.
pub fn save(
    path: &Path,
    scenario: &Scenario,
    species: &[Species],
    attachments: &Attachments,
    study: &Study,
) -> Result<()> {
    let (land, moment) =
        (study.forest.habitat().site().land().clone(), Moment::new(&study.forest, &study.history));
    Ok(eco_io::run::write(path, &SavedRun::new(scenario, species, land, attachments, moment)?)?)
}

/// The recipe of land that is not read from a file.
pub fn landscape_of(source: &TerrainSource) -> Result<Landscape> {
    match source {
        TerrainSource::Generated(landscape) => Ok(landscape.clone()),
        TerrainSource::BuiltIn(name) => eco_io::presets::landscape(name)
            .ok_or_else(|| anyhow!("there is no built-in terrain `{name}`; `sylva list` shows them")),
        _ => Err(anyhow!("this terrain is read from a file, not generated")),
    }
}
