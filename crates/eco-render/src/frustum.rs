use glam::{Mat4, Vec3, Vec4};

/// An axis-aligned box.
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

    pub(crate) fn widened(self, by: Vec3) -> Self {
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

/// The four sides of what a projection sees (Gribb and Hartmann 2001).
pub(crate) struct Frustum {
    pub planes: [Vec4; 4],
}

impl Frustum {
    /// Culls nothing.
    pub(crate) const EVERYTHING: Self = Self { planes: [Vec4::W; 4] };

    pub(crate) fn new(clip_from_world: Mat4) -> Self {
        let [x, y, w] = [0, 1, 3].map(|row| clip_from_world.row(row));
        Self { planes: [w + x, w - x, w + y, w - y] }
    }

    /// False only if all of the box is out of sight.
    pub(crate) fn may_see(&self, bounds: &Bounds) -> bool {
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
    fn a_box_is_culled_only_when_it_is_out_of_the_picture() {
        let camera = Camera { field_of_view: 90.0, ..Camera::from_eye(Vec3::ZERO, 0.0, 0.0) };
        let frustum = Frustum::new(camera.clip_from_eye(1.0));
        let sees = |x: f32, y: f32, z: f32| {
            frustum.may_see(&Bounds { low: Vec3::new(x, y, z) - 1.0, high: Vec3::new(x, y, z) + 1.0 })
        };
        assert!(
            sees(0.0, 0.0, -10.0) && sees(11.9, 0.0, -10.0) && sees(0.0, -11.9, -10.0) && sees(0.0, 0.0, 0.0)
        );
        assert!(!sees(12.1, 0.0, -10.0) && !sees(0.0, -12.1, -10.0) && !sees(0.0, 0.0, 10.0));
    }
}
