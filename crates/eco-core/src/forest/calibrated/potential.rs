//! Site index and growth potential: what one species can do in one climate.

use super::tree::BREAST_HEIGHT_M;
use crate::fast_math::{exp, ln, powf};
use crate::forest::calibration::{Calibration, Tolerances};
use crate::forest::diagnosis::SiteConditions;

/// The age at which top height is the site index.
const INDEX_AGE_YEARS: f32 = 100.0;

/// With this many degree days above its least, a species has 63% of the growth that warmth can give it.
const WARMTH_SCALE_DEGREE_DAYS: f32 = 400.0;

/// Regeneration goes from full to none over this range about a species' winter limits.
const WINTER_RAMP_C: f32 = 2.0;

/// Where the climate allows less than this share of its best growth, a species regenerates less.
const FULL_REGENERATION_RESPONSE: f32 = 0.4;

/// The slope of Meyer's height-diameter curve at breast height.
const MEYER_SLOPE_M_PER_CM: f32 = 1.3;

/// The height of a seedling in its first year.
pub(super) const SEEDLING_HEIGHT_M: f32 = 0.15;

impl Tolerances {
    /// The share of its best site index that the warmth allows.
    pub(super) fn warmth_response(&self, degree_days: f32) -> f32 {
        1.0 - exp(-(degree_days - self.min_degree_days).max(0.0) / WARMTH_SCALE_DEGREE_DAYS)
    }

    /// The share of its best site index that the drought allows.
    pub(super) fn drought_response(&self, drought: f32) -> f32 {
        (1.0 - drought / self.max_drought).max(0.0).sqrt()
    }

    /// The share of its regeneration that the winters allow.
    pub(super) fn winter_response(&self, winter_c: f32) -> f32 {
        let [coldest_c, mildest_c] = self.winter_range_c;
        (0.5 + (winter_c - coldest_c).min(mildest_c - winter_c) / WINTER_RAMP_C).clamp(0.0, 1.0)
    }
}

/// One species on one class of site, or with vectors for `T` those of a batch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Potential<T = f32> {
    pub site_index_m: T,
    /// The share of its best site index that the climate allows.
    pub response: T,
    /// The height that a tree of mean vigour approaches.
    pub asymptote_m: T,
    /// The age at which it has half of that.
    pub half_age_years: T,
    /// The diameter increment of a thin tree in full light with no neighbours.
    pub diameter_rate_cm: T,
    /// The increment at which a tree of 30 cm has half the greatest risk of dying of slow growth.
    pub slow_growth_cm: T,
    /// The share of its seedlings that the climate lets establish.
    pub establishment: T,
}

impl<T> Potential<T> {
    /// The inverse of [`Potential::to_record`].
    #[inline(always)]
    pub fn from_record(record: [T; 8]) -> Self {
        let [
            site_index_m,
            response,
            asymptote_m,
            half_age_years,
            diameter_rate_cm,
            slow_growth_cm,
            establishment,
            _,
        ] = record;
        Self {
            site_index_m,
            response,
            asymptote_m,
            half_age_years,
            diameter_rate_cm,
            slow_growth_cm,
            establishment,
        }
    }
}

impl Potential {
    /// `given_site_index_m` replaces the climate's warmth and drought.
    pub fn new(calibration: &Calibration, site: &SiteConditions, given_site_index_m: Option<f32>) -> Self {
        // The curve needs a height that is above zero and below its asymptote.
        const HEIGHT_SHARE_LIMITS: (f32, f32) = (1e-6, 0.95);
        const MIN_SITE_FACTOR: f32 = 1e-6;
        let Calibration { growth, tolerance, life_history, .. } = calibration;
        let response = match given_site_index_m {
            Some(_) => 1.0,
            None => tolerance.warmth_response(site.degree_days) * tolerance.drought_response(site.drought),
        };
        let site_index_m = given_site_index_m.unwrap_or(growth.best_site_index_m * response);
        let relative_index = site_index_m / growth.reference_site_index_m;
        let index_height_m = growth.height_share * site_index_m;
        let asymptote_m = (growth.asymptote_m * powf(relative_index, growth.asymptote_exponent))
            .max(index_height_m / HEIGHT_SHARE_LIMITS.1)
            .max(SEEDLING_HEIGHT_M);
        let index_share = (index_height_m / asymptote_m).max(HEIGHT_SHARE_LIMITS.0);
        let site_factor = powf(relative_index, growth.site_exponent);
        Self {
            site_index_m,
            response,
            asymptote_m,
            half_age_years: INDEX_AGE_YEARS * powf(index_share.recip() - 1.0, growth.height_shape.recip()),
            diameter_rate_cm: growth.diameter_rate_cm * site_factor,
            slow_growth_cm: life_history.slow_growth_cm * site_factor.max(MIN_SITE_FACTOR),
            establishment: tolerance.winter_response(site.winter_c)
                * (response / FULL_REGENERATION_RESPONSE).min(1.0),
        }
    }

    /// Its fields in eight words, which a batch loads at once.
    pub fn to_record(self) -> [f32; 8] {
        [
            self.site_index_m,
            self.response,
            self.asymptote_m,
            self.half_age_years,
            self.diameter_rate_cm,
            self.slow_growth_cm,
            self.establishment,
            0.0,
        ]
    }

    /// The height of a tree of mean vigour that has grown in full light.
    pub fn height_at(&self, age: f32, height_shape: f32) -> f32 {
        let odds = powf(age / self.half_age_years, height_shape);
        (self.asymptote_m * odds / (1.0 + odds)).max(SEEDLING_HEIGHT_M)
    }

    /// The age at which such a tree has a height, if it ever has.
    pub fn age_at(&self, height_m: f32, height_shape: f32) -> Option<f32> {
        (height_m < self.asymptote_m).then(|| {
            self.half_age_years * powf(height_m / (self.asymptote_m - height_m), height_shape.recip())
        })
    }

    /// The span of Meyer's (1940) height-diameter curve above breast height.
    fn meyer_span_m(&self) -> f32 {
        const SHARE_OF_ASYMPTOTE: f32 = 0.85;
        const MIN_SPAN_M: f32 = 10.0;
        (SHARE_OF_ASYMPTOTE * self.asymptote_m - BREAST_HEIGHT_M).max(MIN_SPAN_M)
    }

    /// The usual height of a tree of which only the diameter is known.
    pub fn height_for(&self, dbh_cm: f32) -> f32 {
        BREAST_HEIGHT_M
            + self.meyer_span_m() * (1.0 - exp(-MEYER_SLOPE_M_PER_CM * dbh_cm / self.meyer_span_m()))
    }

    /// The usual diameter of a tree of which only the height is known.
    pub fn dbh_for(&self, height_m: f32) -> f32 {
        const MAX_SHARE: f32 = 0.9;
        let above_m = (height_m - BREAST_HEIGHT_M).max(0.0);
        let span_m = self.meyer_span_m().max(above_m / MAX_SHARE);
        span_m / MEYER_SLOPE_M_PER_CM * ln(span_m / (span_m - above_m))
    }
}
