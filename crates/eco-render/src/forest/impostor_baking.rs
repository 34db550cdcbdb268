//! Impostor baking: renders a tree from four azimuths at four elevations into two atlases, one of albedo and
//! a G-buffer of normal, ambient occlusion and depth.

use bytemuck::{Pod, Zeroable};
use eco_core::Picture;
use eco_core::tree::{Card, RestShape, TreeMesh};
use glam::camera::rh::{proj::directx, view};
use glam::{Vec3, Vec3Swizzles, Vec4};

use crate::daylight::STUDIO_SUN;
use crate::frame::{Environment, FrameUniform};
use crate::gpu::default_view;
use crate::instance::Instance;
use crate::lod::LodSelector;
use crate::mips::{self, Content};
use crate::pass::PassSetup;
use crate::pipelines::{COLOUR, DATA, DEPTH, Phase};
use crate::readback::PictureReadback;
use crate::recorder::{DrawStats, Recorder};
use crate::targets::attachment;
use crate::tree_model::{self, RestShapeUniform, TreeModel};
use crate::{Error, Renderer, Wind};

/// `VIEWS` and `ROW_ANGLE` in `impostor.wgsl`.
const VIEWS: u32 = 4;
const ROW_DEGREES: f32 = 22.0;

/// The side of one view in texels.
const SIDE: u32 = 128;

/// The last mip level has views of four texels a side.
const LEVELS: usize = 6;

/// The G-buffer outside the silhouette: a normal tilted a little upward, light occlusion and middle depth.
const EMPTY_GBUFFER_TEXEL: [u8; 4] = [128, 150, 190, 128];

/// `ModelInfo` in `plant.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct ModelInfo {
    half_heights_m: [f32; 4],
    pub half_width_m: f32,
    pub centre_height_m: f32,
    half_depth_m: f32,
    sway_m: f32,
    pub colour_and_crown_ratio: Vec4,
    crown_bottoms_m: [f32; 4],
    pub bark_colour: Vec4,
    rest: RestShapeUniform,
}

pub(super) struct Impostor {
    pub info: ModelInfo,
    pub albedo: Vec<Picture>,
    pub gbuffer: Vec<Picture>,
}

/// Extents that enclose both meshes, centred on half the height of `finest`, to which plants are scaled.
fn info(baked: &TreeMesh, finest: &TreeMesh, rest: &RestShape) -> ModelInfo {
    const MARGIN: f32 = 1.03;
    let centre_height_m = finest.bounds().1.y.max(0.01) / 2.0;
    let above_ground: Vec<Vec3> = [baked, finest]
        .into_iter()
        .flat_map(|mesh| {
            let vertices =
                mesh.wood.vertices.iter().copied().chain(mesh.foliage.iter().flat_map(Card::corners));
            let parts = mesh.organs.batches.iter().filter(|batch| batch.instances.is_none());
            vertices.map(|vertex| vertex.position()).chain(parts.flat_map(|batch| batch.positions()))
        })
        .filter(|point| point.y >= 0.0)
        .collect();
    let offsets: Vec<(f32, f32)> = above_ground
        .iter()
        .copied()
        .map(|point| (point.xz().length(), (point.y - centre_height_m).abs()))
        .collect();
    let max_extent = |extent: &dyn Fn(f32, f32) -> f32| {
        MARGIN * offsets.iter().map(|&(radial, up)| extent(radial, up)).fold(0.005, f32::max)
    };
    let half_heights_m = [0.0, 1.0, 2.0, 3.0].map(|row: f32| {
        let (sin, cos) = (row * ROW_DEGREES).to_radians().sin_cos();
        max_extent(&|radial, up| radial * sin + up * cos)
    });
    let bole_top_m = rest.fork.y.min(rest.proportions.crown_base_m);
    let crown_bottoms_m = [0.0, 1.0, 2.0, 3.0].map(|row: f32| {
        let (sin, cos) = (row * ROW_DEGREES).to_radians().sin_cos();
        let crown = above_ground.iter().copied().filter(|point| point.y >= bole_top_m).chain([rest.fork]);
        let lowest_m = crown.map(|point| point.y * cos - point.xz().length() * sin).fold(f32::MAX, f32::min);
        lowest_m - centre_height_m * cos
    });
    ModelInfo {
        half_heights_m,
        half_width_m: max_extent(&|radial, _| radial),
        centre_height_m,
        half_depth_m: max_extent(&f32::hypot),
        sway_m: finest.sway_m,
        colour_and_crown_ratio: Vec4::ZERO,
        crown_bottoms_m,
        bark_colour: Vec4::ZERO,
        rest: rest.into(),
    }
}

/// The mip levels of a tree that `is_bare` keep its true alpha, which the shader dithers to a haze of twigs.
pub(super) fn bake(
    renderer: &Renderer,
    model: &TreeModel,
    finest: &TreeMesh,
    rest: &RestShape,
    is_bare: bool,
) -> Result<Impostor, Error> {
    let gpu = renderer.gpu();
    let info = info(&model.mesh, finest, rest);
    // Twigs are thinner than a texel, so a bare tree is drawn at twice the size and averaged.
    let skipped_levels = usize::from(is_bare);
    let view_side = SIDE << skipped_levels;
    let side = VIEWS * view_side;
    let [albedo, gbuffer, depth] = [COLOUR, DATA, DEPTH].map(|format| attachment(gpu, [side, side], format));
    let context = &renderer.context;
    let environment = Environment::new(context.daylight(STUDIO_SUN));
    let frame_of = |column: u32, row: u32| {
        let azimuth = column as f32 / VIEWS as f32 * std::f32::consts::TAU;
        let up = (row as f32 * ROW_DEGREES).to_radians();
        let to_eye = Vec3::new(azimuth.sin() * up.cos(), up.sin(), azimuth.cos() * up.cos());
        let half_width_m = info.half_width_m;
        let half_height_m = info.half_heights_m[row as usize];
        let half_depth_m = info.half_depth_m;
        let clip_from_world = directx::orthographic(
            -half_width_m,
            half_width_m,
            -half_height_m,
            half_height_m,
            half_depth_m,
            -half_depth_m,
        ) * view::look_to_mat4(Vec3::Y * info.centre_height_m, -to_eye, Vec3::Y);
        let uniform = FrameUniform::orthographic(
            &environment,
            clip_from_world,
            to_eye,
            LodSelector::fixed(0),
            Wind::default(),
            1.0,
        );
        context.bind_frame(&environment, uniform)
    };
    let setup = PassSetup {
        label: "impostor baking",
        phase: Phase::Bake,
        colours: vec![default_view(&albedo), default_view(&gbuffer)],
        depth: Some(default_view(&depth)),
        frame: frame_of(0, 0),
        lighting: None,
    };
    let instance = gpu.buffer(wgpu::BufferUsages::VERTEX, &[Instance::identity()]);
    Recorder::new(context, &mut DrawStats::default()).pass(setup, |pass| {
        for (column, row) in (0..VIEWS * VIEWS).map(|n| (n % VIEWS, n / VIEWS)) {
            let [left, top, side] = [column, row, 1].map(|views| (views * view_side) as f32);
            pass.raw.set_viewport(left, top, side, side, 0.0, 1.0);
            pass.raw.set_bind_group(0, &frame_of(column, row), &[]);
            for (part, pipeline) in
                model.parts(gpu, false).iter().zip(&tree_model::pipelines(Phase::Bake, false, false))
            {
                model.draw(pass, part, pipeline, &instance);
            }
        }
    });

    let [albedo, gbuffer] = [albedo, gbuffer].map(|texture| PictureReadback::start(gpu, &texture));
    let mut albedo = albedo.wait()?;
    let mut gbuffer = gbuffer.wait()?;
    albedo.bleed();
    gbuffer
        .pixels_mut()
        .iter_mut()
        .zip(albedo.pixels())
        .filter(|(_, albedo)| albedo[3] == 0)
        .for_each(|(gbuffer, _)| *gbuffer = EMPTY_GBUFFER_TEXEL);
    let levels = LEVELS + skipped_levels;
    let (mut albedo, mut gbuffer) = rayon::join(
        || {
            if is_bare {
                mips::chain(&albedo, Content::Colour, Some(&albedo), levels)
            } else {
                mips::alpha_tested_chain(&albedo, levels, [1, 1])
            }
        },
        || mips::chain(&gbuffer, Content::Data, Some(&albedo), levels),
    );
    Ok(Impostor {
        info,
        albedo: albedo.split_off(skipped_levels),
        gbuffer: gbuffer.split_off(skipped_levels),
    })
}

crate::shaders::layout_test!(
    the_model_info_matches_its_shader,
    "impostor.wgsl",
    ModelInfo,
    ModelInfo {
        half_heights_m,
        half_width_m,
        centre_height_m,
        half_depth_m,
        sway_m,
        colour_and_crown_ratio,
        crown_bottoms_m,
        bark_colour,
        rest
    }
);
