//! Bind group 2 of a lit pass: one view's shadow cascades and sky maps.

use wgpu::BindingResource;

use crate::context::Context;
use crate::gpu::array_view;
use crate::pipelines::{COMPARISON_SAMPLER, DEPTH_ARRAY, Layout, TEXELS_ARRAY, uniform};
use crate::shadows::CascadesUniform;
use crate::sky_occlusion::SkyOcclusionUniform;
use crate::targets::DepthArray;

pub(crate) const LAYOUT: Layout = Layout::new(
    "lighting",
    &[
        COMPARISON_SAMPLER,
        uniform::<CascadesUniform>(),
        DEPTH_ARRAY,
        TEXELS_ARRAY,
        uniform::<SkyOcclusionUniform>(),
        DEPTH_ARRAY,
    ],
);

pub(crate) fn bind(
    context: &Context,
    (cascades, shadow_maps): (CascadesUniform, &DepthArray),
    (sky_occlusion, sky_maps): (SkyOcclusionUniform, &DepthArray),
) -> wgpu::BindGroup {
    let shadow_maps = array_view(&shadow_maps.0);
    context.bind(
        &LAYOUT,
        &[
            BindingResource::Sampler(&context.comparison_sampler),
            context.gpu.uniform(cascades).as_entire_binding(),
            BindingResource::TextureView(&shadow_maps),
            BindingResource::TextureView(&shadow_maps),
            context.gpu.uniform(sky_occlusion).as_entire_binding(),
            BindingResource::TextureView(&array_view(&sky_maps.0)),
        ],
    )
}
