//! Succession (Zamuda 2006, after Deussen et al. 1998 and Lane and Prusinkiewicz 2002): single plants
//! that seed, compete, grow and die, one year a step.

mod census;
mod dominance;
mod ecology;
mod habitat;
mod plant;
mod pose;
mod scenario;
mod seeding;
mod succession;
#[cfg(test)]
mod tests;
mod tiles;

pub use census::{Cause, Census};
pub use ecology::{Ecology, Response};
pub use habitat::Habitat;
pub use plant::Plant;
pub use pose::Pose;
pub use scenario::{Rules, Scenario, TerrainSource, Viewpoint};
pub use succession::Forest;
