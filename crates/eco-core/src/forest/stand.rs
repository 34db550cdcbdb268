use serde::{Deserialize, Serialize};

/// A forester's figures for the trees of 7 cm and more, on a hectare.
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
    /// The share of the ground that is under a crown, of a tree of any size.
    pub canopy_cover: f32,
    /// The volume that grew in the year, with that of the trees that reached 7 cm.
    pub increment_m3_ha: f32,
    /// The volume that plantings and tables of stems brought in the year.
    pub planted_m3_ha: f32,
    /// The volume that was felled and taken away in the year.
    pub harvested_m3_ha: f32,
    /// The volume that became deadwood in the year.
    pub died_m3_ha: f32,
    /// The deadwood that rotted or burnt in the year.
    pub decayed_m3_ha: f32,
}

impl StandFigures {
    /// Sets the increment and the decay by the control method: from the change in stock, and what came and went.
    fn set_flows(&mut self, before: &Self) {
        self.increment_m3_ha = self.volume_m3_ha - before.volume_m3_ha
            + (self.died_m3_ha + self.harvested_m3_ha - self.planted_m3_ha);
        self.decayed_m3_ha = before.deadwood_m3_ha - self.deadwood_m3_ha + self.died_m3_ha;
    }

    fn is_valid(&self) -> bool {
        const MAX_FIGURE: f32 = 1e12;
        let amounts = [
            self.stems_ha,
            self.basal_area_m2_ha,
            self.dq_cm,
            self.top_height_m,
            self.volume_m3_ha,
            self.carbon_t_ha,
            self.deadwood_m3_ha,
            self.canopy_cover,
            self.increment_m3_ha.abs(),
            self.planted_m3_ha,
            self.harvested_m3_ha,
            self.died_m3_ha,
            self.decayed_m3_ha.abs(),
        ];
        amounts.iter().all(|figure| (0.0..MAX_FIGURE).contains(figure))
    }
}

/// One year's harvest of one species in one class of diameter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HarvestClass {
    /// The position of the species.
    pub species: u8,
    /// The class reaches from this diameter to [`Self::WIDTH_CM`] more.
    pub from_cm: u16,
    /// The trees on a hectare.
    pub stems_ha: f32,
    /// Their volume.
    pub volume_m3_ha: f32,
}

impl HarvestClass {
    /// The width of a class.
    pub const WIDTH_CM: u16 = 10;
}

/// The stand figures of one year of the calibrated model, for the growth area or a plot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stand {
    /// Of each species.
    pub species: Vec<StandFigures>,
    /// Of all together.
    pub total: StandFigures,
    /// The classes in which anything was harvested in the year.
    pub harvest: Vec<HarvestClass>,
}

impl Stand {
    /// Thinner trees are not counted.
    pub const MIN_DBH_CM: f32 = 7.0;

    /// Sets the increments and the decay. `before` is the same ground a year earlier, unless it was bare.
    pub(super) fn set_flows(&mut self, before: Option<&Self>) {
        for (index, figures) in self.species.iter_mut().enumerate() {
            figures.set_flows(&before.map(|before| before.species[index]).unwrap_or_default());
        }
        self.total.set_flows(&before.map(|before| before.total).unwrap_or_default());
    }

    /// Makes the increments and the decay NaN, for a stand whose year before is not known.
    pub(super) fn without_flows(mut self) -> Self {
        for figures in self.species.iter_mut().chain([&mut self.total]) {
            figures.increment_m3_ha = f32::NAN;
            figures.decayed_m3_ha = f32::NAN;
        }
        self
    }

    /// Whether a run of this many species could have had it.
    pub(super) fn is_valid(&self, species: usize) -> bool {
        let is_valid = |class: &HarvestClass| {
            usize::from(class.species) < species
                && class.stems_ha.is_finite()
                && class.volume_m3_ha.is_finite()
        };
        self.species.len() == species
            && self.species.iter().chain([&self.total]).all(StandFigures::is_valid)
            && self.harvest.iter().all(is_valid)
    }
}
