//! Inventories as foresters keep them: in degrees, with dead stems and several censuses, as stand tables and in
//! workbooks.

use std::io::Write;

use crate::documents::fixture;
use crate::program::{Folder, assert_says, zip};

/// A plant's species, x, y, height and diameter.
#[derive(Debug)]
struct Plant(String, f64, f64, f64, f64);

const ON_LAND: &str = "--terrain land.tif";
const CALIBRATED: &str = "--terrain land.tif --climate schwerin";

/// A folder with a hectare in EPSG:32633, from 500000, 5100000, and 40 to 46 m high.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("land.tif", std::fs::read(fixture("awkward/land.tif")).unwrap());
    folder
}

/// The plants, from west to east, and the standard error stream.
fn place(table: impl AsRef<[u8]>, flags: &str) -> (Vec<Plant>, String) {
    let folder = folder();
    folder.write("table", table);
    let output = folder.run(&format!("simulate --years 0 --plants p.csv --stems table {flags}"));
    let plant = |row: &str| {
        let cells: Vec<&str> = row.split(',').collect();
        let number = |column: usize| cells.get(column).map_or(0.0, |cell| cell.parse().unwrap());
        Plant(cells[1].to_owned(), number(2), number(3), number(6), number(9))
    };
    let mut plants: Vec<Plant> = folder.text("p.csv").lines().skip(1).map(plant).collect();
    plants.sort_by(|a, b| a.1.total_cmp(&b.1));
    (plants, String::from_utf8(output.stderr).unwrap())
}

fn sample(name: &str, flags: &str) -> (Vec<Plant>, String) {
    place(std::fs::read(fixture(&format!("awkward/{name}"))).unwrap(), flags)
}

fn refusal(table: impl AsRef<[u8]>, flags: &str) -> String {
    let folder = folder();
    folder.write("table", table);
    folder.failure(&format!("simulate --years 0 --stems table {flags}"), 1)
}

#[track_caller]
fn assert_near(found: impl IntoIterator<Item = f64>, expected: &[f64], tolerance: f64) {
    let found: Vec<f64> = found.into_iter().collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} for {expected:?}"
    );
}

fn points(plants: &[Plant]) -> Vec<f64> {
    plants.iter().flat_map(|plant| [plant.1, plant.2]).collect()
}

fn steps(plants: &[Plant]) -> Vec<f64> {
    plants.windows(2).flat_map(|pair| [pair[1].1 - pair[0].1, pair[1].2 - pair[0].2]).collect()
}

fn heights(plants: &[Plant]) -> Vec<f64> {
    plants.iter().map(|plant| plant.3).collect()
}

fn diameters(plants: &[Plant]) -> Vec<f64> {
    plants.iter().map(|plant| plant.4).collect()
}

/// PROJ's figures for 46.0537° N, 15.0002° E and the next two stems.
const PROJECTED: [f64; 6] = [500_015.47, 5_100_013.96, 500_046.41, 5_100_047.29, 500_077.36, 5_100_080.62];

#[test]
fn longitude_and_latitude_are_projected_under_any_headings() {
    let (plants, notes) = sample("stems-degrees.csv", ON_LAND);
    assert_near(points(&plants), &PROJECTED, 0.011);
    assert_says(&notes, &["`latitude` as latitude in degrees", "`height` as height in m"]);
    assert_near(steps(&sample("stems-degrees.csv", "").0), &[30.9, 33.4, 30.9, 33.4], 0.05);

    let rows = "46.0537,15.0002,20\n46.0540,15.0006,25\n46.0543,15.0010,15\n";
    let feature = |row: &str| {
        let [latitude, longitude, height] = row.split(',').collect::<Vec<_>>()[..] else { unreachable!() };
        format!(
            r#"{{"type":"Feature","properties":{{"h":{height}}},"geometry":{{"type":"Point","coordinates":[{longitude},{latitude},42]}}}}"#
        )
    };
    for table in [
        format!("y,x,height\n{rows}"),
        format!("x,y,height\n{rows}"),
        format!("Breite,Länge,Höhe\n{rows}"),
        format!("gps_a,gps_b,height\n{rows}"),
        "lat;lon;h\n46°03'13.32″N;15°00'00.72″E;20\n46°03'14.40″N;15°00'02.16″E;25\n46°03'15.48″N;15°00'03.60″E;15".to_owned(),
        "WKT,species,h\nPOINT (15.0002 46.0537),beech,20\nPOINT (15.0006 46.054),beech,25\nPOINT (15.001 46.0543),beech,15".to_owned(),
        format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, rows.lines().map(feature).collect::<Vec<_>>().join(",")),
    ] {
        let (plants, notes) = place(&table, ON_LAND);
        assert_near(points(&plants), &PROJECTED, 0.011);
        assert_eq!(heights(&plants), [20.0, 25.0, 15.0], "{table}\n{notes}");
    }
}

#[test]
fn a_plots_own_coordinates_feet_and_swapped_axes_are_placed() {
    assert_near(steps(&sample("stems-feet.csv", "").0), &[30.48, 0.0], 0.002);
    assert_eq!(sample("stems-south-edge.csv", "").0.len(), 4);
    assert_near(steps(&sample("stems-xfield.csv", "").0), &[20.0, 20.0], 0.002);
    assert_near(
        points(&sample("stems-polar.csv", ON_LAND).0),
        &[500_050.0, 5_100_055.0, 500_060.0, 5_100_050.0],
        0.002,
    );

    let (plants, notes) = sample("stems-yx.csv", ON_LAND);
    assert_near(points(&plants), &[500_020.0, 5_100_030.0, 500_060.0, 5_100_040.0], 0.002);
    assert_says(&notes, &["x and y are swapped"]);

    let corners = [500_000.0, 5_100_000.0, 500_100.0, 5_100_100.0];
    assert_near(points(&place("x,y,h\n500000,5100000,9\n500100,5100100,9", ON_LAND).0), &corners, 0.002);
    assert_near(
        points(&place("x,y,h\n0,0,9\n100,100,9", "--terrain land.tif --stem-placing centred").0),
        &corners,
        0.002,
    );

    // In gon, round a plot's centre that is on the map.
    let table = "x,y,azimut,distanz,bhd\n500030,5100030,300,10,30\n500030,5100030,399.99,5,30";
    assert_near(points(&place(table, ON_LAND).0), &[500_020.0, 5_100_030.0, 500_030.0, 5_100_035.0], 0.002);
}

#[test]
fn dead_stems_are_left_out_or_become_snags() {
    let (plants, notes) = sample("stems-dead.csv", ON_LAND);
    assert_eq!(heights(&plants), [22.0]);
    assert_says(&notes, &["2 left out, on lines 3, 4: dead"]);

    let folder = folder();
    let volumes = |status: &str| {
        folder.write(
            "t.csv",
            format!("x,y,dbh,h,status\n500020,5100020,40,25,{status}\n500060,5100020,5,6,alive"),
        );
        folder.run(&format!("simulate --years 0 --stems t.csv --stats s.csv --species beech {CALIBRATED}"));
        let text = folder.text("s.csv");
        let [headings, cells] = [0, 1].map(|line| text.lines().nth(line).unwrap().split(','));
        let value =
            |name| headings.clone().zip(cells.clone()).find(|(heading, _)| *heading == name).unwrap().1;
        ["volume_m3_ha", "deadwood_m3_ha"].map(|name| value(name).parse::<f64>().unwrap())
    };
    let [living, none] = volumes("alive");
    assert!(living > 1.0, "{living}");
    assert_eq!(none, 0.0);
    assert_eq!(volumes("Standing dead"), [0.0, living]);
    assert_eq!(volumes("stump"), [0.0; 2]);

    for (heading, alive, dead) in [
        ("STATUSCD", "1", "2"),
        ("dead", "0", "1"),
        ("alive", "TRUE", "FALSE"),
        ("Zustand", "lebend", "tot"),
        ("status", "A", "D"),
    ] {
        let table = format!("x,y,h,{heading}\n500020,5100020,9,{alive}\n500040,5100020,12,{dead}");
        assert_eq!(heights(&place(table, ON_LAND).0), [9.0], "{heading}");
    }
}

#[test]
fn the_last_census_is_taken_unless_another_is_chosen() {
    let long = "tag,year,x,y,dbh\n1,2015,500020,5100020,34\n1,2005,500020,5100020,30\n2,2005,500040,5100020,20\n2,2015,500040,5100020,22";
    let wide = "x,y,dbh_2005,dbh_2015\n500020,5100020,30,34\n500040,5100020,20,22";
    for table in [long, wide] {
        let (plants, notes) = place(table, CALIBRATED);
        assert_eq!(diameters(&plants), [34.0, 22.0]);
        assert_says(&notes, &["census `2015`", "`2005`", "--stem-census"]);
        assert_eq!(diameters(&place(table, &format!("{CALIBRATED} --stem-census 2005")).0), [30.0, 20.0]);
        assert_says(
            &refusal(table, &format!("{ON_LAND} --stem-census 1999")),
            &["no census `1999`", "2005, 2015"],
        );
    }
    let planted = "year,x,y,dbh\n1960,500020,5100020,34\n1990,500040,5100020,20";
    assert_eq!(place(planted, ON_LAND).0.len(), 2, "years of planting are no censuses");
}

#[test]
fn sizes_are_read_in_their_own_units_and_a_trees_height_wins() {
    let (plants, notes) = sample("stems-dbh-mm.csv", ON_LAND);
    assert_near(heights(&plants), &[5.8, 11.0, 24.0, 27.5], 0.051);
    assert_says(&notes, &["millimetres", "--stem-units"]);
    assert_eq!(heights(&sample("stems-ground-height.csv", ON_LAND).0), [9.0, 14.0]);

    for diameter in ["254", "0.254", "10"] {
        let table = format!("x,y,dbh,height\n500010,5100010,{diameter},24");
        assert_near(diameters(&place(table, CALIBRATED).0), &[25.4], 0.001);
    }
    let slender = "x,y,dbh,height\n500010,5100010,10,24";
    assert_eq!(diameters(&place(slender, &format!("{CALIBRATED} --stem-units diameter=cm")).0), [10.0]);

    let (plants, notes) = place("x,y,dbh (cm)\n500010,5100010,990\n500020,5100010,30", ON_LAND);
    assert_eq!(plants.len(), 1);
    assert_says(&notes, &["line 2: the height or the diameter is no tree's"]);
}

#[test]
fn lidar_tree_tops_give_heights_above_the_ground() {
    // The ground is a plane, 43 m high in the middle and 41.8 m at the second top.
    let tops = |first: f64, second: f64| {
        format!("treeID,X,Y,Z\n1,500050,5100050,{first}\n2,500050.1,5100020,{second}")
    };
    assert_near(heights(&place(tops(21.0, 18.0), CALIBRATED).0), &[21.0, 18.0], 0.001);
    let (plants, notes) = place(tops(64.0, 59.8), CALIBRATED);
    assert_near(heights(&plants), &[21.0, 18.0], 0.15);
    assert_says(&notes, &["altitude of the tree tops", "`height=Z`"]);
}

#[test]
fn species_are_known_by_name_and_placing_none_is_an_error() {
    let names = |plants: Vec<Plant>| plants.into_iter().map(|plant| plant.0).collect::<Vec<_>>();
    assert_eq!(
        names(sample("stems-fir.csv", "--terrain land.tif --species fir,lime").0),
        ["fir", "fir", "lime"]
    );
    let two_columns = "x,y,Genus,Species,h\n500010,5100010,Picea,abies,9\n500020,5100010,Abies,alba,9\n500030,5100010,Salix,alba,9";
    assert_eq!(
        names(place(two_columns, "--terrain land.tif --species willow,fir,spruce").0),
        ["spruce", "fir", "willow"]
    );

    let error = refusal(std::fs::read(fixture("awkward/stems-fir.csv")).unwrap(), ON_LAND);
    assert_says(&error, &["no stem was placed", "add fir, lime with --species"]);
}

#[test]
fn a_list_with_no_positions_is_spread_over_the_area() {
    let (plants, notes) =
        place("Baumart;BHD;N/ha\nFichte;10-20;300\nBuche;45;62,4\nBuche;55;37,6", CALIBRATED);
    assert_says(&notes, &["400 stems"]);
    let spruces: Vec<f64> = plants.iter().filter(|plant| plant.0 == "spruce").map(|plant| plant.4).collect();
    assert_eq!((plants.len(), spruces.len()), (400, 300));
    assert_near(
        [spruces.iter().sum::<f64>() / 300.0, spruces.iter().copied().fold(0.0, f64::max)],
        &[15.0, 20.0],
        0.02,
    );
    let south_west = plants.iter().filter(|plant| plant.1 < 500_050.0 && plant.2 < 5_100_050.0);
    assert_eq!(south_west.count(), 100);

    let stands = "stand,species,dbh,plot_area_m2\nA,oak,30,500\nA,oak,40,500\nB,oak,20,100";
    assert_eq!(place(stands, CALIBRATED).0.len(), 40);
    assert_eq!(place(stands, &format!("{CALIBRATED} --stem-plot B")).0.len(), 100);
    assert_says(&refusal("species,dbh\noak,30", ON_LAND), &["stems a hectare", "`stems_ha`"]);
}

#[test]
fn two_plausible_columns_are_both_named() {
    let table = "x,y,dbh,diameter\n500010,5100010,30,44";
    let (plants, notes) = place(table, CALIBRATED);
    assert_eq!(diameters(&plants), [30.0]);
    assert_says(&notes, &["`dbh` is taken as diameter", "`diameter=diameter` with --stem-columns"]);
}

/// A workbook whose sheets have these names and this XML for their rows.
fn ods(sheets: &[(&str, String)]) -> Vec<u8> {
    let tables: String = sheets
        .iter()
        .map(|(name, rows)| format!("<table:table table:name=\"{name}\">{rows}</table:table>"))
        .collect();
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    );
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest></manifest:manifest>"),
        ("content.xml", content.as_bytes()),
    ])
}

fn ods_rows(text: &str) -> String {
    let cell = |cell: &str| match cell.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type=\"float\" office:value=\"{cell}\"/>"),
        Err(_) => format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{cell}</text:p></table:table-cell>"
        ),
    };
    text.lines()
        .map(|line| {
            format!("<table:table-row>{}</table:table-row>", line.split(',').map(cell).collect::<String>())
        })
        .collect()
}

#[test]
fn stems_points_and_climates_are_read_from_workbooks() {
    assert_eq!(heights(&sample("stems.xlsx", ON_LAND).0), [20.0, 15.0]);

    let months: String =
        (1..=12).map(|month| format!("{month},{},80\n", 20 - 3 * (7_i32 - month).abs())).collect();
    let padding = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#;
    let workbook = ods(&[
        ("About", ods_rows("Plot 7")),
        ("Trees", ods_rows("Survey of 2020\nx,y,height\n5,5,12.5") + padding),
        ("Weather", ods_rows(&format!("Mesec,Povprečna temperatura (°C),Padavine (mm)\n{months}"))),
    ]);
    let folder = Folder::new();
    folder.write("plot.ods", workbook);
    folder.write("land.ods", ods(&[("Points", ods_rows("x,y,z\n0,0,1\n10,0,2\n0,10,3\n10,10,4.5"))]));
    let output = folder
        .run("simulate --years 0 --terrain land.ods --stems plot.ods --climate plot.ods --plants p.csv");
    assert_says(&folder.text("p.csv"), &[",12.500,"]);
    let notes = String::from_utf8(output.stderr).unwrap();
    assert_says(
        &notes,
        &[
            "from `Trees`",
            "from `Weather`",
            "`Padavine (mm)` as precipitation in mm",
            "`z` as elevation in m",
        ],
    );
}

#[cfg(unix)]
#[test]
fn what_unpacks_past_the_limit_is_refused_under_a_memory_cap() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&vec![b' '; 16 << 20]).unwrap();
    let repeated = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/></table:table-row>"#;
    let folder = Folder::new();
    folder.write("a.asc.gz", encoder.finish().unwrap().repeat(200));
    folder.write("repeats.ods", ods(&[("A", repeated.to_owned())]));
    folder.write("a.xlsx", zip(&[("xl/workbook.xml", &vec![b' '; 129 << 20])]));
    for arguments in
        ["terrain a.asc.gz", "simulate --years 0 --stems repeats.ods", "simulate --years 0 --stems a.xlsx"]
    {
        let output = folder.run_after("ulimit -v 2097152", arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{arguments}: {message}");
        assert_says(&message, &["unpacks to more than the limit"]);
    }
}

/// The map coordinates are PROJ's. Without their datums' shifts, all but the last would be over 80 m off.
#[test]
fn longitude_and_latitude_are_shifted_to_a_national_datum() {
    let place = |code: u16, degrees: &str, [x, y]: [f64; 2]| {
        let folder = Folder::new();
        let corner = format!("xllcorner {}\nyllcorner {}", x - 500.0, y - 500.0);
        folder.write("a.asc", format!("ncols 2\nnrows 2\n{corner}\ncellsize 500\n100 150\n120 170\n"));
        folder.write("a.prj", format!("EPSG:{code}"));
        folder.write("s.csv", format!("lon,lat,height\n{degrees},10\n"));
        let output = folder
            .run("simulate --terrain a.asc --river-catchment 9999 --stems s.csv --years 0 --plants p.csv");
        let plants = folder.text("p.csv");
        let cells = plants.lines().nth(1).unwrap().split(',').skip(2).take(2);
        (
            cells.map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    for (code, degrees, expected) in [
        (2056, "7.5,46.9", [2_604_676.0, 1_194_322.9]),
        (31287, "14.3,47.3", [473_137.1, 378_281.2]),
        (31468, "12.5,47.8", [4_537_564.1, 5_295_868.2]),
        (3912, "14.5,46.05", [461_678.1, 100_768.6]),
        (5514, "15,49.8", [-705_874.1, -1_080_205.7]),
        (27700, "-1.5,52.5", [434_039.5, 289_239.3]),
        (3794, "14.5,46.05", [461_307.1, 101_254.9]),
    ] {
        let (found, notes) = place(code, degrees, expected);
        assert_near(found, &expected, 3.0);
        assert!(!notes.contains("datum"), "{notes}");
    }
    // The Arc 1960 datum of East Africa, in UTM zone 37 south.
    assert_says(&place(21037, "39.0,-4.0", [500_000.0, 9_558_000.0]).1, &["datum", "hundred metres"]);
}
