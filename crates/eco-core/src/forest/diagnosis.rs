//! Why one plant grows or dies as it does, in terms that hold for every model.

use super::{Cause, Individual};
use crate::terrain::Factors;

/// A plant's competition, growth and mortality risks in the coming year.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Diagnosis {
    /// The plant.
    pub plant: Individual,
    /// The neighbour that suppresses it most.
    pub competitor: Option<Individual>,
    /// How many neighbours suppress it.
    pub competitors: usize,
    /// The height that it will gain if it lives.
    pub growth_m: f32,
    /// Its probability of dying of each random cause.
    pub risks: Vec<(Cause, f32)>,
    /// Whether it will certainly die of age.
    pub dies_of_age: bool,
    /// What only its own model can say.
    pub details: ModelDetails,
}

/// The part of a [`Diagnosis`] that differs from model to model.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum ModelDetails {
    /// Of the classic model.
    Classic(ClassicDetails),
    /// Of the calibrated model.
    Calibrated(CalibratedDetails),
}

/// The climate of a place, in one year or as a mean of thirty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct SiteConditions {
    /// Degree days above 5.5 °C.
    pub degree_days: f32,
    /// The share of the growing season's demand for water that the soil fails to supply.
    pub drought: f32,
    /// The temperature of the coldest month.
    pub winter_c: f32,
}

/// A tree of the calibrated model and its site. Each factor is the share of its growth that is left to it.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct CalibratedDetails {
    /// The share of full light at its top.
    pub light: f32,
    /// The basal area round it, with other species converted to its own by the room that they take.
    pub basal_area_m2_ha: f32,
    /// The long-term climate where it stands.
    pub site: SiteConditions,
    /// The coming year's.
    pub weather: SiteConditions,
    /// Its species' top height there at 100 years.
    pub site_index_m: f32,
    /// Of the light.
    pub light_factor: f32,
    /// Of the basal area, for diameter growth alone.
    pub crowding_factor: f32,
    /// Of the long-term warmth.
    pub warmth_factor: f32,
    /// Of the long-term drought.
    pub drought_factor: f32,
    /// What holds it back most, if anything does much: shade and crowding, cold, drought, or age.
    pub limited_by: Option<Cause>,
    /// The diameter that it will gain if it lives.
    pub increment_cm: f32,
    /// Whether deer will take its leading shoot.
    pub is_browsed: bool,
}

/// How one species would fare at a place in the calibrated model.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Prospect {
    /// Its top height at 100 years.
    pub site_index_m: f32,
    /// The share of its best site index that the warmth allows.
    pub warmth_factor: f32,
    /// The share that the drought allows.
    pub drought_factor: f32,
    /// The share of its regeneration that the winters allow.
    pub winter_factor: f32,
    /// Whether the floor is light enough for its seedlings.
    pub has_enough_light: bool,
}

/// A place in the calibrated model.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct SiteReport {
    /// Its long-term climate.
    pub site: SiteConditions,
    /// The share of full light on the forest floor.
    pub floor_light: f32,
    /// In the order of the plan's species.
    pub species: Vec<Prospect>,
}

/// A plant of the classic model and its site.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct ClassicDetails {
    /// The site factors where it stands.
    pub site: Option<Factors>,
    /// The suitability, in 0–1, of their altitude, slope, moisture, sun and wind.
    pub suitability: [f32; 5],
    /// Its competitive power.
    pub power: f32,
    /// That of [`Diagnosis::competitor`].
    pub competitor_power: Option<f32>,
}

/// How a plant died.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct DeathReport {
    /// The first year without it.
    pub year: u32,
    /// What killed it.
    pub cause: Cause,
    /// The plant and its risks in the year before.
    pub diagnosis: Diagnosis,
}
