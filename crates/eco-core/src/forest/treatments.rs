//! The parameters of silviculture in the calibrated model: thinning, felling, planting in rows and fencing.

use serde::{Deserialize, Serialize};

choices! {
    /// Which trees a thinning takes.
    pub enum ThinningMethod {
        /// The thinnest trees, compared with their neighbours.
        FromBelow,
        /// Thick trees that crowd a still thicker one.
        FromAbove,
        /// The competitors of future trees, the strongest first.
        FutureTrees,
    }
}

parameters! {
    /// Fells trees until a number of stems or a basal area is left. If both are given, it stops at the first.
    pub struct Thinning {
        /// Which trees are taken.
        method: ThinningMethod = ThinningMethod::FromBelow => "Method";
        /// The stems of 7 cm and more that are left on a hectare.
        stems: Option<f32> = None => "Stems left", "/ha", 50..=3000, within 0..=100_000;
        /// The basal area that is left.
        basal_area: Option<f32> = None => "Basal area left", "m²/ha", 5..=60, within 0..=1000;
        /// How many future trees are chosen on a hectare, unless the event names them.
        future_trees: f32 = 120.0 => "Future trees", "/ha", 20..=400, within 1..=2000;
        /// Only these species are felled. With none, all are.
        species: Vec<String> = Vec::new() => "Species";
    }
}

parameters! {
    /// Fells the trees that have reached a diameter, the thickest first.
    pub struct TargetDiameter {
        /// The diameter at breast height from which a tree is felled.
        diameter: f32 = 50.0 => "Diameter", "cm", 20..=100, within 7..=1000;
        /// The share of those trees that is felled at a time.
        share: f32 = 1.0 => "Share felled", "", 0..=1;
        /// Only these species are felled. With none, all are.
        species: Vec<String> = Vec::new() => "Species";
    }
}

parameters! {
    /// Opens the canopy evenly for seedlings, and later fells the old trees that sheltered them.
    pub struct Shelterwood {
        /// The basal area that the seeding cut leaves, in thick trees that are evenly spread.
        basal_area: f32 = 15.0 => "Basal area left", "m²/ha", 5..=40, within 0..=1000;
        /// The years from the seeding cut to the final felling.
        years: u32 = 20 => "Final felling in", "years", 5..=50, within 1..=1000;
    }
}

parameters! {
    /// Cuts round gaps where the stand is densest. Saplings are spared.
    pub struct GroupFelling {
        /// The width of a gap.
        diameter: f32 = 30.0 => "Gap width", "m", 10..=80, within 5..=1000;
        /// The share of the area that the gaps take.
        share: f32 = 0.2 => "Share of area", "", 0..=0.5;
    }
}

parameters! {
    /// Plants young trees in straight rows.
    pub struct RowPlanting {
        /// The species, which take the rows in turn.
        species: Vec<String> = Vec::new() => "Species";
        /// How many rows of one species lie side by side.
        rows_each: u32 = 3 => "Rows of each", "", 1..=10, within 1..=1000;
        /// From one row to the next.
        row_spacing: f32 = 2.5 => "Between rows", "m", 1..=6, within 0.2..=1000;
        /// From one tree to the next in a row.
        spacing: f32 = 2.0 => "In the row", "m", 0.5..=6, within 0.2..=1000;
        /// The compass bearing along which the rows run.
        bearing: f32 = 0.0 => "Bearing", "°", 0..=180, within -360..=360;
        /// The trees' age. They are as large as if they had grown there in the open.
        age: u32 = 3 => "Age", "years", 1..=20, within 0..=60_000;
    }
}

parameters! {
    /// Keeps deer from browsing seedlings.
    pub struct Fence {
        /// How long it stands.
        years: u32 = 20 => "For", "years", 1..=50, within 1..=100_000;
    }
}

parameters! {
    /// Fells the trees that the event names.
    pub struct Felling {
        /// Whether the trunks are left lying as deadwood, and not harvested.
        leave_lying: bool = false => "Leave lying";
    }
}

/// One tree that an event names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TreeMark {
    /// Its id.
    pub id: u64,
    /// Where it stands, in metres east and north of the terrain's south-west corner. In another history another tree
    /// may have the id, and this keeps that one from being taken for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<(f32, f32)>,
}

impl TreeMark {
    /// The tree of this id, if it stands `at` that point or none is given.
    pub fn new(id: u64, at: Option<(f32, f32)>) -> Self {
        Self { id, at }
    }
}
