//! Species and scenario files.

use std::path::Path;

use eco_core::forest::{ClimateSource, ForestModel, TerrainSource};
use eco_core::terrain::Step;
use eco_core::tree::{Arrangement, Shape};
use eco_io::{presets, scenario, species};

use crate::program::{Folder, assert_says};

pub fn fixture(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures").join(name)
}

#[test]
fn version_1_species_and_scenario_files_load() {
    let willow = species::read(&fixture("species-v1.ron")).unwrap();
    let Shape::Strand(shape) = &willow.shape else { panic!("not a strand tree") };
    assert_eq!(
        (willow.name.as_str(), shape.strands, shape.leaf_arrangement),
        ("willow", 2200, Arrangement::Coniferous)
    );
    assert_eq!(
        (shape.gravimorphism.w.0[0], willow.look.spray, willow.ecology.moisture.optimum),
        ((0.0, -0.5), 9.0, 1.0)
    );

    let valley = scenario::read(&fixture("scenario-v1.ron")).unwrap();
    let TerrainSource::Generated(landscape) = &valley.terrain else { panic!("not generated") };
    assert!(
        matches!(&landscape.steps[..], [Step::Valley(first), .., Step::Thermal(_)] if first.depth == 200.0)
    );
    assert_eq!(
        (valley.climate.latitude, valley.area.map(|area| area.width), valley.seed),
        (Some(-41.5), Some(300.0), 7)
    );
    assert_eq!(
        (valley.events.len(), valley.events[1].brush[0].2, valley.streams.events, valley.years),
        (6, 9.0, Some(6), 90)
    );
    assert_eq!(valley.model, ForestModel::Classic);
    assert_eq!(valley.changed(&[presets::species("shrub").unwrap()])[0].ecology.moisture.optimum, 0.3);
    assert_eq!(
        Path::new(&valley.species[1]).canonicalize().unwrap(),
        fixture("species-v1.ron").canonicalize().unwrap()
    );
}

/// The figures are those of the program that wrote version 1.
#[test]
fn a_version_1_species_keeps_its_skeleton_and_its_spring_colour() {
    let report = Folder::new().json(&format!("tree {}", fixture("species-v1.ron").display()));
    for (key, released) in [
        ("leaves", 14350.0),
        ("height_m", 14.122245),
        ("reach_m", 10.6630125),
        ("branch_length_m", 4044.2112),
    ] {
        assert!((report[key].as_f64().unwrap() / released - 1.0).abs() < 1e-4, "{key}: {report}");
    }
    // That release mixed the summer colour, here (128, 152, 72), evenly with (158, 194, 61).
    assert_eq!(species::read(&fixture("species-v1.ron")).unwrap().look.spring_colour, [143, 173, 66]);
}

#[test]
fn a_version_2_strand_tree_loads_with_its_crown_and_its_bark() {
    let pine = species::read(&fixture("species-v2-strand.ron")).unwrap();
    let Shape::Strand(shape) = &pine.shape else { panic!("not a strand tree") };
    assert_eq!((shape.whorl, shape.outward, shape.length_power, shape.rounding), (2, 14.0, 0.24, 0.55));
    assert_eq!(shape.ground, eco_core::tree::GroundRule::Avoid);
    assert_eq!((pine.look.old_bark_colour, pine.look.dead_stubs), ([108, 92, 82], 0.9));
}

#[test]
fn a_version_2_scenario_loads_with_its_climate_table_as_an_input() {
    let stand = scenario::read(&fixture("scenario-v2.ron")).unwrap();
    let settings = stand.model.calibrated().unwrap();
    let rules = &settings.rules;
    assert_eq!(
        (rules.climate_altitude, rules.soil_water, rules.regeneration, rules.browsing, rules.seed_rain),
        (Some(750.0), 180.0, true, 0.2, 1.5)
    );
    assert_eq!((settings.site_index["spruce"], settings.calibrations["willow"].as_str()), (30.0, "aspen"));
    let inputs: Vec<_> = scenario::inputs(&stand).iter().map(|path| path.canonicalize().unwrap()).collect();
    assert_eq!(inputs, ["species-v1.ron", "climate.csv"].map(|name| fixture(name).canonicalize().unwrap()));
}

#[test]
fn every_kind_of_climate_round_trips_and_a_table_moves_with_its_scenario() {
    let folder = Folder::new();
    let table = folder.path("new/weather/site.csv").display().to_string();
    for (text, expected) in [
        (r#"Station("davos")"#, ClimateSource::Station("davos".to_owned())),
        (
            "Annual(temperature: 7.5, precipitation: 900)",
            ClimateSource::Annual { temperature: 7.5, precipitation: 900.0 },
        ),
        (r#"File("weather/site.csv")"#, ClimateSource::File(table)),
    ] {
        let path = folder.write("old/a.ron", format!("(model: Calibrated(climate: {text}))"));
        assert!(scenario::is_scenario(&path).unwrap(), "{text}");
        scenario::write(&path, &scenario::read(&path).unwrap()).unwrap();
        let moved = scenario::read(&folder.write("new/a.ron", folder.text("old/a.ron"))).unwrap();
        assert_eq!(moved.model.calibrated().unwrap().climate, expected);
    }
}

/// Each fixture sets every field, so a round trip must keep all of its lines, in order.
#[test]
fn files_of_each_version_and_tree_model_round_trip() {
    for name in [
        "species-v1-weber-penn.ron",
        "species-v1-lsystem.ron",
        "species-v1-light.ron",
        "species-v2-strand.ron",
        "species-v2-weber-penn.ron",
        "species-v2-lsystem.ron",
    ] {
        let folder = Folder::new();
        let old = std::fs::read_to_string(fixture(name)).unwrap();
        let species = species::read(&fixture(name)).unwrap();
        species::write(&folder.path(name), &species).unwrap();
        let new = folder.text(name);
        let mut lines = new.lines();
        assert!(
            old.lines()
                .filter(|line| !line.contains("version"))
                .all(|line| lines.any(|written| written == line)),
            "{name}"
        );
        assert!(eco_core::tree::Skeleton::grow(&species.shape, 1).unwrap().measure().leaves > 1000, "{name}");
    }
}

#[test]
fn every_preset_round_trips_through_a_file() {
    let path = Folder::new().path("é a.ron");
    for preset in presets::species_names().filter_map(presets::species) {
        species::write(&path, &preset).unwrap();
        assert_eq!(species::read(&path).unwrap(), preset);
    }
    for preset in presets::scenario_names().filter_map(presets::scenario) {
        scenario::write(&path, &preset).unwrap();
        assert_eq!((scenario::read(&path).unwrap(), scenario::is_scenario(&path).unwrap()), (preset, true));
    }
    std::fs::remove_dir_all(path.parent().unwrap()).unwrap();
}

#[test]
fn a_species_and_its_images_can_move_together() {
    let folder = Folder::new();
    let mut oak = presets::species("oak").unwrap();
    oak.look.leaf_image = Some(folder.path("old/maps/leaf.png").display().to_string());
    species::write(&folder.path("old/oak.ron"), &oak).unwrap();
    std::fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert_eq!(
        Path::new(&species::read(&folder.path("new/oak.ron")).unwrap().look.leaf_image.unwrap()),
        folder.path("new/maps/leaf.png")
    );
}

#[test]
fn a_species_reads_the_same_however_it_is_encoded() {
    let folder = Folder::new();
    let text = "// žluťoučký\r\n(name: \"Jalovec ž\",\r\n\u{a0}shape: Strand(strands: 77))";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), format!("\u{feff}{text}").as_bytes(), &utf16, &utf16[2..]] {
        assert_eq!(species::read(&folder.write("a.ron", bytes)).unwrap().name, "Jalovec ž");
    }
    assert_eq!(species::read(&folder.write("ash.ron", b"// caf\xe9\n()")).unwrap().name, "ash");
}

#[test]
fn an_invalid_file_is_refused_with_its_line_and_the_cause() {
    let folder = Folder::new();
    let cases: [(&[u8], &[&str]); 8] = [
        (b"(\n shape: Strand(\n  thicknes: 0.1))", &["line 3", "`thicknes`", "nearest is `thickness`"]),
        (b"(\n look: (bark_pattern: Smoth))", &["line 2", "nearest is `Smooth`"]),
        (b"(\n version: 3, wings: true)", &["line 2", "version 3", "newer Sylva"]),
        (
            b"(ecology: (\n altitude: (harm: 1),\n moisture: (\n harm: -1)))",
            &["line 4", "`ecology.moisture.harm` is -1"],
        ),
        (b"(shape: Strand(\n trunk_length: 2,5))", &["line 2", "not a comma"]),
        (b"(\n name: \"caf\xe9\")", &["line 2", "UTF-8"]),
        (b"(terrain: BuiltIn(\"valley\"))", &["is a scenario"]),
        (b"", &["empty"]),
    ];
    for (text, parts) in cases {
        let message = species::read(&folder.write("bad.ron", text)).unwrap_err().to_string();
        assert_says(&message, &[&["bad.ron"], parts].concat());
    }
}

#[test]
fn a_scenario_with_a_non_finite_length_is_refused() {
    for (text, name) in [
        ("(area: (x: NaN, y: 0, width: 9, height: 9))", "`area`"),
        ("(terrain: File(path: \"a.tif\", cell_size: inf))", "`terrain.cell_size`"),
    ] {
        let message = scenario::read(&Folder::new().write("bad.ron", text)).unwrap_err().to_string();
        assert_says(&message, &["bad.ron", name]);
    }
}

#[test]
fn the_parameter_reference_is_up_to_date() {
    let page = String::from_utf8(Folder::new().run("list --parameters").stdout).unwrap();
    assert!(
        page == include_str!("../docs/parameters.md").replace("\r\n", "\n"),
        "run `sylva list --parameters > docs/parameters.md`"
    );
}
