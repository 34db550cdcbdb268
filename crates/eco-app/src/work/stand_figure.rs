//! The stand figures of the calibrated model, as charts, summaries and ensembles name them.

use eco_core::forest::StandFigures;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StandFigure {
    Stems,
    BasalArea,
    Dq,
    TopHeight,
    Volume,
    Carbon,
    Deadwood,
    Increment,
    Cover,
    Planted,
    Harvested,
    Died,
    Decayed,
}

impl StandFigure {
    /// Those that summaries and ensembles give beside count and cover.
    pub const ALL: [Self; 8] = [
        Self::Stems,
        Self::BasalArea,
        Self::Dq,
        Self::TopHeight,
        Self::Volume,
        Self::Carbon,
        Self::Deadwood,
        Self::Increment,
    ];

    /// The columns of a stand table.
    pub const TABLE: [Self; 9] = [
        Self::Stems,
        Self::BasalArea,
        Self::Dq,
        Self::TopHeight,
        Self::Volume,
        Self::Increment,
        Self::Carbon,
        Self::Deadwood,
        Self::Cover,
    ];

    /// The wood that comes and goes in a year, beside the increment.
    pub const FLOWS: [Self; 4] = [Self::Planted, Self::Harvested, Self::Died, Self::Decayed];

    pub fn label(self) -> &'static str {
        match self {
            Self::Stems => "Stems",
            Self::BasalArea => "Basal area",
            Self::Dq => "Dq",
            Self::TopHeight => "Top height",
            Self::Volume => "Volume",
            Self::Carbon => "Carbon",
            Self::Deadwood => "Deadwood",
            Self::Increment => "Increment",
            Self::Cover => "Canopy cover",
            Self::Planted => "Planted",
            Self::Harvested => "Harvested",
            Self::Died => "Died",
            Self::Decayed => "Decayed",
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Stems => "/ha",
            Self::BasalArea => "m²/ha",
            Self::Dq => "cm",
            Self::TopHeight => "m",
            Self::Volume | Self::Deadwood => "m³/ha",
            Self::Increment | Self::Planted | Self::Harvested | Self::Died | Self::Decayed => "m³/ha/yr",
            Self::Cover => "%",
            Self::Carbon => "t/ha",
        }
    }

    /// Its heading in a table, and its key in JSON.
    pub fn column(self) -> &'static str {
        match self {
            Self::Stems => "stems_ha",
            Self::BasalArea => "basal_area_m2_ha",
            Self::Dq => "dq_cm",
            Self::TopHeight => "top_height_m",
            Self::Volume => "volume_m3_ha",
            Self::Carbon => "carbon_t_ha",
            Self::Deadwood => "deadwood_m3_ha",
            Self::Increment => "increment_m3_ha",
            Self::Cover => "canopy_cover_percent",
            Self::Planted => "planted_m3_ha",
            Self::Harvested => "harvested_m3_ha",
            Self::Died => "died_m3_ha",
            Self::Decayed => "decayed_m3_ha",
        }
    }

    /// The decimal places that it is shown with.
    pub fn decimals(self) -> usize {
        usize::from(matches!(self, Self::BasalArea | Self::Dq | Self::TopHeight | Self::Increment))
    }

    pub fn of(self, figures: &StandFigures) -> f64 {
        f64::from(match self {
            Self::Stems => figures.stems_ha,
            Self::BasalArea => figures.basal_area_m2_ha,
            Self::Dq => figures.dq_cm,
            Self::TopHeight => figures.top_height_m,
            Self::Volume => figures.volume_m3_ha,
            Self::Carbon => figures.carbon_t_ha,
            Self::Deadwood => figures.deadwood_m3_ha,
            // As differences of stocks, these can be below zero by a rounding error.
            Self::Increment => figures.increment_m3_ha.clamp(0.0, f32::MAX),
            Self::Decayed => figures.decayed_m3_ha.clamp(0.0, f32::MAX),
            Self::Cover => 100.0 * figures.canopy_cover,
            Self::Planted => figures.planted_m3_ha,
            Self::Harvested => figures.harvested_m3_ha,
            Self::Died => figures.died_m3_ha,
        })
    }

    /// [`Self::of`], unless it is a mean over no trees.
    pub fn measured(self, figures: &StandFigures) -> Option<f64> {
        let is_mean = matches!(self, Self::Dq | Self::TopHeight);
        (!is_mean || figures.stems_ha > 0.0).then(|| self.of(figures))
    }
}
