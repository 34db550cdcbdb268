//! A tree's models, pictures and sequences, read back.

use serde_json::Value;

use crate::program::Folder;

/// A GLB starts with a 12-byte header, and each chunk with an 8-byte one that begins with its length.
const GLB_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// glTF's `componentType` for `u32`.
const UNSIGNED_INT: u32 = 5125;

/// A GLB's JSON document and its binary chunk.
pub fn glb(folder: &Folder, name: &str) -> (Value, Vec<u8>) {
    let bytes = std::fs::read(folder.path(name)).unwrap();
    let u32_at = |offset: usize| u32::from_le_bytes(bytes[offset..offset + 4].try_into().unwrap()) as usize;
    assert_eq!(&bytes[..4], b"glTF");
    assert_eq!(u32_at(8), bytes.len());
    let (json, rest) = bytes[GLB_HEADER_BYTES + CHUNK_HEADER_BYTES..].split_at(u32_at(GLB_HEADER_BYTES));
    (serde_json::from_slice(json).unwrap(), rest[CHUNK_HEADER_BYTES..].to_vec())
}

/// The entry of one of the document's top-level arrays that `index` refers to.
fn entry<'a>(document: &'a Value, list: &str, index: &Value) -> &'a Value {
    &document[list][index.as_u64().unwrap() as usize]
}

fn triangles(document: &Value, mesh: usize) -> u64 {
    document["meshes"][mesh]["primitives"]
        .as_array()
        .unwrap()
        .iter()
        .map(|part| entry(document, "accessors", &part["indices"])["count"].as_u64().unwrap() / 3)
        .sum()
}

#[test]
fn a_glb_is_the_whole_tree_in_metres_with_its_materials() {
    let folder = Folder::new();
    let report = folder.json("tree spruce-2006 -o a.glb");
    let (document, binary) = glb(&folder, "a.glb");
    assert_eq!(triangles(&document, 0), report["triangles"]);
    let [wood, leaves] = [0, 1].map(|part| &document["meshes"][0]["primitives"][part]);
    let positions = entry(&document, "accessors", &wood["attributes"]["POSITION"]);
    let top_m = positions["max"][1].as_f64().unwrap();
    let base_m = positions["min"][1].as_f64().unwrap();
    assert!((top_m - report["height_m"].as_f64().unwrap()).abs() < 0.05, "{top_m} m in {report}");
    assert!(base_m.abs() < 0.01, "{base_m} m");
    // The needles have 720,000 vertices, and so need 32-bit indices.
    assert_eq!(entry(&document, "accessors", &leaves["indices"])["componentType"], UNSIGNED_INT);
    for name in ["NORMAL", "TEXCOORD_0", "TEXCOORD_1", "TEXCOORD_2"] {
        assert!(leaves["attributes"][name].is_u64(), "the leaves have no {name}");
        assert!(wood["attributes"][name].is_u64(), "the wood has no {name}");
    }

    let material = entry(&document, "materials", &leaves["material"]);
    assert_eq!(material["alphaMode"], "MASK");
    assert_eq!(material["doubleSided"], true);
    let texture =
        entry(&document, "textures", &material["pbrMetallicRoughness"]["baseColorTexture"]["index"]);
    let view = entry(&document, "bufferViews", &entry(&document, "images", &texture["source"])["bufferView"]);
    let card = image::load_from_memory(&binary[view["byteOffset"].as_u64().unwrap() as usize..])
        .unwrap()
        .into_rgba8();
    assert!(card.pixels().any(|pixel| pixel[3] == 0), "no transparent texel");
    assert!(card.pixels().any(|pixel| pixel[3] == 255 && pixel[1] > pixel[0]), "no opaque green texel");
}

#[test]
fn levels_of_detail_are_named_and_fill_their_budgets() {
    let folder = Folder::new();
    folder.run("tree oak --lods 4 --budget 20000 -o a.glb");
    let (document, _) = glb(&folder, "a.glb");
    for (level, budget) in [20_000, 5000, 1250, 312].into_iter().enumerate() {
        assert_eq!(document["nodes"][level]["name"], format!("oak_LOD{level}"));
        assert!(
            (budget * 9 / 10..=budget).contains(&triangles(&document, level)),
            "level {level} has {}",
            triangles(&document, level)
        );
    }
}

#[test]
fn each_level_takes_its_own_budget_and_a_billboard_comes_last() {
    let folder = Folder::new();
    folder.run("tree birch --budget 9000,6000 --lods 3 --billboard --weld --texture-size 512 -o a.glb");
    let (document, binary) = glb(&folder, "a.glb");
    for (level, budget) in [9000, 6000, 1500, 10].into_iter().enumerate() {
        assert_eq!(document["nodes"][level]["name"], format!("birch_LOD{level}"));
        let triangles = triangles(&document, level);
        assert!((budget * 9 / 10..=budget).contains(&triangles), "level {level} has {triangles}");
    }
    let material = |mesh: usize, part: usize| {
        entry(&document, "materials", &document["meshes"][mesh]["primitives"][part]["material"])
    };
    let width = |reference: &Value| {
        let image = entry(&document, "images", &entry(&document, "textures", &reference["index"])["source"]);
        let offset = entry(&document, "bufferViews", &image["bufferView"])["byteOffset"].as_u64().unwrap();
        image::load_from_memory(&binary[offset as usize..]).unwrap().width()
    };
    assert_eq!(
        [(0, 0), (0, 1), (3, 0)].map(|(mesh, part)| width(&material(mesh, part)["normalTexture"])),
        [256, 512, 256]
    );
    assert!(material(0, 1)["extensions"]["KHR_materials_diffuse_transmission"].is_object());
    assert!(document["extensionsRequired"].is_null());

    folder.run("tree birch --budget 500 --billboard --texture-size 256 -o b.obj");
    assert!(folder.text("b.obj").contains("o birch_LOD1"));
    assert!(folder.text("b.mtl").contains("map_Bump b_billboard_normal.png"));
    assert_eq!(folder.image("b_billboard_normal.png").width(), 128);
}

#[test]
fn odd_names_are_escaped_and_an_obj_finds_its_files() {
    let folder = Folder::new();
    folder
        .write("odd.ron", r#"(name: "=1+1\n../x \"é", shape: Strand(strands: 30), ecology: (seed_rain: 5))"#);
    let mut to_odd_path = folder.command("tree odd.ron --json -o");
    let report: Value =
        serde_json::from_slice(&to_odd_path.arg("out dir/my tree.obj").output().unwrap().stdout).unwrap();
    let obj = folder.text("out dir/my tree.obj");
    let values_of = |text: &str, key: &str| {
        text.lines().filter_map(|line| line.strip_prefix(key)).map(String::from).collect::<Vec<_>>()
    };
    let mtl = folder.text(&format!("out dir/{}", values_of(&obj, "mtllib ")[0]));
    assert_eq!(values_of(&obj, "usemtl "), values_of(&mtl, "newmtl "));
    assert!(
        ["map_Kd ", "map_d ", "map_Bump ", "norm "]
            .iter()
            .flat_map(|key| values_of(&mtl, key))
            .all(|name| folder.path("out dir").join(name).is_file())
    );
    assert_eq!(values_of(&obj, "f ").len(), report["triangles"]);
    assert!(obj.lines().all(|line| {
        ["#", "mtllib", "o", "v", "vt", "vn", "usemtl", "s", "f"].contains(&line.split(' ').next().unwrap())
    }));

    folder.run("tree odd.ron -o a.glb");
    assert_eq!(glb(&folder, "a.glb").0["nodes"][0]["name"], "=1+1\n../x \"é");
    folder.run("simulate --species odd.ron --area 0,0,90,90 --years 0 --stats stats.csv");
    assert!(folder.text("stats.csv").contains("0,\"'=1+1\n../x \"\"é\",0,"));
}

#[test]
fn pictures_come_in_three_formats_and_png_can_be_transparent() {
    let folder = Folder::new();
    for name in ["a.png", "a.JPG", "a.bmp"] {
        folder.run(&format!("tree shrub --size 101x67 -o {name}"));
        assert_eq!(folder.image(name).dimensions(), (101, 67));
    }
    assert!(folder.image("a.png") == folder.image("a.bmp"));
    folder.run("tree shrub --size 101x67 --transparent -o clear.png");
    let transparent = folder.image("clear.png");
    assert_eq!([(0, 0), (0, 66), (50, 30)].map(|(x, y)| transparent.get_pixel(x, y)[3]), [0, 0, 255]);
}

#[test]
fn the_users_own_images_reach_the_export() {
    let folder = Folder::new();
    image::RgbImage::from_pixel(30, 50, image::Rgb([200, 20, 20])).save(folder.path("bark.bmp")).unwrap();
    image::RgbaImage::from_fn(8, 8, |x, _| image::Rgba([10, 20, 250, if x < 4 { 255 } else { 0 }]))
        .save(folder.path("leaf.png"))
        .unwrap();
    folder.write(
        "own.ron",
        r#"(shape: Strand(strands: 20), look: (bark_image: "bark.bmp", leaf_image: "leaf.png"))"#,
    );
    folder.run("tree own.ron -o a.pov");
    assert_eq!(folder.image("a_bark.png").get_pixel(9, 40).0, [200, 20, 20, 255]);
    assert!(folder.image("a_leaves.png") == folder.image("leaf.png"));
    folder.run("tree own.ron --size 40x40 -o a.png");
}

#[test]
fn growth_turntable_and_wind_sequences_change_in_each_frame() {
    let folder = Folder::new();
    let frames = |kind: &str| {
        folder.run(&format!(
            "tree birch --budget 4000 --size 80x100 --transparent --sequence {kind} --frames 4 -o {kind}"
        ));
        [0, 1, 2, 3].map(|frame| folder.image(&format!("{kind}/frame_{frame:04}.png")))
    };
    let areas = frames("growth").map(|frame| frame.pixels().map(|pixel| u32::from(pixel[3])).sum::<u32>());
    assert!(areas[0] > 0, "{areas:?}");
    assert!(areas.windows(2).all(|pair| pair[0] < pair[1]), "{areas:?}");
    for kind in ["turntable", "wind"] {
        assert!(frames(kind).windows(2).all(|pair| pair[0] != pair[1]), "{kind}");
    }
}

#[test]
fn a_part_of_a_film_is_the_same_as_those_frames_of_the_whole() {
    let folder = Folder::new();
    let film = "render --area 300,300,120,120 --species shrub --years 14..16 --frames-per-year 3 --orbit 90 --wind 0.3,0.6 --caption --size 160x90";
    folder.run(&format!("{film} -o whole"));
    folder.run(&format!("{film} --part 4..6 -o part"));
    assert_eq!([7, 3], ["whole", "part"].map(|name| std::fs::read_dir(folder.path(name)).unwrap().count()));
    let frame = |name: &str, number: u32| folder.image(&format!("{name}/frame_{number:05}.png"));
    for number in 4..=6 {
        assert!(frame("whole", number) == frame("part", number), "frame {number} differs in the part");
        assert!(frame("whole", number) != frame("whole", number - 1), "frame {number} repeats the last");
    }
}

#[test]
fn a_film_flies_from_one_saved_viewpoint_to_another() {
    let folder = Folder::new();
    let viewpoints = r#"[(name: "low", x: 500, y: 200, up: 30, bearing: 10), (name: "high", x: 900, y: 300, up: 400, bearing: 300, pitch: 40)]"#;
    folder.write("tour.ron", format!("(species: [], viewpoints: {viewpoints})"));
    folder.run("render tour.ron --year 0 --frames 3 --viewpoint low --viewpoint high --size 96x54 -o frames");
    folder.run("render tour.ron --year 0 --camera 900,300,400,300,40 --size 96x54 --passes 1 -o high.png");
    let difference = |name: &str| {
        folder
            .image(name)
            .iter()
            .zip(folder.image("high.png").iter())
            .map(|(a, b)| u32::from(a.abs_diff(*b)))
            .sum::<u32>()
    };
    assert!(difference("frames/frame_00002.png") * 20 < difference("frames/frame_00001.png"));
    crate::program::assert_says(
        &folder.failure("render tour.ron --viewpoint top -o a.png", 1),
        &["`top`", "`low`, `high`"],
    );
}

#[test]
fn a_forest_glb_has_a_node_for_each_plant_on_a_few_shared_meshes() {
    let folder = Folder::new();
    let run = "--area 300,300,100,80 --seed 4";
    folder.run(&format!("render {run} --year 50 --budget 500 --min-height 1 -o wood.glb"));
    folder.run(&format!("simulate {run} --years 50 --plants plants.csv"));
    let document = glb(&folder, "wood.glb").0;
    let table = folder.text("plants.csv");
    let tall: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
        .filter(|row| row[6].parse::<f32>().unwrap() >= 1.0)
        .collect();
    let nodes: Vec<&Value> =
        document["nodes"].as_array().unwrap().iter().filter(|node| node["translation"].is_array()).collect();
    let meshes = document["meshes"].as_array().unwrap().len();
    assert!(tall.len() > 200, "{} plants", tall.len());
    assert_eq!(nodes.len(), tall.len());
    assert!(meshes <= 17, "{meshes} meshes");
    // The model's origin is the centre of the growth area.
    let [centre_x_m, centre_y_m] = [350.0, 340.0];
    for row in tall {
        let node = nodes.iter().find(|node| node["name"] == format!("{} #{}", row[1], row[0])).unwrap();
        let [east, south] = [0, 2].map(|axis| node["translation"][axis].as_f64().unwrap());
        assert!((centre_x_m + east - row[2].parse::<f64>().unwrap()).abs() < 0.01, "{east} m east: {row:?}");
        assert!(
            (centre_y_m - south - row[3].parse::<f64>().unwrap()).abs() < 0.01,
            "{south} m south: {row:?}"
        );
    }
}

#[test]
fn the_winding_of_exported_leaves_agrees_with_their_normals() {
    let folder = Folder::new();
    folder.run("tree oak --age 0.5 -o a.obj");
    let text = std::fs::read_to_string(folder.path("a.obj")).unwrap();
    let vectors = |prefix: &str| -> Vec<glam::Vec3> {
        let lines = text.lines().filter_map(|line| line.strip_prefix(prefix));
        lines
            .map(|line| {
                glam::Vec3::from_slice(&line.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<_>>())
            })
            .collect()
    };
    let positions = vectors("v ");
    let normals = vectors("vn ");
    let leaves = text.rsplit_once("usemtl").unwrap().1;
    let faces: Vec<&str> = leaves.lines().filter_map(|line| line.strip_prefix("f ")).collect();
    assert!(faces.len() > 100);
    for face in faces {
        let corners: Vec<usize> = face
            .split(' ')
            .map(|corner| corner.split('/').next().unwrap().parse::<usize>().unwrap() - 1)
            .collect();
        let front = (positions[corners[1]] - positions[corners[0]])
            .cross(positions[corners[2]] - positions[corners[0]]);
        // The file rounds its numbers, which leaves a bud with no area at all.
        assert!(front.dot(normals[corners[0]]) > -0.02 * front.length() - 1e-7, "{face}");
    }
}
