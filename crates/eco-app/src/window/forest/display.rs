//! The View tab's display settings.

use clap::ValueEnum;
use eco_core::tree::Season;
use egui::{Response, Ui};

use super::simulation::Snapshot;
use crate::language::term;
use crate::window::{fields, sampling_rows, theme};
use crate::work::layers::{self, Overlay, OverlayOption};
use crate::work::render_settings::{Quality, RenderSettings, Style, Weather};
use crate::work::tree_export::DEFAULT_WIND;
use crate::work::wording::capitalised;

pub struct DisplaySettings {
    pub render_settings: RenderSettings,
    pub plants: bool,
    pub minimap: bool,
    pub statistics: bool,
    /// The name of the chosen one.
    overlay: Option<String>,
}

/// A drop-down list of a command-line flag's values, with the same help.
pub fn flag_combo_box<T: ValueEnum + PartialEq>(ui: &mut Ui, id: &str, value: &mut T) -> Response {
    let described = |option: &T| {
        option.to_possible_value().map(|about| {
            (
                option.clone(),
                about.get_name().replace("lod", tr!("display-level-of-detail")),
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
            (option.clone(), term(&capitalised(name)).to_owned(), term(help.as_deref().unwrap_or_default()))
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
            weather: Weather::Clear,
            surroundings: true,
            outline: true,
            wind: [0.0; 2],
            quality,
            lod: true,
            culling: true,
            lens: None,
        };
        Self { render_settings, plants: true, minimap: true, statistics: false, overlay: None }
    }

    pub fn is_windy(&self) -> bool {
        self.render_settings.wind != [0.0; 2]
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: Option<&Snapshot>) {
        let mut windy = self.is_windy();
        let settings = &mut self.render_settings;
        fields::row(ui, tr!("display-plants-as"), tr!("display-how-plants-are-drawn"), |ui| {
            flag_combo_box(ui, "style", &mut settings.style)
        });
        let offered = snapshot.map(offered_overlays).unwrap_or_default();
        let had_overlay = self.overlay.is_some();
        let options = offered.into_iter().map(|option| (Some(option.name), option.label, option.help));
        let options = [(None, tr!("display-none").to_owned(), tr!("display-land-as-it-looks"))]
            .into_iter()
            .chain(options);
        fields::row(ui, tr!("display-overlay"), tr!("display-colour-land-by-one"), |ui| {
            fields::combo_box(ui, "overlay", &mut self.overlay, options)
        });
        // A closed canopy would hide the overlay.
        if had_overlay != self.overlay.is_some() {
            self.plants = had_overlay;
        }
        fields::row(ui, tr!("common-season"), tr!("display-time-of-year-it"), |ui| {
            fields::choice(ui, "season", &mut settings.season)
        });
        fields::row(ui, tr!("display-time-of-day"), tr!("display-solar-time-it-changes"), |ui| {
            fields::plain_slider(ui, &mut settings.hour, 0.0..=24.0)
        });
        fields::row(ui, tr!("common-weather"), tr!("display-sky-and-mist-or"), |ui| {
            flag_combo_box(ui, "weather", &mut settings.weather)
        });
        fields::row(ui, tr!("display-area"), tr!("display-only-growth-area-is"), |ui| {
            let toggles = ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                let help = tr!("display-go-on-beyond-growth");
                theme::toggle(ui, &mut settings.surroundings, tr!("display-surroundings"), help);
                theme::toggle(
                    ui,
                    &mut settings.outline,
                    tr!("display-outline"),
                    tr!("display-show-where-growth-area"),
                );
            });
            toggles.response
        });
        fields::row(ui, tr!("common-quality"), tr!("display-how-far-from-camera"), |ui| {
            flag_combo_box(ui, "quality", &mut settings.quality)
        });
        sampling_rows::lens(ui, &mut settings.lens);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            theme::toggle(ui, &mut self.plants, tr!("common-plants"), tr!("display-show-or-hide-plants"));
            theme::toggle(ui, &mut windy, tr!("common-wind"), tr!("display-let-wind-blow-and"));
            theme::toggle(ui, &mut self.minimap, tr!("display-map"), tr!("display-small-map-on-which"));
            theme::toggle(
                ui,
                &mut self.statistics,
                tr!("display-statistics"),
                tr!("display-frame-time-triangles-draw"),
            );
        });
        settings.wind = if windy { DEFAULT_WIND.into() } else { [0.0; 2] };
    }

    /// The chosen overlay. One that the model or the species no longer offer is dropped, and the plants return.
    pub fn overlay(&mut self, snapshot: &Snapshot) -> Option<Overlay> {
        let name = self.overlay.as_ref()?;
        let option = offered_overlays(snapshot).into_iter().find(|option| option.name == *name);
        if option.is_none() {
            self.overlay = None;
            self.plants = true;
        }
        option.map(|option| option.overlay)
    }
}

fn offered_overlays(snapshot: &Snapshot) -> Vec<OverlayOption> {
    layers::offered_overlays(snapshot.results.forest.model(), &snapshot.results.species)
}
