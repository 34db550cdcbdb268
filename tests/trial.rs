//! Small stands of the calibrated model, written as scenario files are.

use eco_core::forest::{Forest, Individual, StandFigures};

use crate::presets::{advance, start_of};
use crate::program::Folder;

pub struct Trial<'a> {
    pub side_m: u32,
    /// With none, the land is flat.
    pub terrain_steps: &'a str,
    pub lake_rain: u32,
    pub species: &'a str,
    pub rules: &'a str,
    /// Those before the events under test.
    pub start: &'a str,
}

pub const SPRUCE: Trial<'_> = Trial {
    side_m: 100,
    terrain_steps: "",
    lake_rain: 0,
    species: r#""spruce""#,
    rules: "regeneration: false",
    start: r#"(what: Rows(species: ["spruce"], row_spacing: 2, spacing: 2.5)),"#,
};

impl Trial<'_> {
    pub fn text(&self, events: &str) -> String {
        let Self { side_m, terrain_steps, lake_rain, species, rules, start } = self;
        format!(
            r#"(version: 2, terrain: Generated(size: {side_m}, cells: 100, base: 550, steps: [{terrain_steps}]),
                climate: (lake_rain: {lake_rain}, river_catchment: 1000),
                model: Calibrated(climate: Station("bern"), rules: ({rules})),
                species: [{species}], events: [{start} {events}])"#
        )
    }

    pub fn grown(&self, events: &str, year: u32) -> Forest {
        let folder = Folder::new();
        let mut forest =
            start_of(&eco_io::scenario::read(&folder.write("s.ron", self.text(events))).unwrap());
        advance(&mut forest, year);
        forest
    }
}

pub fn total(forest: &Forest) -> &StandFigures {
    &forest.stand().unwrap().total
}

pub fn dbh_cm(tree: &Individual) -> f32 {
    tree.dbh_cm.unwrap()
}

/// The trees that are in `before` and not in `after`.
pub fn lost(before: &Forest, after: &Forest) -> Vec<Individual> {
    let left: std::collections::HashSet<u64> = after.individuals().map(|tree| tree.id).collect();
    before.individuals().filter(|tree| !left.contains(&tree.id)).collect()
}

pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let values: Vec<f32> = values.into_iter().collect();
    assert!(!values.is_empty());
    values.iter().sum::<f32>() / values.len() as f32
}
