//! The scene of a single tree.

use std::sync::{Arc, OnceLock};

use eco_core::tree::{Measures, Order, TreeMesh};
use glam::Vec3;

use crate::close_up_wood::CloseUpCache;
use crate::context::Context;
use crate::daylight::STUDIO_SUN;
use crate::frame::Environment;
use crate::frustum::{Bounds, Frustum};
use crate::instance::Instance;
use crate::metering::Meter;
use crate::pass::Pass;
use crate::pipelines::{Illumination, Phase};
use crate::shadows::{CASCADES, Cascade, Casters, next_revision};
use crate::single_leaves::{SingleLeaves, min_spray_pixels};
use crate::sky_occlusion::{Ball, SkyCoverage};
use crate::tree_model::{self, TreeModel};
use crate::{Error, Renderer, Shading, TreeMaterial, View, Wind, backdrop};

/// The sky maps are this much wider than the tree, so that their edges are empty.
const SKY_MAP_MARGIN: f32 = 1.05;

/// The tree shades the lawn from the sky within this many of its radii.
const SKY_SHADE_RADII: f32 = 4.0;

/// A lone crown is lit from all sides and from the lawn, so its inside is this much brighter than a forest's.
const OPEN_BOUNCE: f32 = 3.0;

/// The radius of the litter round a trunk, over the width of the crown.
const LITTER_SHARE: f32 = 0.19;

/// The haze is no thicker from close by than from this many of the tree's heights.
const MIN_HAZE_SIZES: f32 = 2.0;

/// The side of the near shadow cascade over the tree's size, and its [`Casters::level`].
const NEAR_CASCADE_SHARE: f32 = 0.2;
const SINGLE_LEAF_CASTERS: u32 = 1;

/// One tree on a lawn.
pub struct TreeScene {
    /// The direction to the sun, if not the usual one.
    #[doc(hidden)]
    pub sun: Option<Vec3>,
    model: TreeModel,
    material: TreeMaterial,
    /// Built when they are first shown.
    single_leaves: OnceLock<Option<SingleLeaves>>,
    close_up_wood: CloseUpCache,
    meter: OnceLock<Meter>,
    card_length_m: OnceLock<f32>,
    instance: wgpu::Buffer,
    bounds: Bounds,
    measures: Measures,
    /// The shadow cache's revisions: without leaves, and with them.
    revisions: [u64; 2],
}

/// Single leaves and subdivided wood are only in pictures of several passes, and so never slow a drag.
fn shows_fine_detail(view: &View) -> bool {
    view.passes > 1 && view.shading == Shading::Lit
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
            sun: None,
            model: TreeModel::new(&renderer.context, mesh, material, None, 0.0)?,
            material: material.clone(),
            single_leaves: OnceLock::new(),
            close_up_wood: CloseUpCache::default(),
            meter: OnceLock::new(),
            card_length_m: OnceLock::new(),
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
        let haze_per_m = Vec3::new(0.001, 0.0013, 0.002)
            / view.camera.eye().length().max(MIN_HAZE_SIZES * self.bounds.high.y).max(0.1);
        let to_sun = self.sun.unwrap_or(STUDIO_SUN);
        let open = Environment::new(context.daylight(to_sun));
        let exposure = open.exposure * self.exposure_gain(view, to_sun);
        let has_litter = !self.model.mesh.foliage.is_empty();
        let litter_radius_m = f32::from(has_litter)
            * LITTER_SHARE
            * (self.bounds.high - self.bounds.low).with_y(0.0).max_element();
        Environment {
            haze_per_m,
            litter_radius_m,
            highest_order,
            exposure,
            bounce: OPEN_BOUNCE,
            has_contact_occlusion: true,
            ..open
        }
    }

    fn exposure_gain(&self, view: &View, to_sun: Vec3) -> f32 {
        if !view.leaves
            || view.shading != Shading::Lit
            || view.transparent
            || self.model.mesh.foliage.is_empty()
        {
            return 1.0;
        }
        let meter = || Meter::new(&self.model.mesh.foliage, self.bounds, self.material.leaf_albedo);
        self.meter.get_or_init(meter).gain(view, to_sun)
    }

    fn shows_single_leaves(&self, view: &View) -> bool {
        let pixel_m = view.pixel_angle() * self.bounds.distance_m(view.camera.eye());
        let is_near = || {
            *self.card_length_m.get_or_init(|| self.model.mesh.card_length_m())
                > min_spray_pixels(view) * pixel_m
        };
        shows_fine_detail(view) && view.leaves && is_near()
    }

    fn casters(&self, view: &View, wind: Wind) -> Casters {
        Casters { revision: self.revision(view), wind, year_blend: 1.0, level: 0 }
    }

    fn bounds_in(&self, wind: Wind) -> Bounds {
        self.bounds
            .expanded(Vec3::new(1.0, 0.2, 1.0) * (0.1 * (wind.steady + wind.gusts) * self.model.mesh.sway_m))
    }

    /// One cascade holds the whole tree. From close by, another holds the single leaves ahead of the camera.
    pub(crate) fn cascades(&self, view: &View, to_sun: Vec3) -> [Option<Cascade>; CASCADES] {
        let wind = view.wind.on_trees();
        let whole = Cascade { bounds: self.bounds_in(wind), to_sun, casters: self.casters(view, wind) };
        let side_m = NEAR_CASCADE_SHARE * (self.bounds.high - self.bounds.low).max_element();
        let centre = view.camera.eye() + view.camera.forward() * (0.45 * side_m);
        let near = Cascade {
            bounds: Bounds { low: centre, high: centre }.expanded(Vec3::splat(0.5 * side_m)),
            casters: Casters { level: SINGLE_LEAF_CASTERS, ..whole.casters },
            to_sun,
        };
        [
            (self.shows_single_leaves(view) && self.bounds.distance_m(centre) == 0.0).then_some(near),
            None,
            Some(whole),
        ]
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
            may_lag: false,
        }
    }

    /// Draws the tree with its foliage on cards.
    fn draw_mesh(&self, pass: &mut Pass<'_, '_>, view: &View) {
        self.draw_parts(pass, view, [true, view.leaves, view.leaves]);
    }

    fn draw_parts(&self, pass: &mut Pass<'_, '_>, view: &View, shown: [bool; tree_model::PARTS]) {
        let is_wireframe = view.shading == Shading::Wireframe;
        let parts = self.model.parts(&pass.context.gpu, is_wireframe);
        let pipelines = tree_model::pipelines(pass.phase(), is_wireframe, false);
        for ((part, pipeline), _) in parts.iter().zip(&pipelines).zip(shown).filter(|(_, shown)| *shown) {
            self.model.draw(pass, part, pipeline, &self.instance);
        }
    }

    /// Draws the tree with subdivided wood, and with single leaves if they are near enough.
    fn draw_in_fine_detail(&self, pass: &mut Pass<'_, '_>, view: &View, frustum: &Frustum) {
        self.close_up_wood.draw(pass, view, &self.model, &self.instance);
        let build = || SingleLeaves::new(pass.context, &self.model.mesh, &self.material);
        let leaves =
            self.shows_single_leaves(view).then(|| self.single_leaves.get_or_init(build).as_ref()).flatten();
        self.draw_parts(pass, view, [false, view.leaves && leaves.is_none(), view.leaves]);
        if let Some(leaves) = leaves {
            let sway_m = self.bounds_in(view.wind.on_trees()).high.x - self.bounds.high.x;
            leaves.draw(pass, view, (frustum, 2.0 * sway_m), &self.model, &self.instance);
        }
    }

    pub(crate) fn draw_casters(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        frustum: &Frustum,
        casters: Casters,
    ) {
        if casters.level == SINGLE_LEAF_CASTERS {
            self.draw_in_fine_detail(pass, view, frustum);
        } else {
            self.draw_mesh(pass, view);
        }
    }

    pub(crate) fn draw(&self, pass: &mut Pass<'_, '_>, view: &View, frustum: &Frustum) {
        if shows_fine_detail(view) {
            self.draw_in_fine_detail(pass, view, frustum);
        } else {
            self.draw_mesh(pass, view);
        }
        if !view.transparent {
            if pass.phase() == Phase::Light(Illumination::Traced) {
                backdrop::draw_grass(pass, view, frustum, self.bounds.high.y);
            }
            backdrop::draw_lawn(pass);
        }
        if view.highlight.is_some() {
            let [wood, ..] = self.model.parts(&pass.context.gpu, false);
            self.model.draw(pass, wood, &tree_model::HIGHLIGHT, &self.instance);
        }
    }
}
