//! The tools that shape a tree in the viewport, and which of them is in hand.

use eco_core::Species;
use egui::{Key, Ui};
use glam::Vec2;

use super::limb_tools::{Grip, LimbTool, ShownTree};
use super::size_tools::{self, Plane};
use crate::window::tree_renderer::TreeFrameInfo;
use crate::window::viewport::{Viewport, key_pressed};
use crate::window::{fields, theme};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    Orbit,
    Size,
    Outline,
    Limb(LimbTool),
}

/// Each with its label, and what to do with it.
fn tools() -> [(Tool, &'static str, &'static str); 7] {
    [
        (Tool::Orbit, tr!("common-orbit"), tr!("tools-drag-to-go-round")),
        (Tool::Size, tr!("common-size"), tr!("tools-drag-handles-to-set")),
        (Tool::Outline, tr!("tools-draw"), tr!("tools-draw-one-side-of")),
        (Tool::Limb(LimbTool::Cut), tr!("tools-cut"), tr!("tools-click-limb-to-cut")),
        (Tool::Limb(LimbTool::Bend), tr!("tools-bend"), tr!("tools-drag-limb-to-bend")),
        (Tool::Limb(LimbTool::Lengthen), tr!("tools-lengthen"), tr!("tools-drag-limb-away-from")),
        (Tool::Limb(LimbTool::Thicken), tr!("tools-thicken"), tr!("tools-drag-limb-to-right")),
    ]
}

#[derive(Default)]
pub struct Tools {
    pub tool: Tool,
    /// The index of the edit whose limb is highlighted.
    pub hovered_edit: Option<usize>,
    stroke: Vec<Vec2>,
    grip: Option<Grip>,
}

impl Tools {
    /// The row of tools. True if one that shapes the tree was taken.
    pub fn bar(&mut self, ui: &mut Ui) -> bool {
        let before = self.tool;
        ui.horizontal(|ui| fields::segmented_control(ui, &mut self.tool, tools()));
        if self.tool != Tool::Orbit && key_pressed(ui, Key::Escape) {
            self.tool = Tool::Orbit;
        }
        self.tool != before && self.tool != Tool::Orbit
    }

    pub fn hint(&self) -> Option<&'static str> {
        tools().iter().find(|(tool, ..)| *tool == self.tool && *tool != Tool::Orbit).map(|(.., hint)| *hint)
    }

    /// Uses the tool for one frame. True if it has taken the drag, which then does not turn the camera.
    pub fn apply(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        info: &TreeFrameInfo,
        species: &mut Species,
    ) -> bool {
        let geometry = &info.geometry;
        let plane = Plane { viewport, camera: &info.camera };
        let tree = ShownTree { viewport, camera: &info.camera, skeleton: &geometry.skeleton };
        let shaping = &mut species.shaping;
        if let Some(edit) = self.hovered_edit.take().and_then(|index| shaping.edits.get(index))
            && let Some(stem) = geometry.mature.limb_of(&eco_core::tree::Limbs::of(&geometry.mature), edit)
        {
            tree.highlight(ui, (stem.start, 0.0), theme::HIGHLIGHT);
        }
        match self.tool {
            Tool::Orbit => {}
            Tool::Size => plane.size_handles(ui, shaping, &info.geometry.extents),
            Tool::Outline => {
                let envelope = size_tools::envelope_outline(shaping, &info.geometry.extents)
                    .filter(|_| self.stroke.is_empty());
                envelope.iter().for_each(|outline| plane.paint_outline(ui, outline));
                plane.pencil(ui, &mut self.stroke, shaping);
            }
            Tool::Limb(tool) => tree.edit(ui, tool, &mut self.grip, &geometry.mature, &mut shaping.edits),
        }
        self.tool == Tool::Outline || self.grip.is_some()
    }
}
