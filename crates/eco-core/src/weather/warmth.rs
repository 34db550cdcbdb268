//! Growing degree days from monthly means (Bugmann 1994).

use super::WeatherYear;
use super::year::DAYS;
use crate::fast_math::exp;

/// Trees grow on days that are warmer than this.
pub(super) const GROWTH_THRESHOLD_C: f32 = 5.5;

/// What a month's mean leaves out, since its days lie on both sides of the threshold. It is the lesser of
/// Bugmann's two curves, and no more than at the threshold, so that a warmer month never adds less.
fn spread_correction(celsius: f32) -> f32 {
    let power_of_ten = |exponent: f32| exp(std::f32::consts::LN_10 * exponent);
    (8.52 * power_of_ten(0.165 * celsius))
        .min(187.2 * power_of_ten(-0.0908 * celsius.max(GROWTH_THRESHOLD_C)))
}

/// The year's degree days above 5.5 °C.
pub(crate) fn degree_days(year: &WeatherYear) -> f32 {
    let of_month = |(celsius, days): (f32, f32)| {
        (celsius - GROWTH_THRESHOLD_C).max(0.0) * days + spread_correction(celsius)
    };
    year.temperature_c.into_iter().zip(DAYS).map(of_month).sum()
}
