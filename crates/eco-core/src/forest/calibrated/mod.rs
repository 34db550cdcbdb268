//! The calibrated model: single trees in real units under a real climate.
//!
//! Its structure is that of a gap model (ForClim; Bugmann 1994), but trees have places, light falls through a
//! grid of foliage, and growth is fitted to yield tables. `docs/calibrated-model.md` gives the formulas.

mod allometry;
mod batch;
mod cover;
mod dead_tree;
mod deadwood;
mod diagnose;
mod foliage;
mod growth;
mod inventory;
mod light;
mod mortality;
mod planting;
mod potential;
mod regeneration;
mod site;
mod state;
mod step;
#[cfg(test)]
mod tests;
mod tree;

pub use dead_tree::DeadTree;
pub use site::SiteClimate;
pub(super) use state::CalibratedForest;
pub(super) use tree::Tree;
