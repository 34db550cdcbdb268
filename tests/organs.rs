//! Flowers, fruit and cones on trees: where and when they are, what they cost, and that exports have them.

use eco_core::Species;
use eco_core::forest::Appearance;
use eco_core::tree::{Detail, Month, Season, Shape, Skeleton, TreeMesh};
use eco_io::presets;
use glam::Vec3;

use crate::program::Folder;

fn mesh(species: &Species, skeleton: &Skeleton, month: impl Into<Month>, detail: Detail) -> TreeMesh {
    TreeMesh::with_organs(skeleton, &species.look, &species.organs, month.into(), detail)
}

fn grown(name: &str) -> (Species, Skeleton) {
    let species = presets::species(name).unwrap();
    let skeleton = species.skeleton(1).unwrap();
    (species, skeleton)
}

fn places(mesh: &TreeMesh) -> Vec<Vec3> {
    let cards = mesh.organs.batches.iter().flat_map(|batch| batch.instances.iter().flatten());
    cards.map(|card| Vec3::from(0.5 * (card.bounds().0 + card.bounds().1))).collect()
}

#[test]
fn a_cherry_flowers_fruits_and_sheds() {
    let (cherry, skeleton) = grown("cherry");
    // The share of the organs' texels that are white and that are red.
    let colours = |month: Month| {
        let mesh = mesh(&cherry, &skeleton, month, Detail::new(Some(20_000), 0));
        let texels = mesh.organs.materials.iter().flat_map(|material| material.picture.pixels());
        let texels: Vec<_> = texels.filter(|texel| texel[3] > 128).collect();
        let share = |is: fn(&[u8; 4]) -> bool| {
            texels.iter().filter(|texel| is(texel)).count() as f32 / texels.len().max(1) as f32
        };
        [share(|texel| texel[2] > 170), share(|texel| texel[0] / 3 > texel[1])]
    };
    let [spring, summer] = [Season::Spring, Season::Summer].map(|season| colours(season.into()));
    assert!(spring[0] > 0.6 && spring[1] == 0.0, "{spring:?}");
    assert!(summer[0] == 0.0 && summer[1] > 0.6, "{summer:?}");
    for season in [Season::Autumn, Season::Bare] {
        assert_eq!(mesh(&cherry, &skeleton, season, Detail::default()).organs.triangles(), 0);
    }

    // Fruit stands where blossom stood.
    let key = |place: &Vec3| (*place * 1000.0).round().as_ivec3();
    let [blossom, fruit] = [Season::Spring, Season::Summer]
        .map(|season| places(&mesh(&cherry, &skeleton, season, Detail::default())));
    let had_blossom: std::collections::HashSet<_> = blossom.iter().map(key).collect();
    assert!(
        fruit.iter().filter(|place| had_blossom.contains(&key(place))).count() as f32
            > 0.98 * fruit.len() as f32
    );
    assert!((0.1..0.2).contains(&(fruit.len() as f32 / blossom.len() as f32)));
}

#[test]
fn organs_follow_density_light_and_height_on_every_model() {
    let organs = presets::species("spruce").unwrap().organs;
    for shape in Shape::kinds().into_iter().filter(|shape| !matches!(shape, Shape::Components(_))) {
        let mut species = Species::default();
        (species.shape, species.organs) = (shape, organs.clone());
        let model = species.shape.describe()[0];
        let skeleton = species.skeleton(1).unwrap();
        let mut with = |density, shaded, lowest| {
            let bearing = &mut species.organs[0].bearing;
            (bearing.density, bearing.shaded, bearing.lowest) = (density, shaded, lowest);
            places(&mesh(&species, &skeleton, Season::Summer, Detail::default()))
        };
        let all = with(6.0, 0.0, 0.0);
        assert!(all.len() > 100, "{model}: {}", all.len());
        assert!((with(3.0, 0.0, 0.0).len() as f32 / all.len() as f32 - 0.5).abs() < 0.08, "{model}");

        let top_m = skeleton.measure().height_m;
        assert!(with(6.0, 0.0, 0.7).iter().all(|place| place.y > 0.55 * top_m), "{model}");
        let lit = with(6.0, 0.7, 0.0);
        // The solid angle of the leaves that stand higher, summed one by one.
        let leaves = mesh(&species, &skeleton, Season::Summer, Detail::default()).foliage;
        let leaves = Vec::from_iter(leaves.iter().step_by(5).map(|card| card.corners()[0].position()));
        let shade = |places: &[Vec3]| {
            let above = |place: &Vec3| -> f32 {
                leaves
                    .iter()
                    .filter(|leaf| leaf.y > place.y)
                    .map(|leaf| 1.0 / (0.25 + leaf.distance_squared(*place)))
                    .sum()
            };
            places.iter().map(above).sum::<f32>() / places.len() as f32
        };
        assert!(shade(&lit) < 0.8 * shade(&all), "{model}: {} of {}", shade(&lit), shade(&all));
    }
}

#[test]
fn organs_keep_within_every_budget_and_become_cards() {
    for (name, season) in [
        ("cherry", Season::Spring),
        ("apple", Season::Autumn),
        ("pine", Season::Bare),
        ("reed", Season::Summer),
    ] {
        let (species, skeleton) = grown(name);
        for (budget, level) in [(200_000, 0), (20_000, 0), (20_000, 2), (500, 0), (48, 0)] {
            let mesh = mesh(&species, &skeleton, season, Detail::new(Some(budget), level));
            let case = format!("{name}, {budget} at level {level}");
            assert!(mesh.triangles() as u32 <= budget >> (2 * level), "{case}: {}", mesh.triangles());
            assert!(mesh.organs.triangles() > 0 || budget <= 500, "{case}");
            if budget <= 20_000 && name != "reed" {
                assert!(mesh.organs.materials.iter().all(|material| material.component.is_none()), "{case}");
            }
        }
    }
}

#[test]
fn only_the_mature_shapes_of_a_forest_bear() {
    let rowan = presets::species("rowan").unwrap();
    let bears = Appearance::skeletons(&rowan).unwrap().map(|skeleton| {
        mesh(&rowan, &skeleton, Season::Autumn, Detail::new(Some(20_000), 0)).organs.triangles() > 0
    });
    assert_eq!(bears, [false, false, true, true, false]);
}

#[test]
fn the_leaves_change_smoothly_through_the_year() {
    let look = presets::species("beech").unwrap().look;
    let area = |day: u32| {
        let leaves = look.phenology(Month(1.0 + day as f32 / 30.5));
        leaves.size * leaves.size * (1.0 - leaves.fallen)
    };
    assert!((0..365).all(|day| (area(day + 1) - area(day)).abs() < 0.05));
    assert_eq!([area(15), area(190), area(360)], [0.0, 1.0, 0.0]);
}

#[test]
fn every_export_has_the_organs_with_materials_of_their_own() {
    let folder = Folder::new();
    let triangles = folder.json("tree apple --month 9.5 --budget 30000 -o apple.obj")["triangles"].as_u64();
    let obj = folder.text("apple.obj");
    assert_eq!(Some(obj.lines().filter(|line| line.starts_with("f ")).count() as u64), triangles);
    assert!(obj.contains("usemtl apple_blossom\n"));
    assert!(folder.text("apple.mtl").contains("map_d apple_blossom_opacity.png"));
    assert!(
        folder.image("apple_blossom.png").pixels().any(|texel| texel[3] == 255 && texel[0] / 2 > texel[1])
    );

    folder.json("tree sunflower -o sunflower.pov");
    assert!(folder.text("sunflower.pov").contains("\"sunflower_ray.png\""));
    assert!(folder.image("sunflower_ray.png").pixels().all(|texel| texel[0] > 200 && texel[2] < 60));

    folder.json("tree sunflower --lods 3 -o sunflower.glb");
    let document = crate::exports::glb(&folder, "sunflower.glb").0;
    let materials = document["materials"].as_array().unwrap().iter().enumerate();
    let rays: Vec<_> = materials.filter(|(_, material)| material["name"] == "sunflower ray").collect();
    assert_eq!(rays.len(), 1);
    for level in 0..3 {
        let primitives = document["meshes"][level]["primitives"].as_array().unwrap();
        assert!(primitives.iter().any(|primitive| primitive["material"] == rays[0].0));
    }
}

#[test]
fn a_sequence_of_the_seasons_shows_blossom_and_wind_moves_a_herb() {
    let folder = Folder::new();
    let view = "--size 96x96 --passes 1 --transparent --budget 8000";
    folder.json(&format!("tree cherry {view} --sequence seasons --frames 3 -o year"));
    let mut frames: Vec<_> =
        std::fs::read_dir(folder.path("year")).unwrap().map(|entry| entry.unwrap().path()).collect();
    frames.sort();
    // January, the start of May and September.
    let white = frames.iter().map(|frame| {
        image::open(frame)
            .unwrap()
            .to_rgba8()
            .pixels()
            .filter(|texel| texel.0.iter().all(|&level| level > 170))
            .count()
    });
    let white: Vec<_> = white.collect();
    assert!(white[1] > 300 && white[0] < 20 && white[2] < 20, "{white:?}");

    let head_x = |wind: &str| {
        folder.json(&format!(
            "tree sunflower --size 200x200 --passes 1 --transparent --camera 4,1,0,0 {wind} -o herb.png"
        ));
        let picture = folder.image("herb.png");
        let yellow: Vec<_> = picture
            .enumerate_pixels()
            .filter(|(.., texel)| texel[3] > 200 && texel[0] > 180 && texel[2] < 90)
            .collect();
        yellow.iter().map(|texel| texel.0 as f32).sum::<f32>() / yellow.len() as f32
    };
    assert!((head_x("--wind 1,0") - head_x("")).abs() > 1.0);
}
