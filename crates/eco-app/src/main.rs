//! Sylva: design trees and grow forests, in a window or from the command line.
//!
//! `work` holds all that the program does. `cli` and `window` are two ways of asking for it.

mod cli;
mod library;
mod window;
mod work;

/// The system's allocator hands large blocks back at once, so each edit of a large tree would fault them in anew.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    hush_mesa();
    cli::main()
}

/// Outside a desktop session, Mesa's layer for choosing a GPU prints errors about a Wayland socket that
/// it does not need.
#[expect(unsafe_code)]
fn hush_mesa() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has been started yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
