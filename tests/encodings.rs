//! Each text format gives the clean file's result, however an editor or a spreadsheet has saved it.

use serde_json::Value;

use crate::program::Folder;

fn encodings(text: &str) -> [(&'static str, Vec<u8>); 7] {
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
    [
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(u16::to_le_bytes)),
        ("UTF-16 BE", utf16(u16::to_be_bytes)),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("blank lines", format!("\n{}\n\n", text.replace('\n', " \n\n")).into()),
    ]
}

/// `command` takes the file last. `variants` are other texts that mean the same.
fn assert_encodings_agree(command: &str, extension: &str, text: &str, variants: &[String]) {
    let folder = Folder::new();
    let summary = |name: String, case: &str, bytes: &[u8]| {
        let output =
            folder.command(&format!("--json {command}")).arg(folder.write(&name, bytes)).output().unwrap();
        let mut summary: Value = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("{case}: {}", String::from_utf8_lossy(&output.stderr)));
        summary.as_object_mut().unwrap().retain(|key, _| key != "name" && !key.ends_with("_ms"));
        summary
    };
    let clean = summary(format!("a.{extension}"), "clean", text.as_bytes());
    for (case, bytes) in
        encodings(text).into_iter().chain(variants.iter().map(|text| (text.as_str(), text.clone().into())))
    {
        assert_eq!(
            summary(format!("Mes données/žluť 1.{}", extension.to_uppercase()), case, &bytes),
            clean,
            "{case}"
        );
    }
}

fn with_decimal_commas(text: &str) -> String {
    (0..10).fold(text.to_owned(), |text, digit| text.replace(&format!("{digit}."), &format!("{digit},")))
}

#[test]
fn tree_files_read_the_same_in_any_encoding() {
    assert_encodings_agree(
        "tree",
        "ron",
        "// érable\n(\nshape: Strand(strands: 70, trunk_length: 2.5),\n)\n",
        &[],
    );
    let arbaro = include_str!("fixtures/rowan.xml");
    let (declaration, body) = arbaro.split_once('\n').unwrap();
    assert_encodings_agree(
        "tree",
        "xml",
        &format!("{declaration}\n<!-- érable -->\n{body}"),
        &[with_decimal_commas(body), body.to_uppercase()],
    );
    let tovarys = include_str!("fixtures/rowan.cfg");
    assert_encodings_agree("tree", "cfg", tovarys, &[with_decimal_commas(tovarys), tovarys.to_uppercase()]);
    let lparser = "# érable\n3\n22.5\n10\nFA\nA=[&FA]>(120.5)[&FA]\n@\n";
    assert_encodings_agree("tree", "ls", lparser, &[lparser.replace("22.5", "22,5")]);
}

#[test]
fn elevation_files_read_the_same_in_any_encoding() {
    let asc = "ncols 3\nnrows 2\nxllcorner 500000.5\nyllcorner 6000000\ncellsize 12.5\n1 2.5 3\n4 5 6.25\n";
    assert_encodings_agree(
        "terrain",
        "asc",
        asc,
        &[with_decimal_commas(asc), asc.to_uppercase(), asc.replace(' ', "\t")],
    );
    let xyz = "# Höhen\nx;y;z\n500000;900;1\n500012.5;900;2.5\n500000;912.5;4\n500012.5;912.5;6.25\n";
    assert_encodings_agree(
        "terrain",
        "xyz",
        xyz,
        &[with_decimal_commas(xyz), xyz.to_uppercase(), xyz.replace(';', ","), xyz.replace(';', " ")],
    );
}

#[test]
fn stem_tables_read_the_same_in_any_encoding() {
    let table = "x;y;Art;Höhe\n410.5;610;Fagus;21.5\n420;615.5;Picea;17\n";
    assert_encodings_agree(
        "simulate --area 400,600,50,50 --years 0 --stems",
        "csv",
        table,
        &[with_decimal_commas(table), table.to_uppercase(), table.replace(';', "\t")],
    );
}
