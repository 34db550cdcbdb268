use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use eco_core::forest::Habitat;
use eco_core::tree::Season;
use eco_render::{Camera, View};
use glam::{Vec2, Vec3};
use serde_json::json;

use super::console::milliseconds;
use super::land_options::ScenarioOptions;
use super::{Console, misuse, values};
use crate::library::Library;
use crate::work::forest_stage::{Exhibit, ForestStage};
use crate::work::memo::Shared;
use crate::work::progress::Progress;
use crate::work::studio::Studio;
use crate::work::world::{World, species_of};

#[derive(clap::Args)]
pub struct Options {
    /// The year to draw
    #[arg(long, value_name = "N", default_value_t = 180, value_parser = values::year)]
    year: u32,
    /// Draw each of these years, the last included, into a folder
    #[arg(long, value_name = "A..B", conflicts_with = "year", value_parser = values::years)]
    years: Option<RangeInclusive<u32>>,
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    size: [u32; 2],
    /// spring, summer, autumn or bare
    #[arg(long, default_value = "summer", value_parser = values::season)]
    season: Season,
    /// Metres east and north of the terrain's south-west corner and above the ground, then the compass
    /// bearing and the degrees downward [default: a view of the whole growth area]
    #[arg(long, value_name = "X,Y,UP,BEARING,PITCH", allow_hyphen_values = true, value_parser = values::numbers::<5>)]
    camera: Option<[f32; 5]>,
    /// A picture (.png, .jpg, .bmp), or a folder for numbered PNGs
    #[arg(short, long, value_name = "PNG|DIR")]
    output: PathBuf,
    #[command(flatten)]
    scenario: ScenarioOptions,
}

impl Options {
    fn view(&self, habitat: &Habitat) -> View {
        let camera = match self.camera {
            None => Camera::of_area(habitat, &habitat.area(), self.size[0] as f32 / self.size[1] as f32),
            Some([east, north, up, bearing, pitch]) => {
                let place = Vec2::new(east, habitat.site().ground().size_m().y - north) - habitat.corner();
                Camera::standing(Vec3::new(place.x, habitat.surface_m(place) + up, place.y), bearing, pitch)
            }
        };
        View::new(camera, self.size)
    }

    /// Each year to draw, with its file.
    fn frames(&self) -> Result<Vec<(u32, PathBuf)>> {
        let kind = eco_io::extension(&self.output);
        let is_picture = eco_io::image::EXTENSIONS.contains(&kind.as_str());
        let numbered = |year: u32| (year, self.output.join(format!("year_{year:04}.png")));
        match self.years.clone() {
            Some(_) if is_picture => Err(misuse("with --years, the output is a folder")),
            Some(years) => Ok(years.map(numbered).collect()),
            None if is_picture => Ok(vec![(self.year, self.output.clone())]),
            None if kind.is_empty() || self.output.is_dir() => Ok(vec![numbered(self.year)]),
            None => {
                Err(misuse(format!("{}: the name must end in .png, .jpg or .bmp", self.output.display())))
            }
        }
    }
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let (frames, scenario) = (options.frames()?, options.scenario.scenario()?);
    frames.iter().try_for_each(|(_, file)| options.scenario.spare_inputs(&scenario, file))?;
    let species = species_of(&scenario, library, &[])?;
    let (mut world, mut stage, studio) = (World::default(), ForestStage::default(), Studio::default());
    console.notes(&world.notes(&scenario, console)?);
    let adapter = studio.with(|renderer| Ok(renderer.gpu().name().to_owned()))?;
    let run = world.run(&scenario, &species, 0, console)?;
    let view = options.view(run.forest.habitat());

    let mut facts = json!({});
    for (done, (year, file)) in frames.iter().enumerate() {
        if done == 0 {
            run.advance_to(*year, console)?
        } else {
            run.step()?
        }
        console.report("Drawing", done as f32 / frames.len() as f32)?;
        let exhibit = Exhibit {
            forest: Shared::new(run.forest.clone()),
            species: species.clone(),
            season: options.season,
            overlay: None,
        };
        eco_io::image::write(file, &stage.draw(&studio, &exhibit, &view)?.0.picture)?;
        if console.wants_json() && done + 1 == frames.len() {
            let start = Instant::now();
            let (warm, _) = stage.draw(&studio, &exhibit, &view)?;
            facts = json!({
                "year": year, "frames": frames.len(), "plants": run.forest.plants().len(), "plants_drawn": warm.plants_drawn,
                "triangles": warm.triangles, "draw_calls": warm.draw_calls, "frame_ms": milliseconds(start.elapsed()), "adapter": adapter,
            });
        }
    }
    console.notes(&Vec::from_iter(run.barren_note()));
    console.wrote(&frames.into_iter().map(|(_, file)| file).collect::<Vec<_>>());
    console.conclude(
        &facts,
        &format!("year {}: {} plants, drawn on {adapter}", run.forest.year(), run.forest.plants().len()),
    )
}
