//! Settles a raster's units. Whatever is assumed is said, with the way to override it.

use eco_core::terrain::{Georeference, Heightfield};
use glam::DVec2;

use super::{Elevation, MapUnit, Overrides, Raster, geo_keys, projection};
use crate::message::{ParseError, self, ElevationError, ElevationNote, Note};

/// No real land has a mean gradient above this, which is 76°.
const NEEDLES: f64 = 4.0;

/// The cell of an image that gives no scale, and its relief over its width.
const IMAGE_CELL_M: f64 = 10.0;
const IMAGE_RELIEF: f64 = 0.08;

pub(super) fn settle(mut raster: Raster, overrides: Overrides) -> Result<Elevation, ParseError> {
    let is_invalid = |value: &f32| !(value.is_finite() && *value > 0.0);
    if let Some(value) = overrides.cell_size_m.filter(is_invalid) {
        return Err(ParseError::new(ElevationError::InvalidCellSize(value)));
    }
    if let Some(value) = overrides.height_scale.filter(is_invalid) {
        return Err(ParseError::new(ElevationError::InvalidHeightScale(value)));
    }
    blank_undeclared_nodata(&mut raster);
    let cells = DVec2::new(raster.columns as f64, (raster.values.len() / raster.columns.max(1)) as f64);
    let rise = mean_rise(&raster);
    let own_cell_m = own_cell_m(&mut raster, cells, rise, overrides.cell_size_m.is_some());
    let cell_m = overrides.cell_size_m.map_or(own_cell_m, |side| DVec2::splat(side.into()));
    let width_m = (cells * cell_m).max_element();

    let (low, high) = raster
        .values
        .iter()
        .fold((f32::MAX, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let relief = f64::from(high) - f64::from(low);
    let scale =
        overrides.height_scale.map_or_else(|| own_height_scale(&mut raster, relief, width_m), f64::from);
    raster.values.iter_mut().for_each(|value| *value = (f64::from(*value) * scale) as f32);

    let gradient = rise * scale / cell_m.min_element();
    if gradient > NEEDLES {
        raster.notes.push(ElevationNote::TooSteep { mean_slope_degrees: gradient.atan().to_degrees() });
    } else if relief * scale < 2e-4 * width_m && relief >= 0.0 {
        raster.notes.push(ElevationNote::TooFlat { relief_m: relief * scale, width_m });
    }
    let land = Heightfield::new(raster.columns, raster.values, cell_m.as_vec2(), raster.place)?;
    let typed_notes: Vec<Note> = raster.notes.into_iter().map(Note::Elevation).collect();
    Ok(Elevation { land, notes: message::to_strings(&typed_notes), typed_notes })
}

/// Many files use one of a few customary values for a gap, and do not declare it.
fn blank_undeclared_nodata(raster: &mut Raster) {
    if raster.is_shades {
        return;
    }
    let is_mark = |value: f32| {
        value.is_finite()
            && (value.abs() > 1e30
                || [-9999.0, -99999.0, -32767.0, -32768.0, 32767.0, 65535.0].contains(&value))
    };
    if let Some(&mark) = raster.values.iter().find(|&&value| is_mark(value)) {
        raster.values.iter_mut().filter(|value| is_mark(**value)).for_each(|value| *value = f32::NAN);
        raster.notes.push(ElevationNote::UndeclaredNodata { value: mark });
    }
}

/// The mean difference in height between a cell and the next to the east or south.
fn mean_rise(raster: &Raster) -> f64 {
    let stride = (raster.values.len() / 100_000) | 1;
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

/// The size of a cell by the file's own account, or by its most likely reading.
fn own_cell_m(raster: &mut Raster, cells: DVec2, rise: f64, overridden: bool) -> DVec2 {
    let mut assume = |note: ElevationNote| raster.notes.extend((!overridden).then_some(note));
    let Some(place) = &mut raster.place else {
        assume(ElevationNote::CellSizeAssumed { cell_m: IMAGE_CELL_M });
        return DVec2::splat(IMAGE_CELL_M);
    };
    let on_globe = is_on_globe(place, cells);
    let step = place.step.min_element();
    let looks_like_degrees = on_globe && (step < 0.005 || (rise / step > NEEDLES && !overridden));
    raster.map_unit = match raster.map_unit {
        MapUnit::Unknown if looks_like_degrees => {
            assume(ElevationNote::DegreesAssumed);
            place.keys = geo_keys::wgs84();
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
        MapUnit::Metres(_) if on_globe && step < 0.05 && rise / step > 25.0 * NEEDLES => {
            assume(ElevationNote::ProjectedTakenAsDegrees);
            MapUnit::Degrees
        }
        stated => stated,
    };
    if let MapUnit::Metres(unit_m) = raster.map_unit {
        return place.step * unit_m;
    }
    let latitude = place.north_west.y - place.step.y * cells.y / 2.0;
    place.latitude = Some(latitude as f32);
    place.step * degree_m(latitude)
}

fn is_on_globe(place: &Georeference, cells: DVec2) -> bool {
    let (corner, size, slack) = (place.north_west, place.step * cells, place.step.min(DVec2::ONE));
    corner.x >= -180.0 - slack.x
        && corner.x + size.x <= 360.0 + slack.x
        && corner.y <= 90.0 + slack.y
        && corner.y - size.y >= -90.0 - slack.y
}

/// The length of a degree of longitude and of latitude on the WGS 84 ellipsoid.
fn degree_m(latitude: f64) -> DVec2 {
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
    let (sin, cos) = latitude.to_radians().sin_cos();
    let squash = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    DVec2::new(cos, (1.0 - ECCENTRICITY_SQUARED) / squash)
        * (projection::EQUATORIAL_RADIUS_M / squash.sqrt()).to_radians()
}

fn own_height_scale(raster: &mut Raster, relief: f64, width_m: f64) -> f64 {
    let (scale, note) = match (raster.height_unit_m, raster.map_unit) {
        (Some(unit_m), _) => return unit_m,
        (None, _) if raster.is_shades && relief > 0.0 => {
            let exact = IMAGE_RELIEF * width_m / relief;
            let rounded = format!("{exact:.0e}").parse().unwrap_or(exact);
            (rounded, ElevationNote::HeightScaleAssumed { step_m: rounded })
        }
        (None, MapUnit::Metres(unit_m)) if (unit_m - 0.3048).abs() < 1e-4 => {
            (unit_m, ElevationNote::FeetAssumed)
        }
        _ => return 1.0,
    };
    raster.notes.push(note);
    scale
}
