//! Errors that any format can have.

use super::{FileFormat, Wanted};

/// Why a file cannot be opened, or its format chosen.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    #[error("there is no such file; check the path")]
    NotFound,
    #[error("this is a folder; name a file in it")]
    IsFolder,
    #[error("cannot be read: {detail}")]
    Unreadable { detail: String },
    #[error("the file is empty")]
    Empty,
    #[error("the file is larger than the limit of {} MB for its kind", limit_bytes >> 20)]
    TooLarge { limit_bytes: u64 },
    #[error("this seems to be {seems}. Sylva reads {wanted}")]
    WrongFormat { seems: FileFormat, wanted: Wanted },
    #[error("it unpacks to more than the limit of {} MB for its kind", limit_bytes >> 20)]
    UnpacksTooLarge { limit_bytes: u64 },
    #[error("it unpacks to more than the size that it states, so it is damaged")]
    UnpacksPastItsSize,
    #[error("the archive is damaged, cut short or locked ({detail}); fetch it again, or unpack it yourself")]
    DamagedArchive { detail: String },
    #[error("it holds more than the limit of {limit} files")]
    TooManyFiles { limit: usize },
    #[error("cannot be read as PNG, JPEG or BMP: {detail}")]
    UnreadableImage { detail: String },
    #[error(
        "the image is {width} × {height} pixels, which is too large to read; scale it down to a few thousand pixels a side"
    )]
    HugeImage { width: u32, height: u32 },
    #[error("an image's name must end in .png, .jpg or .bmp")]
    ImageExtension,
    #[error("a model's name must end in .glb, .obj or .pov")]
    ModelExtension,
}

/// Why a file cannot be written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The operating system or an encoder failed.
    #[error("{detail}")]
    Failed { detail: String },
    #[error("the file is read-only")]
    ReadOnly,
    /// The document could not be read back.
    #[error(transparent)]
    Invalid(eco_core::Error),
    #[error("the tree has no triangles; give it an age, a thickness or leaves")]
    NoTriangles,
    #[error("a GLB cannot pass 4 GB; set a triangle budget")]
    GlbTooLarge,
    #[error(
        "{count} plants are more than the limit of {limit}; leave out the small ones, or choose a smaller area"
    )]
    TooManyPlants { count: usize, limit: usize },
}

/// Why a word of a text file is not a usable number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    #[error("`{word}` is not a number")]
    NotANumber { word: String },
    #[error(
        "`{word}` has `{mark}` as its decimal mark, but line {first_line} has `{first_mark}`; use one mark, with no thousands separator"
    )]
    MixedDecimalMarks { word: String, mark: char, first_mark: char, first_line: usize },
}
