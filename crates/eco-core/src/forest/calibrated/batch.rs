//! Sixteen trees at a time, so that their formulas run on vector instructions.

use fearless_simd::Fallback;

use super::species_tables::SpeciesTables;
use super::state::CalibratedForest;
use super::tree::{CrownSize, Tree};
use crate::simd::*;

/// Up to sixteen trees. Spare lanes repeat the last.
pub(super) struct Batch<'a, S: Simd> {
    pub simd: S,
    pub trees: &'a [Tree],
    /// The words of [`Tree`], in the order of its fields.
    words: [u32x16<S>; 8],
    pub tables: &'a SpeciesTables,
}

impl<S: Simd> Batch<'_, S> {
    #[inline(always)]
    pub fn ids(&self) -> Halves<S> {
        [self.words[0], self.words[1]]
    }

    #[inline(always)]
    pub fn east_m(&self) -> f32x16<S> {
        f32x16::from_bits(self.words[2])
    }

    #[inline(always)]
    pub fn south_m(&self) -> f32x16<S> {
        f32x16::from_bits(self.words[3])
    }

    #[inline(always)]
    pub fn dbh_cm(&self) -> f32x16<S> {
        f32x16::from_bits(self.words[4])
    }

    #[inline(always)]
    pub fn height_m(&self) -> f32x16<S> {
        f32x16::from_bits(self.words[5])
    }

    #[inline(always)]
    pub fn age(&self) -> f32x16<S> {
        field(self.words[6], 0, 16)
    }

    #[inline(always)]
    pub fn site_classes(&self) -> u32x16<S> {
        self.words[6] >> 16
    }

    #[inline(always)]
    pub fn species(&self) -> u32x16<S> {
        self.words[7] & 0xff
    }

    #[inline(always)]
    pub fn stress(&self) -> f32x16<S> {
        field(self.words[7], 8, 8)
    }

    /// In steps of [`CrownSize::BASE_STEP_M`].
    #[inline(always)]
    pub fn crown_base_steps(&self) -> f32x16<S> {
        field(self.words[7], 16, 8)
    }

    #[inline(always)]
    pub fn crown_radius_m(&self) -> f32x16<S> {
        field(self.words[7], 24, 8) * CrownSize::RADIUS_STEP_M
    }

    /// The last four words of each tree when it is a year older, and has this diameter and height, crown and stress.
    #[inline(always)]
    pub fn aged(
        &self,
        [dbh_cm, height_m]: [f32x16<S>; 2],
        crowns: u32x16<S>,
        stress: f32x16<S>,
    ) -> [[u32; 4]; LANES] {
        let age = ((self.words[6] & 0xffff) + 1).min(0xffff);
        let stress = truncate(stress).cast_unsigned() & 0xff;
        let (first, second) = dbh_cm.to_bits().interleave(age | self.site_classes() << 16);
        let (third, fourth) = height_m.to_bits().interleave(self.species() | stress << 8 | crowns << 16);
        let [(a, b), (c, d)] = [first.interleave(third), second.interleave(fourth)];
        bytemuck::cast([a.to_array(), b.to_array(), c.to_array(), d.to_array()])
    }

    /// Each tree's entry in one of the [`Self::tables`].
    #[inline(always)]
    pub fn of(&self, table: &Table) -> f32x16<S> {
        table.at(self.species())
    }

    /// A bit for each tree that is in `mask`.
    #[inline(always)]
    pub fn bits(&self, mask: mask32x16<S>) -> u64 {
        first_bits(mask, self.trees.len())
    }
}

impl CalibratedForest {
    /// [`Self::browsing_at`] for a batch.
    #[inline(always)]
    pub(super) fn browsing_of<S: Simd>(&self, batch: &Batch<'_, S>) -> f32x16<S> {
        let mut shares = [self.model.plan.rules.browsing; LANES];
        if !self.model.fences.is_empty() {
            shares
                .iter_mut()
                .zip(batch.trees)
                .for_each(|(share, tree)| *share = self.browsing_at(tree.place));
        }
        f32x16::load_array(batch.simd, shares)
    }

    /// A batch of from one to sixteen trees.
    #[inline(always)]
    pub(super) fn batch<'a, S: Simd>(&'a self, simd: S, trees: &'a [Tree]) -> Batch<'a, S> {
        Batch { simd, trees, words: transpose_first(simd, trees), tables: &self.model.tables }
    }

    /// A batch of one tree, for a figure that is not worked out for all.
    pub(super) fn alone<'a>(&'a self, tree: &'a Tree) -> Batch<'a, Fallback> {
        self.batch(plain(), std::slice::from_ref(tree))
    }
}
