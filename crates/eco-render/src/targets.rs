//! Textures that passes draw into.

use crate::Gpu;
use crate::gpu::default_view;
use crate::pipelines::SHADOW_DEPTH;

#[track_caller]
pub(crate) fn attachment(gpu: &Gpu, [width, height]: [u32; 2], format: wgpu::TextureFormat) -> wgpu::Texture {
    gpu.texture(
        [width, height, 1],
        1,
        format,
        wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
    )
}

/// A texture that is kept from frame to frame, while its size stays the same.
#[derive(Default)]
pub(crate) struct Target(Option<wgpu::TextureView>);

impl Target {
    #[track_caller]
    pub(crate) fn sized(
        &mut self,
        gpu: &Gpu,
        size: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> wgpu::TextureView {
        let kept = self.0.take().filter(|view| size_of_view(view) == size);
        let view = match kept {
            Some(view) => view,
            None => default_view(&attachment(gpu, size, format)),
        };
        self.0.insert(view).clone()
    }

    /// The texture as it was last drawn into, if it was.
    pub(crate) fn last(&self) -> Option<wgpu::TextureView> {
        self.0.clone()
    }
}

pub(crate) fn size_of_view(view: &wgpu::TextureView) -> [u32; 2] {
    [view.texture().width(), view.texture().height()]
}

/// An array of square shadow maps.
pub(crate) struct DepthArray(pub wgpu::Texture);

impl DepthArray {
    #[track_caller]
    pub(crate) fn new(gpu: &Gpu, side: u32, layers: usize) -> Self {
        Self(gpu.texture(
            [side, side, layers as u32],
            1,
            SHADOW_DEPTH,
            wgpu::TextureUsages::RENDER_ATTACHMENT,
        ))
    }

    pub(crate) fn layer(&self, layer: usize) -> wgpu::TextureView {
        self.0.create_view(&wgpu::TextureViewDescriptor {
            label: Some("shadow map"),
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer: layer as u32,
            array_layer_count: Some(1),
            ..Default::default()
        })
    }
}
