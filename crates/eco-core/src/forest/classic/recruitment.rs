//! Recruitment: the establishment of seedlings, and of planted plants.

use glam::Vec2;

use super::Plant;
use super::dispersal::Seed;
use super::state::ClassicForest;
use crate::Error;
use crate::forest::plan::ScheduledEvent;
use crate::forest::{EventAction, Stem, planting};
use crate::random::SubjectRng;

impl ClassicForest {
    /// The seedling that a seed becomes, unless it has fallen in water, on no data or outside the growth area.
    #[inline(always)]
    pub(super) fn establish(&self, Seed { place, species }: Seed, id: u64) -> Option<Plant> {
        let ecology = &self.plan.species[usize::from(species)];
        let site = self.site_factors(place)?;
        let spread = (ecology.life_span - ecology.old_age + 1) as f32;
        let life_span = (ecology.old_age + (self.model.life_spans.unit(id) * spread) as u32)
            .min(ecology.life_span) as u16;
        let suitability = Plant::quantise(ecology.suitability(&site));
        Some(Plant { id, place, life_span, species, suitability, ..Plant::default() })
    }

    /// The plants that an event sets, in order of id. Those in water or on no data are lost.
    pub(super) fn planted(&self, event: &ScheduledEvent, mut rng: SubjectRng) -> Result<Vec<Plant>, Error> {
        let footprint = event.region.on(&self.habitat);
        let set = |number: u64, place: Vec2, species: usize| {
            let seed = Seed { place, species: species as u8 };
            footprint.contains(place).then(|| self.establish(seed, self.next_id + number)).flatten()
        };
        let aged = |plant: Plant, size: f32, age: u32| {
            let age = age.min(self.ecology(&plant).life_span - 1) as u16;
            Plant {
                size: if size > 0.0 { size.min(1.0) } else { 0.0 },
                age,
                life_span: plant.life_span.max(age + 1),
                ..plant
            }
        };
        match &event.action {
            EventAction::Planting { species, per_hectare, age, density } => {
                let expected = f64::from(*per_hectare) * footprint.hectares();
                self.check_room_for(expected)?;
                let places = planting::places(&footprint, expected, density.as_deref(), &mut rng);
                let open_grown = self.plan.species[*species].size_at(*age);
                let plants = (0..).zip(places).filter_map(|(number, place)| set(number, place, *species));
                Ok(plants.map(|plant| aged(plant, plant.vigour() * open_grown, *age)).collect())
            }
            EventAction::Stems(stems) => {
                self.check_room_for(stems.len() as f64)?;
                let from_stem = |(number, stem): (u64, &Stem)| {
                    let plant = set(number, stem.place, stem.species)?;
                    let ecology = self.ecology(&plant);
                    let size = stem.height_m / ecology.height;
                    Some(aged(plant, size, stem.age.unwrap_or_else(|| ecology.age_at(size / plant.vigour()))))
                };
                Ok((0..).zip(stems.iter().filter(|stem| !stem.is_dead)).filter_map(from_stem).collect())
            }
            EventAction::ClearCut(_)
            | EventAction::Fire(_)
            | EventAction::Windthrow(_)
            | EventAction::Calibrated(_)
            | EventAction::Climate(_) => Ok(Vec::new()),
        }
    }
}
