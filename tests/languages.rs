//! Languages on the command line: what changes with one, what does not, and a user's own file.

use crate::program::{Folder, assert_says};

fn outputs(folder: &Folder, arguments: &str) -> [String; 2] {
    let output = folder
        .command(arguments)
        .env("SYLVA_HOME", folder.path("home"))
        .env("LANG", "sl_SI.UTF-8")
        .output()
        .unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn files_tables_and_json_are_the_same_in_slovene_and_pictures_are_not() {
    let charts =
        ["basal-area", "deaths", "wood", "stand-table", "diversity", "crown-map", "climate", "thinning"];
    let run = |language: &str| {
        let folder = Folder::new();
        let charts = charts.map(|topic| format!("--chart {topic}={topic}.csv")).join(" ");
        let mut json = folder.json(&format!(
            "simulate thinning --area 0,0,40,40 --years 40 --branch-event 30:Thinning(stems:900) --stats stats.csv \
             --stand stand.csv --plants plants.csv --save run.sylva --chart volume=volume.png {charts} {language}"
        ));
        json["step_ms"].take();
        (folder, json)
    };
    let [(english, json), (slovene, slovene_json)] = ["", "--language sl"].map(run);
    assert_eq!(json, slovene_json);
    let files = Vec::from_iter(english.names().into_iter().filter(|name| english.path(name).is_file()));
    assert!(files.len() >= charts.len() + 5, "{files:?}");
    for name in files {
        let [first, second] = [&english, &slovene].map(|folder| std::fs::read(folder.path(&name)).unwrap());
        assert_eq!(first == second, name != "volume.png", "{name}");
    }
}

#[test]
fn the_command_line_is_english_unless_it_is_asked() {
    let folder = Folder::new();
    folder.write("a.ron", "(\nshape: Strand(thickness: 7.5))");
    assert_says(&outputs(&folder, "tree a.ron")[1], &["error: a.ron, line 2", "is 7.5, but must be from"]);
    assert_says(
        &outputs(&folder, "tree a.ron --language sl")[1],
        &["napaka: a.ron, vrstica 2", "je 7,5, biti pa mora od"],
    );
    assert_says(&outputs(&folder, "tree fern --language sl_SI")[0], &["praprot: višina ", "z listi vred"]);
    assert_says(&outputs(&folder, "list --language xx")[1], &["no language `xx`", "en, sl", "languages"]);
}

#[test]
fn a_teacher_adds_a_language_with_no_build() {
    let folder = Folder::new();
    let template = outputs(&folder, "list --messages")[0].clone();
    let german = template
        .replace("decimal-mark = .", "decimal-mark = ,")
        .replace("m wide, leaves included", "m breit, mit Blättern")
        .replace('\n', "\r\n");
    let utf16 = Vec::from_iter(format!("\u{feff}{german}").encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [german.as_bytes(), &utf16] {
        folder.write("home/languages/de.ftl", bytes);
        let [summary, _] = outputs(&folder, "tree fern --height 1.5 --width 2 --language de");
        assert_says(&summary, &["1,5 m high", "m breit, mit Blättern"]);
    }

    // What a file leaves out stays as it was, in English or in the built-in language of the same code.
    folder.write("home/languages/sl.ftl", "text-fern = peruša\nof-an-older-version = x\n");
    assert_says(&outputs(&folder, "tree fern --language sl")[0], &["peruša: višina"]);
}

#[test]
fn a_faulty_language_file_is_refused_with_its_line_and_the_cause() {
    let folder = Folder::new();
    let deep = format!("\ncommon-cancel = {}", "{".repeat(100_000));
    let cases: [(&[u8], &[&str]); 5] = [
        (b"common-close = Zu\n\ncommon-cancel Abbrechen\n", &["line 3", "Fluent's syntax"]),
        (b"\nconsole-error = Fehler: { $meldung }\n", &["line 2", "`console-error`", "`$meldung`"]),
        (b"# Only a comment\n", &["none of Sylva's messages", "--messages"]),
        (b"common-close = Schlie\xdfen\n", &["UTF-8"]),
        (deep.as_bytes(), &["line 2", "too many brackets"]),
    ];
    for (bytes, parts) in cases {
        folder.write("home/languages/de.ftl", bytes);
        assert_says(&outputs(&folder, "list --language de")[1], &[&["de.ftl"], parts].concat());
    }
}
