//! The camera controller, with orbit, fly and walk modes, and ray casting against the terrain.

use std::sync::Arc;

use eco_core::forest::{Forest, Habitat};
use eco_core::terrain::Area;
use eco_render::{Camera, LodAnchor};
use egui::{Key, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::obstacles::Obstacles;
use crate::window::viewport::{Viewport, shortcuts_enabled};
use crate::work::memo::Shared;

/// The camera is never lower than a person's eye.
const EYE_HEIGHT_M: f32 = 1.7;
/// From higher than this, a walk starts on the ground that is looked at, not below the eye.
const WALK_JUMP_HEIGHT_M: f32 = 10.0;
const WALK_SPEED_M_PER_S: f32 = 3.0;
/// The flying speed at ground level, and what each metre of height adds to it.
const FLY_SPEED_M_PER_S: f32 = 6.0;
const FLY_SPEED_GAIN_PER_S: f32 = 0.6;
/// The factor on speed while Shift is held.
const SPRINT_FACTOR: f32 = 4.0;
const MIN_PITCH_DEGREES: f32 = -80.0;
const MIN_ORBIT_DISTANCE_M: f32 = 4.0;
/// A double click multiplies the orbit's distance by this, down to [`DOUBLE_CLICK_MIN_DISTANCE_M`].
const DOUBLE_CLICK_ZOOM: f32 = 0.35;
const DOUBLE_CLICK_MIN_DISTANCE_M: f32 = 20.0;
/// The LOD origin follows the eye once that has moved this far, plus a share of its height.
const LOD_HYSTERESIS_M: f32 = 1.0;
const LOD_HYSTERESIS_PER_HEIGHT: f32 = 0.03;
/// A ray-marching step is the largest of these shares of the clearance and of the distance, and a minimum.
const STEP_PER_CLEARANCE: f32 = 0.4;
const STEP_PER_DISTANCE: f32 = 0.004;
const MIN_STEP_M: f32 = 0.25;
const BISECTION_STEPS: u32 = 16;
/// A longer frame moves the camera no farther.
const MAX_FRAME_S: f32 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Orbit,
    Fly,
    Walk,
}

/// The camera, whose position is relative to the habitat's corner.
pub struct CameraController {
    pub camera: Camera,
    pub habitat: Arc<Habitat>,
    mode: Mode,
    aspect: f32,
    anchor: LodAnchor,
    obstacles: Option<Obstacles>,
    /// Whether a walk has begun, or jumped, and has yet to find room to stand.
    has_arrived: bool,
    /// The area that was last framed, and the camera that did so.
    framed: (Area, Camera),
}

impl CameraController {
    pub fn new(habitat: Arc<Habitat>, aspect: f32) -> Self {
        let camera = Camera::of_area(&habitat, &habitat.area(), aspect);
        Self {
            camera,
            framed: (habitat.area(), camera),
            habitat,
            mode: Mode::Orbit,
            aspect,
            anchor: LodAnchor::default(),
            obstacles: None,
            has_arrived: false,
        }
    }

    /// Keeps the camera if the terrain has the same extent as before, and otherwise frames the growth area.
    pub fn set_habitat(&mut self, habitat: &Arc<Habitat>, aspect: f32) {
        self.aspect = aspect;
        if Arc::ptr_eq(&self.habitat, habitat) {
            return;
        }
        let [old, new] = [&self.habitat, habitat]
            .map(|habitat| (habitat.site().land().georeference(), habitat.site().ground().size_m()));
        if old != new {
            return *self = Self::new(habitat.clone(), aspect);
        }
        let shift = self.habitat.corner() - habitat.corner();
        let target = self.camera.target.xz();
        self.camera.target += Vec3::new(
            shift.x,
            habitat.drawn_surface_m(target + shift) - self.habitat.drawn_surface_m(target),
            shift.y,
        );
        self.habitat = habitat.clone();
    }

    pub fn frame(&mut self, area: &Area) {
        self.camera = Camera::of_area(&self.habitat, area, self.aspect);
        self.mode = Mode::Orbit;
        self.framed = (*area, self.camera);
    }

    /// For a view that has changed its shape.
    pub fn frame_again_if_unmoved(&mut self) {
        let (area, camera) = self.framed;
        if camera == self.camera {
            self.frame(&area);
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// A walk starts on the ground that the camera was looking at.
    pub fn set_mode(&mut self, mode: Mode) {
        let ahead = self.cast_ray(self.camera.forward());
        match mode {
            _ if mode == self.mode => {}
            Mode::Walk => {
                let start =
                    ahead.filter(|_| self.height_m() > WALK_JUMP_HEIGHT_M).unwrap_or(self.camera.eye());
                self.camera = Camera::from_eye(start, self.camera.bearing, 0.0);
                self.has_arrived = true;
            }
            Mode::Orbit | Mode::Fly => self.set_camera(self.camera),
        }
        self.mode = mode;
    }

    /// Takes the position and direction of `camera`. The ground that it looks at becomes the orbit's pivot.
    pub fn set_camera(&mut self, camera: Camera) {
        self.camera = camera;
        if let Some(ground) = self.cast_ray(camera.forward()) {
            self.camera.target = ground;
            self.camera.distance_m = ground.distance(camera.eye()).max(0.1);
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
    pub fn move_focus_to(&mut self, place: Vec2) {
        let from = self.focus();
        let direction = place - self.focus();
        self.camera.target += Vec3::new(
            direction.x,
            self.habitat.drawn_surface_m(place) - self.habitat.drawn_surface_m(from),
            direction.y,
        );
    }

    fn height_m(&self) -> f32 {
        self.camera.eye().y - self.habitat.drawn_surface_m(self.camera.eye().xz())
    }

    /// The origin for LOD selection. It lags the eye, so that small moves do not change levels.
    pub fn lod_eye(&mut self) -> Vec3 {
        let hysteresis_m = LOD_HYSTERESIS_M + LOD_HYSTERESIS_PER_HEIGHT * self.height_m();
        self.anchor.follow(self.camera.eye(), hysteresis_m)
    }

    /// Where a ray from the eye first hits the terrain, by ray marching and then bisection.
    pub fn cast_ray(&self, ray: Vec3) -> Option<Vec3> {
        let eye = self.camera.eye();
        let habitat = &self.habitat;
        let size_m = habitat.site().ground().size_m();
        let clearance_m = |distance_m: f32| {
            (eye + ray * distance_m).y - habitat.drawn_surface_m((eye + ray * distance_m).xz())
        };
        let on_land = |distance_m: f32| {
            let place = (eye + ray * distance_m).xz() + habitat.corner();
            place.min_element() >= 0.0 && place.cmple(size_m).all()
        };
        let mut near_m = 0.0;
        let farthest_m = eye.length() + 2.0 * size_m.length();
        while near_m < farthest_m {
            let mut far_m = near_m
                + (STEP_PER_CLEARANCE * clearance_m(near_m)).max(STEP_PER_DISTANCE * near_m).max(MIN_STEP_M);
            if clearance_m(far_m) < 0.0 && on_land(far_m) {
                for _ in 0..BISECTION_STEPS {
                    let middle_m = f32::midpoint(near_m, far_m);
                    if clearance_m(middle_m) < 0.0 {
                        far_m = middle_m;
                    } else {
                        near_m = middle_m;
                    }
                }
                return Some(eye + ray * far_m);
            }
            near_m = far_m;
        }
        None
    }

    /// The ground along a ray, or if it misses the land, the place on the land's edge that it passes.
    pub fn cast_ray_clamped(&self, ray: Vec3) -> Vec2 {
        let beside = || {
            let eye = self.camera.eye();
            let habitat = &self.habitat;
            let within = |place: Vec2| {
                place.clamp(-habitat.corner(), habitat.site().ground().size_m() - habitat.corner())
            };
            let at_level = |level_m: f32| {
                within(eye.xz() + ray.xz() * ((eye.y - level_m).max(1.0) / (-ray.y).max(1e-4)))
            };
            at_level(habitat.drawn_surface_m(at_level(self.camera.target.y)))
        };
        self.cast_ray(ray).map_or_else(beside, |ground| ground.xz())
    }

    /// Moves by mouse and keys. `hovered_ground` is the ground under the pointer. True while keys move the camera.
    pub fn handle_input(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        hovered_ground: Option<Vec3>,
        may_turn: bool,
    ) -> bool {
        let turn = if may_turn { viewport.orbit_drag(ui) } else { egui::Vec2::ZERO };
        if turn != egui::Vec2::ZERO {
            let eye = self.camera.eye();
            let camera = &mut self.camera;
            let rate = if self.mode == Mode::Orbit { 1.0 } else { 0.5 };
            camera.bearing += rate * turn.x;
            camera.pitch = (camera.pitch + rate * turn.y).clamp(MIN_PITCH_DEGREES, Camera::MAX_PITCH);
            if self.mode != Mode::Orbit {
                camera.target += eye - camera.eye();
            }
        }

        let right = self.camera.right();
        let level = Vec3::Y.cross(self.camera.right());
        let ahead = if self.mode == Mode::Fly { self.camera.forward() } else { level };
        let keyboard = keyboard_step(ui);
        let speed_m_per_s = if self.mode == Mode::Walk {
            WALK_SPEED_M_PER_S
        } else {
            FLY_SPEED_M_PER_S + FLY_SPEED_GAIN_PER_S * self.height_m()
        };
        let pan = viewport.pan_drag(ui, &self.camera);
        let zoom = viewport.zoom(ui);
        let mut step = (right * keyboard.x + Vec3::Y * keyboard.y + ahead * keyboard.z) * speed_m_per_s;
        step += level * (pan.y / self.camera.pitch.to_radians().sin().max(0.4)) - right * pan.x;
        match self.mode {
            Mode::Orbit => self.zoom(zoom, hovered_ground),
            Mode::Fly | Mode::Walk => step += ahead * (-zoom.ln() * 3.0 * speed_m_per_s),
        }
        if self.mode == Mode::Fly {
            self.camera.target += step;
        } else if step != Vec3::ZERO {
            // Horizontal movement follows the terrain.
            self.move_focus_to(self.focus() + step.xz());
            self.camera.target.y += step.y;
        }
        if let Some(hovered_ground) = hovered_ground.filter(|_| viewport.response.double_clicked()) {
            self.move_focus_to(hovered_ground.xz());
            self.has_arrived = true;
            if self.mode == Mode::Orbit {
                self.camera.target = hovered_ground;
                self.camera.distance_m =
                    (DOUBLE_CLICK_ZOOM * self.camera.distance_m).max(DOUBLE_CLICK_MIN_DISTANCE_M);
            }
        }

        let too_high_m = self.height_m() - EYE_HEIGHT_M;
        if too_high_m < -1e-3 || (self.mode == Mode::Walk && too_high_m > 1e-3) {
            self.camera.target.y -= too_high_m;
        }
        keyboard != Vec3::ZERO
    }

    /// Starts a walk in a clear spot, and keeps the eye out of trunks from then on.
    pub fn avoid_trees(&mut self, forest: &Shared<Forest>) {
        let has_arrived = std::mem::take(&mut self.has_arrived);
        if self.mode != Mode::Walk {
            self.obstacles = None;
            return;
        }
        let place = self.focus();
        let obstacles = Obstacles::round(&mut self.obstacles, forest, place);
        let spot = if has_arrived { obstacles.clear_spot(place, self.camera.forward().xz()) } else { place };
        let spot = obstacles.outside_trunks(spot);
        if spot != place {
            self.move_focus_to(spot);
        }
    }

    /// The ground under the pointer stays under it.
    fn zoom(&mut self, factor: f32, hovered_ground: Option<Vec3>) {
        let camera = &mut self.camera;
        let farthest_m = 4.0 * self.habitat.site().ground().size_m().max_element() + 200.0;
        let factor = factor.clamp(
            (MIN_ORBIT_DISTANCE_M / camera.distance_m).min(1.0),
            (farthest_m / camera.distance_m).max(1.0),
        );
        if factor != 1.0 {
            camera.target = hovered_ground
                .map_or(camera.target, |hovered_ground| hovered_ground.lerp(camera.target, factor));
            camera.distance_m *= factor;
        }
    }
}

/// The seconds of travel rightward, upward and ahead that the held keys ask for in this frame.
fn keyboard_step(ui: &Ui) -> Vec3 {
    let (held, elapsed_s, modifiers) =
        ui.input(|input| (input.keys_down.clone(), input.unstable_dt.min(MAX_FRAME_S), input.modifiers));
    let is_held = |keys: &[Key]| f32::from(keys.iter().any(|key| held.contains(key)));
    let direction = Vec3::new(
        is_held(&[Key::D, Key::ArrowRight]) - is_held(&[Key::A, Key::ArrowLeft]),
        is_held(&[Key::E]) - is_held(&[Key::Q]),
        is_held(&[Key::W, Key::ArrowUp]) - is_held(&[Key::S, Key::ArrowDown]),
    );
    if direction == Vec3::ZERO || modifiers.command || !shortcuts_enabled(ui) {
        return Vec3::ZERO;
    }
    ui.request_repaint();
    direction * (elapsed_s * if modifiers.shift { SPRINT_FACTOR } else { 1.0 })
}
