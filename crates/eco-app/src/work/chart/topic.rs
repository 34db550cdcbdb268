//! What can be charted.

use clap::ValueEnum;
use eco_core::forest::ModelKind;

use crate::work::stand_figure::StandFigure;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Topic {
    Cover,
    BasalArea,
    TopHeight,
    Volume,
    Carbon,
    Stems,
    Dq,
    Deadwood,
    Count,
    #[value(name = "births", alias = "recruitment")]
    Recruitment,
    #[value(name = "deaths", alias = "mortality")]
    Mortality,
    Diameters,
    Ages,
    Heights,
    Thinning,
    Diversity,
    Clumping,
    Climate,
}

impl Topic {
    /// The topics that a model has.
    pub fn offered(model: ModelKind) -> Vec<Self> {
        let is_of_both = |topic: &Self| {
            topic.stand_figure().is_none() && !matches!(topic, Self::Diameters | Self::Climate)
        };
        Self::value_variants()
            .iter()
            .copied()
            .filter(|topic| model == ModelKind::Calibrated || is_of_both(topic))
            .collect()
    }

    /// The figure that it follows over the years, if it is one.
    pub(super) fn stand_figure(self) -> Option<StandFigure> {
        match self {
            Self::BasalArea => Some(StandFigure::BasalArea),
            Self::TopHeight => Some(StandFigure::TopHeight),
            Self::Volume => Some(StandFigure::Volume),
            Self::Carbon => Some(StandFigure::Carbon),
            Self::Stems => Some(StandFigure::Stems),
            Self::Dq => Some(StandFigure::Dq),
            Self::Deadwood => Some(StandFigure::Deadwood),
            _ => None,
        }
    }

    /// Its name on the command line and in files' names.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Its name in the window.
    pub fn label(self) -> &'static str {
        match self {
            Self::Cover => "Cover",
            Self::Count => "Count",
            Self::Recruitment => "Recruitment",
            Self::Mortality => "Mortality",
            Self::Diameters => "Diameters",
            Self::Ages => "Ages",
            Self::Heights => "Heights",
            Self::Thinning => "Thinning",
            Self::Diversity => "Diversity",
            Self::Clumping => "Clumping",
            Self::Climate => "Climate",
            Self::BasalArea
            | Self::TopHeight
            | Self::Volume
            | Self::Carbon
            | Self::Stems
            | Self::Dq
            | Self::Deadwood => self.stand_figure().map_or("", StandFigure::label),
        }
    }

    pub fn help(self, model: ModelKind) -> &'static str {
        match self {
            Self::Cover => "The share of the ground under each species' crowns.",
            Self::BasalArea => {
                "The cross-section at breast height of the stems of 7 cm and more, on a hectare."
            }
            Self::TopHeight => "The mean height of the 100 thickest trees on a hectare.",
            Self::Volume => "The living wood of 7 cm and more, on a hectare.",
            Self::Carbon => "The carbon in living stems and branches, on a hectare.",
            Self::Stems => "The trees of 7 cm and more, on a hectare.",
            Self::Dq => "The quadratic mean diameter: that of the tree of mean basal area.",
            Self::Deadwood => "The snags and logs that have not yet rotted, on a hectare.",
            Self::Count => "The number of plants.",
            Self::Recruitment => "The seedlings that establish in each year.",
            Self::Mortality => "The plants that die in each year, by cause.",
            Self::Diameters => "The stems of 7 cm and more in each class of diameter, in one year.",
            Self::Ages => "The plants in each class of age, in one year.",
            Self::Heights => "The plants in each class of height, in one year.",
            Self::Thinning if model == ModelKind::Calibrated => {
                "Stems against their mean diameter, beside Reineke's line, which a crowded stand follows."
            }
            Self::Thinning => "Mean mass against density, beside the −3/2 line that a crowded stand follows.",
            Self::Diversity => "Shannon's index: 0 for one species, and ln n for n that are equally common.",
            Self::Clumping => {
                "Hopkins's index: 1 for a random pattern, more for clumps and less for even spacing."
            }
            Self::Climate => {
                "Walter and Lieth's diagram, at the growth area's mean altitude. Humid months are hatched, \
                 arid ones dotted, and precipitation over 100 mm is solid."
            }
        }
    }

    pub fn can_be_logarithmic(self) -> bool {
        self.stand_figure().is_some()
            || matches!(self, Self::Cover | Self::Count | Self::Recruitment | Self::Mortality)
    }

    pub fn can_choose_species(self) -> bool {
        !matches!(self, Self::Diversity | Self::Climate)
    }
}
