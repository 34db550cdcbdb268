//! The lens of a picture with depth of field.

use eco_render::{DepthOfField, View};

/// With fewer passes than this, the blur of a lens shows as separate copies.
pub const DEPTH_OF_FIELD_PASSES: u32 = 48;

pub const DEFAULT_APERTURE_MM: f32 = 50.0;
pub const MAX_APERTURE_MM: f32 = 5000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub aperture_mm: f32,
    /// By default, the distance to what the camera looks at.
    pub focus_m: Option<f32>,
}

impl Lens {
    pub const DEFAULT: Self = Self { aperture_mm: DEFAULT_APERTURE_MM, focus_m: None };

    pub fn depth_of_field(self, view: &View) -> DepthOfField {
        DepthOfField {
            focus_m: self.focus_m.unwrap_or(view.camera.distance_m),
            aperture_m: self.aperture_mm / 1000.0,
        }
    }
}
