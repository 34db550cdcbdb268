//! The exposure of a single tree, by average metering: it rises as dark foliage fills the picture.
//!
//! It is estimated from a sample of the cards, and not measured on the picture, so all tiles and passes have the same.

use eco_core::tree::Card;
use glam::{Vec2, Vec3, Vec3A};

use crate::View;
use crate::frustum::Bounds;

const SAMPLES: usize = 1024;

/// The rays along each side of the picture.
const RAYS: u32 = 5;

/// The radius over which a sample's leaves are spread, over the size of the tree.
const SPREAD: f32 = 0.09;

/// The share of a card that hides what is behind it, over all directions.
const CARD_COVER: f32 = 0.12;

/// The luminance of foliage of albedo 1 over that of the lawn and the sky: in deep shade, and what sky and sun add.
const IN_SHADE: f32 = 0.4;
const FROM_SKY: f32 = 2.0;
const FROM_SUN: f32 = 14.0;

/// The share of the darkening that the exposure makes up for, in stops, and the most that it rises.
const ADAPTATION: f32 = 0.4;
const MAX_GAIN: f32 = 2.2;

/// The least gain under a crown, where the trunk and the lawn are in shade too.
const GAIN_UNDER_CROWN: f32 = 1.4;

struct Sample {
    centre: Vec3A,
    sky_visibility: f32,
    /// Along a ray through its centre.
    optical_depth: f32,
}

/// A sample that a ray meets.
struct Hit {
    ahead_m: f32,
    optical_depth: f32,
    sky_visibility: f32,
}

pub(crate) struct Meter {
    samples: Vec<Sample>,
    radius_m: f32,
    albedo: f32,
    bounds: Bounds,
}

impl Meter {
    /// For a tree within `bounds`, whose cards have this mean `albedo`.
    pub(crate) fn new(cards: &[Card], bounds: Bounds, albedo: f32) -> Self {
        let stride = cards.len().div_ceil(SAMPLES).max(1);
        let radius_m = (SPREAD * (bounds.high - bounds.low).max_element()).max(1e-3);
        let depth_per_m2 = 2.0 * CARD_COVER * stride as f32 / (std::f32::consts::PI * radius_m * radius_m);
        let sample = |card: &Card| {
            let (low, high) = card.bounds();
            Sample {
                centre: low.midpoint(high),
                sky_visibility: card.sky_visibility(),
                optical_depth: card.area_m2() * depth_per_m2,
            }
        };
        Self { samples: cards.iter().step_by(stride).map(sample).collect(), radius_m, albedo, bounds }
    }

    /// The factor on the exposure, which is 1 in the open with no foliage in sight.
    pub(crate) fn gain(&self, view: &View, to_sun: Vec3) -> f32 {
        let ray = |n: u32| {
            let cell = Vec2::new((n % RAYS) as f32, (n / RAYS) as f32);
            view.camera.ray((cell + 0.5) * (2.0 / RAYS as f32) - 1.0, view.aspect()).normalize()
        };
        let eye = view.camera.eye().into();
        let sum: f32 = (0..RAYS * RAYS).map(|n| self.luminance(eye, ray(n).into(), to_sun.into())).sum();
        (sum / (RAYS * RAYS) as f32)
            .powf(-ADAPTATION)
            .clamp(GAIN_UNDER_CROWN.powf(self.shelter(eye)), MAX_GAIN)
    }

    /// How far a point is under the crown, in 0–1.
    fn shelter(&self, point: Vec3A) -> f32 {
        let Bounds { low, high } = self.bounds;
        let width_m = (high - low).with_y(0.0).max_element().max(1e-3);
        let inside = 2.5 - 3.5 * point.with_y(0.0).length() / width_m;
        let below = 1.2 - 2.0 * point.y / high.y.max(1e-3);
        inside.clamp(0.0, 1.0) * below.clamp(0.0, 1.0)
    }

    fn hits(&self, from: Vec3A, ray: Vec3A) -> impl Iterator<Item = Hit> {
        self.samples.iter().filter_map(move |sample| {
            let ahead_m = (sample.centre - from).dot(ray);
            let share =
                1.0 - sample.centre.distance_squared(from + ray * ahead_m.max(0.0)) / self.radius_m.powi(2);
            let in_front = (0.5 + 0.5 * ahead_m / self.radius_m).min(1.0);
            (share > 0.0).then_some(Hit {
                ahead_m,
                optical_depth: share * in_front * sample.optical_depth,
                sky_visibility: sample.sky_visibility,
            })
        })
    }

    /// What a ray sees, over the luminance of the lawn and the sky.
    fn luminance(&self, eye: Vec3A, ray: Vec3A, to_sun: Vec3A) -> f32 {
        let mut hits: Vec<_> = self.hits(eye, ray).collect();
        hits.sort_by(|a, b| a.ahead_m.total_cmp(&b.ahead_m));
        let mut transmittance = 1.0;
        let mut seen_m = 0.0;
        let mut sky = 0.0;
        for Hit { ahead_m, optical_depth, sky_visibility } in hits {
            let share = transmittance * (1.0 - (-optical_depth).exp());
            seen_m += share * (ahead_m - self.radius_m).max(0.0);
            sky += share * sky_visibility;
            transmittance -= share;
        }
        let cover = 1.0 - transmittance;
        let seen = eye + ray * (seen_m / cover.max(1e-6));
        let shade: f32 = self.hits(seen + to_sun * self.radius_m, to_sun).map(|hit| hit.optical_depth).sum();
        transmittance + self.albedo * (cover * (IN_SHADE + FROM_SUN * (-shade).exp()) + sky * FROM_SKY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Camera;

    /// A wall of leaves across the Z axis, 4 m thick, that no light gets through.
    fn wall(albedo: f32) -> Meter {
        let sample = |n: u32| Sample {
            centre: Vec3A::new((n % 20) as f32 - 9.5, (n / 20 % 20) as f32, (n / 400) as f32 - 2.0),
            sky_visibility: 0.5,
            optical_depth: 10.0,
        };
        let bounds = Bounds { low: Vec3::new(-10.0, 0.0, -2.0), high: Vec3::new(10.0, 20.0, 2.0) };
        Meter { samples: (0..2000).map(sample).collect(), radius_m: 1.0, albedo, bounds }
    }

    #[test]
    fn the_exposure_rises_before_shaded_leaves_and_not_before_the_sky() {
        let gain = |albedo: f32, bearing: f32, to_sun: Vec3| {
            let camera = Camera::from_eye(Vec3::new(0.0, 14.0, 6.0), bearing, 0.0);
            wall(albedo).gain(&View::new(camera, [100, 100]), to_sun)
        };
        assert_eq!(gain(0.1, 180.0, Vec3::NEG_Z), 1.0);
        assert_eq!(gain(0.1, 0.0, Vec3::Z), 1.0);
        assert_eq!(gain(0.001, 0.0, Vec3::NEG_Z), MAX_GAIN);
        // Leaves that are one stop darker are made up for by that share of a stop.
        let stops = (gain(0.2, 0.0, Vec3::NEG_Z) / gain(0.4, 0.0, Vec3::NEG_Z)).log2();
        assert!((stops - ADAPTATION).abs() < 0.01, "{stops} stops");
    }
}
