//! Files of every kind, dropped on the window.

use std::path::Path;

use eco_core::forest::EventKind;

use super::*;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/awkward").join(name)
}

impl Session {
    fn drop_paths(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            self.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
        }
        self.wait_until(|app| app.loading_run.is_none());
        self.settle();
    }

    fn on_sample_land() -> Self {
        let mut session = Self::new();
        session.drop_paths([sample("land.tif")]);
        session.click("Use this terrain");
        session.settle();
        session
    }
}

#[test]
fn a_table_of_stems_is_previewed_before_it_is_used() {
    let mut session = Session::on_sample_land();
    session.drop_paths([sample("stems-dbh-mm.csv")]);
    session.harness.get_by_label("diameter, mm");
    session.harness.get_by_label("Map of 4 stems");
    assert!(session.app().forest.document.scenario.events.is_empty());

    // In centimetres the thickest is no tree.
    session.pick_from_list("Unit of diameter", "cm");
    session.settle();
    session.harness.get_by_label("Map of 3 stems");
    session.click("Add the stems");
    session.settle();
    let EventKind::Stems(table) = &session.app().forest.document.scenario.events[0].what else {
        panic!("not stems")
    };
    assert_eq!(table.units["diameter"], "cm");
    assert_eq!(session.forest().plant_count(), 3);
}

#[test]
fn each_awkward_table_shows_its_stems_and_a_refused_one_cannot_be_added() {
    let mut session = Session::on_sample_land();
    for (name, count) in [
        ("stems-degrees.csv", 3),
        ("stems-dead.csv", 3),
        ("stems-ground-height.csv", 2),
        ("stems-fir.csv", 3),
        ("stems.xlsx", 2),
        ("stems-polar.csv", 2),
        ("stems-yx.csv", 2),
    ] {
        session.drop_paths([sample(name)]);
        session.harness.get_by_label(&format!("Map of {count} stems"));
        session.click("Cancel");
    }
    session.drop_paths([sample("stems-xfield.csv")]);
    assert!(session.has("no stem is on the terrain"));
    session.click("Add the stems");
    assert!(session.app().forest.document.scenario.events.is_empty());
}

#[test]
fn terrains_are_opened_with_their_sidecars_and_as_tiles() {
    let mut session = Session::on_sample_land();
    let tile = |name: &str, west: u32| {
        let path = session.folder.path().join("tiles").join(name);
        let text = format!("ncols 2\nnrows 2\nxllcorner {west}\nyllcorner 0\ncellsize 25\n{west} 7\n7 7");
        eco_io::write_bytes(&path, text.as_bytes()).unwrap();
        path
    };
    let tiles = vec![tile("a.asc", 0), tile("b.asc", 50)];
    for (paths, range_m) in [
        (vec![sample("dem-id-column.csv")], [100.0, 102.5]),
        (vec![sample("feet-high.prj"), sample("feet-high.asc")], [12.19, 14.02]),
        (vec![sample("terrarium.png")], [1000.0, 1040.0]),
        (vec![sample("world.tif")], [40.0, 46.0]),
        (vec![sample("grid.bil")], [40.0, 46.0]),
        (vec![session.folder.path().join("tiles")], [0.0, 50.0]),
        (tiles, [0.0, 50.0]),
    ] {
        session.drop_paths(paths.clone());
        let found = session.forest().habitat().site().land().heights().range();
        assert!(glam::Vec2::from(found).abs_diff_eq(range_m.into(), 0.006), "{found:?} from {paths:?}");
        session.click("Cancel");
    }
}

#[test]
fn grammars_are_opened_and_a_foreign_file_is_named() {
    let mut session = Session::new();
    for (name, segments) in
        [("ls-hash-ignore.ron", 4), ("ls-equals.ron", 4), ("twig.lpy", 9), ("twig.l", 2187)]
    {
        session.drop_paths([sample(name)]);
        let tree = eco_core::tree::Skeleton::grow(&session.app().tree.document.species.shape, 1).unwrap();
        assert_eq!(tree.measure().segments, segments, "{name}");
    }
    session.drop_file("paper.pdf", b"%PDF-1.4\n\x01\x02");
    assert!(session.has("seems to be a PDF document"));
}
