//! What the program does, whether the window or the command line asks for it.

pub mod caption;
pub mod chart;
pub mod climate_layer;
pub mod colour_bar;
pub mod ensemble;
pub mod film;
pub mod forest_export;
pub mod forest_pipeline;
pub mod guard;
pub mod in_place;
pub mod layers;
pub mod memo;
pub mod memory;
pub mod model_choice;
pub mod notes;
pub mod progress;
pub mod render_settings;
pub mod scenario_pipeline;
pub mod shared_renderer;
pub mod stand_figure;
pub mod text;
pub mod tree_export;
pub mod tree_pipeline;
pub mod wording;
