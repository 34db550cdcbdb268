//! The ground that an event reaches.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Habitat;
use super::habitat::M2_PER_HECTARE;
use crate::Error;
use crate::terrain::Area;

/// One dab of a brush stroke: metres east and north of the terrain's south-west corner, and a radius.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dab(pub f32, pub f32, pub f32);

impl Dab {
    /// The most dabs that one event may have.
    pub const MAX_PER_EVENT: usize = 5000;

    /// The former name of [`Self::MAX_PER_EVENT`].
    #[deprecated(note = "renamed to `MAX_PER_EVENT`")]
    pub const MOST: usize = Self::MAX_PER_EVENT;
}

/// Coordinates and sizes beyond this are taken for mistakes.
pub(super) const MAX_COORDINATE_M: f32 = 1e8;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Region {
    area: Option<Area>,
    brush: Vec<Dab>,
}

/// A region in a habitat's own coordinates.
#[derive(Clone, Debug)]
pub(super) struct Footprint {
    /// The north-west corner and the size of the event's area, or of the growth area.
    pub frame_corner: Vec2,
    pub frame_size_m: Vec2,
    /// The bounding box of all that is reached.
    pub low: Vec2,
    pub high: Vec2,
    discs: Vec<(Vec2, f32)>,
}

impl Region {
    pub(super) fn new(area: Option<Area>, brush: &[Dab]) -> Result<Self, Error> {
        let is_valid = |place: Vec2, size: Vec2| {
            place.abs().cmplt(Vec2::splat(MAX_COORDINATE_M)).all()
                && size.cmpgt(Vec2::ZERO).all()
                && size.cmplt(Vec2::splat(MAX_COORDINATE_M)).all()
        };
        if area.is_some_and(|area| !is_valid(Vec2::new(area.x, area.y), area.size_m())) {
            return Err(Error::parameter("area", "must have a place, and a width and a height above zero"));
        }
        if brush.len() > Dab::MAX_PER_EVENT {
            return Err(Error::parameter(
                "brush",
                format!("has {} dabs, and the limit is {}", brush.len(), Dab::MAX_PER_EVENT),
            ));
        }
        match brush.iter().find(|&&Dab(x, y, radius)| !is_valid(Vec2::new(x, y), Vec2::splat(radius))) {
            Some(Dab(x, y, radius)) => Err(Error::parameter(
                "brush",
                format!("has the dab ({x}, {y}, {radius}), which needs a place and a radius above zero"),
            )),
            None => Ok(Self { area, brush: brush.to_vec() }),
        }
    }

    pub(super) fn on(&self, habitat: &Habitat) -> Footprint {
        let area = self.area.unwrap_or(habitat.area());
        let frame_corner = habitat.place_of(Vec2::new(area.x, area.y + area.height));
        let frame_size_m = area.size_m();
        let mut low = frame_corner.max(Vec2::ZERO);
        let mut high = (frame_corner + frame_size_m).min(habitat.area().size_m());
        let discs: Vec<_> =
            self.brush.iter().map(|&Dab(x, y, radius)| (habitat.place_of(Vec2::new(x, y)), radius)).collect();
        let boxes = discs.iter().map(|&(centre, radius)| (centre - radius, centre + radius));
        if let Some(brushed) = boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            low = low.max(brushed.0);
            high = high.min(brushed.1);
        }
        Footprint { frame_corner, frame_size_m, low, high: high.max(low), discs }
    }
}

impl Footprint {
    pub(super) fn contains(&self, place: Vec2) -> bool {
        let under = |&(centre, radius): &(Vec2, f32)| centre.distance_squared(place) < radius * radius;
        place.cmpge(self.low).all()
            && place.cmplt(self.high).all()
            && (self.discs.is_empty() || self.discs.iter().any(under))
    }

    /// The dry land that it reaches, from a lattice of samples.
    pub(super) fn land_hectares(&self, habitat: &Habitat) -> f64 {
        const SIDE: u16 = 200;
        let place = |sample: u16| {
            let share = (Vec2::new((sample % SIDE).into(), (sample / SIDE).into()) + 0.5) / f32::from(SIDE);
            self.low + share * (self.high - self.low)
        };
        let is_land = |&place: &Vec2| self.contains(place) && habitat.site_factors(place).is_some();
        self.hectares() * (0..SIDE * SIDE).map(place).filter(is_land).count() as f64 / f64::from(SIDE * SIDE)
    }

    /// The size of its bounding box.
    pub(super) fn hectares(&self) -> f64 {
        (self.high - self.low).as_dvec2().element_product() / M2_PER_HECTARE
    }
}
