//! Asks for a path: with the system's dialog, or where the system has none, with a plain one of our own.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::theme;

#[derive(Clone, PartialEq)]
pub enum PathKind {
    Existing,
    /// A file to write, with the name that is offered.
    New(String),
    /// A folder to write numbered or fixed names into.
    Folder(String),
}

struct Question<Action> {
    action: Action,
    title: &'static str,
    wanted: PathKind,
    extensions: Vec<&'static str>,
}

enum Stage {
    /// The answer, and whether it came too soon for any dialog to have been shown.
    System(Receiver<(Option<PathBuf>, bool)>),
    Typing(String),
    /// Writing here would replace something, and the user has not yet agreed.
    Confirming(PathBuf),
}

pub struct Picker<Action> {
    system_has_dialog: bool,
    /// Where the last file was read from, and where the last was written.
    folders: [PathBuf; 2],
    /// Where the next question starts, if not there.
    next_start: Option<PathBuf>,
    open: Option<(Question<Action>, Stage)>,
}

impl<Action> Picker<Action> {
    pub fn new(try_system: bool) -> Self {
        Self {
            system_has_dialog: try_system,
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

    fn start(&self, question: &Question<Action>) -> &Path {
        self.next_start.as_ref().unwrap_or(&self.folders[usize::from(question.writes())])
    }

    /// `extensions` are those that will do. The first is added to a new name that has none of them.
    pub fn ask(
        &mut self,
        context: &egui::Context,
        action: impl Into<Action>,
        title: &'static str,
        wanted: PathKind,
        extensions: &[&'static str],
    ) {
        if self.open.is_none() {
            let question = Question { action: action.into(), title, wanted, extensions: extensions.to_vec() };
            let stage = if self.system_has_dialog {
                self.ask_system(context, &question)
            } else {
                self.typing(&question)
            };
            self.open = Some((question, stage));
        }
    }

    fn typing(&self, question: &Question<Action>) -> Stage {
        let name =
            if let PathKind::New(name) | PathKind::Folder(name) = &question.wanted { name } else { "" };
        Stage::Typing(self.start(question).join(name).display().to_string())
    }

    fn ask_system(&self, context: &egui::Context, question: &Question<Action>) -> Stage {
        let both_cases: Vec<String> =
            question.extensions.iter().flat_map(|kind| [kind.to_string(), kind.to_uppercase()]).collect();
        let dialog =
            rfd::AsyncFileDialog::new().set_title(question.title).set_directory(self.start(question));
        let filtered = || dialog.clone().add_filter(question.extensions.join(", "), &both_cases);
        let answer: Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> = match &question.wanted {
            PathKind::Existing => Box::pin(filtered().pick_file()),
            PathKind::New(name) => Box::pin(filtered().set_file_name(name).save_file()),
            PathKind::Folder(_) => Box::pin(dialog.clone().set_can_create_directories(true).pick_folder()),
        };
        let ((sender, receiver), context, start) = (mpsc::channel(), context.clone(), Instant::now());
        std::thread::spawn(move || {
            let path = pollster::block_on(answer).map(|file| file.path().to_owned());
            _ = sender.send((path, start.elapsed() < Duration::from_millis(400)));
            context.request_repaint();
        });
        Stage::System(receiver)
    }

    /// Shows the open question, and gives its answer once there is one.
    pub fn show(&mut self, context: &egui::Context) -> Option<(Action, PathBuf)> {
        let Some((question, mut stage)) = self.open.take() else {
            self.next_start = None;
            return None;
        };
        let mut chosen = None;
        let dialog = egui::Modal::new(egui::Id::unique("picker")).show(context, |ui| {
            ui.set_width(520.0);
            ui.heading(question.title);
            match &mut stage {
                Stage::System(_) => _ = ui.label("Choose in the dialog that has opened."),
                Stage::Typing(path) => chosen = browse(ui, &question, path).map(|path| (path, false)),
                Stage::Confirming(path) => {
                    if path.is_dir() {
                        ui.label(format!(
                            "{} already holds files. Any of the same name will be replaced.",
                            path.display()
                        ));
                    }
                    replaced_by(path)
                        .for_each(|file| _ = ui.label(format!("{} already exists.", file.display())));
                }
            }
            ui.horizontal(|ui| {
                match &stage {
                    Stage::Typing(path)
                        if theme::button(
                            ui,
                            if question.writes() { "Save" } else { "Open" },
                            "Use this path (Enter).",
                        ) =>
                    {
                        chosen = Some((PathBuf::from(path.trim()), false))
                    }
                    Stage::Confirming(path) if theme::button(ui, "Replace", "Write over what is there.") => {
                        chosen = Some((path.clone(), true))
                    }
                    _ => {}
                }
                theme::button(ui, "Cancel", "Go back, and change nothing.")
            })
            .inner
        });
        if dialog.inner || dialog.should_close() {
            return None;
        }
        if let Stage::System(answer) = &stage {
            match answer.try_recv() {
                // The system's dialog has already asked before replacing a file.
                Ok((Some(path), _)) => {
                    chosen = Some((path.clone(), path.is_file() && path == question.completed(&path)))
                }
                Ok((None, true)) => (self.system_has_dialog, stage) = (false, self.typing(&question)),
                Ok((None, false)) => return None,
                Err(_) => {}
            }
        }

        if let Some((path, agreed)) = chosen {
            let path = question.completed(&self.start(&question).join(path));
            let occupied = replaced_by(&path).next().is_some()
                || path.read_dir().is_ok_and(|mut entries| entries.next().is_some());
            if path.is_dir() && !matches!(question.wanted, PathKind::Folder(_)) {
                stage = Stage::Typing(path.join("").display().to_string());
            } else if occupied && !agreed && question.writes() {
                stage = Stage::Confirming(path);
            } else {
                if let Some(folder) = path.parent().filter(|folder| *folder != self.start(&question)) {
                    self.folders[usize::from(question.writes())] = folder.to_owned();
                }
                return Some((question.action, path));
            }
        }
        self.open = Some((question, stage));
        None
    }
}

impl<Action> Question<Action> {
    fn writes(&self) -> bool {
        self.wanted != PathKind::Existing
    }

    fn suits(&self, path: &Path) -> bool {
        self.extensions.contains(&eco_io::extension(path).as_str())
    }

    fn completed(&self, path: &Path) -> PathBuf {
        match (&self.wanted, self.extensions.first()) {
            (PathKind::New(_), Some(kind)) if !self.suits(path) && !path.is_dir() => {
                path.with_added_extension(kind)
            }
            _ => path.to_owned(),
        }
    }
}

/// The files that writing to `path` would replace.
fn replaced_by(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    [path.to_owned()].into_iter().chain(eco_io::model::companions(path)).filter(|file| file.is_file())
}

/// A field for the path over a list of its folder. Gives the path on Enter or a double click.
fn browse<Action>(ui: &mut egui::Ui, question: &Question<Action>, typed: &mut String) -> Option<PathBuf> {
    let label = ui.label("Path");
    let field = ui.add(egui::TextEdit::singleline(typed).desired_width(f32::INFINITY)).labelled_by(label.id);
    let path = PathBuf::from(typed.trim());
    let mut chosen =
        (field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))).then(|| path.clone());

    if chosen.is_none() && ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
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
        .take(2000)
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut entries: Vec<(bool, PathBuf)> = entries
        .map(|entry| (!entry.path().is_dir(), entry.path()))
        .filter(|(is_file, path)| !is_file || question.suits(path))
        .collect();
    entries.sort();
    egui::Frame::new().fill(theme::INSET).inner_margin(4).show(ui, |ui| {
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
                        let kept_name = name.filter(|_| question.writes()).unwrap_or_default();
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

// TEMP-ALIAS
pub use self::PathKind as Wanted;
