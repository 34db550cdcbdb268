//! Colours and spacing.

use egui::{Color32, CornerRadius, Margin, Stroke, vec2};

use super::preferences;

pub const ACCENT: Color32 = Color32::from_rgb(126, 196, 118);
/// The colour in which the renderer highlights branches.
pub const HIGHLIGHT: Color32 = Color32::from_rgb(255, 162, 40);
pub const WARNING: Color32 = Color32::from_rgb(240, 196, 100);
pub const PANEL: Color32 = Color32::from_rgb(30, 33, 34);
/// The background of plots, lists and other sunken areas.
pub const INSET: Color32 = Color32::from_rgb(19, 21, 22);

pub fn apply(context: &egui::Context) {
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 2.5);
        style.spacing.tooltip_width = 320.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        let is_dark = visuals.dark_mode;
        let themed = |colour| if is_dark { colour } else { for_light_ground(colour) };
        visuals.panel_fill = themed(PANEL);
        visuals.window_fill = if is_dark { Color32::from_rgb(36, 40, 41) } else { Color32::from_gray(246) };
        visuals.extreme_bg_color = themed(INSET);
        visuals.selection.bg_fill = themed(Color32::from_rgb(58, 110, 66));
        visuals.selection.stroke = Stroke::new(1.0, themed(Color32::from_rgb(226, 246, 220)));
        visuals.slider_trailing_fill = true;
        visuals.weak_text_color = (!is_dark).then_some(Color32::from_gray(84));
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(if is_dark { 196 } else { 28 });
        visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(if is_dark { 214 } else { 16 });
        visuals.widgets.inactive.weak_bg_fill = themed(Color32::from_rgb(52, 57, 59));
        visuals.widgets.inactive.bg_fill = themed(Color32::from_rgb(56, 61, 63));
    });
}

pub fn set_light(context: &egui::Context, is_light: bool) {
    context.set_theme(if is_light { egui::Theme::Light } else { egui::Theme::Dark });
}

/// A colour that was chosen for the dark theme, as it is in the theme in use.
pub fn adapt(context: &egui::Context, colour: Color32) -> Color32 {
    if context.theme() == egui::Theme::Dark { colour } else { for_light_ground(colour) }
}

/// Mirrors a colour's lightness and keeps its hue, so that it stands out from white as it did from black.
pub fn for_light_ground(colour: Color32) -> Color32 {
    /// The luma of a grey and that of its mirror image add up to this.
    const LUMA_SUM: f32 = 272.0;
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    let luma = 0.299 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue);
    let [red, green, blue] =
        [red, green, blue].map(|channel| (f32::from(channel) + LUMA_SUM - 2.0 * luma) as u8);
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn colour([r, g, b]: [u8; 3]) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// A card that keeps text readable over a picture.
pub fn card(ui: &egui::Ui) -> egui::Frame {
    egui::Frame::new()
        .fill(if ui.visuals().dark_mode {
            Color32::from_black_alpha(165)
        } else {
            Color32::from_white_alpha(215)
        })
        .corner_radius(CornerRadius::same(4))
        .inner_margin(Margin::symmetric(7, 4))
}

/// A collapsible section, which stays as the user left it in the last run.
pub fn section(ui: &mut egui::Ui, title: &str, help: &str, open: bool, contents: impl FnOnce(&mut egui::Ui)) {
    let is_open = open != preferences::is_toggled(ui, title);
    let header = egui::CollapsingHeader::new(egui::RichText::new(title).strong()).open(Some(is_open));
    if header.show_unindented(ui, contents).header_response.on_hover_text(help).clicked() {
        preferences::toggle(ui, title);
    }
    ui.separator();
}

/// A line of text in the colour of warnings.
pub fn warning(ui: &mut egui::Ui, text: impl Into<egui::RichText>) -> egui::Response {
    ui.colored_label(adapt(ui, WARNING), text)
}

/// A button with its tooltip. True when it is clicked.
pub fn button(ui: &mut egui::Ui, label: &str, help: &str) -> bool {
    button_if(ui, true, label, help)
}

pub fn button_if(ui: &mut egui::Ui, enabled: bool, label: &str, help: &str) -> bool {
    ui.add_enabled(enabled, egui::Button::new(label))
        .on_hover_text(help)
        .on_disabled_hover_text(help)
        .clicked()
}

/// A button that stays selected while `on`.
pub fn toggle(ui: &mut egui::Ui, on: &mut bool, label: &str, help: &str) {
    *on ^= ui.add(egui::Button::new(label).selected(*on)).on_hover_text(help).clicked();
}

/// The last row of an export dialog, and which of its two buttons was clicked.
pub fn export_or_cancel(ui: &mut egui::Ui) -> (bool, bool) {
    ui.horizontal(|ui| {
        (
            button(ui, tr!("theme-export-to"), tr!("theme-choose-where-it-goes")),
            button(ui, tr!("common-cancel"), tr!("app-go-back-and-change")),
        )
    })
    .inner
}
