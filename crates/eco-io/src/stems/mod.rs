//! Tables of stems, as foresters keep them.

mod codes;
mod columns;
mod table;

use std::collections::BTreeMap;

use eco_core::Species;
use eco_core::forest::{Habitat, Placing, Stem, StemTable};
use eco_core::terrain::Area;
use glam::{DVec2, IVec2, Vec2};

pub use self::columns::ROLES;
use self::table::{Row, Table};
use crate::error::Fault;
use crate::text;

/// No tree is this tall, so a table with such heights has another unit.
const TALLEST_M: f64 = 150.0;

/// How a table was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The headings of its columns.
    pub headings: Vec<String>,
    /// The position among them of each of [`ROLES`].
    pub columns: [Option<usize>; 6],
    /// Each species code, with its number of rows and the position of its species.
    pub codes: Vec<(String, usize, Option<usize>)>,
    /// The ground that the placed stems stand on.
    pub extent: Option<Area>,
    /// How many stems were placed, which were not and why, and what was assumed.
    pub notes: Vec<String>,
}

/// Whether the file at `path` begins as a table of stems does, and not as points of a terrain.
pub fn is_table(path: &std::path::Path) -> bool {
    let table = text::start_of(path).and_then(|start| table::read(&start, &BTreeMap::new()).ok());
    table.is_some_and(|table| table.columns[2].or(table.columns[4]).is_some())
}

/// The stems of a table that can stand in `area` of a habitat. `on_a_map` is false for generated land.
pub(crate) fn place(
    bytes: &[u8],
    options: &StemTable,
    area: Option<Area>,
    species: &[Species],
    habitat: &Habitat,
    on_a_map: bool,
) -> Result<(Vec<Stem>, Reading), Fault> {
    let text = text::decode(bytes);
    let table = table::read(&text.content, &options.columns)?;
    let mut assumed = check_sizes(&table)?;
    let area = area.unwrap_or(habitat.area());
    let corner = habitat.place_of(Vec2::new(area.x, area.y + area.height));
    let place_of =
        placer(&table, options.placing, corner + area.size_m() / 2.0, habitat, on_a_map, &mut assumed)?;

    let mut codes: BTreeMap<&str, (usize, Option<usize>)> = BTreeMap::new();
    let tallest =
        (0..species.len()).max_by(|&a, &b| species[a].ecology.height.total_cmp(&species[b].ecology.height));
    let by_default = tallest.filter(|_| table.columns[2].is_none() && options.species.is_empty());
    assumed.extend(by_default.map(|index| format!("there is no column of species, so all are {}; choose another with --stem-species (Codes in the window)", species[index].name)));
    let (mut stems, mut left_out, mut too_tall) = (Vec::new(), BTreeMap::<String, Vec<usize>>::new(), 0);
    for row in &table.rows {
        let code = codes
            .entry(&row.code)
            .or_insert_with(|| (0, codes::species_of(&row.code, &options.species, species).or(by_default)));
        code.0 += 1;
        let place = place_of(row.map);
        let inside = |low: Vec2, size: Vec2| place.cmpge(low).all() && place.cmplt(low + size).all();
        let stem = match code.1 {
            _ if !row.map.is_finite() => Err("a coordinate is missing"),
            None => Err(""),
            _ if !inside(Vec2::ZERO, habitat.area().size_m()) => Err("outside the growth area"),
            _ if !inside(corner, area.size_m()) => Err("outside the event's area"),
            _ if habitat.soil(place).is_none() => Err("in water, or where the terrain has no data"),
            Some(index) => {
                stem_of(row, place, index, &species[index]).ok_or("neither height nor diameter is given")
            }
        };
        match stem {
            Ok(stem) => {
                too_tall += usize::from(stem.height_m > species[stem.species].ecology.height);
                stems.push(stem);
            }
            Err(reason) => left_out.entry(reason.to_owned()).or_default().push(row.line),
        }
    }
    table.unread.iter().for_each(|&(line, reason)| left_out.entry(reason.to_owned()).or_default().push(line));

    let mut notes =
        vec![format!("{} of {} stems were placed", stems.len(), table.rows.len() + table.unread.len())];
    let unmapped = codes
        .iter()
        .filter(|(_, (_, species))| species.is_none())
        .map(|(code, (rows, _))| format!("`{}` ({rows})", code.escape_debug()));
    let unmapped = format!(
        "no species of the scenario for {}; map codes with --stem-species (Codes in the window)",
        some_of(unmapped)
    );
    for (reason, lines) in &left_out {
        let (count, reason) = (lines.len(), if reason.is_empty() { &unmapped } else { reason });
        notes.push(format!(
            "{count} left out, on line{} {}: {reason}",
            if count > 1 { "s" } else { "" },
            some_of(lines.iter().map(usize::to_string))
        ));
    }
    if too_tall > 0 {
        notes.push(format!("{too_tall} are taller than their species grows, and start at its full height"));
    }
    if text.guessed && codes.keys().any(|code| !code.is_ascii()) {
        notes.push("the file is not UTF-8, so its accents were read as Western European".to_owned());
    }
    notes.extend(assumed);
    let codes = codes.into_iter().map(|(code, (rows, species))| (code.to_owned(), rows, species)).collect();
    let extent = Area::round(stems.iter().map(|stem| habitat.point_of(stem.place)));
    Ok((
        stems,
        Reading {
            extent,
            columns: table.columns.map(|column| column.map(|column| column.index)),
            headings: table.headings.clone(),
            codes,
            notes,
        },
    ))
}

fn some_of(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.take(9).collect();
    if items.len() > 8 { format!("{} and more", items[..8].join(", ")) } else { items.join(", ") }
}

fn stem_of(row: &Row, place: Vec2, index: usize, species: &Species) -> Option<Stem> {
    let by_diameter =
        || row.diameter_cm.is_finite().then(|| species.ecology.height_of_stem(row.diameter_cm as f32));
    let mut stem = Stem::new(
        place,
        index,
        row.height_m.is_finite().then_some(row.height_m as f32).or_else(by_diameter)?,
    );
    stem.age = (row.age >= 0.0).then_some(row.age.round() as u32);
    Some(stem)
}

/// Refuses sizes that must be in another unit, and tells of those that may be.
fn check_sizes(table: &Table) -> Result<Vec<String>, Fault> {
    if table.rows.is_empty() {
        return Err(match table.unread.first() {
            Some(&(line, reason)) => Fault::at(line, format!("no row can be read; in this one {reason}")),
            None => Fault::new("there are headings, but no rows under them"),
        });
    }
    if table.columns[3].is_none() && table.columns[4].is_none() {
        return Err(Fault::new(format!(
            "none of the columns {} is known as a height or a diameter; name one with --stem-columns (Columns in the window)",
            table.headings.join(", ")
        )));
    }
    let too_tall: Vec<&Row> = table.rows.iter().filter(|row| row.height_m > TALLEST_M).collect();
    if 4 * too_tall.len() > table.rows.len() {
        return Err(Fault::at(
            too_tall[0].line,
            format!(
                "a height of {} m is no tree's; put the unit in the heading, as in `height (cm)`",
                too_tall[0].height_m
            ),
        ));
    }
    let by_diameter: Vec<f64> = table
        .rows
        .iter()
        .filter(|row| row.height_m.is_nan())
        .map(|row| row.diameter_cm)
        .filter(|cm| cm.is_finite())
        .collect();
    let in_doubt = table.columns[4].is_some_and(|column| column.unit_m.is_none())
        && !(2.0..300.0).contains(&by_diameter.iter().copied().fold(0.0, f64::max));
    Ok(Vec::from_iter((!by_diameter.is_empty()).then(|| {
        let doubt = if in_doubt {
            ", taken as centimetres; if it is not, put the unit in the heading, as in `dbh (mm)`"
        } else {
            ""
        };
        format!("{} heights are estimated from the diameter{doubt}", by_diameter.len())
    })))
}

/// The nearest place to `middle` at which the most of a plot's `offsets` fall on land.
fn driest_near(middle: Vec2, offsets: &[Vec2], habitat: &Habitat) -> Vec2 {
    let step_m = offsets.iter().map(|offset| offset.length() / 3.0).fold(2.0, f32::max);
    let mut shifts: Vec<IVec2> = (-12..=12).flat_map(|x| (-12..=12).map(move |y| IVec2::new(x, y))).collect();
    shifts.sort_by_key(|shift| shift.length_squared());
    let lost = |place: &Vec2| offsets.iter().filter(|&offset| habitat.soil(place + offset).is_none()).count();
    shifts.into_iter().map(|shift| middle + shift.as_vec2() * step_m).min_by_key(lost).unwrap_or(middle)
}

/// What turns a row's coordinates into a place. `middle` is where a centred plot goes.
fn placer<'a>(
    table: &Table,
    placing: Placing,
    middle: Vec2,
    habitat: &'a Habitat,
    on_a_map: bool,
    assumed: &mut Vec<String>,
) -> Result<impl Fn(DVec2) -> Vec2 + use<'a>, Fault> {
    let land = habitat.site().land();
    let points = || table.rows.iter().map(|row| row.map).filter(|map| map.is_finite());
    let (low, high) =
        points().fold((DVec2::MAX, DVec2::MIN), |(low, high), map| (low.min(map), high.max(map)));
    let size_m = land.heights().size_m().as_dvec2();
    let on_land = points()
        .map(|map| land.place_of(map))
        .filter(|place| place.cmpge(DVec2::ZERO).all() && place.cmple(size_m).all())
        .count();
    let centred = placing == Placing::Centred
        || (placing == Placing::Automatic && !on_a_map && 2 * on_land <= points().count());
    if !centred && on_land == 0 && low.x <= high.x {
        let (west_north, east_south) = (land.map_coordinates(DVec2::ZERO), land.map_coordinates(size_m));
        return Err(Fault::new(format!(
            "no stem is on the terrain: they lie in x {}–{}, y {}–{}, and it in x {}–{}, y {}–{}. To put the plot in the middle of the growth area, choose centred with --stem-placing (Placing in the window)",
            low.x as f32,
            high.x as f32,
            low.y as f32,
            high.y as f32,
            west_north.x as f32,
            east_south.x as f32,
            east_south.y as f32,
            west_north.y as f32
        )));
    }
    let centre = low / 2.0 + high / 2.0;
    let metres = match table.columns[0] {
        Some(column) if column.is_degrees => DVec2::new(libm::cos(centre.y.to_radians()), -1.0) * 111_195.0,
        column => DVec2::new(1.0, -1.0) * column.and_then(|column| column.unit_m).unwrap_or(1.0),
    };
    let offset = move |map: DVec2| ((map - centre) * metres).as_vec2();
    let middle = if centred {
        driest_near(
            middle,
            &points().step_by(table.rows.len().div_ceil(200)).map(offset).collect::<Vec<_>>(),
            habitat,
        )
    } else {
        middle
    };
    if centred && placing == Placing::Automatic {
        assumed.push("the coordinates are not this land's, so the plot is put on dry ground near the middle of the growth area".to_owned());
    }
    Ok(move |map: DVec2| {
        if centred {
            middle + offset(map)
        } else {
            (land.place_of(map) - habitat.corner().as_dvec2()).as_vec2()
        }
    })
}
