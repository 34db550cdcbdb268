mod notation;

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::tree::assertions::{assert_less, assert_near};
use crate::tree::{Detail, LeafOutline, Look, Season, Shape, TreeMesh};

fn system(grammar: &str, depth: f32, angle: f32) -> LSystemShape {
    LSystemShape { grammar: grammar.to_owned(), depth, angle, length: 1.0, ..LSystemShape::default() }
}

fn lparser(grammar: &str, depth: f32) -> LSystemShape {
    LSystemShape { notation: Notation::Lparser, ..system(grammar, depth, 90.0) }
}

fn grow_tree(shape: &LSystemShape) -> Skeleton {
    Skeleton::grow(&Shape::LSystem(shape.clone()), 1).unwrap()
}

fn derived_text(shape: &LSystemShape, seed: u64) -> String {
    let word = shape.word(seed).unwrap();
    let mut arguments = word.arguments.iter();
    let module = |module: &grammar::Module| {
        let values: Vec<String> = arguments.by_ref().take(module.arity.into()).map(f32::to_string).collect();
        char::from_u32(module.symbol.into()).unwrap().to_string()
            + &if values.is_empty() { String::new() } else { format!("({})", values.join(",")) }
    };
    word.modules.iter().map(module).collect()
}

#[test]
fn the_koch_snowflake_has_three_times_four_to_the_n_segments_and_closes() {
    for depth in 0..6 {
        let flake = grow_tree(&system("F++F++F\nF → F-F++F-F", depth as f32, 60.0));
        assert_eq!(flake.measure().segments, 3 << (2 * depth));
        assert_less(flake.segments[0].base.distance(flake.segments[flake.segments.len() - 1].tip()), 0.01);
    }
}

#[test]
fn the_hilbert_curve_visits_every_point_of_a_cube_once() {
    // Each eighth of the cube is the whole curve, turned.
    let grammar = "X\nX -> ^\\XF^\\XFX-F^//XFX&F+//XFX-F/X-/";
    for depth in 1..=4 {
        let curve = grow_tree(&system(grammar, depth as f32, 90.0));
        let points =
            || [curve.segments[0].base].into_iter().chain(curve.segments.iter().map(|segment| segment.tip()));
        points().for_each(|point| assert_less(point.distance(point.round()), 0.02));
        let (low, high) =
            points().fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        assert_eq!(
            points().map(|point| point.round().as_ivec3()).collect::<HashSet<_>>().len(),
            1 << (3 * depth)
        );
        assert_eq!(
            (curve.segments.len() + 1, (high - low).round()),
            (1 << (3 * depth), Vec3::splat((1 << depth) as f32 - 1.0))
        );
    }
}

#[test]
fn parameters_conditions_and_arithmetic() {
    assert_eq!(
        derived_text(&system("A(0,0.2)\nA(s,f): s<f → F[+L][-L]A(s+0.1,f)\nA(s,f): s≥f → FO", 3.0, 30.0), 1),
        "F[+L][-L]F[+L][-L]FO"
    );
    let sums = "define r = 2\naxiom: A(1+2*3, -2^2, 2^3^2, (1+2)*r, 7%4, 1e2, min(angle, 50), 1<2 && !(2==3), 10-3-2)";
    assert_eq!(derived_text(&system(sums, 0.0, 30.0), 1), "A(7,-4,512,6,3,100,30,1,5)");
    // A rule needs the same number of arguments.
    assert_eq!(derived_text(&system("A A(1) A(1,2)\nA(x) -> B(x/2)", 1.0, 0.0), 1), "AB(0.5)A(1,2)");
}

#[test]
fn contexts_reach_across_brackets_and_past_what_is_ignored() {
    let word = |grammar: &str, depth| derived_text(&system(grammar, depth, 0.0), 1);
    // A signal goes up into every branch, and another comes down along the main axis alone.
    assert_eq!(word("ignore: +-\nB[+A]A[-A]A\nB < A -> B", 1.0), "B[+B]B[-A]A");
    assert_eq!(word("ignore: +-\nA[+A]A[-B]A+B\nA > B -> B", 2.0), "A[+A]B[-B]B+B");
    assert_eq!(word("B+A\nB < A -> B", 1.0), "B+A");
    assert_eq!(word("ABC[DE][SG[HI[JK]L]MNO]\nBC < S > G[H]M -> X", 1.0), "ABC[DE][XG[HI[JK]L]MNO]");
    assert_eq!(
        word("A(1)B(2)[X]C(4)\nA(a) < B(b) > C(c) : a+b+c == 7 -> B(100*a+10*b+c)", 1.0),
        "A(1)B(124)[X]C(4)"
    );
}

#[test]
fn stochastic_rules_are_drawn_by_their_weights_and_by_the_seed() {
    let shape = system("S\nS -> SSA\nA -> X : 0.2\nA -> Y : 0.3\nA -> Z : 0.5", 15.0, 0.0);
    let word = derived_text(&shape, 1);
    for (symbol, share) in [('X', 0.2), ('Y', 0.3), ('Z', 0.5)] {
        assert_near(word.matches(symbol).count() as f32 / 16_383.0, share, 0.015);
    }
    assert_eq!(word, derived_text(&shape, 1));
    assert_ne!(word, derived_text(&shape, 2));
}

#[test]
fn a_fractional_depth_scales_the_modules_of_the_last_pass() {
    let height_m = |depth| grow_tree(&system("F\nF -> FF", depth, 0.0)).measure().height_m;
    let heights_m = Vec3::from([2.0, 2.25, 3.0].map(height_m));
    assert!(heights_m.abs_diff_eq([4.0, 5.0, 8.0].into(), 1e-5), "{heights_m}");
}

#[test]
fn lparser_rewrites_characters_and_scales_its_state() {
    assert_eq!(derived_text(&lparser("A1\nA=F(2.5)A\nA=B\n1=Z", 2.0), 1), "F(2.5)F(2.5)AZ");
    let tree = grow_tree(&lparser("F'F\"(2)!Zg(1)F(3)t(0.5)&t(0.5)F", 0.0));
    let wood: Vec<_> = tree.segments.iter().filter(|segment| !segment.is_gap).collect();
    let expected = [(1.0, 0.1), (0.9, 0.09), (0.9, 0.063), (3.0, 0.21), (1.8, 0.126)];
    for (segment, (length, radius)) in wood.iter().zip(expected) {
        assert_less((segment.length_m - length).abs() + (segment.radius_m - radius).abs(), 1e-5);
    }
    assert_near(wood[3].base.y, 3.8, 1e-5);
    assert_less((wood[4].heading().y + 0.5_f32.sin()).abs(), 1e-5);
    assert_eq!(tree.measure().segments, 5);
}

#[test]
fn polygons_are_meshed_with_their_own_area() {
    let look = Look { leaf_outline: LeafOutline::Drawn, ..Look::default() };
    // A square; an L of three squares; and two triangles that share an edge, with their corners on branches.
    for (shape, area) in [
        (system("F{f+f+f+f}", 0.0, 90.0), 1.0),
        (system("F{f(2)+f+f-f+f+f(2)}", 0.0, 90.0), 3.0),
        (lparser("F{.[g.][+g.]}{.[g.][-g.]}", 0.0), 1.0),
    ] {
        let tree = grow_tree(&shape);
        let mesh = TreeMesh::build(&tree, &look, Season::Summer, Detail::default()).foliage_mesh();
        let corners = mesh
            .indices
            .as_chunks::<3>()
            .0
            .iter()
            .map(|triangle| triangle.map(|corner| mesh.vertices[corner as usize].position()));
        assert_near(corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f32>(), area, 1e-3);
        assert_eq!(tree.leaves.len(), 1);
    }
}

#[test]
fn a_grammar_that_explodes_is_refused_with_the_greatest_depth_that_fits() {
    let limit_error = |grammar: &str| system(grammar, 1000.0, 0.0).word(1).unwrap_err();
    // 10⁶ segments fit and 10⁷ do not; 10⁷ symbols fit and 10⁸ do not.
    assert_eq!(
        [limit_error("F\nF -> FFFFFFFFFF"), limit_error("A\nA -> AAAAAAAAAA")],
        [Error::TooDeep { fits: 6 }, Error::TooDeep { fits: 7 }]
    );
}

#[test]
fn syntax_errors_give_their_line_and_column() {
    for (grammar, position, cause) in [
        ("F\n\nF -> F[+F", (3, 7), "never closed"),
        ("A(1)\nA(size) -> F(sise)", (2, 14), "nearest name is `size`"),
        ("A\nAB -> F # two", (2, 1), "one symbol"),
        ("A\nA F", (2, 1), "arrow"),
        ("A\nA -> F\n  [+F][F", (3, 7), "never closed"),
        ("F(1 +)", (1, 6), "a number or a name"),
        ("A(1)\nA(x) -> F(x/0)", (2, 1), "inf"),
    ] {
        let Err(Error::Grammar { line, column, problem }) = system(grammar, 1.0, 0.0).word(1) else {
            panic!("{grammar} has no error")
        };
        assert_eq!((line, column), position, "{grammar}: {problem}");
        assert!(problem.contains(cause), "{grammar}: {line}, {column}: {problem}");
    }
}

fn any_text() -> impl Strategy<Value = String> {
    let tokens = "F F F A B L f G Z + - & ^ \\ / | $ ! ~ t c ' ? [F] [+A] [ ] { . } {f+f+f} ( ) (2) (x) (x*1e30) (-1) (0) , < > : -> = * é 𝔸 0.5 define ignore: axiom: #";
    let word = move || {
        prop::collection::vec(prop::sample::select(tokens.split(' ').collect::<Vec<_>>()), 0..7)
            .prop_map(|tokens| tokens.concat())
    };
    let head =
        prop::sample::select(vec!["A -> ", "F -> F", "A(x) : x > 0 -> F", "B < A > F -> ", "A=F", "F=", ""]);
    (word(), prop::collection::vec((head, word()), 0..4)).prop_map(|(axiom, rules)| {
        rules.into_iter().fold(format!("FA{axiom}"), |text, (head, word)| text + "\n" + head + &word)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_a_valid_plant_or_an_error_position_within_it(text in any_text(), is_lparser: bool, depth in 0.0..4_f32) {
        let shape = if is_lparser { lparser(&text, depth) } else { system(&text, depth, 25.0) };
        match Skeleton::grow(&Shape::LSystem(shape), 1) {
            Ok(tree) => {
                for (index, segment) in tree.segments.iter().enumerate() {
                    prop_assert!(segment.tip().is_finite(), "{segment:?}");
                    prop_assert!(segment.parent.is_none_or(|parent| (parent as usize) < index), "{index}: {segment:?}");
                }
                let mesh = TreeMesh::build(&tree.at_age(0.7), &Look { leaf_outline: LeafOutline::Drawn, ..Look::default() }, Season::Summer, Detail::default());
                for vertex in mesh.wood.vertices.iter().chain(&mesh.foliage_mesh().vertices) {
                    prop_assert!(vertex.position().is_finite(), "{vertex:?}");
                    prop_assert!(vertex.uv()[1].is_finite(), "{vertex:?}");
                }
            }
            Err(Error::Grammar { line, column, .. }) => prop_assert!(column <= text.lines().nth(line - 1).unwrap().chars().count() + 1),
            Err(other) => prop_assert!(false, "{other}"),
        }
    }

    #[test]
    fn a_word_that_is_written_out_reads_back_the_same(modules in prop::collection::vec(("[A-Z+&^/!$]", prop::collection::vec(-1e6..1e6_f32, 0..3)), 1..12)) {
        let written = |(symbol, values): &(String, Vec<f32>)| if values.is_empty() { symbol.clone() } else { format!("{symbol}({})", values.iter().map(f32::to_string).collect::<Vec<_>>().join(",")) };
        let text: String = modules.iter().map(written).collect();
        prop_assert_eq!(derived_text(&system(&text, 2.0, 0.0), 1), text);
    }
}
