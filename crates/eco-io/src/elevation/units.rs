//! Infers a raster's horizontal and vertical units. Each assumption gives a note.

use eco_core::terrain::{Georeference, Heightfield};
use glam::DVec2;

use super::map_unit::MapUnit;
use super::raster::Raster;
use super::{Overrides, geo_keys, projection};
use crate::message::{ElevationError, ElevationNote, ParseError, Role, TableNote};

/// No real land has a mean gradient above this, which is 76°.
const MAX_GRADIENT: f64 = 4.0;

/// Land whose relief is a smaller share of its width than this is suspiciously flat.
const MIN_RELIEF_RATIO: f64 = 2e-4;

/// A cell that is smaller than this, in an unknown unit, is in degrees.
const MAX_LIKELY_DEGREE_STEP: f64 = 0.005;

/// A file that says it is projected is overruled only if its cell is smaller, and its gradient greater, than these.
const MAX_MISLABELLED_STEP: f64 = 0.05;
const MIN_MISLABELLED_GRADIENT: f64 = 25.0 * MAX_GRADIENT;

/// Customary nodata values. So is any value whose magnitude is near the greatest `f32`.
const NODATA_VALUES: [f32; 6] = [-9999.0, -99999.0, -32767.0, -32768.0, 32767.0, 65535.0];
const NODATA_MAGNITUDE: f32 = 1e30;

/// About this many cells are sampled for the mean gradient.
const GRADIENT_SAMPLES: usize = 100_000;

/// The cell size of an image that gives no scale, and its relief over its width.
const IMAGE_CELL_M: f64 = 10.0;
const IMAGE_RELIEF: f64 = 0.08;

pub(super) fn resolve(
    mut raster: Raster,
    overrides: Overrides,
) -> Result<(Heightfield, Vec<ElevationNote>), ParseError> {
    let is_invalid = |value: &f32| !(value.is_finite() && *value > 0.0);
    if let Some(value) = overrides.cell_size_m.filter(is_invalid) {
        return Err(ParseError::new(ElevationError::InvalidCellSize(value)));
    }
    if let Some(value) = overrides.height_scale.filter(is_invalid) {
        return Err(ParseError::new(ElevationError::InvalidHeightScale(value)));
    }
    mask_undeclared_nodata(&mut raster);
    let cells = raster.cells();
    let mut georeference = raster.georeference();
    let rise = mean_rise(&raster);
    let inferred_cell_m =
        infer_cell_m(&mut raster, georeference.as_mut(), rise, overrides.cell_size_m.is_some());
    let cell_m = overrides.cell_size_m.map_or(inferred_cell_m, |side| DVec2::splat(side.into()));
    let width_m = (cells * cell_m).max_element();

    let (min, max) = raster
        .values
        .iter()
        .fold((f32::MAX, f32::MIN), |(min, max), &value| (min.min(value), max.max(value)));
    let relief = f64::from(max) - f64::from(min);
    let scale =
        overrides.height_scale.map_or_else(|| infer_height_scale(&mut raster, relief, width_m), f64::from);
    raster.values.iter_mut().for_each(|value| *value = (f64::from(*value) * scale) as f32);

    let gradient = rise * scale / cell_m.min_element();
    if gradient > MAX_GRADIENT {
        raster.notes.push(ElevationNote::TooSteep { mean_slope_degrees: gradient.atan().to_degrees() });
    } else if relief * scale < MIN_RELIEF_RATIO * width_m && relief >= 0.0 {
        raster.notes.push(ElevationNote::TooFlat { relief_m: relief * scale, width_m });
    }
    state_column_units(&mut raster, scale);
    Ok((Heightfield::new(raster.columns, raster.values, cell_m.as_vec2(), georeference)?, raster.notes))
}

/// Puts the units that were settled into the note on a table's columns.
fn state_column_units(raster: &mut Raster, height_scale: f64) {
    let symbol = |metres: f64| {
        [(1.0, "m"), (geo_keys::FOOT_M, "ft")]
            .into_iter()
            .find(|unit| (metres / unit.0 - 1.0).abs() < 1e-4)
            .map(|unit| unit.1)
    };
    for note in &mut raster.notes {
        let ElevationNote::Table(TableNote::Columns(columns)) = note else { continue };
        for column in columns {
            column.unit = match (column.role, raster.map_unit) {
                (Role::Elevation, _) => symbol(height_scale),
                (_, MapUnit::Metres(unit_m)) => symbol(unit_m),
                _ => Some("°"),
            }
            .or(column.unit);
        }
    }
}

/// Many files use one of a few customary values for a gap, and do not declare it.
pub(super) fn mask_undeclared_nodata(raster: &mut Raster) {
    if raster.is_greyscale {
        return;
    }
    let is_nodata =
        |value: f32| value.is_finite() && (value.abs() > NODATA_MAGNITUDE || NODATA_VALUES.contains(&value));
    if let Some(&value) = raster.values.iter().find(|&&value| is_nodata(value)) {
        raster.values.iter_mut().filter(|value| is_nodata(**value)).for_each(|value| *value = f32::NAN);
        raster.notes.push(ElevationNote::UndeclaredNodata { value });
    }
}

/// The mean difference in height between a cell and the next to the east or south.
pub(super) fn mean_rise(raster: &Raster) -> f64 {
    let stride = (raster.values.len() / GRADIENT_SAMPLES) | 1;
    let pairs = (0..raster.values.len()).step_by(stride).flat_map(|cell| {
        let east = raster.values.get(cell + 1).filter(|_| (cell + 1) % raster.columns != 0);
        east.into_iter()
            .chain(raster.values.get(cell + raster.columns))
            .map(move |next| f64::from((next - raster.values[cell]).abs()))
    });
    let (sum, count) = pairs
        .filter(|rise| rise.is_finite())
        .fold((0.0, 0.0), |(sum, count), rise| (sum + rise, count + 1.0));
    sum / f64::max(count, 1.0)
}

/// The size of a cell as the file states it, or as it most likely means it.
fn infer_cell_m(
    raster: &mut Raster,
    georeference: Option<&mut Georeference>,
    rise: f64,
    overridden: bool,
) -> DVec2 {
    let cells = raster.cells();
    let mut assume = |note: ElevationNote| raster.notes.extend((!overridden).then_some(note));
    let Some(georeference) = georeference else {
        assume(ElevationNote::CellSizeAssumed { cell_m: IMAGE_CELL_M });
        return DVec2::splat(IMAGE_CELL_M);
    };
    let on_globe = is_on_globe(georeference, cells);
    let step = georeference.step.min_element();
    let looks_like_degrees =
        on_globe && (step < MAX_LIKELY_DEGREE_STEP || (rise / step > MAX_GRADIENT && !overridden));
    raster.map_unit = match raster.map_unit {
        MapUnit::Unknown if looks_like_degrees => {
            assume(ElevationNote::DegreesAssumed);
            georeference.keys = geo_keys::wgs84();
            MapUnit::Degrees
        }
        MapUnit::Unknown => {
            assume(ElevationNote::MetresAssumed);
            MapUnit::Metres(1.0)
        }
        MapUnit::Degrees if !on_globe => {
            assume(ElevationNote::DegreesTakenAsMetres);
            MapUnit::Metres(1.0)
        }
        MapUnit::Metres(_)
            if on_globe && step < MAX_MISLABELLED_STEP && rise / step > MIN_MISLABELLED_GRADIENT =>
        {
            assume(ElevationNote::ProjectedTakenAsDegrees);
            MapUnit::Degrees
        }
        MapUnit::Degrees if !geo_keys::has_system(&georeference.keys) => {
            georeference.keys = geo_keys::wgs84();
            MapUnit::Degrees
        }
        stated => stated,
    };
    if let MapUnit::Metres(unit_m) = raster.map_unit {
        return georeference.step * unit_m;
    }
    let latitude = georeference.north_west.y - georeference.step.y * cells.y / 2.0;
    georeference.latitude = Some(latitude as f32);
    georeference.step * degree_m(latitude)
}

fn is_on_globe(georeference: &Georeference, cells: DVec2) -> bool {
    let corner = georeference.north_west;
    let size = georeference.step * cells;
    let tolerance = georeference.step.min(DVec2::ONE);
    corner.x >= -180.0 - tolerance.x
        && corner.x + size.x <= 360.0 + tolerance.x
        && corner.y <= 90.0 + tolerance.y
        && corner.y - size.y >= -90.0 - tolerance.y
}

/// The length of a degree of longitude and of latitude on the WGS 84 ellipsoid.
fn degree_m(latitude: f64) -> DVec2 {
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
    let (sin, cos) = latitude.to_radians().sin_cos();
    let w_squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    DVec2::new(cos, (1.0 - ECCENTRICITY_SQUARED) / w_squared)
        * (projection::EQUATORIAL_RADIUS_M / w_squared.sqrt()).to_radians()
}

fn infer_height_scale(raster: &mut Raster, relief: f64, width_m: f64) -> f64 {
    let (scale, note) = match (raster.height_unit_m, raster.map_unit) {
        (Some(unit_m), _) => return unit_m,
        (None, _) if raster.is_greyscale && relief > 0.0 => {
            let exact = IMAGE_RELIEF * width_m / relief;
            let rounded = format!("{exact:.0e}").parse().unwrap_or(exact);
            (rounded, ElevationNote::HeightScaleAssumed { step_m: rounded })
        }
        (None, MapUnit::Metres(unit_m)) if (unit_m - geo_keys::FOOT_M).abs() < 1e-4 => {
            (unit_m, ElevationNote::FeetAssumed)
        }
        _ => return 1.0,
    };
    raster.notes.push(note);
    scale
}
