//! What both workspaces use.

use super::file_action::FileAction;
use super::jobs::Jobs;
use super::picker::Picker;
use crate::library::Library;
use crate::work::shared_renderer::SharedRenderer;

pub struct Services {
    pub library: Library,
    pub renderer: SharedRenderer,
    pub jobs: Jobs,
    pub picker: Picker<FileAction>,
}
