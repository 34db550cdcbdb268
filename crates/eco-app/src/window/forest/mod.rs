//! The Forest workspace: the scenario on the left, the land in the middle, time along the bottom, and
//! answers on the right.

mod camera_panel;
mod charts;
mod display;
mod document;
mod errands;
mod events_panel;
mod export;
mod inspector;
mod land_panel;
mod lesson;
mod marking;
mod minimap;
mod navigation;
mod niche;
mod pick;
mod probe;
mod readouts;
mod simulation;
mod sketch;
mod species_panel;
mod stage;
mod timeline;
mod twins;

use std::path::{Path, PathBuf};

use eco_core::Species;
use eco_core::forest::{Scenario, TerrainSource};
use eco_io::run::SavedRun;
use egui::Ui;

use self::charts::Charts;
use self::document::Document;
pub use self::errands::Errand;
use self::export::Export;
use self::inspector::Subject;
use self::simulation::Simulation;
use self::species_panel::SpeciesPanel;
use self::stage::Stage;
use self::timeline::Timeline;
use self::twins::TwinsDialog;
use super::picker::Wanted;
use super::{Services, fields, theme};
use crate::library;
use crate::work::memo::Shared;
use crate::work::notes;

/// The species as the Tree workspace has them. Each stands in for any of the same name.
pub struct Designs {
    /// The open one first.
    pub species: Vec<Species>,
    /// The open one's file.
    pub open_file: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Species,
    Events,
    Land,
    View,
}

const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Species, "Species", "Which species grow, how they live, the rules and the seed."),
    (Tab::Events, "Events", "Felling, fire, storms, planting, tables of stems and changes of climate."),
    (Tab::Land, "Land", "The growth area, the climate and the terrain."),
    (Tab::View, "View", "What is drawn, and from where."),
];

pub struct ForestSpace {
    pub document: Document,
    pub simulation: Simulation,
    pub timeline: Timeline,
    pub charts: Charts,
    pub stage: Stage,
    pub export: Export,
    pub twins: TwinsDialog,
    tab: Tab,
    species_panel: SpeciesPanel,
    lesson_open: bool,
}

impl ForestSpace {
    pub fn new(context: &egui::Context, services: &Services, is_software: bool) -> Self {
        Self {
            document: Document::new(library::default_scenario(), None),
            simulation: Simulation::new(context, services.library.clone()),
            timeline: Timeline::default(),
            charts: Charts::default(),
            stage: Stage::new(context, services.studio.clone(), is_software),
            export: Export::default(),
            twins: TwinsDialog::new(context, services.studio.clone()),
            tab: Tab::Species,
            species_panel: SpeciesPanel::default(),
            lesson_open: true,
        }
    }

    /// Opens a scenario, at the year of `saved` if it is that run's.
    pub fn open(&mut self, scenario: Scenario, saved: Option<Shared<SavedRun>>, path: Option<PathBuf>) {
        // A lesson starts clean. Other scenarios may be opened just to be compared with a pinned run.
        self.charts.pinned.take_if(|_| !scenario.lesson.is_empty());
        (self.document, self.stage.painter.texture, self.stage.painter.facts) =
            (Document::new(scenario, path), None, None);
        self.timeline.go_to(saved.as_ref().map_or(0, |saved| saved.moment.year()));
        self.simulation.restart(saved);
        (self.stage.subject, self.stage.marking, self.lesson_open) = (None, Default::default(), true);
    }

    pub fn set_land(&mut self, other: Scenario) {
        self.document.set_land(other);
        self.timeline.go_to(0);
        self.stage.subject = None;
    }

    /// Shows the workspace. Gives a built-in scenario that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services, designs: Designs) -> Option<PathBuf> {
        self.simulation.collect();
        let (before, mut wanted, mut errand) = (self.document.scenario.clone(), None, None);
        egui::Panel::left("scenario").default_size(300.0).size_range(280.0..=480.0).show(ui, |ui| {
            ui.add_space(6.0);
            wanted = self.sources(ui, services);
            fields::segments(ui, &mut self.tab, TABS);
            ui.separator();
            let scroll = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false);
            errand = scroll.show(ui, |ui| self.tab(ui, services, &designs)).inner;
        });
        let drawn = self.stage.painter.facts.as_ref().map_or(0, |facts| facts.exhibit.forest.year());
        egui::Panel::bottom("time").resizable(true).default_size(200.0).size_range(130.0..=520.0).show(
            ui,
            |ui| {
                ui.add_space(5.0);
                self.timeline.show(ui, &self.simulation, &self.document.scenario, drawn);
                if self
                    .simulation
                    .latest
                    .as_ref()
                    .is_some_and(|snapshot| self.charts.show(ui, &snapshot.study, &mut self.timeline))
                {
                    errand = Some(Errand::Chart);
                }
                ui.take_available_height();
            },
        );
        self.answers(ui);
        egui::CentralPanel::no_frame().show(ui, |ui| {
            self.stage.show(ui, &self.simulation, &self.timeline, &mut self.document.scenario)
        });

        let scenario = &self.document.scenario;
        let exported = self.export.show(ui.ctx(), scenario.viewpoints.len()).then_some(Errand::Export);
        errand
            .or(exported)
            .or(self.twins.show(ui.ctx(), self.simulation.twins.as_ref()).then_some(Errand::Twins))
            .into_iter()
            .for_each(|errand| self.ask(ui.ctx(), services, errand));
        // New land is shown bare, so that it follows a slider at once.
        if (&before.terrain, &before.climate, before.area)
            != (&scenario.terrain, &scenario.climate, scenario.area)
        {
            self.timeline.go_to(0);
            self.stage.subject = None;
        }
        self.document.history.watch(ui, scenario);
        self.simulation.want(
            scenario,
            designs.species,
            self.timeline.year,
            self.stage.subject.and_then(Subject::watched),
            self.twins.open,
        );
        wanted
    }

    fn sources(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        let (mut wanted, scenario) = (None, &self.document.scenario);
        let mut menu = |ui: &mut Ui, title: &str, help: &str, names: Vec<&str>| {
            let menu = ui.menu_button(title, |ui| {
                for name in names {
                    let about = eco_io::presets::scenario(name).unwrap_or_default().description;
                    wanted = wanted.take().or(theme::button(ui, name, &about).then(|| PathBuf::from(name)));
                }
            });
            menu.response.on_hover_text(help);
        };
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            menu(ui, "Lessons…", "Scenarios that pose a question, each with a page on what to do.", eco_io::presets::lesson_names().collect());
            menu(ui, "Landscapes…", "Start from one of the built-in landscapes.", eco_io::presets::landscape_names().collect());
            if theme::button(ui, "Terrain file…", "Use an elevation file: GeoTIFF, ESRI ASCII, XYZ text, SRTM, PNG or raw. You can also drop one on the window.") {
                services.picker.ask(ui.ctx(), super::Errand::Open, "Open an elevation file", Wanted::Existing, eco_io::elevation::EXTENSIONS);
            }
        });
        if let TerrainSource::File { path, .. } = &scenario.terrain {
            ui.strong(Path::new(path).file_name().unwrap_or_default().to_string_lossy()).on_hover_text(path);
        } else if !scenario.description.is_empty() {
            ui.label(&scenario.description);
        }
        if !scenario.lesson.is_empty() && !self.lesson_open {
            self.lesson_open = theme::button(ui, "Show the lesson", "Open its page again.");
        }
        for note in self.simulation.latest.iter().flat_map(|latest| &latest.notes) {
            ui.label(egui::RichText::new(notes::for_window(note)).color(theme::WARNING).size(11.5));
        }
        ui.separator();
        wanted
    }

    fn tab(&mut self, ui: &mut Ui, services: &Services, designs: &Designs) -> Option<Errand> {
        let (scenario, snapshot, marking) =
            (&mut self.document.scenario, self.simulation.latest.as_ref(), &mut self.stage.marking);
        marking.keep_for(self.tab == Tab::Land, self.tab == Tab::Events, scenario.events.len());
        match self.tab {
            Tab::Species => {
                self.species_panel.show(ui, &mut self.document, snapshot, &services.library, designs)
            }
            Tab::Events => {
                return events_panel::show(
                    ui,
                    &mut scenario.events,
                    marking,
                    snapshot,
                    &mut self.timeline,
                    self.stage.navigator.as_mut(),
                );
            }
            Tab::Land => land_panel::show(ui, scenario, &self.simulation, &mut marking.tool),
            Tab::View => {
                self.stage.display.show(ui, snapshot);
                ui.separator();
                theme::section(ui, "Camera", "Where you look from, and saved viewpoints.", true, |ui| {
                    self.stage
                        .navigator
                        .iter_mut()
                        .for_each(|navigator| camera_panel::show(ui, navigator, &mut scenario.viewpoints));
                });
                let budget =
                    fields::number(&mut self.simulation.budget_mb).range(0..=1 << 20).speed(4).suffix(" MB");
                fields::row(
                    ui,
                    "Kept years",
                    "The memory for past years. With more, going back is quicker. The results are the same.",
                    |ui| ui.add(budget),
                );
            }
        }
        None
    }

    /// The panel on the right: what was clicked, or the lesson.
    fn answers(&mut self, ui: &mut Ui) {
        let page = Some(&self.document.scenario.lesson).filter(|page| self.lesson_open && !page.is_empty());
        if self.stage.subject.is_none() && page.is_none() {
            return;
        }
        egui::Panel::right("answers").default_size(280.0).size_range(270.0..=520.0).show(ui, |ui| {
            ui.add_space(6.0);
            let title = if matches!(self.stage.subject, Some(Subject::Plant(..))) {
                "This plant"
            } else {
                "This ground"
            };
            let tabs = self
                .stage
                .subject
                .map(|_| (true, title, "What you clicked."))
                .into_iter()
                .chain(page.map(|_| (false, "Lesson", "The question, and what to do.")));
            let asks = &mut self.stage.asks;
            *asks = self.stage.subject.is_some() && (*asks || page.is_none());
            let closed = egui::Sides::new()
                .show(
                    ui,
                    |ui| fields::segments(ui, asks, tabs),
                    |ui| theme::button(ui, "Close", "Hide this."),
                )
                .1;
            egui::ScrollArea::vertical().id_salt((*asks, page)).auto_shrink(false).show(ui, |ui| match self
                .stage
                .subject
                .as_mut()
                .filter(|_| *asks)
            {
                Some(subject) => {
                    inspector::show(ui, subject, &self.simulation, &mut self.timeline, &mut self.twins.open)
                }
                None => _ = ui.push_id(page, |ui| page.into_iter().for_each(|page| lesson::show(ui, page))),
            });
            if closed {
                self.lesson_open &= self.stage.subject.take_if(|_| *asks).is_some();
            }
        });
    }
}
