//! Pictures of several passes, moving pictures, and submissions of bounded length.

use eco_core::Picture;
use eco_render::{Camera, PictureReadback, Renderer, Scene, Step, View, ViewTargets};
use glam::{Vec2, Vec3};

use crate::landscape::{draw, grow_forest};
use crate::pictures::{renderer, tree, worst_line_difference};

/// In 8-bit steps.
fn rms_difference(a: &Picture, b: &Picture) -> f32 {
    let squares = a.bytes().iter().zip(b.bytes()).map(|(&a, &b)| f32::from(a.abs_diff(b)).powi(2));
    (squares.sum::<f32>() / a.bytes().len() as f32).sqrt()
}

fn draw_step(
    renderer: &Renderer,
    targets: &mut ViewTargets,
    scene: Scene<'_>,
    view: &View,
    step: Step,
) -> (Picture, u32) {
    let frame = renderer.draw(targets, scene, view, step, &|| true).unwrap().unwrap();
    let picture = PictureReadback::start(renderer.gpu(), frame.texture.unwrap().texture()).wait().unwrap();
    (picture, frame.stats.submissions)
}

#[test]
fn four_times_the_passes_about_halve_the_error_and_give_the_same_picture_again() {
    let mut first = renderer();
    let (scene, mut view) = tree(&first, "birch", [90, 120]);
    view.supersampling = 1;
    let [one, four, sixteen, reference] = [1, 4, 16, 64].map(|passes| {
        view.passes = passes;
        first.render(Scene::Tree(&scene), &view).unwrap().picture
    });
    let errors = [&one, &four, &sixteen].map(|picture| rms_difference(picture, &reference));
    assert!(errors.windows(2).all(|pair| pair[1] < 0.6 * pair[0]), "{errors:?}");

    // Another renderer has nothing cached.
    let mut second = renderer();
    let (scene, _) = tree(&second, "birch", [90, 120]);
    view.passes = 4;
    assert!(second.render(Scene::Tree(&scene), &view).unwrap().picture == four);
}

#[test]
fn foliage_flickers_less_than_half_as_much_in_moving_frames_as_in_single_passes() {
    let renderer = renderer();
    let (scene, mut view) = tree(&renderer, "birch", [150, 200]);
    view.supersampling = 1;
    let [plain, blended] = [Step::Still(0), Step::Moving].map(|step| {
        let mut targets = ViewTargets::default();
        let pictures = Vec::from_iter((0..20).map(|frame| {
            let mut view = view;
            view.camera.bearing += 0.2 * frame as f32;
            draw_step(&renderer, &mut targets, Scene::Tree(&scene), &view, step).0
        }));
        pictures[10..].windows(2).map(|pair| rms_difference(&pair[0], &pair[1])).sum::<f32>()
    });
    assert!(blended < 0.5 * plain, "{blended} against {plain}");
}

#[test]
fn moving_frames_follow_the_camera_and_leave_no_trail() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "birch", [150, 200]);
    view.supersampling = 1;
    let mut targets = ViewTargets::default();
    let moving = (0..12).map(|_| {
        view.camera.target += view.camera.right() * 0.3;
        draw_step(&renderer, &mut targets, Scene::Tree(&scene), &view, Step::Moving).0
    });
    let moving = moving.reduce(|_, later| later).unwrap();
    let [single, converged] = [1, 32].map(|passes| {
        view.passes = passes;
        renderer.render(Scene::Tree(&scene), &view).unwrap().picture
    });
    let [moving, single] = [moving, single].map(|picture| rms_difference(&picture, &converged));
    assert!(moving < 0.7 * single, "{moving} against {single}");
}

/// A camera that stands among the trees of [`grow_forest`].
fn in_the_stand(forest: &eco_core::forest::Forest) -> Camera {
    let place = Vec2::new(60.0, 110.0);
    Camera::from_eye(Vec3::new(place.x, forest.habitat().surface_m(place) + 14.0, place.y), 30.0, 12.0)
}

#[test]
fn short_submissions_draw_the_same_picture() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 150.0, 40);
    let view = View::new(in_the_stand(&forest), [240, 160]);
    let [(whole, few), (split, many)] = [u64::MAX / 2, 20_000].map(|triangles| {
        renderer.set_submission_triangles(triangles);
        let mut targets = ViewTargets::default();
        // The second frame has no shadow maps to draw.
        draw_step(&renderer, &mut targets, Scene::Forest(&scene), &view, Step::Still(0));
        draw_step(&renderer, &mut targets, Scene::Forest(&scene), &view, Step::Still(0))
    });
    assert_eq!(few, 1);
    assert!(many > 5, "{many} submissions");
    assert!(whole == split);
}

/// How much the middle of a picture changes when the picture is wide enough to have two tiles.
fn difference_at_seam(mut view: View, mut render: impl FnMut(&View) -> Picture) -> f32 {
    // At four samples a side, a picture that is wider than 1024 pixels has two tiles.
    const WIDTHS: [u32; 2] = [1000, 1040];
    view.supersampling = 4;
    view.passes = 2;
    let side = view.size[1];
    let [untiled, tiled] = WIDTHS.map(|width| {
        view.size[0] = width;
        let picture = render(&view);
        Picture::from_fn(side, side, |x, y| picture.pixel(x + (width - side) / 2, y))
    });
    worst_line_difference(&untiled, &tiled)
}

#[test]
fn a_forest_of_several_passes_has_no_seam_between_its_tiles() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 150.0, 40);
    let mut camera = in_the_stand(&forest);
    camera.field_of_view = 4.0;
    let difference =
        difference_at_seam(View::new(camera, [48, 48]), |view| draw(&mut renderer, &scene, view));
    assert!(difference < 0.04, "{difference} of a line differs");
}

#[test]
fn a_tree_of_several_passes_has_no_seam_between_its_tiles() {
    let mut renderer = renderer();
    let (scene, mut view) = tree(&renderer, "shrub", [48, 48]);
    // The tiles meet in the crown.
    view.camera.field_of_view = 8.0;
    let difference =
        difference_at_seam(view, |view| renderer.render(Scene::Tree(&scene), view).unwrap().picture);
    assert!(difference < 0.04, "{difference} of a line differs");
}
