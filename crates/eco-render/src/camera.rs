use eco_core::forest::Habitat;
use eco_core::terrain::Area;
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};

/// A perspective camera that looks at a point from a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The point in the middle of the picture.
    pub target: Vec3,
    /// The compass bearing in which it looks, in degrees: 0 is north and 90 east.
    pub bearing: f32,
    /// How far it looks down, in degrees.
    pub pitch: f32,
    /// From the eye to the target.
    pub distance_m: f32,
    /// The angle from the picture's top to its bottom, in degrees.
    pub field_of_view: f32,
}

impl Camera {
    /// The furthest that a camera can look up or down, in degrees.
    pub const MAX_PITCH: f32 = 89.0;

    /// A camera at `eye`.
    pub fn standing(eye: Vec3, bearing: f32, pitch: f32) -> Self {
        let mut camera = Self { target: eye, bearing, pitch, distance_m: 30.0, field_of_view: 50.0 };
        camera.target += camera.forward() * camera.distance_m;
        camera
    }

    /// Frames a tree whose box is `bounds`, from any side, in a picture `aspect` times as wide as high.
    pub fn of_tree((low, high): (Vec3, Vec3), aspect: f32) -> Self {
        let (height_m, radius_m) = (high.y.max(0.2), (-low.xz()).max(high.xz()).max_element().max(0.1));
        let field_of_view = 30.0_f32;
        let half_view_m = (0.57 * height_m).max(1.08 * radius_m / aspect);
        let distance_m = half_view_m / (field_of_view / 2.0).to_radians().tan() + 0.25 * radius_m;
        // The eye is a fifth of the way up the tree, so that the crown stands against the sky.
        let pitch = -(0.28 * height_m / distance_m).asin().to_degrees();
        Self { target: Vec3::Y * (0.48 * height_m), bearing: 0.0, pitch, distance_m, field_of_view }
    }

    /// Frames a part of a habitat's land from the south, from high enough to see over any hill in the way.
    pub fn of_area(habitat: &Habitat, area: &Area, aspect: f32) -> Self {
        let (corner, size_m) = (habitat.site().land().corner_of(area) - habitat.corner(), area.size_m());
        let on_ground = |place: Vec2| Vec3::new(place.x, habitat.surface_m(place), place.y);
        let marks: Vec<Vec3> = (0..81)
            .map(|n| on_ground(corner + Vec2::new((n % 9) as f32, (n / 9) as f32) / 8.0 * size_m))
            .collect();
        let target = marks.iter().sum::<Vec3>() / marks.len() as f32;
        let mut camera = Self { target, bearing: 12.0, pitch: 30.0, distance_m: 0.0, field_of_view: 40.0 };
        loop {
            // Back away until the marks, and the trees on them, are in the picture; a near corner may be cut.
            camera.distance_m = 0.3 * size_m.max_element() + 40.0;
            let outside = |camera: &Self, mark: &Vec3| {
                camera
                    .project(*mark + Vec3::Y * 25.0, aspect)
                    .is_none_or(|spot| spot.abs().max_element() > 0.97)
            };
            while marks.iter().filter(|mark| outside(&camera, mark)).count() > 7 && camera.distance_m < 1e7 {
                camera.distance_m *= 1.03;
            }
            let is_hidden = |mark: &&Vec3| {
                (1..24)
                    .map(|step| mark.lerp(camera.eye(), step as f32 / 24.0))
                    .any(|point| point.y + 5.0 < habitat.surface_m(point.xz()))
            };
            if camera.pitch >= 70.0 || marks.iter().filter(is_hidden).count() < 16 {
                return camera;
            }
            camera.pitch += 8.0;
        }
    }

    /// The unit vector in which it looks.
    pub fn forward(&self) -> Vec3 {
        let (bearing, pitch) =
            (self.bearing.to_radians(), self.pitch.clamp(-Self::MAX_PITCH, Self::MAX_PITCH).to_radians());
        Vec3::new(bearing.sin() * pitch.cos(), -pitch.sin(), -bearing.cos() * pitch.cos())
    }

    /// The unit vector toward the picture's right.
    pub fn right(&self) -> Vec3 {
        self.forward().cross(Vec3::Y).normalize()
    }

    /// Where it is.
    pub fn eye(&self) -> Vec3 {
        self.target - self.forward() * self.distance_m
    }

    /// Half the picture's height, a metre from the eye.
    pub fn half_height(&self) -> f32 {
        (self.field_of_view / 2.0).to_radians().tan()
    }

    /// Where a point is in the picture, from −1 at the left and bottom to 1, unless it is behind the eye.
    pub fn project(&self, point: Vec3, aspect: f32) -> Option<Vec2> {
        let clip = self.clip_from_eye(aspect) * (point - self.eye()).extend(1.0);
        (clip.w > 0.0).then(|| Vec2::new(clip.x, clip.y) / clip.w)
    }

    /// The unit vector from the eye through a spot in the picture.
    pub fn ray(&self, spot: Vec2, aspect: f32) -> Vec3 {
        let (forward, right) = (self.forward(), self.right());
        (forward + (right * (spot.x * aspect) + right.cross(forward) * spot.y) * self.half_height())
            .normalize()
    }

    /// Projects offsets from the eye. Depth is reversed and has no far limit, which suits a float buffer.
    pub(crate) fn clip_from_eye(&self, aspect: f32) -> Mat4 {
        directx::perspective_infinite_reverse(self.field_of_view.to_radians(), aspect, 0.05)
            * view::look_to_mat4(Vec3::ZERO, self.forward(), Vec3::Y)
    }
}
