//! The time of year, and the state of the leaves through it.

use std::borrow::Cow;

use glam::Vec3;

use super::{Look, Season, Skeleton};
use crate::math::smoothstep;
use crate::picture::unit_colour;

/// The months in which the buds burst, the leaves are fully grown, they start to turn, and the last falls.
const BUD_BURST: f32 = 4.2;
const FULL_LEAF: f32 = 6.0;
const TURNING: f32 = 9.1;
const LAST_LEAF: f32 = 11.5;
/// The length of a leaf in the season `Spring` over that of a summer one.
const SPRING_LEAF_SIZE: f32 = 0.7;
/// The share of its leaves that a tree has dropped in the season `Autumn`.
const AUTUMN_FALLEN_SHARE: f32 = 0.12;
/// Leaves smaller than this are still in their buds.
const SMALLEST_LEAF: f32 = 0.1;

/// A time of year in the northern temperate zone: 1 is the start of January, and 13 the end of December.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Month(pub f32);

impl From<Season> for Month {
    fn from(season: Season) -> Self {
        Self(match season {
            Season::Spring => 4.9,
            Season::Summer => 7.1,
            Season::Autumn => 10.3,
            Season::Bare => 1.5,
        })
    }
}

impl Month {
    /// A number of months, taken round the year until it lies from 1 to 13.
    pub fn wrapped(month: f32) -> Self {
        Self((month - 1.0).rem_euclid(12.0) + 1.0)
    }
}

impl std::fmt::Display for Month {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        const NAMES: [&str; 12] =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        const DAYS: [f32; 12] = [31.0, 28.0, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0];
        let since_new_year = (self.0 - 1.0).clamp(0.0, 11.999);
        let index = since_new_year as usize;
        write!(formatter, "{} {}", (since_new_year.fract() * DAYS[index]) as u32 + 1, NAMES[index])
    }
}

/// The state of a tree's leaves. Each field runs from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Phenology {
    /// The length of a leaf over its full length.
    pub size: f32,
    /// How much of the spring colour is left.
    pub freshness: f32,
    /// How far the colour has turned to that of autumn.
    pub turned: f32,
    /// The share of the leaves that have fallen.
    pub fallen: f32,
}

impl Look {
    /// The state of the leaves at a time of year.
    #[doc(hidden)]
    pub fn phenology(&self, month: impl Into<Month>) -> Phenology {
        let month = if self.evergreen { Month::from(Season::Summer) } else { month.into() }.0;
        let [spring, autumn] = [Season::Spring, Season::Autumn].map(|season| Month::from(season).0);
        let ramp = |from: f32, to: f32, at: f32| ((at - from) / (to - from)).clamp(0.0, 1.0);
        let in_spring = month - self.leaf_out;
        let phenology = Phenology {
            size: SPRING_LEAF_SIZE * ramp(BUD_BURST, spring, in_spring)
                + (1.0 - SPRING_LEAF_SIZE) * ramp(spring, FULL_LEAF, in_spring),
            freshness: 1.0 - smoothstep(spring, FULL_LEAF, in_spring),
            turned: smoothstep(TURNING, autumn, month),
            fallen: AUTUMN_FALLEN_SHARE * ramp(0.5 * (TURNING + autumn), autumn, month)
                + (1.0 - AUTUMN_FALLEN_SHARE) * ramp(autumn, LAST_LEAF, month),
        };
        if phenology.size < SMALLEST_LEAF || month >= LAST_LEAF { Phenology::BARE } else { phenology }
    }
}

impl Phenology {
    const BARE: Self = Self { size: 1.0, freshness: 0.0, turned: 1.0, fallen: 1.0 };

    /// Whether there are no leaves.
    pub fn is_bare(self) -> bool {
        self == Self::BARE
    }

    /// The sRGB colour of the leaves.
    pub(super) fn colour(self, look: &Look) -> Vec3 {
        let green = unit_colour(look.leaf_colour).lerp(unit_colour(look.spring_colour), self.freshness);
        green.lerp(unit_colour(look.autumn_colour), self.turned)
    }

    /// The leaves' size and the share of them that is left, each over that of the nearest leafy season.
    fn size_and_share(self) -> (f32, f32) {
        (
            (self.size / SPRING_LEAF_SIZE).min(1.0),
            ((1.0 - self.fallen) / (1.0 - AUTUMN_FALLEN_SHARE)).min(1.0),
        )
    }

    /// The area of the leaves, from 0 to 1 in the three leafy seasons.
    pub(super) fn cover(self) -> f32 {
        let (size, share) = self.size_and_share();
        size * size * share
    }

    /// The skeleton with its single leaves still unfolding, or falling. A spray shows that in its texture.
    pub(super) fn applied_to<'a>(self, skeleton: &'a Skeleton, look: &Look) -> Cow<'a, Skeleton> {
        let (size, share) = self.size_and_share();
        let mut skeleton = Cow::Borrowed(skeleton);
        if !look.is_spray() && !self.is_bare() && size * share < 0.999 {
            let leaves = &mut skeleton.to_mut().leaves;
            leaves.retain(|leaf| leaf.rank < share);
            leaves.iter_mut().for_each(|leaf| leaf.size_m *= size);
        }
        skeleton
    }
}
