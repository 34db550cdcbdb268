//! Fits the graphs to an outline on a thread of its own, and shows the tree as it improves.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use eco_core::Species;
use eco_core::tree::{Polyline, Profile};
use egui::Ui;

use crate::language::fixed;
use crate::window::worker::{Worker, WorkerChannel};
use crate::window::{Services, theme};
use crate::work::progress::Cancelled;
use crate::work::tree_fit::{self, Fitted};

/// What a tree is fitted to.
#[derive(Clone, PartialEq)]
pub enum Target {
    /// A radius over a height, in metres.
    Outline(Polyline),
    /// An image, and the height that the tree is to have.
    Silhouette(PathBuf, f32),
}

/// Each request has a number, so that the same fit can be asked for again. One with no work cancels the last.
type Request = (u32, Option<(Species, Target)>);

enum Reply {
    Started(Polyline),
    Progress(f32),
    Preview(Box<Fitted>),
    Finished(Result<Box<Fitted>>),
}

pub struct Fitter {
    worker: Worker<Request, Reply>,
    requests: u32,
    /// The share of the search that is done, while it runs.
    progress: Option<f32>,
    pub preview: Option<Fitted>,
    /// The outline of the last fit, in metres.
    pub outline: Option<Polyline>,
    overlap: Option<f32>,
}

fn fit(species: &Species, target: &Target, channel: &WorkerChannel<Request, Reply>) -> Result<Box<Fitted>> {
    let (profile, height_m) = match target {
        Target::Outline(outline) => {
            (Profile::of_outline(outline)?, outline.0.last().map_or(1.0, |top| top.0))
        }
        Target::Silhouette(path, height_m) => (tree_fit::read_silhouette(path)?, *height_m),
    };
    channel.reply(Reply::Started(profile.outline(height_m)));
    let progress = |_: &str, share: f32| {
        channel.reply(Reply::Progress(share));
        !channel.is_superseded(Duration::ZERO)
    };
    tree_fit::fit(species, profile, height_m, &progress, |fitted| {
        channel.reply(Reply::Preview(fitted.clone().into()))
    })
    .map(Box::new)
}

impl Fitter {
    pub fn new(context: &egui::Context) -> Self {
        let make_handler = || {
            |(_, work): Request, channel: &WorkerChannel<Request, Reply>| {
                let result = work.map(|(species, target)| fit(&species, &target, channel));
                let is_wanted =
                    |result: &Result<_>| !result.as_ref().is_err_and(|error| error.is::<Cancelled>());
                result
                    .filter(is_wanted)
                    .into_iter()
                    .for_each(|result| channel.reply(Reply::Finished(result)));
            }
        };
        let worker = Worker::new(context, "fit", make_handler, |error| Reply::Finished(Err(error)));
        Self { worker, requests: 0, progress: None, preview: None, outline: None, overlap: None }
    }

    fn request(&mut self, work: Option<(Species, Target)>) {
        self.requests += 1;
        self.progress = work.is_some().then_some(0.0);
        self.preview = None;
        self.outline = None;
        self.overlap = None;
        self.worker.request((self.requests, work));
    }

    pub fn start(&mut self, species: &Species, target: Target) {
        self.request(Some((species.clone(), target)));
    }

    /// Stops any search, and forgets the last.
    pub fn reset(&mut self) {
        self.request(None);
    }

    pub fn is_running(&self) -> bool {
        self.progress.is_some()
    }

    /// Gives `species` the result of a search that has finished.
    pub fn poll(&mut self, species: &mut Species, services: &mut Services) {
        for reply in self.worker.replies() {
            match reply {
                _ if !self.is_running() => {}
                Reply::Started(outline) => self.outline = Some(outline),
                Reply::Progress(share) => self.progress = Some(share),
                Reply::Preview(fitted) => self.preview = Some(*fitted),
                Reply::Finished(result) => {
                    self.progress = None;
                    self.preview = None;
                    if let Some(fitted) = services.jobs.ok_or_report(result) {
                        fitted.apply_to(species);
                        self.overlap = Some(fitted.overlap);
                    }
                }
            }
        }
    }

    /// The progress of a search, or the result of the last.
    pub fn status(&mut self, ui: &mut Ui) {
        if let Some(share) = self.progress {
            let so_far = self.preview.as_ref().map_or(tr!("fitting-fitting").to_owned(), |fitted| {
                tr!("fitting-fitting-overlap", overlap = fixed(fitted.overlap, 2))
            });
            ui.horizontal(|ui| {
                ui.add(egui::ProgressBar::new(share).text(so_far).desired_width(190.0));
                if theme::button(ui, tr!("common-stop"), tr!("fitting-give-up-fit-and")) {
                    self.reset();
                }
            });
        } else if let Some(overlap) = self.overlap {
            ui.horizontal(|ui| {
                ui.label(tr!("fitting-fitted-with-overlap-of", overlap = fixed(overlap, 2)))
                    .on_hover_text(tr!("fitting-area-that-trees-outline"));
                if theme::button(ui, tr!("common-done"), tr!("fitting-hide-outline")) {
                    self.reset();
                }
            });
        }
    }
}
