//! What a file seems to be, and what Sylva reads instead.

use std::fmt;

/// A kind of file, as its first bytes or its name show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    Archive,
    OtherArchive,
    Workbook,
    OldOfficeFile,
    TextDocument,
    Pdf,
    Picture,
    Tiff,
    PointCloud,
    NetCdf,
    OtherRaster,
    GeoPackage,
    Shapefile,
    Kml,
    RData,
    BlenderScene,
    Mesh,
    SpeedTree,
    LPy,
    Python,
    WebPage,
    Xml,
    Json,
    SavedRun,
    Program,
    Binary,
    Text,
}

impl fmt::Display for FileFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Archive => "a compressed archive",
            Self::OtherArchive => "a tar, 7z, RAR, bzip2 or xz archive (unpack it first)",
            Self::Workbook => "a workbook",
            Self::OldOfficeFile => "an Office file of the old kind, such as .xls (save it as .xlsx or CSV)",
            Self::TextDocument => "a word processor's document",
            Self::Pdf => "a PDF document",
            Self::Picture => "a picture",
            Self::Tiff => "a TIFF image or elevation grid",
            Self::PointCloud => "a lidar point cloud (make a terrain model or a list of tree tops from it)",
            Self::NetCdf => "NetCDF or HDF data (`gdal_translate` can make a GeoTIFF of a grid)",
            Self::OtherRaster => "a raster of another GIS format (`gdal_translate` can make a GeoTIFF of it)",
            Self::GeoPackage => "a GeoPackage or SQLite database (export its layer as GeoJSON or GeoTIFF)",
            Self::Shapefile => "part of a shapefile (export its points as GeoJSON or CSV)",
            Self::Kml => "KML or GPX (export its points as GeoJSON or CSV)",
            Self::RData => "R's data (write it out with `write.csv`)",
            Self::BlenderScene => "a Blender scene",
            Self::Mesh => "a 3D mesh, which holds no rules of growth",
            Self::SpeedTree => "a SpeedTree model",
            Self::LPy => "an L-Py program that needs Python",
            Self::Python => "a Python program, which Sylva never runs",
            Self::WebPage => "a web page (a download may have failed)",
            Self::Xml => "XML of another program",
            Self::Json => "JSON of another program",
            Self::SavedRun => "a saved run",
            Self::Program => "a program",
            Self::Binary => "binary data of an unknown kind",
            Self::Text => "text of an unknown kind",
        })
    }
}

/// What a file was to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    Species,
    Scenario,
    Terrain,
    Table,
    Anything,
}

impl fmt::Display for Wanted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Species => formatter.write_str(
                "trees from its own .ron, Arbaro's .xml, the .py presets of Sapling and tree-gen, Tovaryš's files, \
                 and L-systems as plain text, Lparser's .ls or Fractint's .l",
            ),
            Self::Scenario => formatter.write_str("scenarios from .ron, and saved runs from .sylva"),
            Self::Terrain => formatter.write_str(
                "terrain from GeoTIFF, ESRI ASCII, XYZ, .hgt, .bil, .flt, PNG and .r16, also in a .zip, a .gz or a folder",
            ),
            Self::Table => formatter.write_str("tables from CSV and other text, .xlsx and .ods, and stems also from GeoJSON"),
            Self::Anything => {
                write!(formatter, "{}; {}; {}; and {}", Self::Terrain, Self::Table, Self::Species, Self::Scenario)
            }
        }
    }
}
