//! How a forest is shown, apart from where it is seen from.

use eco_core::tree::Season;
use eco_core::{Species, ramp_colour};
use eco_render::{Camera, Lod, Shading, View};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// As it would look
    Realistic,
    /// The circle that each plant claims, in its species' colour
    Schematic,
    /// The edges of the triangles
    Wireframe,
    /// Each plant by the level of detail that it is drawn at
    Lod,
    /// Each plant by its age
    Age,
    /// Each plant by how well its place suits it
    Vigour,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Quality {
    /// Fastest: meshes only for the nearest trees, and sparse grass
    Low,
    /// For machines with no graphics card
    Medium,
    /// Meshes cast shadows, and shadows sway
    High,
    /// Meshes and single trees out to half as far again
    Highest,
}

impl Quality {
    pub fn detail(self) -> f32 {
        [0.4, 0.6, 1.0, 1.5][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Presentation {
    pub style: Style,
    pub season: Season,
    pub hour: f32,
    /// The strengths of the steady wind and of the gusts.
    pub wind: [f32; 2],
    pub quality: Quality,
    pub lod: bool,
    pub culling: bool,
}

impl Presentation {
    pub fn view(&self, camera: Camera, size: [u32; 2]) -> View {
        let mut view = View::new(camera, size);
        view.shading = [
            Shading::Lit,
            Shading::Schematic,
            Shading::Wireframe,
            Shading::ByLod,
            Shading::ByAge,
            Shading::ByVigour,
        ][self.style as usize];
        [view.wind.steady, view.wind.gusts] = self.wind.map(|strength| strength.clamp(0.0, 1.0));
        (view.season, view.hour, view.detail, view.culling) =
            (self.season, self.hour, self.quality.detail(), self.culling);
        view.lod = if self.lod { Lod::Auto } else { Lod::Only(0) };
        view
    }
}

/// What the colours of a picture mean: a colour and a label for each. A picture that is not coloured by
/// anything else has its species' chart colours.
pub fn key(shading: Shading, species: &[Species]) -> Vec<([u8; 3], String)> {
    let along_ramp = |labels: &[&str]| {
        let entry = |(step, label): (usize, &&str)| {
            (ramp_colour(&Shading::RAMP, step as f32 / (labels.len() - 1) as f32), (*label).to_owned())
        };
        labels.iter().enumerate().map(entry).collect()
    };
    match shading {
        Shading::ByLod => along_ramp(&["clusters", "impostors", "mesh 3", "mesh 2", "mesh 1", "full mesh"]),
        Shading::ByAge => along_ramp(&["0 years", "50", "100", "150", "200 or more"]),
        Shading::ByVigour => along_ramp(&["vigour 0.5 or less", "0.62", "0.75", "0.88", "1"]),
        _ => species.iter().map(|species| (species.ecology.chart_colour, species.name.clone())).collect(),
    }
}
