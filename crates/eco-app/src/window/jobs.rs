//! Exports that run in the background, and the status bar that shows their progress and errors.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use anyhow::Result;

use super::{panics, theme};
use crate::work::notes::error_for_window;
use crate::work::progress::{Cancelled, Progress};

struct JobState {
    progress: Mutex<(String, f32)>,
    cancelled: AtomicBool,
    context: egui::Context,
}

impl Progress for JobState {
    fn update(&self, task: &str, fraction: f32) -> bool {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (task.to_owned(), fraction);
        self.context.request_repaint();
        !self.cancelled.load(Ordering::Relaxed)
    }
}

/// It returns the files that it wrote.
type Thread = JoinHandle<Result<Vec<PathBuf>>>;

pub struct Jobs {
    context: egui::Context,
    running: Vec<(Arc<JobState>, Thread)>,
    /// The status bar's message about the last thing that succeeded.
    status: String,
    /// The errors that the user has not yet dismissed.
    pub errors: Vec<String>,
}

impl Jobs {
    pub fn new(context: &egui::Context) -> Self {
        Self { context: context.clone(), running: Vec::new(), status: String::new(), errors: Vec::new() }
    }

    /// Starts work that writes files.
    pub fn start(&mut self, work: impl FnOnce(&dyn Progress) -> Result<Vec<PathBuf>> + Send + 'static) {
        let job = Arc::new(JobState {
            progress: Mutex::default(),
            cancelled: false.into(),
            context: self.context.clone(),
        });
        let progress = job.clone();
        let thread = std::thread::spawn(move || panics::catch("export", || work(&*progress))?);
        self.running.push((job, thread));
    }

    /// The value, or None once the error has been queued for the user.
    pub fn ok_or_report<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(error) if error.is::<Cancelled>() => self.set_status(tr!("jobs-export-was-cancelled-any")),
            Err(error) => self.report_error(error_for_window(&error)),
        }
        None
    }

    /// Logs an error, and shows it in a dialog.
    pub fn report_error(&mut self, message: impl Into<String>) {
        let message = message.into();
        log::error!("{message}");
        self.errors.push(message);
    }

    pub fn status(&self) -> &str {
        &self.status
    }

    pub fn set_status(&mut self, message: impl Into<String>) {
        self.status = message.into();
    }

    pub fn context(&self) -> &egui::Context {
        &self.context
    }

    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    fn join_finished(&mut self) {
        let finished: Vec<_> = self.running.extract_if(.., |(_, thread)| thread.is_finished()).collect();
        for result in finished.into_iter().flat_map(|(_, thread)| thread.join()) {
            match self.ok_or_report(result).as_deref() {
                Some([file]) => self.set_status(tr!("jobs-wrote", file = file.display())),
                Some([first, rest @ ..]) => self.set_status(tr!(
                    "jobs-wrote-and-more-files",
                    file = first.display(),
                    count = rest.len()
                )),
                _ => {}
            }
        }
    }

    /// Shows the running jobs or the status message, and any error in a dialog, so that none goes unseen.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.join_finished();
        // The message is stale once the user has gone on to something else.
        if ui.input(|input| input.pointer.any_pressed()) {
            self.status.clear();
        }
        for (job, _) in &self.running {
            let (task, fraction) = job.progress.lock().unwrap_or_else(PoisonError::into_inner).clone();
            ui.add(egui::ProgressBar::new(fraction).text(task).desired_width(200.0).desired_height(16.0));
            if ui
                .small_button(tr!("common-cancel"))
                .on_hover_text(tr!("jobs-stop-this-export-files"))
                .clicked()
            {
                job.cancelled.store(true, Ordering::Relaxed);
            }
            ui.request_repaint_after(std::time::Duration::from_millis(100));
        }
        if self.running.is_empty() {
            ui.add(
                egui::Label::new(egui::RichText::new(self.status()).color(theme::adapt(ui, theme::ACCENT)))
                    .truncate(),
            );
        }

        let Some(error) = self.errors.first() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("error")).show(ui.ctx(), |ui| {
            ui.set_width(440.0);
            ui.heading(tr!("jobs-that-did-not-work"));
            ui.add(egui::Label::new(error).selectable(true));
            ui.add_space(6.0);
            theme::button(ui, "OK", tr!("jobs-close-this-message-esc"))
        });
        if dialog.inner || dialog.should_close() {
            self.errors.remove(0);
        }
    }
}
