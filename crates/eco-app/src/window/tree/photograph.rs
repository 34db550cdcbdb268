//! A photograph that stands behind the tree, to be traced.

use std::path::Path;

use anyhow::Result;
use eco_render::Camera;
use egui::{Color32, Rect, TextureHandle, Ui, pos2};
use glam::Vec3;

use crate::window::pane_texture::to_color_image;
use crate::window::viewport::Viewport;
use crate::window::{fields, theme};

pub struct Photograph {
    texture: TextureHandle,
    height_m: f32,
    /// Where the foot of the trunk is in it, as shares of its width from the left and of its height from the bottom.
    foot: [f32; 2],
}

impl Photograph {
    pub fn read(context: &egui::Context, path: &Path, height_m: f32) -> Result<Self> {
        let image = to_color_image(&eco_io::image::read_texture(path)?);
        Ok(Self {
            texture: context.load_texture("photograph", image, egui::TextureOptions::LINEAR),
            height_m: (height_m * 10.0).ceil() / 10.0,
            foot: [0.5, 0.0],
        })
    }

    /// Paints it upright at the trunk, facing the camera.
    pub fn paint(&self, ui: &Ui, viewport: &Viewport, camera: &Camera) {
        let painter = ui.painter_at(viewport.rect);
        painter.rect_filled(viewport.rect, 0.0, theme::INSET);
        let [Some(foot), Some(top)] =
            [0.0, self.height_m].map(|up_m| viewport.project(camera, Vec3::Y * up_m))
        else {
            return;
        };
        let size = egui::vec2(self.texture.aspect_ratio(), 1.0) * foot.distance(top);
        let place = Rect::from_min_size(foot - size * egui::vec2(self.foot[0], 1.0 - self.foot[1]), size);
        painter.image(
            self.texture.id(),
            place,
            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }

    pub fn rows(&mut self, ui: &mut Ui) {
        fields::row(ui, tr!("photograph-its-height"), tr!("photograph-height-that-whole-photograph"), |ui| {
            ui.add(fields::number(&mut self.height_m).range(0.05..=500.0).speed(0.05).suffix(" m"))
        });
        let [across, up] = &mut self.foot;
        fields::row(ui, tr!("photograph-foot-across"), tr!("photograph-where-trunk-stands-in-it"), |ui| {
            fields::plain_slider(ui, across, 0.0..=1.0)
        });
        fields::row(ui, tr!("photograph-foot-up"), tr!("photograph-where-trunk-stands-in"), |ui| {
            fields::plain_slider(ui, up, 0.0..=0.6)
        });
    }
}
