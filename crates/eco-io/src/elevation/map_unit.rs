//! What a coordinate system measures in.

/// The unit of a raster's map coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum MapUnit {
    #[default]
    Unknown,
    Degrees,
    /// A length of this many metres on the ground.
    Metres(f64),
}
