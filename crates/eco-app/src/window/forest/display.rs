//! The View tab's display settings.

use clap::ValueEnum;
use eco_core::forest::ModelKind;
use eco_core::parameter::Choice;
use eco_core::terrain::Layer;
use eco_core::tree::Season;
use egui::{Response, Ui};

use super::simulation::Snapshot;
use crate::window::{fields, theme};
use crate::work::layers::Overlay;
use crate::work::render_settings::{Quality, RenderSettings, Style};
use crate::work::tree_export::DEFAULT_WIND;
use crate::work::wording::capitalised;

#[derive(Clone, PartialEq)]
enum OverlayChoice {
    None,
    Layer(Layer),
    /// Of the species of this name.
    Vigour(String),
}

pub struct DisplaySettings {
    pub render_settings: RenderSettings,
    pub plants: bool,
    pub minimap: bool,
    pub statistics: bool,
    overlay: OverlayChoice,
}

pub fn layer_title(layer: Layer) -> String {
    capitalised(&layer.name().replace('_', " "))
}

/// A drop-down list of a command-line flag's values, with the same help.
pub fn flag_combo_box<T: ValueEnum + PartialEq>(ui: &mut Ui, id: &str, value: &mut T) -> Response {
    let described = |option: &T| {
        option.to_possible_value().map(|about| {
            (
                option.clone(),
                about.get_name().replace("lod", "level of detail"),
                about.get_help().map(ToString::to_string),
            )
        })
    };
    let options: Vec<_> = T::value_variants().iter().filter_map(described).collect();
    fields::combo_box(
        ui,
        id,
        value,
        options.iter().map(|(option, name, help)| {
            (option.clone(), capitalised(name), help.as_deref().unwrap_or_default())
        }),
    )
}

impl DisplaySettings {
    pub fn new(is_software: bool) -> Self {
        let quality = if is_software { Quality::Medium } else { Quality::High };
        let render_settings = RenderSettings {
            style: Style::Realistic,
            season: Season::Summer,
            hour: 15.0,
            wind: [0.0; 2],
            quality,
            lod: true,
            culling: true,
        };
        Self { render_settings, plants: true, minimap: true, statistics: false, overlay: OverlayChoice::None }
    }

    pub fn is_windy(&self) -> bool {
        self.render_settings.wind != [0.0; 2]
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: Option<&Snapshot>) {
        let mut windy = self.is_windy();
        let settings = &mut self.render_settings;
        fields::row(ui, "Plants as", "How the plants are drawn.", |ui| {
            flag_combo_box(ui, "style", &mut settings.style)
        });
        let layers = Layer::ALL.iter().map(|&layer| {
            (OverlayChoice::Layer(layer), layer_title(layer), layer.options()[layer.index()].1)
        });
        let species = snapshot.iter().flat_map(|snapshot| match snapshot.results.forest.model() {
            ModelKind::Classic => &snapshot.results.species,
        });
        let vigours = species.map(|species| {
            (
                OverlayChoice::Vigour(species.name.clone()),
                format!("Vigour of {}", species.name),
                "The site's suitability for this species, in each place.",
            )
        });
        let overlays = [(OverlayChoice::None, "None".to_owned(), "The land as it looks.")]
            .into_iter()
            .chain(layers)
            .chain(vigours);
        let had_no_overlay = self.overlay == OverlayChoice::None;
        fields::row(ui, "Overlay", "Colour the land by one of its properties.", |ui| {
            fields::combo_box(ui, "overlay", &mut self.overlay, overlays)
        });
        // A closed canopy would hide the overlay.
        if had_no_overlay != (self.overlay == OverlayChoice::None) {
            self.plants = !had_no_overlay;
        }
        fields::row(ui, "Season", "The time of year. It changes only the look.", |ui| {
            fields::choice(ui, "season", &mut settings.season)
        });
        fields::row(ui, "Time of day", "The solar time. It changes only the look.", |ui| {
            fields::plain_slider(ui, &mut settings.hour, 0.0..=24.0)
        });
        fields::row(ui, "Quality", "How far from the camera plants keep their detail.", |ui| {
            flag_combo_box(ui, "quality", &mut settings.quality)
        });
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            theme::toggle(ui, &mut self.plants, "Plants", "Show or hide the plants.");
            theme::toggle(ui, &mut windy, "Wind", "Let the wind blow and the water flow.");
            theme::toggle(ui, &mut self.minimap, "Map", "A small map, on which a click moves the camera.");
            theme::toggle(ui, &mut self.statistics, "Statistics", "Frame time, triangles, draw calls and memory, with switches for culling and levels of detail.");
        });
        settings.wind = if windy { DEFAULT_WIND.into() } else { [0.0; 2] };
    }

    pub fn overlay(&self, snapshot: &Snapshot) -> Option<Overlay> {
        match &self.overlay {
            OverlayChoice::None => None,
            OverlayChoice::Layer(layer) => Some(Overlay::Layer(*layer)),
            OverlayChoice::Vigour(name) => snapshot
                .results
                .species
                .iter()
                .find(|species| species.name == *name)
                .map(|species| Overlay::Vigour(species.ecology.clone())),
        }
    }
}
