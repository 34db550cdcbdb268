//! What the program does, whether the window or the command line asks for it.

pub mod caption;
pub mod chart;
pub mod ensemble;
pub mod film;
pub mod forest_export;
pub mod forest_stage;
pub mod guard;
pub mod in_place;
pub mod layers;
pub mod lettering;
pub mod memo;
pub mod notes;
pub mod presentation;
pub mod progress;
pub mod studio;
pub mod tree_export;
pub mod tree_stage;
pub mod wording;
pub mod world;
