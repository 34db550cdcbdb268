//! The Forest workspace: the scenario on the left, the land in the middle, the timeline and charts
//! along the bottom, and the inspector on the right.

mod area_tools;
mod camera_panel;
mod chart_legend;
mod chart_view;
mod charts;
mod climate_diagram;
mod climate_dialog;
mod climate_panel;
mod climate_text;
mod compare_panel;
mod display;
mod document;
mod event_settings;
mod events_panel;
mod export_dialog;
mod file_actions;
mod frame_info;
mod hud;
mod in_place_dialog;
mod inspector;
mod land_panel;
pub(super) mod lesson;
mod marking;
mod measure_panel;
mod minimap;
mod model_choice;
mod navigation;
pub(super) mod obstacles;
mod outlines;
mod panes;
mod picking;
mod preset_menus;
mod probe;
mod simulation;
mod site_factors;
mod site_survey;
mod species_panel;
mod stem_dialog;
mod stem_map;
mod stem_settings;
mod study_panel;
mod tabs;
mod timeline;
mod viewport;
mod warnings;

use std::path::{Path, PathBuf};

use eco_core::forest::{Event, EventKind, ModelKind, Scenario};
use eco_io::run::SavedRun;
use egui::Ui;

use self::charts::Charts;
use self::climate_dialog::{Answer, ClimateDialog};
use self::climate_panel::ClimatePanel;
use self::document::Document;
use self::export_dialog::ExportDialog;
use self::in_place_dialog::InPlaceDialog;
pub use self::inspector::Selection;
use self::simulation::{Simulation, Wanted};
use self::species_panel::SpeciesPanel;
use self::stem_dialog::StemDialog;
use self::study_panel::StudyPanel;
use self::tabs::Tab;
use self::timeline::Timeline;
use self::viewport::ForestViewport;
use super::designs::Designs;
use super::file_action::{FileAction, ForestFileAction};
use super::picker::PathKind;
use super::{Services, fields, theme};
use crate::language::term;
use crate::library;
use crate::work::chart::{Topic, TopicGroup};
use crate::work::memo::Shared;
use crate::work::model_choice::kind_of;
use crate::work::results::Future;

pub struct ForestWorkspace {
    pub document: Document,
    pub simulation: Simulation,
    pub timeline: Timeline,
    pub charts: Charts,
    pub studies: StudyPanel,
    pub viewport: ForestViewport,
    pub export: ExportDialog,
    pub in_place: InPlaceDialog,
    /// Open while a new terrain waits for its climate.
    climate_dialog: Option<ClimateDialog>,
    /// Open while a table of stems is previewed.
    stem_dialog: Option<StemDialog>,
    tab: Tab,
    climate_panel: ClimatePanel,
    species_panel: SpeciesPanel,
    lesson_open: bool,
}

impl ForestWorkspace {
    pub fn new(context: &egui::Context, services: &Services, is_software: bool) -> Self {
        Self {
            document: Document::new(library::window_scenario(), None),
            simulation: Simulation::new(context, services.library.clone()),
            timeline: Timeline::default(),
            charts: Charts::default(),
            studies: StudyPanel::new(context),
            viewport: ForestViewport::new(context, services.renderer.clone(), is_software),
            export: ExportDialog::default(),
            in_place: InPlaceDialog::new(context, services.renderer.clone()),
            climate_dialog: None,
            stem_dialog: None,
            tab: Tab::Species,
            climate_panel: ClimatePanel::default(),
            species_panel: SpeciesPanel::default(),
            lesson_open: true,
        }
    }

    /// Opens a scenario, at the year of `saved` if it is that run's.
    pub fn open(&mut self, scenario: Scenario, saved: Option<Shared<SavedRun>>, path: Option<PathBuf>) {
        // A lesson starts clean. Other scenarios may be opened just to be compared with a pinned run.
        self.charts.pinned.take_if(|_| !scenario.lesson.is_empty());
        self.document = Document::new(scenario, path);
        self.viewport.renderer.clear();
        self.timeline.go_to(saved.as_ref().map_or(0, |saved| saved.moment.year()));
        self.simulation.restart(saved);
        self.viewport.selection = None;
        self.viewport.area_tools = Default::default();
        self.viewport.marking = Default::default();
        self.viewport.future = Future::A;
        self.climate_dialog = None;
        self.stem_dialog = None;
        self.lesson_open = true;
    }

    /// Whether the simulation or the picture is still behind what was last asked for.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.simulation.is_busy()
            || self.studies.is_busy()
            || self.viewport.renderer.is_busy()
            || self.stem_dialog.as_ref().is_some_and(StemDialog::is_busy)
    }

    /// Moves to the land of `other`, and asks for its climate.
    pub fn set_land(&mut self, other: Scenario) {
        self.climate_dialog.get_or_insert_with(|| ClimateDialog::new(&self.document));
        self.document.set_land(other);
        self.timeline.go_to(0);
        self.viewport.selection = None;
    }

    pub fn set_climate_table(&mut self, path: &Path) {
        self.document.set_climate_table(path);
        self.tab = Tab::Climate;
    }

    pub fn set_yield_table(&mut self, path: &Path) {
        self.document.model_choice.switch(&mut self.document.scenario, ModelKind::Calibrated);
        self.document.scenario.yield_table = Some(path.to_string_lossy().into_owned());
        self.charts.spec.topic = Topic::TopHeight;
        self.tab = Tab::Measure;
    }

    /// Shows the workspace. Returns a built-in scenario that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services, designs: Designs) -> Option<PathBuf> {
        self.simulation.poll();
        self.studies.poll(&self.document.scenario);
        if self.document.scenario.branch.is_none() {
            self.viewport.future = Future::A;
        }
        let before = self.document.scenario.clone();
        let mut preset_to_open = None;
        let mut action = None;
        egui::Panel::left("scenario").default_size(300.0).size_range(280.0..=480.0).show(ui, |ui| {
            ui.add_space(6.0);
            preset_to_open = self.sources(ui, services);
            // The dialog has the same controls.
            if self.climate_dialog.is_some() {
                return ui.take_available_space();
            }
            self.document.model_choice.show(ui, &mut self.document.scenario);
            ui.separator();
            self.tab.show_buttons(ui, kind_of(&self.document.scenario.model));
            if self.document.scenario.branch.is_some()
                && matches!(self.tab, Tab::Measure | Tab::Events | Tab::Mark | Tab::Compare)
            {
                compare_panel::future_choice(ui, &mut self.viewport);
            }
            ui.separator();
            let scroll = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false);
            action = scroll.show(ui, |ui| self.tab(ui, services, &designs)).inner;
        });
        action = action.or(self.bottom_panel(ui));
        self.side_panel(ui);
        egui::CentralPanel::no_frame().show(ui, |ui| {
            self.viewport.show(ui, &self.simulation, &self.timeline, &mut self.document.scenario)
        });

        let action = action.or(self.ask_for_climate(ui.ctx(), services));
        self.show_stem_dialog(ui.ctx());
        let scenario = &self.document.scenario;
        let exported =
            self.export.show(ui.ctx(), scenario.viewpoints.len()).then_some(ForestFileAction::Export);
        let save_in_place = self
            .in_place
            .show(ui.ctx(), self.simulation.in_place.as_ref())
            .then_some(ForestFileAction::InPlace);
        if let Some(action) = action.or(exported).or(save_in_place) {
            self.ask_for_path(ui.ctx(), services, action);
        }
        // New land is shown bare, so that it follows a slider at once.
        if (&before.terrain, &before.climate, before.area)
            != (&scenario.terrain, &scenario.climate, scenario.area)
        {
            self.timeline.go_to(0);
            self.viewport.selection = None;
        }
        if kind_of(&before.model) != kind_of(&scenario.model) {
            self.viewport.selection = None;
        }
        // A new terrain and its climate are undone together.
        if self.climate_dialog.is_none() {
            self.document.history.commit_when_idle(ui, scenario);
        }
        self.request_year(designs);
        preset_to_open
    }

    /// Asks the simulation for the timeline's year. Before the workspace is first shown, this prepares its land.
    pub fn request_year(&mut self, designs: Designs) {
        let wanted = Wanted {
            year: self.timeline.year,
            future: self.viewport.future,
            selected_plant: self.viewport.selection.and_then(Selection::selected_plant),
            grow_in_place: self.in_place.open,
            tree_history: self.charts.spec.topic.group() == TopicGroup::PickedTree,
        };
        self.simulation.request(&self.document.scenario, designs.species, wanted);
    }

    /// The timeline and the charts.
    fn bottom_panel(&mut self, ui: &mut Ui) -> Option<ForestFileAction> {
        let drawn = self.viewport.renderer.frame_info().map_or(0, |info| info.displayed.forest.year());
        let height = ui.available_height();
        let panel = match self.charts.is_large {
            true => egui::Panel::bottom("time, large")
                .default_size(0.55 * height)
                .size_range(130.0..=0.8 * height),
            false => egui::Panel::bottom("time").default_size(215.0).size_range(130.0..=520.0),
        };
        let save = panel.resizable(true).show(ui, |ui| {
            ui.add_space(5.0);
            self.timeline.show(ui, &self.simulation, &self.document.scenario, drawn);
            let snapshot = self.simulation.latest.as_ref();
            let save = snapshot
                .is_some_and(|snapshot| self.charts.show(ui, snapshot, &self.studies, &mut self.timeline));
            ui.take_available_height();
            save
        });
        save.inner.then_some(ForestFileAction::Chart)
    }

    /// Shows the dialog for a new terrain's climate, if it is open and no file is being picked for it.
    fn ask_for_climate(&mut self, context: &egui::Context, services: &Services) -> Option<ForestFileAction> {
        let dialog = self.climate_dialog.as_mut().filter(|_| !services.picker.is_open())?;
        match dialog.show(context, &mut self.document, &self.simulation)? {
            Answer::WantsTable => return Some(ForestFileAction::ClimateTable),
            Answer::Accepted | Answer::Cancelled => self.climate_dialog = None,
        }
        None
    }

    pub fn preview_stems(&mut self, context: &egui::Context, path: &Path) {
        self.stem_dialog = Some(StemDialog::new(context, path));
    }

    /// Shows the preview of a table of stems, once any new terrain has its climate.
    fn show_stem_dialog(&mut self, context: &egui::Context) {
        let Some(dialog) = self.stem_dialog.as_mut().filter(|_| self.climate_dialog.is_none()) else {
            return;
        };
        let scenario = &mut self.document.scenario;
        let snapshot =
            self.simulation.latest.as_ref().filter(|latest| latest.scenario.terrain == scenario.terrain);
        let Some(answer) = dialog.show(context, snapshot, &mut scenario.species) else { return };
        self.stem_dialog = None;
        if let stem_dialog::Answer::Add(table) = answer {
            // The table may have been edited since it was last added.
            if snapshot.is_some_and(|snapshot| snapshot.attachments.holds(&table.path)) {
                self.simulation.reread_files();
            }
            let (events, first_year) = self.viewport.future.own_events(scenario);
            self.viewport.area_tools.event = Some(events.len());
            self.tab = Tab::Events;
            events.push(Event::new(self.timeline.year.max(first_year), EventKind::Stems(table)));
        }
    }

    fn sources(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        let scenario = &self.document.scenario;
        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let preset_to_open = preset_menus::show(ui);
            if theme::button(ui, tr!("forest-terrain-file"), tr!("forest-use-elevation-file-geotiff")) {
                services.picker.ask(
                    ui.ctx(),
                    FileAction::Open,
                    tr!("forest-open-elevation-file"),
                    PathKind::Existing,
                    eco_io::elevation::EXTENSIONS,
                );
            }
            preset_to_open
        });
        if let Some(label) = library::terrain_label(&scenario.terrain) {
            ui.strong(label).on_hover_text(&scenario.terrain.paths()[0]);
        } else if !scenario.description.is_empty() {
            ui.label(term(&scenario.description));
        }
        if !scenario.lesson.is_empty() && !self.lesson_open {
            self.lesson_open =
                theme::button(ui, tr!("forest-show-lesson"), tr!("forest-open-its-page-again"));
        }
        if self.climate_dialog.is_none() {
            self.simulation.latest.iter().for_each(|latest| warnings::show(ui, latest));
        }
        row.inner
    }

    fn tab(&mut self, ui: &mut Ui, services: &Services, designs: &Designs) -> Option<ForestFileAction> {
        let scenario = &mut self.document.scenario;
        let snapshot = self.simulation.latest.as_ref();
        let area_tools = &mut self.viewport.area_tools;
        area_tools.cancel_if_hidden(self.tab, self.viewport.future.own_events(scenario).0.len());
        self.viewport.marking.is_active = self.tab == Tab::Mark;
        match self.tab {
            Tab::Species => {
                self.species_panel.show(ui, &mut self.document, snapshot, &services.library, designs)
            }
            Tab::Climate => {
                return self
                    .climate_panel
                    .show(ui, scenario, snapshot)
                    .then_some(ForestFileAction::ClimateTable);
            }
            Tab::Events => {
                return events_panel::show(
                    ui,
                    self.viewport.future.own_events(scenario),
                    area_tools,
                    snapshot,
                    &mut self.timeline,
                    self.viewport.controller.as_mut(),
                );
            }
            Tab::Mark => self.viewport.marking.show(ui, scenario, snapshot?, &mut self.timeline),
            Tab::Measure => return measure_panel::show(ui, scenario, &mut area_tools.tool, &mut self.charts),
            Tab::Compare => {
                compare_panel::show(ui, scenario, &mut self.viewport, self.timeline.year);
                ui.separator();
                self.studies.show(ui, snapshot?, self.timeline.span);
            }
            Tab::Land => land_panel::show(ui, scenario, &self.simulation, &mut area_tools.tool),
            Tab::View => {
                self.viewport.display.show(ui, snapshot);
                ui.separator();
                theme::section(ui, tr!("common-camera"), tr!("forest-where-you-look-from"), false, |ui| {
                    self.viewport
                        .controller
                        .iter_mut()
                        .for_each(|controller| camera_panel::show(ui, controller, &mut scenario.viewpoints));
                });
                let budget =
                    fields::number(&mut self.simulation.budget_mb).range(0..=1 << 20).speed(4).suffix(" MB");
                fields::row(ui, tr!("forest-checkpoints"), tr!("forest-memory-for-checkpoints-of"), |ui| {
                    ui.add(budget)
                });
            }
        }
        None
    }

    /// The panel on the right: what was clicked, or the lesson.
    fn side_panel(&mut self, ui: &mut Ui) {
        let page = Some(&self.document.scenario.lesson).filter(|page| self.lesson_open && !page.is_empty());
        if self.viewport.selection.is_none() && page.is_none() {
            return;
        }
        egui::Panel::right("inspector").default_size(280.0).size_range(270.0..=520.0).show(ui, |ui| {
            ui.add_space(6.0);
            let title = if matches!(self.viewport.selection, Some(Selection::Plant(..))) {
                tr!("forest-this-plant")
            } else {
                tr!("forest-this-ground")
            };
            let tabs = self
                .viewport
                .selection
                .map(|_| (true, title, tr!("forest-what-you-clicked")))
                .into_iter()
                .chain(page.map(|_| (false, tr!("forest-lesson"), tr!("forest-question-and-what-to"))));
            let inspector_shown = &mut self.viewport.inspector_shown;
            *inspector_shown = self.viewport.selection.is_some() && (*inspector_shown || page.is_none());
            let closed = egui::Sides::new()
                .show(
                    ui,
                    |ui| fields::segmented_control(ui, inspector_shown, tabs),
                    |ui| theme::button(ui, tr!("common-close"), tr!("forest-hide-this")),
                )
                .1;
            egui::ScrollArea::vertical().id_salt((*inspector_shown, page)).auto_shrink(false).show(
                ui,
                |ui| match self.viewport.selection.as_mut().filter(|_| *inspector_shown) {
                    Some(selection) => inspector::show(
                        ui,
                        selection,
                        &mut self.viewport.findings,
                        &self.simulation,
                        &mut self.timeline,
                        &mut self.in_place.open,
                        &mut self.charts.spec.topic,
                    ),
                    None => {
                        _ = ui.push_id(page, |ui| page.into_iter().for_each(|page| lesson::show(ui, page)))
                    }
                },
            );
            if closed {
                self.lesson_open &= self.viewport.selection.take_if(|_| *inspector_shown).is_some();
            }
        });
    }
}
