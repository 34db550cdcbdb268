//! `sylva tree`: grows, measures and exports one tree.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use eco_core::tree::{Detail, Order, Season, Shape, Textures};
use eco_render::{Camera, Shading};
use glam::Vec3;
use serde_json::json;

use super::console::{milliseconds, number};
use super::sampling_options::SamplingOptions;
use super::{Console, usage_error, values};
use crate::library::Library;
use crate::work::tree_export::{
    DEFAULT_FRAMES, Framing, MAX_FRAMES, MAX_LEVELS, ModelOptions, Sequence, Shot, TreeExport, TreeOutput,
    supports_levels,
};
use crate::work::tree_pipeline::Specimen;
use crate::work::{guard, wording};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    Lit,
    Unlit,
    Wireframe,
    /// Coloured by Gravelius's order
    G,
    /// Coloured by Weibull's order
    W,
}

#[derive(clap::Args)]
pub struct Options {
    /// A built-in species, a species file, or a file of Arbaro (.xml), Lparser (.ls) or Tovaryš
    species: PathBuf,
    /// The random seed, which picks the individual
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// From 0, a seed, to 1, full-grown
    #[arg(long, value_name = "0..1", default_value_t = 1.0, value_parser = values::fraction)]
    age: f32,
    /// For a Weber-Penn tree: only its first N levels, with no leaves
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    levels: Option<u32>,
    /// For an L-system: how often its word is rewritten
    #[arg(long, value_name = "N", value_parser = values::finite)]
    depth: Option<f32>,
    /// For an L-system: the height to scale it to
    #[arg(long, value_name = "M", value_parser = values::positive)]
    height: Option<f32>,
    /// For a light-driven tree: the years that it grows for
    #[arg(long, value_name = "N")]
    years: Option<u32>,
    /// spring, summer, autumn or bare
    #[arg(long, default_value = "summer", value_parser = values::season)]
    season: Season,
    /// The most triangles; or a list, such as 20000,6000,1500, with those of each level of detail [default: as many as every twig and leaf take]
    #[arg(long, value_name = "TRIANGLES", value_delimiter = ',', action = clap::ArgAction::Set, value_parser = clap::value_parser!(u32).range(i64::from(Detail::MIN_BUDGET)..))]
    budget: Vec<u32>,
    /// A model (.glb, .obj, .pov), a picture (.png, .jpg, .bmp), the species (.ron), or a sequence's folder
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Levels of detail in a GLB or OBJ, each with a quarter of the triangles of the one before unless --budget lists its own
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEVELS)))]
    lods: u32,
    /// Add a last level of detail to a GLB or OBJ: a billboard with baked colour and normals
    #[arg(long)]
    billboard: bool,
    /// Make the wood one closed surface, in place of a closed tube for each stem
    #[arg(long)]
    weld: bool,
    /// Give every leaf of a model a card of its own, in place of sprays, for close-ups: about a million triangles
    #[arg(long, conflicts_with = "budget")]
    single_leaves: bool,
    /// The width of a model's leaf texture: 256, 512, 1024, 2048 or 4096. Bark and billboard are half as wide
    #[arg(long, value_name = "PIXELS", default_value_t = Textures::DEFAULT_SIZE, value_parser = texture_size)]
    texture_size: u32,
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = values::size, help_heading = "Pictures")]
    size: [u32; 2],
    /// Stand this far from the trunk and this high, in metres, facing it on this bearing and looking this far down, in degrees [default: the whole tree]
    #[arg(long, value_name = "AWAY,UP,BEARING,PITCH", value_parser = values::numbers::<4>, allow_hyphen_values = true, help_heading = "Pictures")]
    camera: Option<[f32; 4]>,
    /// Leave out ground and sky, in a PNG
    #[arg(long, help_heading = "Pictures")]
    transparent: bool,
    /// How the tree is coloured
    #[arg(long, default_value = "lit", help_heading = "Pictures")]
    shading: Style,
    /// Leave out the foliage
    #[arg(long, help_heading = "Pictures")]
    no_leaves: bool,
    /// The strength of the steady wind and of the gusts, each from 0 to 1 [default: calm, or 0.2,0.6 in a wind sequence]
    #[arg(long, value_name = "STEADY,GUSTS", value_parser = values::numbers::<2>, help_heading = "Pictures")]
    wind: Option<[f32; 2]>,
    /// Write numbered PNGs into the output folder
    #[arg(long, requires = "output", help_heading = "Pictures")]
    sequence: Option<Sequence>,
    /// The pictures in a sequence
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FRAMES, requires = "sequence", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_FRAMES)), help_heading = "Pictures")]
    frames: u32,
    #[command(flatten)]
    sampling: SamplingOptions,
}

fn texture_size(text: &str) -> Result<u32, String> {
    let size = text.parse().ok().filter(|size| Textures::SIZES.contains(size));
    size.ok_or_else(|| {
        format!("it must be one of {}", Textures::SIZES.map(|size| size.to_string()).join(", "))
    })
}

impl Options {
    fn model_options(&self) -> Result<ModelOptions> {
        let budgets = &self.budget;
        if budgets.len() > MAX_LEVELS as usize {
            return Err(usage_error(format!(
                "--budget lists {} levels, but the most is {MAX_LEVELS}",
                budgets.len()
            )));
        }
        if let Some(pair) = budgets.windows(2).find(|pair| pair[1] > pair[0]) {
            return Err(usage_error(format!(
                "--budget has {} after {}, but the finest level comes first",
                pair[1], pair[0]
            )));
        }
        Ok(ModelOptions {
            levels: self.lods.max(budgets.len() as u32),
            coarser_budgets: std::array::from_fn(|level| budgets.get(level + 1).copied()),
            billboard: self.billboard,
            weld: self.weld,
            single_leaves: self.single_leaves,
            texture_size: self.texture_size,
        })
    }

    fn shot(&self) -> Shot {
        let mut shot = Shot::whole_tree(self.size);
        if let Some([away_m, up_m, bearing, pitch]) = self.camera {
            let (east, north) = bearing.to_radians().sin_cos();
            let eye = Vec3::new(-east * away_m, up_m, north * away_m);
            shot.view.camera =
                Camera::from_eye(eye, bearing, pitch.clamp(-Camera::MAX_PITCH, Camera::MAX_PITCH));
            shot.framing = Framing::AsGiven;
        }
        shot.lens = self.sampling.lens();
        shot.passes = self.sampling.passes;
        let view = &mut shot.view;
        [view.wind.steady, view.wind.gusts] =
            self.wind.unwrap_or_default().map(|strength| strength.clamp(0.0, 1.0));
        view.transparent = self.transparent;
        view.leaves = !self.no_leaves;
        view.shading = match self.shading {
            Style::Lit => Shading::Lit,
            Style::Unlit => Shading::Unlit,
            Style::Wireframe => Shading::Wireframe,
            Style::G => Shading::ByOrder(Order::Gravelius),
            Style::W => Shading::ByOrder(Order::Weibull),
        };
        shot
    }

    /// Applies the flags that belong to one tree model.
    fn apply_model_flags(&self, shape: &mut Shape) -> Result<()> {
        match (&mut *shape, self.levels, self.years, self.depth.or(self.height)) {
            (_, None, None, None) => {}
            (Shape::WeberPenn(_), Some(stage), None, None) | (Shape::Light(_), None, Some(stage), None) => {
                *shape = shape.up_to(stage)
            }
            (Shape::LSystem(lsystem), None, None, _) => {
                lsystem.depth = self.depth.unwrap_or(lsystem.depth);
                lsystem.height = self.height.or(lsystem.height);
            }
            _ => {
                return Err(usage_error(format!(
                    "the model of this species is {}; --levels is for Weber-Penn trees, --depth and --height for L-systems, and --years for light-driven trees",
                    shape.describe()[1]
                )));
            }
        }
        Ok(())
    }
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let loaded = library.species(&options.species)?;
    console.notes(&wording::species_notes(&loaded));
    let mut species = loaded.species;
    options.apply_model_flags(&mut species.shape)?;
    let specimen = Specimen {
        species,
        seed: options.seed,
        age: options.age,
        season: options.season,
        detail: options.model_options()?.detail(options.budget.first().copied(), 0),
        skeleton: None,
    };
    let start = Instant::now();
    let mut exporter = TreeExport::default();
    let built = exporter
        .pipeline
        .build(&specimen)
        .map_err(|error| error.context(options.species.display().to_string()))?;
    let build_time = start.elapsed();
    let tree = built.measures;
    let triangles = built.mesh.triangles();
    if let Some(output) = &options.output {
        console.wrote(&export(exporter, options, &specimen, output, console)?);
    }

    let leaves =
        if specimen.species.look.foliage_in(options.season) == Season::Bare { 0 } else { tree.leaves };
    let json = json!({
        "name": specimen.species.name, "segments": tree.segments, "stems": tree.stems, "leaves": leaves, "triangles": triangles,
        "height_m": number(tree.height_m), "lowest_m": number(tree.lowest_m), "reach_m": number(tree.reach_m),
        "branch_length_m": number(tree.branch_length_m), "max_g": tree.max_g, "max_w": tree.max_w, "build_ms": milliseconds(build_time),
    });
    let text = format!(
        "{}: {:.1} m high, reaching {:.1} m from the trunk\n{} segments in {} stems, {leaves} leaves or sprays, {triangles} triangles",
        specimen.species.name, tree.height_m, tree.reach_m, tree.segments, tree.stems
    );
    console.conclude(&json, &text)
}

fn export(
    mut exporter: TreeExport,
    options: &Options,
    specimen: &Specimen,
    output: &Path,
    console: &Console,
) -> Result<Vec<PathBuf>> {
    let kind = eco_io::extension(output);
    let is_model = eco_io::model::EXTENSIONS.contains(&kind.as_str());
    let is_picture = eco_io::image::EXTENSIONS.contains(&kind.as_str());
    let levels = [
        ("--lods", options.lods > 1),
        ("a list of budgets", options.budget.len() > 1),
        ("--billboard", options.billboard),
    ];
    if let Some((flag, _)) = levels.iter().find(|(_, is_given)| *is_given && !supports_levels(&kind)) {
        return Err(usage_error(format!("{flag} needs an output that ends in .glb or .obj")));
    }
    if options.transparent && kind != "png" && options.sequence.is_none() {
        return Err(usage_error("--transparent needs an output that ends in .png"));
    }
    guard::refuse_overwrite(&options.species, output)?;

    let product = match options.sequence {
        Some(_) if is_model || is_picture => {
            return Err(usage_error("with --sequence, the output is a folder"));
        }
        Some(kind) => TreeOutput::Sequence { shot: options.shot(), kind, frames: options.frames },
        None if is_model => TreeOutput::Model(options.model_options()?),
        None if is_picture => TreeOutput::Picture(options.shot()),
        None if kind == "ron" => {
            eco_io::species::write(output, &specimen.species)?;
            return Ok(vec![output.to_owned()]);
        }
        None => {
            return Err(usage_error(format!(
                "{}: the name must end in .glb, .obj, .pov, .png, .jpg, .bmp or .ron",
                output.display()
            )));
        }
    };
    exporter.write(specimen, &product, output, console)
}
