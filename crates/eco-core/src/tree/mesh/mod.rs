//! Meshing and level of detail (LOD): closed tubes for the wood, and one card for each leaf or spray.

mod ambient_occlusion;
mod autumn;
mod cards;
mod close_up;
mod collar;
mod dead_twigs;
mod deformed;
mod indexed;
mod leader;
pub mod organs;
pub(super) mod projection;
mod pruning;
mod rings;
mod shedding;
mod silhouette;
mod single_leaves;
mod stubs;
mod surface;
mod tessellation;
mod tube_list;
mod tubes;
mod vertex;
mod weld;
mod wind;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use self::ambient_occlusion::CrownOcclusion;
use self::cards::Crown;
use self::close_up::Subdivisible;
pub use self::close_up::{CloseUpVertex, CloseUpWood};
pub use self::deformed::WoodAxis;
pub use self::indexed::Mesh;
use self::organs::{Organs, Twigs};
use self::tubes::Wood;
pub use self::vertex::{Card, Vertex};
use super::look::Look;
use super::skeleton::{Leaf, Skeleton, TubeStyle};
use super::{Month, Organ};
use crate::linear_from_srgb;
use crate::season::Season;

/// The area of a leafless spray's twigs, over that of the spray in leaf.
const BARE_SPRAY_COVER: f32 = 0.15;

/// The greatest fraction of a triangle budget that goes to foliage: to single leaves; to sprays, which need twigs to stand
/// on; and in winter.
const FOLIAGE_BUDGET_SHARE: f32 = 0.68;
const SPRAY_BUDGET_SHARE: f32 = 0.5;
const BARE_FOLIAGE_BUDGET_SHARE: f32 = 0.3;

/// A level of detail (LOD): how finely a tree is meshed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// The triangle budget of level 0. With none it has every twig and leaf.
    pub budget: Option<u32>,
    /// The level of detail. Each has a quarter of the triangles of the one before, or fewer.
    pub level: u32,
    /// Whether the wood is one closed surface, rather than a closed tube for each stem.
    pub weld: bool,
}

impl Detail {
    /// The smallest budget: enough for a trunk and a few cards. No level goes below it.
    pub const MIN_BUDGET: u32 = 48;

    /// The former name of [`Self::MIN_BUDGET`].
    #[deprecated(note = "renamed to `MIN_BUDGET`")]
    pub const LEAST_BUDGET: u32 = Self::MIN_BUDGET;

    /// Level `level` of a chain that starts at `budget`.
    pub fn new(budget: Option<u32>, level: u32) -> Self {
        Self { budget, level, weld: false }
    }

    /// Whether every twig and leaf is kept, however many there are.
    fn is_full(self) -> bool {
        self.budget.is_none() && self.level == 0
    }

    /// What is left of the budget once some triangles of this level are spent.
    fn less(self, triangles: usize) -> Self {
        let spent = u32::try_from(triangles << (2 * self.level.min(15))).unwrap_or(u32::MAX);
        Self { budget: self.budget.map(|budget| budget.saturating_sub(spent)), ..self }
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
    /// The flowers and the fruit, and the parts of a plant made of components.
    #[doc(hidden)]
    pub organs: Organs,
    /// How easily the wind moves the tree, times its height.
    pub sway_m: f32,
    /// Whether the cards show from behind too.
    pub two_sided: bool,
    /// Whether each card is a billboard, which faces the camera.
    pub billboards: bool,
    /// How much of each linear channel old bark takes from the texture.
    #[doc(hidden)]
    pub old_bark_darkening: Vec3,
    /// Whether it was built with no budget. Only then may a viewer show more than it holds.
    #[doc(hidden)]
    pub is_full_detail: bool,
    /// So many of the wood's last vertices are those of dead stubs. A welded mesh counts none.
    stub_vertices: usize,
    subdivisible: Subdivisible,
}

impl TreeMesh {
    /// Meshes a skeleton.
    pub fn build(skeleton: &Skeleton, look: &Look, season: Season, detail: Detail) -> Self {
        Self::with_organs(skeleton, look, &[], season.into(), detail)
    }

    /// [`Self::build`] at any time of year, with checked organs.
    #[doc(hidden)]
    pub fn with_organs(
        skeleton: &Skeleton,
        look: &Look,
        borne: &[Organ],
        month: Month,
        detail: Detail,
    ) -> Self {
        let leaves = look.phenology(month);
        let in_full_leaf = &*leader::shorten_sprays(shedding::shed_shaded(skeleton, look), look);
        let skeleton = &*leaves.applied_to(in_full_leaf, look);
        let bare = leaves.is_bare();
        // In winter a painted spray still shows its fine twigs; a single leaf or an image has none.
        let all_cards = if bare && !look.is_spray() { 0 } else { skeleton.leaves.len() };
        let bounds = skeleton.bounds();

        let leaf_cover = BARE_SPRAY_COVER + (1.0 - BARE_SPRAY_COVER) * leaves.cover();
        let leaf_area_m2 = || {
            leaf_cover
                * skeleton.leaves[..all_cards]
                    .iter()
                    .map(|leaf| (leaf.size_m * look.card_length()).powi(2) * skeleton.card_aspect(leaf, look))
                    .sum::<f32>()
        };
        let (occlusion, sway) = rayon::join(
            || CrownOcclusion::new(skeleton, bounds, look, leaf_cover),
            || wind::weights(skeleton, bounds.1.y),
        );
        let mut organs = Organs::default();
        organs.add_plant(skeleton, &sway, bounds.1.y, detail);
        if borne.iter().any(|organ| organ.bearing.from_age <= skeleton.age) {
            let summer = (leaf_cover < 1.0).then(|| CrownOcclusion::new(in_full_leaf, bounds, look, 1.0));
            let twigs = Twigs::new(in_full_leaf, look, summer.as_ref().unwrap_or(&occlusion), &sway);
            organs.add_borne(borne, &twigs, month.0, leaf_area_m2(), detail);
        }
        let wood = Wood::new(skeleton, look, bounds.1.y, detail.weld);
        let (tolerance, card_count) =
            split_budget(&wood, skeleton, look, all_cards, bare, detail.less(organs.triangles()));

        let is_autumn = leaves.turned > 0.0 && !bare;
        let autumn_tints = if is_autumn { autumn::tints(skeleton, look, leaves.turned) } else { Vec::new() };
        let crown = Crown { skeleton, look, occlusion: &occlusion, sway: &sway, autumn_tints: &autumn_tints };
        let mesh_wood = |tubes: &_| {
            let thickening_m = wood.thickening_m(tolerance, leaf_area_m2);
            let mut mesh = wood.build(tubes, tolerance, thickening_m, &occlusion, &sway);
            if card_count == Some(0) && tolerance.drops_stems() && skeleton.plant.is_none() {
                deformed::stretch_to_bounds(&mut mesh, bounds);
            }
            if detail.weld {
                return (weld::weld(mesh, tubes, skeleton), Subdivisible::default());
            }
            let is_subdivisible = detail.is_full() && skeleton.tube_style != TubeStyle::Straight;
            let tubes = if is_subdivisible { tubes.links(skeleton) } else { Vec::new() };
            (mesh, Subdivisible { tubes, gnarl: look.gnarl })
        };
        let stub_vertices = if detail.weld { 0 } else { wood.stub_vertices(tolerance) };
        let ((wood, subdivisible), foliage) = match card_count {
            // Gnarled twigs stray from their segments, and their sprays must follow.
            None if look.gnarl > 0.0 && look.is_spray() => {
                let tubes = wood.tubes(tolerance);
                rayon::join(|| mesh_wood(&tubes), || cards::on_tubes(crown, &tubes))
            }
            None => rayon::join(|| mesh_wood(&wood.tubes(tolerance)), || cards::full_detail(crown)),
            Some(count) => {
                let tubes = wood.tubes(tolerance);
                rayon::join(|| mesh_wood(&tubes), || pruning::build(crown, count, &tubes, bounds))
            }
        };
        let old_bark_tint =
            linear_from_srgb(look.old_bark_colour) / (linear_from_srgb(look.bark_colour) + 1e-4);
        let mut mesh = Self {
            wood,
            foliage,
            organs,
            is_full_detail: detail.is_full(),
            stub_vertices,
            subdivisible,
            old_bark_darkening: 1.0 - old_bark_tint.min(Vec3::ONE),
            sway_m: skeleton.flexibility * bounds.1.y.max(0.0),
            two_sided: look.two_sided,
            billboards: look.billboards && !look.has_polygon_leaves(),
        };
        if skeleton.plant.is_some() && !detail.is_full() {
            mesh.fit_plant(&Self::with_organs(in_full_leaf, look, &[], month, Detail::default()), detail);
        }
        mesh
    }

    /// The wood with the colour of old bark in its vertices' tints, for programs that have no shader for it.
    #[doc(hidden)]
    pub fn tinted_wood(&self) -> Mesh {
        // They have no bounced light either.
        const BRIGHTENING: Vec3 = Vec3::new(1.35, 1.25, 1.1);
        let mut wood = self.wood.clone();
        for vertex in &mut wood.vertices {
            vertex.attributes = vertex
                .attributes
                .tinted((BRIGHTENING * (1.0 - self.old_bark_darkening * vertex.old_bark())).into());
        }
        wood
    }

    /// The leaves or sprays as triangles, to be drawn with the leaf texture and cut out by its alpha.
    pub fn foliage_mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for card in self.foliage.iter() {
            let first = mesh.vertices.len() as u32;
            let corners = card.corners().map(Vertex::lit_from_below);
            for &[a, b, c] in &Card::INDICES.as_chunks().0[..card.triangles()] {
                let [from, to, then] = [a, b, c].map(|corner| corners[corner as usize].position());
                // Other programs negate the normal of a back face, so the front must be the normal's side.
                let flip =
                    self.two_sided && (to - from).cross(then - from).dot(corners[a as usize].normal()) < 0.0;
                mesh.indices.extend(if flip { [a, c, b] } else { [a, b, c] }.map(|corner| first + corner));
            }
            mesh.vertices.extend(&corners[..2 + card.triangles()]);
        }
        mesh
    }

    /// The root mean square length of its cards, or 0 if it has none.
    #[doc(hidden)]
    pub fn card_length_m(&self) -> f32 {
        let squares_m2 = self.foliage.iter().map(|card| card.sides()[1].length_squared());
        (squares_m2.sum::<f32>() / self.foliage.len().max(1) as f32).sqrt()
    }

    /// The number of triangles in wood and foliage together.
    pub fn triangles(&self) -> usize {
        self.wood.triangles()
            + self.foliage.iter().map(Card::triangles).sum::<usize>()
            + self.organs.triangles()
    }

    /// The height of its top, and the longer side of its bounding box on the ground.
    #[doc(hidden)]
    pub fn top_and_width_m(&self) -> [f32; 2] {
        let (low, high) = self.bounds();
        [high.y, (high - low).with_y(0.0).max_element()]
    }

    /// The lowest and the highest corner of the bounding box of the tree and the base of its trunk.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let union = |a: (Vec3A, Vec3A), b: (Vec3A, Vec3A)| (a.0.min(b.0), a.1.max(b.1));
        let wood_bounds = self
            .wood
            .vertices
            .par_iter()
            .with_min_len(8192)
            .map(|vertex| (vertex.position().into(), vertex.position().into()));
        let (low, high) = wood_bounds
            .chain(self.foliage.par_iter().with_min_len(8192).map(Card::bounds))
            .reduce(Default::default, union);
        let organs = self.organs.bounds();
        (organs.0.min(low.into()), organs.1.max(high.into()))
    }
}

/// Splits the triangle budget of `detail`: returns the wood's tolerance, and the number of cards or `None` if
/// all the foliage fits unchanged.
fn split_budget(
    wood: &Wood<'_>,
    skeleton: &Skeleton,
    look: &Look,
    cards: usize,
    bare: bool,
    detail: Detail,
) -> (tubes::Tolerance, Option<usize>) {
    let full_detail = (tubes::Tolerance::FULL, (cards < skeleton.leaves.len()).then_some(cards));
    if detail.is_full() {
        return full_detail;
    }
    let leaf_triangles = |leaf: &Leaf| {
        skeleton.blade(leaf).filter(|_| look.has_polygon_leaves()).map_or(2, |blade| blade.triangles.len())
    };
    let full = wood.count(tubes::Tolerance::FULL)
        + skeleton.leaves[..cards].iter().map(leaf_triangles).sum::<usize>();
    let first = detail.budget.map_or(full, |budget| full.min(budget as usize));
    let budget = (first >> (2 * detail.level.min(15))).max(Detail::MIN_BUDGET as usize);
    if full <= budget {
        return full_detail;
    }
    let foliage_share = match (bare, look.is_spray()) {
        (true, _) => BARE_FOLIAGE_BUDGET_SHARE,
        (false, true) => SPRAY_BUDGET_SHARE,
        (false, false) => FOLIAGE_BUDGET_SHARE,
    };
    let card_budget = (2 * cards).min((budget as f32 * foliage_share) as usize);
    let (tolerance, wood) = wood.fit(budget - card_budget);
    (tolerance, Some(cards.min(budget.saturating_sub(wood) / 2)))
}
