use glam::Vec2;

/// A plant of known place and height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stem {
    /// Metres east and south of the growth area's north-west corner.
    pub place: Vec2,
    /// The position of its species.
    pub species: usize,
    /// Its height. The classic model makes no plant taller than its species grows.
    pub height_m: f32,
    /// Its age. Left out, it is the age at which its species reaches that height in that place.
    pub age: Option<u32>,
    /// Its diameter at breast height, for the calibrated model. Left out, it follows from the height.
    pub dbh_cm: Option<f32>,
    /// Whether `height_m` was not measured. The calibrated model then takes it from the diameter and the site.
    pub height_is_estimated: bool,
    /// Whether it is dead. The calibrated model makes a snag of it, and the classic model leaves it out.
    pub is_dead: bool,
}

impl Stem {
    /// A stem of unknown age.
    pub fn new(place: Vec2, species: usize, height_m: f32) -> Self {
        Self { place, species, height_m, age: None, dbh_cm: None, height_is_estimated: false, is_dead: false }
    }
}
