//! Errors in a yield table.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum YieldTableError {
    #[error(
        "a yield table needs a row of headings with `age`, and any of `stems`, `basal_area`, `dq`, `top_height`, \
         `volume` and `increment`; this one begins `{first_line}`"
    )]
    NoHeadings { first_line: String },
    #[error("`{heading}` is by the acre; give figures by the hectare")]
    PerAcre { heading: String },
    #[error("this row lacks a cell, and its blanks do not show which; write NA for a missing value")]
    MissingCell,
    #[error("`{heading}` is {value}, but must be from 0 to {greatest}; check its unit")]
    OutOfRange { heading: String, value: f64, greatest: f64 },
    #[error("the table has more than the limit of {limit} site classes; each needs one row for an age")]
    TooManyCurves { limit: usize },
}
