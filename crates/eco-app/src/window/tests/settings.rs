//! The language, what the window remembers, and the keyboard.

use std::collections::BTreeSet;

use egui_kittest::kittest::NodeT;

use super::*;
use crate::language::{self, term};

const OWN_PROCESS_VARIABLE: &str = "SYLVA_TEST_OWN_PROCESS";

impl Session {
    fn labels(&self) -> BTreeSet<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        nodes.flat_map(|node| node.label().into_iter().chain(node.value())).collect()
    }

    fn click_button(&mut self, label: &str) {
        let place =
            self.harness.get_all_by_role_and_label(Role::Button, label).next().unwrap().rect().center();
        self.click_at(place, PointerButton::Primary, 1);
    }
}

#[test]
fn in_slovene_no_panel_shows_an_english_label() {
    // The language is one for the whole process, and the other tests need English.
    if std::env::var_os(OWN_PROCESS_VARIABLE).is_none() {
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.arg("in_slovene_no_panel").env(OWN_PROCESS_VARIABLE, "1").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        return assert!(report.contains("ok. 1 passed"), "{report}");
    }
    let mut session = Session::new();
    for label in ["Settings", "Slovenščina"] {
        session.click(label);
    }
    session.keys(Modifiers::NONE, Key::Escape);
    let mut shown = session.labels();
    for tab in ["Oblikovanje", "Organi", "Izvozi\u{a0}…"] {
        session.click_button(tab);
        shown.extend(session.labels());
    }
    session.keys(Modifiers::NONE, Key::Escape);
    let lesson = eco_io::presets::scenario("thinning").unwrap();
    session.app_mut().show(crate::window::app::Opening::Scenario(lesson.into(), None));
    session.wait_until(|app| app.workspace == Workspace::Forest && app.forest.simulation.latest.is_some());
    for tab in ["Teren", "Podnebje", "Vrste", "Pogled", "Meritve", "Dogodki", "Odkazilo", "Primerjava"] {
        session.click_button(tab);
        shown.extend(session.labels());
    }

    assert!(shown.len() > 250, "{}", shown.len());
    for expected in ["Gravimorfizem", "smreka", "Temeljnica", "Kaj storiti"] {
        assert!(shown.contains(expected), "{expected}");
    }
    assert!(shown.iter().any(|label| label.starts_with("Na 2,6 ha posadimo smreko")));
    let has_point = |label: &&String| language::with_decimal_mark((*label).clone()) != **label;
    let english = shown.iter().filter(|label| term(label) != *label || has_point(label));
    // The name of the species is shown as it is in its file, where it can be edited.
    assert_eq!(Vec::from_iter(english), ["beech"]);
}

#[test]
fn the_workspace_the_theme_the_text_size_and_the_panels_are_remembered() {
    let mut session = Session::new();
    let width = |session: &Session| session.harness.get_by_label("Tree view").rect().left();
    let edge = Pos2::new(width(&session) - 1.0, 400.0);
    session.drag(edge, edge + vec2(60.0, 0.0));
    let widened = width(&session);
    assert!(widened > edge.x + 50.0, "{widened}");
    assert!(session.harness.query_by_label("Life span").is_none());
    for label in ["Branches", "Foliage", "Ecology", "Settings", "Light"] {
        session.click(label);
    }
    session.keys(Modifiers::NONE, Key::Escape);
    session.app_mut().remember();

    let Session { harness, folder } = session;
    drop(harness);
    let mut session = Session::in_folder(folder, |_| SharedRenderer::default());
    assert_eq!(session.harness.ctx.theme(), egui::Theme::Light);
    assert!((width(&session) - widened).abs() <= 1.0);
    assert!(session.harness.query_all_by_label("Life span").next().is_some());

    session.click("Settings");
    session.click("130%");
    session.app_mut().workspace = Workspace::Forest;
    session.app_mut().remember();
    let preferences = Preferences::read(&session.folder.path().join("home"));
    assert_eq!((preferences.workspace, preferences.text_size), (Workspace::Forest, 1.3));
}

#[test]
fn damaged_preferences_give_a_window_that_can_be_used() {
    let folder = tempfile::tempdir().unwrap();
    let read = |text: &str| {
        std::fs::write(folder.path().join("preferences.json"), text).unwrap();
        Preferences::read(folder.path())
    };
    assert_eq!(read("{\"light_theme\": tr"), Preferences::default());
    let absurd =
        read(r#"{"text_size": 0, "size": [-5, 1e30], "light_theme": true, "of_a_later_version": 1}"#);
    assert_eq!((absurd.text_size, absurd.size, absurd.light_theme), (0.5, [900.0, 8192.0], true));
}

#[test]
fn the_keyboard_alone_presses_a_button_and_drags_a_point_of_a_graph() {
    let mut session = Session::new();
    let tab_to = |session: &mut Session, label: &str| {
        let mut visited = Vec::new();
        for _ in 0..150 {
            session.keys(Modifiers::NONE, Key::Tab);
            if session.harness.get_by_label(label).is_focused() {
                return;
            }
            let mut nodes = session.harness.root().children_recursive();
            visited.push(nodes.find(|node| node.is_focused()).and_then(|node| node.accesskit_node().label()));
        }
        panic!("Tab does not reach {label}, but {visited:?}");
    };
    let seed = session.app().tree.document.species.individual.seed;
    tab_to(&mut session, "Next");
    session.keys(Modifiers::NONE, Key::Enter);
    assert_eq!(session.app().tree.document.species.individual.seed, seed + 1);

    tab_to(&mut session, "Description");
    session.harness.run_steps(30);
    assert!(session.place("Description").y < 690.0, "the panel scrolls to the focus");

    let before = session.shape().strand_share.g.0[0].1;
    tab_to(&mut session, "Strand share over g");
    session.keys(Modifiers::NONE, Key::F6);
    let way = session.place("Strand share over g, point 1") - session.place("Strand share over g");
    for (points, key) in [(-way.x, Key::ArrowLeft), (-way.y, Key::ArrowUp)] {
        (0..(points / 8.0).round() as u32).for_each(|_| session.keys(Modifiers::NONE, key));
    }
    for key in [Key::Space, Key::ArrowDown, Key::ArrowDown, Key::ArrowDown, Key::Space, Key::F6] {
        session.keys(Modifiers::NONE, key);
    }
    assert!(session.shape().strand_share.g.0[0].1 < before - 0.01);
}
