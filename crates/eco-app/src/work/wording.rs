//! Formats numbers, names and notes for display.

use eco_core::forest::{Cause, ModelKind};
use eco_core::parameter::Choice;

use super::notes::Note;
use crate::library::LoadedSpecies;
use eco_core::tree::Month;

use crate::language::{grouped, term};

/// A count with thousands separators.
pub fn count(number: usize) -> String {
    grouped(number).to_string()
}

/// Species' names, with commas between them.
pub fn names(species: &[impl AsRef<str>]) -> String {
    Vec::from_iter(species.iter().map(|name| term(name.as_ref()))).join(", ")
}

/// The day and the month.
pub fn date(month: Month) -> String {
    let english = month.to_string();
    let (day, month) = english.split_once(' ').unwrap_or_default();
    tr!("day-and-month", day, month = term(month))
}

/// With a capital first letter.
pub fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A cause of mortality as a model means it, in lower case and in English, as tables name it.
pub fn cause(cause: Cause, model: ModelKind) -> String {
    match (model, cause) {
        (ModelKind::Calibrated, Cause::COLD) => "cold".to_owned(),
        (ModelKind::Calibrated, Cause::DROUGHT) => "drought".to_owned(),
        (_, Cause::Beetles) => "bark beetles".to_owned(),
        _ => cause.options()[cause.index()].0.to_lowercase(),
    }
}

/// The reader's notes on a species, each with the name of its file.
pub fn species_notes(LoadedSpecies { file, notes, .. }: &LoadedSpecies) -> Vec<Note> {
    let Some(file) = file else { return Vec::new() };
    notes.iter().map(|note| Note::in_file(file, note.clone())).collect()
}
