//! A property editor: widgets generated from parameter declarations.

use std::path::Path;

use eco_core::parameter::{Choice, Field, Spec, Value};
use egui::{Response, Ui};

use super::{colour_picker, theme};
use crate::language::{term, with_decimal_mark};

const LABEL_WIDTH: f32 = 96.0;
/// A label that is too long is set smaller, down to this share of its size, before it is cut short.
const MIN_LABEL_SCALE: f32 = 0.8;
const NUMBER_WIDTH: f32 = 60.0;
/// A slider is logarithmic if its maximum is more than this many times its minimum.
const LOGARITHMIC_RATIO: f32 = 200.0;
/// Dragging a number this far crosses its usual range.
const DRAG_POINTS_PER_RANGE: f32 = 300.0;

/// Shows a row for each field but graphs and steps, which have editors of their own. Returns the name of
/// an image field for which a file is wanted.
pub fn show<'a>(ui: &mut Ui, fields: impl IntoIterator<Item = Field<'a>>) -> Option<&'static str> {
    let mut image_wanted = None;
    for Field { spec, value, .. } in fields {
        let label = term(spec.label);
        let help = term(spec.help);
        match value {
            Value::Real(value) => row(ui, label, help, |ui| slider(ui, value, &spec)),
            Value::Count(value) => row(ui, label, help, |ui| slider(ui, value, &spec)),
            Value::Optional(value) => optional(ui, value, &spec, f32::midpoint(spec.usual.0, spec.usual.1)),
            Value::Flag(value) => row(ui, label, help, |ui| ui.add(egui::Checkbox::without_text(value))),
            Value::Colour(value) => row(ui, label, help, |ui| colour_picker::show(ui, value)),
            Value::Choice(value) => row(ui, label, help, |ui| choice(ui, label, value)),
            Value::Image(path) => row(ui, label, help, |ui| {
                if path.is_some() && theme::button(ui, "×", tr!("fields-use-no-image")) {
                    *path = None;
                }
                let name = path
                    .as_ref()
                    .and_then(|path| Path::new(path).file_name())
                    .map_or(tr!("fields-choose").into(), |name| name.to_string_lossy());
                let button = ui.add(egui::Button::new(name).truncate());
                image_wanted = image_wanted.or(button.clicked().then_some(spec.name));
                button
            }),
            Value::Group(fields) => {
                _ = egui::CollapsingHeader::new(label)
                    .show_unindented(ui, |ui| show(ui, fields))
                    .header_response
                    .on_hover_text(help)
            }
            _ => {}
        }
    }
    image_wanted
}

/// Text that is made a little smaller if it would not fit a width, as a translation may not.
pub fn fitted(ui: &Ui, text: &str, width: f32) -> egui::RichText {
    let font = egui::TextStyle::Body.resolve(ui.style());
    let natural =
        ui.painter().layout_no_wrap(text.to_owned(), font.clone(), egui::Color32::PLACEHOLDER).size().x;
    // Sizes are whole halves of a point, so that few are rasterised.
    let size = (2.0 * font.size * (width / natural).clamp(MIN_LABEL_SCALE, 1.0)).floor() / 2.0;
    egui::RichText::new(text).size(size)
}

/// [`show`] for the fields that are named in `first`, and then for the others under a folded heading.
pub fn show_first<'a>(
    ui: &mut Ui,
    fields: impl IntoIterator<Item = Field<'a>>,
    first: &[&str],
) -> Option<&'static str> {
    let (named, others): (Vec<_>, Vec<_>) =
        fields.into_iter().partition(|field| first.contains(&field.spec.name));
    let image_wanted = show(ui, named);
    if others.is_empty() {
        return image_wanted;
    }
    let more = egui::CollapsingHeader::new(tr!("fields-more"))
        .id_salt(first)
        .show_unindented(ui, |ui| show(ui, others));
    more.header_response.on_hover_text(tr!("fields-more-help"));
    image_wanted.or(more.body_returned.flatten())
}

/// A label and a control, which share a tooltip.
pub fn row(ui: &mut Ui, label: &str, help: &str, control: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        let size = egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        let label =
            ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.set_min_size(size);
                ui.add(egui::Label::new(fitted(ui, label, LABEL_WIDTH)).truncate()).on_hover_text(help)
            });
        control(ui).labelled_by(label.inner.id).on_hover_text(help);
    });
}

/// A number that can be switched off. It starts at `first` when it is switched on.
pub fn optional(ui: &mut Ui, value: &mut Option<f32>, spec: &Spec, initial: f32) {
    row(ui, term(spec.label), term(spec.help), |ui| {
        let switch = switch(ui, value, initial);
        if let Some(value) = value {
            slider(ui, value, spec).on_hover_text(term(spec.help));
        }
        switch
    });
}

/// A row for a share, which is shown and typed in per cent.
pub fn percentage(ui: &mut Ui, share: &mut f32, spec: &Spec) {
    let scaled = |(low, high): (f32, f32)| (100.0 * low, 100.0 * high);
    let mut spec = *spec;
    spec.unit = "%";
    spec.usual = scaled(spec.usual);
    spec.limits = scaled(spec.limits);
    // Rounding hides the error of the conversion.
    let before = (*share * 1e4).round() / 100.0;
    let mut percent = before;
    row(ui, term(spec.label), term(spec.help), |ui| slider(ui, &mut percent, &spec));
    if percent != before {
        *share = percent / 100.0;
    }
}

/// The box that switches a number on and off.
pub fn switch<T: Copy>(ui: &mut Ui, value: &mut Option<T>, initial: T) -> Response {
    let mut is_set = value.is_some();
    let switch = ui.add(egui::Checkbox::without_text(&mut is_set));
    *value = is_set.then(|| value.unwrap_or(initial));
    if !is_set {
        ui.weak(tr!("fields-automatic-tick-to-set"));
    }
    switch
}

/// A slider over the usual range, and a number that can be typed up to the limits.
pub fn slider<Number: egui::emath::Numeric>(ui: &mut Ui, value: &mut Number, spec: &Spec) -> Response {
    let span = |(low, high): (f32, f32)| Number::from_f64(low.into())..=Number::from_f64(high.into());
    let logarithmic = spec.usual.0 > 0.0 && spec.usual.1 > LOGARITHMIC_RATIO * spec.usual.0;
    let unit = if spec.unit.chars().count() > 2 && spec.unit != "/ha" { "" } else { spec.unit };
    let suffix = if unit.is_empty() || unit == "°" { unit.to_owned() } else { format!(" {unit}") };
    // The number goes in first and the track takes what is left, so a long number cannot widen the panel.
    let row = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let number = number(value)
            .range(span(spec.limits))
            .speed((spec.usual.1 - spec.usual.0) / DRAG_POINTS_PER_RANGE)
            .suffix(suffix);
        ui.add_sized([NUMBER_WIDTH, ui.spacing().interact_size.y], number).on_hover_text(term(spec.help));
        ui.spacing_mut().slider_width = (ui.available_width() - 2.0).max(8.0);
        let mut dragged_value = *value;
        let track = ui.add(
            egui::Slider::new(&mut dragged_value, span(spec.usual))
                .logarithmic(logarithmic)
                .show_value(false),
        );
        // The slider clamps to its own range, so take its value only while it is in use. A typed value may lie beyond.
        if track.changed() && (track.is_pointer_button_down_on() || track.clicked() || track.has_focus()) {
            *value = dragged_value;
        }
        track
    });
    row.inner
}

fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A typed number that is taken on Enter, with a decimal point or a decimal comma.
pub fn number<Number: egui::emath::Numeric>(value: &mut Number) -> egui::DragValue<'_> {
    let format = |number: f64, _| {
        if Number::INTEGRAL { format!("{number:.0}") } else { decimal!("{}", number as f32) }
    };
    egui::DragValue::new(value)
        .custom_formatter(format)
        .custom_parser(parse_number)
        .update_while_editing(false)
        .clamp_existing_to_range(false)
}

/// A slider that fills the row, for a value that is no parameter of a model.
pub fn plain_slider(ui: &mut Ui, value: &mut f32, range: std::ops::RangeInclusive<f32>) -> Response {
    ui.spacing_mut().slider_width = (ui.available_width() - NUMBER_WIDTH).max(24.0);
    let format =
        |number, decimals| with_decimal_mark(egui::emath::format_with_decimals_in_range(number, decimals));
    // By default a slider also rounds the value that it only shows, which would count as an edit.
    let slider = egui::Slider::new(value, range).clamping(egui::SliderClamping::Edits);
    ui.add(slider.max_decimals(2).custom_formatter(format).custom_parser(parse_number))
}

/// A picture's width and height, and buttons for some usual ones.
pub fn size_row(ui: &mut Ui, size: &mut [u32; 2], usual: &[([u32; 2], &str)]) {
    row(ui, tr!("common-size"), tr!("fields-width-and-height-in"), |ui| {
        let [width, height] =
            size.each_mut().map(|side| number(side).range(1..=eco_render::View::MAX_SIDE).speed(4));
        let width = ui.add(width);
        let by = ui.label("×");
        ui.add(height).labelled_by(by.id);
        segmented_control(
            ui,
            size,
            usual.iter().map(|&(size, name)| (size, name, tr!("fields-common-size"))),
        );
        width
    });
}

pub fn choice(ui: &mut Ui, id: &str, value: &mut dyn Choice) -> Response {
    let options = value.options();
    let mut index = value.index();
    let response = combo_box(
        ui,
        id,
        &mut index,
        (0..)
            .zip(options)
            .map(|(index, &(name, help))| (index, term(&sentence_case(name)).to_owned(), term(help))),
    );
    value.pick(index);
    response
}

/// `TaperedCylindrical` as "Tapered cylindrical".
pub fn sentence_case(name: &str) -> String {
    let mut words = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && words.ends_with(|last: char| last.is_ascii_lowercase()) {
            words.extend([' ', c.to_ascii_lowercase()]);
        } else {
            words.push(c);
        }
    }
    words
}

/// A drop-down list of values with their names and tooltips.
pub fn combo_box<'a, T: PartialEq>(
    ui: &mut Ui,
    id: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String, &'a str)>,
) -> Response {
    let options: Vec<_> = options.into_iter().collect();
    let current = options.iter().find(|option| option.0 == *value).map_or("", |option| &option.1).to_owned();
    let list = egui::ComboBox::from_id_salt(id)
        .selected_text(current)
        .width(ui.available_width().min(150.0) - 4.0)
        .truncate()
        .height(400.0);
    list.show_ui(ui, |ui| {
        options
            .into_iter()
            .for_each(|(option, name, help)| _ = ui.selectable_value(value, option, name).on_hover_text(help))
    })
    .response
}

/// A row of buttons, of which one is selected.
pub fn segmented_control<'a, T: PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    options: impl IntoIterator<Item = (T, &'a str, &'a str)>,
) -> Response {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (option, name, help) in options {
            if ui.add(egui::Button::new(name).selected(*value == option)).on_hover_text(help).clicked() {
                *value = option;
            }
        }
    });
    row.response
}

/// [`segmented_control`] for a choice that describes itself.
pub fn segmented_choice(ui: &mut Ui, value: &mut dyn Choice) -> Response {
    let options = value.options();
    let mut index = value.index();
    let response = segmented_control(
        ui,
        &mut index,
        (0..).zip(options).map(|(index, &(name, help))| (index, term(name), term(help))),
    );
    value.pick(index);
    response
}
