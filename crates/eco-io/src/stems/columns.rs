//! Chooses a column for each role, and keeps account of the choices and the doubts.

use eco_core::forest::StemTable;

use super::roles::{self, ROLES};
use super::table::{Table, position_of};
use crate::message::{ColumnUse, ParseError, Role, Setting, StemError, StemNote, TableNote};
use crate::table::heading::Unit;
use crate::text::NumberParser;

pub(super) struct Columns<'a> {
    pub options: &'a StemTable,
    /// Each role that has been given, with its column and its unit's symbol.
    used: Vec<(Role, usize, Option<&'static str>)>,
    /// Columns of other censuses, which no role may take.
    pub excluded: Vec<usize>,
    /// What was assumed.
    pub notes: Vec<StemNote>,
}

impl<'a> Columns<'a> {
    /// Refuses options that name a role, a column or a unit that does not exist.
    pub fn new(table: &Table, options: &'a StemTable) -> Result<Self, ParseError> {
        let mut keys = options.columns.keys().chain(options.units.keys());
        if let Some(role) = keys.find(|key| ROLES.iter().all(|role| role.key() != *key)) {
            return Err(ParseError::new(StemError::UnknownRole { role: role.clone(), known: &ROLES }));
        }
        if let Some(unit) = options.units.values().find(|unit| Unit::named(unit).is_none()) {
            return Err(ParseError::new(StemError::UnknownUnit { unit: unit.clone() }));
        }
        let is_absent =
            |heading: &&String| !heading.is_empty() && position_of(&table.headings, heading).is_none();
        if let Some(heading) = options.columns.values().find(is_absent) {
            let error = StemError::NoSuchColumn { heading: heading.clone(), headings: table.heading_texts() };
            return Err(ParseError::at(table.heading_line, error));
        }
        Ok(Self { options, used: Vec::new(), excluded: Vec::new(), notes: Vec::new() })
    }

    /// Whether the user has chosen the column of a role, or has said that there is none.
    pub fn is_set(&self, role: Role) -> bool {
        self.options.columns.contains_key(role.key())
    }

    /// Whether no role has taken a column or been given it by the user.
    pub fn is_free(&self, table: &Table, column: usize) -> bool {
        !self.excluded.contains(&column)
            && self.used.iter().all(|&(_, used, _)| used != column)
            && self
                .options
                .columns
                .values()
                .all(|heading| position_of(&table.headings, heading) != Some(column))
    }

    /// The user's column for a role, or else the free ones that have its usual headings and are not empty.
    pub fn candidates(&self, table: &Table, role: Role) -> Vec<usize> {
        if let Some(heading) = self.options.columns.get(role.key()) {
            return position_of(&table.headings, heading).into_iter().collect();
        }
        let mut columns = roles::candidates(&table.headings, role);
        columns.retain(|&column| {
            self.is_free(table, column) && table.cells(column).any(|cell| !NumberParser::is_missing(cell))
        });
        columns
    }

    /// The unit that the user or the heading gives to a column.
    pub fn unit(&self, table: &Table, role: Role, column: usize) -> Option<Unit> {
        self.options.units.get(role.key()).and_then(|unit| Unit::named(unit)).or(table.headings[column].unit)
    }

    pub fn record(&mut self, role: Role, column: usize, unit: Option<&'static str>) {
        self.used.push((role, column, unit));
    }

    /// Notes that `other` could have had the role of `taken`.
    pub fn doubt(&mut self, table: &Table, role: Role, taken: usize, other: Option<usize>) {
        self.notes.extend(other.map(|other| {
            StemNote::Table(TableNote::OtherColumn {
                role,
                taken: table.headings[taken].text.clone(),
                other: table.headings[other].text.clone(),
                setting: Some(Setting::StemColumns),
            })
        }));
    }

    /// Takes the likeliest column for a role.
    pub fn take(&mut self, table: &Table, role: Role, unit: Option<&'static str>) -> Option<usize> {
        let candidates = self.candidates(table, role);
        let column = *candidates.first()?;
        self.doubt(table, role, column, candidates.get(1).copied());
        self.record(role, column, unit);
        Some(column)
    }

    /// The column that has been taken for a role.
    pub fn of(&self, role: Role) -> Option<usize> {
        self.used.iter().find(|(own, ..)| own.key() == role.key()).map(|&(_, column, _)| column)
    }

    /// In the order of the table.
    pub fn uses(&self, table: &Table) -> Vec<ColumnUse> {
        let mut used = self.used.clone();
        used.sort_by_key(|&(_, column, _)| column);
        used.into_iter()
            .map(|(role, column, unit)| ColumnUse {
                role,
                heading: table.headings[column].text.clone(),
                unit,
            })
            .collect()
    }
}
