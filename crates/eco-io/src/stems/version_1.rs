//! Tables of stems as the first release read them. A saved run of version 1 holds its tables and is replayed from
//! them, so these rules must never change.

use std::collections::BTreeMap;

use eco_core::Species;
use eco_core::forest::{Placement, Stem, StemTable};
use glam::{DVec2, Vec2};

use super::Destination;
use super::placement::{DEGREE_M, driest_near};
use crate::message::{ParseError, StemError};
use crate::table::delimited::{self, DelimitedTable};
use crate::table::heading::{fold_case_and_accents, words};
use crate::text::{self, NumberParser};

const HEADINGS: [(&str, &str); 6] = [
    (
        "x",
        "x xcoord xcoordinate coordx posx xpos pointx treex easting east utmx xutm utme utmeast gx px lon long lng longitude rechtswert ost e",
    ),
    (
        "y",
        "y ycoord ycoordinate coordy posy ypos pointy treey northing north utmy yutm utmn utmnorth gy py lat latitude hochwert nord n",
    ),
    (
        "species",
        "species speciescode speciesname treespecies spcode spcd spp sp spec taxon latin scientificname baumart art essence espece especie specie vrsta druh laji s code name",
    ),
    (
        "height",
        "height treeheight totalheight htot hgt ht h hohe hoehe baumhohe hauteur altura altezza visina vyska pituus",
    ),
    (
        "diameter",
        "dbh diameter diam dia d13 d130 bhd dhp dap durchmesser diametre diametro premer prumer d girth circumference gbh cbh c130",
    ),
    ("age", "age treeage alter edad eta starost vek"),
];

const GIRTHS: [&str; 5] = ["girth", "circumference", "gbh", "cbh", "c130"];

const UNITS_M: [(f64, &str); 6] = [
    (1.0, "m metres meters years yr deg"),
    (0.1, "dm"),
    (0.01, "cm"),
    (0.001, "mm"),
    (0.3048, "ft feet"),
    (0.0254, "in inch inches"),
];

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

struct Column {
    index: usize,
    name: String,
    unit_m: Option<f64>,
}

/// What is missing is NaN.
struct Row {
    coordinates: DVec2,
    code: String,
    height_m: f64,
    diameter_cm: f64,
    age: f64,
}

fn unit_m(word: &str) -> Option<f64> {
    let word = word.trim_matches(|c: char| !c.is_alphabetic());
    UNITS_M
        .iter()
        .find(|(_, names)| names.split(' ').any(|name| name.eq_ignore_ascii_case(word)))
        .map(|unit| unit.0)
}

fn column(index: usize, heading: &str) -> Column {
    let heading = fold_case_and_accents(heading);
    let mut words = words(&heading);
    let unit_m = words.last().and_then(|word| unit_m(word)).filter(|_| words.len() > 1);
    if unit_m.is_some() {
        words.pop();
        if words.len() > 1 && words.ends_with(&["in"]) {
            words.pop();
        }
    }
    Column { index, name: words.concat(), unit_m }
}

fn find_columns(headings: &[String], overrides: &BTreeMap<String, String>) -> [Option<Column>; 6] {
    let all = || headings.iter().enumerate().map(|(index, heading)| column(index, heading));
    HEADINGS.map(|(role, usual)| match overrides.get(role) {
        Some(heading) if heading.is_empty() => None,
        Some(heading) => {
            all().find(|own| fold_case_and_accents(&headings[own.index]) == fold_case_and_accents(heading))
        }
        None => {
            let rank = |own: &Column| usual.split(' ').position(|name| name == own.name);
            all().filter(|own| rank(own).is_some()).min_by_key(rank)
        }
    })
}

fn read_rows(table: &DelimitedTable<'_>, columns: &mut [Option<Column>; 6]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (line, cells) in table.rows() {
        let cell = |column: &Option<Column>| {
            column.as_ref().and_then(|own| cells.get(own.index)).map_or("", String::as_str)
        };
        let [x, y, species, height, diameter, age] = &*columns;
        if rows.is_empty() && [height, diameter].iter().any(|column| unit_m(cell(column)).is_some()) {
            for column in columns.iter_mut().flatten() {
                column.unit_m = cells.get(column.index).and_then(|cell| unit_m(cell)).or(column.unit_m);
            }
            continue;
        }
        let measured = |value: f64, column: &Option<Column>, default_unit_m: f64| match column {
            Some(column) if value > 0.0 && value.is_finite() => {
                let divisor = if GIRTHS.contains(&column.name.as_str()) { std::f64::consts::PI } else { 1.0 };
                value * column.unit_m.unwrap_or(default_unit_m) / divisor
            }
            _ => f64::NAN,
        };
        let numbers = [x, y, height, diameter, age]
            .map(|column| NumberParser::default().parse_or_missing(cell(column), line));
        if let ([Ok(x), Ok(y), Ok(height_value), Ok(diameter_value), Ok(age)], false) =
            (numbers, table.has_unplaced_gap(&cells))
        {
            rows.push(Row {
                coordinates: DVec2::new(x, y),
                code: cell(species).trim_start_matches('\'').to_owned(),
                height_m: measured(height_value, height, 1.0),
                diameter_cm: 100.0 * measured(diameter_value, diameter, 0.01),
                age,
            });
        }
    }
    rows
}

fn species_of(code: &str, overrides: &BTreeMap<String, String>, species: &[Species]) -> Option<usize> {
    let code = fold_case_and_accents(code);
    let named = |name: &str| {
        species.iter().position(|own| fold_case_and_accents(&own.name) == fold_case_and_accents(name))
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

/// Each row's place in the growth area.
fn places(rows: &[Row], x: Option<&Column>, placing: Placement, destination: &Destination<'_>) -> Vec<Vec2> {
    const MAX_SAMPLED_STEMS: usize = 200;
    let habitat = destination.habitat;
    let land = habitat.site().land();
    let points = || rows.iter().map(|row| row.coordinates).filter(|point| point.is_finite());
    let size_m = land.heights().size_m().as_dvec2();
    let on_land = points()
        .map(|point| land.place_of(point))
        .filter(|place| place.cmpge(DVec2::ZERO).all() && place.cmple(size_m).all());
    let is_centred = placing == Placement::Centred
        || (placing == Placement::Automatic
            && !destination.is_real_place
            && 2 * on_land.count() <= points().count());
    if !is_centred {
        return rows
            .iter()
            .map(|row| (land.place_of(row.coordinates) - habitat.corner().as_dvec2()).as_vec2())
            .collect();
    }
    let plot_centre =
        points().fold(DVec2::MAX, DVec2::min) / 2.0 + points().fold(DVec2::MIN, DVec2::max) / 2.0;
    let metres_per_unit = match x {
        Some(x) if ["lon", "lng", "lat"].iter().any(|start| x.name.starts_with(start)) => {
            DVec2::new(libm::cos(plot_centre.y.to_radians()), -1.0) * DEGREE_M
        }
        _ => DVec2::new(1.0, -1.0) * x.and_then(|x| x.unit_m).unwrap_or(1.0),
    };
    let offset = |point: DVec2| ((point - plot_centre) * metres_per_unit).as_vec2();
    let sample: Vec<Vec2> =
        points().step_by(rows.len().div_ceil(MAX_SAMPLED_STEMS).max(1)).map(offset).collect();
    let target = driest_near(destination.centre(), &sample, habitat);
    rows.iter().map(|row| target + offset(row.coordinates)).collect()
}

/// The stems, and the number of rows.
pub(super) fn import(
    bytes: &[u8],
    options: &StemTable,
    destination: &Destination<'_>,
) -> Result<(Vec<Stem>, usize), ParseError> {
    let text = text::decode(bytes).content;
    let coordinates = |headings: &[String]| {
        let [x, y, ..] = find_columns(headings, &options.columns);
        Some(vec![x?.index, y?.index])
    };
    let table = DelimitedTable::find(&text, coordinates)
        .ok_or_else(|| ParseError::new(StemError::NoHeadings { first_line: delimited::first_line(&text) }))?;
    let mut columns = find_columns(&table.headings, &options.columns);
    let rows = read_rows(&table, &mut columns);
    let [x, _, species_column, ..] = &columns;

    let Destination { species, habitat, .. } = *destination;
    let tallest =
        destination.tallest_species().filter(|_| species_column.is_none() && options.species.is_empty());
    let mut indices = BTreeMap::new();
    let mut stems = Vec::new();
    for (row, place) in rows.iter().zip(places(&rows, x.as_ref(), options.placing, destination)) {
        let index = *indices
            .entry(&row.code)
            .or_insert_with(|| species_of(&row.code, &options.species, species).or(tallest));
        let corner = destination.corner();
        let is_inside = place.cmpge(corner).all() && place.cmplt(corner + destination.area.size_m()).all();
        let Some(index) = index.filter(|_| is_inside && habitat.site_factors(place).is_some()) else {
            continue;
        };
        let measured = |value: f64| value.is_finite().then_some(value as f32);
        let from_diameter = || measured(row.diameter_cm).map(|cm| species[index].ecology.height_of_stem(cm));
        if let Some(height_m) = measured(row.height_m).or_else(from_diameter) {
            let mut stem = Stem::new(place, index, height_m);
            stem.age = (row.age >= 0.0).then_some(row.age.round() as u32);
            stems.push(stem);
        }
    }
    Ok((stems, rows.len()))
}
