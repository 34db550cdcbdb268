//! Saved runs, and runs over many seeds.

use eco_core::forest::ClimateSource;

use crate::program::{Folder, assert_says};

/// A scenario that needs a terrain, a species, a texture, a table and a density image.
fn folder_with_inputs() -> Folder {
    let folder = Folder::new();
    let heights: String = (0..400).map(|cell| format!("{} ", 100 + cell % 20 + cell / 40)).collect();
    folder.write(
        "in/land.asc",
        format!("ncols 20\nnrows 20\nxllcorner 7000\nyllcorner 9000\ncellsize 8\n{heights}"),
    );
    folder.write("in/own.ron", r#"(shape: Strand(strands: 20), look: (bark_image: "grey.png"), ecology: (maturity: 5, seed_rain: 9))"#);
    folder.write("in/plot.csv", "x,y,species,height\n7020,9030,own,12\n7100,9100,shrub,2\n");
    eco_io::image::write(&folder.path("in/grey.png"), &eco_core::Picture::filled(4, 4, [128, 128, 128, 255]))
        .unwrap();
    folder.write(
        "in/plan.ron",
        r#"(terrain: File(path: "land.asc"), species: ["shrub", "own.ron"], changes: {"shrub": {"fecundity": 3}},
            rules: (crowding: 0.3, shade: true, mid_life_peak: true), streams: (death: 5), events: [
            (year: 15, what: Climate(warmer: 0.2, drier: 0.3, years: 12)), (year: 25, what: Stems(path: "plot.csv")),
            (year: 28, what: Fire(), brush: [(50, 50, 30)]), (year: 30, what: Planting(species: "own", image: "grey.png"))])"#,
    );
    folder
}

/// Saves the run of `in/plan.ron` as `half.sylva`, removes `in`, and takes the run forward and back.
fn assert_resumes_without_inputs(folder: &Folder) {
    folder.run(
        "simulate in/plan.ron --years 40 --save whole.sylva --stats whole.csv --plants whole-plants.csv",
    );
    folder.run("simulate in/plan.ron --years 20 --save half.sylva --plants early.csv --threads 1");
    std::fs::remove_dir_all(folder.path("in")).unwrap();
    folder.run("simulate --resume half.sylva --years 40 --stats resumed.csv --plants resumed-plants.csv --save again.sylva");
    folder.run("simulate again.sylva --years 20 --plants back.csv");
    for (a, b) in
        [("whole.csv", "resumed.csv"), ("whole-plants.csv", "resumed-plants.csv"), ("early.csv", "back.csv")]
    {
        assert!(folder.text(a) == folder.text(b), "{a} differs from {b}");
        let lines = folder.text(a).lines().count();
        assert!(lines > 50, "{a} has {lines} lines");
    }
}

#[test]
fn a_resumed_run_equals_an_uninterrupted_one_without_its_input_files() {
    let folder = folder_with_inputs();
    assert_resumes_without_inputs(&folder);
    assert_eq!(folder.json("render half.sylva --size 64x36 -o half.png")["year"], 20);
    assert_says(&folder.failure("simulate --resume half.sylva --seed 9", 2), &["goes on as it began"]);
    assert_says(
        &folder.failure("simulate --resume half.sylva --stats half.sylva", 1),
        &["half.sylva", "input"],
    );
}

#[test]
fn two_tables_of_one_name_stay_apart_in_a_saved_run() {
    let folder = folder_with_inputs();
    folder.write("in/other/plot.csv", "x,y,species,height\n7060,9060,own,7\n");
    folder.write(
        "in/two.ron",
        r#"(terrain: File(path: "land.asc"), species: ["shrub", "own.ron"], events: [
            (year: 3, what: Stems(path: "plot.csv")), (year: 3, what: Stems(path: "other/plot.csv"))])"#,
    );
    folder.run("simulate in/two.ron --years 3 --plants whole.csv");
    folder.run("simulate in/two.ron --years 1 --save early.sylva");
    std::fs::remove_dir_all(folder.path("in")).unwrap();
    folder.run("simulate --resume early.sylva --years 3 --plants resumed.csv");
    assert_says(&folder.text("resumed.csv"), &["7020.000,9030.000", "7060.000,9060.000"]);
    assert_eq!(folder.text("resumed.csv"), folder.text("whole.csv"));
}

#[test]
fn a_run_that_is_cut_off_damaged_or_newer_is_refused_by_name() {
    let folder = folder_with_inputs();
    folder.run("simulate in/plan.ron --years 5 --save good.sylva");
    let good = std::fs::read(folder.path("good.sylva")).unwrap();
    let read_error = |bytes: &[u8]| {
        std::fs::write(folder.path("bad.sylva"), bytes).unwrap();
        eco_io::run::read(&folder.path("bad.sylva")).unwrap_err().to_string()
    };
    for at in (1..40).chain((40..good.len()).step_by(97)).chain([good.len() - 1]) {
        assert_says(&read_error(&good[..at]), &["bad.sylva", "cut off"]);
        let mut flipped = good.clone();
        flipped[at] ^= 4;
        assert_says(
            &read_error(&flipped),
            &[
                "bad.sylva",
                if (12..16).contains(&at) {
                    "newer Sylva"
                } else if (16..24).contains(&at) {
                    "the run is"
                } else {
                    "damaged"
                },
            ],
        );
    }
    assert_says(&folder.failure("render bad.sylva -o x.png", 1), &["bad.sylva", "checksum"]);
}

#[test]
fn a_run_of_version_1_opens_and_resumes_to_the_same_statistics() {
    let folder = Folder::new();
    folder.write("old.sylva", include_bytes!("fixtures/run-v1.sylva"));
    folder.run("simulate --resume old.sylva --years 40 --stats stats.csv");
    let expected = include_str!("fixtures/run-v1.csv");
    let stats = folder.text("stats.csv");
    assert_eq!(expected.lines().count(), 83);
    assert_eq!(stats.lines().count(), 83);
    for (now, then) in stats.lines().zip(expected.lines()) {
        assert!(now.starts_with(then), "{now} was {then}");
    }
}

/// Years 0 to 20 are stored, and the rest are simulated. Going back to year 10 simulates from the start.
#[test]
fn a_run_of_version_2_resumes_and_rewinds_to_the_same_statistics() {
    let folder = Folder::new();
    folder.write("old.sylva", include_bytes!("fixtures/run-v2.sylva"));
    let expected: Vec<&str> = include_str!("fixtures/run-v2.csv").lines().collect();
    assert_eq!(expected.len(), 1 + 41 * 3);
    for year in [40, 10] {
        folder.run(&format!("simulate --resume old.sylva --years {year} --stats stats.csv"));
        let stats = folder.text("stats.csv");
        assert_eq!(stats.lines().count(), 1 + (year + 1) * 3);
        for (now, then) in stats.lines().zip(&expected) {
            assert!(now.starts_with(then), "{now} was {then}");
        }
    }
}

#[test]
fn a_calibrated_run_carries_its_climate_table_by_name() {
    let folder = Folder::new();
    folder.write("in/plan.ron", include_str!("fixtures/scenario-v2.ron"));
    folder.write("in/climate.csv", include_str!("fixtures/climate.csv"));
    folder.write("in/species-v1.ron", include_str!("fixtures/species-v1.ron"));
    assert_resumes_without_inputs(&folder);
    let saved = eco_io::run::read(&folder.path("half.sylva")).unwrap();
    assert_eq!(
        saved.scenario.model.calibrated().unwrap().climate,
        ClimateSource::File("climate.csv".to_owned())
    );
}

#[test]
fn stand_figures_follow_the_old_columns_in_the_calibrated_model_only() {
    let folder = folder_with_inputs();
    folder.write("two.csv", "x,y,species,dbh,height\n7020,9030,beech,30,20\n7060,9060,beech,40,26\n");
    let command =
        "simulate --terrain in/land.asc --area 0,0,100,100 --species beech,oak --stems two.csv --years 0";
    folder.run(&format!("{command} --stats old.csv --plants old-plants.csv"));
    folder.run(&format!("{command} --climate schwerin --stats new.csv --plants new-plants.csv"));
    let headings = |name: &str| folder.text(name).lines().next().unwrap().to_owned();
    assert_eq!(headings("old.csv"), include_str!("fixtures/run-v1.csv").lines().next().unwrap());
    assert_eq!(
        headings("new.csv"),
        headings("old.csv")
            + ",stems_ha,basal_area_m2_ha,dq_cm,top_height_m,volume_m3_ha,carbon_t_ha,deadwood_m3_ha"
            + ",increment_m3_ha,harvested_m3_ha,deaths_beetles"
    );
    assert_eq!(headings("old-plants.csv"), "id,species,x,y,z,age,height_m,radius_m,vigour");
    assert_eq!(headings("new-plants.csv"), headings("old-plants.csv") + ",dbh_cm,crown_base_m");

    // π (0.15² + 0.2²) m² on one hectare, and √((30² + 40²) / 2) cm.
    let stats = folder.text("new.csv");
    let figures: Vec<Vec<&str>> =
        stats.lines().skip(1).map(|row| row.split(',').skip(18).take(4).collect()).collect();
    assert_eq!(figures, [["2.000", "0.196", "35.36", "23.00"], ["0.000", "0.000", "", ""]]);
}

#[test]
fn repeats_give_the_mean_and_the_spread_of_the_single_runs() {
    let folder = folder_with_inputs();
    let counts = [4, 5, 6].map(|seed| {
        folder.json(&format!("simulate in/plan.ron --years 20 --seed {seed}"))["species"][0]["count"]
            .as_f64()
            .unwrap()
    });
    let mean = counts.iter().sum::<f64>() / 3.0;
    let deviation = (counts.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / 2.0).sqrt();
    let shrub =
        &folder.json("simulate in/plan.ron --years 20 --seed 4 --repeat 3 --stats all.csv")["species"][0];
    assert!(deviation > 0.0, "{counts:?}");
    assert!((shrub["count"].as_f64().unwrap() - mean).abs() < 1e-9, "{shrub}, and the mean is {mean}");
    assert!(
        (shrub["count_sd"].as_f64().unwrap() - deviation).abs() < 1e-9,
        "{shrub}, and the deviation is {deviation}"
    );
    assert!(folder.text("all.csv").contains(&format!("\n20,shrub,{},", mean as f32)));
}

#[test]
fn charts_are_written_as_tables_and_pictures() {
    let folder = folder_with_inputs();
    let topics =
        ["cover", "count", "births", "deaths:shrub", "ages", "heights", "thinning", "diversity", "clumping"];
    let flags: String = topics
        .iter()
        .enumerate()
        .map(|(index, topic)| format!(" --chart {topic}={index}.csv --chart {topic}={index}.png"))
        .collect();
    let plants = folder.json(&format!("simulate in/plan.ron --years 30{flags}"))["plants"].as_f64().unwrap();
    for classes in ["4.csv", "5.csv"] {
        assert_eq!(
            folder
                .text(classes)
                .lines()
                .skip(1)
                .map(|row| row.rsplit(',').next().unwrap().parse::<f64>().unwrap())
                .sum::<f64>(),
            plants
        );
    }
    assert!(folder.text("3.csv").lines().any(|row| row.starts_with("fire,28,") && row != "fire,28,0"));
    let shrub = eco_io::presets::species("shrub").unwrap().ecology.chart_colour;
    assert!(folder.image("0.png").pixels().filter(|pixel| pixel.0[..3] == shrub).count() > 1000);
}

#[test]
fn errors_in_events_and_changes_are_named() {
    let folder = Folder::new();
    for (text, parts) in [
        (r#"(changes: {"beech": {"seed_ran": 1}})"#, &["line 1", "nearest is `seed_rain`"][..]),
        ("(events: [\n(year: 4, what: Fire(\nseverity: 7))])", &["line 3", "severity", "from 0 to 1"]),
        (r#"(events: [(year: 4, what: Planting(species: "bech"))])"#, &["planting in year 4", "`beech`"]),
        ("(events: [(what: Fire(), brush: [(1, 2, NaN)])])", &["brush", "radius"]),
        (r#"(events: [(what: Planting(species: "beech", per_hectare: 1000000))])"#, &["limit of 40000000"]),
    ] {
        folder.write("bad.ron", text);
        assert_says(&folder.failure("simulate bad.ron --years 1", 1), parts);
    }
}
