//! Whether a stem is alive, dead or gone.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::table::Table;
use crate::message::{Excerpt, Role, StemNote};
use crate::table::heading::{fold_case_and_accents, words};
use crate::text::NumberParser;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Status {
    Alive,
    Dead,
    /// Felled, fallen, lost, or not yet grown in.
    Gone,
}

/// The words of each status. The first that a cell holds decides, so "live, dead top" is alive.
const WORDS: [(Status, &str); 3] = [
    (
        Status::Alive,
        "alive live living healthy lebend lebt vital gesund vivant vif sain ziv zivo ziva zdravo vivo viva",
    ),
    (
        Status::Dead,
        "dead snag died tot abgestorben totholz durr durrstander mort morte sec chandelle mrtev mrtvo mrtva odmrlo odmrla \
         susica suho muerto morto",
    ),
    (
        Status::Gone,
        "stump cut felled harvested removed missing lost gone prior down downed fallen log stock stubben gefallt entnommen \
         liegend souche coupe chablis panj posekano",
    ),
];

/// Letters that stand for a status when they are all that a cell holds.
const LETTERS: [(Status, &str); 3] =
    [(Status::Alive, "a l v"), (Status::Dead, "d ds sd"), (Status::Gone, "p")];

const YES: &str = "1 true yes y x ja oui da t";
const NO: &str = "0 false no n nein non ne f";

/// Headings of columns that say yes or no.
const DEAD_FLAGS: &str = "dead isdead mortality snag tot mort susica";
const ALIVE_FLAGS: &str = "alive isalive live living lebend vivant";

/// What the digits in a column mean.
#[derive(Clone, Copy, PartialEq)]
enum Digits {
    OneIsDead,
    OneIsAlive,
    /// As in the United States' inventory: 1 is alive, 2 dead, and 0 and 3 gone.
    TwoIsDead,
    Unknown,
}

pub(super) struct StatusColumn {
    column: usize,
    digits: Digits,
}

impl StatusColumn {
    pub fn find(table: &Table, columns: &mut Columns<'_>) -> Option<Self> {
        // A column such as `state` may hold something else, and is then passed over.
        let readers =
            columns.candidates(table, Role::Status).into_iter().map(|column| Self::new(table, column));
        let mut readers = readers.filter(|own| {
            columns.is_set(Role::Status)
                || table.headings[own.column].has_word("status")
                || table.cells(own.column).any(|cell| !cell.is_empty() && own.parse(cell).is_some())
        });
        let found = readers.next()?;
        columns.record(Role::Status, found.column, None);

        let heading = &table.headings[found.column];
        let is_flag = heading.rank_in(DEAD_FLAGS).or(heading.rank_in(ALIVE_FLAGS)).is_some();
        if !is_flag && found.digits != Digits::Unknown {
            let dead_code = if found.digits == Digits::TwoIsDead { 2 } else { 0 };
            columns.notes.push(StemNote::StatusCodesAssumed { heading: heading.text.clone(), dead_code });
        }
        let unknown: BTreeSet<&str> =
            table.cells(found.column).filter(|cell| found.parse(cell).is_none()).collect();
        if !unknown.is_empty() {
            columns
                .notes
                .push(StemNote::UnknownStatus { codes: Excerpt::of(unknown.into_iter().map(str::to_owned)) });
        }
        Some(found)
    }

    fn new(table: &Table, column: usize) -> Self {
        let heading = &table.headings[column];
        let greatest = table.numbers(column).reduce(f64::max).filter(|_| heading.name.contains("status"));
        let digits = match greatest {
            _ if heading.rank_in(DEAD_FLAGS).is_some() => Digits::OneIsDead,
            _ if heading.rank_in(ALIVE_FLAGS).is_some() => Digits::OneIsAlive,
            Some(1.0) if heading.name != "statuscd" => Digits::OneIsAlive,
            Some(1.0..=3.0) => Digits::TwoIsDead,
            _ => Digits::Unknown,
        };
        Self { column, digits }
    }

    /// None for a code that is not known.
    fn parse(&self, cell: &str) -> Option<Status> {
        if NumberParser::is_missing(cell) {
            return Some(Status::Alive);
        }
        let cell = fold_case_and_accents(cell);
        let code = cell.trim_end_matches(".0");
        let is_among = |word: &str, list: &str| list.split(' ').any(|own| own == word);
        let answer = [(YES, true), (NO, false)]
            .into_iter()
            .find(|(list, _)| is_among(code, list))
            .map(|(_, answer)| answer);
        match (self.digits, answer, code) {
            (Digits::OneIsDead, Some(true), _)
            | (Digits::OneIsAlive, Some(false), _)
            | (Digits::TwoIsDead, _, "2") => Some(Status::Dead),
            (Digits::OneIsDead | Digits::OneIsAlive, Some(_), _) | (Digits::TwoIsDead, _, "1") => {
                Some(Status::Alive)
            }
            (Digits::TwoIsDead, _, "0" | "3") => Some(Status::Gone),
            _ => {
                let find = |lists: &[(Status, &str)], word: &str| {
                    lists.iter().find(|(_, list)| is_among(word, list)).map(|own| own.0)
                };
                let found: Vec<Status> =
                    words(&cell).into_iter().filter_map(|word| find(&WORDS, word)).collect();
                // "Dead, fallen" is no snag.
                let is_gone = found.first() == Some(&Status::Dead) && found.contains(&Status::Gone);
                is_gone.then_some(Status::Gone).or(found.first().copied()).or(find(&LETTERS, code))
            }
        }
    }

    pub fn of(&self, table: &Table, row: usize) -> Status {
        self.parse(table.cell(row, self.column)).unwrap_or(Status::Alive)
    }
}
