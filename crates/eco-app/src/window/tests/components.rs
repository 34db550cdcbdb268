use eco_core::tree::components::{ComponentGraph, Slot};

use super::*;

impl Session {
    fn plant(&self) -> ComponentGraph {
        let Shape::Components(graph) = &self.app().tree.document.species.shape else {
            panic!("another model")
        };
        graph.clone()
    }

    fn parts_drawn(&mut self) -> usize {
        self.settle();
        self.drawn().skeleton.parts().count()
    }
}

/// The steps of docs/tutorial-flower.md.
#[test]
fn an_empty_organ_becomes_a_flower_on_a_tree() {
    let mut session = Session::new();
    for label in ["Organs", "Add organ", "Empty", "+ Stem", "+ Whorl", "+ Blade", "Node stem", "+ Body"] {
        session.click(label);
    }
    // Its stalk, five petals and a centre, and the twig that holds it.
    assert_eq!(session.parts_drawn(), 8);

    session.click("Node whorl");
    let row = session.harness.get_by_role_and_label(Role::Slider, "Count").rect();
    session.click_at(row.right_center() + vec2(30.0, 0.0), PointerButton::Primary, 1);
    session.enter("6");
    assert_eq!(session.parts_drawn(), 9);
    for label in ["Vary Spread", "Age"] {
        session.click_at(
            session.harness.get_by_role_and_label(Role::Button, label).rect().center(),
            PointerButton::Primary,
            1,
        );
    }
    assert!(session.harness.query_by_label("Spread × over age").is_some());

    session.click("On the tree");
    session.settle();
    let tree = session.drawn();
    assert!(tree.measures.height_m > 10.0);
    assert!(tree.mesh.organs.batches.iter().map(|batch| batch.copies()).sum::<usize>() > 1000);

    session.type_number("Year", "1.5");
    session.settle();
    assert_eq!(session.drawn().mesh.organs.triangles(), 0);
}

#[test]
fn components_are_wired_copied_picked_and_removed() {
    let mut session = Session::new();
    session.drop_file("own.ron", br#"(shape: Components(children: [(to: "stem")], components: [(name: "stem", kind: Stem(length: 1, width: 0.1)), (name: "fruit", kind: Body(length: 0.3, width: 0.3))]))"#);
    assert_eq!(session.parts_drawn(), 1);

    session.drag(session.place("Tip of stem"), session.place("Node fruit"));
    assert_eq!(session.parts_drawn(), 2);
    assert_eq!(session.plant().components[0].children[0].slot, Slot::Tip);

    // A wire that closes a cycle gets a depth, so the graph stays finite.
    session.drag(session.place("Tip of fruit"), session.place("Node stem"));
    assert_eq!(session.plant().components[1].children[0].depth, Some(2));
    assert_eq!(session.parts_drawn(), 6);

    session.click("Reset view");
    session.settle();
    session.click("Tree view");
    assert_eq!(session.app().tree.components.selected, Some(0), "the middle of the plant is its second stem");

    session.click("Node fruit");
    session.click("Copy");
    assert_eq!(session.plant().components[2].name, "fruit 2");
    session.click("Remove");
    session.click("Node fruit");
    session.click("Remove");
    assert_eq!(session.parts_drawn(), 1);

    session.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(session.parts_drawn(), 6);
}
