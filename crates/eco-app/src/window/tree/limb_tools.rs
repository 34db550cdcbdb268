//! The viewport's tools for single limbs: picking one, and cutting, bending, lengthening or thickening it.

use eco_core::tree::{LimbEdit, Limbs, Segment, Skeleton};
use eco_render::Camera;
use egui::{Color32, Pos2, Stroke, Ui};
use glam::{Quat, Vec3};

use crate::window::theme;
use crate::window::viewport::{Viewport, distance_to_line};

/// How far from a branch, in points, a click still picks it.
const PICK_TOLERANCE: f32 = 12.0;

/// In a crown a twig is always near, so wood as thick as the trunk counts as this many points nearer to the pointer.
const THICKNESS_PREFERENCE: f32 = 30.0;

/// The most segments of a limb that are highlighted, thickest first.
const MAX_HIGHLIGHTED: usize = 400;

/// A drag of this many points doubles a limb's thickness.
const POINTS_PER_DOUBLING: f32 = 90.0;

#[derive(Clone, Copy, PartialEq)]
pub enum LimbTool {
    Cut,
    Bend,
    Lengthen,
    Thicken,
}

/// A skeleton as the viewport shows it.
pub struct ShownTree<'a> {
    pub viewport: &'a Viewport,
    pub camera: &'a Camera,
    pub skeleton: &'a Skeleton,
}

/// A limb in the user's hand.
pub struct Grip {
    /// The index of its edit, and that edit as it was.
    index: usize,
    before: LimbEdit,
    base: Vec3,
    held: Vec3,
    start: Pos2,
}

impl ShownTree<'_> {
    pub fn ends(&self, segment: &Segment) -> Option<[Pos2; 2]> {
        Some([
            self.viewport.project(self.camera, segment.base)?,
            self.viewport.project(self.camera, segment.tip())?,
        ])
    }

    /// How many points a length at a place spans on the screen.
    pub fn points_across(&self, place: glam::Vec3, length_m: f32) -> f32 {
        length_m / (place.distance(self.camera.eye()) * self.camera.tan_half_fov())
            * self.viewport.rect.height()
            / 2.0
    }

    fn half_width(&self, segment: &Segment) -> f32 {
        self.points_across(segment.base, segment.radius_m)
    }

    /// The segment at the pointer. Within several outlines the thickest wins, and with `prefers_limbs` beside them too.
    pub fn pick(&self, pointer: Pos2, prefers_limbs: bool) -> Option<usize> {
        let segments = self.skeleton.segments();
        let thickest_m = segments.iter().map(|segment| segment.radius_m).fold(1e-9, f32::max);
        let rank = |(index, segment): (usize, &Segment)| {
            let gap = distance_to_line(pointer, self.ends(segment)?) - 1.5 * self.half_width(segment);
            let preference =
                f32::from(prefers_limbs) * THICKNESS_PREFERENCE * (segment.radius_m / thickest_m).min(0.3);
            (gap < PICK_TOLERANCE && segment.length_m > 0.0).then_some((gap - preference, index))
        };
        segments
            .iter()
            .enumerate()
            .filter_map(rank)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, index)| index)
    }

    /// The segment at the pointer, and the fraction of it.
    fn place_at(&self, pointer: Pos2) -> Option<(usize, f32)> {
        let index = self.pick(pointer, true)?;
        let [from, to] = self.ends(&self.skeleton.segments()[index])?;
        Some((index, ((pointer - from).dot(to - from) / (to - from).length_sq().max(1e-6)).clamp(0.02, 0.98)))
    }

    /// Highlights what grows beyond a place on a segment.
    pub fn highlight(&self, ui: &Ui, (first, along): (usize, f32), colour: Color32) {
        let segments = self.skeleton.segments();
        let mut shown: Vec<Segment> = segments
            .iter()
            .zip(self.skeleton.subtree(first))
            .filter(|(_, is_on_limb)| *is_on_limb)
            .map(|(segment, _)| *segment)
            .collect();
        shown[0].base = segments[first].at(along);
        shown[0].length_m *= 1.0 - along;
        shown.sort_by(|a, b| b.radius_m.total_cmp(&a.radius_m));
        let painter = ui.painter_at(self.viewport.rect);
        for segment in shown.iter().take(MAX_HIGHLIGHTED) {
            self.ends(segment).into_iter().for_each(|line| {
                _ = painter
                    .line_segment(line, Stroke::new((1.4 * self.half_width(segment)).clamp(1.0, 8.0), colour))
            });
        }
    }

    /// Uses a limb tool for one frame. `mature` is the full-grown skeleton, on which edits are made.
    pub fn edit(
        &self,
        ui: &Ui,
        tool: LimbTool,
        grip: &mut Option<Grip>,
        mature: &Skeleton,
        edits: &mut Vec<LimbEdit>,
    ) {
        let response = &self.viewport.response;
        if let Some(held) = grip.as_ref().filter(|_| response.dragged()) {
            let dragged =
                response.interact_pointer_pos().and_then(|pointer| self.dragged(held, tool, pointer));
            return edits
                .get_mut(held.index)
                .zip(dragged)
                .into_iter()
                .for_each(|(edit, dragged)| *edit = dragged);
        }
        *grip = None;
        let is_grabbed = tool != LimbTool::Cut && response.drag_started_by(egui::PointerButton::Primary);
        let pointer = if is_grabbed {
            ui.input(|input| input.pointer.press_origin())
        } else {
            response.hover_pos().filter(|_| !response.dragged())
        };
        let Some((pointer, place)) = pointer.and_then(|pointer| Some((pointer, self.place_at(pointer)?)))
        else {
            return;
        };
        let limbs = Limbs::of(mature);
        let mut edit = LimbEdit::default();
        edit.limb = limbs.path_to(place.0);
        let Some(stem) = limbs.find(&edit.limb) else { return };
        edit.at = (mature.share_of(stem.clone(), place) * 1e3).round() / 1e3;
        edit.cut = tool == LimbTool::Cut;
        self.highlight(ui, if edit.cut { place } else { (stem.start, 0.0) }, theme::HIGHLIGHT);
        if is_grabbed {
            let segments = self.skeleton.segments();
            let held = segments[place.0].at(place.1);
            *grip = Some(Grip {
                index: edits.len(),
                before: edit.clone(),
                base: segments[stem.start].base,
                held,
                start: pointer,
            });
        }
        if is_grabbed || (edit.cut && response.clicked()) {
            edits.push(edit);
        }
    }

    fn dragged(&self, grip: &Grip, tool: LimbTool, pointer: Pos2) -> Option<LimbEdit> {
        let [from, to] = [grip.start, pointer].map(|pointer| {
            self.viewport.point_on_plane(self.camera, pointer, grip.held, self.camera.forward())
        });
        let before = grip.held - grip.base;
        let after = before + to? - from?;
        let factor = |factor: f32| {
            (factor.clamp(*LimbEdit::FACTORS.start(), *LimbEdit::FACTORS.end()) * 100.0).round() / 100.0
        };
        let mut edit = grip.before.clone();
        match tool {
            LimbTool::Lengthen => edit.length = factor(after.length() / before.length().max(1e-6)),
            LimbTool::Thicken => {
                edit.thickness =
                    factor(((pointer - grip.start).dot(egui::vec2(1.0, -1.0)) / POINTS_PER_DOUBLING).exp2())
            }
            LimbTool::Cut => {}
            LimbTool::Bend => {
                let turn =
                    Quat::from_rotation_arc(before.try_normalize()?, after.try_normalize()?).to_scaled_axis();
                edit.bend = turn.to_array().map(|angle| (angle.to_degrees() * 10.0).round() / 10.0);
            }
        }
        Some(edit)
    }
}
