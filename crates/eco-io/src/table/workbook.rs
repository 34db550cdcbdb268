//! Workbooks in .xlsx and .ods, read with calamine.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, Xlsx};
use quick_xml::events::{BytesStart, Event};

use super::{MAX_UNPACKED_BYTES, Sheet, as_cell};
use crate::archive::{self, Budget};
use crate::format::ZIP_SIGNATURE;
use crate::message::{ParseError, TableError};
use crate::text::Text;

const XLSX_INDEX: &str = "xl/workbook.xml";
const ODS_CONTENT: &str = "content.xml";

/// What calamine takes at its peak for each cell in the rectangle round an .ods sheet's values, and the most that
/// it may take for a workbook.
const ODS_CELL_BYTES: u64 = 128;
const MAX_ODS_BYTES: u64 = 512 << 20;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    let is_index = |name: &String| name.eq_ignore_ascii_case(XLSX_INDEX) || name == ODS_CONTENT;
    bytes.starts_with(ZIP_SIGNATURE)
        && archive::zip_names(bytes).is_ok_and(|names| names.iter().any(is_index))
}

fn damaged(error: impl ToString) -> ParseError {
    ParseError::new(TableError::DamagedWorkbook { detail: error.to_string() })
}

pub(super) fn sheets(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, ParseError> {
    // Calamine unpacks without a limit, so the sizes are verified first.
    let parts = archive::unzip(bytes, budget, |_| true)?;
    let ods_content = parts.into_iter().find(|(name, _)| name == ODS_CONTENT);
    let mut text_budget = Budget::new(MAX_UNPACKED_BYTES);
    match ods_content {
        Some((_, content)) => {
            check_ods_repeats(&content)?;
            ods_sheets(bytes, &mut text_budget)
        }
        None => xlsx_sheets(bytes, &mut text_budget),
    }
}

/// Streams the cells, since a stray one in a far corner would make a dense range huge.
fn xlsx_sheets(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, ParseError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in names {
        let mut writer = SheetWriter::default();
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            writer.push(cell.get_position(), &cell.get_value().clone().into(), budget)?;
        }
        sheets.push(writer.finish(name));
    }
    Ok(sheets)
}

fn ods_sheets(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, ParseError> {
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut writer = SheetWriter::default();
        for (row, column, value) in range.used_cells() {
            writer.push((top + row as u32, left + column as u32), value, budget)?;
        }
        sheets.push(writer.finish(name));
    }
    Ok(sheets)
}

/// An .ods file can repeat a row or a cell a million times in a few bytes. This refuses one that would fill
/// the memory so.
fn check_ods_repeats(content: &[u8]) -> Result<(), ParseError> {
    let repeats = |element: &BytesStart<'_>, name: &str| {
        let attribute = element.try_get_attribute(name).ok().flatten();
        attribute.and_then(|attribute| attribute.value.parse::<u32>().ok()).map_or(1, u64::from)
    };
    let mut budget = Budget::new(MAX_ODS_BYTES);
    let mut reader = quick_xml::Reader::from_reader(content);
    // Rows and columns so far, and the rectangle that holds values.
    let [mut rows, mut columns, mut used_rows, mut used_columns] = [0_u64; 4];
    let [mut row_repeats, mut cell_repeats] = [1_u64; 2];
    loop {
        let start = reader.buffer_position();
        let event = reader.read_event().map_err(damaged)?;
        let mut size = reader.buffer_position() - start;
        let area_before = used_rows.saturating_mul(used_columns);
        match &event {
            Event::Eof => return Ok(()),
            Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                "table:table" => [rows, used_rows, used_columns, size] = [0; 4],
                "table:table-row" => {
                    row_repeats = repeats(element, "table:number-rows-repeated");
                    rows += row_repeats;
                    columns = 0;
                    size = 0;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    cell_repeats = repeats(element, "table:number-columns-repeated");
                    columns += cell_repeats;
                    let has_value = element.attributes().flatten().any(|attribute| {
                        attribute.key.as_ref().starts_with("office:")
                            || attribute.key.as_ref() == "table:formula"
                    });
                    if has_value {
                        used_rows = rows;
                        used_columns = used_columns.max(columns);
                    } else {
                        size = 0;
                    }
                }
                "text:s" => size = repeats(element, "text:c"),
                _ => size = 0,
            },
            Event::End(element) => {
                size = 0;
                if element.name().as_ref() == "table:table-row" {
                    [row_repeats, cell_repeats] = [1; 2];
                }
            }
            // Indentation is no cell's text.
            Event::Text(text) if text.trim().is_empty() => size = 0,
            _ => {}
        }
        let new_cells = used_rows.saturating_mul(used_columns).saturating_sub(area_before);
        budget.spend(new_cells.saturating_mul(ODS_CELL_BYTES))?;
        budget.spend(size.saturating_mul(row_repeats).saturating_mul(cell_repeats))?;
    }
}

/// Writes cells, which come row by row, as tab-separated lines.
#[derive(Default)]
struct SheetWriter {
    text: String,
    row: u32,
    column: u32,
}

impl SheetWriter {
    fn push(
        &mut self,
        (row, column): (u32, u32),
        value: &Data,
        budget: &mut Budget,
    ) -> Result<(), ParseError> {
        let cell = match value {
            Data::Empty => return Ok(()),
            Data::DateTime(date) if date.is_datetime() => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            Data::DateTimeIso(date) => date.split('T').next().unwrap_or_default().to_owned(),
            other => as_cell(&other.to_string()),
        };
        if row > self.row {
            self.column = 0;
        }
        let (Some(new_rows), Some(new_columns)) =
            (row.checked_sub(self.row), column.checked_sub(self.column))
        else {
            return Err(ParseError::at(row as usize + 1, TableError::CellsOutOfOrder));
        };
        budget.spend(u64::from(new_rows) + u64::from(new_columns) + cell.len() as u64)?;
        self.text.extend(std::iter::repeat_n('\n', new_rows as usize));
        self.text.extend(std::iter::repeat_n('\t', new_columns as usize));
        self.text.push_str(&cell);
        self.row = row;
        self.column = column;
        Ok(())
    }

    /// Pads short rows, as a spreadsheet's own export does.
    fn finish(self, name: String) -> Sheet {
        const MAX_PADDED_COLUMNS: usize = 200;
        const MAX_PADDED_LINES: usize = 300;
        let tabs = |line: &str| line.matches('\t').count();
        let width =
            self.text.lines().take(MAX_PADDED_LINES).map(tabs).max().unwrap_or(0).min(MAX_PADDED_COLUMNS);
        let mut content = String::with_capacity(self.text.len());
        for line in self.text.lines() {
            content.push_str(line);
            // An endless run of short rows is left short, which the reader of rows allows.
            if !line.is_empty() && content.len() < MAX_UNPACKED_BYTES as usize {
                content.extend(std::iter::repeat_n('\t', width.saturating_sub(tabs(line))));
            }
            content.push('\n');
        }
        Sheet { name, text: Text { content, encoding_guessed: false } }
    }
}
