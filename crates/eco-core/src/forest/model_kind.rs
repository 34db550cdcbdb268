//! The names of the forest models.

/// Which model grows a forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum ModelKind {
    /// Zamuda's (2006), with illustrative values.
    Classic,
    /// Trees in real units, fitted to yield tables.
    Calibrated,
}
