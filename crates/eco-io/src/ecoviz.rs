//! A run in EcoViz's text files: `forest.elv` for the land, and `forest0.pdb`, `forest1.pdb` and on for the years.
//!
//! The origin is the growth area's south-west corner, x runs east and y north.

use std::io::Write;
use std::path::{Path, PathBuf};

use eco_core::forest::{Forest, Habitat};
use glam::{DVec2, Vec2};

use crate::{Error, atomic};

const PREFIX: &str = "forest";

/// The grid has square cells, no coarser than the first and no more than the second to a side.
const MAX_STEP_M: f32 = 5.0;
const MAX_SIDE_CELLS: f32 = 4096.0;

/// EcoViz knows a species by the first two letters of its genus and of its epithet.
fn code_of(latin_name: &str) -> String {
    latin_name.to_lowercase().split(' ').take(2).flat_map(|word| word.chars().take(2)).collect()
}

/// The origin in whole metres: on the map if that is in metres, and otherwise from the terrain's corner.
fn origin(habitat: &Habitat) -> DVec2 {
    let land = habitat.site().land();
    let is_in_metres = (land.georeference().step.x / f64::from(land.heights().cell_m().x) - 1.0).abs() < 1e-3;
    let corner = Vec2::new(0.0, habitat.area().height);
    if is_in_metres { habitat.map_coordinates(corner) } else { habitat.point_of(corner).as_dvec2() }.round()
}

/// The file of the land in `folder`.
pub fn land_file(folder: &Path) -> PathBuf {
    folder.join(format!("{PREFIX}.elv"))
}

/// The file of the time step of this `number` in `folder`.
pub fn step_file(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("{PREFIX}{number}.pdb"))
}

/// Writes the heights of the growth area.
pub fn write_land(folder: &Path, habitat: &Habitat) -> Result<(), Error> {
    let size_m = habitat.area().size_m();
    let cell_m = habitat.site().land().heights().cell_m().min_element();
    let step_m = cell_m.min(MAX_STEP_M).max(size_m.max_element() / MAX_SIDE_CELLS);
    let points = (size_m / step_m).ceil().as_uvec2() + 1;
    let origin = origin(habitat);
    atomic::write(&land_file(folder), |out| {
        writeln!(out, "{} {} {step_m} {} {}", points.x, points.y, origin.x, origin.y)?;
        for x in 0..points.x {
            for y in 0..points.y {
                write!(
                    out,
                    "{:.2} ",
                    habitat.surface_m(Vec2::new(x as f32 * step_m, size_m.y - y as f32 * step_m))
                )?;
            }
            writeln!(out)?;
        }
        Ok(())
    })
}

/// Writes the living trees of a forest of the calibrated model as the time step of this `number`. A species that
/// borrows a calibration gets its lender's code.
pub fn write_step(folder: &Path, number: usize, forest: &Forest) -> Result<(), Error> {
    let species = forest.plan().calibrated().map_or(&[][..], |plan| &plan.species);
    let codes: Vec<String> = species.iter().map(|own| code_of(&own.calibration.latin_name)).collect();
    let trees = || forest.individuals().filter_map(|tree| Some((tree, tree.dbh_cm.filter(|&cm| cm > 0.0)?)));
    let origin = origin(forest.habitat());
    let height_m = forest.habitat().area().height;
    atomic::write(&step_file(folder, number), |out| {
        writeln!(out, "3.0\n{} {}\n{number}\n{}", origin.x, origin.y, trees().count())?;
        for (tree, dbh_cm) in trees() {
            writeln!(
                out,
                "{} {} {:.2} {:.2} {:.2} {:.2} {dbh_cm:.2} 0",
                // Its ids have 31 bits.
                tree.id % (1 << 31),
                codes[usize::from(tree.species)],
                tree.place.x,
                height_m - tree.place.y,
                tree.height_m,
                tree.crown_radius_m,
            )?;
        }
        writeln!(out, "0")
    })
}
