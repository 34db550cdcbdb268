use std::error::Error;
use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Plan, Viewpoint};
use eco_core::terrain::{Area, Site};
use eco_core::tree::Season;
use eco_render::{Camera, ForestScene, Frame, Gpu, Lod, PlantModels, Renderer, Scene, View};

use crate::{Outcome, median_s};

/// The detail of the window's quality on a software adapter, and of the highest quality.
const MEDIUM: f32 = 0.6;
const HIGHEST: f32 = 1.5;

struct Bench {
    renderer: Renderer,
    models: Vec<Arc<PlantModels>>,
}

impl Bench {
    /// Also prints the head of the table.
    fn new() -> Result<Self, Box<dyn Error>> {
        let renderer = Renderer::new(Gpu::new()?)?;
        println!(
            "\nOn {}:\n\n| view | plants | triangles | draw calls | a frame |\n|---|---|---|---|---|",
            renderer.gpu().name()
        );
        let mut models = Vec::new();
        for species in ["shrub", "maple", "beech", "spruce"].into_iter().filter_map(eco_io::presets::species)
        {
            models.push(Arc::new(PlantModels::new(
                &renderer,
                &species,
                &eco_io::species::textures(&species.look, Season::Summer)?,
                Season::Summer,
            )?));
        }
        Ok(Self { renderer, models })
    }

    /// The default forest in year 180, on the valley scaled to `scale` times its width and height.
    fn forest(&self, scale: f32, area: Option<Area>) -> Result<(Forest, ForestScene), Box<dyn Error>> {
        let scenario = eco_io::presets::scenario("valley").ok_or("no valley")?;
        let valley =
            eco_io::presets::landscape("valley").ok_or("no valley")?.generate(|_| true)?.ok_or("stopped")?;
        let grid = valley.heights();
        let land = eco_core::terrain::Heightfield::new(
            grid.columns(),
            grid.values().iter().map(|height| height * scale).collect(),
            grid.cell_m() * scale,
            None,
        )?;
        let area = area.unwrap_or(land.whole());
        let habitat =
            Arc::new(Habitat::new(Arc::new(Site::new(Arc::new(land), &scenario.climate)?), Some(area))?);
        let species = scenario
            .species
            .iter()
            .filter_map(|name| eco_io::presets::species(name))
            .map(|species| species.ecology);
        let mut forest =
            Forest::new(habitat.clone(), Plan::new(species.collect(), scenario.rules, scenario.seed)?)?;
        (0..180).try_for_each(|_| forest.step())?;
        let mut scene = ForestScene::new(&self.renderer, habitat);
        scene.set_plants(&self.renderer, &forest, None, &self.models);
        Ok((forest, scene))
    }

    /// Prints a row for a warm frame, and gives its time.
    fn row(
        &mut self,
        what: &str,
        (forest, scene): &(Forest, ForestScene),
        view: &View,
        runs: usize,
    ) -> Result<f64, Box<dyn Error>> {
        let mut warming = *view;
        warming.lod = Lod::Auto;
        let mut frame: Result<Frame, _> = self.renderer.render(Scene::Forest(scene), &warming);
        let seconds = median_s(runs, || frame = self.renderer.render(Scene::Forest(scene), view));
        let frame = frame?;
        println!(
            "| {what} | {} | {} | {} | {seconds:.3} s |",
            forest.plants().len(),
            frame.triangles,
            frame.draw_calls
        );
        Ok(seconds)
    }
}

fn view(forest: &Forest, place: Option<[f32; 5]>, detail: f32) -> View {
    let habitat = forest.habitat();
    let camera = place.map_or_else(
        || Camera::of_area(habitat, &habitat.area(), 16.0 / 9.0),
        |place| Camera::at(&Viewpoint::new(place), habitat),
    );
    let mut view = View::new(camera, [1280, 720]);
    (view.supersampling, view.detail) = (1, detail);
    view
}

pub fn run() -> Outcome {
    let mut bench = Bench::new()?;

    let usual = bench.forest(1.0, None)?;
    let large = bench.forest(3.17, None)?;
    // Taken in turns, so that a drift in the machine's speed falls on both.
    let mut ratios = Vec::new();
    for _ in 0..3 {
        let usual_s = bench.row("overview", &usual, &view(&usual.0, None, MEDIUM), 7)?;
        ratios.push(
            bench.row("overview, ten times the land", &large, &view(&large.0, None, MEDIUM), 7)? / usual_s,
        );
    }
    ratios.sort_by(f64::total_cmp);
    bench.row("on the ground", &usual, &view(&usual.0, Some([680.0, 640.0, 1.7, 35.0, -4.0]), MEDIUM), 5)?;
    for (what, place) in [
        ("overview", None),
        ("over the treetops", Some([2200.0, 1900.0, 45.0, 10.0, 8.0])),
        ("on the ground", Some([2244.0, 2112.0, 1.7, 35.0, -4.0])),
    ] {
        bench.row(&format!("{what}, highest quality"), &large, &view(&large.0, place, HIGHEST), 1)?;
    }

    let more_plants = large.0.plants().len() as f64 / usual.0.plants().len() as f64;
    println!("\n{more_plants:.1} times the plants take {:.2} times as long.", ratios[1]);
    Ok(())
}

/// This takes minutes in software.
pub fn run_without_lod() -> Outcome {
    let mut bench = Bench::new()?;
    let small = bench.forest(1.0, Some(Area { x: 150.0, y: 500.0, width: 325.0, height: 325.0 }))?;
    let mut naive = view(&small.0, None, MEDIUM);
    let small_s = bench.row("overview of 10 ha", &small, &naive, 9)?;
    (naive.lod, naive.culling) = (Lod::Only(0), false);
    let naive_s = bench.row("the same with no LOD and no culling", &small, &naive, 1)?;
    println!("\nLOD and culling are {:.0} times as fast as neither.", naive_s / small_s);
    Ok(())
}
