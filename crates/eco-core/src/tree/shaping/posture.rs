//! Lean, wind-shaping and sag.

use glam::{Quat, Vec3};

use super::toward;
use crate::tree::skeleton::Skeleton;

/// A leaning trunk turns back toward the vertical by this share of its lean, over its height.
const RIGHTING: f32 = 0.5;

/// In the strongest wind: the turn of the trunk over its height, and the most that a branch turns at a node, in radians.
const TRUNK_WIND_TURN: f32 = 0.8;
const BRANCH_WIND_TURN: f32 = 0.6;

/// The turn of a branch across that wind, in radians for each of the tree's heights that it grows.
const BRANCH_WIND_CURVATURE: f32 = 7.0;

/// The share of its length that a shoot loses if it grows straight into that wind.
const WINDWARD_STUNTING: f32 = 0.75;

/// The turn of a level limb at full sag, in radians for each e-fold of the length that lies beyond.
const SAG_TURN: f32 = 1.2;

/// No branch is turned down to less than this share of the tree's height.
const CLEARANCE_SHARE: f32 = 0.03;

parameters! {
    /// How the tree stands: leaning, shaped by a prevailing wind, or sagging.
    pub struct Posture {
        /// Whether the posture is applied.
        enabled: bool = true => "On";
        /// The angle of the trunk's foot from the vertical. Higher up it turns partly back.
        lean: f32 = 0.0 => "Lean", "°", 0..=45, within 0..=80;
        /// How far a prevailing wind has bent the tree, and stunted its windward side.
        wind: f32 = 0.0 => "Windswept", "", 0..=1;
        /// The compass bearing toward which the tree leans and the wind blows.
        bearing: f32 = 90.0 => "Toward", "°", 0..=360;
        /// How far limbs bend down under their own weight.
        sag: f32 = 0.0 => "Sag", "", 0..=1;
    }
}

impl Skeleton {
    pub(super) fn pose(&mut self, posture: &Posture) {
        if !posture.enabled || posture.lean + posture.wind + posture.sag == 0.0 {
            return;
        }
        let downwind = toward(posture.bearing);
        let lean = Vec3::Y.cross(downwind) * posture.lean.to_radians();
        let height_m = self.bounds().1.y.max(1e-3);
        let reaches_m = self.reaches_m();
        self.bend(|index, segment| {
            let heading = segment.heading();
            let share = segment.length_m / height_m;
            let turn = if segment.g == 0 {
                let own = if segment.parent.is_none() { lean } else { -lean * (RIGHTING * share) };
                own + heading.cross(downwind)
                    * (posture.wind
                        * TRUNK_WIND_TURN
                        * share
                        * if segment.parent.is_none() { 0.5 } else { 1.0 })
            } else {
                let into_wind = (0.25 - 0.75 * heading.dot(downwind)).max(0.0);
                segment.length_m *= 1.0 - posture.wind * WINDWARD_STUNTING * into_wind;
                let blown = heading.cross(downwind)
                    * (posture.wind * (BRANCH_WIND_CURVATURE * share).min(BRANCH_WIND_TURN));
                let lever = segment.length_m / (reaches_m[index] + 0.08 * height_m);
                blown + heading.cross(Vec3::NEG_Y) * (posture.sag * SAG_TURN * lever)
            };
            let turn = Quat::from_scaled_axis(turn);

            // A branch that would meet the ground runs along it.
            let turned = turn * heading;
            let least_rise =
                ((CLEARANCE_SHARE * height_m - segment.base.y) / segment.length_m.max(1e-6)).min(0.0);
            if turned.y >= least_rise {
                return turn;
            }
            let level =
                turned.with_y(0.0).normalize_or(downwind) * (1.0 - least_rise * least_rise).max(0.0).sqrt();
            Quat::from_rotation_arc(heading.normalize(), level.with_y(least_rise).normalize())
        });
    }
}
