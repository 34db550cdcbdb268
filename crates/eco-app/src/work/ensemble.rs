//! An ensemble of replicate runs: the mean and the standard deviation over seeds of each species' count and cover.

use std::path::Path;

use anyhow::Result;
use eco_core::forest::Record;
use eco_io::tables::Cell;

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

    /// The sample's standard deviation.
    pub fn standard_deviation(&self) -> f64 {
        (self.squared_deviations / (self.samples - 1.0).max(1.0)).sqrt()
    }
}

/// For each year and species, the count and the cover.
#[derive(Default)]
pub struct Ensemble(pub Vec<Vec<[RunningStats; 2]>>);

impl Ensemble {
    pub fn add(&mut self, history: &[Record]) {
        self.0.resize(history.len(), Vec::new());
        for (year, record) in self.0.iter_mut().zip(history) {
            year.resize(record.species.len(), Default::default());
            for ([count, cover], census) in year.iter_mut().zip(&record.species) {
                count.add(census.count as f64);
                cover.add(census.cover);
            }
        }
    }

    pub fn write(&self, path: &Path, names: &[&str]) -> Result<()> {
        let header = [
            "year",
            "species",
            "count",
            "cover",
            "count_sd",
            "cover_sd",
            "count_min",
            "cover_min",
            "count_max",
            "cover_max",
        ];
        let rows = (0..).zip(&self.0).flat_map(|(year, species)| {
            names.iter().zip(species).map(move |(name, both)| {
                let statistics = [
                    |stats: RunningStats| stats.mean,
                    |stats: RunningStats| stats.standard_deviation(),
                    |stats: RunningStats| stats.min,
                    |stats: RunningStats| stats.max,
                ]
                .into_iter()
                .flat_map(|statistic| both.map(statistic));
                [Cell::Number(f64::from(year)), Cell::Text((*name).to_owned())]
                    .into_iter()
                    .chain(statistics.map(Cell::Number))
                    .collect()
            })
        });
        Ok(eco_io::tables::write(path, &header, rows)?)
    }
}
