//! What a frame on a graphics card would ask of the processor and of the card, in three standard views of a large forest.

use std::sync::Arc;

use eco_core::forest::{Forest, ModelKind};
use eco_render::{DrawStats, ForestScene, FragmentCounts, Gpu, Scene, Step, View, ViewTargets};

use crate::calibrated::alpine_valley;
use crate::drawing::{Bench, TENFOLD_SCALE, YEAR, view};
use crate::report::{BenchResult, format_value, median, report_value, thread_time_s, try_time_s};
use crate::succession::valley;

/// The detail of the window's quality on a graphics card.
const HIGH_DETAIL: f32 = 1.0;

const VIEW_NAMES: [&str; 3] = ["overview", "over the canopy", "on the ground"];

fn viewpoints(model: ModelKind) -> [Option<[f32; 5]>; 3] {
    match model {
        ModelKind::Classic => {
            [None, Some([2200.0, 1900.0, 45.0, 10.0, 8.0]), Some([2244.0, 2112.0, 1.7, 35.0, -4.0])]
        }
        ModelKind::Calibrated => {
            [None, Some([1500.0, 1500.0, 70.0, 290.0, -16.0]), Some([1850.0, 690.0, 1.7, 250.0, 0.0])]
        }
    }
}

/// A viewport on a forest that is played from one year to the next.
struct Playback {
    bench: Bench,
    years: [Arc<Forest>; 2],
    scene: ForestScene,
    targets: ViewTargets,
}

impl Playback {
    fn new(gpu: Gpu, model: ModelKind) -> BenchResult<Self> {
        let mut run =
            if model == ModelKind::Classic { valley(TENFOLD_SCALE, None)? } else { alpine_valley()? };
        let mut forest_in = |year| run.go_to(year).map(|()| run.forest().clone());
        let years = [forest_in(YEAR - 1)?, forest_in(YEAR)?];
        let bench = Bench::new(gpu, model)?;
        let scene = ForestScene::new(&bench.renderer, years[0].habitat().clone());
        Ok(Self { bench, years, scene, targets: ViewTargets::default() })
    }

    fn view(&self, viewpoint: Option<[f32; 5]>, size: [u32; 2]) -> View {
        let mut view = view(&self.years[1], viewpoint, HIGH_DETAIL);
        view.size = size;
        view
    }

    /// What the window does on another thread when a year comes.
    fn load_year(&mut self, view: &View) -> BenchResult {
        let Self { bench: Bench { renderer, models }, years: [earlier, later], scene, .. } = self;
        let mut next = scene.clone();
        next.set_plants(renderer, later, Some(earlier), models);
        next.prepare(renderer, view)?;
        *scene = next;
        Ok(renderer.gpu().flush()?)
    }

    /// Comes to a new view, and fills its caches.
    fn settle(&mut self, view: &mut View) -> BenchResult {
        self.targets = ViewTargets::default();
        self.load_year(view)?;
        self.draw(view).map(drop)
    }

    /// Turns the camera a little, and draws a frame as the window does.
    fn draw(&mut self, view: &mut View) -> BenchResult<(DrawStats, u64)> {
        const TURN_DEGREES: f32 = 0.1;
        view.camera.bearing += TURN_DEGREES;
        let renderer = &self.bench.renderer;
        let frame =
            renderer.draw(&mut self.targets, Scene::Forest(&self.scene), view, Step::Moving, &|| true)?;
        let stats = frame.ok_or("the frame was cancelled")?.stats;
        let triangles = stats.wait_for_triangles(renderer.gpu())?;
        Ok((stats, triangles))
    }

    /// The processor time of a frame, with all its parallel work on the one thread.
    fn frame_cpu_s(&mut self, view: &mut View) -> BenchResult<f64> {
        let mut timed =
            || thread_time_s(|| self.draw(view)).and_then(|(frame, seconds)| frame.map(|_| seconds));

        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        Ok(pool.install(|| timed().map_err(|error| error.to_string()))?)
    }
}

pub fn cpu_share() -> BenchResult {
    const SIZES: [[u32; 2]; 2] = [[1280, 720], [3840, 2160]];
    const FRAMES: usize = 3;
    for (name, model, sizes) in
        [("classic", ModelKind::Classic, &SIZES[..]), ("calibrated", ModelKind::Calibrated, &SIZES[..1])]
    {
        let mut playback = Playback::new(Gpu::new()?, model)?;
        let millions = playback.years[1].plant_count() as f64 / 1e6;
        let mut loads_s = Vec::new();
        for &size in sizes {
            let [mut steady_s, mut new_year_s] = [0.0_f64; 2];
            for viewpoint in viewpoints(model) {
                let mut view = playback.view(viewpoint, size);
                playback.settle(&mut view)?;
                let frames =
                    (0..FRAMES).map(|_| playback.frame_cpu_s(&mut view)).collect::<BenchResult<_>>()?;
                steady_s = steady_s.max(median(frames));
                loads_s.push(try_time_s(|| playback.load_year(&view))?);
                new_year_s = new_year_s.max(playback.frame_cpu_s(&mut view)?);
            }
            let [width, height] = size;
            let label = format!(
                "the processor's share of a frame at {width} × {height}, {millions:.1} million {name} plants"
            );
            report_value(&label, 1e3 * steady_s, "ms");
            report_value("the same in the frame that brings a new year", 1e3 * new_year_s, "ms");
        }
        report_value("preparing that year on another thread", median(loads_s), "s");
    }
    Ok(())
}

pub fn gpu_work() -> BenchResult {
    const SIZE: [u32; 2] = [1920, 1080];
    let mut playback = Playback::new(Gpu::counting_fragments()?, ModelKind::Classic)?;
    let gpu = playback.bench.renderer.gpu().clone();
    println!(
        "\n| view | frame | triangles | fragments shaded | fragments written | overdraw | passes | draws | uploaded |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    for (name, viewpoint) in VIEW_NAMES.into_iter().zip(viewpoints(ModelKind::Classic)) {
        let mut view = playback.view(viewpoint, SIZE);
        playback.settle(&mut view)?;
        for (frame, is_new_year) in [("moving", false), ("a new year", true)] {
            let before = gpu.uploaded_bytes();
            if is_new_year {
                playback.load_year(&view)?;
            }
            let (stats, triangles) = playback.draw(&mut view)?;
            let uploaded = gpu.uploaded_bytes() - before;
            let passes = stats.wait_for_fragments(&gpu)?;
            let total = |of: fn(&FragmentCounts) -> u64| passes.iter().map(of).sum::<u64>();
            let in_scene = || passes.iter().filter(|pass| pass.label == "scene");
            let samples = in_scene().next().ok_or("there was no scene pass")?.samples;
            let overdraw = in_scene().map(|pass| pass.written).sum::<u64>() as f64 / samples as f64;
            let counts = [triangles, total(|pass| pass.shaded), total(|pass| pass.written)];
            println!(
                "| {name} | {frame} | {} | {overdraw:.2} | {} | {} | {} |",
                counts.map(|count| format_value(count as f64 / 1e6, "M")).join(" | "),
                passes.len(),
                stats.draw_calls,
                format_value(uploaded as f64 / 1e6, "MB"),
            );
        }
    }
    Ok(())
}
