//! Bounding boxes and view frustum culling.

use glam::{Mat4, Vec3, Vec4};

/// An axis-aligned bounding box (AABB).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { low: Vec3::MAX, high: Vec3::MIN };

    pub(crate) fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn expanded(self, by: Vec3) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    pub(crate) fn distance_m(&self, point: Vec3) -> f32 {
        point.distance(point.max(self.low).min(self.high))
    }

    pub(crate) fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|n| {
            Vec3::select(glam::BVec3::new(n & 1 > 0, n & 2 > 0, n & 4 > 0), self.high, self.low)
        })
    }
}

/// The four side planes of a view frustum (Gribb and Hartmann 2001).
pub(crate) struct Frustum {
    pub planes: [Vec4; 4],
}

impl Frustum {
    /// Culls nothing.
    pub(crate) const UNBOUNDED: Self = Self { planes: [Vec4::W; 4] };

    pub(crate) fn new(clip_from_world: Mat4) -> Self {
        let [x, y, w] = [0, 1, 3].map(|row| clip_from_world.row(row));
        Self { planes: [w + x, w - x, w + y, w - y] }
    }

    /// The frustum culling test. It is conservative: false only if the whole box is outside.
    pub(crate) fn may_intersect(&self, bounds: &Bounds) -> bool {
        self.planes.iter().all(|plane| {
            plane.dot(Vec3::select(plane.truncate().cmpgt(Vec3::ZERO), bounds.high, bounds.low).extend(1.0))
                >= 0.0
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Camera;

    #[test]
    fn a_box_is_culled_only_when_it_is_outside_the_frustum() {
        let camera = Camera { field_of_view: 90.0, ..Camera::from_eye(Vec3::ZERO, 0.0, 0.0) };
        let frustum = Frustum::new(camera.clip_from_eye(1.0));
        let is_visible =
            |centre: Vec3| frustum.may_intersect(&Bounds { low: centre - 1.0, high: centre + 1.0 });
        for centre in [[0.0, 0.0, -10.0], [11.9, 0.0, -10.0], [0.0, -11.9, -10.0], [0.0, 0.0, 0.0]] {
            assert!(is_visible(centre.into()), "the box at {centre:?} was culled");
        }
        for centre in [[12.1, 0.0, -10.0], [0.0, -12.1, -10.0], [0.0, 0.0, 10.0]] {
            assert!(!is_visible(centre.into()), "the box at {centre:?} was not culled");
        }
    }
}
