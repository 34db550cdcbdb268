//! Terrain: a [`Heightfield`] (a digital elevation model, DEM), read from a file or generated from a
//! [`Landscape`], and the [`Site`] of water and site factors that is computed from it and a [`Climate`].
//!
//! A `place` is a position on the terrain: a `Vec2` of metres east (X) and south (Z) of its north-west corner.

mod climate;
mod daylight;
mod depressions;
mod drainage;
mod erosion;
mod grid;
mod heightfield;
mod lakes;
mod landform;
mod landscape;
mod layer;
mod moisture;
mod natural_colour;
mod padding;
mod rivers;
mod site;
mod sun;
mod surroundings;
#[cfg(test)]
mod tests;
mod water_map;
mod wind;

/// Single stages of computing a site, for the benchmarks alone. They may change in any release.
#[doc(hidden)]
pub mod kernels {
    use super::{Grid, drainage::Drainage};

    pub fn sun(land: &Grid, latitude: f32) -> Grid {
        super::sun::insolation(land, latitude)
    }

    pub fn catchment(land: &Grid) -> Vec<u32> {
        Drainage::to_edge(land).flow_accumulation()
    }
}

pub use climate::{Climate, MoistureMethod};
pub use erosion::{Hydraulic, Incision, Thermal};
pub use grid::Grid;
pub use heightfield::{Area, GeoKeys, Georeference, Heightfield};
pub use landform::{DiamondSquare, Dome, Faults, Noise, Valley};
pub use landscape::{Landscape, Step};
pub use layer::{Layer, Legend};
pub use padding::Padding;
pub use site::{Factors, Site};
pub use surroundings::{LandCell, Surroundings};
pub use water_map::WaterMap;
