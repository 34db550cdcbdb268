//! What can be charted.

use clap::ValueEnum;
use eco_core::forest::ModelKind;

use crate::language::term;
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
    pub fn all() -> [(Self, &'static str); 4] {
        [
            (Self::OverTheYears, tr!("topic-over-years")),
            (Self::InOneYear, tr!("topic-in-this-year")),
            (Self::Drawings, tr!("topic-drawings")),
            (Self::PickedTree, tr!("topic-picked-tree")),
        ]
    }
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
            Self::StandTable => tr!("topic-stand-table"),
            Self::Cover => tr!("common-cover"),
            Self::Wood => tr!("common-wood-balance"),
            Self::Harvest => tr!("topic-harvest"),
            Self::Count => tr!("topic-count"),
            Self::Recruitment => tr!("topic-recruitment"),
            Self::Mortality => tr!("common-mortality"),
            Self::Diameters => tr!("topic-diameters"),
            Self::Ages => tr!("topic-ages"),
            Self::Heights => tr!("topic-heights"),
            Self::Thinning => tr!("common-self-thinning"),
            Self::Diversity => tr!("common-diversity"),
            Self::Clumping => tr!("common-clumping"),
            Self::Climate => tr!("common-climate"),
            Self::Profile => tr!("topic-profile"),
            Self::CrownMap => tr!("topic-crown-map"),
            Self::Light => tr!("topic-light-map"),
            Self::Rings => tr!("topic-growth-rings"),
            Self::RingWidths => tr!("topic-ring-widths"),
            Self::TreeHeight => tr!("topic-tree-height"),
            Self::BasalArea
            | Self::TopHeight
            | Self::Volume
            | Self::Carbon
            | Self::Stems
            | Self::Dq
            | Self::Deadwood
            | Self::Increment => term(self.stand_figure().map_or("", StandFigure::label)),
        }
    }

    pub fn help(self, model: ModelKind) -> &'static str {
        match self {
            Self::StandTable => tr!("topic-each-species-figures-in"),
            Self::Cover => tr!("topic-share-of-ground-under"),
            Self::BasalArea => {
                tr!("topic-cross-section-at-breast")
            }
            Self::TopHeight => tr!("topic-mean-height-of-100"),
            Self::Volume => tr!("topic-living-wood-of-7"),
            Self::Carbon => tr!("topic-carbon-in-living-stems"),
            Self::Stems => tr!("topic-trees-of-7-cm"),
            Self::Dq => tr!("topic-quadratic-mean-diameter-that"),
            Self::Deadwood => tr!("topic-snags-and-logs-that"),
            Self::Increment => tr!("topic-volume-that-grows-in"),
            Self::Wood => {
                tr!("topic-all-wood-that-has")
            }
            Self::Harvest => tr!("topic-volume-that-has-been"),
            Self::Count => tr!("topic-number-of-plants"),
            Self::Recruitment => tr!("topic-seedlings-that-establish-in"),
            Self::Mortality => tr!("topic-plants-that-die-in"),
            Self::Diameters => tr!("topic-stems-of-7-cm"),
            Self::Ages => tr!("topic-plants-in-each-class-of"),
            Self::Heights => tr!("topic-plants-in-each-class"),
            Self::Thinning if model == ModelKind::Calibrated => {
                tr!("topic-stems-against-their-mean")
            }
            Self::Thinning => tr!("topic-mean-mass-against-density"),
            Self::Diversity => tr!("topic-shannons-index-0-for"),
            Self::Clumping => {
                tr!("topic-hopkinss-index-1-for")
            }
            Self::Climate => {
                tr!("topic-walter-and-lieths-diagram")
            }
            Self::Profile => tr!("topic-trees-along-transect-from"),
            Self::CrownMap => tr!("topic-crowns-from-above-on"),
            Self::Light => tr!("topic-light-on-floor-on"),
            Self::Rings => tr!("topic-cross-section-of-picked"),
            Self::RingWidths => tr!("topic-width-of-each-of"),
            Self::TreeHeight => tr!("topic-picked-trees-height-and"),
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
