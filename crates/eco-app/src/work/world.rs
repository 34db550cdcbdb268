//! From a scenario to a forest in some year, redoing only the steps that an edit touches.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use eco_core::Species;
use eco_core::forest::{Census, Ecology, Forest, Habitat, Rules, Scenario, TerrainSource};
use eco_core::terrain::{Area, Climate, Heightfield, Landscape, Site};
use eco_io::elevation::Overrides;

use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use crate::library::Library;

/// The last year that a run can be taken to.
pub const LAST_YEAR: u32 = 100_000;

/// Heights, and what the user should be told about them.
#[derive(Clone)]
pub struct Land {
    pub heights: Shared<Heightfield>,
    pub notes: Vec<String>,
}

/// A forest, and each species' figures for each year from 0.
#[derive(Clone)]
pub struct Run {
    pub forest: Forest,
    pub history: Vec<Vec<Census>>,
}

impl Run {
    pub fn step(&mut self) -> Result<()> {
        self.forest.step()?;
        self.history.push(self.forest.census().to_vec());
        Ok(())
    }

    /// What to tell the user if years have passed and nothing has ever taken root.
    pub fn barren_note(&self) -> Option<String> {
        let barren = self.forest.year() > 0 && self.history.iter().flatten().all(|census| census.births == 0);
        barren.then(|| "nothing has taken root; the growth area may be tiny, under water or without data, or no species has any seed rain".to_owned())
    }

    pub fn advance_to(&mut self, year: u32, progress: &dyn Progress) -> Result<()> {
        while self.forest.year() < year {
            progress.report("Growing", self.forest.year() as f32 / year as f32)?;
            self.step()?;
        }
        Ok(())
    }
}

/// All that a run's course depends on.
type Premises = (Shared<Habitat>, Vec<Ecology>, Rules, u64);

#[derive(Default)]
pub struct World {
    land: Memo<TerrainSource, Land>,
    site: Memo<(Shared<Heightfield>, Climate), Shared<Site>>,
    habitat: Memo<(Shared<Site>, Option<Area>), Shared<Habitat>>,
    run: Memo<Premises, Run>,
}

impl World {
    pub fn land(&mut self, source: &TerrainSource, progress: &dyn Progress) -> Result<Land> {
        let load = |source: &TerrainSource| {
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

    /// All that the user should be told about a scenario's land.
    pub fn notes(&mut self, scenario: &Scenario, progress: &dyn Progress) -> Result<Vec<String>> {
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
        Ok(notes)
    }

    /// The run of a scenario whose species are `species`, at `year` or before it.
    pub fn run(
        &mut self,
        scenario: &Scenario,
        species: &[Species],
        year: u32,
        progress: &dyn Progress,
    ) -> Result<&mut Run> {
        let site = self.site(scenario, progress)?;
        let habitat = self.habitat.get((site, scenario.area), |(site, area)| {
            Ok(Shared::new(Habitat::new(Arc::clone(&site.0), *area)?))
        })?;
        let premises = (
            habitat.clone(),
            species.iter().map(|species| species.ecology.clone()).collect(),
            scenario.rules.clone(),
            scenario.seed,
        );
        let start = |(habitat, ecologies, rules, seed): &Premises| {
            let forest = Forest::new(habitat.0.clone(), ecologies.clone(), rules.clone(), *seed)?;
            Ok(Run { history: vec![forest.census().to_vec()], forest })
        };
        let run = self.run.get(premises.clone(), start)?;
        if run.forest.year() > year {
            *run = start(&premises)?;
        }
        Ok(run)
    }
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

/// The species that a scenario names. One of `designs` stands in for any of its own name.
pub fn species_of(scenario: &Scenario, library: &Library, designs: &[Species]) -> Result<Vec<Species>> {
    let designed = |name: &str| designs.iter().find(|design| design.name == name).cloned();
    let find = |entry: &String| match designed(entry) {
        Some(design) => Ok(design),
        None => {
            library.species(Path::new(entry)).map(|(species, _)| designed(&species.name).unwrap_or(species))
        }
    };
    scenario
        .species
        .iter()
        .map(find)
        .collect::<Result<_>>()
        .context("a species of the scenario cannot be loaded")
}
