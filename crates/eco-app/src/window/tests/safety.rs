use super::*;

impl Session {
    /// Ends the program without warning, as a panic does, and starts it again.
    fn crash(&mut self) {
        *self.harness.state_mut() = None;
        self.harness.run_steps(5);
    }

    fn change_the_tree(&mut self) {
        let point = self.place("Strand share over g, point 2");
        self.drag(point, point + vec2(0.0, 30.0));
    }

    fn unsaved_folders(&self) -> usize {
        self.folder.path().join("home/unsaved").read_dir().map_or(0, Iterator::count)
    }
}

#[test]
fn unsaved_work_is_recoverable_after_a_crash_until_it_is_saved_or_discarded() {
    let mut session = Session::new();
    session.drop_file("own.ron", include_bytes!("../../../../../presets/species/beech.ron"));
    session.settle();
    session.change_the_tree();
    ["Forest", "Lessons…", "old-field"].into_iter().for_each(|label| session.click(label));
    session.settle();
    session.click("Next seed");
    session.type_number("Year", "4");
    let work = |app: &App| {
        (
            app.tree.document.species.clone(),
            app.tree.document.path.clone(),
            app.forest.document.scenario.clone(),
            app.forest.timeline.year,
        )
    };
    let before = work(session.app());
    // A second window leaves the work of one that is running alone.
    let library = session.app().services.library.clone();
    let unsaved = session.folder.path().join("home/unsaved");
    session.wait_until(|_| {
        unsaved
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .any(|folder| folder.path().join("scenario.ron").exists())
    });
    assert!(crate::window::autosave::RecoveryFolder::orphaned(&library).is_none());

    for answer in ["Not now", "Recover", "Recover"] {
        session.crash();
        session.click(answer);
        assert_eq!(work(session.app()) == before, answer == "Recover");
    }
    session.keys(Modifiers::COMMAND, Key::S);
    assert_eq!(eco_io::species::read(&session.folder.path().join("own.ron")).unwrap(), before.0);
    session.crash();
    assert!(session.harness.query_by_label("the species beech").is_none());
    session.click("Discard");
    assert_eq!(session.unsaved_folders(), 0);

    session.change_the_tree();
    session.keys(Modifiers::COMMAND, Key::Q);
    session.click("Discard changes");
    session.crash();
    assert_eq!(session.unsaved_folders(), 0);
}

#[test]
fn the_window_survives_a_lost_device_and_a_size_of_one_pixel() {
    let mut session = Session::new();
    let shared = session.app().services.renderer.clone();
    shared.with(|renderer| Ok(renderer.gpu().clone())).unwrap().lose();
    session.change_the_tree();
    session.settle();
    let edited = session.app().tree.document.species.clone();
    assert_eq!(session.drawn().measures, eco_core::tree::Skeleton::grow(&edited.shape, 1).unwrap().measure());
    for size in [vec2(1.0, 1.0), vec2(1280.0, 720.0)] {
        session.harness.set_size(size);
        session.settle();
    }
    session.click("Screenshot");
    let picture = session.choose("after.png");
    session.settle();
    let picture = image::open(picture).unwrap().into_rgb8();
    let crown = image::imageops::crop_imm(&picture, picture.width() / 2 - 30, picture.height() / 3, 60, 60);
    let [red, green, blue] = image::imageops::thumbnail(&*crown, 1, 1).get_pixel(0, 0).0;
    assert!(green > red, "{red}, {green}, {blue}");
    assert!(green > blue, "{red}, {green}, {blue}");
    assert_eq!(shared.devices_lost(), 1);
    assert_eq!(session.app().tree.document.species, edited);
    assert_eq!(session.app().services.jobs.errors, [""; 0]);
    assert_eq!(session.app().tree.viewport.renderer.panes.len(), 1);
}

#[test]
fn a_cancelled_export_leaves_only_whole_files_and_a_sidecar_file_is_not_replaced_unasked() {
    let mut session = Session::new();
    ["Export…", "Growth", "512", "Export to…"].into_iter().for_each(|label| session.click(label));
    let frames = session.choose("frames");
    session.wait_until(|_| frames.join("frame_0000.png").exists());
    session.click("Cancel");
    session.settle();
    let files: Vec<_> = frames.read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert!(files.len() < 96, "{} files", files.len());
    assert!(files.iter().all(|file| image::open(file).is_ok()), "{files:?}");
    assert_eq!(session.app().services.jobs.errors, [""; 0]);

    let bark = session.folder.path().join("tree_bark.png");
    std::fs::write(&bark, "precious").unwrap();
    ["Export…", "OBJ", "Export to…"].into_iter().for_each(|label| session.click(label));
    let model = session.choose("tree.obj");
    session.harness.get_by_label_contains("tree_bark.png already exists");
    session.click("Cancel");
    assert!(!model.exists());
    assert_eq!(std::fs::read(&bark).unwrap(), b"precious");
}

#[test]
fn a_panic_in_an_export_is_shown_and_the_viewport_draws_on_a_new_device() {
    let mut session = Session::new();
    let shared = session.app().services.renderer.clone();
    session.app_mut().services.jobs.start(move |_| shared.with(|_| panic!("in the middle of drawing")));
    session.settle();
    session
        .harness
        .get_by_label_contains("the export stopped on an internal error (in the middle of drawing)");
    session.click("OK");
    assert_eq!(session.app().services.renderer.devices_lost(), 1);

    let before = session.drawn().measures;
    session.change_the_tree();
    session.settle();
    let error = &session.app().tree.viewport.renderer.error;
    assert!(error.is_none(), "{error:?}");
    assert_ne!(session.drawn().measures, before);
}

#[test]
fn help_says_where_the_log_is() {
    let mut session = Session::new();
    session.click("Help");
    let log = session.folder.path().join("home").join("sylva.log");
    session.harness.get_by_label_contains(&log.display().to_string());
}

#[test]
fn a_damaged_run_is_reported_and_changes_to_a_run_are_recovered() {
    let mut session = Session::new();
    session.drop_file("damaged.sylva", b"not a run");
    assert_eq!(session.app().services.jobs.errors.len(), 1);
    session.click("OK");

    session.drop_file("kept.sylva", include_bytes!("../../../../../tests/fixtures/run-v1.sylva"));
    session.app_mut().forest.document.scenario.seed += 1;
    session.harness.run_steps(2);
    let edited = session.app().forest.document.scenario.clone();
    session.crash();
    session.click("Recover");
    session.wait_until(|app| app.loading_run.is_none());
    let document = &session.app().forest.document;
    assert_eq!(document.scenario, edited);
    assert_eq!(document.path, Some(session.folder.path().join("kept.sylva")));
}

#[test]
fn closing_a_minimised_window_with_unsaved_work_shows_it_and_asks() {
    let mut session = Session::new();
    session.change_the_tree();
    let context = session.harness.ctx.clone();
    let mut input = egui::RawInput::default();
    let window = input.viewports.entry(egui::ViewportId::ROOT).or_default();
    window.minimized = Some(true);
    window.events.push(egui::ViewportEvent::Close);
    let output = context.run_logic(&input, |context| session.app_mut().intercept_close(context));
    let commands = &output.viewport_commands[&egui::ViewportId::ROOT];
    assert!(commands.contains(&egui::ViewportCommand::CancelClose), "{commands:?}");
    assert!(commands.contains(&egui::ViewportCommand::Minimized(false)), "{commands:?}");
    session.harness.run_steps(3);
    assert!(session.has("Save the changes to"));
}
