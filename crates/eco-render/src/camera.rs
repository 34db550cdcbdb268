//! The perspective orbit camera, and framing of trees and terrain.

use eco_core::forest::{Habitat, Viewpoint};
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
    #[doc(hidden)]
    pub const MAX_PITCH: f32 = 89.0;

    const LANDSCAPE_FOV_DEGREES: f32 = 45.0;
    const EYE_HEIGHT_M: f32 = 1.8;
    pub(crate) const NEAR_PLANE_M: f32 = 0.05;

    /// A camera at a viewpoint on a habitat's land.
    pub fn at(viewpoint: &Viewpoint, habitat: &Habitat) -> Self {
        let position =
            Vec2::new(viewpoint.x, habitat.site().ground().size_m().y - viewpoint.y) - habitat.corner();
        Self::from_eye(
            Vec3::new(position.x, habitat.drawn_surface_m(position) + viewpoint.up, position.y),
            viewpoint.bearing,
            viewpoint.pitch,
        )
    }

    /// The inverse of [`Camera::at`]: the camera as a viewpoint on a habitat's land.
    pub fn viewpoint(&self, habitat: &Habitat) -> Viewpoint {
        let eye = self.eye();
        let south_m = habitat.site().ground().size_m().y;
        let position = habitat.corner() + eye.xz();
        let up = eye.y - habitat.drawn_surface_m(eye.xz());
        Viewpoint::new([position.x, south_m - position.y, up, self.bearing.rem_euclid(360.0), self.pitch])
    }

    /// A camera at `eye`.
    pub fn from_eye(eye: Vec3, bearing: f32, pitch: f32) -> Self {
        let mut camera = Self {
            target: eye,
            bearing,
            pitch,
            distance_m: 30.0,
            field_of_view: Self::LANDSCAPE_FOV_DEGREES,
        };
        camera.target += camera.forward() * camera.distance_m;
        camera
    }

    /// The former name of [`Camera::from_eye`].
    #[deprecated(note = "renamed to `from_eye`")]
    pub fn standing(eye: Vec3, bearing: f32, pitch: f32) -> Self {
        Self::from_eye(eye, bearing, pitch)
    }

    /// Frames a tree whose box is `bounds`, from any side, in a picture `aspect` times as wide as high.
    pub fn of_tree((low, high): (Vec3, Vec3), aspect: f32) -> Self {
        let height_m = high.y.max(0.08);
        let radius_m = (-low.xz()).max(high.xz()).max_element().max(0.04);
        let field_of_view = 30.0_f32;
        let half_view_m = (0.575 * height_m).max(1.04 * radius_m / aspect);
        let distance_m = half_view_m / (field_of_view / 2.0).to_radians().tan() + 0.25 * radius_m;
        // The eye is a person's, or lower before a small plant, so that the crown is seen against the sky.
        let eye_m = (0.2 * height_m).min(Self::EYE_HEIGHT_M);
        // A broad tree gets more sky above it than lawn before it.
        let target_m = (0.62 * half_view_m).clamp(0.49 * height_m, 0.9 * height_m);
        let pitch = -((target_m - eye_m) / distance_m).asin().to_degrees();
        Self { target: Vec3::Y * target_m, bearing: 0.0, pitch, distance_m, field_of_view }
    }

    /// Frames a part of a habitat's land from the south, from high enough to see over any hill in the way.
    pub fn of_area(habitat: &Habitat, area: &Area, aspect: f32) -> Self {
        const TREE_HEIGHT_M: f32 = 25.0;
        const STEEPEST_PITCH_DEGREES: f32 = 70.0;
        const PITCH_STEP_DEGREES: f32 = 8.0;
        // Of the 9 × 9 samples of the ground, fewer than this may be occluded by hills.
        const OCCLUDED_LIMIT: usize = 16;

        let corner = habitat.site().land().corner_of(area) - habitat.corner();
        let size_m = area.size_m();
        let on_ground = |position: Vec2| Vec3::new(position.x, habitat.drawn_surface_m(position), position.y);
        let samples: Vec<Vec3> = (0..81)
            .map(|n| on_ground(corner + Vec2::new((n % 9) as f32, (n / 9) as f32) / 8.0 * size_m))
            .collect();
        let target = samples.iter().sum::<Vec3>() / samples.len() as f32;
        let mut camera = Self {
            target,
            bearing: 0.0,
            pitch: 18.0,
            distance_m: 0.0,
            field_of_view: Self::LANDSCAPE_FOV_DEGREES,
        };
        loop {
            camera.distance_m = 2.0 * size_m.max_element() + 200.0;
            // Iterate toward the distance and target that fit and centre the samples, with trees on them.
            for _ in 0..12 {
                let projected = samples
                    .iter()
                    .flat_map(|&sample| [sample, sample + Vec3::Y * TREE_HEIGHT_M])
                    .filter_map(|point| camera.project(point, aspect));
                let (low, high) =
                    projected.fold((Vec2::MAX, Vec2::MIN), |(low, high), ndc| (low.min(ndc), high.max(ndc)));
                let off_centre = low.midpoint(high)
                    * Vec2::new(aspect, 1.0)
                    * (0.6 * camera.tan_half_fov() * camera.distance_m);
                camera.target +=
                    camera.right() * off_centre.x + camera.right().cross(camera.forward()) * off_centre.y;
                camera.distance_m *= ((high - low).max_element() / 1.86).clamp(0.5, 2.0).sqrt();
            }
            // Slide the target along the line of sight to the height of the land, so that an orbit turns about it.
            let shift_m = (camera.target.y - target.y) / -camera.forward().y;
            camera.target += camera.forward() * shift_m;
            camera.distance_m += shift_m;
            let is_occluded = |sample: &&Vec3| {
                (1..24)
                    .map(|step| sample.lerp(camera.eye(), step as f32 / 24.0))
                    .any(|point| point.y + 5.0 < habitat.drawn_surface_m(point.xz()))
            };
            if camera.pitch >= STEEPEST_PITCH_DEGREES
                || samples.iter().filter(is_occluded).count() < OCCLUDED_LIMIT
            {
                return camera;
            }
            camera.pitch += PITCH_STEP_DEGREES;
        }
    }

    /// The unit vector in which it looks.
    pub fn forward(&self) -> Vec3 {
        let bearing = self.bearing.to_radians();
        let pitch = self.pitch.clamp(-Self::MAX_PITCH, Self::MAX_PITCH).to_radians();
        Vec3::new(bearing.sin() * pitch.cos(), -pitch.sin(), -bearing.cos() * pitch.cos())
    }

    /// The unit vector toward the picture's right.
    pub fn right(&self) -> Vec3 {
        self.forward().cross(Vec3::Y).normalize()
    }

    /// The eye's position.
    pub fn eye(&self) -> Vec3 {
        self.target - self.forward() * self.distance_m
    }

    /// The tangent of half the vertical field of view.
    #[doc(hidden)]
    pub fn tan_half_fov(&self) -> f32 {
        (self.field_of_view / 2.0).to_radians().tan()
    }

    /// A point's normalised device coordinates, from −1 at the left and bottom to 1. `None` behind the eye.
    pub fn project(&self, point: Vec3, aspect: f32) -> Option<Vec2> {
        let clip = self.clip_from_eye(aspect) * (point - self.eye()).extend(1.0);
        (clip.w > 0.0).then(|| Vec2::new(clip.x, clip.y) / clip.w)
    }

    /// The unit vector from the eye through a point in normalised device coordinates.
    pub fn ray(&self, ndc: Vec2, aspect: f32) -> Vec3 {
        let forward = self.forward();
        let right = self.right();
        (forward + (right * (ndc.x * aspect) + right.cross(forward) * ndc.y) * self.tan_half_fov())
            .normalize()
    }

    /// Projects offsets from the eye. Reversed-Z with an infinite far plane suits a float depth buffer.
    pub(crate) fn clip_from_eye(&self, aspect: f32) -> Mat4 {
        directx::perspective_infinite_reverse(self.field_of_view.to_radians(), aspect, Self::NEAR_PLANE_M)
            * view::look_to_mat4(Vec3::ZERO, self.forward(), Vec3::Y)
    }
}
