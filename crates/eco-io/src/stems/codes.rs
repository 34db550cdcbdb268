//! From the species codes of a table to the species of a scenario.

use std::collections::BTreeMap;

use eco_core::Species;
use eco_core::forest::{Calibration, ModelKind};

use crate::delimited::{self, fold_case_and_accents};
use crate::presets;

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

/// For more species: the words that a name may start with, and the English names that it may end in. They
/// are tried before [`SYNONYMS`], so that a stone pine is not taken for a pine.
const MORE_SYNONYMS: [(&str, &str, &[&str]); 8] = [
    ("stone-pine", "arve zirbe zirbelkiefer arolle cembro limba", &["stone pine", "arolla pine"]),
    ("rowan", "sorbus eberesche vogelbeere sorbier jerab jerebika", &["rowan", "mountain ash"]),
    ("ash", "fraxinus esche frene jasan jesen", &["ash"]),
    ("hornbeam", "carpinus hainbuche hagebuche weissbuche charme habr gaber", &["hornbeam"]),
    ("alder", "alnus erle schwarzerle roterle aulne olse jelsa alin", &["alder"]),
    ("fir", "abies tanne weisstanne weißtanne sapin jedle jelka", &["silver fir"]),
    ("lime", "tilia linde sommerlinde winterlinde tilleul lipa tico", &["lime", "linden"]),
    ("aspen", "aspe espe zitterpappel tremble osika trepetlika", &["aspen"]),
];

/// The classic model takes those names, and short Latin ones, only for these species. For any other they
/// would change which stems a stored run places.
const NEW_TO_CLASSIC: [&str; 5] = ["stone-pine", "rowan", "ash", "hornbeam", "alder"];

/// The calibrated species whose Latin name is `words`, as in `Pinus cembra L.`, `P. cembra`, `PINCEM` or `pice`.
fn by_latin_name(words: &[&str]) -> Option<&'static str> {
    let is_named = |calibration: &&Calibration| {
        let latin = calibration.latin_name.to_lowercase();
        let Some((genus, epithet)) = latin.split_once(' ') else { return false };
        let code = |letters: usize| genus.chars().take(letters).chain(epithet.chars().take(letters));
        match words {
            [first, second, ..] => genus.starts_with(first) && epithet == *second,
            [only] => (2..=4).any(|letters| code(letters).eq(only.chars())),
            [] => false,
        }
    };
    presets::calibrations().iter().find(is_named).map(|calibration| calibration.name.as_str())
}

fn by_more_synonyms(words: &[&str]) -> Option<&'static str> {
    let known = MORE_SYNONYMS.iter().find(|(_, starts, endings)| {
        starts.split(' ').any(|start| words.first() == Some(&start))
            || endings.iter().any(|ending| words.ends_with(&delimited::words(ending)))
    });
    known.map(|&(name, ..)| name)
}

/// The index of the species that a code stands for. `overrides` is tried first, then the species' names,
/// then the names that are known for them, and last any `*` in `overrides`.
pub(super) fn species_of(
    code: &str,
    overrides: &BTreeMap<String, String>,
    species: &[Species],
    model: ModelKind,
) -> Option<usize> {
    let code = fold_case_and_accents(code);
    let named = |name: &str| {
        species.iter().position(|species| fold_case_and_accents(&species.name) == fold_case_and_accents(name))
    };
    if let Some((_, name)) = overrides.iter().find(|(mapped, _)| fold_case_and_accents(mapped) == code) {
        return named(name);
    }
    let words = delimited::words(&code);
    let specific = by_latin_name(&words)
        .or_else(|| by_more_synonyms(&words))
        .filter(|name| model == ModelKind::Calibrated || NEW_TO_CLASSIC.contains(name));
    let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric()).collect();
    let known = SYNONYMS.iter().find(|(name, synonyms)| {
        words.last() == Some(name) || synonyms.split(' ').any(|other| other == words[0])
    });
    named(&code)
        .or_else(|| named(specific?))
        .or_else(|| named(known?.0))
        .or_else(|| named(overrides.get("*")?))
}
