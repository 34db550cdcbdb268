//! The climate diagram of Walter and Lieth (1960): 10 °C are level with 20 mm, so a month is arid where the
//! precipitation lies below the temperature.

use eco_core::weather::WeatherYear;
use eco_io::message::MONTH_NAMES;

use super::{Axis, Chart, ChartKind, Series};
use crate::language::{fixed, term};

const TEMPERATURE: &str = "temperature";
const PRECIPITATION: &str = "precipitation";

const MM_PER_DEGREE: f64 = 2.0;
/// Above this level, which is 100 mm, the scale of precipitation is ten times as coarse.
pub(super) const WET_LEVEL_C: f64 = 50.0;
const WET_MM_PER_DEGREE: f64 = 20.0;
pub(super) const TICK_C: f64 = 10.0;

/// The name of the month that holds `at`, where January is from 0 to 1.
pub fn month_name(at: f64) -> &'static str {
    term(MONTH_NAMES[(at as usize).min(MONTH_NAMES.len() - 1)])
}

fn is_precipitation(series: &Series) -> bool {
    series.name == PRECIPITATION
}

/// The temperature that one of a series' values is level with.
pub(super) fn level_c(series: &Series, value: f64) -> f64 {
    if !is_precipitation(series) {
        return value;
    }
    let wet_mm = (value - WET_LEVEL_C * MM_PER_DEGREE).max(0.0);
    (value - wet_mm) / MM_PER_DEGREE + wet_mm / WET_MM_PER_DEGREE
}

/// The precipitation that is level with a temperature.
pub(super) fn precipitation_mm_at(level_c: f64) -> f64 {
    level_c.min(WET_LEVEL_C) * MM_PER_DEGREE + (level_c - WET_LEVEL_C).max(0.0) * WET_MM_PER_DEGREE
}

pub(super) fn value_text(series: &Series, value: f64) -> String {
    if is_precipitation(series) {
        format!("{value:.0} mm")
    } else {
        decimal!("{value:.1} °C").replace('-', "−")
    }
}

pub(super) fn yearly_text(series: &Series) -> String {
    let sum: f64 = series.points.iter().map(|point| point[1]).sum();
    value_text(series, if is_precipitation(series) { sum } else { sum / MONTH_NAMES.len() as f64 })
}

/// A series' heading in a table.
pub(super) fn column(series: &Series) -> &'static str {
    match (is_precipitation(series), series.dashed) {
        (false, false) => "t_c",
        (true, false) => "p_mm",
        (false, true) => "pinned_t_c",
        (true, true) => "pinned_p_mm",
    }
}

/// The diagram of the climate `name` at an altitude, where its mean weather is `weather`.
pub fn climate_diagram(name: &str, altitude_m: f32, weather: &WeatherYear) -> Chart {
    compared(name, altitude_m, weather, None)
}

/// [`climate_diagram`], with the curves of `pinned` dashed. Temperature is its first series, and precipitation its
/// second.
pub(super) fn compared(
    name: &str,
    altitude_m: f32,
    weather: &WeatherYear,
    pinned: Option<&WeatherYear>,
) -> Chart {
    let curves = |weather: &WeatherYear, dashed: bool| {
        let curve = |name: &str, colour, months: [f32; 12]| Series {
            name: name.to_owned(),
            colour,
            dashed,
            points: (0..).zip(months).map(|(month, value)| [f64::from(month), value.into()]).collect(),
        };
        [
            curve(TEMPERATURE, [240, 96, 76], weather.temperature_c),
            curve(PRECIPITATION, [92, 164, 240], weather.precipitation_mm),
        ]
    };
    let mut series = curves(weather, false).to_vec();
    series.extend(pinned.into_iter().flat_map(|pinned| curves(pinned, true)));
    let levels =
        || series.iter().flat_map(|series| series.points.iter().map(|point| level_c(series, point[1])));
    let low = (levels().fold(0.0, f64::min) / TICK_C).floor() * TICK_C;
    let high = (levels().fold(WET_LEVEL_C, f64::max) / TICK_C).ceil() * TICK_C;
    let x = Axis::new(tr!("chart-month"), "month", MONTH_NAMES.len() as f64);
    let y = Axis { low, ..Axis::new(tr!("chart-temperature-c"), "t_c", high) };
    Chart {
        series,
        ..Chart::new(
            tr!("chart-at-m", name, altitude = fixed(altitude_m, 0)),
            ChartKind::ClimateDiagram,
            x,
            y,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precipitation_is_on_walter_and_lieths_scale() {
        let weather = WeatherYear { temperature_c: [-3.0; 12], precipitation_mm: [150.0; 12] };
        let chart = climate_diagram("A summit", 2000.0, &weather);
        for (mm, celsius) in [(20.0, 10.0), (100.0, 50.0), (300.0, 60.0)] {
            assert_eq!(level_c(&chart.series[1], mm), celsius);
            assert_eq!(precipitation_mm_at(celsius), mm);
        }
        assert_eq!([chart.y.low, chart.y.high], [-10.0, 60.0]);
        assert_eq!(chart.series.iter().map(yearly_text).collect::<Vec<_>>(), ["−3.0 °C", "1800 mm"]);
    }
}
