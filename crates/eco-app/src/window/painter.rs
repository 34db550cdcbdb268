//! Draws a viewport on its own thread: a quick draft while things move, and the full picture when they rest.
//!
//! The scene has its own device and arrives as pixels. That costs a copy a frame, and buys a window that
//! no scene can stall, with exactly the colours of an exported PNG.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Picture;
use eco_render::View;
use egui::{ColorImage, TextureHandle, TextureOptions};

use super::worker::{Desk, Worker};
use crate::work::studio::Studio;

/// How well a picture is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finish {
    /// In a hurry, with this share of the full effort.
    Draft(f32),
    Full,
}

/// Something that can be drawn again and again, with facts about each picture.
pub trait Easel: Default + 'static + Send {
    type Subject: Clone + PartialEq + Send + 'static;
    type Facts: Send + 'static;

    fn draw(
        &mut self,
        studio: &Studio,
        subject: &Self::Subject,
        view: &View,
        finish: Finish,
    ) -> Result<(Picture, Self::Facts)>;
}

#[derive(Clone, PartialEq)]
struct Commission<Subject> {
    subject: Subject,
    view: View,
    /// Whether more changes are on their way, as in a drag.
    moving: bool,
}

enum Painted<Facts> {
    Picture(ColorImage, Facts),
    /// Why the subject cannot be drawn, or that it can again.
    Error(Option<anyhow::Error>),
}

pub struct Painter<E: Easel> {
    worker: Worker<Commission<E::Subject>, Painted<E::Facts>>,
    pub texture: Option<TextureHandle>,
    /// What is known of the picture in `texture`.
    pub facts: Option<E::Facts>,
    /// Why the newest picture could not be drawn. The last good one stays.
    pub error: Option<anyhow::Error>,
}

impl<E: Easel> Painter<E> {
    pub fn new(context: &egui::Context, studio: Studio) -> Self {
        let mut hand = Hand::<E> { easel: E::default(), studio, effort: 0.3, last: None, losses: 0 };
        let worker = Worker::spawn(context, move |commission, desk| hand.serve(commission, desk));
        Self { worker, texture: None, facts: None, error: None }
    }

    pub fn want(&mut self, subject: E::Subject, view: View, moving: bool) {
        self.worker.want(Commission { subject, view, moving });
    }

    /// Takes in the newest picture that has arrived.
    pub fn collect(&mut self, context: &egui::Context) {
        let mut newest = None;
        for reply in self.worker.replies() {
            match reply {
                Painted::Picture(image, facts) => (newest, self.facts) = (Some(image), Some(facts)),
                Painted::Error(error) => self.error = error,
            }
        }
        let Some(image) = newest else { return };
        match &mut self.texture {
            Some(texture) => texture.set(image, TextureOptions::LINEAR),
            None => self.texture = Some(context.load_texture("viewport", image, TextureOptions::LINEAR)),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

pub fn image_of(picture: &Picture) -> ColorImage {
    ColorImage::from_rgba_unmultiplied([picture.width() as usize, picture.height() as usize], picture.bytes())
}

struct Hand<E: Easel> {
    easel: E,
    studio: Studio,
    /// The share of the full work that a draft has time for. Above 1 it can be supersampled too.
    effort: f32,
    /// What was last painted, and how many of the three steps were done.
    last: Option<(E::Subject, View, usize)>,
    /// The studio's losses when the easel was set up.
    losses: u32,
}

impl<E: Easel> Hand<E> {
    /// Paints the commission, or says why not and paints the last good subject from the new view.
    fn serve(
        &mut self,
        commission: Commission<E::Subject>,
        desk: &Desk<Commission<E::Subject>, Painted<E::Facts>>,
    ) {
        let mut outcome = self.paint(commission.clone(), desk);
        // After a lost device, all is made again on a new one.
        if outcome.is_err() && self.losses != self.studio.losses() {
            outcome = self.paint(commission.clone(), desk);
        }
        let failed = outcome.is_err();
        desk.reply(Painted::Error(outcome.err()));
        if let Some((subject, ..)) = self.last.clone().filter(|last| failed && last.0 != commission.subject) {
            _ = self.paint(Commission { subject, ..commission }, desk);
        }
    }

    fn paint(
        &mut self,
        Commission { subject, view, moving }: Commission<E::Subject>,
        desk: &Desk<Commission<E::Subject>, Painted<E::Facts>>,
    ) -> Result<()> {
        if self.losses != self.studio.losses() {
            (self.easel, self.last, self.losses) = (E::default(), None, self.studio.losses());
        }
        let software = self.studio.with(|renderer| Ok(renderer.gpu().is_software()))?;
        let wanted_s = if software { 0.08 } else { 0.02 };
        let mut done =
            self.last.as_ref().filter(|last| last.0 == subject && last.1 == view).map_or(0, |last| last.2);
        let is_new = self.last.as_ref().is_none_or(|last| last.0 != subject);
        let mut draw = |finish: Finish, view: View| {
            let start = Instant::now();
            let (picture, facts) = self.easel.draw(&self.studio, &subject, &view, finish)?;
            desk.reply(Painted::Picture(image_of(&picture), facts));
            if is_new {
                desk.reply(Painted::Error(None));
            }
            anyhow::Ok(start.elapsed().as_secs_f32())
        };
        let resized = |scale: f32, supersampling: u32| {
            let mut view = view;
            (view.size, view.supersampling, view.detail) = (
                view.size.map(|side| ((side as f32 * scale) as u32).max(1)),
                supersampling,
                view.detail * scale.sqrt(),
            );
            view
        };

        if done == 0 {
            let (finish, view, steps) = match self.effort {
                effort @ ..1.0 => {
                    (Finish::Draft(effort), resized((effort.sqrt() * 8.0).round().max(4.0) / 8.0, 1), 1)
                }
                ..3.0 => (Finish::Full, resized(1.0, 1), 2),
                _ => (Finish::Full, resized(1.0, 2), 3),
            };
            let took_s = draw(finish, view)?;
            self.effort = (self.effort * (1.0 + 0.3 * ((wanted_s / took_s).min(2.0) - 1.0))).clamp(0.1, 4.0);
            done = steps;
        }
        // Each better picture takes longer and cannot be broken off, so each waits longer for calm.
        while done < 3
            && !moving
            && !desk.is_superseded(Duration::from_millis(if done == 1 { 120 } else { 500 }))
        {
            draw(Finish::Full, resized(1.0, done as u32))?;
            done += 1;
        }
        self.last = Some((subject, view, done));
        Ok(())
    }
}
