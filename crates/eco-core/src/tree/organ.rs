//! Flowers, fruit and cones: a component graph, and where and when a tree bears it.

use serde::{Deserialize, Serialize};

use super::components::{ComponentGraph, Kind, Quantity, Slot, Stem, Whorl};
use crate::Error;
use crate::graph::Polyline;
use crate::parameter;

/// The most uses of components in one organ.
const MAX_USES: u32 = 5000;

/// A prototype that is hung on a tree's twigs. Its graph's time runs from bud to fall.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Organ {
    /// What it is called, in the editor and in the names of exported materials.
    pub name: String,
    /// Where and when the tree bears it.
    pub bearing: Bearing,
    /// What it is made of.
    pub graph: ComponentGraph,
}

parameters! {
    /// Where and when a tree bears an organ.
    pub struct Bearing {
        /// How many stand on a metre of twig.
        density: f32 = 2.0 => "Density", "/m", 0.0..=40.0, within 0.0..=1000.0;
        /// The share of the twigs, the most shaded ones, that bear none.
        shaded: f32 = 0.3 => "Too shaded", "", 0.0..=0.95, within 0.0..=1.0;
        /// The share of the tree's height below which there are none.
        lowest: f32 = 0.0 => "Lowest", "", 0.0..=0.95, within 0.0..=1.0;
        /// The share of each twig, back from its tip, that bears them.
        reach: f32 = 0.8 => "Reach", "", 0.0..=1.0, within 0.0..=1.0;
        /// At 1 they hang straight down, at 0 they point away from the twig, and at -1 they stand upright.
        hang: f32 = 0.0 => "Hang", "", -1.0..=1.0, within -1.0..=1.0;
        /// When the first buds show: 1 is the start of January and 4.5 the middle of April.
        buds_in: f32 = 4.0 => "Buds in", "month", 1.0..=13.0, within 1.0..=13.0;
        /// The time from bud to fall, which is the whole life of the graph.
        lasts: f32 = 4.0 => "Lasts", "months", 0.25..=12.0, within 0.05..=12.0;
        /// How much later than the first buds the last ones show.
        stagger: f32 = 0.2 => "Stagger", "months", 0.0..=2.0, within 0.0..=12.0;
        /// The share that is still on the tree, from bud to fall.
        kept: Polyline = Polyline(vec![(0.0, 1.0), (0.85, 1.0), (1.0, 0.0)]) => "Kept";
        /// The age at which the tree starts to bear, as a share of the age when it is fully grown.
        from_age: f32 = 0.55 => "From age", "", 0.0..=1.0, within 0.0..=1.0;
    }
}

impl Organ {
    /// The most kinds of organ on one species.
    pub const MAX_KINDS: usize = 8;

    /// Checks a species' organs.
    ///
    /// # Errors
    /// Names the organ, and the component or the value in it that is at fault.
    pub fn check_all(organs: &[Self]) -> Result<(), Error> {
        if organs.len() > Self::MAX_KINDS {
            return Err(Error::parameter("organs", format!("has more than {} entries", Self::MAX_KINDS)));
        }
        organs.iter().try_for_each(|organ| {
            let bearing = parameter::check(&organ.bearing).map_err(|error| error.within("bearing"));
            let checked = bearing.and_then(|()| organ.graph.check_within(MAX_USES));
            checked.map_err(|error| error.within(if organ.name.is_empty() { "organs" } else { &organ.name }))
        })
    }

    /// The organ as a plant of its own: on a stalk, turned as it hangs on a twig. Its components keep their
    /// indices.
    pub fn on_stalk(&self) -> ComponentGraph {
        const TIMES: [f32; 4] = [0.25, 0.5, 0.75, 1.0];
        let mut graph = self.graph.clone();
        if graph.check_within(MAX_USES).is_err() {
            return graph;
        }
        let parts = TIMES.into_iter().flat_map(|time| self.graph.parts(0, time));
        let size_m = parts.map(|part| part.at(1.0).0.length() + 0.5 * part.width_m).fold(0.02, f32::max);
        for component in &mut graph.components {
            if let Kind::Stem(stem) = &mut component.kind {
                stem.bark = false;
            }
        }
        let mut stalk = Stem {
            length: Quantity::of((1.0 + self.bearing.hang.max(0.0)) * size_m),
            width: Quantity::of(0.03 * size_m),
            ..Stem::default()
        };
        stalk.surface.colour = [92, 74, 56];
        // It arches over, so that what hangs from it hangs free.
        stalk.curve = Quantity::of(45.0 * (1.0 + self.bearing.hang));
        let joint = Whorl { count: Quantity::of(1.0), spread: stalk.curve.clone(), ..Whorl::default() };
        let [stalk, joint] = [Kind::Stem(stalk), Kind::Whorl(joint)].map(|kind| graph.add(kind));
        graph.components[stalk].schedule.grows = 0.01;
        graph.components[stalk].placement.turn = Quantity::of(35.0);
        graph.components[joint].children = std::mem::take(&mut graph.children);
        graph.link((Some(stalk), Slot::Tip), joint);
        graph.link((None, Slot::Tip), stalk);
        graph
    }
}

impl Bearing {
    /// How far through its life an organ is in a month, if it is on the tree. `lateness` runs from 0 for the
    /// first to bud to 1 for the last.
    pub fn life_at(&self, month: f32, lateness: f32) -> Option<f32> {
        let life = (month - self.buds_in - self.stagger * lateness).rem_euclid(12.0) / self.lasts;
        (life < 1.0).then_some(life)
    }
}
