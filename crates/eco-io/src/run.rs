//! Saved runs: one file with the scenario, its species, land and attachments, and the forest in one year.
//!
//! The file is a signature, a version, the length of its body, the body, and a CRC-32 of all before it. The
//! body is a deflated [postcard](https://postcard.jamesmunns.com/wire-format) of [`Body`]. The scenario and
//! the species are RON text in it, so that they keep their own versions.
//!
//! Runs are shared with other people, so a path is written as its file name alone. Older runs hold whole paths,
//! which serve equally well as keys of the attachments.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use eco_core::Species;
use eco_core::forest::{EventKind, RunState, Scenario};
use eco_core::terrain::{GeoKeys, Georeference, Heightfield};
use flate2::{Compression, read::DeflateDecoder, write::DeflateEncoder};
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::message::{ParseError, RunError};
use crate::{Attachments, Error, paths, ron_file, safe_file_stem, scenario, species, text, write_bytes};

/// The extension of a saved run.
pub const EXTENSION: &str = "sylva";

/// As in PNG's, the line ends and the high bit reveal a transfer in text mode.
const SIGNATURE: &[u8] = b"\x89SylvaRun\r\n\x1a";
const VERSION: u32 = 2;
/// How postcard writes an `Option` that is `None`.
const POSTCARD_NONE: u8 = 0;
const CHECKSUM_BYTES: u64 = 4;
/// How much of the signature identifies a run: the part before the line ends.
const SIGNATURE_NAME_BYTES: usize = 9;
const MAX_BYTES: u64 = 4 << 30;

/// All that a run needs to be shown, resumed or rewound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedRun {
    /// The scenario. The paths in it are only names for what is kept here.
    pub scenario: Scenario,
    /// Its species, in its order and without its changes to them.
    pub species: Vec<Species>,
    /// Its land.
    pub land: Arc<Heightfield>,
    /// Its tables and images.
    #[doc(hidden)]
    pub attachments: Attachments,
    /// The forest, and its statistics.
    pub moment: RunState,
}

#[derive(Serialize, Deserialize)]
struct Body {
    scenario: String,
    species: Vec<String>,
    columns: usize,
    cell_m: Vec2,
    heights: Vec<f32>,
    sea_level_m: Option<f32>,
    north_west: DVec2,
    step: DVec2,
    latitude: Option<f32>,
    keys: (Vec<u16>, Vec<f64>, String),
    attachments: Attachments,
    moment: RunState,
}

impl SavedRun {
    /// Gathers a run, reading any of the species' images that `attachments` lacks.
    pub fn new(
        scenario: &Scenario,
        species: &[Species],
        land: Arc<Heightfield>,
        attachments: &Attachments,
        moment: RunState,
    ) -> Result<Self, Error> {
        let mut scenario = scenario.clone();
        let mut species = species.to_vec();
        let contents = read_attached(&mut scenario, &mut species, attachments)?;
        let attachments = attach(&mut scenario, &mut species, contents);
        Ok(Self { scenario, species, land, attachments, moment })
    }

    /// Textures are read from files, so this extracts each of the species' images into `folder` and points the
    /// species at the copy, unless its path already leads to the same bytes.
    #[doc(hidden)]
    pub fn unpack_images(&mut self, folder: &Path) -> Result<(), Error> {
        for path in image_paths(&mut self.species) {
            let bytes = self.attachments.get(path)?;
            let has_same_bytes = |path: &Path| {
                path.is_file() && text::read_bytes(path, bytes.len() as u64).is_ok_and(|found| found == bytes)
            };
            if !has_same_bytes(Path::new(path)) {
                let stem = safe_file_stem(&Path::new(path).file_stem().unwrap_or_default().to_string_lossy());
                // A run that was opened and saved again already has the checksum in the image's name.
                let suffix = format!("-{:08x}", crc32fast::hash(bytes));
                let stem = stem.trim_end_matches(&suffix);
                let extension = safe_file_stem(&crate::extension(Path::new(path)));
                let copy = folder.join(format!("{stem}{suffix}.{extension}"));
                if !has_same_bytes(&copy) {
                    write_bytes(&copy, bytes)?;
                }
                *path = copy.to_string_lossy().into_owned();
            }
        }
        Ok(())
    }
}

fn image_paths(species: &mut [Species]) -> impl Iterator<Item = &mut String> {
    species.iter_mut().flat_map(|species| species::image_paths(&mut species.look))
}

/// The paths of the files that a run carries as attachments.
fn attached_paths<'a>(
    scenario: &'a mut Scenario,
    species: &'a mut [Species],
) -> impl Iterator<Item = &'a mut String> {
    scenario::attached_paths(scenario).chain(image_paths(species))
}

/// The contents of each of [`attached_paths`], from `known` or else from the disk.
fn read_attached(
    scenario: &mut Scenario,
    species: &mut [Species],
    known: &Attachments,
) -> Result<Vec<Vec<u8>>, Error> {
    let mut known = known.clone();
    attached_paths(scenario, species).map(|path| known.get(path).map(<[u8]>::to_vec)).collect()
}

/// Files `contents` under [`attached_paths`], in their order.
fn attach(scenario: &mut Scenario, species: &mut [Species], contents: Vec<Vec<u8>>) -> Attachments {
    Attachments(attached_paths(scenario, species).map(|path| path.clone()).zip(contents).collect())
}

/// Whether the file at `path` is a saved run, by its first bytes or failing that by its name.
#[doc(hidden)]
pub fn is_saved_run(path: &Path) -> bool {
    let mut start = [0; SIGNATURE_NAME_BYTES];
    let has_signature = path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && SIGNATURE.starts_with(&start);
    has_signature || crate::extension(path) == EXTENSION
}

/// Writes a run, with file names in place of its paths. If that fails, any old file is left whole.
pub fn write(path: &Path, run: &SavedRun) -> Result<(), Error> {
    let mut scenario = run.scenario.clone();
    let mut species = run.species.clone();
    let contents = read_attached(&mut scenario, &mut species, &run.attachments)?;
    paths::strip_folders(scenario::possible_paths(&mut scenario).chain(image_paths(&mut species)).collect());
    let attachments = attach(&mut scenario, &mut species, contents);

    let grid = run.land.heights();
    let map = run.land.georeference();
    let encode = || -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let body = Body {
            scenario: ron_file::to_text(&scenario)?,
            species: species.iter().map(ron_file::to_text).collect::<Result<_, _>>()?,
            columns: grid.columns(),
            cell_m: grid.cell_m(),
            heights: grid.values().to_vec(),
            sea_level_m: run.land.sea_level_m(),
            north_west: map.north_west,
            step: map.step,
            latitude: map.latitude,
            keys: (map.keys.directory.clone(), map.keys.numbers.clone(), map.keys.text.clone()),
            attachments,
            moment: run.moment.clone(),
        };
        Ok(encode_container(&postcard::to_stdvec(&body)?)?)
    };
    write_bytes(path, &encode().map_err(|error| Error::writing(path, error))?)
}

/// Deflates a body, and adds the header and the checksum.
pub(crate) fn encode_container(body: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(body)?;
    let deflated = encoder.finish()?;
    let mut bytes =
        [SIGNATURE, &VERSION.to_le_bytes(), &(deflated.len() as u64).to_le_bytes(), &deflated].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

fn undecodable(cause: &dyn std::fmt::Display) -> ParseError {
    ParseError::new(RunError::Undecodable { detail: cause.to_string() })
}

/// Verifies a file's header and checksum, and inflates its body, which is migrated to the newest version.
pub(crate) fn decode_container(bytes: &[u8]) -> Result<Vec<u8>, ParseError> {
    if !bytes.starts_with(&SIGNATURE[..bytes.len().min(SIGNATURE.len())]) {
        return Err(ParseError::new(RunError::WrongSignature));
    }
    let truncated = || ParseError::new(RunError::TruncatedHeader { bytes: bytes.len() });
    let (version, rest) =
        bytes.get(SIGNATURE.len()..).and_then(<[u8]>::split_first_chunk).ok_or_else(truncated)?;
    let (length, rest) = rest.split_first_chunk().ok_or_else(truncated)?;
    let version = u32::from_le_bytes(*version);
    let length = u64::from_le_bytes(*length);
    if version > VERSION {
        return Err(ParseError::new(RunError::NewerVersion { version, newest: VERSION }));
    }
    if (rest.len() as u64) < length.saturating_add(CHECKSUM_BYTES) {
        let expected = length.saturating_add((bytes.len() - rest.len()) as u64 + CHECKSUM_BYTES);
        return Err(ParseError::new(RunError::TruncatedBody { bytes: bytes.len(), expected }));
    }
    let (deflated, checksum) = rest.split_at(length as usize);
    if checksum != crc32fast::hash(&bytes[..bytes.len() - checksum.len()]).to_le_bytes() {
        return Err(ParseError::new(RunError::ChecksumMismatch));
    }
    let mut body = Vec::new();
    DeflateDecoder::new(deflated)
        .take(MAX_BYTES)
        .read_to_end(&mut body)
        .map_err(|error| undecodable(&error))?;
    if version < 2 {
        // Version 2 ends in the calibrated model's part of the state, which a classic run does not have.
        body.push(POSTCARD_NONE);
    }
    Ok(body)
}

fn parse(bytes: &[u8]) -> Result<SavedRun, ParseError> {
    let body: Body = postcard::from_bytes(&decode_container(bytes)?).map_err(|error| undecodable(&error))?;
    let mut scenario = scenario::parse(&body.scenario)?;
    if bytes[SIGNATURE.len()..].starts_with(&1_u32.to_le_bytes()) {
        for event in &mut scenario.events {
            if let EventKind::Stems(table) = &mut event.what {
                table.version_1_rules = true;
            }
        }
    }
    let mut species = body.species.iter().map(|text| species::parse(text)).collect::<Result<Vec<_>, _>>()?;
    let has_files =
        attached_paths(&mut scenario, &mut species).all(|path| body.attachments.0.contains_key(path));
    if !has_files || species.len() != scenario.species.len() {
        return Err(ParseError::new(RunError::MissingInput));
    }
    let mut map = Georeference::new(body.north_west, body.step);
    let (directory, numbers, text) = body.keys;
    map.latitude = body.latitude;
    map.keys = GeoKeys { directory, numbers, text };
    let land = Heightfield::new(body.columns, body.heights, body.cell_m, Some(map))?
        .with_sea_level(body.sea_level_m);
    Ok(SavedRun {
        scenario,
        species,
        land: Arc::new(land),
        attachments: body.attachments,
        moment: body.moment,
    })
}

/// Reads a run. One that is cut off, damaged or of a newer version is refused.
pub fn read(path: &Path) -> Result<SavedRun, Error> {
    parse(&text::read_bytes(path, MAX_BYTES)?).map_err(|error| error.in_file(path))
}

#[cfg(test)]
mod tests {
    use eco_core::forest::{Event, StemTable, TerrainSource};

    use super::*;

    #[test]
    fn a_saved_run_holds_file_names_and_no_folder() {
        let root = tempfile::Builder::new().prefix("private-home").tempdir().unwrap();
        let file = |name: &str, contents: &str| {
            let path = root.path().join(name);
            write_bytes(&path, contents.as_bytes()).unwrap();
            path.to_string_lossy().into_owned()
        };
        let mut scenario = Scenario::default();
        scenario.terrain =
            TerrainSource::File { path: file("land.asc", "land"), cell_size: None, height_scale: None };
        scenario.species = vec![file("private-a/own.ron", "()"), file("private-b/no-extension", "()")];
        for (name, contents) in [("private-a/plot.csv", "first"), ("private-b/plot.csv", "second")] {
            let mut table = StemTable::default();
            table.path = file(name, contents);
            scenario.events.push(Event::new(0, EventKind::Stems(table)));
        }
        let mut species = vec![Species::default(); 2];
        species[1].look.bark_image = Some(file("private-a/bark.png", "bark"));
        let old = parse(include_bytes!("../../../tests/fixtures/run-v1.sylva")).unwrap();
        let mut run =
            SavedRun::new(&scenario, &species, old.land, &Attachments::default(), old.moment).unwrap();

        // The second round saves a run whose image has been extracted into a folder, and the third does so again.
        let path = root.path().join("run.sylva");
        let extracted = format!("bark-{:08x}.png", crc32fast::hash(b"bark"));
        for image in ["bark.png", &extracted, &extracted] {
            write(&path, &run).unwrap();
            let body = decode_container(&std::fs::read(&path).unwrap()).unwrap();
            assert_eq!(String::from_utf8_lossy(&body).find("private"), None, "a folder is stored");

            run = read(&path).unwrap();
            assert_eq!(run.scenario.species, ["own.ron", "no-extension"]);
            let stored: Vec<(String, Vec<u8>)> = attached_paths(&mut run.scenario, &mut run.species)
                .map(|name| (name.clone(), run.attachments.0[name].clone()))
                .collect();
            let expected = [("plot.csv", "first"), ("plot-2.csv", "second"), (image, "bark")];
            assert_eq!(
                stored,
                expected.map(|(name, contents)| (name.to_owned(), contents.as_bytes().to_vec()))
            );
            run.unpack_images(&root.path().join("private-images")).unwrap();
        }
    }
}
