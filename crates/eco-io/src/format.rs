//! File type detection, by signature and failing that by name, so that an error can say what a file is.

use crate::message::{FileError, FileFormat, ParseError, Wanted};
use crate::text;

pub(crate) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
pub(crate) const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
pub(crate) const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// How much of a file decides whether it is text.
const SAMPLE_BYTES: usize = 4096;

/// Text has fewer control characters than one in this many.
const CHARS_PER_CONTROL: usize = 50;

const TAR_MAGIC_OFFSET: usize = 257;

const SIGNATURES: [(FileFormat, &[&[u8]]); 16] = [
    (FileFormat::Archive, &[ZIP_SIGNATURE, b"PK\x05\x06", GZIP_SIGNATURE]),
    (FileFormat::OtherArchive, &[b"7z\xbc\xaf", b"Rar!\x1a", b"BZh91AY", b"\xfd7zXZ"]),
    (FileFormat::OldOfficeFile, &[b"\xd0\xcf\x11\xe0"]),
    (FileFormat::TextDocument, &[b"{\\rtf"]),
    (FileFormat::Pdf, &[b"%PDF-"]),
    (FileFormat::Picture, &[PNG_SIGNATURE, b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"v/1\x01"]),
    (FileFormat::Tiff, &[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]),
    (FileFormat::PointCloud, &[b"LASF"]),
    (FileFormat::NetCdf, &[b"CDF\x01", b"CDF\x02", b"\x89HDF", b"\x0e\x03\x13\x01"]),
    (FileFormat::OtherRaster, &[b"EHFA_HEADER", b"\0\0\0\x0cjP  ", b"UHL1", b"DSAA", b"DSBB", b"DSRB"]),
    (FileFormat::GeoPackage, &[b"SQLite format 3"]),
    (FileFormat::Shapefile, &[b"\0\0\x27\x0a"]),
    (FileFormat::BlenderScene, &[b"BLENDER"]),
    (FileFormat::Mesh, &[b"glTF", b"Kaydara FBX", b"ply\n", b"ply\r"]),
    (FileFormat::SavedRun, &[b"\x89SylvaRun"]),
    (FileFormat::Program, &[b"\x7fELF", b"MZ\x90\0"]),
];

const EXTENSIONS: [(FileFormat, &str); 13] = [
    (FileFormat::Workbook, "xlsx xlsm ods"),
    (FileFormat::TextDocument, "docx odt"),
    (FileFormat::Picture, "bmp webp svg"),
    (FileFormat::OtherRaster, "adf dem ecw sid vrt sdat"),
    (FileFormat::Shapefile, "dbf shx"),
    (FileFormat::Kml, "kml kmz gpx"),
    (FileFormat::RData, "rda rds rdata"),
    (FileFormat::BlenderScene, "blend"),
    (FileFormat::Mesh, "obj gltf stl fbx dae usd usdz pov"),
    (FileFormat::SpeedTree, "spm srt st st9"),
    (FileFormat::LPy, "lpy"),
    (FileFormat::Python, "py"),
    (FileFormat::WebPage, "html htm"),
];

/// What a file seems to be. `extension` is in lower case, and may be empty.
pub(crate) fn identify(bytes: &[u8], extension: &str) -> FileFormat {
    let is_signed = |signatures: &[&[u8]]| signatures.iter().any(|signature| bytes.starts_with(signature));
    let by_signature =
        SIGNATURES.iter().find(|(_, signatures)| is_signed(signatures)).map(|&(format, _)| format);
    let by_name = EXTENSIONS.iter().find(|(_, names)| names.split(' ').any(|name| name == extension));
    // Many formats are archives inside.
    by_signature
        .filter(|&format| format != FileFormat::Archive)
        .or(by_name.map(|&(format, _)| format))
        .or(by_signature)
        .unwrap_or_else(|| by_content(bytes))
}

fn by_content(bytes: &[u8]) -> FileFormat {
    if bytes.get(TAR_MAGIC_OFFSET..).is_some_and(|rest| rest.starts_with(b"ustar")) {
        return FileFormat::OtherArchive;
    }
    let sample = text::decode(&bytes[..bytes.len().min(SAMPLE_BYTES)]).content.to_lowercase();
    let controls = sample.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    let start = sample.trim_start();
    let is_json =
        start.strip_prefix(['{', '[']).is_some_and(|rest| rest.trim_start().starts_with(['"', '{']));
    if sample.contains('\0') || controls > 1 + sample.len() / CHARS_PER_CONTROL {
        FileFormat::Binary
    } else if start.starts_with("<!doctype html") || start.starts_with("<html") {
        FileFormat::WebPage
    } else if start.starts_with("<?xml") {
        FileFormat::Xml
    } else if is_json {
        FileFormat::Json
    } else {
        FileFormat::Text
    }
}

/// Whether a file is text of any kind.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    use FileFormat::{Json, Text, WebPage, Xml};
    matches!(identify(bytes, ""), Text | Json | Xml | WebPage)
}

/// The error for a file that is not of a format that is `wanted`.
pub(crate) fn refusal(bytes: &[u8], extension: &str, wanted: Wanted) -> ParseError {
    ParseError::new(FileError::WrongFormat { seems: identify(bytes, extension), wanted })
}
