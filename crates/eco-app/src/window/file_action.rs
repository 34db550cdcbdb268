//! What to do with a path once the user has picked it.

// TEMP-ALIAS: forestui moves the enum and its `From` here.
pub use super::forest::Errand as ForestFileAction;

#[derive(Clone, Debug, PartialEq)]
pub enum FileAction {
    Open,
    Tree(TreeFileAction),
    Forest(ForestFileAction),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TreeFileAction {
    Save,
    Screenshot,
    Export,
    BarkImage,
    LeafImage,
}

impl From<TreeFileAction> for FileAction {
    fn from(action: TreeFileAction) -> Self {
        Self::Tree(action)
    }
}
