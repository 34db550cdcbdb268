//! The menus of built-in lessons and landscapes.

use std::path::PathBuf;

use eco_io::presets;
use egui::Ui;

use crate::language::term;
use crate::window::theme;

/// Returns the scenario that the user has chosen.
pub fn show(ui: &mut Ui) -> Option<PathBuf> {
    let mut chosen = None;
    let mut list = |ui: &mut Ui, names: Vec<&str>| {
        for name in names {
            if theme::button(ui, term(name), term(&presets::scenario(name).unwrap_or_default().description)) {
                chosen = Some(PathBuf::from(name));
            }
        }
    };
    let lessons = ui.menu_button(tr!("preset-menus-lessons"), |ui| {
        let (calibrated, classic) =
            presets::lesson_names().partition(|name| presets::is_calibrated_scenario(name));
        ui.weak(tr!("preset-menus-calibrated-model-start-here"));
        list(ui, calibrated);
        ui.separator();
        ui.weak(tr!("preset-menus-classic-model-illustrative"));
        list(ui, classic);
    });
    lessons.response.on_hover_text(tr!("preset-menus-scenarios-that-pose-question"));
    let landscapes =
        ui.menu_button(tr!("preset-menus-landscapes"), |ui| list(ui, presets::landscape_names().collect()));
    landscapes.response.on_hover_text(tr!("preset-menus-start-from-one-of"));
    chosen
}
