use serde::{Deserialize, Serialize};

use super::Stand;

choices! {
    /// A cause of mortality.
    pub enum Cause {
        /// It reached the end of its life span.
        Age,
        /// A stronger neighbour shaded it out.
        Shade,
        /// It stood too high or too low.
        Altitude,
        /// The ground was too steep.
        Slope,
        /// The soil was too wet or too dry.
        Moisture,
        /// It had too much or too little sun.
        Sun,
        /// It had too much or too little wind.
        Wind,
        /// It was felled.
        Felling,
        /// It burnt.
        Fire,
        /// A storm threw it.
        Windthrow,
        /// Bark beetles killed it.
        Beetles,
    }
}

impl Cause {
    /// What the calibrated model counts a lack of warmth as.
    pub const COLD: Self = Self::Altitude;

    /// What the calibrated model counts drought as.
    pub const DROUGHT: Self = Self::Moisture;
    /// The causes that the classic model has, which are the first of all.
    #[doc(hidden)]
    pub const CLASSIC: &[Self] = Self::ALL.split_at(Self::Beetles as usize).0;
}

/// A census is serialised with the classic model's causes only, as in version 1 of a saved run.
mod classic_deaths {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Cause;

    type Deaths = [u64; Cause::ALL.len()];
    type Stored = [u64; Cause::CLASSIC.len()];

    pub fn serialize<S: Serializer>(deaths: &Deaths, serializer: S) -> Result<S::Ok, S::Error> {
        let stored: Stored = std::array::from_fn(|cause| deaths[cause]);
        stored.serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Deaths, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        Ok(std::array::from_fn(|cause| stored.get(cause).copied().unwrap_or(0)))
    }
}

/// One species at the end of one year.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Census {
    /// The living plants.
    pub count: u64,
    /// In the classic model, their crowns' area over the growth area, where crowns that overlap both count. In
    /// the calibrated model, the share of the ground that is under a crown of this species.
    pub cover: f64,
    /// Recruitment: the plants that established or were planted in the year.
    pub births: u64,
    #[serde(with = "classic_deaths")]
    pub(super) deaths: [u64; Cause::ALL.len()],
    /// The sums of the squares and of the cubes of the plants' relative heights.
    pub(super) squares: f64,
    cubes: f64,
}

impl Census {
    /// The plants that died of `cause` in the year.
    pub fn deaths(&self, cause: Cause) -> u64 {
        self.deaths[cause as usize]
    }

    /// The mean cube of the plants' heights over their species' full height, which stands for their mean mass.
    pub fn mean_mass(&self) -> f64 {
        self.cubes / self.count.max(1) as f64
    }

    pub(super) fn add_plant(&mut self, size: f32) {
        self.add_plant_if(true, size);
    }

    /// It has no branch, since `is_alive` cannot be predicted.
    #[inline(always)]
    pub(super) fn add_plant_if(&mut self, is_alive: bool, size: f32) {
        let size = size * f32::from(is_alive);
        let square = f64::from(size * size);
        self.count += u64::from(is_alive);
        self.squares += square;
        self.cubes += square * f64::from(size);
    }

    /// Forgets the living plants, and keeps the births and deaths.
    pub(super) fn clear_plants(&mut self) {
        *self = Self { births: self.births, deaths: self.deaths, ..Self::default() };
    }

    /// The living plants of all species.
    pub(super) fn total_count(species: &[Self]) -> usize {
        species.iter().map(|census| census.count as usize).sum()
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.squares += other.squares;
        self.cubes += other.cubes;
        self.births += other.births;
        self.deaths.iter_mut().zip(other.deaths).for_each(|(total, deaths)| *total += deaths);
    }

    pub(super) fn is_valid(&self) -> bool {
        // Far beyond any real run, and small enough to add up without overflow.
        const MAX_SUM: f64 = 1e30;
        const MAX_COUNT: u64 = 1 << 40;
        [self.cover, self.squares, self.cubes].iter().all(|sum| (0.0..MAX_SUM).contains(sum))
            && self.deaths.iter().chain([&self.count, &self.births]).all(|&count| count < MAX_COUNT)
    }
}

/// The figures of one year of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// Each species' census.
    pub species: Vec<Census>,
    /// Each species' [`Forest::hopkins`](super::Forest::hopkins), in every fifth year.
    pub hopkins: Vec<Option<f32>>,
    /// The stand figures, in the calibrated model. A [`RunState`](super::RunState) serialises them.
    #[serde(skip)]
    pub stand: Option<Stand>,
}

impl Record {
    /// Shannon's diversity, −Σ p ln p, where p is each species' share of some `measure`.
    pub fn shannon(&self, measure: impl Fn(&Census) -> f64) -> f64 {
        let total: f64 = self.species.iter().map(&measure).sum();
        let shares = self.species.iter().map(|census| measure(census) / total).filter(|&share| share > 0.0);
        shares.fold(0.0, |sum, share| sum - share * libm::log(share))
    }
}
