use crate::terrain::Factors;
use crate::{Error, parameter};

parameters! {
    /// How well a species fits one site factor: fully near its optimum, and less and less beyond.
    pub struct Response {
        /// The value that suits the species best.
        optimum: f32 = 0.5 => "Optimum", "", 0..=1;
        /// How far from the optimum it still does fully well.
        tolerance: f32 = 0.5 => "Tolerance", "", 0..=1;
        /// How fast its fit falls beyond that.
        harm: f32 = 1.0 => "Harm", "", 0..=10, within 0..=1000;
    }
}

impl Response {
    /// The fit, in 0–1, to a factor's `value`.
    pub fn fit(&self, value: f32) -> f32 {
        (1.0 - self.harm * ((value - self.optimum).abs() - self.tolerance).max(0.0)).clamp(0.0, 1.0)
    }
}

parameters! {
    /// How a species lives in a forest.
    pub struct Ecology {
        /// The colour that stands for the species in charts and maps.
        chart_colour: [u8; 3] = [120, 170, 90] => "Chart colour";
        /// The height of a full-grown plant. In the forest the tree's shape is scaled to it.
        height: f32 = 25.0 => "Height", "m", 0.5..=60, within 0.01..=200;
        /// The radius of the ground that a full-grown plant claims (R).
        crown_radius: f32 = 5.0 => "Crown radius", "m", 0.2..=12, within 0.01..=50;
        /// The age at which it starts to bear seed.
        maturity: u32 = 30 => "Maturity", "years", 1..=100, within 1..=60_000;
        /// The age at which it stops growing and may die of age.
        old_age: u32 = 100 => "Old age", "years", 2..=400, within 1..=60_000;
        /// The greatest age that it reaches. Long-lived species are the stronger competitors.
        life_span: u32 = 250 => "Life span", "years", 2..=1000, within 1..=60_000;
        /// The share of its full size that it has at maturity, on ideal ground.
        mature_size: f32 = 0.5 => "Size at maturity", "", 0..=1;
        /// Seedlings a year from a parent of full power.
        fecundity: f32 = 1.0 => "Fecundity", "", 0..=20, within 0..=1000;
        /// Seedlings a year on each hectare from outside the growth area.
        seed_rain: f32 = 0.3 => "Seed rain", "/ha", 0..=10, within 0..=100_000;
        /// The chance that a seed falls near its parent rather than anywhere.
        near_parent: f32 = 0.9 => "Near parent", "", 0..=1;
        /// How far such seeds typically fall (a standard deviation).
        dispersal: f32 = 15.0 => "Dispersal", "m", 1..=100, within 0..=100_000;
        /// The chance of dying in a year spent under a stronger neighbour.
        shade_death: f32 = 0.1 => "Death in shade", "", 0..=1;
        /// How much steep ground harms it.
        slope_harm: f32 = 1.5 => "Slope harm", "", 0..=10, within 0..=1000;
        /// Its response to altitude, from 0 in the lowland to 1 in the highland.
        altitude: Response = Response::default() => "Altitude";
        /// Its response to soil moisture.
        moisture: Response = Response::default() => "Moisture";
        /// Its response to sunlight.
        sun: Response = Response::default() => "Sun";
        /// Its response to wind.
        wind: Response = Response::default() => "Wind";
    }
}

impl Ecology {
    /// The fits, each in 0–1, to altitude, slope, moisture, sun and wind.
    pub fn fits(&self, site: &Factors) -> [f32; 5] {
        let steepness = self.slope_harm * site.slope;
        let slope = (1.0 - steepness * steepness).clamp(0.0, 1.0);
        [
            self.altitude.fit(site.altitude),
            slope,
            self.moisture.fit(site.moisture),
            self.sun.fit(site.sun),
            self.wind.fit(site.wind),
        ]
    }

    /// The mean of the five fits.
    pub fn vigour(&self, site: &Factors) -> f32 {
        self.fits(site).iter().sum::<f32>() / 5.0
    }

    /// The size that an undominated plant of full vigour gains in the year that starts at `age`.
    pub(super) fn growth(&self, age: u32) -> f32 {
        if age < self.maturity {
            self.mature_size / self.maturity as f32
        } else if age < self.old_age {
            (1.0 - self.mature_size) / (self.old_age - self.maturity) as f32
        } else {
            0.0
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        parameter::check(self)?;
        if self.maturity <= self.old_age && self.old_age <= self.life_span {
            return Ok(());
        }
        let (age, least, most) = (self.old_age, self.maturity, self.life_span);
        Err(Error::parameter(
            "old_age",
            format!("is {age}, but must lie between `maturity` ({least}) and `life_span` ({most})"),
        ))
    }
}
