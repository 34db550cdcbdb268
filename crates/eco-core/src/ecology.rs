//! A species' parameters in the classic model of succession.

use crate::terrain::Factors;
use crate::{Error, parameter};

parameters! {
    /// A response curve: the suitability of one site factor is 1 near its optimum, and falls beyond.
    pub struct Response {
        /// The value that suits the species best.
        optimum: f32 = 0.5 => "Optimum", "", 0..=1;
        /// How far from the optimum it still does fully well.
        tolerance: f32 = 0.5 => "Tolerance", "", 0..=1;
        /// How fast the suitability falls beyond that.
        harm: f32 = 1.0 => "Harm", "", 0..=10, within 0..=1000;
    }
}

impl Response {
    /// The former name of [`Self::suitability`].
    #[deprecated(note = "renamed to `suitability`")]
    pub fn fit(&self, value: f32) -> f32 {
        self.suitability(value)
    }

    /// The suitability, in 0–1, of a factor's `value`.
    pub fn suitability(&self, value: f32) -> f32 {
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
        /// The radius of the circle with which a full-grown plant competes (R).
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
        /// Seed dispersal: the probability that a seed falls near its parent rather than anywhere.
        near_parent: f32 = 0.9 => "Near parent", "", 0..=1;
        /// How far such seeds typically fall (a standard deviation).
        dispersal: f32 = 15.0 => "Dispersal", "m", 1..=100, within 0..=100_000;
        /// The probability of dying in a year spent under a stronger neighbour.
        shade_death: f32 = 0.1 => "Shade mortality", "", 0..=1;
        /// With graded shade: how deep a shade it casts on the plants that it dominates.
        shade_cast: f32 = 1.0 => "Shade cast", "", 0..=1;
        /// With graded shade: the share of a neighbour's shade that does it no harm.
        shade_tolerance: f32 = 0.0 => "Shade tolerance", "", 0..=1;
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
    /// The former name of [`Self::suitability`].
    #[deprecated(note = "renamed to `suitability`")]
    pub fn fits(&self, site: &Factors) -> [f32; 5] {
        self.suitability(site)
    }

    /// The suitability, each in 0–1, of a site's altitude, slope, moisture, sun and wind.
    pub fn suitability(&self, site: &Factors) -> [f32; 5] {
        [
            self.altitude.suitability(site.altitude),
            self.slope_suitability(site.slope),
            self.moisture.suitability(site.moisture),
            self.sun.suitability(site.sun),
            self.wind.suitability(site.wind),
        ]
    }

    /// The suitability of a slope factor.
    #[doc(hidden)]
    pub fn slope_suitability(&self, slope: f32) -> f32 {
        let steepness = self.slope_harm * slope;
        (1.0 - steepness * steepness).clamp(0.0, 1.0)
    }

    /// After one of the three ages has been changed from `before`, moves the others as little as keeps
    /// them in order.
    #[doc(hidden)]
    pub fn keep_ages_in_order(&mut self, before: &Self) {
        if self.maturity != before.maturity {
            self.old_age = self.old_age.max(self.maturity);
        } else if self.life_span != before.life_span {
            self.old_age = self.old_age.min(self.life_span);
        }
        self.maturity = self.maturity.min(self.old_age);
        self.life_span = self.life_span.max(self.old_age);
    }

    /// The mean suitability of the five site factors.
    pub fn vigour(&self, site: &Factors) -> f32 {
        self.suitability(site).iter().sum::<f32>() / 5.0
    }

    /// The size that an undominated plant of full vigour gains in the year that starts at `age`.
    pub(crate) fn growth(&self, age: u32) -> f32 {
        let young = age < self.maturity;
        let (gain, years) = if young {
            (self.mature_size, self.maturity)
        } else {
            (1.0 - self.mature_size, self.old_age - self.maturity)
        };
        gain * f32::from(age < self.old_age) / years.max(1) as f32
    }

    /// The size that such a plant has at `age`.
    pub(crate) fn size_at(&self, age: u32) -> f32 {
        self.growth(0) * age.min(self.maturity) as f32
            + self.growth(self.maturity) * (age.clamp(self.maturity, self.old_age) - self.maturity) as f32
    }

    /// The age at which it has `size`, or old age if it never has.
    pub(crate) fn age_at(&self, size: f32) -> u32 {
        let age = if size <= self.mature_size {
            size / self.growth(0)
        } else {
            self.maturity as f32 + (size - self.mature_size) / self.growth(self.maturity)
        };
        (age.round() as u32).min(self.old_age)
    }

    /// The height that goes with a stem's diameter at breast height, by Meyer's (1940) curve. It rises by
    /// 1.1 m for each centimetre at first, and levels off at the species' full height.
    #[doc(hidden)]
    pub fn height_of_stem(&self, diameter_cm: f32) -> f32 {
        const BREAST_HEIGHT_M: f32 = 1.3;
        const INITIAL_SLOPE_M_PER_CM: f32 = 1.1;
        let above_m = (self.height - BREAST_HEIGHT_M).max(1e-3);
        (BREAST_HEIGHT_M + above_m * (1.0 - libm::expf(-INITIAL_SLOPE_M_PER_CM * diameter_cm / above_m)))
            .min(self.height)
    }

    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        parameter::check(self)?;
        if self.maturity <= self.old_age && self.old_age <= self.life_span {
            return Ok(());
        }
        let age = self.old_age;
        let least = self.maturity;
        let most = self.life_span;
        Err(Error::parameter(
            "old_age",
            format!("is {age}, but must lie between `maturity` ({least}) and `life_span` ({most})"),
        ))
    }
}
