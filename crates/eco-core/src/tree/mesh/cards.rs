//! Foliage as textured cards. A coarse mesh keeps fewer, larger cards, so the crown stays as full.

use glam::Vec3;
use rayon::prelude::*;

use super::crown_light::CrownLight;
use super::sway::Sway;
use super::{Anchor, Mesh, Vertex, silhouette};
use crate::random::hash_unit;
use crate::tree::skeleton::Leaf;
use crate::tree::{Look, Skeleton};

/// A card's centre and length. An enlarged one is drawn in, so that it does not swell the crown's outline.
fn enlarged(
    skeleton: &Skeleton,
    leaf: &Leaf,
    look: &Look,
    light: &CrownLight,
    enlargement: f32,
) -> (Vec3, f32) {
    let true_length_m = leaf.size_m * look.spray;
    let centre = skeleton.stalk(leaf) + leaf.direction * (true_length_m / 2.0);
    let excess_m = (0.22 * true_length_m * (enlargement - 1.0)).min(0.5 * light.half_size.min_element());
    (centre - (centre - light.centre) / light.half_size * excess_m, true_length_m * enlargement)
}

/// The enlargement at which the `kept` leaves cover as much as all did.
fn enlargement(skeleton: &Skeleton, kept: &[&Leaf], look: &Look, light: &CrownLight) -> f32 {
    let Some(sample) = kept.first().filter(|_| kept.len() < skeleton.leaves.len()) else { return 1.0 };
    let same_area = (skeleton.leaves.len() as f32 / kept.len() as f32).sqrt();
    let frame = silhouette::Frame {
        centre: light.centre,
        half_size: 1.15 * light.half_size + sample.size_m * look.spray,
    };
    // A few thousand leaves tell the silhouette well enough.
    let coverage = |leaves: &mut dyn ExactSizeIterator<Item = &Leaf>, by: f32, enough: usize| {
        let (stride, aspect) = ((leaves.len() / enough) | 1, look.card_aspect());
        let cards = leaves.step_by(stride).map(|leaf| enlarged(skeleton, leaf, look, light, by));
        frame.coverage(cards.map(|(centre, length_m)| (centre, length_m * length_m * aspect)), stride as f32)
    };
    let wanted = coverage(&mut skeleton.leaves.iter(), 1.0, 8000);
    silhouette::solve(wanted, 1.25 * same_area, |by| coverage(&mut kept.iter().copied(), by, 2500))
}

/// The foliage as `count` cards.
pub(super) fn build(
    skeleton: &Skeleton,
    look: &Look,
    count: usize,
    light: &CrownLight,
    sway: &[Sway],
) -> Mesh {
    let mut kept: Vec<&Leaf> = skeleton.leaves.iter().collect();
    if count < kept.len() {
        kept.select_nth_unstable_by(count, |a, b| a.rank.total_cmp(&b.rank));
        kept.truncate(count);
    }
    let (aspect, enlargement) = (look.card_aspect(), enlargement(skeleton, &kept, look, light));

    let card = |leaf: &&Leaf| {
        let chance = |what: u64| hash_unit(u64::from(leaf.rank.to_bits()), what) * 2.0 - 1.0;
        let (centre, length_m) = enlarged(skeleton, leaf, look, light, enlargement);
        let (outward, openness) = light.at(enlarged(skeleton, leaf, look, light, 1.0).0);

        // A leaf rolls about its stalk to face the light, more or less.
        let facing = outward + Vec3::new(chance(0), 0.3 + chance(1), chance(2)) * 0.8;
        let across = leaf.direction.cross(facing).normalize_or(leaf.direction.any_orthonormal_vector());
        let face = across.cross(leaf.direction);

        let warmth = chance(3) * 0.07 + (hash_unit(u64::from(leaf.segment / 24), 1) - 0.5) * 0.12;
        let anchor = Anchor {
            segment: &skeleton.segments[leaf.segment as usize],
            sway: Sway::on(sway, skeleton, leaf.segment as usize, leaf.along),
            tint: Vec3::new(0.88 + warmth, 0.92, 0.88 - warmth) * (0.9 + 0.1 * chance(4)),
            openness,
        };
        [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]].map(|[u, v]| {
            let offset = across * ((u - 0.5) * aspect) + leaf.direction * (0.5 - v);
            let normal = (outward + face * 0.55 + offset * 0.35).normalize_or(face);
            Vertex::new(centre + offset * length_m, normal, [u, v], Some(1.0 - v), &anchor)
        })
    };
    let cards: Vec<[Vertex; 4]> =
        kept.par_iter().with_min_len(512).filter(|leaf| leaf.size_m > 0.0).map(card).collect();
    let indices = (0..cards.len() as u32).flat_map(|card| [0, 1, 2, 0, 2, 3].map(|corner| 4 * card + corner));
    Mesh { indices: indices.collect(), vertices: cards.into_flattened() }
}
