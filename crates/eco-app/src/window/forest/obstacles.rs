//! The trunks and the low crowns round a walker: where there is room to stand, and what cannot be walked through.

use eco_core::forest::{Forest, Individual};
use glam::Vec2;
use rayon::prelude::*;

use crate::work::memo::Shared;

/// Plants are listed within this distance, and listed again when the walker has gone half of it.
const RANGE_M: f32 = 60.0;

/// The eye keeps this far from a trunk.
const BODY_RADIUS_M: f32 = 0.45;

/// A classic plant has no diameter. Its trunk is drawn with about this radius over its height.
const CLASSIC_TRUNK_SHARE: f32 = 0.022;

/// Lower plants do not hide the view, and nor do crowns that begin above the second height.
const MIN_HEIGHT_M: f32 = 1.4;
const MAX_CROWN_BASE_M: f32 = 3.5;

/// A clear spot is sought among this many places, within this distance. Each metre of the way costs so much room.
const CANDIDATES: u16 = 160;
const SEARCH_M: f32 = 25.0;
const ROOM_PER_M: f32 = 0.08;

/// A trunk that is nearer than this fills the view. Each metre nearer costs so much room.
const TRUNK_DISTANCE_M: f32 = 2.5;
const ROOM_PER_TRUNK_M: f32 = 3.0;

/// More room than this is no better.
const AMPLE_ROOM_M: f32 = 5.0;

pub struct Obstacles {
    forest: Shared<Forest>,
    centre: Vec2,
    plants: Vec<Individual>,
}

fn trunk_radius_m(plant: &Individual) -> f32 {
    plant.dbh_cm.map_or(CLASSIC_TRUNK_SHARE * plant.height_m, |dbh_cm| dbh_cm / 200.0)
}

impl Obstacles {
    /// Those round a place, which are the `cached` ones if they still serve.
    pub fn round<'a>(cached: &'a mut Option<Self>, forest: &Shared<Forest>, place: Vec2) -> &'a Self {
        cached.take_if(|cached| cached.forest != *forest || cached.centre.distance(place) > RANGE_M / 2.0);
        cached.get_or_insert_with(|| {
            let is_near =
                |plant: &Individual| plant.height_m > MIN_HEIGHT_M && plant.place.distance(place) < RANGE_M;
            Self {
                forest: forest.clone(),
                centre: place,
                plants: forest.par_individuals().filter(is_near).collect(),
            }
        })
    }

    /// The distance from a place to the nearest trunk or low crown.
    fn room_m(&self, place: Vec2) -> f32 {
        let gap_m = |plant: &Individual| {
            let radius_m = if plant.crown_base_m < MAX_CROWN_BASE_M {
                plant.drawn_crown_radius_m
            } else {
                trunk_radius_m(plant)
            };
            plant.place.distance(place) - radius_m
        };
        self.plants.iter().map(gap_m).fold(AMPLE_ROOM_M, f32::min)
    }

    /// A place near this one, on dry land if there is any, with room round it and ahead.
    pub fn clear_spot(&self, place: Vec2, ahead: Vec2) -> Vec2 {
        let candidate = |number: u16| {
            let distance_m = SEARCH_M * (f32::from(number) / f32::from(CANDIDATES)).sqrt();
            let spot = place + Vec2::from_angle(2.4 * f32::from(number)) * distance_m;
            let wetness = f32::from(self.forest.habitat().drawn_depth_m(spot) > -0.1);
            let to_trunk_m =
                self.plants.iter().map(|plant| plant.place.distance(spot)).fold(TRUNK_DISTANCE_M, f32::min);
            (
                ROOM_PER_TRUNK_M * to_trunk_m + self.room_m(spot) + 0.5 * self.room_m(spot + 4.0 * ahead)
                    - ROOM_PER_M * distance_m
                    - 100.0 * wetness,
                spot,
            )
        };
        (0..CANDIDATES).map(candidate).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(place, |(_, spot)| spot)
    }

    /// A place moved out of any trunk, so that a walker slides round it.
    pub fn outside_trunks(&self, place: Vec2) -> Vec2 {
        self.plants.iter().fold(place, |place, plant| {
            let least_m = trunk_radius_m(plant) + BODY_RADIUS_M;
            let offset = place - plant.place;
            if offset.length() < least_m - 1e-3 {
                plant.place + offset.normalize_or(Vec2::X) * least_m
            } else {
                place
            }
        })
    }
}
