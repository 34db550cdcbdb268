//! Notes and errors from importing other programs' trees.

use super::{Message, Terms};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ImportNote {
    OnlyFirstSpecies { name: String },
    ScaledToHeight { height_m: f32 },
    MaterialNotFound { name: String },
    UnreadableTexture(crate::Error),
    UnusedParameter { name: String, line: usize },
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

    // Lparser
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
