//! Exports that run in the background, and the status bar that tells of them.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use anyhow::{Result, anyhow};

use super::theme;
use crate::work::progress::{Cancelled, Progress};

struct Watch {
    state: Mutex<(String, f32)>,
    cancelled: AtomicBool,
    context: egui::Context,
}

impl Progress for Watch {
    fn going_on(&self, doing: &str, done: f32) -> bool {
        *self.state.lock().unwrap_or_else(PoisonError::into_inner) = (doing.to_owned(), done);
        self.context.request_repaint();
        !self.cancelled.load(Ordering::Relaxed)
    }
}

/// It gives the files that it wrote.
type Thread = JoinHandle<Result<Vec<PathBuf>>>;

pub struct Jobs {
    context: egui::Context,
    running: Vec<(Arc<Watch>, Thread)>,
    /// The last thing that went well.
    pub news: String,
    /// What went wrong and has not been acknowledged.
    pub errors: Vec<String>,
}

impl Jobs {
    pub fn new(context: &egui::Context) -> Self {
        Self { context: context.clone(), running: Vec::new(), news: String::new(), errors: Vec::new() }
    }

    /// Starts work that writes files.
    pub fn start(&mut self, work: impl FnOnce(&dyn Progress) -> Result<Vec<PathBuf>> + Send + 'static) {
        let watch = Arc::new(Watch {
            state: Mutex::default(),
            cancelled: false.into(),
            context: self.context.clone(),
        });
        self.running.push((watch.clone(), std::thread::spawn(move || work(&*watch))));
    }

    /// The value, or nothing once the user has been told why.
    pub fn tell<T>(&mut self, result: Result<T>) -> Option<T> {
        result
            .map_err(|error| {
                if error.is::<Cancelled>() {
                    self.news =
                        "The export was cancelled. Any files that it had finished are still there.".to_owned()
                } else {
                    self.errors.push(format!("{error:#}"))
                }
            })
            .ok()
    }

    pub fn is_busy(&self) -> bool {
        !self.running.is_empty()
    }

    /// Shows the running jobs or the news, and any error in a dialog, so that none goes unseen.
    pub fn status(&mut self, ui: &mut egui::Ui) {
        for (_, thread) in self.running.extract_if(.., |(_, thread)| thread.is_finished()).collect::<Vec<_>>()
        {
            match self
                .tell(thread.join().unwrap_or_else(|_| Err(anyhow!("the export stopped unexpectedly"))))
                .as_deref()
            {
                Some([file]) => self.news = format!("Wrote {}", file.display()),
                Some([first, rest @ ..]) => {
                    self.news = format!("Wrote {} and {} more files beside it", first.display(), rest.len())
                }
                _ => {}
            }
        }
        // News is stale once the user has gone on to something else.
        if ui.input(|input| input.pointer.any_pressed()) {
            self.news.clear();
        }
        for (watch, _) in &self.running {
            let (doing, done) = watch.state.lock().unwrap_or_else(PoisonError::into_inner).clone();
            ui.add(egui::ProgressBar::new(done).text(doing).desired_width(200.0).desired_height(16.0));
            if ui
                .small_button("Cancel")
                .on_hover_text("Stop this export. Files already written stay.")
                .clicked()
            {
                watch.cancelled.store(true, Ordering::Relaxed);
            }
            ui.request_repaint_after(std::time::Duration::from_millis(100));
        }
        if self.running.is_empty() {
            ui.add(egui::Label::new(egui::RichText::new(&self.news).color(theme::ACCENT)).truncate());
        }

        let Some(error) = self.errors.first() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("error")).show(ui.ctx(), |ui| {
            ui.set_width(440.0);
            ui.heading("That did not work");
            ui.add(egui::Label::new(error).selectable(true));
            ui.add_space(6.0);
            theme::button(ui, "OK", "Close this message (Esc).")
        });
        if dialog.inner || dialog.should_close() {
            self.errors.remove(0);
        }
    }
}
