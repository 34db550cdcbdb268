//! The Tree workspace's file actions: saving, screenshots, exports and texture images.

use std::path::{Path, PathBuf};

use super::TreeWorkspace;
use super::fitting::Target;
use super::photograph::Photograph;
use crate::window::file_action::TreeFileAction;
use crate::window::picker::PathKind;
use crate::window::{Services, recent, theme};
use crate::work::tree_export::{Framing, Shot, TreeExport, TreeOutput};

impl TreeWorkspace {
    pub fn save(&mut self, context: &egui::Context, services: &mut Services, ask_where: bool) {
        match self.document.path.clone().filter(|_| !ask_where) {
            Some(path) => self.run_file_action(TreeFileAction::Save, path, services),
            None => {
                // A species in the user's own folder shows in the gallery, so offer that first.
                let own = services.library.species_folder();
                if self.document.path.is_none() && std::fs::create_dir_all(&own).is_ok() {
                    services.picker.start_next_in(own);
                }
                // A file with a built-in species' name could not be told from it.
                let stem = eco_io::safe_file_stem(&self.document.species.name);
                let name = if eco_io::presets::species(&stem).is_some() {
                    format!("my-{stem}.ron")
                } else {
                    format!("{stem}.ron")
                };
                services.picker.ask(
                    context,
                    TreeFileAction::Save,
                    tr!("tree-file-save-species"),
                    PathKind::New(name),
                    &["ron"],
                );
            }
        }
    }

    pub fn ask_for_screenshot(&self, context: &egui::Context, services: &mut Services) {
        let name = format!("{}.png", eco_io::safe_file_stem(&self.document.species.name));
        services.picker.ask(
            context,
            TreeFileAction::Screenshot,
            tr!("forest-file-save-screenshot"),
            PathKind::New(name),
            eco_io::image::EXTENSIONS,
        );
    }

    pub(super) fn ask_for_image(context: &egui::Context, services: &mut Services, action: TreeFileAction) {
        services.picker.ask(
            context,
            action,
            tr!("tree-file-choose-image"),
            PathKind::Existing,
            eco_io::image::EXTENSIONS,
        );
    }

    /// Does what a path was picked for.
    pub fn run_file_action(&mut self, action: TreeFileAction, path: PathBuf, services: &mut Services) {
        let specimen = self.specimen();
        let view = self.viewport.view(&self.settings);
        let renderer = services.renderer.clone();
        let height_m = self
            .viewport
            .renderer
            .frame_info()
            .map_or(1.0, |info| info.geometry.mature.extents(&specimen.species.look).high.y);
        match action {
            TreeFileAction::Save => {
                if services.jobs.ok_or_report(self.document.save(&path)).is_some() {
                    services.jobs.set_status(tr!("forest-file-saved", file = path.display()));
                    recent::add(&services.library, &path);
                    self.saved_designs.insert(0, self.document.species.clone());
                }
            }
            TreeFileAction::Screenshot => {
                let output = TreeOutput::Picture(Shot::new(view, Framing::AsGiven));
                services.jobs.start(move |progress| {
                    TreeExport::new(renderer).write(&specimen, &output, &path, progress)
                });
            }
            TreeFileAction::Export => {
                self.export.start(specimen, self.settings.budget(), view, path, services)
            }
            TreeFileAction::Silhouette => {
                self.fitter.start(&self.document.species, Target::Silhouette(path, height_m))
            }
            TreeFileAction::Photograph => {
                let read = Photograph::read(services.jobs.context(), &path, 1.1 * height_m);
                self.photograph = services.jobs.ok_or_report(read);
                self.tab = super::Tab::Shaping;
            }
            TreeFileAction::BarkImage | TreeFileAction::LeafImage => {
                if services
                    .jobs
                    .ok_or_report(eco_io::image::read_texture(&path).map_err(Into::into))
                    .is_some()
                {
                    let look = &mut self.document.species.look;
                    let image = if action == TreeFileAction::BarkImage {
                        &mut look.bark_image
                    } else {
                        &mut look.leaf_image
                    };
                    *image = Some(path.to_string_lossy().into_owned());
                }
            }
        }
    }

    pub(super) fn ask_about_dropped_image(&mut self, context: &egui::Context, services: &mut Services) {
        let Some(path) = self.dropped_image.take() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("dropped image")).show(context, |ui| {
            ui.heading(tr!(
                "tree-file-use-as",
                file = Path::new(path.file_name().unwrap_or_default()).display()
            ));
            ui.weak(tr!("tree-file-to-open-height-map"));
            let answers = [
                (tr!("common-leaves"), Some(TreeFileAction::LeafImage), tr!("tree-file-use-it-as-leaf")),
                (tr!("tree-file-bark"), Some(TreeFileAction::BarkImage), tr!("tree-file-use-it-as-bark")),
                (
                    tr!("tree-file-silhouette"),
                    Some(TreeFileAction::Silhouette),
                    tr!("tree-file-fit-graphs-to-it"),
                ),
                (
                    tr!("tree-file-photograph"),
                    Some(TreeFileAction::Photograph),
                    tr!("tree-file-stand-it-behind-tree"),
                ),
                (tr!("common-cancel"), None, tr!("tree-file-do-not-use-it")),
            ];
            ui.horizontal(|ui| {
                answers.into_iter().filter(|(label, _, help)| theme::button(ui, label, help)).last()
            })
            .inner
        });
        match dialog.inner {
            Some((_, Some(action), _)) => self.run_file_action(action, path, services),
            None if !dialog.should_close() => self.dropped_image = Some(path),
            _ => {}
        }
    }
}
