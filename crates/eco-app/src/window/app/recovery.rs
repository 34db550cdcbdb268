//! Autosaves both workspaces, and offers to recover what a crashed window left unsaved.

use super::opening::AfterLoading;
use super::{App, Opening, Workspace};
use crate::language::term;
use crate::library::LoadedSpecies;
use crate::window::autosave::{RecoveryFolder, Unsaved, UnsavedRef};
use crate::window::theme;
use crate::work::notes::error_for_window;

impl App {
    pub(super) fn autosave(&mut self) {
        let tree = &self.tree.document;
        let forest = &self.forest.document;
        // Once the user has agreed to quit, whatever is unsaved has been discarded.
        let unsaved = UnsavedRef {
            species: (tree.is_changed() && !self.quitting).then_some((&tree.species, tree.path.as_deref())),
            scenario: (forest.is_changed() && !self.quitting).then_some((
                &forest.scenario,
                forest.path.as_deref(),
                self.forest.timeline.year,
            )),
        };
        // One dialog is enough for a folder that cannot be written.
        if let Some(error) = self.autosave.update(unsaved).filter(|_| !self.autosave_failed) {
            self.autosave_failed = true;
            self.services.jobs.report_error(error_for_window(&error));
        }
    }

    pub(super) fn offer_recovery(&mut self, context: &egui::Context) {
        let now_s = context.input(|input| input.time);
        let unchanged = !self.tree.document.is_changed() && !self.forest.document.is_changed();
        if self.recovery_checks_s.pop_if(|due_s| *due_s <= now_s).is_some()
            && unchanged
            && let Some(recovery) = RecoveryFolder::orphaned(&self.services.library)
        {
            let found = recovery.read();
            self.orphaned = Some((recovery, found));
            self.recovery_checks_s = Vec::new();
        }
        self.recovery_checks_s
            .last()
            .into_iter()
            .for_each(|due_s| context.request_repaint_after_secs((due_s - now_s).max(0.0) as f32));
        let Some((recovery, found)) = self.orphaned.take() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("recovery")).show(context, |ui| {
            ui.set_width(400.0);
            ui.heading(tr!("recovery-recover-your-unsaved-work"));
            ui.label(tr!("recovery-sylva-did-not-close"));
            match &found {
                Ok(Unsaved { species, scenario }) => {
                    species.iter().for_each(|(species, _)| {
                        _ = ui.strong(tr!("recovery-species", name = term(&species.name)))
                    });
                    scenario
                        .iter()
                        .for_each(|(.., year)| _ = ui.strong(tr!("recovery-forests-scenario-in-year", year)));
                }
                Err(error) => _ = theme::warning(ui, error_for_window(error)),
            }
            ui.add_space(6.0);
            let answers = ui.horizontal(|ui| {
                [
                    theme::button_if(
                        ui,
                        found.is_ok(),
                        tr!("recovery-recover"),
                        tr!("recovery-continue-where-you-were"),
                    ),
                    theme::button(
                        ui,
                        tr!("recovery-discard"),
                        tr!("recovery-delete-these-changes-permanently"),
                    ),
                    theme::button(
                        ui,
                        tr!("recovery-not-now"),
                        &tr!("recovery-ask-again-next-time", file = recovery.path.display()),
                    ),
                ]
            });
            answers.inner
        });
        match (dialog.inner, found) {
            ([true, ..], Ok(unsaved)) => {
                match unsaved.scenario.as_ref().and_then(|(_, origin, _)| origin.clone()) {
                    Some(run) if eco_io::run::is_saved_run(&run) => {
                        self.load_run(context, run, AfterLoading::Recover(recovery, unsaved.into()))
                    }
                    origin => {
                        let origin =
                            origin.and_then(|path| Opening::read(&self.services.library, &path).ok());
                        self.recover(recovery, unsaved, origin);
                    }
                }
            }
            ([_, true, _], _) => recovery.delete(),
            ([.., later], found) => self.orphaned = (!later).then_some((recovery, found)),
        }
    }

    /// Opens the original files and applies the recovered work as an edit, which can be undone or saved.
    pub(super) fn recover(
        &mut self,
        recovery: RecoveryFolder,
        unsaved: Unsaved,
        scenario_origin: Option<Opening>,
    ) {
        self.autosave.adopt(recovery, unsaved.clone());
        if let Some((scenario, _, year)) = unsaved.scenario {
            if let Some(opening) = scenario_origin {
                self.show(opening);
            }
            self.workspace = Workspace::Forest;
            self.forest.document.scenario = scenario;
            self.forest.timeline.go_to(year);
        }
        if let Some((species, origin)) = unsaved.species {
            let preset = LoadedSpecies {
                species: eco_io::presets::species(&species.name).unwrap_or_default(),
                file: None,
                notes: Vec::new(),
            };
            let reopened = origin.and_then(|path| Opening::read(&self.services.library, &path).ok());
            self.show(reopened.unwrap_or(Opening::Species(preset.into())));
            self.tree.document.species = species;
        }
    }
}
