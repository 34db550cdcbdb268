//! The scene of a single tree.

use std::sync::Arc;

use eco_core::tree::{Measures, Order, TreeMesh};
use glam::Vec3;

use crate::daylight::Daylight;
use crate::frame::Environment;
use crate::frustum::Bounds;
use crate::instance::Instance;
use crate::pipelines::TreePipelines;
use crate::shadows::{CASCADES, Cascade, next_revision};
use crate::targets::Pass;
use crate::tree_model::TreeModel;
use crate::{Error, Renderer, Shading, TreeMaterial, View};

/// One tree on a lawn.
pub struct TreeScene {
    model: TreeModel,
    instance: wgpu::Buffer,
    bounds: Bounds,
    measures: Measures,
    /// The shadow cache's revisions: without leaves, and with them.
    revisions: [u64; 2],
}

impl TreeScene {
    /// Writes a mesh to new vertex and index buffers. `measures` are its skeleton's.
    pub fn new(
        renderer: &Renderer,
        mesh: Arc<TreeMesh>,
        measures: Measures,
        material: &TreeMaterial,
    ) -> Result<Self, Error> {
        let (low, high) = mesh.bounds();
        Ok(Self {
            model: TreeModel::new(renderer, mesh, material, None)?,
            instance: renderer.gpu.buffer(wgpu::BufferUsages::VERTEX, &[Instance::identity()]),
            bounds: Bounds { low: low.with_y(0.0), high },
            revisions: [next_revision(), next_revision()],
            measures,
        })
    }

    pub(crate) fn environment(&self, view: &View) -> Environment {
        let highest_order = if view.shading == Shading::ByOrder(Order::Gravelius) {
            self.measures.max_g
        } else {
            self.measures.max_w.min(255)
        };
        // This haze leaves the tree clear and fades the lawn into the sky, at any scale.
        Environment { haze_per_m: 0.012 / view.camera.distance_m, highest_order, ..Environment::studio() }
    }

    pub(crate) fn cascades(&self, view: &View) -> [Option<Cascade>; CASCADES] {
        let wind = view.wind.on_trees();
        let bounds = self
            .bounds
            .expanded(Vec3::new(1.0, 0.2, 1.0) * (0.1 * (wind.steady + wind.gusts) * self.model.mesh.sway_m));
        let revision = self.revisions[usize::from(view.leaves)];
        let cascade =
            Cascade { bounds, revision, to_sun: Daylight::studio().to_sun, wind, year_blend: 1.0, level: 0 };
        [None, None, (view.shading == Shading::Lit).then_some(cascade)]
    }

    fn draw_tree(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        pipelines: &TreePipelines,
        wireframe: bool,
        leaves: bool,
    ) {
        let [wood, foliage] = self.model.parts(renderer, wireframe);
        pass.raw.set_vertex_buffer(0, self.instance.slice(..));
        pass.raw.set_bind_group(1, &self.model.bindings, &[]);
        wood.draw(pass, &pipelines.wood);
        if leaves {
            foliage.draw(pass, &pipelines.foliage);
        }
    }

    pub(crate) fn cast_shadow(&self, renderer: &Renderer, pass: &mut Pass<'_>, view: &View) {
        self.draw_tree(renderer, pass, &renderer.pipelines.scaled.tree_shadow, false, view.leaves);
    }

    pub(crate) fn draw(&self, renderer: &Renderer, pass: &mut Pass<'_>, view: &View) {
        let pipelines = &renderer.pipelines;
        let wireframe = view.shading == Shading::Wireframe;
        self.draw_tree(
            renderer,
            pass,
            if wireframe { &pipelines.scaled.tree_wireframe } else { &pipelines.scaled.tree },
            wireframe,
            view.leaves,
        );
        if !view.transparent {
            pass.draw_fullscreen(&pipelines.lawn, 0);
            pass.draw_fullscreen(&pipelines.sky, 0);
        }
        if view.highlight.is_some() {
            self.model.parts(renderer, false)[0].draw(pass, &pipelines.highlight);
        }
    }
}
