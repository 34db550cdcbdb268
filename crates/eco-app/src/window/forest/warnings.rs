//! What the user should know of a scenario and its files.

use egui::{RichText, Ui};

use super::climate_panel::is_about_station_altitude;
use super::simulation::Snapshot;
use crate::window::theme;
use crate::work::notes;

pub fn show(ui: &mut Ui, snapshot: &Snapshot) {
    for note in snapshot.notes.iter().filter(|note| !is_about_station_altitude(note)) {
        let colour =
            if note.is_routine() { ui.visuals().weak_text_color() } else { theme::adapt(ui, theme::WARNING) };
        ui.label(RichText::new(notes::for_window(note)).color(colour).size(11.5));
    }
}
