//! Light in a clear atmosphere: Rayleigh and Mie scattering and absorption by ozone, with multiple scattering as an
//! isotropic geometric series (Hillaire 2020). Lengths are in kilometres, and the sun's irradiance in space is 1.

use std::f32::consts::PI;
use std::sync::LazyLock;

use glam::Vec3;

const EARTH_RADIUS_KM: f32 = 6360.0;
const TOP_KM: f32 = 100.0;
const EYE_KM: f32 = 0.2;

/// Coefficients at sea level and at 630, 550 and 445 nm, and the heights over which they fall by a factor of e.
const RAYLEIGH_PER_KM: Vec3 = Vec3::new(7.88e-3, 13.56e-3, 31.6e-3);
const RAYLEIGH_HEIGHT_KM: f32 = 8.0;
/// Clean continental air: an optical depth of 0.06, and an Ångström exponent of 1.3.
const AEROSOL_PER_KM: Vec3 = Vec3::new(42e-3, 50e-3, 66e-3);
const AEROSOL_HEIGHT_KM: f32 = 1.2;
const AEROSOL_ALBEDO: f32 = 0.92;
const AEROSOL_ASYMMETRY: f32 = 0.65;
/// At the middle of a layer whose density falls linearly to either side.
const OZONE_PER_KM: Vec3 = Vec3::new(1.9e-3, 1.88e-3, 0.1e-3);
const OZONE_MIDDLE_KM: f32 = 25.0;
const OZONE_HALF_WIDTH_KM: f32 = 15.0;

pub(crate) const GROUND_ALBEDO: Vec3 = Vec3::new(0.085, 0.105, 0.05);

/// The scattering coefficients of molecules and of aerosol at a height, and the extinction coefficient.
fn air_at(height_km: f32) -> [Vec3; 3] {
    let rayleigh = RAYLEIGH_PER_KM * (-height_km / RAYLEIGH_HEIGHT_KM).exp();
    let aerosol = AEROSOL_PER_KM * (-height_km / AEROSOL_HEIGHT_KM).exp();
    let ozone = OZONE_PER_KM * (1.0 - (height_km - OZONE_MIDDLE_KM).abs() / OZONE_HALF_WIDTH_KM).max(0.0);
    [rayleigh, aerosol * AEROSOL_ALBEDO, rayleigh + aerosol + ozone]
}

/// The extinction coefficient of the air near the ground.
pub(crate) fn extinction_per_m() -> Vec3 {
    air_at(0.0)[2] / 1000.0
}

/// A ray from a height to the ground or to space.
struct Ray {
    origin: Vec3,
    direction: Vec3,
    length_km: f32,
    hits_ground: bool,
}

impl Ray {
    fn new(height_km: f32, direction: Vec3) -> Self {
        let radius_km = EARTH_RADIUS_KM + height_km;
        let along_km = radius_km * direction.y;
        let discriminant = |sphere_km: f32| {
            along_km * along_km + (sphere_km - height_km) * (EARTH_RADIUS_KM + sphere_km + radius_km)
        };
        let hits_ground = direction.y < 0.0 && discriminant(0.0) > 0.0;
        let length_km =
            if hits_ground { -discriminant(0.0).sqrt() } else { discriminant(TOP_KM).sqrt() } - along_km;
        Self { origin: Vec3::Y * radius_km, direction, length_km, hits_ground }
    }

    /// Each step's height, its zenith and its length. Steps grow along the ray, as the air thins.
    fn steps(&self, count: usize) -> impl Iterator<Item = (f32, Vec3, f32)> {
        let distance_km = move |step: usize| self.length_km * (step as f32 / count as f32).powi(3);
        (0..count).map(move |step| {
            let point = self.origin + self.direction * distance_km(step).midpoint(distance_km(step + 1));
            let radius_km = point.length();
            (
                (radius_km - EARTH_RADIUS_KM).max(0.0),
                point / radius_km,
                distance_km(step + 1) - distance_km(step),
            )
        })
    }
}

/// A function of height and of the sine of the sun's elevation, tabulated most finely near the ground and the horizon.
struct Table {
    columns: usize,
    values: Vec<Vec3>,
}

impl Table {
    fn new([columns, rows]: [usize; 2], value: impl Fn(f32, Vec3) -> Vec3) -> Self {
        let entry = |index: usize| {
            let root = 2.0 * (index % columns) as f32 / (columns - 1) as f32 - 1.0;
            let height_km = TOP_KM * ((index / columns) as f32 / (rows - 1) as f32).powi(3);
            value(height_km.clamp(0.01, TOP_KM - 0.01), at_elevation(root * root.abs()))
        };
        Self { columns, values: (0..columns * rows).map(entry).collect() }
    }

    fn get(&self, height_km: f32, sine: f32) -> Vec3 {
        let locate = |share: f32, count: usize| {
            let position = share.clamp(0.0, 0.9999) * (count - 1) as f32;
            (position as usize, position.fract())
        };
        let (column, across) = locate(0.5 + 0.5 * sine.abs().sqrt().copysign(sine), self.columns);
        let (row, up) = locate((height_km / TOP_KM).cbrt(), self.values.len() / self.columns);
        let in_row = |row: usize| {
            let index = row * self.columns + column;
            self.values[index].lerp(self.values[index + 1], across)
        };
        in_row(row).lerp(in_row(row + 1), up)
    }
}

/// The direction toward +X whose elevation has this sine.
pub(crate) fn at_elevation(sine: f32) -> Vec3 {
    Vec3::new((1.0 - sine * sine).max(0.0).sqrt(), sine, 0.0)
}

/// `count` directions spread evenly over the sphere, from the zenith down.
pub(crate) fn fibonacci_sphere(count: usize) -> impl Iterator<Item = Vec3> {
    let golden_angle = PI * (3.0 - 5.0_f32.sqrt());
    (0..count)
        .map(move |n| at_elevation(1.0 - (2 * n + 1) as f32 / count as f32).rotate_y(n as f32 * golden_angle))
}

fn transmittance(height_km: f32, direction: Vec3) -> Vec3 {
    let ray = Ray::new(height_km, direction);
    let optical_depth: Vec3 =
        ray.steps(24).map(|(height_km, _, step_km)| air_at(height_km)[2] * step_km).sum();
    if ray.hits_ground { Vec3::ZERO } else { (-optical_depth).exp() }
}

static TRANSMITTANCE: LazyLock<Table> = LazyLock::new(|| Table::new([49, 16], transmittance));

/// The radiance that has been scattered twice or more, for each unit of the scattering coefficient.
static MULTIPLE_SCATTERING: LazyLock<Table> = LazyLock::new(|| {
    const DIRECTIONS: usize = 24;
    Table::new([25, 7], |height_km, to_sun| {
        let mut second_order = Vec3::ZERO;
        let mut transfer = Vec3::ZERO;
        for direction in fibonacci_sphere(DIRECTIONS) {
            let ray = Ray::new(height_km, direction);
            let beyond = march(&ray, 10, |[rayleigh, aerosol], height_km, zenith| {
                second_order +=
                    (rayleigh + aerosol) * TRANSMITTANCE.get(height_km, zenith.dot(to_sun)) / (4.0 * PI);
                transfer += rayleigh + aerosol;
            });
            if ray.hits_ground {
                second_order +=
                    beyond * GROUND_ALBEDO / PI * TRANSMITTANCE.get(0.0, to_sun.y) * to_sun.y.max(0.0);
            }
        }
        second_order / (DIRECTIONS as f32 - transfer)
    })
});

/// Gives `scatter` the share of each step's light that molecules and aerosol send to the ray's origin, with the step's
/// height and zenith. Returns the whole ray's transmittance.
fn march(ray: &Ray, steps: usize, mut scatter: impl FnMut([Vec3; 2], f32, Vec3)) -> Vec3 {
    let mut throughput = Vec3::ONE;
    for (height_km, zenith, step_km) in ray.steps(steps) {
        let [rayleigh, aerosol, extinction] = air_at(height_km);
        let step_transmittance = (-extinction * step_km).exp();
        let weight = throughput * (1.0 - step_transmittance) / extinction;
        scatter([rayleigh * weight, aerosol * weight], height_km, zenith);
        throughput *= step_transmittance;
    }
    throughput
}

/// The irradiance of a surface that faces the sun.
pub(crate) fn direct_irradiance(to_sun: Vec3) -> Vec3 {
    transmittance(EYE_KM, to_sun)
}

/// The sky's radiance in a direction above the horizon.
pub(crate) fn sky_radiance(direction: Vec3, to_sun: Vec3) -> Vec3 {
    let cosine = direction.dot(to_sun);
    let rayleigh_phase = 3.0 / (16.0 * PI) * (1.0 + cosine * cosine);
    // Henyey and Greenstein's phase function.
    let g = AEROSOL_ASYMMETRY;
    let aerosol_phase = (1.0 - g * g) / (4.0 * PI * (1.0 + g * g - 2.0 * g * cosine).powf(1.5));
    let mut radiance = Vec3::ZERO;
    march(&Ray::new(EYE_KM, direction), 16, |[rayleigh, aerosol], height_km, zenith| {
        let sine = zenith.dot(to_sun);
        radiance += (rayleigh * rayleigh_phase + aerosol * aerosol_phase)
            * TRANSMITTANCE.get(height_km, sine)
            + (rayleigh + aerosol) * MULTIPLE_SCATTERING.get(height_km, sine);
    });
    radiance
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The vertical optical depths above the eye of molecules, aerosol and ozone.
    fn optical_depths() -> [Vec3; 3] {
        let above_eye_km = |scale_km: f32| scale_km * (-EYE_KM / scale_km).exp();
        [
            RAYLEIGH_PER_KM * above_eye_km(RAYLEIGH_HEIGHT_KM),
            AEROSOL_PER_KM * above_eye_km(AEROSOL_HEIGHT_KM),
            OZONE_PER_KM * OZONE_HALF_WIDTH_KM,
        ]
    }

    #[test]
    fn sunlight_follows_beers_law_with_the_air_mass_of_kasten_and_young() {
        for elevation in [90.0_f32, 45.0, 20.0, 10.0] {
            let sine = elevation.to_radians().sin();
            let air_mass = 1.0 / (sine + 0.50572 * (elevation + 6.07995).powf(-1.6364));
            let expected = optical_depths().into_iter().sum::<Vec3>() * air_mass;
            let error = -direct_irradiance(at_elevation(sine)).map(f32::ln) / expected - 1.0;
            assert!(error.abs().max_element() < 0.03, "{error} at {elevation}°");
        }
        assert_eq!(direct_irradiance(at_elevation(-0.1)), Vec3::ZERO);
    }

    /// Molecules scatter half of their light downward, and this aerosol nearly nine tenths.
    #[test]
    fn the_sky_sends_down_the_forward_share_of_what_the_sun_has_lost() {
        const DIRECTIONS: usize = 4000;
        let [rayleigh, aerosol, ozone] = optical_depths();
        let lost = 1.0 - direct_irradiance(Vec3::Y);
        let expected =
            lost * (0.5 * rayleigh + 0.89 * AEROSOL_ALBEDO * aerosol) / (rayleigh + aerosol + ozone);
        let above = fibonacci_sphere(DIRECTIONS).filter(|direction| direction.y > 0.0);
        let diffuse: Vec3 = above.map(|direction| sky_radiance(direction, Vec3::Y) * direction.y).sum();
        let error = diffuse * (4.0 * PI / DIRECTIONS as f32) / expected - 1.0;
        assert!(error.abs().max_element() < 0.25, "{error}");
    }
}
