// TEMP-ALIAS: this whole file.
use anyhow::Result;
use eco_core::Picture;
use eco_render::View;

use super::background_renderer::ViewportRenderer;
pub use super::background_renderer::{
    BackgroundRenderer as Painter, RenderQuality as Finish, to_color_image as image_of,
};
use crate::work::shared_renderer::SharedRenderer;

pub trait Easel: Default + 'static + Send {
    type Subject: Clone + PartialEq + Send + 'static;
    type Facts: Send + 'static;
    fn draw(
        &mut self,
        studio: &SharedRenderer,
        subject: &Self::Subject,
        view: &View,
        finish: Finish,
    ) -> Result<(Picture, Self::Facts)>;
}

impl<E: Easel> ViewportRenderer for E {
    type Scene = E::Subject;
    type FrameInfo = E::Facts;
    fn draw(
        &mut self,
        studio: &SharedRenderer,
        subject: &E::Subject,
        view: &View,
        finish: Finish,
    ) -> Result<(Picture, E::Facts)> {
        Easel::draw(self, studio, subject, view, finish)
    }
}

impl<R: ViewportRenderer> Painter<R> {
    pub fn want(&mut self, scene: R::Scene, view: View, moving: bool) {
        self.request(scene, view, moving)
    }
    pub fn collect(&mut self, context: &egui::Context) {
        self.poll(context)
    }
}
