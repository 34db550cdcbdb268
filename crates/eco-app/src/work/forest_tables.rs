//! The tables of a run that are not charts: its plants, its stand figures by year, and EcoViz's files.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use eco_core::forest::{Forest, ModelKind, Run, StandFigures};
use eco_io::tables::Cell;

use super::notes::Note;
use super::progress::Progress;
use super::results::{Future, RunResults};
use super::stand_figure::StandFigure;

pub const PLANT_EXTENSIONS: &[&str] = &["csv", "geojson"];

/// What the row of all species together is called.
pub const TOTAL_NAME: &str = "all species";

/// Writes GeoJSON if the name asks for it, and otherwise CSV.
pub fn write_plants(path: &Path, names: &[&str], forest: &Forest) -> Result<Option<Note>> {
    if !eco_io::geojson::EXTENSIONS.contains(&eco_io::extension(path).as_str()) {
        eco_io::tables::write_plants(path, names, forest)?;
        return Ok(None);
    }
    let is_in_degrees = eco_io::geojson::write_plants(path, names, forest)?;
    Ok((!is_in_degrees).then_some(Note::GeoJsonInMapCoordinates))
}

/// Writes a row for each future, year and species of the plot or the growth area, and one for all species together.
pub fn write_stand(path: &Path, futures: &[(Future, &RunResults)]) -> Result<()> {
    let figures = || StandFigure::TABLE.into_iter().chain(StandFigure::FLOWS);
    let header: Vec<&str> =
        ["year", "species"].into_iter().chain(figures().map(StandFigure::column)).chain(["future"]).collect();
    let row = |future: Future, year: u32, name: &str, own: &StandFigures| {
        let values = figures().map(|figure| Cell::Number(figure.measured(own).unwrap_or(f64::NAN)));
        let keys = [Cell::Number(year.into()), Cell::Text(name.to_owned())];
        keys.into_iter().chain(values).chain([Cell::Text(future.letter().to_owned())]).collect()
    };
    let rows = futures.iter().flat_map(|&(future, results)| {
        (0..).zip(results.stands()).flat_map(move |(year, stand)| {
            let all = results.names().into_iter().zip(&stand.species).chain([(TOTAL_NAME, &stand.total)]);
            all.map(move |(name, own)| row(future, year, name, own))
        })
    });
    Ok(eco_io::tables::write(path, &header, rows)?)
}

/// The years that are exported to EcoViz.
#[derive(Clone, Debug, PartialEq)]
pub struct EcoVizYears {
    pub years: RangeInclusive<u32>,
    pub interval: u32,
}

impl EcoVizYears {
    fn steps(&self) -> impl Iterator<Item = u32> {
        self.years.clone().step_by(self.interval.max(1) as usize)
    }

    pub fn files(&self, folder: &Path) -> Vec<PathBuf> {
        let steps = (0..self.steps().count()).map(|number| eco_io::ecoviz::step_file(folder, number));
        [eco_io::ecoviz::land_file(folder)].into_iter().chain(steps).collect()
    }

    /// Takes `run` through the years.
    pub fn write(&self, run: &mut Run, folder: &Path, progress: &dyn Progress) -> Result<()> {
        if run.forest().model() != ModelKind::Calibrated {
            bail!(tr!("forest-tables-ecoviz-needs-each-trees"));
        }
        eco_io::ecoviz::write_land(folder, run.forest().habitat())?;
        for (number, year) in self.steps().enumerate() {
            while run.step_toward(year)? {
                progress.report(
                    tr!("forest-tables-writing-years"),
                    run.forest().year() as f32 / (*self.years.end()).max(1) as f32,
                )?;
            }
            eco_io::ecoviz::write_step(folder, number, run.forest())?;
        }
        Ok(())
    }
}
