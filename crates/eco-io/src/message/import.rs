//! Notes and errors from importing other programs' trees.

use eco_core::tree::{GrammarHint, HintKind};

use super::{Excerpt, Message, Terms};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ImportNote {
    OnlyFirstSpecies { name: String },
    ScaledToHeight { height_m: f32 },
    MaterialNotFound { name: String },
    UnreadableTexture(crate::Error),
    UnusedParameter { name: String, line: usize },
    LeafShapeReplaced { shape: String },
    AddOnPreset { program: &'static str, unused: Excerpt<String> },
    OnlyFirstEntry { name: String, others: Excerpt<String> },
    DepthAssumed { depth: f32 },
    AngleAssumed { degrees: f32 },
    GrammarHint(GrammarHint),
}

impl Message for ImportNote {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::OnlyFirstSpecies { name } => {
                format!("only the first species, {}, is read", terms.quote(name))
            }
            Self::ScaledToHeight { height_m } => {
                format!("the file has no unit, so the plant is scaled to a height of {height_m} m")
            }
            Self::MaterialNotFound { name } => format!(
                "the material {} is neither in this file nor in one beside it, so a painted one stands in",
                terms.quote(name)
            ),
            Self::UnreadableTexture(error) => {
                format!("{}; a painted texture stands in", error.english(terms))
            }
            Self::LeafShapeReplaced { shape } => format!(
                "the leaf shape {} is drawn as the nearest painted leaf; {} has others",
                terms.quote(shape),
                terms.quote("leaf_outline")
            ),
            Self::AddOnPreset { program, unused } => {
                let list = match unused.total {
                    0 => String::new(),
                    _ => format!("; these have no effect: {}", unused.english(|name| terms.quote(name))),
                };
                format!(
                    "this preset of {program} is grown by Weber and Penn's rules, from which {program} departs in places{list}"
                )
            }
            Self::OnlyFirstEntry { name, others } => format!(
                "only the first entry, {}, is read; for another ({}), move it to the top",
                terms.quote(name),
                others.english(String::clone)
            ),
            Self::DepthAssumed { depth } => format!("the file gives no depth, so {depth} is taken"),
            Self::AngleAssumed { degrees } => {
                format!(
                    "the file gives no angle, so {degrees}° is taken; to set it, add a line such as {}",
                    terms.quote("angle: 25")
                )
            }
            Self::GrammarHint(GrammarHint { line, column, kind }) => {
                let code = |c: char| format!("{} (U+{:04X})", terms.quote(&c.to_string()), u32::from(c));
                let problem = match *kind {
                    HintKind::StrayCharacter(found, Some(meant)) => {
                        format!("{} looks like {} but is another character, and does nothing", code(found), terms.quote(&meant.to_string()))
                    }
                    HintKind::StrayCharacter(found, None) => format!("{} is in no rule's pattern, and draws nothing", code(found)),
                    HintKind::DirectiveIsComment => "this is taken as a comment, since it is no valid directive or a plain line overrides it".into(),
                    HintKind::WidthIsComment => format!("{} begins a comment; the width is set with {}", terms.quote("#"), terms.quote("!")),
                    HintKind::SettingsNotApplied => "this line's depth and angle are not yet in use".into(),
                };
                format!("line {line}, column {column} of the grammar: {problem}")
            }
            Self::UnusedParameter { name, line } => {
                format!("line {line}: {} is no parameter of this model, and has no effect", terms.quote(name))
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// `value` is as the file spells it.
    #[error("`{name}` is {value}, but must be from {min} to {max}")]
    OutOfRange { name: String, value: String, min: u32, max: u32 },

    // Arbaro
    #[error("this is no Arbaro file: it has thousands of elements")]
    TooManyElements,
    #[error("this is not well-formed XML: {detail}")]
    MalformedXml { detail: String },
    #[error("this is no Arbaro file: it has no `<species>`")]
    NoSpeciesElement,
    #[error("a `<param>` needs a `name` and a `value`")]
    IncompleteParamElement,
    #[error("there is no parameter `{name}`; the nearest is `{nearest}`")]
    UnknownParameter { name: String, nearest: String },

    // Tovaryš
    #[error("`{title}` needs a `{{`, what it holds, and a `}}`")]
    UnclosedSection { title: String },
    #[error("`{word}` is not the number of a level")]
    InvalidLevel { word: String },
    #[error("`{name}` needs a type (uint, double or string) and a value")]
    IncompleteParameter { name: String },
    #[error(
        "there is no `global` or `level` section; if these are materials, open the tree's file, which finds them when it lies beside them"
    )]
    NoParameterSection,
    #[error("`{name}` lacks a value")]
    MissingAttributeValue { name: String },
    #[error("a material has no attribute `{name}`")]
    UnknownAttribute { name: String },

    // Sapling and tree-gen
    #[error("`{found}` is no plain value, and Sylva never runs Python; write the number itself")]
    NotALiteral { found: String },
    #[error("`{name}` must be a number or a list of numbers")]
    NotNumbers { name: String },
    #[error(
        "this is Python, but its first dictionary is no preset of Sapling or tree-gen, and Sylva never runs Python"
    )]
    NoPreset,

    // Grammars
    #[error("a line of a Fractint entry is `Angle`, `Axiom`, or a rule for one symbol such as `F=F+F`")]
    NotAFractintLine,
    /// The `problem` of an [`eco_core::Error::Grammar`], whose line is not the file's.
    #[error("{problem}")]
    Grammar { problem: String },
    #[error("the file ends before it has given a depth, an angle, a thickness and an axiom, a line each")]
    IncompleteHeader,
    #[error("nothing follows `{keyword}`")]
    MissingKeywordValue { keyword: String },
    #[error("in a file with keywords, a rule begins with `rule`")]
    RuleWithoutKeyword,
    #[error("there is no line that begins with `axiom`")]
    NoAxiom,
}
