//! The flags for a picture's passes and its depth of field.

use eco_render::View;

use super::values;
use crate::work::lens::{DEFAULT_APERTURE_MM, Lens, MAX_APERTURE_MM};

#[derive(clap::Args)]
#[command(next_help_heading = "Passes and lens")]
pub struct SamplingOptions {
    /// Average this many passes, for smoother edges, shadows and sky light [default: 4 for a picture and 1 for a film at
    /// high quality, four times that at the highest, 1 below, and 48 with depth of field]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(View::MAX_PASSES)))]
    pub passes: Option<u32>,
    /// Depth of field: the distance that is sharp [default: that of what the camera looks at]
    #[arg(long, value_name = "M", value_parser = values::positive)]
    focus: Option<f32>,
    /// Depth of field: the lens's diameter, which sets the blur [default with --focus: 50]
    #[arg(long, value_name = "MM", value_parser = aperture)]
    aperture: Option<f32>,
}

fn aperture(text: &str) -> Result<f32, String> {
    let millimetres = values::positive(text)?;
    if millimetres > MAX_APERTURE_MM {
        Err(format!("it may be at most {MAX_APERTURE_MM}"))
    } else {
        Ok(millimetres)
    }
}

impl SamplingOptions {
    pub fn lens(&self) -> Option<Lens> {
        self.focus.or(self.aperture)?;
        Some(Lens { aperture_mm: self.aperture.unwrap_or(DEFAULT_APERTURE_MM), focus_m: self.focus })
    }
}
