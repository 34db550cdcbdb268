use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use eco_core::Species;
use eco_core::forest::{Habitat, ModelKind, Run, Scenario, Viewpoint};
use eco_core::tree::{Detail, Season};
use eco_render::{Camera, View};
use serde_json::json;

use super::console::{milliseconds, number};
use super::sampling_options::SamplingOptions;
use super::scenario_options::ScenarioOptions;
use super::{Console, summary, usage_error, values};
use crate::library::Library;
use crate::work::film::{CameraPath, Film, FrameCount, FrameRange, MAX_FRAMES};
use crate::work::forest_export::{DEFAULT_TRIANGLE_BUDGET, ForestExport, ForestOutput};
use crate::work::forest_pipeline::{DisplayedForest, ForestPipeline};
use crate::work::in_place::GrowthComparison;
use crate::work::layers::{self, Overlay};
use crate::work::memo::Shared;
use crate::work::model_choice::model_name;
use crate::work::render_settings::{Quality, RenderSettings, Style, Weather, default_passes};
use crate::work::scenario_pipeline;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_export::{Shot, TreeExport, TreeOutput};

#[derive(clap::Args)]
pub struct Options {
    /// The year to draw [default: that of a saved run, or the scenario's, usually 180]
    #[arg(long, value_name = "N", value_parser = values::year)]
    year: Option<u32>,
    /// A picture (.png, .jpg, .bmp), a model of the growth area (.glb), or a folder for numbered PNGs
    #[arg(short, long, value_name = "PNG|GLB|DIR")]
    output: PathBuf,
    /// In place of the forest, draw the plant of this id (see simulate --plants) grown in its neighbours'
    /// shade, beside an open-grown tree from the same seed
    #[arg(long, value_name = "ID", conflicts_with_all = ["years", "frames", "camera", "viewpoint"])]
    in_place: Option<u64>,
    /// spring, summer, autumn or bare
    #[arg(long, default_value = "summer", value_parser = values::season)]
    season: Season,
    #[command(flatten)]
    scenario: ScenarioOptions,
    #[command(flatten)]
    picture: PictureOptions,
    #[command(flatten)]
    sampling: SamplingOptions,
    #[command(flatten)]
    film: FilmOptions,
    /// The triangles of each mesh that plants share
    #[arg(long, value_name = "TRIANGLES", default_value_t = DEFAULT_TRIANGLE_BUDGET, help_heading = "Model")]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(Detail::MIN_BUDGET)..))]
    budget: u32,
    /// Leave out plants that are lower than this
    #[arg(long, value_name = "M", default_value_t = 0.0, value_parser = values::finite, help_heading = "Model")]
    min_height: f32,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Picture")]
struct PictureOptions {
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    size: [u32; 2],
    /// Metres east and north of the terrain's south-west corner and above the ground, then the compass
    /// bearing and the degrees downward. Several are a film's keyframes [default: the whole growth area]
    #[arg(long, value_name = "X,Y,UP,BEARING,PITCH", allow_hyphen_values = true, value_parser = values::numbers::<5>)]
    camera: Vec<[f32; 5]>,
    /// A viewpoint that is saved in the scenario. Several are a film's keyframes
    #[arg(long, value_name = "NAME", conflicts_with = "camera")]
    viewpoint: Vec<String>,
    /// How the plants are shown
    #[arg(long, default_value = "realistic")]
    view: Style,
    /// Colour the land, and hide the plants: elevation, slope, moisture, wind, sun, catchment or water-depth;
    /// vigour:SPECIES in the classic model; warmth, drought, light or site-index:SPECIES in the calibrated one.
    /// --caption adds its legend
    #[arg(long, value_name = "NAME", conflicts_with = "in_place")]
    overlay: Option<String>,
    /// Show the plants on the overlay
    #[arg(long, requires = "overlay")]
    with_plants: bool,
    /// Draw only the land
    #[arg(long, conflicts_with_all = ["with_plants", "in_place"])]
    no_plants: bool,
    /// The solar time, from 0 to 24
    #[arg(long, value_name = "H", default_value_t = 15.0, value_parser = values::hour)]
    hour: f32,
    /// The sky, and mist or snow. It changes only the look
    #[arg(long, default_value = "clear")]
    weather: Weather,
    /// Draw the terrain as a slab, with no made-up land or forest round what is simulated
    #[arg(long)]
    slab: bool,
    /// Outline the growth area, which is all that is simulated
    #[arg(long)]
    outline: bool,
    /// The strength of the steady wind and of the gusts, each from 0 to 1
    #[arg(long, value_name = "STEADY,GUSTS", default_value = "0,0", value_parser = values::numbers::<2>)]
    wind: [f32; 2],
    /// How far from the camera plants keep their detail
    #[arg(long, default_value = "high")]
    quality: Quality,
    /// The samples along each side of a pixel
    #[arg(long, value_name = "1..4", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..=4))]
    supersample: u32,
    /// Draw the year and a legend on the picture
    #[arg(long)]
    caption: bool,
    /// Draw every plant as its full mesh, which is very slow
    #[arg(long)]
    no_lod: bool,
    /// Turn culling off, and draw what is out of sight too
    #[arg(long)]
    no_culling: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Film")]
struct FilmOptions {
    /// Draw these years, the last included, into a folder
    #[arg(long, value_name = "A..B", conflicts_with = "year", value_parser = values::range)]
    years: Option<RangeInclusive<u32>>,
    /// Frames from each year to the next, through which plants grow smoothly
    #[arg(long, value_name = "N", default_value_t = 1, requires = "years", value_parser = clap::value_parser!(u32).range(1..))]
    frames_per_year: u32,
    /// The number of frames in all, spread evenly over the years or all in one --year
    #[arg(long, value_name = "N", conflicts_with = "frames_per_year", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Draw only these frames, numbered from 0, so that machines can share a film
    #[arg(long, value_name = "A..B", value_parser = values::range)]
    part: Option<RangeInclusive<u32>>,
    /// Take the camera this far round what it looks at
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = values::finite)]
    orbit: Option<f32>,
}

#[derive(PartialEq)]
enum Product {
    Picture,
    Model,
    Film,
}

impl Options {
    fn product(&self) -> Result<Product> {
        let kind = eco_io::extension(&self.output);
        let film = &self.film;
        let keyframes = self.picture.camera.len() + self.picture.viewpoint.len() > 1;
        let is_film = film.years.is_some() || film.frames.is_some();
        match (eco_io::image::EXTENSIONS.contains(&kind.as_str()), kind == "glb") {
            _ if keyframes && film.orbit.is_some() => {
                Err(usage_error("a camera either orbits or follows keyframes"))
            }
            _ if !is_film && (keyframes || film.orbit.is_some() || film.part.is_some()) => {
                Err(usage_error("a moving camera or a part needs a film: give --years or --frames"))
            }
            (true, _) | (_, true) if is_film => {
                Err(usage_error("with --years or --frames, the output is a folder"))
            }
            (true, _) => Ok(Product::Picture),
            (_, true) if self.picture.overlay.is_some() => {
                Err(usage_error("--overlay is for pictures and films; `sylva terrain -o` exports layers"))
            }
            (_, true) => Ok(Product::Model),
            _ if is_film || kind.is_empty() || self.output.is_dir() => Ok(Product::Film),
            _ => Err(usage_error(format!(
                "{}: the name must end in .png, .jpg, .bmp or .glb",
                self.output.display()
            ))),
        }
    }

    /// The viewpoints of `--camera` or `--viewpoint`.
    fn viewpoints(&self, scenario: &Scenario) -> Result<Vec<Viewpoint>> {
        let saved = |name: &String| {
            scenario.viewpoints.iter().find(|viewpoint| viewpoint.name == *name).cloned().ok_or_else(|| {
                let known: Vec<_> =
                    scenario.viewpoints.iter().map(|viewpoint| format!("`{}`", viewpoint.name)).collect();
                let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
                anyhow!("the scenario has no viewpoint `{name}`; it has {known}")
            })
        };
        let typed = self.picture.camera.iter().map(|&numbers| {
            Some(Viewpoint::new(numbers))
                .filter(|viewpoint| viewpoint.check().is_ok())
                .ok_or_else(|| usage_error("--camera is far off the land"))
        });
        typed.chain(self.picture.viewpoint.iter().map(saved)).collect()
    }

    /// The view from `viewpoint`, or else of the whole growth area, in each of `panes` that lie side by side.
    fn view(&self, viewpoint: Option<&Viewpoint>, habitat: &Habitat, panes: f32) -> View {
        let PictureOptions { size, view, hour, wind, quality, .. } = self.picture;
        let camera = match viewpoint {
            Some(viewpoint) => Camera::at(viewpoint, habitat),
            None => Camera::of_area(habitat, &habitat.area(), size[0] as f32 / panes / size[1] as f32),
        };
        let render_settings = RenderSettings {
            style: view,
            season: self.season,
            hour,
            weather: self.picture.weather,
            surroundings: !self.picture.slab,
            outline: self.picture.outline,
            wind,
            quality,
            lod: !self.picture.no_lod,
            culling: !self.picture.no_culling,
            lens: self.sampling.lens(),
        };
        let mut view = render_settings.view(camera, size);
        view.supersampling = self.picture.supersample;
        let is_film = self.film.years.is_some() || self.film.frames.is_some();
        view.passes = self.sampling.passes.unwrap_or(default_passes(&view, is_film));
        view.plants = self.picture.with_plants || !(self.picture.no_plants || self.picture.overlay.is_some());
        view
    }

    /// The overlay of `--overlay`, for a forest of `species`.
    fn overlay(&self, model: ModelKind, species: &[Species]) -> Result<Option<Overlay>> {
        let Some(wanted) = &self.picture.overlay else { return Ok(None) };
        let offered = layers::offered_overlays(model, species);
        let plain = |name: &str| name.to_lowercase().replace('_', "-");
        if let Some(option) = offered.iter().find(|option| plain(&option.name) == plain(wanted)) {
            return Ok(Some(option.overlay.clone()));
        }
        let names: Vec<&str> = offered.iter().map(|option| option.name.as_str()).collect();
        let hint =
            if model == ModelKind::Classic { "; --climate adds warmth, drought and site index" } else { "" };
        Err(usage_error(format!(
            "there is no overlay `{wanted}` in this scenario of the {} model; there are {}{hint}",
            model_name(model),
            names.join(", ")
        )))
    }
}

impl FilmOptions {
    /// Without `--years`, all frames are in `year`.
    fn frames(&self, year: u32) -> Result<FrameRange> {
        let years = self.years.clone().unwrap_or(year..=year);
        let count = self.frames.map_or(FrameCount::PerYear(self.frames_per_year), FrameCount::Total);
        FrameRange::new(years, count, self.part.clone()).map_err(|error| {
            usage_error(format!(
                "the film has frames 0..{}; it may have {MAX_FRAMES}, and --part must lie within it",
                error.last_frame
            ))
        })
    }

    fn camera_path(&self, viewpoints: &[Viewpoint], habitat: &Habitat) -> CameraPath {
        if viewpoints.len() > 1 {
            CameraPath::through_viewpoints(viewpoints, habitat)
        } else {
            self.orbit.map_or(CameraPath::FIXED, CameraPath::Orbit)
        }
    }
}

fn in_place(options: &Options, run: &Run, id: u64, species: &[Species], console: &Console) -> Result<()> {
    let forest = run.forest();
    let plant = summary::plant_with_id(forest, id)?;
    let comparison = GrowthComparison::grow(run, &plant, &species[usize::from(plant.species)], || true)?;
    let specimen =
        comparison.specimen.with(|individual| (individual.season, individual.month) = (options.season, None));
    let shot = Shot {
        lens: options.sampling.lens(),
        passes: options.sampling.passes,
        ..Shot::whole_tree(options.picture.size)
    };
    let output = TreeOutput::by_extension(&options.output, shot);
    console.wrote(&TreeExport::default().write(&specimen, &output, &options.output, console)?);
    let mut summary = json!({"year": forest.year()});
    let mut text = format!("{:16}{:>12}{:>12}", specimen.species.name, "in the forest", "in the open");
    for (label, key, [in_forest, in_open]) in comparison.measures() {
        summary["in_forest"][key] = number(in_forest);
        summary["in_open"][key] = number(in_open);
        text += &format!("\n{label:16}{in_forest:11.2} m{in_open:10.2} m");
    }
    console.conclude(&summary, &text)
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let product = options.product()?;
    let (scenario, mut pipeline) = options.scenario.open(None, library, console)?;
    let species = options.scenario.prepare(&scenario, &mut pipeline, &[&options.output], library, console)?;
    let year = options.year.or(pipeline.saved_year()).unwrap_or(scenario.years);
    let run = pipeline.run(&scenario, &species, console)?;
    if let Some(id) = options.in_place {
        scenario_pipeline::advance(run, year, console)?;
        return in_place(options, run, id, &scenario.changed(&species), console);
    }

    // Describe the output, and open the adapter, before the years are simulated: either may fail.
    let habitat = run.forest().habitat();
    let viewpoints = options.viewpoints(&scenario)?;
    let view = options.view(viewpoints.first(), habitat, if scenario.branch.is_some() { 2.0 } else { 1.0 });
    let overlay = options.overlay(run.forest().model(), &scenario.changed(&species))?;
    let frames = options.film.frames(year)?;
    let first_year = frames.first_year();
    let caption = options.picture.caption;
    let output = match product {
        Product::Picture => ForestOutput::Picture { view, caption },
        Product::Model => {
            ForestOutput::Model { triangle_budget: options.budget, min_height_m: options.min_height }
        }
        Product::Film => {
            let camera_path = options.film.camera_path(&viewpoints, habitat);
            ForestOutput::Film(Film { frames, camera_path, caption, view })
        }
    };
    let shared_renderer = SharedRenderer::default();
    let adapter = (product != Product::Model)
        .then(|| shared_renderer.with(|renderer| Ok(renderer.gpu().name().to_owned())))
        .transpose()?;

    scenario_pipeline::advance(run, first_year, console)?;
    let second = match product {
        Product::Model => None,
        _ => pipeline.second_future_in(first_year, &scenario, &species, console)?,
    };
    let run = pipeline.run(&scenario, &species, console)?;
    let mut displayed = DisplayedForest {
        beside: second.map(|second| (second.forest, None)),
        forest: Shared(run.forest().clone()),
        earlier: None,
        species: scenario.changed(&species),
        season: options.season,
        overlay,
    };
    let mut forest_pipeline = ForestPipeline::default();
    let export = ForestExport {
        scenario: &scenario,
        displayed: &displayed,
        shared_renderer: &shared_renderer,
        pipeline: &mut forest_pipeline,
        run: Some(run),
    };
    let exported = export.write(&output, &options.output, console)?;
    console.notes(&Vec::from_iter(scenario_pipeline::no_recruitment_note(run)));
    console.wrote(&exported.files);

    let year = run.forest().year();
    let plants = run.forest().plant_count();
    let mut summary = json!({"year": year, "plants": plants, "model": model_name(run.forest().model())});
    if console.wants_json() && product != Product::Model {
        // The figures are those of one pass. A film's last frame may have been between years, and a picture's last pass
        // has another sun, so it may need a warm-up of its own.
        let needs_warm_up = product == Product::Film || view.passes > 1;
        let mut view = view;
        view.passes = 1;
        if needs_warm_up {
            displayed.forest = Shared(run.forest().clone());
            forest_pipeline.draw(&shared_renderer, &displayed, &view, console)?;
        }
        let warm = forest_pipeline.draw(&shared_renderer, &displayed, &view, console)?;
        summary["frames"] = json!(exported.files.len());
        summary["triangles"] = json!(warm.frame.triangles);
        summary["draw_calls"] = json!(warm.frame.draw_calls);
        summary["frame_ms"] = milliseconds(warm.took);
        summary["gpu_bytes"] = json!(warm.memory_bytes);
        summary["adapter"] = json!(adapter);
    }
    if let Some(times) = exported.film_times {
        summary["film_ms"] = milliseconds(times.total);
        summary["drawing_ms"] = milliseconds(times.drawing);
    }
    console.conclude(
        &summary,
        &format!(
            "year {year}: {plants} plants{}",
            adapter.map(|adapter| format!(", drawn on {adapter}")).unwrap_or_default()
        ),
    )
}
