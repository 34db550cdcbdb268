//! The finest level of detail of a single tree: near sprays are drawn as their twigs and leaves, in three dimensions.
//!
//! Sprays are taken in clusters, which are culled and given a level together. Shadows come from the flat sprays.

use std::ops::Range;
use std::sync::Arc;

use eco_core::tree::{Card, TreeMesh};
use glam::Vec3;

use crate::context::Context;
use crate::frustum::{Bounds, Frustum};
use crate::pass::Pass;
use crate::tree_model::TreeModel;
use crate::{TreeMaterial, View};

/// Consecutive sprays are on one branch.
const CLUSTER_SPRAYS: usize = 24;

/// A spray that is shorter than this on screen stays flat.
const MIN_SPRAY_PIXELS: f32 = 16.0;

struct Cluster {
    bounds: Bounds,
    spray_length_m: f32,
    /// Its cards as sprays, and as their parts.
    cards: [Range<usize>; 2],
}

pub(crate) struct SingleLeaves {
    model: TreeModel,
    clusters: Vec<Cluster>,
}

impl SingleLeaves {
    /// `None` if the mesh has no sprays, or too many.
    pub(crate) fn new(context: &Context, mesh: &TreeMesh, material: &TreeMaterial) -> Option<Self> {
        let parts = &material.spray_parts;
        let count = parts.count(&mesh.foliage);
        if !mesh.is_full_detail
            || mesh.billboards
            || count == mesh.foliage.len()
            || count > TreeMesh::MAX_SINGLE_LEAVES
        {
            return None;
        }
        let mut ends = [0; 2];
        let cluster = |sprays: &[Card]| {
            let boxes = sprays
                .iter()
                .map(Card::bounds)
                .map(|(low, high)| Bounds { low: low.into(), high: high.into() });
            let spray_length_m =
                boxes.clone().map(|spray| (spray.high - spray.low).max_element()).fold(0.0, f32::max);
            let starts = ends;
            ends = [ends[0] + sprays.len(), ends[1] + parts.count(sprays)];
            let bounds = boxes.fold(Bounds::EMPTY, Bounds::union).expanded(Vec3::splat(0.4 * spray_length_m));
            Cluster { bounds, spray_length_m, cards: [0, 1].map(|level| starts[level]..ends[level]) }
        };
        let clusters = mesh.foliage.chunks(CLUSTER_SPRAYS).map(cluster).collect();
        let mut leaves = TreeMesh::default();
        leaves.foliage = parts.expand(&mesh.foliage);
        leaves.sway_m = mesh.sway_m;
        leaves.two_sided = true;
        Some(Self { model: TreeModel::new(context, Arc::new(leaves), material, None, 0.0).ok()?, clusters })
    }

    /// Draws the foliage, with the flat sprays of `sprays` where they are small. The wind moves it by up to `sway_m`.
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        frustum: &Frustum,
        sway_m: f32,
        sprays: &TreeModel,
        instance: &wgpu::Buffer,
    ) {
        let eye = view.camera.eye();
        let focal_pixels = 0.5 * view.size[1] as f32 / (0.5 * view.camera.field_of_view).to_radians().tan();
        let level = |cluster: &Cluster| {
            let is_near =
                cluster.spray_length_m * focal_pixels > MIN_SPRAY_PIXELS * cluster.bounds.distance_m(eye);
            frustum
                .may_intersect(&cluster.bounds.expanded(Vec3::splat(sway_m)))
                .then_some(usize::from(is_near))
        };
        for run in self.clusters.chunk_by(|a, b| level(a) == level(b)) {
            if let Some(level) = level(&run[0]) {
                let cards = run[0].cards[level].start..run[run.len() - 1].cards[level].end;
                [sprays, &self.model][level].draw_cards(pass, instance, cards);
            }
        }
    }
}
