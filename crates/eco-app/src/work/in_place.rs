//! A plant of the forest grown in place, beside its twin from the open.

use anyhow::{Context, Result, bail};
use eco_core::Species;
use eco_core::forest::{Plant, Run};
use eco_core::tree::{Habit, LeafOutline, Shape};

use super::memo::Shared;
use super::progress::Cancelled;
use super::tree_stage::Specimen;

#[derive(Clone, PartialEq)]
pub struct Twins {
    /// Both, with the forest's on the west.
    pub specimen: Specimen,
    /// The forest's and the open's.
    pub habits: [Habit; 2],
    /// The species whose way of growing was borrowed, if the plant's own is not light-driven.
    pub lender: Option<&'static str>,
}

impl Twins {
    /// `species` is the plant's.
    pub fn grow(run: &Run, plant: &Plant, species: &Species, going_on: impl Fn() -> bool) -> Result<Self> {
        let is_conifer = matches!(species.look.leaf_outline, LeafOutline::Needles | LeafOutline::Tufts);
        let lender =
            (!matches!(species.shape, Shape::Light(_))).then_some(if is_conifer { "fir" } else { "lime" });
        let grower = lender
            .map_or(Some(species.clone()), eco_io::presets::species)
            .context("a built-in species is missing")?;
        let Shape::Light(mut shape) = grower.shape else { bail!("`{}` does not grow by light", grower.name) };
        // The cards stay as large as the shape expects, whatever is painted on them.
        shape.leaf_size *= grower.look.spray / species.look.spray;
        let grown = run.grow_in_place(plant, &shape, going_on)?.ok_or(Cancelled)?;
        let skeleton = Some(Shared::new(grown.in_forest.beside(&grown.in_open)));
        Ok(Self {
            specimen: Specimen { skeleton, ..Specimen::of(species.clone()) },
            habits: [grown.in_forest.habit(), grown.in_open.habit()],
            lender,
        })
    }

    /// Each measure's label and name, and its values in metres in the forest and in the open.
    pub fn figures(&self) -> [(&'static str, &'static str, [f32; 2]); 4] {
        let of = |measure: fn(Habit) -> f32| self.habits.map(measure);
        [
            ("Height", "height_m", of(|habit| habit.height_m)),
            ("Crown base", "crown_base_m", of(|habit| habit.crown_base_m)),
            ("Crown width", "crown_width_m", of(|habit| habit.crown_width_m)),
            ("Trunk diameter", "trunk_diameter_m", of(|habit| habit.trunk_diameter_m)),
        ]
    }
}
