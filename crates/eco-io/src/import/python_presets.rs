//! The presets of two Blender add-ons, Sapling and tree-gen: Weber-Penn parameters in a Python dictionary.

use std::collections::BTreeSet;

use eco_core::Species;
use eco_core::tree::{CrownShape, LeafOutline, Shape, WeberPennShape};

use super::Imported;
use super::python_literal::{self, Dictionary, Literal};
use super::weber_penn::{self, Values};
use crate::message::{Excerpt, ImportError, ImportNote, ParseError};

/// Each parameter's name in the paper, in Sapling and in tree-gen, and the value that both give it by default.
const GENERAL: [(&str, &str, &str, f32); 15] = [
    ("Levels", "levels", "levels", 3.0),
    ("Scale", "scale", "g_scale", 13.0),
    ("ScaleV", "scaleV", "g_scale_v", 3.0),
    ("BaseSize", "baseSize", "base_size", 0.3),
    ("Ratio", "ratio", "ratio", 0.015),
    ("RatioPower", "ratioPower", "ratio_power", 1.2),
    ("Leaves", "leaves", "leaf_blos_num", 40.0),
    ("LeafScale", "leafScale", "leaf_scale", 0.17),
    ("LeafScaleX", "leafScaleX", "leaf_scale_x", 1.0),
    ("PruneRatio", "pruneRatio", "prune_ratio", 0.0),
    ("PruneWidth", "pruneWidth", "prune_width", 0.5),
    ("PruneWidthPeak", "pruneWidthPeak", "prune_width_peak", 0.5),
    ("PrunePowerLow", "prunePowerLow", "prune_power_low", 0.5),
    ("PrunePowerHigh", "prunePowerHigh", "prune_power_high", 0.5),
    ("0Scale", "scale0", "radius_mod", 1.0),
];

/// The same for the parameters of each level. The defaults are those of the paper's aspen.
const BY_LEVEL: [(&str, &str, &str, [f32; 4]); 15] = [
    ("Branches", "branches", "branches", [1.0, 50.0, 30.0, 10.0]),
    ("Length", "length", "length", [1.0, 0.3, 0.6, 0.0]),
    ("LengthV", "lengthV", "length_v", [0.0; 4]),
    ("Taper", "taper", "taper", [1.0; 4]),
    ("SegSplits", "segSplits", "seg_splits", [0.0; 4]),
    ("SplitAngle", "splitAngle", "split_angle", [40.0, 0.0, 0.0, 0.0]),
    ("SplitAngleV", "splitAngleV", "split_angle_v", [5.0, 0.0, 0.0, 0.0]),
    ("CurveRes", "curveRes", "curve_res", [5.0, 5.0, 3.0, 1.0]),
    ("Curve", "curve", "curve", [0.0, -40.0, -40.0, 0.0]),
    ("CurveBack", "curveBack", "curve_back", [0.0; 4]),
    ("CurveV", "curveV", "curve_v", [20.0, 50.0, 75.0, 0.0]),
    ("DownAngle", "downAngle", "down_angle", [0.0, 60.0, 45.0, 45.0]),
    ("DownAngleV", "downAngleV", "down_angle_v", [0.0, -50.0, 10.0, 10.0]),
    ("Rotate", "rotate", "rotate", [0.0, 140.0, 140.0, 77.0]),
    ("RotateV", "rotateV", "rotate_v", [0.0; 4]),
];

/// Settings of Blender's curves, armatures and animation, which are no part of the tree.
const NOT_SHAPE: &str = "seed bevel bevelRes bevel_res resU handleType showLeaves chooseSet useArm makeMesh armAnim armLevels \
    boneStep leafAnim previewArm frameRate loopFrames wind windSpeed windGust gust gustF af1 af2 af3 closeTip do_update \
    presetName limitImport overwrite leafDupliObj useParentAngle useOldDownAngle blossom_shape blossom_scale";

/// The radius within which tree-gen's several trunks stand, for each metre of scale and the root of their number.
const CLUMP_RADIUS: f32 = 0.04;

struct Preset {
    entries: Dictionary,
    used: BTreeSet<&'static str>,
    values: Values,
}

impl Preset {
    /// A parameter's numbers, and its line. One that is left out has none.
    fn numbers(&mut self, name: &'static str) -> Result<(Vec<f32>, Option<usize>), ParseError> {
        self.used.insert(name);
        let Some((value, line)) = self.entries.get(name) else { return Ok((Vec::new(), None)) };
        let items = if let Literal::List(items) = value { &items[..] } else { std::slice::from_ref(value) };
        let number = |item: &Literal| match item {
            Literal::Number(number) => Some(*number),
            // Sapling keeps its choices as text.
            Literal::Text(text) => text.parse().ok().filter(|number: &f32| number.is_finite()),
            _ => None,
        };
        let numbers = items.iter().map(number).collect::<Option<_>>();
        Ok((
            numbers
                .ok_or_else(|| ParseError::at(*line, ImportError::NotNumbers { name: name.to_owned() }))?,
            Some(*line),
        ))
    }

    fn number(&mut self, name: &'static str) -> Result<Option<f32>, ParseError> {
        Ok(self.numbers(name)?.0.first().copied())
    }

    /// Copies the parameters that both add-ons have.
    fn copy_common(&mut self, is_sapling: bool) -> Result<(), ParseError> {
        for (paper, sapling, tree_gen, default) in GENERAL {
            let (numbers, line) = self.numbers(if is_sapling { sapling } else { tree_gen })?;
            self.values.set(paper, numbers.first().copied().unwrap_or(default), line);
        }
        for (paper, sapling, tree_gen, defaults) in BY_LEVEL {
            let (numbers, line) = self.numbers(if is_sapling { sapling } else { tree_gen })?;
            for (level, default) in defaults.into_iter().enumerate() {
                let value = numbers.get(level).copied().unwrap_or(default);
                let value = match (paper, level) {
                    ("CurveRes", _) | ("Branches", 0) => value.max(1.0),
                    // A trunk stands upright, whatever its level's angles are.
                    ("DownAngle" | "DownAngleV" | "Rotate" | "RotateV", 0) => 0.0,
                    _ => value.abs() * if paper == "Branches" { 1.0 } else { value.signum() },
                };
                self.values.set(&format!("{level}{paper}"), value, line);
            }
        }
        self.values.set("LeafStemLen", 0.0, None);
        Ok(())
    }

    fn crown(&mut self, name: &'static str, default: CrownShape) -> Result<CrownShape, ParseError> {
        let Some(number) = self.number(name)? else { return Ok(default) };
        Ok(match number as usize {
            // Sapling's custom outline is most often widest low down, and it has one that is widest at the top.
            8 if self.entries.contains_key("customShape") => CrownShape::TendFlame,
            9 => CrownShape::Envelope,
            10 => CrownShape::InverseConical,
            number => CrownShape::ALL.get(number).copied().unwrap_or(default),
        })
    }

    fn sapling_shape(&mut self) -> Result<WeberPennShape, ParseError> {
        self.copy_common(true)?;
        if self.number("prune")? != Some(1.0) {
            self.values.set("PruneRatio", 0.0, None);
        }
        self.values.set("0Branches", 1.0, None);
        let flare = self.number("rootFlare")?.map_or(0.0, |factor| factor - 1.0);
        self.values.set("Flare", flare, None);
        // Newer presets have one for each level, and Sylva's attracts stems from level 2 on.
        let (attractions, line) = self.numbers("attractUp")?;
        self.values.set(
            "AttractionUp",
            attractions.get(2).or(attractions.first()).copied().unwrap_or(0.0),
            line,
        );
        for (paper, name) in [("0BaseSplits", "baseSplits"), ("LeafBend", "bend")] {
            let (numbers, line) = self.numbers(name)?;
            self.values.set(paper, numbers.first().copied().unwrap_or(0.0), line);
        }
        let mut shape = self.values.shape()?;
        shape.trunk_girth_variation = self.number("scaleV0")?.unwrap_or(0.0).abs();
        shape.crown = self.crown("shape", CrownShape::TendFlame)?;
        shape.leaves.distribution = self.crown("leafDist", CrownShape::TaperedCylindrical)?;
        if let Some(down) = self.number("leafDownAngle")? {
            let [variation, rotation, rotation_variation] =
                [self.number("leafDownAngleV")?, self.number("leafRotate")?, self.number("leafRotateV")?];
            shape.leaves.stance = weber_penn::stance(
                [Some(down), variation, rotation, rotation_variation].map(Option::unwrap_or_default),
            );
        }
        Ok(shape)
    }

    fn tree_gen_shape(&mut self) -> Result<WeberPennShape, ParseError> {
        self.copy_common(false)?;
        let (tropism, line) = self.numbers("tropism")?;
        self.values.set("AttractionUp", tropism.get(2).copied().unwrap_or(0.5), line);
        for (paper, name, default) in
            [("Flare", "flare", 0.6), ("LeafBend", "leaf_bend", 0.6), ("0BaseSplits", "base_splits", 0.0)]
        {
            let (numbers, line) = self.numbers(name)?;
            self.values.set(paper, numbers.first().map_or(default, |number| number.abs()), line);
        }
        let mut shape = self.values.shape()?;
        shape.crown = self.crown("shape", CrownShape::TendFlame)?;
        // A twig's leaves go with its length, which falls toward its parent's tip.
        shape.leaves.distribution = CrownShape::InverseConical;
        let trunks = shape.levels[0].count as f32;
        shape.clump_radius = if trunks > 1.0 { CLUMP_RADIUS * shape.scale * trunks.sqrt() } else { 0.0 };
        for (level, spacing) in shape.levels.iter_mut().zip(self.numbers("branch_dist")?.0).skip(1) {
            level.whorls = f32::from(spacing > 1.0);
        }
        Ok(shape)
    }

    fn leaf_outline(&mut self) -> Option<LeafOutline> {
        self.used.insert("leafShape");
        Some(match self.number("leaf_shape").ok()?? as u8 {
            2 => LeafOutline::Lance,
            3 | 10 => LeafOutline::Triangular,
            4 | 5 => LeafOutline::Palmate,
            6 | 7 => LeafOutline::Lobed,
            _ => LeafOutline::Oval,
        })
    }

    /// The parameters that shape the tree in the add-on but not here.
    fn unused(&self) -> Excerpt<String> {
        fn is_zero(value: &Literal) -> bool {
            matches!(value, Literal::Number(0.0) | Literal::None)
                || matches!(value, Literal::List(items) if items.iter().all(is_zero))
        }
        let matters = |name: &str| !self.used.contains(name) && NOT_SHAPE.split(' ').all(|own| own != name);
        Excerpt::of(
            self.entries
                .iter()
                .filter(|(name, (value, _))| matters(name) && !is_zero(value))
                .map(|(name, _)| name.clone()),
        )
    }
}

/// Whether `text` holds the names of either add-on's parameters.
pub(super) fn detect(text: &str) -> bool {
    let holds = |name: &str| ["'", "\"", "op."].iter().any(|start| text.contains(&format!("{start}{name}")));
    ["ratioPower", "curveRes", "downAngle", "g_scale", "ratio_power", "curve_res", "down_angle"]
        .into_iter()
        .any(holds)
}

/// `name` is the file's, which chooses bark and colours.
pub(super) fn read(text: &str, name: &str) -> Result<Imported, ParseError> {
    let entries = python_literal::read(text)?;
    let count = |pick: fn(&(&'static str, &'static str, &'static str, f32)) -> &'static str| {
        GENERAL.iter().filter(|names| entries.contains_key(pick(names))).count()
    };
    let is_sapling = count(|names| names.1) > count(|names| names.2) || entries.contains_key("curveRes");
    if count(|names| names.1) + count(|names| names.2) == 0 {
        return Err(ParseError::new(ImportError::NoPreset));
    }
    let mut preset = Preset { entries, used: BTreeSet::new(), values: Values::default() };
    let mut species = Species::default();
    species.shape =
        Shape::WeberPenn(if is_sapling { preset.sapling_shape() } else { preset.tree_gen_shape() }?);
    let outline = preset.leaf_outline();
    species.look = preset.values.look(name, outline)?;
    let program = if is_sapling { "Sapling" } else { "tree-gen" };
    Ok((species, vec![ImportNote::AddOnPreset { program, unused: preset.unused() }]))
}
