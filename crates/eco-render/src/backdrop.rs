//! The sky, and the endless lawn under a single tree.

use wgpu::BindingResource;

use crate::View;
use crate::frustum::Frustum;
use crate::pass::Pass;
use crate::pipelines::{IMAGE_ARRAY, Layout, Pipeline};
use crate::scatter::{self, Scatter};

const SKY: Pipeline = Pipeline::new("backdrop.wgsl", "sky", &Layout::EMPTY);
const SKY_OVER_LAWN: Pipeline = Pipeline { fragment: "sky_over_lawn", ..SKY };
const LAWN: Pipeline = Pipeline { fragment: "lawn", ..SKY };

const GRASS_LAYOUT: Layout = Layout::new("lawn grass", &[IMAGE_ARRAY]);
const GRASS: Pipeline = scatter::pipeline("lawn_grass.wgsl", "grass", &GRASS_LAYOUT);

/// The distance between tufts, and the most that it may be over the tree's height, so that grass hides no small plant.
const TUFT_SPACING_M: f32 = 0.125;
const MAX_SPACING_SHARE: f32 = 0.02;

/// The distance from which tufts are thinned, in spacings.
const THINNING_SPACINGS: f32 = 64.0;

pub(crate) fn draw_sky(pass: &mut Pass<'_, '_>) {
    pass.draw_fullscreen(&SKY);
}

/// Draws the lawn, and the sky and the hills behind it.
pub(crate) fn draw_lawn(pass: &mut Pass<'_, '_>) {
    pass.draw_fullscreen(&LAWN);
    pass.draw_fullscreen(&SKY_OVER_LAWN);
}

/// Draws the lawn's grass round a tree that is `height_m` high.
pub(crate) fn draw_grass(pass: &mut Pass<'_, '_>, view: &View, frustum: &Frustum, height_m: f32) {
    // It goes in steps, so that tufts stay in place while a tree is edited.
    let spacing_m = (MAX_SPACING_SHARE * height_m).max(1e-3).log2().round().exp2().min(TUFT_SPACING_M);
    let scatter = Scatter {
        spacing_m,
        start_m: THINNING_SPACINGS * spacing_m,
        levels: 5,
        reach_m: 5.0 * spacing_m,
        cards_per_plant: 1,
    };
    let bindings = pass.context.bind(&GRASS_LAYOUT, &[BindingResource::TextureView(pass.context.herbs())]);
    scatter.draw(pass, (&GRASS, &bindings), (view.camera.eye(), frustum), &|_| 0.0);
}
