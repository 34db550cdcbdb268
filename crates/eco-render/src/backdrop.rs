//! The sky, and the endless lawn under a single tree.

use crate::pass::Pass;
use crate::pipelines::{Layout, Pipeline};

const SKY: Pipeline = Pipeline::new("backdrop.wgsl", "sky", &Layout::EMPTY);
const LAWN: Pipeline = Pipeline::new("backdrop.wgsl", "lawn", &Layout::EMPTY);

pub(crate) fn draw_sky(pass: &mut Pass<'_, '_>) {
    pass.draw_fullscreen(&SKY);
}

pub(crate) fn draw_lawn(pass: &mut Pass<'_, '_>) {
    pass.draw_fullscreen(&LAWN);
}
