//! The finest levels of detail of a single tree. Near sprays are drawn as their twigs and leaves, in three dimensions, and
//! the nearest of those as curved blades or single needles.
//!
//! Sprays are taken in clusters, which are culled and given a level together.

use std::ops::Range;
use std::sync::Arc;

use eco_core::tree::{Card, TreeMesh};
use glam::Vec3;

use crate::context::Context;
use crate::frustum::{Bounds, Frustum};
use crate::pass::Pass;
use crate::pipelines::{Phase, Pipeline};
use crate::tree_model::{self, Expansion, FOLIAGE, TreeModel};
use crate::{TreeMaterial, View};

/// Consecutive sprays are on one branch.
const CLUSTER_SPRAYS: usize = 6;

/// A spray that is shorter on screen than this over the samples of a pixel stays flat, and so does any under the second. It
/// takes many samples to average leaves that are smaller than a pixel.
const SPRAY_PIXELS_TIMES_SAMPLES: f32 = 128.0;
const MIN_SPRAY_PIXELS: f32 = 8.0;

/// From this length on screen a leaf is curved, and from this one a needle is drawn by itself.
const MIN_CURVED_PIXELS: f32 = 14.0;
const MIN_NEEDLE_PIXELS: f32 = 6.0;

/// The most parts of a tree on any device. Past it, or past what a storage buffer holds, the most shaded sprays stay flat.
const MAX_PARTS: usize = 3_000_000;

/// The most triangles of curved leaves or needles in a pass. The nearest clusters get them.
const MAX_SHAPED_TRIANGLES: usize = 5_000_000;

/// This must match `single_leaves.wgsl`.
const PATCH_CELLS: u32 = 4;

const PATCHES_PER_DRAW: u32 = 2048;

const CURVED_LEAVES: Pipeline =
    Pipeline { shader: "single_leaves.wgsl", vertex: "patch_vertex", fragment: "curved_leaf", ..FOLIAGE };
const NEEDLES: Pipeline = Pipeline { vertex: "needle_vertex", fragment: "needle", ..CURVED_LEAVES };

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Sprays,
    FlatParts,
    ShapedParts,
}

/// The length on screen from which a spray is drawn as its parts.
pub(crate) fn min_spray_pixels(view: &View) -> f32 {
    (SPRAY_PIXELS_TIMES_SAMPLES / view.samples_per_pixel() as f32).max(MIN_SPRAY_PIXELS)
}

fn curved_patches(context: &Context) -> Expansion {
    const SIDE: u32 = PATCH_CELLS + 1;
    let is_first_corner = |vertex: &u32| vertex % SIDE < PATCH_CELLS && vertex / SIDE % SIDE < PATCH_CELLS;
    let cells: Vec<[u32; 6]> = (0..PATCHES_PER_DRAW * SIDE * SIDE)
        .filter(is_first_corner)
        .map(|first| Card::INDICES.map(|corner| first + corner % 2 + corner / 2 * SIDE))
        .collect();
    Expansion {
        pipeline: CURVED_LEAVES,
        indices: context.gpu.buffer(wgpu::BufferUsages::INDEX, &cells),
        indices_per_card: 6 * PATCH_CELLS * PATCH_CELLS,
        vertices_per_card: SIDE * SIDE,
    }
}

struct Cluster {
    bounds: Bounds,
    spray_length_m: f32,
    /// Its cards as sprays, and as their parts. It has no parts if there was no room for them.
    cards: [Range<usize>; 2],
}

impl Cluster {
    fn finest_flat_level(&self) -> Level {
        if self.cards[1].is_empty() { Level::Sprays } else { Level::FlatParts }
    }
}

/// Each cluster's count of parts, from its brightness and that count. The darkest get 0, until the rest are within `limit`.
fn brightest_within(limit: usize, clusters: Vec<(f32, usize)>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..clusters.len()).collect();
    order.sort_by(|&a, &b| clusters[b].0.total_cmp(&clusters[a].0));
    let mut counts = vec![0; clusters.len()];
    let mut total = 0;
    for index in order {
        total += clusters[index].1;
        if total > limit {
            break;
        }
        counts[index] = clusters[index].1;
    }
    counts
}

pub(crate) struct SingleLeaves {
    model: TreeModel,
    clusters: Vec<Cluster>,
    shaped: Expansion,
    /// From this length of a spray on screen, its parts are shaped.
    min_shaped_pixels: f32,
}

impl SingleLeaves {
    /// `None` if the mesh has no sprays.
    pub(crate) fn new(context: &Context, mesh: &TreeMesh, material: &TreeMaterial) -> Option<Self> {
        let parts = &material.spray_parts;
        if !mesh.is_full_detail || mesh.billboards || parts.count(&mesh.foliage) == mesh.foliage.len() {
            return None;
        }
        let groups: Vec<&[Card]> = mesh.foliage.chunks(CLUSTER_SPRAYS).collect();
        let costs = groups.iter().map(|sprays| (sprays[0].corners()[0].shaded_tint().y, parts.count(sprays)));
        let counts =
            brightest_within(MAX_PARTS.min(context.gpu.max_storage_items::<Card>()), costs.collect());
        let mut ends = [0; 2];
        let cluster = |(sprays, count): (&&[Card], &usize)| {
            let boxes = sprays
                .iter()
                .map(Card::bounds)
                .map(|(low, high)| Bounds { low: low.into(), high: high.into() });
            let spray_length_m =
                boxes.clone().map(|spray| (spray.high - spray.low).max_element()).fold(0.0, f32::max);
            let starts = ends;
            ends = [ends[0] + sprays.len(), ends[1] + count];
            let bounds = boxes.fold(Bounds::EMPTY, Bounds::union).expanded(Vec3::splat(0.4 * spray_length_m));
            Cluster { bounds, spray_length_m, cards: [0, 1].map(|level| starts[level]..ends[level]) }
        };
        let clusters = groups.iter().zip(&counts).map(cluster).collect();
        let expanded =
            groups.iter().zip(&counts).filter(|(_, count)| **count > 0).flat_map(|(sprays, _)| *sprays);
        let mut leaves = TreeMesh::default();
        leaves.foliage = parts.expand(&expanded.copied().collect::<Vec<_>>());
        leaves.sway_m = mesh.sway_m;
        leaves.two_sided = true;
        let (shaped, min_leaf_pixels) = match parts.needles() {
            Some(needles) => (Expansion::quads(context, NEEDLES, 1 + needles.count), MIN_NEEDLE_PIXELS),
            None => (curved_patches(context), MIN_CURVED_PIXELS),
        };
        let model = TreeModel::new(context, Arc::new(leaves), material, None, 0.0).ok()?;
        Some(Self { model, clusters, shaped, min_shaped_pixels: min_leaf_pixels * parts.leaves_per_length() })
    }

    /// Each cluster's level, or `None` if it is out of sight. The wind moves it by up to `sway_m`.
    fn levels(&self, view: &View, frustum: &Frustum, sway_m: f32) -> Vec<Option<Level>> {
        let eye = view.camera.eye();
        let pixels = |cluster: &Cluster| {
            cluster.spray_length_m / (view.pixel_angle() * cluster.bounds.distance_m(eye))
        };
        let level = |cluster: &Cluster| {
            let level = if pixels(cluster) > min_spray_pixels(view) {
                cluster.finest_flat_level()
            } else {
                Level::Sprays
            };
            frustum.may_intersect(&cluster.bounds.expanded(Vec3::splat(sway_m))).then_some(level)
        };
        let mut levels: Vec<_> = self.clusters.iter().map(level).collect();

        // All tiles of a picture must agree, so the budget goes to what the whole view sees.
        let whole = view.frustum();
        let mut nearest: Vec<_> = (0..)
            .zip(&self.clusters)
            .filter(|(_, cluster)| cluster.finest_flat_level() == Level::FlatParts)
            .filter(|(_, cluster)| {
                pixels(cluster) > self.min_shaped_pixels && whole.may_intersect(&cluster.bounds)
            })
            .collect();
        nearest.sort_by(|a, b| pixels(b.1).total_cmp(&pixels(a.1)));
        let mut triangles = 0;
        for (index, cluster) in nearest {
            triangles += cluster.cards[1].len() * self.shaped.indices_per_card as usize / 3;
            levels[index] = levels[index]
                .map(|flat| if triangles > MAX_SHAPED_TRIANGLES { flat } else { Level::ShapedParts });
        }
        levels
    }

    /// Draws the foliage, with the flat sprays of `sprays` where they are small.
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        (frustum, sway_m): (&Frustum, f32),
        sprays: &TreeModel,
        instance: &wgpu::Buffer,
    ) {
        let levels = match pass.phase() {
            Phase::Shadow => {
                let is_in_map =
                    |cluster: &Cluster| frustum.may_intersect(&cluster.bounds.expanded(Vec3::splat(sway_m)));
                self.clusters
                    .iter()
                    .map(|cluster| is_in_map(cluster).then_some(cluster.finest_flat_level()))
                    .collect()
            }
            _ => self.levels(view, frustum, sway_m),
        };
        let flat = Expansion::quads(pass.context, tree_model::pipelines(pass.phase(), false, false)[1], 1);
        let mut rest = &self.clusters[..];
        for run in levels.chunk_by(|a, b| a == b) {
            let clusters = rest.split_off(..run.len()).unwrap_or_default();
            let cards = |kind: usize| clusters[0].cards[kind].start..clusters[run.len() - 1].cards[kind].end;
            match run[0] {
                Some(Level::Sprays) => sprays.draw_cards(pass, instance, &flat, cards(0)),
                Some(Level::FlatParts) => self.model.draw_cards(pass, instance, &flat, cards(1)),
                Some(Level::ShapedParts) => self.model.draw_cards(pass, instance, &self.shaped, cards(1)),
                None => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_darkest_clusters_stay_flat_when_there_are_too_many_parts() {
        let clusters = vec![(0.2, 30), (0.9, 50), (0.1, 10), (0.5, 40)];
        assert_eq!(brightest_within(130, clusters.clone()), [30, 50, 10, 40]);
        assert_eq!(brightest_within(125, clusters.clone()), [30, 50, 0, 40]);
        assert_eq!(brightest_within(100, clusters), [0, 50, 0, 40]);
    }
}
