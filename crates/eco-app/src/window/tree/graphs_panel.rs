//! The six parameters that vary through the tree, each as a graph over g beside one over w.

use std::collections::HashMap;

use eco_core::parameter::{Parameters, Spec, Value};
use eco_core::tree::{GraphPair, Order, Polyline, Shape, Skeleton};
use eco_render::Highlight;
use egui::{Key, Ui};

use super::document::Document;
use super::graph::{self, Axes, Graph, GraphState, Part, Ranges};
use crate::language::term;
use crate::window::viewport::key_pressed;
use crate::window::{fields, theme};

const ORDERS: [Order; 2] = [Order::Gravelius, Order::Weibull];

/// The ends of the usual ranges of g and w, and the usual range of a factor over w.
const LAST_ORDERS: [f32; 2] = [15.0, 50.0];
const USUAL_FACTORS: (f32, f32) = (0.0, 2.0);

fn orders_help() -> &'static str {
    tr!("graphs-g-gravelius-order-counts")
}

#[derive(Default)]
pub struct GraphsPanel {
    /// The index of the parameter that is shown.
    shown: usize,
    states: HashMap<(usize, Order), GraphState>,
    selected: Option<(Order, Part)>,
    /// The selected graph as it was at the end of the last frame.
    selected_line: Option<Polyline>,
    /// The segment that was clicked in the tree.
    pub picked: Option<usize>,
    /// The branches affected by the hovered part, or else by the selected one.
    pub highlight: Option<Highlight>,
}

fn pairs(shape: &mut Shape) -> Vec<(Spec, &mut GraphPair)> {
    shape
        .fields()
        .into_iter()
        .filter_map(
            |field| if let Value::Graphs(pair) = field.value { Some((field.spec, pair)) } else { None },
        )
        .collect()
}

/// The number of segments of each order.
fn segments_per_order(skeleton: Option<&Skeleton>, order: Order) -> Vec<u32> {
    let mut counts = Vec::new();
    for order in
        skeleton.into_iter().flat_map(Skeleton::segments).map(|segment| segment.order(order) as usize)
    {
        counts.resize(counts.len().max(order + 1), 0);
        counts[order] += 1;
    }
    counts
}

impl GraphsPanel {
    /// Clears all state that belongs to the previous species.
    pub fn reset(&mut self) {
        *self = Self { shown: self.shown, ..Self::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, skeleton: Option<&Skeleton>) {
        let mut saved = document.saved().shape.clone();
        let mut pairs = pairs(&mut document.species.shape);
        self.tabs(ui, &pairs);
        let Some((spec, pair)) = pairs.get_mut(self.shown) else { return };
        ui.allocate_ui(egui::vec2(ui.available_width(), 34.0), |ui| {
            ui.set_min_height(34.0);
            ui.label(term(spec.help));
        });
        if key_pressed(ui, Key::Escape) {
            self.selected = None;
            self.picked = None;
        }

        self.follow_selection(pair);
        let counts = ORDERS.map(|order| segments_per_order(skeleton, order));
        let picked = self.picked.and_then(|index| skeleton?.segments().get(index));
        let size = egui::vec2(
            (ui.available_width() - 6.0) / 2.0,
            (ui.clip_rect().height() - 345.0).clamp(170.0, 520.0),
        );
        let mut hovered = None;
        let mut dragging = false;
        ui.horizontal(|ui| {
            for (order, segments) in ORDERS.into_iter().zip(&counts) {
                let title = if spec.unit.is_empty() {
                    term(spec.label).to_owned()
                } else {
                    format!("{} ({})", term(spec.label), spec.unit)
                };
                let (letter, axes, usual) = match order {
                    Order::Gravelius => (
                        'g',
                        Axes {
                            x_title: tr!("graphs-g-branch-order"),
                            y_title: title,
                            unit: spec.unit,
                            segments: Some(segments),
                        },
                        spec.usual,
                    ),
                    Order::Weibull => (
                        'w',
                        Axes {
                            x_title: tr!("graphs-w-forks-passed"),
                            y_title: tr!("graphs-factor").to_owned(),
                            unit: "",
                            segments: Some(segments),
                        },
                        USUAL_FACTORS,
                    ),
                };
                let before = self.selected.filter(|selected| selected.0 == order).map(|selected| selected.1);
                let mut selected = before;
                let state = self.states.entry((self.shown, order)).or_default();
                let name = tr!("component-over", title = term(spec.label), axis = letter);
                let picked = picked.map(|segment| segment.order(order));
                let part = Graph {
                    name,
                    axes,
                    usual,
                    line: pair.over(order),
                    state,
                    selected: &mut selected,
                    picked,
                }
                .show(ui, size);
                hovered = hovered.or(part.map(|part| (order, part)));
                dragging |= state.is_dragging();
                if selected != before {
                    self.selected = selected.map(|part| (order, part));
                }
            }
        });

        // No highlight during a drag, where it would hide the change.
        let highlighted = hovered
            .or(self.selected.filter(|_| ui.ui_contains_pointer()))
            .filter(|_| !dragging)
            .map(|(order, part)| (order, part.affected_orders(pair.over(order))));
        self.highlight = highlighted.filter(|(_, orders)| !orders.is_empty()).map(|(order, orders)| {
            Highlight { order, first: *orders.start() as u32, last: *orders.end() as u32 }
        });

        ui.horizontal(|ui| match self.selected {
            Some((order, Part::Point(index))) if index < pair.over(order).0.len() => {
                self.point_row(ui, spec, order, pair.over(order), index)
            }
            _ => {
                let hint = tr!("graphs-drag-point-or-line");
                ui.add(egui::Label::new(egui::RichText::new(hint).weak()).truncate());
            }
        });
        ui.horizontal_wrapped(|ui| {
            let refit = theme::button(ui, tr!("graphs-zoom-to-tree"), tr!("graphs-zoom-both-graphs-to"));
            if theme::button(ui, tr!("graphs-whole-range"), tr!("graphs-show-whole-of-both")) {
                for ((order, last), usual) in
                    ORDERS.into_iter().zip(LAST_ORDERS).zip([spec.usual, USUAL_FACTORS])
                {
                    self.states.entry((self.shown, order)).or_default().ranges =
                        Some(Ranges::whole(pair.over(order), last, usual));
                }
            }
            let original = self::pairs(&mut saved)
                .into_iter()
                .nth(self.shown)
                .map(|(_, pair)| pair.clone())
                .filter(|original| original != *pair);
            let reset = theme::button_if(
                ui,
                original.is_some(),
                tr!("graphs-reset-graphs"),
                tr!("graphs-put-both-graphs-back"),
            );
            if let Some(original) = original.filter(|_| reset) {
                **pair = original;
                self.selected = None;
            }
            if refit || reset {
                self.states.retain(|(shown, _), _| *shown != self.shown);
            }
            match picked {
                Some(segment) => {
                    let value = (pair.at(segment.g, segment.w) * 100.0).round() / 100.0;
                    ui.colored_label(
                        graph::PICKED,
                        decimal!("g {}, w {}: {value}{}", segment.g, segment.w, spec.unit),
                    )
                    .on_hover_text(tr!("graphs-branch-that-you-clicked"))
                }
                None => ui
                    .add(egui::Label::new(egui::RichText::new(tr!("graphs-what-are-g-and")).weak()).extend())
                    .on_hover_text(orders_help()),
            }
        });
        self.selected_line = self.selected.map(|(order, _)| pair.over(order).clone());
    }

    /// Keeps the same point selected when an undo adds or removes others, or deselects it if it is gone.
    fn follow_selection(&mut self, pair: &mut GraphPair) {
        let (Some((order, part)), Some(Polyline(before))) = (self.selected, &self.selected_line) else {
            return;
        };
        let Polyline(now) = pair.over(order);
        if now.len() != before.len() {
            let point = if let Part::Point(index) = part { before.get(index) } else { None };
            self.selected =
                now.iter().position(|other| Some(other) == point).map(|index| (order, Part::Point(index)));
        }
    }

    fn tabs(&mut self, ui: &mut Ui, pairs: &[(Spec, &mut GraphPair)]) {
        ui.add_space(6.0);
        let size = egui::vec2((ui.available_width() - 12.0) / 3.0, 22.0);
        for (row, pairs) in pairs.chunks(3).enumerate() {
            ui.horizontal(|ui| {
                for (index, (spec, _)) in (3 * row..).zip(pairs) {
                    let tab = egui::Button::new(fields::fitted(
                        ui,
                        term(spec.label),
                        size.x - 2.0 * ui.spacing().button_padding.x,
                    ))
                    .selected(index == self.shown)
                    .truncate();
                    if ui.add_sized(size, tab).on_hover_text(term(spec.help)).clicked() {
                        self.shown = index;
                        self.selected = None;
                    }
                }
            });
        }
    }

    fn point_row(&mut self, ui: &mut Ui, spec: &Spec, order: Order, line: &mut Polyline, index: usize) {
        let (letter, unit, span) = if order == Order::Gravelius {
            (tr!("graphs-at-g"), spec.unit, spec.usual.1 - spec.usual.0)
        } else {
            (tr!("graphs-at-w"), "", 2.0)
        };
        let (mut x, mut y) = line.0[index];
        let label = ui.label(letter);
        ui.add(fields::number(&mut x).speed(0.05))
            .labelled_by(label.id)
            .on_hover_text(tr!("graphs-points-order-two-points"));
        let label = ui.label(tr!("graphs-value-is"));
        ui.add(fields::number(&mut y).speed(span / 400.0).suffix(unit))
            .labelled_by(label.id)
            .on_hover_text(tr!("graphs-points-value-typing-may"));
        if (x, y) != line.0[index] {
            graph::set_point(line, index, (x, y));
            if let Some(ranges) = &mut self.states.entry((self.shown, order)).or_default().ranges {
                ranges.include_y(line.0[index].1);
                ranges.x.1 = ranges.x.1.max(line.0[index].0);
            }
        }
        let delete = theme::button_if(
            ui,
            line.0.len() > 1,
            tr!("graphs-delete-point"),
            tr!("graphs-remove-this-point-delete"),
        );
        if delete || key_pressed(ui, Key::Delete) || key_pressed(ui, Key::Backspace) {
            graph::remove_point(line, index);
            self.selected = None;
        }
    }
}
