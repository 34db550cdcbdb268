//! The viewport of the Forest workspace.

use std::sync::Arc;

use anyhow::Result;
use eco_core::Picture;
use eco_core::forest::Habitat;
use eco_core::parameter::Choice;
use eco_core::terrain::{Area, Layer, Legend};
use eco_core::tree::Season;
use eco_render::{Camera, View};
use egui::{Align, Key, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::simulation::{Simulation, Snapshot};
use super::{navigation, probe};
use crate::window::painter::{Easel, Finish, Painter};
use crate::window::viewport::{Viewport, pressed};
use crate::window::{fields, legend, theme};
use crate::work::forest_stage::{Exhibit, ForestStage};
use crate::work::layers::Overlay;
use crate::work::studio::Studio;

pub struct Facts {
    pub exhibit: Exhibit,
    legend: Option<Legend>,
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
        Self::draw(self, studio, exhibit, view)
            .map(|(frame, legend)| (frame.picture, Facts { exhibit: exhibit.clone(), legend }))
    }
}

#[derive(Clone, PartialEq)]
enum Map {
    None,
    Layer(Layer),
    /// Of the species of this name.
    Vigour(String),
}

pub struct Stage {
    pub painter: Painter<ForestStage>,
    /// What was last asked of the painter.
    pub shown: Option<(Exhibit, View)>,
    pub drawing_area: bool,
    /// The corners of the area that is being dragged out.
    dragged_area: Option<[Vec2; 2]>,
    /// The camera, and the habitat from whose corner it is measured.
    camera: Option<(Camera, Arc<Habitat>)>,
    season: Season,
    plants: bool,
    map: Map,
}

impl Stage {
    pub fn new(context: &egui::Context, studio: Studio) -> Self {
        let painter = Painter::new(context, studio);
        Self {
            painter,
            shown: None,
            drawing_area: false,
            dragged_area: None,
            camera: None,
            season: Season::Summer,
            plants: true,
            map: Map::None,
        }
    }

    pub fn settings(&mut self, ui: &mut Ui, simulation: &Simulation) {
        fields::row(ui, "Season", "The time of year. It changes only the look.", |ui| {
            fields::choice(ui, "season", &mut self.season)
        });
        let layers = Layer::ALL
            .iter()
            .map(|&layer| (Map::Layer(layer), layer_title(layer), layer.options()[layer.index()].1));
        let species = simulation.latest.iter().flat_map(|latest| &latest.species);
        let vigours = species.map(|species| {
            (
                Map::Vigour(species.name.clone()),
                format!("Vigour of {}", species.name),
                "How well the species would grow in each place.",
            )
        });
        let maps = [(Map::None, "None".to_owned(), "The land as it looks.")]
            .into_iter()
            .chain(layers)
            .chain(vigours);
        let was_plain = self.map == Map::None;
        fields::row(ui, "Overlay", "Colour the land by one of its properties.", |ui| {
            fields::select(ui, "overlay", &mut self.map, maps)
        });
        // A closed wood would hide the map.
        if was_plain != (self.map == Map::None) {
            self.plants = !was_plain;
        }
        fields::row(ui, "Plants", "Show or hide the plants.", |ui| {
            ui.add(egui::Checkbox::without_text(&mut self.plants))
        });
    }

    fn overlay(&self, snapshot: &Snapshot) -> Option<Overlay> {
        match &self.map {
            Map::None => None,
            Map::Layer(layer) => Some(Overlay::Layer(*layer)),
            Map::Vigour(name) => snapshot
                .species
                .iter()
                .find(|species| species.name == *name)
                .map(|species| Overlay::Vigour(species.ecology.clone())),
        }
    }

    /// The camera as it was, if the land is still much the same; otherwise one that frames the growth area.
    fn camera_for(&self, habitat: &Habitat, aspect: f32) -> Camera {
        let same_land = |old: &Habitat| {
            old.site().land().georeference() == habitat.site().land().georeference()
                && old.site().ground().size_m() == habitat.site().ground().size_m()
        };
        match self.camera.as_ref().filter(|(_, old)| same_land(old)) {
            Some((camera, old)) => {
                let (mut camera, shift) = (*camera, old.corner() - habitat.corner());
                let rise_m =
                    habitat.surface_m(camera.target.xz() + shift) - old.surface_m(camera.target.xz());
                camera.target += Vec3::new(shift.x, rise_m, shift.y);
                camera
            }
            None => Camera::of_area(habitat, &habitat.area(), aspect),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, area: &mut Option<Area>, playing: bool) {
        self.painter.collect(ui.ctx());
        let viewport = Viewport::show(ui, &self.painter, "Forest view");
        simulation.error.iter().for_each(|error| viewport.banner(ui, error));
        viewport.corner(ui, Align::Min, Align::Min, |ui| _ = ui.label(self.headline(simulation)));
        let Some(snapshot) = &simulation.latest else { return };
        let (habitat, overlay) = (snapshot.forest.habitat(), self.overlay(snapshot));

        let mut camera = self.camera_for(habitat, viewport.aspect());
        let ground_at =
            |camera: &Camera, at| navigation::ground_along(habitat, camera.eye(), viewport.ray(camera, at));
        let pointed = viewport.response.hover_pos().and_then(|at| ground_at(&camera, at));
        let flying = navigation::steer(ui, &viewport, &mut camera, habitat, pointed, !self.drawing_area);
        if self.drawing_area {
            let pressed_on =
                ui.input(|input| input.pointer.press_origin()).and_then(|at| ground_at(&camera, at));
            *area = self.draw_area(ui, &viewport, &camera, habitat, [pressed_on, pointed]).or(*area);
        }
        viewport.corner(ui, Align::Max, Align::Min, |ui| {
            ui.horizontal(|ui| {
                if theme::button(ui, "Reset view", "Frame the growth area again (F).") || pressed(ui, Key::F)
                {
                    camera = Camera::of_area(habitat, &habitat.area(), viewport.aspect());
                }
                let whole = habitat.site().land().whole();
                if whole != habitat.area() && theme::button(ui, "Whole land", "Frame all of the terrain.") {
                    camera = Camera::of_area(habitat, &whole, viewport.aspect());
                }
            });
        });
        if let Some(pointed) = pointed {
            viewport.corner(ui, Align::Max, Align::Max, |ui| {
                probe::show(ui, habitat, pointed.xz(), overlay.as_ref())
            });
        }
        self.show_legend(ui, &viewport);

        let exhibit = Exhibit {
            forest: snapshot.forest.clone(),
            species: snapshot.species.clone(),
            season: self.season,
            overlay,
        };
        let mut view = View::new(camera, viewport.pixels);
        view.plants = self.plants;
        (self.camera, self.shown) = (Some((camera, habitat.clone())), Some((exhibit.clone(), view)));
        view.outline_area = habitat.area() != habitat.site().land().whole();
        self.painter.want(
            exhibit,
            view,
            playing || flying || simulation.is_busy() || ui.input(|input| input.pointer.any_down()),
        );
    }

    fn headline(&self, simulation: &Simulation) -> String {
        let drawn = self.painter.facts.as_ref().map(|facts| &facts.exhibit.forest);
        match (&simulation.doing, drawn) {
            (Some(doing), _) => format!("{doing}…"),
            _ if self.drawing_area => "Drag across the land to set the growth area.".to_owned(),
            (None, Some(forest)) if forest.year() == 0 && simulation.year() == 0 => {
                "Year 0: bare ground. Press Play.".to_owned()
            }
            (None, Some(forest)) if forest.year() == 0 => "Preparing the trees…".to_owned(),
            (None, Some(forest)) => {
                format!("Year {}  ·  {} plants", forest.year(), theme::count(forest.plants().len()))
            }
            (None, None) if simulation.error.is_some() => "No land".to_owned(),
            (None, None) => "Drawing the land…".to_owned(),
        }
    }

    fn show_legend(&self, ui: &mut Ui, viewport: &Viewport) {
        let Some(Facts { exhibit: Exhibit { overlay: Some(overlay), .. }, legend: Some(scale) }) =
            &self.painter.facts
        else {
            return;
        };
        let (title, per_unit) = match overlay {
            Overlay::Layer(Layer::Catchment) => ("Catchment (ha)".to_owned(), 1e4),
            Overlay::Layer(layer) if layer.unit().is_empty() => (layer_title(*layer), 1.0),
            Overlay::Layer(layer) => (format!("{} ({})", layer_title(*layer), layer.unit()), 1.0),
            Overlay::Vigour(_) => ("Vigour".to_owned(), 1.0),
        };
        let label = |t| match scale.value(t) / per_unit {
            value if value.abs() >= 20.0 => format!("{value:.0}"),
            value => ((value * 1e3).round() / 1e3).to_string().chars().take(5).collect(),
        };
        viewport.corner(ui, Align::Min, Align::Max, |ui| {
            legend::show(ui, &title, |t| scale.colour(scale.value(t)), label)
        });
    }

    /// Follows a drag between two places on the ground, and gives the area when it ends.
    fn draw_area(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        camera: &Camera,
        habitat: &Habitat,
        ends: [Option<Vec3>; 2],
    ) -> Option<Area> {
        if viewport.response.hovered() {
            ui.set_cursor_icon(egui::CursorIcon::Crosshair);
        }
        self.drawing_area = !pressed(ui, Key::Escape);
        if let ([Some(from), Some(to)], true) =
            (ends, viewport.response.dragged_by(egui::PointerButton::Primary))
        {
            self.dragged_area = Some([from.xz().min(to.xz()), from.xz().max(to.xz())]);
        }
        let [low, high] = self.dragged_area?;
        let corners = [low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y), low];
        let places = corners
            .windows(2)
            .flat_map(|side| (0..=16).map(|step| side[0].lerp(side[1], step as f32 / 16.0)));
        let outline = places.filter_map(|place| {
            viewport.project(camera, Vec3::new(place.x, habitat.surface_m(place), place.y))
        });
        ui.painter_at(viewport.rect).line(outline.collect(), egui::Stroke::new(2.0, theme::HIGHLIGHT));
        if viewport.response.dragged() {
            return None;
        }
        (self.dragged_area, self.drawing_area) = (None, false);
        let size = (high - low).floor().min(Vec2::splat(Habitat::MAX_SIDE_M));
        let (west, south) =
            (habitat.corner().x + low.x, habitat.site().ground().size_m().y - habitat.corner().y - high.y);
        (size.min_element() >= 1.0).then(|| Area {
            x: west.floor().max(0.0),
            y: south.floor().max(0.0),
            width: size.x,
            height: size.y,
        })
    }
}

fn layer_title(layer: Layer) -> String {
    let name = layer.name().replace('_', " ");
    name[..1].to_uppercase() + &name[1..]
}
