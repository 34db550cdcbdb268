//! Detects the role and the unit of a table's columns from their headings.

use std::collections::BTreeMap;

use crate::delimited::{fold_case_and_accents, words};

/// What a column can be, by the keys of `StemTable::columns`.
pub const ROLES: [&str; 6] = ["x", "y", "species", "height", "diameter", "age"];

// Indices into `ROLES`.
pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;
pub(super) const SPECIES: usize = 2;
pub(super) const HEIGHT: usize = 3;
pub(super) const DIAMETER: usize = 4;
pub(super) const AGE: usize = 5;

/// The usual headings for each role, the likeliest first, in lower case with no accents, blanks or units.
const HEADINGS: [&str; 6] = [
    "x xcoord xcoordinate coordx posx xpos pointx treex easting east utmx xutm utme utmeast gx px lon long lng longitude rechtswert ost e",
    "y ycoord ycoordinate coordy posy ypos pointy treey northing north utmy yutm utmn utmnorth gy py lat latitude hochwert nord n",
    "species speciescode speciesname treespecies spcode spcd spp sp spec taxon latin scientificname baumart art essence espece especie specie vrsta druh laji s code name",
    "height treeheight totalheight htot hgt ht h hohe hoehe baumhohe hauteur altura altezza visina vyska pituus",
    "dbh diameter diam dia d13 d130 bhd dhp dap durchmesser diametre diametro premer prumer d girth circumference gbh cbh c130",
    "age treeage alter edad eta starost vek",
];

const GIRTHS: [&str; 5] = ["girth", "circumference", "gbh", "cbh", "c130"];

const UNITS_M: [(&str, f64); 14] = [
    ("m", 1.0),
    ("metres", 1.0),
    ("meters", 1.0),
    ("dm", 0.1),
    ("cm", 0.01),
    ("mm", 0.001),
    ("ft", 0.3048),
    ("feet", 0.3048),
    ("in", 0.0254),
    ("inch", 0.0254),
    ("inches", 0.0254),
    ("years", 1.0),
    ("yr", 1.0),
    ("deg", 1.0),
];

/// The metres in a unit that is written as a word, with or without brackets.
pub(super) fn unit_m(word: &str) -> Option<f64> {
    let word = word.trim_matches(|c: char| !c.is_alphabetic());
    UNITS_M.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, metres)| metres)
}

/// A heading as a bare name and any unit at its end.
fn split_unit(heading: &str) -> (String, Option<f64>) {
    let heading = fold_case_and_accents(heading);
    let mut words = words(&heading);
    let unit = words.last().and_then(|word| unit_m(word)).filter(|_| words.len() > 1);
    if unit.is_some() {
        words.pop();
        // As in "height in m".
        if words.len() > 1 && words.ends_with(&["in"]) {
            words.pop();
        }
    }
    (words.concat(), unit)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub index: usize,
    /// The metres in its unit, if its heading names one.
    pub unit_m: Option<f64>,
    pub is_girth: bool,
    pub is_degrees: bool,
}

/// The column of each of [`ROLES`]. `overrides` gives headings that are to be used in place of the usual ones.
pub(super) fn find(headings: &[String], overrides: &BTreeMap<String, String>) -> [Option<Column>; 6] {
    let names: Vec<_> = headings.iter().map(|heading| split_unit(heading)).collect();
    std::array::from_fn(|role| {
        let index = match overrides.get(ROLES[role]) {
            Some(heading) if heading.is_empty() => None,
            Some(heading) => headings
                .iter()
                .position(|candidate| fold_case_and_accents(candidate) == fold_case_and_accents(heading)),
            None => {
                HEADINGS[role].split(' ').find_map(|usual| names.iter().position(|(name, _)| name == usual))
            }
        }?;
        let (name, unit_m) = &names[index];
        Some(Column {
            index,
            unit_m: *unit_m,
            is_girth: GIRTHS.contains(&name.as_str()),
            is_degrees: ["lon", "lng", "lat"].iter().any(|start| name.starts_with(start)),
        })
    })
}
