//! What the user should know of how a calibrated plan's climate suits its growth area.

use std::ops::RangeInclusive;

use eco_core::forest::{CalibratedPlan, Habitat, Plan, SiteClimate, SiteConditions};
use glam::Vec2;

use crate::message::{ClimateLimit, PlanNote};

/// The growth area is sampled on a lattice with this many places a side.
const LATTICE_SIDE: u16 = 48;

/// A station is far from the growth area if no ground is within this rise from it. A mountain's nearest
/// station is usually in the valley below, so there is more room upward.
const NEAR_STATION_M: RangeInclusive<f32> = -300.0..=500.0;

/// A species that is no taller than this at 100 years does not grow as a tree.
const MIN_SITE_INDEX_M: f32 = 2.0;

/// With this many degree days above its least, it is not cold that keeps a species under that height.
const AMPLE_DEGREE_DAYS: f32 = 100.0;

/// Some seedlings still establish this far outside their species' range of winters.
const WINTER_MARGIN_C: f32 = 1.0;

/// Notes on the climate of year 0. There are none in the classic model, or where the area has no land.
pub(super) fn of(plan: &Plan, habitat: &Habitat) -> Vec<PlanNote> {
    let Some((calibrated, climate)) = plan.calibrated().zip(SiteClimate::of_terrain(habitat, plan, 0)) else {
        return Vec::new();
    };
    let step_m = habitat.area().size_m() / f32::from(LATTICE_SIDE);
    let places: Vec<Vec2> = (0..LATTICE_SIDE * LATTICE_SIDE)
        .map(|index| (Vec2::new((index % LATTICE_SIDE).into(), (index / LATTICE_SIDE).into()) + 0.5) * step_m)
        .filter(|&place| habitat.site_factors(place).is_some())
        .collect();
    if places.is_empty() {
        return Vec::new();
    }
    let limit = climate_limit(calibrated, &climate, habitat, &places).map(PlanNote::NothingGrows);
    far_station(&climate, habitat, &places).into_iter().chain(limit).collect()
}

fn far_station(climate: &SiteClimate, habitat: &Habitat, places: &[Vec2]) -> Option<PlanNote> {
    let station_m = climate.station_altitude_m();
    let area_m = habitat.mean_altitude_m();
    let mut altitudes_m = places.iter().map(|&place| habitat.surface_m(place)).chain([area_m]);
    let mean_c = |altitude_m: f32| climate.normal_weather(altitude_m).mean_temperature_c();
    altitudes_m
        .all(|altitude_m| !NEAR_STATION_M.contains(&(altitude_m - station_m)))
        .then(|| PlanNote::FarStation { station_m, area_m, warmer_c: mean_c(area_m) - mean_c(station_m) })
}

/// What keeps every species from every place, if anything does.
fn climate_limit(
    plan: &CalibratedPlan,
    climate: &SiteClimate,
    habitat: &Habitat,
    places: &[Vec2],
) -> Option<ClimateLimit> {
    let mut is_warm_enough = false;
    let mut growing_winter_c = None;
    for place in places.iter().map(|&place| habitat.corner() + place) {
        let SiteConditions { degree_days, winter_c, .. } = climate.conditions(habitat.site(), place);
        for (index, species) in (0..).zip(&plan.species) {
            let tolerance = &species.calibration.tolerance;
            is_warm_enough |= degree_days > tolerance.min_degree_days + AMPLE_DEGREE_DAYS;
            if species.site_index_m.is_none()
                && climate.site_index_m(habitat.site(), place, index) < MIN_SITE_INDEX_M
            {
                continue;
            }
            let [coldest_c, mildest_c] = tolerance.winter_range_c;
            let winters_c = coldest_c - WINTER_MARGIN_C..mildest_c + WINTER_MARGIN_C;
            if !plan.rules.regeneration || winters_c.contains(&winter_c) {
                return None;
            }
            growing_winter_c = Some(winter_c);
        }
    }
    match growing_winter_c {
        _ if plan.species.is_empty() => None,
        Some(winter_c) => Some(ClimateLimit::Winter { winter_c }),
        None if is_warm_enough => Some(ClimateLimit::Drought),
        None => Some(ClimateLimit::Cold),
    }
}
