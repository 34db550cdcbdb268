//! The settings for rendering a forest, apart from the camera.

use eco_core::tree::Season;
use eco_core::{Species, ramp_colour};
use eco_render::{Camera, Lod, Shading, View};

use super::lens::{DEPTH_OF_FIELD_PASSES, Lens};
use crate::language::term;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// As it would look
    Realistic,
    /// Each plant's crown as a circle, in its species' colour
    Schematic,
    /// The edges of the triangles
    Wireframe,
    /// Each plant by the level of detail that it is drawn at
    Lod,
    /// Each plant by its age
    Age,
    /// Each plant by its vigour, the suitability of its site
    Vigour,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Quality {
    /// Fastest: meshes only for the nearest trees, and sparse grass
    Low,
    /// For machines with no graphics card
    Medium,
    /// Soft shadows that sway, traced sky light, and reflections
    High,
    /// Meshes and single trees out to half as far again
    Highest,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Weather {
    /// Sun, and scattered cloud
    Clear,
    /// A closed cover of cloud, and no shadows of the sun
    Overcast,
    /// A veiled sun, and mist near the ground
    Mist,
    /// Sun on lying snow
    Snow,
}

impl Quality {
    /// The factor on the distances at which levels of detail change.
    pub fn detail(self) -> f32 {
        match self {
            Self::Low => 0.4,
            Self::Medium => 0.6,
            Self::High => 1.0,
            Self::Highest => 1.5,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RenderSettings {
    pub style: Style,
    pub season: Season,
    pub hour: f32,
    pub weather: Weather,
    /// Whether land and forest go on beyond what is simulated.
    pub surroundings: bool,
    /// Whether the growth area is outlined.
    pub outline: bool,
    /// The strengths of the steady wind and of the gusts.
    pub wind: [f32; 2],
    pub quality: Quality,
    pub lod: bool,
    pub culling: bool,
    pub lens: Option<Lens>,
}

impl RenderSettings {
    pub fn view(&self, camera: Camera, size: [u32; 2]) -> View {
        let mut view = View::new(camera, size);
        view.shading = match self.style {
            Style::Realistic => Shading::Lit,
            Style::Schematic => Shading::Schematic,
            Style::Wireframe => Shading::Wireframe,
            Style::Lod => Shading::ByLod,
            Style::Age => Shading::ByAge,
            Style::Vigour => Shading::ByVigour,
        };
        [view.wind.steady, view.wind.gusts] = self.wind.map(|strength| strength.clamp(0.0, 1.0));
        view.season = self.season;
        view.hour = self.hour;
        view.weather = match self.weather {
            Weather::Clear => eco_render::Weather::Clear,
            Weather::Overcast => eco_render::Weather::Overcast,
            Weather::Mist => eco_render::Weather::Mist,
            Weather::Snow => eco_render::Weather::Snow,
        };
        view.surroundings = self.surroundings;
        view.outline_area = self.outline;
        view.detail = self.quality.detail();
        view.depth_of_field = self.lens.map(|lens| lens.depth_of_field(&view));
        view.culling = self.culling;
        view.lod = if self.lod { Lod::Auto } else { Lod::Only(0) };
        view
    }
}

/// The passes of a picture of `view` if the user names no number. The frames of a film are many and seen briefly.
pub fn default_passes(view: &View, is_film: bool) -> u32 {
    match view.detail {
        _ if view.depth_of_field.is_some() => DEPTH_OF_FIELD_PASSES,
        detail if detail >= Quality::Highest.detail() => {
            if is_film {
                4
            } else {
                16
            }
        }
        detail if detail >= Quality::High.detail() && !is_film => 4,
        _ => 1,
    }
}

/// The colours and labels of a picture's legend. Unless `shading` is a colour ramp, they are the species'.
pub fn legend_entries(shading: Shading, species: &[Species]) -> Vec<([u8; 3], String)> {
    let along_ramp = |labels: &[&str]| {
        let entry = |(step, label): (usize, &&str)| {
            (ramp_colour(&Shading::RAMP, step as f32 / (labels.len() - 1) as f32), decimal!("{label}"))
        };
        labels.iter().enumerate().map(entry).collect()
    };
    match shading {
        Shading::ByLod => along_ramp(&[
            tr!("render-settings-clusters"),
            tr!("render-settings-impostors"),
            tr!("render-settings-mesh-3"),
            tr!("render-settings-mesh-2"),
            tr!("render-settings-mesh-1"),
            tr!("render-settings-full-mesh"),
        ]),
        Shading::ByAge => along_ramp(&[
            tr!("render-settings-0-years"),
            "50",
            "100",
            "150",
            tr!("render-settings-200-or-more"),
        ]),
        Shading::ByVigour => along_ramp(&[tr!("render-settings-vigour-0-5-or"), "0.62", "0.75", "0.88", "1"]),
        _ => species
            .iter()
            .map(|species| (species.ecology.chart_colour, term(&species.name).to_owned()))
            .collect(),
    }
}
