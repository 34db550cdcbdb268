//! One scenario over many seeds: the mean and the spread of each species' count and cover.

use std::path::Path;

use anyhow::Result;
use eco_core::forest::Record;
use eco_io::tables::Cell;

/// Welford's running mean and variance, with the extremes.
#[derive(Clone, Copy, Default)]
pub struct Spread {
    samples: f64,
    pub mean: f64,
    squares: f64,
    least: f64,
    most: f64,
}

impl Spread {
    fn add(&mut self, value: f64) {
        (self.least, self.most) =
            if self.samples == 0.0 { (value, value) } else { (self.least.min(value), self.most.max(value)) };
        self.samples += 1.0;
        let departure = value - self.mean;
        self.mean += departure / self.samples;
        self.squares += departure * (value - self.mean);
    }

    /// The sample's standard deviation.
    pub fn deviation(&self) -> f64 {
        (self.squares / (self.samples - 1.0).max(1.0)).sqrt()
    }
}

/// For each year and species, the count and the cover.
#[derive(Default)]
pub struct Ensemble(pub Vec<Vec<[Spread; 2]>>);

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
                let figures = [
                    |of: Spread| of.mean,
                    |of: Spread| of.deviation(),
                    |of: Spread| of.least,
                    |of: Spread| of.most,
                ]
                .into_iter()
                .flat_map(|figure| both.map(figure));
                [Cell::Number(f64::from(year)), Cell::Text((*name).to_owned())]
                    .into_iter()
                    .chain(figures.map(Cell::Number))
                    .collect()
            })
        });
        Ok(eco_io::tables::write(path, &header, rows)?)
    }
}
