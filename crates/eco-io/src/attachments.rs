use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Error, text};

/// The contents of the small files that a scenario and its species name, by their paths.
///
/// Each is read once, so a run continues with the bytes that it began with, and a saved run can carry them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Attachments(pub(crate) BTreeMap<String, Vec<u8>>);

impl Attachments {
    const MAX_BYTES: u64 = 256 << 20;

    /// Whether the file at `path` has been read.
    pub fn holds(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub(crate) fn get(&mut self, path: &str) -> Result<&[u8], Error> {
        self.get_within(path, Self::MAX_BYTES)
    }

    /// As [`Self::get`], for a kind of file that has a lower limit.
    pub(crate) fn get_within(&mut self, path: &str, max_bytes: u64) -> Result<&[u8], Error> {
        if !self.0.contains_key(path) {
            self.0.insert(path.to_owned(), text::read_bytes(Path::new(path), max_bytes)?);
        }
        Ok(&self.0[path])
    }
}
