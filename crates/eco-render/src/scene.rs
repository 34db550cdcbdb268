//! The two kinds of scene, as the passes see them.

use glam::Vec3;

use crate::context::Context;
use crate::frame::Environment;
use crate::sampling::Sampling;
use crate::shadows::{CASCADES, Cascade};
use crate::sky_occlusion::SkyCoverage;
use crate::{ForestScene, TreeScene, View};

/// Something to draw.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Scene<'a> {
    /// One tree on a lawn.
    Tree(&'a TreeScene),
    /// Plants on a terrain.
    Forest(&'a ForestScene),
}

impl Scene<'_> {
    /// It changes whenever what is drawn does.
    pub(crate) fn revision(self, view: &View) -> u64 {
        match self {
            Self::Tree(tree) => tree.revision(view),
            Self::Forest(forest) => forest.revision,
        }
    }

    pub(crate) fn environment(self, context: &Context, view: &View) -> Environment {
        match self {
            Self::Tree(tree) => tree.environment(context, view),
            Self::Forest(forest) => forest.environment(context, view),
        }
    }

    pub(crate) fn cascades(
        self,
        context: &Context,
        view: &View,
        to_sun: Vec3,
        sampling: &Sampling,
    ) -> [Option<Cascade>; CASCADES] {
        match self {
            Self::Tree(tree) => tree.cascades(view, sampling.to_sun(to_sun)),
            Self::Forest(forest) => forest.cascades(context, view, to_sun, sampling),
        }
    }

    pub(crate) fn sky_coverage(self, context: &Context, view: &View, is_moving: bool) -> Option<SkyCoverage> {
        match self {
            Self::Tree(tree) => Some(tree.sky_coverage(view)),
            Self::Forest(forest) => forest.sky_coverage(context, view, is_moving),
        }
    }
}
