//! A climate's figures as text.

use eco_core::weather::WeatherYear;

use crate::work::wording;

/// A number rounded to a whole one, with thousands separators.
pub fn whole(number: f32) -> String {
    let sign = if number.round() < 0.0 { "−" } else { "" };
    format!("{sign}{}", wording::count(number.abs().round() as usize))
}

pub fn metres(altitude_m: f32) -> String {
    format!("{} m", whole(altitude_m))
}

pub fn celsius(temperature_c: f32) -> String {
    decimal!("{temperature_c:.1} °C").replace('-', "−")
}

/// The mean temperature and the yearly precipitation.
pub fn summary(weather: &WeatherYear) -> String {
    format!("{}, {} mm", celsius(weather.mean_temperature_c()), whole(weather.total_precipitation_mm()))
}
