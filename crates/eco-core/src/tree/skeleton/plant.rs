//! A component graph as a skeleton: stems with bark are its segments, and they carry the other parts.

use std::sync::Arc;

use glam::{Quat, Vec3};

use super::{Skeleton, TubeStyle};
use crate::tree::components::{ComponentGraph, Kind, Part, outline_at};

/// How far the top sways in a wind, as `Skeleton` takes it.
const FLEXIBILITY: f32 = 1.0;

const SECTIONS: usize = 9;

/// A cut across a part.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Section {
    /// The point on its axis.
    pub centre: Vec3,
    /// Half its width.
    pub radius_m: f32,
    /// The direction to the edge of a blade. Other parts are round.
    pub across: Option<Vec3>,
}

/// What a skeleton keeps of the graph that it grew from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plant {
    pub graph: Arc<ComponentGraph>,
    seed: u64,
    /// The parts, each in the frame of its anchor, so that they follow the wood when it is shaped.
    parts: Vec<Part>,
    /// The component of each segment that was not a gap before shaping.
    segment_components: Vec<Option<u32>>,
    /// The factor by which shaping has scaled the parts.
    pub scale: f32,
}

impl ComponentGraph {
    /// The fully grown plant of a checked graph.
    pub(crate) fn grow(&self, seed: u64) -> Skeleton {
        grow(Arc::new(self.clone()), seed, 1.0)
    }
}

fn grow(graph: Arc<ComponentGraph>, seed: u64, time: f32) -> Skeleton {
    let mut grown = graph.expand(seed, time, true, Quat::IDENTITY);
    for part in &mut grown.parts {
        let anchor = &grown.segments[part.anchor.0 as usize];
        let to_anchor = anchor.frame.conjugate();
        (part.base, part.frame) =
            (to_anchor * (part.base - anchor.at(part.anchor.1)), to_anchor * part.frame);
    }
    let mut skeleton = Skeleton::new(grown.segments, Vec::new(), FLEXIBILITY, TubeStyle::Straight);
    skeleton.age = time;
    skeleton.plant = Some(Plant {
        graph,
        seed,
        parts: grown.parts,
        segment_components: grown.segment_components,
        scale: 1.0,
    });
    skeleton
}

impl Plant {
    /// The plant at another age, with the changes that shaping made to the wood of `shaped`.
    pub fn at_age(&self, shaped: &Skeleton, age: f32) -> Skeleton {
        let mut young = grow(self.graph.clone(), self.seed, age);
        let unshaped = self.graph.expand(self.seed, shaped.age, true, Quat::IDENTITY).segments;
        if unshaped != shaped.segments {
            let ratio = |after: f32, before: f32| if before > 0.0 { after / before } else { self.scale };
            let mut changes = unshaped.iter().zip(&shaped.segments);
            young.reattach_segments(|segment| {
                let Some((before, after)) = changes.next() else { return };
                segment.frame = (after.frame * before.frame.conjugate() * segment.frame).normalize();
                segment.length_m *= ratio(after.length_m, before.length_m);
                segment.radius_m *= ratio(after.radius_m, before.radius_m);
                (segment.is_gap, segment.is_dead) = (after.is_gap, after.is_dead);
            });
        }
        young.flexibility = shaped.flexibility;
        young.plant.iter_mut().for_each(|plant| plant.scale = self.scale);
        young
    }
}

impl Skeleton {
    /// The component of each part and of each segment of its wood, with sections from its base to its tip.
    #[doc(hidden)]
    pub fn component_sections(&self) -> impl Iterator<Item = (usize, [Section; SECTIONS])> {
        let places = std::array::from_fn(|section| section as f32 / (SECTIONS - 1) as f32);
        self.plant.iter().flat_map(move |plant| {
            let parts = self.parts().filter_map(move |part| {
                let kind = &plant.graph.components[part.component as usize].kind;
                let outline = kind.appearance()?.0;
                let section = |along| {
                    let (centre, frame) = part.at(along);
                    let across = matches!(kind, Kind::Blade(_)).then(|| frame * Vec3::X);
                    Section { centre, radius_m: 0.5 * part.width_m * outline_at(outline, along), across }
                };
                Some((part.component as usize, places.map(section)))
            });
            let wood = self.segments.iter().zip(&plant.segment_components).filter_map(
                move |(segment, component)| {
                    let section = |along| Section {
                        centre: segment.at(along),
                        radius_m: segment.radius_m,
                        across: None,
                    };
                    Some(((*component)? as usize, places.map(section)))
                },
            );
            parts.chain(wood)
        })
    }

    /// The stems without bark, the blades and the bodies of a plant made of components, where they stand.
    #[doc(hidden)]
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        let parts = self.plant.iter().flat_map(|plant| plant.parts.iter().map(|part| (part, plant.scale)));
        parts.filter_map(|(part, scale)| {
            let anchor = &self.segments[part.anchor.0 as usize];
            let is_cut_off = part.anchor.0 > 0 && (anchor.is_gap || anchor.is_dead);
            (!is_cut_off).then(|| Part {
                base: anchor.at(part.anchor.1) + anchor.frame * part.base * scale,
                frame: anchor.frame * part.frame,
                length_m: part.length_m * scale,
                width_m: part.width_m * scale,
                ..*part
            })
        })
    }
}
