//! The parameters of the calibrated model's fires and storms.

use glam::Vec2;

use super::Habitat;
use super::region::Footprint;

parameters! {
    /// A fire that starts at a point, and spreads by fuel, drought, slope and wind. Water stops it.
    pub struct Wildfire {
        /// Where it starts, east of the terrain's south-west corner. Left out, it is the middle of its area.
        x: Option<f32> = None => "East", "m", 0..=2000, within 0..=100_000_000;
        /// Likewise, north of that corner.
        y: Option<f32> = None => "North", "m", 0..=2000, within 0..=100_000_000;
        /// How long it burns before it is put out.
        hours: f32 = 1.5 => "Burns for", "h", 0.1..=8, within 0.01..=240;
        /// How dry the day is. The year's drought adds to it.
        dryness: f32 = 0.7 => "Dryness", "", 0..=1;
        /// The wind at the height of the flames.
        wind_speed: f32 = 3.0 => "Wind, m/s", "m/s", 0..=10, within 0..=15;
        /// The compass bearing that it comes from. Left out, it is the prevailing wind's.
        wind_from: Option<f32> = None => "Wind from", "°", 0..=360, within -360..=360;
    }
}

parameters! {
    /// A storm, which throws tall, slender trees, most at fresh edges and on exposed ground.
    pub struct Storm {
        /// The speed of its gusts over open, level ground.
        gusts: f32 = 36.0 => "Gusts, m/s", "m/s", 20..=55, within 0..=150;
        /// The compass bearing that it comes from. Left out, it is the prevailing wind's.
        wind_from: Option<f32> = None => "Wind from", "°", 0..=360, within -360..=360;
        /// Whether the thrown timber is harvested, which leaves bark beetles nothing to breed in.
        salvage: bool = false => "Salvage";
    }
}

impl Wildfire {
    /// The place at which it starts.
    pub(super) fn ignition(&self, habitat: &Habitat, footprint: &Footprint) -> Vec2 {
        let middle = habitat.point_of(footprint.low.midpoint(footprint.high));
        habitat.place_of(Vec2::new(self.x.unwrap_or(middle.x), self.y.unwrap_or(middle.y)))
    }
}
