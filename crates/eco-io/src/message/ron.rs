//! Errors in species and scenario files.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RonError {
    #[error("this is not UTF-8 text, so its accents cannot be told; save the file as UTF-8")]
    NotUtf8,
    #[error(
        "the file has format version {version}, and this Sylva reads up to {newest}; open it with a newer Sylva"
    )]
    NewerVersion { version: u32, newest: u32 },
    #[error("there is no field `{found}` here; the nearest is `{nearest}`")]
    UnknownField { found: String, nearest: String },
    #[error("there is no choice `{found}` here; the nearest is `{nearest}`")]
    UnknownVariant { found: String, nearest: String },
    #[error("`{word}` stands where a name should; write decimals after a point, not a comma")]
    DecimalComma { word: String },
    #[error("{detail} (column {column})")]
    Syntax { detail: String, column: usize },
    #[error("this is a scenario, and a species is needed here")]
    ScenarioForSpecies,
}
