//! The preview of a table of stems: its columns and its stems on the map, before it becomes an event.

use std::path::Path;

use eco_core::Species;
use eco_core::forest::{Forest, Scenario, StemTable};
use eco_io::Attachments;
use eco_io::stems::{self, Destination, ImportReport};
use egui::{RichText, Ui};

use super::simulation::Snapshot;
use super::stem_map::{self, StemMap};
use super::stem_settings;
use crate::language::term;
use crate::window::theme;
use crate::window::worker::{Worker, WorkerChannel};
use crate::work::memo::Shared;
use crate::work::notes;
use crate::work::text::one_line;
use crate::work::wording;

const WIDTH: f32 = 760.0;

/// The parts have fixed heights, so that the buttons stay where they are.
const CELLS_HEIGHT: f32 = 136.0;
const BODY_HEIGHT: f32 = 400.0;
const FRAME_HEIGHT: f32 = 250.0;

const MAX_SHOWN_COLUMNS: usize = 60;
const MAX_CELL_CHARS: usize = 24;

#[derive(Clone, PartialEq)]
struct Request {
    table: StemTable,
    scenario: Scenario,
    species: Vec<Species>,
    forest: Shared<Forest>,
}

#[derive(Default)]
struct Preview {
    report: ImportReport,
    map: Option<StemMap>,
    error: Option<String>,
}

pub enum Answer {
    Add(StemTable),
    Cancel,
}

pub struct StemDialog {
    table: StemTable,
    worker: Worker<Request, Preview>,
    preview: Option<Preview>,
}

fn read(request: &Request, attachments: &mut Attachments) -> Preview {
    let Request { table, scenario, species, forest } = request;
    let destination = Destination::new(scenario, None, species, forest.plan(), forest.habitat());
    let (stems, report) = stems::preview(table, &destination, attachments);
    let map = StemMap::new(forest.habitat(), stems.as_deref().unwrap_or_default(), report.extent, species);
    Preview {
        report,
        map: Some(map),
        error: stems.err().map(|error| notes::for_window(&error.without_folder())),
    }
}

impl StemDialog {
    pub fn new(context: &egui::Context, path: &Path) -> Self {
        let make_handler = || {
            let mut attachments = Attachments::default();
            move |request: Request, channel: &WorkerChannel<Request, Preview>| {
                channel.reply(read(&request, &mut attachments))
            }
        };
        let on_panic = |error: anyhow::Error| Preview {
            error: Some(notes::error_for_window(&error)),
            ..Preview::default()
        };
        let mut table = StemTable::default();
        table.path = path.to_string_lossy().into_owned();
        Self {
            table,
            worker: Worker::new(context, "reading of the table", make_handler, on_panic),
            preview: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.preview.is_none() || self.worker.is_busy()
    }

    /// `chosen_species` are the scenario's, to which the dialog can add those that the table names.
    pub fn show(
        &mut self,
        context: &egui::Context,
        snapshot: Option<&Snapshot>,
        chosen_species: &mut Vec<String>,
    ) -> Option<Answer> {
        self.preview = self.worker.replies().pop().or(self.preview.take());
        let species = snapshot.map_or(&[][..], |snapshot| &snapshot.results.species);
        let dialog = egui::Modal::new(egui::Id::unique("stem preview")).show(context, |ui| {
            ui.set_width(WIDTH.min(context.content_rect().width() - 40.0));
            ui.heading(tr!(
                "stem-stems-from",
                file = Path::new(&self.table.path).file_name().unwrap_or_default().display()
            ));
            let scroll = egui::ScrollArea::both()
                .id_salt("cells")
                .max_height(CELLS_HEIGHT)
                .min_scrolled_height(CELLS_HEIGHT);
            scroll.auto_shrink(false).show(ui, |ui| match &self.preview {
                Some(preview) => cells(ui, &preview.report),
                None => _ = ui.weak(tr!("stem-reading")),
            });
            ui.separator();
            let height = BODY_HEIGHT.min(context.content_rect().height() - FRAME_HEIGHT);
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), height),
                egui::Layout::left_to_right(egui::Align::Min),
                |ui| {
                    ui.set_height(height);
                    self.body(ui, species, chosen_species)
                },
            );
            ui.horizontal(|ui| self.buttons(ui)).inner
        });
        if let Some(snapshot) = snapshot {
            self.worker.request(Request {
                table: self.table.clone(),
                scenario: snapshot.scenario.clone(),
                species: species.to_vec(),
                forest: snapshot.results.forest.clone(),
            });
        }
        let is_closed = dialog.should_close();
        dialog.inner.or(is_closed.then_some(Answer::Cancel))
    }

    fn body(&mut self, ui: &mut Ui, species: &[Species], chosen_species: &mut Vec<String>) {
        let Some(Preview { report, map, error }) = &mut self.preview else { return };
        ui.vertical(|ui| {
            ui.set_width(stem_map::SIDE);
            map.iter_mut().for_each(|map| map.show(ui));
            ui.horizontal_wrapped(|ui| {
                let is_present = |index: usize| report.codes.iter().any(|code| code.2 == Some(index));
                for (_, own) in species.iter().enumerate().filter(|&(index, _)| is_present(index)) {
                    ui.colored_label(theme::colour(own.ecology.chart_colour), one_line(&own.name));
                }
            });
        });
        ui.vertical(|ui| {
            egui::ScrollArea::vertical().id_salt("settings").auto_shrink(false).show(ui, |ui| {
                error.iter().for_each(|error| _ = theme::warning(ui, error));
                stem_settings::show_notes(ui, report);
                let absent: Vec<&str> = report
                    .absent_species
                    .iter()
                    .copied()
                    .filter(|name| !chosen_species.iter().any(|own| own == name))
                    .collect();
                if !absent.is_empty()
                    && theme::button(
                        ui,
                        &tr!("stem-add", names = wording::names(&absent)),
                        tr!("stem-add-tables-species-to"),
                    )
                {
                    chosen_species.extend(absent.into_iter().map(str::to_owned));
                }
                ui.separator();
                stem_settings::show(ui, &mut self.table, species, Some(report));
            });
        });
    }

    fn buttons(&self, ui: &mut Ui) -> Option<Answer> {
        let is_valid =
            !self.is_busy() && self.preview.as_ref().is_some_and(|preview| preview.error.is_none());
        let added = theme::button_if(ui, is_valid, tr!("stem-add-stems"), tr!("stem-make-table-event-of"));
        let cancelled = theme::button(ui, tr!("common-cancel"), tr!("stem-go-back-without-stems"));
        added.then(|| Answer::Add(self.table.clone())).or(cancelled.then_some(Answer::Cancel))
    }
}

/// The table's first rows, under what each column is taken for.
fn cells(ui: &mut Ui, report: &ImportReport) {
    let short = |text: &str| one_line(&text.chars().take(MAX_CELL_CHARS).collect::<String>());
    let headings = || report.headings.iter().take(MAX_SHOWN_COLUMNS);
    let use_of = |heading: &String| report.uses.iter().find(|used| used.heading == *heading);
    egui::Grid::new("cells").striped(true).min_row_height(15.0).spacing([16.0, 2.0]).show(ui, |ui| {
        for used in headings().map(use_of) {
            match used {
                Some(used) => ui.colored_label(
                    theme::adapt(ui, theme::ACCENT),
                    [term(used.role.english())].into_iter().chain(used.unit).collect::<Vec<_>>().join(", "),
                ),
                None => ui.weak(tr!("stem-not-used")),
            };
        }
        ui.end_row();
        headings().for_each(|heading| _ = ui.strong(short(heading)));
        ui.end_row();
        for row in &report.first_rows {
            for (cell, heading) in row.iter().zip(headings()) {
                let text = RichText::new(short(cell));
                ui.label(if use_of(heading).is_some() { text } else { text.weak() });
            }
            ui.end_row();
        }
    });
}
