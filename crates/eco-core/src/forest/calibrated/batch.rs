//! Eight trees at a time, so that their formulas run on vector instructions.

use std::array::from_fn;

use wide::f32x8;

use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::Calibration;
use crate::forest::plan::CalibratedSpecies;

pub(super) const LANES: usize = 8;

/// Up to eight trees. Spare lanes repeat the last.
pub(super) struct Batch<'a> {
    pub trees: [&'a Tree; LANES],
    pub species: [&'a CalibratedSpecies; LANES],
    /// The number of lanes that are in use.
    pub len: usize,
}

/// One number from each of eight things.
#[inline(always)]
pub(super) fn gather<T: Copy>(items: &[T; LANES], value: impl Fn(T) -> f32) -> f32x8 {
    let [a, b, c, d, e, f, g, h] = *items;
    f32x8::from_array([value(a), value(b), value(c), value(d), value(e), value(f), value(g), value(h)])
}

impl Batch<'_> {
    #[inline(always)]
    pub fn of_tree(&self, value: impl Fn(&Tree) -> f32) -> f32x8 {
        gather(&self.trees, value)
    }

    #[inline(always)]
    pub fn of_species(&self, value: impl Fn(&Calibration) -> f32) -> f32x8 {
        gather(&self.species, |species| value(&species.calibration))
    }
}

impl CalibratedForest {
    /// [`Self::browsing_at`] for a batch.
    #[inline(always)]
    pub(super) fn browsing_of(&self, batch: &Batch<'_>) -> f32x8 {
        if self.model.fences.is_empty() {
            f32x8::splat(self.model.plan.rules.browsing)
        } else {
            batch.of_tree(|tree| self.browsing_at(tree.place))
        }
    }

    /// A batch of from one to eight trees.
    #[inline(always)]
    pub(super) fn batch<'a>(&'a self, trees: &'a [Tree]) -> Batch<'a> {
        let lanes: [&Tree; LANES] = match trees.first_chunk() {
            Some(full) => <[Tree; LANES]>::each_ref(full),
            None => from_fn(|lane| &trees[lane.min(trees.len() - 1)]),
        };
        let species = from_fn(|lane| &self.model.plan.species[usize::from(lanes[lane].species)]);
        Batch { trees: lanes, species, len: trees.len() }
    }

    #[inline(always)]
    pub(super) fn batches<'a>(&'a self, trees: &'a [Tree]) -> impl Iterator<Item = Batch<'a>> {
        trees.chunks(LANES).map(
            #[inline(always)]
            |trees| self.batch(trees),
        )
    }

    /// Copies of the trees of a tile that pass a test.
    #[inline(always)]
    pub(super) fn trees_where(&self, tile: usize, test: impl Fn(&Tree) -> bool) -> Vec<Tree> {
        self.filter_nonzero(tile, |tree| test(tree).into()).map(|(tree, _)| *tree).collect()
    }
}
