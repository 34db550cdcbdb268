//! The parameter files of Tovaryš (2004): `global { … }` and `level N { … }`, each a list of
//! `name type value`. A level takes what it does not set from `global`.

use std::cell::Cell;
use std::path::Path;

use eco_core::Species;
use eco_core::tree::{CrownShape, Level, Look, Shape, Stance, WeberPennShape};

use super::sections::{self, Section};
use super::{Imported, MAX_CHILDREN, MAX_SEGMENTS, look_by_name, materials, number};
use crate::message::{ImportError, ImportNote, ParseError};

const MAX_UNUSED_NOTES: usize = 20;

struct Parameter {
    /// None for `global`.
    level: Option<usize>,
    name: String,
    line: usize,
    text: String,
    /// The value and its variation.
    numbers: (f32, f32),
    is_used: Cell<bool>,
}

struct Parameters(Vec<Parameter>);

impl Parameters {
    fn parse(sections: &[Section]) -> Result<Self, ParseError> {
        let mut all = Vec::new();
        for section in sections {
            let title = section.title.to_lowercase();
            let level = match title.strip_prefix("level ") {
                Some(level) => Some(level.parse().map_err(|_| {
                    ParseError::at(section.line, ImportError::InvalidLevel { word: level.to_owned() })
                })?),
                None if title == "global" => None,
                None => continue,
            };
            let mut words = section.words.iter().peekable();
            while let Some(name) = words.next() {
                let incomplete = || {
                    ParseError::at(name.line, ImportError::IncompleteParameter { name: name.text.clone() })
                };
                let (kind, value) = words.next().zip(words.next()).ok_or_else(incomplete)?;
                let mut numbers = match kind.text.to_lowercase().as_str() {
                    "uint" | "int" | "double" | "float" => (number(&value.text, value.line)?, 0.0),
                    "string" => (0.0, 0.0),
                    _ => return Err(incomplete()),
                };
                if words.next_if(|word| word.text.eq_ignore_ascii_case("var")).is_some() {
                    numbers.1 =
                        words.next().ok_or_else(incomplete).and_then(|word| number(&word.text, word.line))?;
                }
                all.push(Parameter {
                    level,
                    name: name.text.clone(),
                    line: name.line,
                    text: value.text.clone(),
                    numbers,
                    is_used: false.into(),
                });
            }
        }
        Ok(Self(all))
    }

    /// The last definition on a level, or failing that in `global`.
    fn find(&self, level: Option<usize>, name: &str) -> Option<&Parameter> {
        let named = || self.0.iter().filter(|parameter| parameter.name.eq_ignore_ascii_case(name));
        named().for_each(|parameter| parameter.is_used.set(true));
        named()
            .rfind(|parameter| parameter.level == level)
            .or_else(|| named().rfind(|parameter| parameter.level.is_none()))
    }

    fn numbers(&self, level: Option<usize>, name: &str, default: f32) -> (f32, f32) {
        let (value, variation) = self.find(level, name).map_or((default, 0.0), |parameter| parameter.numbers);
        (value, self.find(level, &format!("{name}V")).map_or(variation, |parameter| parameter.numbers.0))
    }

    fn integer(
        &self,
        level: Option<usize>,
        name: &str,
        default: u32,
        allowed: std::ops::RangeInclusive<u32>,
    ) -> Result<u32, ParseError> {
        match self.find(level, name) {
            None => Ok(default),
            Some(parameter)
                if parameter.numbers.0 >= 0.0 && allowed.contains(&(parameter.numbers.0 as u32)) =>
            {
                Ok(parameter.numbers.0 as u32)
            }
            Some(parameter) => Err(ParseError::at(
                parameter.line,
                ImportError::OutOfRange {
                    name: name.to_owned(),
                    value: parameter.text.clone(),
                    min: *allowed.start(),
                    max: *allowed.end(),
                },
            )),
        }
    }

    /// The branching angles of the stems of a level, or of the leaves, on their parent.
    fn stance(&self, depth: usize) -> Stance {
        let mut stance = Stance::default();
        let of = |name, default| self.numbers(Some(depth), name, default);
        let (down, down_variation) = of("BranchDownAngle", 45.0);
        let (rotation, rotation_variation) = of("BranchRotation", 140.0);
        // A variation below zero goes with 1 − 2 (0.2 + 0.8 × the depth in the crown).
        let graded = (-down_variation).max(0.0);
        stance.down = down + 0.2 * graded;
        stance.down_variation = down_variation.max(0.0);
        stance.down_gradient = 0.8 * graded;
        stance.alternate = rotation < 0.0;
        stance.rotation = if rotation < 0.0 { 90.0 } else { rotation };
        stance.rotation_variation = rotation_variation.abs();
        stance.spread = of("BranchesLocationRatioPower", 1.0).0;
        stance
    }

    fn level(&self, depth: usize) -> Result<Level, ParseError> {
        let mut level = Level::default();
        let of = |name, default| self.numbers(Some(depth), name, default);
        let (length, length_variation) = of("RelativeLength", if depth == 0 { 1.0 } else { 0.4 });
        let (curve, curve_variation) = of("Curve", 0.0);
        level.length = length;
        level.length_variation = length_variation.abs();
        level.curve = curve;
        level.curve_variation = curve_variation.abs();
        level.curve_back = of("CurveBack", 0.0).0;
        level.segments = self.integer(Some(depth), "CurveResolution", 3, 1..=MAX_SEGMENTS)?;
        // The thesis may mean a count to be that of a level's own stems, or that of their children. A count on
        // the trunk's level can only be the second.
        let counts_children = self.0.iter().any(|parameter| {
            parameter.level == Some(0)
                && parameter.name.eq_ignore_ascii_case("MaximumBranchCount")
                && parameter.numbers.0 > 1.0
        });
        level.count = if depth == 0 {
            1
        } else {
            self.integer(
                Some(depth - usize::from(counts_children)),
                "MaximumBranchCount",
                10,
                0..=MAX_CHILDREN,
            )?
        };
        level.stance = self.stance(depth);
        if depth == 0 {
            level.stance = Stance::default();
            level.stance.down = 0.0;
        }
        Ok(level)
    }

    fn shape(&self) -> Result<WeberPennShape, ParseError> {
        let mut shape = WeberPennShape::default();
        let of = |name, default| self.numbers(None, name, default);
        let levels = self.integer(None, "LevelCount", 3, 1..=Level::MAX_COUNT as u32)? as usize;
        shape.levels = (0..levels).map(|depth| self.level(depth)).collect::<Result<_, _>>()?;
        let positive = |(value, variation): (f32, f32)| (value, variation.abs());
        (shape.scale, shape.scale_variation) = positive(of("Scale", 10.0));
        (shape.extra_trunk, shape.extra_trunk_variation) =
            positive(self.numbers(Some(0), "ExtraTrunkScale", 0.0));
        shape.crown = CrownShape::ALL[self.integer(None, "Shape", 0, 0..=7)? as usize];
        shape.stoutness = of("Ratio", 0.015).0;
        shape.thinning = of("RatioPower", 1.2).0;
        // The thesis has this in metres, and the paper as a share.
        let base = of("BaseSize", 0.25).0;
        shape.bole = if base > 1.0 { base / (shape.scale * shape.levels[0].length) } else { base };
        shape.attraction = 0.0;
        if let Some(parameter) = self
            .0
            .iter()
            .rfind(|parameter| parameter.level == Some(0) && parameter.name.eq_ignore_ascii_case("Scale"))
        {
            (shape.trunk_girth, shape.trunk_girth_variation) = positive(parameter.numbers);
        }

        let leaves = &mut shape.leaves;
        let of_leaves = |name, default| self.numbers(Some(levels), name, default);
        leaves.count = self.integer(None, "MaximumLeafCount", 10, 0..=MAX_CHILDREN)?;
        leaves.stance = self.stance(levels);
        (leaves.length, leaves.length_variation) = positive(of_leaves("LeafHeight", 0.2));
        leaves.stalk = of_leaves("LeafExtraOffset", 0.0).0 / leaves.length.max(1e-6);
        leaves.bend = if of("AlignLeaves", 0.0).0 != 0.0 { 0.8 } else { 0.0 };
        Ok(shape)
    }
}

pub(super) fn read(text: &str, path: &Path) -> Result<Imported, ParseError> {
    let sections = sections::parse(text)?;
    let parameters = Parameters::parse(&sections)?;
    if parameters.0.is_empty() {
        return Err(ParseError::new(ImportError::NoParameterSection));
    }
    let mut species = Species::default();
    let mut notes = Vec::new();
    let shape = parameters.shape()?;
    let leaf_level = Some(shape.levels.len());
    let look = &mut species.look;
    *look = look_by_name(&path.file_stem().unwrap_or_default().to_string_lossy());
    look.leaf_width = (parameters.numbers(leaf_level, "LeafWidth", shape.leaves.length).0
        / shape.leaves.length.max(1e-6))
    .clamp(0.01, 100.0);
    for (level, name) in [(Some(0), "StemMaterial"), (leaf_level, "LeafMaterial")] {
        let Some(parameter) = parameters.find(level, name) else { continue };
        match materials::find(&parameter.text, &sections, path)? {
            Some(material) => notes.extend(apply_material(look, material, name == "LeafMaterial")),
            None => notes.push(ImportNote::MaterialNotFound { name: parameter.text.clone() }),
        }
    }
    parameters.find(None, "LifeTime");
    notes.extend(
        parameters.0.iter().filter(|parameter| !parameter.is_used.get()).take(MAX_UNUSED_NOTES).map(
            |parameter| ImportNote::UnusedParameter { name: parameter.name.clone(), line: parameter.line },
        ),
    );
    species.shape = Shape::WeberPenn(shape);
    Ok((species, notes))
}

/// Gives a note if the texture cannot be used.
fn apply_material(look: &mut Look, material: materials::Material, is_leaf: bool) -> Option<ImportNote> {
    let unreadable =
        material.texture.as_ref().and_then(|texture| crate::image::read_texture(Path::new(texture)).err());
    // With a texture, the colour is only a tint, and mostly white.
    let colour = material.colour.filter(|_| material.texture.is_none());
    let texture = material.texture.filter(|_| unreadable.is_none());
    if is_leaf {
        look.leaf_image = texture;
        look.leaf_colour = colour.unwrap_or(look.leaf_colour);
        look.leaf_cutoff = material.cutoff.unwrap_or(look.leaf_cutoff);
        look.two_sided = material.two_sided;
        look.billboards = material.billboard;
    } else {
        look.bark_image = texture;
        look.bark_colour = colour.unwrap_or(look.bark_colour);
    }
    unreadable.map(ImportNote::UnreadableTexture)
}
