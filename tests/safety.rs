//! Nothing is lost when a write fails, no input is written over, and odd input does no harm.

use crate::program::{Folder, assert_says};

const TINY_RUN: &str = "--area 300,300,60,60 --years 3";

#[cfg(unix)]
mod when_writing_fails {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use super::*;

    const NOBODY_UID: u32 = 65_534;

    /// Commands that write a file, each with its name.
    fn saves() -> [(String, &'static str); 4] {
        [
            ("tree oak -o a.ron".to_owned(), "a.ron"),
            ("tree shrub -o a.glb".to_owned(), "a.glb"),
            (format!("simulate {TINY_RUN} --save a.sylva"), "a.sylva"),
            (format!("simulate {TINY_RUN} --stats a.csv"), "a.csv"),
        ]
    }

    /// `ulimit -f` kills the program with SIGXFSZ as soon as a file passes the limit, so that it cannot clean up.
    #[test]
    fn a_kill_in_the_middle_of_a_save_leaves_the_old_file() {
        for (arguments, name) in saves() {
            let folder = Folder::new();
            folder.write(name, "old contents");
            let output = folder.run_after("ulimit -c 0; ulimit -f 1", &arguments);
            assert!(output.status.signal().is_some(), "{arguments}: {}", output.status);
            assert_eq!(folder.text(name), "old contents", "{arguments}");
            let temporary_sizes: Vec<u64> = folder
                .names()
                .iter()
                .filter(|name| name.starts_with(".sylva-"))
                .map(|name| folder.path(name).metadata().unwrap().len())
                .collect();
            assert!(matches!(temporary_sizes[..], [1..=1024]), "{arguments} was not killed while it wrote");
        }
    }

    /// With that signal ignored, a write fails part of the way through, as it does on a full disk.
    #[test]
    fn a_full_disk_is_reported_and_leaves_the_old_file_and_no_temporary_file() {
        for (arguments, name) in saves() {
            let folder = Folder::new();
            folder.write(name, "old contents");
            let output = folder.run_after("trap '' XFSZ; ulimit -f 1", &arguments);
            assert_says(&String::from_utf8_lossy(&output.stderr), &[name, "too large"]);
            assert_eq!(output.status.code(), Some(1), "{arguments}");
            assert_eq!(folder.text(name), "old contents", "{arguments}");
            assert_eq!(folder.names(), [name], "{arguments}");
        }
        if cfg!(target_os = "linux") {
            assert_says(
                &Folder::new().failure(&format!("simulate {TINY_RUN} --stats /dev/full"), 1),
                &["/dev/full", "space"],
            );
        }
    }

    #[test]
    fn a_read_only_folder_is_reported() {
        let folder = Folder::new();
        let is_root = folder.write("kept/a.ron", "old contents").metadata().unwrap().uid() == 0;
        // Root may write anywhere, so a copy of the program is run as the user `nobody`.
        std::fs::copy(env!("CARGO_BIN_EXE_sylva"), folder.path("sylva")).unwrap();
        let set_mode = |name: &str, mode: u32| {
            std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap()
        };
        [(".", 0o755), ("kept", 0o555)].into_iter().for_each(|(name, mode)| set_mode(name, mode));
        let mut command = std::process::Command::new(folder.path("sylva"));
        command.args(["tree", "oak", "-o", "kept/a.ron"]).current_dir(folder.path("."));
        if is_root {
            command.uid(NOBODY_UID);
        }
        // Another test's child may still hold the copy open for an instant.
        let busy = |attempt: &std::io::Result<_>| {
            attempt.as_ref().is_err_and(|error| error.kind() == std::io::ErrorKind::ExecutableFileBusy)
        };
        let output =
            std::iter::repeat_with(|| command.output()).find(|attempt| !busy(attempt)).unwrap().unwrap();
        set_mode("kept", 0o755);
        assert_says(&String::from_utf8_lossy(&output.stderr).to_lowercase(), &["kept/a.ron", "permission"]);
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(folder.text("kept/a.ron"), "old contents");
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_the_file_is_still_written() {
    let folder = Folder::new();
    for arguments in ["list --parameters", "--help", "completions bash", "tree shrub -o a.glb --json"] {
        let writer = std::io::pipe().unwrap().1;
        let status =
            folder.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert!(status.success(), "{arguments}: {status}");
    }
    assert!(std::fs::read(folder.path("a.glb")).unwrap().starts_with(b"glTF"));
}

#[test]
fn no_export_writes_over_an_input() {
    let folder = Folder::new();
    let images = ["a_leaves.png", "frames/frame_0000.png", "frames/frame_00000.png"];
    folder.write(
        "s.ron",
        format!(
            "(shape: Strand(strands: 20), look: (leaf_image: {:?}, bark_image: {:?}))",
            images[0], images[1]
        ),
    );
    folder.write(
        "w.ron",
        "(terrain: BuiltIn(\"valley\"), species: [\"s.ron\"], area: (x: 300, y: 300, width: 40, height: 40))",
    );
    folder.write("plot.csv", "x,y,d\n1,1,20\n");
    let picture = image::GrayImage::from_fn(8, 8, |x, y| [(x * y) as u8].into());
    std::fs::create_dir(folder.path("frames")).unwrap();
    images.iter().for_each(|name| picture.save(folder.path(name)).unwrap());
    folder.run("simulate w.ron --years 1 --save r.sylva");
    let contents = || {
        images
            .iter()
            .chain(&["s.ron", "w.ron", "plot.csv", "r.sylva"])
            .map(|name| std::fs::read(folder.path(name)).unwrap())
            .collect::<Vec<_>>()
    };
    let before = contents();
    for arguments in [
        "tree s.ron -o ./s.ron",
        "tree s.ron -o a_leaves.png",
        "tree s.ron -o a.obj",
        "tree s.ron -o a.pov",
        "tree s.ron --sequence growth -o frames",
        "render w.ron --year 1 -o a_leaves.png",
        "render --terrain frames/frame_00000.png --cell-size 9 --years 0..1 -o frames",
        "simulate w.ron --years 1 --stats w.ron",
        "simulate w.ron --years 1 --plants s.ron",
        "simulate w.ron --years 1 --chart cover=a_leaves.png",
        "simulate w.ron --years 1 --stems plot.csv --plants plot.csv",
        "simulate --resume r.sylva --years 2 --stats r.sylva",
    ] {
        assert_says(&folder.failure(arguments, 1), &["is an input"]);
    }
    assert!(contents() == before);
}

#[test]
fn a_species_name_stays_text_in_every_export() {
    for name in ["=1+1", "../x", "two\nlines\" }\n#include \"z\"", "CON"] {
        let folder = Folder::new();
        folder.write("in/s.ron", format!("(name: {name:?}, shape: Strand(strands: 20))"));
        for output in ["a.obj", "a.pov", "a.glb", "a.ron"] {
            assert_eq!(folder.json(&format!("tree in/s.ron -o out/{output}"))["name"], name);
        }
        folder.run(&format!(
            "simulate {TINY_RUN} --species in/s.ron --stats out/a.csv --plants out/b.csv --chart count=out/c.csv"
        ));
        folder.run("render --area 300,300,60,60 --year 3 --species in/s.ron -o out/b.glb");
        assert_eq!(folder.names(), ["in", "out"]);
        assert_eq!(eco_io::species::read(&folder.path("out/a.ron")).unwrap().name, name);

        let keywords = ["#", "mtllib", "o", "v", "vt", "vn", "usemtl", "s", "f"];
        assert!(
            folder.text("out/a.obj").lines().all(|line| keywords.contains(&line.split(' ').next().unwrap()))
        );
        assert!(!folder.text("out/a.pov").contains("\"z\""));
        assert!(!folder.text("out/a.mtl").contains(['/', '"']));
        for model in ["out/a.glb", "out/b.glb"] {
            let (document, _) = crate::exports::glb(&folder, model);
            assert!(
                document["meshes"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|mesh| mesh["name"].as_str().is_some_and(|mesh_name| mesh_name.contains(name)))
            );
        }
        for (table, column) in [("out/a.csv", 1), ("out/b.csv", 1), ("out/c.csv", 0)] {
            let rows: Vec<_> =
                csv::Reader::from_path(folder.path(table)).unwrap().records().map(Result::unwrap).collect();
            assert!(!rows.is_empty(), "{table}");
            for row in rows {
                assert_eq!(row[column].trim_start_matches('\''), name, "{table}");
                assert!(!row[column].starts_with('='), "{table}: {row:?}");
            }
        }
        let stem = eco_io::safe_file_stem(name);
        assert_ne!(stem, "CON");
        assert!(stem.chars().all(|c| c.is_alphanumeric() || c == '_'), "{stem}");
    }
}

#[test]
fn odd_land_and_odd_values_get_a_result_or_a_clear_error() {
    let folder = Folder::new();
    let grid = |columns: usize, heights: &str| {
        format!("ncols {columns}\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 20\n{heights}\n")
    };
    folder.write("flat.asc", grid(3, &"5 ".repeat(9)));
    folder.write("strip.asc", grid(1, "1 2 3"));
    folder.write("sea.asc", grid(3, &"-5 ".repeat(9)));
    for (land, has_plants) in [("flat.asc", true), ("strip.asc", true), ("sea.asc --water-level 0", false)] {
        let report =
            folder.json(&format!("render --terrain {land} --year 30 --size 64x48 --species shrub -o a.png"));
        assert_eq!(report["plants"].as_u64().unwrap() > 0, has_plants, "{land}");
    }
    folder.write("none.ron", "(terrain: BuiltIn(\"valley\"), species: [])");
    assert_eq!(folder.json("render none.ron --year 2 --size 64x48 --caption -o a.png")["plants"], 0);
    folder.write("void.asc", grid(3, &"nan ".repeat(9)));
    assert_says(&folder.failure("simulate --terrain void.asc", 1), &["void.asc", "no data"]);
    for (text, parts) in [
        ("rules: (stress: NaN)", &["stress", "NaN"][..]),
        ("rules: (crowding: -1)", &["crowding", "-1"]),
        ("area: (x: 0, y: 0, width: 1e30, height: 5)", &["area"]),
        ("seed: -4", &["line 1"]),
    ] {
        folder.write("odd.ron", format!("(terrain: BuiltIn(\"valley\"), {text})"));
        assert_says(&folder.failure("simulate odd.ron --years 2", 1), parts);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn input_past_a_limit_is_refused_within_two_gibibytes() {
    let folder = Folder::new();
    folder.write("vast.asc", "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n");
    folder.write("strands.ron", "(shape: Strand(strands: 2000000))");
    folder.write("leaves.ron", "(shape: Strand(strands: 900000, leaves_per_twig: 50))");
    folder.write("levels.ron", "(shape: WeberPenn(levels: [(), (count: 900), (count: 900), (count: 900)]))");
    folder.write("burst.ls", "40\n20\n10\nF\nF=F[+F]F[-F]F\n@\n");
    folder.write("crowd.ron", "(terrain: BuiltIn(\"valley\"), events: [(year: 0, what: Planting(species: \"shrub\", per_hectare: 1000000))])");
    folder.write("land.ron", "(terrain: Generated(cells: 90000))");
    for (name, bytes) in
        [("long.ron", 1 << 30), ("long.tif", 5 << 30), ("long.sylva", 5 << 30), ("long.csv", 1 << 30)]
    {
        std::fs::File::create(folder.path(name)).unwrap().set_len(bytes).unwrap();
    }
    for (arguments, part) in [
        ("terrain vast.asc", "limit"),
        ("terrain long.tif", "limit"),
        ("terrain land.ron", "cells"),
        ("tree strands.ron", "strands"),
        ("tree leaves.ron", "may have"),
        ("tree levels.ron", "may have"),
        ("tree burst.ls", "depth"),
        ("tree long.ron", "limit"),
        ("simulate crowd.ron --years 1", "limit"),
        ("simulate --resume long.sylva", "limit"),
        ("simulate --stems long.csv", "limit"),
    ] {
        let output = folder.run_after("ulimit -v 2097152", &format!("--threads 2 {arguments}"));
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{arguments}: {stderr}");
        assert!(stderr.contains(part), "{arguments}: {stderr}");
    }
}
