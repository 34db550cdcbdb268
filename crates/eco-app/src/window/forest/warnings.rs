//! What the user should know of a scenario and its files.

use egui::{RichText, Ui};

use super::climate_panel::is_about_station_altitude;
use super::simulation::Snapshot;
use crate::window::theme;
use crate::work::notes;

pub fn show(ui: &mut Ui, snapshot: &Snapshot) {
    for note in snapshot.notes.iter().filter(|note| !is_about_station_altitude(note)) {
        ui.label(RichText::new(notes::for_window(note)).color(theme::WARNING).size(11.5));
    }
}
