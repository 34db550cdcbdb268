//! The viewport of the Forest workspace.

use std::time::Duration;

use anyhow::Result;
use eco_core::Picture;
use eco_core::forest::Scenario;
use eco_core::terrain::Legend;
use eco_render::{View, Wind};
use egui::{Align, Key, Ui};
use glam::Vec3Swizzles;

use super::display::Display;
use super::inspector::Subject;
use super::marking::Marking;
use super::minimap::Minimap;
use super::navigation::{Mode, Navigator};
use super::simulation::{Simulation, Snapshot};
use super::sketch::Sketch;
use super::timeline::Timeline;
use super::{pick, probe, readouts};
use crate::window::painter::{Easel, Finish, Painter};
use crate::window::viewport::{Viewport, pressed};
use crate::window::{fields, theme};
use crate::work::forest_stage::{Drawn, Exhibit, ForestStage};
use crate::work::presentation::Style;
use crate::work::studio::Studio;

pub struct Facts {
    pub exhibit: Exhibit,
    pub view: View,
    pub legend: Option<Legend>,
    pub triangles: u64,
    pub draw_calls: u32,
    pub took: Duration,
    pub memory_bytes: Option<u64>,
}

impl Easel for ForestStage {
    type Subject = Exhibit;
    type Facts = Facts;

    fn draw(
        &mut self,
        studio: &Studio,
        exhibit: &Exhibit,
        view: &View,
        _: Finish,
    ) -> Result<(Picture, Facts)> {
        let Drawn { frame, legend, took, memory_bytes } =
            Self::draw(self, studio, exhibit, view, &|_: &str, _| true)?;
        Ok((
            frame.picture,
            Facts {
                exhibit: exhibit.clone(),
                view: *view,
                legend,
                triangles: frame.triangles,
                draw_calls: frame.draw_calls,
                took,
                memory_bytes,
            },
        ))
    }
}

pub struct Stage {
    pub painter: Painter<ForestStage>,
    /// What was last asked of the painter, as it is once its year has been reached.
    pub shown: Option<(Exhibit, View)>,
    pub display: Display,
    pub navigator: Option<Navigator>,
    pub marking: Marking,
    /// What was last clicked.
    pub subject: Option<Subject>,
    /// Whether its answer is shown, as against the lesson.
    pub asks: bool,
    /// A click that may yet prove to be half of a double one, and its time.
    clicked: Option<(Option<Subject>, f64)>,
    minimap: Minimap,
    /// The most triangles that a frame with no levels of detail may hold up the viewport for.
    most_triangles: u64,
}

impl Stage {
    pub fn new(context: &egui::Context, studio: Studio, is_software: bool) -> Self {
        Self {
            painter: Painter::new(context, studio),
            shown: None,
            display: Display::new(is_software),
            navigator: None,
            marking: Marking::default(),
            subject: None,
            asks: false,
            clicked: None,
            minimap: Minimap::default(),
            most_triangles: if is_software { 30_000_000 } else { 600_000_000 },
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        simulation: &Simulation,
        timeline: &Timeline,
        scenario: &mut Scenario,
    ) {
        self.painter.collect(ui.ctx());
        let viewport = Viewport::show(ui, &self.painter, "Forest view");
        simulation.error.iter().for_each(|error| viewport.banner(ui, error));
        let headline = self.headline(simulation);
        viewport.corner(ui, Align::Min, Align::Min, |ui| {
            ui.label(headline);
            if let Some(facts) = self.painter.facts.as_ref().filter(|_| self.display.figures) {
                readouts::figures(ui, facts, &mut self.display.presentation);
            }
        });
        let Some(snapshot) = &simulation.latest else { return };
        let (habitat, overlay) = (snapshot.study.forest.habitat(), self.display.overlay(snapshot));

        let navigator =
            self.navigator.get_or_insert_with(|| Navigator::new(habitat.clone(), viewport.aspect()));
        navigator.move_to_land(habitat, viewport.aspect());
        let pointed = viewport
            .response
            .hover_pos()
            .and_then(|at| navigator.ground_along(viewport.ray(&navigator.camera, at)));
        let travelling = navigator.steer(ui, &viewport, pointed, self.marking.tool.is_none());
        let (forest, flat) = (&snapshot.study.forest, self.display.presentation.style == Style::Schematic);
        if let Some(at) = viewport.response.interact_pointer_pos().filter(|_| {
            viewport.response.clicked() && !viewport.response.double_clicked() && self.marking.tool.is_none()
        }) {
            let (eye, ray) = (navigator.camera.eye(), viewport.ray(&navigator.camera, at));
            let ground = navigator.ground_along(ray);
            let plant = self.display.plants.then(|| {
                pick::plant_along(
                    forest,
                    eye,
                    ray,
                    ground.map_or(f32::MAX, |ground| ground.distance(eye)),
                    flat,
                )
            });
            self.clicked = Some((
                plant
                    .flatten()
                    .map(|plant| Subject::Plant(plant, forest.year()))
                    .or(ground.map(|ground| Subject::Ground(ground.xz()))),
                ui.input(|input| input.time),
            ));
        }
        // The panel that a click opens would move the view between the two clicks of a double one.
        if let Some((subject, time)) = self.clicked.take().filter(|_| !viewport.response.double_clicked()) {
            if self.subject.is_some() || ui.input(|input| input.time) - time > 0.3 {
                (self.subject, self.asks) = (subject, true);
                ui.request_repaint();
            } else {
                self.clicked = Some((subject, time));
                ui.request_repaint_after(Duration::from_millis(50));
            }
        }
        self.subject = self.subject.filter(|_| self.marking.tool.is_some() || !pressed(ui, Key::Escape));
        self.subject
            .iter()
            .for_each(|subject| subject.mark(&Sketch::new(ui, &viewport, navigator), forest, !flat));
        self.marking.follow(ui, &viewport, navigator, pointed, scenario);
        viewport
            .corner(ui, Align::Max, Align::Min, |ui| _ = ui.horizontal(|ui| camera_buttons(ui, navigator)));
        if self.display.minimap {
            viewport.corner(ui, Align::Max, Align::Max, |ui| self.minimap.show(ui, navigator));
        }
        let key = self.painter.facts.as_ref().filter(|facts| readouts::has_key(facts));
        if pointed.is_some() || key.is_some() {
            viewport.corner(ui, Align::Min, Align::Max, |ui| {
                pointed
                    .into_iter()
                    .for_each(|pointed| probe::show(ui, habitat, pointed.xz(), overlay.as_ref()));
                key.into_iter().for_each(|facts| readouts::key(ui, facts));
            });
        }

        let season = self.display.presentation.season;
        let mut exhibit = Exhibit {
            forest: snapshot.study.forest.clone(),
            earlier: None,
            species: snapshot.study.species.clone(),
            season,
            overlay,
        };
        let mut view = self.display.presentation.view(navigator.camera, viewport.pixels);
        view.plants = self.display.plants;
        if self.display.is_windy() {
            view.wind.time_s = ui.input(|input| input.time % f64::from(Wind::LOOP_S)) as f32;
        }
        self.shown = Some((exhibit.clone(), view));

        (exhibit.earlier, view.year_blend) = (snapshot.earlier.clone(), blend(snapshot, timeline));
        (view.lod_eye, view.most_triangles) = (Some(navigator.lod_eye()), self.most_triangles);
        view.outline_area = habitat.area() != habitat.site().land().whole();
        let animated = self.display.is_windy() || view.year_blend < 1.0;
        let moving = animated
            || timeline.playing
            || travelling
            || simulation.is_busy()
            || ui.input(|input| input.pointer.any_down());
        self.painter.want(exhibit, view, moving);
    }

    fn headline(&self, simulation: &Simulation) -> String {
        let drawn = self.painter.facts.as_ref().map(|facts| &facts.exhibit.forest);
        match (&simulation.doing, drawn) {
            (Some(doing), _) => format!("{doing}…"),
            _ if let Some(hint) = self.marking.hint() => hint.to_owned(),
            (None, Some(forest))
                if forest.year() == 0
                    && simulation
                        .forest()
                        .is_some_and(|latest| latest.year() == 0 && latest.plants().is_empty()) =>
            {
                "Year 0: bare ground. Press Play.".to_owned()
            }
            (None, Some(forest)) if forest.year() == 0 && forest.plants().is_empty() => {
                "Preparing the trees…".to_owned()
            }
            (None, Some(forest)) if forest.plants().len() == 1 => {
                format!("Year {}  ·  1 plant", forest.year())
            }
            (None, Some(forest)) => {
                format!(
                    "Year {}  ·  {} plants",
                    forest.year(),
                    crate::work::wording::count(forest.plants().len())
                )
            }
            (None, None) if simulation.error.is_some() => "No land".to_owned(),
            (None, None) => "Drawing the land…".to_owned(),
        }
    }
}

/// How far the plants have grown into a snapshot's year. That takes as long as the years do in play.
fn blend(snapshot: &Snapshot, timeline: &Timeline) -> f32 {
    let Some(earlier) = &snapshot.earlier else { return 1.0 };
    let lasts_s = if timeline.playing {
        (snapshot.study.forest.year() - earlier.year()) as f32 / timeline.years_per_s
    } else {
        0.5
    };
    (snapshot.arrived.elapsed().as_secs_f32() / lasts_s).min(1.0)
}

/// They are laid out from the right.
fn camera_buttons(ui: &mut Ui, navigator: &mut Navigator) {
    let (area, whole) = (navigator.habitat.area(), navigator.habitat.site().land().whole());
    if theme::button(ui, "Reset view", "Frame the growth area again (F).") || pressed(ui, Key::F) {
        navigator.frame(&area);
    }
    if whole != area && theme::button(ui, "Whole land", "Frame all of the terrain.") {
        navigator.frame(&whole);
    }
    let modes = [
        (Mode::Walk, "Walk", "Stand on the ground. Drag to look round, and go with W A S D (3)."),
        (Mode::Fly, "Fly", "Drag to look round, and go where you look with W A S D, E and Q (2)."),
        (
            Mode::Orbit,
            "Orbit",
            "Drag to go round what you look at, right-drag to slide, and zoom with the wheel (1).",
        ),
    ];
    let keyed = [Key::Num3, Key::Num2, Key::Num1].into_iter().zip(modes).find(|(key, _)| pressed(ui, *key));
    let mut mode = keyed.map_or(navigator.mode(), |(_, (mode, ..))| mode);
    fields::segments(ui, &mut mode, modes);
    if mode != navigator.mode() {
        navigator.set_mode(mode);
    }
}
