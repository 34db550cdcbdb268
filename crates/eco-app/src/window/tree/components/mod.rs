//! The editor of a component graph: a canvas of nodes over the parameters of the selected one.

mod canvas;
mod inspector;
mod overlay;

use eco_core::tree::components::{ComponentGraph, Kind, Slot};
use egui::Ui;

use self::canvas::Canvas;
pub(super) use self::inspector::Inspector;
use crate::language::term;
use crate::window::theme;

/// What the editor remembers between frames.
#[derive(Default)]
pub struct ComponentEditor {
    /// The selected component. With `None` the root is selected.
    pub selected: Option<usize>,
    canvas: Canvas,
    inspector: Inspector,
    /// The selection is not lit while the pointer is over its parameters, where it would hide their effect.
    is_inspecting: bool,
}

impl ComponentEditor {
    /// `kinds` are what its buttons add.
    pub fn show(&mut self, ui: &mut Ui, graph: &mut ComponentGraph, kinds: [Kind; 6]) {
        // Undo may have removed it.
        self.selected = self.selected.filter(|&index| index < graph.components.len());
        self.buttons(ui, graph, kinds);
        self.canvas.show(ui, graph, &mut self.selected);
        let area = ui.scope(|ui| self.inspector.show(ui, graph, self.selected)).response.rect;
        let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()));
        self.is_inspecting =
            pointer.is_some_and(|pointer| area.contains(pointer)) || ui.ctx().any_popup_open();
    }

    fn buttons(&mut self, ui: &mut Ui, graph: &mut ComponentGraph, kinds: [Kind; 6]) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for kind in kinds {
                let [label, help] = kind.describe().map(term);
                if theme::button(ui, &format!("+ {label}"), &tr!("component-it-is-added-to", help)) {
                    let added = graph.add(kind);
                    graph.link((self.selected, Slot::Tip), added);
                    self.selected = Some(added);
                }
            }
            let is_any = self.selected.is_some();
            if theme::button_if(ui, is_any, tr!("component-copy"), tr!("component-add-copy-of-selected")) {
                self.selected = self.selected.map(|index| graph.duplicate(index));
            }
            if theme::button_if(
                ui,
                is_any,
                tr!("common-remove"),
                tr!("component-remove-selected-component-and"),
            ) {
                self.selected.take().into_iter().for_each(|index| graph.remove(index));
            }
        });
    }
}
