//! The charred ground that fires leave, in any model.

use glam::Vec2;
use rayon::prelude::*;

use super::{EventAction, Forest};
use crate::Picture;

/// Herbs have covered a burn after this many years.
const FADING_YEARS: u32 = 8;

/// The side of a pixel, unless the map would then be more than `MAX_SIDE` across.
const PIXEL_M: f32 = 2.5;
const MAX_SIDE: f32 = 1024.0;

impl Forest {
    /// A grey map of the growth area, from black where the ground is green to white where it is freshly charred.
    /// None if there has been no recent fire.
    #[doc(hidden)]
    pub fn charring(&self) -> Option<Picture> {
        let now = self.year();
        let freshness = |year: u32| 1.0 - (now - year) as f32 / FADING_YEARS as f32;
        let recent = now.saturating_sub(FADING_YEARS - 1)..=now;
        let mut areas = Vec::new();
        for year in recent.clone() {
            for event in self.plan().events_in(year) {
                if let EventAction::Fire(fire) = &event.action {
                    areas.push((event.region.on(self.habitat()), fire.severity.sqrt() * freshness(year)));
                }
            }
        }
        let burns = self.calibrated().map_or(&[][..], |forest| &forest.model.burns);
        let burns: Vec<_> = burns.iter().filter(|burn| recent.contains(&burn.year)).collect();
        if areas.is_empty() && burns.is_empty() {
            return None;
        }

        let size_m = self.habitat().area().size_m();
        let pixels = (size_m / PIXEL_M).ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SIDE));
        let mut picture = Picture::filled(pixels.x as u32, pixels.y as u32, [0, 0, 0, 255]);
        picture.pixels_mut().par_chunks_mut(pixels.x as usize).enumerate().for_each(|(row, line)| {
            for (column, pixel) in line.iter_mut().enumerate() {
                let place = (Vec2::new(column as f32, row as f32) + 0.5) / pixels * size_m;
                let of_areas = areas.iter().filter(|(area, _)| area.contains(place)).map(|&(_, share)| share);
                let of_burns = burns.iter().map(|burn| burn.charring_at(place) * freshness(burn.year));
                pixel[..3].fill((255.0 * of_areas.chain(of_burns).fold(0.0, f32::max)) as u8);
            }
        });
        Some(picture)
    }
}
