//! Matches the land round the growth area with like sites within it.
//!
//! The land is cut into square blocks. Some of the growth area's are donors, and each block outside is put in a class by
//! its altitude, slope, aspect and moisture. A class is served by the donors that are nearest to it in those four.

use eco_core::forest::Habitat;
use glam::{IVec2, UVec2, UVec4, Vec2, Vec4};

/// It is the side of a cell at cluster level 4, so a copied block keeps its clusters up to that level.
pub(super) const BLOCK_M: f32 = 32.0;

/// The most donors along a side of the growth area, and the donors that serve one class.
const MAX_DONORS_PER_SIDE: u32 = 40;
const DONORS_PER_CLASS: usize = 8;

/// The classes of altitude, slope, aspect and moisture, and how much a whole range of each counts in a match.
const CLASSES: UVec4 = UVec4::new(14, 3, 3, 4);
const WEIGHTS: Vec4 = Vec4::new(3.0, 0.8, 0.8, 1.2);

/// The least range of altitudes that the classes span.
const MIN_ALTITUDE_RANGE_M: f32 = 200.0;

/// The sine of the steepest slope that the classes span.
const MAX_STEEPNESS: f32 = 0.75;

/// Steeper land is bare rock, unless more than this share of the growth area is as steep.
const STEEP_SHARE: f32 = 0.05;

/// What a place outside the growth area is like.
#[derive(Clone, Copy)]
pub(super) struct SiteClass {
    index: u16,
    pub altitude_m: f32,
}

pub(super) struct LikeSites {
    /// The block of each donor.
    pub donors: Vec<IVec2>,
    /// For each class, the indices of its donors.
    matches: Vec<Vec<usize>>,
    /// The altitude of the highest donor.
    pub highest_m: f32,
    lowest_m: f32,
    range_m: f32,
    /// The sine of the slope from which land is bare rock, divided by [`MAX_STEEPNESS`].
    cliff_slope: f32,
}

/// The altitude in metres, and the slope, aspect and moisture in 0–1. `None` under standing water.
fn features(habitat: &Habitat, place: Vec2) -> Option<Vec4> {
    let land = habitat.surroundings();
    let ([column, row], _) = land.locate(habitat.corner() + place);
    let cell = land.cell(column, row);
    let slope = land.normal(column, row).with_y(0.0) / MAX_STEEPNESS;
    cell.water_m
        .is_nan()
        .then(|| Vec4::new(cell.ground_m, slope.length(), 0.5 + 0.5 * slope.z, cell.moisture))
}

pub(super) fn centre_of(block: IVec2) -> Vec2 {
    (block.as_vec2() + 0.5) * BLOCK_M
}

impl LikeSites {
    pub(super) fn new(habitat: &Habitat) -> Self {
        let blocks = (habitat.area().size_m() / BLOCK_M).as_uvec2();
        let count = blocks.min(UVec2::splat(MAX_DONORS_PER_SIDE));
        // Water would leave a hole in every copy.
        let is_dry = |block: &IVec2| {
            let samples = (0..25).map(|n| {
                (block.as_vec2() + (Vec2::new((n % 5) as f32, (n / 5) as f32) + 0.5) / 5.0) * BLOCK_M
            });
            samples.filter(|&place| habitat.site_factors(place).is_none()).count() <= 1
        };
        let (donors, mut sites): (Vec<IVec2>, Vec<Vec4>) = (0..count.element_product())
            .map(|n| (UVec2::new(n % count.x, n / count.x) * blocks / count).as_ivec2())
            .filter(is_dry)
            .filter_map(|block| Some((block, features(habitat, centre_of(block))?)))
            .unzip();
        let lowest_m = sites.iter().map(|site| site.x).fold(f32::MAX, f32::min);
        let highest_m = sites.iter().map(|site| site.x).fold(f32::MIN, f32::max);
        let range_m = (highest_m - lowest_m).max(MIN_ALTITUDE_RANGE_M);
        sites.iter_mut().for_each(|site| site.x = (site.x - lowest_m) / range_m);

        let mut slopes: Vec<f32> = sites.iter().map(|site| site.y).collect();
        slopes.sort_by(|a, b| b.total_cmp(a));
        let cliff_slope =
            slopes.get((STEEP_SHARE * slopes.len() as f32) as usize).map_or(1.0, |slope| slope.max(1.0));

        let nearest = |index: u32| {
            let strides = Self::strides();
            let middle = ((UVec4::splat(index) / strides % CLASSES).as_vec4() + 0.5) / CLASSES.as_vec4();
            let unlikeness = |donor: &usize| ((sites[*donor] - middle) * WEIGHTS).length_squared();
            let mut order: Vec<usize> = (0..donors.len()).collect();
            order.sort_by_cached_key(|donor| unlikeness(donor).to_bits());
            order.truncate(DONORS_PER_CLASS);
            order
        };
        Self {
            matches: (0..CLASSES.element_product()).map(nearest).collect(),
            donors,
            highest_m,
            lowest_m,
            range_m,
            cliff_slope,
        }
    }

    fn strides() -> UVec4 {
        UVec4::new(1, CLASSES.x, CLASSES.x * CLASSES.y, CLASSES.x * CLASSES.y * CLASSES.z)
    }

    /// The class of a place, unless it is water or bare rock. `jitter`, in 0–1, keeps classes from ending along contours.
    pub(super) fn class_at(&self, habitat: &Habitat, place: Vec2, jitter: f32) -> Option<SiteClass> {
        let site = features(habitat, place).filter(|site| site.y < self.cliff_slope)?;
        let scaled =
            site.with_x((site.x - self.lowest_m) / self.range_m) * CLASSES.as_vec4() + (jitter - 0.5);
        let index = scaled.as_uvec4().min(CLASSES - 1).dot(Self::strides()) as u16;
        Some(SiteClass { index, altitude_m: site.x })
    }

    /// One of the donors that serve a class, which `choice` picks.
    pub(super) fn donor(&self, class: SiteClass, choice: u8) -> Option<usize> {
        let donors = &self.matches[usize::from(class.index)];
        donors.get(usize::from(choice) % donors.len().max(1)).copied()
    }
}
