//! The turtle's polygons, as leaves. Those that share an edge make one leaf.

use glam::Vec3;

use crate::tree::Skeleton;
use crate::tree::skeleton::{Blade, Blades, Leaf};

/// How far back a shared edge is looked for, in triangles.
const MOST_SEARCHED: usize = 600;

#[derive(Default)]
pub(super) struct Polygons {
    /// The corners of all that are open, and where each one's begin.
    corners: Vec<Vec3>,
    starts: Vec<usize>,
    /// Until [`measure`], their triangles are in metres from the stalk.
    pub blades: Blades,
}

impl Polygons {
    pub(super) fn open(&mut self) {
        self.starts.push(self.corners.len());
    }

    pub(super) fn is_full(&self) -> bool {
        self.blades.triangles.len() + self.corners.len() > Skeleton::MAX_LEAVES as usize
    }

    pub(super) fn record(&mut self, corner: Vec3) {
        if self.starts.last().is_some_and(|&start| self.corners[start..].last() != Some(&corner)) {
            self.corners.push(corner);
        }
    }

    /// The first edge of a polygon gives it two corners, and each later edge one.
    pub(super) fn edge(&mut self, from: Vec3, to: Vec3) {
        if self.starts.last() == Some(&self.corners.len()) {
            self.record(from);
        }
        self.record(to);
    }

    /// Ends a polygon, which is borne at `stalk`, the tip of `segment`.
    pub(super) fn close(
        &mut self,
        segment: u32,
        stalk: Vec3,
        colour: Option<[u8; 3]>,
        leaves: &mut Vec<Leaf>,
    ) {
        let Some(start) = self.starts.pop() else { return };
        let mut corners: Vec<Vec3> = self.corners.drain(start..).map(|corner| corner - stalk).collect();
        let Some(&first) = corners.first() else { return };
        let near = 1e-3 * corners.iter().map(|corner| corner.distance(first)).fold(0.0, f32::max);
        corners.pop_if(|last| last.distance(first) <= near);
        if corners.len() < 3 {
            return;
        }

        let Blades { blades, triangles } = &mut self.blades;
        let shares_an_edge = |blade: &Blade| {
            let known = &triangles
                [(blade.triangles.start as usize).max(triangles.len().saturating_sub(MOST_SEARCHED))..];
            blade.colour == colour
                && corners
                    .iter()
                    .take(8)
                    .filter(|corner| {
                        known.as_flattened().iter().any(|own| own.distance_squared(**corner) <= near * near)
                    })
                    .count()
                    > 1
        };
        if !(leaves.last().is_some_and(|leaf| leaf.segment == segment && leaf.blade.is_some())
            && blades.last().is_some_and(shares_an_edge))
        {
            leaves.push(Leaf {
                blade: Some(blades.len() as u32),
                ..Leaf::new(leaves.len(), segment, 1.0, Vec3::Y, 0.0)
            });
            blades.push(Blade {
                triangles: triangles.len() as u32..0,
                centre: Vec3::ZERO,
                width: 0.0,
                colour,
            });
        }

        // A fan from one corner is right for a convex polygon, and one from the middle for most others.
        let normals: Vec<Vec3> =
            corners[1..].windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).collect();
        let normal: Vec3 = normals.iter().sum();
        if normals.iter().all(|own| own.dot(normal) >= -1e-4 * normal.length_squared()) {
            triangles.extend(corners[1..].windows(2).map(|pair| [first, pair[0], pair[1]]));
        } else {
            let middle = corners.iter().sum::<Vec3>() / corners.len() as f32;
            triangles
                .extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [middle, a, b]));
        }
        blades.last_mut().into_iter().for_each(|blade| blade.triangles.end = triangles.len() as u32);
    }
}

/// Gives each drawn leaf the size, direction and face of a card that could stand for it, and puts its
/// triangles in units of that size.
pub(super) fn measure(skeleton: &mut Skeleton) {
    for leaf in &mut skeleton.leaves {
        let Some(blade) = leaf.blade.map(|blade| &mut skeleton.blades.blades[blade as usize]) else {
            continue;
        };
        let triangles =
            &mut skeleton.blades.triangles[blade.triangles.start as usize..blade.triangles.end as usize];
        let corners = || triangles.as_flattened().iter().copied();
        let (first, mean) = (triangles[0][0], corners().sum::<Vec3>() / (3 * triangles.len()) as f32);
        let direction = (mean - first).normalize_or(Vec3::Y);
        let (back, front) = corners()
            .map(|corner| (corner - mean).dot(direction))
            .fold((0.0_f32, 0.0_f32), |(back, front), along| (back.min(along), front.max(along)));
        let size_m = (front - back).max(1e-9);
        triangles.as_flattened_mut().iter_mut().for_each(|corner| *corner /= size_m);
        let normals = triangles.iter().map(|&[a, b, c]| (b - a).cross(c - a));
        let (normal, area) = normals.fold((Vec3::ZERO, 0.0), |(sum, area), normal| {
            (sum + normal * normal.dot(sum).signum(), area + normal.length() / 2.0)
        });
        // A kite covers half of the card that holds it.
        (blade.centre, blade.width) =
            ((mean + direction * f32::midpoint(back, front)) / size_m, (2.0 * area).min(4.0));
        *leaf = Leaf { direction, size_m, ..leaf.facing(normal.normalize_or_zero() * normal.y.signum()) };
    }
}
