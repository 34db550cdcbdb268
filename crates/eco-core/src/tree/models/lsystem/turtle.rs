//! Turtle interpretation of a word in three dimensions. The turtle's heading is local Y, its left Z and its
//! up X.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Quat, Vec3};

use super::polygons::Polygons;
use super::rewriting::Word;
use super::shape::{LSystemShape, Notation};
use crate::random::{Purpose, SubjectRng};
use crate::tree::skeleton::{Leaf, Segment, Skeleton, TubeStyle, too_many};
use crate::{Error, TreePart};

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

/// Lengths are clamped to this, so that their squares are finite.
const MAX_LENGTH: f32 = 1e9;

/// `!` never takes the radius below this fraction of the initial one.
const MIN_RADIUS_FRACTION: f32 = 0.05;

/// Lparser's initial colour, and its defaults for commands that have no argument.
const LPARSER_COLOUR: u8 = 2;
const LPARSER_TROPISM_RAD: f32 = 0.2;
const LPARSER_STEP_FACTOR: f32 = 0.9;
const LPARSER_THICKNESS_FACTOR: f32 = 0.7;

#[derive(Clone, Copy)]
struct State {
    position: Vec3,
    frame: Quat,
    length: f32,
    angle: f32,
    /// The radius, or for Lparser the diameter over the length.
    width: f32,
    colour: u8,
    /// The segment that it last drew, and whether it is still at that one's tip and on its branch.
    last_segment: Option<u32>,
    at_tip: bool,
    continues: bool,
}

struct Turtle<'a> {
    shape: &'a LSystemShape,
    state: State,
    rng: SubjectRng,
    segments: Vec<Segment>,
    leaves: Vec<Leaf>,
    polygons: Polygons,
}

/// Interprets a word. `last_pass_growth` scales the modules that the last pass created.
pub(super) fn draw(
    shape: &LSystemShape,
    word: &Word,
    last_pass_growth: f32,
    seed: u64,
) -> Result<Skeleton, Error> {
    let lparser = shape.notation == Notation::Lparser;
    let (width, colour) = if lparser { (shape.thickness / 100.0, LPARSER_COLOUR) } else { (shape.radius, 0) };
    // The turtle starts upward with its back to the south, so that a flat figure faces the default camera.
    let state = State {
        position: Vec3::ZERO,
        frame: Quat::from_rotation_y(-FRAC_PI_2),
        length: shape.length,
        angle: shape.angle,
        width,
        colour,
        last_segment: None,
        at_tip: true,
        continues: false,
    };
    let mut turtle = Turtle {
        shape,
        state,
        rng: SubjectRng::new(seed, Purpose::Leaves, 0, 0),
        segments: Vec::new(),
        leaves: Vec::new(),
        polygons: Polygons::default(),
    };
    let mut stack = Vec::new();
    let mut arguments = &word.arguments[..];
    for module in &word.modules {
        let argument = arguments.split_off(..usize::from(module.arity)).and_then(<[f32]>::first).copied();
        let symbol = u8::try_from(module.symbol).unwrap_or(0);
        let scale = if module.is_new { last_pass_growth } else { 1.0 };
        match symbol {
            b'[' if stack.len() == Skeleton::MAX_SEGMENTS => return Err(too_many(TreePart::OpenBrackets)),
            b'[' => {
                stack.push(turtle.state);
                turtle.state.continues = false;
            }
            b']' => turtle.state = stack.pop().unwrap_or(turtle.state),
            b'+' | b'-' | b'&' | b'^' => turtle.turn(
                if matches!(symbol, b'+' | b'-') { Vec3::X } else { Vec3::Z },
                matches!(symbol, b'+' | b'&'),
                argument,
            ),
            b'|' => turtle.state.frame *= Quat::from_rotation_x(PI),
            b'$' => turtle.roll_to_horizontal(),
            b'{' => turtle.polygons.open(),
            b'.' => turtle.polygons.add_corner(turtle.state.position),
            b'}' => turtle.close_polygon(),
            _ if lparser => turtle.interpret_lparser(symbol, argument, scale),
            _ => turtle.interpret(symbol, argument, scale),
        }
        if turtle.segments.len() > 2 * Skeleton::MAX_SEGMENTS || turtle.polygons.is_full() {
            return Err(too_many(TreePart::SegmentsAndCorners));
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
    let mut skeleton = Skeleton::new(segments, leaves, shape.flexibility, TubeStyle::Rounded);
    skeleton.blades = polygons.blades;
    Ok(skeleton)
}

impl Turtle<'_> {
    fn interpret(&mut self, symbol: u8, argument: Option<f32>, scale: f32) {
        let shape = self.shape;
        let length = self.state.length * argument.unwrap_or(1.0) * scale;
        match symbol {
            b'F' => self.forward(length, Some(self.state.width), true),
            b'f' | b'G' => self.forward(length, None, symbol == b'f'),
            b'\\' | b'/' => self.turn(Vec3::Y, symbol == b'/', argument),
            b'!' => {
                self.state.width = argument.map_or(
                    (self.state.width - shape.radius_decrement).max(MIN_RADIUS_FRACTION * shape.radius),
                    |factor| factor * shape.radius,
                )
            }
            b'L' => {
                let segment = self.attachment_segment();
                let frame = self.state.frame;
                let size_m = (shape.leaf_size * argument.unwrap_or(1.0) * scale).clamp(0.0, MAX_LENGTH);
                self.leaves.push(
                    Leaf::new(self.leaves.len(), segment, 1.0, frame * Vec3::Y, size_m)
                        .with_normal(frame * Vec3::X),
                );
            }
            _ => {}
        }
    }

    fn interpret_lparser(&mut self, symbol: u8, argument: Option<f32>, scale: f32) {
        let state = &mut self.state;
        let length =
            argument.unwrap_or(if matches!(symbol, b'Z' | b'z') { state.length / 2.0 } else { state.length })
                * scale;
        let scaled = |value: &mut f32, default: f32| {
            *value = (*value * argument.unwrap_or(default)).clamp(-MAX_LENGTH, MAX_LENGTH)
        };
        match symbol {
            b'F' | b'Z' => {
                let diameter = (state.width * length.abs())
                    .max(self.shape.least_thickness / 100.0 * self.shape.length * scale);
                self.forward(length, Some(diameter / 2.0), true)
            }
            b'f' | b'z' | b'g' => self.forward(length, None, symbol != b'g'),
            b'<' | b'>' => self.turn(Vec3::Y, symbol == b'>', argument),
            b'%' => state.frame *= Quat::from_rotation_y(PI),
            b'~' => {
                state.frame *= Quat::from_scaled_axis(
                    self.rng.offset() * argument.unwrap_or(180.0).clamp(-360.0, 360.0).to_radians(),
                )
            }
            b't' => self.apply_tropism(argument.unwrap_or(LPARSER_TROPISM_RAD) * scale),
            b'"' | b'\'' => scaled(
                &mut state.length,
                if symbol == b'"' { 1.0 / LPARSER_STEP_FACTOR } else { LPARSER_STEP_FACTOR },
            ),
            b';' | b':' => scaled(
                &mut state.angle,
                if symbol == b';' { 1.0 / LPARSER_STEP_FACTOR } else { LPARSER_STEP_FACTOR },
            ),
            b'?' | b'!' => scaled(
                &mut state.width,
                if symbol == b'?' { 1.0 / LPARSER_THICKNESS_FACTOR } else { LPARSER_THICKNESS_FACTOR },
            ),
            b'c' => state.colour = argument.map_or(state.colour.wrapping_add(1), |colour| colour as u8),
            _ => {}
        }
    }

    fn turn(&mut self, axis: Vec3, positive: bool, degrees: Option<f32>) {
        let jitter = if self.shape.variation > 0.0 { self.shape.variation * self.rng.signed() } else { 0.0 };
        let angle = ((degrees.unwrap_or(self.state.angle) + jitter) % 360.0).to_radians();
        self.state.frame *= Quat::from_axis_angle(axis, if positive { angle } else { -angle });
    }

    /// Tropism: pitches toward the ground by `radians` times the horizontal part of the heading.
    fn apply_tropism(&mut self, radians: f32) {
        let axis = (self.state.frame * Vec3::Y).cross(Vec3::NEG_Y);
        self.state.frame = Quat::from_scaled_axis(axis * radians.clamp(-100.0, 100.0)) * self.state.frame;
    }

    /// Rolls until its left vector is horizontal and its up vector points upward.
    fn roll_to_horizontal(&mut self) {
        let up = self.state.frame.inverse() * Vec3::Y;
        if up.x.hypot(up.z) > 1e-4 {
            self.state.frame *= Quat::from_rotation_y((-up.z).atan2(up.x));
        }
    }

    /// Draws with a `radius`, or else only moves. An `edge` belongs to any polygon that is open.
    fn forward(&mut self, length: f32, radius: Option<f32>, edge: bool) {
        let length = length.clamp(-MAX_LENGTH, MAX_LENGTH);
        self.state.frame = self.state.frame.normalize();
        let from = self.state.position;
        if let Some(radius) = radius {
            let parent =
                (self.state.last_segment.is_some() || !self.state.at_tip).then(|| self.attachment_segment());
            let frame =
                if length < 0.0 { self.state.frame * Quat::from_rotation_x(PI) } else { self.state.frame };
            self.add(Segment {
                length_m: length.abs(),
                radius_m: radius.clamp(0.0, MAX_LENGTH),
                continues: self.state.continues,
                ..Segment::new(parent, from, frame)
            });
        }
        self.state.position += self.state.frame * Vec3::Y * length;
        self.state.at_tip = radius.is_some();
        if edge {
            self.polygons.edge(from, self.state.position);
        }
        if radius.is_some() && self.shape.tropism != 0.0 {
            self.apply_tropism(self.shape.tropism);
        }
    }

    fn add(&mut self, segment: Segment) {
        self.segments.push(segment);
        self.state.last_segment = Some(self.segments.len() as u32 - 1);
        self.state.at_tip = true;
        self.state.continues = !segment.is_gap;
    }

    /// A segment that ends where the turtle is. After a move, that is a gap from the last one.
    fn attachment_segment(&mut self) -> u32 {
        if let Some(last_segment) = self.state.last_segment.filter(|_| self.state.at_tip) {
            return last_segment;
        }
        let from = self
            .state
            .last_segment
            .map_or(Vec3::ZERO, |last_segment| self.segments[last_segment as usize].tip());
        let (heading, length_m) = (self.state.position - from).normalize_and_length();
        let frame = if length_m > 0.0 { Quat::from_rotation_arc(Vec3::Y, heading) } else { Quat::IDENTITY };
        self.add(Segment { length_m, is_gap: true, ..Segment::new(self.state.last_segment, from, frame) });
        self.segments.len() as u32 - 1
    }

    fn close_polygon(&mut self) {
        let segment = self.state.last_segment.unwrap_or_else(|| self.attachment_segment());
        let colour = COLOURS[usize::from(self.state.colour) % COLOURS.len()];
        self.polygons.close(segment, self.segments[segment as usize].tip(), colour, &mut self.leaves);
    }
}
