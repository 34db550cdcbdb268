//! Measured properties of a drawn forest.

use std::sync::Arc;

use eco_core::forest::{EventAction, Forest, Habitat, Plan, Rules, Stem, Viewpoint};
use eco_core::terrain::{Area, Climate, Heightfield, Site};
use eco_core::tree::Season;
use eco_core::{Picture, Species, linear_from_srgb};
use eco_render::{Camera, ForestScene, Lod, PlantModels, Renderer, Scene, Shading, View, Weather};
use glam::{Vec2, Vec3};

use crate::pictures::{pixel_at, renderer, share_that_differs};
use crate::presets::advance;

/// How far a LOD may differ from the full mesh: as a share of its coverage, and in 8-bit colour steps.
const MAX_COVERAGE_ERROR: f32 = 0.15;
const MAX_COLOUR_ERROR: f32 = 10.0;

pub fn habitat(side_m: f32, area: Option<Area>, height: impl Fn(Vec2) -> f32) -> Arc<Habitat> {
    let heights = (0..100 * 100)
        .map(|cell| height(Vec2::new((cell % 100) as f32, (cell / 100) as f32) * side_m / 100.0))
        .collect();
    let mut climate = Climate::default();
    climate.lake_rain = 0.0;
    climate.river_catchment = Some(1e9);
    let site = Site::new(
        Arc::new(Heightfield::new(100, heights, Vec2::splat(side_m / 100.0), None).unwrap()),
        &climate,
    )
    .unwrap();
    Arc::new(Habitat::new(Arc::new(site), area).unwrap())
}

pub fn models(renderer: &Renderer, species: &Species) -> Arc<PlantModels> {
    Arc::new(
        PlantModels::new(
            renderer,
            species,
            &eco_io::species::textures(&species.look, Season::Summer).unwrap(),
            Season::Summer,
        )
        .unwrap(),
    )
}

/// Shrubs and beech on rolling land.
pub fn grow_forest(
    renderer: &Renderer,
    side_m: f32,
    year: u32,
) -> (Forest, Vec<Arc<PlantModels>>, ForestScene) {
    let species = ["shrub", "beech"].map(|name| eco_io::presets::species(name).unwrap());
    let habitat = habitat(side_m, None, |place| 12.0 * (place.x / 60.0).sin() + 0.1 * place.y);
    let mut forest = Forest::new(
        habitat.clone(),
        Plan::new(species.iter().map(|species| species.ecology.clone()).collect(), Rules::default(), 1)
            .unwrap(),
    )
    .unwrap();
    advance(&mut forest, year);
    let models = Vec::from_iter(species.iter().map(|species| models(renderer, species)));
    let mut scene = ForestScene::new(renderer, habitat);
    scene.set_plants(renderer, &forest, None, &models);
    (forest, models, scene)
}

pub fn draw(renderer: &mut Renderer, scene: &ForestScene, view: &View) -> Picture {
    renderer.render(Scene::Forest(scene), view).unwrap().picture
}

/// The pixels that are covered, and their mean colour.
pub fn coverage_and_colour(picture: &Picture) -> (f32, Vec3) {
    let weighted = picture
        .pixels()
        .iter()
        .map(|pixel| glam::Vec4::from(pixel.map(f32::from)))
        .map(|pixel| pixel.truncate().extend(1.0) * (pixel.w / 255.0));
    let sum: glam::Vec4 = weighted.sum();
    (sum.w, sum.truncate() / sum.w)
}

#[test]
fn each_lod_of_each_species_keeps_the_full_meshs_coverage_and_colour() {
    let mut renderer = renderer();
    let mut failures = Vec::new();
    let habitat = habitat(400.0, Some(Area { x: 200.0, y: 200.0, width: 0.1, height: 0.1 }), |_| 0.0);
    for species in eco_io::presets::species_names().filter_map(eco_io::presets::species) {
        let mut ecology = species.ecology.clone();
        let models = [models(&renderer, &species)];
        ecology.maturity = 1;
        ecology.mature_size = 1.0;
        ecology.fecundity = 0.0;
        ecology.seed_rain = 0.0;
        let mut rules = Rules::default();
        rules.stress = 0.0;
        let mut plan = Plan::new(vec![ecology], rules, 1).unwrap();
        plan.schedule(0, None, &[], EventAction::Stems(Arc::new(vec![Stem::new(Vec2::splat(0.05), 0, 0.0)])))
            .unwrap();
        let mut forest = Forest::new(habitat.clone(), plan).unwrap();
        advance(&mut forest, 1);
        let mut scene = ForestScene::new(&renderer, habitat.clone());
        let height_m = forest.height_m(&forest.plants()[0]);
        scene.set_plants(&renderer, &forest, None, &models);

        // From the side and from above, with the tree about 130 pixels high, as it is when it becomes an impostor.
        let mut measure = |level: u32| {
            let views = [(20.0, 3.0), (135.0, 30.0), (250.0, 60.0)].map(|(bearing, pitch)| {
                let mut camera = Camera::from_eye(Vec3::ZERO, bearing, pitch);
                camera.target = Vec3::Y * (height_m / 2.0);
                camera.distance_m = 6.0 * height_m;
                camera.field_of_view = 14.5;
                let mut view = View::new(camera, [200, 200]);
                view.transparent = true;
                view.lod = Lod::Only(level);
                coverage_and_colour(&draw(&mut renderer, &scene, &view))
            });
            (
                views.iter().map(|view| view.0).sum::<f32>(),
                views.iter().map(|view| view.1).sum::<Vec3>() / 3.0,
            )
        };
        let (full_coverage, full_colour) = measure(0);
        for level in 1..=Lod::IMPOSTOR {
            let (coverage, colour) = measure(level);
            let line = format!(
                "{} level {level}: coverage {:+.1}%, colour {:+.0}",
                species.name,
                100.0 * (coverage / full_coverage - 1.0),
                colour - full_colour
            );
            println!("{line}");
            let is_within_tolerance = (coverage / full_coverage - 1.0).abs() <= MAX_COVERAGE_ERROR
                && (colour - full_colour).abs().max_element() <= MAX_COLOUR_ERROR;
            failures.extend((!is_within_tolerance).then_some(line));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn culling_changes_no_pixel_and_saves_triangles() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 600.0, 90);
    for place in [
        [300.0, 300.0, 1.7, 40.0, -5.0],
        [100.0, 50.0, 60.0, 300.0, 35.0],
        [300.0, -900.0, 500.0, 28.0, 20.0],
        [250.0, 250.0, 300.0, 0.0, 89.0],
    ] {
        let mut view = View::new(Camera::at(&Viewpoint::new(place), forest.habitat()), [320, 180]);
        view.supersampling = 1;
        view.wind.steady = 1.0;
        view.wind.gusts = 1.0;
        // The first frame also draws the shadow maps.
        let [_, culled, unculled] = [true, true, false].map(|culling| {
            view.culling = culling;
            renderer.render(Scene::Forest(&scene), &view).unwrap()
        });
        assert!(culled.picture == unculled.picture, "culling changes pixels from {place:?}");
        assert!(
            culled.triangles < unculled.triangles,
            "{} of {} triangles from {place:?}",
            culled.triangles,
            unculled.triangles
        );
    }
}

#[test]
fn terrain_lod_levels_leave_no_cracks() {
    let mut renderer = renderer();
    let habitat =
        habitat(20_000.0, None, |place| 150.0 * ((place.x / 310.0).sin() + (place.y / 270.0).cos()));
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    scene.set_overlay(&renderer, Some(&Picture::filled(1, 1, [255, 0, 0, 255])));
    for (step, up_m) in [3.0, 20.0, 90.0, 400.0, 1100.0, 2500.0].into_iter().enumerate() {
        let mut view = View::new(
            Camera::at(
                &Viewpoint::new([9000.0 + 377.0 * step as f32, 9500.0, up_m, 50.0 * step as f32, 48.0]),
                &habitat,
            ),
            [900, 600],
        );
        // At the lowest detail the levels differ most.
        view.supersampling = 1;
        view.detail = 0.1;
        let picture = draw(&mut renderer, &scene, &view);
        let sky: Vec<_> = (0..)
            .zip(picture.pixels())
            .filter(|(_, [red, _, blue, _])| red <= blue)
            .map(|(n, pixel)| (n % 900, n / 900, pixel))
            .take(20)
            .collect();
        assert!(sky.is_empty(), "from {up_m} m, at {sky:?}");
    }
}

#[test]
fn clusters_match_a_distant_forests_colour_with_under_half_the_triangles() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 900.0, 110);
    let mut view = View::new(Camera::of_area(forest.habitat(), &forest.habitat().area(), 1.5), [240, 160]);
    let [_, clustered, single] = [Lod::Auto, Lod::Auto, Lod::Only(Lod::IMPOSTOR)].map(|lod| {
        view.lod = lod;
        renderer.render(Scene::Forest(&scene), &view).unwrap()
    });
    let middle = |picture: &Picture| {
        coverage_and_colour(&Picture::from_fn(100, 50, |x, y| picture.pixel(70 + x, 50 + y))).1
    };
    assert!(
        (middle(&clustered.picture) - middle(&single.picture)).abs().max_element() < MAX_COLOUR_ERROR,
        "{} against {}",
        middle(&clustered.picture),
        middle(&single.picture)
    );
    assert!(
        2 * clustered.triangles < single.triangles,
        "{} against {}",
        clustered.triangles,
        single.triangles
    );
}

#[test]
fn plants_grow_from_one_year_into_the_next_in_even_steps() {
    let mut renderer = renderer();
    let (earlier, models, mut scene) = grow_forest(&renderer, 120.0, 22);
    let mut view =
        View::new(Camera::at(&Viewpoint::new([60.0, -10.0, 25.0, 0.0, 25.0]), earlier.habitat()), [320, 180]);
    view.transparent = true;
    let first = draw(&mut renderer, &scene, &view);
    let mut later = earlier.clone();
    advance(&mut later, 23);
    scene.set_plants(&renderer, &later, None, &models);
    let last = draw(&mut renderer, &scene, &view);

    scene.set_plants(&renderer, &later, Some(&earlier), &models);
    let blends = [0.0, 0.25, 0.5, 0.75, 1.0].map(|year_blend| {
        view.year_blend = year_blend;
        draw(&mut renderer, &scene, &view)
    });
    let year_change = share_that_differs(&first, &last);
    let end_error = share_that_differs(&blends[4], &last);
    let start_error = share_that_differs(&blends[0], &first);
    assert!(year_change > 0.05, "{year_change}");
    assert!(end_error < 0.01 * year_change, "{end_error} of {year_change}");
    assert!(start_error < 0.25 * year_change, "{start_error} of {year_change}");
    for pair in blends.windows(2) {
        let step_change = share_that_differs(&pair[0], &pair[1]);
        assert!(
            (0.1 * year_change..0.8 * year_change).contains(&step_change),
            "{step_change} of {year_change}"
        );
    }
}

#[test]
fn the_sun_moves_with_the_hour_and_a_schematic_circle_has_its_plants_radius() {
    let mut renderer = renderer();
    let habitat = habitat(1000.0, None, |place| (200.0 - (place.x - 500.0).abs() * 2.0).max(0.0));
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let mut view =
        View::new(Camera::at(&Viewpoint::new([500.0, 500.0, 1200.0, 0.0, 89.0]), &habitat), [200, 200]);
    let [morning, evening] = [7.0, 17.0].map(|hour| {
        view.hour = hour;
        let picture = draw(&mut renderer, &scene, &view);
        [330.0, 680.0].map(|x| i32::from(pixel_at(&picture, &view, Vec3::new(x, 0.0, 500.0))[1]))
    });
    assert!(morning[0] + 15 < evening[0], "west of the ridge: {morning:?}, {evening:?}");
    assert!(evening[1] + 15 < morning[1], "east of the ridge: {morning:?}, {evening:?}");

    let beech = eco_io::presets::species("beech").unwrap();
    let mut forest =
        Forest::new(habitat.clone(), Plan::new(vec![beech.ecology.clone()], Rules::default(), 1).unwrap())
            .unwrap();
    advance(&mut forest, 12);
    scene.set_plants(&renderer, &forest, None, &[models(&renderer, &beech)]);
    let plant = forest.plants().iter().max_by(|a, b| a.size.total_cmp(&b.size)).unwrap();
    view.camera.target = Vec3::new(plant.place.x, habitat.surface_m(plant.place), plant.place.y);
    view.camera.distance_m = 6.0;
    view.shading = Shading::Schematic;
    view.transparent = true;
    let pixels_per_m = 100.0 / (6.0 * view.camera.tan_half_fov());
    let radius_m = (coverage_and_colour(&draw(&mut renderer, &scene, &view)).0 / std::f32::consts::PI).sqrt()
        / pixels_per_m;
    assert!(
        (radius_m / forest.crown_radius_m(plant) - 1.0).abs() < 0.04,
        "{radius_m} m for {}",
        forest.crown_radius_m(plant)
    );
}

#[test]
fn a_draft_draws_as_many_plants_as_the_full_picture() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 800.0, 30);
    let habitat = forest.habitat();
    let mut plant_triangles = |size: [u32; 2], draft_scale: f32| {
        let mut view = View::new(Camera::of_area(habitat, &habitat.area(), 1.5), size);
        view.supersampling = 1;
        view.draft_scale = draft_scale;
        // The first frame also draws the shadow maps.
        let [_, with, without] = [true, true, false].map(|plants| {
            view.plants = plants;
            renderer.render(Scene::Forest(&scene), &view).unwrap().triangles
        });
        with - without
    };
    let full = plant_triangles([480, 320], 1.0);
    assert!(plant_triangles([240, 160], 1.0) < full / 2, "nothing is clustered");
    assert!(plant_triangles([240, 160], 0.5).abs_diff(full) <= full / 100);
}

#[test]
fn the_brightest_twentieth_of_a_sunlit_canopy_is_fifteen_times_the_darkest() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 300.0, 120);
    for bearing in [0.0, 120.0, 240.0] {
        let view = View::new(
            Camera::at(&Viewpoint::new([150.0, 150.0, 120.0, bearing, 60.0]), forest.habitat()),
            [320, 180],
        );
        let luminance =
            |&[r, g, b, _]: &[u8; 4]| linear_from_srgb([r, g, b]).dot(Vec3::new(0.2126, 0.7152, 0.0722));
        let mut levels = Vec::from_iter(draw(&mut renderer, &scene, &view).pixels().iter().map(luminance));
        levels.sort_by(f32::total_cmp);
        let ratio = levels[levels.len() * 19 / 20] / levels[levels.len() / 20];
        println!("{ratio} toward {bearing}°");
        assert!(ratio >= 15.0, "{ratio} toward {bearing}°");
    }
}

#[test]
fn the_lowest_quality_has_about_the_colours_of_high_quality_in_sun_and_in_snow() {
    let mut renderer = renderer();
    let (forest, _, scene) = grow_forest(&renderer, 300.0, 120);
    let camera = Camera::at(&Viewpoint::new([150.0, 20.0, 120.0, 0.0, 40.0]), forest.habitat());
    for weather in [Weather::Clear, Weather::Snow] {
        let [low, high] = [0.4, 1.0].map(|detail| {
            let mut view = View::new(camera, [320, 180]);
            view.detail = detail;
            view.weather = weather;
            coverage_and_colour(&draw(&mut renderer, &scene, &view)).1
        });
        let ratios = low / high;
        println!("{weather:?}: {low} against {high}");
        assert!((ratios - 1.0).abs().max_element() < 0.12, "{weather:?}: {low} against {high}");
        assert!(ratios.max_element() < 1.06 * ratios.min_element(), "{weather:?}: {low} against {high}");
    }
}

#[test]
fn land_goes_on_beyond_the_terrain_unless_it_is_a_slab() {
    let mut renderer = renderer();
    let (forest, _, mut scene) = grow_forest(&renderer, 200.0, 80);
    // From the terrain's northern edge, out and down.
    let mut view =
        View::new(Camera::at(&Viewpoint::new([100.0, 199.0, 150.0, 0.0, 50.0]), forest.habitat()), [160, 90]);
    let green_share = |picture: Picture| {
        let is_green = |[red, green, blue, _]: &&[u8; 4]| green > red && green > blue;
        picture.pixels().iter().filter(is_green).count() as f32 / picture.pixels().len() as f32
    };
    assert!(green_share(draw(&mut renderer, &scene, &view)) > 0.6);
    view.surroundings = false;
    assert!(green_share(draw(&mut renderer, &scene, &view)) < 0.02);

    // An overlay shows data, and so nothing that is made up.
    view.surroundings = true;
    scene.set_overlay(&renderer, Some(&Picture::filled(1, 1, [0, 255, 0, 255])));
    assert!(green_share(draw(&mut renderer, &scene, &view)) < 0.02);
}
