//! A rendered picture as a texture of egui's: the renderer's own if they share a device, and otherwise a copy.

use eco_core::Picture;
use eframe::egui_wgpu::RenderState;
use eframe::wgpu;
use egui::{ColorImage, TextureHandle, TextureId, TextureOptions};

/// A picture on its way from the render thread.
pub enum PaneImage {
    Pixels(ColorImage),
    OnDevice(wgpu::TextureView),
}

pub enum PaneTexture {
    Copied(TextureHandle),
    Shared(SharedTexture),
}

/// A texture that is registered with egui's renderer until it is dropped.
pub struct SharedTexture {
    id: TextureId,
    pub view: wgpu::TextureView,
    state: RenderState,
}

impl Drop for SharedTexture {
    fn drop(&mut self) {
        self.state.renderer.write().free_texture(&self.id);
    }
}

fn state_id() -> egui::Id {
    egui::Id::unique("render state")
}

/// Lets this window show textures that are on its device.
pub fn accept_shared(context: &egui::Context, state: RenderState) {
    context.data_mut(|data| data.insert_temp(state_id(), state));
}

pub fn to_color_image(picture: &Picture) -> ColorImage {
    ColorImage::from_rgba_unmultiplied([picture.width() as usize, picture.height() as usize], picture.bytes())
}

impl PaneTexture {
    /// The texture for `image`, which is the `earlier` one where that can be kept.
    pub fn new(context: &egui::Context, image: PaneImage, earlier: Option<Self>) -> Option<Self> {
        Some(match (image, earlier) {
            (PaneImage::Pixels(pixels), Some(Self::Copied(mut handle))) => {
                handle.set(pixels, TextureOptions::LINEAR);
                Self::Copied(handle)
            }
            (PaneImage::Pixels(pixels), _) => {
                Self::Copied(context.load_texture("viewport", pixels, TextureOptions::LINEAR))
            }
            (PaneImage::OnDevice(view), Some(Self::Shared(shared))) if shared.view == view => {
                Self::Shared(shared)
            }
            (PaneImage::OnDevice(view), _) => {
                let state: RenderState = context.data(|data| data.get_temp(state_id()))?;
                let id = state.renderer.write().register_native_texture(
                    &state.device,
                    &view,
                    wgpu::FilterMode::Linear,
                );
                Self::Shared(SharedTexture { id, view, state })
            }
        })
    }

    pub fn id(&self) -> TextureId {
        match self {
            Self::Copied(handle) => handle.id(),
            Self::Shared(shared) => shared.id,
        }
    }
}
