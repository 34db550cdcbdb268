//! Formats numbers, names and notes for display.

use eco_core::forest::{Cause, ModelKind};
use eco_core::parameter::Choice;

use super::notes::Note;
use crate::library::LoadedSpecies;

/// A count with thousands separators.
pub fn count(number: usize) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

/// With a capital first letter.
pub fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A cause of mortality as a model means it, in lower case.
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
