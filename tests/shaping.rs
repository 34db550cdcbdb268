//! Shaping, fitting and sets of variants, through the program and measured on what it writes.

use std::f32::consts::PI;

use eco_core::tree::{Detail, EnvelopeForm, Season, TreeMesh};
use eco_io::{presets, species};
use glam::Vec3;
use image::{GrayImage, Luma};

use crate::documents::fixture;
use crate::program::{Folder, assert_says};

/// The vertices of the tree in an OBJ file.
fn vertices(obj: &str) -> Vec<Vec3> {
    let numbers = |line: &str| Vec::from_iter(line.split(' ').take(3).map(|number| number.parse().unwrap()));
    obj.lines()
        .filter_map(|line| line.strip_prefix("v "))
        .map(|line| Vec3::from_slice(&numbers(line)))
        .collect()
}

fn span(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)))
}

#[test]
fn a_tree_of_any_model_is_exported_within_two_per_cent_of_the_size_that_is_asked() {
    let folder = Folder::new();
    for (name, height_m, width_m) in
        [("oak", 14.0, 20.0), ("larch", 9.0, 3.0), ("lime", 30.0, 12.0), ("sympodial", 4.0, 5.0)]
    {
        folder.run(&format!(
            "tree {name} --seed 5 --height {height_m} --width {width_m} --texture-size 512 -o tree.obj"
        ));
        let (low, high) = span(vertices(&folder.text("tree.obj")).into_iter());
        let measured = [high.y / height_m, (high - low).with_y(0.0).max_element() / width_m];
        assert!(measured.iter().all(|ratio| (ratio - 1.0).abs() < 0.02), "{name}: {measured:?}");
    }
}

#[test]
fn every_kind_of_shaping_gives_a_sound_mesh_for_every_model_at_every_age() {
    let shaping = species::read(&fixture("species-v2-shaped.ron")).unwrap().shaping;
    for name in ["birch", "acacia", "lime", "fern", "palm"] {
        let mut species = presets::species(name).unwrap();
        species.shaping = shaping.clone();
        let mature = species.skeleton(3).unwrap();
        for age in [0.3, 1.0] {
            let mesh = TreeMesh::build(
                &mature.at_age(age),
                &species.look,
                Season::Summer,
                Detail::new(Some(5000), 0),
            );
            let (low, high) = mesh.bounds();
            assert!((1..=5000).contains(&mesh.triangles()), "{name} at {age}");
            assert!(low.y > -2.0 && high.y > 0.0 && high.y < 14.0, "{name} at {age}: {low} to {high}");
        }
    }
}

#[test]
fn shaping_and_the_individual_are_read_from_a_file_and_bad_values_are_named() {
    let birch = species::read(&fixture("species-v2-shaped.ron")).unwrap();
    let shaping = &birch.shaping;
    assert_eq!(
        (shaping.size.height, shaping.envelope.form, shaping.stool.trunks),
        (Some(12.0), EnvelopeForm::Drawn, 3)
    );
    assert_eq!((shaping.edits[0].cut, &shaping.edits[1].limb[..]), (true, &[1, 2][..]));
    assert_eq!((birch.individual.seed, birch.individual.season), (7, Season::Autumn));

    let folder = Folder::new();
    for (text, words) in [
        ("(shaping: (size: (height: -3)))", &["shaping.size.height", "-3"][..]),
        ("(shaping: (outline: [(0, 0), (1, 0)]))", &["shaping.outline", "radius"]),
        ("(shaping: (edits: [(), (length: 90)]))", &["length", "edit 2"]),
        ("(individual: (age: 3))", &["individual.age", "from 0 to 1"]),
    ] {
        folder.write("bad.ron", text);
        assert_says(&folder.failure("tree bad.ron", 1), &[&["bad.ron"], words].concat());
    }
}

/// A form's radius at a share of its height, over its height.
type Form = fn(f32) -> f32;

const FORMS: [(&str, Form); 4] =
    [
        ("vase", |up| {
            if up < 0.2 { 0.015 } else { (0.05 + 0.55 * (up - 0.2)) * ((1.0 - up) / 0.15).min(1.0).sqrt() }
        }),
        ("dome", |up| if up < 0.2 { 0.015 } else { 0.55 * (1.0 - ((up - 0.2) / 0.8).powi(2)).sqrt() }),
        ("cone", |up| if up < 0.1 { 0.015 } else { 0.3 * (1.0 - up) }),
        ("column", |up| {
            if up < 0.08 { 0.015 } else { 0.12 * (PI * (up - 0.08) / 0.92).sin().max(0.0).powf(0.25) }
        }),
    ];

fn silhouette(form: Form) -> GrayImage {
    GrayImage::from_fn(400, 340, |x, y| {
        let up = (320.0 - y as f32) / 300.0;
        Luma([if (0.0..1.0).contains(&up) && (x as f32 - 199.5).abs() < 300.0 * form(up) { 20 } else { 240 }])
    })
}

#[test]
fn fitted_graphs_grow_a_vase_a_dome_a_cone_and_a_column_from_a_new_seed() {
    const BANDS: usize = 20;
    let folder = Folder::new();
    for (name, form) in FORMS {
        silhouette(form).save(folder.path("form.png")).unwrap();
        folder.run("tree beech --fit form.png -o fitted.ron");
        let fitted = species::read(&folder.path("fitted.ron")).unwrap();
        assert_eq!(fitted.shaping, Default::default(), "{name}");

        folder.run("tree fitted.ron --seed 77 --texture-size 512 -o fitted.obj");
        let points = vertices(&folder.text("fitted.obj"));
        let top_m = span(points.iter().copied()).1.y;
        let (mut shared, mut either) = (0.0, 0.0);
        for band in 0..BANDS {
            let is_in_band = |point: &Vec3| (point.y / top_m * BANDS as f32) as usize == band;
            let (low, high) = span(points.iter().copied().filter(is_in_band));
            let radius = ((high - low).with_y(0.0).element_sum() / (4.0 * top_m)).max(0.0);
            let wanted = form((band as f32 + 0.5) / BANDS as f32);
            shared += radius.min(wanted);
            either += radius.max(wanted);
        }
        println!("{name}: {}", shared / either);
        assert!(shared / either >= 0.85, "{name}: {}", shared / either);
    }
}

#[test]
fn an_image_that_is_no_silhouette_gets_a_clear_message() {
    let folder = Folder::new();
    let noise = |x: u32, y: u32| {
        Luma([((x * 7919 + y * 104_729).wrapping_pow(2).wrapping_mul(2_654_435_761) >> 24) as u8])
    };
    let speck = |x: u32, y: u32| Luma([255 * u8::from(x.abs_diff(50) + y.abs_diff(50) > 2)]);
    for (image, words) in [
        (GrayImage::from_pixel(200, 200, Luma([255])), "blank"),
        (GrayImage::from_fn(200, 200, noise), "noisy"),
        (GrayImage::from_fn(200, 100, |_, y| Luma([255 * u8::from(y < 30)])), "both sides"),
        (GrayImage::from_fn(100, 100, speck), "too small"),
    ] {
        image.save(folder.path("form.png")).unwrap();
        assert_says(&folder.failure("tree oak --fit form.png -o fitted.ron", 1), &["form.png", words]);
        assert_eq!(folder.names(), ["form.png"]);
    }
    // A bitmap's header gives its width and height from byte 18 on.
    silhouette(FORMS[0].1).save(folder.path("huge.bmp")).unwrap();
    let mut huge = std::fs::read(folder.path("huge.bmp")).unwrap();
    huge[18..26].copy_from_slice([40_000_u32.to_le_bytes(); 2].as_flattened());
    folder.write("huge.bmp", huge);
    assert_says(
        &folder.failure("tree oak --fit huge.bmp", 1),
        &["huge.bmp", "40000 × 40000", "scale it down"],
    );

    silhouette(FORMS[0].1).save(folder.path("form.png")).unwrap();
    assert_says(&folder.failure("tree larch --fit form.png", 1), &["only a strand tree"]);
}

#[test]
fn variants_differ_keep_their_budget_and_share_their_textures() {
    let folder = Folder::new();
    let documents = [1, 3].map(|count| {
        folder.run(&format!(
            "tree maple --variants {count} --budget 8000 --lods 2 --billboard --texture-size 512 -o set.glb"
        ));
        let bytes = std::fs::read(folder.path("set.glb")).unwrap();
        let length = u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
        serde_json::from_slice::<serde_json::Value>(&bytes[20..20 + length]).unwrap()
    });
    let [one, set] = &documents;
    let count = |document: &serde_json::Value, key: &str| document[key].as_array().unwrap().len();
    assert_eq!(count(set, "meshes"), 9);
    // Only a billboard's colours and normals are a variant's own.
    assert_eq!(count(set, "images"), count(one, "images") + 4);
    let accessor = |index: &serde_json::Value| &set["accessors"][index.as_u64().unwrap() as usize];
    let mut corners = Vec::new();
    for mesh in set["meshes"].as_array().unwrap() {
        let primitives = mesh["primitives"].as_array().unwrap();
        let indices: u64 =
            primitives.iter().map(|part| accessor(&part["indices"])["count"].as_u64().unwrap()).sum();
        assert!(indices <= 3 * 8000, "{}", mesh["name"]);
        if mesh["name"].as_str().unwrap().ends_with("LOD0") {
            corners.push(accessor(&primitives[0]["attributes"]["POSITION"])["max"].to_string());
        }
    }
    corners.dedup();
    assert_eq!(corners.len(), 3);
}
