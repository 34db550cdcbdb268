//! Measured properties of what the renderer draws. These fail, and do not skip, with no adapter.

use std::sync::Arc;

use eco_core::Picture;
use eco_core::tree::{Detail, Order, Season, Skeleton, TreeMesh};
use eco_render::{Camera, Gpu, Highlight, Renderer, Scene, Shading, TreeScene, TreeMaterial, View, Wind};
use glam::Vec3;

pub fn renderer() -> Renderer {
    Renderer::new(Gpu::new().unwrap()).unwrap()
}

fn tree(renderer: &Renderer, name: &str, size: [u32; 2]) -> (TreeScene, View) {
    scene_of(renderer, &eco_io::presets::species(name).unwrap(), size)
}

fn scene_of(renderer: &Renderer, species: &eco_core::Species, size: [u32; 2]) -> (TreeScene, View) {
    let skeleton = Skeleton::grow(&species.shape, 1).unwrap();
    let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::new(Some(12_000), 0));
    let view = View::new(Camera::of_tree(mesh.bounds(), size[0] as f32 / size[1] as f32), size);
    let material = TreeMaterial::new(renderer, &eco_io::species::textures(&species.look, Season::Summer).unwrap());
    (TreeScene::new(renderer, Arc::new(mesh), skeleton.measure(), &material).unwrap(), view)
}

pub fn pixel_at(picture: &Picture, view: &View, point: Vec3) -> [u8; 4] {
    let spot = view.camera.project(point, view.aspect()).unwrap();
    picture.pixel(
        ((spot.x + 1.0) / 2.0 * view.size[0] as f32) as u32,
        ((1.0 - spot.y) / 2.0 * view.size[1] as f32) as u32,
    )
}

pub fn share_that_differs(a: &Picture, b: &Picture) -> f32 {
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > 12);
    a.pixels().iter().zip(b.pixels()).filter(differs).count() as f32 / a.pixels().len() as f32
}

#[test]
fn a_tree_stands_between_sky_and_lawn_and_shades_the_side_away_from_the_sun() {
    let mut renderer = renderer();
    // An odd width, whose rows are padded when they are read back.
    let (scene, mut view) = tree(&renderer, "beech", [1001, 300]);
    let picture = renderer.render(Scene::Tree(&scene), &view).unwrap().picture;
    let ([sky_red, _, sky_blue, _], [red, green, blue, _]) =
        (picture.pixel(1000, 120), pixel_at(&picture, &view, Vec3::Y * 16.0));
    assert!(sky_blue > sky_red && green > red && green > blue);

    (view.camera.pitch, view.camera.target) = (89.0, Vec3::ZERO);
    let above = renderer.render(Scene::Tree(&scene), &view).unwrap().picture;
    let [east, west] = [1.0, -1.0].map(|side| {
        (0..8)
            .map(|step| {
                u32::from(pixel_at(&above, &view, Vec3::new(17.0 + 0.5 * step as f32, 0.0, -7.5) * side)[1])
            })
            .sum::<u32>()
    });
    assert!(4 * east < 3 * west, "{east} against {west}");
}

#[test]
fn a_tiled_picture_has_no_seam() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "shrub", [1800, 60]);
    view.camera.target.x = -5.0;
    // At four samples a side, a tile is 1024 pixels wide; at two, the picture is one tile.
    let [whole, tiled] = [2, 4].map(|supersampling| {
        view.supersampling = supersampling;
        renderer.render(Scene::Tree(&scene), &view).unwrap().picture
    });
    assert!(share_that_differs(&whole, &tiled) < 0.015, "{}", share_that_differs(&whole, &tiled));
    view.size = [0, 60];
    assert!(renderer.render(Scene::Tree(&scene), &view).is_err());
}

#[test]
fn wind_leans_the_crown_downwind_leaves_the_foot_and_loops() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "birch", [200, 260]);
    view.transparent = true;
    let mut blown = |steady, gusts, time_s| {
        (view.wind.steady, view.wind.gusts, view.wind.time_s) = (steady, gusts, time_s);
        renderer.render(Scene::Tree(&scene), &view).unwrap().picture
    };
    let middle = |picture: &Picture, rows: std::ops::Range<u32>| {
        let weights = rows.flat_map(|y| (0..200).map(move |x| (x as f32, f32::from(picture.pixel(x, y)[3]))));
        let (moment, weight) =
            weights.fold((0.0, 0.0), |(moment, weight), (x, alpha)| (moment + x * alpha, weight + alpha));
        moment / weight
    };
    let (calm, leaning) = (blown(0.0, 0.0, 0.0), blown(1.0, 0.0, 0.0));
    assert!(
        middle(&leaning, 0..100) > middle(&calm, 0..100) + 8.0
            && (middle(&leaning, 232..260) - middle(&calm, 232..260)).abs() < 0.7
    );
    let start = blown(0.0, 1.0, 0.0);
    assert!(
        share_that_differs(&start, &blown(0.0, 1.0, 1.0)) > 0.1
            && share_that_differs(&start, &blown(0.0, 1.0, Wind::LOOP_S - 1e-4)) < 0.003
    );
}

/// A leaf that faces any way shows half of its area on average, and with one side a quarter.
#[test]
fn sparse_leaves_cover_twice_as_much_turned_to_the_camera_and_half_as_much_with_one_side() {
    let (mut renderer, mut species) = (renderer(), eco_core::Species::default());
    let eco_core::tree::Shape::Strand(shape) = &mut species.shape else { panic!("not a strand tree") };
    (shape.strands, shape.leaves_per_twig, shape.leaf_size, shape.thickness, shape.variation) =
        (300, 2, 0.3, 1e-4, 1.0);
    let [plain, turned, one_sided] = [(false, true), (true, true), (false, false)].map(|look| {
        (species.look.billboards, species.look.two_sided) = look;
        let (scene, mut view) = scene_of(&renderer, &species, [500, 500]);
        view.transparent = true;
        let picture = renderer.render(Scene::Tree(&scene), &view).unwrap().picture;
        picture.pixels().iter().map(|pixel| f32::from(pixel[3])).sum::<f32>()
    });
    assert!(
        (1.5..2.5).contains(&(turned / plain)) && (0.35..0.65).contains(&(one_sided / plain)),
        "{plain}, {turned}, {one_sided}"
    );
}

#[test]
fn each_view_looks_different_and_a_highlight_lights_only_its_orders() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "oak", [200, 200]);
    let shadings = [
        Shading::Lit,
        Shading::Unlit,
        Shading::Wireframe,
        Shading::ByOrder(Order::Gravelius),
        Shading::ByOrder(Order::Weibull),
    ];
    let pictures = shadings.map(|shading| {
        view.shading = shading;
        renderer.render(Scene::Tree(&scene), &view).unwrap().picture
    });
    assert!(pictures.windows(2).all(|pair| share_that_differs(&pair[0], &pair[1]) > 0.05));

    view.shading = Shading::Lit;
    let trunk_is_lit = [(0, 0), (1, 9)].map(|(first, last)| {
        view.highlight = Some(Highlight { order: Order::Gravelius, first, last });
        let [red, _, blue, _] =
            pixel_at(&renderer.render(Scene::Tree(&scene), &view).unwrap().picture, &view, Vec3::Y);
        red > 200 && blue < 80
    });
    assert_eq!(trunk_is_lit, [true, false]);
}
