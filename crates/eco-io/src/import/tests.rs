use eco_core::tree::{CrownShape, Notation, Shape};

use super::*;

pub(crate) const ARBARO: &str = include_str!("../../../../tests/fixtures/rowan.xml");
pub(crate) const TOVARYS: &str = include_str!("../../../../tests/fixtures/rowan.cfg");
pub(crate) const CLASSIC: &str =
    "# A herb\n3 # depth\n30\n10\n#\nc(12)FA\nA=[&FLA]>(120)[&'!FLA]\nL=[c(8){+f-f-f}]\n@\nanything";
pub(crate) const KEYWORDED: &str = "rule A = [&FLA]>(120)[&'!FLA]\nshape 1\nangle 30\naxiom c(12)FA\nThickness 10\nrecursion 3\nrule L = [c(8){+f-f-f}]";

fn read(name: &str, text: &str) -> Result<Imported, String> {
    super::read(Path::new(name), text).unwrap().map_err(|error| error.in_file(Path::new(name)).to_string())
}

#[test]
fn arbaro_signs_and_defaults_are_converted() {
    let (species, _) = read("a.xml", ARBARO).unwrap();
    let Shape::WeberPenn(shape) = &species.shape else { panic!("another model") };
    let limbs = &shape.levels[1];
    let twigs = &shape.levels[2];
    assert_eq!(
        (species.name.as_str(), shape.levels.len(), shape.crown, shape.stoutness, shape.bole),
        ("rowan", 3, CrownShape::Pointed, 0.02, 0.25)
    );
    assert_eq!(
        (
            limbs.count,
            limbs.stance.down_gradient,
            limbs.helix,
            twigs.count,
            twigs.stance.alternate,
            twigs.stance.rotation
        ),
        (20, 30.0, 15.0, 5, true, 70.0)
    );
    assert_eq!(
        (shape.leaves.count, shape.leaves.fan, shape.leaves.length, species.look.lobes),
        (3, true, 0.4, 4)
    );
    assert!((8.0..9.5).contains(&species.ecology.height), "{} m", species.ecology.height);
    for (from, to, expected) in [
        ("BaseSplits", "BaseSplitz", "line 8: there is no parameter `0BaseSplitz`"),
        ("'0.02'", "'thin'", "line 6: `thin` is not a number"),
        ("</species>", "", "not well-formed"),
    ] {
        let message = read("a.xml", &ARBARO.replace(from, to)).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn tovarys_sections_and_materials_are_read() {
    let (species, notes) = read("rowan.cfg", TOVARYS).unwrap();
    let Shape::WeberPenn(shape) = &species.shape else { panic!("another model") };
    let look = &species.look;
    assert_eq!(
        (
            shape.scale,
            shape.scale_variation,
            shape.crown,
            shape.levels[1].count,
            shape.levels[1].curve_variation
        ),
        (9.5, 1.0, CrownShape::Spherical, 24, 40.0)
    );
    // 60 − 50 (1 − 2 (0.2 + 0.8 r)) is 110 at the bottom of the crown and 30 at its top.
    let stance = &shape.levels[1].stance;
    assert_eq!(
        (stance.down + stance.down_gradient, stance.down - stance.down_gradient, stance.spread),
        (110.0, 30.0, 0.8)
    );
    assert_eq!(
        (look.leaf_colour, look.leaf_cutoff, look.two_sided, look.billboards, look.leaf_width),
        ([51, 153, 0], 0.3, true, true, 0.5)
    );
    let [ImportNote::MaterialNotFound { name: material }, ImportNote::UnusedParameter { name: unused, .. }] =
        &notes[..]
    else {
        panic!("{notes:?}")
    };
    assert_eq!(material, "bark");
    assert_eq!(unused, "Wobble");
    assert!(read("a.cfg", "global {\nScale 9\n}").unwrap_err().contains("line 2: `Scale` needs a type"));
}

#[test]
fn both_dialects_of_lparser_give_the_same_plant() {
    let [classic, keyworded] = [CLASSIC, KEYWORDED].map(|text| {
        let (species, _) = read("a.ls", text).unwrap();
        assert!(matches!(&species.shape, Shape::LSystem(shape) if shape.notation == Notation::Lparser));
        Skeleton::grow(&species.shape, 1).unwrap().measure()
    });
    assert_eq!((classic.segments, classic.leaves, keyworded.segments, keyworded.leaves), (15, 6, 15, 6));
    assert!((classic.height_m - 5.0).abs() < 1e-4, "{} m", classic.height_m);
    let difference_m = classic.branch_length_m - keyworded.branch_length_m;
    assert!(difference_m.abs() < 1e-3, "{difference_m} m");
    assert!(
        read("a.ls", &CLASSIC.replace("L=", "L"))
            .unwrap_err()
            .contains("line 8: `[` stands where `=` should")
    );
}
