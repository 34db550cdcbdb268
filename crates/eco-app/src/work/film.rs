//! A sequence of pictures over a range of years.
//!
//! A frame depends only on the film and its own number, so any part can be drawn alone, on any machine.

use std::ops::RangeInclusive;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Picture;
use eco_core::forest::{Habitat, Run, Viewpoint};
use eco_render::{Camera, Frame, View};
use glam::{Vec3, Vec3Swizzles};

use super::forest_pipeline::{DisplayedForest, ForestPipeline, ForestYears, RenderedFrame};
use super::memo::Shared;
use super::progress::Progress;
use super::shared_renderer::SharedRenderer;
use super::{caption, scenario_pipeline};

/// Wind and water move as they should when a film is played at this rate.
pub const FRAMES_PER_S: f32 = 24.0;

pub const MAX_FRAMES: u32 = 100_001;

/// A moving camera is lifted to stay this far above the ground.
const GROUND_CLEARANCE_M: f32 = 0.5;

/// How the camera moves from the first frame to the last.
#[derive(Clone, Debug, PartialEq)]
pub enum CameraPath {
    /// An orbit of this many degrees round the view's target. With 0 the camera is fixed.
    Orbit(f32),
    /// A spline through keyframes that are evenly spaced in time.
    Keyframes(Vec<Camera>),
}

impl CameraPath {
    pub const FIXED: Self = Self::Orbit(0.0);

    pub fn through_viewpoints(viewpoints: &[Viewpoint], habitat: &Habitat) -> Self {
        Self::Keyframes(viewpoints.iter().map(|viewpoint| Camera::at(viewpoint, habitat)).collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FrameCount {
    /// This many for each year after the first, and one more for the first.
    PerYear(u32),
    Total(u32),
}

impl FrameCount {
    pub fn total(self, years: &RangeInclusive<u32>) -> u32 {
        match self {
            Self::PerYear(frames) => (years.end() - years.start()).saturating_mul(frames).saturating_add(1),
            Self::Total(frames) => frames,
        }
    }
}

/// Which frames a film has, and which of them are to be rendered.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameRange {
    years: RangeInclusive<u32>,
    /// Spread evenly over the years, with one at either end.
    total: u32,
    /// The numbers of the frames to render.
    part: RangeInclusive<u32>,
}

/// A film has too many frames, or its part does not lie within it.
#[derive(Debug, PartialEq)]
pub struct FrameRangeError {
    pub last_frame: u32,
}

impl std::fmt::Display for FrameRangeError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&tr!("film-film-has-frames-0", last = self.last_frame, limit = MAX_FRAMES))
    }
}

impl std::error::Error for FrameRangeError {}

impl FrameRange {
    /// With no `part`, every frame is rendered.
    pub fn new(
        years: RangeInclusive<u32>,
        count: FrameCount,
        part: Option<RangeInclusive<u32>>,
    ) -> Result<Self, FrameRangeError> {
        let total = count.total(&years);
        let last_frame = total.saturating_sub(1);
        let part = part.unwrap_or(0..=last_frame);
        if total > MAX_FRAMES || *part.end() >= total {
            return Err(FrameRangeError { last_frame });
        }
        Ok(Self { years, total, part })
    }

    pub fn first_year(&self) -> u32 {
        *self.years.start()
    }

    /// The intervals between the first frame and the last, and at least one.
    fn intervals(&self) -> u32 {
        self.total.max(2) - 1
    }

    /// A frame's last whole year, and the fraction of the next that has passed.
    fn time_of(&self, frame: u32) -> (u32, f32) {
        let intervals = u64::from(self.intervals());
        let passed = u64::from(frame) * u64::from(self.years.end() - self.years.start());
        (self.years.start() + (passed / intervals) as u32, (passed % intervals) as f32 / intervals as f32)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Film {
    pub frames: FrameRange,
    pub camera_path: CameraPath,
    pub caption: bool,
    pub view: View,
}

pub struct FilmTimes {
    /// From the start of the first frame until the last is written.
    pub total: Duration,
    /// The part of that spent in drawing.
    pub drawing: Duration,
}

fn frame_file(folder: &Path, frame: u32) -> PathBuf {
    folder.join(format!("frame_{frame:05}.png"))
}

impl Film {
    /// The files that [`Self::render`] writes.
    pub fn files(&self, folder: &Path) -> Vec<PathBuf> {
        self.frames.part.clone().map(|frame| frame_file(folder, frame)).collect()
    }

    fn camera(&self, frame: u32, habitat: &Habitat) -> Camera {
        let mut camera = self.view.camera;
        let share = frame as f32 / self.frames.intervals() as f32;
        match &self.camera_path {
            CameraPath::Orbit(degrees) => camera.bearing += degrees * share,
            CameraPath::Keyframes(keys) if keys.is_empty() => {}
            CameraPath::Keyframes(keys) => camera = catmull_rom(keys, share),
        }
        let eye = camera.eye();
        camera.target.y += (habitat.drawn_surface_m(eye.xz()) + GROUND_CLEARANCE_M - eye.y).max(0.0);
        camera
    }

    /// Renders the frames into `folder`, advancing `run`. `displayed` gives everything but the forest.
    ///
    /// Three threads form a pipeline: one simulates, this one draws, and one encodes PNGs.
    pub fn render(
        &self,
        pipeline: &mut ForestPipeline,
        shared_renderer: &SharedRenderer,
        run: &mut Run,
        mut displayed: DisplayedForest,
        folder: &Path,
        progress: &dyn Progress,
    ) -> Result<FilmTimes> {
        let part = &self.frames.part;
        pipeline.prepare(shared_renderer, &displayed, progress)?;
        let start = Instant::now();
        let mut second = displayed.beside.as_ref().map(|(forest, _)| (run.fork(), forest.plan().clone()));
        let mut runs = vec![run];
        if let Some((second, plan)) = &mut second {
            second.replan(plan.clone())?;
            runs.push(second);
        }
        for run in &mut runs {
            scenario_pipeline::advance(run, self.frames.time_of(*part.start()).0, progress)?;
        }
        let (forest_sender, forests) = sync_channel::<Vec<ForestYears>>(1);
        let (picture_sender, pictures) = sync_channel::<(PathBuf, Picture)>(1);
        let mut drawing = Duration::ZERO;
        std::thread::scope(|scope| {
            let simulator = scope.spawn(move || self.simulate(runs, &forest_sender));
            let writer = scope.spawn(move || {
                pictures.into_iter().try_for_each(|(path, picture)| eco_io::image::write(&path, &picture))
            });
            let draw = || {
                let total = part.clone().count() as f32;
                for (frame, futures) in part.clone().zip(forests) {
                    displayed.beside = futures.get(1).cloned();
                    (displayed.forest, displayed.earlier) = futures[0].clone();
                    let (year, year_fraction) = self.frames.time_of(frame);
                    let mut view = self.view;
                    view.camera = self.camera(frame, displayed.forest.habitat());
                    view.wind.time_s = frame as f32 / FRAMES_PER_S;
                    view.year_blend = if year_fraction > 0.0 { year_fraction } else { 1.0 };

                    let done = (frame - part.start()) as f32;
                    let frame_progress = |_: &str, share: f32| {
                        progress
                            .update(&tr!("film-frame-of", number = done + 1.0, total), (done + share) / total)
                    };
                    let RenderedFrame { frame: Frame { mut picture, .. }, took, legend, .. } =
                        pipeline.draw(shared_renderer, &displayed, &view, &frame_progress)?;
                    if self.caption {
                        caption::add(&mut picture, &displayed, year, &view, legend)?;
                    }
                    drawing += took;
                    // The writer only hangs up after an error, which joining it returns.
                    if picture_sender.send((frame_file(folder, frame), picture)).is_err() {
                        break;
                    }
                }
                drop(picture_sender);
                anyhow::Ok(())
            };
            let drawn = draw();
            let simulated = simulator.join().unwrap_or_else(|panic| resume_unwind(panic));
            let written = writer.join().unwrap_or_else(|panic| resume_unwind(panic));
            drawn.and(simulated).and(written.map_err(Into::into))
        })?;
        Ok(FilmTimes { total: start.elapsed(), drawing })
    }

    /// Sends each run's forest for each frame, with the year before if the frame lies between two years. Stops when the
    /// receiver hangs up.
    fn simulate(&self, mut runs: Vec<&mut Run>, sender: &SyncSender<Vec<ForestYears>>) -> Result<()> {
        let mut earlier = vec![None; runs.len()];
        for frame in self.frames.part.clone() {
            let (year, year_fraction) = self.frames.time_of(frame);
            let between_years = year_fraction > 0.0;
            let mut futures = Vec::new();
            for (run, earlier) in runs.iter_mut().zip(&mut earlier) {
                while run.forest().year() < year + u32::from(between_years) {
                    *earlier = Some(Shared(run.forest().clone()));
                    run.go_to(run.forest().year() + 1)?;
                }
                futures.push((Shared(run.forest().clone()), earlier.clone().filter(|_| between_years)));
            }
            if sender.send(futures).is_err() {
                break;
            }
        }
        Ok(())
    }
}

/// The camera at `share` of the way along a Catmull-Rom spline through `keys`, which starts and ends at rest.
fn catmull_rom(keys: &[Camera], share: f32) -> Camera {
    // Each turn goes the shorter way round.
    let mut points: Vec<[Vec3; 2]> = Vec::new();
    for key in keys {
        let before = points.last().map_or(key.bearing, |point| point[1].x);
        points.push([
            key.eye(),
            Vec3::new(before + (key.bearing - before + 180.0).rem_euclid(360.0) - 180.0, key.pitch, 0.0),
        ]);
    }
    let last = points.len() - 1;
    let place = share * last as f32;
    let from = (place as usize).min(last.saturating_sub(1));
    let to = (from + 1).min(last);
    let t = place - from as f32;
    let [eye, angles] = [0, 1].map(|part| {
        let tangent = |key: usize| {
            if key == 0 || key == last {
                Vec3::ZERO
            } else {
                (points[key + 1][part] - points[key - 1][part]) / 2.0
            }
        };
        points[from][part].lerp(points[to][part], t * t * (3.0 - 2.0 * t))
            + (tangent(from) * (1.0 - t) - tangent(to) * t) * (t * (1.0 - t))
    });
    Camera::from_eye(eye, angles.x, angles.y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_camera_path_passes_through_its_keyframes_and_turns_the_short_way() {
        let keys = [(0.0, 350.0), (100.0, 10.0), (400.0, 30.0)]
            .map(|(x, bearing)| Camera::from_eye(Vec3::new(x, 50.0, 0.0), bearing, 5.0));
        for (share, key) in [0.0, 0.5, 1.0].into_iter().zip(keys) {
            let camera = catmull_rom(&keys, share);
            assert!(camera.eye().distance(key.eye()) < 1e-3, "{camera:?} at {share}");
            assert!(camera.forward().distance(key.forward()) < 1e-5, "{camera:?} at {share}");
        }
        let forward = catmull_rom(&keys, 0.25).forward();
        assert!(forward.z < -0.99, "{forward}");
        for step in 0..100 {
            let [from, to] = [step, step + 1].map(|step| catmull_rom(&keys, step as f32 / 100.0).eye());
            assert!(from.distance(to) < 9.0, "a jump from {from} to {to}");
        }
    }

    #[test]
    fn frames_are_spread_over_the_years_and_a_part_must_lie_within_them() {
        let frames = FrameRange::new(10..=12, FrameCount::PerYear(4), None).unwrap();
        assert_eq!(frames.part, 0..=8);
        assert_eq!([0, 5, 8].map(|frame| frames.time_of(frame)), [(10, 0.0), (11, 0.25), (12, 0.0)]);

        let past_the_end = FrameRange::new(10..=12, FrameCount::PerYear(4), Some(3..=9));
        assert_eq!(past_the_end, Err(FrameRangeError { last_frame: 8 }));
        let too_long = FrameRange::new(0..=0, FrameCount::Total(MAX_FRAMES + 1), None);
        assert_eq!(too_long, Err(FrameRangeError { last_frame: MAX_FRAMES }));
    }
}
