//! The page of mouse actions and shortcuts, which also says where the log is.

use std::path::Path;

use super::theme;

type Topic = (&'static str, Vec<(&'static str, &'static str)>);

fn topics() -> [Topic; 4] {
    [
        (
            tr!("help-everywhere"),
            vec![
                ("Ctrl+1, Ctrl+2", tr!("help-tree-workspace-forest-workspace")),
                (tr!("help-ctrl-o-or-drop"), tr!("help-open-species-scenario-terrain")),
                ("Ctrl+S, Ctrl+Shift+S", tr!("help-save-save-as")),
                ("Ctrl+Z, Ctrl+Shift+Z", tr!("help-undo-redo")),
                ("Ctrl+E", tr!("help-export")),
                ("F12", tr!("common-screenshot")),
                ("F", tr!("help-reset-view")),
                (tr!("help-ctrl-plus-ctrl-minus"), tr!("help-larger-or-smaller-controls")),
                ("Tab, Shift+Tab", tr!("help-next-control")),
                ("F6", tr!("help-keyboard-pointer")),
                ("F1", tr!("help-this-page")),
            ],
        ),
        (
            tr!("help-graphs"),
            vec![
                (tr!("help-drag-point-or-line"), tr!("help-move-it-with-shift")),
                (tr!("help-double-click"), tr!("help-add-point")),
                (tr!("help-right-click-or-delete"), tr!("help-remove-point")),
                (tr!("help-click-point"), tr!("help-select-it-to-type")),
                (tr!("help-wheel"), tr!("help-zoom-with-shift-only")),
                (tr!("help-drag-background"), tr!("help-pan-axes")),
                ("Esc", tr!("help-deselect")),
            ],
        ),
        (
            tr!("common-tree"),
            vec![
                (tr!("help-drag-right-drag-wheel"), tr!("help-orbit-pan-zoom")),
                (tr!("help-click-branch"), tr!("help-show-its-g-and")),
                ("Esc", tr!("help-put-shaping-tool-down")),
                ("Ctrl+N, Ctrl+D", tr!("help-new-species-duplicate")),
                ("G", tr!("help-gallery")),
                (tr!("help-space"), tr!("help-play-growth")),
                ("L, W, T", tr!("help-leaves-wind-turntable")),
                ("N", tr!("help-next-individual")),
            ],
        ),
        (
            tr!("common-forest"),
            vec![
                (tr!("help-drag-right-drag-wheel"), tr!("help-orbit-pan-zoom")),
                (tr!("help-double-click"), tr!("help-go-to-that-place")),
                ("1, 2, 3", tr!("help-orbit-fly-walk")),
                (tr!("help-w-s-d-or"), tr!("help-move-with-shift-faster")),
                ("E, Q", tr!("help-up-down")),
                (tr!("help-space"), tr!("help-play-or-pause")),
                (tr!("help-n-b-home"), tr!("help-next-year-previous-year")),
                (tr!("help-click-plant-or-ground"), tr!("help-inspect-it-esc-closes")),
                (tr!("help-click-tree-under-mark"), tr!("help-mark-it-or-take")),
                (tr!("help-click-or-drag-in"), tr!("help-go-to-that-year")),
            ],
        ),
    ]
}

pub fn show(context: &egui::Context, open: &mut bool, home: &Path) {
    if !*open {
        return;
    }
    let page = egui::Modal::new(egui::Id::unique("help")).show(context, |ui| {
        ui.set_width(820.0);
        ui.heading(tr!("help-mouse-and-keys"));
        ui.weak(tr!("help-on-mac-cmd-stands"));
        ui.columns(2, |columns| {
            for (index, (title, rows)) in topics().into_iter().enumerate() {
                let ui = &mut columns[index / 2];
                ui.add_space(6.0);
                ui.colored_label(theme::adapt(ui, theme::ACCENT), title);
                egui::Grid::new(title).min_col_width(150.0).spacing([8.0, 2.0]).show(ui, |ui| {
                    for (keys, action) in rows {
                        ui.strong(keys);
                        ui.label(action);
                        ui.end_row();
                    }
                });
            }
        });
        let log_path = crate::logging::path(home).display().to_string();
        ui.horizontal_wrapped(|ui| {
            let close = theme::button(ui, tr!("common-close"), tr!("in-place-go-back-esc"));
            ui.separator();
            if theme::button(ui, tr!("help-copy-log-path"), tr!("help-copy-log-files-path")) {
                ui.copy_text(log_path.clone());
            }
            ui.label(tr!("help-attach-this-log-to", log_path));
            close
        })
        .inner
    });
    *open = !(page.inner || page.should_close());
}
