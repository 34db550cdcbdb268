//! The files that were last opened or saved, kept as one path a line.

use std::path::{Path, PathBuf};

use crate::library::Library;

const MAX_FILES: usize = 10;

fn list_path(library: &Library) -> PathBuf {
    library.home.join("recent.txt")
}

pub fn files(library: &Library) -> Vec<PathBuf> {
    std::fs::read_to_string(list_path(library))
        .unwrap_or_default()
        .lines()
        .map(PathBuf::from)
        .filter(|path| path.is_file())
        .collect()
}

pub fn add(library: &Library, file: &Path) {
    let Ok(file) = std::path::absolute(file) else { return };
    let earlier = files(library).into_iter().filter(|other| *other != file);
    let lines: String = [file.clone()]
        .into_iter()
        .chain(earlier)
        .take(MAX_FILES)
        .map(|path| format!("{}\n", path.display()))
        .collect();
    // The list is a convenience, and no reason to trouble someone whose folder cannot be written.
    _ = eco_io::write_bytes(&list_path(library), lines.as_bytes());
}
