//! The calibrated model's diagnoses in plain words.

use eco_core::forest::{CalibratedDetails, Calibration, Cause, Prospect, SiteReport};

use crate::window::forest::climate_text::whole;

/// A climate that allows less than this share of a species' best growth is said to slow it.
const SLOWING_BELOW: f32 = 0.7;

/// The shade, crowding, cold, drought or age that holds a tree back most.
pub fn what_holds_back(calibration: &Calibration, details: &CalibratedDetails) -> String {
    let Calibration { name, tolerance, .. } = calibration;
    let light = 100.0 * details.light;
    match details.limited_by {
        None => "Little holds it back: it has enough light, warmth and water.".to_owned(),
        Some(Cause::Shade) if details.light_factor <= details.crowding_factor => {
            format!("Shade holds it back most: only {light:.0}% of full light reaches its top.")
        }
        Some(Cause::Shade) => format!(
            "Crowding holds it back most: it gets {light:.0}% of full light, but its neighbours leave its stem little room to thicken."
        ),
        Some(Cause::COLD) => format!(
            "Cold holds it back most: it has {} degree days here, and {name} stops growing at {}.",
            whole(details.site.degree_days),
            whole(tolerance.min_degree_days)
        ),
        Some(Cause::DROUGHT) => format!(
            "Drought holds it back most: the soil fails to supply {:.0}% of the water it needs, and {name} stops growing at {:.0}%.",
            100.0 * details.site.drought,
            100.0 * tolerance.max_drought
        ),
        Some(_) => "Age holds it back most: it is nearly as thick as its species grows.".to_owned(),
    }
}

/// How a cause killed a tree, unless it was an event. `details` are of its last year.
pub fn death(details: &CalibratedDetails, cause: Cause) -> Option<String> {
    Some(match cause {
        Cause::Shade => format!(
            "With {:.0}% of full light, and {:.0} m²/ha of stems round it, it grew too slowly to live.",
            100.0 * details.light,
            details.basal_area_m2_ha
        ),
        Cause::COLD => format!(
            "With only {} degree days a year, it grew too slowly to live.",
            whole(details.site.degree_days)
        ),
        Cause::DROUGHT => format!(
            "The soil failed to supply {:.0}% of the water it needed that year, and fails by {:.0}% in a usual one.",
            100.0 * details.weather.drought,
            100.0 * details.site.drought
        ),
        Cause::Age => "Any tree may die of rot, pests or breakage, and that risk rises with age.".to_owned(),
        Cause::Beetles => "Bark beetles breed in spruce that storm has thrown or drought has weakened, and then attack standing trees nearby.".to_owned(),
        _ => return None,
    })
}

/// What a species needs.
pub fn limits(calibration: &Calibration) -> String {
    let tolerance = &calibration.tolerance;
    let [coldest_c, mildest_c] = tolerance.winter_range_c;
    let text = format!(
        "It needs more than {:.0} degree days and a drought below {:.2}. Its seedlings need {:.0}% of full light, and a coldest month between {coldest_c:.0} and {mildest_c:.0} °C.",
        tolerance.min_degree_days,
        tolerance.max_drought,
        100.0 * tolerance.min_seedling_light
    );
    text.replace('-', "−")
}

/// How a seedling of one species would fare at a place.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Thrives,
    SlowedByCold,
    SlowedByDrought,
    TooCold,
    TooDry,
    WinterTooCold,
    WinterTooMild,
    TooDark,
}

impl Verdict {
    pub fn of(calibration: &Calibration, prospect: &Prospect, report: &SiteReport) -> Self {
        let Prospect { warmth_factor, drought_factor, winter_factor, has_enough_light, .. } = *prospect;
        let [coldest_c, _] = calibration.tolerance.winter_range_c;
        if warmth_factor <= 0.0 {
            Self::TooCold
        } else if drought_factor <= 0.0 {
            Self::TooDry
        } else if winter_factor <= 0.0 {
            if report.site.winter_c < coldest_c { Self::WinterTooCold } else { Self::WinterTooMild }
        } else if !has_enough_light {
            Self::TooDark
        } else if warmth_factor.min(drought_factor) >= SLOWING_BELOW {
            Self::Thrives
        } else if warmth_factor < drought_factor {
            Self::SlowedByCold
        } else {
            Self::SlowedByDrought
        }
    }

    pub fn bars_seedlings(self) -> bool {
        !matches!(self, Self::Thrives | Self::SlowedByCold | Self::SlowedByDrought)
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Thrives => "grows well",
            Self::SlowedByCold => "is slowed by cold",
            Self::SlowedByDrought => "is slowed by drought",
            Self::TooCold => "fails: too cold",
            Self::TooDry => "fails: too dry",
            Self::WinterTooCold => "fails: winter too cold",
            Self::WinterTooMild => "fails: winter too mild",
            Self::TooDark => "fails: too dark",
        }
    }
}
