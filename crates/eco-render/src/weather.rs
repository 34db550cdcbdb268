//! The weather of a forest's picture: cloud, mist and lying snow.

/// `MIST_SCALE_HEIGHT_M` in `atmosphere.wgsl`.
const MIST_SCALE_HEIGHT_M: f32 = 70.0;

/// The extinction coefficient of mist at the ground. By Koschmieder's law one sees 3.9 over it, or 430 m.
const MIST_PER_M: f32 = 0.009;

/// The weather over a forest. It changes only the look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Weather {
    /// Sun, and scattered cloud.
    #[default]
    Clear,
    /// A closed cover of cloud, and no shadows of the sun.
    Overcast,
    /// A veiled sun, and mist that lies thickest in the valleys.
    Mist,
    /// Sun on lying snow.
    Snow,
}

impl Weather {
    /// The share of the sunlight that cloud turns into light from the whole sky.
    pub(crate) fn cloud_cover(self) -> f32 {
        match self {
            Self::Clear | Self::Snow => 0.0,
            Self::Mist => 0.8,
            Self::Overcast => 1.0,
        }
    }

    /// The mist's extinction coefficient at a height above the ground.
    pub(crate) fn mist_per_m(self, height_m: f32) -> f32 {
        if self == Self::Mist { MIST_PER_M * (-height_m / MIST_SCALE_HEIGHT_M).max(-50.0).exp() } else { 0.0 }
    }
}
