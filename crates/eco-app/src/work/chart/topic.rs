//! What can be charted.

use clap::ValueEnum;
use eco_core::forest::ModelKind;

use crate::work::stand_figure::StandFigure;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Topic {
    StandTable,
    Cover,
    BasalArea,
    TopHeight,
    Volume,
    Carbon,
    Stems,
    Dq,
    Diameters,
    Deadwood,
    Increment,
    Wood,
    Harvest,
    Count,
    #[value(name = "births", alias = "recruitment")]
    Recruitment,
    #[value(name = "deaths", alias = "mortality")]
    Mortality,
    Ages,
    Heights,
    Thinning,
    Diversity,
    Clumping,
    Climate,
    Profile,
    CrownMap,
    Light,
    Rings,
    RingWidths,
    TreeHeight,
}

/// The headings under which a menu lists the topics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TopicGroup {
    OverTheYears,
    InOneYear,
    Drawings,
    PickedTree,
}

impl TopicGroup {
    pub const ALL: [(Self, &str); 4] = [
        (Self::OverTheYears, "Over the years"),
        (Self::InOneYear, "In this year"),
        (Self::Drawings, "Drawings"),
        (Self::PickedTree, "The picked tree"),
    ];
}

impl Topic {
    /// The topics that a model has.
    pub fn offered(model: ModelKind) -> Vec<Self> {
        use Topic::*;
        let of_both = [Cover, Count, Recruitment, Mortality, Ages, Heights, Thinning, Diversity, Clumping];
        if model == ModelKind::Calibrated { Self::value_variants().to_vec() } else { of_both.to_vec() }
    }

    pub fn group(self) -> TopicGroup {
        match self {
            Self::StandTable
            | Self::Diameters
            | Self::Harvest
            | Self::Ages
            | Self::Heights
            | Self::Climate => TopicGroup::InOneYear,
            Self::Profile | Self::CrownMap | Self::Light => TopicGroup::Drawings,
            Self::Rings | Self::RingWidths | Self::TreeHeight => TopicGroup::PickedTree,
            _ => TopicGroup::OverTheYears,
        }
    }

    /// Whether a second run can be shown with the first.
    pub fn can_compare(self) -> bool {
        matches!(self.group(), TopicGroup::OverTheYears | TopicGroup::InOneYear)
    }

    /// Whether it can show one run less another.
    pub fn has_difference(self) -> bool {
        self.group() == TopicGroup::OverTheYears && !matches!(self, Self::Thinning | Self::Clumping)
    }

    /// Whether it can show the bands of many runs.
    pub fn has_bands(self) -> bool {
        self.group() == TopicGroup::OverTheYears && self != Self::Thinning
    }

    /// Whether it is of the plot, where there is one. The others are always of the whole growth area.
    pub fn follows_plot(self) -> bool {
        self.stand_figure().is_some()
            || matches!(
                self,
                Self::StandTable
                    | Self::Cover
                    | Self::Diameters
                    | Self::Wood
                    | Self::Harvest
                    | Self::Thinning
                    | Self::Ages
                    | Self::Heights
            )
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
            Self::Increment => Some(StandFigure::Increment),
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
            Self::StandTable => "Stand table",
            Self::Cover => "Cover",
            Self::Wood => "Wood balance",
            Self::Harvest => "Harvest",
            Self::Count => "Count",
            Self::Recruitment => "Recruitment",
            Self::Mortality => "Mortality",
            Self::Diameters => "Diameters",
            Self::Ages => "Ages",
            Self::Heights => "Heights",
            Self::Thinning => "Self-thinning",
            Self::Diversity => "Diversity",
            Self::Clumping => "Clumping",
            Self::Climate => "Climate",
            Self::Profile => "Profile",
            Self::CrownMap => "Crown map",
            Self::Light => "Light map",
            Self::Rings => "Growth rings",
            Self::RingWidths => "Ring widths",
            Self::TreeHeight => "Tree height",
            Self::BasalArea
            | Self::TopHeight
            | Self::Volume
            | Self::Carbon
            | Self::Stems
            | Self::Dq
            | Self::Deadwood
            | Self::Increment => self.stand_figure().map_or("", StandFigure::label),
        }
    }

    pub fn help(self, model: ModelKind) -> &'static str {
        match self {
            Self::StandTable => "Each species' figures in this year, on the plot or the whole growth area.",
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
            Self::Increment => "The volume that grows in each year, on a hectare.",
            Self::Wood => {
                "All the wood that has grown, and where it is now: standing, harvested, dead or decayed."
            }
            Self::Harvest => "The volume that has been harvested up to this year, in each class of diameter.",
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
            Self::Profile => "The trees along the transect from the side, and the light on the floor.",
            Self::CrownMap => "The crowns from above, on the plot or on a hectare in the middle.",
            Self::Light => "The light on the floor, on the plot or on a hectare in the middle.",
            Self::Rings => "The cross-section of the picked tree at breast height.",
            Self::RingWidths => "The width of each of the picked tree's rings.",
            Self::TreeHeight => "The picked tree's height and crown base through its life.",
        }
    }

    pub fn can_be_logarithmic(self) -> bool {
        self.stand_figure().is_some()
            || matches!(self, Self::Cover | Self::Count | Self::Recruitment | Self::Mortality)
    }

    pub fn can_choose_species(self) -> bool {
        self.can_compare() && !matches!(self, Self::Diversity | Self::Climate | Self::StandTable)
    }
}
