//! The wood of a single tree, subdivided for one camera. The vertex shader displaces it by the relief of its bark.

use std::sync::{Mutex, PoisonError};

use eco_core::tree::CloseUpVertex;
use glam::Vec3;

use crate::frustum::Bounds;
use crate::instance::Instance;
use crate::pass::Pass;
use crate::pipelines::Pipeline;
use crate::tree_model::{self, MeshPart, TreeModel};
use crate::{Camera, View};

const VERTEX_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<CloseUpVertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2, 2 => Snorm8x4, 3 => Snorm16x4, 4 => Unorm8x4, 5 => Uint8x4, 6 => Float32],
};

/// The wood for the last camera that asked. All the tiles and passes of a picture share it.
#[derive(Default)]
pub(crate) struct CloseUpCache(Mutex<Option<Subdivided>>);

struct Subdivided {
    camera: Camera,
    size: [u32; 2],
    /// There is none if no wood is near enough.
    part: Option<MeshPart>,
}

impl CloseUpCache {
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        model: &TreeModel,
        instance: &wgpu::Buffer,
    ) {
        let gpu = &pass.context.gpu;
        let [coarse, ..] = model.parts(gpu, false);
        let mut cached = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        cached.take_if(|cached| cached.camera != view.camera || cached.size != view.size);
        let subdivided = cached.get_or_insert_with(|| {
            let wood = model.mesh.close_up_wood(pixel_width(view));
            let part = wood.map(|wood| coarse.with_geometry(gpu, &wood.vertices, &wood.triangles));
            Subdivided { camera: view.camera, size: view.size, part }
        });
        let [pipeline, ..] = tree_model::pipelines(pass.phase(), false, false);
        let displaced = Pipeline {
            vertex: "displaced_vertex",
            buffers: &[Some(Instance::LAYOUT), Some(VERTEX_LAYOUT)],
            ..pipeline
        };
        match &subdivided.part {
            Some(part) => model.draw(pass, part, &displaced, instance),
            None => model.draw(pass, coarse, &pipeline, instance),
        }
    }
}

/// The least width of a pixel on a ball, in metres.
fn pixel_width(view: &View) -> impl Fn(Vec3, f32) -> f32 + Sync {
    const NEAREST_M: f32 = 0.3;
    let eye = view.camera.eye();
    let frustum = view.frustum();
    let pixel_angle = view.pixel_angle();
    move |centre, radius_m| {
        let bounds = Bounds { low: centre - radius_m, high: centre + radius_m };
        let distance_m = (centre.distance(eye) - 0.5 * radius_m).max(NEAREST_M);
        if frustum.may_intersect(&bounds) { pixel_angle * distance_m } else { f32::INFINITY }
    }
}
