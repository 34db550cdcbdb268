//! What one view keeps on the GPU from frame to frame.

use crate::View;
use crate::post::accumulation::Accumulation;
use crate::post::temporal_aa::TemporalAa;
use crate::shadows::ShadowMaps;
use crate::sky_occlusion::SkyMaps;
use crate::targets::Target;

/// One view's render targets, shadow caches and history. Each takes its memory when it is first used, and all belong to
/// the device of the first renderer that draws with them.
#[derive(Default)]
#[doc(hidden)]
pub struct ViewTargets {
    pub(crate) shadows: Option<ShadowMaps>,
    pub(crate) sky: Option<SkyMaps>,
    pub(crate) reflection: Target,
    pub(crate) reflection_depth: Target,
    /// The view and the scene's revision that `reflection` shows.
    pub(crate) reflected: Option<(View, u64)>,
    pub(crate) samples: Target,
    pub(crate) depth: Target,
    pub(crate) occluded: Target,
    pub(crate) accumulation: Accumulation,
    pub(crate) temporal_aa: TemporalAa,
    pub(crate) picture: Target,
}
