//! The foliage of a coarse LOD: fewer, larger cards (stochastic pruning) that cover as much as all did, and fill the
//! same bounding box.
//!
//! An enlarged spray keeps its centre, and reaches back along its branch to wood that the mesh still has. So it does not
//! float, and the crown is not hollowed out from the outside.

use glam::{Vec3, Vec3A};

use super::cards::{self, CardBuilder, Crown, Limits, Placement};
use super::silhouette;
use super::tessellation::{Ring, nearest_on_axis};
use super::tube_list::TubeList;
use super::vertex::Card;
use crate::tree::skeleton::Leaf;

/// How far an enlarged leaf moves toward the crown's centre, over the length that it gains.
const INSET: f32 = 0.04;

/// The size of the silhouette's grids over that of the crown.
const SILHOUETTE_MARGIN: f32 = 1.05;

/// The cards that are sampled for the silhouette: of the full crown, and in each step of the search.
const FULL_SAMPLES: usize = 30_000;
const STEP_SAMPLES: usize = 6000;

/// The least enlargement, and the greatest over the one that keeps the total area.
const MIN_ENLARGEMENT: f32 = 0.4;
const MAX_ENLARGEMENT: f32 = 1.8;

/// How far the enlargement goes from keeping the silhouette toward keeping the area. With the silhouette alone, the eye
/// would see deeper into the crown's shade.
const AREA_WEIGHT: f32 = 0.12;

/// The most that a spray is stretched to reach wood, over the length that it should have.
const MAX_STRETCH: f32 = 2.4;

/// The least width of a stretched spray, over that which would keep its proportions.
const MIN_BREADTH: f32 = 0.5;

struct Pruning<'a> {
    crown: Crown<'a>,
    /// Each segment's tube, as it is meshed.
    tubes: Vec<&'a [Ring]>,
    limits: Limits,
    /// The leaves that touch the sides of the bounding box, each with the corner that does.
    outermost: Vec<(Leaf, Vec3A)>,
}

/// The foliage as at most `count` cards, on the wood of `tubes`. `wood_bounds` are those of all the wood.
pub(super) fn build(
    crown: Crown<'_>,
    count: usize,
    tubes: &TubeList,
    wood_bounds: (Vec3, Vec3),
) -> Vec<Card> {
    if count == 0 {
        return Vec::new();
    }
    let leaves = &crown.skeleton.leaves;
    let full = cards::full_size(crown);
    let mut limits =
        Limits { low: wood_bounds.0.min(Vec3::ZERO).into(), high: wood_bounds.1.max(Vec3::ZERO).into() };
    let mut outermost = Vec::new();
    for (direction, index) in outermost_cards(&full) {
        let corners = full[index].corners().map(|corner| Vec3A::from(corner.position()));
        let corner = corners
            .into_iter()
            .max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))
            .unwrap_or(corners[0]);
        limits = Limits { low: limits.low.min(corner), high: limits.high.max(corner) };
        if direction != Vec3A::NEG_Y || corner.y < 0.0 {
            outermost.push((leaves[index], corner));
        }
    }
    outermost.truncate(count / 2);
    let pruning =
        Pruning { crown, tubes: tubes.rings_by_segment(crown.skeleton.segments.len()), limits, outermost };

    let kept = pruning.select(count);
    let grid = silhouette::Bounds {
        centre: limits.low.midpoint(limits.high),
        half_size: SILHOUETTE_MARGIN * (limits.high - limits.low) / 2.0 + 1e-3,
    };
    let stride = (full.len() / FULL_SAMPLES) | 1;
    let target = grid.coverage(full.iter().step_by(stride).copied(), stride as f32);
    let stride = (kept.len() / STEP_SAMPLES) | 1;
    let same_area = (leaves.len() as f32 / kept.len() as f32).sqrt();
    let enlargement =
        silhouette::solve(target, same_area, MIN_ENLARGEMENT..=MAX_ENLARGEMENT * same_area, |enlargement| {
            let mut builder = CardBuilder::new(crown);
            let cards = kept.iter().step_by(stride).map(|leaf| pruning.card(&mut builder, leaf, enlargement));
            grid.coverage(cards, stride as f32)
        });
    let enlargement = enlargement * (same_area / enlargement).powf(AREA_WEIGHT);
    cards::for_each_leaf(crown, &kept, |builder, leaf| pruning.card(builder, leaf, enlargement))
}

/// For each direction along an axis, the index of the card that reaches furthest. The top comes first.
fn outermost_cards(cards: &[Card]) -> [(Vec3A, usize); 6] {
    let directions = [Vec3A::Y, Vec3A::X, Vec3A::Z, Vec3A::NEG_X, Vec3A::NEG_Z, Vec3A::NEG_Y];
    let mut furthest = [(f32::MIN, 0); 6];
    for (index, (low, high)) in cards.iter().map(Card::bounds).enumerate() {
        for (furthest, reach_m) in furthest.iter_mut().zip([high.y, high.x, high.z, -low.x, -low.z, -low.y]) {
            *furthest = if reach_m > furthest.0 { (reach_m, index) } else { *furthest };
        }
    }
    std::array::from_fn(|side| (directions[side], furthest[side].1))
}

impl Pruning<'_> {
    /// The corner with which a leaf touches the bounding box, if it does.
    fn outermost_corner(&self, leaf: &Leaf) -> Option<Vec3A> {
        self.outermost
            .iter()
            .find(|(outermost, _)| outermost.rank == leaf.rank && outermost == leaf)
            .map(|found| found.1)
    }

    /// The outermost leaves and those of lowest rank, `count` at most, in their original order.
    fn select(&self, count: usize) -> Vec<Leaf> {
        let leaves = &self.crown.skeleton.leaves;
        if count >= leaves.len() {
            return leaves.clone();
        }
        let mut ranks: Vec<u32> = leaves.iter().map(|leaf| leaf.rank.to_bits()).collect();
        let first_dropped = *ranks.select_nth_unstable(count - self.outermost.len()).1;
        let is_kept =
            |leaf: &&Leaf| leaf.rank.to_bits() < first_dropped || self.outermost_corner(leaf).is_some();
        leaves.iter().filter(is_kept).copied().collect()
    }

    fn card(&self, builder: &mut CardBuilder<'_>, leaf: &Leaf, enlargement: f32) -> Card {
        let own = builder.placement(leaf);
        let placement = if self.crown.look.is_spray() {
            self.on_wood(leaf, own, enlargement)
        } else {
            self.inset(leaf, own, enlargement)
        };
        builder.card(leaf, placement, Some(&self.limits))
    }

    /// An enlarged leaf is moved inward, so that it does not swell the crown's outline.
    fn inset(&self, leaf: &Leaf, own: Placement, enlargement: f32) -> Placement {
        let crown_centre = Vec3A::from(self.crown.occlusion.centre);
        let half_size = Vec3A::from(self.crown.occlusion.half_size);
        let inset_m = (INSET * own.length_m * (enlargement - 1.0)).min(0.5 * half_size.min_element());
        let inset = own.centre - (own.centre - crown_centre) / half_size * inset_m;
        let length_m = own.length_m * enlargement;
        Placement {
            centre: self.outermost_corner(leaf).unwrap_or(inset),
            length_m,
            breadth_m: length_m,
            ..own
        }
    }

    /// An enlarged spray, from the first meshed wood on the way to the root that is far enough away.
    fn on_wood(&self, leaf: &Leaf, own: Placement, enlargement: f32) -> Placement {
        let segments = &self.crown.skeleton.segments;
        let corner = self.outermost_corner(leaf);
        // The point that stays, and its share of the way from stalk to tip.
        let (pivot, share) = corner.map_or((own.centre, 0.5), |corner| (corner, 1.0));
        let wanted_m = share * own.length_m * enlargement;
        let is_on_branch = segments[leaf.segment as usize].g > 0;
        let mut index = leaf.segment as usize;
        let mut along = leaf.along;
        loop {
            let segment = &segments[index];
            let is_meshed = !self.tubes[index].is_empty();
            let [near_m, far_m] = [along, 0.0].map(|along| pivot.distance(segment.at(along).into()));
            // A branch's spray ends at the trunk, or the top of a spire would be as wide as its foot.
            if is_meshed
                && (near_m >= wanted_m || (is_on_branch && segment.g == 0 && near_m >= 0.6 * wanted_m))
            {
                break;
            }
            if is_meshed && far_m > wanted_m {
                along *= (far_m - wanted_m) / (far_m - near_m);
                break;
            }
            let Some(parent) = segment.parent else { break };
            along = segment.along;
            index = parent as usize;
        }
        let stalk = nearest_on_axis(self.tubes[index], segments[index].at(along).into()).0;
        let (direction, reach_m) = (pivot - stalk).normalize_and_length();
        // One that is stretched goes less far past its centre, or it would stick out of the crown.
        let length_m = if corner.is_some() {
            reach_m
        } else {
            (reach_m + reach_m.min(0.5 * (reach_m + wanted_m))).min(2.0 * MAX_STRETCH * wanted_m)
        };
        let same_area_m = own.breadth_m * own.length_m * enlargement * enlargement / length_m.max(1e-6);
        Placement {
            centre: stalk + direction * (length_m / 2.0),
            lit_at: own.lit_at,
            direction,
            length_m,
            breadth_m: same_area_m.min(1.2 * length_m).max(if corner.is_some() {
                0.0
            } else {
                MIN_BREADTH * length_m
            }),
            segment: index as u32,
            along,
        }
    }
}
