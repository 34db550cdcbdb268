//! Colours and spacing.

use egui::{Color32, CornerRadius, Margin, Stroke, vec2};

pub const ACCENT: Color32 = Color32::from_rgb(126, 196, 118);
/// The colour in which the renderer highlights branches.
pub const HIGHLIGHT: Color32 = Color32::from_rgb(255, 162, 40);
pub const WARNING: Color32 = Color32::from_rgb(240, 196, 100);
pub const PANEL: Color32 = Color32::from_rgb(30, 33, 34);
/// The background of plots, lists and other sunken areas.
pub const INSET: Color32 = Color32::from_rgb(19, 21, 22);

pub fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 2.5);
        style.spacing.tooltip_width = 320.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        visuals.panel_fill = PANEL;
        visuals.window_fill = Color32::from_rgb(36, 40, 41);
        visuals.extreme_bg_color = INSET;
        visuals.selection.bg_fill = Color32::from_rgb(58, 110, 66);
        visuals.selection.stroke = Stroke::new(1.0, Color32::from_rgb(226, 246, 220));
        visuals.slider_trailing_fill = true;
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(196);
        visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(214);
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(52, 57, 59);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(56, 61, 63);
    });
}

pub fn colour([r, g, b]: [u8; 3]) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// A dark card that keeps text readable over a picture.
pub fn card() -> egui::Frame {
    egui::Frame::new()
        .fill(Color32::from_black_alpha(165))
        .corner_radius(CornerRadius::same(4))
        .inner_margin(Margin::symmetric(7, 4))
}

/// A collapsible section.
pub fn section(ui: &mut egui::Ui, title: &str, help: &str, open: bool, contents: impl FnOnce(&mut egui::Ui)) {
    let header = egui::CollapsingHeader::new(egui::RichText::new(title).strong()).default_open(open);
    header.show_unindented(ui, contents).header_response.on_hover_text(help);
    ui.separator();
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
            button(ui, "Export to…", "Choose where it goes."),
            button(ui, "Cancel", "Go back, and change nothing."),
        )
    })
    .inner
}
