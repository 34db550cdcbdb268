//! The calibrated model's diagnoses in plain words.

use eco_core::forest::{CalibratedDetails, Calibration, Cause, Prospect, SiteReport};

use crate::language::{fixed, term};
use crate::window::forest::climate_text::whole;

/// A climate that allows less than this share of a species' best growth is said to slow it.
const SLOWING_BELOW: f32 = 0.7;

/// The shade, crowding, cold, drought or age that holds a tree back most.
pub fn what_holds_back(calibration: &Calibration, details: &CalibratedDetails) -> String {
    let Calibration { name, tolerance, .. } = calibration;
    let name = term(name);
    let light = 100.0 * details.light;
    match details.limited_by {
        None => tr!("inspector-little-holds-it-back").to_owned(),
        Some(Cause::Shade) if details.light_factor <= details.crowding_factor => {
            tr!("inspector-shade-holds-it-back", light = fixed(light, 0))
        }
        Some(Cause::Shade) => tr!("inspector-crowding-holds-it-back", light = fixed(light, 0)),
        Some(Cause::COLD) => tr!(
            "inspector-cold-holds-it-back",
            degree_days = whole(details.site.degree_days),
            name,
            min_degree_days = whole(tolerance.min_degree_days)
        ),
        Some(Cause::DROUGHT) => tr!(
            "inspector-drought-holds-it-back",
            drought = fixed(100.0 * details.site.drought, 0),
            name,
            max_drought = fixed(100.0 * tolerance.max_drought, 0)
        ),
        Some(_) => tr!("inspector-age-holds-it-back").to_owned(),
    }
}

/// How a cause killed a tree, unless it was an event. `details` are of its last year.
pub fn death(details: &CalibratedDetails, cause: Cause) -> Option<String> {
    Some(match cause {
        Cause::Shade => tr!(
            "inspector-with-of-full-light",
            light = fixed(100.0 * details.light, 0),
            basal_area = fixed(details.basal_area_m2_ha, 0)
        ),
        Cause::COLD => tr!("inspector-with-only-degree-days", degree_days = whole(details.site.degree_days)),
        Cause::DROUGHT => tr!(
            "inspector-soil-failed-to-supply",
            drought = fixed(100.0 * details.weather.drought, 0),
            usual = fixed(100.0 * details.site.drought, 0)
        ),
        Cause::Age => tr!("inspector-any-tree-may-die").to_owned(),
        Cause::Beetles => tr!("inspector-bark-beetles-breed-in").to_owned(),
        _ => return None,
    })
}

/// What a species needs.
pub fn limits(calibration: &Calibration) -> String {
    let tolerance = &calibration.tolerance;
    let [coldest, mildest] = tolerance.winter_range_c.map(whole);
    tr!(
        "inspector-it-needs-more-than",
        min_degree_days = fixed(tolerance.min_degree_days, 0),
        max_drought = fixed(tolerance.max_drought, 2),
        min_seedling_light = fixed(100.0 * tolerance.min_seedling_light, 0),
        coldest,
        mildest
    )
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
            Self::Thrives => tr!("inspector-grows-well"),
            Self::SlowedByCold => tr!("inspector-is-slowed-by-cold"),
            Self::SlowedByDrought => tr!("inspector-is-slowed-by-drought"),
            Self::TooCold => tr!("inspector-fails-too-cold"),
            Self::TooDry => tr!("inspector-fails-too-dry"),
            Self::WinterTooCold => tr!("inspector-fails-winter-too-cold"),
            Self::WinterTooMild => tr!("inspector-fails-winter-too-mild"),
            Self::TooDark => tr!("inspector-fails-too-dark"),
        }
    }
}
