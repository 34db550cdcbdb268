//! The scene of a single tree.

use std::sync::{Arc, OnceLock};

use eco_core::tree::{Measures, Order, TreeMesh};
use glam::Vec3;

use crate::context::Context;
use crate::daylight::STUDIO_SUN;
use crate::frame::Environment;
use crate::frustum::{Bounds, Frustum};
use crate::instance::Instance;
use crate::pass::Pass;
use crate::shadows::{Cascade, Casters, next_revision};
use crate::single_leaves::SingleLeaves;
use crate::sky_occlusion::{Ball, SkyCoverage};
use crate::tree_model::{self, TreeModel};
use crate::{Error, Renderer, Shading, TreeMaterial, View, Wind, backdrop};

/// The sky maps are this much wider than the tree, so that their edges are empty.
const SKY_MAP_MARGIN: f32 = 1.05;

/// The tree shades the lawn from the sky within this many of its radii.
const SKY_SHADE_RADII: f32 = 4.0;

/// Under a crown in leaf the exposure rises by up to this factor.
const MAX_EXPOSURE_GAIN: f32 = 1.9;

/// A lone crown is lit from all sides and from the lawn, so its inside is this much brighter than a forest's.
const OPEN_BOUNCE: f32 = 3.0;

/// One tree on a lawn.
pub struct TreeScene {
    model: TreeModel,
    material: TreeMaterial,
    /// Built for the first picture that has several passes, and so never during a drag.
    single_leaves: OnceLock<Option<SingleLeaves>>,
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
            model: TreeModel::new(&renderer.context, mesh, material, None, 0.0)?,
            material: material.clone(),
            single_leaves: OnceLock::new(),
            instance: renderer.gpu().buffer(wgpu::BufferUsages::VERTEX, &[Instance::identity()]),
            bounds: Bounds { low: low.with_y(0.0), high },
            revisions: [next_revision(), next_revision()],
            measures,
        })
    }

    pub(crate) fn revision(&self, view: &View) -> u64 {
        self.revisions[usize::from(view.leaves)]
    }

    pub(crate) fn environment(&self, context: &Context, view: &View) -> Environment {
        let highest_order = if view.shading == Shading::ByOrder(Order::Gravelius) {
            self.measures.max_g
        } else {
            self.measures.max_w.min(255)
        };
        // This haze leaves the tree clear and fades the lawn into the sky, at any scale.
        let haze_per_m = Vec3::new(0.005, 0.006, 0.008) / view.camera.distance_m;
        let open = Environment::new(context.daylight(STUDIO_SUN));
        let exposure = open.exposure * MAX_EXPOSURE_GAIN.powf(self.shelter(view));
        Environment { haze_per_m, highest_order, exposure, bounce: OPEN_BOUNCE, ..open }
    }

    /// How far the eye is under the crown, in 0–1.
    fn shelter(&self, view: &View) -> f32 {
        let Bounds { low, high } = self.bounds;
        let eye = view.camera.eye();
        let distance = eye.with_y(0.0).length() / (0.5 * (high - low).with_y(0.0).max_element()).max(1e-3);
        let is_shaded = view.leaves && view.shading == Shading::Lit && !self.model.mesh.foliage.is_empty();
        f32::from(is_shaded)
            * (2.0 - 2.0 * distance).clamp(0.0, 1.0)
            * (1.2 - 2.0 * eye.y / high.y.max(1e-3)).clamp(0.0, 1.0)
    }

    fn casters(&self, view: &View, wind: Wind) -> Casters {
        Casters { revision: self.revision(view), wind, year_blend: 1.0, level: 0 }
    }

    fn bounds_in(&self, wind: Wind) -> Bounds {
        self.bounds
            .expanded(Vec3::new(1.0, 0.2, 1.0) * (0.1 * (wind.steady + wind.gusts) * self.model.mesh.sway_m))
    }

    pub(crate) fn cascade(&self, view: &View, to_sun: Vec3) -> Cascade {
        let wind = view.wind.on_trees();
        Cascade { bounds: self.bounds_in(wind), to_sun, casters: self.casters(view, wind) }
    }

    /// The maps hold the tree as the steady wind leans it, so gusts do not redraw them.
    pub(crate) fn sky_coverage(&self, view: &View) -> SkyCoverage {
        let wind = Wind { steady: view.wind.steady, ..Wind::default() };
        let Bounds { low, high } = self.bounds_in(wind);
        let ball =
            Ball { centre: low.midpoint(high), radius_m: SKY_MAP_MARGIN * 0.5 * low.distance(high) + 0.01 };
        let tolerance_m = 0.03 * view.wind.gusts * self.model.mesh.sway_m;
        SkyCoverage {
            balls: [Some(ball), None],
            casters: self.casters(view, wind),
            tolerance_m,
            reach: SKY_SHADE_RADII,
        }
    }

    /// Draws the tree alone.
    pub(crate) fn draw_tree(&self, pass: &mut Pass<'_, '_>, view: &View) {
        let is_wireframe = view.shading == Shading::Wireframe;
        let parts = self.model.parts(&pass.context.gpu, is_wireframe);
        let pipelines = tree_model::pipelines(pass.phase(), is_wireframe, false);
        for (part, pipeline) in parts.iter().zip(&pipelines).take(1 + usize::from(view.leaves)) {
            self.model.draw(pass, part, pipeline, &self.instance);
        }
    }

    pub(crate) fn draw(&self, pass: &mut Pass<'_, '_>, view: &View, frustum: &Frustum) {
        let build = || SingleLeaves::new(pass.context, &self.model.mesh, &self.material);
        let is_fine = view.passes > 1 && view.leaves && view.shading == Shading::Lit;
        if let Some(leaves) = is_fine.then(|| self.single_leaves.get_or_init(build).as_ref()).flatten() {
            let mut leafless = *view;
            leafless.leaves = false;
            self.draw_tree(pass, &leafless);
            let sway_m = self.bounds_in(view.wind.on_trees()).high.x - self.bounds.high.x;
            leaves.draw(pass, view, frustum, 2.0 * sway_m, &self.model, &self.instance);
        } else {
            self.draw_tree(pass, view);
        }
        if !view.transparent {
            backdrop::draw_lawn(pass);
            backdrop::draw_sky(pass);
        }
        if view.highlight.is_some() {
            let [wood, _] = self.model.parts(&pass.context.gpu, false);
            self.model.draw(pass, wood, &tree_model::HIGHLIGHT, &self.instance);
        }
    }
}
