//! Grass and ferns near the eye, which `undergrowth.wgsl` places from the terrain's maps.

use crate::View;
use crate::pass::Pass;
use crate::pipelines::{Layout, Pipeline};

/// `SIDE` in `undergrowth.wgsl`, and how far its outer ring reaches.
const SIDE: u32 = 96;
const REACH_M: f32 = 50.0;

/// Below this [`View::detail`], only the coarse ring is drawn.
const FINE_RING_DETAIL: f32 = 0.55;

/// The terrain's bind group, which has this `layout`, must be set.
pub(super) fn draw(pass: &mut Pass<'_, '_>, layout: &'static Layout, view: &View, above_ground_m: f32) {
    if above_ground_m < REACH_M {
        pass.set_pipeline(&Pipeline::new("undergrowth.wgsl", "ground_cover", layout));
        pass.set_quad_indices();
        pass.draw(6 * SIDE * SIDE, 0, u32::from(view.detail < FINE_RING_DETAIL)..2);
    }
}
