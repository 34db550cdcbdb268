//! Notes and errors from turning a scenario into a plan.

use std::fmt;

use eco_core::forest::EventKind;

use super::{Message, Terms};

/// One of a scenario's events.
#[derive(Clone, Debug, PartialEq)]
pub struct EventRef {
    pub what: EventKind,
    pub year: u32,
}

impl fmt::Display for EventRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the {} in year {}", self.what.describe()[1].to_lowercase(), self.year)
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlanNote {
    UnusedChanges { species: String },
    EventOutsideArea(EventRef),
}

impl Message for PlanNote {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::UnusedChanges { species } => format!(
                "the changes to {} have no effect, since it is not among the species",
                terms.quote(species)
            ),
            Self::EventOutsideArea(event) => {
                format!("{event} has no effect, since it lies outside the growth area")
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    #[error("`{name}` is not among the scenario's species{}", suggestion(nearest.as_deref()))]
    UnknownSpecies { name: String, nearest: Option<String> },
    #[error("this kind of event is not known")]
    UnknownEvent,
}

fn suggestion(nearest: Option<&str>) -> String {
    nearest.map(|nearest| format!("; add it, or name one of them, such as `{nearest}`")).unwrap_or_default()
}
