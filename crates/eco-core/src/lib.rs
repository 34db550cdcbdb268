//! Sylva's models: trees, terrain and forest succession.
//!
//! The crate is pure. It touches no file, GPU, window or clock, and the same input and seed give the
//! same result on any number of threads. Lengths are metres, Y is up, and north is −Z.
//!
//! What this documentation shows is the public interface, which later releases keep working. Items marked
//! `#[doc(hidden)]` only join Sylva's own crates, and may change in any release.
//!
//! ```
//! use eco_core::{Species, tree::Skeleton};
//!
//! let skeleton = Skeleton::grow(&Species::default().shape, 7)?;
//! assert_eq!(skeleton.measure().segments, 1999);
//! # Ok::<(), eco_core::Error>(())
//! ```

#[doc(hidden)]
#[macro_use]
pub mod parameter;
pub mod forest;
pub mod terrain;
pub mod tree;
#[doc(hidden)]
pub mod weather;

mod ecology;
mod error;
mod fast_math;
mod graph;
mod math;
mod picture;
mod random;
mod season;
mod simd;
mod species;
mod spelling;

pub use error::{Error, LandError, LimitError, TreePart};
/// The vectors that the interface uses.
pub use glam;
pub use picture::{Picture, linear_from_srgb, ramp_colour};
pub use species::{Individual, Species};
pub use spelling::nearest_name;
