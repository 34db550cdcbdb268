//! A user's yield table, as curves over a chart.

use eco_core::forest::Individual;
use eco_io::message::Role;
use eco_io::yield_table::YieldCurve;

use super::ChartSpec;
use crate::language::term;
use crate::work::chart::{Series, Topic};
use crate::work::results::RunResults;

pub const COLOUR: [u8; 3] = [214, 176, 120];
const MAX_CURVES: usize = 24;

/// A stand is as old as the mean of this many of its tallest trees on a hectare.
const DOMINANT_TREES_PER_HECTARE: f64 = 100.0;

/// The stand's age less the year. An even-aged stand keeps this for life.
fn age_offset(results: &RunResults) -> i64 {
    let area = results.measured_area();
    let [low, high] = results.forest.habitat().bounds_of(&area);
    let mut trees = results.forest.individuals_within(low, high);
    let count = ((DOMINANT_TREES_PER_HECTARE * area.hectares()).ceil() as usize).min(trees.len());
    if count == 0 {
        return 0;
    }
    trees.select_nth_unstable_by(count - 1, |a, b| b.height_m.total_cmp(&a.height_m));
    let ages: u64 = trees[..count].iter().map(|tree: &Individual| u64::from(tree.age)).sum();
    (ages as f64 / count as f64).round() as i64 - i64::from(results.forest.year())
}

/// The charted species, or else the one that leads in basal area, by the name of its calibration.
fn leading_species<'a>(spec: &ChartSpec, results: &'a RunResults) -> Option<&'a str> {
    let stand = results.stand()?;
    let size = |index: usize| (stand.species[index].basal_area_m2_ha, stand.species[index].canopy_cover);
    let chosen = spec.chosen(results).map(|(index, _)| index);
    let index = chosen.reduce(|best, next| if size(next) > size(best) { next } else { best })?;
    Some(&results.forest.plan().calibrated()?.species[index].calibration.name)
}

/// The legend's entry, and a curve for each site class. None if the table has nothing for this chart.
pub(super) fn of(spec: &ChartSpec, results: &RunResults) -> Option<(String, Vec<Series>)> {
    let table = results.yield_table.as_ref()?;
    let role = match spec.topic {
        Topic::Stems | Topic::Thinning => Role::Density,
        Topic::BasalArea => Role::BasalArea,
        Topic::Dq => Role::Diameter,
        Topic::TopHeight => Role::TopHeight,
        Topic::Volume => Role::Volume,
        Topic::Increment => Role::Increment,
        _ => return None,
    };
    let leading = leading_species(spec, results)?;
    let is_of_one_species = table.curves.iter().all(|curve| curve.species == table.curves[0].species);
    let chosen =
        table.curves.iter().filter(|curve| is_of_one_species || curve.species.as_deref() == Some(leading));
    let offset = age_offset(results);
    let series = |curve: &YieldCurve| {
        let points =
            curve.points(role).zip(curve.points(Role::Diameter)).map(|([age, value], [_, dq_cm])| {
                [if spec.topic == Topic::Thinning { dq_cm } else { age - offset as f64 }, value]
            });
        let points: Vec<_> = points.filter(|point| point.iter().all(|value| value.is_finite())).collect();
        (!points.is_empty()).then(|| Series { points, dashed: true, ..Series::key(&curve.label, COLOUR) })
    };
    let curves: Vec<Series> = chosen.filter_map(series).take(MAX_CURVES).collect();
    let whose =
        if is_of_one_species { table.curves[0].species.as_deref().unwrap_or("yield") } else { leading };
    let whose = term(whose);
    let entry = match offset {
        _ if curves.is_empty() => tr!("chart-table-has-none-for", whose),
        0 => tr!("chart-table", whose),
        _ if spec.topic == Topic::Thinning => tr!("chart-table", whose),
        ..0 => tr!("chart-table-age-year-minus", whose, offset = -offset),
        _ => tr!("chart-table-age-year", whose, offset),
    };
    Some((entry, curves))
}
