//! Monthly weather, and the two indices that the calibrated forest model takes from it: degree days and drought.

mod record;
#[cfg(test)]
mod tests;
mod warmth;
mod water_balance;
mod year;

pub use record::{ClimateRecord, StationClimate};
pub(crate) use warmth::degree_days;
pub(crate) use water_balance::{drought, potential_evaporation_mm};
pub use year::WeatherYear;
