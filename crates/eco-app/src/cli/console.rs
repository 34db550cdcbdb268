//! Results go to standard output; progress and notes go to standard error.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use eco_io::message::Message;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use crate::language::sentence;
use crate::work::notes;
use crate::work::progress::Progress;

const BAR_STEPS: u64 = 1000;

pub struct Console {
    json: bool,
    /// It shows only on a terminal.
    bar: ProgressBar,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let style = ProgressStyle::with_template("{msg:32} {bar:30.green} {percent:>3}%  {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            json,
            bar: ProgressBar::new(BAR_STEPS)
                .with_style(style)
                .with_finish(indicatif::ProgressFinish::AndClear),
        }
    }

    pub fn wants_json(&self) -> bool {
        self.json
    }

    pub fn notes(&self, notes: &[impl Message]) {
        notes
            .iter()
            .for_each(|note| self.print_to_stderr(&tr!("console-note", message = notes::for_console(note))));
    }

    /// Prints an error that does not stop the command, as a note.
    pub fn warn(&self, error: &anyhow::Error) {
        self.print_to_stderr(&tr!("console-note", message = notes::error_for_console(error)));
    }

    fn print_to_stderr(&self, line: &str) {
        let write = || _ = writeln!(std::io::stderr(), "{line}");
        if self.bar.message().is_empty() { write() } else { self.bar.suspend(write) }
    }

    pub fn wrote(&self, files: &[PathBuf]) {
        match files {
            [first, _, _, _, _, _, .., last] => self.print_to_stderr(&tr!(
                "console-wrote-files",
                count = files.len(),
                first = first.display(),
                last = last.display()
            )),
            few => {
                few.iter().for_each(|file| self.print_to_stderr(&tr!("console-wrote", file = file.display())))
            }
        }
    }

    /// Prints the command's result: `json` if JSON was asked for, and `text` otherwise.
    pub fn conclude(&self, json: &Value, text: &str) -> Result<()> {
        self.bar.finish_and_clear();
        let lines = text.trim_end().split('\n');
        self.print(&if self.json { json.to_string() } else { Vec::from_iter(lines.map(sentence)).join("\n") })
    }

    /// Writes to standard output, whatever the language.
    pub fn print(&self, output: &str) -> Result<()> {
        match writeln!(std::io::stdout(), "{output}") {
            // A reader such as `head` has closed the pipe.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result.context("standard output cannot be written"),
        }
    }
}

impl Progress for Console {
    fn update(&self, task: &str, fraction: f32) -> bool {
        self.bar.set_message(task.to_owned());
        self.bar.set_position((fraction * BAR_STEPS as f32) as u64);
        true
    }
}

/// An `f32` for JSON, with the digits that it has and no more.
pub fn number(value: f32) -> Value {
    value.to_string().parse::<f64>().map_or(Value::Null, Value::from)
}

/// A duration for JSON, to the microsecond.
pub fn milliseconds(duration: std::time::Duration) -> Value {
    (duration.as_micros() as f64 / 1e3).into()
}
