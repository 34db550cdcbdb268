//! The land and the species that a table's stems are put among.

use eco_core::Species;
use eco_core::forest::{Habitat, Plan, Scenario};
use eco_core::terrain::Area;
use glam::Vec2;

use crate::message::SkipReason;

/// Where the stems of a table go.
pub struct Destination<'a> {
    /// The event's area, or else the growth area.
    pub(super) area: Area,
    pub(super) species: &'a [Species],
    pub(super) plan: &'a Plan,
    pub(super) habitat: &'a Habitat,
    /// False for generated land.
    pub(super) is_real_place: bool,
    pub(super) seed: u64,
}

impl<'a> Destination<'a> {
    /// A stem this far outside an edge stands on it.
    pub(super) const EDGE_TOLERANCE_M: f32 = 0.02;

    /// For an event in `area` of a scenario whose species, with its changes, are `species`.
    pub fn new(
        scenario: &Scenario,
        area: Option<Area>,
        species: &'a [Species],
        plan: &'a Plan,
        habitat: &'a Habitat,
    ) -> Self {
        let area = area.unwrap_or(habitat.area());
        Self { area, species, plan, habitat, is_real_place: scenario.terrain.is_read(), seed: scenario.seed }
    }

    /// The place of the area's north-west corner.
    pub(super) fn corner(&self) -> Vec2 {
        self.habitat.place_of(Vec2::new(self.area.x, self.area.y + self.area.height))
    }

    pub(super) fn centre(&self) -> Vec2 {
        self.corner() + self.area.size_m() / 2.0
    }

    pub(super) fn is_calibrated(&self) -> bool {
        self.plan.calibrated().is_some()
    }

    pub(super) fn tallest_species(&self) -> Option<usize> {
        let height_m = |index: usize| self.plan.full_height_m(index as u8);
        (0..self.species.len()).max_by(|&a, &b| height_m(a).total_cmp(&height_m(b)))
    }

    /// The altitude of a real terrain at a place in the growth area.
    pub(super) fn ground_m(&self, place: Vec2) -> Option<f64> {
        let place = self.admit(place).ok().filter(|_| self.is_real_place)?;
        Some(self.habitat.surface_m(place).into())
    }

    /// The place, moved just inside if it is on an edge, unless no stem can stand there.
    pub(super) fn admit(&self, place: Vec2) -> Result<Vec2, SkipReason> {
        let inside = |place: Vec2, corner: Vec2, size_m: Vec2| {
            let far = corner + size_m;
            let clamped = place.min(Vec2::new(far.x.next_down(), far.y.next_down())).max(corner);
            (place.is_finite() && clamped.abs_diff_eq(place, Self::EDGE_TOLERANCE_M)).then_some(clamped)
        };
        let place =
            inside(place, Vec2::ZERO, self.habitat.area().size_m()).ok_or(SkipReason::OutsideGrowthArea)?;
        let place = inside(place, self.corner(), self.area.size_m()).ok_or(SkipReason::OutsideEventArea)?;
        self.habitat.site_factors(place).map(|_| place).ok_or(SkipReason::NoSoil)
    }
}
