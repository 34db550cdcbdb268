//! The marks of a climate diagram: humid seasons are hatched, arid ones dotted, and what is over 100 mm is solid.

use glam::Vec2;

use super::{Anchor, Mark, Plot, tick_label};
use crate::work::chart::Series;
use crate::work::chart::climate::{TICK_C, WET_LEVEL_C, level_c, month_name, precipitation_mm_at};

const HATCH_COLOUR: [u8; 3] = [58, 104, 156];
const WET_COLOUR: [u8; 3] = [48, 100, 176];
const ARID_COLOUR: [u8; 3] = [240, 176, 84];
/// Between hatches and between dots, in text heights.
const PATTERN_SPACING: f32 = 0.42;

/// A curve's level at `x` months, between the middles of two months. December joins January.
fn level_at(series: &Series, x: f64) -> f64 {
    let from_middle = (x - 0.5).rem_euclid(12.0);
    let [before, after] = [0, 1].map(|step| series.points[(from_middle as usize + step) % 12][1]);
    level_c(series, before + (after - before) * from_middle.fract())
}

pub(super) fn grid(plot: &Plot) -> Vec<Mark> {
    let Plot { chart, low, high, em } = *plot;
    let mut marks = Vec::new();
    let month_px = (high.x - low.x) / 12.0;
    let letters = if month_px > 2.6 * em { 3 } else { 1 };
    for month in (0..12).map(f64::from) {
        let foot = plot.to_pixel([month + 0.5, chart.y.low]);
        let name = month_name(month).chars().take(letters).collect();
        marks.push(tick_label(foot + Vec2::Y * 0.8 * em, Anchor::Middle, Some(name)));
    }
    let tick_px = (high.y - low.y) * (TICK_C / (chart.y.high - chart.y.low)) as f32;
    let labelled_every = (1.1 * em / tick_px).ceil().max(1.0) as i32;
    for tick in (chart.y.low / TICK_C).round() as i32..=(chart.y.high / TICK_C).round() as i32 {
        let level = f64::from(tick) * TICK_C;
        let [left, right] = [0.0, 12.0].map(|x| plot.to_pixel([x, level]));
        marks.push(plot.grid_line(left, right));
        if tick % labelled_every != 0 {
            continue;
        }
        if level <= WET_LEVEL_C {
            marks.push(tick_label(left - Vec2::X * 0.4 * em, Anchor::Right, chart.y.text(level)));
        }
        if level >= 0.0 {
            let text = chart.y.text(precipitation_mm_at(level));
            marks.push(tick_label(right + Vec2::X * 0.4 * em, Anchor::Left, text));
        }
    }
    marks
}

pub(super) fn data(plot: &Plot) -> Vec<Mark> {
    let [temperature, precipitation, ..] = &plot.chart.series[..] else { return Vec::new() };
    let y_of = |level: f64| plot.to_pixel([0.0, level]).y;
    let columns = || (plot.low.x.ceil() as i32..plot.high.x.ceil() as i32).map(|column| column as f32);
    let spacing = (PATTERN_SPACING * plot.em).round().max(2.0);
    let thickness = (plot.em / 12.0).round().max(1.0);
    let mut marks = Vec::new();
    let mut fill = |x: f32, width: f32, top: f32, bottom: f32, colour| {
        if bottom > top {
            marks.push(Mark::Box { low: Vec2::new(x, top), high: Vec2::new(x + width, bottom), colour });
        }
    };
    for x in columns() {
        let warmth_y = y_of(level_at(temperature, plot.x_at(x)).max(0.0));
        let water_y = y_of(level_at(precipitation, plot.x_at(x)));
        fill(x, 1.0, water_y, y_of(WET_LEVEL_C), WET_COLOUR);
        if x % spacing == 0.0 {
            fill(x, thickness, water_y.max(y_of(WET_LEVEL_C)), warmth_y, HATCH_COLOUR);
            for row in (warmth_y / spacing).ceil() as i32..(water_y / spacing).ceil() as i32 {
                let y = row as f32 * spacing;
                fill(x, thickness, y, y + thickness, ARID_COLOUR);
            }
        }
    }

    // A curve bends at the middle of each month, and where precipitation changes its scale.
    const STEPS_PER_MONTH: i32 = 16;
    for series in plot.chart.series.iter().rev() {
        let months = (0..=12 * STEPS_PER_MONTH).map(|step| f64::from(step) / f64::from(STEPS_PER_MONTH));
        let points = months.map(|x| plot.to_pixel([x, level_at(series, x)])).collect();
        marks.push(plot.curve(series, points));
    }
    marks
}

#[cfg(test)]
mod tests {
    use eco_core::weather::WeatherYear;

    use super::*;
    use crate::work::chart::climate_diagram;

    #[test]
    fn only_a_dry_summer_is_dotted_and_only_a_wet_winter_is_solid() {
        let mut weather = WeatherYear { temperature_c: [20.0; 12], precipitation_mm: [60.0; 12] };
        weather.precipitation_mm[6] = 5.0;
        weather.precipitation_mm[10] = 250.0;
        let chart = climate_diagram("A coast", 0.0, &weather);
        let plot = Plot::new(&chart, Vec2::ZERO, Vec2::new(800.0, 400.0), 12.0);
        for (wanted, months) in [(ARID_COLOUR, 5.5..7.5), (WET_COLOUR, 9.5..11.5)] {
            let month_of = |mark: Mark| match mark {
                Mark::Box { low, colour, .. } if colour == wanted => Some(plot.x_at(low.x)),
                _ => None,
            };
            let marked: Vec<f64> = plot.data().into_iter().filter_map(month_of).collect();
            assert!(!marked.is_empty(), "nothing is marked in {months:?}");
            assert!(marked.iter().all(|month| months.contains(month)), "{marked:?}");
        }
    }
}
