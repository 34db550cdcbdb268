//! Weber-Penn parameters under the paper's names, as other programs store them, and their conversion to Sylva's model.
//! What is not set takes Arbaro's defaults.

use std::collections::BTreeMap;

use eco_core::tree::{CrownShape, LeafOutline, Level, Look, Stance, WeberPennShape};

use super::{MAX_CHILDREN, MAX_SEGMENTS, look_by_name};
use crate::message::{ImportError, ParseError};

const GENERAL_DEFAULTS: [(&str, f32); 29] = [
    ("Shape", 0.0),
    ("Levels", 3.0),
    ("Scale", 10.0),
    ("ScaleV", 0.0),
    ("ZScale", 1.0),
    ("ZScaleV", 0.0),
    ("BaseSize", 0.25),
    ("Ratio", 0.05),
    ("RatioPower", 1.0),
    ("Flare", 0.5),
    ("Lobes", 0.0),
    ("LobeDepth", 0.0),
    ("Smooth", 0.5),
    ("Leaves", 0.0),
    ("LeafScale", 0.2),
    ("LeafScaleX", 0.5),
    ("LeafQuality", 1.0),
    ("LeafStemLen", 0.5),
    ("LeafDistrib", 4.0),
    ("LeafBend", 0.3),
    ("AttractionUp", 0.0),
    ("PruneRatio", 0.0),
    ("PrunePowerLow", 0.5),
    ("PrunePowerHigh", 0.5),
    ("PruneWidth", 0.5),
    ("PruneWidthPeak", 0.5),
    ("0Scale", 1.0),
    ("0ScaleV", 0.0),
    ("0BaseSplits", 0.0),
];

/// For levels 0 to 3. Higher levels repeat the last.
const LEVEL_DEFAULTS: [(&str, [f32; 4]); 16] = [
    ("Length", [1.0, 0.5, 0.5, 0.5]),
    ("LengthV", [0.0; 4]),
    ("Taper", [1.0; 4]),
    ("SegSplits", [0.0; 4]),
    ("SplitAngle", [0.0; 4]),
    ("SplitAngleV", [0.0; 4]),
    ("CurveRes", [3.0, 3.0, 1.0, 1.0]),
    ("Curve", [0.0; 4]),
    ("CurveV", [0.0; 4]),
    ("CurveBack", [0.0; 4]),
    ("DownAngle", [0.0, 30.0, 30.0, 30.0]),
    ("DownAngleV", [0.0; 4]),
    ("Rotate", [0.0, 120.0, 120.0, 120.0]),
    ("RotateV", [0.0; 4]),
    ("Branches", [1.0, 10.0, 5.0, 5.0]),
    ("BranchDist", [0.0, 1.0, 1.0, 1.0]),
];

/// Each parameter's value, and the line on which the file sets it.
pub(super) struct Values(BTreeMap<String, (f32, Option<usize>)>);

impl Default for Values {
    fn default() -> Self {
        let by_level = LEVEL_DEFAULTS.iter().flat_map(|(name, values)| {
            (0..).zip(*values).map(move |(depth, value): (u8, _)| (format!("{depth}{name}"), value))
        });
        let all = GENERAL_DEFAULTS.map(|(name, value)| (name.to_owned(), value)).into_iter().chain(by_level);
        Self(all.map(|(name, value)| (name, (value, None))).collect())
    }
}

/// From DownAngle, DownAngleV, Rotate and RotateV, whose signs choose modes.
pub(super) fn stance([down, down_variation, rotation, rotation_variation]: [f32; 4]) -> Stance {
    let mut stance = Stance::default();
    stance.down = down;
    stance.down_variation = down_variation.max(0.0);
    stance.down_gradient = (-down_variation).max(0.0);
    stance.alternate = rotation < 0.0;
    stance.rotation = rotation + if stance.alternate { 180.0 } else { 0.0 };
    stance.rotation_variation = rotation_variation.abs();
    stance
}

impl Values {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn set(&mut self, name: &str, value: f32, line: Option<usize>) {
        self.0.insert(name.to_owned(), (value, line));
    }

    fn get(&self, name: &str) -> f32 {
        self.0.get(name).map_or(0.0, |&(value, _)| value)
    }

    /// A whole number from 0 to `max`.
    fn integer(&self, name: &str, max: u32) -> Result<u32, ParseError> {
        let (value, line) = self.0.get(name).copied().unwrap_or_default();
        if (0.0..=max as f32).contains(&value) {
            return Ok(value.round() as u32);
        }
        Err(ParseError::at(
            line.unwrap_or(1),
            ImportError::OutOfRange { name: name.to_owned(), value: value.to_string(), min: 0, max },
        ))
    }

    /// Arbaro's shape 0 is a cone that tapers to zero, unlike the paper's.
    fn crown(&self, name: &str) -> Result<CrownShape, ParseError> {
        self.integer(name, 8)
            .map(|number| if number == 0 { CrownShape::Pointed } else { CrownShape::ALL[number as usize] })
    }

    fn stance(&self, depth: usize) -> Stance {
        stance(
            ["DownAngle", "DownAngleV", "Rotate", "RotateV"]
                .map(|name| self.get(&format!("{}{name}", depth.min(3)))),
        )
    }

    fn level(&self, depth: usize) -> Result<Level, ParseError> {
        let name = |name: &str| format!("{}{name}", depth.min(3));
        let mut level = Level::default();
        let of = |base: &str| self.get(&name(base));
        level.count = self.integer(&name("Branches"), MAX_CHILDREN)?;
        level.segments = self.integer(&name("CurveRes"), MAX_SEGMENTS)?;
        level.length = of("Length");
        level.length_variation = of("LengthV").abs();
        level.taper = of("Taper");
        level.curve = of("Curve");
        level.curve_back = of("CurveBack");
        level.curve_variation = of("CurveV").max(0.0);
        level.helix = (-of("CurveV")).max(0.0);
        level.splits = of("SegSplits");
        level.split_angle = of("SplitAngle");
        level.split_variation = of("SplitAngleV").abs();
        level.whorls = if depth == 0 { 0.0 } else { 1.0 - of("BranchDist") };
        level.stance = self.stance(depth);
        Ok(level)
    }

    pub fn shape(&self) -> Result<WeberPennShape, ParseError> {
        let mut shape = WeberPennShape::default();
        let of = |name: &str| self.get(name);
        shape.levels = (0..self.integer("Levels", Level::MAX_COUNT as u32)?.max(1) as usize)
            .map(|depth| self.level(depth))
            .collect::<Result<_, _>>()?;
        shape.scale = of("Scale");
        shape.scale_variation = of("ScaleV").abs();
        shape.crown = self.crown("Shape")?;
        shape.bole = of("BaseSize");
        shape.stoutness = of("Ratio");
        shape.thinning = of("RatioPower");
        shape.trunk_girth = of("0Scale");
        shape.attraction = of("AttractionUp");
        shape.base_splits = self.integer("0BaseSplits", 1000)?;
        shape.clump_radius = if shape.levels[0].count > 1 { of("0BranchDist") } else { 0.0 };
        shape.siblings_share_length = true;
        shape.keep_joints = true;
        let envelope = &mut shape.envelope;
        envelope.equal_spans = true;
        envelope.pruning = of("PruneRatio");
        envelope.width = of("PruneWidth");
        envelope.peak = of("PruneWidthPeak");
        envelope.lower_curve = of("PrunePowerLow");
        envelope.upper_curve = of("PrunePowerHigh");

        // A lower quality has fewer leaves, of the same area together.
        let leaves = &mut shape.leaves;
        let quality = of("LeafQuality").clamp(1e-3, 1.0);
        leaves.count = (of("Leaves").abs() * quality).ceil() as u32;
        leaves.fan = of("Leaves") < 0.0;
        leaves.length = of("LeafScale") / quality.sqrt();
        leaves.distribution = self.crown("LeafDistrib")?;
        leaves.stalk = of("LeafStemLen");
        leaves.bend = of("LeafBend");
        leaves.stance = self.stance(shape.levels.len());
        Ok(shape)
    }

    /// The look of a tree called `name`, with leaves of any `outline` that its file gives.
    pub fn look(&self, name: &str, outline: Option<LeafOutline>) -> Result<Look, ParseError> {
        let mut look = look_by_name(name);
        let width = self.get("LeafScaleX");
        look.root_flare = self.get("Flare").clamp(0.0, 5.0);
        look.lobes = self.integer("Lobes", 100)?;
        look.lobe_depth = self.get("LobeDepth").clamp(0.0, 1.0);
        look.leaf_outline =
            outline.unwrap_or(if width < 0.3 { LeafOutline::Lance } else { look.leaf_outline });
        // A card is stretched until the leaf that is painted on it has the file's width.
        let texture_width = match look.leaf_outline {
            LeafOutline::Lance => 0.21,
            LeafOutline::Round | LeafOutline::Palmate => 0.82,
            _ => 0.6,
        };
        look.leaf_width = (width / texture_width).clamp(0.01, 100.0);
        Ok(look)
    }
}
