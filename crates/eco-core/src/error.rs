use glam::Vec2;

/// Why a model cannot be built from its input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter has a value that the model cannot use.
    #[error("`{name}` {problem}")]
    Parameter {
        /// The parameter's name in files, after those of its groups, joined by dots.
        name: String,
        /// What is wrong with it, as the rest of a sentence.
        problem: String,
    },
    /// The text of an L-system has a fault.
    #[error("line {line}, column {column} of the grammar: {problem}")]
    Grammar {
        /// The line, from 1.
        line: usize,
        /// The character in it, from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
    /// An L-system grows past the limits on its symbols or on a tree.
    #[error("the word grows too long at depth {}; the greatest depth that fits is {fits}", fits + 1)]
    TooDeep {
        /// The greatest depth at which it does not.
        fits: u32,
    },
    /// The terrain or the growth area cannot be used.
    #[error("{0}")]
    Land(String),
    /// The input is past one of the stated limits.
    #[error("{0}")]
    Limit(String),
}

impl Error {
    pub(crate) fn parameter(name: &str, problem: impl Into<String>) -> Self {
        Self::Parameter { name: name.to_owned(), problem: problem.into() }
    }

    /// Names the group that the faulty parameter is in.
    pub(crate) fn within(self, group: &str) -> Self {
        match self {
            Self::Parameter { name, problem } => Self::Parameter { name: format!("{group}.{name}"), problem },
            other => other,
        }
    }
}

/// The causes of [`Error::Land`]. That variant is public and holds text, so it takes this value's wording.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[doc(hidden)]
#[non_exhaustive]
pub enum LandError {
    #[error("the grid is {columns} × {rows} cells, so it is empty")]
    EmptyGrid { columns: usize, rows: usize },
    #[error("{heights} heights do not fill rows of {columns}")]
    IncompleteRow { heights: usize, columns: usize },
    #[error("a cell is {} × {} m, but must be from 1 mm to 1000 km", cell_m.x, cell_m.y)]
    CellSize { cell_m: Vec2 },
    #[error("every cell is marked as having no data")]
    NoData,
    #[error("the heights run from {min_m} to {max_m} m, which is no land; is a no-data value undeclared?")]
    HeightRange { min_m: f32, max_m: f32 },
    #[error("the grid's corner, cell size or latitude is no place on a map")]
    Georeference,
    #[error(
        "the growth area {},{},{},{} must have a size and lie on the terrain, which is {:.0} m wide and {:.0} m from south to north",
        corner_m.x, corner_m.y, size_m.x, size_m.y, terrain_m.x, terrain_m.y
    )]
    AreaOffTerrain { corner_m: Vec2, size_m: Vec2, terrain_m: Vec2 },
    #[error("the plants do not agree with the run's species, growth area and figures")]
    InconsistentRun,
}

impl From<LandError> for Error {
    fn from(error: LandError) -> Self {
        Self::Land(error.to_string())
    }
}

/// The causes of [`Error::Limit`]. That variant is public and holds text, so it takes this value's wording.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[doc(hidden)]
#[non_exhaustive]
pub enum LimitError {
    #[error("`strands` × `leaves_per_twig` makes {leaves} leaves, and a tree may have {limit}")]
    StrandLeaves { leaves: u64, limit: u64 },
    #[error("the tree has too many {part}; it may have {max_segments} segments and {max_leaves} leaves")]
    TreeSize { part: TreePart, max_segments: usize, max_leaves: u64 },
    #[error("the grammar is longer than the limit of {} KB", limit_bytes >> 10)]
    GrammarLength { limit_bytes: usize },
    #[error(
        "the tree would have too many segments: it has made {shoots} by year {year} of {years}; give it fewer years, longer segments or more shading"
    )]
    ProjectedSegments { shoots: usize, year: u32, years: u32 },
    #[error("the grid is {columns} × {rows} cells, and the limit is {limit}; crop or resample it")]
    GridCells { columns: usize, rows: usize, limit: usize },
    #[error("a side of the growth area is over the limit of {limit_m} m")]
    AreaSide { limit_m: f32 },
    #[error(
        "after year {year} there would be more than the limit of {limit} plants; choose a smaller growth area, or less fecundity, seed rain or planting"
    )]
    Plants { year: u32, limit: usize },
    #[error(
        "after year {year} the forest's {plants} plants and seeds would need about {needed_mb} MB of memory, which cannot be had; choose a smaller growth area"
    )]
    Memory { year: u32, plants: usize, needed_mb: usize },
    #[error("there are {count} species, and the limit is {limit}")]
    Species { count: usize, limit: usize },
    #[error("year {year} is past the limit of {limit}")]
    Year { year: u32, limit: u32 },
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Limit(error.to_string())
    }
}

/// What a tree has too many of.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[doc(hidden)]
#[non_exhaustive]
pub enum TreePart {
    #[error("segments")]
    Segments,
    #[error("leaves")]
    Leaves,
    #[error("open brackets")]
    OpenBrackets,
    #[error("segments and corners")]
    SegmentsAndCorners,
}
