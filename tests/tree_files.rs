//! Trees from books and other programs, and files that are no trees.

use eco_core::Species;
use eco_core::tree::{CrownShape, LeafOutline, Shape, Skeleton, WeberPennShape};
use eco_io::species;

use crate::documents::fixture;
use crate::program::{Folder, assert_says};

fn read(name: &str, text: &str) -> Result<(Species, String), String> {
    let read = species::read_with_notes(&Folder::new().write(name, text));
    read.map(|(species, notes)| (species, notes.join("\n"))).map_err(|error| error.to_string())
}

fn weber_penn(species: &Species) -> &WeberPennShape {
    let Shape::WeberPenn(shape) = &species.shape else { panic!("not a Weber-Penn tree") };
    shape
}

#[test]
fn grammars_are_read_as_books_print_them() {
    for (name, segments, height_m, reach_m) in [
        ("ls-hash-ignore.ron", 4, 1.0, 3.0),
        ("ls-wedge.ron", 2, 1.0, 1.0),
        ("ls-capital-axiom.ron", 4, 4.0, 0.0),
        ("ls-long-arrow.ron", 4, 4.0, 0.0),
        ("ls-equals.ron", 4, 4.0, 0.0),
    ] {
        let species = species::read(&fixture(&format!("awkward/{name}"))).unwrap();
        let tree = Skeleton::grow(&species.shape, 1).unwrap().measure();
        assert_eq!(tree.segments, segments, "{name}");
        assert!((tree.height_m - height_m).abs() < 1e-4, "{name}: {tree:?}");
        assert!((tree.reach_m - reach_m).abs() < 1e-4, "{name}: {tree:?}");
    }
    let (_, notes) = read("a.txt", "n=3, δ=25°\nω: F\np1: F → F[±F]").unwrap();
    assert_says(&notes, &["line 3, column 11", "`±` (U+00B1) looks like `+`"]);
}

#[test]
fn fractint_and_plain_l_py_files_give_their_plants() {
    let folder = Folder::new();
    let segments = |name: &str, flags: &str| {
        folder.write(name, std::fs::read(fixture(&format!("awkward/{name}"))).unwrap());
        folder.json(&format!("tree {name} {flags}"))["segments"].clone()
    };
    assert_eq!(segments("twig.l", "--depth 3"), 27);
    assert_eq!(segments("twig.lpy", ""), 9);

    let (koch, notes) = read(
        "a.l",
        "Koch { ; a comment\n angle 6\n axiom f--f--f\n f=f+f-\n f=-f+f\n}\nOther {\n Angle 4\n Axiom F\n}",
    )
    .unwrap();
    let Shape::LSystem(shape) = &koch.shape else { panic!("not an L-system") };
    assert_eq!(
        (koch.name.as_str(), shape.angle, shape.grammar.as_str()),
        ("Koch", 60.0, "F--F--F\nF=F+F--F+F\n")
    );
    assert_says(&notes, &["first entry", "Other"]);
}

#[test]
fn presets_of_sapling_and_tree_gen_are_parsed() {
    let sapling = "# A licence {\n{'shape': '2', 'levels': 2, 'scale': 8.5, 'curveRes': (6, 4, 1, 1), 'branches': (0, 21, 0, 0), \
        'downAngle': (90.0, 55.0, 45.0, 45.0), 'prune': False, 'pruneRatio': 1.0, 'leaves': 12, 'splitBias': 0.5, 'useArm': True}";
    let operator = "import bpy\nop = bpy.context.active_operator\n\nop.shape = '2'\nop.levels = 2\nop.scale = 8.5\n\
        op.curveRes = (6, 4, 1, 1)\nop.branches = (0, 21, 0, 0)\nop.downAngle = (90, 55, 45, 45)\nop.splitBias = 0.5\n";
    let tree_gen = "\"\"\" A tree's {doc} \"\"\"\nparams = {\n 'shape': 2,\n 'g_scale': 8.5,  # metres\n 'levels': 2,\n \
        'branches': [1, 21, 0, 0],\n 'down_angle': [-0, 55, 45, 45],\n 'curve_res': [6, 4, 0, 0],\n 'bend_v': [-0, 30, 0, 0],\n}\n";
    for (text, program, unused) in [
        (sapling, "Sapling", "`splitBias`"),
        (operator, "Sapling", "`splitBias`"),
        (tree_gen, "tree-gen", "`bend_v`"),
    ] {
        let (species, notes) = read("a.py", text).unwrap();
        let shape = weber_penn(&species);
        assert_eq!((shape.crown, shape.scale, shape.envelope.pruning), (CrownShape::Hemispherical, 8.5, 0.0));
        assert_eq!([shape.levels[0].stance.down, shape.levels[1].stance.down], [0.0, 55.0]);
        assert_eq!(Skeleton::grow(&species.shape, 1).unwrap().measure().stems, 22, "{text}");
        assert_says(&notes, &[program, unused]);
    }
    let error = read("a.py", "params = {\n'g_scale': __import__('os').system('x')}").unwrap_err();
    assert_says(&error, &["a.py, line 2", "never runs"]);
}

#[test]
fn any_other_file_is_told_what_it_seems_to_be_and_what_sylva_reads() {
    let folder = Folder::new();
    let noise: Vec<u8> = (0..4000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (name, bytes, seems) in [
        ("a.pdf", &b"%PDF-1.7\n\xe2\xe3\x01"[..], "a PDF document"),
        ("a.laz", b"LASF\0\0\x01", "a lidar point cloud"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        ("a.dat", &noise, "binary data"),
    ] {
        folder.write(name, bytes);
        for command in ["tree", "terrain", "simulate", "simulate --stems", "simulate --climate"] {
            let error = folder.failure(&format!("{command} {name}"), 1);
            assert_says(&error, &[name, seems, "Sylva reads"]);
            assert!(error.trim_end().chars().all(|c| !c.is_control() && c != '\u{fffd}'), "{error:?}");
        }
    }
    assert_says(
        &read("a.lpy", "import math\nAxiom: A\nproduction:\nA:\n  produce F").unwrap_err(),
        &["L-Py", "Sylva reads"],
    );
    assert_says(&read("a.py", "print('oak')").unwrap_err(), &["Python", "Sapling"]);
}

fn arbaro(parameters: &str) -> (Species, String) {
    let element = |pair: &str| {
        pair.split_once('=').map(|(name, value)| format!("<param name='{name}' value='{value}'/>"))
    };
    let elements: String = parameters.split_whitespace().filter_map(element).collect();
    read("a.xml", &format!("<arbaro><species name='a'>{elements}</species></arbaro>")).unwrap()
}

#[test]
fn arbaros_leaf_shape_is_used_and_noted() {
    let (species, notes) = arbaro("LeafShape=palm");
    assert_eq!(species.look.leaf_outline, LeafOutline::Lance);
    assert_says(&notes, &["`palm`"]);
    assert_eq!(arbaro("LeafShape=0").1, "");
}

#[test]
fn arbaro_varies_length_once_for_each_parent_and_saved_species_keep_their_way() {
    let distinct_lengths = |shape: &Shape| {
        let tree = Skeleton::grow(shape, 1).unwrap();
        let limbs = tree.segments().iter().filter(|segment| segment.g == 1);
        limbs.map(|segment| segment.length_m.to_bits()).collect::<std::collections::BTreeSet<_>>().len()
    };
    let (mut species, _) = arbaro("Levels=2 Shape=3 0Branches=3 1Branches=10 1LengthV=0.2");
    assert_eq!(distinct_lengths(&species.shape), 3);

    let saved = species::read(&fixture("species-v1-weber-penn.ron")).unwrap();
    let Shape::WeberPenn(shape) = &mut species.shape else { unreachable!() };
    shape.siblings_share_length = weber_penn(&saved).siblings_share_length;
    assert_eq!(distinct_lengths(&species.shape), 30);
    assert!(!weber_penn(&saved).envelope.equal_spans);
}

#[test]
fn arbaros_lower_envelope_is_drawn_to_the_scale_of_the_upper() {
    // Limbs follow the envelope. A fifth of the way up it is 0.2 / (1 − 0.25) as wide as at the peak.
    let (species, _) = arbaro(
        "Levels=2 Shape=8 BaseSize=0 PruneWidthPeak=0.25 PrunePowerLow=1 1Length=1 1CurveRes=1 1Branches=200",
    );
    let tree = Skeleton::grow(&species.shape, 1).unwrap();
    let lower = tree.segments().iter().filter(|segment| segment.g == 1 && segment.base.y < 2.4);
    assert!(lower.clone().count() > 40);
    for limb in lower {
        assert!((limb.length_m - limb.base.y / 0.75).abs() < 1e-3, "{limb:?}");
    }
}

#[test]
fn a_rush_keeps_its_heads_however_small_it_is() {
    // Each of 7 culms has one joint of 0.3 to 0.9 mm, which bears 30 rays. Error diffusion splits each ray into five.
    let (species, _) = arbaro(
        "Shape=3 Scale=0.3 ScaleV=0.15 BaseSize=0.875 Ratio=0.006 RatioPower=0.5 0Branches=7 0CurveRes=8 1Branches=1 \
         1BranchDist=0 1Length=0.002 1Taper=0 1CurveRes=1 2Branches=30 2Length=25 2LengthV=8 2SegSplits=0.4 2CurveRes=5",
    );
    for seed in 1..=10 {
        let stems = Skeleton::grow(&species.shape, seed).unwrap().measure().stems;
        assert!(stems.abs_diff(7 * (2 + 30 * 5)) <= 4, "{stems} stems with seed {seed}");
    }
}
