//! The `.prj` file of well-known text that may lie beside a text grid.

use std::path::Path;

use super::{MapUnit, Raster, geo_keys};
use crate::text;

pub(super) fn apply_sidecar(grid_path: &Path, raster: &mut Raster) {
    let bytes = ["prj", "PRJ"]
        .into_iter()
        .find_map(|kind| text::read_bytes(&grid_path.with_extension(kind), 60_000).ok());
    let (Some(bytes), Some(place)) = (bytes, &mut raster.place) else { return };
    let system = text::decode(&bytes).content.replace(|c: char| !c.is_ascii() || c.is_control(), "");
    let rows = raster.values.len() / raster.columns;
    let (unit, latitude) =
        map_unit_and_latitude(&system, place.north_west.y - place.step.y * rows as f64 / 2.0);
    if unit != MapUnit::Unknown {
        raster.map_unit = unit;
        place.latitude = latitude.map(|latitude| latitude as f32);
        place.keys = geo_keys::from_well_known_text(system.trim());
    }
}

/// The unit of a system, and for a projected one the latitude at `northing`.
pub(super) fn map_unit_and_latitude(system: &str, northing: f64) -> (MapUnit, Option<f64>) {
    let system = system.to_lowercase();
    let system = system.split("vertcs").next().unwrap_or_default();
    if !system.contains("projcs[") {
        return (if system.contains("geogcs[") { MapUnit::Degrees } else { MapUnit::Unknown }, None);
    }
    // The number after the last mention of a name; a projection's own unit comes after its globe's.
    let number =
        |name: &str| system.rsplit_once(name)?.1.split([',', ']']).nth(1)?.trim().parse::<f64>().ok();
    let unit_m = number("unit[").filter(|unit_m| *unit_m > 0.0).unwrap_or(1.0);
    let origin = number("latitude_of_origin").or_else(|| number("latitude_of_center"));
    let north_m = (northing - number("false_northing").unwrap_or(0.0)) * unit_m;
    let projection = system.split("projection[\"").nth(1).unwrap_or_default();
    if projection.starts_with("mercator") || projection.starts_with("popular_visualisation") {
        return geo_keys::mercator(unit_m, north_m, number("standard_parallel_1"), number("scale_factor"));
    }
    // Křovák's northings count from the tip of a cone, far from the small land that it maps.
    let north_m = if projection.starts_with("krovak") { 0.0 } else { north_m };
    (MapUnit::Metres(unit_m), origin.map(|origin| geo_keys::latitude_north_of(origin, north_m)))
}
