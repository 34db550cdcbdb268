//! What the window must do differently on each system.

use eframe::{EventLoopBuilder, UserEvent};

/// winit gets no dropped files under Wayland, so X11 is used wherever there is an X server, such as XWayland.
#[cfg(target_os = "linux")]
pub fn configure_event_loop(builder: &mut EventLoopBuilder<UserEvent>) {
    if std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty()) {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(builder);
    }
}

/// The default menu's Quit ends the process at once. Without it, Cmd+Q is Sylva's own shortcut, which asks first.
#[cfg(target_os = "macos")]
pub fn configure_event_loop(builder: &mut EventLoopBuilder<UserEvent>) {
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub fn configure_event_loop(_: &mut EventLoopBuilder<UserEvent>) {}

/// Windows opens a console for a program that has a command line. It is closed, unless a shell shares it.
#[cfg(windows)]
#[expect(unsafe_code)]
pub fn close_own_console() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(list: *mut u32, length: u32) -> u32;
        safe fn FreeConsole() -> i32;
    }
    let mut processes = [0; 2];
    // SAFETY: it writes at most as many ids as the list is said to hold.
    if unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) } == 1 {
        FreeConsole();
    }
}

#[cfg(not(windows))]
pub fn close_own_console() {}
