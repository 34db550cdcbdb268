//! The parameters from which a terrain's water and site factors are computed.

choices! {
    /// How soil moisture is computed.
    pub enum MoistureMethod {
        /// From the area that drains through each place, as a topographic wetness index.
        Catchment,
        /// From rain that runs downhill and soaks in on the way (Zamuda 2006).
        Runoff,
    }
}

parameters! {
    /// Sun, wind and water over a terrain.
    pub struct Climate {
        /// Degrees north of the equator, or south if negative. Left out, it is the terrain file's, or 46.
        latitude: Option<f32> = None => "Latitude", "°", -90..=90;
        /// The compass bearing that the prevailing wind comes from: 0 is north and 270 west.
        wind_from: f32 = 270.0 => "Wind from", "°", 0..=360, within -360..=720;
        /// How far upwind higher ground still gives shelter.
        shelter_distance: f32 = 250.0 => "Shelter distance", "m", 10..=2000, within 1..=100_000;
        /// How soil moisture is computed.
        moisture: MoistureMethod = MoistureMethod::Catchment => "Moisture";
        /// For the runoff method: the share of its water that a place passes on, over its slope factor.
        runoff: f32 = 8.0 => "Runoff", "", 0..=40, within 0..=1000;
        /// All land at or below this height is under the sea. Left out, only a generated island has a sea.
        water_level: Option<f32> = None => "Water level", "m", -100..=3000, within -1_000_000..=1_000_000;
        /// The depth of rain that runs into the hollows. A little makes ponds; a lot fills every hollow.
        lake_rain: f32 = 0.5 => "Lake rain", "m", 0..=5, within 0..=100_000;
        /// The area that must drain through a place to make a river there. Left out, it is 6 ha, or 150
        /// cells if that is more.
        river_catchment: Option<f32> = None => "River catchment", "ha", 1..=500, within 0.01..=1_000_000_000;
        /// The height at which the altitude factor is 0. Left out, it is the lowest dry ground.
        lowland: Option<f32> = None => "Lowland", "m", -100..=3000, within -1_000_000..=1_000_000;
        /// The height at which the altitude factor is 1. Left out, it is the highest ground.
        highland: Option<f32> = None => "Highland", "m", 0..=5000, within -1_000_000..=1_000_000;
    }
}
