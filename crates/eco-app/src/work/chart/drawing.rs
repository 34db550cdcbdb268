//! The shapes of a diagram that is drawn to scale, in the units of its axes.

use glam::Vec2;

use super::layout::INK;
use super::{Anchor, Mark, Plot};

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// It is convex.
    Polygon {
        points: Vec<Vec2>,
        fill: [u8; 4],
        outline: Option<[u8; 3]>,
    },
    /// At least a hairline wide.
    Line {
        points: Vec<Vec2>,
        colour: [u8; 3],
        width: f32,
    },
    /// The area between a lower and an upper value at each x.
    Band {
        points: Vec<[f32; 3]>,
        fill: [u8; 4],
    },
    /// One cell of a map, by two opposite corners.
    Cell {
        corners: [Vec2; 2],
        colour: [u8; 3],
    },
    Label {
        at: Vec2,
        anchor: Anchor,
        text: String,
    },
}

/// The corners of an ellipse with these half axes.
pub fn ellipse(centre: Vec2, radii: Vec2, corners: u16) -> Vec<Vec2> {
    let corner =
        |number: u16| Vec2::from_angle(std::f32::consts::TAU * f32::from(number) / f32::from(corners));
    (0..corners).map(|number| centre + radii * corner(number)).collect()
}

pub fn with_opacity([r, g, b]: [u8; 3], opacity: f32) -> [u8; 4] {
    [r, g, b, (255.0 * opacity) as u8]
}

pub fn darkened(colour: [u8; 3]) -> [u8; 3] {
    colour.map(|channel| channel / 5 * 2)
}

impl Shape {
    pub(super) fn mark(&self, plot: &Plot<'_>) -> Mark {
        let pixel = |point: Vec2| plot.to_pixel(point.as_dvec2().to_array());
        let pixels = |points: &[Vec2]| points.iter().map(|&point| pixel(point)).collect();
        match self {
            Self::Polygon { points, fill, outline } => {
                Mark::Polygon { points: pixels(points), fill: *fill, outline: *outline }
            }
            Self::Line { points, colour, width } => {
                let width = (pixel(Vec2::X * *width).x - pixel(Vec2::ZERO).x).max(plot.em / 16.0);
                Mark::Line { points: pixels(points), colour: *colour, width, dashed: false }
            }
            Self::Band { points, fill } => {
                let edges = points.iter().map(|&[x, low, high]| [low, high].map(|y| pixel(Vec2::new(x, y))));
                Mark::Band { edges: edges.collect(), fill: *fill }
            }
            // On whole pixels, so that no seams show.
            Self::Cell { corners, colour } => {
                let [a, b] = corners.map(|corner| pixel(corner).round());
                Mark::Box { low: a.min(b), high: a.max(b), colour: *colour }
            }
            Self::Label { at, anchor, text } => {
                Mark::Text { at: pixel(*at), anchor: *anchor, text: text.clone(), colour: INK }
            }
        }
    }
}
