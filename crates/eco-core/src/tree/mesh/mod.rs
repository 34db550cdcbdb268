//! Turns a skeleton into triangles: closed tubes for the wood, and one card for each leaf or spray.

mod cards;
mod crown_light;
mod rings;
mod silhouette;
mod skin;
mod sway;
mod tubes;
mod vertex;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use self::crown_light::CrownLight;
use self::tubes::Wood;
pub use self::vertex::{Card, Vertex};
use super::skeleton::Leaf;
use super::{Look, Season, Skeleton};

/// Indexed triangles that share one material. Front faces wind anticlockwise.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The corners.
    pub vertices: Vec<Vertex>,
    /// Three indices a triangle.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// The number of triangles.
    pub fn triangles(&self) -> usize {
        self.indices.len() / 3
    }
}

/// How finely a tree is meshed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// The most triangles that level 0 may have. With none it has every twig and leaf.
    pub budget: Option<u32>,
    /// The level of detail. Each has a quarter of the triangles of the one before, or fewer.
    pub level: u32,
}

impl Detail {
    /// The smallest budget: enough for a trunk and a few cards. No level goes below it.
    pub const LEAST_BUDGET: u32 = 48;

    /// Level `level` of a chain that starts at `budget`.
    pub fn new(budget: Option<u32>, level: u32) -> Self {
        Self { budget, level }
    }
}

/// A tree as triangles.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TreeMesh {
    /// Trunk, limbs and twigs, to be drawn with the bark texture.
    pub wood: Mesh,
    /// The foliage, packed for the GPU.
    #[doc(hidden)]
    pub foliage: Vec<Card>,
    /// How easily the wind moves the tree, times its height.
    pub sway_m: f32,
    /// Whether the cards show from behind too.
    pub two_sided: bool,
    /// Whether each card is to be turned to the camera.
    pub billboards: bool,
}

impl TreeMesh {
    /// Meshes a skeleton.
    pub fn build(skeleton: &Skeleton, look: &Look, season: Season, detail: Detail) -> Self {
        let bare = look.foliage_in(season) == Season::Bare;
        // In winter a painted spray still shows its fine twigs; a single leaf or an image has none.
        let twiggy = look.card_length() >= 2.0 && look.leaf_image.is_none();
        let all_cards = if bare && !twiggy { 0 } else { skeleton.leaves.len() };
        let bounds = skeleton.bounds();
        let wood = Wood::new(skeleton, look, bounds.1.y);
        let (tolerance, card_count) = share_budget(&wood, skeleton, look, all_cards, bare, detail);

        let leafiness = if bare { 0.15 } else { 1.0 };
        let leaf_area_m2 = || {
            leafiness
                * skeleton.leaves[..all_cards]
                    .iter()
                    .map(|leaf| (leaf.size_m * look.card_length()).powi(2) * skeleton.card_aspect(leaf, look))
                    .sum::<f32>()
        };
        let (light, sway) = rayon::join(
            || CrownLight::new(skeleton, bounds, look, leafiness),
            || sway::of(skeleton, bounds.1.y),
        );
        let (wood, foliage) = rayon::join(
            || wood.build(tolerance, wood.thickening_m(tolerance, leaf_area_m2), &light, &sway),
            || cards::build(skeleton, look, card_count, &light, &sway),
        );
        Self {
            wood,
            foliage,
            sway_m: skeleton.flexibility * bounds.1.y.max(0.0),
            two_sided: look.two_sided,
            billboards: look.billboards && !look.is_drawn(),
        }
    }

    /// The leaves or sprays as triangles, to be drawn with the leaf texture and cut out by its alpha.
    pub fn foliage_mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for card in self.foliage.iter() {
            let first = mesh.vertices.len() as u32;
            let corners = card.corners();
            for &[a, b, c] in &Card::INDICES.as_chunks().0[..card.triangles()] {
                let [from, to, then] = [a, b, c].map(|corner| corners[corner as usize].position());
                // Other programs negate the normal of a back face, so the front must be the normal's side.
                let turn =
                    self.two_sided && (to - from).cross(then - from).dot(corners[a as usize].normal()) < 0.0;
                mesh.indices.extend(if turn { [a, c, b] } else { [a, b, c] }.map(|corner| first + corner));
            }
            mesh.vertices.extend(&corners[..2 + card.triangles()]);
        }
        mesh
    }

    /// The number of triangles in wood and foliage together.
    pub fn triangles(&self) -> usize {
        self.wood.triangles() + self.foliage.iter().map(Card::triangles).sum::<usize>()
    }

    /// The lowest and the highest corner of the box round the tree and the foot of its trunk.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let union = |a: (Vec3A, Vec3A), b: (Vec3A, Vec3A)| (a.0.min(b.0), a.1.max(b.1));
        let of_wood = self
            .wood
            .vertices
            .par_iter()
            .with_min_len(8192)
            .map(|vertex| (vertex.position().into(), vertex.position().into()));
        let (low, high) = of_wood
            .chain(self.foliage.par_iter().with_min_len(8192).map(Card::bounds))
            .reduce(Default::default, union);
        (low.into(), high.into())
    }
}

/// Chooses the wood's tolerance and the number of cards so that together they fit `detail`. There is no number
/// if all the foliage fits as it is.
fn share_budget(
    wood: &Wood<'_>,
    skeleton: &Skeleton,
    look: &Look,
    cards: usize,
    bare: bool,
    detail: Detail,
) -> (tubes::Tolerance, Option<usize>) {
    let whole = (tubes::Tolerance::FULL, (cards < skeleton.leaves.len()).then_some(cards));
    if detail == Detail::default() {
        return whole;
    }
    let drawn = |leaf: &Leaf| {
        skeleton.blade(leaf).filter(|_| look.is_drawn()).map_or(2, |blade| blade.triangles.len())
    };
    let full = wood.count(tubes::Tolerance::FULL) + skeleton.leaves[..cards].iter().map(drawn).sum::<usize>();
    let first = detail.budget.map_or(full, |budget| full.min(budget as usize));
    let budget = (first >> (2 * detail.level.min(15))).max(Detail::LEAST_BUDGET as usize);
    if full <= budget {
        return whole;
    }
    let foliage_share = if bare { 0.3 } else { 0.68 };
    let for_cards = (2 * cards).min((budget as f32 * foliage_share) as usize);
    let (tolerance, wood) = wood.fit(budget - for_cards);
    (tolerance, Some(cards.min(budget.saturating_sub(wood) / 2)))
}
