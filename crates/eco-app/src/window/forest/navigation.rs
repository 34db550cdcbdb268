//! Moving over the land, and finding the ground under the pointer.

use eco_core::forest::Habitat;
use eco_render::Camera;
use egui::{Key, Ui};
use glam::{Vec3, Vec3Swizzles};

use crate::window::viewport::{Viewport, keys_are_free};

/// The camera is never lower than a person's eye.
const EYE_HEIGHT_M: f32 = 1.7;

/// Where a ray from `eye` first meets the land.
pub fn ground_along(habitat: &Habitat, eye: Vec3, ray: Vec3) -> Option<Vec3> {
    let size_m = habitat.site().ground().size_m();
    let clearance_m = |distance_m: f32| {
        let point = eye + ray * distance_m;
        point.y - habitat.surface_m(point.xz())
    };
    let on_land = |distance_m: f32| {
        let place = (eye + ray * distance_m).xz() + habitat.corner();
        place.min_element() >= 0.0 && place.cmple(size_m).all()
    };
    let (mut near_m, farthest_m) = (0.0, eye.length() + 2.0 * size_m.length());
    while near_m < farthest_m {
        let mut far_m = near_m + (0.4 * clearance_m(near_m)).max(0.004 * near_m).max(0.25);
        if clearance_m(far_m) < 0.0 && on_land(far_m) {
            for _ in 0..16 {
                let middle_m = f32::midpoint(near_m, far_m);
                *(if clearance_m(middle_m) < 0.0 { &mut far_m } else { &mut near_m }) = middle_m;
            }
            return Some(eye + ray * far_m);
        }
        near_m = far_m;
    }
    None
}

/// Moves the camera by mouse and keys. `pointed` is the ground under the pointer. True while keys move it.
pub fn steer(
    ui: &Ui,
    viewport: &Viewport,
    camera: &mut Camera,
    habitat: &Habitat,
    pointed: Option<Vec3>,
    may_turn: bool,
) -> bool {
    let before = camera.target;
    if may_turn {
        let turn = viewport.turn(ui);
        (camera.bearing, camera.pitch) =
            (camera.bearing + turn.x, (camera.pitch + turn.y).clamp(-60.0, Camera::MAX_PITCH));
    }
    let (right, ahead) = (camera.right(), Vec3::Y.cross(camera.right()));
    let slide = viewport.slide(ui, camera);
    camera.target += ahead * (slide.y / camera.pitch.to_radians().sin().max(0.4)) - right * slide.x;

    let (held, elapsed_s, hurry) =
        ui.input(|input| (input.keys_down.clone(), input.unstable_dt.min(0.25), input.modifiers.shift));
    let axis = |more: &[Key], less: &[Key]| {
        [(more, 1.0), (less, -1.0)]
            .into_iter()
            .filter(|(keys, _)| keys.iter().any(|key| held.contains(key)))
            .map(|(_, sign)| sign)
            .sum::<f32>()
    };
    let heading = ahead * axis(&[Key::W, Key::ArrowUp], &[Key::S, Key::ArrowDown])
        + right * axis(&[Key::D, Key::ArrowRight], &[Key::A, Key::ArrowLeft])
        + Vec3::Y * axis(&[Key::E], &[Key::Q]);
    let flying = heading != Vec3::ZERO && keys_are_free(ui) && !ui.input(|input| input.modifiers.command);
    if flying {
        let height_m = camera.eye().y - habitat.surface_m(camera.eye().xz());
        camera.target += heading * (elapsed_s * (6.0 + 0.6 * height_m) * if hurry { 4.0 } else { 1.0 });
        ui.request_repaint();
    }
    // Going across the land follows its rise and fall.
    camera.target.y += habitat.surface_m(camera.target.xz()) - habitat.surface_m(before.xz());

    let farthest_m = 4.0 * habitat.site().ground().size_m().max_element() + 200.0;
    let zoom = viewport
        .zoom(ui)
        .clamp((4.0 / camera.distance_m).min(1.0), (farthest_m / camera.distance_m).max(1.0));
    if zoom != 1.0 {
        // The ground under the pointer stays under it.
        camera.target = pointed.map_or(camera.target, |pointed| pointed.lerp(camera.target, zoom));
        camera.distance_m *= zoom;
    }
    if let Some(pointed) = pointed.filter(|_| viewport.response.double_clicked()) {
        (camera.target, camera.distance_m) = (pointed, (0.35 * camera.distance_m).max(20.0));
    }
    let sunk_m = habitat.surface_m(camera.eye().xz()) + EYE_HEIGHT_M - camera.eye().y;
    if sunk_m > 1e-3 {
        camera.target.y += sunk_m;
    }
    flying
}
