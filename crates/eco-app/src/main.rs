//! Sylva: design trees and grow forests, in a window or from the command line.
//!
//! `work` holds all that the program does. `cli` and `window` are two ways of asking for it.

mod cli;
mod library;
mod window;
mod work;

fn main() -> std::process::ExitCode {
    cli::main()
}
