use std::array::from_fn;

/// The length of each month, with leap years averaged in.
pub(super) const DAYS: [f32; 12] = [31.0, 28.25, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0];

/// How much colder each month of a northern year is 100 m higher, in the Dischma valley (Schumacher et al. 2004).
const LAPSE_C_PER_100_M: [f32; 12] = [0.34, 0.44, 0.57, 0.65, 0.67, 0.65, 0.61, 0.56, 0.50, 0.42, 0.39, 0.31];

/// Twelve months of weather, from January.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WeatherYear {
    /// Each month's mean temperature.
    pub temperature_c: [f32; 12],
    /// Each month's rain and snow.
    pub precipitation_mm: [f32; 12],
}

impl WeatherYear {
    /// The mean of the months' temperatures.
    pub fn mean_temperature_c(&self) -> f32 {
        self.temperature_c.iter().sum::<f32>() / 12.0
    }

    /// The year's rain and snow.
    pub fn total_precipitation_mm(&self) -> f32 {
        self.precipitation_mm.iter().sum()
    }

    /// The temperature of the coldest month.
    pub fn winter_c(&self) -> f32 {
        self.temperature_c.into_iter().fold(f32::MAX, f32::min)
    }

    /// Whether January is warmer than July, as it is south of the equator.
    pub(crate) fn is_southern(&self) -> bool {
        self.temperature_c[0] > self.temperature_c[6]
    }

    /// The same weather `rise_m` higher. Precipitation stays as it is.
    pub fn raised(&self, rise_m: f32, is_southern: bool) -> Self {
        let lapse = |month: usize| LAPSE_C_PER_100_M[northern_month(month, is_southern)];
        Self {
            temperature_c: from_fn(|month| self.temperature_c[month] - lapse(month) * rise_m / 100.0),
            ..*self
        }
    }

    /// The same weather in a changed climate.
    pub fn shifted(&self, warming_c: f32, precipitation_scale: f32) -> Self {
        Self {
            temperature_c: self.temperature_c.map(|celsius| celsius + warming_c),
            precipitation_mm: self.precipitation_mm.map(|mm| mm * precipitation_scale),
        }
    }

    /// Month by month, the mean of some years.
    pub(super) fn mean_of(years: &[Self]) -> Self {
        let mean =
            |value: &dyn Fn(&Self) -> f32| years.iter().map(value).sum::<f32>() / years.len().max(1) as f32;
        Self {
            temperature_c: from_fn(|month| mean(&|year| year.temperature_c[month])),
            precipitation_mm: from_fn(|month| mean(&|year| year.precipitation_mm[month])),
        }
    }
}

/// The month of a northern year that has the season of `month`.
pub(super) fn northern_month(month: usize, is_southern: bool) -> usize {
    if is_southern { (month + 6) % 12 } else { month }
}
