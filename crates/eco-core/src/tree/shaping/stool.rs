//! Several trunks from one stool: turned and scaled copies of the tree, which lean apart and keep to their own sides.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3};

use crate::random::hash_unit;
use crate::tree::skeleton::{Blades, Leaf, Segment, Skeleton, too_many};
use crate::{Error, TreePart};

/// The smallest trunk is lower than the first by this share.
const HEIGHT_SPREAD: f32 = 0.24;

/// Each of n trunks is thinner than a single one by n to this power.
const THINNING_EXPONENT: f32 = -0.25;

/// A trunk turns back toward the vertical by this share of its lean, over its height.
const RIGHTING: f32 = 0.9;

/// Branches reach this share of the tree's height into a neighbour's side.
const OVERLAP_SHARE: f32 = 0.035;

parameters! {
    /// Several trunks that grow from one stool.
    pub struct Stool {
        /// Whether the trunks are added.
        enabled: bool = true => "On";
        /// How many there are.
        trunks: u32 = 1 => "Trunks", "", 1..=7, within 1..=12;
        /// The angle of each from the vertical, at its foot.
        spread: f32 = 18.0 => "Spread", "°", 0..=40, within 0..=70;
    }
}

impl Skeleton {
    pub(super) fn grow_from_stool(&mut self, stool: &Stool) -> Result<(), Error> {
        let count = stool.trunks as usize;
        // A plant made of components gets more stems from a whorl at its root.
        if !stool.enabled || count < 2 || self.plant.is_some() {
            return Ok(());
        }
        if count * self.segments.len() > Self::MAX_SEGMENTS {
            return Err(too_many(TreePart::Segments));
        }
        if (count * self.leaves.len()) as u64 > Self::MAX_LEAVES {
            return Err(too_many(TreePart::Leaves));
        }
        let trunks: Vec<Self> = (0..count).map(|number| self.as_trunk_of_stool(stool, number)).collect();
        self.segments.clear();
        self.leaves.clear();
        self.blades = Blades::default();
        trunks.into_iter().for_each(|trunk| self.append(trunk));
        Ok(())
    }

    fn as_trunk_of_stool(&self, stool: &Stool, number: usize) -> Self {
        let count = stool.trunks as f32;
        let random =
            |draw: u64| hash_unit(u64::from(self.segments[0].length_m.to_bits()) + number as u64, draw) - 0.5;
        let azimuth = TAU * (number as f32 + 0.2 * random(0)) / count + 0.2;
        let outward = Vec3::new(azimuth.cos(), 0.0, azimuth.sin());
        let mut trunk = self.clone();
        trunk.scale(1.0 - HEIGHT_SPREAD * number as f32 / (count - 1.0));
        trunk.segments.iter_mut().for_each(|segment| segment.radius_m *= count.powf(THINNING_EXPONENT));
        let height_m = trunk.bounds().1.y.max(1e-3);
        let foot = outward * (0.55 * trunk.trunk_radius_m() / (PI / count).sin());
        let lean = Vec3::Y.cross(outward) * (stool.spread.to_radians() * (1.0 + 0.6 * random(1)));
        let spin = Quat::from_rotation_y(2.4 * number as f32);
        trunk.bend(|_, segment| match segment.parent {
            None => {
                segment.base = spin * segment.base + foot;
                Quat::from_scaled_axis(lean) * spin
            }
            Some(_) if segment.g == 0 => {
                Quat::from_scaled_axis(-lean * (RIGHTING * segment.length_m / height_m))
            }
            Some(_) => Quat::IDENTITY,
        });

        // The side of a trunk is a wedge about its direction.
        let (sin, cos) = (PI / count).sin_cos();
        let trespasses = |segment: &Segment| {
            let tip = segment.tip();
            segment.g > 0
                && tip.cross(outward).y.abs() * cos - tip.dot(outward) * sin > OVERLAP_SHARE * height_m
        };
        trunk.remove(trunk.segments.iter().map(trespasses).collect());
        trunk
    }

    /// Adds the wood and the leaves of another tree.
    fn append(&mut self, other: Self) {
        let first = self.segments.len() as u32;
        let first_blade = self.blades.blades.len() as u32;
        let first_triangle = self.blades.triangles.len() as u32;
        self.segments.extend(
            other
                .segments
                .iter()
                .map(|segment| Segment { parent: segment.parent.map(|parent| first + parent), ..*segment }),
        );
        let first_leaf = self.leaves.len();
        self.leaves.extend((first_leaf..).zip(&other.leaves).map(|(number, leaf)| Leaf {
            segment: first + leaf.segment,
            blade: leaf.blade.map(|blade| first_blade + blade),
            rank: Leaf::rank_of(number),
            ..*leaf
        }));
        self.blades.triangles.extend(other.blades.triangles);
        self.blades.blades.extend(other.blades.blades.into_iter().map(|mut blade| {
            blade.triangles = first_triangle + blade.triangles.start..first_triangle + blade.triangles.end;
            blade
        }));
    }
}
