use std::sync::{Arc, OnceLock};

use eco_core::tree::{Measures, Order, TreeMesh};
use glam::Vec3;

use crate::frustum::Bounds;
use crate::instance::Instance;
use crate::pipelines::TreePipelines;
use crate::shadows::{Cascade, fresh_revision};
use crate::targets::Pass;
use crate::tree_model::{Part, TreeModel};
use crate::{Error, Renderer, Shading, TreeSkin, View, Wind};

/// One tree on a lawn.
pub struct TreeScene {
    mesh: Arc<TreeMesh>,
    model: TreeModel,
    edges: OnceLock<[Part; 2]>,
    instance: wgpu::Buffer,
    bounds: Bounds,
    measures: Measures,
    revision: u64,
}

impl TreeScene {
    /// Writes a mesh to new vertex and index buffers. `measures` are its skeleton's.
    pub fn new(
        renderer: &Renderer,
        mesh: Arc<TreeMesh>,
        measures: Measures,
        skin: &TreeSkin,
    ) -> Result<Self, Error> {
        let (low, high) = mesh.bounds();
        Ok(Self {
            model: TreeModel::new(renderer, &mesh, skin)?,
            edges: OnceLock::new(),
            instance: renderer.gpu.buffer(wgpu::BufferUsages::VERTEX, &[Instance::ALONE]),
            bounds: Bounds { low: low.with_y(0.0), high },
            revision: fresh_revision(),
            measures,
            mesh,
        })
    }

    pub(crate) fn highest_order(&self, view: &View) -> u32 {
        if view.shading == Shading::ByOrder(Order::Gravelius) {
            self.measures.max_g
        } else {
            self.measures.max_w.min(255)
        }
    }

    /// Haze that leaves the tree clear and melts the lawn into the sky, at any scale.
    pub(crate) fn haze_per_m(view: &View) -> f32 {
        0.012 / view.camera.distance_m
    }

    pub(crate) fn cascades(&self, view: &View) -> [Option<Cascade>; 2] {
        let wind = if view.wind.blows() { view.wind } else { Wind::default() };
        let slack = Vec3::new(1.0, 0.2, 1.0) * (0.1 * (wind.steady + wind.gusts) * self.mesh.sway_m);
        let bounds = Bounds { low: self.bounds.low - slack, high: self.bounds.high + slack };
        [
            None,
            (view.shading == Shading::Lit).then_some(Cascade {
                bounds,
                revision: self.revision,
                wind,
                full: view.leaves,
            }),
        ]
    }

    fn draw_solid(&self, pass: &mut Pass<'_>, pipelines: &TreePipelines, leaves: bool) {
        pass.raw.set_vertex_buffer(1, self.instance.slice(..));
        pass.raw.set_bind_group(1, &self.model.bindings, &[]);
        self.model.wood.draw(pass, &pipelines.wood, 0..1);
        self.model.foliage.draw(pass, &pipelines.foliage, 0..u32::from(leaves));
    }

    pub(crate) fn cast_shadow(&self, renderer: &Renderer, pass: &mut Pass<'_>, cascade: &Cascade) {
        self.draw_solid(pass, &renderer.pipelines.tree_shadow, cascade.full);
    }

    pub(crate) fn draw(&self, renderer: &Renderer, pass: &mut Pass<'_>, view: &View) {
        let pipelines = &renderer.pipelines;
        pass.tally.plants = 1;
        if view.shading == Shading::Wireframe {
            let [wood, foliage] = self.edges.get_or_init(|| {
                [
                    self.model.wood.edges(renderer, &self.mesh.wood),
                    self.model.foliage.edges(renderer, &self.mesh.foliage),
                ]
            });
            pass.raw.set_vertex_buffer(1, self.instance.slice(..));
            pass.raw.set_bind_group(1, &self.model.bindings, &[]);
            wood.draw(pass, &pipelines.wire, 0..1);
            foliage.draw(pass, &pipelines.wire, 0..u32::from(view.leaves));
        } else {
            self.draw_solid(pass, &pipelines.tree, view.leaves);
        }
        if !view.transparent {
            pass.cover(&pipelines.lawn, 0);
            pass.cover(&pipelines.sky, 0);
        }
        if view.highlight.is_some() {
            self.model.wood.draw(pass, &pipelines.highlight, 0..1);
        }
    }
}
