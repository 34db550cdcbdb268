//! Errors that any table can have.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    #[error("this row has {cells} cells under {headings} headings; {}", advice_on_cells(*separator))]
    TooManyCells { cells: usize, headings: usize, separator: char },
    #[error("there are headings, but no rows under them")]
    NoRows,
}

fn advice_on_cells(separator: char) -> &'static str {
    match separator {
        ' ' => "put names that hold blanks in quotes",
        _ => "a decimal comma needs semicolons between the columns",
    }
}
