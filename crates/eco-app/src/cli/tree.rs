//! `sylva tree`: grows, measures and exports one tree.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use eco_core::Species;
use eco_core::tree::{Detail, Limbs, Order, Season, Shape, Textures};
use eco_render::{Camera, Shading};
use glam::Vec3;
use serde_json::json;

use super::console::{milliseconds, number};
use super::sampling_options::SamplingOptions;
use super::{Console, usage_error, values};
use crate::library::Library;
use crate::work::tree_export::{
    DEFAULT_FRAMES, Framing, MAX_FRAMES, MAX_LEVELS, MAX_VARIANTS, ModelOptions, Sequence, Shot, TreeExport,
    TreeOutput, supports_levels,
};
use crate::work::tree_pipeline::Specimen;
use crate::work::{guard, tree_fit, wording};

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
    /// The random seed, which picks the individual. A saved species names its own, as it does its age and season [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// From 0, a seed, to 1, full-grown [default: 1]
    #[arg(long, value_name = "0..1", value_parser = values::fraction)]
    age: Option<f32>,
    /// For a Weber-Penn tree: only its first N levels, with no leaves
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    levels: Option<u32>,
    /// For an L-system: how often its word is rewritten
    #[arg(long, value_name = "N", value_parser = values::finite)]
    depth: Option<f32>,
    /// The height of the full-grown tree, leaves included. For an L-system it is the height of the wood, and all is scaled alike
    #[arg(long, value_name = "M", value_parser = values::positive)]
    height: Option<f32>,
    /// The width of the full-grown tree, leaves included [default: in proportion to the height]
    #[arg(long, value_name = "M", value_parser = values::positive)]
    width: Option<f32>,
    /// The height of its lowest foliage
    #[arg(long, value_name = "M", value_parser = values::finite)]
    crown_base: Option<f32>,
    /// Fit a strand tree's graphs to a silhouette: dark on light or opaque on clear, with its foot at the bottom. Write the result to a .ron file to keep it
    #[arg(long, value_name = "IMAGE")]
    fit: Option<PathBuf>,
    /// For a light-driven tree: the years that it grows for
    #[arg(long, value_name = "N")]
    years: Option<u32>,
    /// spring, summer, autumn or bare [default: summer]
    #[arg(long, value_parser = values::season)]
    season: Option<Season>,
    /// The time of year, in place of a season: 1 is the start of January, 4.5 the middle of April and 13 the end of December
    #[arg(long, conflicts_with = "season", value_parser = values::month)]
    month: Option<f32>,
    /// The most triangles; or a list, such as 20000,6000,1500, with those of each level of detail [default: as many as every twig and leaf take]
    #[arg(long, value_name = "TRIANGLES", value_delimiter = ',', action = clap::ArgAction::Set, value_parser = clap::value_parser!(u32).range(i64::from(Detail::MIN_BUDGET)..))]
    budget: Vec<u32>,
    /// A model (.glb, .obj, .pov), a picture (.png, .jpg, .bmp), the species (.ron), or a sequence's folder
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Levels of detail in a GLB or OBJ, each with a quarter of the triangles of the one before unless --budget lists its own
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEVELS)))]
    lods: u32,
    /// Write this many individuals, from --seed on, into one GLB or OBJ. They share their textures
    #[arg(long, value_name = "N", requires = "output", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_VARIANTS)))]
    variants: Option<u32>,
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

    /// Applies the flags that choose the individual and its size. Returns the overlap of any fit.
    fn apply(&self, species: &mut Species, console: &Console) -> Result<Option<f32>> {
        self.apply_model_flags(&mut species.shape)?;
        let individual = &mut species.individual;
        individual.seed = self.seed.unwrap_or(individual.seed);
        individual.age = self.age.unwrap_or(individual.age);
        individual.season = self.season.unwrap_or(individual.season);
        individual.month = self.month.or(individual.month.filter(|_| self.season.is_none()));

        let mut overlap = None;
        if let Some(image) = &self.fit {
            let target = tree_fit::read_silhouette(image)?;
            let own_height_m =
                || species.skeleton(species.individual.seed).map(|tree| tree.extents(&species.look).high.y);
            let height_m = self.height.map_or_else(own_height_m, Ok)?;
            let fitted = tree_fit::fit(species, target, height_m, console, |_| ())?;
            fitted.apply_to(species);
            overlap = Some(fitted.overlap);
        }
        // Given alone, it sets an L-system's own height, which is that of the wood.
        let has_own_height =
            matches!(species.shape, Shape::LSystem(_)) && self.width.or(self.crown_base).is_none();
        let height = self.height.filter(|_| !has_own_height);
        let size = &mut species.shaping.size;
        if height.or(self.width).or(self.crown_base).is_some() {
            let own = if size.enabled { size.clone() } else { Default::default() };
            size.enabled = true;
            size.height = height.or(own.height);
            size.width = self.width.or(own.width);
            size.crown_base = self.crown_base.or(own.crown_base);
        }
        Ok(overlap)
    }

    /// Applies the flags that belong to one tree model.
    fn apply_model_flags(&self, shape: &mut Shape) -> Result<()> {
        match (&mut *shape, self.levels, self.years, self.depth) {
            (Shape::WeberPenn(_), Some(stage), None, None) | (Shape::Light(_), None, Some(stage), None) => {
                *shape = shape.up_to(stage)
            }
            (Shape::LSystem(lsystem), None, None, _) => {
                lsystem.depth = self.depth.unwrap_or(lsystem.depth);
                lsystem.height = self.height.or(lsystem.height);
            }
            (_, None, None, None) => {}
            _ => {
                return Err(usage_error(format!(
                    "the model of this species is {}; --levels is for Weber-Penn trees, --depth for L-systems, and --years for light-driven trees",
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
    let overlap = options.apply(&mut species, console)?;
    let specimen = Specimen {
        detail: options.model_options()?.detail(options.budget.first().copied(), 0),
        ..Specimen::of(species)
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

    let leaves = if specimen.species.look.phenology(specimen.individual().time_of_year()).is_bare() {
        0
    } else {
        tree.leaves
    };
    let extents = built.extents;
    let mut json = json!({
        "name": specimen.species.name, "segments": tree.segments, "stems": tree.stems, "leaves": leaves, "triangles": triangles,
        "height_m": number(tree.height_m), "lowest_m": number(tree.lowest_m), "reach_m": number(tree.reach_m),
        "branch_length_m": number(tree.branch_length_m), "max_g": tree.max_g, "max_w": tree.max_w, "build_ms": milliseconds(build_time),
        "top_m": number(extents.high.y), "width_m": number(extents.width_m()), "crown_base_m": number(extents.low.y),
    });
    let mut text = format!(
        "{}: {:.1} m high and {:.1} m wide, leaves included\n{} segments in {} stems, {leaves} leaves or sprays, {triangles} triangles",
        specimen.species.name,
        extents.high.y,
        extents.width_m(),
        tree.segments,
        tree.stems
    );
    if let Some(overlap) = overlap {
        json["overlap"] = number(overlap);
        text += &format!("\nits outline overlaps the silhouette by {overlap:.2}");
    }
    let limbs = Limbs::of(&built.mature);
    for (number, edit) in (1..).zip(&specimen.species.shaping.edits) {
        if edit.enabled && built.mature.limb_of(&limbs, edit).is_none() {
            text += &format!("\nthe limb of edit {number} is gone, so that edit does nothing");
        }
    }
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
        ("--variants", options.variants.is_some()),
    ];
    if let Some((flag, _)) = levels.iter().find(|(_, is_given)| *is_given && !supports_levels(&kind)) {
        return Err(usage_error(format!("{flag} needs an output that ends in .glb or .obj")));
    }
    if options.transparent && kind != "png" && options.sequence.is_none() {
        return Err(usage_error("--transparent needs an output that ends in .png"));
    }
    [&options.species]
        .into_iter()
        .chain(&options.fit)
        .try_for_each(|input| guard::refuse_overwrite(input, output))?;

    let product = match options.sequence {
        Some(_) if is_model || is_picture => {
            return Err(usage_error("with --sequence, the output is a folder"));
        }
        Some(kind) => TreeOutput::Sequence { shot: options.shot(), kind, frames: options.frames },
        None if is_model => match options.variants {
            Some(count) => {
                let seeds = (0..count).map(|step| specimen.individual().seed.wrapping_add(step.into()));
                TreeOutput::Variants(options.model_options()?, seeds.collect())
            }
            None => TreeOutput::Model(options.model_options()?),
        },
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
