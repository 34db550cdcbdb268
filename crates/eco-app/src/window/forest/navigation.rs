//! The three ways of moving over the land, and finding the ground under the pointer.

use std::sync::Arc;

use eco_core::forest::Habitat;
use eco_core::terrain::Area;
use eco_render::{Camera, LodAnchor};
use egui::{Key, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::window::viewport::{Viewport, keys_are_free};

/// The camera is never lower than a person's eye.
const EYE_HEIGHT_M: f32 = 1.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Orbit,
    Fly,
    Walk,
}

/// The camera, on the habitat from whose corner it is measured.
pub struct Navigator {
    pub camera: Camera,
    pub habitat: Arc<Habitat>,
    mode: Mode,
    aspect: f32,
    anchor: LodAnchor,
}

impl Navigator {
    pub fn new(habitat: Arc<Habitat>, aspect: f32) -> Self {
        Self {
            camera: Camera::of_area(&habitat, &habitat.area(), aspect),
            habitat,
            mode: Mode::Orbit,
            aspect,
            anchor: LodAnchor::default(),
        }
    }

    /// Stays where it is if the land is still much the same, and otherwise frames the growth area.
    pub fn move_to_land(&mut self, habitat: &Arc<Habitat>, aspect: f32) {
        self.aspect = aspect;
        if Arc::ptr_eq(&self.habitat, habitat) {
            return;
        }
        let [old, new] = [&self.habitat, habitat]
            .map(|habitat| (habitat.site().land().georeference(), habitat.site().ground().size_m()));
        if old != new {
            return *self = Self::new(habitat.clone(), aspect);
        }
        let (shift, target) = (self.habitat.corner() - habitat.corner(), self.camera.target.xz());
        self.camera.target +=
            Vec3::new(shift.x, habitat.surface_m(target + shift) - self.habitat.surface_m(target), shift.y);
        self.habitat = habitat.clone();
    }

    pub fn frame(&mut self, area: &Area) {
        (self.camera, self.mode) = (Camera::of_area(&self.habitat, area, self.aspect), Mode::Orbit);
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// A walk starts on the ground that the camera was looking at.
    pub fn set_mode(&mut self, mode: Mode) {
        let ahead = self.ground_along(self.camera.forward());
        match mode {
            _ if mode == self.mode => {}
            Mode::Walk => {
                let start = ahead.filter(|_| self.height_m() > 10.0).unwrap_or(self.camera.eye());
                self.camera = Camera::standing(start, self.camera.bearing, 0.0);
            }
            Mode::Orbit | Mode::Fly => self.stand_at(self.camera),
        }
        self.mode = mode;
    }

    /// Takes a camera's place and direction, with the ground that it looks at as the centre of an orbit.
    pub fn stand_at(&mut self, camera: Camera) {
        self.camera = camera;
        if let Some(ground) = self.ground_along(camera.forward()) {
            (self.camera.target, self.camera.distance_m) = (ground, ground.distance(camera.eye()).max(0.1));
        }
        if self.mode == Mode::Walk && self.height_m() > 2.0 * EYE_HEIGHT_M {
            self.mode = Mode::Fly;
        }
    }

    /// The place that the minimap marks: what an orbit looks at, and otherwise the eye.
    pub fn focus(&self) -> Vec2 {
        if self.mode == Mode::Orbit { self.camera.target.xz() } else { self.camera.eye().xz() }
    }

    /// Moves the focus, keeping its height above the ground.
    pub fn carry_to(&mut self, place: Vec2) {
        let (from, way) = (self.focus(), place - self.focus());
        self.camera.target +=
            Vec3::new(way.x, self.habitat.surface_m(place) - self.habitat.surface_m(from), way.y);
    }

    fn height_m(&self) -> f32 {
        self.camera.eye().y - self.habitat.surface_m(self.camera.eye().xz())
    }

    /// The place from which levels of detail are judged.
    pub fn lod_eye(&mut self) -> Vec3 {
        let slack_m = 1.0 + 0.03 * self.height_m();
        self.anchor.follow(self.camera.eye(), slack_m)
    }

    /// Where a ray from the eye first meets the land.
    pub fn ground_along(&self, ray: Vec3) -> Option<Vec3> {
        let (eye, habitat) = (self.camera.eye(), &self.habitat);
        let size_m = habitat.site().ground().size_m();
        let clearance_m =
            |distance_m: f32| (eye + ray * distance_m).y - habitat.surface_m((eye + ray * distance_m).xz());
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

    /// The ground along a ray, or if it misses the land, the place on the land's edge that it passes.
    pub fn ground_toward(&self, ray: Vec3) -> Vec2 {
        let beside = || {
            let (eye, habitat) = (self.camera.eye(), &self.habitat);
            let within = |place: Vec2| {
                place.clamp(-habitat.corner(), habitat.site().ground().size_m() - habitat.corner())
            };
            let at_level = |level_m: f32| {
                within(eye.xz() + ray.xz() * ((eye.y - level_m).max(1.0) / (-ray.y).max(1e-4)))
            };
            at_level(habitat.surface_m(at_level(self.camera.target.y)))
        };
        self.ground_along(ray).map_or_else(beside, |ground| ground.xz())
    }

    /// Moves by mouse and keys. `pointed` is the ground under the pointer. True while keys move the camera.
    pub fn steer(&mut self, ui: &Ui, viewport: &Viewport, pointed: Option<Vec3>, may_turn: bool) -> bool {
        let turn = if may_turn { viewport.turn(ui) } else { egui::Vec2::ZERO };
        if turn != egui::Vec2::ZERO {
            let (eye, camera) = (self.camera.eye(), &mut self.camera);
            let rate = if self.mode == Mode::Orbit { 1.0 } else { 0.5 };
            (camera.bearing, camera.pitch) = (
                camera.bearing + rate * turn.x,
                (camera.pitch + rate * turn.y).clamp(-80.0, Camera::MAX_PITCH),
            );
            if self.mode != Mode::Orbit {
                camera.target += eye - camera.eye();
            }
        }

        let (right, level) = (self.camera.right(), Vec3::Y.cross(self.camera.right()));
        let ahead = if self.mode == Mode::Fly { self.camera.forward() } else { level };
        let (keyed, pace_m_per_s) =
            (keyed_step(ui), if self.mode == Mode::Walk { 3.0 } else { 6.0 + 0.6 * self.height_m() });
        let (slide, zoom) = (viewport.slide(ui, &self.camera), viewport.zoom(ui));
        let mut step = (right * keyed.x + Vec3::Y * keyed.y + ahead * keyed.z) * pace_m_per_s;
        step += level * (slide.y / self.camera.pitch.to_radians().sin().max(0.4)) - right * slide.x;
        match self.mode {
            Mode::Orbit => self.zoom(zoom, pointed),
            Mode::Fly | Mode::Walk => step += ahead * (-zoom.ln() * 3.0 * pace_m_per_s),
        }
        if self.mode == Mode::Fly {
            self.camera.target += step;
        } else if step != Vec3::ZERO {
            // Going across the land follows its rise and fall.
            self.carry_to(self.focus() + step.xz());
            self.camera.target.y += step.y;
        }
        if let Some(pointed) = pointed.filter(|_| viewport.response.double_clicked()) {
            self.carry_to(pointed.xz());
            if self.mode == Mode::Orbit {
                (self.camera.target, self.camera.distance_m) =
                    (pointed, (0.35 * self.camera.distance_m).max(20.0));
            }
        }

        let too_high_m = self.height_m() - EYE_HEIGHT_M;
        if too_high_m < -1e-3 || (self.mode == Mode::Walk && too_high_m > 1e-3) {
            self.camera.target.y -= too_high_m;
        }
        keyed != Vec3::ZERO
    }

    /// The ground under the pointer stays under it.
    fn zoom(&mut self, factor: f32, pointed: Option<Vec3>) {
        let (camera, farthest_m) =
            (&mut self.camera, 4.0 * self.habitat.site().ground().size_m().max_element() + 200.0);
        let factor =
            factor.clamp((4.0 / camera.distance_m).min(1.0), (farthest_m / camera.distance_m).max(1.0));
        if factor != 1.0 {
            camera.target = pointed.map_or(camera.target, |pointed| pointed.lerp(camera.target, factor));
            camera.distance_m *= factor;
        }
    }
}

/// The seconds of travel rightward, upward and ahead that the held keys ask for in this frame.
fn keyed_step(ui: &Ui) -> Vec3 {
    let (held, elapsed_s, modifiers) =
        ui.input(|input| (input.keys_down.clone(), input.unstable_dt.min(0.25), input.modifiers));
    let is_held = |keys: &[Key]| f32::from(keys.iter().any(|key| held.contains(key)));
    let way = Vec3::new(
        is_held(&[Key::D, Key::ArrowRight]) - is_held(&[Key::A, Key::ArrowLeft]),
        is_held(&[Key::E]) - is_held(&[Key::Q]),
        is_held(&[Key::W, Key::ArrowUp]) - is_held(&[Key::S, Key::ArrowDown]),
    );
    if way == Vec3::ZERO || modifiers.command || !keys_are_free(ui) {
        return Vec3::ZERO;
    }
    ui.request_repaint();
    way * (elapsed_s * if modifiers.shift { 4.0 } else { 1.0 })
}
