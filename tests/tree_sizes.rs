//! The calibrated model's trees are drawn and exported at their simulated sizes.

use std::sync::Arc;

use eco_core::forest::{
    CalibratedPlan, CalibratedRules, CalibratedSpecies, EventAction, Forest, Habitat, Individual, Plan,
    Rules, Stem, Viewpoint,
};
use eco_core::terrain::Area;
use eco_core::tree::Season;
use eco_core::{Picture, Species};
use eco_io::model::PlantMeshes;
use eco_render::{Camera, ForestScene, Lod, Renderer, Scene, Shading, View};
use glam::{Vec2, Vec3, Vec3Swizzles};
use serde_json::Value;

use crate::exports::glb;
use crate::landscape::{coverage_and_colour, draw, habitat, models};
use crate::pictures::{pixel_at, renderer};
use crate::program::Folder;

const BREAST_HEIGHT_M: f32 = 1.3;

/// Where a single tree stands.
const PLACE: Vec2 = Vec2::splat(10.0);

/// Widths are means over these bearings.
const BEARINGS: [f32; 4] = [10.0, 55.0, 100.0, 145.0];

fn flat_land(side_m: f32) -> Arc<Habitat> {
    habitat(400.0, Some(Area { x: 100.0, y: 100.0, width: side_m, height: side_m }), |_| 0.0)
}

fn stem(place: Vec2, species: usize, height_m: f32, dbh_cm: f32) -> Stem {
    let mut stem = Stem::new(place, species, height_m);
    stem.dbh_cm = Some(dbh_cm);
    stem
}

/// A forest in Bern's climate that holds just these stems.
fn forest_of(habitat: &Arc<Habitat>, species: &[Species], stems: Vec<Stem>) -> Forest {
    let calibrated = |species: &Species| CalibratedSpecies {
        calibration: eco_io::presets::calibration(&species.name).unwrap().clone(),
        site_index_m: None,
    };
    let mut rules = CalibratedRules::default();
    rules.climate_altitude = Some(550.0);
    let climate = eco_io::presets::station("bern").unwrap();
    let ecologies = species.iter().map(|species| species.ecology.clone()).collect();
    let mut plan = Plan::new(ecologies, Rules::default(), 1)
        .unwrap()
        .with_calibrated(CalibratedPlan { climate, rules, species: species.iter().map(calibrated).collect() })
        .unwrap();
    plan.schedule(0, None, &[], EventAction::Stems(Arc::new(stems))).unwrap();
    Forest::new(habitat.clone(), plan).unwrap()
}

/// A tree's height, crown base, crown radius and dbh, in metres.
fn simulated_sizes_m(tree: &Individual) -> [f32; 4] {
    [tree.height_m, tree.crown_base_m, tree.crown_radius_m, tree.dbh_cm.unwrap() / 100.0]
}

/// The same four sizes, from the pixels of level views through a long lens. `frame_m` is more than the height.
fn drawn_sizes_m(
    renderer: &mut Renderer,
    scene: &ForestScene,
    level: u32,
    blend: f32,
    frame_m: f32,
) -> [f32; 4] {
    const SIDE: u32 = 300;
    const DISTANCE_IN_FRAMES: f32 = 20.0;
    let mut picture = |bearing: f32, centre_m: f32, side_m: f32| -> Picture {
        let mut camera = Camera::from_eye(Vec3::ZERO, bearing, 0.0);
        camera.target = Vec3::new(PLACE.x, centre_m, PLACE.y);
        camera.distance_m = DISTANCE_IN_FRAMES * frame_m;
        camera.field_of_view = 2.0 * (0.5 * side_m / camera.distance_m).atan().to_degrees();
        let mut view = View::new(camera, [SIDE, SIDE]);
        view.transparent = true;
        view.supersampling = 1;
        view.shading = Shading::Unlit;
        view.lod = Lod::Only(level);
        view.year_blend = blend;
        draw(renderer, scene, &view)
    };
    let mut sums_m = [0.0; 4];
    for bearing in BEARINGS {
        let whole = picture(bearing, frame_m / 2.0, frame_m);
        let pixel_m = frame_m / SIDE as f32;
        let covered = || (0..).zip(whole.pixels()).filter(|(_, pixel)| pixel[3] > 0);
        let foliage = || covered().filter(|(_, [red, green, ..])| f32::from(*green) > 1.1 * f32::from(*red));
        let columns = || foliage().map(|(index, _)| index % SIDE);
        sums_m[0] += (SIDE - covered().next().unwrap().0 / SIDE) as f32 * pixel_m;
        sums_m[1] += (SIDE - 1 - foliage().last().unwrap().0 / SIDE) as f32 * pixel_m;
        sums_m[2] += (columns().max().unwrap() + 1 - columns().min().unwrap()) as f32 * pixel_m / 2.0;

        let side_m = frame_m / 15.0;
        let close = picture(bearing, BREAST_HEIGHT_M, side_m);
        let trunk_pixels = (0..SIDE).filter(|&column| close.pixel(column, SIDE / 2)[3] > 0).count();
        sums_m[3] += trunk_pixels as f32 * side_m / SIDE as f32;
    }
    sums_m.map(|sum_m| sum_m / BEARINGS.len() as f32)
}

/// Each size that is out of its tolerance. That of the crown base is a share of the height, and the others are
/// shares of the size itself. A tree with no dbh has none to compare.
fn misfits(label: &str, drawn_m: [f32; 4], simulated_m: [f32; 4], tolerances: [f32; 4]) -> Vec<String> {
    println!("{label}: {drawn_m:.3?} for {simulated_m:.3?}");
    let scales_m = [simulated_m[0], simulated_m[0], simulated_m[2], simulated_m[3]];
    let is_misfit = |&size: &usize| {
        scales_m[size] > 0.0 && (drawn_m[size] - simulated_m[size]).abs() > tolerances[size] * scales_m[size]
    };
    let names = ["height", "crown base", "crown radius", "dbh"];
    let describe =
        |size: usize| format!("{label}: {} {} m for {}", names[size], drawn_m[size], simulated_m[size]);
    (0..4).filter(is_misfit).map(describe).collect()
}

/// For height, crown base, crown radius and dbh. The enlarged leaves of a coarse LOD blur a crown's outline.
const MESH_TOLERANCES: [f32; 4] = [0.02, 0.04, 0.1, 0.05];
const IMPOSTOR_TOLERANCES: [f32; 4] = [0.04, 0.06, 0.15, 0.08];
const GLB_TOLERANCES: [f32; 4] = [0.06, 0.12, 0.25, 0.25];

#[test]
fn a_tree_is_drawn_at_its_simulated_sizes_as_a_mesh_and_as_an_impostor() {
    let mut renderer = renderer();
    let habitat = flat_land(20.0);
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let mut failures = Vec::new();
    for (name, sizes) in [
        ("spruce", &[(38.0, 55.0), (24.0, 20.0), (0.6, 0.0)][..]),
        ("beech", &[(36.0, 90.0), (28.0, 30.0), (14.0, 10.0)]),
        ("pine", &[(25.0, 35.0)]),
        ("stone-pine", &[(11.0, 22.0)]),
    ] {
        let mut species = [eco_io::presets::species(name).unwrap()];
        // Whatever is green is taken for foliage.
        species[0].look.moss = 0.0;
        let models = [models(&renderer, &species[0])];
        for &(height_m, dbh_cm) in sizes {
            let forest = forest_of(&habitat, &species, vec![stem(PLACE, 0, height_m, dbh_cm)]);
            let simulated_m = simulated_sizes_m(&forest.individuals().next().unwrap());
            scene.set_plants(&renderer, &forest, None, &models);
            for (level, tolerances) in [(0, MESH_TOLERANCES), (Lod::IMPOSTOR, IMPOSTOR_TOLERANCES)] {
                let drawn_m = drawn_sizes_m(&mut renderer, &scene, level, 1.0, 1.15 * height_m);
                let label = format!("{name} of {height_m} m at level {level}");
                failures.extend(misfits(&label, drawn_m, simulated_m, tolerances));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn dead_stubs_stand_all_along_a_long_bole_and_none_below_head_height() {
    const SIDE: u32 = 400;
    let mut renderer = renderer();
    let habitat = flat_land(20.0);
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let mut species = [eco_io::presets::species("spruce").unwrap()];
    let forest = forest_of(&habitat, &species, vec![stem(PLACE, 0, 32.0, 34.0)]);
    let frame_m = 0.7 * forest.individuals().next().unwrap().crown_base_m;
    let mut camera = Camera::from_eye(Vec3::ZERO, 10.0, 0.0);
    camera.target = Vec3::new(PLACE.x, frame_m / 2.0, PLACE.y);
    camera.distance_m = 20.0 * frame_m;
    camera.field_of_view = 2.0 * (0.5 * frame_m / camera.distance_m).atan().to_degrees();
    let mut view = View::new(camera, [SIDE, SIDE]);
    view.transparent = true;
    view.lod = Lod::Only(0);
    let [bare, with_stubs] = [0.0, 3.0].map(|per_m| {
        species[0].look.dead_stubs = per_m;
        scene.set_plants(&renderer, &forest, None, &[models(&renderer, &species[0])]);
        draw(&mut renderer, &scene, &view)
    });
    let stub_pixels = |from_m: f32, to_m: f32| {
        let [top, bottom] = [to_m, from_m].map(|height_m| ((1.0 - height_m / frame_m) * SIDE as f32) as u32);
        let is_stub = |&n: &usize| with_stubs.pixels()[n][3] > 60 && bare.pixels()[n][3] == 0;
        ((top * SIDE) as usize..(bottom * SIDE) as usize).filter(is_stub).count()
    };
    assert!(frame_m > 8.0, "{frame_m}");
    assert_eq!(stub_pixels(0.5, BREAST_HEIGHT_M), 0);
    for from_m in [2.0, 4.0, 6.0] {
        assert!(stub_pixels(from_m, from_m + 2.0) > 10, "no stubs from {from_m} m");
    }
}

#[test]
fn every_size_is_blended_between_years_and_a_schematic_circle_is_the_crown() {
    let mut renderer = renderer();
    let habitat = flat_land(20.0);
    let species = [eco_io::presets::species("spruce").unwrap()];
    let [earlier, later] = [(20.0, 22.0), (34.0, 44.0)]
        .map(|(height_m, dbh_cm)| forest_of(&habitat, &species, vec![stem(PLACE, 0, height_m, dbh_cm)]));
    let [from_m, to_m] =
        [&earlier, &later].map(|forest| simulated_sizes_m(&forest.individuals().next().unwrap()));
    let mut scene = ForestScene::new(&renderer, habitat);
    scene.set_plants(&renderer, &later, Some(&earlier), &[models(&renderer, &species[0])]);
    let mut failures = Vec::new();
    for blend in [0.0, 0.5] {
        let expected_m = std::array::from_fn(|size| from_m[size] + blend * (to_m[size] - from_m[size]));
        for level in [0, Lod::IMPOSTOR] {
            let drawn_m = drawn_sizes_m(&mut renderer, &scene, level, blend, 36.0);
            failures.extend(misfits(
                &format!("level {level} at {blend}"),
                drawn_m,
                expected_m,
                IMPOSTOR_TOLERANCES,
            ));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");

    let mut camera = Camera::from_eye(Vec3::ZERO, 0.0, 89.0);
    camera.target = Vec3::new(PLACE.x, 0.0, PLACE.y);
    camera.distance_m = 200.0;
    camera.field_of_view = 3.0;
    let mut view = View::new(camera, [200, 200]);
    view.shading = Shading::Schematic;
    view.transparent = true;
    let pixel_m = camera.distance_m * camera.tan_half_fov() / 100.0;
    let pixels = coverage_and_colour(&draw(&mut renderer, &scene, &view)).0;
    let radius_m = (pixels / std::f32::consts::PI).sqrt() * pixel_m;
    assert!((radius_m / to_m[2] - 1.0).abs() < 0.02, "{radius_m} m for {}", to_m[2]);
}

#[test]
fn the_shadow_of_a_crown_is_as_far_from_the_trunk_as_the_crown_is_high() {
    let mut renderer = renderer();
    let habitat = flat_land(20.0);
    let species = [eco_io::presets::species("spruce").unwrap()];
    let forest = forest_of(&habitat, &species, vec![stem(PLACE, 0, 30.0, 28.0)]);
    let tree = forest.individuals().next().unwrap();
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let mut camera = Camera::from_eye(Vec3::ZERO, 0.0, 89.0);
    camera.target = Vec3::new(PLACE.x, 0.0, PLACE.y);
    camera.distance_m = 80.0;
    let mut view = View::new(camera, [400, 400]);
    view.hour = 14.0;
    let bare = draw(&mut renderer, &scene, &view);
    scene.set_plants(&renderer, &forest, None, &[models(&renderer, &species[0])]);

    // At high quality meshes cast shadows, and at low quality impostors.
    let to_sun = habitat.site().sun_direction(view.season, view.hour);
    let aside = to_sun.cross(Vec3::Y).normalize() * (0.35 * tree.crown_radius_m);
    for detail in [1.0, 0.4] {
        view.detail = detail;
        let picture = draw(&mut renderer, &scene, &view);
        let brightness = |height_m: f32| {
            let shadow = camera.target - to_sun.with_y(0.0) * (height_m / to_sun.y);
            let [shaded, open] = [&picture, &bare].map(|picture| {
                [aside, -aside].map(|aside| f32::from(pixel_at(picture, &view, shadow + aside)[1]))
            });
            (shaded[0] + shaded[1]) / (open[0] + open[1])
        };
        let under_the_crown = brightness(0.6 * tree.crown_base_m);
        let in_the_crown = brightness(0.7 * tree.crown_base_m + 0.3 * tree.height_m);
        assert!(under_the_crown > 0.95, "{under_the_crown} at detail {detail}");
        assert!(in_the_crown < 0.85, "{in_the_crown} at detail {detail}");
    }
}

#[test]
fn from_above_a_stand_covers_as_much_ground_as_its_simulated_crowns() {
    const SIDE: u32 = 240;
    const WINDOW_M: f32 = 60.0;
    let mut renderer = renderer();
    let habitat = flat_land(80.0);
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let mut failures = Vec::new();
    for (name, count) in [("beech", 150), ("oak", 130), ("spruce", 330), ("pine", 260)] {
        let species = [eco_io::presets::species(name).unwrap()];
        let place = |n: u32| (Vec2::new(0.754_878, 0.569_84) * n as f32).fract() * 80.0;
        let stems = (0..count).map(|n| stem(place(n), 0, 22.0 + (n % 7) as f32, 24.0 + 2.0 * (n % 7) as f32));
        let forest = forest_of(&habitat, &species, stems.collect());
        let trees: Vec<Individual> = forest.individuals().collect();
        let is_under_crown = |n: &u32| {
            let point =
                40.0 + (Vec2::new((n % SIDE) as f32, (n / SIDE) as f32) / SIDE as f32 - 0.5) * WINDOW_M;
            trees.iter().any(|tree| tree.place.distance(point) < tree.crown_radius_m)
        };
        let simulated = (0..SIDE * SIDE).filter(is_under_crown).count() as f32 / (SIDE * SIDE) as f32;

        scene.set_plants(&renderer, &forest, None, &[models(&renderer, &species[0])]);
        let mut camera = Camera::from_eye(Vec3::ZERO, 0.0, 89.0);
        camera.target = Vec3::new(40.0, 20.0, 40.0);
        camera.distance_m = 1000.0;
        camera.field_of_view = 2.0 * (0.5 * WINDOW_M / camera.distance_m).atan().to_degrees();
        let mut view = View::new(camera, [SIDE, SIDE]);
        view.transparent = true;
        view.shading = Shading::Unlit;
        for level in [1, Lod::IMPOSTOR] {
            view.lod = Lod::Only(level);
            let drawn = coverage_and_colour(&draw(&mut renderer, &scene, &view)).0 / (SIDE * SIDE) as f32;
            println!("{name} at level {level}: {drawn:.3} for {simulated:.3}");
            failures.extend(((drawn - simulated).abs() > 0.06).then_some((name, level, drawn, simulated)));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// Trees of every size from seedlings to veterans on a square grid, most of them saplings.
fn mixed_stems(count_a_side: usize, spacing_m: f32, species: usize) -> Vec<Stem> {
    let stem = |number: usize| {
        let cell = Vec2::new((number % count_a_side) as f32, (number / count_a_side) as f32);
        let height_m = 0.15 + 36.0 * (number as f32 * 0.618_034).fract().powi(4);
        let dbh_cm = (height_m - BREAST_HEIGHT_M).max(0.0) * (0.9 + (number as f32 * 0.414_214).fract());
        stem((cell + 0.5) * spacing_m, number * 7 % species, height_m, dbh_cm)
    };
    (0..count_a_side * count_a_side).map(stem).collect()
}

#[test]
fn the_last_of_32_species_is_drawn_and_culling_changes_no_pixel() {
    let mut renderer = renderer();
    let habitat = flat_land(100.0);
    let species = vec![eco_io::presets::species("rowan").unwrap(); 32];
    let models = vec![models(&renderer, &species[0]); 32];
    let mut scene = ForestScene::new(&renderer, habitat.clone());
    let [first, last] = [0, 31].map(|index| {
        let forest = forest_of(&habitat, &species, vec![stem(PLACE, index, 0.3, 0.0)]);
        scene.set_plants(&renderer, &forest, None, &models);
        [0, Lod::IMPOSTOR].map(|level| drawn_sizes_m(&mut renderer, &scene, level, 1.0, 0.4))
    });
    assert_eq!(first, last);

    scene.set_plants(&renderer, &forest_of(&habitat, &species, mixed_stems(25, 4.0, 32)), None, &models);
    for place in [[150.0, 150.0, 1.7, 40.0, -25.0], [140.0, 130.0, 60.0, 10.0, 70.0]] {
        let mut view = View::new(Camera::at(&Viewpoint::new(place), &habitat), [320, 180]);
        view.supersampling = 1;
        let [culled, unculled] = [true, false].map(|culling| {
            view.culling = culling;
            renderer.render(Scene::Forest(&scene), &view).unwrap().picture
        });
        assert!(culled == unculled, "culling changes pixels from {place:?}");
    }
}

/// The corners of each triangle of a primitive.
fn triangles(document: &Value, bytes: &[u8], primitive: &Value) -> Vec<[Vec3; 3]> {
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let data = |accessor: &Value| {
        let view = &document["bufferViews"][number(&document["accessors"][number(accessor)]["bufferView"])];
        &bytes[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    };
    let coordinates = data(&primitive["attributes"]["POSITION"]).as_chunks().0;
    let coordinates: Vec<f32> = coordinates.iter().copied().map(f32::from_le_bytes).collect();
    let corner = |index| Vec3::from_slice(&coordinates[3 * usize::from(u16::from_le_bytes(index))..]);
    data(&primitive["indices"])
        .as_chunks()
        .0
        .as_chunks()
        .0
        .iter()
        .map(|indices| indices.map(corner))
        .collect()
}

fn mean_width_m(points: &[Vec3]) -> f32 {
    let width_m = |bearing: f32| {
        let across = || points.iter().map(|point| point.xz().dot(Vec2::from_angle(bearing.to_radians())));
        across().fold(f32::MIN, f32::max) - across().fold(f32::MAX, f32::min)
    };
    BEARINGS.map(width_m).iter().sum::<f32>() / BEARINGS.len() as f32
}

#[test]
fn a_forest_glb_has_each_tree_near_its_simulated_sizes_on_a_few_meshes() {
    let species = ["spruce", "beech"].map(|name| eco_io::presets::species(name).unwrap());
    let forest = forest_of(&flat_land(100.0), &species, mixed_stems(25, 4.0, 2));
    let meshes = species.each_ref().map(|species| {
        let textures = eco_io::species::textures(&species.look, Season::Summer).unwrap();
        PlantMeshes::new(species, textures, Season::Summer, 6000).unwrap()
    });
    let folder = Folder::new();
    eco_io::model::write_forest(&folder.path("wood.glb"), &forest, &meshes, 0.0).unwrap();
    let (document, bytes) = glb(&folder, "wood.glb");
    let mesh_count = document["meshes"].as_array().unwrap().len();
    assert!(mesh_count < 80, "{mesh_count} meshes");

    let nodes = document["nodes"].as_array().unwrap();
    let mut failures = Vec::new();
    for tree in forest.individuals().filter(|tree| tree.height_m > 12.0).step_by(5) {
        let name = format!("{} #{}", species[usize::from(tree.species)].name, tree.id);
        let node = nodes.iter().find(|node| node["name"] == name).unwrap();
        let scale = Vec3::from([0, 1, 2].map(|axis| node["scale"][axis].as_f64().unwrap() as f32));
        let primitives = &document["meshes"][node["mesh"].as_u64().unwrap() as usize]["primitives"];
        let [wood, foliage] = [0, 1].map(|part| {
            let triangles = triangles(&document, &bytes, &primitives[part]);
            Vec::from_iter(triangles.into_iter().map(|corners| corners.map(|corner| corner * scale)))
        });
        // A card's corners are transparent, so the middles of its triangles stand for it.
        let leaves: Vec<Vec3> = foliage.iter().map(|corners| corners.iter().sum::<Vec3>() / 3.0).collect();
        let edges = wood.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let section: Vec<Vec3> = edges
            .filter(|(from, to)| from.y < BREAST_HEIGHT_M && to.y >= BREAST_HEIGHT_M)
            .map(|(from, to)| from.lerp(to, (BREAST_HEIGHT_M - from.y) / (to.y - from.y)))
            .collect();
        let exported_m = [
            leaves.iter().chain(wood.as_flattened()).map(|point| point.y).fold(0.0, f32::max),
            leaves.iter().map(|leaf| leaf.y).fold(f32::MAX, f32::min),
            mean_width_m(&leaves) / 2.0,
            mean_width_m(&section),
        ];
        failures.extend(misfits(&name, exported_m, simulated_sizes_m(&tree), GLB_TOLERANCES));
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
