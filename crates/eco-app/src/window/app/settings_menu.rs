//! The menu of the language, the theme and the text size.

use egui::Ui;

use super::App;
use crate::language;
use crate::window::theme;

const TEXT_SIZES: [f32; 6] = [0.85, 1.0, 1.15, 1.3, 1.5, 2.0];

impl App {
    pub(super) fn settings_menu(&mut self, ui: &mut Ui) {
        ui.weak(tr!("settings-language"));
        let before = self.preferences.language.clone();
        let system = (None, tr!("settings-system-language").to_owned());
        let languages = language::available(&self.services.library.home);
        for (code, name) in
            [system].into_iter().chain(languages.into_iter().map(|(code, name)| (Some(code), name)))
        {
            let help = if code.as_deref() == Some("sl") {
                tr!("settings-slovene-help").to_owned()
            } else {
                tr!(
                    "settings-language-help",
                    folder = language::folder(&self.services.library.home).display()
                )
            };
            // A click on the language in use reads its file again, for someone who is translating.
            if ui.radio_value(&mut self.preferences.language, code, name).on_hover_text(help).clicked()
                && !self.apply_language()
            {
                self.preferences.language.clone_from(&before);
            }
        }
        ui.separator();
        ui.weak(tr!("settings-theme"));
        let is_light = &mut self.preferences.light_theme;
        let dark = ui.radio_value(is_light, false, tr!("settings-dark"));
        let light =
            ui.radio_value(is_light, true, tr!("settings-light")).on_hover_text(tr!("settings-light-help"));
        if dark.changed() || light.changed() {
            theme::set_light(ui.ctx(), *is_light);
        }
        ui.separator();
        ui.weak(tr!("settings-text-size"));
        for size in TEXT_SIZES {
            let button = ui.radio(ui.zoom_factor() == size, format!("{:.0}%", 100.0 * size));
            if button.on_hover_text(tr!("settings-text-size-help")).clicked() {
                ui.set_zoom_factor(size);
            }
        }
    }

    /// Puts the preferred language in use. False if its file is faulty, which is reported.
    pub fn apply_language(&mut self) -> bool {
        let home = &self.services.library.home;
        let code = self.preferences.language.clone().unwrap_or_else(|| language::of_system(home));
        self.services.jobs.ok_or_report(language::select(&code, home)).is_some()
    }
}
