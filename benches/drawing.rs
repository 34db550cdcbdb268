//! Rendering benchmarks: frame times, the gain from LOD and culling, the window and films.

use std::process::Command;
use std::sync::Arc;

use eco_core::forest::{Forest, ModelKind, Viewpoint};
use eco_core::terrain::Area;
use eco_core::tree::{Season, Textures};
use eco_render::{Camera, ForestScene, Frame, Gpu, Lod, PlantModels, Renderer, Scene, View};

use crate::calibrated::calibrated_species;
use crate::report::{
    BenchResult, SYLVA, format_value, json_number, median, median_s, peer_command, report_ratio,
    report_value, run_for_json,
};
use crate::succession::valley;

/// The detail of the lowest quality, and of the window's quality on a software adapter.
const LOW_DETAIL: f32 = 0.4;
const MEDIUM_DETAIL: f32 = 0.6;

/// Scaling the valley by about √10 gives ten times the plants.
pub const TENFOLD_SCALE: f32 = 3.17;
pub const YEAR: u32 = 180;

type GrownForest = (Arc<Forest>, ForestScene);

pub struct Bench {
    pub renderer: Renderer,
    pub models: Vec<Arc<PlantModels>>,
}

impl Bench {
    /// With the species that a model's runs have here.
    pub fn new(gpu: Gpu, model: ModelKind) -> BenchResult<Self> {
        let renderer = Renderer::new(gpu)?;
        let species = match model {
            ModelKind::Classic => ["shrub", "maple", "beech", "spruce"]
                .into_iter()
                .filter_map(eco_io::presets::species)
                .collect(),
            ModelKind::Calibrated => calibrated_species()?,
        };
        let mut models = Vec::new();
        for species in species {
            let textures =
                eco_io::species::sized_textures(&species.look, Season::Summer, Textures::FOREST_SIZE)?;
            models.push(Arc::new(PlantModels::deferred(&renderer, &species, &textures, Season::Summer)?));
        }
        Ok(Self { renderer, models })
    }

    /// The default forest in [`YEAR`].
    fn grow_forest(&self, scale: f32, area: Option<Area>) -> BenchResult<GrownForest> {
        let mut run = valley(scale, area)?;
        run.go_to(YEAR)?;
        let mut scene = ForestScene::new(&self.renderer, run.forest().habitat().clone());
        scene.set_plants(&self.renderer, run.forest(), None, &self.models);
        Ok((run.forest().clone(), scene))
    }

    /// A frame after one warm-up frame, and its median time in seconds.
    fn frame(&mut self, (_, scene): &GrownForest, view: &View, runs: usize) -> BenchResult<(Frame, f64)> {
        let mut warm_up = *view;
        warm_up.lod = Lod::Auto;
        let mut frame = self.renderer.render(Scene::Forest(scene), &warm_up);
        let seconds = median_s(runs, || frame = self.renderer.render(Scene::Forest(scene), view));
        Ok((frame?, seconds))
    }
}

/// The overview, or the view from a viewpoint, at 1280 × 720.
pub fn view(forest: &Forest, viewpoint: Option<[f32; 5]>, detail: f32) -> View {
    let habitat = forest.habitat();
    let camera = viewpoint.map_or_else(
        || Camera::of_area(habitat, &habitat.area(), 16.0 / 9.0),
        |viewpoint| Camera::at(&Viewpoint::new(viewpoint), habitat),
    );
    let mut view = View::new(camera, [1280, 720]);
    view.supersampling = 1;
    view.detail = detail;
    view
}

pub fn frames() -> BenchResult {
    let mut bench = Bench::new(Gpu::new()?, ModelKind::Classic)?;
    let forests = [bench.grow_forest(1.0, None)?, bench.grow_forest(TENFOLD_SCALE, None)?];
    // Interleaved, so that drift in the machine's speed affects both.
    let mut samples = [Vec::new(), Vec::new()];
    for which in [0, 1].repeat(3) {
        samples[which]
            .push(bench.frame(&forests[which], &view(&forests[which].0, None, MEDIUM_DETAIL), 7)?.1);
    }
    let [default_s, large_s] = samples.map(median);
    let [default_count, large_count] =
        forests.each_ref().map(|grow_forest| grow_forest.0.plants().len() as f64);
    report_value(&format!("an overview of the default forest, {default_count} plants"), default_s, "s");
    report_ratio(
        &format!("an overview of {:.1} times the plants", large_count / default_count),
        format_value(large_s, "s"),
        format_value(default_s, "s"),
        large_s / default_s,
    );
    let from_ground = Some([680.0, 640.0, 1.7, 35.0, -4.0]);
    for (label, viewpoint, detail) in [
        ("the default forest from the ground", from_ground, MEDIUM_DETAIL),
        ("its overview at the lowest quality", None, LOW_DETAIL),
        ("from the ground at the lowest quality", from_ground, LOW_DETAIL),
    ] {
        report_value(label, bench.frame(&forests[0], &view(&forests[0].0, viewpoint, detail), 7)?.1, "s");
    }
    Ok(())
}

/// Compares against no LOD and no culling, which takes minutes on a software adapter.
pub fn without_lod() -> BenchResult {
    let mut bench = Bench::new(Gpu::new()?, ModelKind::Classic)?;
    let small = bench.grow_forest(1.0, Some(Area { x: 150.0, y: 500.0, width: 325.0, height: 325.0 }))?;
    let mut naive = view(&small.0, None, MEDIUM_DETAIL);
    let small_s = bench.frame(&small, &naive, 9)?.1;
    naive.lod = Lod::Only(0);
    naive.culling = false;
    let naive_s = bench.frame(&small, &naive, 1)?.1;
    report_ratio(
        &format!("{} plants with levels of detail and culling", small.0.plants().len()),
        format_value(small_s, "s"),
        format!("neither: {}", format_value(naive_s, "s")),
        naive_s / small_s,
    );
    Ok(())
}

/// The whole program: its window, and a film.
pub fn program() -> BenchResult {
    let window = run_for_json(peer_command("window.py").arg(SYLVA))?;
    for (label, key) in [
        ("launch until the first tree is on screen", "launch_s"),
        ("the very first launch, with no shaders cached by the driver", "cold_launch_s"),
        ("a leaf edit until it is on screen", "leaf_s"),
        ("a bark edit until it is on screen", "bark_s"),
        ("switching to Forest until the land is on screen", "forest_s"),
        ("the same for the very first time", "cold_forest_s"),
    ] {
        report_value(label, json_number(&window, key)?, "s");
    }
    let folder = tempfile::tempdir()?;
    let film = run_for_json(
        Command::new(SYLVA).args(["render", "--years", "160..180", "--json", "-o"]).arg(folder.path()),
    )?;
    let [whole_s, drawing_s] = ["film_ms", "drawing_ms"]
        .map(|key| BenchResult::Ok(json_number(&film, key)? / json_number(&film, "frames")? / 1e3));
    let whole_s = whole_s?;
    let drawing_s = drawing_s?;
    report_ratio(
        "a frame of a PNG sequence, a year each",
        format_value(whole_s, "s"),
        format!("drawing alone: {}", format_value(drawing_s, "s")),
        whole_s / drawing_s,
    );
    Ok(())
}
