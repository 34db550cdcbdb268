//! Keeps the control that has the keyboard's focus in sight, and draws a ring round it.

use egui::accesskit::{Action, ActionRequest, TreeId};
use egui::{Context, Event, Id, Key, RawInput, Ui};

use super::theme;

/// egui does neither by itself, and its own sign of focus is missing from sliders, graphs and views.
#[derive(Default)]
pub struct FocusRing {
    /// Whether Tab has been pressed since the last click.
    is_tabbing: bool,
    focused: Option<Id>,
    is_to_be_revealed: bool,
}

impl egui::Plugin for FocusRing {
    fn debug_name(&self) -> &'static str {
        "FocusRing"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        for event in &input.events {
            match event {
                Event::Key { key: Key::Tab, .. } => self.is_tabbing = true,
                Event::PointerButton { .. } => self.is_tabbing = false,
                _ => {}
            }
        }
        // A screen reader's request is the one way to scroll to a widget from outside its scroll area.
        if let Some(id) = self.focused.filter(|_| std::mem::take(&mut self.is_to_be_revealed)) {
            input.events.push(Event::AccessKitActionRequest(ActionRequest {
                action: Action::ScrollIntoView,
                target_tree: TreeId::ROOT,
                target_node: id.accesskit_id(),
                data: None,
            }));
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let focused = ui.memory(egui::Memory::focused).filter(|_| self.is_tabbing);
        let is_new = std::mem::replace(&mut self.focused, focused) != focused;
        let Some(widget) = focused.and_then(|id| ui.read_response(id)) else { return };
        if is_new && !widget.interact_rect.contains_rect(widget.rect) {
            self.is_to_be_revealed = true;
            ui.request_repaint();
        }
        let stroke = (1.5, theme::adapt(ui, theme::HIGHLIGHT));
        ui.layer_painter(widget.layer_id).rect_stroke(
            widget.interact_rect,
            4.0,
            stroke,
            egui::StrokeKind::Inside,
        );
    }
}
