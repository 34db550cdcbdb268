//! The surface of thick wood: roots, lobes, an uneven section and a collar, and the tints of old bark and moss.
//!
//! A round tube is displaced, and its normals are then taken from its vertices by central differences.

use std::f32::consts::TAU;

use glam::{Vec3, Vec3A};

use super::collar::Collar;
use super::tessellation::Ring;
use super::vertex::{SharedAttributes, Vertex};
use crate::fast_math::rough_sin;
use crate::math::smoothstep;
use crate::random::hash_unit;
use crate::tree::look::Look;

/// The mean widening of a trunk's foot, over its flare.
pub(super) const MEAN_FLARE: f32 = 0.7;

/// The roots round a trunk, and how far they run out at the ground, in radii at a flare of 1.
const ROOTS: f32 = 5.0;
const ROOT_REACH: f32 = 1.5;

/// The fewest sides that show a lobe, or a root.
pub(super) const SIDES_PER_LOBE: usize = 4;

/// The waves round a section at a `gnarl` of 1: their number, and their height over the radius. Odd ones leave its
/// width the same from all sides.
const SECTION_WAVES: [(f32, f32); 4] = [(1.0, 0.07), (2.0, 0.025), (3.0, 0.06), (7.0, 0.04)];

const BUMP_HEIGHT: f32 = 0.025;
const LUMP_HEIGHT: f32 = 0.045;
const BURR_HEIGHT: f32 = 0.13;

/// The fewest sides with which a trunk has those two.
pub(super) const BURRED_SIDES: usize = 24;

/// How far a limb kinks aside at a `gnarl` of 1, and how far it swells where it has shed a branch, over its radius.
const KINK: f32 = 0.3;
const SWELLING: f32 = 0.16;

/// The linear tint of full moss, and the height that it reaches, in trunk radii.
const MOSS_TINT: Vec3A = Vec3A::new(0.42, 0.66, 0.17);
const MOSS_HEIGHT_RADII: f32 = 7.0;

/// The linear tint of the damp soil that rain splashes on a trunk's foot.
const SOIL_TINT: Vec3A = Vec3A::new(0.46, 0.42, 0.32);

/// How much darker than its texture the darkest patch of bark is. The patches hide that the texture repeats.
const PATCH_DARKNESS: f32 = 0.34;

const RIDGE_DARKNESS: f32 = 0.5;

/// What the surfaces of one tree share.
pub(super) struct Surface<'a> {
    pub look: &'a Look,
    pub trunk_radius_m: f32,
    /// The height up to which bark is old.
    pub old_bark_m: f32,
}

/// One tube, and its vertices.
pub(super) struct RoundTube<'a> {
    pub rings: &'a [Ring],
    pub sides: usize,
    pub is_trunk: bool,
    pub is_broken: bool,
    pub collar: Option<Collar>,
    pub vertices: &'a mut [Vertex],
}

/// Smooth noise in about −1 to 1, with a wavelength of about 3.
pub(super) fn noise(point: Vec3A) -> f32 {
    let wave = |x: f32, y: f32, z: f32| rough_sin(point.dot(Vec3A::new(x, y, z)));
    let warp = 1.3 * wave(0.9, 1.1, -0.7);
    0.55 * (rough_sin(point.dot(Vec3A::new(1.7, 0.8, 0.9)) + warp)
        + wave(-1.3, 1.9, 2.3) * wave(2.1, -0.6, -1.1))
}

/// How far the rim of a break stands out at an angle round it, in radii. One side is torn longer than the other.
fn splinter(angle: f32, phase: f32) -> f32 {
    let torn = 0.5 + 0.5 * (angle + phase).sin();
    (0.8 + 2.6 * torn * torn) * (0.25 + hash_unit(angle.to_bits().into(), phase.to_bits().into()).powi(2))
}

impl Surface<'_> {
    /// The share of old bark on wood of this radius. Its upper edge is uneven.
    pub(super) fn old_bark(&self, point: Vec3A, radius_m: f32) -> f32 {
        if self.old_bark_m <= 0.0 {
            return 0.0;
        }
        let height = point.y / self.old_bark_m;
        let patch = noise(point * (0.8 / self.trunk_radius_m));
        let below_edge = 1.0 - smoothstep(0.1, 1.5, height + 0.3 * patch);
        let scars = 0.3 * smoothstep(0.1, 0.9, patch) * (1.0 - smoothstep(1.0, 6.0, height));
        below_edge.max(scars) * smoothstep(0.15, 0.4, radius_m / self.trunk_radius_m)
    }

    fn tint(&self, point: Vec3A, normal: Vec3A) -> Vec3A {
        let patch = noise(point * Vec3A::new(1.1, 0.45, 1.1) / self.trunk_radius_m + 5.0);
        let shaded = 0.55 + 0.45 * normal.dot(Vec3::new(0.0, 0.6, -1.0).into());
        let height = point.y / (MOSS_HEIGHT_RADII * self.trunk_radius_m);
        let moss = self.look.moss * smoothstep(0.0, 0.55, shaded - height + 0.3 * patch);
        let splash = smoothstep(1.3, 0.0, point.y / self.trunk_radius_m + 0.5 * patch);
        Vec3A::ONE.lerp(MOSS_TINT, moss)
            * Vec3A::ONE.lerp(SOIL_TINT, splash)
            * (1.0 - PATCH_DARKNESS * smoothstep(-0.6, 1.0, patch))
    }

    /// The factor on a round ring's radius at the `angle` round it. `along` is its distance from the base in radii.
    fn section(&self, tube: &RoundTube<'_>, ring: &Ring, angle: f32, along: f32, phases: [f32; 4]) -> f32 {
        let look = self.look;
        let mut scale = 1.0;
        for ((count, height), phase) in SECTION_WAVES.into_iter().zip(phases) {
            if tube.sides as f32 >= 3.0 * count {
                let drift = 0.16 * along + 1.4 * rough_sin(0.43 * along + 3.0 * phase);
                scale += look.gnarl * height * rough_sin(count * angle + phase + drift);
            }
        }
        // Bumps, one to a vertex, roughen the outline.
        let bump = hash_unit(angle.to_bits().into(), along.to_bits().into()) - 0.5;
        scale += look.gnarl * BUMP_HEIGHT * bump;
        if !tube.is_trunk {
            let random = |draw| hash_unit(along.to_bits().into(), draw);
            let kink = KINK * random(0) * rough_sin(angle + TAU * random(1));
            scale += look.gnarl.min(1.5)
                * smoothstep(2.0, 6.0, along)
                * (kink + SWELLING * (random(2).powi(3) - 0.25));
        }
        if tube.is_trunk && tube.sides >= SIDES_PER_LOBE * look.lobes as usize && look.lobes > 0 {
            scale += look.lobe_depth * (look.lobes as f32 * angle + look.gnarl * (0.3 * along).sin()).cos();
        }
        if ring.flare > 0.0 && tube.sides as f32 >= 3.0 * ROOTS {
            // Ridges of uneven size and spacing rise from the trunk, and run out along the ground.
            let ridge = 0.5 + 0.5 * (ROOTS * angle + 1.2 * (2.0 * angle + phases[0]).sin() + phases[1]).cos();
            let size = 1.0 + 0.55 * (3.0 * angle + phases[2]).sin();
            let nearness = ring.flare / tube.rings[0].flare;
            let root = ROOT_REACH * size * ridge.powi(3) * nearness.powi(3);
            scale += ring.flare * (0.7 * (ridge - 0.5) + root) / (1.0 + MEAN_FLARE * ring.flare);
        }
        scale
    }

    /// What lumps and burrs add to the radius of a finely meshed trunk, over that radius.
    fn burrs(&self, tube: &RoundTube<'_>, point: Vec3A) -> f32 {
        if !tube.is_trunk || tube.sides < BURRED_SIDES {
            return 0.0;
        }
        let place = point / self.trunk_radius_m;
        let lump = noise(place * Vec3A::new(2.6, 0.7, 2.6));
        let burr = smoothstep(0.72, 1.05, noise(place * Vec3A::new(1.7, 1.1, 1.7) + 9.0));
        self.look.gnarl * (LUMP_HEIGHT * lump + BURR_HEIGHT * (burr - 0.04))
    }

    /// Reshapes a tube. `attributes` gives those of a ring.
    pub(super) fn shape(&self, tube: RoundTube<'_>, attributes: impl Fn(&Ring) -> SharedAttributes) {
        let sides = tube.sides;
        let rings = &tube.rings[..tube.rings.len() - 1];
        let phases = [0, 1, 2, 3].map(|wave| TAU * hash_unit(rings[0].radius_m.to_bits().into(), wave));

        let apex = tube.rings[rings.len()];
        let heading = (apex.centre - rings[rings.len() - 1].centre).normalize_or_zero();

        let mut points = Vec::with_capacity(rings.len() * sides);
        let mut along = 0.0;
        for (index, (ring, vertices)) in rings.iter().zip(tube.vertices.chunks(sides + 1)).enumerate() {
            along += ring.centre.distance(rings[index.saturating_sub(1)].centre) / rings[0].radius_m;
            for (side, vertex) in vertices[..sides].iter().enumerate() {
                let radial = Vec3A::from(vertex.position) - ring.centre;
                let outward = radial.normalize_or_zero();
                let angle = TAU * side as f32 / sides as f32;
                let point = ring.centre + radial * self.section(&tube, ring, angle, along, phases);
                let point = point + radial * self.burrs(&tube, point);
                let point = if tube.is_broken && ring.centre.distance(apex.centre) < 0.1 * ring.radius_m {
                    point + heading * (ring.radius_m * splinter(angle, phases[3]))
                } else {
                    point
                };
                let collar = tube.collar.filter(|_| index > 0);
                points.push(point + outward * collar.map_or(0.0, |collar| collar.swell_m(point, outward)));
            }
        }

        for (index, (ring, vertices)) in rings.iter().zip(tube.vertices.chunks_mut(sides + 1)).enumerate() {
            let at = |ring: usize, side: usize| points[ring.min(rings.len() - 1) * sides + side % sides];
            let shared = attributes(ring);
            let repeats = vertices[sides].uv[0];
            for (side, vertex) in vertices[..sides].iter_mut().enumerate() {
                let point = at(index, side);
                let round = at(index, side + 1) - at(index, side + sides - 1);
                let up = (at(index + 1, side) - point).normalize_or_zero()
                    + (point - at(index.saturating_sub(1), side)).normalize_or_zero();
                let own_normal = round.cross(up).normalize_or(vertex.normal().into());
                let (parent_normal, weight) =
                    tube.collar.map_or((own_normal, 0.0), |collar| collar.blend(point));
                let normal = own_normal.lerp(parent_normal, 0.8 * weight).normalize_or(own_normal);
                // The bark runs out along a root, and is not stretched over it.
                let reach = (point.distance(ring.centre) / ring.radius_m - 1.0) * ring.flare.min(0.8);
                let uv = [vertex.uv[0], vertex.uv[1] + reach * repeats / TAU];
                // The bark ridge in the fork is dark, which also hides the change of grain.
                let ridge =
                    1.0 - RIDGE_DARKNESS * weight * (1.0 - own_normal.dot(parent_normal)).clamp(0.0, 1.0);
                let tint = self.tint(point, normal) * ridge;
                // On its collar a limb has its parent's bark.
                let (shared, radius_m) = match tube.collar.filter(|_| weight > 0.0) {
                    Some(collar) => {
                        let radius_m = ring.radius_m + (collar.parent_radius_m - ring.radius_m) * weight;
                        (attributes(&Ring { radius_m, ..*ring }), radius_m)
                    }
                    None => (shared, ring.radius_m),
                };
                *vertex = Vertex::new(point, normal, uv, 0.0, shared.tinted(tint))
                    .with_old_bark(self.old_bark(point, radius_m));
            }
            vertices[sides] = vertices[0];
            vertices[sides].uv[0] = repeats;
        }
    }
}
