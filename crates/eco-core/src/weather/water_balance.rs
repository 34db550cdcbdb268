//! Thornthwaite's potential evaporation and a monthly bucket model of soil water (Bugmann and Cramer 1998).

use std::array::from_fn;

use wide::f32x8;

use super::WeatherYear;
use super::warmth::GROWTH_THRESHOLD_C;
use super::year::northern_month;
use crate::fast_math::powf;

/// For each month of a northern year, the constant and the slope by latitude of its daylight over 360 hours.
const DAYLIGHT: [(f32, f32); 12] = [
    (1.1226, -0.007_309),
    (0.9859, -0.003_870),
    (1.0454, -0.000_492),
    (0.9708, 0.003_518),
    (0.9605, 0.007_145),
    (0.9185, 0.008_472),
    (0.9669, 0.007_641),
    (0.9892, 0.004_944),
    (0.9900, 0.001_200),
    (1.0600, -0.002_626),
    (1.0815, -0.006_369),
    (1.1444, -0.008_660),
];

/// The share of precipitation that crowns intercept.
const INTERCEPTION: f32 = 0.3;

/// The most that a full soil supplies in a month.
const MAX_SUPPLY_MM: f32 = 120.0;

/// Each month's potential evaporation from level ground.
pub(crate) fn potential_evaporation_mm(year: &WeatherYear, latitude: f32, is_southern: bool) -> [f32; 12] {
    // Without a floor, a year that barely thaws would evaporate without limit.
    const MIN_HEAT_INDEX: f32 = 1.0;
    let heat =
        year.temperature_c.iter().map(|celsius| powf(0.2 * celsius, 1.514)).sum::<f32>().max(MIN_HEAT_INDEX);
    let exponent = ((6.75e-7 * heat - 7.71e-5) * heat + 0.01792) * heat + 0.49239;
    from_fn(|month| {
        let (constant, slope) = DAYLIGHT[northern_month(month, is_southern)];
        16.0 * (constant + slope * latitude.abs()) * powf(10.0 * year.temperature_c[month] / heat, exponent)
    })
}

/// The drought index of eight soils: the share of the trees' demand that the soil fails to supply, as a mean
/// over the growing season. The year is run twice from a full soil, so that it depends on no other year.
pub(crate) fn drought(year: &WeatherYear, evaporation_mm: [f32; 12], capacities_mm: [f32; 8]) -> [f32; 8] {
    const MIN_DEMAND_MM: f32 = 1e-3;
    let capacity_mm = f32x8::from(capacities_mm);
    let supply_rate = capacity_mm.min(f32x8::splat(MAX_SUPPLY_MM)) / capacity_mm;
    let mut store_mm = capacity_mm;
    let mut deficit = f32x8::ZERO;
    let mut growing_months = 0.0_f32;
    for is_counted in [false, true] {
        for (month, evaporation_mm) in evaporation_mm.into_iter().enumerate() {
            let intercepted_mm = (INTERCEPTION * year.precipitation_mm[month]).min(evaporation_mm);
            let demand_mm = evaporation_mm - intercepted_mm;
            let supplied_mm = (supply_rate * store_mm).fast_min(f32x8::splat(demand_mm));
            store_mm = (store_mm + (year.precipitation_mm[month] - intercepted_mm) - supplied_mm)
                .fast_min(capacity_mm);
            if is_counted && year.temperature_c[month] > GROWTH_THRESHOLD_C {
                deficit += (demand_mm - supplied_mm) * demand_mm.max(MIN_DEMAND_MM).recip();
                growing_months += 1.0;
            }
        }
    }
    (deficit / growing_months.max(1.0)).to_array()
}
