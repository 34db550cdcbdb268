//! The Forest workspace with the calibrated model.

use eco_core::forest::{CalibratedSettings, ClimateSource, EventKind, ModelKind, Scenario};
use glam::Vec2;

use super::*;

/// A level hectare, as an ESRI ASCII grid.
fn plain(altitude_m: u32) -> Vec<u8> {
    let heights = format!("{altitude_m} ").repeat(400);
    format!("ncols 20\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 5\n{heights}").into_bytes()
}

/// A table whose mean temperature is 6.5 °C and whose precipitation adds up to 960 mm, if it has all 12 months.
fn climate_table(months: usize) -> Vec<u8> {
    let temperatures = [-3, -2, 2, 6, 11, 14, 16, 15, 12, 7, 2, -2];
    let rows = (1..).zip(temperatures).take(months).map(|(month, celsius)| format!("{month},{celsius},80\n"));
    (String::from("month,t_c,p_mm\n") + &rows.collect::<String>()).into_bytes()
}

impl Session {
    /// On a level hectare with a typed climate.
    fn on_plain(temperature_c: &str, precipitation_mm: &str) -> Self {
        let mut session = Self::new();
        session.drop_file("plain.asc", &plain(500));
        session.simulate();
        session.click("Typed");
        session.type_number("Temperature", temperature_c);
        session.type_number("Precipitation", precipitation_mm);
        session.click("Use this terrain");
        session.settle();
        session
    }

    /// Waits for the simulation, but not for its picture.
    pub(super) fn simulate(&mut self) {
        self.wait_until(|app| !app.forest.simulation.is_busy());
    }

    pub(super) fn click_and_simulate(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
            self.simulate();
        }
    }

    pub(super) fn scenario(&self) -> &Scenario {
        &self.app().forest.document.scenario
    }

    fn settings(&self) -> &CalibratedSettings {
        self.scenario().model.calibrated().unwrap()
    }

    pub(super) fn has(&self, label: &str) -> bool {
        self.harness.query_all_by_label_contains(label).next().is_some()
    }

    pub(super) fn pick_from_list(&mut self, list: &str, option: &str) {
        let list = self.harness.get_by_role_and_label(Role::ComboBox, list).rect().center();
        self.click_at(list, PointerButton::Primary, 1);
        let exact = self.harness.query_by_label(option);
        let option = exact.unwrap_or_else(|| self.harness.get_by_label_contains(option)).rect().center();
        self.click_at(option, PointerButton::Primary, 1);
        self.simulate();
    }

    /// Selects the living tree that `key` ranks highest, without aiming at it through the canopy.
    fn select_tree(&mut self, key: impl Fn(&eco_core::forest::Individual) -> f32) {
        let tree = self.forest().individuals().max_by(|a, b| key(a).total_cmp(&key(b))).unwrap();
        let selection = crate::window::forest::Selection::Plant(tree, self.forest().year());
        self.app_mut().forest.viewport.selection = Some(selection);
        self.simulate();
    }
}

#[test]
fn the_workspace_opens_calibrated_and_a_switch_of_model_is_one_step_that_keeps_land_events_and_seed() {
    let mut session = Session::new();
    session.click_and_simulate(&["Forest", "Next seed", "Events", "Climate shift", "Species"]);
    assert_eq!(session.forest().model(), ModelKind::Calibrated);
    assert_eq!(session.forest().census().len(), 15);
    assert!(session.has("Chart: Basal area"));
    assert!(!session.has("Ecology"));
    let calibrated = session.scenario().clone();

    session.click_and_simulate(&["Classic (illustrative)"]);
    assert_eq!(session.forest().model(), ModelKind::Classic);
    assert!(session.has("Ecology"));
    assert!(session.has("Chart: Cover"));
    let classic = session.scenario();
    assert_eq!(classic.species, ["shrub", "maple", "beech", "spruce"]);
    assert_eq!(classic.terrain, calibrated.terrain);
    assert_eq!(classic.events, calibrated.events);
    assert_eq!(classic.seed, calibrated.seed);

    session.click("Undo");
    assert_eq!(*session.scenario(), calibrated);
    session.click_and_simulate(&["Redo", "Calibrated"]);
    assert_eq!(*session.scenario(), calibrated);
}

#[test]
fn a_terrain_asks_for_its_climate_which_is_a_station_or_a_table() {
    let mut session = Session::new();
    let first = session.scenario().clone();
    session.drop_file("plain.asc", &plain(1594));
    session.simulate();
    assert!(session.has("plain.asc lies between 1,594 m and 1,594 m."));
    session.click("Cancel");
    assert_eq!(*session.scenario(), first);

    session.drop_file("plain.asc", &plain(1594));
    session.simulate();
    session.pick_from_list("Weather station", "Lugano");
    assert_eq!(session.settings().climate, ClimateSource::Station("lugano".to_owned()));
    session.harness.get_by_label("Climate diagram");

    std::fs::write(session.folder.path().join("short.csv"), climate_table(11)).unwrap();
    session.click("Own table…");
    session.choose("short.csv");
    session.simulate();
    let error = session.app().forest.simulation.error.clone().unwrap();
    assert!(error.contains("short.csv"), "{error}");

    session.drop_file("own.csv", &climate_table(12));
    session.simulate();
    assert!(session.has("At 1,594 m: 6.5 °C, 960 mm a year"));
    session.click_and_simulate(&["Use this terrain"]);

    // A station 1,000 m lower makes the land about 5 °C colder.
    session.app_mut().forest.document.scenario.model.calibrated_mut().unwrap().rules.climate_altitude =
        Some(594.0);
    session.simulate();
    assert!(session.has("At 1,594 m: 1.4 °C, 960 mm a year"));
    ["Undo", "Undo"].into_iter().for_each(|label| session.click(label));
    assert_eq!(*session.scenario(), first);
}

#[test]
fn a_species_borrows_a_calibration_and_takes_a_typed_site_index() {
    let mut session = Session::on_plain("8", "1000");
    let panel_bottom = session.place("Add another…").y;
    assert!(panel_bottom < 690.0, "fifteen species reach down to {panel_bottom}");
    session.click_and_simulate(&["None", "Add another…", "willow"]);
    session.pick_from_list("Calibration of willow", "as oak");
    session.click_and_simulate(&["Set the site index of willow"]);
    session.type_number("Site index of willow", "17");
    session.simulate();
    let species = &session.forest().plan().calibrated().unwrap().species;
    assert_eq!(species.len(), 1);
    assert_eq!(species[0].calibration.name, "oak");
    assert_eq!(species[0].site_index_m, Some(17.0));

    let tick = session.harness.get_by_role_and_label(Role::CheckBox, "willow").rect().center();
    session.click_at(tick, PointerButton::Primary, 1);
    session.simulate();
    assert!(session.settings().site_index.is_empty());
    assert!(session.settings().calibrations.is_empty());
}

#[test]
fn the_inspector_names_shade_and_a_clicked_tree_has_its_measures() {
    let mut session = Session::on_plain("8.5", "1100");
    session.click_and_simulate(&["None", "beech"]);
    session.go_to(100);
    session.settle();
    let basal_area = session.forest().stand().unwrap().total.basal_area_m2_ha;
    assert!(basal_area > 5.0, "{basal_area}");
    session.harness.get_by_label(&format!("{basal_area:.1} m²/ha"));

    let near_middle =
        session.forest().individuals().filter(|tree| tree.place.distance(Vec2::splat(50.0)) < 25.0);
    let tallest = near_middle.max_by(|a, b| a.height_m.total_cmp(&b.height_m)).unwrap();
    session.pick_at(tallest.place, 0.95 * tallest.height_m);
    let (picked, _) = session.app().forest.viewport.selection.unwrap().selected_plant().unwrap();
    assert!(picked.place.distance(tallest.place) < 15.0, "{picked:?} is far from {tallest:?}");
    session.harness.get_by_label(&format!("{:.1} cm", picked.dbh_cm.unwrap()));

    // A seedling beside the stem of the tallest tree stands in its shade.
    session
        .select_tree(|tree| if tree.height_m < 1.0 { -tree.place.distance(tallest.place) } else { f32::MIN });
    assert!(session.has("Shade holds it back most"));
    assert!(session.has("It is overtopped by the beech"));
}

#[test]
fn the_inspector_names_cold_and_drought_on_bare_ground_and_in_a_death() {
    let mut session = Session::on_plain("-5", "1500");
    session.pick_at(Vec2::splat(50.0), 0.0);
    assert_eq!(session.harness.query_all_by_label("fails: too cold").count(), 15);

    session.click_and_simulate(&["None", "spruce", "Climate"]);
    session.type_number("Temperature", "1.5");
    session.go_to(12);
    session.select_tree(|tree| tree.height_m);
    assert!(session.has("Cold holds it back most"));

    session.click_and_simulate(&["Events", "Step", "Climate shift"]);
    let EventKind::Climate(shift) = &mut session.app_mut().forest.document.scenario.events[0].what else {
        panic!("not a climate shift")
    };
    shift.warmer = 10.0;
    shift.drier = 0.9;
    session.go_to(60);
    assert!(session.has("Year 13: +10.0 °C, 90% drier"));
    assert!(session.has(", of drought"));
}

#[test]
fn a_climate_overlay_has_a_legend_and_a_readout_and_its_layer_is_exported() {
    let mut session = Session::on_plain("8", "1000");
    session.click("View");
    session.pick_from_list("Overlay", "Site index of spruce");
    session.settle();
    assert!(session.has("Legend: Site index"));
    let spruce = session.scenario().species.iter().position(|name| name == "spruce").unwrap();
    let site_index_m = session.forest().site_report(Vec2::splat(50.0)).unwrap().species[spruce].site_index_m;
    session.harness.hover_at(session.screen_position(Vec2::splat(50.0), 0.0));
    session.harness.run_steps(2);
    assert!(session.has(&format!("site index {site_index_m:.1} m")));

    ["Export…", "Layers", "Export to…"].into_iter().for_each(|label| session.click(label));
    let folder = session.choose("layers");
    session.settle();
    assert!(folder.join("drought.tif").exists());
}
