//! Lights the selected component's parts in the viewport, and selects the component of a clicked part.

use eco_core::tree::components::ComponentGraph;
use egui::{Pos2, Ui};
use glam::Vec3;

use super::ComponentEditor;
use crate::window::theme;
use crate::window::tree::limb_tools::ShownTree;
use crate::window::viewport::distance_to_line;

/// The most parts that are lit.
const MAX_LIT: usize = 3000;
/// The least half width of a part, in points, to click it and to see it lit.
const MIN_HALF_WIDTH: f32 = 1.5;
const LIT_OPACITY: f32 = 0.45;

impl ComponentEditor {
    /// `graph` has the first components of the plant that is shown.
    pub fn overlay(&mut self, ui: &Ui, tree: &ShownTree<'_>, graph: &ComponentGraph) {
        let parts =
            || tree.skeleton.component_axes().filter(|(component, _)| *component < graph.components.len());
        let response = &tree.viewport.response;
        if let Some(click) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let hits = parts()
                .filter_map(|(component, axis)| Some((hit_distance_m(tree, &axis, click)?, component)));
            self.selected = hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|hit| hit.1);
            ui.request_repaint();
        }
        let Some(selected) =
            self.selected.filter(|&index| index < graph.components.len() && !self.is_inspecting)
        else {
            return;
        };
        // A multiplier has no parts of its own, so it lights all that it bears.
        let is_lit = match graph.components[selected].kind.count() {
            Some(_) => graph.descendants(selected),
            None => (0..graph.components.len()).map(|index| index == selected).collect(),
        };
        let mut mesh = egui::Mesh::default();
        for (_, axis) in parts().filter(|(component, _)| is_lit[*component]).take(MAX_LIT) {
            let Some(points) = axis.iter().map(|point| on_screen(tree, *point)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let chord = points[points.len() - 1].0 - points[0].0;
            let first = mesh.vertices.len() as u32;
            for (step, &(centre, half_width)) in points.iter().enumerate() {
                let ahead = points[(step + 1).min(points.len() - 1)].0 - points[step.saturating_sub(1)].0;
                let sideways = (ahead + 0.1 * chord).normalized().rot90() * half_width;
                for edge in [centre - sideways, centre + sideways] {
                    mesh.colored_vertex(edge, theme::HIGHLIGHT.gamma_multiply(LIT_OPACITY));
                }
            }
            (first..mesh.vertices.len() as u32 - 2)
                .for_each(|corner| mesh.add_triangle(corner, corner + 1, corner + 2));
        }
        ui.painter_at(tree.viewport.rect).add(mesh);
    }
}

/// A point of an axis on the screen, with its radius there in points.
fn on_screen(tree: &ShownTree<'_>, (point, radius_m): (Vec3, f32)) -> Option<(Pos2, f32)> {
    Some((
        tree.viewport.project(tree.camera, point)?,
        tree.points_across(point, radius_m).max(MIN_HALF_WIDTH),
    ))
}

/// How far from the eye a part is, if the pointer is on it.
fn hit_distance_m(tree: &ShownTree<'_>, axis: &[(Vec3, f32)], pointer: Pos2) -> Option<f32> {
    let hit = |ends: &[(Vec3, f32)]| {
        let [from, to] = [on_screen(tree, ends[0])?, on_screen(tree, ends[1])?];
        let gap = distance_to_line(pointer, [from.0, to.0]);
        (gap <= f32::midpoint(from.1, to.1) + MIN_HALF_WIDTH).then(|| ends[0].0.distance(tree.camera.eye()))
    };
    axis.windows(2).filter_map(hit).min_by(f32::total_cmp)
}
