//! Forest succession: single plants that disperse seed, compete, grow and die, one year a step.
//!
//! A [`Scenario`] is what people write. It is resolved into a [`Habitat`] and a [`Plan`], which determine a
//! [`Forest`] in every year. A [`Run`] goes back and forth among those years.
//!
//! A model keeps its plants in a layout of its own. All else sees them as [`Individual`]s.

mod appearance;
mod calibrated;
mod calibration;
mod census;
mod charring;
mod classic;
mod classic_view;
mod clumping;
mod diagnosis;
mod disturbance;
mod event;
mod habitat;
mod hazards;
mod in_place;
mod individual;
mod model;
mod model_kind;
mod monitoring;
mod overrides;
mod plan;
mod planting;
mod population;
mod raster;
mod region;
mod run;
mod run_state;
mod scenario;
mod settings;
mod stand;
mod stem;
#[cfg(test)]
mod tests;
mod tiles;
mod treatments;

pub use crate::ecology::{Ecology, Response};
pub use appearance::Appearance;
pub use calibrated::{DeadTree, SiteClimate};
pub use calibration::Calibration;
pub use census::{Cause, Census, Record};
pub use classic::{Death, Outlook, Plant};
pub use diagnosis::{
    CalibratedDetails, ClassicDetails, DeathReport, Diagnosis, ModelDetails, Prospect, SiteConditions,
    SiteReport,
};
pub use event::{
    ClearCut, ClimateShift, Event, EventKind, Fire, Placement, Planting, Repeat, StemTable, Windthrow,
};
pub use habitat::Habitat;
pub use hazards::{Storm, Wildfire};
pub use in_place::InPlace;
pub use individual::Individual;
pub use model::Forest;
pub use model_kind::ModelKind;
pub use monitoring::{PlotHistory, TreeHistory};
pub use overrides::EcologyOverrides;
pub use plan::{CalibratedAction, CalibratedPlan, CalibratedSpecies, EventAction, Plan, Rules, Streams};
pub use region::Dab;
pub use run::Run;
pub use run_state::RunState;
pub use scenario::{Branch, Scenario, TerrainSource, Transect, Viewpoint};
pub use settings::{CalibratedRules, CalibratedSettings, ClimateSource, ForestModel};
pub use stand::{HarvestClass, Stand, StandFigures};
pub use stem::Stem;
pub use treatments::{
    Felling, Fence, GroupFelling, RowPlanting, Shelterwood, TargetDiameter, Thinning, ThinningMethod,
    TreeMark,
};

// Enums are re-exported, not aliased, so that `use Deed::Fire` keeps working.
#[deprecated(note = "renamed to `EventKind`")]
pub use event::EventKind as Happening;
#[deprecated(note = "renamed to `Placement`")]
pub use event::Placement as Placing;
#[deprecated(note = "renamed to `EventAction`")]
pub use plan::EventAction as Deed;

/// The former name of [`RunState`].
#[deprecated(note = "renamed to `RunState`")]
pub type Moment = RunState;
