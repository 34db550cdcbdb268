//! Edits of single limbs, and the paths by which they hold on to them.
//!
//! A path names a trunk, and then on each stem the side branch to take, counted from its base. It does not depend on lengths or
//! angles, so it finds the same limb while the graphs and the age change.

use std::ops::Range;

use glam::{Quat, Vec3};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::random::mix;
use crate::tree::skeleton::{Skeleton, StemEnd};

const MAX_EDITS: usize = 1000;

/// The share of a bend that is at the limb's base. The share rises evenly from there to the point that was dragged, and its
/// mean on the way is 1, so that point turns by the whole bend.
const BEND_AT_BASE: f32 = 0.6;

/// A change to one limb and all that it bears.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LimbEdit {
    /// Whether it is applied.
    pub enabled: bool,
    /// The number of the trunk, and of each side branch on the way from there, all from 0.
    pub limb: Vec<u32>,
    /// The share of the limb's length at which it is cut, or by which it was dragged.
    pub at: f32,
    /// Whether the limb is cut off there.
    pub cut: bool,
    /// Its turn, as an axis that is as long as the angle in degrees.
    pub bend: [f32; 3],
    /// The factor on its length.
    pub length: f32,
    /// The factor on its thickness.
    pub thickness: f32,
}

impl Default for LimbEdit {
    fn default() -> Self {
        Self {
            enabled: true,
            limb: vec![0],
            at: 0.5,
            cut: false,
            bend: [0.0; 3],
            length: 1.0,
            thickness: 1.0,
        }
    }
}

impl LimbEdit {
    /// The limits of the factors on length and thickness.
    #[doc(hidden)]
    pub const FACTORS: std::ops::RangeInclusive<f32> = 0.1..=5.0;
}

pub(super) fn check(edits: &[LimbEdit]) -> Result<(), Error> {
    if edits.len() > MAX_EDITS {
        return Err(Error::parameter(
            "edits",
            format!("has {} entries, and the limit is {MAX_EDITS}", edits.len()),
        ));
    }
    for (number, edit) in (1..).zip(edits) {
        let values = [
            ("at", edit.at, 0.0..=1.0),
            ("length", edit.length, LimbEdit::FACTORS),
            ("thickness", edit.thickness, LimbEdit::FACTORS),
            ("bend", Vec3::from(edit.bend).length(), 0.0..=360.0),
        ];
        if let Some((name, value, limits)) =
            values.into_iter().find(|(_, value, limits)| !limits.contains(value))
        {
            let problem = format!(
                "is {value} in edit {number}, but must be from {} to {}",
                limits.start(),
                limits.end()
            );
            return Err(Error::parameter(name, problem).within("edits"));
        }
    }
    Ok(())
}

/// The stems of a skeleton, as a tree.
#[doc(hidden)]
pub struct Limbs {
    stems: Vec<Range<usize>>,
    /// For each stem, its parent stem and its number on that.
    places: Vec<(Option<usize>, u32)>,
    /// The trunks, and then each stem's side branches from its base outward.
    children: Vec<Vec<usize>>,
}

impl Limbs {
    /// Indexes a skeleton.
    pub fn of(skeleton: &Skeleton) -> Self {
        let stems: Vec<_> = skeleton.stems().collect();
        let mut limbs =
            Self { places: vec![(None, 0); stems.len()], children: vec![Vec::new(); stems.len() + 1], stems };
        let mut order: Vec<usize> = (0..limbs.stems.len()).collect();
        // Those on one segment keep the order in which they grew, which cuts and bends do not change.
        order.sort_by_key(|&stem| skeleton.segments[limbs.stems[stem].start].parent);
        for stem in order {
            let parent = skeleton.segments[limbs.stems[stem].start]
                .parent
                .map(|parent| limbs.stem_of(parent as usize));
            let siblings = &mut limbs.children[parent.map_or(0, |parent| parent + 1)];
            limbs.places[stem] = (parent, siblings.len() as u32);
            siblings.push(stem);
        }
        limbs
    }

    fn stem_of(&self, segment: usize) -> usize {
        self.stems.partition_point(|stem| stem.end <= segment)
    }

    /// The segments of the stem at the end of a path, if the tree has it.
    pub fn find(&self, path: &[u32]) -> Option<Range<usize>> {
        let step = |list: usize, &number: &u32| Some(self.children[list].get(number as usize)? + 1);
        Some(self.stems[path.iter().try_fold(0, step)?.checked_sub(1)?].clone())
    }

    /// The path to the stem that holds a segment.
    pub fn path_to(&self, segment: usize) -> Vec<u32> {
        let stems = std::iter::successors(Some(self.stem_of(segment)), |&stem| self.places[stem].0);
        let mut path: Vec<u32> = stems.map(|stem| self.places[stem].1).collect();
        path.reverse();
        path
    }

    /// Each stem with a hash of its path.
    pub(super) fn with_keys(&self) -> impl Iterator<Item = (u64, &Range<usize>)> {
        let mut keys = Vec::with_capacity(self.stems.len());
        for &(parent, number) in &self.places {
            keys.push(mix(parent.map_or(0, |parent| keys[parent]), number.into()));
        }
        keys.into_iter().zip(&self.stems)
    }
}

impl Skeleton {
    fn length_m(&self, segments: Range<usize>) -> f32 {
        self.segments[segments].iter().map(|segment| segment.length_m).sum()
    }

    /// The segment at a share of a stem's length, and the fraction of that segment.
    #[doc(hidden)]
    pub fn place_on(&self, stem: Range<usize>, share: f32) -> (usize, f32) {
        let mut left_m = share * self.length_m(stem.clone());
        for index in stem.clone() {
            let length_m = self.segments[index].length_m;
            if left_m <= length_m && length_m > 0.0 {
                return (index, left_m / length_m);
            }
            left_m -= length_m;
        }
        (stem.rev().find(|&index| self.segments[index].length_m > 0.0).unwrap_or(0), 1.0)
    }

    /// The inverse of [`Self::place_on`].
    #[doc(hidden)]
    pub fn share_of(&self, stem: Range<usize>, (segment, along): (usize, f32)) -> f32 {
        ((self.length_m(stem.start..segment) + along * self.segments[segment].length_m)
            / self.length_m(stem).max(1e-9))
        .min(1.0)
    }

    /// For each segment, whether it is this one or grows from it.
    #[doc(hidden)]
    pub fn subtree(&self, first: usize) -> Vec<bool> {
        let mut flags = vec![false; self.segments.len()];
        flags[first] = true;
        self.spread_to_descendants(&mut flags);
        flags
    }

    /// The stem that an edit holds on to, unless it is gone.
    #[doc(hidden)]
    pub fn limb_of(&self, limbs: &Limbs, edit: &LimbEdit) -> Option<Range<usize>> {
        limbs.find(&edit.limb).filter(|stem| self.length_m(stem.clone()) > 0.0)
    }

    pub(super) fn edit_limbs(&mut self, edits: &[LimbEdit]) {
        if edits.is_empty() {
            return;
        }
        let limbs = Limbs::of(self);
        for edit in edits.iter().filter(|edit| edit.enabled) {
            let Some(stem) = self.limb_of(&limbs, edit) else { continue };
            let is_moved = self.subtree(stem.start);
            let parent_m =
                self.segments[stem.start].parent.map(|parent| self.segments[parent as usize].radius_m);
            // A limb cannot outgrow the wood that it stands on.
            let own_m = self.segments[stem.start].radius_m;
            let thickness = parent_m
                .filter(|&parent_m| parent_m > 0.0)
                .map_or(edit.thickness, |parent_m| edit.thickness.min((parent_m / own_m).max(1.0)));
            let bend = Vec3::from(edit.bend).map(f32::to_radians);
            let dragged_m = (edit.at * self.length_m(stem.clone())).max(1e-6);
            let mut travelled_m = 0.0;
            let mut turned = 0.0;
            self.bend(|index, segment| {
                let mut turn = Quat::IDENTITY;
                if stem.contains(&index) {
                    // The mean, over this segment, of the way to the dragged point.
                    let way = ((travelled_m + (travelled_m + segment.length_m).min(dragged_m))
                        / (2.0 * dragged_m))
                        .min(1.0);
                    let share = BEND_AT_BASE + 2.0 * (1.0 - BEND_AT_BASE) * way;
                    turn = Quat::from_scaled_axis(bend * (share - std::mem::replace(&mut turned, share)));
                    travelled_m += segment.length_m;
                }
                if is_moved[index] {
                    // Side branches gain less length than the limb itself, or it would only be scaled.
                    segment.length_m *= if stem.contains(&index) { edit.length } else { edit.length.sqrt() };
                    segment.radius_m *= thickness;
                }
                turn
            });
            if edit.cut {
                self.sever(&[self.place_on(stem, edit.at)], StemEnd::Sawn);
            }
        }
    }
}
