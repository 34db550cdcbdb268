//! The commands, their output and their exit codes.

use crate::program::{Folder, assert_says};

const SMALL_AREA: &str = "--area 300,300,250,250";

#[test]
fn json_has_the_documented_keys() {
    let folder = Folder::new();
    let commands = [
        (
            "tree oak".to_owned(),
            "segments stems leaves triangles height_m lowest_m reach_m branch_length_m build_ms",
        ),
        ("terrain valley".to_owned(), "columns rows cell_x_m cell_y_m min_m max_m"),
        (format!("simulate {SMALL_AREA} --years 9"), "year plants plant_years step_ms"),
        (
            format!("render {SMALL_AREA} --species shrub --year 15 --size 160x90 -o a.png"),
            "plants triangles draw_calls frame_ms",
        ),
    ];
    for (command, keys) in commands {
        let report = folder.json(&command);
        for key in keys.split(' ') {
            assert!(report[key].as_f64().is_some_and(|value| value > 0.0), "{command}: {key} in {report}");
        }
    }
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let outputs = [1, 2].map(|threads| {
        let folder = Folder::new();
        folder.run(&format!("--threads {threads} simulate --years 45 --stats stats.csv --plants plants.csv"));
        folder.run(&format!("tree oak -o oak.glb --lods 2 --threads {threads}"));
        folder.run(&format!("terrain hills -o . --threads {threads}"));
        folder.run(&format!(
            "render {SMALL_AREA} --species shrub --year 20 --size 200x100 -o a.png --threads {threads}"
        ));
        ["stats.csv", "plants.csv", "oak.glb", "sun.tif", "moisture.tif", "water_depth.tif", "a.png"]
            .map(|name| std::fs::read(folder.path(name)).unwrap())
    });
    assert!(outputs[0] == outputs[1]);
}

#[test]
fn tables_agree_with_each_other_and_are_in_map_coordinates() {
    let folder = Folder::new();
    // A plane that rises by 1 in 10 toward the north, 3 km across.
    let rows: String = (0..30).rev().map(|row| format!("{} ", row * 10 + 5).repeat(30) + "\n").collect();
    folder.write(
        "plane.asc",
        format!("ncols 30\nnrows 30\nxllcorner 400000\nyllcorner 5000000\ncellsize 100\n{rows}"),
    );
    let stderr = String::from_utf8(folder.run("simulate --terrain plane.asc --years 1").stderr).unwrap();
    assert_says(&stderr, &["central square kilometre", "3.0 × 3.0 km", "--area"]);

    folder.run("simulate --terrain plane.asc --years 1 --plants a.csv");
    folder.run("simulate --terrain plane.asc --years 1 --plants b.csv --area 1000,1000,1000,1000");
    assert_eq!(folder.text("a.csv"), folder.text("b.csv"));

    let report = folder.json("simulate --terrain plane.asc --area 500,2000,200,100 --years 30 --stats stats.csv --plants plants.csv");
    let plants = folder.text("plants.csv");
    let stats = folder.text("stats.csv");
    assert!(plants.starts_with("id,species,x,y,z,age,height_m,radius_m"), "{plants:.80}");
    assert!(stats.starts_with("year,species,count,cover"), "{stats:.80}");
    assert_eq!(plants.lines().count() - 1, report["plants"].as_u64().unwrap() as usize);
    assert_eq!(stats.lines().count() - 1, 31 * 4, "a row for each of 31 years and 4 species");
    let column = |line: &str, index: usize| line.split(',').nth(index).unwrap().parse::<f64>().unwrap();
    for line in plants.lines().skip(1) {
        let [x, y, z] = [2, 3, 4].map(|index| column(line, index));
        assert!((400_500.0..=400_700.0).contains(&x), "{line}");
        assert!((5_002_000.0..=5_002_100.0).contains(&y), "{line}");
        assert!((z - (y - 5e6) / 10.0).abs() < 0.02, "{line}");
    }
    let crowns_m2: f64 =
        plants.lines().skip(1).map(|line| std::f64::consts::PI * column(line, 7).powi(2)).sum();
    let cover: f64 = stats.lines().filter(|line| line.starts_with("30,")).map(|line| column(line, 3)).sum();
    let area_m2 = 200.0 * 100.0;
    assert!(cover > 0.05, "{cover}");
    assert!((crowns_m2 / area_m2 - cover).abs() < 1e-3, "{crowns_m2} m² of crowns, but a cover of {cover}");
}

#[test]
fn a_range_of_years_includes_both_ends() {
    let folder = Folder::new();
    folder.run(&format!("render {SMALL_AREA} --species shrub --years 0..5 --size 101x60 -o frames"));
    assert_eq!(std::fs::read_dir(folder.path("frames")).unwrap().count(), 6);
    assert_eq!(folder.image("frames/frame_00005.png").dimensions(), (101, 60));
}

#[test]
fn a_file_in_the_species_folder_is_known_by_name() {
    let folder = Folder::new();
    folder.write("home/species/rowan.ron", "(shape: Strand(strands: 40))");
    assert!(folder.json("list")["species"].as_array().unwrap().contains(&"rowan".into()));
    assert_eq!(folder.json("tree rowan")["segments"], 79);
    folder.write("home/species/small_rowan.ron", "(shape: Strand(strands: 20))");
    assert_says(
        &String::from_utf8_lossy(&folder.run_after("true", "tree 'small rowan'").stdout),
        &["39 segments"],
    );
}

#[test]
fn wrong_usage_exits_with_2_and_other_failures_with_1() {
    let folder = Folder::new();
    for (arguments, code, parts) in [
        ("tree", 2, &["SPECIES"][..]),
        ("simulat", 2, &["`simulate`"]),
        ("tree oak --age 2", 2, &["--age", "0 to 1"]),
        ("tree oak -o oak.fbx", 2, &["oak.fbx", ".glb"]),
        ("tree oak --size 0x9 -o a.png", 2, &["1280x720"]),
        ("render --years 5..1 -o frames", 2, &["--years", "first must not be after"]),
        ("terrain valley --latitude 95", 2, &["latitude", "95"]),
        ("tree beach", 1, &["`beach`", "`beech`", "sylva list"]),
        ("tree oka", 1, &["`oak`"]),
        ("tree oak --age 0 -o a.glb", 1, &["a.glb", "no triangles"]),
        ("terrain gone.tif", 1, &["gone.tif", "no such file"]),
        ("simulate --area 1200,0,500,500", 1, &["growth area", "1300 m"]),
        ("", 1, &["no display", "sylva render"]),
    ] {
        assert_says(&folder.failure(arguments, code), parts);
    }
}

#[test]
fn a_failed_commands_error_is_in_the_log() {
    let folder = Folder::new();
    folder.failure("terrain gone.tif", 1);
    assert_says(&folder.text("home/sylva.log"), &["ERROR", "gone.tif", "no such file"]);
}

#[test]
fn with_no_adapter_pictures_fail_with_the_remedy_and_models_still_export() {
    let folder = Folder::new();
    let without_adapter =
        |arguments| folder.command(arguments).env("WGPU_BACKEND", "webgpu").output().unwrap();
    let output = without_adapter("tree shrub -o a.png");
    assert_eq!(output.status.code(), Some(1));
    assert_says(&String::from_utf8_lossy(&output.stderr), &["no graphics adapter", "mesa-vulkan-drivers"]);
    assert!(without_adapter("tree shrub -o a.glb").status.success());
}
