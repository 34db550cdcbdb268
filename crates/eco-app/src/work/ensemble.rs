//! An ensemble of replicate runs: the mean and the standard deviation over seeds of each species' figures.

use std::path::Path;

use anyhow::Result;
use eco_core::forest::{Record, StandFigures};
use eco_io::tables::Cell;

use super::stand_figure::StandFigure;
use super::study::Variant;

/// Welford's running mean and variance, with the extremes.
#[derive(Clone, Copy, Default)]
pub struct RunningStats {
    samples: f64,
    pub mean: f64,
    squared_deviations: f64,
    min: f64,
    max: f64,
}

impl RunningStats {
    fn add(&mut self, value: f64) {
        let is_first = self.samples == 0.0;
        self.min = if is_first { value } else { self.min.min(value) };
        self.max = if is_first { value } else { self.max.max(value) };
        self.samples += 1.0;
        let delta = value - self.mean;
        self.mean += delta / self.samples;
        self.squared_deviations += delta * (value - self.mean);
    }

    pub fn is_empty(&self) -> bool {
        self.samples == 0.0
    }

    /// The sample's standard deviation.
    pub fn standard_deviation(&self) -> f64 {
        (self.squared_deviations / (self.samples - 1.0).max(1.0)).sqrt()
    }
}

/// Each of [`StandFigure::ALL`]. Dq and top height count only the seeds that have trees to measure.
#[derive(Clone, Copy, Default)]
pub struct StandStats(pub [RunningStats; StandFigure::ALL.len()]);

impl StandStats {
    fn add(&mut self, figures: &StandFigures) {
        for (stats, figure) in self.0.iter_mut().zip(StandFigure::ALL) {
            if let Some(value) = figure.measured(figures) {
                stats.add(value);
            }
        }
    }
}

/// One species, or all together, in one year.
#[derive(Clone, Copy, Default)]
pub struct SpeciesStats {
    pub count: RunningStats,
    pub cover: RunningStats,
    /// Only in the calibrated model.
    pub stand: Option<StandStats>,
}

impl SpeciesStats {
    fn add(&mut self, count: u64, cover: f64, stand: Option<&StandFigures>) {
        self.count.add(count as f64);
        self.cover.add(cover);
        if let Some(figures) = stand {
            self.stand.get_or_insert_default().add(figures);
        }
    }
}

#[derive(Clone, Default)]
pub struct YearStats {
    pub species: Vec<SpeciesStats>,
    /// Of all species together, in the calibrated model.
    pub total: Option<SpeciesStats>,
}

impl YearStats {
    pub fn add(&mut self, record: &Record) {
        let stand = record.stand.as_ref();
        self.species.resize(record.species.len(), SpeciesStats::default());
        for (index, (stats, census)) in self.species.iter_mut().zip(&record.species).enumerate() {
            stats.add(census.count, census.cover, stand.map(|stand| &stand.species[index]));
        }
        if let Some(stand) = stand {
            let count = record.species.iter().map(|census| census.count).sum();
            self.total.get_or_insert_default().add(
                count,
                stand.total.canopy_cover.into(),
                Some(&stand.total),
            );
        }
    }
}

/// The suffix of each statistic's columns, and its value.
type Statistic = (&'static str, fn(&RunningStats) -> f64);

const STATISTICS: [Statistic; 4] = [
    ("", |stats| stats.mean),
    ("_sd", RunningStats::standard_deviation),
    ("_min", |stats| stats.min),
    ("_max", |stats| stats.max),
];

/// The statistics of each year.
#[derive(Clone, Default)]
pub struct Ensemble(pub Vec<YearStats>);

impl Ensemble {
    pub fn add(&mut self, history: &[Record]) {
        self.0.resize(history.len(), YearStats::default());
        self.0.iter_mut().zip(history).for_each(|(year, record)| year.add(record));
    }

    /// Writes a row for each variant, year and species: every statistic of count and cover, then of any stand figures,
    /// and last the value of any `swept` parameter and any future.
    pub fn write(
        path: &Path,
        names: &[&str],
        swept: Option<&str>,
        groups: &[(&Variant, Self)],
    ) -> Result<()> {
        let headings = |columns: &[&str]| -> Vec<String> {
            let with_suffix =
                |(suffix, _): Statistic| columns.iter().map(move |column| format!("{column}{suffix}"));
            STATISTICS.into_iter().flat_map(with_suffix).collect()
        };
        let cells = |columns: &[RunningStats]| -> Vec<Cell> {
            let cell = |stats: &RunningStats, (_, value): Statistic| {
                Cell::Number(if stats.is_empty() { f64::NAN } else { value(stats) })
            };
            STATISTICS
                .into_iter()
                .flat_map(|statistic| columns.iter().map(move |stats| cell(stats, statistic)))
                .collect()
        };
        let mut header = vec!["year".to_owned(), "species".to_owned()];
        header.extend(headings(&["count", "cover"]));
        if groups.iter().flat_map(|(_, own)| &own.0).any(|year| year.total.is_some()) {
            header.extend(headings(&StandFigure::ALL.map(StandFigure::column)));
        }
        header.extend(swept.map(str::to_owned));
        header
            .extend(groups.iter().any(|(variant, _)| variant.future.is_some()).then(|| "future".to_owned()));
        let row = |variant: &Variant, year: u32, name: &str, stats: &SpeciesStats| {
            let mut row = vec![Cell::Number(year.into()), Cell::Text(name.to_owned())];
            row.extend(cells(&[stats.count, stats.cover]));
            row.extend(stats.stand.iter().flat_map(|stand| cells(&stand.0)));
            row.extend(swept.map(|_| Cell::Number(variant.value.map_or(f64::NAN, f64::from))));
            row.extend(variant.future.map(|future| Cell::Text(future.letter().to_owned())));
            row
        };
        let rows = groups.iter().flat_map(|(variant, own)| {
            (0..).zip(&own.0).flat_map(move |(year, stats)| {
                names.iter().zip(&stats.species).map(move |(name, stats)| row(variant, year, name, stats))
            })
        });
        let header: Vec<&str> = header.iter().map(String::as_str).collect();
        Ok(eco_io::tables::write(path, &header, rows)?)
    }
}
