//! The calibrated model, from the command line.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use eco_io::elevation::Overrides;

use crate::exports::glb;
use crate::program::{Folder, assert_says};

const SPECIES: &str =
    "spruce fir larch pine stone-pine beech oak maple ash lime hornbeam birch aspen alder rowan";
const ON_PLOT: &str = "--terrain plot.asc --climate bern";

/// A row of a table, by heading.
struct Row(BTreeMap<String, String>);

impl Row {
    fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

fn rows(folder: &Folder, name: &str) -> Vec<Row> {
    let text = folder.text(name);
    let mut lines = text.lines().map(|line| line.split(',').map(String::from).collect::<Vec<_>>());
    let header = lines.next().unwrap();
    lines.map(|cells| Row(header.iter().cloned().zip(cells).collect())).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// `plot.asc` is a level hectare at the height of Bern's station. `slope.asc` rises northward from there by 2,090 m.
fn land() -> Folder {
    let folder = Folder::new();
    let header =
        |side, cell_m| format!("ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize {cell_m}\n");
    folder.write("plot.asc", header(10, 10) + &"553 ".repeat(100));
    let heights: String = (0..20).rev().map(|row| format!("{} ", 553 + 110 * row).repeat(20)).collect();
    folder.write("slope.asc", header(20, 400) + &heights);
    folder
}

/// A scenario of `terrain` at Bern, with these `events`.
fn scenario(terrain: &str, events: &str) -> String {
    format!(
        "(version: 2, terrain: File(path: \"{terrain}\"), model: Calibrated(climate: Station(\"bern\")), \
         species: [\"beech\", \"spruce\"], events: [{events}])"
    )
}

fn stderr(folder: &Folder, arguments: &str) -> String {
    String::from_utf8(folder.run(arguments).stderr).unwrap()
}

#[test]
fn a_climate_chooses_the_model_and_all_its_species() {
    let folder = land();
    let names = |report: &serde_json::Value, key: &str| -> Vec<String> {
        let entries = report[key].as_array().unwrap().iter();
        let mut names: Vec<_> = entries.map(|entry| entry["name"].as_str().unwrap().to_owned()).collect();
        names.sort();
        names
    };
    let mut all: Vec<&str> = SPECIES.split(' ').collect();
    all.sort_unstable();
    let report = folder.json("simulate --climate bern --area 300,300,50,50 --years 0");
    assert_eq!(report["model"], "calibrated");
    assert_eq!(names(&report, "species"), all);
    assert_eq!(
        names(&folder.json(&format!("simulate {ON_PLOT} --species oak --years 0")), "species"),
        ["oak"]
    );

    let classic = folder.json("simulate --area 300,300,50,50 --years 0");
    assert_eq!(classic["model"], "classic");
    assert_eq!(names(&classic, "species"), ["beech", "maple", "shrub", "spruce"]);
    assert!(classic.get("stand").is_none(), "{classic}");

    let list = folder.json("list");
    assert_eq!(names(&list, "calibrated_species"), all);
    assert!(names(&list, "stations").contains(&"davos".to_owned()), "{list}");
}

#[test]
fn a_typed_climate_holds_at_the_growth_area_unless_it_is_given_an_altitude() {
    let folder = land();
    let command = "simulate --terrain plot.asc --years 0 --climate -1.5,900";
    let climate = &folder.json(command)["climate"];
    assert_near(climate["temperature_c"].as_f64().unwrap(), -1.5, 0.01);
    assert_near(climate["precipitation_mm"].as_f64().unwrap(), 900.0, 0.1);
    // A kilometre below the station, at a lapse rate of about 5 °C.
    let lower = &folder.json(&format!("{command} --climate-altitude 1553"))["climate"];
    assert_near(lower["temperature_c"].as_f64().unwrap(), 3.5, 0.5);
}

#[test]
fn only_the_classic_model_on_real_terrain_is_called_illustrative() {
    let folder = land();
    assert_says(&stderr(&folder, "simulate --terrain plot.asc --years 0"), &["illustrative", "--climate"]);
    for flags in [ON_PLOT, "--area 300,300,50,50"] {
        let notes = stderr(&folder, &format!("simulate {flags} --years 0"));
        assert!(!notes.contains("illustrative"), "{flags}: {notes}");
    }
}

#[test]
fn a_resumed_run_with_events_equals_the_unbroken_one() {
    let folder = land();
    let events =
        "(year: 20, what: Climate(warmer: 2, drier: 0.2, years: 30)), (year: 45, what: ClearCut(share: 0.3))";
    folder.write("plot.ron", scenario("plot.asc", events));
    let flags = "--soil-water 90 --browsing 0.1 --site-index beech=30";
    folder.run(&format!("simulate plot.ron {flags} --years 60 --stats whole.csv --plants whole-plants.csv"));
    folder.run(&format!("simulate plot.ron {flags} --years 35 --save half.sylva"));
    std::fs::remove_file(folder.path("plot.asc")).unwrap();
    for repeated in ["", flags, "--climate bern"] {
        folder
            .run(&format!("simulate --resume half.sylva {repeated} --years 60 --stats a.csv --plants b.csv"));
        assert!(folder.text("a.csv") == folder.text("whole.csv"), "{repeated}");
        assert!(folder.text("b.csv") == folder.text("whole-plants.csv"), "{repeated}");
    }
    let felled: f64 = rows(&folder, "a.csv").iter().map(|row| row.number("deaths_felling")).sum();
    assert!(felled > 0.0, "{felled}");
    for changed in ["--climate davos", "--soil-water 200", "--no-regeneration", "--site-index spruce=20"] {
        assert_says(&folder.failure(&format!("simulate --resume half.sylva {changed}"), 2), &["saved run"]);
    }
}

#[test]
fn one_thread_and_two_give_the_same_bytes() {
    let outputs = [1, 2].map(|threads| {
        let folder = Folder::new();
        let forest = "--climate bern --area 300,300,250,250 --years 50";
        folder.run(&format!("--threads {threads} simulate {forest} --stats stats.csv --plants plants.csv"));
        assert!(rows(&folder, "plants.csv").len() > 1000);
        ["stats.csv", "plants.csv"].map(|name| folder.text(name))
    });
    assert!(outputs[0] == outputs[1]);
}

/// Stems, basal area, dq and top height of some trees on one hectare.
fn measure<'a>(trees: impl Iterator<Item = &'a Row>) -> [f64; 4] {
    let sizes = trees.map(|tree| [tree.number("dbh_cm"), tree.number("height_m")]);
    let mut stems: Vec<[f64; 2]> = sizes.filter(|[dbh_cm, _]| *dbh_cm >= 7.0).collect();
    stems.sort_by(|a, b| b[0].total_cmp(&a[0]));
    let squares: f64 = stems.iter().map(|[dbh_cm, _]| dbh_cm * dbh_cm).sum();
    let thickest = &stems[..stems.len().min(100)];
    let top_height_m = thickest.iter().map(|[_, height_m]| height_m).sum::<f64>() / thickest.len() as f64;
    [stems.len() as f64, PI * squares / 40_000.0, (squares / stems.len() as f64).sqrt(), top_height_m]
}

#[test]
fn stand_figures_agree_with_those_recomputed_from_the_trees() {
    let folder = land();
    let outputs =
        "--stats stats.csv --plants trees.csv --chart diameters=classes.csv --chart basal-area=area.csv";
    let report = folder.json(&format!("simulate {ON_PLOT} --species beech,spruce --years 90 {outputs}"));
    let trees = rows(&folder, "trees.csv");
    let columns = ["stems_ha", "basal_area_m2_ha", "dq_cm", "top_height_m"];
    for row in rows(&folder, "stats.csv").iter().filter(|row| row.text("year") == "90") {
        let expected = measure(trees.iter().filter(|tree| tree.text("species") == row.text("species")));
        for (column, expected) in columns.into_iter().zip(expected) {
            assert_near(row.number(column), expected, 0.01 * expected);
        }
    }
    let whole = measure(trees.iter());
    assert!(whole[1] > 10.0, "{whole:?}");
    for (key, expected) in columns.into_iter().zip(whole) {
        assert_near(report["stand"][key].as_f64().unwrap(), expected, 0.01 * expected);
    }
    let in_classes: f64 = rows(&folder, "classes.csv").iter().map(|row| row.number("stems_ha")).sum();
    assert_near(in_classes, whole[0], 1.0);
    let chart = rows(&folder, "area.csv");
    let last = chart.iter().rfind(|row| row.text("series") == "all species").unwrap();
    assert_near(last.number("basal_area_m2_ha"), whole[1], 0.01 * whole[1]);
}

#[test]
fn a_stem_keeps_its_size_and_age_and_then_grows_by_its_site_index() {
    let folder = land();
    folder.write(
        "stems.csv",
        "x,y,species,dbh_cm,height_m,age\n20,20,beech,41.5,19.25,133\n70,70,spruce,9,11,22\n",
    );
    let command = format!("simulate {ON_PLOT} --stems stems.csv --no-regeneration --plants trees.csv");
    folder.run(&format!("{command} --years 0"));
    let sizes = |tree: &Row| ["dbh_cm", "height_m", "age"].map(|column| tree.number(column));
    let trees: Vec<_> = rows(&folder, "trees.csv").iter().map(sizes).collect();
    assert_eq!(trees, [[41.5, 19.25, 133.0], [9.0, 11.0, 22.0]]);

    let [poor, rich] = [20, 38].map(|metres| {
        folder.run(&format!("{command} --years 5 --site-index Spruce={metres}"));
        let trees = rows(&folder, "trees.csv");
        assert!(trees.len() <= 2, "{} trees without regeneration", trees.len());
        trees.iter().find(|tree| tree.text("species") == "spruce").unwrap().number("height_m")
    });
    assert!(poor > 11.0, "{poor}");
    assert!(rich > poor + 0.5, "{rich} against {poor}");
}

#[test]
fn a_borrowed_calibration_grows_as_its_lender_does() {
    let folder = land();
    let stand = |flags: &str| folder.json(&format!("simulate {ON_PLOT} --years 30 {flags}"))["stand"].clone();
    let birch = stand("--species birch");
    assert_eq!(stand("--species willow --calibration willow=birch"), birch);
    assert_ne!(stand("--species willow --calibration willow=fir"), birch);
}

#[test]
fn an_ensemble_gives_the_mean_and_the_spread_of_the_stand_figures() {
    let folder = land();
    let command = format!("simulate {ON_PLOT} --species birch --years 30");
    let basal_area =
        |seed| folder.json(&format!("{command} --seed {seed}"))["stand"]["basal_area_m2_ha"].as_f64();
    let [first, second] = [4, 5].map(|seed| basal_area(seed).unwrap());
    assert_ne!(first, second);
    let report = folder.json(&format!("{command} --seed 4 --repeat 2 --stats stats.csv"));
    let last = rows(&folder, "stats.csv").pop().unwrap();
    for (key, expected) in [
        ("basal_area_m2_ha", first.midpoint(second)),
        ("basal_area_m2_ha_sd", (first - second).abs() / 2_f64.sqrt()),
    ] {
        assert_near(report["stand"][key].as_f64().unwrap(), expected, 1e-3);
        assert_near(last.number(key), expected, 1e-3);
    }
}

#[test]
fn a_users_file_wins_over_a_later_built_in_name_but_not_over_a_released_one() {
    let folder = land();
    for path in ["home/species/ash.ron", "alder", "home/species/oak.ron", "beech"] {
        folder.write(path, "(shape: Strand(strands: 40))");
    }
    for (name, is_users) in [("ash", true), ("alder", true), ("oak", false), ("beech", false)] {
        assert_eq!(folder.json(&format!("tree {name}"))["segments"] == 79, is_users, "{name}");
    }
    for (name, is_users) in [("alpine-valley", true), ("valley", false)] {
        folder.write(name, "(terrain: File(path: \"plot.asc\"))");
        assert_eq!(folder.json(&format!("simulate {name} --years 0"))["hectares"] == 1.0, is_users, "{name}");
    }
    folder.run("simulate --terrain plot.asc --climate 7,1234 --years 0 --chart climate=own.csv");
    folder.write("davos", folder.text("own.csv"));
    let report = folder.json("simulate --terrain plot.asc --climate davos --years 0");
    assert_near(report["climate"]["precipitation_mm"].as_f64().unwrap(), 1234.0, 0.1);
}

#[test]
fn misused_flags_are_named() {
    let folder = land();
    for flag in [
        "--climate-altitude 500",
        "--soil-water 90",
        "--site-index beech=30",
        "--calibration shrub=rowan",
        "--no-regeneration",
        "--browsing 0",
        "--seed-rain 0",
    ] {
        let name = flag.split(' ').next().unwrap();
        assert_says(&folder.failure(&format!("simulate {flag}"), 2), &[name, "classic", "add --climate"]);
    }
    for (arguments, code, parts) in [
        ("simulate --climate berne", 1, &["`berne`", "`bern`", "sylva list"][..]),
        ("simulate --climate gone.csv", 1, &["gone.csv", "no such file"]),
        ("simulate --climate 8.5", 2, &["--climate", "8.5,900"]),
        ("simulate --climate 281,900", 2, &["temperature", "281"]),
        ("simulate --climate bern --soil-water 5000", 2, &["soil_water", "5000"]),
        ("simulate --climate bern --site-index 30", 2, &["spruce=32"]),
        ("simulate --climate bern --site-index beech=90", 2, &["site_index", "90"]),
        (
            "simulate --climate bern --species oak --site-index beech=30",
            2,
            &["--site-index", "`beech`", "oak"],
        ),
        ("simulate --climate bern --calibration shrub=palm", 2, &["`palm`", "hornbeam"]),
        ("simulate --chart carbon=a.png", 2, &["`carbon`", "--climate"]),
        ("render --overlay warmth -o a.png", 2, &["`warmth`", "--climate"]),
        ("render --climate bern --overlay vigour:beech -o a.png", 2, &["site-index:beech"]),
        ("terrain valley --year 5", 2, &["--year", "--climate"]),
    ] {
        assert_says(&folder.failure(arguments, code), parts);
    }
}

#[test]
fn the_climate_diagram_follows_a_shift_and_never_overwrites_its_table() {
    let folder = land();
    folder.write("plot.ron", scenario("plot.asc", "(year: 2, what: Climate(warmer: 3, drier: 0.25))"));
    // Bern's July.
    for (year, celsius, mm) in [(0, 17.3, 104.0), (3, 20.3, 78.0)] {
        folder.run(&format!("simulate plot.ron --years {year} --chart climate=a.csv --chart climate=a.png"));
        let july = &rows(&folder, "a.csv")[6];
        assert_near(july.number("t_c"), celsius, 0.01);
        assert_near(july.number("p_mm"), mm, 0.01);
    }
    let message = folder.failure("simulate plot.ron --climate a.csv --years 0 --chart climate=a.csv", 1);
    assert_says(&message, &["a.csv", "input"]);
}

#[test]
fn trees_that_die_in_a_changed_climate_are_charted_as_cold_or_drought() {
    let folder = land();
    for (shift, cause) in [("warmer: -12", "cold"), ("warmer: 5, drier: 0.85", "drought")] {
        let events = format!(
            "(year: 0, what: Planting(species: \"beech\", per_hectare: 200, age: 40)), (year: 1, what: Climate({shift}))"
        );
        folder.write("plot.ron", scenario("plot.asc", &events));
        folder.run("simulate plot.ron --years 30 --chart deaths=deaths.csv");
        let deaths = rows(&folder, "deaths.csv");
        let killed: f64 =
            deaths.iter().filter(|row| row.text("series") == cause).map(|row| row.number("deaths")).sum();
        assert!(killed > 100.0, "{killed} died of {cause}");
    }
}

#[test]
fn layers_are_in_real_units_and_of_the_year_asked_for() {
    let folder = land();
    // The values at the top of the slope and at its foot.
    let ends = |name: &str| {
        let layer = eco_io::elevation::read(&folder.path(name), Overrides::new(None, Some(1.0))).unwrap();
        [0, 19].map(|row| f64::from(layer.land.heights().get(10, row)))
    };
    folder.run("terrain slope.asc --climate bern --site-index oak=25 -o now");
    let [summit, foot] = ends("now/warmth.tif");
    // Bern's monthly means give 1,556 degree days, and the spread of the days within a month adds some.
    assert!((1556.0..1850.0).contains(&foot), "{foot}");
    assert!(summit < 300.0, "{summit}");
    let [summit_m, foot_m] = ends("now/site_index_beech.tif");
    assert_eq!(summit_m, 0.0);
    assert!((22.0..42.0).contains(&foot_m), "{foot_m}");
    assert_eq!(ends("now/site_index_oak.tif"), [25.0; 2]);
    assert_eq!(folder.image("now/site_index_stone-pine.png").dimensions(), (20, 20));

    folder.write("slope.ron", scenario("slope.asc", "(year: 50, what: Climate(warmer: 4, drier: 0.5))"));
    folder.run("terrain slope.ron --year 60 -o later");
    assert!(ends("later/warmth.tif")[1] > foot + 700.0, "{:?}", ends("later/warmth.tif"));
    let [now, later] = ["now", "later"].map(|time| ends(&format!("{time}/drought.tif"))[1]);
    assert!(later > now + 0.02, "{later} against {now}");
}

#[test]
fn an_overlay_in_a_film_changes_with_the_climate() {
    let folder = land();
    folder.write("plot.ron", scenario("plot.asc", "(year: 2, what: Climate(warmer: -5))"));
    folder.run("render plot.ron --no-regeneration --overlay warmth --years 0..2 --size 96x54 -o film");
    let redness = [0, 1, 2].map(|frame| {
        let [red, _, blue, _] = folder.image(&format!("film/frame_{frame:05}.png")).get_pixel(48, 30).0;
        i32::from(red) - i32::from(blue)
    });
    assert!((redness[0] - redness[1]).abs() < 5, "{redness:?}");
    assert!(redness[2] < redness[1] - 30, "{redness:?}");
}

#[test]
fn a_forest_is_exported_as_a_model_and_a_tree_is_grown_in_place() {
    let folder = land();
    folder.write(
        "plot.ron",
        scenario("plot.asc", "(year: 0, what: Planting(species: \"beech\", per_hectare: 60, age: 30))"),
    );
    let forest = "plot.ron --species beech --no-regeneration";
    folder.run(&format!("simulate {forest} --years 5 --plants trees.csv"));
    let trees = rows(&folder, "trees.csv");
    folder.run(&format!("render {forest} --year 5 --budget 500 -o forest.glb"));
    let nodes = glb(&folder, "forest.glb").0["nodes"].as_array().unwrap().len();
    assert!((trees.len()..trees.len() + 10).contains(&nodes), "{nodes} nodes for {} trees", trees.len());

    let report =
        folder.json(&format!("render {forest} --year 5 --in-place {} -o two.glb", trees[0].text("id")));
    let height_m = trees[0].number("height_m");
    assert_near(report["in_forest"]["height_m"].as_f64().unwrap(), height_m, 0.3 * height_m);
}
