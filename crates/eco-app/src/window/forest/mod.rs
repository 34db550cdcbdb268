//! The Forest workspace: the scenario on the left, the land in the middle, and time along the bottom.

mod area_tool;
mod camera_panel;
mod chart;
mod display;
mod export;
mod land_panel;
mod minimap;
mod navigation;
mod probe;
mod readouts;
mod simulation;
mod stage;
mod timeline;

use std::path::{Path, PathBuf};

use eco_core::Species;
use eco_core::forest::{Scenario, TerrainSource};
use eco_core::parameter::Parameters;
use egui::Ui;

use self::export::Export;
use self::simulation::Simulation;
use self::stage::Stage;
use self::timeline::Timeline;
use super::history::History;
use super::picker::Wanted;
use super::{Services, fields, recent, theme};
use crate::library::{self, Library};
use crate::work::notes;

/// What this workspace may want a path for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errand {
    Save,
    Screenshot,
    Export,
}

/// The species as the Tree workspace has them. Each stands in for any of the same name.
pub struct Designs {
    /// The open one first.
    pub species: Vec<Species>,
    /// The open one's file.
    pub open_file: Option<PathBuf>,
}

pub struct ForestSpace {
    pub scenario: Scenario,
    /// As it was opened or last saved.
    saved: Scenario,
    path: Option<PathBuf>,
    pub history: History<Scenario>,
    pub simulation: Simulation,
    pub timeline: Timeline,
    pub stage: Stage,
    pub export: Export,
}

impl From<Errand> for super::Errand {
    fn from(errand: Errand) -> Self {
        Self::Forest(errand)
    }
}

impl ForestSpace {
    pub fn new(context: &egui::Context, services: &Services, is_software: bool) -> Self {
        let scenario = library::default_scenario();
        let (simulation, stage) = (
            Simulation::new(context, services.library.clone()),
            Stage::new(context, services.studio.clone(), is_software),
        );
        Self {
            saved: scenario.clone(),
            history: History::new(&scenario),
            scenario,
            path: None,
            simulation,
            timeline: Timeline::default(),
            stage,
            export: Export::default(),
        }
    }

    pub fn open(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.history = History::new(&scenario);
        (self.saved, self.scenario, self.path) = (scenario.clone(), scenario, path);
        self.timeline.reset();
    }

    /// Puts the scenario on the land and in the climate of `other`.
    pub fn set_land(&mut self, other: Scenario) {
        let untouched = !self.is_changed() && self.path.is_none();
        (self.scenario.terrain, self.scenario.climate, self.scenario.area) =
            (other.terrain, other.climate, None);
        self.scenario.description.clear();
        self.scenario.viewpoints.clear();
        if untouched {
            self.saved = self.scenario.clone();
        }
        self.timeline.reset();
    }

    pub fn is_changed(&self) -> bool {
        self.scenario != self.saved
    }

    pub fn save(&mut self, context: &egui::Context, services: &mut Services, ask_where: bool) {
        match self.path.clone().filter(|_| !ask_where) {
            Some(path) => self.finish(Errand::Save, path, services),
            None => services.picker.ask(
                context,
                Errand::Save,
                "Save the scenario",
                Wanted::New("scenario.ron".to_owned()),
                &["ron"],
            ),
        }
    }

    pub fn ask_for_screenshot(&self, context: &egui::Context, services: &mut Services) {
        let name = format!("forest-year-{}.png", self.simulation.year());
        services.picker.ask(
            context,
            Errand::Screenshot,
            "Save a screenshot",
            Wanted::New(name),
            eco_io::image::EXTENSIONS,
        );
    }

    /// Does what a path was picked for.
    pub fn finish(&mut self, errand: Errand, path: PathBuf, services: &mut Services) {
        let (scenario, studio) = (self.scenario.clone(), services.studio.clone());
        match (errand, self.stage.shown.clone()) {
            (Errand::Save, _) => {
                let unsaved =
                    scenario.species.iter().find(|entry| services.library.species(Path::new(entry)).is_err());
                let written = match unsaved {
                    Some(name) => Err(anyhow::anyhow!(
                        "the species `{name}` has no file yet; save it in the Tree workspace first"
                    )),
                    None => eco_io::scenario::write(&path, &scenario).map_err(Into::into),
                };
                if services.jobs.tell(written).is_some() {
                    services.jobs.news = format!("Saved {}", path.display());
                    recent::add(&services.library, &path);
                    (self.saved, self.path) = (scenario, Some(path));
                }
            }
            (_, None) => services.jobs.errors.push("There is no land to export yet.".to_owned()),
            (Errand::Screenshot | Errand::Export, Some(shown)) => {
                let export =
                    if errand == Errand::Export { self.export } else { Export::screenshot(&shown.1) };
                services.jobs.start(move |progress| export.write(&studio, &scenario, shown, path, progress));
            }
        }
    }

    /// Shows the workspace. Gives a built-in scenario that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services, designs: Designs) -> Option<PathBuf> {
        self.simulation.collect();
        let (before, mut wanted) = (self.scenario.clone(), None);
        egui::Panel::left("scenario").default_size(300.0).size_range(270.0..=480.0).show(ui, |ui| {
            ui.add_space(6.0);
            wanted = self.sources(ui, services);
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| self.sections(ui, services, &designs));
        });
        let drawn = self.stage.painter.facts.as_ref().map_or(0, |facts| facts.exhibit.forest.year());
        egui::Panel::bottom("time")
            .resizable(true)
            .default_size(176.0)
            .size_range(110.0..=400.0)
            .show(ui, |ui| self.timeline.show(ui, &self.simulation, drawn));
        egui::CentralPanel::no_frame()
            .show(ui, |ui| self.stage.show(ui, &self.simulation, &self.timeline, &mut self.scenario.area));

        if let Some((wanted, extensions)) =
            self.export.show(ui.ctx(), self.simulation.year(), self.scenario.viewpoints.len())
        {
            services.picker.ask(ui.ctx(), Errand::Export, "Export the forest", wanted, extensions);
        }

        // New land is shown bare, so that it follows a slider at once.
        if (&before.terrain, &before.climate, before.area)
            != (&self.scenario.terrain, &self.scenario.climate, self.scenario.area)
        {
            self.timeline.reset();
        }
        self.history.watch(ui, &self.scenario);
        self.simulation.want(&self.scenario, designs.species, self.timeline.year);
        wanted
    }

    fn sources(&self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        let mut wanted = None;
        ui.horizontal(|ui| {
            let menu = ui.menu_button("Landscapes…", |ui| {
                for name in eco_io::presets::scenario_names() {
                    let about = eco_io::presets::scenario(name).unwrap_or_default().description;
                    wanted = wanted.take().or(theme::button(ui, name, &about).then(|| PathBuf::from(name)));
                }
            });
            menu.response.on_hover_text("Start from one of the built-in scenarios.");
            if theme::button(ui, "Open terrain…", "Use an elevation file: GeoTIFF, ESRI ASCII, XYZ text, SRTM, PNG or raw. You can also drop one on the window.") {
                services.picker.ask(ui.ctx(), super::Errand::Open, "Open an elevation file", Wanted::Existing, eco_io::elevation::EXTENSIONS);
}
        });
        if let TerrainSource::File { path, .. } = &self.scenario.terrain {
            ui.strong(Path::new(path).file_name().unwrap_or_default().to_string_lossy()).on_hover_text(path);
        } else if !self.scenario.description.is_empty() {
            ui.label(&self.scenario.description);
        }
        for note in self.simulation.latest.iter().flat_map(|latest| &latest.notes) {
            ui.label(egui::RichText::new(notes::for_window(note)).color(theme::WARNING).size(11.5));
        }
        ui.separator();
        wanted
    }

    fn sections(&mut self, ui: &mut Ui, services: &Services, designs: &Designs) {
        theme::section(ui, "Species", "The species that can grow here.", true, |ui| {
            species_choices(ui, &mut self.scenario.species, &services.library, designs);
            fields::row(ui, "Seed", "Picks one of the histories that this scenario can have.", |ui| {
                ui.add(fields::number(&mut self.scenario.seed).speed(0.1))
            });
            fields::show(ui, self.scenario.rules.fields());
        });
        theme::section(ui, "View", "What is drawn.", true, |ui| {
            self.stage.display.show(ui, self.simulation.latest.as_ref())
        });
        theme::section(ui, "Camera", "Where you look from, and saved viewpoints.", false, |ui| {
            self.stage
                .navigator
                .iter_mut()
                .for_each(|navigator| camera_panel::show(ui, navigator, &mut self.scenario.viewpoints));
        });
        land_panel::show(ui, &mut self.scenario, &self.simulation, &mut self.stage.area_tool.active);
    }
}

/// A box to tick for each species that is built in, the user's own, open in the designer or already chosen.
fn species_choices(ui: &mut Ui, chosen: &mut Vec<String>, library: &Library, designs: &Designs) {
    let mut entries: Vec<String> = library
        .all_species()
        .iter()
        .map(|file| library.entry_for(file))
        .filter(|entry| !entry.ends_with("-2006"))
        .collect();
    if let Some(open) = designs.species.first().filter(|open| eco_io::presets::species(&open.name).is_none())
    {
        let entry = designs.open_file.as_ref().map_or(open.name.clone(), |file| library.entry_for(file));
        // Once the open species has a file, the scenario names that, so that it can be saved.
        chosen.iter_mut().filter(|chosen| **chosen == open.name).for_each(|chosen| chosen.clone_from(&entry));
        entries.push(entry);
    }
    entries.extend(chosen.iter().cloned());
    let mut seen = std::collections::HashSet::new();
    entries.retain(|entry| seen.insert(entry.clone()));

    egui::Grid::new("species")
        .min_col_width(ui.available_width() / 3.0 - 8.0)
        .max_col_width(ui.available_width() / 3.0)
        .show(ui, |ui| {
            for (index, entry) in entries.into_iter().enumerate() {
                let mut ticked = chosen.contains(&entry);
                if ui
                    .checkbox(&mut ticked, library::label_of(Path::new(&entry)))
                    .on_hover_text("Let this species grow here. The run is replayed to the same year.")
                    .changed()
                {
                    chosen.retain(|other| *other != entry);
                    chosen.extend(ticked.then_some(entry));
                }
                if index % 3 == 2 {
                    ui.end_row();
                }
            }
        });
}
