//! A forest and a run in the classic model's own terms. Under any other model there are no [`Plant`]s.

use glam::Vec2;

use super::{Death, Forest, InPlace, Individual, Outlook, Plant, Run};
use crate::Error;
use crate::terrain::Factors;
use crate::tree::LightShape;

/// Enough of an individual to find the plant in any year.
fn search_key(plant: &Plant) -> Individual {
    Individual { id: plant.id, place: plant.place, ..Individual::default() }
}

impl Forest {
    /// The living plants of the classic model. [`Self::individuals`] serves every model.
    pub fn plants(&self) -> &[Plant] {
        self.classic().map_or(&[], |forest| &forest.plants)
    }

    /// A plant of another year of the same run as it is in this one, if it is alive.
    pub fn find(&self, plant: &Plant) -> Option<&Plant> {
        self.classic()?.find(plant.id, plant.place)
    }

    /// The radius of a plant's crown.
    pub fn crown_radius_m(&self, plant: &Plant) -> f32 {
        self.classic().map_or(0.0, |forest| forest.crown_radius_m(plant))
    }

    /// A plant's height.
    pub fn height_m(&self, plant: &Plant) -> f32 {
        self.classic().map_or(0.0, |forest| forest.height_m(plant))
    }

    /// A plant's strength in competition and in seed production: its vigour, times its size, times its
    /// species' life span over the longest of any. The optional rules lessen it.
    pub fn power(&self, plant: &Plant) -> f32 {
        self.classic().map_or(0.0, |forest| forest.power(plant))
    }

    /// The coming year of one of this forest's plants, apart from any event.
    pub fn outlook(&self, plant: &Plant) -> Outlook {
        self.classic().map(|forest| forest.outlook(plant)).unwrap_or_default()
    }

    /// The site factors at a place in this year's climate, unless it is in water, on no data or outside the
    /// growth area. A climate shift can take the altitude factor beyond 0–1.
    pub fn site_factors(&self, place: Vec2) -> Option<Factors> {
        self.classic().map_or_else(|| self.habitat().site_factors(place), |forest| forest.site_factors(place))
    }

    /// The former name of [`Self::site_factors`].
    #[deprecated(note = "renamed to `site_factors`")]
    pub fn soil(&self, place: Vec2) -> Option<Factors> {
        self.site_factors(place)
    }
}

impl Run {
    /// How a plant that was alive in `year` died, if it has by the present year. `should_continue` is asked
    /// before each year that has to be replayed, and can stop the search.
    pub fn death_of(
        &self,
        plant: &Plant,
        year: u32,
        should_continue: impl Fn() -> bool,
    ) -> Result<Option<Death>, Error> {
        let key = search_key(plant);
        let death = |[last, next]: [std::sync::Arc<Forest>; 2]| {
            let plant = last.find(plant)?;
            let cause = last.death_report(&key, &next)?.cause;
            Some(Death { year: next.year(), cause, plant: *plant, outlook: last.outlook(plant) })
        };
        Ok(self.years_around_death(&key, year, should_continue)?.and_then(death))
    }

    /// Grows a plant of the present year as `shape`, in its place and in the open.
    ///
    /// The shape's full years stand for the species' full height, so the plant gets its share of them. Each
    /// of those steps has the neighbours of the year in which the plant really had that size, which takes a
    /// replay of its life. `should_continue` is asked before each year of that, and can stop it.
    pub fn grow_in_place(
        &self,
        plant: &Plant,
        shape: &LightShape,
        should_continue: impl Fn() -> bool,
    ) -> Result<Option<InPlace>, Error> {
        self.grow_individual_in_place(&search_key(plant), shape, should_continue)
    }
}
