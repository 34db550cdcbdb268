//! Finds the columns that say where the stems stand, and reads them as points.

use std::collections::BTreeMap;

use glam::DVec2;

use super::columns::Columns;
use super::table::Table;
use crate::message::Role;
use crate::table::axes::{self, Axes};
use crate::table::heading::Unit;
use crate::text::NumberParser;

/// A plot spans less than this many degrees, and its stems need this many decimals to be told apart.
const MAX_PLOT_DEGREES: f64 = 0.5;
const MIN_DEGREE_DECIMALS: usize = 4;

const FULL_CIRCLE_GON: f64 = 400.0;

/// A pair of columns of coordinates.
#[derive(Clone, Copy)]
pub(super) struct Cartesian {
    pub axes: Axes,
    /// The unit that the user or the headings give.
    pub unit: Option<Unit>,
}

/// Columns of the distance and the azimuth from a plot's centre.
#[derive(Clone, Copy)]
pub(super) struct Polar {
    pub distance: usize,
    pub azimuth: usize,
    pub distance_unit: Unit,
    pub azimuth_unit: Unit,
}

/// The ways in which a table gives positions.
pub(super) struct Positions {
    /// The likeliest first. Beside `polar` they are those of the plots' centres.
    pub pairs: Vec<Cartesian>,
    pub polar: Option<Polar>,
}

/// A number, or an angle such as `46°03'13.3"N` or `15.2 W`.
pub(super) fn coordinate(cell: &str) -> Option<f64> {
    NumberParser::number(cell).or_else(|| {
        let is_sign = |c: char| "°º'′’\"″”: NSEWO".contains(c);
        let parts: Option<Vec<f64>> =
            cell.split(is_sign).filter(|part| !part.is_empty()).map(NumberParser::number).collect();
        let parts = parts
            .filter(|parts| (1..=3).contains(&parts.len()) && cell.contains(|c| c != ' ' && is_sign(c)))?;
        let degrees: f64 =
            parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, divisor)| part.abs() / divisor).sum();
        Some(if cell.contains(['-', '−', 'S', 'W']) { -degrees } else { degrees })
    })
}

/// The least and the greatest corner.
pub(super) fn bounds(points: impl Iterator<Item = DVec2>) -> Option<(DVec2, DVec2)> {
    points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Whether a column's values can only be the longitudes or latitudes of one plot.
fn holds_degrees(table: &Table, column: usize) -> bool {
    let values = || table.cells(column).filter_map(coordinate);
    let (min, max) =
        values().fold((f64::MAX, f64::MIN), |(min, max), value| (min.min(value), max.max(value)));
    let decimals = |cell: &str| cell.rsplit_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    let is_precise =
        table.cells(column).any(|cell| decimals(cell) >= MIN_DEGREE_DECIMALS || cell.contains('°'));
    is_precise && min <= max && max - min < MAX_PLOT_DEGREES && min >= -180.0 && max <= 360.0
}

impl Cartesian {
    pub fn point(&self, table: &Table, row: usize) -> Option<DVec2> {
        Some(DVec2::new(
            coordinate(table.cell(row, self.axes.east))?,
            coordinate(table.cell(row, self.axes.north))?,
        ))
    }

    pub fn points<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = DVec2> + 'a {
        table.rows.iter().filter_map(|&row| self.point(table, row))
    }

    /// Whether the headings or the values say that these are longitude and latitude.
    pub fn is_degrees(&self, table: &Table) -> bool {
        let fits_globe = || {
            self.points(table)
                .all(|point| point.abs().max_element() <= 360.0 && point.abs().min_element() <= 90.0)
        };
        // One stem alone could be anywhere in a plot of its own, and a plot at the origin is no place at sea.
        let by_values = || {
            [self.axes.east, self.axes.north].iter().all(|&column| holds_degrees(table, column))
                && self.points(table).all(|point| point.abs().max_element() > 2.0)
        };
        match self.unit {
            Some(unit) => unit == Unit::Degrees,
            None => fits_globe() && (self.axes.is_degrees || by_values()),
        }
    }

    /// Whether the rows share a few points, which are then the centres of plots.
    fn is_shared(&self, table: &Table) -> bool {
        let mut points: Vec<[u64; 2]> =
            self.points(table).map(|point| point.to_array().map(f64::to_bits)).collect();
        let count = points.len();
        points.sort_unstable();
        points.dedup();
        2 * points.len() <= count
    }
}

impl Polar {
    fn find(table: &Table, columns: &Columns<'_>) -> Option<Self> {
        let distance = *columns.candidates(table, Role::Distance).first()?;
        let azimuth = *columns.candidates(table, Role::Azimuth).first()?;
        let passes_degrees = table.numbers(azimuth).any(|angle| angle > 360.0 && angle <= FULL_CIRCLE_GON);
        let usual = if passes_degrees { Unit::Gon } else { Unit::Degrees };
        let distance_unit =
            columns.unit(table, Role::Distance, distance).filter(|unit| unit.metres().is_some());
        Some(Self {
            distance,
            azimuth,
            distance_unit: distance_unit.unwrap_or(Unit::Metres),
            azimuth_unit: columns
                .unit(table, Role::Azimuth, azimuth)
                .filter(|unit| unit.metres().is_none())
                .unwrap_or(usual),
        })
    }

    /// Metres east and north of the centre.
    pub fn offset_m(&self, table: &Table, row: usize) -> Option<DVec2> {
        let full_circle = if self.azimuth_unit == Unit::Gon { FULL_CIRCLE_GON } else { 360.0 };
        let angle = coordinate(table.cell(row, self.azimuth)).filter(|angle| angle.abs() <= full_circle)?;
        let radians = angle / full_circle * std::f64::consts::TAU;
        let distance = table.number(row, self.distance).filter(|&distance| distance >= 0.0)?;
        Some(DVec2::new(libm::sin(radians), libm::cos(radians)) * distance * self.distance_unit.metres()?)
    }
}

impl Positions {
    pub fn find(table: &Table, columns: &Columns<'_>) -> Self {
        let mut found = axes::find(&table.headings);
        let [x, y] = [Role::X, Role::Y].map(|role| columns.candidates(table, role).first().copied());
        if columns.is_set(Role::X) || columns.is_set(Role::Y) {
            // One column that the user names brings its partner with it.
            let pair = found
                .iter()
                .find(|axes| [axes.east, axes.north].iter().any(|&own| [x, y].contains(&Some(own))));
            let partner = |other: Option<usize>| {
                pair.or(found.first()).map(|axes| {
                    if other == Some(axes.east) || (other == x && other != Some(axes.north)) {
                        axes.north
                    } else {
                        axes.east
                    }
                })
            };
            let east = if columns.is_set(Role::X) { x } else { partner(y) };
            let north = if columns.is_set(Role::Y) { y } else { partner(x) };
            let is_degrees = pair.is_some_and(|axes| axes.is_degrees);
            found =
                east.zip(north).map(|(east, north)| Axes { east, north, is_degrees }).into_iter().collect();
        } else if found.is_empty() {
            let free = (0..table.headings.len())
                .filter(|&column| columns.is_free(table, column) && holds_degrees(table, column));
            // People write the latitude first.
            if let [north, east] = free.collect::<Vec<_>>()[..] {
                found.push(Axes { east, north, is_degrees: false });
            }
        }
        let with_unit = |axes: Axes| {
            let unit = columns.unit(table, Role::X, axes.east).or(columns.unit(table, Role::Y, axes.north));
            Cartesian { axes, unit }
        };
        let mut pairs: Vec<Cartesian> = found.into_iter().map(with_unit).collect();
        if pairs.iter().any(|pair| pair.points(table).next().is_some()) {
            pairs.retain(|pair| pair.points(table).next().is_some());
        }
        let has_own_points = pairs.iter().any(|pair| !pair.is_shared(table));
        let wants_polar = !has_own_points || columns.is_set(Role::Distance) || columns.is_set(Role::Azimuth);
        let polar = Polar::find(table, columns).filter(|_| wants_polar);
        if has_own_points && polar.is_none() {
            pairs.retain(|pair| !pair.is_shared(table));
        }
        Self { pairs, polar }
    }

    /// Whether the plots in `column` would be laid over each other, since each has its own origin or none.
    pub fn plots_overlap(&self, table: &Table, column: usize) -> bool {
        let overlap = |pair: &Cartesian| {
            let mut boxes: BTreeMap<&str, (DVec2, DVec2)> = BTreeMap::new();
            for &row in &table.rows {
                if let Some(point) = pair.point(table, row) {
                    let (min, max) = boxes.entry(table.cell(row, column)).or_insert((point, point));
                    *min = min.min(point);
                    *max = max.max(point);
                }
            }
            let area = |(min, max): (DVec2, DVec2)| (max - min).element_product();
            let whole = bounds(pair.points(table)).map_or(0.0, area);
            boxes.into_values().map(area).sum::<f64>() > 1.2 * whole
        };
        self.pairs.iter().all(overlap)
    }
}
