//! The bar along the top, and the shortcuts of its commands.

use eco_core::Species;
use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::{App, Opening, PendingAction, Workspace};
use crate::library::LoadedSpecies;
use crate::window::file_action::{FileAction, ForestFileAction};
use crate::window::picker::PathKind;
use crate::window::{fields, recent, theme};

#[derive(Clone, Copy, PartialEq)]
enum Command {
    New,
    Duplicate,
    Open,
    SaveAs,
    Save,
    SaveRun,
    Export,
    Screenshot,
    Quit,
    Redo,
    Undo,
    Help,
    Switch(Workspace),
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Those with Shift come before those without, which would match them too.
const SHORTCUTS: [(Command, Modifiers, Key); 14] = [
    (Command::New, CTRL, Key::N),
    (Command::Duplicate, CTRL, Key::D),
    (Command::Open, CTRL, Key::O),
    (Command::SaveAs, CTRL_SHIFT, Key::S),
    (Command::Save, CTRL, Key::S),
    (Command::Export, CTRL, Key::E),
    (Command::Screenshot, Modifiers::NONE, Key::F12),
    (Command::Quit, CTRL, Key::Q),
    (Command::Redo, CTRL_SHIFT, Key::Z),
    (Command::Redo, CTRL, Key::Y),
    (Command::Undo, CTRL, Key::Z),
    (Command::Help, Modifiers::NONE, Key::F1),
    (Command::Switch(Workspace::Tree), CTRL, Key::Num1),
    (Command::Switch(Workspace::Forest), CTRL, Key::Num2),
];

impl App {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        let no_dialog = ui.memory(|memory| memory.top_modal_layer().is_none());
        let typing = ui.egui_wants_keyboard_input();
        // A text field has its own undo.
        let usable = SHORTCUTS.into_iter().filter(|(command, ..)| {
            no_dialog && !(typing && matches!(command, Command::Undo | Command::Redo))
        });
        let mut commands: Vec<Command> = usable
            .filter(|&(_, modifiers, key)| ui.input_mut(|input| input.consume_key(modifiers, key)))
            .map(|shortcut| shortcut.0)
            .collect();

        ui.add_space(2.0);
        egui::MenuBar::new().ui(ui, |ui| {
            ui.menu_button(tr!("menu-file"), |ui| self.file_menu(ui, &mut commands));
            ui.menu_button(tr!("settings-menu"), |ui| self.settings_menu(ui));
            ui.separator();
            ui.reset_style();
            let workspaces = [
                (Workspace::Tree, tr!("common-tree"), tr!("menu-design-species")),
                (Workspace::Forest, tr!("common-forest"), tr!("menu-grow-forest-on-terrain")),
            ];
            fields::segmented_control(ui, &mut self.workspace, workspaces);
            ui.separator();
            let mut button = |ui: &mut Ui, enabled, command, label, help| {
                commands.extend(theme::button_if(ui, enabled, label, help).then_some(command))
            };
            let tree = &self.tree.document;
            let forest = &self.forest.document;
            let (can_undo, can_redo) = match self.workspace {
                Workspace::Tree => (tree.history.can_undo(&tree.species), tree.history.can_redo()),
                Workspace::Forest => (forest.history.can_undo(&forest.scenario), forest.history.can_redo()),
            };
            button(ui, can_undo, Command::Undo, tr!("menu-undo"), tr!("menu-undo-last-change-ctrl"));
            button(ui, can_redo, Command::Redo, tr!("menu-redo"), tr!("menu-redo-change-that-was"));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                button(ui, true, Command::Help, tr!("menu-help"), tr!("menu-mouse-actions-shortcuts-and"));
                button(ui, true, Command::Export, tr!("menu-export"), tr!("menu-write-3d-model-picture"));
                button(
                    ui,
                    true,
                    Command::Screenshot,
                    tr!("common-screenshot"),
                    tr!("menu-save-this-view-as"),
                );
            });
        });
        commands.into_iter().for_each(|command| self.execute(ui.ctx(), command));
    }

    fn file_menu(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let mut item = |ui: &mut Ui, command: Command, label: &str, help: &str| {
            let shortcut = SHORTCUTS.into_iter().find(|shortcut| shortcut.0 == command);
            let keys = shortcut
                .map(|(_, modifiers, key)| ui.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
                .unwrap_or_default();
            commands.extend(
                ui.add(egui::Button::new(label).shortcut_text(keys))
                    .on_hover_text(help)
                    .clicked()
                    .then_some(command),
            );
        };
        item(ui, Command::New, tr!("menu-new-species"), tr!("menu-start-from-plain-tree"));
        item(ui, Command::Duplicate, tr!("menu-duplicate-species"), tr!("menu-continue-with-copy-under"));
        item(ui, Command::Open, tr!("menu-open"), tr!("menu-open-species-scenario-saved"));
        ui.menu_button(tr!("menu-open-recent"), |ui| {
            let files = recent::files(&self.services.library);
            if files.is_empty() {
                ui.weak(tr!("menu-nothing-yet"));
            }
            for file in files {
                if theme::button(
                    ui,
                    &file.file_name().unwrap_or_default().to_string_lossy(),
                    &file.to_string_lossy(),
                ) {
                    self.open(ui.ctx(), &file);
                }
            }
        });
        ui.separator();
        let (save, save_as) = match self.workspace {
            Workspace::Tree => (tr!("menu-save-species"), tr!("menu-save-species-as")),
            Workspace::Forest if self.forest.document.is_run() => {
                (tr!("menu-save-run"), tr!("menu-save-scenario-as"))
            }
            Workspace::Forest => (tr!("menu-save-scenario"), tr!("menu-save-scenario-as")),
        };
        item(ui, Command::Save, save, tr!("menu-write-it-to-its"));
        item(ui, Command::SaveAs, save_as, tr!("menu-write-it-to-another"));
        if self.workspace == Workspace::Forest {
            item(ui, Command::SaveRun, tr!("menu-save-run-as"), tr!("menu-write-forest-of-this"));
        }
        ui.separator();
        item(ui, Command::Quit, tr!("menu-quit"), tr!("menu-close-sylva"));
    }

    fn execute(&mut self, context: &egui::Context, command: Command) {
        match (command, self.workspace) {
            (Command::New, _) => {
                let mut species = Species::default();
                // Sprays give a fuller crown to start from than single leaves.
                species.look.spray = 8.0;
                species.name = "new tree".to_owned();
                self.show_after_confirming(Opening::Species(
                    LoadedSpecies { species, file: None, notes: Vec::new() }.into(),
                ));
            }
            (Command::Duplicate, _) => {
                self.workspace = Workspace::Tree;
                self.tree.document.duplicate();
            }
            (Command::Open, _) => {
                let extensions =
                    [eco_io::species::EXTENSIONS, &[eco_io::run::EXTENSION], eco_io::elevation::EXTENSIONS]
                        .concat();
                self.services.picker.ask(
                    context,
                    FileAction::Open,
                    tr!("menu-open-species-scenario-run"),
                    PathKind::Existing,
                    &extensions,
                );
            }
            (Command::Save | Command::SaveAs, workspace) => {
                self.save(context, workspace, command == Command::SaveAs)
            }
            (Command::SaveRun, _) => {
                self.forest.ask_for_path(context, &mut self.services, ForestFileAction::SaveRun)
            }
            (Command::Export, Workspace::Tree) => self.tree.export.open = true,
            (Command::Export, Workspace::Forest) => self.forest.export.open_in(self.forest.timeline.year),
            (Command::Screenshot, Workspace::Tree) => {
                self.tree.ask_for_screenshot(context, &mut self.services)
            }
            (Command::Screenshot, Workspace::Forest) => {
                self.forest.ask_for_path(context, &mut self.services, ForestFileAction::Screenshot)
            }
            (Command::Quit, _) => self.pending = Some((PendingAction::Quit, Vec::new())),
            (Command::Undo, Workspace::Tree) => {
                self.tree.document.history.undo(&mut self.tree.document.species)
            }
            (Command::Redo, Workspace::Tree) => {
                self.tree.document.history.redo(&mut self.tree.document.species)
            }
            (Command::Undo, Workspace::Forest) => {
                self.forest.document.history.undo(&mut self.forest.document.scenario)
            }
            (Command::Redo, Workspace::Forest) => {
                self.forest.document.history.redo(&mut self.forest.document.scenario)
            }
            (Command::Help, _) => self.help_open = true,
            (Command::Switch(workspace), _) => self.workspace = workspace,
        }
    }
}
