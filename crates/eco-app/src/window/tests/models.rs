use super::*;

impl Session {
    fn with(species: &str) -> Self {
        let mut session = Self::new();
        session.drop_file("own.ron", format!("(shape: {species})").as_bytes());
        session.settle();
        session
    }

    fn write_grammar(&mut self, grammar: &str) {
        self.click_at(
            self.harness.get_by_role(Role::MultilineTextInput).rect().center(),
            PointerButton::Primary,
            1,
        );
        self.keys(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(grammar.to_owned()));
        self.settle();
    }
}

#[test]
fn the_first_levels_are_shown_alone_and_the_species_keeps_them_all() {
    let mut session = Session::with("WeberPenn()");
    let whole = session.drawn().measures;
    session.click("Trunk only");
    session.settle();
    assert_eq!((session.drawn().measures.stems, session.drawn().measures.leaves), (1, 0));
    session.click("All");
    session.settle();
    assert_eq!(session.drawn().measures, whole);
    assert!(whole.stems > 100, "{whole:?}");
    assert!(!session.app().tree.document.is_changed());
}

#[test]
fn the_tree_updates_as_a_grammar_is_typed_and_an_error_keeps_the_last_tree() {
    let mut session = Session::with("LSystem(depth: 3)");
    session.write_grammar("axiom: F\nF -> F[+F]F");
    assert_eq!(session.drawn().measures.segments, 27);
    session.write_grammar("axiom: F\nF -> F[+(2*)F]F");
    session.harness.get_by_label_contains("Line 2, column 12:");
    let bearing =
        |session: &Session| session.app().tree.viewport.renderer.frame_info().unwrap().camera.bearing;
    let before = bearing(&session);
    let middle = session.place("Tree view");
    session.drag(middle, middle + vec2(60.0, 0.0));
    session.settle();
    assert_eq!(session.drawn().measures.segments, 27);
    assert!(bearing(&session) > before + 10.0, "from {before} to {}", bearing(&session));
    session.write_grammar("axiom: F\nF -> F[+F]F");
    assert!(session.app().tree.viewport.renderer.error.is_none());
    session.write_grammar(&format!("axiom: F\nF -> {}", "F".repeat(200)));
    session.click("Use depth 2");
    session.settle();
    assert_eq!(session.drawn().measures.segments, 40_000);
}

#[test]
fn the_crown_follows_a_dragged_sun_and_avoids_a_wall() {
    let mut session = Session::with("Light(years: 16, phototropism: 0.8, sun: (elevation: 90, sky: 0.3))");
    let east_m = |session: &Session| session.drawn().skeleton.dimensions().crown_centre.x;
    let upright_m = east_m(&session);
    let sun = session.place("The sun");
    session.drag(sun, sun + vec2(70.0, 0.0));
    session.settle();
    let sunward_m = east_m(&session);
    session.click("Add a wall");
    session.settle();
    assert!(sunward_m > upright_m + 1.0, "from {upright_m} to {sunward_m}");
    assert!(east_m(&session) < sunward_m - 0.5, "from {sunward_m} to {}", east_m(&session));
    let height_m = session.drawn().measures.height_m;
    session.click("Earlier");
    session.settle();
    assert!(session.drawn().measures.height_m < height_m, "{:?} after {height_m}", session.drawn().measures);
}

#[test]
fn every_tree_model_has_its_own_editor() {
    let mut session = Session::new();
    for shape in Shape::kinds() {
        let is_strand = matches!(shape, Shape::Strand(_));
        let model = shape.describe()[0];
        session.app_mut().tree.document.species.shape = shape;
        session.harness.run_steps(3);
        assert!(session.harness.query_by_label_contains("has no editor").is_none(), "{model}");
        assert_eq!(session.harness.query_by_label("Reset graphs").is_some(), is_strand, "{model}");
    }
}
