/// Why a model cannot be built from its input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter has a value that the model cannot use.
    #[error("`{name}` {problem}")]
    Parameter {
        /// The parameter's name in files, after those of its groups, joined by dots.
        name: String,
        /// What is wrong with it, as the rest of a sentence.
        problem: String,
    },
    /// The text of an L-system has a fault.
    #[error("line {line}, column {column} of the grammar: {problem}")]
    Grammar {
        /// The line, from 1.
        line: usize,
        /// The character in it, from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
    /// An L-system grows past the limits on its symbols or on a tree.
    #[error("the word grows too long at depth {}; the greatest depth that fits is {fits}", fits + 1)]
    TooDeep {
        /// The greatest depth at which it does not.
        fits: u32,
    },
    /// The terrain or the growth area cannot be used.
    #[error("{0}")]
    Land(String),
    /// The input is past one of the stated limits.
    #[error("{0}")]
    Limit(String),
}

impl Error {
    pub(crate) fn parameter(name: &str, problem: impl Into<String>) -> Self {
        Self::Parameter { name: name.to_owned(), problem: problem.into() }
    }

    /// Names the group that the faulty parameter is in.
    pub(crate) fn within(self, group: &str) -> Self {
        match self {
            Self::Parameter { name, problem } => Self::Parameter { name: format!("{group}.{name}"), problem },
            other => other,
        }
    }
}
