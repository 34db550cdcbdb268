//! The tubes of one mesh, as rings, in the order of its vertices.

use std::ops::Range;

use super::tessellation::{Ring, nearest_on_axis, triangle_count};
use crate::tree::skeleton::Skeleton;

#[derive(Clone)]
pub(super) struct Tube {
    /// The segments of its stem. A dead stub or twig has none.
    pub segments: Range<usize>,
    /// The number of its rings, with its apex.
    pub rings: usize,
    pub sides: usize,
}

impl Tube {
    /// The first segment of its stem.
    pub(super) fn stem(&self) -> Option<usize> {
        self.segments.clone().next()
    }

    /// The segment that it stands on.
    pub(super) fn base_segment(&self, rings: &[Ring], skeleton: &Skeleton) -> Option<usize> {
        self.stem().map_or(Some(rings[0].segment), |stem| Some(skeleton.segments[stem].parent? as usize))
    }

    /// Each ring's first vertex is repeated at its end, for the seam of the texture.
    pub(super) fn vertices(&self) -> usize {
        (self.rings - 1) * (self.sides + 1) + 1
    }

    pub(super) fn triangles(&self) -> usize {
        triangle_count(self.rings, self.sides)
    }
}

/// What a finished mesh needs to know of a tube.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TubeLink {
    pub vertices: usize,
    pub sides: usize,
    /// The index of the tube that it stands on.
    pub parent: Option<usize>,
}

/// The tubes that one thread meshes at a time.
pub(super) struct Batch {
    tubes: Vec<Tube>,
    rings: Vec<Ring>,
    pub vertices: usize,
    pub triangles: usize,
}

impl Batch {
    pub(super) fn with_capacity(tubes: usize) -> Self {
        Self {
            tubes: Vec::with_capacity(tubes),
            rings: Vec::with_capacity(4 * tubes),
            vertices: 0,
            triangles: 0,
        }
    }

    pub(super) fn push(&mut self, tube: Tube, rings: &[Ring]) {
        self.vertices += tube.vertices();
        self.triangles += tube.triangles();
        self.rings.extend_from_slice(rings);
        self.tubes.push(tube);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Tube, &[Ring])> {
        let mut rest = &self.rings[..];
        self.tubes.iter().map(move |tube| (tube, rest.split_off(..tube.rings).unwrap_or_default()))
    }
}

pub(super) struct TubeList {
    pub batches: Vec<Batch>,
}

impl TubeList {
    /// Parents come before their children.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&Tube, &[Ring])> {
        self.batches.iter().flat_map(Batch::iter)
    }

    pub(super) fn links(&self, skeleton: &Skeleton) -> Vec<TubeLink> {
        let mut tube_of_segment = vec![None; skeleton.segments.len()];
        let link = |(index, (tube, rings)): (u32, (&Tube, &[Ring]))| {
            let base = tube.base_segment(rings, skeleton);
            let parent = base.and_then(|segment| tube_of_segment[segment]).map(|parent: u32| parent as usize);
            tube_of_segment[tube.segments.clone()].fill(Some(index));
            TubeLink { vertices: tube.vertices(), sides: tube.sides, parent }
        };
        (0..).zip(self.iter()).map(link).collect()
    }

    /// Moves the base of each stem to its parent's axis, from which simplification has parted it.
    pub(super) fn reattach(&mut self, skeleton: &Skeleton) {
        // For each segment, its tube's batch and its rings there.
        let mut places = vec![(0, 0..0); skeleton.segments.len()];
        for batch in 0..self.batches.len() {
            let mut first = 0;
            for index in 0..self.batches[batch].tubes.len() {
                let tube = self.batches[batch].tubes[index].clone();
                let base = self.batches[batch].rings[first];
                let parent = tube.base_segment(&[base], skeleton);
                if let Some((parent_batch, rings)) = parent.map(|parent| places[parent].clone()) {
                    let axis = &self.batches[parent_batch].rings[rings];
                    self.batches[batch].rings[first].centre = nearest_on_axis(axis, base.centre).0;
                }
                places[tube.segments].fill((batch, first..first + tube.rings));
                first += tube.rings;
            }
        }
    }

    /// For each of a skeleton's `count` segments, the rings of its tube. They are empty if its stem was dropped.
    pub(super) fn rings_by_segment(&self, count: usize) -> Vec<&[Ring]> {
        let mut by_segment = vec![&[][..]; count];
        self.iter().for_each(|(tube, rings)| by_segment[tube.segments.clone()].fill(rings));
        by_segment
    }
}
