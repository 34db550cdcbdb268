choices! {
    /// What a plant died of.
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
    }
}

impl Cause {
    /// The causes that stand for a plant's five fits, in their order.
    pub(super) const OF_FITS: [Self; 5] =
        [Self::Altitude, Self::Slope, Self::Moisture, Self::Sun, Self::Wind];
}

/// One species at the end of one year.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Census {
    /// The living plants.
    pub count: u64,
    /// Their crowns' area over the growth area. Crowns that overlap both count.
    pub cover: f64,
    /// The seedlings that took root in the year.
    pub births: u64,
    pub(super) deaths: [u64; Cause::ALL.len()],
}

impl Census {
    /// The plants that died of `cause` in the year.
    pub fn deaths(&self, cause: Cause) -> u64 {
        self.deaths[cause as usize]
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.cover += other.cover;
        self.births += other.births;
        self.deaths.iter_mut().zip(other.deaths).for_each(|(total, deaths)| *total += deaths);
    }
}
