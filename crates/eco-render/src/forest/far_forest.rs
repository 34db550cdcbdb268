//! The forest round the growth area. It is only drawn: each block of it is a copy, mirrored or turned, of what grows on a
//! like site within the area. Its trees thin out with distance, and the ground's canopy texture takes over from them.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use eco_core::forest::Habitat;
use glam::{BVec2, IVec2, Mat4, UVec2, Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::canopy::{Canopy, Cell};
use super::chunks::ChunkedInstances;
use super::like_sites::{BLOCK_M, LikeSites, SiteClass, centre_of};
use super::models::ModelSet;
use crate::context::Context;
use crate::frustum::{Bounds, Frustum};
use crate::instance::Instance;
use crate::lod::cluster_level;
use crate::random::random_bytes;
use crate::{Camera, View};

/// Trees end by this cluster level at no detail, and by this many more at full detail. Each ends at random within the last.
const END_LEVEL: f32 = 2.2;
const END_LEVEL_GAIN: f32 = 1.3;
const THINNING_LEVELS: f32 = 0.7;

const MAX_RANGE_M: f32 = 4500.0;

/// Plants that are lower than this share of their block's tallest are hidden from afar, and end by this level.
const UNDERSTOREY_SHARE: f32 = 0.4;
const UNDERSTOREY_END_LEVEL: f32 = -0.3;

/// The trees are placed for a camera that moves and turns in these steps, so that they are seldom placed anew.
const LEAST_STEP_M: f32 = 64.0;
const STEP_DEGREES: f32 = 24.0;

/// Within this distance there are trees behind the camera too, for their shadows.
const ALL_ROUND_M: f32 = 220.0;

/// The side of the chunks that are nearest to the camera. They double from there.
const FIRST_CHUNK_M: f32 = 96.0;

/// All that decides which trees are placed.
#[derive(Clone, Copy, PartialEq)]
struct Vantage {
    eye: Vec3,
    step_m: f32,
    bearing: f32,
    pitch: f32,
    /// Half the angles that the view spans, across and down, in degrees.
    half_angles: Vec2,
    focal_pixels: f32,
    range_m: f32,
}

/// The distance at which the last trees round the growth area have gone.
pub(super) fn range_m(view: &View) -> f32 {
    let end_level = END_LEVEL + END_LEVEL_GAIN * view.detail.min(1.0);
    (focal_pixels(view) * (end_level - cluster_level(1.0)).exp2()).min(MAX_RANGE_M)
}

/// The focal length by which clusters are chosen, rounded up, so that a draft has that of its full picture.
fn focal_pixels(view: &View) -> f32 {
    ((4.0 * (view.detail / (view.pixel_angle() * view.draft_scale)).log2()).ceil() / 4.0).exp2()
}

impl Vantage {
    fn of(view: &View, habitat: &Habitat) -> Self {
        let eye = view.camera.eye();
        let above_ground_m = eye.y - habitat.drawn_surface_m(eye.xz());
        let step_m = (above_ground_m / 4.0).max(LEAST_STEP_M).log2().round().exp2();
        let stepped = |degrees: f32| (degrees / STEP_DEGREES).round() * STEP_DEGREES;
        let half_angles = (Vec2::new(view.aspect(), 1.0) * view.camera.tan_half_fov())
            .map(|tangent| tangent.atan().to_degrees());
        Self {
            eye: (eye / step_m).round() * step_m,
            step_m,
            bearing: stepped(view.camera.bearing),
            pitch: stepped(view.camera.pitch),
            half_angles: ((half_angles / 4.0).ceil() * 4.0 + 0.75 * STEP_DEGREES).min(Vec2::splat(88.0)),
            focal_pixels: focal_pixels(view),
            range_m: range_m(view),
        }
    }

    fn frustum(&self) -> Frustum {
        let camera = Camera {
            field_of_view: 2.0 * self.half_angles.y,
            ..Camera::from_eye(self.eye, self.bearing, self.pitch)
        };
        let aspect = self.half_angles.x.to_radians().tan() / camera.tan_half_fov();
        Frustum::new(camera.clip_from_eye(aspect) * Mat4::from_translation(-self.eye))
    }

    fn level_at(&self, distance_m: f32) -> f32 {
        cluster_level(self.focal_pixels / distance_m.max(1.0))
    }
}

/// What stays the same from year to year.
pub(super) struct FarLand {
    habitat: Arc<Habitat>,
    sites: LikeSites,
    /// For each texel of the canopy map's picture that lies outside the growth area, its class and its choice of donor.
    texels: Vec<Option<(SiteClass, u8)>>,
}

impl FarLand {
    pub(super) fn new(habitat: &Arc<Habitat>) -> Self {
        let sites = LikeSites::new(habitat);
        let class = |place: Vec2| {
            let [choice, jitter, ..] = random_bytes((place / BLOCK_M).floor().as_ivec2());
            (!habitat.contains(place))
                .then(|| Some((sites.class_at(habitat, place, f32::from(jitter) / 255.0)?, choice)))?
        };
        let texels = Canopy::texel_places(habitat).map(class).collect();
        Self { habitat: habitat.clone(), sites, texels }
    }
}

/// One year of the forest round the growth area.
pub(super) struct FarForest {
    land: Arc<FarLand>,
    model_set: Arc<ModelSet>,
    treeline_m: f32,
    /// Each donor's plants, with those that stay visible furthest first.
    plants: Vec<Vec<Instance>>,
    /// The mean canopy of each donor, and last that of bare land, as texels of the canopy map's picture.
    canopies: Vec<[u8; 4]>,
    placements: Mutex<Placements>,
}

/// The trees for a vantage, if it has any.
type Placed = (Vantage, Option<Arc<ChunkedInstances>>);

#[derive(Default)]
struct Placements {
    current: Option<Placed>,
    /// Another vantage for which `current` will do, while `next` is on its way.
    stands_in_for: Option<Vantage>,
    next: Option<JoinHandle<Placed>>,
}

impl FarForest {
    /// `instances` are those of the growth area, with their clusters.
    pub(super) fn new(
        land: &Arc<FarLand>,
        instances: &[Instance],
        canopy: &Canopy,
        model_set: Arc<ModelSet>,
        treeline_m: f32,
    ) -> Self {
        let donors = &land.sites.donors;
        let blocks = (land.habitat.area().size_m() / BLOCK_M).as_uvec2() + 1;
        let index = |block: UVec2| block.min(blocks - 1).dot(UVec2::new(1, blocks.x)) as usize;
        let mut donor_of = vec![u16::MAX; blocks.element_product() as usize];
        (0..).zip(donors).for_each(|(donor, block)| donor_of[index(block.as_uvec2())] = donor);
        let mut plants = vec![Vec::new(); donors.len()];
        for plant in instances {
            let donor = donor_of[index((plant.base.xz() / BLOCK_M).as_uvec2())];
            plants.get_mut(usize::from(donor)).into_iter().for_each(|plants| plants.push(*plant));
        }
        plants.par_iter_mut().for_each(|plants: &mut Vec<Instance>| {
            let tallest_m = plants.iter().map(|plant| plant.height_m).fold(0.0, f32::max);
            for plant in plants.iter_mut().filter(|plant| plant.height_m < UNDERSTOREY_SHARE * tallest_m) {
                plant.cull_level = plant
                    .cull_level
                    .min(UNDERSTOREY_END_LEVEL - 1.0 + plant.height_m / (UNDERSTOREY_SHARE * tallest_m));
            }
            plants.sort_by(|a, b| b.cull_level.total_cmp(&a.cull_level));
        });
        let means = donors.iter().map(|block| canopy.mean_over(block.as_vec2() * BLOCK_M, BLOCK_M));
        let canopies = means.chain([Cell::default()]).map(|cell| cell.texel()).collect();
        Self { land: land.clone(), model_set, treeline_m, plants, canopies, placements: Mutex::default() }
    }

    fn donor(&self, class: SiteClass, choice: u8) -> Option<usize> {
        // As high as the growth area reaches, its own trees show where the forest ends.
        let limit_m = self.treeline_m.max(self.land.sites.highest_m);
        self.land.sites.donor(class, choice).filter(|_| class.altitude_m < limit_m)
    }

    /// The canopy at a texel of the canopy map's picture.
    pub(super) fn canopy_at(&self, texel: usize) -> [u8; 4] {
        let donor = self.land.texels[texel].and_then(|(class, choice)| self.donor(class, choice));
        self.canopies[donor.unwrap_or(self.plants.len())]
    }

    /// Begins a frame. If it `may_lag`, it keeps the trees of an earlier vantage while its own are placed on another thread.
    pub(super) fn begin_frame(self: &Arc<Self>, context: &Arc<Context>, view: &View, may_lag: bool) {
        let vantage = Vantage::of(view, &self.land.habitat);
        let mut placements = self.placements.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(next) = placements.next.take_if(|next| next.is_finished() || !may_lag) {
            placements.current = next.join().ok();
        }
        let is_lagging = may_lag && placements.current.as_ref().is_some_and(|(own, _)| *own != vantage);
        placements.stands_in_for = is_lagging.then_some(vantage);
        if is_lagging && placements.next.is_none() {
            let (forest, context) = (self.clone(), context.clone());
            placements.next = Some(std::thread::spawn(move || forest.placed_for(&context, vantage)));
        }
    }

    /// Whether it has trees for any vantage.
    pub(super) fn is_placed(&self) -> bool {
        self.placements.lock().unwrap_or_else(PoisonError::into_inner).current.is_some()
    }

    /// The trees that a view may show.
    pub(super) fn instances(&self, context: &Context, view: &View) -> Option<Arc<ChunkedInstances>> {
        let vantage = Vantage::of(view, &self.land.habitat);
        let mut placements = self.placements.lock().unwrap_or_else(PoisonError::into_inner);
        let may_stand_in = placements.stands_in_for == Some(vantage);
        let kept = placements.current.take().filter(|(own, _)| *own == vantage || may_stand_in);
        placements.current.insert(kept.unwrap_or_else(|| self.placed_for(context, vantage))).1.clone()
    }

    fn placed_for(&self, context: &Context, vantage: Vantage) -> Placed {
        let ring =
            |offset_m: f32| (128.0 + (1.0 + offset_m.abs() / FIRST_CHUNK_M).log2().copysign(offset_m)) as u8;
        let chunk_of = |plant: &Instance| (plant.base - vantage.eye).zx().to_array().map(ring);
        (
            vantage,
            ChunkedInstances::new(context, &self.place(&vantage), self.model_set.clone(), chunk_of)
                .map(Arc::new),
        )
    }

    fn place(&self, vantage: &Vantage) -> Vec<Instance> {
        let frustum = vantage.frustum();
        let reach_m = vantage.range_m + vantage.step_m;
        let [first, last] =
            [-reach_m, reach_m].map(|offset_m| ((vantage.eye.xz() + offset_m) / BLOCK_M).floor().as_ivec2());
        let of_row = |row: i32| {
            let mut plants = Vec::new();
            (first.x..=last.x)
                .for_each(|column| self.copy_block(IVec2::new(column, row), vantage, &frustum, &mut plants));
            plants
        };
        (first.y..=last.y).into_par_iter().flat_map_iter(of_row).collect()
    }

    fn copy_block(&self, block: IVec2, vantage: &Vantage, frustum: &Frustum, plants: &mut Vec<Instance>) {
        let habitat = &self.land.habitat;
        let centre = centre_of(block);
        if [-0.499, 0.499].iter().all(|corner| habitat.contains(centre + corner * BLOCK_M)) {
            return;
        }
        let [choice, jitter, symmetry, _] = random_bytes(block);
        let Some(class) = self.land.sites.class_at(habitat, centre, f32::from(jitter) / 255.0) else {
            return;
        };
        let Some(donor) = self.donor(class, choice) else { return };
        let middle = Vec3::new(centre.x, class.altitude_m, centre.y);
        let bounds = Bounds { low: middle, high: middle }
            .expanded(Vec3::new(1.0, 2.0, 1.0) * BLOCK_M + vantage.step_m / 2.0);
        let distance_m = bounds.distance_m(vantage.eye);
        if distance_m > vantage.range_m || (distance_m > ALL_ROUND_M && !frustum.may_intersect(&bounds)) {
            return;
        }

        let flips = Vec2::select(BVec2::new(symmetry & 1 > 0, symmetry & 2 > 0), Vec2::NEG_ONE, Vec2::ONE);
        let turned =
            |offset: Vec2| flips * if symmetry & 4 > 0 { Vec2::new(offset.y, offset.x) } else { offset };
        let level = vantage.level_at(distance_m);
        let end_level = vantage.level_at(vantage.range_m);
        for original in self.plants[donor].iter().take_while(|plant| plant.cull_level > level) {
            let place = centre + turned(original.base.xz() - centre_of(self.land.sites.donors[donor]));
            let [yaw, brightness, warmth, thinning] = random_bytes((place * 16.0).as_ivec2());
            let cull_level =
                original.cull_level.min(end_level - THINNING_LEVELS * f32::from(thinning) / 255.0);
            if cull_level <= level || habitat.contains(place) || habitat.drawn_depth_m(place) > -0.1 {
                continue;
            }
            let [_, _, cover, canopy_height] = original.tint_and_canopy;
            plants.push(Instance {
                base: Vec3::new(
                    place.x,
                    habitat.drawn_surface_m(place) - self.model_set.sunk_m(original.height_m),
                    place.y,
                ),
                yaw,
                tint_and_canopy: [brightness, warmth, cover, canopy_height],
                open_side: turned(Vec2::from(original.open_side.map(f32::from)))
                    .to_array()
                    .map(|part| part as i8),
                cull_level,
                ..*original
            });
        }
    }
}
