//! The parameters. Each doc comment ends with the name that the paper gives.

use std::f32::consts::PI;

use crate::parameter::{AsValue, Field, Parameters, Spec, Value};

choices! {
    /// How long a limb is for its place on the trunk, and so the outline of the crown.
    pub enum CrownShape {
        /// Longest at the bottom, and a fifth as long at the top.
        Conical,
        /// Longest in the middle.
        Spherical,
        /// A dome.
        Hemispherical,
        /// All alike.
        Cylindrical,
        /// Half as long at the top.
        TaperedCylindrical,
        /// Longest low down, and nothing at either end.
        Flame,
        /// Longest at the top.
        InverseConical,
        /// Longest low down, and half as long at either end.
        TendFlame,
        /// The shape of the pruning envelope.
        Envelope,
        /// A cone that runs out to nothing at the top.
        Pointed,
    }
}

impl CrownShape {
    /// The relative length at `depth`, which is 0 at the top of the crown and 1 at its bottom.
    pub(super) fn at(self, depth: f32, envelope: &Envelope) -> f32 {
        let depth = depth.clamp(0.0, 1.0);
        let flame = (depth / 0.7).min((1.0 - depth) / 0.3);
        match self {
            Self::Conical => 0.2 + 0.8 * depth,
            Self::Spherical => 0.2 + 0.8 * (PI * depth).sin(),
            Self::Hemispherical => 0.2 + 0.8 * (0.5 * PI * depth).sin(),
            Self::Cylindrical => 1.0,
            Self::TaperedCylindrical => 0.5 + 0.5 * depth,
            Self::Flame => flame,
            Self::InverseConical => 1.0 - 0.8 * depth,
            Self::TendFlame => 0.5 + 0.5 * flame,
            Self::Envelope => envelope.at(depth),
            Self::Pointed => depth,
        }
    }
}

parameters! {
    /// A surface round the crown, which branches are cut back to.
    pub struct Envelope {
        /// How fully they are cut back: 0 not at all (PruneRatio).
        pruning: f32 = 0.0 => "Pruning", "", 0..=1;
        /// Its greatest radius, over the tree's scale (PruneWidth).
        width: f32 = 0.5 => "Width", "", 0..=1, within 0..=10;
        /// How far up the crown that is (PruneWidthPeak).
        peak: f32 = 0.5 => "Widest at", "", 0..=1;
        /// Its curve below the peak: 1 is straight and less is rounded (PrunePowerLow).
        lower_curve: f32 = 0.5 => "Lower curve", "", 0..=3, within 0..=100;
        /// Its curve above the peak (PrunePowerHigh).
        upper_curve: f32 = 0.5 => "Upper curve", "", 0..=3, within 0..=100;
        /// Whether the lower curve is drawn to the scale of the upper one, as in the paper and Arbaro. The two then
        /// meet in a step, unless the envelope is widest at 0.5.
        equal_spans: bool = false => "Equal spans";
    }
}

impl Envelope {
    /// Its relative radius at `depth` below the top of the crown.
    pub(super) fn at(&self, depth: f32) -> f32 {
        const MAX_RELATIVE_RADIUS: f32 = 1e6;
        match depth {
            _ if !(0.0..=1.0).contains(&depth) => 0.0,
            _ if depth < 1.0 - self.peak => (depth / (1.0 - self.peak)).powf(self.upper_curve),
            _ => {
                let span = if self.equal_spans { 1.0 - self.peak } else { self.peak };
                ((1.0 - depth) / span.max(1e-6)).powf(self.lower_curve).min(MAX_RELATIVE_RADIUS)
            }
        }
    }
}

parameters! {
    /// The angles and spacing of branches or leaves on the stem that bears them: down angle and phyllotaxis.
    pub struct Stance {
        /// Their angle from it, in the middle of its length (DownAngle).
        down: f32 = 45.0 => "Down angle", "°", 0..=180, within -360..=360;
        /// How much that varies at random (DownAngleV).
        down_variation: f32 = 0.0 => "± down angle", "°", 0..=60, within 0..=360;
        /// How much wider the angle is at the stem's base, and narrower at its tip (a negative DownAngleV).
        down_gradient: f32 = 0.0 => "Down gradient", "°", -90..=90, within -360..=360;
        /// How far round the stem each is from the last, or if they alternate, from its underside (Rotate).
        rotation: f32 = 137.5 => "Rotation", "°", 0..=180, within -720..=720;
        /// How much that varies at random (RotateV).
        rotation_variation: f32 = 0.0 => "± rotation", "°", 0..=90, within 0..=720;
        /// Whether they stand on alternate sides, as on a frond (a negative Rotate).
        alternate: bool = false => "Alternate";
        /// At 1 they are spread evenly. Less crowds them toward the tip (BranchesLocationRatioPower).
        spread: f32 = 1.0 => "Spread", "", 0.1..=2, within 0.01..=100;
    }
}

parameters! {
    /// The stems of one level: the trunk, its limbs, their branches, and so on.
    pub struct Level {
        /// The most that one stem of the level below bears. At level 0, the number of trunks (Branches).
        count: u32 = 12 => "Count", "", 0..=100, within 0..=100_000;
        /// Their length over that of the stem that bears them, or a trunk's over the scale (Length).
        length: f32 = 0.4 => "Length", "", 0..=1.5, within 0..=100;
        /// How much that varies at random (LengthV).
        length_variation: f32 = 0.0 => "± length", "", 0..=0.5, within 0..=100;
        /// 0 is a cylinder, 1 a cone, 2 a cylinder with a round end, and 3 a string of beads (Taper).
        taper: f32 = 1.0 => "Taper", "", 0..=3;
        /// The straight segments that each is made of (CurveRes).
        segments: u32 = 4 => "Segments", "", 1..=24, within 1..=1000;
        /// How far it bends over its length. Above zero it arches away from its parent (Curve).
        curve: f32 = 0.0 => "Curve", "°", -180..=180, within -3600..=3600;
        /// Unless this is 0, the first half bends by the curve and the second by this (CurveBack).
        curve_back: f32 = 0.0 => "Curve back", "°", -180..=180, within -3600..=3600;
        /// How crooked it is at random (CurveV).
        curve_variation: f32 = 0.0 => "± curve", "°", 0..=360, within 0..=3600;
        /// Unless this is 0, it winds once round in a helix, this far from the axis (a negative CurveV).
        helix: f32 = 0.0 => "Helix", "°", 0..=90;
        /// How often it forks at the end of a segment: 0.5 at every second, 2 into three at each (SegSplits).
        splits: f32 = 0.0 => "Splits", "", 0..=1, within 0..=100;
        /// How far from the vertical the halves of a fork turn (SplitAngle).
        split_angle: f32 = 20.0 => "Split angle", "°", 0..=90, within 0..=180;
        /// How much that varies at random (SplitAngleV).
        split_variation: f32 = 0.0 => "± split angle", "°", 0..=45, within 0..=180;
        /// At 1 they stand together in whorls, at the start of each of their parent's segments.
        whorls: f32 = 0.0 => "Whorls", "", 0..=1;
        /// Their angles and spacing on their parent, or those of trunks on the ground.
        stance: Stance = Stance::default() => "Stance";
    }
}

impl Level {
    /// The maximum number of levels in a tree.
    pub const MAX_COUNT: usize = 9;

    /// The former name of [`Self::MAX_COUNT`].
    #[deprecated(note = "renamed to `MAX_COUNT`")]
    pub const MOST: usize = Self::MAX_COUNT;

    /// The name of each level in files, and for people.
    #[doc(hidden)]
    pub const NAMES: [[&str; 2]; Self::MAX_COUNT] = [
        ["0", "Trunk"],
        ["1", "Level 1"],
        ["2", "Level 2"],
        ["3", "Level 3"],
        ["4", "Level 4"],
        ["5", "Level 5"],
        ["6", "Level 6"],
        ["7", "Level 7"],
        ["8", "Level 8"],
    ];

    /// The radius at the fraction `along` of a stem, from the radius of its base and its length.
    pub(super) fn radius_m(&self, base_m: f32, length_m: f32, along: f32) -> f32 {
        let radius_m = base_m * (1.0 - along * self.taper.min(2.0 - self.taper).max(0.0));
        if self.taper <= 2.0 || radius_m <= 0.0 {
            return radius_m;
        }
        // Periodic taper: this runs from −1 to 1 through each bead, counted from the tip.
        let in_bead = ((1.0 - along) * length_m / radius_m).rem_euclid(2.0) - 1.0;
        const MIN_NECK_RADIUS: f32 = 0.1;
        radius_m * (1.0 + (self.taper - 2.0) * ((1.0 - in_bead * in_bead).sqrt().max(MIN_NECK_RADIUS) - 1.0))
    }
}

impl AsValue for Vec<Level> {
    fn as_value(&mut self) -> Value<'_> {
        Value::List(
            self.iter_mut()
                .zip(Level::NAMES)
                .map(|(level, [name, label])| Field {
                    spec: Spec::new(name, label, Level::HELP),
                    value: Value::Group(level.fields()),
                })
                .collect(),
        )
    }
}

parameters! {
    /// The leaves, which the stems of the last level bear.
    pub struct Leaves {
        /// The most that one stem bears (Leaves).
        count: u32 = 14 => "Count", "", 0..=100, within 0..=100_000;
        /// The share of that which a stem bears for its place on its parent.
        distribution: CrownShape = CrownShape::TaperedCylindrical => "Distribution";
        /// Whether they stand in a fan at the stem's end, as wide as the rotation (a negative Leaves).
        fan: bool = false => "Fan";
        /// The length of one leaf (LeafScale).
        length: f32 = 0.1 => "Length", "m", 0..=1, within 0..=100;
        /// How much that varies at random.
        length_variation: f32 = 0.0 => "± length", "m", 0..=0.3, within 0..=100;
        /// The gap between the stem and the leaf, in leaves.
        stalk: f32 = 0.0 => "Stalk", "", 0..=2, within -100..=100;
        /// How far leaves turn to face outward and upward (Bend).
        bend: f32 = 0.4 => "Bend", "", 0..=1;
        /// Their angles and spacing on their stem.
        stance: Stance = Stance::default() => "Stance";
    }
}

fn default_levels() -> Vec<Level> {
    let upright = Stance { down: 0.0, ..Stance::default() };
    let limb = Stance { down: 58.0, down_gradient: 30.0, rotation_variation: 20.0, ..Stance::default() };
    vec![
        Level {
            count: 1,
            length: 1.0,
            segments: 10,
            curve_variation: 40.0,
            stance: upright,
            ..Level::default()
        },
        Level {
            count: 36,
            length: 0.38,
            segments: 7,
            curve: -35.0,
            curve_variation: 110.0,
            stance: limb,
            ..Level::default()
        },
        Level {
            count: 22,
            length: 0.45,
            curve_variation: 90.0,
            stance: Stance { down_variation: 12.0, ..Stance::default() },
            ..Level::default()
        },
    ]
}

parameters! {
    /// The tree of Weber and Penn (1995): a trunk bears limbs, which bear branches, and each level has
    /// its own numbers.
    pub struct WeberPennShape {
        /// The size of the whole tree (Scale).
        scale: f32 = 14.0 => "Scale", "m", 0.2..=40, within 0.001..=1000;
        /// How much that varies. Individual 1 has the scale itself, and the others spread evenly (ScaleV).
        scale_variation: f32 = 2.0 => "± scale", "m", 0..=10, within 0..=1000;
        /// What is added to the scale for the trunk alone (ExtraTrunkScale).
        extra_trunk: f32 = 0.0 => "Extra trunk", "m", 0..=10, within -1000..=1000;
        /// How much that varies at random.
        extra_trunk_variation: f32 = 0.0 => "± extra trunk", "m", 0..=5, within 0..=1000;
        /// The outline of the crown (Shape).
        crown: CrownShape = CrownShape::Hemispherical => "Crown";
        /// The share of the trunk that bears no limbs (BaseSize).
        bole: f32 = 0.25 => "Bole", "", 0..=1;
        /// The trunk's radius over its length (Ratio).
        stoutness: f32 = 0.016 => "Stoutness", "", 0..=0.06, within 0..=10;
        /// A factor on the radius of the trunk alone (0Scale).
        trunk_girth: f32 = 1.0 => "Trunk girth", "", 0.2..=3, within 0..=100;
        /// How much that varies at random (0ScaleV).
        trunk_girth_variation: f32 = 0.0 => "± trunk girth", "", 0..=1, within 0..=100;
        /// How fast branches get thinner as they get shorter (RatioPower).
        thinning: f32 = 1.3 => "Ratio power", "", 0..=3, within -10..=10;
        /// The trunks that are added at the end of the first segment, evenly all round (BaseSplits).
        base_splits: u32 = 0 => "Base splits", "", 0..=6, within 0..=1000;
        /// Whether the arms of a split share the cross section below it, bends are rounded, and branches have collars.
        smooth_forks: bool = false => "Smooth forks";
        /// How far from the middle several trunks may stand.
        clump_radius: f32 = 0.0 => "Clump radius", "m", 0..=2, within 0..=100;
        /// Whether the children of one stem share one draw of their level's ± length, as in Arbaro.
        siblings_share_length: bool = false => "± length by parent";
        /// Whether a stem under half a millimetre long is kept when its children are longer than that.
        keep_joints: bool = false => "Keep joints";
        /// How strongly stems from level 2 on turn upward. Below zero they weep (AttractionUp).
        attraction: f32 = 0.4 => "Attraction up", "", -4..=4, within -100..=100;
        /// How easily the wind moves the tree.
        flexibility: f32 = 1.0 => "Flexibility", "", 0..=3, within 0..=10;
        /// A surface round the crown, which branches are cut back to.
        envelope: Envelope = Envelope::default() => "Envelope";
        /// The trunk, its limbs, their branches, and so on.
        levels: Vec<Level> = default_levels() => "Levels";
        /// The leaves, which the stems of the last level bear.
        leaves: Leaves = Leaves::default() => "Leaves";
    }
}
