//! Inverse map projections, as far as they are needed: the latitude, and the scale of a Mercator map.

use glam::DVec2;
use proj4rs::Proj;

use super::map_unit::MapUnit;

/// The semi-major axis of the WGS 84 ellipsoid.
pub(super) const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;

/// The approximate length of a degree of latitude.
const DEGREE_M: f64 = 111_000.0;

/// The unit on the ground, and the latitude, `north_m` from the equator of a Mercator map. Its own metres are
/// true on its standard `parallel` alone, or are `scale` of the true ones on the equator. Taking the globe
/// for a sphere errs by under half a percent.
pub(super) fn mercator(
    unit_m: f64,
    north_m: f64,
    parallel: Option<f64>,
    scale: Option<f64>,
) -> (MapUnit, Option<f64>) {
    let scale = parallel.map(|parallel| parallel.to_radians().cos()).or(scale);
    let scale = scale.filter(|scale| (0.01..2.0).contains(scale)).unwrap_or(1.0);
    let latitude = (north_m / (scale * EQUATORIAL_RADIUS_M)).sinh().atan();
    (MapUnit::Metres(unit_m * latitude.cos() / scale), Some(latitude.to_degrees()))
}

/// The latitude `north_m` north of the latitude `origin`. It is accurate enough for the position of the sun, on
/// any projection that keeps north up.
pub(super) fn latitude_north_of(origin: f64, north_m: f64) -> f64 {
    (origin + north_m / DEGREE_M).clamp(-90.0, 90.0)
}

/// The latitude of `place` in the system of a PROJ string.
pub(super) fn unproject(definition: &str, place: DVec2) -> Option<f64> {
    let projected = Proj::from_proj_string(definition).ok()?;
    let geographic = Proj::from_proj_string("+proj=longlat +ellps=WGS84").ok()?;
    let mut point = (place.x, place.y, 0.0);
    proj4rs::transform::transform(&projected, &geographic, &mut point).ok()?;
    Some(point.1.to_degrees()).filter(|latitude| latitude.abs() <= 90.0)
}
