//! What the window remembers from one run to the next, in `preferences.json` in the user's folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use egui::{Context, Id, PanelState, Rect, Ui, Vec2};
use serde::{Deserialize, Serialize};

pub const DEFAULT_SIZE: [f32; 2] = [1280.0, 720.0];
pub const MIN_SIZE: [f32; 2] = [900.0, 520.0];
const MAX_SIDE: f32 = 8192.0;
const TEXT_SIZES: (f32, f32) = (0.5, 3.0);
const MAX_FILE_BYTES: u64 = 1 << 20;
/// The ids of the panels that can be resized.
const PANELS: [&str; 6] = ["species", "graphs", "scenario", "inspector", "time", "time, large"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Workspace {
    #[default]
    Tree,
    Forest,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The code of a language. `None` follows the system.
    pub language: Option<String>,
    pub light_theme: bool,
    /// The factor on the size of text and controls.
    pub text_size: f32,
    pub workspace: Workspace,
    /// The size of the window when it is not maximised, at a text size of 1.
    pub size: [f32; 2],
    pub maximised: bool,
    /// Whether the Tree workspace's left and right panels are open.
    pub tree_panels: [bool; 2],
    panel_sizes: BTreeMap<String, [f32; 2]>,
    /// The sections that the user has opened or folded, against their defaults.
    toggled_sections: BTreeSet<String>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            language: None,
            light_theme: false,
            text_size: 1.0,
            workspace: Workspace::Tree,
            size: DEFAULT_SIZE,
            maximised: false,
            tree_panels: [true; 2],
            panel_sizes: BTreeMap::new(),
            toggled_sections: BTreeSet::new(),
        }
    }
}

fn path(home: &Path) -> PathBuf {
    home.join("preferences.json")
}

fn panel_id(parent: &Ui, name: &str) -> Id {
    parent.scope_id().with(name)
}

fn with_toggled_sections<T>(context: &Context, work: impl FnOnce(&mut BTreeSet<String>) -> T) -> T {
    context.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("toggled sections"))))
}

/// Whether the user has opened a section that is folded by default, or the reverse.
pub fn is_toggled(context: &Context, section: &str) -> bool {
    with_toggled_sections(context, |sections| sections.contains(section))
}

pub fn toggle(context: &Context, section: &str) {
    with_toggled_sections(context, |sections| {
        sections.remove(section) || sections.insert(section.to_owned())
    });
}

impl Preferences {
    /// A missing or damaged file gives the defaults, since nothing in it is the user's work.
    pub fn read(home: &Path) -> Self {
        let text = eco_io::read_unicode(&path(home), MAX_FILE_BYTES).ok();
        let mut own: Self = text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
        own.text_size = own.text_size.clamp(TEXT_SIZES.0, TEXT_SIZES.1);
        own.size = [0, 1].map(|axis| own.size[axis].clamp(MIN_SIZE[axis], MAX_SIDE));
        own.panel_sizes.retain(|_, size| size.iter().all(|side| (1.0..=MAX_SIDE).contains(side)));
        own
    }

    pub fn write(&self, home: &Path) {
        // As with the recent files, a folder that cannot be written is no reason to trouble anyone.
        _ = serde_json::to_vec_pretty(self).map(|json| eco_io::write_bytes(&path(home), &json));
    }

    /// Gives egui the text size, the open sections, and the sizes of the panels of the outermost `ui`.
    pub fn restore(&self, ui: &Ui) {
        let context = ui.ctx();
        context.set_zoom_factor(self.text_size);
        with_toggled_sections(context, |sections| sections.clone_from(&self.toggled_sections));
        for (name, size) in &self.panel_sizes {
            let state = PanelState { outer_rect: Rect::from_min_size(egui::Pos2::ZERO, Vec2::from(size)) };
            context.data_mut(|data| data.insert_persisted(panel_id(ui, name), state));
        }
    }

    /// Takes from egui what [`Self::restore`] gives it, and the window's size.
    pub fn record(&mut self, ui: &Ui) {
        let context = ui.ctx();
        self.text_size = context.zoom_factor();
        self.toggled_sections = with_toggled_sections(context, |sections| sections.clone());
        for name in PANELS {
            let size = PanelState::load(context, panel_id(ui, name)).map(|state| state.size().round().into());
            self.panel_sizes.extend(size.map(|size| (name.to_owned(), size)));
        }
        self.maximised = context.input(|input| input.viewport().maximized == Some(true));
        if !self.maximised {
            self.size = (context.viewport_rect().size() * self.text_size).round().into();
        }
    }
}
