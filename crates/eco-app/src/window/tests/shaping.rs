use eco_core::Species;
use eco_core::tree::{EnvelopeForm, Season};
use glam::Vec3;

use super::*;

impl Session {
    fn species(&self) -> Species {
        self.app().tree.document.species.clone()
    }

    /// Where a point of the tree's space is in the window.
    fn in_view(&self, point: Vec3) -> Pos2 {
        let view = self.harness.get_by_label("Tree view").rect();
        let camera = self.app().tree.viewport.renderer.frame_info().unwrap().camera;
        let place = camera.project(point, view.aspect_ratio()).unwrap();
        view.center() + vec2(place.x, -place.y) * view.size() / 2.0
    }
}

#[test]
fn a_size_is_typed_and_dragged_and_each_undoes_in_one_step() {
    let mut session = Session::new();
    session.click("Shaping");
    session.type_number("Height", "14");
    session.type_number("Width", "20");
    session.click_at(
        session.harness.get_by_role_and_label(Role::Button, "Size").rect().center(),
        PointerButton::Primary,
        1,
    );
    session.settle();
    let [top_m, width_m] = session.drawn().mesh.top_and_width_m();
    assert!((top_m - 14.0).abs() < 0.28 && (width_m - 20.0).abs() < 0.4, "{top_m} by {width_m}");

    let typed = session.species();
    session.drag(session.place("Height handle"), session.in_view(Vec3::Y * 10.0));
    let height_m = session.species().shaping.size.height.unwrap();
    assert!((height_m - 10.0).abs() < 0.2, "{height_m}");
    session.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(session.species(), typed);
}

#[test]
fn a_limb_is_bent_by_a_drag_and_says_so_when_a_cut_takes_it_away() {
    let mut session = Session::new();
    let before = session.drawn();
    let limbs = before.skeleton.segments().iter().filter(|segment| segment.g == 1);
    let limb =
        limbs.max_by(|a, b| (a.radius_m * a.base.x.abs()).total_cmp(&(b.radius_m * b.base.x.abs()))).unwrap();
    session.click("Bend");
    let held = session.in_view(limb.at(0.5));
    session.drag(held, held + vec2(0.0, 40.0));
    session.settle();
    let edits = session.species().shaping.edits;
    assert!(
        edits.len() == 1 && edits[0].limb.len() > 1 && Vec3::from(edits[0].bend).length() > 5.0,
        "{edits:?}"
    );
    assert!(*session.drawn().mesh != *before.mesh);

    session.click("Cut");
    session.click_at(session.in_view(Vec3::Y), PointerButton::Primary, 1);
    session.settle();
    assert!(session.drawn().mesh.top_and_width_m()[0] < 1.5);
    session.harness.get_by_label("Its limb is gone.");
    (0..2).for_each(|_| session.keys(Modifiers::COMMAND, Key::Z));
    session.settle();
    assert!(*session.drawn().mesh == *before.mesh);
}

#[test]
fn a_drawn_outline_becomes_the_envelope_and_then_graphs() {
    let mut session = Session::new();
    let graphs = session.shape();
    let right = session.app().tree.viewport.renderer.frame_info().unwrap().camera.right();
    session.click("Draw");
    session.settle();
    session.drag(session.in_view(Vec3::Y * 16.0), session.in_view(right * 5.0 + Vec3::Y * 2.0));
    let shaping = session.species().shaping;
    assert_eq!(shaping.envelope.form, EnvelopeForm::Drawn);
    assert!((shaping.size.width.unwrap() - 10.0).abs() < 0.5, "{:?}", shaping.size);

    session.harness.get_by_label("To the envelope").click_accesskit();
    session.wait_until(|app| app.tree.fitter.is_running());
    session.wait_until(|app| !app.tree.fitter.is_running());
    assert_eq!(session.species().shaping.envelope.form, EnvelopeForm::Natural);
    assert_ne!(session.shape(), graphs);
    session.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!((session.shape(), session.species().shaping), (graphs, shaping));
}

#[test]
fn a_recipe_is_switched_on_and_off_and_a_mutation_is_picked_and_taken_back() {
    let mut session = Session::new();
    let original = session.species();
    ["Shaping", "Snag"].into_iter().for_each(|label| session.click(label));
    session.settle();
    assert!(session.drawn().mesh.foliage.is_empty());
    session.click("Snag");
    assert_eq!(session.species(), original);

    ["Mutations…", "Mutation 2"].into_iter().for_each(|label| session.click(label));
    assert_ne!(session.species(), original);
    session.click("Back");
    assert_eq!(session.species(), original);
}

#[test]
fn the_individual_is_undone_and_saved() {
    let mut session = Session::new();
    session.harness.get_by_label("Autumn").click_accesskit();
    session.harness.run_steps(3);
    session.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(session.species().individual.season, Season::Summer);
    session.click("Redo");
    session.keys(Modifiers::COMMAND, Key::S);
    let path = session.choose("mine.ron");
    assert_eq!(eco_io::species::read(&path).unwrap().individual.season, Season::Autumn);
}
