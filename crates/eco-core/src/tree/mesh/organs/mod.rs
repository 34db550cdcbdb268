//! The geometry of components: the parts of a plant, and the organs that a tree bears.

mod cards;
mod paint;
mod sites;
mod sweep;

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use self::paint::Palette;
pub(super) use self::sites::Twigs;
use self::sweep::Tessellation;
use super::vertex::SharedAttributes;
use super::wind::SegmentSway;
use super::{Card, Detail, Mesh, Vertex};
use crate::Picture;
use crate::math::smoothstep;
use crate::tree::components::Part;
use crate::tree::{Organ, Skeleton};

/// The most triangles in all the organs of a tree, whatever the budget.
const MAX_TRIANGLES: usize = 900_000;
/// The least and the greatest share of a budget that organs take. Between them it goes by area.
const BUDGET_SHARES: (f32, f32) = (0.04, 0.5);
/// The share of a budget that the parts of a plant take; its wood has the rest.
const PLANT_BUDGET_SHARE: f32 = 0.85;
/// How many groups of an organ bud one after another, each with random numbers of its own.
const COHORTS: usize = 3;
/// Organs are enlarged to make up for those that a budget leaves out: up to this share of the tree's height, or
/// if that is less, by this factor.
const MAX_SIZE_OVER_HEIGHT: f32 = 0.04;
const MAX_ENLARGEMENT: f32 = 2.0;
/// The share of an organ's life in which it shrinks away at the end.
const FALL_SHARE: f32 = 0.02;

/// All that a tree has beside wood and foliage.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Organs {
    /// The materials that the pieces index.
    pub materials: Vec<Material>,
    /// The prototypes with their instances.
    pub batches: Vec<Batch>,
}

/// The surface of a component, or of the cards that an organ is baked to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// A name that no other material of the tree has.
    pub name: String,
    /// The component, unless it is for cards.
    pub component: Option<u32>,
    /// A square of [`Self::SIDE`] texels in sRGB. Only that of cards has holes.
    pub picture: Picture,
    /// From matt to polished.
    pub gloss: f32,
    /// Whether light shines through it.
    pub is_thin: bool,
}

impl Material {
    /// The width and the height of its picture.
    pub const SIDE: u32 = 128;
}

/// A prototype and the places where it stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// The meshes, each with the index of its material.
    pub pieces: Vec<(usize, Mesh)>,
    /// The frame, the wind weights and the shade of each instance: the card's sides are the prototype's X
    /// and Y. With `None` the pieces stand once, as they are.
    pub instances: Option<Vec<Card>>,
}

impl Batch {
    /// How often the pieces stand.
    pub fn copies(&self) -> usize {
        self.instances.as_ref().map_or(1, Vec::len)
    }

    fn triangles(&self) -> usize {
        let each: usize = self.pieces.iter().map(|piece| piece.1.triangles()).sum();
        each * self.copies()
    }

    /// The vertices of the prototype.
    pub fn positions(&self) -> impl Iterator<Item = Vec3> {
        self.pieces.iter().flat_map(|piece| piece.1.vertices.iter().map(Vertex::position))
    }

    fn bounds(&self) -> (Vec3, Vec3) {
        let (low, high) = bounds_of(self.positions());
        let Some(instances) = &self.instances else { return (low, high) };
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        bounds_of(instances.iter().flat_map(|card| {
            let axes = card.axes();
            let centre = Vec3::from(card.centre) + axes * middle;
            [centre - axes.abs() * half, centre + axes.abs() * half]
        }))
    }
}

/// The box round some points and the origin.
fn bounds_of(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.fold((Vec3::ZERO, Vec3::ZERO), |(low, high), point| (low.min(point), high.max(point)))
}

impl Organs {
    /// The number of triangles, with every instance counted.
    pub fn triangles(&self) -> usize {
        self.batches.iter().map(Batch::triangles).sum()
    }

    /// The number of vertices in the prototypes.
    pub fn vertex_count(&self) -> usize {
        self.batches.iter().flat_map(|batch| &batch.pieces).map(|piece| piece.1.vertices.len()).sum()
    }

    pub(super) fn bounds(&self) -> (Vec3, Vec3) {
        bounds_of(self.batches.iter().flat_map(|batch| <[Vec3; 2]>::from(batch.bounds())))
    }

    /// Each material that is in use, with one mesh of all the instances that use it.
    pub fn meshes(&self) -> Vec<(&Material, Mesh)> {
        let mut meshes: Vec<_> = self.materials.iter().map(|material| (material, Mesh::default())).collect();
        for batch in &self.batches {
            for (material, piece) in &batch.pieces {
                let mesh = &mut meshes[*material].1;
                let mut append = |place: &dyn Fn(&Vertex) -> Vertex| {
                    let first = mesh.vertices.len() as u32;
                    mesh.indices.extend(piece.indices.iter().map(|index| first + index));
                    mesh.vertices.extend(piece.vertices.iter().map(place));
                };
                match &batch.instances {
                    Some(cards) => cards.iter().for_each(|card| append(&|vertex| card.place(vertex))),
                    None => append(&|vertex| *vertex),
                }
            }
        }
        meshes.retain(|(_, mesh)| !mesh.indices.is_empty());
        meshes
    }

    /// Moves the instances and the parts, and scales the instances.
    pub(super) fn deform(&mut self, moved: impl Fn(Vec3) -> Vec3, scale: f32) {
        for batch in &mut self.batches {
            if let Some(cards) = &mut batch.instances {
                for card in cards {
                    card.centre = moved(card.centre.into()).into();
                    card.unit_m *= scale;
                }
                continue;
            }
            for vertex in batch.pieces.iter_mut().flat_map(|piece| &mut piece.1.vertices) {
                vertex.position = moved(vertex.position()).into();
            }
        }
    }

    /// Adds the parts of a plant made of components.
    pub(super) fn add_plant(
        &mut self,
        skeleton: &Skeleton,
        sway: &[SegmentSway],
        height_m: f32,
        detail: Detail,
    ) {
        let Some(plant) = &skeleton.plant else { return };
        let mut parts: Vec<_> = skeleton.parts().collect();
        let mut tessellation = Tessellation::new(&plant.graph, &parts, 0);
        let allowed = self.allowance(tessellation.triangles(&parts), PLANT_BUDGET_SHARE, detail);
        for coarsening in 1..=Tessellation::COARSEST {
            if tessellation.triangles(&parts) > allowed {
                tessellation = Tessellation::new(&plant.graph, &parts, coarsening);
            }
        }
        tessellation.thin_out(&mut parts, allowed);
        let attributes = |part: &Part| {
            let (segment, along) = (part.anchor.0 as usize, part.anchor.1);
            // The ground and the parts above hide some of the sky from low parts.
            let sky = 0.65 + 0.35 * (part.base.y / height_m.max(1e-6)).clamp(0.0, 1.0);
            let tint = Vec3A::splat(1.0 - 0.14 * part.rank);
            SharedAttributes::new(&skeleton.segments[segment], sway[segment].at(along), tint, sky, false)
        };
        let pieces =
            tessellation.mesh(&parts, &mut Palette::new("", &plant.graph, &mut self.materials), &attributes);
        self.batches.push(Batch { pieces, instances: None });
    }

    /// Adds the organs that a tree bears in a month. `leaf_area_m2` is what they share the budget with.
    pub(super) fn add_borne(
        &mut self,
        organs: &[Organ],
        twigs: &Twigs,
        month: f32,
        leaf_area_m2: f32,
        detail: Detail,
    ) {
        let cohorts =
            organs.iter().enumerate().flat_map(|(kind, organ)| (0..COHORTS).map(move |n| (kind, organ, n)));
        let cohorts: Vec<_> = cohorts.collect();
        let cohorts: Vec<Cohort> = cohorts
            .par_iter()
            .filter_map(|&(kind, organ, n)| Cohort::new(kind, organ, n, twigs, month))
            .collect();
        let area_m2: f32 = cohorts.iter().map(Cohort::area_m2).sum();
        let share = (area_m2 / (area_m2 + leaf_area_m2).max(1e-9)).clamp(BUDGET_SHARES.0, BUDGET_SHARES.1);
        let wanted = cohorts.iter().map(|cohort| cohort.triangles(&cohort.tessellation(0))).sum::<usize>();
        let allowed = self.allowance(wanted.min(MAX_TRIANGLES), share, detail);
        for cohort in cohorts {
            let part = if allowed >= wanted {
                usize::MAX
            } else {
                (allowed as f32 * cohort.area_m2() / area_m2) as usize
            };
            cohort.add_to(self, part);
        }
    }

    /// How many more triangles there may be, of the `wanted` ones, if they take up to a share of the budget.
    fn allowance(&self, wanted: usize, share: f32, detail: Detail) -> usize {
        let at_level = |triangles: usize| triangles >> (2 * detail.level.min(15));
        detail.budget.map_or(at_level(wanted), |budget| {
            let spare =
                at_level(budget as usize).saturating_sub(Detail::MIN_BUDGET as usize + self.triangles());
            at_level(wanted.min((budget as f32 * share) as usize)).min(spare)
        })
    }
}

/// The organs of one kind that budded together, and so share a prototype.
struct Cohort<'a> {
    organ: &'a Organ,
    name: String,
    parts: Vec<Part>,
    size_m: f32,
    max_enlargement: f32,
    /// In random order, so that the first of them are spread over the whole crown.
    instances: Vec<Card>,
}

impl<'a> Cohort<'a> {
    fn new(kind: usize, organ: &'a Organ, number: usize, twigs: &Twigs, month: f32) -> Option<Self> {
        let life = organ.bearing.life_at(month, number as f32 / (COHORTS - 1) as f32)?;
        let stream = (kind * COHORTS + number) as u64;
        let frame = sites::usual_frame(&organ.bearing);
        let mut parts = organ.graph.parts_from(stream, life, frame);
        for part in &mut parts {
            (part.base, part.frame) = (frame.conjugate() * part.base, frame.conjugate() * part.frame);
        }
        let size_m = sweep::extent_m(&parts);
        let scale = 1.0 - smoothstep(1.0 - FALL_SHARE, 1.0, life);
        let instances = twigs.instances(&organ.bearing, stream, 1.0 / COHORTS as f32, life, scale);
        let name = if organ.name.is_empty() { format!("organ {}", kind + 1) } else { organ.name.clone() };
        let max_enlargement = (MAX_SIZE_OVER_HEIGHT * twigs.top_m() / size_m).max(MAX_ENLARGEMENT);
        (size_m > 0.0 && !instances.is_empty()).then_some(Self {
            organ,
            name,
            parts,
            size_m,
            max_enlargement,
            instances,
        })
    }

    fn area_m2(&self) -> f32 {
        self.instances.len() as f32 * self.size_m * self.size_m
    }

    fn tessellation(&self, coarsening: u32) -> Tessellation {
        // An organ is seen from further off than a plant that fills the view.
        Tessellation::new(&self.organ.graph, &self.parts, coarsening + 1)
    }

    fn triangles(&self, tessellation: &Tessellation) -> usize {
        tessellation.triangles(&self.parts) * self.instances.len()
    }

    /// Adds it as the finest mesh that fits, or else as cards, or else as fewer and larger cards.
    fn add_to(mut self, organs: &mut Organs, allowed: usize) {
        let mesh = |tessellation: Tessellation, materials: &mut Vec<Material>| {
            let mut palette = Palette::new(&self.name, &self.organ.graph, materials);
            tessellation.mesh(&self.parts, &mut palette, &|_| SharedAttributes::PLAIN)
        };
        // At the coarsest level a petal is a diamond, and a picture of it looks better.
        let mut levels = (0..Tessellation::COARSEST - 1).map(|coarsening| self.tessellation(coarsening));
        let pieces = if let Some(fitting) = levels.find(|level| self.triangles(level) <= allowed) {
            mesh(fitting, &mut organs.materials)
        } else {
            let count = self.instances.len().min(allowed / cards::TRIANGLES);
            if count == 0 {
                return;
            }
            let mut materials = Vec::new();
            let prototype = Batch { pieces: mesh(self.tessellation(0), &mut materials), instances: None };
            let (mut material, mesh) = cards::bake(&prototype, &materials);
            material.name = paint::unused_name(&self.name, &organs.materials);
            organs.materials.push(material);
            let enlargement = (self.instances.len() as f32 / count as f32).sqrt().min(self.max_enlargement);
            self.instances.truncate(count);
            self.instances.iter_mut().for_each(|card| card.unit_m *= enlargement);
            vec![(organs.materials.len() - 1, mesh)]
        };
        organs.batches.push(Batch { pieces, instances: Some(self.instances) });
    }
}
