use glam::Vec2;

/// One living plant in real units, whichever model grew it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Individual {
    /// A number that no other plant of the run has had.
    pub id: u64,
    /// Metres east and south of the growth area's north-west corner.
    pub place: Vec2,
    /// The position of its species in the plan's list.
    pub species: u8,
    /// Its age in years.
    pub age: u16,
    /// Its height.
    pub height_m: f32,
    /// Its diameter at breast height, which is 0 for a lower tree. The classic model has none.
    pub dbh_cm: Option<f32>,
    /// The radius of its crown.
    pub crown_radius_m: f32,
    /// The height at which its crown begins.
    pub crown_base_m: f32,
    /// How well it is doing, from 0 to 1.
    pub vigour: f32,
    /// Its height over that of a full-grown plant of its species, from 0 to 1.
    #[doc(hidden)]
    pub relative_height: f32,
    /// The radius at which its crown is drawn.
    #[doc(hidden)]
    pub drawn_crown_radius_m: f32,
}
