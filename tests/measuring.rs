//! Stand tables, the wood balance, two futures, yield tables and exports, through the program.

use std::collections::HashMap;
use std::f64::consts::PI;

use eco_core::forest::Run;
use serde_json::Value;

use crate::program::{Folder, assert_says};
use crate::trial::{SPRUCE, Trial};

type Row = HashMap<String, String>;

const MIXED: Trial<'_> = Trial {
    side_m: 120,
    terrain_steps: "Noise(height: 6, wavelength: 200, octaves: 2)",
    species: r#""spruce", "beech", "pine""#,
    rules: "",
    start: r#"(what: Rows(species: ["spruce", "beech", "pine"], age: 8)),"#,
    ..SPRUCE
};

/// An event of every kind that only the calibrated model has.
const EVENTS: &str = r#"
    (year: 2, what: Fence(years: 10), area: (x: 0, y: 0, width: 60, height: 60)),
    (year: 30, every: 8, until: 40, what: Thinning(method: FromAbove, basal_area: 22)),
    (year: 34, what: Felling(leave_lying: true), trees: [(id: 5), (id: 50), (id: 500), (id: 501), (id: 502)]),
    (year: 44, what: Thinning(method: FutureTrees), area: (x: 0, y: 0, width: 120, height: 40)),
    (year: 50, what: GroupFelling(diameter: 20, share: 0.1)),
    (year: 52, what: Planting(species: "beech", per_hectare: 20, age: 40)),
    (year: 55, what: Storm(gusts: 38)),
    (year: 60, what: Wildfire(x: 20, y: 60, hours: 0.7)),
    (year: 63, what: TargetDiameter(diameter: 38, share: 0.5)),
    (year: 66, what: Shelterwood(basal_area: 8, years: 6), area: (x: 70, y: 0, width: 50, height: 120)),
"#;

fn eventful() -> Folder {
    let folder = Folder::new();
    folder.write("s.ron", MIXED.text(EVENTS));
    folder
}

fn rows(folder: &Folder, name: &str) -> Vec<Row> {
    let text = folder.text(name);
    let mut lines =
        text.trim_start_matches('\u{feff}').lines().map(|line| line.split(',').map(str::to_owned));
    let header = lines.next().unwrap();
    lines.map(|cells| header.clone().zip(cells).collect()).collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn the_stand_table_agrees_with_sums_over_the_plants_on_the_whole_area_and_on_a_plot() {
    let folder = eventful();
    for (flag, [x, y, width, height]) in
        [("", [0.0, 0.0, 120.0, 120.0]), ("--plot 20,30,80,50", [20.0, 30.0, 80.0, 50.0])]
    {
        folder.run(&format!("simulate s.ron --years 58 {flag} --plants p.csv --stand t.csv"));
        let hectares = width * height / 1e4;
        let plants = rows(&folder, "p.csv");
        let table: Vec<Row> = rows(&folder, "t.csv").into_iter().filter(|row| row["year"] == "58").collect();
        assert_eq!(table.len(), 4);
        for row in &table {
            let is_counted = |plant: &&Row| {
                [plant["species"].as_str(), "all species"].contains(&row["species"].as_str())
                    && (x..x + width).contains(&number(plant, "x"))
                    && (y..y + height).contains(&number(plant, "y"))
                    && number(plant, "dbh_cm") >= 7.0
            };
            let mut stems: Vec<[f64; 2]> = plants
                .iter()
                .filter(is_counted)
                .map(|plant| ["dbh_cm", "height_m"].map(|column| number(plant, column)))
                .collect();
            stems.sort_by(|a, b| b[0].total_cmp(&a[0]));
            let squares: f64 = stems.iter().map(|[dbh_cm, _]| dbh_cm * dbh_cm).sum();
            let thickest = &stems[..stems.len().min((100.0_f64 * hectares).round() as usize)];
            for (column, expected, tolerance) in [
                ("stems_ha", stems.len() as f64 / hectares, 1e-3),
                ("basal_area_m2_ha", squares * PI / 4e4 / hectares, 1e-3),
                ("dq_cm", (squares / stems.len() as f64).sqrt(), 1e-3),
                // The program sorts the trees into narrow classes of diameter.
                (
                    "top_height_m",
                    thickest.iter().map(|stem| stem[1]).sum::<f64>() / thickest.len() as f64,
                    5e-3,
                ),
            ] {
                assert!(
                    (number(row, column) / expected - 1.0).abs() < tolerance,
                    "{column} {expected}: {row:?}"
                );
            }
            let cylinders_m3: f64 =
                stems.iter().map(|[dbh_cm, height_m]| dbh_cm * dbh_cm * PI / 4e4 * height_m).sum();
            let form_factor = number(row, "volume_m3_ha") * hectares / cylinders_m3;
            assert!((0.4..0.56).contains(&form_factor), "{form_factor}: {row:?}");
        }
    }
}

#[test]
fn wood_is_conserved_through_every_kind_of_event() {
    let folder = eventful();
    for flag in ["", "--plot 20,30,80,50"] {
        folder.run(&format!("simulate s.ron --years 90 {flag} --stand t.csv"));
        let mut sums: HashMap<String, [f64; 4]> = HashMap::new();
        for row in rows(&folder, "t.csv") {
            let [grown, harvested, died, decayed] = sums.entry(row["species"].clone()).or_default();
            *grown += number(&row, "increment_m3_ha") + number(&row, "planted_m3_ha");
            *harvested += number(&row, "harvested_m3_ha");
            *died += number(&row, "died_m3_ha");
            *decayed += number(&row, "decayed_m3_ha");
            let found = number(&row, "volume_m3_ha") + *harvested + number(&row, "deadwood_m3_ha") + *decayed;
            assert!((*grown - found).abs() < 0.05, "{grown} for {found}: {row:?}");
            assert!(
                number(&row, "increment_m3_ha") > -1e-3 && number(&row, "decayed_m3_ha") > -1e-3,
                "{row:?}"
            );
        }
        assert!(sums["all species"].iter().all(|&sum| sum > 20.0), "{sums:?}");
    }
}

/// The increment above is a difference of stocks. Here it is summed tree by tree instead.
#[test]
fn the_increment_is_what_the_single_trees_grew() {
    let mut forest = MIXED.grown(EVENTS, 37);
    for year in 38..=50 {
        let before = forest.clone();
        forest.step().unwrap();
        let area = forest.habitat().area();
        let survivors: std::collections::HashSet<u64> = forest.individuals().map(|tree| tree.id).collect();
        let survivors_m3 = before.stand_of(&area, |id| survivors.contains(&id)).unwrap().total.volume_m3_ha;
        let now = &forest.stand().unwrap().total;
        let lost_m3 = before.stand().unwrap().total.volume_m3_ha - survivors_m3;
        // Trees that go at the end of the year have grown in it too.
        let growth_of_lost_m3 = now.increment_m3_ha - (now.volume_m3_ha - survivors_m3);
        assert!(
            (-0.01..0.01 + 0.12 * lost_m3).contains(&growth_of_lost_m3),
            "{year}: {growth_of_lost_m3} of {lost_m3}"
        );
    }
}

#[test]
fn every_event_replays_exactly_after_scrubbing() {
    let start = MIXED.grown(EVENTS, 0);
    let mut run = Run::new(start.habitat().clone(), start.plan().clone()).unwrap();
    run.set_budget(1 << 20);
    for year in [80, 61, 34, 72, 56, 3, 66, 60] {
        run.go_to(year).unwrap();
        let straight = MIXED.grown(EVENTS, year);
        assert!(run.forest().individuals().eq(straight.individuals()), "{year}");
        assert_eq!(run.forest().deadwood(), straight.deadwood());
        assert_eq!(run.forest().stand(), straight.stand());
        assert!(run.forest().charring() == straight.charring());
    }
}

#[test]
fn every_event_replays_exactly_after_a_resume_and_on_any_threads() {
    let folder = eventful();
    let ending = |source: &str| {
        folder.run(&format!("simulate {source} --plants p.csv --stand t.csv"));
        [folder.text("p.csv"), folder.text("t.csv")]
    };
    let straight = ending("s.ron --years 80 --threads 1");
    for year in [5, 33, 55, 61, 68] {
        folder.run(&format!("simulate s.ron --years {year} --save r.sylva"));
        assert!(ending("r.sylva --years 80 --threads 3") == straight, "{year}");
    }
}

#[test]
fn two_futures_share_their_past_and_each_is_the_run_that_its_own_events_give() {
    let folder = Folder::new();
    folder.write("s.ron", SPRUCE.text(""));
    let thinning = "40..50/10:Thinning(basal_area:25)";
    folder.run(&format!("simulate s.ron --years 60 --branch-event {thinning} --stand both.csv --difference --chart volume=d.csv"));
    folder.run("simulate s.ron --years 60 --stand a.csv");
    folder.run(&format!("simulate s.ron --years 60 --event {thinning} --stand b.csv"));
    let volumes = |file: &str, future: &str| -> Vec<f64> {
        let own = rows(&folder, file)
            .into_iter()
            .filter(|row| row["future"] == future && row["species"] == "spruce");
        own.map(|row| number(&row, "volume_m3_ha")).collect()
    };
    let [a, b] = ["A", "B"].map(|future| volumes("both.csv", future));
    assert_eq!(a, volumes("a.csv", "A"));
    assert_eq!(b, volumes("b.csv", "A"));
    assert_eq!(a[..40], b[..40]);
    assert!(b[40] < 0.9 * a[40]);
    let last =
        folder.text("d.csv").lines().last().unwrap().rsplit(',').next().unwrap().parse::<f64>().unwrap();
    assert!((last - (b[60] - a[60])).abs() < 0.01, "{last}");
}

#[test]
fn a_sweep_gives_a_band_for_each_value_that_holds_its_single_runs() {
    let folder = Folder::new();
    folder.write("s.ron", SPRUCE.text("(year: 40, what: Thinning(basal_area: 25))"));
    folder
        .run("simulate s.ron --years 40 --repeat 2 --sweep event2.basal_area=15,30 --chart basal-area=c.csv");
    let last: Vec<Row> = rows(&folder, "c.csv").into_iter().filter(|row| row["year"] == "40").collect();
    assert_eq!(last.len(), 2);
    for (row, goal) in last.iter().zip([15.0, 30.0]) {
        assert!((number(row, "basal_area_m2_ha") - goal).abs() < 0.1, "{row:?}");
    }
    let study = folder.json(
        "simulate s.ron --years 2 --branch-event 1:Storm --sweep branch_event1.gusts=30,40 --stats s.csv",
    );
    let table = rows(&folder, "s.csv");
    let ends =
        [&table[0], &table[table.len() - 1]].map(|row| [&*row["branch_event1.gusts"], &*row["future"]]);
    assert_eq!(ends, [["", "A"], ["40", "B"]]);
    let variants = study["variants"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| (own["future"].as_str(), own["value"].as_f64()));
    assert_eq!(
        variants.collect::<Vec<_>>(),
        [(Some("A"), None), (Some("B"), Some(30.0)), (Some("B"), Some(40.0))]
    );
    assert_says(
        &folder.failure("simulate s.ron --sweep rain=1,2 --chart volume=c.csv", 2),
        &["`rain`", "browsing"],
    );
}

#[test]
fn a_tree_s_rings_add_up_to_its_diameter() {
    let folder = eventful();
    folder.run("simulate s.ron --years 45 --plants p.csv");
    let tree = rows(&folder, "p.csv").remove(0);
    folder.run(&format!("simulate s.ron --years 45 --tree {} --chart ring-widths=r.csv", tree["id"]));
    let radius_mm: f64 =
        rows(&folder, "r.csv").iter().filter_map(|row| row["ring_width_mm"].parse::<f64>().ok()).sum();
    assert!((radius_mm / 5.0 / number(&tree, "dbh_cm") - 1.0).abs() < 0.15, "{radius_mm}: {tree:?}");
}

#[test]
fn every_drawing_saves_as_a_picture_and_as_a_table() {
    let folder = eventful();
    let topics = ["stand-table", "harvest", "wood", "profile", "crown-map", "light", "rings", "tree-height"];
    let charts =
        topics.map(|topic| format!("--chart {topic}={topic}.png --chart {topic}={topic}.csv")).join(" ");
    folder.run("simulate s.ron --years 58 --plants p.csv");
    let plants = rows(&folder, "p.csv");
    folder.run(&format!(
        "simulate s.ron --years 58 --transect 10,60.3,110,60.3,10 --tree {} {charts}",
        plants[0]["id"]
    ));
    for topic in topics {
        let colours: std::collections::HashSet<_> =
            folder.image(&format!("{topic}.png")).pixels().copied().collect();
        assert!(colours.len() > 20 && rows(&folder, &format!("{topic}.csv")).len() > 2, "{topic}");
    }
    let is_in_strip =
        |plant: &&Row| (10.0..110.0).contains(&number(plant, "x")) && (number(plant, "y") - 60.3).abs() < 5.0;
    let drawn = rows(&folder, "profile.csv").iter().filter(|row| row["what"] == "tree").count();
    assert_eq!(drawn, plants.iter().filter(is_in_strip).count());
}

#[test]
fn a_yield_table_is_laid_over_a_chart_and_a_bad_one_is_refused() {
    let folder = Folder::new();
    folder.write("s.ron", SPRUCE.text(""));
    folder.write(
        "y.csv",
        "Fichte\nBonität;Alter;Oberhöhe (m);Vorrat\nI;20;9,5;40\n;40;19,25;260\nII;20;7;10\n;40;15,5;170\n",
    );
    folder.run("simulate s.ron --years 45 --yield-table y.csv --chart top-height=c.csv");
    let chart = folder.text("c.csv");
    assert!(["9.5", "19.25", "15.5"].iter().all(|height| chart.contains(&format!(",{height}"))), "{chart}");
    folder.write("y.csv", "age,top height\n20,9\n40,900\n");
    assert_says(&folder.failure("simulate s.ron --yield-table y.csv", 1), &["y.csv", "3", "900"]);
}

#[test]
fn geojson_and_ecoviz_hold_the_trees_of_the_table_of_plants() {
    let folder = eventful();
    folder.run("simulate s.ron --years 20 --plants p.csv --ecoviz viz --ecoviz-interval 10");
    folder.run("simulate s.ron --years 20 --plants p.geojson");
    // The first release wrote CSV under any name.
    folder.run("simulate s.ron --years 20 --plants p.json");
    assert_eq!(folder.text("p.json"), folder.text("p.csv"));
    let plants = rows(&folder, "p.csv");
    let collection: Value = serde_json::from_str(&folder.text("p.geojson")).unwrap();
    let features = collection["features"].as_array().unwrap();
    assert_eq!(features.len(), plants.len());
    for (feature, plant) in features.iter().zip(&plants) {
        assert_eq!(
            feature["geometry"]["coordinates"],
            serde_json::json!([number(plant, "x"), number(plant, "y")])
        );
        assert_eq!(feature["properties"]["species"], plant["species"]);
    }
    let step = folder.text("viz/forest2.pdb");
    let lines: Vec<&str> = step.lines().collect();
    let trees: Vec<Vec<&str>> =
        lines[4..lines.len() - 1].iter().map(|line| line.split(' ').collect()).collect();
    assert_eq!(lines[3], trees.len().to_string());
    let by_id: HashMap<&str, &Row> = plants.iter().map(|plant| (plant["id"].as_str(), plant)).collect();
    assert!(trees.len() > 1000);
    for tree in trees {
        let plant = by_id[tree[0]];
        assert_eq!(
            tree[1],
            HashMap::from([("spruce", "piab"), ("beech", "fasy"), ("pine", "pisy")])
                [plant["species"].as_str()]
        );
        for (cell, column) in [(2, "x"), (3, "y"), (4, "height_m"), (6, "dbh_cm")] {
            assert!((tree[cell].parse::<f64>().unwrap() - number(plant, column)).abs() < 0.011);
        }
    }
}
