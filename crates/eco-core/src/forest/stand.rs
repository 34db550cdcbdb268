use serde::{Deserialize, Serialize};

/// A forester's figures for the trees of 7 cm and more, on a hectare of the growth area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StandFigures {
    /// The number of stems.
    pub stems_ha: f32,
    /// Their cross-section at breast height.
    pub basal_area_m2_ha: f32,
    /// The diameter of the tree of mean basal area, or 0 if there are no trees.
    pub dq_cm: f32,
    /// The mean height of the 100 thickest trees a hectare, or of all if there are fewer.
    pub top_height_m: f32,
    /// The volume of wood that is at least 7 cm thick.
    pub volume_m3_ha: f32,
    /// The carbon in stems and branches.
    pub carbon_t_ha: f32,
    /// The volume of snags and logs that has not yet rotted.
    pub deadwood_m3_ha: f32,
}

/// The stand figures of one year of the calibrated model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stand {
    /// Of each species.
    pub species: Vec<StandFigures>,
    /// Of all together.
    pub total: StandFigures,
    /// The share of the ground that is under any crown.
    pub canopy_cover: f32,
}

impl Stand {
    /// Thinner trees are not counted.
    pub const MIN_DBH_CM: f32 = 7.0;

    /// Whether a run of this many species could have had it.
    pub(super) fn is_valid(&self, species: usize) -> bool {
        const MAX_FIGURE: f32 = 1e12;
        let is_valid = |own: &StandFigures| {
            [
                own.stems_ha,
                own.basal_area_m2_ha,
                own.dq_cm,
                own.top_height_m,
                own.volume_m3_ha,
                own.carbon_t_ha,
                own.deadwood_m3_ha,
            ]
            .iter()
            .all(|figure| (0.0..MAX_FIGURE).contains(figure))
        };
        self.species.len() == species
            && self.species.iter().chain([&self.total]).all(is_valid)
            && (0.0..MAX_FIGURE).contains(&self.canopy_cover)
    }
}
