use super::*;

fn constant(celsius: f32, mm: f32) -> WeatherYear {
    WeatherYear { temperature_c: [celsius; 12], precipitation_mm: [mm; 12] }
}

#[test]
fn degree_days_are_the_excess_over_the_threshold_where_no_day_is_below_it() {
    assert!((degree_days(&constant(25.5, 0.0)) / (20.0 * 365.25) - 1.0).abs() < 2e-3);
    assert!(degree_days(&constant(-15.0, 0.0)) < 0.5);
}

#[test]
fn degree_days_rise_smoothly_with_temperature() {
    let sums: Vec<f32> =
        (-100..300).map(|tenths| degree_days(&constant(tenths as f32 / 10.0, 0.0))).collect();
    for pair in sums.windows(2) {
        // A tenth of a degree on every day adds 36.5, and the correction is no steeper than that.
        assert!((0.0..40.0).contains(&(pair[1] - pair[0])), "{pair:?}");
    }
}

#[test]
fn evaporation_follows_thornthwaite() {
    // Twelve months of 20 °C have a heat index of 97.9 and an exponent of 2.14, so 73.9 mm in 360 hours of day.
    let months = potential_evaporation_mm(&constant(20.0, 0.0), 47.0, false);
    // At 47° the sun is up for 15.7 hours a day in June, and for 8.5 in December.
    for (month, hours) in [(5, 15.7 * 30.0), (11, 8.5 * 31.0)] {
        assert!((months[month] / (73.9 * hours / 360.0) - 1.0).abs() < 0.02, "{months:?}");
    }
    assert_eq!(potential_evaporation_mm(&constant(20.0, 0.0), -47.0, true)[11], months[5]);
    assert_eq!(potential_evaporation_mm(&constant(-1.0, 0.0), 47.0, false), [0.0; 12]);
}

#[test]
fn a_steady_soil_supplies_just_the_rain_that_reaches_it() {
    for (rain_mm, expected) in [(0.0, 1.0), (50.0, 1.0 - 35.0 / 85.0), (200.0, 0.0)] {
        let index = drought(&constant(15.0, rain_mm), [100.0; 12], [150.0; 8])[0];
        assert!((index - expected).abs() < 1e-3, "{index} at {rain_mm} mm");
    }
}

#[test]
fn random_years_have_the_mean_and_the_spread_of_their_normals() {
    let record = ClimateRecord::Normals { mean: constant(8.0, 80.0), spread: constant(2.0, 40.0) };
    let years: Vec<_> = (0..3000).map(|year| record.weather(5, year)).collect();
    let moments = |values: Vec<f32>| {
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        [mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32).sqrt()]
    };
    let temperature = moments(years.iter().flat_map(|year| year.temperature_c).collect());
    let precipitation = moments(years.iter().flat_map(|year| year.precipitation_mm).collect());
    for (found, expected) in temperature.into_iter().chain(precipitation).zip([8.0, 2.0, 80.0, 40.0]) {
        assert!((found / expected - 1.0).abs() < 0.02, "{found} for {expected}");
    }
}

#[test]
fn a_series_runs_in_order_and_then_repeats_its_last_thirty_years() {
    let record = ClimateRecord::Series((0..50).map(|year| constant(year as f32, 0.0)).collect());
    assert_eq!(
        [0, 49, 50, 79, 80].map(|year| record.weather(1, year).winter_c()),
        [0.0, 49.0, 20.0, 49.0, 20.0]
    );
    assert_eq!([0, 20, 500].map(|year| record.normal(year).winter_c()), [14.5, 19.5, 34.5]);
}

#[test]
fn annual_figures_are_kept_and_impossible_weather_is_refused() {
    let normal = ClimateRecord::from_annual(7.0, 900.0).normal(0);
    assert!((normal.mean_temperature_c() - 7.0).abs() < 1e-4);
    assert!((normal.total_precipitation_mm() - 900.0).abs() < 1e-2);
    for record in [
        ClimateRecord::from_annual(281.0, 900.0),
        ClimateRecord::from_annual(8.0, f32::NAN),
        ClimateRecord::Series(Vec::new()),
    ] {
        assert!(StationClimate::new(String::new(), None, record).is_err());
    }
}
