//! The parameter files of Tovaryš (2004): `global { … }` and `level N { … }`, each a list of
//! `name type value`. A level takes what it does not set from `global`.

use std::cell::Cell;
use std::path::Path;

use eco_core::Species;
use eco_core::tree::{CrownShape, Level, Look, Shape, Stance, WeberPennShape};

use super::sections::{self, Section};
use super::{Imported, look_by_name, materials, number};
use crate::message::{ParseError, ImportError, ImportNote};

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
                let lacking = || {
                    ParseError::at(name.line, ImportError::IncompleteParameter { name: name.text.clone() })
                };
                let (kind, value) = words.next().zip(words.next()).ok_or_else(lacking)?;
                let mut numbers = match kind.text.to_lowercase().as_str() {
                    "uint" | "int" | "double" | "float" => (number(&value.text, value.line)?, 0.0),
                    "string" => (0.0, 0.0),
                    _ => return Err(lacking()),
                };
                if words.next_if(|word| word.text.eq_ignore_ascii_case("var")).is_some() {
                    numbers.1 =
                        words.next().ok_or_else(lacking).and_then(|word| number(&word.text, word.line))?;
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
        let named = || self.0.iter().filter(|own| own.name.eq_ignore_ascii_case(name));
        named().for_each(|own| own.is_used.set(true));
        named().rfind(|own| own.level == level).or_else(|| named().rfind(|own| own.level.is_none()))
    }

    fn numbers(&self, level: Option<usize>, name: &str, default: f32) -> (f32, f32) {
        let (value, variation) = self.find(level, name).map_or((default, 0.0), |own| own.numbers);
        (value, self.find(level, &format!("{name}V")).map_or(variation, |own| own.numbers.0))
    }

    fn whole(
        &self,
        level: Option<usize>,
        name: &str,
        default: u32,
        allowed: std::ops::RangeInclusive<u32>,
    ) -> Result<u32, ParseError> {
        match self.find(level, name) {
            None => Ok(default),
            Some(own) if own.numbers.0 >= 0.0 && allowed.contains(&(own.numbers.0 as u32)) => {
                Ok(own.numbers.0 as u32)
            }
            Some(own) => Err(ParseError::at(
                own.line,
                ImportError::OutOfRange {
                    name: name.to_owned(),
                    value: own.text.clone(),
                    min: *allowed.start(),
                    max: *allowed.end(),
                },
            )),
        }
    }

    /// How the stems of a level, or the leaves, stand on those below.
    fn stance(&self, depth: usize) -> Stance {
        let (mut stance, of) = (Stance::default(), |name, default| self.numbers(Some(depth), name, default));
        let ((down, down_variation), (rotation, rotation_variation)) =
            (of("BranchDownAngle", 45.0), of("BranchRotation", 140.0));
        // A variation below zero goes with 1 − 2 (0.2 + 0.8 × the depth in the crown).
        let graded = (-down_variation).max(0.0);
        (stance.down, stance.down_variation, stance.down_gradient) =
            (down + 0.2 * graded, down_variation.max(0.0), 0.8 * graded);
        (stance.alternate, stance.rotation, stance.rotation_variation) =
            (rotation < 0.0, if rotation < 0.0 { 90.0 } else { rotation }, rotation_variation.abs());
        stance.spread = of("BranchesLocationRatioPower", 1.0).0;
        stance
    }

    fn level(&self, depth: usize) -> Result<Level, ParseError> {
        let (mut level, of) = (Level::default(), |name, default| self.numbers(Some(depth), name, default));
        let ((length, length_variation), (curve, curve_variation)) =
            (of("RelativeLength", if depth == 0 { 1.0 } else { 0.4 }), of("Curve", 0.0));
        (level.length, level.length_variation, level.curve, level.curve_variation) =
            (length, length_variation.abs(), curve, curve_variation.abs());
        (level.curve_back, level.segments) =
            (of("CurveBack", 0.0).0, self.whole(Some(depth), "CurveResolution", 3, 1..=1000)?);
        // The thesis may mean a count to be that of a level's own stems, or that of their children. A count on
        // the trunk's level can only be the second.
        let of_children = self.0.iter().any(|own| {
            own.level == Some(0) && own.name.eq_ignore_ascii_case("MaximumBranchCount") && own.numbers.0 > 1.0
        });
        level.count = if depth == 0 {
            1
        } else {
            self.whole(Some(depth - usize::from(of_children)), "MaximumBranchCount", 10, 0..=100_000)?
        };
        level.stance = self.stance(depth);
        if depth == 0 {
            level.stance = Stance::default();
            level.stance.down = 0.0;
        }
        Ok(level)
    }

    fn shape(&self) -> Result<WeberPennShape, ParseError> {
        let (mut shape, of) = (WeberPennShape::default(), |name, default| self.numbers(None, name, default));
        let levels = self.whole(None, "LevelCount", 3, 1..=Level::MOST as u32)? as usize;
        shape.levels = (0..levels).map(|depth| self.level(depth)).collect::<Result<_, _>>()?;
        let positive = |(value, variation): (f32, f32)| (value, variation.abs());
        (shape.scale, shape.scale_variation) = positive(of("Scale", 10.0));
        (shape.extra_trunk, shape.extra_trunk_variation) =
            positive(self.numbers(Some(0), "ExtraTrunkScale", 0.0));
        (shape.crown, shape.stoutness, shape.thinning) = (
            CrownShape::ALL[self.whole(None, "Shape", 0, 0..=7)? as usize],
            of("Ratio", 0.015).0,
            of("RatioPower", 1.2).0,
        );
        // The thesis has this in metres, and the paper as a share.
        let base = of("BaseSize", 0.25).0;
        (shape.bole, shape.attraction) =
            (if base > 1.0 { base / (shape.scale * shape.levels[0].length) } else { base }, 0.0);
        if let Some(own) =
            self.0.iter().rfind(|own| own.level == Some(0) && own.name.eq_ignore_ascii_case("Scale"))
        {
            (shape.trunk_girth, shape.trunk_girth_variation) = positive(own.numbers);
        }

        let (leaves, of_leaves) =
            (&mut shape.leaves, |name, default| self.numbers(Some(levels), name, default));
        (leaves.count, leaves.stance) =
            (self.whole(None, "MaximumLeafCount", 10, 0..=100_000)?, self.stance(levels));
        (leaves.length, leaves.length_variation) = positive(of_leaves("LeafHeight", 0.2));
        (leaves.stalk, leaves.bend) = (
            of_leaves("LeafExtraOffset", 0.0).0 / leaves.length.max(1e-6),
            if of("AlignLeaves", 0.0).0 != 0.0 { 0.8 } else { 0.0 },
        );
        Ok(shape)
    }
}

pub(super) fn read(text: &str, path: &Path) -> Result<Imported, ParseError> {
    let sections = sections::parse(text)?;
    let parameters = Parameters::parse(&sections)?;
    if parameters.0.is_empty() {
        return Err(ParseError::new(ImportError::NoParameterSection));
    }
    let (mut species, mut notes, shape) = (Species::default(), Vec::new(), parameters.shape()?);
    let (leaf_level, look) = (Some(shape.levels.len()), &mut species.look);
    *look = look_by_name(&path.file_stem().unwrap_or_default().to_string_lossy());
    look.leaf_width = (parameters.numbers(leaf_level, "LeafWidth", shape.leaves.length).0
        / shape.leaves.length.max(1e-6))
    .clamp(0.01, 100.0);
    for (level, name) in [(Some(0), "StemMaterial"), (leaf_level, "LeafMaterial")] {
        let Some(own) = parameters.find(level, name) else { continue };
        match materials::find(&own.text, &sections, path)? {
            Some(material) => notes.extend(dress(look, material, name == "LeafMaterial")),
            None => notes.push(ImportNote::MaterialNotFound { name: own.text.clone() }),
        }
    }
    parameters.find(None, "LifeTime");
    notes.extend(
        parameters
            .0
            .iter()
            .filter(|own| !own.is_used.get())
            .take(20)
            .map(|own| ImportNote::UnusedParameter { name: own.name.clone(), line: own.line }),
    );
    species.shape = Shape::WeberPenn(shape);
    Ok((species, notes))
}

/// Gives a note if the texture cannot be used.
fn dress(look: &mut Look, material: materials::Material, is_leaf: bool) -> Option<ImportNote> {
    let unreadable =
        material.texture.as_ref().and_then(|texture| crate::image::read_texture(Path::new(texture)).err());
    // With a texture, the colour is only a tint, and mostly white.
    let colour = material.colour.filter(|_| material.texture.is_none());
    let texture = material.texture.filter(|_| unreadable.is_none());
    if is_leaf {
        (look.leaf_image, look.leaf_colour, look.leaf_cutoff) =
            (texture, colour.unwrap_or(look.leaf_colour), material.cutoff.unwrap_or(look.leaf_cutoff));
        (look.two_sided, look.billboards) = (material.two_sided, material.billboard);
    } else {
        (look.bark_image, look.bark_colour) = (texture, colour.unwrap_or(look.bark_colour));
    }
    unreadable.map(ImportNote::UnreadableTexture)
}
