//! The page of mouse actions and shortcuts, which also says where the log is.

use std::path::Path;

use super::theme;

type Topic = (&'static str, &'static [(&'static str, &'static str)]);

const TOPICS: [Topic; 4] = [
    (
        "Everywhere",
        &[
            ("Ctrl+1, Ctrl+2", "Tree workspace, Forest workspace"),
            ("Ctrl+O, or drop a file", "Open a species, scenario, terrain or climate"),
            ("Ctrl+S, Ctrl+Shift+S", "Save, save as"),
            ("Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"),
            ("Ctrl+E", "Export"),
            ("F12", "Screenshot"),
            ("F", "Reset the view"),
            ("Ctrl+plus, Ctrl+minus", "Larger or smaller controls"),
            ("F1", "This page"),
        ],
    ),
    (
        "Graphs",
        &[
            ("Drag a point or a line", "Move it; with Shift, only up and down"),
            ("Double-click", "Add a point"),
            ("Right-click, or Delete", "Remove a point"),
            ("Click a point", "Select it, to type its values"),
            ("Wheel", "Zoom; with Shift, only the values"),
            ("Drag the background", "Pan the axes"),
            ("Esc", "Deselect"),
        ],
    ),
    (
        "Tree",
        &[
            ("Drag, right-drag, wheel", "Orbit, pan, zoom"),
            ("Click a branch", "Show its g and w on the graphs"),
            ("Esc", "Put a shaping tool down"),
            ("Ctrl+N, Ctrl+D", "New species, duplicate"),
            ("G", "Gallery"),
            ("Space", "Play the growth"),
            ("L, W, T", "Leaves, wind, turntable"),
            ("N", "Next individual"),
        ],
    ),
    (
        "Forest",
        &[
            ("Drag, right-drag, wheel", "Orbit, pan, zoom"),
            ("Double-click", "Go to that place"),
            ("1, 2, 3", "Orbit, fly, walk"),
            ("W A S D, or arrows", "Move; with Shift, faster"),
            ("E, Q", "Up, down"),
            ("Space", "Play or pause"),
            ("N, B, Home", "Next year, previous year, year 0"),
            ("Click a plant or the ground", "Inspect it; Esc closes the inspector"),
            ("Click a tree, under Mark", "Mark it, or take its mark off"),
            ("Click or drag in a chart", "Go to that year"),
        ],
    ),
];

pub fn show(context: &egui::Context, open: &mut bool, home: &Path) {
    if !*open {
        return;
    }
    let page = egui::Modal::new(egui::Id::unique("help")).show(context, |ui| {
        ui.set_width(820.0);
        ui.heading("Mouse and keys");
        ui.weak("On a Mac, Cmd stands for Ctrl. Hover over any control to read what it does.");
        ui.columns(2, |columns| {
            for (index, (title, rows)) in TOPICS.into_iter().enumerate() {
                let ui = &mut columns[index / 2];
                ui.add_space(6.0);
                ui.colored_label(theme::ACCENT, title);
                egui::Grid::new(title).min_col_width(150.0).spacing([8.0, 2.0]).show(ui, |ui| {
                    for (keys, action) in rows {
                        ui.strong(*keys);
                        ui.label(*action);
                        ui.end_row();
                    }
                });
            }
        });
        let log_path = crate::logging::path(home).display().to_string();
        ui.horizontal_wrapped(|ui| {
            let close = theme::button(ui, "Close", "Go back (Esc).");
            ui.separator();
            if theme::button(ui, "Copy log path", "Copy the log file's path to the clipboard.") {
                ui.copy_text(log_path.clone());
            }
            ui.label(format!("Attach this log to a bug report: {log_path}"));
            close
        })
        .inner
    });
    *open = !(page.inner || page.should_close());
}
