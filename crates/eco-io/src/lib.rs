//! Sylva's files: species and scenarios in RON, saved runs, elevation grids, 3D models, images and tables.
//!
//! Every write is atomic, and every [`Error`] names the file, the place and the cause.
//!
//! What this documentation shows is the public interface, which later releases keep working. Items marked
//! `#[doc(hidden)]` only join Sylva's own crates, and may change in any release.
//!
//! ```
//! let beech = eco_io::presets::species("beech").expect("a built-in species");
//! assert_eq!(beech.name, "beech");
//! ```

#[doc(hidden)]
pub mod calibration;
#[doc(hidden)]
pub mod climate;
#[doc(hidden)]
pub mod ecoviz;
pub mod elevation;
#[doc(hidden)]
pub mod file_kind;
#[doc(hidden)]
pub mod geojson;
pub mod image;
#[doc(hidden)]
pub mod message;
pub mod model;
pub mod plan;
pub mod presets;
pub mod run;
pub mod scenario;
pub mod species;
#[doc(hidden)]
pub mod stems;
pub mod tables;
#[doc(hidden)]
pub mod yield_table;

mod archive;
mod atomic;
mod attachments;
mod format;
#[cfg(test)]
mod fuzz;
mod import;
mod paths;
mod ron_file;
mod table;
mod text;
mod xml;

pub use atomic::write_bytes;
pub use attachments::Attachments;
pub use message::Error;
pub use paths::{extension, safe_file_stem};
#[doc(hidden)]
pub use table::EXTENSIONS as TABLE_EXTENSIONS;
#[doc(hidden)]
pub use text::read_unicode;
