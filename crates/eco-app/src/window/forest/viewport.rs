//! The viewport of the Forest workspace.

use std::time::Duration;

use eco_core::forest::{Individual, Scenario};
use eco_render::{View, Wind};
use egui::{Align, Key, Ui};
use glam::Vec3Swizzles;

use super::area_tools::AreaTools;
use super::display::DisplaySettings;
use super::inspector::{Findings, Selection};
use super::marking::Marking;
use super::minimap::Minimap;
use super::navigation::{CameraController, Mode};
use super::outlines::OutlinePainter;
use super::panes::Panes;
use super::simulation::{Simulation, Snapshot};
use super::timeline::Timeline;
use super::{hud, picking, probe};
use crate::language::grouped;
use crate::window::background_renderer::BackgroundRenderer;
use crate::window::viewport::{Viewport, key_pressed};
use crate::window::{fields, theme};
use crate::work::forest_pipeline::{DisplayedForest, ForestPipeline};
use crate::work::render_settings::Style;
use crate::work::results::Future;
use crate::work::shared_renderer::SharedRenderer;

/// Drawing with LOD off is refused above these numbers of triangles, which would stall the viewport.
const MAX_TRIANGLES_SOFTWARE: u64 = 30_000_000;
const MAX_TRIANGLES_HARDWARE: u64 = 600_000_000;
/// In a narrower pane the minimap would hide too much.
const MIN_WIDTH_WITH_MINIMAP: f32 = 420.0;

/// In a narrower view, one row of camera buttons would cover the stand figures.
const MIN_WIDTH_WITH_ONE_ROW: f32 = 520.0;
const DOUBLE_CLICK_S: f64 = 0.3;
/// How long plants take to grow into a new year when the timeline is not playing.
const STEP_BLEND_S: f32 = 0.5;

pub struct ForestViewport {
    pub renderer: BackgroundRenderer<ForestPipeline>,
    /// The last render request, without the blend between years. Exports start from it.
    pub shown: Option<(DisplayedForest, View)>,
    pub display: DisplaySettings,
    pub controller: Option<CameraController>,
    pub area_tools: AreaTools,
    pub marking: Marking,
    /// The future that is edited and inspected.
    pub future: Future,
    /// Whether both futures are shown, if there is a branch.
    pub side_by_side: bool,
    was_split: bool,
    /// What was last clicked.
    pub selection: Option<Selection>,
    pub findings: Findings,
    /// Whether the side panel shows the inspector, and not the lesson.
    pub inspector_shown: bool,
    /// A click that may still become a double click, and its time.
    clicked: Option<(Option<Selection>, f64)>,
    minimap: Minimap,
    /// The limit for a frame with LOD off.
    max_triangles: u64,
}

impl ForestViewport {
    pub fn new(context: &egui::Context, shared_renderer: SharedRenderer, is_software: bool) -> Self {
        Self {
            renderer: BackgroundRenderer::new(context, shared_renderer),
            shown: None,
            display: DisplaySettings::new(is_software),
            controller: None,
            area_tools: AreaTools::default(),
            marking: Marking::default(),
            future: Future::A,
            side_by_side: true,
            was_split: false,
            selection: None,
            findings: Findings::default(),
            inspector_shown: false,
            clicked: None,
            minimap: Minimap::default(),
            max_triangles: if is_software { MAX_TRIANGLES_SOFTWARE } else { MAX_TRIANGLES_HARDWARE },
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        timeline: &Timeline,
        scenario: &mut Scenario,
    ) {
        self.renderer.poll(ui.ctx());
        let viewport = Viewport::show(ui, &self.renderer, tr!("forest-view-forest-view"));
        simulation.error.iter().for_each(|error| viewport.banner(ui, error));
        let status_text = self.status_text(simulation);
        viewport.corner(ui, Align::Min, Align::Min, |ui| {
            ui.label(status_text);
            if let Some(info) = self.renderer.frame_info() {
                hud::show_stand(ui, &info.displayed, scenario.plot.is_some());
            }
            if let Some(info) = self.renderer.frame_info().filter(|_| self.display.statistics) {
                hud::show_statistics(ui, info, &mut self.display.render_settings);
            }
        });
        let Some(snapshot) = &simulation.latest else { return };
        let habitat = snapshot.results.forest.habitat();
        let overlay = self.display.overlay(snapshot);

        let panes = Panes::new(&viewport, snapshot, self.side_by_side);
        let (pointed_future, pane) = panes.pointed(ui);
        let controller =
            self.controller.get_or_insert_with(|| CameraController::new(habitat.clone(), pane.aspect()));
        controller.set_habitat(habitat, pane.aspect());
        let is_split = panes.all().count() > 1;
        if is_split != std::mem::replace(&mut self.was_split, is_split) {
            controller.frame_again_if_unmoved();
        }
        let hovered_ground =
            pane.response.hover_pos().and_then(|at| controller.cast_ray(pane.ray(&controller.camera, at)));
        let travelling = controller.handle_input(ui, pane, hovered_ground, self.area_tools.tool.is_none());
        controller.avoid_trees(&snapshot.results.forest);
        let forest = &snapshot.results.forest;
        let flat = self.display.render_settings.style == Style::Schematic;
        let is_click = pane.response.clicked() && self.area_tools.tool.is_none();
        if let Some(at) = pane.response.interact_pointer_pos().filter(|_| is_click) {
            let eye = controller.camera.eye();
            let ray = pane.ray(&controller.camera, at);
            let ground = controller.cast_ray(ray);
            let ground_m = ground.map_or(f32::MAX, |ground| ground.distance(eye));
            let clicked_forest = &snapshot.results_of(pointed_future).forest;
            let is_wanted = |plant: &Individual| self.display.plants && self.marking.can_pick(plant);
            let plant = picking::pick_plant(clicked_forest, eye, ray, ground_m, flat, is_wanted);
            if snapshot.other.is_some() && self.future != pointed_future {
                self.future = pointed_future;
                self.area_tools.event = None;
            }
            if self.marking.is_active {
                plant.into_iter().for_each(|plant| self.marking.toggle(plant));
            } else if !pane.response.double_clicked() {
                let plant = plant.map(|plant| Selection::Plant(plant, forest.year()));
                let selection = plant.or(ground.map(|ground| Selection::Ground(ground.xz())));
                self.clicked = Some((selection, ui.input(|input| input.time)));
            }
        }
        // The panel that a click opens would move the view between the two clicks of a double click.
        if let Some((selection, time)) = self.clicked.take().filter(|_| !viewport.response.double_clicked()) {
            if self.selection.is_some() || ui.input(|input| input.time) - time > DOUBLE_CLICK_S {
                self.selection = selection;
                self.inspector_shown = true;
                ui.request_repaint();
            } else {
                self.clicked = Some((selection, time));
                ui.request_repaint_after(Duration::from_millis(50));
            }
        }
        self.selection =
            self.selection.filter(|_| self.area_tools.tool.is_some() || !key_pressed(ui, Key::Escape));
        let outlines = OutlinePainter::new(ui, panes.of(snapshot.future), controller);
        if let Some(selection) = self.selection {
            self.findings.highlight(selection, &outlines, forest, !flat);
        }
        self.marking.paint(&outlines, forest, !flat && controller.mode() != Mode::Walk);
        self.area_tools.outline_event(&outlines, habitat, self.future.own_events(scenario).0);
        for pane in panes.all() {
            OutlinePainter::new(ui, pane, controller).plot_and_transect(scenario);
        }
        self.area_tools.update(ui, pane, controller, hovered_ground, scenario, self.future);
        panes.show_names(ui, self.future);
        viewport.corner(ui, Align::Max, Align::Min, |ui| {
            if viewport.rect.width() < MIN_WIDTH_WITH_ONE_ROW {
                ui.horizontal(|ui| mode_buttons(ui, controller));
                framing_buttons(ui, controller);
            } else {
                ui.horizontal(|ui| {
                    framing_buttons(ui, controller);
                    mode_buttons(ui, controller);
                });
            }
        });
        if self.display.minimap && pane.rect.width() >= MIN_WIDTH_WITH_MINIMAP {
            viewport.corner(ui, Align::Max, Align::Max, |ui| self.minimap.show(ui, controller));
        }
        let legend = self.renderer.frame_info().filter(|info| hud::has_legend(info));
        if hovered_ground.is_some() || legend.is_some() {
            viewport.corner(ui, Align::Min, Align::Max, |ui| {
                hovered_ground.into_iter().for_each(|hovered_ground| {
                    let climate = snapshot.survey.as_ref().map(|survey| &survey.climate);
                    probe::show(ui, habitat, climate, hovered_ground.xz(), overlay.as_ref())
                });
                legend.into_iter().for_each(|info| hud::show_legend(ui, info));
            });
        }

        let season = self.display.render_settings.season;
        let ((first, earlier), beside) = panes.forests(snapshot);
        let mut displayed = DisplayedForest {
            forest: first,
            earlier: None,
            beside: beside.as_ref().map(|(forest, _)| (forest.clone(), None)),
            species: snapshot.results.species.clone(),
            season,
            overlay,
        };
        let mut view = self.display.render_settings.view(controller.camera, viewport.pixels);
        view.plants = self.display.plants;
        if self.display.is_windy() {
            view.wind.time_s = ui.input(|input| input.time % f64::from(Wind::LOOP_S)) as f32;
        }
        self.shown = Some((displayed.clone(), view));

        displayed.earlier = earlier;
        displayed.beside = beside;
        view.year_blend = year_blend(snapshot, timeline);
        view.lod_eye = Some(controller.lod_eye());
        view.most_triangles = self.max_triangles;
        let animated = self.display.is_windy() || view.year_blend < 1.0;
        let moving = animated
            || timeline.playing
            || travelling
            || simulation.is_busy()
            || ui.input(|input| input.pointer.any_down());
        self.renderer.likely_next =
            panes.step_back(snapshot, &displayed).filter(|_| !timeline.playing && view.year_blend == 1.0);
        self.renderer.request(displayed, view, moving);
    }

    fn status_text(&self, simulation: &Simulation) -> String {
        let drawn = self.renderer.frame_info().map(|info| &info.displayed.forest);
        match (&simulation.status, drawn) {
            (Some(status), _) => format!("{status}…"),
            _ if let Some((task, fraction)) = &self.renderer.loading => {
                format!("{task}… {:.0}%", 100.0 * fraction)
            }
            _ if let Some(hint) = self.area_tools.hint().or(self.marking.hint()) => hint.to_owned(),
            (None, Some(forest))
                if forest.year() == 0
                    && simulation
                        .forest()
                        .is_some_and(|latest| latest.year() == 0 && latest.plant_count() == 0) =>
            {
                tr!("forest-view-year-0-bare-ground").to_owned()
            }
            (None, Some(forest)) if forest.year() == 0 && forest.plant_count() == 0 => {
                tr!("forest-view-preparing-trees").to_owned()
            }
            (None, Some(forest)) if self.shown.as_ref().is_some_and(|(shown, _)| shown.beside.is_some()) => {
                tr!("common-year-number", year = forest.year())
            }

            (None, Some(forest)) => {
                tr!("forest-view-year-plants", year = forest.year(), count = grouped(forest.plant_count()))
            }
            (None, None) if simulation.error.is_some() => tr!("forest-view-no-land").to_owned(),
            (None, None) => tr!("forest-view-drawing-land").to_owned(),
        }
    }
}

/// How far the plants have grown into a snapshot's year. That takes as long as the years do in play.
fn year_blend(snapshot: &Snapshot, timeline: &Timeline) -> f32 {
    let Some(earlier) = &snapshot.earlier else { return 1.0 };
    let duration_s = if timeline.playing {
        (snapshot.results.forest.year() - earlier.year()) as f32 / timeline.years_per_s
    } else {
        STEP_BLEND_S
    };
    (snapshot.arrived.elapsed().as_secs_f32() / duration_s).min(1.0)
}

fn framing_buttons(ui: &mut Ui, controller: &mut CameraController) {
    let area = controller.habitat.area();
    let whole = controller.habitat.site().land().extent();
    if theme::button(ui, tr!("common-reset-view"), tr!("forest-view-frame-growth-area-again"))
        || key_pressed(ui, Key::F)
    {
        controller.frame(&area);
    }
    if whole != area
        && theme::button(ui, tr!("forest-view-whole-land"), tr!("forest-view-frame-all-of-terrain"))
    {
        controller.frame(&whole);
    }
}

/// The buttons are laid out from right to left.
fn mode_buttons(ui: &mut Ui, controller: &mut CameraController) {
    let modes = [
        (Mode::Walk, tr!("forest-view-walk"), tr!("forest-view-stand-on-ground-drag")),
        (Mode::Fly, tr!("forest-view-fly"), tr!("forest-view-drag-to-look-round")),
        (Mode::Orbit, tr!("common-orbit"), tr!("forest-view-drag-to-go-round")),
    ];
    let keyed =
        [Key::Num3, Key::Num2, Key::Num1].into_iter().zip(modes).find(|(key, _)| key_pressed(ui, *key));
    let mut mode = keyed.map_or(controller.mode(), |(_, (mode, ..))| mode);
    fields::segmented_control(ui, &mut mode, modes);
    if mode != controller.mode() {
        controller.set_mode(mode);
    }
}
