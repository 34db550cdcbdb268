//! The flags that several commands share, which change a scenario.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use eco_core::Species;
use eco_core::forest::{Event, EventKind, Placement, Scenario, StemTable, TerrainSource};
use eco_core::terrain::{Area, MoistureMethod};

use super::event_options::{EventOptions, MeasureOptions};
use super::model_options::{RegenerationOptions, SiteOptions};
use super::{Console, usage_error, values};
use crate::library::{self, Library};
use crate::work::guard;
use crate::work::memo::Shared;
use crate::work::notes::Note;
use crate::work::scenario_pipeline::{ScenarioPipeline, landscape_of};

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
        if let TerrainSource::File { cell_size, height_scale, .. }
        | TerrainSource::Tiles { cell_size, height_scale, .. } = &mut scenario.terrain
        {
            *cell_size = self.cell_size.or(*cell_size);
            *height_scale = self.height_scale.or(*height_scale);
        } else if self.height_scale.is_some() {
            return Err(usage_error(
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
        scenario.check().map_err(usage_error)
    }
}

#[derive(clap::Args)]
pub struct ScenarioOptions {
    /// A built-in scenario, a scenario file or a saved run [default: valley]
    scenario: Option<PathBuf>,
    /// A built-in terrain or an elevation file, archive or folder, in place of the scenario's. Repeat it for each
    /// of several adjacent tiles
    #[arg(long)]
    terrain: Vec<PathBuf>,
    /// Where plants grow, in metres from the terrain's south-west corner
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = values::area)]
    area: Option<Area>,
    /// The random seed of the forest's history; the land stays the same
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Built-in species or species files, in place of the scenario's [default with --climate: all the calibrated ones]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    species: Vec<String>,
    #[command(flatten)]
    site: SiteOptions,
    #[command(flatten)]
    regeneration: RegenerationOptions,
    #[command(flatten)]
    stems: StemOptions,
    #[command(flatten)]
    events: EventOptions,
    #[command(flatten)]
    measures: MeasureOptions,
    #[command(flatten)]
    land: LandOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Starting from stems")]
struct StemOptions {
    /// Start from a table (text, .xlsx, .ods or GeoJSON) of heights or diameters, with positions or stems a hectare
    #[arg(long, value_name = "FILE")]
    stems: Option<String>,
    /// The species that its codes stand for; * is any other code
    #[arg(long, value_name = "CODE=SPECIES,…", value_delimiter = ',', requires = "stems", value_parser = values::pair)]
    stem_species: Vec<(String, String)>,
    /// The headings of columns that are not detected. The roles are x, y, distance, azimuth, species, genus, height,
    /// top, diameter, girth, age, status, census, plot, density, count and plot_area
    #[arg(long, value_name = "ROLE=HEADING,…", value_delimiter = ',', requires = "stems", value_parser = values::pair)]
    stem_columns: Vec<(String, String)>,
    /// The units of columns, in place of what is detected: diameter=mm
    #[arg(long, value_name = "ROLE=UNIT,…", value_delimiter = ',', requires = "stems", value_parser = values::pair)]
    stem_units: Vec<(String, String)>,
    /// Which of several censuses to take [default: the last]
    #[arg(long, value_name = "NAME", requires = "stems")]
    stem_census: Option<String>,
    /// Which of several plots to take [default: all, or the first if they would overlap]
    #[arg(long, value_name = "NAME", requires = "stems")]
    stem_plot: Option<String>,
    /// What its coordinates mean: map (the terrain's own), centred (the plot goes in the middle of the
    /// growth area) or automatic
    #[arg(long, value_name = "HOW", requires = "stems", value_parser = values::placing)]
    stem_placing: Option<Placement>,
}

impl StemOptions {
    fn event(&self) -> Option<Event> {
        let mut table = StemTable::default();
        table.path = self.stems.clone()?;
        table.placing = self.stem_placing.unwrap_or(table.placing);
        table.species = self.stem_species.iter().cloned().collect();
        table.columns = self.stem_columns.iter().cloned().collect();
        table.units = self.stem_units.iter().cloned().collect();
        table.census.clone_from(&self.stem_census);
        table.plot.clone_from(&self.stem_plot);
        Some(Event::new(0, EventKind::Stems(table)))
    }
}

impl ScenarioOptions {
    /// The scenario, and a pipeline that resumes any saved run that is named here or as `resume`.
    pub fn open(
        &self,
        resume: Option<&Path>,
        library: &Library,
        console: &Console,
    ) -> Result<(Scenario, ScenarioPipeline)> {
        let (mut scenario, pipeline) = self.open_as_it_began(resume, library, console)?;
        self.measures.apply(&mut scenario)?;
        self.events.apply(&mut scenario)?;
        Ok((scenario, pipeline))
    }

    fn open_as_it_began(
        &self,
        resume: Option<&Path>,
        library: &Library,
        console: &Console,
    ) -> Result<(Scenario, ScenarioPipeline)> {
        let Some(path) = resume.or(self.scenario.as_deref().filter(|path| eco_io::run::is_saved_run(path)))
        else {
            return Ok((self.with_overrides(self.named_scenario()?)?, ScenarioPipeline::default()));
        };
        let saved = Shared::new(library.read_run(path)?);
        let is_unchanged =
            self.with_overrides(saved.scenario.clone()).is_ok_and(|wanted| wanted == saved.scenario);
        if !self.terrain.is_empty() || !is_unchanged {
            return Err(usage_error(
                "a saved run goes on as it began, so its terrain, area, seed, species and climate cannot be set, \
                 and nor can its model or that model's settings",
            ));
        }
        Ok((
            saved.scenario.clone(),
            ScenarioPipeline::resuming(saved, console)
                .with_context(|| format!("{}: the run cannot be resumed", path.display()))?,
        ))
    }

    fn named_scenario(&self) -> Result<Scenario> {
        Ok(match &self.scenario {
            None => library::scenario_on_tiles(&self.terrain)?,
            Some(name) => {
                let mut scenario = library::scenario(name)?;
                if !self.terrain.is_empty() {
                    scenario.terrain = library::scenario_on_tiles(&self.terrain)?.terrain;
                    scenario.area = None;
                }
                scenario
            }
        })
    }

    fn with_overrides(&self, mut scenario: Scenario) -> Result<Scenario> {
        scenario.events.splice(0..0, self.stems.event());
        scenario.area = self.area.or(scenario.area);
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        self.site.apply(&mut scenario)?;
        self.regeneration.apply(&mut scenario)?;
        if !self.species.is_empty() {
            scenario.species.clone_from(&self.species);
        }
        self.land.apply(&mut scenario).map(|()| scenario)
    }

    /// The species of `scenario`, once it is known that no flag names another and that none of `outputs` is an
    /// input. Prints the scenario's notes.
    pub fn prepare(
        &self,
        scenario: &Scenario,
        pipeline: &mut ScenarioPipeline,
        outputs: &[impl AsRef<Path>],
        library: &Library,
        console: &Console,
    ) -> Result<Vec<Species>> {
        let species = pipeline.species(scenario, library, &[])?;
        self.site.check_species(&species)?;
        self.refuse_input_overwrite(scenario, &species, outputs)?;
        let mut notes = pipeline.notes(scenario, &species, true, console)?;
        if let Some(second) = scenario.second_future() {
            let own = pipeline.notes(&second, &species, true, console)?;
            notes.extend(own.into_iter().filter(|note| !notes.contains(note)).collect::<Vec<_>>());
        }
        if scenario.model.calibrated().is_none() && scenario.terrain.is_read() {
            notes.push(Note::IllustrativeModel);
        }
        console.notes(&notes);
        Ok(species)
    }

    /// Refuses to write any of `outputs` over one of the inputs of `scenario`.
    fn refuse_input_overwrite(
        &self,
        scenario: &Scenario,
        species: &[Species],
        outputs: &[impl AsRef<Path>],
    ) -> Result<()> {
        for file in self.scenario.iter().chain(&self.terrain).filter(|file| file.extension().is_some()) {
            outputs.iter().try_for_each(|output| guard::refuse_overwrite(file, output.as_ref()))?;
        }
        guard::refuse_input_overwrite(scenario, species, outputs)
    }
}
