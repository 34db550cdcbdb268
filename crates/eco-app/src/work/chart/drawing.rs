//! The shapes of a diagram that is drawn to scale, in the units of its axes.

use glam::Vec2;

/// Which part of a text lies at its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Left,
    Middle,
    Right,
}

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
