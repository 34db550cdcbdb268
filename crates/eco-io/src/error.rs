use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", path.display(), line.map(|line| format!(", line {line}")).unwrap_or_default())]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    cause: String,
}

impl Error {
    pub(crate) fn new(path: &Path, cause: impl Display) -> Self {
        Fault::new(cause).in_file(path)
    }

    /// A fault in something that is no file of its own, such as an event.
    pub(crate) fn about(subject: &str, cause: impl Display) -> Self {
        Self::new(Path::new(subject), cause)
    }

    pub(crate) fn reading(path: &Path, error: &std::io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::new(path, "there is no such file; check the path"),
            ErrorKind::IsADirectory => Self::new(path, "this is a folder; name a file in it"),
            _ => Self::new(path, format!("cannot be read: {error}")),
        }
    }

    pub(crate) fn writing(path: &Path, error: impl Display) -> Self {
        Self::new(path, format!("cannot be written: {error}"))
    }
}

/// What a parser finds wrong, before it is tied to a file.
#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { line: None, cause: cause.to_string() }
    }

    pub(crate) fn at(line: usize, cause: impl Display) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { path: path.to_owned(), line: self.line, cause: self.cause }
    }
}

impl From<eco_core::Error> for Fault {
    fn from(error: eco_core::Error) -> Self {
        Self::new(error)
    }
}
