//! The command line.

mod chart_options;
mod console;
mod event_options;
mod graphics;
mod list;
mod model_options;
mod packaging;
mod reference;
mod render;
mod sampling_options;
mod scenario_options;
mod simulate;
mod study;
mod summary;
mod terrain;
mod tree;
mod values;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use self::console::Console;
use crate::language;
use crate::library::Library;

/// Design trees and grow forests. With no command, Sylva opens its window.
#[derive(Parser)]
#[command(name = "sylva", version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A species, a scenario, a saved run or an elevation file to open in the window
    file: Option<PathBuf>,
    /// Threads to work with [default: one for each core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// The language of notes, errors, summaries and the text in pictures, such as `sl`. Files, CSV and JSON are the
    /// same in all [default: English, and in the window the language of its menu]
    #[arg(long, global = true, value_name = "CODE")]
    language: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// List the species, terrains, scenarios and climate stations that Sylva knows by name
    List(list::Options),
    /// Grow one tree, measure it, and export it as a model, a picture or a sequence
    Tree(tree::Options),
    /// Describe a terrain, and export its slope, moisture, wind, sun and water, and under a climate its warmth,
    /// drought and site index
    Terrain(terrain::Options),
    /// Grow a forest year by year, and export its statistics
    Simulate(simulate::Options),
    /// Grow a forest, and draw it in one year or in each of several
    Render(render::Options),
    /// Name the graphics adapter and time a fixed flight over a forest, to go with a report of a problem
    Graphics(graphics::Options),
    /// Print a script that completes Sylva's commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write Sylva's pages for man
    Manual {
        /// Where they go, such as ~/.local/share/man/man1
        folder: PathBuf,
    },
}

/// An error in the arguments, as opposed to one in an input file. It exits with code 2.
fn usage_error(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(
        clap::error::ErrorKind::InvalidValue,
        format!("{message}\n\nFor more information, try '--help'.\n"),
    )
    .into()
}

pub fn main() -> ExitCode {
    match run(Arguments::parse()).map_err(anyhow::Error::downcast::<clap::Error>) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Ok(error)) => error.exit(),
        Err(Err(error)) => {
            let message = crate::work::notes::error_for_console(&error);
            log::error!("{message}");
            _ = writeln!(std::io::stderr(), "{}", tr!("console-error", message));
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let library = Library::of_user();
    let console = Console::new(arguments.json);
    arguments.language.iter().try_for_each(|code| language::select(code, &library.home))?;
    match (arguments.command, arguments.file) {
        (Some(_), Some(file)) => {
            Err(usage_error(format!("`{}` must come after the command", file.display())))
        }
        (None, Some(word))
            if !word.exists()
                && word.extension().is_none()
                && library.species(&word).is_err()
                && crate::library::scenario(&word).is_err() =>
        {
            let commands = Arguments::command();
            let nearest = eco_core::nearest_name(
                &word.to_string_lossy(),
                commands.get_subcommands().map(clap::Command::get_name),
            )
            .unwrap_or_default();
            Err(usage_error(format!(
                "`{}` is no command, file or built-in name; the nearest command is `{nearest}`",
                word.display()
            )))
        }
        (None, file) => crate::window::open(library, file, arguments.language),
        (Some(Command::List(options)), _) => list::run(&options, &library, &console),
        (Some(Command::Tree(options)), _) => tree::run(&options, &library, &console),
        (Some(Command::Terrain(options)), _) => terrain::run(&options, &library, &console),
        (Some(Command::Simulate(options)), _) => simulate::run(&options, &library, &console),
        (Some(Command::Render(options)), _) => render::run(&options, &library, &console),
        (Some(Command::Graphics(options)), _) => graphics::run(&options, &library, &console),
        (Some(Command::Completions { shell }), _) => packaging::completions(shell, &console),
        (Some(Command::Manual { folder }), _) => packaging::manual(&folder, &console),
    }
}
