//! How much sky reaches each part of a crown, and from which side.
//!
//! Leaf area is gathered in a coarse grid. One sweep for each of 17 lattice directions carries the light
//! inward by Beer's law. The mean gives the crown its dark inside, and the mean direction gives normals
//! that follow its clumps rather than its single cards.

use glam::{IVec3, Vec3, Vec4};

use crate::tree::{Look, Skeleton};

const SIDE: i32 = 18;

/// The share of a card's area that stops light, over all directions.
const CARD_OPACITY: f32 = 0.13;

pub(super) struct CrownLight {
    corner: Vec3,
    cells_per_m: Vec3,
    /// The direction of the light in xyz, and its amount in w.
    cells: Vec<Vec4>,
    pub centre: Vec3,
    pub half_size: Vec3,
}

fn index(cell: IVec3) -> usize {
    ((cell.y * SIDE + cell.z) * SIDE + cell.x) as usize
}

impl CrownLight {
    pub(super) fn new(skeleton: &Skeleton, look: &Look, leafiness: f32) -> Self {
        let tips = skeleton.segments.iter().map(|segment| segment.tip());
        let (low, high) = tips.fold((Vec3::MAX, Vec3::MIN), |(low, high), tip| (low.min(tip), high.max(tip)));
        let half_size = ((high - low) / 2.0).max(Vec3::splat(0.05));
        let centre = (low + high) / 2.0;
        let cells_per_m = (SIDE - 4) as f32 / (2.0 * half_size);
        let corner = centre - (SIDE - 1) as f32 / 2.0 / cells_per_m;
        let mut light =
            Self { corner, cells_per_m, cells: vec![Vec4::ZERO; SIDE.pow(3) as usize], centre, half_size };

        let per_area = leafiness * CARD_OPACITY * look.card_aspect() * cells_per_m.element_product();
        let mut density = vec![0.0; light.cells.len()];
        let stride = (skeleton.leaves.len() / 20_000) | 1;
        for leaf in skeleton.leaves.iter().step_by(stride) {
            let length_m = leaf.size_m * look.card_length();
            for (cell, weight) in light.corners(skeleton.middle(leaf, look.card_length())) {
                density[cell] += weight * length_m * length_m * per_area * stride as f32;
            }
        }

        let directions =
            (0..18).map(|n| IVec3::new(n % 3 - 1, n / 9, n / 3 % 3 - 1)).filter(|&step| step != IVec3::ZERO);
        directions.for_each(|toward_sky| light.sweep(&density, toward_sky));
        light
    }

    fn sweep(&mut self, density: &[f32], toward_sky: IVec3) {
        let step = toward_sky.as_vec3() / self.cells_per_m;
        let (step_m, gain) = (step.length(), toward_sky.as_vec3().normalize().extend(1.0) / 17.0);
        let from_sky = |n: i32, sign: i32| if sign > 0 { SIDE - 1 - n } else { n };
        let mut leaving = vec![1.0_f32; density.len()];
        for n in 0..SIDE.pow(3) {
            let cell = IVec3::new(
                from_sky(n % SIDE, toward_sky.x),
                from_sky(n / (SIDE * SIDE), toward_sky.y),
                from_sky(n / SIDE % SIDE, toward_sky.z),
            );
            let before = cell + toward_sky;
            let inside = before.min_element() >= 0 && before.max_element() < SIDE;
            let entering = if inside { leaving[index(before)] } else { 1.0 };
            let depth = density[index(cell)];
            let half_way = if depth > 0.0 { (-0.5 * depth * step_m).exp() } else { 1.0 };
            leaving[index(cell)] = entering * half_way * half_way;
            self.cells[index(cell)] += gain * (entering * half_way);
        }
    }

    /// The eight cells round `point`, with their trilinear weights.
    fn corners(&self, point: Vec3) -> impl Iterator<Item = (usize, f32)> + use<> {
        let place =
            ((point - self.corner) * self.cells_per_m).clamp(Vec3::ZERO, Vec3::splat(SIDE as f32 - 1.001));
        let cell = place.as_ivec3();
        let within = place - cell.as_vec3();
        (0..8).map(move |n| {
            let offset = IVec3::new(n & 1, (n >> 1) & 1, n >> 2);
            (index(cell + offset), (1.0 - (offset.as_vec3() - within).abs()).element_product())
        })
    }

    /// The direction out of the crown at `point`, and the share of the sky seen from there.
    pub(super) fn at(&self, point: Vec3) -> (Vec3, f32) {
        let light: Vec4 = self.corners(point).map(|(cell, weight)| self.cells[cell] * weight).sum();
        let from_centre = ((point - self.centre) / self.half_size).normalize_or(Vec3::Y);
        let sideways = (light.truncate() * Vec3::new(3.0, 1.0, 3.0)).normalize_or_zero();
        ((from_centre + sideways).normalize_or(Vec3::Y), light.w.min(1.0))
    }
}
