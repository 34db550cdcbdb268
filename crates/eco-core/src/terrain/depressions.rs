//! The depression hierarchy (Barnes, Callaghan and Wickert 2021), and depression filling.
//!
//! Each pit has a basin. Merging basins at their saddles, lowest first, makes a binary tree of depressions:
//! two that spill into each other are the children of the depression that they form when both are full.

use rayon::prelude::*;

use super::Grid;
use super::grid::sort_key;

/// The depression that stands for everything that drains off the land.
pub(super) const OUTSIDE: u32 = 0;

/// The rows that one parallel task searches for saddles.
const BAND_ROWS: usize = 32;

/// A node of the hierarchy. Volumes are in metres times cells.
#[derive(Clone, Default)]
pub(super) struct Depression {
    /// Its lowest cell.
    pub pit: usize,
    /// The height of its saddle, or pour point.
    spill_m: f32,
    /// The basin beyond its saddle.
    pub spills_into: u32,
    /// Its parent and its sibling.
    pub parent: Option<(u32, u32)>,
    /// Where its own water begins: its pit, or the saddle between its children.
    floor_m: f32,
    /// The cells under its floor, which are its children's.
    cells_below: usize,
    /// The heights of the cells between its floor and its saddle, in ascending order.
    bank_heights: Vec<f32>,
    pub capacity: f64,
    pub stored: f64,
    /// Once it is full: the depression that its overflow last ended in.
    pub overflow: Option<u32>,
}

impl Depression {
    /// The level of the water that it stores.
    pub(super) fn level_m(&self) -> f32 {
        if self.overflow.is_some() {
            return self.spill_m;
        }
        let mut level = f64::from(self.floor_m);
        let mut cells = self.cells_below as f64;
        let mut remaining = self.stored;
        for &bank in &self.bank_heights {
            let needed = (f64::from(bank) - level) * cells;
            if needed > remaining {
                break;
            }
            level = f64::from(bank);
            cells += 1.0;
            remaining -= needed;
        }
        ((level + remaining / cells.max(1.0)) as f32).min(self.spill_m)
    }
}

/// Labels each cell with the pit that it drains to, and makes a depression for each pit.
pub(super) fn find_basins(ground: &Grid, outlets: &[bool]) -> (Vec<u32>, Vec<Depression>) {
    const UNLABELLED: u32 = u32::MAX;
    let heights = &ground.values;
    let inverse_distances = ground.neighbour_distances_m().map(f32::recip);
    let steepest_descent = |cell: usize| {
        let slopes = ground
            .neighbours(cell)
            .map(|(next, direction)| ((heights[cell] - heights[next]) * inverse_distances[direction], next));
        // On a flat the lower index wins, so there are no cycles.
        slopes
            .fold((0.0, cell), |best, slope| {
                if slope.0 > best.0 || (slope.0 == best.0 && slope.1 < best.1) { slope } else { best }
            })
            .1 as u32
    };
    let next: Vec<u32> = (0..heights.len()).into_par_iter().map(steepest_descent).collect();

    let mut basins: Vec<u32> =
        outlets.iter().map(|&outlet| if outlet { OUTSIDE } else { UNLABELLED }).collect();
    let mut depressions =
        vec![Depression { capacity: f64::INFINITY, spill_m: f32::NEG_INFINITY, ..Depression::default() }];
    let mut path = Vec::new();
    for mut cell in 0..heights.len() {
        while basins[cell] == UNLABELLED {
            if next[cell] as usize == cell {
                basins[cell] = depressions.len() as u32;
                depressions.push(Depression { pit: cell, floor_m: heights[cell], ..Depression::default() });
            } else {
                path.push(cell);
                cell = next[cell] as usize;
            }
        }
        let basin = basins[cell];
        path.drain(..).for_each(|cell| basins[cell] = basin);
    }
    (basins, depressions)
}

/// Union-find's `find`, with path compression. It stops early at a node for which `may_leave` is false.
fn find_root(parents: &mut [u32], from: u32, may_leave: impl Fn(u32) -> bool) -> u32 {
    let mut end = from;
    while parents[end as usize] != end && may_leave(end) {
        end = parents[end as usize];
    }
    let mut at = from;
    while at != end {
        at = std::mem::replace(&mut parents[at as usize], end);
    }
    end
}

/// Builds the hierarchy, by Kruskal's algorithm over the saddles between basins.
pub(super) fn merge_at_saddles(ground: &Grid, basins: &[u32], depressions: &mut Vec<Depression>) {
    let heights = &ground.values;
    let saddles_of_band = |(band, cells): (usize, &[u32])| {
        let start = band * BAND_ROWS * ground.columns;
        let mut saddles = Vec::new();
        for cell in start..start + cells.len() {
            for (next, _) in ground.neighbours(cell).filter(|&(next, _)| basins[cell] < basins[next]) {
                saddles.push((basins[cell], basins[next], heights[cell].max(heights[next])));
            }
        }
        saddles.sort_unstable_by_key(|&(a, b, height)| (a, b, sort_key(height)));
        saddles.dedup_by_key(|&mut (a, b, _)| (a, b));
        saddles
    };
    let mut saddles: Vec<_> =
        basins.par_chunks(BAND_ROWS * ground.columns).enumerate().flat_map_iter(saddles_of_band).collect();
    saddles.par_sort_unstable_by_key(|&(a, b, height)| (sort_key(height), a, b));

    let mut roots: Vec<u32> = (0..depressions.len() as u32).collect();
    for (a, b, saddle_m) in saddles {
        let root_a = find_root(&mut roots, a, |_| true);
        let root_b = find_root(&mut roots, b, |_| true);
        if root_a == root_b {
            continue;
        }
        let merged = if root_a == OUTSIDE || root_b == OUTSIDE { OUTSIDE } else { depressions.len() as u32 };
        for (root, sibling, beyond) in [(root_a, root_b, b), (root_b, root_a, a)] {
            if root != OUTSIDE {
                let depression = &mut depressions[root as usize];
                depression.spill_m = saddle_m;
                depression.spills_into = beyond;
                depression.parent = (merged != OUTSIDE).then_some((merged, sibling));
                roots[root as usize] = merged;
            }
        }
        if merged != OUTSIDE {
            let pit_a = depressions[root_a as usize].pit;
            let pit_b = depressions[root_b as usize].pit;
            let pit = if heights[pit_a] <= heights[pit_b] { pit_a } else { pit_b };
            depressions.push(Depression { pit, floor_m: saddle_m, ..Depression::default() });
            roots.push(merged);
        }
    }
}

/// The level at which each depression's water leaves the land.
fn outlet_levels(depressions: &[Depression]) -> Vec<f32> {
    let mut outlet_levels = vec![0.0; depressions.len()];
    for (index, depression) in depressions.iter().enumerate().rev() {
        outlet_levels[index] =
            depression.parent.map_or(depression.spill_m, |(parent, _)| outlet_levels[parent as usize]);
    }
    outlet_levels
}

/// Depression (sink) filling: `ground` with every depression raised to its outlet level.
pub(super) fn fill(ground: &Grid, outlets: &[bool]) -> Grid {
    let (basins, mut depressions) = find_basins(ground, outlets);
    merge_at_saddles(ground, &basins, &mut depressions);
    let outlet_levels = outlet_levels(&depressions);
    ground.with_values(
        basins
            .par_iter()
            .zip(&ground.values)
            .map(|(&basin, height)| height.max(outlet_levels[basin as usize]))
            .collect(),
    )
}

/// Assigns each cell to the lowest depression that can flood it, and computes each depression's volume.
pub(super) fn compute_capacities(ground: &Grid, basins: &[u32], depressions: &mut [Depression]) {
    let outlet_levels = outlet_levels(depressions);
    let cells = ground.values.par_iter().copied().zip(basins.par_iter().copied());
    let mut cells: Vec<(f32, u32)> =
        cells.filter(|&(height, basin)| height < outlet_levels[basin as usize]).collect();
    cells.par_sort_unstable_by_key(|&(height, basin)| (sort_key(height), basin));

    let mut parents: Vec<u32> = (0..)
        .zip(&*depressions)
        .map(|(index, depression)| depression.parent.map_or(index, |(parent, _)| parent))
        .collect();
    for (height, basin) in cells {
        let owner =
            find_root(&mut parents, basin, |depression| depressions[depression as usize].spill_m <= height);
        depressions[owner as usize].bank_heights.push(height);
    }
    for index in 1..depressions.len() {
        let depression = &mut depressions[index];
        let depth = |height: f32| f64::from(depression.spill_m) - f64::from(height);
        depression.capacity = depth(depression.floor_m) * depression.cells_below as f64
            + depression.bank_heights.iter().map(|&bank| depth(bank)).sum::<f64>();
        if let Some((parent, _)) = depression.parent {
            let cells = depression.cells_below + depression.bank_heights.len();
            depressions[parent as usize].cells_below += cells;
        }
    }
}
