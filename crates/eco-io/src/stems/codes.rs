//! From the species codes of a table to the species of a scenario.

use std::collections::BTreeMap;

use eco_core::Species;

use super::columns::folded;

/// For built-in species: the genus, the names in some languages, and the usual four-letter codes.
const KNOWN: [(&str, &str); 10] = [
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

/// The position of the species that a code stands for. `chosen` is tried first, then the species' names,
/// then the names that are known for them, and last any `*` in `chosen`.
pub(super) fn species_of(
    code: &str,
    chosen: &BTreeMap<String, String>,
    species: &[Species],
) -> Option<usize> {
    let code = folded(code);
    let named = |name: &str| species.iter().position(|species| folded(&species.name) == folded(name));
    if let Some((_, name)) = chosen.iter().find(|(own, _)| folded(own) == code) {
        return named(name);
    }
    let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric()).collect();
    let known = KNOWN.iter().find(|(name, others)| {
        words.last() == Some(name) || others.split(' ').any(|other| other == words[0])
    });
    named(&code).or_else(|| named(known?.0)).or_else(|| named(chosen.get("*")?))
}
