//! The heights, diameters and ages of a table's stems.

use std::f64::consts::PI;

use glam::Vec2;

use super::columns::Columns;
use super::size_units::{self, BREAST_HEIGHT_M, RawSize, SizeUnits, quantile};
use super::table::Table;
use super::{Destination, roles};
use crate::message::{ParseError, Role, SkipReason, StemError, StemNote};
use crate::table::heading::Unit;
use crate::text::NumberParser;

/// No tree of the model is taller or thicker.
const MAX_HEIGHT_M: f64 = 130.0;
const MAX_DIAMETER_CM: f64 = 500.0;

/// A living tree of `POLE_HEIGHT_M` or more has a ratio of height to diameter between these.
const SLENDERNESS: [f64; 2] = [3.0, 500.0];
const POLE_HEIGHT_M: f64 = 8.0;

/// A diameter of zero is a true one in a tree lower than this, which has only just passed breast height.
const MAX_SAPLING_HEIGHT_M: f64 = 3.0;

/// A column holds the ground's altitude if it is mostly this near the terrain's.
const GROUND_TOLERANCE_M: f64 = 3.0;

/// A stand's median height is seldom above this, so higher values that stand this far over the ground at most
/// are the altitudes of tree tops.
const MAX_MEDIAN_HEIGHT_M: f64 = 45.0;

/// What one row measures.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub height_m: Option<f64>,
    /// The least and the greatest, which differ for a diameter class.
    pub diameter_cm: Option<[f64; 2]>,
    pub age: Option<u32>,
}

impl Size {
    /// Refuses what no tree measures. A dead one may be broken off.
    pub fn check(&self, is_dead: bool) -> Result<(), SkipReason> {
        let diameter_cm = self.diameter_cm.map(|[least, greatest]| least.midpoint(greatest));
        let is_misshapen = self.height_m.zip(diameter_cm).is_some_and(|(height_m, diameter_cm)| {
            let slenderness = 100.0 * height_m / diameter_cm;
            (slenderness < SLENDERNESS[0] && !is_dead)
                || (slenderness > SLENDERNESS[1] && height_m >= POLE_HEIGHT_M)
        });
        match (self.height_m, diameter_cm) {
            (None, None) => Err(SkipReason::NoSize),
            _ if is_misshapen
                || self.height_m > Some(MAX_HEIGHT_M)
                || diameter_cm > Some(MAX_DIAMETER_CM) =>
            {
                Err(SkipReason::ImpossibleSize)
            }
            _ => Ok(()),
        }
    }
}

/// A number, a class such as `10-20`, or an open class such as `>80`, as its two limits. Zero and numbers such
/// as −9999 stand for what was not measured.
fn limits(cell: &str) -> Option<[f64; 2]> {
    let number = |text: &str| {
        NumberParser::number(text.trim_matches([' ', '<', '>', '=', '≥', '≤', '+', '[', ']', '(', ')']))
    };
    let class = || {
        let (least, greatest) =
            ["-", "–", "..", " to ", " bis "].iter().find_map(|dash| cell.split_once(dash))?;
        Some([number(least)?, number(greatest)?]).filter(|[least, greatest]| least <= greatest)
    };
    number(cell)
        .map(|value| [value; 2])
        .or_else(class)
        .filter(|&[least, greatest]| least >= 0.0 && greatest > 0.0)
}

/// What a column with the heading of a height holds.
#[derive(Clone, Copy, PartialEq)]
enum HeightKind {
    Tree,
    /// The altitude of the tree's top.
    Top,
    Ground,
}

pub(super) struct Sizes {
    /// For each row that is in use.
    pub rows: Vec<Result<Size, SkipReason>>,
}

/// `ground_m` is the terrain's altitude under each row that has a place on a real terrain.
fn height_kind(table: &Table, column: usize, unit: Option<Unit>, ground_m: &[Option<f64>]) -> HeightKind {
    let unit_m = unit.and_then(Unit::metres).unwrap_or(1.0);
    let over_ground = || {
        table
            .rows
            .iter()
            .zip(ground_m)
            .filter_map(|(&row, &ground_m)| Some(table.number(row, column)? * unit_m - ground_m?))
    };
    let (Some(median_m), Some(over_m)) = (quantile(table.numbers(column), 0.5), quantile(over_ground(), 0.5))
    else {
        return HeightKind::Tree;
    };
    let median_m = median_m * unit_m;
    let heading = &table.headings[column];
    let follows_ground = quantile(over_ground().map(f64::abs), 0.9) < Some(GROUND_TOLERANCE_M);
    // On low land, trees may be as tall as the ground is high.
    let may_be_ground = heading.name.starts_with('z')
        || median_m > MAX_MEDIAN_HEIGHT_M
        || roles::candidates(&table.headings, Role::Height).len() > 1;
    match () {
        _ if roles::is_tree_height(heading) => HeightKind::Tree,
        _ if follows_ground && may_be_ground => HeightKind::Ground,
        _ if median_m > MAX_MEDIAN_HEIGHT_M
            && (GROUND_TOLERANCE_M..MAX_MEDIAN_HEIGHT_M).contains(&over_m)
            && heading.name.starts_with('z') =>
        {
            HeightKind::Top
        }
        _ if median_m > MAX_HEIGHT_M && (GROUND_TOLERANCE_M..MAX_MEDIAN_HEIGHT_M).contains(&over_m) => {
            HeightKind::Top
        }
        _ => HeightKind::Tree,
    }
}

/// The column of heights, and what it holds. A tree's height wins over the ground's.
fn height_column(
    table: &Table,
    columns: &mut Columns<'_>,
    ground_m: &[Option<f64>],
    has_diameters: bool,
) -> Option<(usize, HeightKind)> {
    if let Some(&column) = columns.candidates(table, Role::Top).first() {
        return Some((column, HeightKind::Top));
    }
    let candidates = columns.candidates(table, Role::Height);
    if columns.is_set(Role::Height) {
        return Some((*candidates.first()?, HeightKind::Tree));
    }
    let mut found = Vec::new();
    for &column in &candidates {
        let unit = columns.unit(table, Role::Height, column);
        let heading = &table.headings[column];
        let median_m = quantile(table.numbers(column), 0.5)
            .map(|median| median * unit.and_then(Unit::metres).unwrap_or(1.0));
        let is_altitude =
            median_m > Some(MAX_HEIGHT_M) && !roles::is_tree_height(heading) && candidates.len() > 1;
        // A surveyed stem's z is its foot.
        let is_foot = heading.name == "z" && (has_diameters || candidates.len() > 1);
        match height_kind(table, column, unit, ground_m) {
            HeightKind::Top => found.push((column, HeightKind::Top)),
            HeightKind::Tree if !is_altitude && !is_foot => found.push((column, HeightKind::Tree)),
            _ => columns.notes.push(StemNote::GroundHeightIgnored { heading: heading.text.clone() }),
        }
    }
    found.sort_by_key(|&(_, kind)| kind == HeightKind::Top);
    let &(column, kind) = found.first()?;
    columns.doubt(
        table,
        Role::Height,
        column,
        found.get(1).filter(|other| other.1 == HeightKind::Tree).map(|other| other.0),
    );
    if kind == HeightKind::Top {
        columns.notes.push(StemNote::TopsAssumed { heading: table.headings[column].text.clone() });
    }
    Some((column, kind))
}

/// The column of diameters or girths, its role, and any column of the upper limits of its classes.
fn diameter_column(table: &Table, columns: &mut Columns<'_>) -> Option<(usize, Role, Option<usize>)> {
    let order = if columns.is_set(Role::Girth) {
        [Role::Girth, Role::Diameter]
    } else {
        [Role::Diameter, Role::Girth]
    };
    let (role, candidates) = order
        .into_iter()
        .map(|role| (role, columns.candidates(table, role)))
        .find(|(_, found)| !found.is_empty())?;
    let column = candidates[0];
    let upper = roles::upper_limits(&table.headings, column);
    columns.doubt(
        table,
        role,
        column,
        candidates.iter().copied().find(|&other| other != column && Some(other) != upper),
    );
    let is_girth = roles::candidates(&table.headings, Role::Girth).contains(&column);
    Some((column, if is_girth { Role::Girth } else { role }, upper))
}

impl Sizes {
    /// `places` are those of the rows, if they have any.
    pub fn read(
        table: &Table,
        columns: &mut Columns<'_>,
        places: &[Option<Vec2>],
        destination: &Destination<'_>,
    ) -> Result<Self, ParseError> {
        let ground_at =
            |index: usize| places.get(index).copied().flatten().and_then(|place| destination.ground_m(place));
        let ground_m: Vec<Option<f64>> = (0..table.rows.len()).map(ground_at).collect();
        let diameter = diameter_column(table, columns);
        let height = height_column(table, columns, &ground_m, diameter.is_some());
        if diameter.is_none() && height.is_none() {
            return Err(ParseError::new(StemError::NoSizeColumn { headings: table.heading_texts() }));
        }
        let age = columns.take(table, Role::Age, None);
        let height_role = if matches!(height, Some((_, HeightKind::Top))) { Role::Top } else { Role::Height };
        let stated = [
            diameter.map(|(column, role, _)| (role, column)),
            height.map(|(column, _)| (height_role, column)),
        ]
        .map(|used| {
            used.and_then(|(role, column)| columns.unit(table, role, column))
                .filter(|unit| unit.metres().is_some())
        });

        // Read the numbers in the table's own units.
        let diameter_limits = |row: usize| {
            let (column, role, upper) = diameter?;
            let class = upper.and_then(|upper| Some([table.number(row, column)?, table.number(row, upper)?]));
            let [least, greatest] = class
                .filter(|&[least, greatest]| 0.0 <= least && least < greatest)
                .or(limits(table.cell(row, column)))?;
            Some([least, greatest].map(|limit| if role == Role::Girth { limit / PI } else { limit }))
        };
        let raw_height = |index: usize| {
            let (column, kind) = height?;
            let value = table.number(table.rows[index], column)?;
            let unit_m = stated[1].and_then(Unit::metres).unwrap_or(1.0);
            Some(if kind == HeightKind::Top { value - ground_m[index]? / unit_m } else { value })
                .filter(|&value| value > 0.0)
        };
        let raw: Vec<RawSize> = (0..table.rows.len())
            .map(|index| {
                (
                    diameter_limits(table.rows[index]).map(|[least, greatest]| least.midpoint(greatest)),
                    raw_height(index),
                )
            })
            .collect();

        // Settle the units.
        let is_imperial = table.headings.iter().any(|heading| {
            heading.unit == Some(Unit::Feet) || heading.name == "spcd" || heading.name.starts_with("tpa")
        });
        let stated_or_top = [stated[0], stated[1].or((height_role == Role::Top).then_some(Unit::Metres))];
        let (units, other) = size_units::infer(&raw, stated_or_top, is_imperial);
        if let Some((column, role, _)) = diameter {
            columns.record(role, column, Some(units.diameter.symbol()));
            columns.notes.extend(unit_note(
                role,
                stated[0],
                [Unit::Centimetres, units.diameter],
                other.map(|other| other.diameter),
            ));
        }
        if let Some((column, _)) = height {
            columns.record(height_role, column, Some(units.height.symbol()));
            columns.notes.extend(unit_note(
                height_role,
                stated[1],
                [Unit::Metres, units.height],
                other.map(|other| other.height),
            ));
        }
        let SizeUnits { diameter: diameter_unit, height: height_unit } = units;
        let [diameter_unit_m, height_unit_m] =
            [diameter_unit, height_unit].map(|unit| unit.metres().unwrap_or(1.0));
        check_heights(table, &raw, height_unit_m)?;

        let is_unreadable = |row: usize, column: usize| {
            let cell = table.cell(row, column);
            !NumberParser::is_missing(cell) && !NumberParser::is_number(cell) && limits(cell).is_none()
        };
        let used = [diameter.map(|own| own.0), height.map(|own| own.0), age];
        let size = |(&row, &(_, height)): (&usize, &RawSize)| {
            if used.iter().flatten().any(|&column| is_unreadable(row, column)) {
                return Err(SkipReason::NotANumber);
            }
            let height_m = height.map(|height| height * height_unit_m);
            let is_zero = diameter.is_some_and(|(column, ..)| table.number(row, column) == Some(0.0));
            let of_sapling = (is_zero && height_m.is_some_and(|height_m| height_m < MAX_SAPLING_HEIGHT_M))
                .then_some([0.0; 2]);
            Ok(Size {
                height_m,
                diameter_cm: diameter_limits(row)
                    .map(|limits| limits.map(|limit| 100.0 * (limit * diameter_unit_m)))
                    .or(of_sapling),
                age: age
                    .and_then(|column| table.number(row, column))
                    .filter(|&age| age >= 0.0)
                    .map(|age| age.round() as u32),
            })
        };
        Ok(Self { rows: table.rows.iter().zip(&raw).map(size).collect() })
    }

    /// The notes on rows that have a diameter and no height, or the reverse.
    pub fn estimate_notes(&self, is_calibrated: bool) -> impl Iterator<Item = StemNote> {
        let sizes = || self.rows.iter().flatten();
        let heights = sizes().filter(|size| size.height_m.is_none() && size.diameter_cm.is_some()).count();
        let diameters = sizes()
            .filter(|size| size.height_m > Some(BREAST_HEIGHT_M) && size.diameter_cm.is_none())
            .count();
        let of_heights = (heights > 0).then_some(StemNote::HeightsFromDiameter { count: heights });
        of_heights.into_iter().chain(
            (diameters > 0 && is_calibrated).then_some(StemNote::DiametersFromHeight { count: diameters }),
        )
    }
}

/// A note unless the unit is stated, or is the usual one beyond doubt.
fn unit_note(
    role: Role,
    stated: Option<Unit>,
    [usual, taken]: [Unit; 2],
    other: Option<Unit>,
) -> Option<StemNote> {
    let other = other
        .filter(|&other| other != taken)
        .or((taken != usual).then_some(usual))
        .filter(|_| stated.is_none())?;
    Some(StemNote::UnitInferred { role, unit: taken.symbol(), other: other.symbol() })
}

/// Refuses a table in which over a quarter of the heights are no tree's, since they are then in another unit.
fn check_heights(table: &Table, raw: &[RawSize], unit_m: f64) -> Result<(), ParseError> {
    let heights = table.rows.iter().zip(raw).filter_map(|(&row, size)| Some((row, size.1? * unit_m)));
    let wrong: Vec<(usize, f64)> = heights.filter(|&(_, height_m)| height_m > MAX_HEIGHT_M).collect();
    match wrong.first().filter(|_| 4 * wrong.len() > raw.len()) {
        Some(&(row, height_m)) => {
            Err(ParseError::at(table.line(row), StemError::ImplausibleHeight { height_m }))
        }
        None => Ok(()),
    }
}
