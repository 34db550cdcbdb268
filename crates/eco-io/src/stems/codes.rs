//! From the species column of a table to the species of a scenario.

use std::collections::BTreeMap;

use super::columns::Columns;
use super::table::Table;
use super::{Destination, names};
use crate::message::{Excerpt, Role, StemNote};
use crate::table::heading::fold_case_and_accents;

/// The rows that have one code.
struct CodeUse {
    species: Option<usize>,
    /// The built-in species that it names, which the scenario may lack.
    built_in: Option<&'static str>,
    lines: Vec<usize>,
}

pub(super) struct Codes<'a> {
    genus_column: Option<usize>,
    species_column: Option<usize>,
    is_fia: bool,
    /// For a table that names no species.
    default_species: Option<usize>,
    overrides: &'a BTreeMap<String, String>,
    destination: &'a Destination<'a>,
    uses: BTreeMap<String, CodeUse>,
}

impl<'a> Codes<'a> {
    pub fn find<'b: 'a>(table: &Table, columns: &mut Columns<'b>, destination: &'a Destination<'a>) -> Self {
        const SAMPLE_ROWS: usize = 200;
        let genus_column = columns.take(table, Role::Genus, None);
        // Inventories often give both a name and a private code, so the column with the most known names is taken.
        let is_fia = |column: usize| table.headings[column].name == "spcd";
        let known = |&column: &usize| {
            table
                .cells(column)
                .take(SAMPLE_ROWS)
                .filter(|cell| names::built_in(cell, is_fia(column)).is_some())
                .count()
        };
        let overrides = &columns.options.species;
        let is_mapped = |&column: &usize| table.cells(column).any(|cell| overrides.contains_key(cell));
        let candidates = columns.candidates(table, Role::Species);
        let best = candidates
            .iter()
            .copied()
            .rev()
            .max_by_key(|column| if genus_column.is_some() { 0 } else { known(column) });
        let species_column = candidates.iter().copied().find(is_mapped).or(best);
        if let Some(column) = species_column {
            columns.record(Role::Species, column, None);
        }

        let is_unnamed = species_column.or(genus_column).is_none() && overrides.is_empty();
        let default_species = destination.tallest_species().filter(|_| is_unnamed);
        columns.notes.extend(
            default_species
                .map(|index| StemNote::SpeciesAssumed { name: destination.species[index].name.clone() }),
        );
        let is_fia = species_column.is_some_and(is_fia);
        Self {
            genus_column,
            species_column,
            is_fia,
            default_species,
            overrides,
            destination,
            uses: BTreeMap::new(),
        }
    }

    fn code(&self, table: &Table, row: usize) -> String {
        let [genus, species] = [self.genus_column, self.species_column]
            .map(|column| column.map_or("", |column| table.cell(row, column)));
        // An apostrophe keeps a spreadsheet from running a name as a formula.
        let species = species.trim_start_matches('\'');
        let has_genus = fold_case_and_accents(species).starts_with(&fold_case_and_accents(genus));
        if has_genus { species.to_owned() } else { format!("{genus} {species}").trim_end().to_owned() }
    }

    /// The user's mapping is tried first, then the species' own names, then those that are known for them, and last
    /// any `*` in the mapping.
    fn look_up(&self, code: &str) -> CodeUse {
        let named = |name: &str| {
            let name = fold_case_and_accents(name);
            self.destination.species.iter().position(|species| fold_case_and_accents(&species.name) == name)
        };
        let mapped = self
            .overrides
            .iter()
            .find(|(mapped, _)| fold_case_and_accents(mapped) == fold_case_and_accents(code));
        let known = names::built_in(code, self.is_fia).filter(|_| mapped.is_none());
        let species = match mapped {
            Some((_, name)) => named(name),
            None => named(code)
                .or_else(|| named(known?.0))
                .or_else(|| named(known?.1?))
                .or_else(|| named(self.overrides.get("*")?))
                .or(self.default_species),
        };
        CodeUse { species, built_in: known.map(|(name, _)| name), lines: Vec::new() }
    }

    /// The position of a row's species in the scenario.
    pub fn species_of(&mut self, table: &Table, row: usize) -> Option<usize> {
        let code = self.code(table, row);
        if !self.uses.contains_key(&code) {
            self.uses.insert(code.clone(), self.look_up(&code));
        }
        let used = self.uses.get_mut(&code)?;
        used.lines.push(table.line(row));
        used.species
    }

    /// Each code, with its number of rows and its species.
    pub fn summary(&self) -> Vec<(String, usize, Option<usize>)> {
        self.uses.iter().map(|(code, used)| (code.clone(), used.lines.len(), used.species)).collect()
    }

    /// The built-in species that the table names and the scenario lacks.
    pub fn absent_species(&self) -> Vec<&'static str> {
        let mut names: Vec<_> = self
            .uses
            .values()
            .filter(|used| used.species.is_none())
            .filter_map(|used| used.built_in)
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The note on the rows whose codes stand for no species.
    pub fn unknown_note(&self) -> Option<StemNote> {
        let unknown = || self.uses.iter().filter(|(_, used)| used.species.is_none());
        let mut lines: Vec<usize> = unknown().flat_map(|(_, used)| used.lines.iter().copied()).collect();
        lines.sort_unstable();
        (!lines.is_empty()).then(|| StemNote::UnknownSpecies {
            lines: Excerpt::of(lines.into_iter()),
            codes: Excerpt::of(unknown().map(|(code, used)| (code.clone(), used.lines.len()))),
            absent: self.absent_species(),
        })
    }

    /// The note on the codes that were taken for a species of another name.
    pub fn translation_note(&self) -> Option<StemNote> {
        let named = self.uses.iter().filter_map(|(code, used)| {
            Some((code.clone(), self.destination.species[used.species?].name.clone()))
        });
        let translated =
            Excerpt::of(named.filter(|(code, name)| !code.is_empty() && !code.eq_ignore_ascii_case(name)));
        (translated.total > 0).then_some(StemNote::SpeciesRead(translated))
    }
}
