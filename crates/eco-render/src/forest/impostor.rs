//! Bakes a tree from four sides at four heights into one atlas of colour and one of form.

use bytemuck::{Pod, Zeroable};
use eco_core::Picture;
use eco_core::tree::{Card, TreeMesh};
use glam::camera::rh::{proj::directx, view};
use glam::{Vec3, Vec3Swizzles, Vec4};

use crate::frame::{FrameUniform, Setting};
use crate::gpu::whole;
use crate::instance::Instance;
use crate::lod::Judge;
use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA, DEPTH};
use crate::targets::{Pass, Tally, attachment};
use crate::tree_model::TreeModel;
use crate::{Error, Renderer, Wind};

/// `VIEWS` and `ROW_ANGLE` in `impostor.wgsl`.
const VIEWS: u32 = 4;
const ROW_DEGREES: f32 = 22.0;

/// The side of one view in texels.
const SIDE: u32 = 128;

/// The last level has views of four texels a side.
const LEVELS: usize = 6;

/// `Outline` in `plant.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Outline {
    half_heights_m: [f32; 4],
    pub half_width_m: f32,
    pub centre_height_m: f32,
    half_depth_m: f32,
    sway_m: f32,
    pub colour_and_claim: Vec4,
}

pub(super) struct Impostor {
    pub outline: Outline,
    pub albedo: Vec<Picture>,
    pub form: Vec<Picture>,
}

/// Takes in `baked` whole, and has the height of `finest`, to which plants are scaled.
fn outline(baked: &TreeMesh, finest: &TreeMesh) -> Outline {
    const MARGIN: f32 = 1.03;
    let centre_height_m = finest.bounds().1.y.max(0.01) / 2.0;
    let above_ground = [baked, finest]
        .into_iter()
        .flat_map(|mesh| {
            mesh.wood.vertices.iter().copied().chain(mesh.foliage.iter().flat_map(Card::corners))
        })
        .map(|vertex| vertex.position())
        .filter(|point| point.y >= 0.0);
    let offsets: Vec<(f32, f32)> =
        above_ground.map(|point| (point.xz().length(), (point.y - centre_height_m).abs())).collect();
    let most = |extent: &dyn Fn(f32, f32) -> f32| {
        MARGIN * offsets.iter().map(|&(out, up)| extent(out, up)).fold(0.005, f32::max)
    };
    let half_heights_m = [0.0, 1.0, 2.0, 3.0].map(|row: f32| {
        let (sin, cos) = (row * ROW_DEGREES).to_radians().sin_cos();
        most(&|out, up| out * sin + up * cos)
    });
    Outline {
        half_heights_m,
        half_width_m: most(&|out, _| out),
        centre_height_m,
        half_depth_m: most(&f32::hypot),
        sway_m: finest.sway_m,
        colour_and_claim: Vec4::ZERO,
    }
}

pub(super) fn bake(renderer: &Renderer, model: &TreeModel, finest: &TreeMesh) -> Result<Impostor, Error> {
    let (gpu, outline, side) = (&renderer.gpu, outline(&model.mesh, finest), VIEWS * SIDE);
    let [albedo, form, depth] = [COLOUR, DATA, DEPTH].map(|format| attachment(gpu, [side, side], format));
    let (mut encoder, mut tally) = (renderer.encoder(), Tally::default());
    let mut pass =
        Pass::begin(&mut encoder, &[&whole(&albedo), &whole(&form)], Some(&whole(&depth)), &mut tally);
    pass.raw.set_vertex_buffer(0, gpu.buffer(wgpu::BufferUsages::VERTEX, &[Instance::alone()]).slice(..));
    pass.raw.set_bind_group(1, &model.bindings, &[]);
    let ([wood, foliage], setting) = (model.parts(renderer, false), Setting::studio());
    for (column, row) in (0..VIEWS * VIEWS).map(|n| (n % VIEWS, n / VIEWS)) {
        let (round, up) =
            (column as f32 / VIEWS as f32 * std::f32::consts::TAU, (row as f32 * ROW_DEGREES).to_radians());
        let to_eye = Vec3::new(round.sin() * up.cos(), up.sin(), round.cos() * up.cos());
        let (across_m, up_m, deep_m) =
            (outline.half_width_m, outline.half_heights_m[row as usize], outline.half_depth_m);
        let clip_from_world = directx::orthographic(-across_m, across_m, -up_m, up_m, deep_m, -deep_m)
            * view::look_to_mat4(Vec3::Y * outline.centre_height_m, -to_eye, Vec3::Y);
        pass.raw.set_viewport(
            (column * SIDE) as f32,
            (row * SIDE) as f32,
            SIDE as f32,
            SIDE as f32,
            0.0,
            1.0,
        );
        pass.raw.set_bind_group(
            0,
            &renderer.bind_frame(
                &setting,
                FrameUniform::parallel(
                    &setting,
                    clip_from_world,
                    to_eye,
                    Judge::only(0),
                    Wind::default(),
                    1.0,
                ),
            ),
            &[],
        );
        wood.draw(&mut pass, &renderer.pipelines.tree_bake.wood);
        foliage.draw(&mut pass, &renderer.pipelines.tree_bake.foliage);
    }
    drop(pass);

    let (mut albedo, mut form) =
        (gpu.read(encoder, &albedo, side, side)?, gpu.read(renderer.encoder(), &form, side, side)?);
    albedo.bleed();
    form.pixels_mut()
        .iter_mut()
        .zip(albedo.pixels())
        .filter(|(_, albedo)| albedo[3] == 0)
        .for_each(|(form, _)| *form = [128, 150, 190, 128]);
    let (albedo, form) = rayon::join(
        || mips::cut_out_chain(&albedo, LEVELS),
        || mips::chain(&form, Content::Data, Some(&albedo), LEVELS),
    );
    Ok(Impostor { outline, albedo, form })
}
