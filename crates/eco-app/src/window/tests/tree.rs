use super::*;

#[test]
fn dragging_a_point_changes_the_mesh_during_the_drag_and_undoes_in_one_step() {
    let mut session = Session::new();
    let shape = session.shape();
    let tree = session.drawn();
    session.click("Gravimorphism");
    session.click("Whole range");
    let point = session.place("Gravimorphism over g, point 3");
    session.pull(point, point - vec2(0.0, 60.0));
    session.settle();
    let mean_leaf_height = |geometry: &TreeGeometry| {
        geometry.mesh.foliage.iter().map(|card| card.corners()[0].position().y).sum::<f32>()
            / geometry.mesh.foliage.len() as f32
    };
    let (order, angle) = session.shape().gravimorphism.g.0[2];
    assert!(angle > 60.0, "{angle}");
    assert_eq!(order, 2.0);
    let drop_m = mean_leaf_height(&tree) - mean_leaf_height(&session.drawn());
    assert!(drop_m > 1.0, "{drop_m}");
    session.press(point - vec2(0.0, 60.0), PointerButton::Primary, false);

    let weeping = session.shape();
    session.keys(Modifiers::COMMAND, Key::Z);
    session.settle();
    assert_eq!(session.shape(), shape);
    assert!(*session.drawn().mesh == *tree.mesh);
    assert!(!session.app().tree.document.history.can_undo(&session.app().tree.document.species));
    assert!(session.app().tree.document.history.can_redo());
    session.click("Redo");
    assert_eq!(session.shape(), weeping);
}

#[test]
fn points_are_added_typed_and_deleted() {
    let mut session = Session::new();
    session.click("Fork angle");
    session.click("Whole range");
    let before = session.shape().fork_angle;
    session.click_at(session.place("Fork angle over w") - vec2(0.0, 40.0), PointerButton::Primary, 2);
    let (w, factor) = session.shape().fork_angle.w.0[1];
    assert!((w - 25.0).abs() < 1.0, "{w}, {factor}");
    assert!(factor > 1.2, "{w}, {factor}");
    assert_eq!(session.shape().fork_angle.w.0.len(), 3, "{w}, {factor}");

    session.type_number("the value is", "2,75");
    session.type_number("At w", "12");
    assert_eq!(session.shape().fork_angle.w.0[1], (12.0, 2.75));
    session.keys(Modifiers::NONE, Key::Delete);
    assert_eq!(session.shape().fork_angle, before);

    session.click_at(session.place("Fork angle over g, point 2"), PointerButton::Secondary, 1);
    assert_eq!(session.shape().fork_angle.g.0, [before.g.0[0], before.g.0[2]]);
    session.click("Reset graphs");
    assert_eq!(session.shape().fork_angle, before);
}

#[test]
fn hovering_a_point_highlights_branches_and_clicking_a_branch_shows_its_orders() {
    let mut session = Session::new();
    // The beech's strand share has points at g = 0, 1, 3 and 15.
    session.harness.hover_at(session.place("Strand share over g, point 2"));
    session.harness.run_steps(2);
    assert_eq!(
        session.app().tree.graphs.highlight,
        Some(eco_render::Highlight { order: Order::Gravelius, first: 1, last: 2 })
    );

    let view = session.harness.get_by_label("Tree view").rect();
    let camera = session.app().tree.viewport.renderer.frame_info().unwrap().camera;
    let trunk = camera.project(glam::Vec3::Y, view.aspect_ratio()).unwrap();
    session.click_at(view.center() + vec2(trunk.x, -trunk.y) * view.size() / 2.0, PointerButton::Primary, 1);
    session.harness.get_by_label("g 0, w 0: 0.83");
}

#[test]
fn a_changed_species_prompts_to_save_and_reopens() {
    let mut session = Session::new();
    let point = session.place("Strand share over g, point 2");
    session.drag(point, point + vec2(0.0, 30.0));
    let edited = session.app().tree.document.species.clone();

    session.keys(Modifiers::COMMAND, Key::N);
    session.click("Cancel");
    assert_eq!(session.app().tree.document.species, edited);
    session.keys(Modifiers::COMMAND, Key::N);
    session.click("Save changes");
    session.choose("mine");
    session.settle();
    assert_eq!(session.app().tree.document.species.name, "new tree");

    session.keys(Modifiers::COMMAND, Key::O);
    let path = session.choose("mine.ron");
    assert_eq!(
        (&session.app().tree.document.species, session.app().tree.document.is_changed()),
        (&edited, false)
    );
    assert_eq!(crate::window::recent::files(&session.app().services.library), [path]);

    session.drop_file("broken.ron", b"(shape: Strand(strnds: 5))");
    session.harness.get_by_label_contains("nearest is `strands`");
    assert_eq!(session.app().tree.document.species, edited);
}

#[test]
fn the_window_exports_what_it_shows_and_asks_before_it_replaces() {
    let mut session = Session::new();
    session.click("Screenshot");
    let screenshot = session.choose("view.png");
    session.settle();
    let view = session.harness.get_by_label("Tree view").rect().size();
    assert_eq!(image::image_dimensions(screenshot).unwrap(), (view.x.round() as u32, view.y.round() as u32));

    std::fs::write(session.folder.path().join("beech.glb"), "precious").unwrap();
    session.click("Export…");
    session.click("Export to…");
    let model = session.choose("beech.glb");
    assert_eq!(std::fs::read(&model).unwrap(), b"precious");
    session.click("Replace");
    session.settle();
    assert!(std::fs::read(&model).unwrap().starts_with(b"glTF"));
}
