//! A plant of the forest grown in place, beside an open-grown tree from the same seed.

use anyhow::{Context, Result, bail};
use eco_core::Species;
use eco_core::forest::{Individual, Run};
use eco_core::tree::{Dimensions, Shape, Sunlight};

use super::memo::Shared;
use super::progress::Cancelled;
use super::tree_pipeline::Specimen;

#[derive(Clone, PartialEq)]
pub struct GrowthComparison {
    /// Both trees, with the forest-grown one on the west.
    pub specimen: Specimen,
    /// Of the forest-grown tree and of the open-grown one.
    pub dimensions: [Dimensions; 2],
    /// The species whose shape parameters were used, if the plant's own are not light-driven.
    pub substitute_species: Option<&'static str>,
}

/// The share of a substitute's light that comes from the whole sky.
const SUBSTITUTE_SKY_SHARE: f32 = 0.85;

impl GrowthComparison {
    /// `species` is the plant's.
    pub fn grow(
        run: &Run,
        plant: &Individual,
        species: &Species,
        keep_going: impl Fn() -> bool,
    ) -> Result<Self> {
        let is_conifer = species.look.leaf_outline.is_needle();
        let substitute_species =
            (!matches!(species.shape, Shape::Light(_))).then_some(if is_conifer { "fir" } else { "lime" });
        let shape_source = substitute_species
            .map_or(Some(species.clone()), eco_io::presets::species)
            .context(tr!("in-place-built-in-species-is"))?;
        let Shape::Light(mut shape) = shape_source.shape else {
            bail!(tr!("in-place-does-not-grow-by", name = shape_source.name))
        };
        if substitute_species.is_some() {
            // A preset's own sun is set for its picture.
            shape.sun = Sunlight::default();
            shape.sun.sky = SUBSTITUTE_SKY_SHARE;
        }
        // The leaf cards stay as large as the shape expects, whatever is painted on them.
        shape.leaf_size *= shape_source.look.spray / species.look.spray;
        let grown = run.grow_individual_in_place(plant, &shape, keep_going)?.ok_or(Cancelled)?;
        let skeleton = Some(Shared::new(grown.in_forest.beside(&grown.in_open)));
        Ok(Self {
            specimen: Specimen {
                skeleton,
                ..Specimen::of(species.clone()).with(|individual| *individual = Default::default())
            },
            dimensions: [grown.in_forest.dimensions(), grown.in_open.dimensions()],
            substitute_species,
        })
    }

    /// Each measure's label and name, and its values in metres in the forest and in the open.
    pub fn measures(&self) -> [(&'static str, &'static str, [f32; 2]); 4] {
        let of = |measure: fn(Dimensions) -> f32| self.dimensions.map(measure);
        [
            ("Height", "height_m", of(|tree| tree.height_m)),
            ("Crown base", "crown_base_m", of(|tree| tree.crown_base_m)),
            ("Crown width", "crown_width_m", of(|tree| tree.crown_width_m)),
            ("Trunk diameter", "trunk_diameter_m", of(|tree| tree.trunk_diameter_m)),
        ]
    }
}
