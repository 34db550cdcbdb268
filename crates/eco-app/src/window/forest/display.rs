//! What the forest is shown as.

use clap::ValueEnum;
use eco_core::parameter::Choice;
use eco_core::terrain::Layer;
use eco_core::tree::Season;
use egui::{Response, Ui};

use super::simulation::Snapshot;
use crate::window::{fields, theme};
use crate::work::layers::Overlay;
use crate::work::presentation::{Presentation, Quality, Style};
use crate::work::tree_export::BREEZE;
use crate::work::wording::capitalised;

#[derive(Clone, PartialEq)]
enum Map {
    None,
    Layer(Layer),
    /// Of the species of this name.
    Vigour(String),
}

pub struct Display {
    pub presentation: Presentation,
    pub plants: bool,
    pub minimap: bool,
    pub figures: bool,
    map: Map,
}

pub fn layer_title(layer: Layer) -> String {
    capitalised(&layer.name().replace('_', " "))
}

/// A list of the values that a flag of the command line has, with the same help.
pub fn select<T: ValueEnum + PartialEq>(ui: &mut Ui, id: &str, value: &mut T) -> Response {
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
    fields::select(
        ui,
        id,
        value,
        options.iter().map(|(option, name, help)| {
            (option.clone(), capitalised(name), help.as_deref().unwrap_or_default())
        }),
    )
}

impl Display {
    pub fn new(is_software: bool) -> Self {
        let quality = if is_software { Quality::Medium } else { Quality::High };
        let presentation = Presentation {
            style: Style::Realistic,
            season: Season::Summer,
            hour: 15.0,
            wind: [0.0; 2],
            quality,
            lod: true,
            culling: true,
        };
        Self { presentation, plants: true, minimap: true, figures: false, map: Map::None }
    }

    pub fn is_windy(&self) -> bool {
        self.presentation.wind != [0.0; 2]
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: Option<&Snapshot>) {
        let (mut windy, shown) = (self.is_windy(), &mut self.presentation);
        fields::row(ui, "Plants as", "How the plants are drawn.", |ui| select(ui, "style", &mut shown.style));
        let layers = Layer::ALL
            .iter()
            .map(|&layer| (Map::Layer(layer), layer_title(layer), layer.options()[layer.index()].1));
        let species = snapshot.iter().flat_map(|snapshot| &snapshot.study.species);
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
        fields::row(ui, "Season", "The time of year. It changes only the look.", |ui| {
            fields::choice(ui, "season", &mut shown.season)
        });
        fields::row(ui, "Time of day", "The solar time. It changes only the look.", |ui| {
            fields::plain_slider(ui, &mut shown.hour, 0.0..=24.0)
        });
        fields::row(ui, "Quality", "How far out plants are drawn finely.", |ui| {
            select(ui, "quality", &mut shown.quality)
        });
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            theme::toggle(ui, &mut self.plants, "Plants", "Show or hide the plants.");
            theme::toggle(ui, &mut windy, "Wind", "Let the wind blow and the water flow.");
            theme::toggle(ui, &mut self.minimap, "Map", "A small map, on which a click moves the camera.");
            theme::toggle(ui, &mut self.figures, "Figures", "Frame time, triangles, draw calls and memory, with switches for culling and levels of detail.");
        });
        shown.wind = if windy { BREEZE.into() } else { [0.0; 2] };
    }

    pub fn overlay(&self, snapshot: &Snapshot) -> Option<Overlay> {
        match &self.map {
            Map::None => None,
            Map::Layer(layer) => Some(Overlay::Layer(*layer)),
            Map::Vigour(name) => snapshot
                .study
                .species
                .iter()
                .find(|species| species.name == *name)
                .map(|species| Overlay::Vigour(species.ecology.clone())),
        }
    }
}
