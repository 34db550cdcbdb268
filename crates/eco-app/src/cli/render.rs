use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, anyhow};
use eco_core::Species;
use eco_core::forest::{Habitat, Run, Scenario, Viewpoint};
use eco_core::tree::{Detail, Season};
use eco_render::Camera;
use serde_json::json;

use super::console::{milliseconds, number};
use super::land_options::ScenarioOptions;
use super::{Console, misuse, values};
use crate::library::Library;
use crate::work::film::{Film, Flight, MAX_FRAMES};
use crate::work::forest_export::{self, PLANT_BUDGET};
use crate::work::forest_stage::{Exhibit, ForestStage};
use crate::work::in_place::Twins;
use crate::work::memo::Shared;
use crate::work::presentation::{Presentation, Quality, Style};
use crate::work::studio::Studio;
use crate::work::tree_export::TreeExport;
use crate::work::tree_stage::Specimen;
use crate::work::world;

#[derive(clap::Args)]
pub struct Options {
    /// The year to draw [default: that of a saved run, or the scenario's, usually 180]
    #[arg(long, value_name = "N", value_parser = values::year)]
    year: Option<u32>,
    /// A picture (.png, .jpg, .bmp), a model of the growth area (.glb), or a folder for numbered PNGs
    #[arg(short, long, value_name = "PNG|GLB|DIR")]
    output: PathBuf,
    /// In place of the forest, draw the plant of this id (see simulate --plants) grown in its neighbours'
    /// shade, beside its twin from the open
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
    film: FilmOptions,
    /// The triangles of each mesh that plants share
    #[arg(long, value_name = "TRIANGLES", default_value_t = PLANT_BUDGET, help_heading = "Model")]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(Detail::LEAST_BUDGET)..))]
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
    /// The solar time, from 0 to 24
    #[arg(long, value_name = "H", default_value_t = 15.0, value_parser = values::hour)]
    hour: f32,
    /// The strength of the steady wind and of the gusts, each from 0 to 1
    #[arg(long, value_name = "STEADY,GUSTS", default_value = "0,0", value_parser = values::numbers::<2>)]
    wind: [f32; 2],
    /// How far out plants are drawn finely
    #[arg(long, default_value = "high")]
    quality: Quality,
    /// The samples along each side of a pixel
    #[arg(long, value_name = "1..4", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..=4))]
    supersample: u32,
    /// Letter the year and a legend onto the picture
    #[arg(long)]
    caption: bool,
    /// Draw every plant as its full mesh, which is very slow
    #[arg(long)]
    no_lod: bool,
    /// Draw what is out of sight too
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
        let (kind, film) = (eco_io::extension(&self.output), &self.film);
        let keyframes = self.picture.camera.len() + self.picture.viewpoint.len() > 1;
        let is_film = film.years.is_some() || film.frames.is_some();
        match (eco_io::image::EXTENSIONS.contains(&kind.as_str()), kind == "glb") {
            _ if keyframes && film.orbit.is_some() => {
                Err(misuse("a camera either orbits or follows keyframes"))
            }
            _ if !is_film && (keyframes || film.orbit.is_some() || film.part.is_some()) => {
                Err(misuse("a moving camera or a part needs a film: give --years or --frames"))
            }
            (true, _) | (_, true) if is_film => {
                Err(misuse("with --years or --frames, the output is a folder"))
            }
            (true, _) => Ok(Product::Picture),
            (_, true) => Ok(Product::Model),
            _ if is_film || kind.is_empty() || self.output.is_dir() => Ok(Product::Film),
            _ => Err(misuse(format!(
                "{}: the name must end in .png, .jpg, .bmp or .glb",
                self.output.display()
            ))),
        }
    }

    /// A single picture is a film of one frame.
    fn film(&self, scenario: &Scenario, habitat: &Habitat, year: u32) -> Result<Film> {
        let (&PictureOptions { size, view, hour, wind, quality, .. }, film) = (&self.picture, &self.film);
        let saved = |name: &String| {
            let known = || {
                scenario
                    .viewpoints
                    .iter()
                    .map(|viewpoint| format!("`{}`", viewpoint.name))
                    .reduce(|list, name| list + ", " + &name)
            };
            let missing = || {
                anyhow!(
                    "the scenario has no viewpoint `{name}`; it has {}",
                    known().as_deref().unwrap_or("none")
                )
            };
            scenario.viewpoints.iter().find(|viewpoint| viewpoint.name == *name).cloned().ok_or_else(missing)
        };
        let typed = self.picture.camera.iter().map(|&numbers| {
            Some(Viewpoint::new(numbers))
                .filter(|viewpoint| viewpoint.check().is_ok())
                .ok_or_else(|| misuse("--camera is far off the land"))
        });
        let cameras = typed
            .chain(self.picture.viewpoint.iter().map(saved))
            .map(|viewpoint| Ok(Camera::at(&viewpoint?, habitat)));
        let cameras = cameras.collect::<Result<Vec<Camera>>>()?;
        let camera = cameras
            .first()
            .copied()
            .unwrap_or_else(|| Camera::of_area(habitat, &habitat.area(), size[0] as f32 / size[1] as f32));
        let presentation = Presentation {
            style: view,
            season: self.season,
            hour,
            wind,
            quality,
            lod: !self.picture.no_lod,
            culling: !self.picture.no_culling,
        };
        let mut view = presentation.view(camera, size);
        view.supersampling = self.picture.supersample;

        let years = film.years.clone().unwrap_or(year..=year);
        let frames = film.frames.unwrap_or(Film::frames_for(&years, film.frames_per_year));
        let part = film.part.clone().unwrap_or(0..=frames - 1);
        if frames > MAX_FRAMES || *part.end() >= frames {
            return Err(misuse(format!(
                "the film has frames 0..{}; it may have {MAX_FRAMES}, and --part must lie within it",
                frames - 1
            )));
        }
        let flight = if cameras.len() > 1 {
            Flight::Keyframes(cameras)
        } else {
            Flight::Orbit(film.orbit.unwrap_or(0.0))
        };
        Ok(Film { years, frames, part, flight, caption: self.picture.caption, view })
    }
}

fn in_place(options: &Options, run: &Run, id: u64, species: &[Species], console: &Console) -> Result<()> {
    let forest = run.forest();
    let plant = forest.plants().iter().find(|plant| plant.id == id).ok_or_else(|| {
        anyhow!("no plant has the id {id} in year {}; `sylva simulate --plants` lists them", forest.year())
    })?;
    let twins = Twins::grow(run, plant, &species[usize::from(plant.species)], || true)?;
    let specimen = Specimen { season: options.season, ..twins.specimen.clone() };
    let mut export = TreeExport::default();
    let view = export.framing(&specimen, options.picture.size)?;
    console.wrote(&export.still(&specimen, &view, &options.output, console)?);
    let (mut facts, mut prose) = (
        json!({"year": forest.year()}),
        format!("{:16}{:>12}{:>12}", specimen.species.name, "in the forest", "in the open"),
    );
    for (label, key, [in_forest, in_open]) in twins.figures() {
        (facts["in_forest"][key], facts["in_open"][key]) = (number(in_forest), number(in_open));
        prose += &format!("\n{label:16}{in_forest:11.2} m{in_open:10.2} m");
    }
    console.conclude(&facts, &prose)
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let (product, output) = (options.product()?, &options.output);
    let (scenario, mut world) = options.scenario.open(None, library, console)?;
    options.scenario.spare_inputs(&scenario, &[output])?;
    let species = world.species(&scenario, library, &[])?;
    let (mut stage, studio) = (ForestStage::default(), Studio::default());
    console.notes(&world.notes(&scenario, &species, true, console)?);
    let year = options.year.or(world.saved_year()).unwrap_or(scenario.years);
    let run = world.run(&scenario, &species, console)?;
    if let Some(id) = options.in_place {
        world::advance(run, year, console)?;
        return in_place(options, run, id, &scenario.changed(&species), console);
    }
    let film = options.film(&scenario, run.forest().habitat(), year)?;
    let adapter = (product != Product::Model)
        .then(|| studio.with(|renderer| Ok(renderer.gpu().name().to_owned())))
        .transpose()?;

    world::advance(run, *film.years.start(), console)?;
    let mut exhibit = Exhibit {
        forest: Shared(run.forest().clone()),
        earlier: None,
        species: scenario.changed(&species),
        season: options.season,
        overlay: None,
    };
    let (mut files, mut times) = (vec![output.clone()], None);
    match product {
        Product::Model => {
            forest_export::model(&exhibit, options.budget, options.min_height, output, console)?
        }
        Product::Picture => forest_export::picture(
            &mut stage,
            &studio,
            &exhibit,
            &film.view,
            film.caption.then_some(year),
            output,
            console,
        )?,
        Product::Film => {
            stage.prepare(&studio, &exhibit, console)?;
            let start = Instant::now();
            let shot = film.shoot(&mut stage, &studio, run, exhibit.clone(), output, console)?;
            (files, times) = (shot.files, Some([start.elapsed(), shot.drawing]));
            exhibit.forest = Shared(run.forest().clone());
        }
    }
    console.notes(&Vec::from_iter(world::barren_note(run)));
    console.wrote(&files);

    let (year, plants) = (run.forest().year(), run.forest().plants().len());
    let mut facts = json!({"year": year, "plants": plants});
    if console.wants_json() && product != Product::Model {
        // A film's last picture may have been between years, so it takes one more to warm this one.
        if product == Product::Film {
            stage.draw(&studio, &exhibit, &film.view, console)?;
        }
        let warm = stage.draw(&studio, &exhibit, &film.view, console)?;
        facts = json!({
            "year": year, "plants": plants, "frames": files.len(), "triangles": warm.frame.triangles, "draw_calls": warm.frame.draw_calls,
            "frame_ms": milliseconds(warm.took), "gpu_bytes": warm.memory_bytes, "adapter": adapter,
        });
    }
    if let Some([film, drawing]) = times {
        (facts["film_ms"], facts["drawing_ms"]) = (milliseconds(film), milliseconds(drawing));
    }
    console.conclude(
        &facts,
        &format!(
            "year {year}: {plants} plants{}",
            adapter.map(|adapter| format!(", drawn on {adapter}")).unwrap_or_default()
        ),
    )
}
