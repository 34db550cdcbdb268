//! File names, and the paths by which one file refers to another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const MAX_STEM_CHARS: usize = 60;

/// A path's extension in lower case, or nothing.
#[doc(hidden)]
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Sanitises text into a name that is safe in a file system and inside OBJ and POV-Ray files.
#[doc(hidden)]
pub fn safe_file_stem(name: &str) -> String {
    let sanitised: String = name
        .chars()
        .take(MAX_STEM_CHARS)
        .map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' })
        .collect();
    match sanitised.trim_matches(['_', '-']) {
        "" => "tree".to_owned(),
        stem if is_reserved_on_windows(stem) => format!("{stem}_"),
        stem => stem.to_owned(),
    }
}

/// Windows takes these names for devices, whatever their extension.
fn is_reserved_on_windows(stem: &str) -> bool {
    matches!(
        stem.to_ascii_lowercase().as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

pub(crate) fn folder_of(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    file.parent().map(Path::to_owned).unwrap_or_default()
}

/// Makes a path that is stored in `file` absolute. Backslashes are tried as separators too.
pub(crate) fn resolve(stored: &mut String, file: &Path) {
    let candidates = [stored.clone(), stored.replace('\\', "/")].map(|stored| folder_of(file).join(stored));
    *stored =
        candidates.iter().find(|path| path.exists()).unwrap_or(&candidates[0]).to_string_lossy().into_owned();
}

/// Makes a path relative to the folder of `file` if it is inside it, so that the folder can be moved.
pub(crate) fn make_relative(stored: &mut String, file: &Path) {
    let absolute = std::path::absolute(&*stored).unwrap_or_else(|_| PathBuf::from(&*stored));
    *stored = match absolute.strip_prefix(folder_of(file)) {
        Ok(relative) => relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"),
        Err(_) => absolute.to_string_lossy().into_owned(),
    };
}

/// Replaces each path with its file name. Equal paths get the same name, and different paths get different
/// names: the second `plot.csv` becomes `plot-2.csv`.
pub(crate) fn strip_folders(paths: Vec<&mut String>) {
    // Both separators count, since the path may have been written on another system.
    let file_name = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
    // What has no folder is kept, since it may be the name of a built-in species.
    let (bare, with_folder): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| file_name(path) == **path);
    let mut taken: BTreeSet<String> = bare.into_iter().map(|name| name.clone()).collect();
    let mut names: BTreeMap<String, String> = BTreeMap::new();
    for path in with_folder {
        let name = names.entry(path.clone()).or_insert_with(|| {
            let plain = file_name(path);
            let (stem, extension) = plain.split_at(plain.rfind('.').unwrap_or(plain.len()));
            let mut name = plain.clone();
            let mut number = 1;
            while !taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}-{number}{extension}");
            }
            name
        });
        path.clone_from(name);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn different_paths_get_different_file_names() {
        let mut paths = [
            "/a/plot.csv",
            "/b/plot.csv",
            "/a/plot.csv",
            r"C:\Users\c\plot.csv",
            "plot-2.csv",
            "d/beech",
            "beech",
        ]
        .map(String::from);
        super::strip_folders(paths.iter_mut().collect());
        assert_eq!(
            paths,
            ["plot.csv", "plot-3.csv", "plot.csv", "plot-4.csv", "plot-2.csv", "beech-2", "beech"]
        );
    }
}
