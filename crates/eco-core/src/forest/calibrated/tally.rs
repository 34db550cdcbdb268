//! Sums over trees, and the stand figures that follow from them.

use std::collections::BTreeMap;

use glam::Vec2;

use super::batch::Batch;
use super::state::CalibratedForest;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::{Census, HarvestClass, Stand, StandFigures};
use crate::simd::*;

/// Top height is that of this many of the thickest trees on a hectare.
const TOP_TREES_PER_HECTARE: f64 = 100.0;

/// The histogram of diameters has this many classes, of which the last is open.
const DIAMETER_CLASSES: usize = 600;
const CLASSES_PER_CM: f32 = 4.0;

/// Sums over some trees of one species.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    pub census: Census,
    pub covered_m2: f64,
    stems: f64,
    basal_area_m2: f64,
    volume_m3: f64,
    carbon_t: f64,
    deadwood_m3: f64,
    planted_m3: f64,
    harvested_m3: f64,
    died_m3: f64,
}

impl Sums {
    pub fn add(&mut self, other: &Self) {
        self.census.add(&other.census);
        self.covered_m2 += other.covered_m2;
        self.stems += other.stems;
        self.basal_area_m2 += other.basal_area_m2;
        self.volume_m3 += other.volume_m3;
        self.carbon_t += other.carbon_t;
        self.deadwood_m3 += other.deadwood_m3;
        self.planted_m3 += other.planted_m3;
        self.harvested_m3 += other.harvested_m3;
        self.died_m3 += other.died_m3;
    }

    fn figures(&self, histogram: &[DiameterClass], hectares: f64) -> StandFigures {
        let per_hectare = |sum: f64| (sum / hectares) as f32;
        let mean_basal_area_m2 = self.basal_area_m2 / self.stems.max(1.0);
        StandFigures {
            stems_ha: per_hectare(self.stems),
            basal_area_m2_ha: per_hectare(self.basal_area_m2),
            dq_cm: (200.0 * (mean_basal_area_m2 / std::f64::consts::PI).sqrt()) as f32,
            top_height_m: top_height_m(histogram, TOP_TREES_PER_HECTARE * hectares),
            volume_m3_ha: per_hectare(self.volume_m3),
            carbon_t_ha: per_hectare(self.carbon_t),
            deadwood_m3_ha: per_hectare(self.deadwood_m3),
            canopy_cover: per_hectare(self.covered_m2 / M2_PER_HECTARE),
            planted_m3_ha: per_hectare(self.planted_m3),
            harvested_m3_ha: per_hectare(self.harvested_m3),
            died_m3_ha: per_hectare(self.died_m3),
            ..StandFigures::default()
        }
    }
}

/// The trees of one diameter class. Its sums are whole numbers, so the order of adding does not matter.
#[derive(Clone, Copy, Default)]
struct DiameterClass {
    trees: u64,
    heights_mm: u64,
}

fn add_classes(total: &mut [DiameterClass], part: &[DiameterClass]) {
    for (total, part) in total.iter_mut().zip(part) {
        total.trees += part.trees;
        total.heights_mm += part.heights_mm;
    }
}

/// The mean height of the `count` thickest trees.
fn top_height_m(histogram: &[DiameterClass], count: f64) -> f32 {
    let mut taken = 0.0;
    let mut heights_mm = 0.0;
    for class in histogram.iter().rev().filter(|class| class.trees > 0) {
        let trees = (class.trees as f64).min(count - taken);
        taken += trees;
        heights_mm += trees * class.heights_mm as f64 / class.trees as f64;
    }
    if taken > 0.0 { (heights_mm / taken / 1000.0) as f32 } else { 0.0 }
}

/// The histograms of diameters, one species after another.
pub(super) struct Histograms(Vec<DiameterClass>);

impl Histograms {
    pub fn new(species: usize) -> Self {
        Self(vec![DiameterClass::default(); species * DIAMETER_CLASSES])
    }

    pub fn add(&mut self, other: &Self) {
        add_classes(&mut self.0, &other.0);
    }
}

/// Adds a batch's trees of 7 cm and more to their species' sums and histograms.
#[inline(always)]
pub(super) fn add_stems<S: Simd>(batch: &Batch<'_, S>, species: &mut [Sums], histograms: &mut Histograms) {
    let stems = batch.bits(batch.dbh_cm().simd_ge(Stand::MIN_DBH_CM));
    if stems == 0 {
        return;
    }
    let basal_areas_m2 = batch.basal_area_m2();
    let volumes_m3 = batch.volume_m3();
    let carbons_t = batch.carbon_t();
    let classes = truncate((batch.dbh_cm() * CLASSES_PER_CM).min((DIAMETER_CLASSES - 1) as f32));
    let heights_mm = truncate(batch.height_m() * 1000.0 + 0.5);
    for lane in lanes_of(stems) {
        let tree = &batch.trees[lane];
        let sums = &mut species[usize::from(tree.species)];
        sums.stems += 1.0;
        sums.basal_area_m2 += f64::from(basal_areas_m2[lane]);
        sums.volume_m3 += f64::from(volumes_m3[lane]);
        sums.carbon_t += f64::from(carbons_t[lane]);
        let class = &mut histograms.0[usize::from(tree.species) * DIAMETER_CLASSES + classes[lane] as usize];
        class.trees += 1;
        class.heights_mm += heights_mm[lane] as u64;
    }
}

/// The trees of some ground, living and dead.
pub(super) struct Tally {
    pub species: Vec<Sums>,
    pub histograms: Histograms,
    /// The ground under any crown.
    pub covered_m2: f64,
    /// The stems and the volume of the year's harvest, by species and diameter class.
    harvest: BTreeMap<(u8, u16), [f64; 2]>,
}

impl CalibratedForest {
    /// A tally with no living trees yet: the deadwood, and the year's harvest and planting, of the places that
    /// `is_inside` picks.
    pub(super) fn tally_of_wood(&self, is_inside: impl Fn(Vec2) -> bool) -> Tally {
        let species = self.census.len();
        let mut tally = Tally {
            species: vec![Sums::default(); species],
            histograms: Histograms::new(species),
            covered_m2: 0.0,
            harvest: BTreeMap::new(),
        };
        for dead in self.model.deadwood.iter().filter(|dead| is_inside(dead.place)) {
            let sums = &mut tally.species[usize::from(dead.species)];
            let volume_m3 = f64::from(dead.volume_m3);
            sums.deadwood_m3 += f64::from(dead.remaining_m3());
            if dead.years_dead == 0 && dead.is_stump {
                sums.harvested_m3 += volume_m3;
                let from_cm = dead.dbh_cm as u16 / HarvestClass::WIDTH_CM * HarvestClass::WIDTH_CM;
                let [stems, class_m3] = tally.harvest.entry((dead.species, from_cm)).or_default();
                *stems += 1.0;
                *class_m3 += volume_m3;
            } else if dead.years_dead == 0 {
                sums.died_m3 += volume_m3;
            }
        }
        for planted in self.model.planted.iter().filter(|planted| is_inside(planted.place)) {
            tally.species[usize::from(planted.species)].planted_m3 += f64::from(planted.volume_m3);
        }
        tally
    }
}

impl Tally {
    /// Its figures on so many hectares. The increments and the decay are not yet set.
    pub fn stand(self, hectares: f64) -> Stand {
        let mut stand = Stand::default();
        let mut total = Sums::default();
        let mut total_histogram = vec![DiameterClass::default(); DIAMETER_CLASSES];
        for (sums, histogram) in self.species.iter().zip(self.histograms.0.chunks(DIAMETER_CLASSES)) {
            stand.species.push(sums.figures(histogram, hectares));
            total.add(sums);
            add_classes(&mut total_histogram, histogram);
        }
        total.covered_m2 = self.covered_m2;
        stand.total = total.figures(&total_histogram, hectares);
        stand.harvest.extend(self.harvest.into_iter().map(|((species, from_cm), [stems, volume_m3])| {
            HarvestClass {
                species,
                from_cm,
                stems_ha: (stems / hectares) as f32,
                volume_m3_ha: (volume_m3 / hectares) as f32,
            }
        }));
        stand
    }
}
