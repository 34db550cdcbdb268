//! Lights the selected component's parts in the viewport, and selects the component of a clicked part.

use eco_core::tree::Section;
use eco_core::tree::components::ComponentGraph;
use egui::{Pos2, Ui};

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
        let parts = || {
            tree.skeleton.component_sections().filter(|(component, _)| *component < graph.components.len())
        };
        let response = &tree.viewport.response;
        if let Some(click) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let hits = parts().filter_map(|(component, sections)| {
                Some((hit_distance_m(tree, &sections, click)?, component))
            });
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
        for (_, sections) in parts().filter(|(component, _)| is_lit[*component]).take(MAX_LIT) {
            let first = mesh.vertices.len() as u32;
            for corner in strip(tree, &sections) {
                mesh.colored_vertex(corner, theme::HIGHLIGHT.gamma_multiply(LIT_OPACITY));
            }
            (first + 2..mesh.vertices.len() as u32)
                .for_each(|last| mesh.add_triangle(last - 2, last - 1, last));
        }
        ui.painter_at(tree.viewport.rect).add(mesh);
    }
}

/// A part on the screen, as a triangle strip. It is empty if the part reaches behind the eye.
fn strip(tree: &ShownTree<'_>, sections: &[Section]) -> Vec<Pos2> {
    let project = |point| tree.viewport.project(tree.camera, point);
    let edges = |index: usize| {
        let Section { centre, radius_m, across, .. } = sections[index];
        let [before, after] = [index.saturating_sub(1), (index + 1).min(sections.len() - 1)];
        let sideways =
            (project(sections[after].centre)? - project(sections[before].centre)?).normalized().rot90();
        let middle = project(centre)?;
        let to_edge = match across {
            Some(across) => project(centre + across * radius_m)? - middle,
            None => sideways * tree.points_across(centre, radius_m),
        };
        let to_edge = if to_edge.length() < MIN_HALF_WIDTH { sideways * MIN_HALF_WIDTH } else { to_edge };
        Some([middle - to_edge, middle + to_edge])
    };
    (0..sections.len()).map(edges).collect::<Option<Vec<_>>>().unwrap_or_default().into_flattened()
}

/// How far from the eye a part is, if the pointer is on it.
fn hit_distance_m(tree: &ShownTree<'_>, sections: &[Section], pointer: Pos2) -> Option<f32> {
    let is_hit = |corners: &[Pos2]| {
        let edges = [[0, 1], [1, 2], [2, 0]].map(|ends| ends.map(|end| corners[end]));
        let sides = edges.map(|[from, to]| (to - from).rot90().dot(pointer - from));
        sides.iter().all(|side| *side > 0.0)
            || sides.iter().all(|side| *side < 0.0)
            || edges.iter().any(|edge| distance_to_line(pointer, *edge) < MIN_HALF_WIDTH)
    };
    let triangle = strip(tree, sections).windows(3).position(is_hit)?;
    Some(sections[triangle / 2].centre.distance(tree.camera.eye()))
}
