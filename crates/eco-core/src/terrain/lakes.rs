//! Lakes that fill, spill and merge (after Barnes, Callaghan and Wickert 2021).
//!
//! Each pit has a basin. Joining basins at their passes, lowest first, makes a tree of hollows: two that
//! spill into each other are the children of the hollow that they make when both are full. Rain is then
//! poured into the pits and passed along that tree.

use rayon::prelude::*;

use super::Grid;
use super::drainage::ordinal;

/// The hollow that stands for everything that drains off the land.
const OUTSIDE: u32 = 0;

pub(super) struct Lakes {
    /// The height of the water's surface in each cell, NaN on dry land.
    pub levels: Grid,
    /// A cell of each lake that is not full, and so has no outflow.
    pub sinks: Vec<usize>,
    /// The water that left the land.
    #[cfg(test)]
    pub lost_m3: f64,
}

/// Volumes are in metres times cells.
#[derive(Clone, Default)]
struct Hollow {
    /// Its lowest cell.
    pit: usize,
    spill_m: f32,
    /// The basin beyond its pass.
    spills_into: u32,
    /// The hollow that it is half of, and the other half.
    parent: Option<(u32, u32)>,
    /// Where its own water begins: its pit, or the pass between its children.
    floor_m: f32,
    /// The cells under its floor, which are its children's.
    cells_below: usize,
    /// The heights of the cells between its floor and its pass, in rising order.
    banks: Vec<f32>,
    room: f64,
    held: f64,
    /// Where water that it cannot hold last came to rest, once it is full.
    overflow: Option<u32>,
}

impl Lakes {
    /// Pours `rain_m` on `ground`, from which it leaves at the cells marked in `outlets`. Lakes that are
    /// nowhere `least_depth_m` deep are puddles, and are left out.
    pub(super) fn fill(ground: &Grid, outlets: &[bool], rain_m: f32, least_depth_m: f32) -> Self {
        let (basins, mut hollows) = find_basins(ground, outlets);
        let mut rain = vec![0.0; hollows.len()];
        basins.iter().for_each(|&basin| rain[basin as usize] += f64::from(rain_m));
        join_at_passes(ground, &basins, &mut hollows);
        measure_room(ground, &basins, &mut hollows);
        rain.into_iter().enumerate().for_each(|(basin, volume)| pour(&mut hollows, basin as u32, volume));

        // Parents come after their children, and water in a parent covers both.
        let mut levels = vec![f32::NAN; hollows.len()];
        let mut sinks = Vec::new();
        for (index, hollow) in hollows.iter().enumerate().skip(1).rev() {
            if let Some((parent, _)) = hollow.parent.filter(|&(parent, _)| !levels[parent as usize].is_nan())
            {
                levels[index] = levels[parent as usize];
            } else if hollow.held > 0.0 || hollow.overflow.is_some() {
                let level_m = hollow.level_m();
                if level_m - ground.values[hollow.pit] >= least_depth_m {
                    levels[index] = level_m;
                    sinks.extend(hollow.overflow.is_none().then_some(hollow.pit));
                }
            }
        }
        let flooded = |(&basin, &height): (&u32, &f32)| {
            if levels[basin as usize] > height { levels[basin as usize] } else { f32::NAN }
        };
        Self {
            levels: ground.with_values(basins.par_iter().zip(&ground.values).map(flooded).collect()),
            sinks,
            #[cfg(test)]
            lost_m3: hollows[OUTSIDE as usize].held * f64::from(ground.cell_m.element_product()),
        }
    }
}

impl Hollow {
    fn level_m(&self) -> f32 {
        if self.overflow.is_some() {
            return self.spill_m;
        }
        let (mut level, mut cells, mut left) = (f64::from(self.floor_m), self.cells_below as f64, self.held);
        for &bank in &self.banks {
            let needed = (f64::from(bank) - level) * cells;
            if needed > left {
                break;
            }
            (level, cells, left) = (f64::from(bank), cells + 1.0, left - needed);
        }
        ((level + left / cells.max(1.0)) as f32).min(self.spill_m)
    }
}

/// Labels each cell with the pit that it runs down to, and makes a hollow for each pit.
fn find_basins(ground: &Grid, outlets: &[bool]) -> (Vec<u32>, Vec<Hollow>) {
    const UNKNOWN: u32 = u32::MAX;
    let (heights, per_step) = (&ground.values, ground.steps_m().map(f32::recip));
    let downhill = |cell: usize| {
        let falls = ground
            .neighbours(cell)
            .map(|(next, way)| ((heights[cell] - heights[next]) * per_step[way], next));
        // On level ground the lower index wins, which cannot go round in a circle.
        falls
            .fold((0.0, cell), |best, fall| {
                if fall.0 > best.0 || (fall.0 == best.0 && fall.1 < best.1) { fall } else { best }
            })
            .1 as u32
    };
    let next: Vec<u32> = (0..heights.len()).into_par_iter().map(downhill).collect();

    let mut basins: Vec<u32> = outlets.iter().map(|&outlet| if outlet { OUTSIDE } else { UNKNOWN }).collect();
    let mut hollows = vec![Hollow { room: f64::INFINITY, spill_m: f32::NEG_INFINITY, ..Hollow::default() }];
    let mut path = Vec::new();
    for mut cell in 0..heights.len() {
        while basins[cell] == UNKNOWN {
            if next[cell] as usize == cell {
                basins[cell] = hollows.len() as u32;
                hollows.push(Hollow { pit: cell, floor_m: heights[cell], ..Hollow::default() });
            } else {
                path.push(cell);
                cell = next[cell] as usize;
            }
        }
        let basin = basins[cell];
        path.drain(..).for_each(|cell| basins[cell] = basin);
    }
    (basins, hollows)
}

/// Follows `links` to their end while `onward` allows, and shortens the way for next time.
fn follow(links: &mut [u32], from: u32, onward: impl Fn(u32) -> bool) -> u32 {
    let mut end = from;
    while links[end as usize] != end && onward(end) {
        end = links[end as usize];
    }
    let mut at = from;
    while at != end {
        at = std::mem::replace(&mut links[at as usize], end);
    }
    end
}

/// Kruskal's algorithm over the passes between basins.
fn join_at_passes(ground: &Grid, basins: &[u32], hollows: &mut Vec<Hollow>) {
    let heights = &ground.values;
    let passes_of_band = |(band, cells): (usize, &[u32])| {
        let start = band * 32 * ground.columns;
        let mut passes = Vec::new();
        for cell in start..start + cells.len() {
            for (next, _) in ground.neighbours(cell).filter(|&(next, _)| basins[cell] < basins[next]) {
                passes.push((basins[cell], basins[next], heights[cell].max(heights[next])));
            }
        }
        passes.sort_unstable_by_key(|&(a, b, height)| (a, b, ordinal(height)));
        passes.dedup_by_key(|&mut (a, b, _)| (a, b));
        passes
    };
    let mut passes: Vec<_> =
        basins.par_chunks(32 * ground.columns).enumerate().flat_map_iter(passes_of_band).collect();
    passes.par_sort_unstable_by_key(|&(a, b, height)| (ordinal(height), a, b));

    let mut tops: Vec<u32> = (0..hollows.len() as u32).collect();
    for (a, b, pass_m) in passes {
        let (top_a, top_b) = (follow(&mut tops, a, |_| true), follow(&mut tops, b, |_| true));
        if top_a == top_b {
            continue;
        }
        let joined = if top_a == OUTSIDE || top_b == OUTSIDE { OUTSIDE } else { hollows.len() as u32 };
        for (top, other, beyond) in [(top_a, top_b, b), (top_b, top_a, a)] {
            if top != OUTSIDE {
                let hollow = &mut hollows[top as usize];
                (hollow.spill_m, hollow.spills_into) = (pass_m, beyond);
                hollow.parent = (joined != OUTSIDE).then_some((joined, other));
                tops[top as usize] = joined;
            }
        }
        if joined != OUTSIDE {
            let (pit_a, pit_b) = (hollows[top_a as usize].pit, hollows[top_b as usize].pit);
            let pit = if heights[pit_a] <= heights[pit_b] { pit_a } else { pit_b };
            hollows.push(Hollow { pit, floor_m: pass_m, ..Hollow::default() });
            tops.push(joined);
        }
    }
}

/// The level at which each hollow's water leaves the land.
fn brims(hollows: &[Hollow]) -> Vec<f32> {
    let mut brims = vec![0.0; hollows.len()];
    for (index, hollow) in hollows.iter().enumerate().rev() {
        brims[index] = hollow.parent.map_or(hollow.spill_m, |(parent, _)| brims[parent as usize]);
    }
    brims
}

/// The land with every hollow full.
pub(super) fn brimming(ground: &Grid, outlets: &[bool]) -> Grid {
    let (basins, mut hollows) = find_basins(ground, outlets);
    join_at_passes(ground, &basins, &mut hollows);
    let brims = brims(&hollows);
    ground.with_values(
        basins
            .par_iter()
            .zip(&ground.values)
            .map(|(&basin, height)| height.max(brims[basin as usize]))
            .collect(),
    )
}

/// Gives each cell to the first hollow that can cover it, and works out what each hollow holds.
fn measure_room(ground: &Grid, basins: &[u32], hollows: &mut [Hollow]) {
    let brims = brims(hollows);
    let cells = ground.values.par_iter().copied().zip(basins.par_iter().copied());
    let mut cells: Vec<(f32, u32)> =
        cells.filter(|&(height, basin)| height < brims[basin as usize]).collect();
    cells.par_sort_unstable_by_key(|&(height, basin)| (ordinal(height), basin));

    let mut parents: Vec<u32> = (0..)
        .zip(&*hollows)
        .map(|(index, hollow)| hollow.parent.map_or(index, |(parent, _)| parent))
        .collect();
    for (height, basin) in cells {
        let owner = follow(&mut parents, basin, |hollow| hollows[hollow as usize].spill_m <= height);
        hollows[owner as usize].banks.push(height);
    }
    for index in 1..hollows.len() {
        let hollow = &mut hollows[index];
        let depth = |height: f32| f64::from(hollow.spill_m) - f64::from(height);
        hollow.room = depth(hollow.floor_m) * hollow.cells_below as f64
            + hollow.banks.iter().map(|&bank| depth(bank)).sum::<f64>();
        if let Some((parent, _)) = hollow.parent {
            let cells = hollow.cells_below + hollow.banks.len();
            hollows[parent as usize].cells_below += cells;
        }
    }
}

fn pour(hollows: &mut [Hollow], mut into: u32, mut volume: f64) {
    let mut passed = Vec::new();
    loop {
        let hollow = &mut hollows[into as usize];
        if let Some(onward) = hollow.overflow {
            passed.push(std::mem::replace(&mut into, onward));
            continue;
        }
        let taken = volume.min(hollow.room - hollow.held);
        hollow.held += taken;
        volume -= taken;
        if volume <= 0.0 {
            break;
        }
        let (parent, beyond) = (hollow.parent, hollow.spills_into);
        let merged = parent.filter(|&(_, other)| hollows[other as usize].overflow.is_some());
        hollows[into as usize].overflow = Some(merged.map_or(beyond, |(parent, _)| parent));
    }
    passed.into_iter().for_each(|full| hollows[full as usize].overflow = Some(into));
}
