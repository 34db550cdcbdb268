//! What commands print of a run, and of the calibrated model its climate and its stand figures.

use anyhow::{Result, anyhow};
use eco_core::forest::{Forest, Habitat, Individual, Plan, Record, SiteClimate, StandFigures};
use serde_json::{Value, json};

use super::console::number;
use crate::work::ensemble::{RunningStats, SpeciesStats, YearStats};
use crate::work::forest_tables::TOTAL_NAME;
use crate::work::results::RunResults;
use crate::work::stand_figure::StandFigure;
use crate::work::wording::capitalised;

const NAME_WIDTH: usize = 13;
const COLUMN_WIDTH: usize = 11;

/// The long-term climate at the mean altitude of a growth area.
pub struct ClimateSummary {
    pub json: Value,
    pub text: String,
}

impl ClimateSummary {
    /// None in the classic model.
    pub fn new(habitat: &Habitat, plan: &Plan, climate: &SiteClimate) -> Option<Self> {
        let name = &plan.calibrated()?.climate.name;
        let altitude_m = habitat.mean_altitude_m();
        let station_m = climate.station_altitude_m();
        let weather = climate.normal_weather(altitude_m);
        let celsius = weather.mean_temperature_c();
        let mm = weather.total_precipitation_mm();
        Some(Self {
            json: json!({
                "name": name, "station_altitude_m": number(station_m), "altitude_m": number(altitude_m),
                "temperature_c": number(celsius), "precipitation_mm": number(mm),
            }),
            text: format!(
                "climate: {celsius:.1} °C and {mm:.0} mm at the growth area's mean of {altitude_m:.0} m, from {} at {station_m:.0} m",
                capitalised(name)
            ),
        })
    }
}

/// Adds a forest's [`ClimateSummary`], if its model has one.
pub fn add_climate(forest: &Forest, json: &mut Value, text: &mut String) {
    let summary = forest
        .site_climate()
        .and_then(|climate| ClimateSummary::new(forest.habitat(), forest.plan(), climate));
    if let Some(summary) = summary {
        json["climate"] = summary.json;
        *text += &format!("{}\n", summary.text);
    }
}

/// Adds the stand figures of one year, if its model has them, to `json` and each of its `species`. With
/// `has_spread` they are means, and their standard deviations are given too.
pub fn add_stand_keys(year: &YearStats, has_spread: bool, json: &mut Value) {
    let Some(total) = &year.total else { return };
    let set = |object: &mut Value, key: &str, stats: &RunningStats| {
        object[key] = number(stats.mean as f32);
        if has_spread {
            object[format!("{key}_sd")] = number(stats.standard_deviation() as f32);
        }
    };
    let set_figures = |object: &mut Value, stats: &SpeciesStats| {
        for (figure, stats) in StandFigure::ALL.iter().zip(stats.stand.iter().flat_map(|stand| &stand.0)) {
            set(object, figure.column(), stats);
        }
    };
    set_figures(&mut json["stand"], total);
    set(&mut json["stand"], "canopy_cover", &total.cover);
    for (index, stats) in year.species.iter().enumerate() {
        set_figures(&mut json["species"][index], stats);
    }
}

fn line(name: &str, cells: Vec<String>) -> String {
    let cells: String = cells.iter().map(|cell| format!("{cell:>COLUMN_WIDTH$}")).collect();
    format!("  {name:NAME_WIDTH$}{cells}\n")
}

/// A table of the species that are present and of the whole stand, if the model has stand figures.
pub fn stand_table(year: &YearStats, names: &[&str], has_spread: bool) -> Option<String> {
    let total = year.total.as_ref()?;
    let headings = |first: [&str; 2], heading: &dyn Fn(StandFigure) -> String| {
        line("", first.map(String::from).into_iter().chain(StandFigure::ALL.map(heading)).collect())
    };
    let row = |name: &str, stats: &SpeciesStats, value: fn(&RunningStats) -> f64| {
        let mut cells =
            vec![format!("{:.0}", value(&stats.count)), format!("{:.1}", 100.0 * value(&stats.cover))];
        let figures = StandFigure::ALL.iter().zip(stats.stand.iter().flat_map(|stand| &stand.0));
        cells.extend(figures.map(|(figure, stats)| {
            if stats.is_empty() {
                "–".to_owned()
            } else {
                format!("{:.*}", figure.decimals(), value(stats))
            }
        }));
        line(name, cells)
    };
    let is_absent = |stats: &SpeciesStats| stats.count.mean == 0.0;

    let mut table = headings(["plants", "cover"], &|figure| figure.label().to_lowercase());
    table += &headings(["", "%"], &|figure| figure.unit().to_owned());
    for (name, stats) in names.iter().zip(&year.species).filter(|(_, stats)| !is_absent(stats)) {
        table += &row(name, stats, |stats| stats.mean);
    }
    table += &row(TOTAL_NAME, total, |stats| stats.mean);
    if has_spread {
        table += &row("±", total, RunningStats::standard_deviation);
    }
    let absent = names.iter().zip(&year.species).filter(|(_, stats)| is_absent(stats));
    let absent: Vec<&str> = absent.map(|(name, _)| *name).collect();
    if !absent.is_empty() {
        table += &format!("  absent: {}\n", absent.join(", "));
    }
    Some(table)
}

/// Adds the volume that has been harvested from the growth area, if the model counts it.
pub fn add_harvest(results: &RunResults, json: &mut Value, text: &mut String) {
    if results.forest.stand().is_some() {
        let stands = results.history.iter().filter_map(|record| record.stand.as_ref());
        let volume = stands.fold(0.0, |sum, stand| sum + stand.total.harvested_m3_ha);
        json["stand"]["harvested_in_all_m3_ha"] = number(volume);
        if volume > 0.0 {
            *text += &format!("  harvested in all: {volume:.0} m³/ha\n");
        }
    }
}

/// Adds the stand table of the plot, if there is one.
pub fn add_plot(results: &RunResults, json: &mut Value, text: &mut String) {
    let Some(plot) = &results.plot else { return };
    let object = |figures: &StandFigures| {
        let entry = |figure: StandFigure| (figure.column().to_owned(), number(figure.of(figures) as f32));
        Value::Object(StandFigure::TABLE.into_iter().map(entry).collect())
    };
    let row = |name: &str, figures: &StandFigures| {
        let cell = |figure: StandFigure| {
            figure
                .measured(figures)
                .map_or("–".to_owned(), |value| format!("{value:.*}", figure.decimals()))
        };
        line(name, StandFigure::TABLE.map(cell).to_vec())
    };
    *text += &format!("  on the plot of {:.2} ha\n", plot.area.hectares());
    *text += &line(
        "",
        StandFigure::TABLE.map(|figure| figure.label().replace("Canopy ", "").to_lowercase()).to_vec(),
    );
    let mut species = Vec::new();
    for (name, figures) in results.names().into_iter().zip(&plot.now.species) {
        let mut own = object(figures);
        own["name"] = json!(name);
        species.push(own);
        if figures.stems_ha > 0.0 {
            *text += &row(name, figures);
        }
    }
    *text += &row(TOTAL_NAME, &plot.now.total);
    json["plot"] =
        json!({"hectares": plot.area.hectares(), "stand": object(&plot.now.total), "species": species});
}

pub fn plant_years(history: &[Record]) -> u64 {
    history.iter().flat_map(|record| &record.species).map(|census| census.count).sum()
}

pub fn plant_with_id(forest: &Forest, id: u64) -> Result<Individual> {
    forest.individuals().find(|plant| plant.id == id).ok_or_else(|| {
        anyhow!("no plant has the id {id} in year {}; `sylva simulate --plants` lists them", forest.year())
    })
}
