//! The five site factors, in the order in which panels list them.

use eco_core::terrain::Factors;

pub const FACTORS: [&str; 5] = ["Altitude", "Slope", "Moisture", "Sun", "Wind"];

/// In the order of [`FACTORS`].
pub fn values_of(site: &Factors) -> [f32; 5] {
    [site.altitude, site.slope, site.moisture, site.sun, site.wind]
}
