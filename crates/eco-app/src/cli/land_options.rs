//! The flags that several commands share, which change a scenario.

use std::path::PathBuf;

use anyhow::Result;
use eco_core::forest::{Scenario, TerrainSource};
use eco_core::terrain::{Area, MoistureMethod};

use super::{misuse, values};
use crate::library;
use crate::work::guard;
use crate::work::world::landscape_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Land and climate")]
pub struct LandOptions {
    /// The side of a cell in metres, in place of what the file says or leaves out
    #[arg(long, value_name = "M", value_parser = values::positive)]
    cell_size: Option<f32>,
    /// The metres in one unit of the file's heights: 0.3048 for feet
    #[arg(long, value_name = "K", value_parser = values::positive)]
    height_scale: Option<f32>,
    /// Degrees north of the equator, or south if negative [default: the file's, or 46]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = values::finite)]
    latitude: Option<f32>,
    /// The compass bearing that the wind comes from
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = values::finite)]
    wind_from: Option<f32>,
    /// Put all land at or below this height under the sea
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = values::finite)]
    water_level: Option<f32>,
    /// The depth of rain that fills hollows into lakes: 0 for none
    #[arg(long, value_name = "M", value_parser = values::finite)]
    lake_rain: Option<f32>,
    /// The hectares that must drain through a place to make a river
    #[arg(long, value_name = "HA", value_parser = values::positive)]
    river_catchment: Option<f32>,
    /// How soil moisture is worked out: catchment or runoff
    #[arg(long, value_name = "METHOD", value_parser = values::moisture)]
    moisture: Option<MoistureMethod>,
}

impl LandOptions {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        if let TerrainSource::File { cell_size, height_scale, .. } = &mut scenario.terrain {
            (*cell_size, *height_scale) =
                (self.cell_size.or(*cell_size), self.height_scale.or(*height_scale));
        } else if self.height_scale.is_some() {
            return Err(misuse(
                "--height-scale is for elevation files; generated land takes its heights from its steps",
            ));
        } else if let Some(cell_m) = self.cell_size {
            let mut landscape = landscape_of(&scenario.terrain)?;
            landscape.cells = (landscape.size / cell_m).round() as u32;
            scenario.terrain = TerrainSource::Generated(landscape);
        }
        let climate = &mut scenario.climate;
        climate.latitude = self.latitude.or(climate.latitude);
        climate.wind_from = self.wind_from.unwrap_or(climate.wind_from);
        climate.water_level = self.water_level.or(climate.water_level);
        climate.lake_rain = self.lake_rain.unwrap_or(climate.lake_rain);
        climate.river_catchment = self.river_catchment.or(climate.river_catchment);
        climate.moisture = self.moisture.unwrap_or(climate.moisture);
        scenario.check().map_err(misuse)
    }
}

#[derive(clap::Args)]
pub struct ScenarioOptions {
    /// A built-in scenario or a scenario file [default: valley]
    scenario: Option<PathBuf>,
    /// A built-in terrain or an elevation file, in place of the scenario's
    #[arg(long)]
    terrain: Option<PathBuf>,
    /// Where plants grow, in metres from the terrain's south-west corner
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = values::area)]
    area: Option<Area>,
    /// Picks one of the forest's histories; the land stays the same
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Built-in species or species files, in place of the scenario's
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    species: Vec<String>,
    #[command(flatten)]
    land: LandOptions,
}

impl ScenarioOptions {
    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario = match (&self.scenario, &self.terrain) {
            (None, None) => library::default_scenario(),
            (None, Some(terrain)) => library::scenario_on(terrain)?,
            (Some(name), terrain) => {
                let mut scenario = library::scenario(name)?;
                if let Some(terrain) = terrain {
                    (scenario.terrain, scenario.area) = (library::scenario_on(terrain)?.terrain, None);
                }
                scenario
            }
        };
        scenario.area = self.area.or(scenario.area);
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        if !self.species.is_empty() {
            scenario.species.clone_from(&self.species);
        }
        self.land.apply(&mut scenario).map(|()| scenario)
    }

    /// Refuses to write `output` over one of the inputs of `scenario`.
    pub fn spare_inputs(&self, scenario: &Scenario, output: &std::path::Path) -> Result<()> {
        let mut files = scenario
            .species
            .iter()
            .map(PathBuf::from)
            .chain(self.scenario.clone())
            .filter(|file| file.extension().is_some());
        files
            .try_for_each(|file| guard::spare(&file, output))
            .and_then(|()| guard::spare_terrain(scenario, output))
    }
}
