//! Regeneration: seed production, seed dispersal, and the establishment of seedlings.
//!
//! A seed here stands for the many real ones that it takes to give one seedling on a good site.

use glam::Vec2;
use rayon::prelude::*;

use super::light::LightGrid;
use super::potential::SEEDLING_HEIGHT_M;
use super::state::CalibratedForest;
use super::tree::{Tree, TreeSize};
use crate::Error;
use crate::forest::Stand;
use crate::random::{Purpose, SubjectRng};
use crate::simd::*;

/// Seeds a year from each square metre of a mature crown.
const SEEDS_PER_CROWN_M2: f32 = 0.01;

/// The share of seeds that are carried the longer of the two dispersal distances.
const LONG_DISTANCE_SHARE: f32 = 0.1;

/// The saplings that have room in a cell of the light grid, which makes 4,200 a hectare.
const MAX_SAPLINGS_PER_CELL: f32 = 12.0;

/// A seed where it has fallen.
#[derive(Clone, Copy, Default)]
pub(super) struct Seed {
    pub place: Vec2,
    species: u8,
}

/// A parent's seeds of one year, before dispersal.
pub(super) struct SeedCrop {
    parent: u64,
    origin: Seed,
    count: u32,
}

/// Folds a place back into the growth area, which stands for the seed that the forest beyond would send.
fn reflect(place: Vec2, size_m: Vec2) -> Vec2 {
    if (place.cmpge(Vec2::ZERO) & place.cmplt(size_m)).all() {
        return place;
    }
    size_m - (place.abs() % (2.0 * size_m) - size_m).abs()
}

impl CalibratedForest {
    /// The seed crops of a tile's trees.
    pub(super) fn seed_crops(&self, tile: usize) -> Vec<SeedCrop> {
        if !self.model.plan.rules.regeneration {
            return Vec::new();
        }
        let fecundity = self.random_stream(Purpose::Fecundity);
        let mut crops = Vec::new();
        with_simd!(simd => for trees in self.plants_of(tile).chunks(LANES) {
            let batch = self.batch(simd, trees);
            let is_mature = batch.age().simd_ge(batch.of(&batch.tables.maturity_years))
                & batch.dbh_cm().simd_ge(Stand::MIN_DBH_CM);
            if is_mature.any_true() {
                let crown_m2 = std::f32::consts::PI * batch.crown_radius_m() * batch.crown_radius_m();
                let counts = truncate(only(is_mature, SEEDS_PER_CROWN_M2 * crown_m2) + fecundity.units(batch.ids()));
                for lane in lanes_of(batch.bits(counts.simd_gt(0))) {
                    let Tree { id, place, species, .. } = trees[lane];
                    crops.push(SeedCrop { parent: id, origin: Seed { place, species }, count: counts[lane] as u32 });
                }
            }
        });
        crops
    }

    /// The year's seeds where they fall: those of each tile's crops, then the seed rain from outside.
    pub(super) fn disperse(&self, crops: Vec<Vec<SeedCrop>>) -> Result<Vec<Vec<Seed>>, Error> {
        let plan = &self.model.plan;
        if !plan.rules.regeneration {
            return self.check_room_for(0.0).map(|()| Vec::new());
        }
        let rain_scale = f64::from(plan.rules.seed_rain) * self.habitat.area().hectares();
        let seed_rain = plan
            .species
            .iter()
            .map(|species| rain_scale * f64::from(species.calibration.life_history.seed_rain_per_ha));
        let from_parents = crops.iter().flatten().map(|crop| u64::from(crop.count)).sum::<u64>();
        self.check_room_for(from_parents as f64 + seed_rain.clone().sum::<f64>())?;

        let size_m = self.habitat.area().size_m();
        let dispersal = self.random_stream(Purpose::Dispersal);
        let of_parents = |crops: Vec<SeedCrop>| {
            let mut seeds = Vec::with_capacity(crops.iter().map(|crop| crop.count as usize).sum());
            for SeedCrop { parent, origin, count } in crops {
                let distances_m = self.calibration(origin.species).life_history.dispersal_m;
                let mut rng = dispersal.stream(parent);
                for _ in 0..count {
                    // A dispersal distance is two standard deviations.
                    let spread_m = 0.5 * distances_m[usize::from(rng.unit() < LONG_DISTANCE_SHARE)];
                    seeds.push(Seed {
                        place: reflect(origin.place + rng.normal_pair() * spread_m, size_m),
                        ..origin
                    });
                }
            }
            seeds
        };
        let from_outside = self.random_stream(Purpose::SeedRain);
        let of_rain = |(species, mean): (u8, f64)| {
            let mut rng = from_outside.stream(species.into());
            let count = rng.round(mean);
            let anywhere = |rng: &mut SubjectRng| Vec2::new(rng.unit(), rng.unit()) * size_m;
            (0..count).map(|_| Seed { place: anywhere(&mut rng), species }).collect()
        };
        let mut seeds: Vec<Vec<Seed>> = crops.into_par_iter().map(of_parents).collect();
        seeds.par_extend((0..).zip(seed_rain).collect::<Vec<_>>().into_par_iter().map(of_rain));
        Ok(seeds)
    }

    /// The seedlings that a tile's seeds become. The first seed's would have the id `first_id`.
    #[inline(never)]
    pub(super) fn establish(
        &self,
        tile: usize,
        seeds: &[Seed],
        first_id: u64,
        grid: &LightGrid,
    ) -> Vec<Tree> {
        let mut saplings = grid.saplings;
        // Most seeds fail, and these spare them the slow look at the ground and its water.
        let bounds = self.model.climate.establishment_bounds(&self.habitat, &self.tiles, tile);
        if bounds.iter().all(|&bound| bound == 0.0) {
            return Vec::new();
        }
        let floor_light = grid.floor_lights();
        let stream = self.random_stream(Purpose::Establishment);
        let establish = |(id, &Seed { place, species }): (u64, &Seed)| {
            let setup = &self.model.plan.species[usize::from(species)];
            let calibration = &setup.calibration;
            let cell = grid.cell_of(place);
            let draw = stream.unit(id);
            let bound = bounds[usize::from(species)];
            if (floor_light[cell] < calibration.tolerance.min_seedling_light) | (draw >= bound) {
                return None;
            }
            let crowd = &mut saplings[cell];
            let room = 1.0 - *crowd as f32 / MAX_SAPLINGS_PER_CELL;
            let unbrowsed = 1.0 - self.browsing_at(place) * calibration.life_history.palatability;
            if draw >= room * unbrowsed * bound {
                return None;
            }
            let site_class = self.site_class(place)?;
            let is_too_dry = setup.site_index_m.is_none()
                && self.model.weather[usize::from(site_class)].drought > calibration.tolerance.max_drought;
            if is_too_dry
                || draw >= room * unbrowsed * self.model.climate.potential(site_class, species).establishment
            {
                return None;
            }
            *crowd += 1;
            let size = TreeSize { dbh_cm: 0.0, height_m: SEEDLING_HEIGHT_M };

            Some(Tree { id, place, size, age: 1, site_class, species, ..Tree::default() })
        };
        self.with_crowns((first_id..).zip(seeds).filter_map(establish).collect())
    }
}
