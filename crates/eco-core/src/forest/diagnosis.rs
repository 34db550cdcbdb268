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
