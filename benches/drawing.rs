use std::process::Command;
use std::sync::Arc;

use eco_core::forest::{Forest, Viewpoint};
use eco_core::terrain::Area;
use eco_core::tree::Season;
use eco_render::{Camera, ForestScene, Frame, Gpu, Lod, PlantModels, Renderer, Scene, View};

use crate::report::Target::{self, AtLeast, AtMost};
use crate::report::{Outcome, SYLVA, against, alone, ask, figure, median, median_s, number, peer};
use crate::succession::valley;

/// The detail of the window's quality on a software adapter, and of the highest quality.
const MEDIUM: f32 = 0.6;
const HIGHEST: f32 = 1.5;

type Wood = (Arc<Forest>, ForestScene);

pub struct Bench {
    pub renderer: Renderer,
    pub models: Vec<Arc<PlantModels>>,
}

impl Bench {
    pub fn new() -> Outcome<Self> {
        let (renderer, mut models) = (Renderer::new(Gpu::new()?)?, Vec::new());
        for species in ["shrub", "maple", "beech", "spruce"].into_iter().filter_map(eco_io::presets::species)
        {
            let textures = eco_io::species::textures(&species.look, Season::Summer)?;
            models.push(Arc::new(PlantModels::new(&renderer, &species, &textures, Season::Summer)?));
        }
        Ok(Self { renderer, models })
    }

    /// The default forest in year 180.
    fn wood(&self, scale: f32, area: Option<Area>) -> Outcome<Wood> {
        let mut run = valley(scale, area)?;
        run.go_to(180)?;
        let mut scene = ForestScene::new(&self.renderer, run.forest().habitat().clone());
        scene.set_plants(&self.renderer, run.forest(), None, &self.models);
        Ok((run.forest().clone(), scene))
    }

    /// A warm frame, and its time.
    fn frame(&mut self, (_, scene): &Wood, view: &View, runs: usize) -> Outcome<(Frame, f64)> {
        let mut warming = *view;
        warming.lod = Lod::Auto;
        let mut frame = self.renderer.render(Scene::Forest(scene), &warming);
        let seconds = median_s(runs, || frame = self.renderer.render(Scene::Forest(scene), view));
        Ok((frame?, seconds))
    }
}

fn view((forest, _): &Wood, place: Option<[f32; 5]>, detail: f32) -> View {
    let habitat = forest.habitat();
    let camera = place.map_or_else(
        || Camera::of_area(habitat, &habitat.area(), 16.0 / 9.0),
        |place| Camera::at(&Viewpoint::new(place), habitat),
    );
    let mut view = View::new(camera, [1280, 720]);
    (view.supersampling, view.detail) = (1, detail);
    view
}

pub fn frames() -> Outcome {
    let mut bench = Bench::new()?;
    let woods = [bench.wood(1.0, None)?, bench.wood(3.17, None)?];
    // Taken in turns, so that a drift in the machine's speed falls on both.
    let mut turns = [Vec::new(), Vec::new()];
    for which in [0, 1].repeat(3) {
        turns[which].push(bench.frame(&woods[which], &view(&woods[which], None, MEDIUM), 7)?.1);
    }
    let ([usual_s, large_s], [usual, large]) =
        (turns.map(median), woods.each_ref().map(|wood| wood.0.plants().len() as f64));
    alone(&format!("an overview of the default forest, {usual} plants"), usual_s, "s", AtMost(0.4));
    against(
        &format!("an overview of {:.1} times the plants", large / usual),
        figure(large_s, "s"),
        figure(usual_s, "s"),
        large_s / usual_s,
        AtMost(2.0),
    );
    let on_foot = view(&woods[0], Some([680.0, 640.0, 1.7, 35.0, -4.0]), MEDIUM);
    alone("the default forest from the ground", bench.frame(&woods[0], &on_foot, 5)?.1, "s", Target::None);

    let places = [None, Some([2200.0, 1900.0, 45.0, 10.0, 8.0]), Some([2244.0, 2112.0, 1.7, 35.0, -4.0])];
    let frames = places
        .map(|place| bench.frame(&woods[1], &view(&woods[1], place, HIGHEST), 1))
        .into_iter()
        .collect::<Outcome<Vec<_>>>()?;
    let most = |of: fn(&Frame) -> f64| frames.iter().map(|(frame, _)| of(frame)).fold(0.0, f64::max);
    alone(
        &format!("{:.1} million plants at the highest quality: the most of three views", large / 1e6),
        most(|frame| frame.triangles as f64) / 1e6,
        "M triangles",
        AtMost(5.0),
    );
    alone("the same", most(|frame| frame.draw_calls.into()), "draw calls", AtMost(500.0));
    Ok(())
}

/// This takes minutes in software.
pub fn without_lod() -> Outcome {
    let mut bench = Bench::new()?;
    let small = bench.wood(1.0, Some(Area { x: 150.0, y: 500.0, width: 325.0, height: 325.0 }))?;
    let mut naive = view(&small, None, MEDIUM);
    let small_s = bench.frame(&small, &naive, 9)?.1;
    (naive.lod, naive.culling) = (Lod::Only(0), false);
    let naive_s = bench.frame(&small, &naive, 1)?.1;
    against(
        &format!("{} plants with levels of detail and culling", small.0.plants().len()),
        figure(small_s, "s"),
        format!("neither: {}", figure(naive_s, "s")),
        naive_s / small_s,
        AtLeast(20.0),
    );
    Ok(())
}

/// The whole program: its launch, and a film.
pub fn program() -> Outcome {
    let launch = ask(peer("launch.py").arg(SYLVA))?;
    alone("launch until the first tree is on screen", number(&launch, "warm_s")?, "s", AtMost(1.5));
    alone(
        "the very first launch, with no shaders cached by the driver",
        number(&launch, "cold_s")?,
        "s",
        AtMost(1.5),
    );
    let folder = tempfile::tempdir()?;
    let film =
        ask(Command::new(SYLVA).args(["render", "--years", "160..180", "--json", "-o"]).arg(folder.path()))?;
    let [whole_s, drawing_s] = ["film_ms", "drawing_ms"]
        .map(|key| Outcome::Ok(number(&film, key)? / number(&film, "frames")? / 1e3));
    let (whole_s, drawing_s) = (whole_s?, drawing_s?);
    against(
        "a frame of a PNG sequence, a year each",
        figure(whole_s, "s"),
        format!("drawing alone: {}", figure(drawing_s, "s")),
        whole_s / drawing_s,
        AtMost(1.2),
    );
    Ok(())
}
