//! Grass and herbs near the eye, which `undergrowth.wgsl` places from the terrain's maps.

use eco_core::forest::Habitat;

use crate::View;
use crate::frustum::Frustum;
use crate::pass::Pass;
use crate::pipelines::{Layout, Pipeline};
use crate::scatter::{self, Scatter};

/// `HERB_CARDS` in `undergrowth.wgsl`.
const HERB_CARDS: u32 = 4;

/// At full detail.
const GRASS: Scatter = Scatter { spacing_m: 0.17, start_m: 8.0, levels: 5, reach_m: 0.7, cards_per_plant: 1 };
const HERBS: Scatter =
    Scatter { spacing_m: 0.5, start_m: 15.0, levels: 5, reach_m: 1.9, cards_per_plant: HERB_CARDS };

/// A coarse view thins them this much nearer still.
const COARSE_RANGE_SHARE: f32 = 0.55;

/// `bindings` are the terrain's, and have this `layout`.
pub(super) fn draw(
    pass: &mut Pass<'_, '_>,
    (layout, bindings): (&'static Layout, &wgpu::BindGroup),
    view: &View,
    frustum: &Frustum,
    habitat: &Habitat,
) {
    for (cover, vertex) in [(HERBS, "herb_vertex"), (GRASS, "grass_vertex")] {
        let pipeline = Pipeline { vertex, ..scatter::pipeline("undergrowth.wgsl", "ground_cover", layout) };
        let share = view.detail.min(1.5) * if view.is_coarse() { COARSE_RANGE_SHARE } else { 1.0 };
        let scaled = Scatter { start_m: cover.start_m * share, ..cover };
        scaled.draw(pass, (&pipeline, bindings), (view.camera.eye(), frustum), &|place| {
            habitat.drawn_surface_m(place)
        });
    }
}
