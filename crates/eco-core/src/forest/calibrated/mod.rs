//! The calibrated model: single trees in real units under a real climate.
//!
//! Its structure is that of a gap model (ForClim; Bugmann 1994), but trees have places, light falls through a
//! grid of foliage, and growth is fitted to yield tables. `docs/calibrated-model.md` gives the formulas.

mod allometry;
mod batch;
mod beetles;
mod burn;
mod canopy_map;
mod cover;
mod dead_tree;
mod deadwood;
mod diagnose;
mod events;
mod fire;
mod fire_spread;
mod foliage;
mod growth;
mod inventory;
mod light;
mod marking;
mod mortality;
mod neighbours;
mod planting;
mod plot;
mod potential;
mod regeneration;
mod site;
mod species_tables;
mod state;
mod step;
mod storm;
mod tally;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use burn::Burn;
pub use dead_tree::DeadTree;
pub(super) use dead_tree::PlantedWood;
pub use site::SiteClimate;
pub(super) use state::CalibratedForest;
pub(super) use tree::Tree;
