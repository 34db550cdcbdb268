//! The parameters, the links and the named values of the selected component.

use std::collections::{BTreeMap, HashMap};

use eco_core::parameter::{Field, Parameters, Spec, Value};
use eco_core::tree::Polyline;
use eco_core::tree::components::{ComponentGraph, Link, Quantity, SLOT_VALUES};
use egui::{Id, Ui};

use crate::language::term;
use crate::window::tree::graph::{Axes, Graph, GraphState, Part, Ranges};
use crate::window::{fields, theme};

const GRAPH_HEIGHT: f32 = 150.0;
/// The values that a curve's axis spans at first.
const USUAL_FACTORS: (f32, f32) = (0.0, 1.5);
/// The quantities that are fixed for life, and so follow neither age nor an inherited value.
const FIXED: [&str; 2] = ["count", "starts"];
const MAX_DEPTH: u32 = 100;

#[derive(Default)]
pub(in crate::window::tree) struct Inspector {
    graphs: HashMap<Id, (GraphState, Option<Part>)>,
    /// The quantity whose variation and curves are shown.
    expanded: Option<Id>,
    /// The names that a quantity can inherit.
    names: Vec<String>,
    new_name: String,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, graph: &mut ComponentGraph, selected: Option<usize>) {
        let above = |index: &usize| selected.is_some_and(|selected| graph.descendants(*index)[selected]);
        let defining =
            (0..graph.components.len()).filter(|index| !graph.components[*index].values.is_empty());
        let defined = defining.filter(above).flat_map(|index| graph.components[index].values.keys());
        self.names =
            graph.values.keys().chain(defined).cloned().chain(SLOT_VALUES.map(String::from)).collect();

        ui.push_id(selected, |ui| {
            match selected {
                Some(index) => {
                    name_row(ui, graph, index);
                    self.fields(ui, graph.components[index].fields());
                }
                None => _ = ui.weak(tr!("component-add-component-with-buttons")),
            }
            let has_slots = selected.is_some_and(|index| graph.components[index].kind.count().is_none());
            theme::section(
                ui,
                tr!("component-children"),
                tr!("component-what-it-bears"),
                selected.is_none(),
                |ui| links(ui, graph.links_mut(selected), has_slots),
            );
            let values = match selected {
                Some(index) => &mut graph.components[index].values,
                None => &mut graph.values,
            };
            let help = tr!("component-named-values-which-any");
            theme::section(ui, tr!("component-values-handed-down"), help, false, |ui| {
                self.values(ui, values)
            });
        });
    }

    /// [`fields::show`], with quantities and curves.
    pub fn fields(&mut self, ui: &mut Ui, list: Vec<Field<'_>>) {
        for field in list {
            let spec = field.spec;
            match field.value {
                Value::Quantity(quantity) => self.quantity(ui, term(spec.label), quantity, &spec),
                Value::Curve(line) => theme::section(ui, term(spec.label), term(spec.help), false, |ui| {
                    let x_title = if spec.name == "kept" {
                        tr!("component-from-bud-to-fall")
                    } else {
                        tr!("component-from-base-to-tip")
                    };
                    self.curve(ui, term(spec.label), x_title, line);
                }),
                Value::Group(group) => {
                    theme::section(ui, term(spec.label), term(spec.help), false, |ui| self.fields(ui, group))
                }
                _ => _ = fields::show(ui, [field]),
            }
        }
    }

    fn quantity(&mut self, ui: &mut Ui, label: &str, quantity: &mut Quantity, spec: &Spec) {
        let id = ui.scope_id().with(label);
        let is_expanded = self.expanded == Some(id);
        fields::row(ui, label, term(spec.help), |ui| {
            let colour = if quantity.is_constant() {
                ui.visuals().weak_text_color()
            } else {
                theme::adapt(ui, theme::HIGHLIGHT)
            };
            let button = ui.selectable_label(is_expanded, egui::RichText::new("±").color(colour));
            button.widget_info(|| {
                egui::WidgetInfo::labeled(egui::Role::Button, true, tr!("component-vary", label))
            });
            if button.on_hover_text(tr!("component-variation-curves-and-inheritance")).clicked() {
                self.expanded = (!is_expanded).then_some(id);
            }
            if spec.name == "count" {
                let mut count = quantity.value.round() as u32;
                let slider = fields::slider(ui, &mut count, spec);
                if count != quantity.value.round() as u32 {
                    quantity.value = count as f32;
                }
                return slider;
            }
            fields::slider(ui, &mut quantity.value, spec)
        });
        if is_expanded {
            ui.push_id(id, |ui| theme::card(ui).show(ui, |ui| self.variation(ui, label, quantity, spec)));
        }
    }

    fn variation(&mut self, ui: &mut Ui, label: &str, quantity: &mut Quantity, spec: &Spec) {
        let is_fixed = FIXED.contains(&spec.name);
        let mut range = *spec;
        range.help = tr!("component-most-that-is-added");
        range.usual = (
            0.0,
            if spec.usual.0 > 0.0 { quantity.value.abs().max(spec.usual.0) } else { 0.5 * spec.usual.1 },
        );
        range.limits = (0.0, spec.limits.1);
        fields::row(ui, tr!("component-variation"), range.help, |ui| {
            fields::slider(ui, &mut quantity.variation, &range)
        });
        fields::row(ui, tr!("component-once-plant"), tr!("component-draw-variation-once-for"), |ui| {
            ui.add(egui::Checkbox::without_text(&mut quantity.once))
        });
        if !is_fixed {
            let help = tr!("component-multiplies-it-by-value");
            let names = self.names.iter().map(|name| (Some(name.clone()), name.clone(), help));
            let options = [(None, tr!("component-nothing").to_owned(), tr!("component-it-inherits-nothing"))]
                .into_iter()
                .chain(names);
            fields::row(ui, tr!("component-times"), help, |ui| {
                fields::combo_box(ui, "times", &mut quantity.times, options)
            });
        }
        let mut curves: Vec<_> =
            quantity.curves_mut().into_iter().zip(Quantity::CURVES).skip(is_fixed.into()).collect();
        ui.horizontal_wrapped(|ui| {
            ui.label(tr!("component-curve-over"));
            for (curve, [_, over, help]) in &mut curves {
                let mut is_on = curve.is_some();
                theme::toggle(ui, &mut is_on, term(over), term(help));
                **curve =
                    is_on.then(|| curve.take().unwrap_or_else(|| Polyline(vec![(0.0, 1.0), (1.0, 1.0)])));
            }
        });
        for (curve, [_, over, _]) in curves {
            curve.iter_mut().for_each(|line| self.curve(ui, &format!("{label} ×"), term(over), line));
        }
    }

    fn curve(&mut self, ui: &mut Ui, title: &str, x_title: &str, line: &mut Polyline) {
        let id = ui.scope_id().with((title, x_title));
        let (state, selected) = self.graphs.entry(id).or_default();
        state.ranges.get_or_insert_with(|| Ranges::whole(line, 1.0, USUAL_FACTORS));
        let axes = Axes { x_title, y_title: title.to_owned(), unit: "", segments: None };
        let name = tr!("component-over", title, axis = x_title.to_lowercase());
        let graph = Graph { name, axes, usual: (0.0, 10.0), line, state, selected, picked: None };
        ui.push_id(id, |ui| graph.show(ui, egui::vec2(ui.available_width(), GRAPH_HEIGHT)));
    }

    fn values(&mut self, ui: &mut Ui, values: &mut BTreeMap<String, Quantity>) {
        values.retain(|name, quantity| {
            self.quantity(ui, name, quantity, &Quantity::NAMED);
            !theme::button(ui, &tr!("component-remove", name), tr!("component-remove-this-value"))
        });
        ui.horizontal(|ui| {
            let name = egui::TextEdit::singleline(&mut self.new_name)
                .hint_text(tr!("component-name"))
                .desired_width(110.0);
            ui.add(name).on_hover_text(tr!("component-name-of-new-value"));
            let name = self.new_name.trim();
            if theme::button_if(
                ui,
                !name.is_empty() && !values.contains_key(name),
                tr!("component-add-value"),
                tr!("component-add-value-with-this"),
            ) {
                values.insert(name.to_owned(), Quantity::of(1.0));
                self.new_name.clear();
            }
        });
    }
}

/// The name takes effect at each key, unless it is empty or another component's.
fn name_row(ui: &mut Ui, graph: &mut ComponentGraph, index: usize) {
    let [kind, help] = graph.components[index].kind.describe().map(term);
    fields::row(ui, kind, help, |ui| {
        let id = ui.scope_id().with("name");
        let typed =
            ui.data(|data| data.get_temp::<String>(id)).filter(|_| ui.memory(|memory| memory.has_focus(id)));
        let mut name = typed.unwrap_or_else(|| graph.components[index].name.clone());
        let response = ui.add(egui::TextEdit::singleline(&mut name).id(id).desired_width(f32::INFINITY));
        if response.changed() {
            graph.rename(index, name.trim());
        }
        ui.data_mut(|data| data.insert_temp(id, name));
        response
    });
}

fn links(ui: &mut Ui, links: &mut Vec<Link>, has_slots: bool) {
    let mut number = 0;
    links.retain_mut(|link| {
        number += 1;
        let row = ui.horizontal(|ui| {
            let is_cut = theme::button(ui, "×", &tr!("component-cut-link-to", to = link.to));
            ui.label(&link.to);
            if has_slots {
                fields::choice(ui, &format!("slot {number}"), &mut link.slot)
                    .on_hover_text(tr!("component-where-it-grows"));
            }
            if let Some(depth) = &mut link.depth {
                let label = ui.label(tr!("component-depth"));
                let depth = ui.add(fields::number(depth).range(0..=MAX_DEPTH).speed(0.05));
                depth.labelled_by(label.id).on_hover_text(tr!("component-how-often-cycle-that"));
            }
            !is_cut
        });
        row.inner
    });
}
