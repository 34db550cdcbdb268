//! Which calibration a species grows by in the calibrated model.

use std::sync::LazyLock;

use eco_core::forest::{CalibratedSettings, Calibration, Ecology};
use eco_core::{Species, nearest_name};

use crate::message::{PlanError, Subject};
use crate::{Error, presets};

/// Why a species has its calibration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It has the species' name.
    Own,
    /// The scenario names it.
    Chosen,
    /// It is that of the most similar calibrated species.
    Nearest,
}

/// A species' calibration, and why it has that one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CalibrationChoice {
    /// The calibration.
    pub calibration: &'static Calibration,
    /// Why.
    pub reason: Reason,
}

/// How much a species' need for light and its preferred site count beside its size and ages.
const SHADE_WEIGHT: f32 = 3.0;
const SITE_WEIGHT: f32 = 2.0;

/// What species are compared by.
struct Traits {
    is_conifer: bool,
    is_evergreen: bool,
    /// Numbers of the classic ecology, each scaled so that a difference of 1 is a large one.
    ecology: [f32; 10],
}

impl Traits {
    fn of(species: &Species) -> Self {
        let Ecology { height, crown_radius, maturity, life_span, shade_death, .. } = species.ecology;
        let Ecology { shade_cast, shade_tolerance, altitude, moisture, sun, .. } = &species.ecology;
        Self {
            is_conifer: species.look.leaf_outline.is_needle(),
            is_evergreen: species.look.evergreen,
            ecology: [
                libm::log2f(height),
                libm::logf(crown_radius),
                libm::logf(maturity as f32),
                libm::logf(life_span as f32),
                SHADE_WEIGHT * shade_death.sqrt(),
                *shade_cast,
                *shade_tolerance,
                SITE_WEIGHT * altitude.optimum,
                SITE_WEIGHT * moisture.optimum,
                sun.optimum,
            ],
        }
    }

    /// In order of weight: whether only one is a conifer, whether only one is evergreen, and the squared
    /// distance between the ecologies.
    fn difference(&self, other: &Self) -> (bool, bool, f32) {
        let distance = self.ecology.iter().zip(other.ecology).map(|(own, other)| (own - other).powi(2)).sum();
        (self.is_conifer != other.is_conifer, self.is_evergreen != other.is_evergreen, distance)
    }
}

/// Each calibration with the traits of its built-in species.
static LENDERS: LazyLock<Vec<(&Calibration, Traits)>> = LazyLock::new(|| {
    let with_traits = |calibration: &'static Calibration| {
        Some((calibration, Traits::of(&presets::species(&calibration.name)?)))
    };
    presets::calibrations().iter().filter_map(with_traits).collect()
});

fn nearest(species: &Species) -> &'static Calibration {
    let traits = Traits::of(species);
    let differences = LENDERS.iter().map(|(calibration, lender)| (*calibration, traits.difference(lender)));
    let least = differences.reduce(|least, next| if next.1 < least.1 { next } else { least });
    least.expect("some built-in species are calibrated").0
}

/// The calibration called `name`, which a scenario gives to `species`.
pub(crate) fn named(name: &str, species: &str) -> Result<&'static Calibration, Error> {
    presets::calibration(name).ok_or_else(|| {
        let nearest = nearest_name(name, presets::calibrated_species_names()).unwrap_or_default();
        let error = PlanError::UnknownCalibration { name: name.to_owned(), nearest: nearest.to_owned() };
        Error::about(Subject::Species { name: species.to_owned() }, error)
    })
}

/// The calibration of the species' own name, or else the one that `settings` name for it, or else that of
/// the most similar species. It fails if `settings` name one that does not exist.
pub fn choose(species: &Species, settings: &CalibratedSettings) -> Result<CalibrationChoice, Error> {
    if let Some(calibration) = presets::calibration(&species.name) {
        return Ok(CalibrationChoice { calibration, reason: Reason::Own });
    }
    Ok(
        match settings.calibrations.iter().find(|(borrower, _)| borrower.eq_ignore_ascii_case(&species.name))
        {
            Some((_, name)) => {
                CalibrationChoice { calibration: named(name, &species.name)?, reason: Reason::Chosen }
            }
            None => CalibrationChoice { calibration: nearest(species), reason: Reason::Nearest },
        },
    )
}
