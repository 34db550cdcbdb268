//! Lakes, by Fill–Spill–Merge (after Barnes, Callaghan and Wickert 2021).
//!
//! Each basin's rain is added to its pit, and what overflows is passed along the depression hierarchy.

use rayon::prelude::*;

use super::Grid;
use super::depressions::{Depression, compute_capacities, find_basins, merge_at_saddles};

pub(super) struct Lakes {
    /// The height of the water's surface in each cell, NaN on dry land.
    pub levels: Grid,
    /// A cell of each lake that is not full, and so has no outflow.
    pub sinks: Vec<usize>,
    /// The water that left the land.
    #[cfg(test)]
    pub lost_m3: f64,
}

impl Lakes {
    /// Routes `rain_m` over `ground`, which it leaves at the cells marked in `outlets`. Lakes that are
    /// nowhere `min_depth_m` deep are puddles, and are left out.
    pub(super) fn fill(ground: &Grid, outlets: &[bool], rain_m: f32, min_depth_m: f32) -> Self {
        let (basins, mut depressions) = find_basins(ground, outlets);
        let mut rain = vec![0.0; depressions.len()];
        basins.iter().for_each(|&basin| rain[basin as usize] += f64::from(rain_m));
        merge_at_saddles(ground, &basins, &mut depressions);
        compute_capacities(ground, &basins, &mut depressions);
        rain.into_iter()
            .enumerate()
            .for_each(|(basin, volume)| add_water(&mut depressions, basin as u32, volume));

        // Parents come after their children, and water in a parent covers both.
        let mut levels = vec![f32::NAN; depressions.len()];
        let mut sinks = Vec::new();
        for (index, depression) in depressions.iter().enumerate().skip(1).rev() {
            if let Some((parent, _)) =
                depression.parent.filter(|&(parent, _)| !levels[parent as usize].is_nan())
            {
                levels[index] = levels[parent as usize];
            } else if depression.stored > 0.0 || depression.overflow.is_some() {
                let level_m = depression.level_m();
                if level_m - ground.values[depression.pit] >= min_depth_m {
                    levels[index] = level_m;
                    sinks.extend(depression.overflow.is_none().then_some(depression.pit));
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
            lost_m3: depressions[super::depressions::OUTSIDE as usize].stored
                * f64::from(ground.cell_m.element_product()),
        }
    }
}

/// Adds `volume` to depression `into`. A full one spills over its saddle, or merges with a full sibling.
fn add_water(depressions: &mut [Depression], mut into: u32, mut volume: f64) {
    let mut overflowed = Vec::new();
    loop {
        let depression = &mut depressions[into as usize];
        if let Some(target) = depression.overflow {
            overflowed.push(std::mem::replace(&mut into, target));
            continue;
        }
        let taken = volume.min(depression.capacity - depression.stored);
        depression.stored += taken;
        volume -= taken;
        if volume <= 0.0 {
            break;
        }
        let parent = depression.parent;
        let beyond = depression.spills_into;
        let merged = parent.filter(|&(_, sibling)| depressions[sibling as usize].overflow.is_some());
        depressions[into as usize].overflow = Some(merged.map_or(beyond, |(parent, _)| parent));
    }
    overflowed.into_iter().for_each(|full| depressions[full as usize].overflow = Some(into));
}
