//! Errors in saved runs.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    #[error("this is not a saved run, or its beginning is damaged")]
    WrongSignature,
    #[error("the run is cut off after {bytes} bytes; copy or save it again")]
    TruncatedHeader { bytes: usize },
    #[error("the run is cut off after {bytes} bytes of {expected}; copy or save it again")]
    TruncatedBody { bytes: usize, expected: u64 },
    #[error(
        "the run has format version {version}, and this Sylva reads up to {newest}; open it with a newer Sylva"
    )]
    NewerVersion { version: u32, newest: u32 },
    #[error("the run is damaged: its checksum does not match; copy or save it again")]
    ChecksumMismatch,
    #[error("the run is damaged: {detail}")]
    Undecodable { detail: String },
    #[error("the run is damaged: it lacks a species or a file that its scenario names")]
    MissingInput,
}
