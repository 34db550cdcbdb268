//! The Forest workspace's file actions: asking for a path, and then opening or writing it.

use std::path::PathBuf;

use eco_core::forest::EventKind;
use eco_io::TABLE_EXTENSIONS;

use super::ForestWorkspace;
use super::export_dialog::ExportDialog;
use crate::window::Services;
use crate::window::file_action::ForestFileAction;
use crate::window::picker::PathKind;
use crate::work::forest_export::{ForestExport, ForestOutput};
use crate::work::forest_pipeline::ForestPipeline;
use crate::work::tree_export::{Framing, Shot, TreeExport, TreeOutput};
use crate::work::{chart, guard};

impl ForestWorkspace {
    pub fn save(&mut self, context: &egui::Context, services: &mut Services, ask_where: bool) {
        match self.document.path.clone().filter(|_| !ask_where) {
            Some(path) => self.run_file_action(
                if self.document.is_run() { ForestFileAction::SaveRun } else { ForestFileAction::Save },
                path,
                services,
            ),
            None => self.ask_for_path(context, services, ForestFileAction::Save),
        }
    }

    /// Asks for the path that an action needs.
    pub fn ask_for_path(&self, context: &egui::Context, services: &mut Services, action: ForestFileAction) {
        let year = self.simulation.year();
        let new = |name: String| PathKind::New(name);
        let (title, path_kind, extensions) = match action {
            ForestFileAction::Save => {
                (tr!("forest-file-save-scenario"), new("scenario.ron".to_owned()), &["ron"][..])
            }
            ForestFileAction::SaveRun => (
                tr!("forest-file-save-run"),
                new(format!("year-{year}.sylva")),
                &[eco_io::run::EXTENSION][..],
            ),
            ForestFileAction::Screenshot => (
                tr!("forest-file-save-screenshot"),
                new(format!("forest-year-{year}.png")),
                eco_io::image::EXTENSIONS,
            ),
            ForestFileAction::Export => {
                let (path_kind, extensions) = self.export.path_kind(year);
                (tr!("forest-export-export-forest"), path_kind, extensions)
            }
            ForestFileAction::Chart => (
                tr!("forest-file-save-chart-as-png"),
                new(format!("{}.png", self.charts.spec.topic.name())),
                chart::EXTENSIONS,
            ),
            ForestFileAction::InPlace => (
                tr!("forest-file-save-two-trees-as"),
                new("in-place.png".to_owned()),
                &["png", "jpg", "glb", "obj"][..],
            ),
            ForestFileAction::Stems => {
                (tr!("forest-file-open-table-of-stems"), PathKind::Existing, TABLE_EXTENSIONS)
            }
            ForestFileAction::ClimateTable => {
                (tr!("forest-file-open-climate-table"), PathKind::Existing, TABLE_EXTENSIONS)
            }
            ForestFileAction::YieldTable => {
                (tr!("forest-file-open-yield-table"), PathKind::Existing, TABLE_EXTENSIONS)
            }
            ForestFileAction::DensityImage(_) => {
                (tr!("forest-file-open-density-image"), PathKind::Existing, eco_io::image::EXTENSIONS)
            }
        };
        services.picker.ask(context, action, title, path_kind, extensions);
    }

    /// Carries out an action on the path that was picked for it.
    pub fn run_file_action(&mut self, action: ForestFileAction, path: PathBuf, services: &mut Services) {
        let scenario = self.document.scenario.clone();
        let shared_renderer = services.renderer.clone();
        let species =
            self.simulation.latest.as_ref().map_or(Vec::new(), |latest| latest.base_species.clone());
        let (events, _) = self.viewport.future.own_events(&mut self.document.scenario);
        match (action, self.simulation.latest.as_ref().zip(self.viewport.shown.clone())) {
            (ForestFileAction::Save, _) => self.document.save_scenario(path, services),
            (ForestFileAction::ClimateTable, _) => self.set_climate_table(&path),
            (ForestFileAction::YieldTable, _) => self.set_yield_table(&path),
            (ForestFileAction::Stems, _) => self.preview_stems(services.jobs.context(), &path),
            (ForestFileAction::DensityImage(index), _) => {
                if let Some(EventKind::Planting(planting)) =
                    events.get_mut(index).map(|event| &mut event.what)
                {
                    planting.image = Some(path.to_string_lossy().into_owned());
                }
            }
            (ForestFileAction::InPlace, _) => {
                let Some((specimen, view)) = self.in_place.shown.clone() else { return };
                services.jobs.start(move |progress| {
                    guard::refuse_input_overwrite(&scenario, &species, &[&path])?;
                    let output = TreeOutput::by_extension(&path, Shot::new(view, Framing::AsGiven));
                    TreeExport::new(shared_renderer).write(&specimen, &output, &path, progress)
                });
            }
            (_, None) => services.jobs.report_error(tr!("forest-file-there-is-no-forest").to_owned()),
            (ForestFileAction::SaveRun, Some((snapshot, _))) => {
                self.document.save_run(path, snapshot, services)
            }
            (ForestFileAction::Chart, Some((snapshot, _))) => {
                let chart = self.charts.chart(snapshot, &self.studies).clone();
                services.jobs.start(move |_| {
                    guard::refuse_input_overwrite(&scenario, &species, &[&path])?;
                    chart.write(&path)?;
                    Ok(vec![path])
                });
            }
            (
                ForestFileAction::Screenshot | ForestFileAction::Export,
                Some((snapshot, (mut displayed, view))),
            ) => {
                let settings = if action == ForestFileAction::Export {
                    self.export
                } else {
                    ExportDialog::screenshot(&view)
                };
                let chosen = snapshot.results.forest.clone();
                let futures = snapshot.futures();
                services.jobs.start(move |progress| {
                    let output = settings.output(view, &scenario.viewpoints, chosen.habitat(), futures)?;
                    if !matches!(output, ForestOutput::Picture { .. } | ForestOutput::Film(_)) {
                        displayed.forest = chosen;
                    }
                    let export = ForestExport {
                        scenario: &scenario,
                        displayed: &displayed,
                        shared_renderer: &shared_renderer,
                        pipeline: &mut ForestPipeline::default(),
                        run: None,
                    };
                    Ok(export.write(&output, &path, progress)?.files)
                });
            }
        }
    }
}
