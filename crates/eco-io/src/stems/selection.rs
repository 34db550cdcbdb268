//! Selects one census and one plot from a table that holds several.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Columns;
use super::roles;
use super::table::Table;
use crate::message::{Excerpt, ParseError, Role, StemError, StemNote};
use crate::table::axes;
use crate::text::NumberParser;

/// Numbers are ordered by value, and before text.
fn sorted<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut names: Vec<&str> =
        names.filter(|name| !NumberParser::is_missing(name)).collect::<BTreeSet<_>>().into_iter().collect();
    let value = |name: &str| {
        NumberParser::number(name.trim_start_matches(char::is_alphabetic).trim()).unwrap_or(f64::MAX)
    };
    names.sort_by(|a, b| value(a).total_cmp(&value(b)));
    names.into_iter().map(str::to_owned).collect()
}

/// A date stands for its year, since one census takes many days.
fn census_of(cell: &str) -> &str {
    let parts: Vec<&str> = cell.split(['-', '/', '.', ' ', 'T']).filter(|part| !part.is_empty()).collect();
    let is_year = |part: &&str| part.len() == 4 && part.bytes().all(|byte| byte.is_ascii_digit());
    parts.iter().copied().find(is_year).filter(|_| parts.len() >= 3).unwrap_or(cell)
}

/// The one of `known` that the user wants, or else `default`.
fn choose(
    role: Role,
    wanted: Option<&String>,
    known: &[String],
    default: Option<&String>,
) -> Result<Option<String>, ParseError> {
    let Some(wanted) = wanted else { return Ok(default.cloned()) };
    let found = known.iter().find(|name| name.eq_ignore_ascii_case(wanted)).cloned();
    let error =
        || StemError::NoSuchPart { role, name: wanted.clone(), known: Excerpt::of(known.iter().cloned()) };
    found.map(Some).ok_or_else(|| ParseError::new(error()))
}

/// Whether the same trees come again under different values of a column. If not, those are no censuses, but
/// perhaps years of planting.
fn repeats_trees(table: &Table, column: usize) -> bool {
    let mut keys: Vec<usize> =
        axes::find(&table.headings).first().map_or(Vec::new(), |axes| vec![axes.east, axes.north]);
    if let Some(id) = table.headings.iter().position(roles::is_tree_id) {
        keys = [id].into_iter().chain(roles::candidates(&table.headings, Role::Plot)).collect();
    }
    if keys.is_empty() {
        keys = [Role::Distance, Role::Azimuth].map(|role| roles::candidates(&table.headings, role)).concat();
    }
    let mut first_census = BTreeMap::new();
    let repeats = table.rows.iter().filter(|&&row| {
        let tree: Vec<&str> = keys.iter().map(|&key| table.cell(row, key)).collect();
        let census = census_of(table.cell(row, column));
        *first_census.entry(tree).or_insert(census) != census
    });
    10 * repeats.count() >= table.rows.len()
}

/// Keeps the rows, or the columns, of one census. Returns all the censuses, the last one last.
pub(super) fn select_census(table: &mut Table, columns: &mut Columns<'_>) -> Result<Vec<String>, ParseError> {
    let is_census = |&column: &usize| {
        let is_named = columns.is_set(Role::Census) || table.headings[column].has_word("census");
        is_named || repeats_trees(table, column) || columns.options.census.is_some()
    };
    let by_rows = columns.candidates(table, Role::Census).into_iter().find(is_census);
    let by_columns = census_columns(table);
    let censuses = match by_rows {
        Some(column) => sorted(table.cells(column).map(census_of)),
        None => sorted(by_columns.iter().map(|(_, census)| census.as_str())),
    };
    let Some(chosen) = choose(Role::Census, columns.options.census.as_ref(), &censuses, censuses.last())?
    else {
        return Ok(censuses);
    };
    match by_rows {
        Some(column) => {
            columns.record(Role::Census, column, None);
            table.rows = table
                .rows
                .iter()
                .copied()
                .filter(|&row| census_of(table.cell(row, column)) == chosen)
                .collect();
        }
        None => columns
            .excluded
            .extend(by_columns.iter().filter(|(_, census)| *census != chosen).map(|&(column, _)| column)),
    }
    if censuses.len() > 1 {
        columns.notes.push(StemNote::PartChosen {
            role: Role::Census,
            name: chosen,
            known: Excerpt::of(censuses.iter().cloned()),
        });
    }
    Ok(censuses)
}

/// The columns that are repeated for each census, as `dbh_2010` and `dbh_2015` are, each with its census.
fn census_columns(table: &Table) -> Vec<(usize, String)> {
    let mut found = Vec::new();
    for role in [Role::Diameter, Role::Girth, Role::Height, Role::Status, Role::Age] {
        let numbered = roles::candidates(&table.headings, role).into_iter().filter_map(|column| {
            roles::split_census(&table.headings[column]).map(|(_, census)| (column, census.to_owned()))
        });
        let numbered: Vec<_> = numbered.collect();
        found.extend(numbered.iter().filter(|_| numbered.len() > 1).cloned());
    }
    found
}

/// Keeps the rows of the plot that the user wants, or of the first if the plots `would_overlap`. Returns all the plots.
pub(super) fn select_plot(
    table: &mut Table,
    columns: &mut Columns<'_>,
    would_overlap: impl FnOnce(&Table, usize) -> bool,
) -> Result<Vec<String>, ParseError> {
    let column = columns.candidates(table, Role::Plot).first().copied();
    let plots = column.map_or(Vec::new(), |column| sorted(table.cells(column)));
    let default = plots
        .first()
        .filter(|_| plots.len() > 1 && column.is_some_and(|column| would_overlap(table, column)));
    if let Some((chosen, column)) =
        choose(Role::Plot, columns.options.plot.as_ref(), &plots, default)?.zip(column)
    {
        columns.record(Role::Plot, column, None);
        table.rows = table.rows.iter().copied().filter(|&row| table.cell(row, column) == chosen).collect();
        columns.notes.push(StemNote::PartChosen {
            role: Role::Plot,
            name: chosen,
            known: Excerpt::of(plots.iter().cloned()),
        });
    }
    Ok(plots)
}
