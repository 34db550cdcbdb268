//! Series from several runs: the difference of two, and the mean and the range of many.

use std::collections::BTreeMap;

use super::ChartSpec;
use super::series::{self, TOTAL_COLOUR};
use crate::work::chart::{Band, ChartKind, Series, Topic};
use crate::work::forest_tables::TOTAL_NAME;
use crate::work::study::Study;

/// The colours of a study's variants, from the first to the last. They rise in lightness, which all eyes can see.
const VARIANT_COLOURS: [[u8; 3]; 5] =
    [[120, 110, 235], [190, 110, 205], [240, 135, 120], [250, 180, 70], [245, 235, 130]];

/// A series that a run lacks is zero throughout, unless it is a mean over trees.
fn absent_value(topic: Topic) -> f64 {
    if matches!(topic, Topic::Dq | Topic::TopHeight | Topic::Clumping) { f64::NAN } else { 0.0 }
}

/// The first series of each name.
fn distinct<'a>(series: impl Iterator<Item = &'a Series>) -> Vec<&'a Series> {
    let mut distinct: Vec<&Series> = Vec::new();
    for series in series {
        distinct.extend(distinct.iter().all(|known| known.name != series.name).then_some(series));
    }
    distinct
}

/// Each series of `second` less that of `first`, over the years that both have reached.
pub(super) fn difference(topic: Topic, first: &[Series], second: &[Series], years: usize) -> Vec<Series> {
    let value = |run: &[Series], name: &str, year: usize| {
        let series = run.iter().find(|series| series.name == name);
        series
            .map_or(absent_value(topic), |series| series.points.get(year).map_or(f64::NAN, |point| point[1]))
    };
    let subtracted = |Series { name, colour, .. }: &Series| Series {
        points: (0..years)
            .map(|year| [year as f64, value(second, name, year) - value(first, name, year)])
            .collect(),
        ..Series::key(name, *colour)
    };
    distinct(first.iter().chain(second)).into_iter().map(subtracted).collect()
}

/// The one series that stands for a run where variants are compared: its total.
fn headline(topic: Topic, series: Vec<Series>) -> Vec<Series> {
    let are_parts = matches!(topic, Topic::Cover | Topic::Count | Topic::Recruitment | Topic::Mortality);
    let mut series = series.into_iter();
    let Some(mut first) = series.next() else { return Vec::new() };
    if are_parts && first.name != TOTAL_NAME {
        for part in series {
            first.points.iter_mut().zip(part.points).for_each(|(sum, point)| sum[1] += point[1]);
        }
    }
    vec![Series { points: first.points, ..Series::key(TOTAL_NAME, TOTAL_COLOUR) }]
}

/// The mean and the range of the series of one name over `runs`.
fn summarised(topic: Topic, name: &str, runs: &[Vec<Series>]) -> (Vec<[f64; 2]>, Vec<[f64; 3]>) {
    let present: Vec<&Series> =
        runs.iter().filter_map(|run| run.iter().find(|series| series.name == name)).collect();
    let mut by_year: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
    for &[year, value] in present.iter().flat_map(|series| &series.points) {
        let absent = || vec![absent_value(topic); runs.len() - present.len()];
        by_year.entry(year as u32).or_insert_with(absent).push(value);
    }
    let summary = |(year, mut values): (u32, Vec<f64>)| {
        values.retain(|value| value.is_finite());
        let extreme = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(f64::NAN, pick);
        let year = f64::from(year);
        (
            [year, values.iter().sum::<f64>() / values.len() as f64],
            [year, extreme(f64::min), extreme(f64::max)],
        )
    };
    by_year.into_iter().map(summary).unzip()
}

/// A mean and a band for each series of a plain ensemble, or for each variant of any other study.
pub(super) fn bands(spec: &ChartSpec, study: &Study) -> (Vec<Series>, Vec<Band>) {
    let mut all = (Vec::new(), Vec::new());
    let has_variants = study.groups.len() > 1 || study.plan.sweep.is_some();
    for (position, (variant, runs)) in study.groups.iter().enumerate() {
        let of_run = |results| series::of(spec, results, ChartKind::TimeSeries, 0.0);
        let runs: Vec<Vec<Series>> = runs
            .iter()
            .map(of_run)
            .map(|own| if has_variants { headline(spec.topic, own) } else { own })
            .collect();
        for series in distinct(runs.iter().flatten()) {
            let share = position as f32 / (study.groups.len().max(2) - 1) as f32;
            let key = match has_variants {
                true => Series::key(&variant.label(), eco_core::ramp_colour(&VARIANT_COLOURS, share)),
                false => Series::key(&series.name, series.colour),
            };
            let (points, ranges) = summarised(spec.topic, &series.name, &runs);
            all.1.push(Band { colour: key.colour, points: ranges });
            all.0.push(Series { points, ..key });
        }
    }
    all
}
