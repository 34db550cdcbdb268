//! What to do with a path once the user has picked it.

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
    Silhouette,
    Photograph,
}

impl From<TreeFileAction> for FileAction {
    fn from(action: TreeFileAction) -> Self {
        Self::Tree(action)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForestFileAction {
    Save,
    SaveRun,
    Screenshot,
    Export,
    Chart,
    InPlace,
    Stems,
    ClimateTable,
    YieldTable,
    /// For the event at this index.
    DensityImage(usize),
}

impl From<ForestFileAction> for FileAction {
    fn from(action: ForestFileAction) -> Self {
        Self::Forest(action)
    }
}
