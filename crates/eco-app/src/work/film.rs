//! A sequence of pictures over a range of years.
//!
//! A frame depends only on the film and its own number, so any part can be drawn alone, on any machine.

use std::ops::RangeInclusive;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;

use anyhow::Result;
use eco_core::Picture;
use eco_core::forest::{Forest, Habitat, Run};
use eco_render::{Camera, Frame, View};
use glam::{Vec3, Vec3Swizzles};

use super::forest_stage::{Drawn, Exhibit, ForestStage};
use super::memo::Shared;
use super::progress::Progress;
use super::studio::Studio;
use super::{caption, guard, world};

/// Wind and water move as they should when a film is played at this rate.
pub const FRAMES_PER_S: f32 = 24.0;

pub const MAX_FRAMES: u32 = 100_001;

/// How the camera moves from the first frame to the last.
#[derive(Clone, Debug, PartialEq)]
pub enum Flight {
    /// It goes this many degrees round the view's target. With 0 it is fixed.
    Orbit(f32),
    /// It passes smoothly through these, which are evenly spread in time.
    Keyframes(Vec<Camera>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Film {
    pub years: RangeInclusive<u32>,
    /// Spread evenly over the years, with one at either end.
    pub frames: u32,
    /// The numbers of the frames that are to be drawn now.
    pub part: RangeInclusive<u32>,
    pub flight: Flight,
    pub caption: bool,
    pub view: View,
}

/// The files of a film, and the time that drawing them took, apart from all else.
#[derive(Default)]
pub struct Shot {
    pub files: Vec<PathBuf>,
    pub drawing: Duration,
}

impl Film {
    /// The frames that make `per_year` for each year after the first.
    pub fn frames_for(years: &RangeInclusive<u32>, per_year: u32) -> u32 {
        (years.end() - years.start()).saturating_mul(per_year).saturating_add(1)
    }

    pub fn file(folder: &Path, frame: u32) -> PathBuf {
        folder.join(format!("frame_{frame:05}.png"))
    }

    /// A frame's last whole year, and how far it is toward the next.
    fn moment(&self, frame: u32) -> (u32, f32) {
        let (steps, passed) = (
            u64::from(self.frames.max(2) - 1),
            u64::from(frame) * u64::from(self.years.end() - self.years.start()),
        );
        (self.years.start() + (passed / steps) as u32, (passed % steps) as f32 / steps as f32)
    }

    pub fn camera(&self, frame: u32, habitat: &Habitat) -> Camera {
        let (mut camera, share) = (self.view.camera, frame as f32 / (self.frames.max(2) - 1) as f32);
        match &self.flight {
            Flight::Orbit(degrees) => camera.bearing += degrees * share,
            Flight::Keyframes(keys) if keys.is_empty() => {}
            Flight::Keyframes(keys) => camera = through(keys, share),
        }
        let eye = camera.eye();
        camera.target.y += (habitat.surface_m(eye.xz()) + 0.5 - eye.y).max(0.0);
        camera
    }

    /// Draws the part into `folder`, taking `run` on as it goes. `exhibit` gives all but the forest.
    ///
    /// The next years are lived, and the last pictures encoded, while a frame is drawn.
    pub fn shoot(
        &self,
        stage: &mut ForestStage,
        studio: &Studio,
        run: &mut Run,
        mut exhibit: Exhibit,
        folder: &Path,
        progress: &dyn Progress,
    ) -> Result<Shot> {
        guard::spare_images(&exhibit.species, folder)?;
        world::advance(run, self.moment(*self.part.start()).0, progress)?;
        let ((to_draw, years), (to_write, pictures)) =
            (sync_channel(1), sync_channel::<(PathBuf, Picture)>(1));
        let mut shot = Shot::default();
        std::thread::scope(|scope| {
            let living = scope.spawn(move || self.live(run, &to_draw));
            let writing = scope.spawn(move || {
                pictures.into_iter().try_for_each(|(path, picture)| eco_io::image::write(&path, &picture))
            });
            let draw = || {
                for (frame, (forest, earlier)) in self.part.clone().zip(years) {
                    let ((year, beyond), mut view) = (self.moment(frame), self.view);
                    (exhibit.forest, exhibit.earlier) = (forest, earlier);
                    (view.camera, view.wind.time_s) =
                        (self.camera(frame, exhibit.forest.habitat()), frame as f32 / FRAMES_PER_S);
                    view.year_blend = if beyond > 0.0 { beyond } else { 1.0 };

                    let (done, total) = (shot.files.len() as f32, self.part.clone().count() as f32);
                    let within_film = |_: &str, share: f32| {
                        progress.going_on(&format!("Frame {} of {total}", done + 1.0), (done + share) / total)
                    };
                    let Drawn { frame: Frame { mut picture, .. }, took, .. } =
                        stage.draw(studio, &exhibit, &view, &within_film)?;
                    if self.caption {
                        caption::add(&mut picture, &exhibit, year, view.shading)?;
                    }
                    shot.files.push(Self::file(folder, frame));
                    shot.drawing += took;
                    // The writer only stops for an error, which joining it gives.
                    if to_write.send((Self::file(folder, frame), picture)).is_err() {
                        break;
                    }
                }
                drop(to_write);
                anyhow::Ok(())
            };
            let drawn = draw();
            let (lived, written) = (
                living.join().unwrap_or_else(|panic| resume_unwind(panic)),
                writing.join().unwrap_or_else(|panic| resume_unwind(panic)),
            );
            drawn.and(lived).and(written.map_err(Into::into))
        })?;
        Ok(shot)
    }

    /// Sends each frame's forest, with the year before it if the frame is between two, until no one listens.
    fn live(
        &self,
        run: &mut Run,
        to_draw: &SyncSender<(Shared<Forest>, Option<Shared<Forest>>)>,
    ) -> Result<()> {
        let mut earlier = None;
        for (year, beyond) in self.part.clone().map(|frame| self.moment(frame)) {
            while run.forest().year() < year + u32::from(beyond > 0.0) {
                earlier = Some(Shared(run.forest().clone()));
                run.go_to(run.forest().year() + 1)?;
            }
            if to_draw.send((Shared(run.forest().clone()), earlier.clone().filter(|_| beyond > 0.0))).is_err()
            {
                break;
            }
        }
        Ok(())
    }
}

/// The camera at `share` of the way along a Catmull-Rom spline through `keys`, which starts and ends at rest.
fn through(keys: &[Camera], share: f32) -> Camera {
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
    let (to, t) = ((from + 1).min(last), place - from as f32);
    let [eye, angles] = [0, 1].map(|part| {
        let pace = |key: usize| {
            if key == 0 || key == last {
                Vec3::ZERO
            } else {
                (points[key + 1][part] - points[key - 1][part]) / 2.0
            }
        };
        points[from][part].lerp(points[to][part], t * t * (3.0 - 2.0 * t))
            + (pace(from) * (1.0 - t) - pace(to) * t) * (t * (1.0 - t))
    });
    Camera::standing(eye, angles.x, angles.y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flight_passes_through_its_keyframes_and_turns_the_short_way() {
        let keys = [(0.0, 350.0), (100.0, 10.0), (400.0, 30.0)]
            .map(|(x, bearing)| Camera::standing(Vec3::new(x, 50.0, 0.0), bearing, 5.0));
        for (share, key) in [0.0, 0.5, 1.0].into_iter().zip(keys) {
            assert!(
                through(&keys, share).eye().distance(key.eye()) < 1e-3
                    && through(&keys, share).forward().distance(key.forward()) < 1e-5
            );
        }
        assert!(through(&keys, 0.25).forward().z < -0.99);
        assert!((0..100).all(|step| {
            through(&keys, step as f32 / 100.0)
                .eye()
                .distance(through(&keys, (step + 1) as f32 / 100.0).eye())
                < 9.0
        }));
    }
}
