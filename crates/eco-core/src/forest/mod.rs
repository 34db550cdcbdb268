//! Succession (Zamuda 2006, after Deussen et al. 1998 and Lane and Prusinkiewicz 2002): single plants
//! that seed, compete, grow and die, one year a step.
//!
//! A [`Scenario`] is what people write. It comes down to a [`Habitat`] and a [`Plan`], which decide a
//! [`Forest`] in every year. A [`Run`] goes back and forth among those years.

mod census;
mod changes;
mod clumping;
mod competition;
mod disturbance;
mod dominance;
mod ecology;
mod event;
mod fate;
mod habitat;
mod in_place;
mod outlook;
mod plan;
mod plant;
mod planting;
mod pose;
mod region;
mod run;
mod scenario;
mod seeding;
mod succession;
#[cfg(test)]
mod tests;
mod tiles;

pub use census::{Cause, Census, Record};
pub use changes::Changes;
pub use ecology::{Ecology, Response};
pub use event::{ClearCut, ClimateShift, Event, Fire, Happening, Placing, Planting, StemTable, Windthrow};
pub use habitat::Habitat;
pub use in_place::InPlace;
pub use outlook::{Death, Outlook};
pub use plan::{Deed, Plan, Rules, Streams};
pub use plant::Plant;
pub use planting::Stem;
pub use pose::Pose;
pub use region::Dab;
pub use run::{Moment, Run};
pub use scenario::{Scenario, TerrainSource, Viewpoint};
pub use succession::Forest;
