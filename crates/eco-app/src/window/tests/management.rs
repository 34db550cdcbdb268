//! Measuring, marking and comparing in the window.

use eco_core::forest::{EventKind, Scenario};

use super::*;
use crate::work::results::{Future, RunResults};

impl Session {
    fn in_thinning_lesson(year: &str) -> Self {
        let mut session = Self::new();
        for label in ["Forest", "Lessons…", "thinning"] {
            session.click(label);
        }
        session.go_to_year(year);
        session
    }

    fn go_to_year(&mut self, year: &str) {
        self.type_number("Year", year);
        self.simulate();
    }

    fn future(&self, future: Future) -> &RunResults {
        self.app().forest.simulation.latest.as_ref().unwrap().results_of(future)
    }

    fn basal_areas(&self) -> [f32; 2] {
        [Future::A, Future::B].map(|future| self.future(future).stand().unwrap().total.basal_area_m2_ha)
    }
}

#[test]
fn the_steps_of_the_thinning_lesson_give_two_futures_and_their_bands() {
    let mut session = Session::in_thinning_lesson("30");
    session.click_and_simulate(&["Compare", "Branch in year 30", "Events", "Thinning"]);
    let slider = session.harness.get_by_role_and_label(Role::Slider, "Basal area left").rect();
    session.click_at(slider.right_center() + vec2(36.0, 0.0), PointerButton::Primary, 1);
    session.enter("35");
    session.click_at(
        session.harness.get_by_role_and_label(Role::CheckBox, "Repeat").rect().center(),
        PointerButton::Primary,
        1,
    );
    session.go_to_year("50");
    let [a, b] = session.basal_areas();
    assert!(a > 50.0 && (b - 35.0).abs() < 0.1, "{a} and {b}");
    assert_eq!(session.scenario().events.len(), 1);
    session.go_to_year("29");
    assert_eq!(session.future(Future::A).stand(), session.future(Future::B).stand());
    session.go_to_year("50");
    assert_eq!(session.basal_areas(), [a, b]);
    session.settle();
    assert!(session.app().forest.viewport.renderer.frame_info().unwrap().displayed.beside.is_some());

    session.click_at(
        session.harness.get_by_role_and_label(Role::Button, "Carbon").rect().center(),
        PointerButton::Primary,
        1,
    );
    session.click("Difference");
    assert!(session.has("Chart: Carbon: B − A"));
    session.click("Compare");
    session.type_number("Seeds", "2");
    session.click("Run them");
    session.wait_until(|app| !app.forest.studies.is_busy());
    assert!(session.has("Chart: Carbon: mean and range of 2 seeds"));

    session.click_and_simulate(&["Keep only B"]);
    let Scenario { branch, events, .. } = session.scenario();
    assert!(branch.is_none() && events[1].every == Some(10));
    assert_eq!(session.basal_areas(), [b, b]);
    assert!(!session.has("mean and range of"));
}

#[test]
fn marked_trees_are_felled_and_thirty_years_are_watched() {
    let mut session = Session::in_thinning_lesson("40");
    session.click("Mark");
    let middle = session.place("Forest view");
    for offset in [-60.0, 0.0, 60.0, 0.0] {
        session.click_at(middle + vec2(offset, 0.0), PointerButton::Primary, 1);
    }
    assert!(session.has("Marked: 2 to fell, 0 to keep"));
    let before = session.future(Future::A).clone();
    session.click_and_simulate(&["Fell them"]);
    let after = session.future(Future::A);
    assert_eq!(after.forest.plant_count(), before.forest.plant_count() - 2);
    assert!(after.stand().unwrap().total.harvested_m3_ha > 0.0);

    session.app_mut().forest.timeline.years_per_s = 200.0;
    session.click("Watch 30 years");
    session.wait_until(|app| !app.forest.timeline.playing && !app.forest.simulation.is_busy());
    assert_eq!(session.app().forest.simulation.year(), 70);
    session.click("Play");
    session.wait_until(|app| !app.forest.timeline.playing && !app.forest.simulation.is_busy());
    assert_eq!(session.app().forest.simulation.year(), 100);

    session.go_to_year("40");
    session.click_and_simulate(&["Undo"]);
    assert!(session.has("Marked: 2 to fell"));
}

#[test]
fn a_plot_a_transect_and_a_picked_tree_are_measured_back_to_year_0() {
    let mut session = Session::in_thinning_lesson("40");
    let middle = session.place("Forest view");
    session.click_and_simulate(&["Measure", "Draw a plot"]);
    session.drag(middle - vec2(80.0, 40.0), middle + vec2(80.0, 40.0));
    session.simulate();
    let plot = session.scenario().plot.unwrap();
    let results = session.future(Future::A);
    assert_eq!(results.stands().len(), 41);
    assert_eq!(
        results.stand().unwrap().total.stems_ha,
        results.forest.stand_in(&plot).unwrap().total.stems_ha
    );

    session.click("Draw a transect");
    session.drag(middle - vec2(100.0, 0.0), middle + vec2(100.0, 0.0));
    session.simulate();
    assert!(session.has("Chart: Profile of a strip 10 m wide in year 40"));

    assert!(session.app().forest.charts.is_large);
    session.click_at(session.place("Forest view"), PointerButton::Primary, 1);
    session.wait_until(|app| app.forest.viewport.selection.is_some());
    session.click_and_simulate(&["Its height"]);
    let years = session.future(Future::A).tree.clone().unwrap();
    assert_eq!(years.len(), 41);
    assert!(years.is_sorted_by(|(_, young), (_, old)| young.height_m <= old.height_m));

    session.drop_file("yield.csv", b"age,top height,volume\n20,9,40\n40,19,260\n");
    session.simulate();
    assert_eq!(session.future(Future::A).yield_table.as_ref().unwrap().curves.len(), 1);
}

#[test]
fn a_fire_starts_where_the_land_is_clicked() {
    let mut session = Session::in_thinning_lesson("40");
    session.click_and_simulate(&["Events", "Wildfire"]);
    session.click_at(session.place("Forest view") + vec2(-100.0, 0.0), PointerButton::Primary, 1);
    session.simulate();
    let EventKind::Wildfire(fire) = &session.scenario().events[1].what else { panic!("not a fire") };
    assert!((20.0..70.0).contains(&fire.x.unwrap()), "{fire:?}");
    assert!(session.future(Future::A).forest.charring().is_some());
}
