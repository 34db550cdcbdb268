//! Measured properties of what the renderer draws. These fail, and do not skip, with no adapter.

use std::cell::Cell;
use std::sync::Arc;

use eco_core::Picture;
use eco_core::tree::{Detail, Order, Season, Skeleton, TreeMesh};
use eco_render::{Camera, Gpu, Highlight, Renderer, Scene, Shading, TreeMaterial, TreeScene, View, Wind};
use glam::Vec3;

pub fn renderer() -> Renderer {
    Renderer::new(Gpu::new().unwrap()).unwrap()
}

pub fn tree(renderer: &Renderer, name: &str, size: [u32; 2]) -> (TreeScene, View) {
    scene_of(renderer, &eco_io::presets::species(name).unwrap(), size)
}

fn scene_of(renderer: &Renderer, species: &eco_core::Species, size: [u32; 2]) -> (TreeScene, View) {
    let skeleton = Skeleton::grow(&species.shape, 1).unwrap();
    let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::new(Some(12_000), 0));
    let view = View::new(Camera::of_tree(mesh.bounds(), size[0] as f32 / size[1] as f32), size);
    let material =
        TreeMaterial::new(renderer, &eco_io::species::textures(&species.look, Season::Summer).unwrap());
    (TreeScene::new(renderer, Arc::new(mesh), skeleton.measure(), &material).unwrap(), view)
}

pub fn pixel_at(picture: &Picture, view: &View, point: Vec3) -> [u8; 4] {
    let ndc = view.camera.project(point, view.aspect()).unwrap();
    picture.pixel(
        ((ndc.x + 1.0) / 2.0 * view.size[0] as f32) as u32,
        ((1.0 - ndc.y) / 2.0 * view.size[1] as f32) as u32,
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
    let [sky_red, _, sky_blue, _] = picture.pixel(1000, 120);
    // The sky shows through the crown here and there, so this is the median of a line across it.
    let mut crown: Vec<_> =
        (-5..=5).map(|east_m| pixel_at(&picture, &view, Vec3::new(east_m as f32, 16.0, 0.0))).collect();
    crown.sort_by_key(|pixel| pixel[2]);
    let [red, green, blue, _] = crown[crown.len() / 2];
    assert!(sky_blue > sky_red, "the sky has blue {sky_blue} and red {sky_red}");
    assert!(green > red, "the crown has green {green} and red {red}");
    assert!(green > blue, "the crown has green {green} and blue {blue}");

    view.camera.pitch = 89.0;
    view.camera.target = Vec3::ZERO;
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

/// The largest fraction of differing pixels in any one row or column. A seam is one such line, and far too
/// small a part of the whole picture to show in [`share_that_differs`].
pub fn worst_line_difference(a: &Picture, b: &Picture) -> f32 {
    let row = |picture: &Picture, y| Picture::from_fn(picture.width(), 1, |x, _| picture.pixel(x, y));
    let column = |picture: &Picture, x| Picture::from_fn(1, picture.height(), |_, y| picture.pixel(x, y));
    let rows = (0..a.height()).map(|y| share_that_differs(&row(a, y), &row(b, y)));
    let columns = (0..a.width()).map(|x| share_that_differs(&column(a, x), &column(b, x)));
    rows.chain(columns).fold(0.0, f32::max)
}

#[test]
fn a_tiled_picture_has_no_seam() {
    // At four samples a side a tile spans at most 1024 pixels, so this length makes two tiles. They meet in
    // the middle of the shrub, and the square about that point is compared with one drawn as a single tile.
    const LENGTH: u32 = 1800;
    const SIDE: u32 = 60;
    const MAX_LINE_DIFFERENCE: f32 = 0.04;

    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "shrub", [SIDE, SIDE]);
    view.supersampling = 4;
    let mut render = |view: &View| {
        let tiles = Cell::new(0);
        let count_tile = |_| {
            tiles.set(tiles.get() + 1);
            true
        };
        let frame = renderer.render_with_progress(Scene::Tree(&scene), view, count_tile).unwrap().unwrap();
        (frame.picture, tiles.get())
    };
    let (untiled, tiles) = render(&view);
    assert_eq!(tiles, 1);

    for [width, height] in [[LENGTH, SIDE], [SIDE, LENGTH]] {
        // The field of view grows with the height, so that pixels keep their size.
        let mut long_view = view;
        long_view.size = [width, height];
        let tan_half_fov = view.camera.tan_half_fov() * (height / SIDE) as f32;
        long_view.camera.field_of_view = 2.0 * tan_half_fov.atan().to_degrees();
        let (picture, tiles) = render(&long_view);
        assert_eq!(tiles, 2);
        let tiled = Picture::from_fn(SIDE, SIDE, |x, y| {
            picture.pixel(x + (width - SIDE) / 2, y + (height - SIDE) / 2)
        });
        let difference = worst_line_difference(&untiled, &tiled);
        assert!(difference < MAX_LINE_DIFFERENCE, "{difference} of a line differs at {width} × {height}");

        // The same measure catches a one-pixel seam: the second tile's first line left blank, or repeated
        // from the first tile.
        let is_on_border = |x, y| if width > height { x == SIDE / 2 } else { y == SIDE / 2 };
        let previous = |x, y| if width > height { tiled.pixel(x - 1, y) } else { tiled.pixel(x, y - 1) };
        for is_blank in [true, false] {
            let seamed = Picture::from_fn(SIDE, SIDE, |x, y| match (is_on_border(x, y), is_blank) {
                (true, true) => [0; 4],
                (true, false) => previous(x, y),
                (false, _) => tiled.pixel(x, y),
            });
            let difference = worst_line_difference(&untiled, &seamed);
            assert!(
                difference > 2.0 * MAX_LINE_DIFFERENCE,
                "a seam changes only {difference} of its line at {width} × {height}"
            );
        }
    }
}

#[test]
fn a_picture_of_zero_width_is_an_error() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "shrub", [60, 60]);
    view.size = [0, 60];
    assert!(renderer.render(Scene::Tree(&scene), &view).is_err());
}

#[test]
fn wind_bends_the_crown_downwind_keeps_the_base_still_and_loops() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "birch", [200, 260]);
    view.transparent = true;
    let mut render_in_wind = |steady, gusts, time_s| {
        view.wind.steady = steady;
        view.wind.gusts = gusts;
        view.wind.time_s = time_s;
        renderer.render(Scene::Tree(&scene), &view).unwrap().picture
    };
    let centroid_x = |picture: &Picture, rows: std::ops::Range<u32>| {
        let weights = rows.flat_map(|y| (0..200).map(move |x| (x as f32, f32::from(picture.pixel(x, y)[3]))));
        let (moment, weight) =
            weights.fold((0.0, 0.0), |(moment, weight), (x, alpha)| (moment + x * alpha, weight + alpha));
        moment / weight
    };
    let calm = render_in_wind(0.0, 0.0, 0.0);
    let leaning = render_in_wind(1.0, 0.0, 0.0);
    let crown_shift = centroid_x(&leaning, 0..100) - centroid_x(&calm, 0..100);
    assert!(crown_shift > 8.0, "the crown moved {crown_shift} pixels");
    let base_shift = centroid_x(&leaning, 232..260) - centroid_x(&calm, 232..260);
    assert!(base_shift.abs() < 0.7, "the base moved {base_shift} pixels");
    let start = render_in_wind(0.0, 1.0, 0.0);
    let after_a_second = share_that_differs(&start, &render_in_wind(0.0, 1.0, 1.0));
    assert!(after_a_second > 0.1, "{after_a_second} of the pixels changed");
    let after_a_loop = share_that_differs(&start, &render_in_wind(0.0, 1.0, Wind::LOOP_S - 1e-4));
    assert!(after_a_loop < 0.003, "{after_a_loop} of the pixels changed");
}

/// A leaf that faces any way shows half of its area on average, and with one side a quarter.
#[test]
fn sparse_leaves_cover_twice_as_much_as_billboards_and_half_as_much_one_sided() {
    let mut renderer = renderer();
    let mut species = eco_core::Species::default();
    let eco_core::tree::Shape::Strand(shape) = &mut species.shape else { panic!("not a strand tree") };
    shape.strands = 300;
    shape.leaves_per_twig = 2;
    shape.leaf_size = 0.3;
    shape.thickness = 1e-4;
    shape.variation = 1.0;
    let [plain, billboards, one_sided] = [(false, true), (true, true), (false, false)].map(|look| {
        (species.look.billboards, species.look.two_sided) = look;
        let (scene, mut view) = scene_of(&renderer, &species, [500, 500]);
        view.transparent = true;
        let picture = renderer.render(Scene::Tree(&scene), &view).unwrap().picture;
        picture.pixels().iter().map(|pixel| f32::from(pixel[3])).sum::<f32>()
    });
    assert!((1.5..2.5).contains(&(billboards / plain)), "{billboards} against {plain}");
    assert!((0.35..0.65).contains(&(one_sided / plain)), "{one_sided} against {plain}");
}

#[test]
fn each_shading_mode_differs_and_a_highlight_covers_only_its_orders() {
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
    let trunk_is_highlighted = [(0, 0), (1, 9)].map(|(first, last)| {
        view.highlight = Some(Highlight { order: Order::Gravelius, first, last });
        let [red, _, blue, _] =
            pixel_at(&renderer.render(Scene::Tree(&scene), &view).unwrap().picture, &view, Vec3::Y);
        red > 200 && blue < 80
    });
    assert_eq!(trunk_is_highlighted, [true, false]);
}

/// One pass draws flat sprays in the whole tree's shadow map, and several draw single leaves in a near one.
#[test]
fn single_leaves_shade_each_other_about_as_much_as_sprays_do() {
    let folder = crate::program::Folder::new();
    let [sprays, leaves] = [1, 2].map(|passes| {
        folder.run(&format!("tree shrub --camera 1.5,3,10,5 --size 120x90 --passes {passes} -o near.png"));
        let mut greens = Vec::from_iter(folder.image("near.png").pixels().map(|pixel| f32::from(pixel[1])));
        greens.sort_by(f32::total_cmp);
        greens[greens.len() / 4]
    });
    assert!((leaves / sprays - 1.0).abs() < 0.3, "{leaves} against {sprays}");
}
