//! Autosaves both workspaces, and offers back what an earlier window left unsaved.

use std::path::PathBuf;

use super::{App, Opening, Workspace};
use crate::library::LoadedSpecies;
use crate::window::autosave::{Shelf, Unsaved};
use crate::window::theme;

impl App {
    pub(super) fn autosave(&mut self) {
        let (tree, forest) = (&self.tree.document, &self.forest.document);
        // Leaving has been agreed to, with whatever is unsaved.
        let unsaved = Unsaved {
            species: (tree.is_changed() && !self.leaving).then(|| (tree.species.clone(), tree.path.clone())),
            scenario: (forest.is_changed() && !self.leaving)
                .then(|| (forest.scenario.clone(), forest.path.clone(), self.forest.timeline.year)),
        };
        // One dialog is enough for a folder that cannot be written.
        if let Some(error) = self.autosave.keep(unsaved).filter(|_| !self.autosave_failed) {
            self.autosave_failed = true;
            self.services.jobs.report_error(format!("{error:#}"));
        }
    }

    pub(super) fn offer_recovery(&mut self, context: &egui::Context) {
        let now_s = context.input(|input| input.time);
        let untouched = !self.tree.document.is_changed() && !self.forest.document.is_changed();
        if self.searches_s.pop_if(|due_s| *due_s <= now_s).is_some()
            && untouched
            && let Some(shelf) = Shelf::abandoned(&self.services.library)
        {
            let found = shelf.read();
            (self.abandoned, self.searches_s) = (Some((shelf, found)), Vec::new());
        }
        self.searches_s
            .last()
            .into_iter()
            .for_each(|due_s| context.request_repaint_after_secs((due_s - now_s).max(0.0) as f32));
        let Some((shelf, found)) = self.abandoned.take() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("recovery")).show(context, |ui| {
            ui.set_width(400.0);
            ui.heading("Recover your unsaved work?");
            ui.label("Sylva did not close in the usual way. It kept your changes to:");
            match &found {
                Ok(Unsaved { species, scenario }) => {
                    species
                        .iter()
                        .for_each(|(species, _)| _ = ui.strong(format!("the species {}", species.name)));
                    scenario.iter().for_each(|(.., year)| {
                        _ = ui.strong(format!("the forest's scenario, in year {year}"))
                    });
                }
                Err(error) => _ = ui.colored_label(theme::WARNING, format!("{error:#}")),
            }
            ui.add_space(6.0);
            let answers = ui.horizontal(|ui| {
                [
                    theme::button_if(ui, found.is_ok(), "Recover", "Go on where you were."),
                    theme::button(ui, "Discard", "Delete these changes for good."),
                    theme::button(
                        ui,
                        "Not now",
                        &format!("Ask again next time. They stay in {}.", shelf.folder.display()),
                    ),
                ]
            });
            answers.inner
        });
        match (dialog.inner, found) {
            ([true, ..], Ok(unsaved)) => {
                self.recover(unsaved.clone());
                self.autosave.adopt(shelf, unsaved);
            }
            ([_, true, _], _) => shelf.clear(),
            ([.., later], found) => self.abandoned = (!later).then_some((shelf, found)),
        }
    }

    /// Opens what the work came from, and makes the work a change to that, which can be undone or saved.
    fn recover(&mut self, Unsaved { species, scenario }: Unsaved) {
        let library = self.services.library.clone();
        let reopen = |origin: Option<PathBuf>| Opening::read(&library, &origin?).ok();
        if let Some((scenario, origin, year)) = scenario {
            reopen(origin).into_iter().for_each(|opening| self.show(opening));
            (self.workspace, self.forest.document.scenario) = (Workspace::Forest, scenario);
            self.forest.timeline.go_to(year);
        }
        if let Some((species, origin)) = species {
            let plain = LoadedSpecies {
                species: eco_io::presets::species(&species.name).unwrap_or_default(),
                file: None,
                notes: Vec::new(),
            };
            self.show(reopen(origin).unwrap_or(Opening::Species(plain.into())));
            self.tree.document.species = species;
        }
    }
}
