//! The ground that an event reaches.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Habitat;
use crate::Error;
use crate::terrain::Area;

/// One touch of a brush: metres east and north of the terrain's south-west corner, and a radius.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dab(pub f32, pub f32, pub f32);

impl Dab {
    /// The most dabs that one event may have.
    pub const MOST: usize = 5000;
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Region {
    area: Option<Area>,
    brush: Vec<Dab>,
}

/// A region in a habitat's own places.
pub(super) struct Patch {
    /// The north-west corner and the size of the event's area, or of the growth area.
    pub frame: (Vec2, Vec2),
    /// The box round all that is reached.
    pub low: Vec2,
    pub high: Vec2,
    discs: Vec<(Vec2, f32)>,
}

impl Region {
    pub(super) fn new(area: Option<Area>, brush: &[Dab]) -> Result<Self, Error> {
        let is_sound = |place: Vec2, size: Vec2| {
            place.abs().cmplt(Vec2::splat(1e8)).all()
                && size.cmpgt(Vec2::ZERO).all()
                && size.cmplt(Vec2::splat(1e8)).all()
        };
        if area.is_some_and(|area| !is_sound(Vec2::new(area.x, area.y), area.size_m())) {
            return Err(Error::parameter("area", "must have a place, and a width and a height above zero"));
        }
        if brush.len() > Dab::MOST {
            return Err(Error::parameter(
                "brush",
                format!("has {} dabs, and the limit is {}", brush.len(), Dab::MOST),
            ));
        }
        match brush.iter().find(|&&Dab(x, y, radius)| !is_sound(Vec2::new(x, y), Vec2::splat(radius))) {
            Some(Dab(x, y, radius)) => Err(Error::parameter(
                "brush",
                format!("has the dab ({x}, {y}, {radius}), which needs a place and a radius above zero"),
            )),
            None => Ok(Self { area, brush: brush.to_vec() }),
        }
    }

    pub(super) fn on(&self, habitat: &Habitat) -> Patch {
        let area = self.area.unwrap_or(habitat.area());
        let frame = (habitat.place_of(Vec2::new(area.x, area.y + area.height)), area.size_m());
        let (mut low, mut high) = (frame.0.max(Vec2::ZERO), (frame.0 + frame.1).min(habitat.area().size_m()));
        let discs: Vec<_> =
            self.brush.iter().map(|&Dab(x, y, radius)| (habitat.place_of(Vec2::new(x, y)), radius)).collect();
        let boxes = discs.iter().map(|&(centre, radius)| (centre - radius, centre + radius));
        if let Some(brushed) = boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            (low, high) = (low.max(brushed.0), high.min(brushed.1));
        }
        Patch { frame, low, high: high.max(low), discs }
    }
}

impl Patch {
    pub(super) fn holds(&self, place: Vec2) -> bool {
        let under = |&(centre, radius): &(Vec2, f32)| centre.distance_squared(place) < radius * radius;
        place.cmpge(self.low).all()
            && place.cmplt(self.high).all()
            && (self.discs.is_empty() || self.discs.iter().any(under))
    }

    /// The size of the box round it.
    pub(super) fn hectares(&self) -> f64 {
        (self.high - self.low).as_dvec2().element_product() / 1e4
    }
}
