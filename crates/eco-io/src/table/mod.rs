//! The one reader of tables, for stems, XYZ points and climates.
//!
//! Any container is first turned into text: a workbook's sheet becomes tab-separated lines, one a row.
//! [`delimited`] then finds the headings and the separator, and [`heading`] and [`axes`] tell what they mean.

pub(crate) mod axes;
pub(crate) mod delimited;
pub(crate) mod heading;
mod workbook;

use crate::archive::{self, Budget};
use crate::format::{self, GZIP_SIGNATURE, ZIP_SIGNATURE};
use crate::message::{ParseError, TableNote, Wanted};
use crate::text::{self, Text};

pub(crate) use self::workbook::is_workbook;

/// The usual extensions of tables.
pub const EXTENSIONS: &[&str] = &["csv", "txt", "tsv", "dat", "xlsx", "ods", "geojson", "json", "zip", "gz"];

/// The most that a workbook or a compressed table may unpack to.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;

/// The text of a table.
pub(crate) struct Sheet {
    /// Its name in its workbook or archive.
    name: String,
    pub text: Text,
}

/// The table in a file's `bytes`. Of several sheets or files it is the first that `is_wanted`, which a note names.
pub(crate) fn open(
    bytes: &[u8],
    is_wanted: impl Fn(&str) -> bool,
) -> Result<(Text, Option<TableNote>), ParseError> {
    let mut sheets = sheets(bytes, &mut Budget::new(MAX_UNPACKED_BYTES), true)?;
    sheets.retain(|sheet| !sheet.text.content.trim().is_empty());
    if sheets.len() <= 1 {
        let empty = || Text { content: String::new(), encoding_guessed: false };
        return Ok((sheets.pop().map_or_else(empty, |sheet| sheet.text), None));
    }
    let wanted: Vec<usize> =
        (0..sheets.len()).filter(|&index| is_wanted(&sheets[index].text.content)).collect();
    let others = wanted.iter().skip(1).map(|&index| sheets[index].name.clone()).collect();
    let Sheet { name, text } = sheets.swap_remove(wanted.first().copied().unwrap_or(0));
    Ok((text, Some(TableNote::Sheet { name, others })))
}

fn sheets(bytes: &[u8], budget: &mut Budget, may_be_archive: bool) -> Result<Vec<Sheet>, ParseError> {
    if is_workbook(bytes) {
        return workbook::sheets(bytes, budget);
    }
    if may_be_archive && bytes.starts_with(GZIP_SIGNATURE) {
        return sheets(&archive::gunzip(bytes, budget)?, budget, false);
    }
    if may_be_archive && bytes.starts_with(ZIP_SIGNATURE) {
        let mut names = archive::zip_names(bytes)?;
        names.retain(|name| EXTENSIONS.contains(&crate::extension(name.as_ref()).as_str()));
        let mut found = Vec::new();
        for (name, contents) in archive::unzip(bytes, budget, |name| names.iter().any(|own| own == name))? {
            let named = |sheet: Sheet| Sheet {
                name: format!("{name} {}", sheet.name).trim_end().to_owned(),
                ..sheet
            };
            found.extend(sheets(&contents, budget, false)?.into_iter().map(named));
        }
        if !found.is_empty() {
            return Ok(found);
        }
    }
    if !format::is_text(bytes) {
        return Err(format::refusal(bytes, "", Wanted::Table));
    }
    Ok(vec![Sheet { name: String::new(), text: text::decode(bytes) }])
}

/// A cell as tab-separated text holds it.
pub(crate) fn as_cell(text: &str) -> String {
    text.trim().replace(['\t', '\n', '\r'], " ").replace('"', "″")
}
