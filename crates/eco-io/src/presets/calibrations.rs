//! The built-in calibrations, which `scripts/fit-forest` writes.

use std::sync::LazyLock;

use eco_core::forest::Calibration;

static CALIBRATIONS: LazyLock<Vec<Calibration>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../../presets/calibrations.json"))
        .expect("the built-in calibrations are valid")
});

pub(crate) fn calibrations() -> &'static [Calibration] {
    &CALIBRATIONS
}

/// The names of the species that have parameters of their own in the calibrated model.
pub fn calibrated_species_names() -> impl Iterator<Item = &'static str> {
    calibrations().iter().map(|calibration| calibration.name.as_str())
}

/// The calibration of the species of this name.
#[doc(hidden)]
pub fn calibration(name: &str) -> Option<&'static Calibration> {
    calibrations().iter().find(|calibration| calibration.name.eq_ignore_ascii_case(name))
}
