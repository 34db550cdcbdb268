//! Expands a graph into its parts at one instant.

use std::collections::BTreeMap;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec3};

use super::{
    Along, ComponentGraph, Edge, Kind, Part, Quantity, SLOT_VALUES, Slot, Spiral, Surface, Whorl, outline_at,
};
use crate::math::smoothstep;
use crate::parameter::quantity::Arguments;
use crate::random::{hash_unit, mix};
use crate::tree::segment::Segment;

/// The time that a part takes to wither away.
const FALL_DURATION: f32 = 0.04;
/// The share of the age of ripeness at which the colour starts to turn.
const RIPENING_STARTS: f32 = 0.55;
const SEGMENTS_PER_STEM: u32 = 8;
/// Bounds on what curves and recursion can multiply up to.
const MAX_MAGNITUDE: f32 = 1e6;
const MAX_SIZE_M: f32 = 150.0;

/// A graph at one instant. The wood has the same segments at every instant.
pub(crate) struct Expansion {
    pub parts: Vec<Part>,
    /// The stems with bark, after a gap of no length at the root.
    pub segments: Vec<Segment>,
    /// The component of each segment that is not a gap.
    pub segment_components: Vec<Option<u32>>,
}

impl ComponentGraph {
    /// The stems, blades and bodies of a checked graph at a time from 0 to 1, with bark ignored.
    pub fn parts(&self, seed: u64, time: f32) -> Vec<Part> {
        self.expand(seed, time, false, Quat::IDENTITY).parts
    }

    /// The same for an organ whose root has the frame `frame`, so that its stalks sag the right way.
    pub(crate) fn parts_from(&self, seed: u64, time: f32, frame: Quat) -> Vec<Part> {
        self.expand(seed, time, false, frame).parts
    }

    pub(crate) fn expand(&self, seed: u64, time: f32, has_wood: bool, frame: Quat) -> Expansion {
        let edges = self.edges();
        let mut root = Segment::new(None, Vec3::ZERO, Quat::IDENTITY);
        root.is_gap = true;
        let mut walk = Walk {
            graph: self,
            edges: &edges,
            seed,
            time,
            has_wood,
            rounds: vec![0; self.link_count()],
            values: Vec::new(),
            out: Expansion { parts: Vec::new(), segments: vec![root], segment_components: vec![None] },
        };
        let arguments = Arguments { age: time, ..Arguments::default() };
        let site = Site { frame, scale: 1.0, arguments, key: seed, is_on_wood: true, ..Site::default() };
        walk.define(&self.values, &site);
        walk.visit_children(self.components.len(), None, &site, None);
        walk.out
    }
}

/// What a slot hands to the component in it.
#[derive(Clone, Copy, Default)]
struct Site {
    point: Vec3,
    frame: Quat,
    scale: f32,
    /// The time at which the nearest component started.
    start: f32,
    arguments: Arguments,
    /// Seeds this use's random numbers.
    key: u64,
    /// Seeds those that are drawn once for the plant.
    component_key: u64,
    /// The values that `SLOT_VALUES` names.
    parent_size_m: [f32; 2],
    anchor: (u32, f32),
    /// Whether `point` is the anchor's own point at every instant.
    is_on_wood: bool,
}

/// The nearest stem, blade or body toward the root.
struct Bearer {
    part: Part,
    first_segment: Option<u32>,
}

struct Walk<'a> {
    graph: &'a ComponentGraph,
    edges: &'a [Vec<Edge>],
    seed: u64,
    time: f32,
    has_wood: bool,
    /// How often each link has been followed on the present path.
    rounds: Vec<u32>,
    /// The named values on the present path, the nearest last.
    values: Vec<(&'a str, f32)>,
    out: Expansion,
}

impl<'a> Walk<'a> {
    /// A quantity's value. `stream` tells it from the other quantities of its component.
    #[inline]
    fn get(&self, quantity: &Quantity, site: &Site, stream: &str) -> f32 {
        if quantity.is_constant() { quantity.value } else { self.get_varying(quantity, site, stream) }
    }

    fn get_varying(&self, quantity: &Quantity, site: &Site, stream: &str) -> f32 {
        let key = if quantity.once { mix(self.seed, site.component_key) } else { site.key };
        let random = 2.0 * hash_unit(key, hash_name(stream)) - 1.0;
        let inherited = quantity.times.as_deref().map_or(1.0, |name| {
            let defined = self.values.iter().rev().find(|value| value.0 == name).map(|value| value.1);
            let of_slot = || SLOT_VALUES.iter().position(|&slot| slot == name).map(|i| site.parent_size_m[i]);
            defined.or_else(of_slot).unwrap_or(1.0)
        });
        let value =
            (quantity.value + quantity.variation * random) * inherited * quantity.factor(site.arguments);
        if value.is_nan() { 0.0 } else { value.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) }
    }

    fn angle(&self, quantity: &Quantity, site: &Site, stream: &str) -> f32 {
        self.get(quantity, site, stream).to_radians()
    }

    fn count(&self, quantity: &Quantity, site: &Site) -> u32 {
        self.get(quantity, site, "count").round() as u32
    }

    fn define(&mut self, values: &'a BTreeMap<String, Quantity>, site: &Site) {
        for (name, quantity) in values {
            self.values.push((name, self.get(quantity, site, name)));
        }
    }

    /// Visits the children in one slot of a component, or with `None` all of them.
    fn visit_children(&mut self, parent: usize, slot: Option<Slot>, site: &Site, bearer: Option<&Bearer>) {
        for (number, edge) in self.edges[parent].iter().enumerate() {
            let round = self.rounds[edge.id];
            if slot.is_some_and(|slot| slot != edge.slot) || edge.depth.is_some_and(|depth| round >= depth) {
                continue;
            }
            let mut site = Site { key: mix(site.key, number as u64), ..*site };
            if let Some(depth) = edge.depth {
                site.arguments.depth = (round + 1) as f32 / depth as f32;
            }
            self.rounds[edge.id] += 1;
            self.visit(edge.child, site, bearer);
            self.rounds[edge.id] -= 1;
        }
    }

    fn visit(&mut self, index: usize, mut site: Site, bearer: Option<&Bearer>) {
        let component = &self.graph.components[index];
        let (placement, schedule) = (&component.placement, &component.schedule);
        site.component_key = index as u64;
        site.start += self.get(&schedule.starts, &site, "starts").max(0.0);
        let age = (self.time - site.start).max(0.0);
        site.arguments.age = age;
        let defined = self.values.len();
        self.define(&component.values, &site);

        let growth = smoothstep(0.0, schedule.grows, age);
        let remaining = 1.0 - smoothstep(schedule.falls, schedule.falls + FALL_DURATION, age);
        site.scale =
            (site.scale * remaining * self.get(&placement.scale, &site, "scale")).clamp(0.0, MAX_MAGNITUDE);
        let turn = about(Vec3::Y, self.angle(&placement.turn, &site, "turn"))
            * about(Vec3::X, self.angle(&placement.tilt, &site, "tilt"))
            * about(Vec3::Y, self.angle(&placement.roll, &site, "roll"));
        site.frame = (site.frame * turn).normalize();
        match &component.kind {
            Kind::Along(along) => self.repeat_along(index, along, &site, turn, bearer),
            Kind::Whorl(whorl) => self.repeat_in_whorl(index, whorl, &site, growth, bearer),
            Kind::Spiral(spiral) => self.repeat_in_spiral(index, spiral, &site, growth, bearer),
            kind => self.grow_part(index, kind, site, growth),
        }
        self.values.truncate(defined);
    }

    fn grow_part(&mut self, index: usize, kind: &Kind, mut site: Site, growth: f32) {
        let (length, width, curve, sag, cup, surface) = match kind {
            Kind::Stem(it) => (&it.length, &it.width, &it.curve, Some(&it.sag), None, &it.surface),
            Kind::Blade(it) => (&it.length, &it.width, &it.curve, Some(&it.sag), Some(&it.cup), &it.surface),
            Kind::Body(it) => (&it.length, &it.width, &it.curve, None, None, &it.surface),
            Kind::Along(_) | Kind::Whorl(_) | Kind::Spiral(_) => return,
        };
        let size_m = [self.get(length, &site, "length"), self.get(width, &site, "width")]
            .map(|size_m| growth * size_m.max(0.0));
        let [length_m, width_m] = size_m.map(|size_m| (site.scale * size_m).min(MAX_SIZE_M));
        let mut bend = Vec3::X * self.angle(curve, &site, "curve");
        if let Some(sag) = sag.map(|sag| self.angle(sag, &site, "sag")).filter(|&sag| sag != 0.0) {
            bend += Vec3::Y.cross(site.frame.conjugate() * Vec3::NEG_Y) * sag;
        }
        let part = Part {
            component: index as u32,
            base: site.point,
            frame: site.frame,
            length_m,
            width_m,
            bend,
            cup: cup.map_or(0.0, |cup| self.get(cup, &site, "cup").clamp(-5.0, 5.0)),
            ripeness: ripeness(surface, site.arguments.age),
            anchor: site.anchor,
            rank: hash_unit(site.key, 0),
        };
        let first_segment = match kind {
            Kind::Stem(stem) if stem.bark && self.has_wood => {
                Some(self.grow_wood(&part, &stem.outline, &site))
            }
            _ => None,
        };
        if first_segment.is_none() && length_m > 0.0 && width_m > 0.0 {
            self.out.parts.push(part);
        }
        if self.edges[index].is_empty() {
            return;
        }
        site.parent_size_m = size_m;
        let bearer = Bearer { part, first_segment };
        for (slot, along) in [(Slot::Base, 0.0), (Slot::Tip, 1.0)] {
            self.visit_children(index, Some(slot), &self.site_on(&bearer, along, &site), Some(&bearer));
        }
    }

    /// Adds a stem's segments, and returns the first.
    fn grow_wood(&mut self, part: &Part, outline: &crate::graph::Polyline, site: &Site) -> u32 {
        let (mut parent, mut along) = site.anchor;
        let bearer = &self.out.segments[parent as usize];
        let order = if parent == 0 { 0 } else { bearer.g.saturating_add(1) };
        let bearer_point = bearer.at(along);
        let mut base = bearer_point;
        let mut add = |tip: Vec3, frame: Quat, set_up: &dyn Fn(&mut Segment)| {
            let mut segment = Segment::new(Some(parent), base, frame);
            (segment.along, segment.length_m, segment.g) = (along, base.distance(tip), order);
            set_up(&mut segment);
            self.out.segment_components.push((!segment.is_gap).then_some(part.component));
            (parent, along, base) = (self.out.segments.len() as u32, 1.0, tip);
            self.out.segments.push(segment);
            parent
        };
        if !site.is_on_wood {
            let heading = (part.base - bearer_point).normalize_or(Vec3::Y);
            add(part.base, Quat::from_rotation_arc(Vec3::Y, heading), &|segment| segment.is_gap = true);
        }
        let mut last = 0;
        for step in 0..SEGMENTS_PER_STEM {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|at| (step as f32 + at) / SEGMENTS_PER_STEM as f32);
            let [wide, narrow] = [from, to].map(|at| outline_at(outline, at).max(1e-3));
            last = add(part.at(to).0, part.at(middle).1, &|segment| {
                segment.radius_m = 0.5 * part.width_m * wide;
                segment.taper = narrow / wide;
                segment.continues = step > 0;
            });
        }
        last + 1 - SEGMENTS_PER_STEM
    }

    /// The site on the axis of a bearer at a share of its length.
    fn site_on(&self, bearer: &Bearer, along: f32, site: &Site) -> Site {
        let (point, frame) = bearer.part.at(along);
        let Some(first) = bearer.first_segment else {
            return Site { point, frame, anchor: bearer.part.anchor, is_on_wood: false, ..*site };
        };
        let steps = along * SEGMENTS_PER_STEM as f32;
        let step = (steps as u32).min(SEGMENTS_PER_STEM - 1);
        let anchor = (first + step, steps - step as f32);
        let point = self.out.segments[anchor.0 as usize].at(anchor.1);
        Site { point, frame, anchor, is_on_wood: true, ..*site }
    }

    fn repeat_along(
        &mut self,
        index: usize,
        along: &Along,
        site: &Site,
        turn: Quat,
        bearer: Option<&Bearer>,
    ) {
        let count = self.count(&along.count, site);
        for copy in 0..count {
            let mut site = site.of_copy(copy, count);
            site.arguments.position = site.arguments.index;
            let position = along.from + (along.to - along.from) * site.arguments.index;
            let mut radius_m = 0.0;
            if let Some(bearer) = bearer {
                site = self.site_on(bearer, position, &site);
                site.frame *= turn;
                if let Kind::Body(body) = &self.graph.components[bearer.part.component as usize].kind {
                    radius_m = 0.5 * bearer.part.width_m * outline_at(&body.outline, position);
                }
            }
            let spread = self.angle(&along.spread, &site, "spread");
            site.turn_out(azimuth(copy, along.divergence), radius_m, spread);
            self.visit_children(index, None, &site, bearer);
        }
    }

    fn repeat_in_whorl(
        &mut self,
        index: usize,
        whorl: &Whorl,
        site: &Site,
        growth: f32,
        bearer: Option<&Bearer>,
    ) {
        let count = self.count(&whorl.count, site);
        for copy in 0..count {
            let mut site = site.of_copy(copy, count);
            let radius_m =
                (growth * site.scale * self.get(&whorl.radius, &site, "radius")).clamp(0.0, MAX_SIZE_M);
            let spread = self.angle(&whorl.spread, &site, "spread");
            site.turn_out(TAU * copy as f32 / count as f32, radius_m, spread);
            site.is_on_wood &= whorl.radius.largest() == 0.0;
            self.visit_children(index, None, &site, bearer);
        }
    }

    fn repeat_in_spiral(
        &mut self,
        index: usize,
        spiral: &Spiral,
        site: &Site,
        growth: f32,
        bearer: Option<&Bearer>,
    ) {
        let count = self.count(&spiral.count, site);
        let radius_m =
            (growth * site.scale * self.get(&spiral.radius, site, "radius")).clamp(0.0, MAX_SIZE_M);
        // A flat disc is the limit of a shallow cap.
        let dome = self.angle(&spiral.dome, site, "dome").clamp(1e-3, PI);
        let ball_radius_m = radius_m / libm::sinf(dome.min(FRAC_PI_2));
        let rim_half_chord = libm::sinf(0.5 * dome);
        for copy in 0..count {
            let mut site = site.of_copy(copy, count);
            // The area of a cap grows as the square of the chord from its pole.
            let area = (copy as f32 + 0.5) / count as f32;
            let polar_angle = 2.0 * libm::asinf(rim_half_chord * area.sqrt());
            let height_m = 2.0 * ball_radius_m * rim_half_chord * rim_half_chord * (1.0 - area);
            site.point += site.frame * Vec3::Y * height_m;
            site.turn_out(
                azimuth(copy, spiral.divergence),
                ball_radius_m * libm::sinf(polar_angle),
                polar_angle,
            );
            site.is_on_wood = false;
            self.visit_children(index, None, &site, bearer);
        }
    }
}

impl Site {
    fn of_copy(&self, copy: u32, count: u32) -> Self {
        let index = copy as f32 / (count - 1).max(1) as f32;
        Self {
            key: mix(self.key, u64::from(copy) << 32),
            arguments: Arguments { index, ..self.arguments },
            ..*self
        }
    }

    /// Turns about the axis, steps out from it and tilts away from it.
    fn turn_out(&mut self, azimuth: f32, radius_m: f32, tilt: f32) {
        self.frame *= about(Vec3::Y, azimuth);
        self.point += self.frame * Vec3::Z * radius_m;
        self.frame *= about(Vec3::X, tilt);
    }
}

fn about(axis: Vec3, angle: f32) -> Quat {
    if angle == 0.0 {
        return Quat::IDENTITY;
    }
    let (sin, cos) = libm::sincosf(0.5 * angle);
    Quat::from_vec4((axis * sin).extend(cos))
}

/// The azimuth of a copy in radians, kept exact for large counts.
fn azimuth(copy: u32, divergence_deg: f32) -> f32 {
    (f64::from(copy) * f64::from(divergence_deg) / 360.0).fract() as f32 * TAU
}

fn ripeness(surface: &Surface, age: f32) -> f32 {
    if surface.ripe_at > 0.0 {
        smoothstep(RIPENING_STARTS * surface.ripe_at, surface.ripe_at, age)
    } else {
        1.0
    }
}

fn hash_name(name: &str) -> u64 {
    name.bytes().fold(1, |hash: u64, byte| hash.wrapping_mul(131).wrapping_add(u64::from(byte)))
}
