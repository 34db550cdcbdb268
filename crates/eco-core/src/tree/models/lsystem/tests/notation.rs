//! Grammars as books and other programs write them.

use super::*;

fn word_of(grammar: &str, depth: f32) -> String {
    derived_text(&system(grammar, depth, 90.0), 1)
}

#[test]
fn one_grammar_gives_one_word_however_it_is_printed() {
    for grammar in [
        "axiom: X\nX -> F[-X]^X\nF -> FF",
        "ω : X\np₁ : X → F[−X]∧X\np₂ : F −→ FF",
        "Axiom: X\nproduction:\nX --> F[–X]^X\nF --> FF\nendlsystem",
        "AXIOM X\nX=F[-X]^X\nF = FF",
        "w: X\np: X => F[-X]^X\n2: F ⇒ ＦＦ",
        "variables : X F\nstart : X\nrules : (X → F[-X]^X), (F → FF)",
        "X\n(1) X ::= F[-X]^X\n2. F ⟶ FF /* grows */",
        "n=2, δ=25.7°\nX\nRule 1: X : * → F\n   [-X]^X\nF→FF",
    ] {
        assert_eq!(word_of(grammar, 2.0), "FF[-F[-X]^X]^F[-X]^X", "{grammar}");
    }
}

#[test]
fn directives_define_and_ignore_unless_they_are_comments() {
    assert_eq!(
        word_of("#define r₁ 0.5 /* ratio */\n#define a 90°\nω: A(4)\nA(l) : l = 4 = +(a)A(l∗r₁)", 2.0),
        "+(90)A(2)"
    );
    assert_eq!(word_of("#ignore: +−F\nAF+B\nA < B → C", 1.0), "AF+C");
    assert_eq!(word_of("#consider: AB\nAF+B\nA < B → C", 1.0), "AF+C");

    // Saved species may hold these as comments.
    assert_eq!(word_of("#define the trunk first\ndefine r = 2\n#define r = 3\nF(r)", 0.0), "F(2)");
    assert_eq!(word_of("ignore: +\n#ignore: F\nAF+B\nA < B -> C", 1.0), "AF+B");
}

#[test]
fn a_dash_that_is_the_predecessor_is_no_part_of_the_arrow() {
    assert_eq!(word_of("A-\n--> F", 1.0), "AF");
    assert_eq!(word_of("A-\n- --> F", 1.0), "AF");
    assert_eq!(word_of("A--\nA < --> F", 1.0), "AF-");
}

#[test]
fn a_probability_may_be_printed_by_the_arrow() {
    let axiom = "F".repeat(2000);
    for rules in ["F -(0.25)-> A\nF -(0.75)-> B", "F .25 → A\nF .75 → B", "F →(1/4) A\nF(3/4) → B"] {
        let count = word_of(&format!("{axiom}\n{rules}"), 1.0).matches('A').count();
        // Four standard deviations of the binomial distribution.
        assert!(count.abs_diff(500) < 78, "{count} from {rules}");
    }
}

#[test]
fn a_caption_sets_the_depth_and_the_angle_once() {
    let mut shape = system("n = 5, δ = 22.5°\nF\n", 1.0, 90.0);
    assert_eq!(shape.apply_grammar_settings(), [true; 2]);
    assert_eq!((shape.depth, shape.angle, shape.grammar.as_str()), (5.0, 22.5, "# n = 5, δ = 22.5°\nF\n"));
    assert_eq!(shape.apply_grammar_settings(), [false; 2]);
}

#[test]
fn a_stray_character_is_pointed_out_and_a_greek_symbol_is_not() {
    let hints = system("α\np1: α → FΛFα", 1.0, 90.0).grammar_hints();
    assert_eq!(hints, [GrammarHint { line: 2, column: 10, kind: HintKind::StrayCharacter('Λ', Some('^')) }]);
}

#[test]
fn an_error_keeps_its_column_behind_a_label_and_a_long_arrow() {
    let error = system("F\np12: F --> F[F", 1.0, 90.0).check_grammar().unwrap_err();
    assert!(matches!(error, Error::Grammar { line: 2, column: 13, .. }), "{error}");
}

#[test]
fn fractints_turtle_scales_swaps_and_keeps_two_headings() {
    let end_of = |word: &str| {
        let tree = grow_tree(&LSystemShape { notation: Notation::Fractint, ..system(word, 0.0, 90.0) });
        tree.segments.last().unwrap().tip()
    };
    let left = end_of("F+F").x;
    assert_near(left.abs(), 1.0, 1e-5);
    for (word, x, y) in [
        ("++F", 0.0, 1.0),
        ("F!+F", -left, 1.0),
        ("F@.5F@I.25F", 0.0, 3.5),
        ("F@Q4C12F", 0.0, 3.0),
        ("F[@3+!]+F", left, 1.0),
        ("D+\\30D", left / 2.0, 1.0 + 0.75_f32.sqrt()),
    ] {
        assert!(end_of(word).abs_diff_eq(Vec3::new(x, y, 0.0), 1e-4), "{word} ends at {}", end_of(word));
    }
}
