//! The turtle's polygons, as leaves. Those that share an edge make one leaf.

use glam::Vec3;

use crate::tree::skeleton::{Blade, Blades, Leaf, Skeleton};

/// How far back a shared edge is looked for, in triangles.
const MAX_SEARCHED_TRIANGLES: usize = 600;

/// How many of a polygon's corners are tested for a shared edge.
const MAX_TESTED_CORNERS: usize = 8;

/// Corners that are closer than this fraction of their polygon's size are the same point.
const WELD_TOLERANCE: f32 = 1e-3;

/// The limit on the width over the length of the card that replaces a blade.
const MAX_CARD_ASPECT: f32 = 4.0;

#[derive(Default)]
pub(super) struct Polygons {
    /// The corners of all open polygons, and the index at which each polygon's corners start.
    corners: Vec<Vec3>,
    starts: Vec<usize>,
    /// Until [`fit_cards`], their triangles are in metres from the stalk.
    pub blades: Blades,
}

impl Polygons {
    pub(super) fn open(&mut self) {
        self.starts.push(self.corners.len());
    }

    pub(super) fn is_full(&self) -> bool {
        self.blades.triangles.len() + self.corners.len() > Skeleton::MAX_LEAVES as usize
    }

    pub(super) fn add_corner(&mut self, corner: Vec3) {
        if self.starts.last().is_some_and(|&start| self.corners[start..].last() != Some(&corner)) {
            self.corners.push(corner);
        }
    }

    /// The first edge of a polygon gives it two corners, and each later edge one.
    pub(super) fn edge(&mut self, from: Vec3, to: Vec3) {
        if self.starts.last() == Some(&self.corners.len()) {
            self.add_corner(from);
        }
        self.add_corner(to);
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
        let tolerance =
            WELD_TOLERANCE * corners.iter().map(|corner| corner.distance(first)).fold(0.0, f32::max);
        corners.pop_if(|last| last.distance(first) <= tolerance);
        if corners.len() < 3 {
            return;
        }

        let Blades { blades, triangles } = &mut self.blades;
        let shares_an_edge = |blade: &Blade| {
            let known = &triangles[(blade.triangles.start as usize)
                .max(triangles.len().saturating_sub(MAX_SEARCHED_TRIANGLES))..];
            blade.colour == colour
                && corners
                    .iter()
                    .take(MAX_TESTED_CORNERS)
                    .filter(|corner| {
                        known
                            .as_flattened()
                            .iter()
                            .any(|other| other.distance_squared(**corner) <= tolerance * tolerance)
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

        // Triangulate as a fan: from one corner for a convex polygon, and otherwise from the centroid, which
        // suits most others.
        let normals: Vec<Vec3> =
            corners[1..].windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).collect();
        let normal: Vec3 = normals.iter().sum();
        if normals.iter().all(|other| other.dot(normal) >= -1e-4 * normal.length_squared()) {
            triangles.extend(corners[1..].windows(2).map(|pair| [first, pair[0], pair[1]]));
        } else {
            let centroid = corners.iter().sum::<Vec3>() / corners.len() as f32;
            triangles
                .extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [centroid, a, b]));
        }
        blades.last_mut().into_iter().for_each(|blade| blade.triangles.end = triangles.len() as u32);
    }
}

/// Gives each polygon leaf the size, direction and normal of the card that replaces it in coarse LODs, and
/// puts its triangles in units of that size.
pub(super) fn fit_cards(skeleton: &mut Skeleton) {
    for leaf in &mut skeleton.leaves {
        let Some(blade) = leaf.blade.map(|blade| &mut skeleton.blades.blades[blade as usize]) else {
            continue;
        };
        let triangles =
            &mut skeleton.blades.triangles[blade.triangles.start as usize..blade.triangles.end as usize];
        let corners = || triangles.as_flattened().iter().copied();
        let first = triangles[0][0];
        let mean = corners().sum::<Vec3>() / (3 * triangles.len()) as f32;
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
        blade.centre = (mean + direction * f32::midpoint(back, front)) / size_m;
        blade.width = (2.0 * area).min(MAX_CARD_ASPECT);
        *leaf =
            Leaf { direction, size_m, ..leaf.with_normal(normal.normalize_or_zero() * normal.y.signum()) };
    }
}
