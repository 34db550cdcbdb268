//! What every forest model holds: its plants in tile order, their census, and its habitat, plan and year.

use std::sync::Arc;

use glam::Vec2;

use super::tiles::Tiles;
use super::{Census, Habitat, Plan};
use crate::random::{Purpose, RandomStream};
use crate::{Error, LimitError};

/// The most plants that a forest may hold.
pub(super) const MAX_PLANTS: usize = 40_000_000;

/// What a year takes, at most, for each plant's outcome and for each seed before and after sorting.
const OUTCOME_BYTES: usize = 17;
const SEED_BYTES: usize = 24;

/// Whether the allocator can give this much. A failure later on would abort the program.
fn can_allocate(bytes: usize) -> bool {
    const ALWAYS_AVAILABLE_BYTES: usize = 128 << 20;
    let mut probe = Vec::<u8>::new();
    let is_available = bytes < ALWAYS_AVAILABLE_BYTES || probe.try_reserve_exact(bytes).is_ok();
    // Otherwise the compiler may leave the allocation out.
    std::hint::black_box(&probe);
    is_available
}

/// What shared code needs of a model's own record of a plant.
pub(super) trait PlantRecord: Copy + Default + Send + Sync {
    fn id(&self) -> u64;
    fn place(&self) -> Vec2;
    fn species(&self) -> u8;
}

/// The plants `P` on a habitat in one year, and the rest `M` of their model's state.
#[derive(Clone, Debug)]
pub(super) struct Population<P, M> {
    pub habitat: Arc<Habitat>,
    pub plan: Arc<Plan>,
    pub year: u32,
    pub next_id: u64,
    /// In the order of `tiles`.
    pub plants: Vec<P>,
    pub tiles: Tiles,
    pub census: Vec<Census>,
    pub model: M,
}

impl<P: PlantRecord, M> Population<P, M> {
    pub fn empty(habitat: Arc<Habitat>, plan: Arc<Plan>, year: u32, model: M) -> Self {
        Self {
            tiles: Tiles::new(habitat.area().size_m()),
            census: vec![Census::default(); plan.species.len()],
            habitat,
            plan,
            year,
            next_id: 0,
            plants: Vec::new(),
            model,
        }
    }

    pub fn plants_of(&self, tile: usize) -> &[P] {
        &self.plants[self.tiles.items_of(tile)]
    }

    /// The plants in a bounding box.
    pub fn plants_within(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = &P> {
        let near = self.tiles.items_near(low, high).flat_map(|run| &self.plants[run]);
        near.filter(move |plant| (plant.place().cmpge(low) & plant.place().cmple(high)).all())
    }

    /// The plant with this id, if it is alive. Plants do not move, so only its place is searched.
    pub fn find(&self, id: u64, place: Vec2) -> Option<&P> {
        self.plants_within(place, place).find(|found| found.id() == id)
    }

    /// The random stream for `purpose` in the current year.
    pub fn random_stream(&self, purpose: Purpose) -> RandomStream {
        RandomStream::new(self.plan.seed(purpose), purpose, self.year)
    }

    /// Refuses a year, or an event, with `more` plants or seeds if it would pass the limit on plants or memory.
    pub fn check_room_for(&self, more: f64) -> Result<(), Error> {
        let count = self.plants.len() as f64 + more;
        if count.is_nan() || count > MAX_PLANTS as f64 {
            return Err(LimitError::Plants { year: self.year, limit: MAX_PLANTS }.into());
        }
        // The next year's list with its spare capacity, each plant's outcome, and each seed and seedling.
        let plants = count as usize;
        let new_bytes =
            plants * (size_of::<P>() * 3 / 2 + OUTCOME_BYTES) + more as usize * (size_of::<P>() + SEED_BYTES);
        let needed_bytes = self.memory_bytes() + new_bytes;
        if self.plan.memory_limit_bytes.is_some_and(|limit| needed_bytes > limit) || !can_allocate(new_bytes)
        {
            return Err(LimitError::Memory { year: self.year, plants, needed_mb: needed_bytes >> 20 }.into());
        }
        Ok(())
    }

    /// Adds planted plants, which are in order of id, and counts them as births.
    pub fn add_planted(&mut self, planted: &[P]) {
        self.next_id = planted.last().map_or(self.next_id, |plant| plant.id() + 1);
        for plant in planted {
            self.census[usize::from(plant.species())].births += 1;
        }
        (self.plants, self.tiles) = self.tiles.sort(&[&self.plants, planted], P::place);
    }

    /// Takes the plants of a saved year.
    pub fn restore(&mut self, plants: &[P], next_id: u64, census: &[Census]) {
        (self.plants, self.tiles) = self.tiles.sort(&[plants], P::place);
        self.next_id = next_id;
        self.census = census.to_vec();
    }

    /// The memory that it holds, roughly.
    pub fn memory_bytes(&self) -> usize {
        const OVERHEAD_BYTES: usize = 4096;
        self.plants.capacity() * size_of::<P>() + size_of::<u32>() * self.tiles.count() + OVERHEAD_BYTES
    }
}

/// Gives `buffer` a length of `count`. One that is being reused gets spare capacity, since it will be again.
pub(super) fn resize_buffer<P: PlantRecord>(buffer: &mut Vec<P>, count: usize) {
    use rayon::prelude::*;

    if count > buffer.capacity() {
        let is_reused = buffer.capacity() > 0;
        // The old block is freed first, so that the new one can take its place.
        *buffer = Vec::new();
        buffer.reserve_exact(count + count / if is_reused { 2 } else { 16 });
    }
    buffer.truncate(count);
    buffer.par_extend(rayon::iter::repeat_n(P::default(), count - buffer.len()));
}
