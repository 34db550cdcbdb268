//! Digital elevation models (DEMs). Each reader yields a raster in the file's own units, and one step then
//! resolves those units, so the same rules apply to every format.

mod esri_ascii;
mod geo_keys;
mod geotiff;
mod heightmap;
mod hgt;
mod prj;
mod projection;
mod units;
mod wkt;
mod xyz;

use std::path::Path;

use eco_core::terrain::{Georeference, Grid, Heightfield, Layer, Site};

use crate::message::{ElevationError, ElevationNote, Note, ParseError};
use crate::{Error, extension, text};

/// The usual extensions of the formats that are read.
#[doc(hidden)]
pub const EXTENSIONS: &[&str] =
    &["tif", "tiff", "asc", "xyz", "txt", "csv", "dmr", "hgt", "png", "r16", "raw"];

const MAX_BYTES: u64 = 4 << 30;

/// A NUL among this many characters marks a file as binary.
const BINARY_SAMPLE_CHARS: usize = 4096;

/// The header or the first point of a text grid is looked for in this many lines.
const DETECTION_LINES: usize = 200;

/// The user's values for what a file states wrongly or leaves out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    /// The side of a cell in metres.
    pub cell_size_m: Option<f32>,
    /// The metres in one unit of height.
    pub height_scale: Option<f32>,
}

impl Overrides {
    /// Overrides of either, both or neither.
    pub fn new(cell_size_m: Option<f32>, height_scale: Option<f32>) -> Self {
        Self { cell_size_m, height_scale }
    }
}

/// Land read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elevation {
    /// The heights in metres.
    pub land: Heightfield,
    /// What had to be assumed, and how to override it. These should be shown to the user.
    pub notes: Vec<String>,
    /// The same notes, for a front end to word.
    #[doc(hidden)]
    pub typed_notes: Vec<Note>,
}

/// The unit of a raster's map coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum MapUnit {
    #[default]
    Unknown,
    Degrees,
    /// A length of this many metres on the ground.
    Metres(f64),
}

/// A grid as a file holds it, north row first and west cell first.
#[derive(Default)]
struct Raster {
    columns: usize,
    values: Vec<f32>,
    georeference: Option<Georeference>,
    map_unit: MapUnit,
    /// The metres in one unit of height, if the file says.
    height_unit_m: Option<f64>,
    /// Whether the values are shades of grey, not heights in any unit.
    is_greyscale: bool,
    notes: Vec<ElevationNote>,
}

/// Reads GeoTIFF, ESRI ASCII, XYZ text, SRTM `.hgt`, grey PNG or raw 16-bit heights.
pub fn read(path: &Path, overrides: Overrides) -> Result<Elevation, Error> {
    let bytes = text::read_bytes(path, MAX_BYTES)?;
    let raster = read_raster(path, &bytes);
    drop(bytes);
    raster.and_then(|raster| units::resolve(raster, overrides)).map_err(|error| error.in_file(path))
}

fn read_raster(path: &Path, bytes: &[u8]) -> Result<Raster, ParseError> {
    let starts = |signatures: &[&[u8]]| signatures.iter().any(|signature| bytes.starts_with(signature));
    match extension(path).as_str() {
        "hgt" => hgt::read(&path.file_stem().unwrap_or_default().to_string_lossy(), bytes),
        "r16" | "raw" => heightmap::read_raw(bytes),
        _ if starts(&[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]) => geotiff::read(bytes),
        _ if starts(&[b"\x89PNG"]) => heightmap::read_png(bytes),
        _ if starts(&[b"PK\x03\x04", b"\x1f\x8b"]) => Err(ParseError::new(ElevationError::Archive)),
        extension @ ("tif" | "tiff" | "png") => {
            Err(ParseError::new(ElevationError::WrongSignature { extension: extension.to_owned() }))
        }
        extension => {
            let text = text::decode(bytes).content;
            if text.chars().take(BINARY_SAMPLE_CHARS).any(|c| c == '\0') {
                return Err(ParseError::new(ElevationError::UnknownFormat));
            }
            let mut raster = if esri_ascii::detect(&text) || (extension == "asc" && !xyz::detect(&text)) {
                esri_ascii::read(&text)?
            } else {
                xyz::read(&text)?
            };
            prj::apply_sidecar(path, &mut raster);
            Ok(raster)
        }
    }
}

/// Writes a layer of a site as a GeoTIFF on the grid of its land, and in the same place on the map.
pub fn write_geotiff(path: &Path, site: &Site, layer: Layer) -> Result<(), Error> {
    write_layer_grid(path, site, layer, &site.layer(layer))
}

/// [`write_geotiff`] for a `grid` that [`Site::layer`] has already given.
#[doc(hidden)]
pub fn write_layer_grid(path: &Path, site: &Site, layer: Layer, grid: &Grid) -> Result<(), Error> {
    write_grid(path, site, layer.unit(), grid)
}

/// [`write_geotiff`] for any grid of the land's cells.
#[doc(hidden)]
pub fn write_grid(path: &Path, site: &Site, unit: &str, grid: &Grid) -> Result<(), Error> {
    let unit = unit.replace('°', "degree").replace('²', "2");
    let bytes = geotiff::encode(grid, &unit, site.land().georeference())
        .map_err(|error| Error::writing(path, error))?;
    crate::write_bytes(path, &bytes)
}

/// The side of the square of 16-bit heights that `bytes` hold.
fn square_side(bytes: &[u8]) -> Result<usize, ParseError> {
    let side = (bytes.len() / 2).isqrt();
    if 2 * side * side != bytes.len() || side < 2 {
        return Err(ParseError::new(ElevationError::NotSquare { bytes: bytes.len() }));
    }
    Heightfield::check_size(side, side)?;
    Ok(side)
}
