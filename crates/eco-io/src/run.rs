//! Saved runs: one file with the scenario, its species, land and attachments, and the forest in one year.
//!
//! The file is a signature, a version, the length of its body, the body, and a CRC-32 of all before it. The
//! body is a deflated [postcard](https://postcard.jamesmunns.com/wire-format) of [`Body`]. The scenario and
//! the species are RON text in it, so that they keep their own versions.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use eco_core::Species;
use eco_core::forest::{Moment, Scenario};
use eco_core::terrain::{GeoKeys, Georeference, Heightfield};
use flate2::{Compression, read::DeflateDecoder, write::DeflateEncoder};
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::message::{ParseError, RunError};
use crate::{Attachments, Error, ron_file, safe_file_stem, scenario, species, text, write_bytes};

/// The extension of a saved run.
pub const EXTENSION: &str = "sylva";

/// Its line ends and its high bit show up a transfer that took it for text.
const SIGNATURE: &[u8] = b"\x89SylvaRun\r\n\x1a";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 4 << 30;

/// All that a run needs to be shown, and to go on or back.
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
    /// The forest, and its figures.
    pub moment: Moment,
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
    moment: Moment,
}

impl SavedRun {
    /// Gathers a run, reading any of the species' images that `attachments` lacks.
    pub fn new(
        scenario: &Scenario,
        species: &[Species],
        land: Arc<Heightfield>,
        attachments: &Attachments,
        moment: Moment,
    ) -> Result<Self, Error> {
        let (mut scenario, mut species, mut known) =
            (scenario.clone(), species.to_vec(), attachments.clone());
        let mut attachments = Attachments::default();
        for path in scenario::attached_paths(&mut scenario)
            .chain(species.iter_mut().flat_map(|species| species::image_paths(&mut species.look)))
        {
            attachments.0.insert(path.clone(), known.get(path)?.to_vec());
        }
        Ok(Self { scenario, species, land, attachments, moment })
    }

    /// Textures are read from files, so this writes any of the species' images that is not where it was, as
    /// it was, into `folder`, and has the species name it there.
    #[doc(hidden)]
    pub fn unpack_images(&mut self, folder: &Path) -> Result<(), Error> {
        for path in self.species.iter_mut().flat_map(|species| species::image_paths(&mut species.look)) {
            let bytes = self.attachments.get(path)?;
            let is_there = |path: &Path| {
                path.is_file() && text::read_bytes(path, bytes.len() as u64).is_ok_and(|own| own == bytes)
            };
            if !is_there(Path::new(path)) {
                let stem = safe_file_stem(&Path::new(path).file_stem().unwrap_or_default().to_string_lossy());
                let copy = folder.join(format!(
                    "{stem}-{:08x}.{}",
                    crc32fast::hash(bytes),
                    safe_file_stem(&crate::extension(Path::new(path)))
                ));
                if !is_there(&copy) {
                    write_bytes(&copy, bytes)?;
                }
                *path = copy.to_string_lossy().into_owned();
            }
        }
        Ok(())
    }
}

/// Whether the file at `path` is a saved run, by its first bytes or failing that by its name.
#[doc(hidden)]
pub fn is_saved_run(path: &Path) -> bool {
    let mut start = [0; 9];
    let signed = path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && SIGNATURE.starts_with(&start);
    signed || crate::extension(path) == EXTENSION
}

// TEMP-ALIAS
#[doc(hidden)]
#[deprecated(note = "renamed to `is_saved_run`")]
pub fn is_one(path: &Path) -> bool {
    is_saved_run(path)
}

/// Writes a run. If that fails, any old file is left whole.
pub fn write(path: &Path, run: &SavedRun) -> Result<(), Error> {
    let (grid, map) = (run.land.heights(), run.land.georeference());
    let encode = || -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let body = Body {
            scenario: ron_file::to_text(&run.scenario)?,
            species: run.species.iter().map(ron_file::to_text).collect::<Result<_, _>>()?,
            columns: grid.columns(),
            cell_m: grid.cell_m(),
            heights: grid.values().to_vec(),
            sea_level_m: run.land.sea_level_m(),
            north_west: map.north_west,
            step: map.step,
            latitude: map.latitude,
            keys: (map.keys.directory.clone(), map.keys.numbers.clone(), map.keys.text.clone()),
            attachments: run.attachments.clone(),
            moment: run.moment.clone(),
        };
        Ok(seal(&postcard::to_stdvec(&body)?)?)
    };
    write_bytes(path, &encode().map_err(|error| Error::writing(path, error))?)
}

/// The file that holds a body.
pub(crate) fn seal(body: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut packer = DeflateEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(body)?;
    let packed = packer.finish()?;
    let mut bytes =
        [SIGNATURE, &VERSION.to_le_bytes(), &(packed.len() as u64).to_le_bytes(), &packed].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

fn damaged(cause: &dyn std::fmt::Display) -> ParseError {
    ParseError::new(RunError::Undecodable { detail: cause.to_string() })
}

/// The body of a file that is whole.
pub(crate) fn unseal(bytes: &[u8]) -> Result<Vec<u8>, ParseError> {
    if !bytes.starts_with(&SIGNATURE[..bytes.len().min(SIGNATURE.len())]) {
        return Err(ParseError::new(RunError::WrongSignature));
    }
    let truncated = || ParseError::new(RunError::TruncatedHeader { bytes: bytes.len() });
    let (version, rest) =
        bytes.get(SIGNATURE.len()..).and_then(<[u8]>::split_first_chunk).ok_or_else(truncated)?;
    let (length, rest) = rest.split_first_chunk().ok_or_else(truncated)?;
    let (version, length) = (u32::from_le_bytes(*version), u64::from_le_bytes(*length));
    if version > VERSION {
        return Err(ParseError::new(RunError::NewerVersion { version, newest: VERSION }));
    }
    if (rest.len() as u64) < length.saturating_add(4) {
        let expected = length.saturating_add((bytes.len() - rest.len()) as u64 + 4);
        return Err(ParseError::new(RunError::TruncatedBody { bytes: bytes.len(), expected }));
    }
    let (packed, sum) = rest.split_at(length as usize);
    if sum != crc32fast::hash(&bytes[..bytes.len() - sum.len()]).to_le_bytes() {
        return Err(ParseError::new(RunError::ChecksumMismatch));
    }
    let mut body = Vec::new();
    DeflateDecoder::new(packed).take(MAX_BYTES).read_to_end(&mut body).map_err(|error| damaged(&error))?;
    Ok(body)
}

fn parse(bytes: &[u8]) -> Result<SavedRun, ParseError> {
    let body: Body = postcard::from_bytes(&unseal(bytes)?).map_err(|error| damaged(&error))?;
    let mut scenario = scenario::parse(&body.scenario)?;
    let mut species = body.species.iter().map(|text| species::parse(text)).collect::<Result<Vec<_>, _>>()?;
    let images = species.iter_mut().flat_map(|species| species::image_paths(&mut species.look));
    let has_files = scenario::attached_paths(&mut scenario)
        .chain(images)
        .all(|path| body.attachments.0.contains_key(path));
    if !has_files || species.len() != scenario.species.len() {
        return Err(ParseError::new(RunError::MissingInput));
    }
    let mut map = Georeference::new(body.north_west, body.step);
    let (directory, numbers, text) = body.keys;
    (map.latitude, map.keys) = (body.latitude, GeoKeys { directory, numbers, text });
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
