//! The classic model of succession (Zamuda 2006, after Deussen et al. 1998 and Lane and Prusinkiewicz 2002).
//!
//! A plant is a circle with a size from 0 to 1. Saved runs replay through this code, so its results must
//! stay the same to the bit.

mod batch;
mod competition;
mod dispersal;
mod dominance;
mod growth;
mod mortality;
mod outlook;
mod plant;
mod rates;
mod recruitment;
mod state;
mod step;
#[cfg(test)]
mod tests;

pub use outlook::{Death, Outlook};
pub use plant::Plant;
pub(super) use state::{ClassicForest, DRAWN_CROWN_SCALE};
