//! Sylva: design trees and grow forests, in a window or from the command line.
//!
//! `work` holds all that the program does. `cli` and `window` are two ways of asking for it.

#[macro_use]
mod language;

mod cli;
mod library;
mod logging;
mod window;
mod work;

/// The system's allocator unmaps large blocks at once, so each edit of a large tree would page-fault them in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    silence_mesa();
    logging::init(&library::Library::of_user().home);
    cli::main()
}

/// Outside a desktop session, Mesa's layer for choosing a GPU prints errors about a Wayland socket that
/// it does not need.
#[expect(unsafe_code)]
fn silence_mesa() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has been started yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
