//! The wgpu device, with helpers for upload and submission.

use std::panic::{AssertUnwindSafe, Location, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bytemuck::Pod;
use eco_core::Picture;

/// Why a picture could not be drawn.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system offers no way to draw.
    #[error(
        "no graphics adapter was found. Sylva needs Vulkan, Metal, DirectX 12 or OpenGL 4.3: update the graphics \
         driver, or on Debian and Ubuntu install the software one with `sudo apt-get install mesa-vulkan-drivers libvulkan1`"
    )]
    NoAdapter,
    /// The adapter refused the work, ran out of memory or was lost.
    #[error("the graphics adapter failed: {0}")]
    Device(String),
    /// The work is past a limit.
    #[error("{0}")]
    Limit(String),
    /// A tree could not be grown.
    #[error(transparent)]
    Model(#[from] eco_core::Error),
}

/// A graphics device. Clones share it.
#[derive(Clone)]
pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    info: wgpu::AdapterInfo,
    /// The first failure, which wgpu reports through a callback.
    failure: Arc<OnceLock<String>>,
    last_submission: Arc<Mutex<Option<wgpu::SubmissionIndex>>>,
    uploaded_bytes: Arc<AtomicU64>,
    /// If the device is a window's, that holds this lock while it resizes. wgpu allows no submission meanwhile.
    resize_lock: Option<Arc<Mutex<()>>>,
}

/// The best adapter of some backends that can run compute shaders and indirect draws.
fn adapter_of(backends: wgpu::Backends) -> Option<wgpu::Adapter> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends &= backends;
    let power_preference =
        wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
    let adapter = pollster::block_on(wgpu::Instance::new(descriptor).request_adapter(&options))
        .inspect_err(|error| log::info!("no adapter for {backends:?}: {error}"))
        .ok()?;
    let needed = wgpu::DownlevelFlags::COMPUTE_SHADERS
        | wgpu::DownlevelFlags::INDIRECT_EXECUTION
        | wgpu::DownlevelFlags::VERTEX_STORAGE;
    let missing = needed - adapter.get_downlevel_capabilities().flags;
    if !missing.is_empty() {
        log::warn!("the adapter {} lacks {missing:?}", adapter.get_info().name);
    }
    missing.is_empty().then_some(adapter)
}

/// OpenGL is taken only if there is nothing else, or if only it reaches a graphics card.
fn best_adapter() -> Option<wgpu::Adapter> {
    let is_hardware = |adapter: &wgpu::Adapter| adapter.get_info().device_type != wgpu::DeviceType::Cpu;
    // Loading a driver takes time, and on Linux a card always has a device file.
    let may_have_card = !cfg!(target_os = "linux")
        || ["/dev/dri", "/dev/nvidia0"].iter().any(|file| std::path::Path::new(file).exists());
    match adapter_of(wgpu::Backends::PRIMARY) {
        Some(adapter) if is_hardware(&adapter) || !may_have_card => Some(adapter),
        Some(software) => adapter_of(wgpu::Backends::GL).filter(is_hardware).or(Some(software)),
        None => adapter_of(wgpu::Backends::GL),
    }
}

/// The label of a GPU object in errors and debuggers: the file and line that asked for it.
#[track_caller]
pub(crate) fn caller_label() -> String {
    let place = Location::caller();
    format!(
        "{}:{}",
        place.file().rsplit("src").next().unwrap_or_default().trim_start_matches(['/', '\\']),
        place.line()
    )
}

impl Gpu {
    /// Opens the best adapter. It needs no optional feature.
    pub fn new() -> Result<Self, Error> {
        Self::with_features(wgpu::Features::empty())
    }

    /// Opens it so that each pass counts its fragments, which not every adapter can.
    #[doc(hidden)]
    pub fn counting_fragments() -> Result<Self, Error> {
        Self::with_features(wgpu::Features::PIPELINE_STATISTICS_QUERY)
    }

    fn with_features(required_features: wgpu::Features) -> Result<Self, Error> {
        let open = |adapter: wgpu::Adapter| {
            let descriptor =
                wgpu::DeviceDescriptor { required_features, ..Self::device_descriptor(&adapter) };
            let opened = pollster::block_on(adapter.request_device(&descriptor));
            let opened =
                opened.inspect_err(|error| log::warn!("{} failed: {error}", adapter.get_info().backend));
            Ok((adapter, opened.map_err(|error| Error::Device(error.to_string()))?))
        };
        // A driver may offer an adapter that it cannot open, and then another backend may still work.
        let (adapter, (device, queue)) =
            open(best_adapter().ok_or(Error::NoAdapter)?).or_else(|error: Error| {
                let others = [wgpu::Backends::VULKAN, wgpu::Backends::DX12, wgpu::Backends::GL];
                others.into_iter().filter_map(adapter_of).find_map(|adapter| open(adapter).ok()).ok_or(error)
            })?;
        let gpu = Self::on(&adapter, device, queue, None);
        let failure = gpu.failure.clone();
        gpu.device.set_device_lost_callback(move |reason, why| {
            if reason != wgpu::DeviceLostReason::Destroyed {
                log::error!("wgpu lost the device: {why}");
            }
            _ = failure.set(format!("the device was lost: {why}"));
        });
        Ok(gpu)
    }

    /// What scenes need of a device.
    #[doc(hidden)]
    pub fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
        // Only sizes go beyond WebGPU's baseline, so that what draws on one adapter draws on all.
        let supported = adapter.limits();
        let sizes = wgpu::Limits {
            max_buffer_size: supported.max_buffer_size,
            max_storage_buffer_binding_size: supported.max_storage_buffer_binding_size,
            ..Default::default()
        };
        let required_limits = sizes.using_resolution(supported.clone()).or_worse_values_from(&supported);
        wgpu::DeviceDescriptor { label: Some("scenes"), required_limits, ..Default::default() }
    }

    /// Shares the device of the window that this thread draws. The window watches for its loss.
    #[doc(hidden)]
    pub fn of_window(
        adapter: &wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
        resize_lock: Arc<Mutex<()>>,
    ) -> Self {
        Self::on(adapter, device, queue, Some(resize_lock))
    }

    fn on(
        adapter: &wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
        resize_lock: Option<Arc<Mutex<()>>>,
    ) -> Self {
        let failure = Arc::new(OnceLock::new());
        let on_error = failure.clone();
        let window_thread = resize_lock.is_some().then(|| std::thread::current().id());
        // This replaces wgpu's panic. The log gets all errors, and callers the first that is not the window's own.
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            log::error!("wgpu: {error}");
            if window_thread != Some(std::thread::current().id()) {
                _ = on_error.set(error.to_string());
            }
        }));
        Self {
            device,
            queue,
            info: adapter.get_info(),
            failure,
            last_submission: Arc::default(),
            uploaded_bytes: Arc::default(),
            resize_lock,
        }
    }

    /// Whether a window can show its textures as they are.
    #[doc(hidden)]
    pub fn is_shared_with_window(&self) -> bool {
        self.resize_lock.is_some()
    }

    /// The adapter's name.
    pub fn name(&self) -> &str {
        &self.info.name
    }

    /// Its backend, kind and driver.
    #[doc(hidden)]
    pub fn info(&self) -> &wgpu::AdapterInfo {
        &self.info
    }

    /// Whether it is a software rasteriser, which runs on the CPU.
    pub fn is_software(&self) -> bool {
        self.info.device_type == wgpu::DeviceType::Cpu
    }

    /// The bytes of buffers and textures that are in use, if the backend reports them.
    #[doc(hidden)]
    pub fn memory_bytes(&self) -> Option<u64> {
        self.device.generate_allocator_report().map(|report| report.total_allocated_bytes)
    }

    /// The bytes that have been written to buffers and textures since the device was opened.
    #[doc(hidden)]
    pub fn uploaded_bytes(&self) -> u64 {
        self.uploaded_bytes.load(Ordering::Relaxed)
    }

    /// Waits until all queued work is done.
    #[doc(hidden)]
    pub fn flush(&self) -> Result<(), Error> {
        self.wait_for(self.submit([]))
    }

    /// Submits when the last submission is done. A window's own work then never queues behind more than one.
    pub(crate) fn submit(
        &self,
        commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
    ) -> wgpu::SubmissionIndex {
        let mut last = self.last_submission.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(submission) = last.take() {
            // A failure is kept for `check`.
            _ = self.wait_for(submission);
        }
        let _not_resizing = self.resize_lock.as_deref().map(Mutex::lock);
        last.insert(self.queue.submit(commands)).clone()
    }

    /// wgpu panics if the driver loses the device during the wait. That is a failure like any other.
    pub(crate) fn wait_for(&self, submission: wgpu::SubmissionIndex) -> Result<(), Error> {
        let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(wait))) {
            Ok(Ok(_)) => {}
            Ok(Err(error)) => _ = self.failure.set(error.to_string()),
            Err(_) => _ = self.failure.set("the device was lost".to_owned()),
        }
        self.check()
    }

    /// Loses the device, as a driver's reset would. It is for tests, and may go in any release.
    #[doc(hidden)]
    pub fn lose(&self) {
        self.device.destroy();
        _ = self.device.poll(wgpu::PollType::Poll);
    }

    /// The device's first failure, if it has had one. It then stays failed, and another must be opened.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.get().map_or(Ok(()), |failure| Err(Error::Device(failure.clone())))
    }

    /// A buffer of `items`, which is never of size zero.
    #[track_caller]
    pub(crate) fn buffer<T: Pod>(&self, usage: wgpu::BufferUsages, items: &[T]) -> wgpu::Buffer {
        let placeholder = [T::zeroed()];
        let contents = bytemuck::cast_slice(if items.is_empty() { &placeholder } else { items });
        // Mapping it at its creation would panic on a device that is lost or full. A write only reports that.
        let size = contents.len() as u64;
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(&caller_label()),
            size,
            usage,
            mapped_at_creation: false,
        });
        self.queue.write_buffer(&buffer, 0, contents);
        self.uploaded_bytes.fetch_add(size, Ordering::Relaxed);
        buffer
    }

    #[track_caller]
    pub(crate) fn uniform<T: Pod>(&self, value: T) -> wgpu::Buffer {
        self.buffer(wgpu::BufferUsages::UNIFORM, &[value])
    }

    #[track_caller]
    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(&caller_label()) })
    }

    #[track_caller]
    pub(crate) fn texture(
        &self,
        [width, height, layers]: [u32; 3],
        levels: usize,
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(&caller_label()),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
            mip_level_count: levels as u32,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        })
    }

    /// Fills one mip level of one layer.
    pub(crate) fn write(&self, texture: &wgpu::Texture, layer: u32, mip_level: u32, bytes: &[u8]) {
        let size = wgpu::Extent3d {
            depth_or_array_layers: 1,
            ..texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2)
        };
        let target = wgpu::TexelCopyTextureInfo {
            mip_level,
            origin: wgpu::Origin3d { x: 0, y: 0, z: layer },
            ..texture.as_image_copy()
        };
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some((bytes.len() / size.height as usize) as u32),
            rows_per_image: None,
        };
        self.queue.write_texture(target, bytes, layout, size);
        self.uploaded_bytes.fetch_add(bytes.len() as u64, Ordering::Relaxed);
    }

    /// A texture array with a layer for each mip chain. The chains must be of one size, and not empty.
    #[track_caller]
    pub(crate) fn texture_array(&self, format: wgpu::TextureFormat, chains: &[&[Picture]]) -> wgpu::Texture {
        // On OpenGL, wgpu takes one layer for a plain texture and a multiple of six for cube maps.
        let is_ambiguous = chains.len() == 1 || chains.len().is_multiple_of(6);
        self.layered_texture(
            format,
            chains,
            u32::from(is_ambiguous && self.info.backend == wgpu::Backend::Gl),
        )
    }

    #[track_caller]
    fn layered_texture(
        &self,
        format: wgpu::TextureFormat,
        chains: &[&[Picture]],
        spare_layers: u32,
    ) -> wgpu::Texture {
        let size = [chains[0][0].width(), chains[0][0].height(), chains.len() as u32 + spare_layers];
        let texture = self.texture(size, chains[0].len(), format, wgpu::TextureUsages::COPY_DST);
        for (layer, chain) in (0..).zip(chains) {
            (0..)
                .zip(*chain)
                .for_each(|(level, picture)| self.write(&texture, layer, level, picture.bytes()));
        }
        texture
    }

    #[track_caller]
    pub(crate) fn image(&self, format: wgpu::TextureFormat, chain: &[Picture]) -> wgpu::TextureView {
        default_view(&self.layered_texture(format, &[chain], 0))
    }

    /// A float texture without mipmaps.
    #[track_caller]
    pub(crate) fn float_texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        values: &[f32],
    ) -> wgpu::TextureView {
        let texture = self.texture([width, height, 1], 1, format, wgpu::TextureUsages::COPY_DST);
        self.write(&texture, 0, 0, bytemuck::cast_slice(values));
        default_view(&texture)
    }

    /// The most items that one storage buffer can hold.
    pub(crate) fn max_storage_items<T>(&self) -> usize {
        let limits = self.device.limits();
        (limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / size_of::<T>() as u64) as usize
    }
}

#[track_caller]
pub(crate) fn default_view(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor { label: Some(&caller_label()), ..Default::default() })
}

#[track_caller]
pub(crate) fn array_view(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some(&caller_label()),
        dimension: Some(wgpu::TextureViewDimension::D2Array),
        ..Default::default()
    })
}
