//! Draws plants as impostors, or in the schematic view as discs.

use std::ops::Range;

use wgpu::BindingResource;

use super::impostor_baking::ModelInfo;
use super::models::ModelSet;

use crate::context::{Context, QUADS};
use crate::instance::Instance;
use crate::pass::Pass;
use crate::pipelines::{IMAGE_ARRAY, Layout, Phase, Pipeline, storage};
use crate::{Shading, View};

const LAYOUT: Layout =
    Layout::new("impostors", &[IMAGE_ARRAY, IMAGE_ARRAY, storage::<ModelInfo>(), storage::<Instance>()]);

const PIPELINE: Pipeline = Pipeline::new("impostor.wgsl", "colour", &LAYOUT);
const SHADOW_PIPELINE: Pipeline = Pipeline { fragment: "shadow", ..PIPELINE };
const COARSE_PIPELINE: Pipeline =
    Pipeline { vertex: "lit_vertex", ..Pipeline::new("lit_impostor.wgsl", "lit_colour", &LAYOUT) };
const DISC_PIPELINE: Pipeline = Pipeline { vertex: "disc_vertex", fragment: "disc", ..PIPELINE };

pub(super) struct ImpostorDraw {
    pub plants: Range<usize>,
    /// Whether each has a second quad, for its bole.
    pub has_boles: bool,
}

pub(super) struct Impostors {
    bindings: wgpu::BindGroup,
    is_deformed: bool,
}

impl Impostors {
    pub(super) fn new(context: &Context, model_set: &ModelSet, plants: &wgpu::Buffer) -> Self {
        let [albedos, gbuffers] = [&model_set.albedos, &model_set.gbuffers].map(BindingResource::TextureView);
        let resources =
            [albedos, gbuffers, model_set.model_infos.as_entire_binding(), plants.as_entire_binding()];
        Self { bindings: context.bind(&LAYOUT, &resources), is_deformed: model_set.is_deformed() }
    }

    pub(super) fn draw(&self, pass: &mut Pass<'_, '_>, draws: &[ImpostorDraw], view: &View) {
        let pipeline = match (pass.phase(), view.shading) {
            (Phase::Shadow, _) => SHADOW_PIPELINE,
            (_, Shading::Schematic) => DISC_PIPELINE,
            (_, Shading::Lit) if view.is_coarse() => COARSE_PIPELINE,
            _ => PIPELINE,
        };
        let mut is_bound = false;
        for ImpostorDraw { plants, has_boles } in draws {
            for first in plants.clone().step_by(QUADS) {
                let quads = (plants.end - first).min(QUADS) as u32;
                let parts = 1 + u32::from(*has_boles);
                if pass.reserve(u64::from(2 * quads * parts)) || !is_bound {
                    pass.set_pipeline(&Pipeline { is_deformed: self.is_deformed, ..pipeline });
                    pass.set_quad_indices();
                    pass.raw.set_bind_group(1, &self.bindings, &[]);
                    is_bound = true;
                }
                pass.draw(6 * quads, 4 * first as u32, 0..parts);
            }
        }
    }
}
