//! Foliage as textured cards. A coarse mesh keeps fewer, larger cards, so the crown stays as full.

use glam::Vec3;
use rayon::prelude::*;

use super::crown_light::CrownLight;
use super::sway::Sway;
use super::{Anchor, Mesh, Vertex, silhouette};
use crate::random::{hash_unit, mix};
use crate::tree::skeleton::{Blade, Leaf};
use crate::tree::{Look, Skeleton};

/// A card's centre and length. An enlarged one is drawn in, so that it does not swell the crown's outline.
fn enlarged(
    skeleton: &Skeleton,
    leaf: &Leaf,
    look: &Look,
    light: &CrownLight,
    enlargement: f32,
) -> (Vec3, f32) {
    let (true_length_m, centre) =
        (leaf.size_m * look.card_length(), skeleton.middle(leaf, look.card_length()));
    let excess_m = (0.22 * true_length_m * (enlargement - 1.0)).min(0.5 * light.half_size.min_element());
    (centre - (centre - light.centre) / light.half_size * excess_m, true_length_m * enlargement)
}

/// The enlargement at which the `kept` leaves cover as much as all did.
fn enlargement(skeleton: &Skeleton, kept: &[&Leaf], look: &Look, light: &CrownLight) -> f32 {
    let Some(sample) = kept.first().filter(|_| kept.len() < skeleton.leaves.len()) else { return 1.0 };
    let same_area = (skeleton.leaves.len() as f32 / kept.len() as f32).sqrt();
    let frame = silhouette::Frame {
        centre: light.centre,
        half_size: 1.15 * light.half_size + sample.size_m * look.card_length(),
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

/// The place in a drawn leaf's texture of the point `v` from its tip. Petals have the white strip.
fn drawn_uv(blade: Option<&Blade>, v: f32) -> [f32; 2] {
    [if blade.is_some_and(|blade| blade.colour.is_some()) { 0.985 } else { 0.4 }, v.clamp(0.0, 1.0)]
}

/// The way out of the crown at a leaf, and what its vertices share.
fn anchor<'a>(
    skeleton: &'a Skeleton,
    leaf: &Leaf,
    look: &Look,
    light: &CrownLight,
    sway: &[Sway],
    chance: [f32; 2],
) -> (Vec3, Anchor<'a>) {
    let (outward, openness) = light.at(skeleton.middle(leaf, look.card_length()));
    let warmth = chance[0] * 0.07 + (hash_unit(u64::from(leaf.segment / 24), 1) - 0.5) * 0.12;
    let petal = skeleton.blade(leaf).and_then(|blade| blade.colour).filter(|_| look.is_drawn());
    let tint = petal.map_or(Vec3::new(0.88 + warmth, 0.92, 0.88 - warmth), crate::linear_from_srgb)
        * (0.9 + 0.1 * chance[1]);
    (
        outward,
        Anchor {
            segment: &skeleton.segments[leaf.segment as usize],
            sway: Sway::on(sway, skeleton, leaf.segment as usize, leaf.along),
            tint,
            openness,
        },
    )
}

/// Five numbers from −1 to 1 that are a leaf's own.
fn chances(leaf: &Leaf) -> [f32; 5] {
    let bits = mix(leaf.rank.to_bits().into(), 0);
    [0, 12, 24, 36, 48].map(|shift| ((bits >> shift) as i32 & 0xfff) as f32 / 2048.0 - 1.0)
}

/// Adds the leaves whose outlines a model has drawn, as they were drawn.
fn add_blades(mesh: &mut Mesh, skeleton: &Skeleton, look: &Look, light: &CrownLight, sway: &[Sway]) {
    for (leaf, blade) in skeleton.leaves.iter().filter_map(|leaf| Some((leaf, skeleton.blade(leaf)?))) {
        let ([.., warmth, brightness], stalk) = (chances(leaf), skeleton.stalk(leaf));
        let (outward, anchor) = anchor(skeleton, leaf, look, light, sway, [warmth, brightness]);
        for &[a, b, c] in
            &skeleton.blades.triangles[blade.triangles.start as usize..blade.triangles.end as usize]
        {
            let normal = (b - a).cross(c - a).normalize_or(Vec3::Y);
            let (corners, normal) =
                if normal.dot(outward + Vec3::Y) < 0.0 { ([a, c, b], -normal) } else { ([a, b, c], normal) };
            mesh.indices.extend(mesh.vertices.len() as u32..mesh.vertices.len() as u32 + 3);
            mesh.vertices.extend(corners.map(|corner| {
                let v = 0.5 - (corner - blade.centre).dot(leaf.direction);
                // Flutter is along the normal, and would tear a leaf whose triangles each have their own.
                Vertex::new(
                    stalk + corner * leaf.size_m,
                    (normal + 0.6 * outward).normalize_or(normal),
                    drawn_uv(Some(blade), v),
                    Some(0.0),
                    &anchor,
                )
            }));
        }
    }
}

/// The foliage as `count` cards, or with no count all of it, with drawn leaves as they are.
pub(super) fn build(
    skeleton: &Skeleton,
    look: &Look,
    count: Option<usize>,
    light: &CrownLight,
    sway: &[Sway],
) -> Mesh {
    let (as_drawn, count) = (count.is_none() && look.is_drawn(), count.unwrap_or(usize::MAX));
    let mut kept: Vec<&Leaf> = skeleton.leaves.iter().collect();
    if count < kept.len() {
        kept.select_nth_unstable_by(count, |a, b| a.rank.total_cmp(&b.rank));
        kept.truncate(count);
    }
    let (aspect, enlargement) = (look.card_aspect(), enlargement(skeleton, &kept, look, light));

    let card = |leaf: &&Leaf| {
        let ([x, y, z, warmth, brightness], blade) = (chances(leaf), skeleton.blade(leaf));
        let (centre, length_m) = enlarged(skeleton, leaf, look, light, enlargement);
        let (outward, anchor) = anchor(skeleton, leaf, look, light, sway, [warmth, brightness]);

        // Unless its model has turned it, a leaf rolls about its stalk to face the light, more or less.
        let facing = if leaf.face == [0; 3] {
            outward + Vec3::new(x, 0.3 + y, z) * 0.8
        } else {
            Vec3::from(leaf.face.map(f32::from))
        };
        let across = leaf
            .direction
            .cross(facing)
            .try_normalize()
            .unwrap_or_else(|| leaf.direction.any_orthonormal_vector());
        let face = across.cross(leaf.direction);
        let lit_side = if face.dot(outward) < -0.5 { -face } else { face };

        let (corners, aspect) = match blade.map_or(0.5, |blade| blade.width) {
            width if look.is_drawn() => {
                ([[0.5, 1.0], [1.0, 0.55], [0.5, 0.0], [0.0, 0.55]], width * look.leaf_width)
            }
            _ => ([[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]], aspect),
        };
        corners.map(|[u, v]| {
            let offset = across * ((u - 0.5) * aspect) + leaf.direction * (0.5 - v);
            let normal = (outward + lit_side * 0.55 + offset * 0.35).normalize_or(face);
            Vertex::new(
                centre + offset * length_m,
                normal,
                if look.is_drawn() { drawn_uv(blade, v) } else { [u, v] },
                Some(1.0 - v),
                &anchor,
            )
        })
    };
    let cards: Vec<[Vertex; 4]> = kept
        .par_iter()
        .with_min_len(512)
        .filter(|leaf| leaf.size_m > 0.0 && !(as_drawn && leaf.blade.is_some()))
        .map(card)
        .collect();
    let indices = (0..cards.len() as u32).flat_map(|card| [0, 1, 2, 0, 2, 3].map(|corner| 4 * card + corner));
    let mut mesh = Mesh { indices: indices.collect(), vertices: cards.into_flattened() };
    if as_drawn {
        add_blades(&mut mesh, skeleton, look, light, sway);
    }
    mesh
}
