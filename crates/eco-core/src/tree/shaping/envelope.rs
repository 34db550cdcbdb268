//! Makes a crown fill a form. Its reach is measured in many directions from its centre, and each node moves along its own
//! direction toward the form's surface. A tight envelope also presses what would stick out against that surface, which
//! gives the dense shell of a clipped hedge.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Quat, Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use crate::Error;
use crate::graph::Polyline;
use crate::math::smoothstep;
use crate::random::hash_unit;
use crate::tree::look::Look;
use crate::tree::skeleton::{Leaf, Segment, Skeleton};

/// The grid of directions: round the vertical, and from the bottom to the top.
const AZIMUTHS: usize = 16;
const ELEVATIONS: usize = 9;

/// The limits on the factor by which a part of the crown moves from its centre.
const SCALE_LIMITS: [f32; 2] = [0.05, 3.0];

/// At full tightness the crown is first made this much larger than the form, and then pressed back into it.
const OVERFILL: f32 = 1.35;

/// At no tightness, twigs may reach this far, over the form's own distance from the centre.
const LOOSE_REACH: f32 = 1.25;

/// The length of a spray under a tight envelope is at most this share of the form's least size. Clipping keeps shoots short.
const CLIPPED_SPRAY_SHARE: f32 = 0.3;

/// A clipped surface gets enough new sprays for their cards to cover it this many times, and no more than so many.
const REGROWTH_LAYERS: f32 = 11.0;
const MAX_REGROWTH: f32 = 7000.0;

/// At most this many segments sprout, and they have done so by this age.
const MAX_SPROUTING: usize = 900;
const REGROWTH_AGE: f32 = 0.8;

/// The trunk stays in place where it is thicker than this share of its foot.
const RIGID_RADIUS: f32 = 0.85;

choices! {
    /// The form of a crown envelope.
    pub enum EnvelopeForm {
        /// The crown keeps the form that it grew in.
        Natural,
        /// An ellipsoid.
        Ball,
        /// A cone that stands on the crown base.
        Cone,
        /// A box, as for a hedge.
        Box,
        /// The outline that was drawn, turned about the trunk.
        Drawn,
    }
}

parameters! {
    /// A form that the crown fills, between its base and its top and to its width.
    pub struct CrownEnvelope {
        /// Whether the envelope is applied.
        enabled: bool = true => "On";
        /// The form.
        form: EnvelopeForm = EnvelopeForm::Natural => "Form";
        /// At 0 the crown follows the form loosely and stays natural. At 1 it is clipped to it, as topiary is.
        tightness: f32 = 0.3 => "Tightness", "", 0..=1;
        /// The form's size from north to south, over that from west to east.
        depth: f32 = 1.0 => "Depth", "", 0.1..=1;
    }
}

impl CrownEnvelope {
    /// Whether it changes the tree.
    #[doc(hidden)]
    pub fn is_used(&self) -> bool {
        self.enabled && self.form != EnvelopeForm::Natural
    }

    /// The form's half width from west to east at a share of its height, where the greatest is 1.
    #[doc(hidden)]
    pub fn radius_at(&self, outline: &Polyline, up: f32) -> f32 {
        match self.form {
            EnvelopeForm::Natural | EnvelopeForm::Box => 1.0,
            EnvelopeForm::Ball => (4.0 * up * (1.0 - up)).max(0.0).sqrt(),
            EnvelopeForm::Cone => 1.0 - up,
            EnvelopeForm::Drawn => {
                let [first, last] =
                    [outline.0.first(), outline.0.last()].map(|point| point.map_or(0.0, |point| point.0));
                outline.at(first.lerp(last, up)) / outline.0.iter().map(|point| point.1).fold(1e-6, f32::max)
            }
        }
    }
}

pub(super) fn check_outline(outline: &Polyline) -> Result<(), Error> {
    const MAX_POINTS: usize = 256;
    outline.check("outline")?;
    let points = &outline.0;
    if points.len() > MAX_POINTS
        || points[0].0 == points[points.len() - 1].0
        || points.iter().any(|point| point.1 < 0.0)
        || points.iter().all(|point| point.1 == 0.0)
    {
        return Err(Error::parameter(
            "outline",
            format!(
                "must have from 2 to {MAX_POINTS} points (height, radius) that span some height and some radius, and no radius below 0"
            ),
        ));
    }
    Ok(())
}

/// An envelope in its place. Its own space runs from −1 to 1 on each axis.
struct Form<'a> {
    envelope: &'a CrownEnvelope,
    radii: [f32; Form::STEPS + 1],
    middle: Vec3,
    half_size_m: Vec3,
    /// The point of its space from which directions are taken.
    centre: Vec3,
}

impl Form<'_> {
    const STEPS: usize = 64;

    fn contains(&self, point: Vec3) -> bool {
        let step = (point.y + 1.0) / 2.0 * Self::STEPS as f32;
        let below = (step as usize).min(Self::STEPS - 1);
        let out = if self.envelope.form == EnvelopeForm::Box {
            point.xz().abs().max_element()
        } else {
            point.xz().length()
        };
        point.y.abs() <= 1.0 && out <= self.radii[below].lerp(self.radii[below + 1], step - below as f32)
    }

    /// The distance from the centre to the surface in a direction, by bisection.
    fn reach(&self, direction: Vec3) -> f32 {
        (0..10).fold(0.0, |reach, step| {
            let further = reach + 1.6 * 0.5_f32.powi(step);
            if self.contains(self.centre + direction * further) { further } else { reach }
        })
    }

    fn polar(&self, point_m: Vec3) -> (Vec3, f32) {
        ((point_m - self.middle) / self.half_size_m - self.centre).normalize_and_length()
    }

    fn point_m(&self, direction: Vec3, distance: f32) -> Vec3 {
        self.middle + (self.centre + direction * distance) * self.half_size_m
    }

    fn normal(&self, direction: Vec3) -> Vec3 {
        let (across, along) = direction.any_orthonormal_pair();
        let [a, b] = [across, along].map(|aside| {
            let [first, second] = [0.08, -0.08].map(|step| (direction + aside * step).normalize());
            self.point_m(first, self.reach(first)) - self.point_m(second, self.reach(second))
        });
        a.cross(b).normalize_or(direction)
    }
}

/// How far a crown reaches from its centre, by direction.
struct Reaches([[f32; AZIMUTHS]; ELEVATIONS]);

impl Reaches {
    fn cell(direction: Vec3) -> Vec2 {
        Vec2::new(
            (direction.z.atan2(direction.x) / TAU + 1.0) * AZIMUTHS as f32,
            direction.y.clamp(-1.0, 1.0).acos() / PI * (ELEVATIONS - 1) as f32,
        )
    }

    fn measure(points: impl Iterator<Item = (Vec3, f32)>) -> Self {
        let mut reaches = [[0.0_f32; AZIMUTHS]; ELEVATIONS];
        for (direction, distance) in points {
            let cell = Self::cell(direction).round().as_uvec2();
            let reach = &mut reaches[cell.y as usize][cell.x as usize % AZIMUTHS];
            *reach = reach.max(distance);
        }
        // The cells round a pole are one direction, and an empty cell takes from its neighbours.
        for pole in [0, ELEVATIONS - 1] {
            reaches[pole] = [reaches[pole].into_iter().fold(0.0, f32::max); AZIMUTHS];
        }
        let filled = |row: usize, column: usize| {
            let beside = [1, AZIMUTHS - 1].map(|step| reaches[row][(column + step) % AZIMUTHS]);
            reaches[row][column].max(0.4 * (beside[0] + beside[1])).max(0.1)
        };
        Self(std::array::from_fn(|row| std::array::from_fn(|column| filled(row, column))))
    }

    fn at(&self, direction: Vec3) -> f32 {
        let cell = Self::cell(direction);
        let [column, row] = cell.to_array().map(|index| index as usize);
        let along = |row: usize| {
            let row = &self.0[row.min(ELEVATIONS - 1)];
            row[column % AZIMUTHS].lerp(row[(column + 1) % AZIMUTHS], cell.x.fract())
        };
        along(row).lerp(along(row + 1), cell.y.fract())
    }
}

impl Skeleton {
    /// Clipping makes a plant sprout. Adds a `share` of the shoots that would cover the form, each from the nearest wood
    /// to a point of its surface, with a spray that lies along that.
    fn regrow(&mut self, form: &Form<'_>, look: &Look, share: f32) {
        let Some(&model) = self.leaves.first().filter(|leaf| leaf.blade.is_none()) else { return };
        let spray_m = model.size_m * look.card_length();
        let size_m = 2.0 * form.half_size_m;
        let area_m2 = 2.0 * size_m.dot(size_m.yzx());
        let count = (share
            * (REGROWTH_LAYERS * area_m2 / (spray_m * spray_m * look.card_aspect())).min(MAX_REGROWTH))
            as u64;
        let stride = self.segments.len() / MAX_SPROUTING + 1;
        let twigs: Vec<(usize, Vec3)> = self
            .segments
            .iter()
            .enumerate()
            .step_by(stride)
            .filter(|(_, twig)| twig.length_m > 0.0)
            .map(|(index, twig)| (index, twig.tip()))
            .collect();
        let shoot = |number: u64| {
            // Directions are drawn toward the faces of the form's box, which spreads them evenly over a box or a ball.
            let random = Vec3::from([0, 1, 2].map(|axis| 2.0 * hash_unit(number, axis) - 1.0));
            let face = hash_unit(number, 3) * area_m2 / 2.0;
            let mut toward = random;
            let axis = usize::from(face > size_m.y * size_m.z)
                + usize::from(face > (size_m.x + size_m.y) * size_m.z);
            toward[axis] = toward[axis].signum();
            let direction = (toward - form.centre).normalize();
            let normal = form.normal(direction);
            let end = form.point_m(direction, form.reach(direction))
                - normal * (0.3 * spray_m * hash_unit(number, 4));
            let &(parent, base) = twigs
                .iter()
                .min_by(|a, b| a.1.distance_squared(end).total_cmp(&b.1.distance_squared(end)))?;
            let heading =
                (random.zxy().reject_from_normalized(normal).normalize_or_zero() + 0.25 * normal).normalize();
            Some((parent, base, end, normal, heading))
        };
        let shoots: Vec<_> = (0..count).into_par_iter().filter_map(shoot).collect();
        let twig_m = self.segments[model.segment as usize].radius_m;
        for (parent, base, end, normal, heading) in shoots {
            let Some(direction) = (end - base).try_normalize() else { continue };
            let Segment { g, w, birth, radius_m, .. } = self.segments[parent];
            self.leaves.push(
                Leaf::new(self.leaves.len(), self.segments.len() as u32, 1.0, heading, model.size_m)
                    .with_normal(normal),
            );
            let shoot = Segment::new(Some(parent as u32), base, Quat::from_rotation_arc(Vec3::Y, direction));
            self.segments.push(Segment {
                length_m: base.distance(end),
                radius_m: twig_m.min(radius_m),
                g: g + 1,
                w: w + 1,
                birth: birth.max(REGROWTH_AGE),
                ..shoot
            });
        }
    }

    pub(super) fn fill_envelope(&mut self, envelope: &CrownEnvelope, outline: &Polyline, look: &Look) {
        let extents = self.extents(look);
        let length_m = extents.high.y - extents.low.y;
        let half_size_m = Vec3::new(extents.width_m(), length_m, extents.width_m() * envelope.depth) / 2.0;
        if half_size_m.min_element() < 1e-4 {
            return;
        }
        let radii = std::array::from_fn(|step| envelope.radius_at(outline, step as f32 / Form::STEPS as f32));
        let volume: f32 = radii.iter().map(|radius| radius * radius).sum();
        let moment: f32 = (0..).zip(radii).map(|(step, radius)| step as f32 * radius * radius).sum();
        let centre = Vec3::Y * (2.0 * moment / (volume.max(1e-9) * Form::STEPS as f32) - 1.0);
        let form =
            Form { envelope, radii, middle: Vec3::Y * (extents.low.y + length_m / 2.0), half_size_m, centre };

        let tightness = envelope.tightness;
        let spray_m = self.leaves.first().map_or(0.0, |leaf| leaf.size_m * look.card_length());
        let clipping = 1.0_f32.lerp(
            (CLIPPED_SPRAY_SHARE * 2.0 * half_size_m.min_element() / spray_m.max(1e-6)).min(1.0),
            tightness,
        );
        self.leaves.iter_mut().for_each(|leaf| leaf.size_m *= clipping);

        // The wood stops short of the surface by what its leaves add.
        let inset_m = spray_m * clipping * 0.6_f32.lerp(0.25, tightness);
        let reaches = Reaches::measure(
            self.segments.iter().filter(|segment| segment.g > 0).map(|segment| form.polar(segment.tip())),
        );
        let rigid_m = RIGID_RADIUS * self.trunk_radius_m();
        self.warp(|segment: &Segment| {
            let tip = segment.tip();
            let (direction, distance) = form.polar(tip);
            let surface =
                (form.reach(direction) - inset_m / (direction * half_size_m).length().max(1e-6)).max(0.02);
            let scale = (surface * 1.0_f32.lerp(OVERFILL, tightness) / reaches.at(direction))
                .clamp(SCALE_LIMITS[0], SCALE_LIMITS[1]);
            // Nodes keep their order on the way out, so that no limb is pressed flat.
            let limit = surface * LOOSE_REACH.lerp(1.0, tightness);
            let out = distance * scale / limit;
            let moved = form.point_m(direction, limit * out / (1.0 + out.powi(8)).powf(0.125));
            let is_bole = segment.g == 0
                && (segment.radius_m > rigid_m || tip.y < extents.low.y)
                && tip.y < extents.high.y;
            if is_bole { tip } else { moved }
        });

        self.regrow(&form, look, smoothstep(0.5, 1.0, tightness));

        // A spray that sticks out is laid along the surface.
        for index in 0..self.leaves.len() {
            let leaf = self.leaves[index];
            let [stalk, tip] = self.leaf_ends(&leaf, look.card_length());
            let (direction, distance) = form.polar(tip);
            let limit = form.reach(direction) * LOOSE_REACH.lerp(1.0, tightness);
            if distance > limit {
                let (heading, length_m) = (form.point_m(direction, limit) - stalk).normalize_and_length();
                let leaf = &mut self.leaves[index];
                *leaf = leaf.with_normal(form.normal(direction));
                leaf.direction = heading.normalize_or(leaf.direction);
                leaf.size_m *= (length_m / stalk.distance(tip)).clamp(0.6, 1.0);
            }
        }
    }
}
