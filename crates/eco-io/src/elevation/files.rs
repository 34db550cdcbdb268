//! Where rasters and their sidecars are read from: the disk, or an archive that has been unpacked in memory.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::archive::{self, Budget};
use crate::message::{FileError, ParseError};
use crate::{Error, extension, text};

/// The extensions of sidecars, besides those that are made from the raster's own.
pub(super) const SIDECAR_EXTENSIONS: &[&str] =
    &["prj", "xml", "hdr", "msk", "wld", "tfw", "tifw", "tiffw", "pgw", "pngw", "blw", "bilw"];

const MAX_BYTES: u64 = 4 << 30;
const MAX_SIDECAR_BYTES: u64 = 128 << 20;

/// A folder is searched this deep, and may hold this many files.
const MAX_FOLDER_DEPTH: usize = 3;
const MAX_FILES: usize = 10_000;

/// Of a folder's or an archive's files, only those of the first of these groups that it has are read. The later
/// ones are often previews and descriptions.
const GROUPS: [&str; 8] =
    ["tif tiff", "hgt", "bil bsq bip flt", "asc", "xyz dmr", "zip", "png r16", "csv txt xlsx ods"];

/// Words in the names of the layers that come with heights but are none.
const OTHER_LAYERS: &str = "num msk stk mask hillshade hs shade slope aspect browse preview thumbnail readme licence license metadata meta";

pub(super) enum Files {
    Disk,
    /// By the archive's path and then the member's.
    Unpacked(BTreeMap<PathBuf, Vec<u8>>),
}

/// The path without a last `.gz`.
pub(super) fn uncompressed_name(path: &Path) -> PathBuf {
    if extension(path) == "gz" { path.with_extension("") } else { path.to_owned() }
}

/// The rasters among `paths`, in order.
fn rasters_among(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let is_other_layer = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        stem.split(|c: char| !c.is_alphanumeric())
            .any(|word| OTHER_LAYERS.split(' ').any(|other| other == word))
    };
    let group = |path: &PathBuf| {
        let kind = extension(&uncompressed_name(path));
        GROUPS
            .iter()
            .position(|group| group.split(' ').any(|own| own == kind))
            .filter(|_| !is_other_layer(path))
    };
    let first = paths.iter().filter_map(group).min();
    paths.retain(|path| first.is_some() && group(path) == first);
    paths.sort();
    paths
}

/// The rasters in a folder and the folders under it.
pub(super) fn rasters_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    let mut level = vec![folder.to_owned()];
    let mut count = 0;
    for _ in 0..MAX_FOLDER_DEPTH {
        for parent in std::mem::take(&mut level) {
            for entry in parent.read_dir().map_err(|error| Error::reading(&parent, &error))?.flatten() {
                count += 1;
                if count > MAX_FILES {
                    return Err(Error::new(folder, FileError::TooManyFiles { limit: MAX_FILES }));
                }
                let path = entry.path();
                match () {
                    _ if entry.file_name().to_string_lossy().starts_with('.') => {}
                    _ if path.is_dir() => level.push(path),
                    _ => found.extend(path.is_file().then_some(path)),
                }
            }
        }
        // Tiles beside each other are the terrain, whatever lies in folders under them.
        let rasters = rasters_among(std::mem::take(&mut found));
        if !rasters.is_empty() {
            return Ok(rasters);
        }
    }
    Ok(Vec::new())
}

impl Files {
    /// The rasters and sidecars of the zip archive at `path`, and the paths of the rasters.
    pub fn unzip(path: &Path, bytes: &[u8], budget: &mut Budget) -> Result<(Self, Vec<PathBuf>), ParseError> {
        let inside = |name: &str| path.join(name.replace('\\', "/").trim_start_matches('/'));
        let rasters = rasters_among(archive::zip_names(bytes)?.iter().map(|name| inside(name)).collect());
        let is_wanted = |name: &str| {
            rasters.binary_search(&inside(name)).is_ok()
                || SIDECAR_EXTENSIONS.contains(&extension(name.as_ref()).as_str())
        };
        let members = archive::unzip(bytes, budget, is_wanted)?;
        Ok((
            Self::Unpacked(members.into_iter().map(|(name, bytes)| (inside(&name), bytes)).collect()),
            rasters,
        ))
    }

    fn read_within(&self, path: &Path, limit: u64) -> Result<Cow<'_, [u8]>, Error> {
        match self {
            Self::Disk => text::read_bytes(path, limit).map(Cow::Owned),
            Self::Unpacked(members) => {
                members.get(path).map(Cow::from).ok_or_else(|| Error::new(path, FileError::NotFound))
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<Cow<'_, [u8]>, Error> {
        self.read_within(path, MAX_BYTES)
    }

    /// A sidecar and its path, whose extension may be in capitals.
    pub fn sidecar(&self, path: &Path) -> Option<(PathBuf, Cow<'_, [u8]>)> {
        let spellings = [path.to_owned(), path.with_extension(extension(path).to_uppercase())];
        let mut present = spellings.into_iter().filter(|path| !matches!(self, Self::Disk) || path.is_file());
        present.find_map(|path| self.read_within(&path, MAX_SIDECAR_BYTES).ok().map(|bytes| (path, bytes)))
    }

    pub fn sidecar_text(&self, path: &Path) -> Option<(PathBuf, String)> {
        self.sidecar(path).map(|(path, bytes)| (path, text::decode(&bytes).content))
    }
}
