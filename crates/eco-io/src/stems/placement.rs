//! The transform from a table's coordinates to places in the growth area.

use eco_core::forest::{Habitat, Placement};
use glam::{DVec2, IVec2, Vec2};

use super::Destination;
use super::columns::Columns;
use super::positions::{Cartesian, Positions, bounds};
use super::table::Table;
use crate::elevation::Reprojection;
use crate::message::{Bounds, ParseError, Role, StemError, StemNote};
use crate::table::heading::Unit;

/// The length of a degree of latitude on a sphere of the Earth's mean radius.
pub(super) const DEGREE_M: f64 = 111_195.0;

/// At most this many stems are tried in choosing a transform.
const MAX_SAMPLED_STEMS: usize = 200;

/// The search for dry ground takes this many steps to each side.
const SEARCH_STEPS: i32 = 12;
const MIN_SEARCH_STEP_M: f32 = 2.0;

const INSET: f32 = 0.9999;

/// Units that differ by less than this share are one, as the two kinds of foot are.
const UNIT_TOLERANCE: f64 = 0.01;

/// How a pair of columns becomes the terrain's map coordinates.
enum Conversion {
    Scale(f64),
    Reproject(Box<Reprojection>),
}

/// One way to read a pair of columns as map coordinates.
struct Reading {
    pair: Cartesian,
    is_swapped: bool,
    conversion: Conversion,
    /// The unit that it takes the columns to have, unless that is the map's.
    unit: Option<Unit>,
    assumption: Option<StemNote>,
}

impl Reading {
    /// Metres east and south of the terrain's north-west corner.
    fn place(&self, point: DVec2, habitat: &Habitat) -> Option<DVec2> {
        let point = if self.is_swapped { DVec2::new(point.y, point.x) } else { point };
        let on_map = match &self.conversion {
            Conversion::Scale(factor) => point * *factor,
            Conversion::Reproject(reprojection) => reprojection.apply(point)?,
        };
        Some(habitat.site().land().place_of(on_map))
    }

    /// The share of the stems that it puts on the terrain.
    fn share_on_land(&self, table: &Table, habitat: &Habitat) -> f64 {
        let size_m = habitat.site().land().heights().size_m().as_dvec2();
        let sample: Vec<DVec2> =
            self.pair.points(table).step_by(table.rows.len().div_ceil(MAX_SAMPLED_STEMS).max(1)).collect();
        let places = sample.iter().filter_map(|&point| self.place(point, habitat));
        let tolerance_m = DVec2::splat(Destination::EDGE_TOLERANCE_M.into());
        let on_land =
            places.filter(|place| place.cmpge(-tolerance_m).all() && place.cmple(size_m + tolerance_m).all());
        on_land.count() as f64 / sample.len().max(1) as f64
    }
}

/// The readings of a pair on a real terrain, the plainest first.
fn readings(pair: Cartesian, table: &Table, habitat: &Habitat) -> Vec<Reading> {
    let land = habitat.site().land();
    let map = land.georeference();
    let map_unit_m = f64::from(land.heights().cell_m().x) / map.step.x;
    let scale = |unit: Unit| {
        let factor = unit.metres()? / map_unit_m;
        Some(Conversion::Scale(if (factor - 1.0).abs() < UNIT_TOLERANCE { 1.0 } else { factor }))
    };
    let mut readings = Vec::new();
    for is_swapped in [false, true] {
        let mut add = |conversion: Option<Conversion>, unit: Option<Unit>, assumption: Option<StemNote>| {
            readings.extend(conversion.map(|conversion| Reading {
                pair,
                is_swapped,
                conversion,
                unit,
                assumption,
            }));
        };
        let reproject =
            |found: Option<Reprojection>| found.map(|found| Conversion::Reproject(Box::new(found)));
        let first = pair.points(table).next().unwrap_or_default();
        let first = if is_swapped { DVec2::new(first.y, first.x) } else { first };
        add(reproject(table.epsg.and_then(|code| Reprojection::from_epsg(code, map))), None, None);
        if pair.is_degrees(table) {
            add(reproject(Reprojection::from_degrees(map)), Some(Unit::Degrees), None);
            add(
                reproject(Reprojection::degrees_to_utm(first, map)),
                Some(Unit::Degrees),
                Some(StemNote::TerrainUtmAssumed),
            );
        }
        add(pair.unit.and_then(scale), pair.unit, None);
        add(Some(Conversion::Scale(1.0)), None, None);
        if pair.unit.is_none() {
            for unit in [Unit::Feet, Unit::Metres] {
                add(scale(unit), Some(unit), Some(StemNote::CoordinateUnitAssumed { unit: unit.symbol() }));
            }
            add(reproject(Reprojection::from_degrees(map)), Some(Unit::Degrees), None);
            add(
                reproject(Reprojection::utm_to_degrees(map)),
                Some(Unit::Metres),
                Some(StemNote::StemsUtmAssumed),
            );
        }
    }
    readings
}

/// The reading that puts the stems on the terrain, if they are to be taken as map coordinates.
fn map_reading(
    positions: &Positions,
    table: &Table,
    placing: Placement,
    destination: &Destination<'_>,
) -> Option<Reading> {
    let habitat = destination.habitat;
    if destination.is_real_place {
        // A stranger reading must do much better than a plainer one.
        let all = positions.pairs.iter().flat_map(|&pair| readings(pair, table, habitat));
        let scored = all.map(|reading| (reading.share_on_land(table, habitat), reading));
        let best = scored.reduce(|best, next| if next.0 > 2.0 * best.0 { next } else { best });
        return best.filter(|(share, _)| *share > 0.0).map(|(_, reading)| reading);
    }
    let pair = *positions.pairs.first().filter(|pair| !pair.is_degrees(table))?;
    let unit_m = pair.unit.and_then(Unit::metres).unwrap_or(1.0);
    let reading = Reading {
        pair,
        is_swapped: false,
        conversion: Conversion::Scale(unit_m),
        unit: pair.unit,
        assumption: None,
    };
    let (min, max) = bounds(pair.points(table))?;
    let size_m = habitat.site().land().heights().size_m().as_dvec2();
    let is_all_on_land = min.cmpge(DVec2::ZERO).all() && (max * unit_m).cmple(size_m).all();
    let would_fit = ((max - min) * unit_m).cmple(destination.area.size_m().as_dvec2()).all();
    let share = reading.share_on_land(table, habitat);
    let is_on_map =
        if placing == Placement::Map { share > 0.0 } else { is_all_on_land || (share > 0.5 && !would_fit) };
    is_on_map.then_some(reading)
}

/// The place of each row that is in use, in metres east and south of the growth area's north-west corner.
pub(super) fn places(
    positions: &Positions,
    table: &Table,
    columns: &mut Columns<'_>,
    destination: &Destination<'_>,
) -> Result<Vec<Option<Vec2>>, ParseError> {
    let habitat = destination.habitat;
    let placing = columns.options.placing;
    if let Some(polar) = positions.polar {
        columns.record(Role::Distance, polar.distance, Some(polar.distance_unit.symbol()));
        columns.record(Role::Azimuth, polar.azimuth, Some(polar.azimuth_unit.symbol()));
    }
    // The table's y runs north, and the growth area's runs south.
    let southward = DVec2::new(1.0, -1.0);
    let from_centre_m = |row: usize| {
        positions.polar.map_or(Some(DVec2::ZERO), |polar| Some(polar.offset_m(table, row)? * southward))
    };

    let reading = (placing != Placement::Centred)
        .then(|| map_reading(positions, table, placing, destination))
        .flatten();
    if let Some(reading) = reading {
        record_pair(&reading, positions, table, columns, habitat);
        if matches!(&reading.conversion, Conversion::Reproject(own) if own.lacks_datum_shift) {
            columns.notes.push(StemNote::NoDatumShift);
        }
        let place = |&row: &usize| {
            let on_land = reading.place(reading.pair.point(table, row)?, habitat)? + from_centre_m(row)?;
            Some((on_land - habitat.corner().as_dvec2()).as_vec2())
        };
        return Ok(table.rows.iter().map(place).collect());
    }

    let pair = positions.pairs.first();
    let extent = pair.and_then(|pair| bounds(pair.points(table)));
    let must_be_on_map =
        placing == Placement::Map || (placing == Placement::Automatic && destination.is_real_place);
    if let Some((pair, (min, max))) = pair.zip(extent).filter(|_| must_be_on_map) {
        return Err(off_terrain(Bounds { min, max }, pair.is_degrees(table), habitat));
    }
    let (min, max) = extent.unwrap_or_default();
    let plot_centre = min / 2.0 + max / 2.0;
    let mut is_swapped = false;
    let mut metres_per_unit = DVec2::ONE;
    if let Some(&pair) = pair {
        let unit = if pair.is_degrees(table) { Unit::Degrees } else { pair.unit.unwrap_or(Unit::Metres) };
        is_swapped = unit == Unit::Degrees && plot_centre.y.abs() > 90.0;
        let latitude = if is_swapped { plot_centre.x } else { plot_centre.y };
        metres_per_unit =
            unit.metres().map_or(DVec2::new(libm::cos(latitude.to_radians()), 1.0) * DEGREE_M, DVec2::splat);
        let reading = Reading {
            pair,
            is_swapped,
            conversion: Conversion::Scale(1.0),
            unit: Some(unit),
            assumption: None,
        };
        record_pair(&reading, positions, table, columns, habitat);
    }
    let offset = |&row: &usize| {
        let from_middle =
            pair.map_or(Some(DVec2::ZERO), |pair| Some(pair.point(table, row)? - plot_centre))?;
        let from_middle = if is_swapped { DVec2::new(from_middle.y, from_middle.x) } else { from_middle };
        Some((from_middle * metres_per_unit * southward + from_centre_m(row)?).as_vec2())
    };
    let offsets: Vec<Option<Vec2>> = table.rows.iter().map(offset).collect();
    let sample: Vec<Vec2> =
        offsets.iter().flatten().copied().step_by(offsets.len().div_ceil(MAX_SAMPLED_STEMS).max(1)).collect();
    // A stem on the very edge of a plot that fills the area must not push it aside.
    let sample: Vec<Vec2> = sample.into_iter().map(|offset| offset * INSET).collect();
    let target = driest_near(destination.centre(), &sample, habitat);
    if placing == Placement::Automatic {
        columns.notes.push(StemNote::PlotCentred);
    }
    Ok(offsets.into_iter().map(|offset| Some(target + offset?)).collect())
}

fn record_pair(
    reading: &Reading,
    positions: &Positions,
    table: &Table,
    columns: &mut Columns<'_>,
    habitat: &Habitat,
) {
    let axes = reading.pair.axes;
    let [east, north] = if reading.is_swapped { [axes.north, axes.east] } else { [axes.east, axes.north] };
    let land = habitat.site().land();
    let map_unit_m = f64::from(land.heights().cell_m().y) / land.georeference().step.y;
    let map_unit = [(Unit::Metres, 1.0), (Unit::Feet, 0.3048), (Unit::Degrees, DEGREE_M)]
        .into_iter()
        .find(|(_, metres)| (map_unit_m / metres - 1.0).abs() < UNIT_TOLERANCE)
        .map(|(unit, _)| unit);
    let unit = reading.unit.or(map_unit.filter(|_| matches!(reading.conversion, Conversion::Scale(_))));
    let roles =
        if unit == Some(Unit::Degrees) { [Role::Longitude, Role::Latitude] } else { [Role::X, Role::Y] };
    columns.record(roles[0], east, unit.map(Unit::symbol));
    columns.record(roles[1], north, unit.map(Unit::symbol));
    if reading.is_swapped {
        let [east, north] = [east, north].map(|column| table.headings[column].text.clone());
        columns.notes.push(StemNote::AxesSwapped { east, north });
    }
    columns.notes.extend(reading.assumption.clone());
    columns.doubt(
        table,
        roles[0],
        east,
        positions.pairs.iter().map(|pair| pair.axes.east).find(|&other| other != axes.east),
    );
}

fn off_terrain(stems: Bounds, is_degrees: bool, habitat: &Habitat) -> ParseError {
    let land = habitat.site().land();
    if is_degrees && Reprojection::from_degrees(land.georeference()).is_none() {
        return ParseError::new(StemError::NoCoordinateSystem);
    }
    let corners = [DVec2::ZERO, land.heights().size_m().as_dvec2()].map(|place| land.map_coordinates(place));
    let terrain = Bounds { min: corners[0].min(corners[1]), max: corners[0].max(corners[1]) };
    ParseError::new(StemError::OffTerrain { stems, terrain })
}

/// A grid search for the position nearest to `centre` at which the most of a plot's `offsets` fall on land.
/// Its step is a third of the plot's radius. Saved runs depend on its exact result.
pub(super) fn driest_near(centre: Vec2, offsets: &[Vec2], habitat: &Habitat) -> Vec2 {
    let step_m = offsets.iter().map(|offset| offset.length() / 3.0).fold(MIN_SEARCH_STEP_M, f32::max);
    let steps = || -SEARCH_STEPS..=SEARCH_STEPS;
    let mut shifts: Vec<IVec2> = steps().flat_map(|x| steps().map(move |y| IVec2::new(x, y))).collect();
    shifts.sort_by_key(|shift| shift.length_squared());
    let off_land = |place: &Vec2| {
        offsets.iter().filter(|&offset| habitat.site_factors(place + offset).is_none()).count()
    };
    shifts.into_iter().map(|shift| centre + shift.as_vec2() * step_m).min_by_key(off_land).unwrap_or(centre)
}
