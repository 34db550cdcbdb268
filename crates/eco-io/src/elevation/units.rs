//! Settles a raster's units. Whatever is assumed is said, with the way to override it.

use eco_core::terrain::{Georeference, Heightfield};
use glam::DVec2;

use super::{Elevation, MapUnit, Overrides, Raster, geo_keys};
use crate::error::Fault;

const SET_CELL: &str = "--cell-size (Cell size in the window)";
const SET_HEIGHT: &str = "--height-scale (Height scale in the window)";

/// No real land has a mean gradient above this, which is 76°.
const NEEDLES: f64 = 4.0;

/// The cell of an image that gives no scale, and its relief over its width.
const IMAGE_CELL_M: f64 = 10.0;
const IMAGE_RELIEF: f64 = 0.08;

pub(super) fn settle(mut raster: Raster, overrides: Overrides) -> Result<Elevation, Fault> {
    for (value, name) in [(overrides.cell_size_m, "cell size"), (overrides.height_scale, "height scale")] {
        if let Some(value) = value.filter(|value| !(value.is_finite() && *value > 0.0)) {
            return Err(Fault::new(format!("the {name} is {value}, but must be above zero")));
        }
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
        let degrees = gradient.atan().to_degrees();
        raster.notes.push(format!("the land is like needles, with a mean slope of {degrees:.0}°; if the units are wrong, set {SET_CELL} or {SET_HEIGHT}"));
    } else if relief * scale < 2e-4 * width_m && relief >= 0.0 {
        let relief_m = relief * scale;
        raster.notes.push(format!("the land is flat, rising {relief_m:.2} m in {width_m:.0} m; if the units are wrong, set {SET_HEIGHT} or {SET_CELL}"));
    }
    let land = Heightfield::new(raster.columns, raster.values, cell_m.as_vec2(), raster.place)?;
    Ok(Elevation { land, notes: raster.notes })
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
        raster.notes.push(format!(
            "the height {mark:?} is taken to mean no data, though the file does not declare it"
        ));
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
    let mut assume = |note: String| {
        raster.notes.extend((!overridden).then(|| format!("{note}; to override, set {SET_CELL}")))
    };
    let Some(place) = &mut raster.place else {
        assume(format!("the file gives no cell size, so {IMAGE_CELL_M} m is assumed"));
        return DVec2::splat(IMAGE_CELL_M);
    };
    let on_globe = is_on_globe(place, cells);
    let step = place.step.min_element();
    let looks_like_degrees = on_globe && (step < 0.005 || (rise / step > NEEDLES && !overridden));
    raster.map_unit = match raster.map_unit {
        MapUnit::Unknown if looks_like_degrees => {
            assume(
                "the file names no unit, and its coordinates are taken as degrees of longitude and latitude"
                    .to_owned(),
            );
            place.keys = geo_keys::wgs84();
            MapUnit::Degrees
        }
        MapUnit::Unknown => {
            assume("the file names no unit, and its coordinates are taken as metres".to_owned());
            MapUnit::Metres(1.0)
        }
        MapUnit::Degrees if !on_globe => {
            assume(
                "the file says degrees, but its coordinates are off the globe, so they are taken as metres"
                    .to_owned(),
            );
            MapUnit::Metres(1.0)
        }
        MapUnit::Metres(_) if on_globe && step < 0.05 && rise / step > 25.0 * NEEDLES => {
            assume("the file says it is projected, but its coordinates make sense only as degrees, and are taken so".to_owned());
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
        * (geo_keys::EQUATOR_M / squash.sqrt()).to_radians()
}

fn own_height_scale(raster: &mut Raster, relief: f64, width_m: f64) -> f64 {
    let (scale, why) = match (raster.height_unit_m, raster.map_unit) {
        (Some(unit_m), _) => return unit_m,
        (None, _) if raster.is_shades && relief > 0.0 => {
            let exact = IMAGE_RELIEF * width_m / relief;
            let rounded = format!("{exact:.0e}").parse().unwrap_or(exact);
            (rounded, format!("the file gives no height scale, so each step of grey is taken as {rounded} m"))
        }
        (None, MapUnit::Metres(unit_m)) if (unit_m - 0.3048).abs() < 1e-4 => (
            unit_m,
            "the map is in feet and the heights name no unit, so they are taken as feet too".to_owned(),
        ),
        _ => return 1.0,
    };
    raster.notes.push(format!("{why}; to override, set {SET_HEIGHT}"));
    scale
}
