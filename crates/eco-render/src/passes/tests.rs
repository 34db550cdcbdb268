//! The light round an upright cylinder, against closed forms.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use eco_core::tree::{Detail, LSystemShape, Look, Season, Shape, Skeleton, Textures, TreeMesh};
use eco_core::{Picture, linear_from_srgb};
use glam::{Vec2, Vec3Swizzles};

use super::*;
use crate::daylight::STUDIO_SUN;
use crate::{Camera, DepthOfField, Gpu, PictureReadback, TreeMaterial, TreeScene};

const HEIGHT_M: f32 = 20.0;

fn renderer() -> Renderer {
    Renderer::new(Gpu::new().unwrap()).unwrap()
}

fn cylinder(renderer: &Renderer, radius_m: f32) -> TreeScene {
    cylinder_of(renderer, radius_m, HEIGHT_M)
}

fn cylinder_of(renderer: &Renderer, radius_m: f32, height_m: f32) -> TreeScene {
    let mut shape = LSystemShape::default();
    shape.grammar = "axiom: FFFFFFFFFF".to_owned();
    shape.length = height_m / 10.0;
    shape.radius = radius_m;
    let mut look = Look::default();
    look.root_flare = 0.0;
    let skeleton = Skeleton::grow(&Shape::LSystem(shape), 1).unwrap();
    let mesh = TreeMesh::build(&skeleton, &look, Season::Summer, Detail::default());
    let material = TreeMaterial::new(renderer, &Textures::paint(&look, Season::Summer, None, None));
    TreeScene::new(renderer, Arc::new(mesh), skeleton.measure(), &material).unwrap()
}

/// A view straight down on a square of the lawn, with `bearing` at the top.
fn from_above(centre: Vec2, side_m: f32, bearing: f32, size: u32, passes: u32) -> View {
    const DISTANCE_M: f32 = 400.0;
    let camera = Camera {
        target: Vec3::new(centre.x, 0.0, centre.y),
        bearing,
        pitch: Camera::MAX_PITCH,
        distance_m: DISTANCE_M,
        field_of_view: (side_m / DISTANCE_M).to_degrees(),
    };
    View { passes, supersampling: 1, ..View::new(camera, [size; 2]) }
}

/// Draws in clear air, under a sun and a uniform sky of these strengths.
fn draw(renderer: &Renderer, scene: &TreeScene, view: &View, sun: f32, sky: f32) -> Picture {
    draw_in(renderer, scene, view, |environment| {
        environment.daylight.sunlight = Vec3::splat(sun);
        environment.daylight.ambient_up = Vec3::splat(sky);
    })
}

/// Draws in clear air, with no contact occlusion or sharpening unless `change` asks for them.
fn draw_in(
    renderer: &Renderer,
    scene: &TreeScene,
    view: &View,
    change: impl Fn(&mut Environment),
) -> Picture {
    let mut passes = Passes::new(&renderer.context, Scene::Tree(scene), view, &|| true);
    passes.environment.haze_per_m = Vec3::ZERO;
    passes.environment.has_contact_occlusion = false;
    passes.environment.is_sharpened = false;
    change(&mut passes.environment);
    let mut targets = ViewTargets::default();
    let textures = (0..view.passes).filter_map(|pass| {
        let mut stats = DrawStats::default();
        let mut recorder = Recorder::new(&renderer.context, &mut stats);
        unless_cancelled(passes.draw(&mut recorder, &mut targets, Tile::whole(view), Step::Still(pass)))
            .unwrap()?
    });
    let finished = textures.reduce(|_, later| later).unwrap();
    PictureReadback::start(renderer.gpu(), finished.texture()).wait().unwrap()
}

/// The blue light of a pixel, from the inverse of the tone curve. Little of it bounces off foliage.
fn blue_light(picture: &Picture, x: u32, y: u32) -> f32 {
    let [red, green, blue, _] = picture.pixel(x, y);
    let shown = linear_from_srgb([red, green, blue]).z;
    let a = 1.0 - 0.86 * shown;
    let b = 0.035 - 0.62 * shown;
    ((b * b + 0.22 * a * shown).sqrt() - b) / (2.0 * a)
}

/// The cosine-weighted share of the sky that level ground sees past a cylinder whose axis is `distance_m` away.
fn visible_sky(radius_m: f32, distance_m: f32) -> f32 {
    const STEPS: usize = 200;
    let half_angle = (radius_m / distance_m).asin();
    let hidden = (0..STEPS).map(|step| {
        let (sine, cosine) = (half_angle * (step as f32 + 0.5) / STEPS as f32).sin_cos();
        let wall_m = distance_m * cosine - (radius_m.powi(2) - (distance_m * sine).powi(2)).sqrt();
        HEIGHT_M.powi(2) / (HEIGHT_M.powi(2) + wall_m.powi(2))
    });
    1.0 - hidden.sum::<f32>() / STEPS as f32 * half_angle / PI
}

#[test]
fn the_ground_round_a_cylinder_gets_the_sky_light_that_geometry_gives_it() {
    const RADIUS_M: f32 = 3.0;
    let renderer = renderer();
    let view = from_above(Vec2::ZERO, 20.0, 0.0, 200, 16);
    let [open, shaded] =
        [1e-4, RADIUS_M].map(|radius_m| draw(&renderer, &cylinder(&renderer, radius_m), &view, 0.0, 8.0));
    for distance_m in [4.0, 5.5, 8.0] {
        let ring = |picture: &Picture| {
            let pixel = |step| Vec2::from_angle(TAU * step as f32 / 240.0) * (10.0 * distance_m) + 100.0;
            (0..240).map(pixel).map(|pixel| blue_light(picture, pixel.x as u32, pixel.y as u32)).sum::<f32>()
        };
        let drawn = ring(&shaded) / ring(&open);
        let exact = visible_sky(RADIUS_M, distance_m);
        assert!((drawn - exact).abs() < 0.035, "{drawn} against {exact} at {distance_m} m");
    }
}

/// The standard deviation, in steps, of the slope of a profile that rises from 0 to 1.
fn edge_deviation(profile: &[f32]) -> f32 {
    // The mean of |x − median| is the area between the profile and a step. For a disc it is 8 / 3π deviations.
    profile.iter().map(|value| value.min(1.0 - value)).sum::<f32>() * 3.0 * PI / 8.0
}

#[test]
fn a_shadows_edge_widens_with_the_distance_as_the_suns_disc_does() {
    const RADIUS_M: f32 = 1.0;
    const SUN_DIAMETER_DEGREES: f32 = 0.533;
    const SIDE_M: f32 = 0.6;
    const SIZE: u32 = 60;
    let renderer = renderer();
    let [nothing, scene] = [1e-4, RADIUS_M].map(|radius_m| cylinder(&renderer, radius_m));
    let along = -STUDIO_SUN.xz().normalize();
    for (passes, tolerance) in [(1, 0.35), (32, 0.2)] {
        for along_m in [9.0, 18.0] {
            let bearing = along.x.atan2(-along.y).to_degrees();
            let view = from_above(along * along_m + along.perp() * RADIUS_M, SIDE_M, bearing, SIZE, passes);
            let [open, shaded] = [&nothing, &scene].map(|scene| draw(&renderer, scene, &view, 12.0, 0.0));
            let column = |picture, x| (0..SIZE).map(|y| blue_light(picture, x, y)).sum::<f32>();
            let lit = Vec::from_iter((0..SIZE).map(|x| column(&shaded, x) / column(&open, x)));
            let [dark, light] = [lit[0], lit[SIZE as usize - 1]];
            let profile = Vec::from_iter(lit.iter().map(|value| (value - dark) / (light - dark)));
            let drawn_m = edge_deviation(&profile) * SIDE_M / SIZE as f32;
            // Along any line, the points of a disc deviate by a quarter of its diameter.
            let exact_m = along_m / STUDIO_SUN.xz().length() * SUN_DIAMETER_DEGREES.to_radians() / 4.0;
            assert!(
                (drawn_m / exact_m - 1.0).abs() < tolerance,
                "{drawn_m} m against {exact_m} m, {along_m} m along the shadow, in {passes} passes"
            );
        }
    }
}

#[test]
fn a_pole_out_of_focus_is_blurred_by_the_thin_lenss_circle_of_confusion() {
    const RADIUS_M: f32 = 0.02;
    const DISTANCE_M: f32 = 10.0;
    const APERTURE_M: f32 = 0.2;
    const PIXEL_M: f32 = 0.005;
    let mut renderer = renderer();
    let scene = cylinder(&renderer, RADIUS_M);
    let camera = Camera {
        target: Vec3::Y * 5.0,
        bearing: 0.0,
        pitch: 0.0,
        distance_m: DISTANCE_M,
        field_of_view: (8.0 * PIXEL_M / DISTANCE_M).to_degrees(),
    };
    for focus_m in [5.0, DISTANCE_M, 20.0] {
        let depth_of_field = Some(DepthOfField { focus_m, aperture_m: APERTURE_M });
        let view = View {
            passes: 48,
            depth_of_field,
            transparent: true,
            shading: Shading::Unlit,
            ..View::new(camera, [80, 8])
        };
        let picture = renderer.render(Scene::Tree(&scene), &view).unwrap().picture;
        let moment = |power| {
            let term = |x| f32::from(picture.pixel(x, 4)[3]) * ((x as f32 - 39.5) * PIXEL_M).powi(power);
            (0..80).map(term).sum::<f32>()
        };
        let drawn_m = (moment(2) / moment(0)).sqrt();
        let width_m = moment(0) / 255.0 * PIXEL_M;
        let circle_m = APERTURE_M * (1.0 - DISTANCE_M / focus_m);
        let exact_m = (width_m.powi(2) / 12.0 + circle_m.powi(2) / 16.0).sqrt();
        assert!(
            (drawn_m / exact_m - 1.0).abs() < 0.07,
            "{drawn_m} m against {exact_m} m, focused at {focus_m} m"
        );
    }
}

#[test]
fn fragment_counts_give_a_full_screen_pass_each_pixel_once() {
    const RADIUS_M: f32 = 2.0;
    let renderer = Renderer::new(Gpu::counting_fragments().unwrap()).unwrap();
    let scene = cylinder(&renderer, RADIUS_M);
    let view = from_above(Vec2::ZERO, 40.0, 0.0, 100, 1);
    let view = View { detail: 0.4, ..view };
    let frame =
        renderer.draw(&mut ViewTargets::default(), Scene::Tree(&scene), &view, Step::Moving, &|| true);
    let passes = frame.unwrap().unwrap().stats.wait_for_fragments(renderer.gpu()).unwrap();
    let [shadow, scene, tone_mapping] = passes[..] else { panic!("{passes:?}") };
    assert_eq!((tone_mapping.samples, tone_mapping.written), (100 * 100, 100 * 100));
    assert!(tone_mapping.shaded >= tone_mapping.written);
    assert!((scene.samples..2 * scene.samples).contains(&scene.written), "{scene:?}");
    assert!((1..shadow.samples / 2).contains(&shadow.written), "{shadow:?}");
}

#[test]
fn contact_occlusion_darkens_the_ground_at_a_wall_and_leaves_open_ground_alone() {
    const SIZE: u32 = 200;
    const RADIUS_M: f32 = 0.5;
    let renderer = renderer();
    let scene = cylinder_of(&renderer, RADIUS_M, 0.3);
    let view = from_above(Vec2::ZERO, 5.0, 0.0, SIZE, 8);
    let [with, without] = [true, false].map(|is_on| {
        draw_in(&renderer, &scene, &view, |environment| {
            environment.has_contact_occlusion = is_on;
            environment.daylight.sunlight = Vec3::ZERO;
        })
    });
    let kept_at = |distance_m: f32| {
        let ring = |picture: &Picture| {
            let pixel = |step: u32| (Vec2::from_angle(step as f32) * (distance_m / 5.0) + 0.5) * SIZE as f32;
            (0..200).map(|step| blue_light(picture, pixel(step).x as u32, pixel(step).y as u32)).sum::<f32>()
        };
        ring(&with) / ring(&without)
    };
    assert!(kept_at(1.08 * RADIUS_M) < 0.85, "{}", kept_at(1.08 * RADIUS_M));
    assert!((kept_at(3.0 * RADIUS_M) - 1.0).abs() < 0.02, "{}", kept_at(3.0 * RADIUS_M));
}
