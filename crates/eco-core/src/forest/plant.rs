use glam::Vec2;
use serde::{Deserialize, Serialize};

/// One plant in a forest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plant {
    /// A number that no other plant of the run has had.
    pub id: u64,
    /// Metres east and south of the growth area's north-west corner.
    pub place: Vec2,
    /// The share of its species' full height and crown radius that it has (h).
    pub size: f32,
    /// Its age in years.
    pub age: u16,
    /// The age at which it dies, if nothing else kills it.
    pub life_span: u16,
    /// The position of its species in the forest's list.
    pub species: u8,
    /// Its five fits, where 255 is 1.
    pub(super) fits: [u8; 5],
    /// Whether a stronger neighbour held it back in the last year.
    pub dominated: bool,
}

impl Plant {
    pub(super) fn packed(fits: [f32; 5]) -> [u8; 5] {
        fits.map(|fit| (fit * 255.0 + 0.5) as u8)
    }

    /// Its fits, each in 0–1, to the altitude, slope, moisture, sun and wind where it stands.
    pub fn fits(&self) -> [f32; 5] {
        self.fits.map(|fit| f32::from(fit) / 255.0)
    }

    /// The mean of its fits.
    pub fn vigour(&self) -> f32 {
        f32::from(self.fits.iter().map(|&fit| u16::from(fit)).sum::<u16>()) / (5.0 * 255.0)
    }
}
