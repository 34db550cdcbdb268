//! Notes and errors from reading elevation files.

use super::{FileFormat, Message, Setting, TableNote, Terms, Wanted};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ElevationNote {
    // Units
    TooSteep { mean_slope_degrees: f64 },
    TooFlat { relief_m: f64, width_m: f64 },
    UndeclaredNodata { value: f32 },
    CellSizeAssumed { cell_m: f64 },
    DegreesAssumed,
    MetresAssumed,
    DegreesTakenAsMetres,
    ProjectedTakenAsDegrees,
    HeightScaleAssumed { step_m: f64 },
    FeetAssumed,

    // Single formats
    TileLocationAssumed,
    ColourImage,
    BigEndian,
    SeveralBands,
    MaskIgnored,
    NegativeYScale,
    ColourEncoding { encoding: &'static str },
    WebTile,
    Table(TableNote),

    // Several files
    SidecarIgnored { name: String },
    MemberRead { name: String },
    TilesJoined { count: usize },
    TilesLeaveGaps { share: f64 },
}

impl Message for ElevationNote {
    fn english(&self, terms: &dyn Terms) -> String {
        let cell_size = terms.setting(Setting::CellSize);
        let height_scale = terms.setting(Setting::HeightScale);
        match self {
            Self::TooSteep { mean_slope_degrees } => format!(
                "the land is like needles, with a mean slope of {mean_slope_degrees:.0}°; if the units are wrong, set {cell_size} or {height_scale}"
            ),
            Self::TooFlat { relief_m, width_m } => format!(
                "the land is flat, rising {relief_m:.2} m in {width_m:.0} m; if the units are wrong, set {height_scale} or {cell_size}"
            ),
            Self::UndeclaredNodata { value } => {
                format!("the height {value:?} is taken to mean no data, though the file does not declare it")
            }
            Self::CellSizeAssumed { cell_m } => {
                format!("the file gives no cell size, so {cell_m} m is assumed; to override, set {cell_size}")
            }
            Self::DegreesAssumed => format!(
                "the file names no unit, and its coordinates are taken as degrees of longitude and latitude; to override, set {cell_size}"
            ),
            Self::MetresAssumed => format!(
                "the file names no unit, and its coordinates are taken as metres; to override, set {cell_size}"
            ),
            Self::DegreesTakenAsMetres => format!(
                "the file says degrees, but its coordinates are off the globe, so they are taken as metres; to override, set {cell_size}"
            ),
            Self::ProjectedTakenAsDegrees => format!(
                "the file says it is projected, but its coordinates make sense only as degrees, and are taken so; to override, set {cell_size}"
            ),
            Self::HeightScaleAssumed { step_m } => format!(
                "the file gives no height scale, so each step of grey is taken as {step_m} m; to override, set {height_scale}"
            ),
            Self::FeetAssumed => format!(
                "the map is in feet and the heights name no unit, so they are taken as feet too; to override, set {height_scale}"
            ),
            Self::TileLocationAssumed => {
                "the name does not say where the tile is, so it is put at 45° N, 0° E; name it like N44W072.hgt".into()
            }
            Self::ColourImage => {
                "the image is in colour, and its brightness is taken as height; a height map should be grey".into()
            }
            Self::BigEndian => "the heights make smooth land only with the high byte first, and are read so".into(),
            Self::SeveralBands => "the file has several bands, and the first is taken as the heights".into(),
            Self::NegativeYScale => {
                "the file's y scale is negative, so its first row is taken as the southern one, as GeoTIFF lays down; GDAL takes it as the northern one, so check that the land is not mirrored".into()
            }
            Self::ColourEncoding { encoding } => format!("the colours are decoded as heights in the {encoding} encoding"),
            Self::WebTile => "the path is taken as a web map tile's zoom, column and row, which give its place and its cell size".into(),
            Self::Table(note) => note.english(terms),
            Self::SidecarIgnored { name } => {
                format!("{} is in no known form of coordinate system, and is not used", terms.quote(name))
            }
            Self::MemberRead { name } => format!("the heights are read from {}", terms.quote(name)),
            Self::TilesJoined { count } => format!("{count} tiles are joined into one terrain"),
            Self::TilesLeaveGaps { share } => {
                format!("the tiles leave {:.0}% of their rectangle uncovered, which has no data", 100.0 * share)
            }
            Self::MaskIgnored => format!(
                "the file's mask is of a kind that cannot be read; to leave out the masked cells, convert it with {}",
                terms.quote("gdalwarp -dstnodata -9999")
            ),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ElevationError {
    #[error("the cell size is {0}, but must be above zero")]
    InvalidCellSize(f32),
    #[error("the height scale is {0}, but must be above zero")]
    InvalidHeightScale(f32),
    #[error(
        "it does not begin as a .{extension} file does, but seems to be {seems}; it may be damaged or misnamed"
    )]
    WrongSignature { extension: String, seems: FileFormat },

    // Folders, archives and tiles
    #[error("it holds no elevation file. Sylva reads {}", Wanted::Terrain)]
    NoRasterInside,
    #[error("with this tile the terrain passes the limit of {} million cells; open fewer tiles", limit / 1_000_000)]
    TooManyTiles { limit: usize },
    #[error("the tiles lie so far apart that they span {columns} × {rows} cells; open only adjacent ones")]
    TilesFarApart { columns: usize, rows: usize },
    #[error("it does not say where it lies, so it cannot be joined to other tiles; open it alone")]
    UnplacedTile,
    #[error("its coordinate system is not that of `{other}`; open it alone, or join them with `gdalwarp`")]
    TileInAnotherSystem { other: String },
    #[error("its cells do not line up with those of `{other}`; open it alone, or join them with `gdalwarp`")]
    MisalignedTile { other: String },
    #[error("another file gives other heights for the same ground; open the one that you want by itself")]
    ConflictingTile,

    // Sidecars
    #[error("a world file needs six numbers, a line each, of which the first and the fourth are not zero")]
    DamagedWorldFile,
    #[error("this is not well-formed XML ({detail}); mend it or remove it")]
    DamagedAuxXml { detail: String },
    #[error("the mask is not of the size of its grid; remove it")]
    MaskOfAnotherSize,

    // Binary grids
    #[error("there is no .hdr file of the same name beside it, which must give its size")]
    NoHeaderFile,
    #[error("only integers of 8, 16 or 32 bits and floats of 32 or 64 can be read; check `nbits`")]
    UnsupportedSamples,
    #[error("it has {bytes} bytes, but its header promises {expected}; it may be cut short")]
    TooFewBytes { bytes: usize, expected: usize },

    // Height maps and SRTM tiles
    #[error("its {bytes} bytes are not a square of 16-bit heights; it may be cut short")]
    NotSquare { bytes: usize },
    #[error("the PNG is damaged or cut short ({detail})")]
    DamagedPng { detail: String },

    // GeoTIFF
    #[error(
        "this kind of TIFF cannot be read ({detail}); convert it with `gdal_translate -ot Float32 -co COMPRESS=DEFLATE`"
    )]
    UnsupportedTiff { detail: String },
    #[error("the TIFF is damaged or cut short ({detail}); fetch or export it again")]
    DamagedTiff { detail: String },
    #[error(
        "the TIFF says that its first row is not its top; write it again with `gdal_translate -co PHOTOMETRIC=MINISBLACK`, and check it"
    )]
    FlippedTiff,
    #[error(
        "the TIFF says that its values are inverted; write it again with `gdal_translate -co PHOTOMETRIC=MINISBLACK`, and check it"
    )]
    InvertedTiff,
    #[error("this TIFF is a picture, not a grid of heights; export the elevation band itself")]
    ColourTiff,
    #[error("the grid is turned against north; straighten it with `gdalwarp`")]
    RotatedGrid,
    #[error("its longitudes and latitudes are not in degrees; convert it with `gdalwarp -t_srs EPSG:4326`")]
    AnglesNotDegrees,

    // ESRI ASCII
    #[error("`{key}` is {value}, but must be a {}number above zero", if *integer { "whole " } else { "" })]
    InvalidHeaderValue { key: String, value: f64, integer: bool },
    #[error("the header has no `{key}` line, which this kind of grid needs")]
    MissingHeaderKey { key: String },
    #[error("there are more heights than the {columns} × {rows} that the header promises")]
    TooManyHeights { columns: usize, rows: usize },
    #[error("the file ends after {count} of its {columns} × {rows} heights; it may be cut short")]
    TooFewHeights { count: usize, columns: usize, rows: usize },

    // XYZ
    #[error(
        "no line holds an x, a y and a height, and there is no ESRI ASCII header; is this an elevation file? Sylva reads {}",
        Wanted::Terrain
    )]
    NoPoints,
    #[error(
        "this line looks like a point, but one of its values is not a number; if it is a title, begin it with `#`"
    )]
    DamagedPoint,
    #[error(
        "there are {count} columns; add a header line that names x, y and z, and if the commas are decimal, part the columns with `;`"
    )]
    UnnamedColumns { count: usize },
    #[error("none of the columns {} can be the height; head it `z`", headings.join(", "))]
    NoHeightColumn { headings: Vec<String> },
    #[error("this line has {count} columns, and line {first_line} has {expected}")]
    ColumnCountMismatch { count: usize, expected: usize, first_line: usize },
    #[error("x and y must be finite numbers")]
    NonFiniteCoordinate,
    #[error("all the points are in one place, so they make no grid")]
    CoincidentPoints,
    #[error("the points do not lie on a regular grid; grid them first, with `gdal_grid` for one")]
    IrregularGrid,
    #[error("the point {x}, {y} has the height {height} here, and {earlier} on an earlier line")]
    ConflictingHeights { x: f64, y: f64, height: f32, earlier: f32 },
}
