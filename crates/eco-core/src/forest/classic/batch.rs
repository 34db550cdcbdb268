//! Sixteen plants at a time, so that a year's formulas run on vector instructions. Each gives the same bits as its plain
//! twin, which works out one plant.

use super::Plant;
use super::dominance::Crown;
use super::rates::RateTables;
use super::state::ClassicForest;
use crate::simd::*;

/// Up to sixteen plants. Spare lanes repeat the last.
pub(super) struct Batch<'a, S: Simd> {
    pub plants: &'a [Plant],
    pub ids: Halves<S>,
    pub east_m: f32x16<S>,
    pub south_m: f32x16<S>,
    pub size: f32x16<S>,
    pub age: f32x16<S>,
    pub life_span: f32x16<S>,
    pub vigour: f32x16<S>,
    species: u32x16<S>,
    pub tables: &'a RateTables,
    has_mid_life_peak: bool,
}

/// The crowns of a batch.
pub(super) struct Crowns<'a> {
    plants: &'a [Plant],
    radius_m: [f32; LANES],
    power: [f32; LANES],
    shade_cast: [f32; LANES],
}

impl Crowns<'_> {
    /// [`ClassicForest::crown`] of the plant in a lane.
    #[inline(always)]
    pub fn of(&self, lane: usize) -> Crown {
        let Plant { place: centre, id, .. } = self.plants[lane];
        let lane = lane % LANES;
        Crown {
            centre,
            radius_m: self.radius_m[lane],
            power: self.power[lane],
            serial: id as i32,
            shade_cast: self.shade_cast[lane],
        }
    }
}

impl<'a, S: Simd> Batch<'a, S> {
    /// Each plant's entry in one of the [`Self::tables`].
    #[inline(always)]
    pub fn of(&self, table: &Table) -> f32x16<S> {
        table.at(self.species)
    }

    /// A bit for each plant that is in `mask`.
    #[inline(always)]
    pub fn bits(&self, mask: mask32x16<S>) -> u64 {
        first_bits(mask, self.plants.len())
    }

    /// [`ClassicForest::power`].
    #[inline(always)]
    pub fn power(&self) -> f32x16<S> {
        let power = self.vigour * self.size * self.of(&self.tables.power_weight);
        if !self.has_mid_life_peak {
            return power;
        }
        power * (1.0 - ((2.0 * self.age + 1.0) / self.life_span - 1.0).abs())
    }

    #[inline(always)]
    pub fn crown_radius_m(&self) -> f32x16<S> {
        self.size * self.of(&self.tables.crown_radius_m)
    }

    #[inline(always)]
    pub fn crowns(&self) -> Crowns<'a> {
        let radius_m = self.crown_radius_m();
        Crowns {
            plants: self.plants,
            radius_m: radius_m.to_array(),
            power: self.power().to_array(),
            shade_cast: only(radius_m.simd_gt(0.0), self.of(&self.tables.shade_cast)).to_array(),
        }
    }

    /// [`ClassicForest::grown_size`].
    #[inline(always)]
    pub fn grown_size(&self, shade: f32x16<S>) -> f32x16<S> {
        let RateTables { stage_ages: [maturity, old_age], growth: [young, mature, old], .. } = self.tables;
        let [is_mature, is_old] = [self.age.simd_ge(self.of(maturity)), self.age.simd_ge(self.of(old_age))];
        let growth = (is_mature & is_old)
            .select(self.of(old), (is_mature | is_old).select(self.of(mature), self.of(young)));
        (self.size + (1.0 - shade) * self.vigour * growth).min(1.0)
    }
}

impl ClassicForest {
    /// A batch of from one to sixteen plants.
    #[inline(always)]
    pub(super) fn batch<'a, S: Simd>(&'a self, simd: S, plants: &'a [Plant]) -> Batch<'a, S> {
        let [id_low, id_high, east, south, size, ages, first_bytes, last_bytes] =
            transpose_first(simd, plants);
        let suitability = field(first_bytes, 8, 8)
            + field(first_bytes, 16, 8)
            + field(first_bytes, 24, 8)
            + field(last_bytes, 0, 8)
            + field(last_bytes, 8, 8);
        Batch {
            plants,
            ids: [id_low, id_high],
            east_m: f32x16::from_bits(east),
            south_m: f32x16::from_bits(south),
            size: f32x16::from_bits(size),
            age: field(ages, 0, 16),
            life_span: field(ages, 16, 16),
            vigour: suitability / (5.0 * 255.0),
            species: first_bytes & 0xff,
            tables: &self.model.tables,
            has_mid_life_peak: self.plan.rules.mid_life_peak,
        }
    }
}
