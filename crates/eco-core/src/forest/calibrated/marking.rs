//! Tree marking: which stems a thinning or a regeneration felling takes.
//!
//! Each function gets the stems of 7 cm and more in an event's area, and returns the positions of those to fell.

use std::collections::BinaryHeap;
use std::f32::consts::PI;

use glam::Vec2;
use rayon::prelude::*;

use super::neighbours::Neighbours;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::{GroupFelling, Shelterwood, TargetDiameter, Thinning, ThinningMethod};

/// A stem is compared with those within this distance.
const NEIGHBOURHOOD_M: f32 = 12.0;

/// Stems that are nearer than this count as this far apart.
const MIN_DISTANCE_M: f32 = 0.5;

/// Future trees and shelter trees stand at least this share of their mean spacing apart.
const MIN_SPACING_SHARE: f32 = 0.7;

/// A neighbour competes with a future tree if its A-value is at least this: the future tree's height over their
/// distance, times the ratio of their diameters.
const MIN_A_VALUE: f32 = 3.0;
const MAX_COMPETITOR_DISTANCE_M: f32 = 16.0;

/// The final felling takes the trees that are older than the seeding cut, and over this share of the tallest's height.
const OVERSTOREY_HEIGHT_SHARE: f32 = 0.5;

/// A stem of 7 cm or more.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub place: Vec2,
    pub dbh_cm: f32,
    pub height_m: f32,
    pub age: u16,
    /// Whether its species may be felled.
    pub may_be_felled: bool,
    /// Whether the event names it.
    pub is_named: bool,
}

impl Candidate {
    fn basal_area_m2(&self) -> f64 {
        f64::from(PI / 40_000.0 * self.dbh_cm * self.dbh_cm)
    }
}

fn neighbours_of(stems: &[Candidate]) -> Neighbours {
    Neighbours::of(NEIGHBOURHOOD_M, stems.iter().map(|stem| stem.place))
}

/// The positions of `scores`, the highest score first.
fn descending(scores: &[f32]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    order
}

fn thickest_first(stems: &[Candidate]) -> Vec<usize> {
    descending(&stems.iter().map(|stem| stem.dbh_cm).collect::<Vec<_>>())
}

/// Takes stems from `order` until what is left is as near as can be to either goal.
fn take_until(
    stems: &[Candidate],
    order: impl Iterator<Item = usize>,
    stems_left: Option<f64>,
    basal_area_left_m2: Option<f64>,
) -> Vec<usize> {
    let mut count = stems.len() as f64;
    let mut basal_area_m2: f64 = stems.iter().map(Candidate::basal_area_m2).sum();
    let is_wanted = |&index: &usize| {
        let own_m2 = stems[index].basal_area_m2();
        let is_above = stems_left.is_none_or(|goal| count - 0.5 > goal)
            && basal_area_left_m2.is_none_or(|goal| basal_area_m2 - 0.5 * own_m2 > goal);
        count -= 1.0;
        basal_area_m2 -= own_m2;
        is_above
    };
    order.filter(|&index| stems[index].may_be_felled).take_while(is_wanted).collect()
}

/// Each stem's diameter over the mean of its neighbours'. Ranking by this thins young and old parts of an area alike.
fn relative_diameters(stems: &[Candidate]) -> Vec<f32> {
    let neighbours = neighbours_of(stems);
    let relative = |stem: &Candidate| {
        let diameters = neighbours.near(stem.place, NEIGHBOURHOOD_M).map(|(other, _)| stems[other].dbh_cm);
        let (sum_cm, count) = diameters.fold((0.0, 0.0), |(sum_cm, count), cm| (sum_cm + cm, count + 1.0));
        stem.dbh_cm * count / sum_cm
    };
    stems.par_iter().map(relative).collect()
}

/// The stems in the order in which a thinning from above takes them: by basal area over the distance to the nearest
/// thicker stem that is still standing.
fn from_above(stems: &[Candidate]) -> impl Iterator<Item = usize> {
    let neighbours = neighbours_of(stems);
    let mut is_felled = vec![false; stems.len()];
    // Scores are not negative, so their bits have their order.
    let score = move |index: usize, is_felled: &[bool]| {
        let stem = &stems[index];
        let is_rival = |&(other, _): &(usize, f32)| {
            !is_felled[other] && (stems[other].dbh_cm, other) > (stem.dbh_cm, index)
        };
        let rivals = neighbours.near(stem.place, NEIGHBOURHOOD_M).filter(is_rival);
        let nearest_m = rivals.map(|(_, distance_m)| distance_m).reduce(f32::min);
        nearest_m.map_or(0.0, |metres| stem.dbh_cm * stem.dbh_cm / metres.max(MIN_DISTANCE_M)).to_bits()
    };
    let eligible = (0..stems.len()).filter(|&index| stems[index].may_be_felled);
    let mut queue: BinaryHeap<_> = eligible.map(|index| (score(index, &is_felled), index)).collect();
    // A felling only ever lowers other scores, so they are brought up to date when they reach the top.
    std::iter::from_fn(move || {
        loop {
            let (queued, index) = queue.pop()?;
            let now = score(index, &is_felled);
            if now == queued {
                is_felled[index] = true;
                return Some(index);
            }
            queue.push((now, index));
        }
    })
}

/// The stems of `order` that are not too near an earlier one, for a stand of about `stems_per_m2`.
fn spaced(stems: &[Candidate], order: Vec<usize>, stems_per_m2: f32) -> impl Iterator<Item = usize> {
    let spacing_m = (MIN_SPACING_SHARE / stems_per_m2.sqrt()).clamp(MIN_DISTANCE_M, 1e3);
    let mut chosen = Neighbours::new(spacing_m);
    order.into_iter().filter(move |&index| chosen.insert_if_apart(index, stems[index].place, spacing_m))
}

/// The competitors of `future` trees, the strongest first.
fn competitors(stems: &[Candidate], future: &[usize]) -> Vec<usize> {
    let neighbours = neighbours_of(stems);
    let mut a_values = vec![0.0_f32; stems.len()];
    for tree in future.iter().map(|&index| &stems[index]) {
        for (other, distance_m) in neighbours.near(tree.place, MAX_COMPETITOR_DISTANCE_M) {
            let a_value = tree.height_m / distance_m.max(MIN_DISTANCE_M) * stems[other].dbh_cm / tree.dbh_cm;
            a_values[other] = a_values[other].max(a_value);
        }
    }
    future.iter().for_each(|&index| a_values[index] = 0.0);
    descending(&a_values).into_iter().take_while(|&index| a_values[index] >= MIN_A_VALUE).collect()
}

/// With `names_trees`, the future trees are the named ones.
pub(super) fn thinning(stems: &[Candidate], hectares: f64, rule: &Thinning, names_trees: bool) -> Vec<usize> {
    let order: Box<dyn Iterator<Item = usize>> = match rule.method {
        ThinningMethod::FromBelow => Box::new(descending(&relative_diameters(stems)).into_iter().rev()),
        ThinningMethod::FromAbove => Box::new(from_above(stems)),
        ThinningMethod::FutureTrees => {
            let future: Vec<usize> = if names_trees {
                (0..stems.len()).filter(|&index| stems[index].is_named).collect()
            } else {
                let count = (f64::from(rule.future_trees) * hectares).round() as usize;
                let per_m2 = rule.future_trees / M2_PER_HECTARE as f32;
                spaced(stems, descending(&relative_diameters(stems)), per_m2).take(count).collect()
            };
            Box::new(competitors(stems, &future).into_iter())
        }
    };
    let in_area = |per_hectare: Option<f32>| per_hectare.map(|value| f64::from(value) * hectares);
    take_until(stems, order, in_area(rule.stems), in_area(rule.basal_area))
}

pub(super) fn target_diameter(stems: &[Candidate], rule: &TargetDiameter) -> Vec<usize> {
    let mut ripe = thickest_first(stems);
    ripe.retain(|&index| stems[index].may_be_felled && stems[index].dbh_cm >= rule.diameter);
    ripe.truncate((ripe.len() as f32 * rule.share).round() as usize);
    ripe
}

/// The thinnest go first, and evenly spread thick trees last.
pub(super) fn seeding_cut(stems: &[Candidate], hectares: f64, rule: &Shelterwood) -> Vec<usize> {
    let left_m2 = f64::from(rule.basal_area) * hectares;
    let thickest = thickest_first(stems);
    let shelter_trees =
        stems.len() - take_until(stems, thickest.iter().rev().copied(), None, Some(left_m2)).len();
    let per_m2 = (shelter_trees as f64 / (hectares * M2_PER_HECTARE)) as f32;
    let mut is_shelter = vec![false; stems.len()];
    spaced(stems, thickest.clone(), per_m2).for_each(|index| is_shelter[index] = true);
    let mut order = thickest;
    order.sort_by_key(|&index| !is_shelter[index]);
    take_until(stems, order.into_iter().rev(), None, Some(left_m2))
}

pub(super) fn final_felling(stems: &[Candidate], rule: &Shelterwood) -> Vec<usize> {
    let is_old = |stem: &Candidate| u32::from(stem.age) > rule.years;
    let tallest_m = stems.iter().filter(|stem| is_old(stem)).map(|stem| stem.height_m).fold(0.0, f32::max);
    let is_overstorey =
        |stem: &Candidate| is_old(stem) && stem.height_m > OVERSTOREY_HEIGHT_SHARE * tallest_m;
    (0..stems.len()).filter(|&index| is_overstorey(&stems[index])).collect()
}

/// Each gap is centred on a stem. Gaps leave a strip of trees between them.
pub(super) fn group_felling(stems: &[Candidate], hectares: f64, rule: &GroupFelling) -> Vec<usize> {
    const SPACING_IN_WIDTHS: f32 = 1.1;
    const CENTRES_PER_WIDTH: f32 = 4.0;
    let radius_m = rule.diameter / 2.0;
    let gaps = f64::from(rule.share) * hectares * M2_PER_HECTARE / f64::from(PI * radius_m * radius_m);
    let neighbours = Neighbours::of(radius_m, stems.iter().map(|stem| stem.place));
    let within = |centre: usize| neighbours.near(stems[centre].place, radius_m).map(|(index, _)| index);

    let per_m2 = (CENTRES_PER_WIDTH * MIN_SPACING_SHARE / rule.diameter).powi(2);
    let centres: Vec<usize> = spaced(stems, thickest_first(stems), per_m2).collect();
    let basal_area_m2 =
        |&centre: &usize| within(centre).map(|index| stems[index].basal_area_m2()).sum::<f64>() as f32;
    let densest_first = descending(&centres.par_iter().map(basal_area_m2).collect::<Vec<_>>());
    let spacing_m = SPACING_IN_WIDTHS * rule.diameter;
    let mut cut = Neighbours::new(spacing_m);
    densest_first
        .into_iter()
        .map(|number| centres[number])
        .filter(|&centre| cut.insert_if_apart(centre, stems[centre].place, spacing_m))
        .take(if gaps > 0.0 { gaps.round().max(1.0) as usize } else { 0 })
        .flat_map(within)
        .collect()
}
