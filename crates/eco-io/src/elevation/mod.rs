//! Digital elevation models (DEMs). Each reader yields a raster in the file's own units, and one step then
//! resolves those units, so the same rules apply to every format.

mod binary_grid;
mod datum;
mod esri_ascii;
mod files;
mod geo_keys;
mod geotiff;
mod heightmap;
mod hgt;
mod map_unit;
mod mosaic;
mod prj;
mod projection;
mod raster;
mod reprojection;
mod sidecar;
mod terrain_rgb;
mod tiff_mask;
mod units;
mod wkt;
mod xyz;
mod xyz_columns;

use std::path::Path;

use eco_core::terrain::{Grid, Heightfield, Layer, Site};

use self::files::Files;
use self::mosaic::Mosaic;
use self::raster::Raster;
pub(crate) use self::reprojection::Reprojection;
use crate::archive::{self, Budget};
use crate::format::{self, GZIP_SIGNATURE, PNG_SIGNATURE, ZIP_SIGNATURE};
use crate::message::{self, ElevationError, ElevationNote, FileFormat, Note, ParseError, Wanted};
use crate::{Error, extension, table};

/// The usual extensions of the formats that are read.
#[doc(hidden)]
pub const EXTENSIONS: &[&str] = &[
    "tif", "tiff", "asc", "xyz", "txt", "csv", "dmr", "hgt", "png", "r16", "raw", "bil", "bsq", "bip", "flt",
    "hdr", "zip", "gz", "xlsx", "ods",
];

/// The most that one archive may unpack to, with those inside it.
const MAX_UNPACKED_BYTES: u64 = 512 << 20;

/// Archives may be nested this deep.
const MAX_ARCHIVE_DEPTH: usize = 2;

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

/// Reads GeoTIFF, ESRI ASCII, XYZ points, SRTM `.hgt`, `.bil`, `.flt`, PNG or raw 16-bit heights, with their
/// sidecars. The tiles in a folder or a zip archive are joined, and gzip is unpacked.
pub fn read(path: &Path, overrides: Overrides) -> Result<Elevation, Error> {
    read_tiles(&[path], overrides)
}

/// [`read`] for adjacent files, which are joined.
#[doc(hidden)]
pub fn read_tiles(paths: &[impl AsRef<Path>], overrides: Overrides) -> Result<Elevation, Error> {
    let mut mosaic = Mosaic::default();
    for path in paths.iter().map(AsRef::as_ref) {
        let tiles = if path.is_dir() { files::rasters_in(path)? } else { vec![path.to_owned()] };
        for tile in tiles {
            add_file(&Files::Disk, &tile, &mut Budget::new(MAX_UNPACKED_BYTES), 0, &mut mosaic)?;
        }
    }
    let first = paths.first().map_or(Path::new(""), AsRef::as_ref);
    let (land, notes) =
        units::resolve(mosaic.join(first)?, overrides).map_err(|error| error.in_file(first))?;
    let typed_notes: Vec<Note> = notes.into_iter().map(Note::Elevation).collect();
    Ok(Elevation { land, notes: message::to_strings(&typed_notes), typed_notes })
}

/// Adds the raster at `path`, or those in an archive, which lies inside `depth` others.
fn add_file(
    files: &Files,
    path: &Path,
    budget: &mut Budget,
    depth: usize,
    mosaic: &mut Mosaic,
) -> Result<(), Error> {
    let in_file = |error: ParseError| error.in_file(path);
    let mut name = files::uncompressed_name(path);
    let data_file = binary_grid::EXTENSIONS
        .iter()
        .filter(|_| extension(path) == "hdr")
        .map(|kind| path.with_extension(kind))
        .find(|data| data.is_file());
    let mut bytes = files.read(data_file.as_deref().unwrap_or(path))?;
    name = data_file.unwrap_or(name);
    // Raw heights can begin with any bytes.
    let is_raw =
        ["hgt", "r16", "raw"].iter().chain(&binary_grid::EXTENSIONS).any(|&kind| kind == extension(path));
    if !is_raw && bytes.starts_with(GZIP_SIGNATURE) {
        bytes = archive::gunzip(&bytes, budget).map_err(in_file)?.into();
    }
    if !is_raw && bytes.starts_with(ZIP_SIGNATURE) && !table::is_workbook(&bytes) && depth < MAX_ARCHIVE_DEPTH
    {
        let (members, rasters) = Files::unzip(path, &bytes, budget).map_err(in_file)?;
        if rasters.is_empty() && format::identify(&bytes, &extension(path)) != FileFormat::Archive {
            return Err(in_file(format::refusal(&bytes, &extension(path), Wanted::Terrain)));
        }
        drop(bytes);
        return rasters.iter().try_for_each(|raster| add_file(&members, raster, budget, depth + 1, mosaic));
    }

    let mut raster = if binary_grid::EXTENSIONS.contains(&extension(&name).as_str()) {
        let header = [name.with_extension("hdr"), sidecar::appended(&name, ".hdr")]
            .iter()
            .find_map(|header| files.sidecar_text(header));
        let (header_path, text) = header.ok_or_else(|| Error::new(path, ElevationError::NoHeaderFile))?;
        let layout = binary_grid::Layout::parse(&text, &extension(&name), bytes.len())
            .map_err(|error| error.in_file(&header_path))?;
        layout.read(&bytes).map_err(in_file)?
    } else {
        read_raster(&name, &bytes).map_err(in_file)?
    };
    let was_placed = raster.transform.is_some();
    sidecar::apply(files, &name, &mut raster)?;
    // A GIS takes the values of a placed grid as they are. Eight bits cannot be metres, though.
    if !was_placed
        && raster.transform.is_some()
        && (!bytes.starts_with(PNG_SIGNATURE) || raster.values.iter().any(|&value| value > 255.0))
    {
        raster.is_greyscale = false;
    }
    raster.normalise();
    mosaic.add(path, raster)
}

fn read_raster(path: &Path, bytes: &[u8]) -> Result<Raster, ParseError> {
    let kind = extension(path);
    match (kind.as_str(), format::identify(bytes, &kind)) {
        ("hgt", _) => hgt::read(&path.file_stem().unwrap_or_default().to_string_lossy(), bytes),
        ("r16" | "raw", _) => heightmap::read_raw(bytes),
        (_, FileFormat::Tiff) => geotiff::read(bytes),
        _ if bytes.starts_with(PNG_SIGNATURE) => heightmap::read_png(path, bytes),
        ("tif" | "tiff" | "png", seems) => {
            Err(ParseError::new(ElevationError::WrongSignature { extension: kind, seems }))
        }
        (_, seems) => {
            let may_be_grid = format::is_text(bytes)
                && (seems == FileFormat::Text
                    || has_text_grid(
                        &crate::text::decode(&bytes[..bytes.len().min(crate::text::START_BYTES)]).content,
                    ));
            if !may_be_grid && !table::is_workbook(bytes) {
                return Err(format::refusal(bytes, &kind, Wanted::Terrain));
            }
            let (text, sheet_note) = table::open(bytes, has_text_grid)?;
            let text = text.content;
            let is_esri = esri_ascii::detect(&text) || (kind == "asc" && !xyz::detect(&text));
            let mut raster = if is_esri { esri_ascii::read(&text)? } else { xyz::read(&text)? };
            raster.notes.splice(0..0, sheet_note.map(ElevationNote::Table));
            Ok(raster)
        }
    }
}

/// Whether a file is named as one that only describes a raster beside it.
#[doc(hidden)]
pub fn is_sidecar(path: &Path) -> bool {
    files::SIDECAR_EXTENSIONS.contains(&extension(path).as_str())
}

/// Whether `text` begins as an ESRI ASCII grid or a list of points does.
pub(crate) fn has_text_grid(text: &str) -> bool {
    esri_ascii::detect(text) || xyz::has_points(text)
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
