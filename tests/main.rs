//! Integration tests: the built-in presets, the file formats, the renderer and the program. They are one
//! binary, since each takes long to link.
#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod calibrated;
mod calibrated_lessons;
mod climate;
mod command_line;
mod components;
mod convergence;
mod disturbance;
mod documents;
mod downloads;
mod elevation;
mod encodings;
mod exports;
mod game_models;
mod inventories;
mod landscape;
mod languages;
mod lessons;
mod management;
mod measuring;
mod organs;
mod pictures;
mod presets;
mod program;
mod runs;
mod safety;
mod shaping;
mod stems;
mod tree_files;
mod tree_sizes;
mod trial;
