//! Notes and errors from turning a scenario into a plan.

use std::fmt;

use eco_core::forest::EventKind;

use super::{Message, Setting, Terms};

/// One of a scenario's events.
#[derive(Clone, Debug, PartialEq)]
pub struct EventRef {
    pub what: EventKind,
    pub year: u32,
}

impl fmt::Display for EventRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if matches!(self.what, EventKind::TargetDiameter(_)) {
            "target-diameter felling"
        } else {
            self.what.describe()[1]
        };
        write!(formatter, "the {} in year {}", name.to_lowercase(), self.year)
    }
}

/// What keeps all species out of a growth area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClimateLimit {
    Cold,
    Drought,
    /// Planted trees grow, but no seedling establishes. `winter_c` is the mean of the coldest month.
    Winter {
        winter_c: f32,
    },
}

impl Message for ClimateLimit {
    fn english(&self, terms: &dyn Terms) -> String {
        let climate = terms.setting(Setting::Climate);
        match self {
            Self::Cold => format!(
                "none of the species can grow anywhere in the growth area, because of the cold: the summers are too short and cool; check {climate} and {}",
                terms.setting(Setting::ClimateAltitude)
            ),
            Self::Drought => format!(
                "none of the species can grow anywhere in the growth area, because of drought; check {climate} and {}",
                terms.setting(Setting::SoilWater)
            ),
            Self::Winter { winter_c } => format!(
                "none of the species can regenerate in the growth area, since a coldest month of about {winter_c:.0} °C is too mild or too cold for their seedlings; only planted trees will grow"
            ),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlanNote {
    UnusedChanges {
        species: String,
    },
    EventOutsideArea(EventRef),
    NeedsCalibratedModel(EventRef),
    NoIgnition(EventRef),
    PlotOutsideArea,
    BorrowedCalibration {
        species: String,
        lender: String,
    },
    UnusedCalibration {
        species: String,
    },
    HasOwnCalibration {
        species: String,
    },
    ClassicChanges,
    ClassicRules,
    /// `area_m` is the growth area's mean altitude, and `warmer_c` how much warmer it is there.
    FarStation {
        station_m: f32,
        area_m: f32,
        warmer_c: f32,
    },
    NothingGrows(ClimateLimit),
}

impl Message for PlanNote {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::UnusedChanges { species } => format!(
                "the changes to {} have no effect, since it is not among the species",
                terms.quote(species)
            ),
            Self::EventOutsideArea(event) => {
                format!("{event} has no effect, since it lies outside the growth area")
            }
            Self::NeedsCalibratedModel(event) => format!(
                "{event} has no effect in the classic model; choose the calibrated one with {}",
                terms.setting(Setting::Climate)
            ),
            Self::NoIgnition(event) => {
                format!("{event} has no effect, since it starts in water or outside the growth area")
            }
            Self::PlotOutsideArea => "the plot lies outside the growth area, so it holds no trees".into(),
            Self::BorrowedCalibration { species, lender } => format!(
                "{} has no calibration, so it borrows that of {lender}, the most similar species; choose another with {}",
                terms.quote(species),
                terms.setting(Setting::Calibrations)
            ),
            Self::UnusedCalibration { species } => format!(
                "the calibration that is chosen for {} has no effect, since it is not among the species",
                terms.quote(species)
            ),
            Self::HasOwnCalibration { species } => format!(
                "the calibration that is chosen for {} has no effect, since it has its own; a copy under another name can borrow one",
                terms.quote(species)
            ),
            Self::ClassicChanges => {
                "the changes to the species' ecology belong to the classic model, and have no effect in the calibrated one".into()
            }
            Self::ClassicRules => {
                "the rules of the classic model (stress, mid-life peak, crowding and graded shade) have no effect in the calibrated one".into()
            }
            Self::FarStation { station_m, area_m, warmer_c } => format!(
                "the station is at {station_m:.0} m and the growth area at about {area_m:.0} m, so it is {:.1} °C {} there, with the same precipitation; for the station's own climate, set {} to {area_m:.0}",
                warmer_c.abs(),
                if *warmer_c > 0.0 { "warmer" } else { "colder" },
                terms.setting(Setting::ClimateAltitude)
            ),
            Self::NothingGrows(limit) => limit.english(terms),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    #[error("`{name}` is not among the scenario's species{}", suggestion(nearest.as_deref()))]
    UnknownSpecies { name: String, nearest: Option<String> },
    #[error("there is no built-in station `{name}`; the nearest name is `{nearest}`")]
    UnknownStation { name: String, nearest: String },
    #[error("there is no calibration `{name}` to borrow; the nearest name is `{nearest}`")]
    UnknownCalibration { name: String, nearest: String },
    #[error("this kind of climate is not known")]
    UnknownClimate,
}

fn suggestion(nearest: Option<&str>) -> String {
    nearest.map(|nearest| format!("; add it, or name one of them, such as `{nearest}`")).unwrap_or_default()
}
