//! Reads a word as a turtle in three dimensions, whose heading is local Y, left Z and up X.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Quat, Vec3};

use super::polygons::Polygons;
use super::rewriting::Word;
use super::{LSystemShape, Notation};
use crate::Error;
use crate::random::{Purpose, Stream};
use crate::tree::skeleton::{Finish, Leaf, too_many};
use crate::tree::{Segment, Skeleton};

/// Lparser's colours, in sRGB. Its two greens are the species' own foliage.
const COLOURS: [Option<[u8; 3]>; 16] = [
    None,
    Some([128, 128, 128]),
    Some([214, 62, 52]),
    Some([240, 214, 70]),
    None,
    Some([150, 214, 226]),
    Some([92, 112, 214]),
    Some([208, 96, 190]),
    None,
    Some([50, 120, 120]),
    Some([54, 62, 140]),
    Some([120, 62, 140]),
    Some([128, 78, 48]),
    Some([84, 84, 84]),
    Some([170, 170, 170]),
    Some([244, 244, 238]),
];

/// Lengths are kept below this, so that their squares are numbers.
const LONGEST: f32 = 1e9;

#[derive(Clone, Copy)]
struct State {
    place: Vec3,
    frame: Quat,
    length: f32,
    angle: f32,
    /// The radius, or for Lparser the diameter over the length.
    girth: f32,
    colour: u8,
    /// The segment that it last drew, and whether it is still at that one's tip and on its branch.
    on: Option<u32>,
    at_tip: bool,
    goes_on: bool,
}

struct Turtle<'a> {
    shape: &'a LSystemShape,
    state: State,
    chance: Stream,
    segments: Vec<Segment>,
    leaves: Vec<Leaf>,
    polygons: Polygons,
}

/// `youth` scales what the last pass made.
pub(super) fn draw(shape: &LSystemShape, word: &Word, youth: f32, seed: u64) -> Result<Skeleton, Error> {
    let lparser = shape.notation == Notation::Lparser;
    let (girth, colour) = if lparser { (shape.thickness / 100.0, 2) } else { (shape.radius, 0) };
    // It sets out upward with its back to the south, so that a flat figure faces the first view.
    let state = State {
        place: Vec3::ZERO,
        frame: Quat::from_rotation_y(-FRAC_PI_2),
        length: shape.length,
        angle: shape.angle,
        girth,
        colour,
        on: None,
        at_tip: true,
        goes_on: false,
    };
    let mut turtle = Turtle {
        shape,
        state,
        chance: Stream::new(seed, Purpose::Leaves, 0, 0),
        segments: Vec::new(),
        leaves: Vec::new(),
        polygons: Polygons::default(),
    };
    let (mut stack, mut arguments) = (Vec::new(), &word.arguments[..]);
    for module in &word.modules {
        let argument = arguments.split_off(..usize::from(module.arity)).and_then(<[f32]>::first).copied();
        let (symbol, scale) =
            (u8::try_from(module.symbol).unwrap_or(0), if module.young { youth } else { 1.0 });
        match symbol {
            b'[' if stack.len() == Skeleton::MAX_SEGMENTS => return Err(too_many("open brackets")),
            b'[' => {
                stack.push(turtle.state);
                turtle.state.goes_on = false;
            }
            b']' => turtle.state = stack.pop().unwrap_or(turtle.state),
            b'+' | b'-' | b'&' | b'^' => turtle.turn(
                if matches!(symbol, b'+' | b'-') { Vec3::X } else { Vec3::Z },
                matches!(symbol, b'+' | b'&'),
                argument,
            ),
            b'|' => turtle.state.frame *= Quat::from_rotation_x(PI),
            b'$' => turtle.level(),
            b'{' => turtle.polygons.open(),
            b'.' => turtle.polygons.record(turtle.state.place),
            b'}' => turtle.close_polygon(),
            _ if lparser => turtle.obey_lparser(symbol, argument, scale),
            _ => turtle.obey(symbol, argument, scale),
        }
        if turtle.segments.len() > 2 * Skeleton::MAX_SEGMENTS || turtle.polygons.is_full() {
            return Err(too_many("segments and corners"));
        }
    }
    let Turtle { segments, leaves, polygons, .. } = turtle;
    if segments.is_empty() {
        return Err(Error::Grammar {
            line: 1,
            column: 1,
            problem: "at this depth the word draws nothing; it needs an `F`".to_owned(),
        });
    }
    let mut skeleton = Skeleton::new(segments, leaves, shape.flexibility, Finish::Rounded);
    skeleton.blades = polygons.blades;
    Ok(skeleton)
}

impl Turtle<'_> {
    fn obey(&mut self, symbol: u8, argument: Option<f32>, scale: f32) {
        let (shape, length) = (self.shape, self.state.length * argument.unwrap_or(1.0) * scale);
        match symbol {
            b'F' => self.forward(length, Some(self.state.girth), true),
            b'f' | b'G' => self.forward(length, None, symbol == b'f'),
            b'\\' | b'/' => self.turn(Vec3::Y, symbol == b'/', argument),
            b'!' => {
                self.state.girth = argument
                    .map_or((self.state.girth - shape.radius_decrement).max(0.05 * shape.radius), |factor| {
                        factor * shape.radius
                    })
            }
            b'L' => {
                let (segment, frame) = (self.anchor(), self.state.frame);
                let size_m = (shape.leaf_size * argument.unwrap_or(1.0) * scale).clamp(0.0, LONGEST);
                self.leaves.push(
                    Leaf::new(self.leaves.len(), segment, 1.0, frame * Vec3::Y, size_m)
                        .facing(frame * Vec3::X),
                );
            }
            _ => {}
        }
    }

    fn obey_lparser(&mut self, symbol: u8, argument: Option<f32>, scale: f32) {
        let state = &mut self.state;
        let length =
            argument.unwrap_or(if matches!(symbol, b'Z' | b'z') { state.length / 2.0 } else { state.length })
                * scale;
        let scaled = |value: &mut f32, usual: f32| {
            *value = (*value * argument.unwrap_or(usual)).clamp(-LONGEST, LONGEST)
        };
        match symbol {
            b'F' | b'Z' => {
                let diameter = (state.girth * length.abs())
                    .max(self.shape.least_thickness / 100.0 * self.shape.length * scale);
                self.forward(length, Some(diameter / 2.0), true)
            }
            b'f' | b'z' | b'g' => self.forward(length, None, symbol != b'g'),
            b'<' | b'>' => self.turn(Vec3::Y, symbol == b'>', argument),
            b'%' => state.frame *= Quat::from_rotation_y(PI),
            b'~' => {
                state.frame *= Quat::from_scaled_axis(
                    self.chance.offset() * argument.unwrap_or(180.0).clamp(-360.0, 360.0).to_radians(),
                )
            }
            b't' => self.sag(argument.unwrap_or(0.2) * scale),
            b'"' | b'\'' => scaled(&mut state.length, if symbol == b'"' { 1.0 / 0.9 } else { 0.9 }),
            b';' | b':' => scaled(&mut state.angle, if symbol == b';' { 1.0 / 0.9 } else { 0.9 }),
            b'?' | b'!' => scaled(&mut state.girth, if symbol == b'?' { 1.0 / 0.7 } else { 0.7 }),
            b'c' => state.colour = argument.map_or(state.colour.wrapping_add(1), |colour| colour as u8),
            _ => {}
        }
    }

    fn turn(&mut self, axis: Vec3, positive: bool, degrees: Option<f32>) {
        let varied =
            if self.shape.variation > 0.0 { self.shape.variation * self.chance.signed() } else { 0.0 };
        let angle = ((degrees.unwrap_or(self.state.angle) + varied) % 360.0).to_radians();
        self.state.frame *= Quat::from_axis_angle(axis, if positive { angle } else { -angle });
    }

    /// Pitches toward the ground by `radians` times the level part of the heading.
    fn sag(&mut self, radians: f32) {
        let axis = (self.state.frame * Vec3::Y).cross(Vec3::NEG_Y);
        self.state.frame = Quat::from_scaled_axis(axis * radians.clamp(-100.0, 100.0)) * self.state.frame;
    }

    /// Rolls until its left is level and its back is up.
    fn level(&mut self) {
        let up = self.state.frame.inverse() * Vec3::Y;
        if up.x.hypot(up.z) > 1e-4 {
            self.state.frame *= Quat::from_rotation_y((-up.z).atan2(up.x));
        }
    }

    /// Draws with a `radius`, or else only moves. An `edge` belongs to any polygon that is open.
    fn forward(&mut self, length: f32, radius: Option<f32>, edge: bool) {
        let length = length.clamp(-LONGEST, LONGEST);
        self.state.frame = self.state.frame.normalize();
        let from = self.state.place;
        if let Some(radius) = radius {
            let parent = (self.state.on.is_some() || !self.state.at_tip).then(|| self.anchor());
            let frame =
                if length < 0.0 { self.state.frame * Quat::from_rotation_x(PI) } else { self.state.frame };
            self.add(Segment {
                length_m: length.abs(),
                radius_m: radius.clamp(0.0, LONGEST),
                continues: self.state.goes_on,
                ..Segment::new(parent, from, frame)
            });
        }
        self.state.place += self.state.frame * Vec3::Y * length;
        self.state.at_tip = radius.is_some();
        if edge {
            self.polygons.edge(from, self.state.place);
        }
        if radius.is_some() && self.shape.tropism != 0.0 {
            self.sag(self.shape.tropism);
        }
    }

    fn add(&mut self, segment: Segment) {
        self.segments.push(segment);
        (self.state.on, self.state.at_tip, self.state.goes_on) =
            (Some(self.segments.len() as u32 - 1), true, !segment.is_gap);
    }

    /// A segment that ends where the turtle is. After a move, that is a gap from the last one.
    fn anchor(&mut self) -> u32 {
        if let Some(on) = self.state.on.filter(|_| self.state.at_tip) {
            return on;
        }
        let from = self.state.on.map_or(Vec3::ZERO, |on| self.segments[on as usize].tip());
        let (heading, length_m) = (self.state.place - from).normalize_and_length();
        let frame = if length_m > 0.0 { Quat::from_rotation_arc(Vec3::Y, heading) } else { Quat::IDENTITY };
        self.add(Segment { length_m, is_gap: true, ..Segment::new(self.state.on, from, frame) });
        self.segments.len() as u32 - 1
    }

    fn close_polygon(&mut self) {
        let segment = self.state.on.unwrap_or_else(|| self.anchor());
        let colour = COLOURS[usize::from(self.state.colour) % COLOURS.len()];
        self.polygons.close(segment, self.segments[segment as usize].tip(), colour, &mut self.leaves);
    }
}
