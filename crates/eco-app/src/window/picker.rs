//! A file dialog: the native one, or a built-in fallback where the system has none.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use egui::text::{CCursor, CCursorRange};

use super::theme;

/// A native dialog that returns nothing sooner than this was never shown.
const MIN_DIALOG_TIME: Duration = Duration::from_millis(400);

/// The most entries of a folder that the built-in dialog lists.
const MAX_ENTRIES: usize = 2000;

#[derive(Clone, PartialEq)]
pub enum PathKind {
    Existing,
    /// A file to write, with the name that is offered.
    New(String),
    /// A folder to write numbered or fixed names into.
    Folder(String),
}

struct PathRequest<Action> {
    action: Action,
    title: &'static str,
    path_kind: PathKind,
    extensions: Vec<&'static str>,
}

enum DialogState {
    /// The answer, and whether it came too soon for any dialog to have been shown.
    System(Receiver<(Option<PathBuf>, bool)>),
    Typing(String),
    /// Writing here would replace something, and the user has not yet agreed.
    Confirming(PathBuf),
}

pub struct Picker<Action> {
    system_has_dialog: bool,
    /// The window that the system's dialog belongs to.
    pub parent: Option<Arc<winit::window::Window>>,
    /// Where the last file was read from, and where the last was written.
    folders: [PathBuf; 2],
    /// Where the next dialog starts, if not there.
    next_start: Option<PathBuf>,
    open: Option<(PathRequest<Action>, DialogState)>,
}

impl<Action> Picker<Action> {
    pub fn new(try_system: bool) -> Self {
        Self {
            system_has_dialog: try_system,
            parent: None,
            folders: std::array::from_fn(|_| std::env::current_dir().unwrap_or_default()),
            next_start: None,
            open: None,
        }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn start_next_in(&mut self, folder: PathBuf) {
        self.next_start = Some(folder);
    }

    fn start_folder(&self, request: &PathRequest<Action>) -> &Path {
        self.next_start.as_ref().unwrap_or(&self.folders[usize::from(request.writes())])
    }

    /// `extensions` are those that are accepted. The first is added to a new name that has none of them.
    pub fn ask(
        &mut self,
        context: &egui::Context,
        action: impl Into<Action>,
        title: &'static str,
        path_kind: PathKind,
        extensions: &[&'static str],
    ) {
        if self.open.is_none() {
            let request =
                PathRequest { action: action.into(), title, path_kind, extensions: extensions.to_vec() };
            let state = if self.system_has_dialog {
                self.ask_system(context, &request)
            } else {
                self.typing(&request)
            };
            self.open = Some((request, state));
        }
    }

    fn typing(&self, request: &PathRequest<Action>) -> DialogState {
        let name =
            if let PathKind::New(name) | PathKind::Folder(name) = &request.path_kind { name } else { "" };
        DialogState::Typing(self.start_folder(request).join(name).display().to_string())
    }

    fn ask_system(&self, context: &egui::Context, request: &PathRequest<Action>) -> DialogState {
        let both_cases: Vec<String> =
            request.extensions.iter().flat_map(|kind| [kind.to_string(), kind.to_uppercase()]).collect();
        let dialog =
            rfd::AsyncFileDialog::new().set_title(request.title).set_directory(self.start_folder(request));
        let dialog = self.parent.iter().fold(dialog, |dialog, parent| dialog.set_parent(&**parent));
        let filtered = || dialog.clone().add_filter(request.extensions.join(", "), &both_cases);
        let answer: Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> = match &request.path_kind {
            PathKind::Existing => Box::pin(filtered().pick_file()),
            PathKind::New(name) => Box::pin(filtered().set_file_name(name).save_file()),
            PathKind::Folder(_) => Box::pin(dialog.clone().set_can_create_directories(true).pick_folder()),
        };
        let (sender, receiver) = mpsc::channel();
        let context = context.clone();
        let start = Instant::now();
        std::thread::spawn(move || {
            let path = pollster::block_on(answer).map(|file| file.path().to_owned());
            _ = sender.send((path, start.elapsed() < MIN_DIALOG_TIME));
            context.request_repaint();
        });
        DialogState::System(receiver)
    }

    /// Shows the open dialog. Returns the action and the path once one has been picked.
    pub fn show(&mut self, context: &egui::Context) -> Option<(Action, PathBuf)> {
        let Some((request, mut state)) = self.open.take() else {
            self.next_start = None;
            return None;
        };
        let mut chosen = None;
        let dialog = egui::Modal::new(egui::Id::unique("picker")).show(context, |ui| {
            ui.set_width(520.0);
            ui.heading(request.title);
            match &mut state {
                DialogState::System(_) => _ = ui.label(tr!("picker-choose-in-dialog-that")),
                DialogState::Typing(path) => chosen = browse(ui, &request, path).map(|path| (path, false)),
                DialogState::Confirming(path) => {
                    if path.is_dir() {
                        ui.label(tr!("picker-already-holds-files-any", file = path.display()));
                    }
                    replaced_by(path)
                        .for_each(|file| _ = ui.label(tr!("picker-already-exists", file = file.display())));
                }
            }
            ui.horizontal(|ui| {
                match &state {
                    DialogState::Typing(path)
                        if theme::button(
                            ui,
                            if request.writes() { tr!("picker-save") } else { tr!("picker-open") },
                            tr!("picker-use-this-path-enter"),
                        ) =>
                    {
                        chosen = Some((PathBuf::from(path.trim()), false))
                    }
                    DialogState::Confirming(path)
                        if theme::button(
                            ui,
                            tr!("picker-replace"),
                            tr!("picker-overwrite-what-is-there"),
                        ) =>
                    {
                        chosen = Some((path.clone(), true))
                    }
                    _ => {}
                }
                theme::button(ui, tr!("common-cancel"), tr!("app-go-back-and-change"))
            })
            .inner
        });
        if dialog.inner || dialog.should_close() {
            return None;
        }
        if let DialogState::System(answer) = &state {
            match answer.try_recv() {
                // The system's dialog has already asked before replacing a file.
                Ok((Some(path), _)) => {
                    chosen =
                        Some((path.clone(), path.is_file() && path == request.with_default_extension(&path)))
                }
                Ok((None, true)) => {
                    self.system_has_dialog = false;
                    state = self.typing(&request);
                }
                Ok((None, false)) => return None,
                Err(_) => {}
            }
        }

        if let Some((path, confirmed)) = chosen {
            let path = request.with_default_extension(&self.start_folder(&request).join(path));
            let occupied = replaced_by(&path).next().is_some()
                || path.read_dir().is_ok_and(|mut entries| entries.next().is_some());
            if path.is_dir() && !matches!(request.path_kind, PathKind::Folder(_)) {
                state = DialogState::Typing(path.join("").display().to_string());
            } else if occupied && !confirmed && request.writes() {
                state = DialogState::Confirming(path);
            } else {
                if let Some(folder) = path.parent().filter(|folder| *folder != self.start_folder(&request)) {
                    self.folders[usize::from(request.writes())] = folder.to_owned();
                }
                return Some((request.action, path));
            }
        }
        self.open = Some((request, state));
        None
    }
}

impl<Action> PathRequest<Action> {
    fn writes(&self) -> bool {
        self.path_kind != PathKind::Existing
    }

    fn has_valid_extension(&self, path: &Path) -> bool {
        self.extensions.contains(&eco_io::extension(path).as_str())
    }

    fn with_default_extension(&self, path: &Path) -> PathBuf {
        match (&self.path_kind, self.extensions.first()) {
            (PathKind::New(_), Some(kind)) if !self.has_valid_extension(path) && !path.is_dir() => {
                path.with_added_extension(kind)
            }
            _ => path.to_owned(),
        }
    }
}

/// The files that writing to `path` would replace.
fn replaced_by(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    [path.to_owned()].into_iter().chain(eco_io::model::sidecar_files(path)).filter(|file| file.is_file())
}

/// A field for the path over a list of its folder. Returns the path on Enter or a double click.
fn browse<Action>(ui: &mut egui::Ui, request: &PathRequest<Action>, typed: &mut String) -> Option<PathBuf> {
    let label = ui.label(tr!("picker-path"));
    let field = ui.add(egui::TextEdit::singleline(typed).desired_width(f32::INFINITY)).labelled_by(label.id);
    let path = PathBuf::from(typed.trim());
    let mut chosen =
        (field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))).then(|| path.clone());

    if chosen.is_none() && ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
        // The name is selected without its extension, so that typing replaces it.
        let name = typed.rsplit(std::path::is_separator).next().unwrap_or_default();
        let start = typed.chars().count() - name.chars().count();
        let end = start + name.rsplit_once('.').map_or(name, |(stem, _)| stem).chars().count();
        let mut state = egui::TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(start), CCursor::new(end))));
        state.store(ui.ctx(), field.id);
    }
    let (folder, name) = if path.is_dir() {
        (path.as_path(), None)
    } else {
        (path.parent().unwrap_or(&path), path.file_name())
    };
    let entries = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .take(MAX_ENTRIES)
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut entries: Vec<(bool, PathBuf)> = entries
        .map(|entry| (!entry.path().is_dir(), entry.path()))
        .filter(|(is_file, path)| !is_file || request.has_valid_extension(path))
        .collect();
    entries.sort();
    egui::Frame::new().fill(theme::adapt(ui, theme::INSET)).inner_margin(4).show(ui, |ui| {
        egui::ScrollArea::vertical().max_height(220.0).min_scrolled_height(220.0).auto_shrink(false).show(
            ui,
            |ui| {
                let up = folder.parent().map(|parent| ("../".to_owned(), false, parent.to_owned()));
                let named = |(is_file, path): (bool, PathBuf)| {
                    (
                        format!(
                            "{}{}",
                            path.file_name().unwrap_or_default().display(),
                            if is_file { "" } else { "/" }
                        ),
                        is_file,
                        path,
                    )
                };
                for (text, is_file, entry) in up.into_iter().chain(entries.into_iter().map(named)) {
                    let row = ui.selectable_label(entry == path, text);
                    if row.clicked() {
                        let kept_name = name.filter(|_| request.writes()).unwrap_or_default();
                        *typed =
                            if is_file { entry.clone() } else { entry.join(kept_name) }.display().to_string();
                    }
                    chosen = chosen.take().or((row.double_clicked() && is_file).then_some(entry));
                }
            },
        );
    });
    chosen
}
