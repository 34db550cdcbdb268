//! Shaping: what a designer does to a grown skeleton, whatever model grew it.
//!
//! The steps come in this order: several trunks, the crown's envelope, posture, damage, size, and edits of single limbs.
//! All work on the mature tree, so they hold at every age.

mod damage;
mod envelope;
mod limbs;
mod posture;
mod size;
mod stool;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use self::damage::Damage;
pub use self::envelope::{CrownEnvelope, EnvelopeForm};
pub use self::limbs::{LimbEdit, Limbs};
pub use self::posture::Posture;
pub use self::size::{Extents, Size};
pub use self::stool::Stool;
use super::look::Look;
use super::skeleton::Skeleton;
use crate::graph::Polyline;
use crate::{Error, parameter};

/// Changes to a grown tree. The default changes nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Shaping {
    /// Height, width and crown base.
    pub size: Size,
    /// The form that the crown fills.
    pub envelope: CrownEnvelope,
    /// The drawn envelope: a radius over a height. Both are scaled to the crown's size.
    pub outline: Polyline,
    /// Lean, wind-shaping and sag.
    pub posture: Posture,
    /// Several trunks.
    pub stool: Stool,
    /// Dead and broken limbs.
    pub damage: Damage,
    /// Edits of single limbs, in their order.
    pub edits: Vec<LimbEdit>,
}

impl Default for Shaping {
    fn default() -> Self {
        Self {
            size: Size::default(),
            envelope: CrownEnvelope::default(),
            outline: Polyline(vec![(0.0, 0.5), (0.3, 1.0), (0.75, 0.75), (1.0, 0.1)]),
            posture: Posture::default(),
            stool: Stool::default(),
            damage: Damage::default(),
            edits: Vec::new(),
        }
    }
}

impl Shaping {
    pub(crate) fn check(&self) -> Result<(), Error> {
        parameter::check(&self.size).map_err(|error| error.within("size"))?;
        parameter::check(&self.envelope).map_err(|error| error.within("envelope"))?;
        parameter::check(&self.posture).map_err(|error| error.within("posture"))?;
        parameter::check(&self.stool).map_err(|error| error.within("stool"))?;
        parameter::check(&self.damage).map_err(|error| error.within("damage"))?;
        envelope::check_outline(&self.outline)?;
        limbs::check(&self.edits)
    }
}

impl Skeleton {
    /// This mature tree, whose leaves have this `look`, after `shaping`.
    pub fn shaped(mut self, shaping: &Shaping, look: &Look) -> Result<Self, Error> {
        shaping.check().map_err(|error| error.within("shaping"))?;
        self.grow_from_stool(&shaping.stool)?;
        if shaping.envelope.is_used() {
            self.resize_roughly(&shaping.size, look);
            self.fill_envelope(&shaping.envelope, &shaping.outline, look);
        }
        self.pose(&shaping.posture);
        self.damage(&shaping.damage);
        self.resize(&shaping.size, look);
        self.edit_limbs(&shaping.edits);
        Ok(self)
    }
}

/// The unit vector along the ground on a compass bearing, in degrees.
fn toward(bearing: f32) -> glam::Vec3 {
    let (east, north) = bearing.to_radians().sin_cos();
    glam::Vec3::new(east, 0.0, -north)
}
