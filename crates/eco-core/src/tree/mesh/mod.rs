//! Turns a skeleton into triangles: closed tubes for the wood, and one card for each leaf or spray.

mod cards;
mod crown_light;
mod silhouette;
mod sway;
mod tubes;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

use self::crown_light::CrownLight;
use self::sway::Sway;
use super::skeleton::Leaf;
use super::{Look, Season, Segment, Skeleton};
use crate::picture::quantise;

/// A corner of a triangle, laid out as `shaders/tree.wgsl` reads it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    position: [f32; 3],
    uv: [f32; 2],
    /// The normal, and in w how much the vertex flutters; 127 is 1.
    normal: [i8; 4],
    /// [`Sway::swing`], where 32767 is 1.
    swing: [i16; 4],
    /// A linear tint, and in alpha the share of the sky that reaches the vertex.
    tint: [u8; 4],
    /// [`Sway::lean`], where 255 is 1; 1 on foliage and 0 on wood; g; w.
    lean_and_orders: [u8; 4],
}

/// What a vertex takes from the place on the tree that it belongs to.
#[derive(Clone, Copy)]
struct Anchor<'a> {
    segment: &'a Segment,
    sway: Sway,
    tint: Vec3,
    openness: f32,
}

impl Vertex {
    /// Only foliage has a `flutter`.
    fn new(position: Vec3, normal: Vec3, uv: [f32; 2], flutter: Option<f32>, anchor: &Anchor<'_>) -> Self {
        let orders = [anchor.segment.g, anchor.segment.w].map(|order| order.min(255) as u8);
        Self {
            position: position.to_array(),
            uv,
            normal: (normal.extend(flutter.unwrap_or(0.0)) * 127.0).to_array().map(|part| part as i8),
            swing: (anchor.sway.swing * 32767.0).to_array().map(|part| part as i16),
            tint: quantise(anchor.tint, anchor.openness),
            lean_and_orders: [
                (anchor.sway.lean * 255.0) as u8,
                flutter.is_some().into(),
                orders[0],
                orders[1],
            ],
        }
    }

    /// The four corners of a card, for a shader that turns it to the camera: each is at the card's middle, and
    /// its place in the texture is its offset to the right and downward, in metres.
    pub fn billboard(card: [Self; 4]) -> [Self; 4] {
        let [a, b, c, _] = card.map(|corner| corner.position());
        let size_m = [a.distance(b), b.distance(c)];
        card.map(|corner| Self {
            position: a.midpoint(c).to_array(),
            uv: [0, 1].map(|axis| (corner.uv[axis] - 0.5) * size_m[axis]),
            ..corner
        })
    }

    /// Where it is, in metres from the foot of the trunk.
    pub fn position(&self) -> Vec3 {
        self.position.into()
    }

    /// Its unit normal. On foliage this points out of the crown more than out of the card.
    pub fn normal(&self) -> Vec3 {
        Vec4::from(self.normal.map(f32::from)).truncate().normalize_or(Vec3::Y)
    }

    /// Its place in the texture, from the top left corner.
    pub fn uv(&self) -> [f32; 2] {
        self.uv
    }

    /// The linear colour that multiplies the texture, with the shade of the crown's inside baked in.
    pub fn shaded_tint(&self) -> Vec3 {
        let tint = Vec4::from(self.tint.map(f32::from)) / 255.0;
        tint.truncate() * (0.55 + 0.45 * tint.w)
    }

    /// How far it follows the wind, each in 0–1: the whole tree's lean, the limbs' swing, the twigs'
    /// swing and the leaves' flutter.
    pub fn wind_weights(&self) -> [f32; 4] {
        let swing = Vec4::from(self.swing.map(f32::from)) / 32767.0;
        let lean = f32::from(self.lean_and_orders[0]) / 255.0;
        [lean, swing.x.hypot(swing.y), swing.z.hypot(swing.w), f32::from(self.normal[3]) / 127.0]
            .map(|weight| weight.min(1.0))
    }
}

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
    /// Two-sided cards, to be drawn with the leaf texture and cut out by its alpha.
    pub foliage: Mesh,
    /// How easily the wind moves the tree, times its height.
    pub sway_m: f32,
    /// Whether the cards show from behind too.
    pub two_sided: bool,
    /// Whether each card, which is then four vertices, is to be turned to the camera.
    pub billboards: bool,
}

impl TreeMesh {
    /// Meshes a skeleton.
    pub fn build(skeleton: &Skeleton, look: &Look, season: Season, detail: Detail) -> Self {
        let bare = look.foliage_in(season) == Season::Bare;
        // In winter a painted spray still shows its fine twigs; a single leaf or an image has none.
        let twiggy = look.card_length() >= 2.0 && look.leaf_image.is_none();
        let all_cards = if bare && !twiggy { 0 } else { skeleton.leaves.len() };
        let (tolerance, card_count) = share_budget(skeleton, look, all_cards, bare, detail);

        let leafiness = if bare { 0.15 } else { 1.0 };
        let card_lengths = skeleton.leaves[..all_cards].iter().map(|leaf| leaf.size_m * look.card_length());
        let leaf_area_m2 =
            leafiness * look.card_aspect() * card_lengths.map(|length_m| length_m * length_m).sum::<f32>();
        let (light, sway) =
            rayon::join(|| CrownLight::new(skeleton, look, leafiness), || sway::at_tips(skeleton));
        let (wood, foliage) = rayon::join(
            || {
                tubes::build(
                    skeleton,
                    look,
                    tolerance,
                    tubes::thickening_m(skeleton, tolerance, leaf_area_m2),
                    &light,
                    &sway,
                )
            },
            || cards::build(skeleton, look, card_count, &light, &sway),
        );
        Self {
            wood,
            foliage,
            sway_m: skeleton.flexibility * skeleton.measure().height_m.max(0.0),
            two_sided: look.two_sided,
            billboards: look.billboards && !look.is_drawn(),
        }
    }

    /// The number of triangles in wood and foliage together.
    pub fn triangles(&self) -> usize {
        self.wood.triangles() + self.foliage.triangles()
    }

    /// The lowest and the highest corner of the box round the tree and the foot of its trunk.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let positions = self.wood.vertices.iter().chain(&self.foliage.vertices).map(Vertex::position);
        positions.fold((Vec3::ZERO, Vec3::ZERO), |(low, high), point| (low.min(point), high.max(point)))
    }
}

/// Chooses the wood's tolerance and the number of cards so that together they fit `detail`. There is no number
/// if all the foliage fits as it is.
fn share_budget(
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
    let full = tubes::count(skeleton, look, tubes::Tolerance::FULL)
        + skeleton.leaves[..cards].iter().map(drawn).sum::<usize>();
    let first = detail.budget.map_or(full, |budget| full.min(budget as usize));
    let budget = (first >> (2 * detail.level.min(15))).max(Detail::LEAST_BUDGET as usize);
    if full <= budget {
        return whole;
    }
    let foliage_share = if bare { 0.3 } else { 0.68 };
    let for_cards = (2 * cards).min((budget as f32 * foliage_share) as usize);
    let (tolerance, wood) = tubes::fit(skeleton, look, budget - for_cards);
    (tolerance, Some(cards.min(budget.saturating_sub(wood) / 2)))
}
