//! The error type: what it is about, the line and the cause.

use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

use super::{ErrorKind, EventRef, FieldNames, FileError, Message, Terms, WriteError};

/// Why a file could not be read or written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.english(&FieldNames))]
pub struct Error {
    subject: Box<Subject>,
    line: Option<usize>,
    kind: Box<ErrorKind>,
}

/// What an [`Error`] is about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Subject {
    File(PathBuf),
    Scenario,
    Climate,
    SiteIndex,
    Species { name: String },
    Event(EventRef),
}

impl Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(formatter),
            Self::Scenario => formatter.write_str("the scenario"),
            Self::Climate => formatter.write_str("the climate"),
            Self::SiteIndex => formatter.write_str("the site index"),
            Self::Species { name } => formatter.write_str(name),
            Self::Event(event) => event.fmt(formatter),
        }
    }
}

impl Error {
    pub(crate) fn new(path: &Path, kind: impl Into<ErrorKind>) -> Self {
        Self::about(Subject::File(path.to_owned()), kind)
    }

    pub(crate) fn about(subject: Subject, kind: impl Into<ErrorKind>) -> Self {
        Self { subject: Box::new(subject), line: None, kind: Box::new(kind.into()) }
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => FileError::NotFound,
            io::ErrorKind::IsADirectory => FileError::IsFolder,
            _ => FileError::Unreadable { detail: error.to_string() },
        };
        Self::new(path, kind)
    }

    /// A write that failed in the operating system or in an encoder.
    pub(crate) fn writing(path: &Path, error: impl Display) -> Self {
        Self::new(path, WriteError::Failed { detail: error.to_string() })
    }

    /// The same error, with its file named alone.
    #[doc(hidden)]
    pub fn without_folder(mut self) -> Self {
        if let Subject::File(path) = &mut *self.subject {
            *path = path.file_name().unwrap_or_default().into();
        }
        self
    }

    #[doc(hidden)]
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    /// The line of the file, from 1.
    #[doc(hidden)]
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    #[doc(hidden)]
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl Message for Error {
    fn english(&self, terms: &dyn Terms) -> String {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        format!("{}{line}: {}", self.subject, self.kind.english(terms))
    }
}

/// An error from a parser, which does not know the file's path.
#[derive(Debug)]
pub(crate) struct ParseError {
    line: Option<usize>,
    kind: Box<ErrorKind>,
}

impl ParseError {
    pub(crate) fn new(kind: impl Into<ErrorKind>) -> Self {
        Self { line: None, kind: Box::new(kind.into()) }
    }

    pub(crate) fn at(line: usize, kind: impl Into<ErrorKind>) -> Self {
        Self { line: Some(line), kind: Box::new(kind.into()) }
    }

    pub(crate) fn into_kind(self) -> ErrorKind {
        *self.kind
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { subject: Box::new(Subject::File(path.to_owned())), line: self.line, kind: self.kind }
    }
}

impl From<eco_core::Error> for ParseError {
    fn from(error: eco_core::Error) -> Self {
        Self::new(error)
    }
}
