//! The parameters of the calibrated model's fires and storms.

use glam::Vec2;

use super::Habitat;
use super::region::Footprint;

parameters! {
    /// A fire that starts at a point, and spreads by fuel, drought, slope and wind. Water stops it.
    pub struct Wildfire {
        /// Where it starts, east of the terrain's south-west corner. Left out, it is dry ground near the middle of its area.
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
        const STEP_M: f32 = 5.0;
        const MAX_STEPS: u8 = 100;
        let middle = footprint.low.midpoint(footprint.high);
        let ways = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
        let is_dry = |place: &Vec2| {
            let near = ways.map(|way| *place + way * STEP_M);
            footprint.contains(*place)
                && near.iter().chain([place]).all(|&own| habitat.site_factors(own).is_some())
        };
        let mut places =
            (0..MAX_STEPS).flat_map(|step| ways.map(|way| middle + way * STEP_M * f32::from(step)));
        let middle = habitat.point_of(places.find(is_dry).unwrap_or(middle));
        habitat.place_of(Vec2::new(self.x.unwrap_or(middle.x), self.y.unwrap_or(middle.y)))
    }
}
