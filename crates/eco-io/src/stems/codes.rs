//! From the species codes of a table to the species of a scenario.

use std::collections::BTreeMap;

use eco_core::Species;

use super::columns::fold_case_and_accents;

/// For built-in species: the genus, the names in some languages, and the usual four-letter codes.
const SYNONYMS: [(&str, &str); 10] = [
    ("beech", "fagus buche rotbuche hetre buk bukev fasy fagr"),
    ("oak", "quercus eiche chene dub hrast quro qupe qual quru"),
    ("maple", "acer ahorn bergahorn erable javor acps acpl acca acsa acru"),
    ("birch", "betula birke bouleau breza bepe bepu"),
    ("willow", "salix weide saule vrba saal saca"),
    ("poplar", "populus pappel peuplier topol potr poni"),
    ("spruce", "picea fichte epicea smrk smreka piab pcab"),
    ("pine", "pinus kiefer fohre pin bor pisy pini"),
    ("juniper", "juniperus wacholder genevrier juco"),
    ("larch", "larix larche meleze lade"),
];

/// The index of the species that a code stands for. `overrides` is tried first, then the species' names,
/// then the names that are known for them, and last any `*` in `overrides`.
pub(super) fn species_of(
    code: &str,
    overrides: &BTreeMap<String, String>,
    species: &[Species],
) -> Option<usize> {
    let code = fold_case_and_accents(code);
    let named = |name: &str| {
        species.iter().position(|species| fold_case_and_accents(&species.name) == fold_case_and_accents(name))
    };
    if let Some((_, name)) = overrides.iter().find(|(mapped, _)| fold_case_and_accents(mapped) == code) {
        return named(name);
    }
    let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric()).collect();
    let known = SYNONYMS.iter().find(|(name, synonyms)| {
        words.last() == Some(name) || synonyms.split(' ').any(|other| other == words[0])
    });
    named(&code).or_else(|| named(known?.0)).or_else(|| named(overrides.get("*")?))
}
