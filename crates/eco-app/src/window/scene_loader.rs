//! Prepares a viewport's next scene on a thread of its own, so that the last one can be drawn meanwhile.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;

use super::panics;
use crate::work::progress::{Cancelled, Progress};

enum Message<T> {
    Progress(String, f32),
    Finished(Result<T>),
}

/// Dropping it cancels the work at its next report of progress.
pub struct SceneLoader<T> {
    messages: Receiver<Message<T>>,
    /// The task that it last reported, and the fraction of it that was finished.
    pub progress: Option<(String, f32)>,
}

impl<T: Send + 'static> SceneLoader<T> {
    pub fn start(load: impl FnOnce(&dyn Progress) -> Result<T> + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let report =
                |task: &str, fraction: f32| sender.send(Message::Progress(task.to_owned(), fraction)).is_ok();
            _ = sender.send(Message::Finished(panics::catch("viewport", || load(&report)).flatten()));
        });
        Self { messages, progress: None }
    }

    /// The result, if it comes within `timeout` of the last report.
    pub fn result(&mut self, timeout: Duration) -> Option<Result<T>> {
        loop {
            match self.messages.recv_timeout(timeout) {
                Ok(Message::Progress(task, fraction)) => self.progress = Some((task, fraction)),
                Ok(Message::Finished(result)) => return Some(result),
                Err(RecvTimeoutError::Timeout) => return None,
                Err(RecvTimeoutError::Disconnected) => return Some(Err(Cancelled.into())),
            }
        }
    }
}
