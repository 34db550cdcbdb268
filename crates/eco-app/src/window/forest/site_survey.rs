//! The calibrated model's climate over all the terrain, and the range of each species' site index in the growth area.

use eco_core::forest::{Forest, SiteClimate};
use glam::Vec2;

/// The growth area is sampled at this many places along each side.
const SAMPLES_PER_SIDE: u16 = 48;

pub struct SiteSurvey {
    pub climate: SiteClimate,
    /// In the order of the plan's species. There is none if the growth area has no land.
    pub site_index_ranges_m: Vec<Option<(f32, f32)>>,
}

impl SiteSurvey {
    /// For the year of `forest`, if its model is the calibrated one.
    pub fn of(forest: &Forest) -> Option<Self> {
        let habitat = forest.habitat();
        let climate = SiteClimate::of_terrain(habitat, forest.plan(), forest.year())?;
        let step_m = habitat.area().size_m() / f32::from(SAMPLES_PER_SIDE);
        let places: Vec<Vec2> = (0..SAMPLES_PER_SIDE * SAMPLES_PER_SIDE)
            .map(|sample| Vec2::new((sample % SAMPLES_PER_SIDE).into(), (sample / SAMPLES_PER_SIDE).into()))
            .map(|cell| (cell + 0.5) * step_m)
            .filter(|&place| habitat.site_factors(place).is_some())
            .collect();
        let range_of = |species: u8| {
            let indices = places
                .iter()
                .map(|&place| climate.site_index_m(habitat.site(), habitat.corner() + place, species));
            indices.map(|metres| (metres, metres)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        };
        let site_index_ranges_m = (0..forest.plan().species().len() as u8).map(range_of).collect();
        Some(Self { climate, site_index_ranges_m })
    }
}
