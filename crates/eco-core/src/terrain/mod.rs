//! Land: a [`Heightfield`], read from a file or generated from a [`Landscape`], and the [`Site`] that
//! a [`Climate`] makes of it.
//!
//! A place on the land is a `Vec2` of metres east and south of its north-west corner, which are X and Z.

mod climate;
mod daylight;
mod drainage;
mod erosion;
mod grid;
mod heightfield;
mod lakes;
mod landform;
mod landscape;
mod layer;
mod moisture;
mod portrait;
mod rivers;
mod site;
mod sun;
#[cfg(test)]
mod tests;
mod water_map;
mod wind;

/// Single steps of working out a site, for the benchmarks alone. They may change in any release.
#[doc(hidden)]
pub mod kernels {
    use super::{Grid, drainage::Drainage};

    pub fn sun(land: &Grid, latitude: f32) -> Grid {
        super::sun::light(land, latitude)
    }

    pub fn catchment(land: &Grid) -> Vec<u32> {
        Drainage::to_edge(land).upstream_cells()
    }
}

pub use climate::{Climate, MoistureMethod};
pub use grid::Grid;
pub use heightfield::{Area, GeoKeys, Georeference, Heightfield};
pub use landscape::{
    DiamondSquare, Dome, Faults, Hydraulic, Incision, Landscape, Noise, Step, Thermal, Valley,
};
pub use layer::{Layer, Legend};
pub use site::{Factors, Site};
pub use water_map::WaterMap;
