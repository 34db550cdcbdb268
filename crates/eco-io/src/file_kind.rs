//! Tells what a file is for, so that the window can open whatever is dropped on it.

use std::path::Path;

use crate::message::{FileFormat, Wanted};
use crate::{
    Error, climate, elevation, extension, format, run, scenario, species, stems, table, text, yield_table,
};

/// A workbook or an archive is unpacked to see what it holds, unless it is larger than this.
const MAX_TABLE_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    SavedRun,
    Scenario,
    Species,
    Stems,
    Climate,
    YieldTable,
    Terrain,
}

/// Whether [`of`] or the reader of its kind may have to unpack the file, which takes a while.
pub fn is_packed(path: &Path) -> bool {
    matches!(format::identify(&text::read_first_bytes(path), ""), FileFormat::Archive | FileFormat::SavedRun)
}

/// What the file at `path` holds. A folder holds a terrain's tiles. The error for any other file says what it seems
/// to be.
pub fn of(path: &Path) -> Result<FileKind, Error> {
    let kind = extension(path);
    if path.is_dir() {
        return Ok(FileKind::Terrain);
    } else if run::is_saved_run(path) {
        return Ok(FileKind::SavedRun);
    } else if kind == "ron" {
        return Ok(if scenario::is_scenario(path)? { FileKind::Scenario } else { FileKind::Species });
    } else if species::is_foreign(path) {
        return Ok(FileKind::Species);
    }
    let start = text::read_first_bytes(path);
    if start.is_empty() {
        text::read_bytes(path, 0)?;
    }
    let table_kind = |text: &str| {
        // The last line may have been cut off.
        let head = &text[..text.floor_char_boundary(text::START_BYTES)];
        let head = head
            .rsplit_once('\n')
            .filter(|_| text.len() >= text::START_BYTES / 2)
            .map_or(head, |(lines, _)| lines);
        (climate::has_table(head).then_some(FileKind::Climate))
            .or_else(|| yield_table::has_table(head).then_some(FileKind::YieldTable))
            .or_else(|| stems::has_table(head).then_some(FileKind::Stems))
    };
    let seems = format::identify(&start, &kind);
    let found = match seems {
        FileFormat::Archive | FileFormat::Workbook => {
            let sheet = text::read_bytes(path, MAX_TABLE_BYTES)
                .ok()
                .and_then(|bytes| table::open(&bytes, |text| table_kind(text).is_some()).ok());
            sheet.and_then(|(text, _)| table_kind(&text.content)).or(Some(FileKind::Terrain))
        }
        FileFormat::Text | FileFormat::Json => {
            let text = text::decode(&start).content;
            table_kind(&text).or(elevation::has_text_grid(&text).then_some(FileKind::Terrain))
        }
        FileFormat::Tiff => Some(FileKind::Terrain),
        _ => None,
    };
    let by_name = elevation::EXTENSIONS.contains(&kind.as_str()) && !["txt", "csv"].contains(&kind.as_str());
    let fallback = if by_name {
        Some(FileKind::Terrain)
    } else {
        (kind == "csv" && seems == FileFormat::Text).then_some(FileKind::Stems)
    };
    found.or(fallback).ok_or_else(|| format::refusal(&start, &kind, Wanted::Anything).in_file(path))
}
