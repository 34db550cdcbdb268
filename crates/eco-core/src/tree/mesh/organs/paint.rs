//! Paints the surfaces of components.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::Material;
use crate::Picture;
use crate::math::smoothstep;
use crate::picture::{quantise, unit_colour};
use crate::random::hash_unit;
use crate::tree::components::{Component, ComponentGraph, Kind, Part, Pattern, Surface};

/// The number of colours between unripe and ripe. Each that is in use is a material.
const RIPENESS_STEPS: f32 = 12.0;

/// A component and its step of ripeness.
type Key = (u32, u8);

/// Makes the materials of a graph, and reuses those that a tree has already.
pub(super) struct Palette<'a> {
    prefix: &'a str,
    graph: &'a ComponentGraph,
    materials: &'a mut Vec<Material>,
}

impl<'a> Palette<'a> {
    pub fn new(prefix: &'a str, graph: &'a ComponentGraph, materials: &'a mut Vec<Material>) -> Self {
        Self { prefix, graph, materials }
    }

    /// What tells the materials of parts apart.
    pub fn key(part: &Part) -> Key {
        (part.component, (part.ripeness * RIPENESS_STEPS + 0.5) as u8)
    }

    /// The index of the material for each key.
    pub fn materials(&mut self, keys: &[Key]) -> Vec<usize> {
        let painted: Vec<_> = keys.par_iter().map(|&key| self.paint(key)).collect();
        let index_of = |mut material: Material| {
            let is_same = |other: &Material| {
                other.name.starts_with(&material.name) && other.picture == material.picture
            };
            self.materials.iter().position(is_same).unwrap_or_else(|| {
                material.name = unused_name(&material.name, self.materials);
                self.materials.push(material);
                self.materials.len() - 1
            })
        };
        painted.into_iter().map(index_of).collect()
    }

    fn paint(&self, (index, step): Key) -> Material {
        let Component { name, kind, .. } = &self.graph.components[index as usize];
        let surface = kind.appearance().map(|appearance| appearance.1.clone()).unwrap_or_default();
        let ripeness = f32::from(step) / RIPENESS_STEPS;
        let picture = Picture::from_fn(Material::SIDE, Material::SIDE, |x, y| {
            let uv = (Vec2::new(x as f32, y as f32) + 0.5) / Material::SIDE as f32;
            quantise(colour_at(&surface, ripeness, uv), 1.0)
        });
        // A body that is open at its tip is a bell, as thin as a petal.
        let is_thin = match kind {
            Kind::Body(body) => body.outline.at(1.0) > 0.3,
            kind => matches!(kind, Kind::Blade(_)),
        };
        let name = format!("{} {name}", self.prefix).trim().to_owned();
        Material { name, component: Some(index), picture, gloss: surface.gloss, is_thin }
    }
}

/// A name that none of the materials has.
pub(super) fn unused_name(wanted: &str, materials: &[Material]) -> String {
    let mut names =
        std::iter::once(wanted.to_owned()).chain((2..).map(|number| format!("{wanted} {number}")));
    names.find(|name| materials.iter().all(|material| material.name != *name)).unwrap_or_default()
}

/// The sRGB colour at a place: `x` runs across or round the part, and `y` from its base to its tip.
fn colour_at(surface: &Surface, ripeness: f32, uv: Vec2) -> Vec3 {
    let mottle = noise(uv, [5, 5], 1);
    let streak = noise(uv, [26, 3], 2);
    let ragged = if surface.pattern == Pattern::Streaks { 0.5 * streak } else { 0.15 * mottle };
    let reach = surface.tip_reach;
    let tip = if reach > 0.0 {
        smoothstep(1.0 - 1.25 * reach, 1.0 - 0.6 * reach, uv.y + ragged * reach)
    } else {
        0.0
    };
    let ripe = unit_colour(surface.colour).lerp(unit_colour(surface.tip_colour), tip);
    let colour = unit_colour(surface.unripe_colour).lerp(ripe, ripeness) * (1.0 + 0.05 * mottle);
    match surface.pattern {
        Pattern::Plain => colour,
        Pattern::Streaks => colour * (1.0 + 0.07 * streak),
        Pattern::Veins => {
            let across = (uv.x - 0.5).abs();
            let midrib = 1.0 - smoothstep(0.004, 0.02 * (1.15 - uv.y), across);
            let between = ((7.0 * uv.y - 4.5 * across.powf(0.8) + 0.15 * mottle).rem_euclid(1.0) - 0.5).abs();
            let side_vein = (1.0 - smoothstep(0.01, 0.08, between)) * (0.7 - across);
            let blade = colour * (0.95 + 0.14 * between + 0.04 * noise(uv, [34, 34], 3));
            blade.lerp(colour * 1.25 + Vec3::new(0.12, 0.12, 0.04), midrib.max(side_vein))
        }
        Pattern::Spots => {
            let cells = uv * Vec2::new(16.0, 11.0);
            let random = |stream| hash_unit(cells.x as u64 * 64 + cells.y as u64, stream);
            let centre = 0.5 + 0.3 * (Vec2::new(random(0), random(1)) - 0.5);
            let distance = cells.fract().distance(centre) / (0.1 + 0.12 * random(2));
            // Spots lie on the lower side, which is the lip of a bell.
            let strength =
                ripeness * (1.0 - smoothstep(0.12, 0.22, (uv.x - 0.25).abs())) * smoothstep(0.3, 0.5, uv.y);
            let rimmed = colour.lerp(Vec3::splat(0.92), strength * (1.0 - smoothstep(1.3, 2.4, distance)));
            rimmed.lerp(colour * 0.42, strength * (1.0 - smoothstep(0.7, 1.1, distance)))
        }
        Pattern::Scales => {
            // Two families of spirals cross in diamonds. Each scale is lightest at its free edge.
            let [left, right] =
                [7.0 * uv.y + 8.0 * uv.x, 7.0 * uv.y - 8.0 * uv.x].map(|turn| turn.rem_euclid(1.0));
            colour * (0.45 + 0.4 * smoothstep(0.0, 0.3, left.min(right)) + 0.3 * left.max(right))
        }
    }
}

/// Value noise from -1 to 1 that wraps in `x`.
fn noise(uv: Vec2, [columns, rows]: [u64; 2], stream: u64) -> f32 {
    let place = uv * Vec2::new(columns as f32, rows as f32);
    let at = |x: u64, y: u64| hash_unit((place.x as u64 + x) % columns * 64 + place.y as u64 + y, stream);
    let [right, down] = place.fract().to_array().map(|share| smoothstep(0.0, 1.0, share));
    let row = |y| at(0, y) + (at(1, y) - at(0, y)) * right;
    2.0 * (row(0) * (1.0 - down) + row(1) * down) - 1.0
}
