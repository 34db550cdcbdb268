use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::forest::population::PlantRecord;

/// One plant of the classic model.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::NoUninit, Serialize, Deserialize)]
#[repr(C)]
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
    /// The suitability of its five site factors, where 255 is 1.
    #[serde(rename = "fits")]
    pub(super) suitability: [u8; 5],
    /// Whether a stronger neighbour held it back in the last year.
    pub dominated: bool,
    /// It fills the eight words that a batch reads.
    #[serde(skip)]
    pub(super) padding: u8,
}

impl Plant {
    pub(super) fn quantise(suitability: [f32; 5]) -> [u8; 5] {
        suitability.map(|suitability| (suitability * 255.0 + 0.5) as u8)
    }

    /// The suitability, each in 0–1, of the altitude, slope, moisture, sun and wind where it stands.
    pub fn suitability(&self) -> [f32; 5] {
        self.suitability.map(|suitability| f32::from(suitability) / 255.0)
    }

    /// The former name of [`Self::suitability`].
    #[deprecated(note = "renamed to `suitability`")]
    pub fn fits(&self) -> [f32; 5] {
        self.suitability()
    }

    /// The mean suitability of its site factors.
    #[inline]
    pub fn vigour(&self) -> f32 {
        f32::from(self.suitability.iter().map(|&suitability| u16::from(suitability)).sum::<u16>())
            / (5.0 * 255.0)
    }

    #[inline(always)]
    pub(super) fn dies_of_age(&self) -> bool {
        self.age + 1 >= self.life_span
    }

    /// Whether the model could have made it.
    pub(in crate::forest) fn is_valid(&self) -> bool {
        self.age < self.life_span && (0.0..=1.0).contains(&self.size)
    }
}

impl PlantRecord for Plant {
    fn id(&self) -> u64 {
        self.id
    }

    fn place(&self) -> Vec2 {
        self.place
    }

    fn species(&self) -> u8 {
        self.species
    }
}
