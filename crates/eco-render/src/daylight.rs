//! The sky model: the colours of sun and sky for any solar elevation.

use glam::Vec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Daylight {
    /// The direction to the sun, kept above the horizon so that shadows have a finite length.
    pub to_sun: Vec3,
    pub sunlight: Vec3,
    pub skylight: Vec3,
    pub horizon: Vec3,
    pub zenith: Vec3,
    /// From 0 at night to 1 by day.
    pub brightness: f32,
}

impl Daylight {
    /// An afternoon sun in the west-south-west, 40° up.
    pub(crate) fn studio() -> Self {
        Self::new(Vec3::new(-0.7053, 0.6428, 0.2989))
    }

    pub(crate) fn new(to_sun: Vec3) -> Self {
        let elevation_ramp = |from: f32, to: f32| ((to_sun.y - from) / (to - from)).clamp(0.0, 1.0);
        // Rayleigh extinction: the greater the air mass, the more blue is scattered out.
        let air_mass = 1.0 / (to_sun.y.max(0.0) + 0.06);
        let sunlight = Vec3::new(3.35, 3.25, 3.06)
            * (Vec3::new(-0.045, -0.1, -0.2) * air_mass).exp()
            * elevation_ramp(-0.02, 0.04);
        // This includes the eye's adaptation, so dusk is far brighter than it is physically.
        let day = elevation_ramp(0.0, 0.4);
        let brightness = 0.06 + 0.54 * elevation_ramp(-0.2, 0.02) + 0.4 * elevation_ramp(0.02, 0.4);
        let glow = elevation_ramp(-0.2, -0.02);
        Self {
            to_sun: to_sun.with_y(to_sun.y.max(0.05)).normalize(),
            sunlight,
            skylight: Vec3::new(0.68, 0.7, 0.98).lerp(Vec3::new(0.62, 0.76, 0.98), day) * brightness,
            horizon: Vec3::new(0.5, 0.6, 1.1)
                .lerp(Vec3::new(1.35, 0.95, 0.8), glow)
                .lerp(Vec3::new(0.62, 0.86, 1.3), day)
                * brightness,
            zenith: Vec3::new(0.09, 0.24, 0.72) * brightness,
            brightness,
        }
    }
}
