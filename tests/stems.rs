//! Tables of stems from forest inventories.

use crate::program::{Folder, assert_says};

fn plot() -> Folder {
    let folder = Folder::new();
    folder.write(
        "flat.asc",
        format!(
            "ncols 10\nnrows 10\nxllcorner 500000\nyllcorner 6000000\ncellsize 10\n{}",
            "55 ".repeat(100)
        ),
    );
    folder
}

/// The species, x, y and height of each plant, and the standard error stream.
fn placed(folder: &Folder, table: impl AsRef<[u8]>, flags: &str) -> (Vec<String>, String) {
    folder.write("table.csv", table);
    let output = folder
        .run(&format!("simulate --terrain flat.asc --stems table.csv --years 0 --plants out.csv {flags}"));
    let row = |row: &str| [1, 2, 3, 6].map(|column| row.split(',').nth(column).unwrap()).join(" ");
    (folder.text("out.csv").lines().skip(1).map(row).collect(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_table_gives_the_same_stand_in_any_format() {
    let folder = plot();
    let expected = ["beech 500010.500 6000020.250 12.500", "spruce 500080.000 6000090.000 20.000"];
    let utf16: Vec<u8> =
        "\u{feff}X\tY\tTaxon\tHt\r\n500010.5\t6000020.25\tFASY\t12.5\r\n500080\t6000090\tpiab\t20\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
    for table in [
        &b"x,y,species,height\n500010.5,6000020.25,beech,12.5\n500080,6000090,spruce,20\n"[..],
        b"Aufnahme 3; x und y in m\n\nBaumart;H\xf6he [dm];Hochwert;Rechtswert\nBuche;125;6000020,25;500010,5\n;;;\nFichte;200;6000090;500080\n",
        b"\"x\" \"y\" \"sp\" \"h\"\n\"1\" 500010.5 6000020.25 \"Fagus sylvatica\" 12.5\n\"2\"  500080\t6000090 \"Norway spruce\" 20\n",
        b"Easting, Northing, Species, Height, Remark\nm, m, , cm,\n500010.5, 6000020.25, Beech, 1250,\"forked,\nleaning\"\n500080, 6000090, Spruce, 2000\n",
        &utf16,
    ] {
        assert_eq!(placed(&folder, table, "").0, expected, "{}", String::from_utf8_lossy(table));
    }
    let odd = "a|b|c|d\n500010.5|6000020.25|7|12.5\n500080|6000090|8|20\n";
    assert_eq!(
        placed(
            &folder,
            odd,
            "--stem-columns x=a,y=b,species=c,height=d,diameter= --stem-species 7=beech,*=spruce"
        )
        .0,
        expected
    );
    assert_eq!(placed(&folder, folder.text("out.csv"), "").0, expected);
}

#[test]
fn diameter_stands_in_for_height_and_what_cannot_be_placed_is_reported() {
    let table = "x,y,sp,dbh_mm,h\n500010,6000010,PIAB,300,NA\n\n500020,6000010,ABAL,300,20\n500030,,PIAB,300,20\n9,9,PIAB,300,20\n500040,6000010,PIAB,-9999,\n500050,6000010,PIAB,3o0,20\n";
    let (plants, stderr) = placed(&plot(), table, "");
    // 1.3 + 30.7 (1 − e^(−33 / 30.7)) m.
    assert_eq!(plants, ["spruce 500010.000 6000010.000 21.521"]);
    assert_says(
        &stderr,
        &[
            "1 of 6 stems",
            "line 4: no species of the scenario for `ABAL` (1)",
            "line 5: a coordinate",
            "line 6: outside",
            "line 7: neither",
            "line 8: a value is not a number",
        ],
    );
}

#[test]
fn a_plot_in_its_own_coordinates_is_centred_only_on_request() {
    let folder = plot();
    let table = "x y height\n-5 -8 2\n5 2 3\n";
    assert_eq!(
        placed(&folder, table, "--stem-placing centred").0,
        ["spruce 500045.000 6000045.000 2.000", "spruce 500055.000 6000055.000 3.000"]
    );
    for (table, parts) in [
        (table, &["no stem is on the terrain", "--stem-placing"][..]),
        ("1,2,3\n4,5,6\n", &["headings", "--stem-columns"]),
        ("x,y,h\n500010,5,6000010,12\n", &["line 2", "decimal comma"]),
        ("x,y,h\n500010,6000010,1200\n", &["line 2", "unit"]),
        ("x,y,tag\n500010,6000010,4\n", &["height or a diameter"]),
    ] {
        folder.write("table.csv", table);
        assert_says(
            &folder.failure("simulate --terrain flat.asc --stems table.csv", 1),
            &[&["table.csv"], parts].concat(),
        );
    }
}

/// The cells under `headings` of each row of the table of plants that [`placed`] has written.
fn plant_cells(folder: &Folder, headings: &[&str]) -> Vec<String> {
    let text = folder.text("out.csv");
    let mut rows = text.lines().map(|row| row.split(',').collect::<Vec<_>>());
    let all = rows.next().unwrap();
    let column = |heading: &&str| all.iter().position(|own| own == heading).unwrap();
    rows.map(|row| headings.iter().map(|heading| row[column(heading)]).collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn in_the_calibrated_model_a_stem_keeps_its_diameter_height_and_age() {
    let folder = plot();
    let table = "x,y,species,dbh (mm),height,age\n500010,6000010,beech,915,52.5,240\n500020,6000010,rowan,42,6.25,9\n500030,6000010,beech,300,900,50\n500040,6000010,fir,,0.4,3\n";
    let (_, stderr) = placed(&folder, table, "--climate schwerin");
    assert_eq!(
        plant_cells(&folder, &["species", "dbh_cm", "height_m", "age"]),
        ["beech 91.500 52.500 240", "rowan 4.200 6.250 9", "fir 0.000 0.400 3"]
    );
    assert_says(&stderr, &["line 4: the height or the diameter is no tree's"]);
    assert!(!stderr.contains("taller than"), "{stderr}");

    let (_, stderr) = placed(
        &folder,
        "x,y,species,dbh,height\n500010,6000010,oak,40,\n500020,6000010,oak,,20\n",
        "--climate schwerin",
    );
    assert_says(&stderr, &["1 heights are estimated", "1 diameters are estimated"]);
    assert_eq!(plant_cells(&folder, &["dbh_cm"])[0], "40.000");
    assert_eq!(plant_cells(&folder, &["height_m"])[1], "20.000");
}

#[test]
fn a_calibrated_table_of_plants_reads_back_as_stems() {
    let folder = plot();
    folder.run("simulate --terrain flat.asc --climate schwerin --years 40 --plants out.csv");
    let headings = ["species", "x", "y", "dbh_cm", "height_m", "age"];
    let grown = plant_cells(&folder, &headings);
    assert!(grown.len() > 300, "{} trees", grown.len());
    placed(&folder, folder.text("out.csv"), "--climate schwerin");
    assert_eq!(plant_cells(&folder, &headings), grown);
}

#[test]
fn latin_names_and_their_short_forms_are_known() {
    let folder = plot();
    let species_of = |codes: &[&str], flags: &str| {
        let rows: String = codes.iter().map(|code| format!("500010,6000010,{code},10\n")).collect();
        placed(&folder, format!("x,y,species,height\n{rows}"), flags);
        plant_cells(&folder, &["species"])
    };
    let names = [
        ("Picea abies (L.) H. Karst.", "spruce"),
        ("Abies alba", "fir"),
        ("Larix decidua", "larch"),
        ("Pinus sylvestris", "pine"),
        ("Pinus cembra", "stone-pine"),
        ("Fagus sylvatica", "beech"),
        ("Quercus petraea", "oak"),
        ("Acer pseudoplatanus", "maple"),
        ("Fraxinus excelsior", "ash"),
        ("Tilia platyphyllos", "lime"),
        ("Carpinus betulus", "hornbeam"),
        ("Betula pendula", "birch"),
        ("Populus tremula", "aspen"),
        ("Alnus glutinosa", "alder"),
        ("Sorbus aucuparia", "rowan"),
        ("P. abies", "spruce"),
        ("FAGSYL", "beech"),
        ("ABAL", "fir"),
        ("Swiss stone pine", "stone-pine"),
        ("mountain ash", "rowan"),
        ("Hainbuche", "hornbeam"),
    ];
    assert_eq!(species_of(&names.map(|(code, _)| code), "--climate schwerin"), names.map(|(_, name)| name));

    // A species that the scenario lacks falls back on its genus.
    let codes = ["Populus tremula", "Abies alba", "Pinus cembra", "Fraxinus excelsior"];
    assert_eq!(species_of(&codes, "--species poplar,aspen,fir,pine,ash"), ["aspen", "fir", "pine", "ash"]);
}
