//! Coordinate reference systems in well-known text (WKT 1), from a `.prj` file or a GeoTIFF's citation.

use super::MapUnit;
use super::projection::{latitude_north_of, mercator};

/// The unit of a system, and for a projected one the latitude at `northing`.
pub(super) fn map_unit_and_latitude(system: &str, northing: f64) -> (MapUnit, Option<f64>) {
    let system = system.to_lowercase();
    let system = system.split("vertcs").next().unwrap_or_default();
    if !system.contains("projcs[") {
        return (if system.contains("geogcs[") { MapUnit::Degrees } else { MapUnit::Unknown }, None);
    }
    // The number after the last mention of a name; a projection's own unit comes after that of its geographic system.
    let number =
        |name: &str| system.rsplit_once(name)?.1.split([',', ']']).nth(1)?.trim().parse::<f64>().ok();
    let unit_m = number("unit[").filter(|unit_m| *unit_m > 0.0).unwrap_or(1.0);
    let origin = number("latitude_of_origin").or_else(|| number("latitude_of_center"));
    let north_m = (northing - number("false_northing").unwrap_or(0.0)) * unit_m;
    let projection = system.split("projection[\"").nth(1).unwrap_or_default();
    if projection.starts_with("mercator") || projection.starts_with("popular_visualisation") {
        return mercator(unit_m, north_m, number("standard_parallel_1"), number("scale_factor"));
    }
    // Křovák's northings count from the tip of a cone, far from the small land that it maps.
    let north_m = if projection.starts_with("krovak") { 0.0 } else { north_m };
    (MapUnit::Metres(unit_m), origin.map(|origin| latitude_north_of(origin, north_m)))
}
