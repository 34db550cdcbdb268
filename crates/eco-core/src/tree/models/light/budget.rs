//! The limits on a tree's size and computing time. Its final size is known only by growing it, so its growth
//! is extrapolated, and it is refused as soon as the forecast exceeds a limit.

use crate::tree::skeleton::Skeleton;
use crate::{Error, LimitError};

/// The limit on the standing segments, summed over all years.
const MAX_SEGMENT_YEARS: f32 = 30e6;

/// Below this many shoots, the growth rate is a poor predictor and the cost is small, so nothing is
/// extrapolated.
const MIN_SHOOTS_TO_EXTRAPOLATE: f32 = 150e3;

/// The limit on the forecast growth rate, over the present one.
const MAX_ACCELERATION: f32 = 4.0;

#[derive(Default)]
pub(super) struct GrowthBudget {
    years: f32,
    year: f32,
    shoots: f32,
    /// The number of shoots that the last year added.
    rate: f32,
    segment_years: f32,
}

impl GrowthBudget {
    pub(super) fn new(years: usize) -> Self {
        Self { years: years as f32, ..Self::default() }
    }

    /// Takes the count of all `shoots` so far, shed ones too, and of those that are `standing`.
    pub(super) fn add_year(&mut self, shoots: usize, standing: usize) -> Result<(), Error> {
        let shoots = shoots as f32;
        let standing = standing as f32;
        let year = self.year + 1.0;
        let rate = shoots - self.shoots;
        let years_left = self.years - year;
        // The rate keeps rising by last year's factor, or in proportion to age, whichever is more.
        let acceleration =
            (rate / self.rate.max(1.0)).max(1.0 + years_left / (2.0 * year)).min(MAX_ACCELERATION);
        let forecast_years = if shoots < MIN_SHOOTS_TO_EXTRAPOLATE { 0.0 } else { years_left };
        *self = Self { year, shoots, rate, segment_years: self.segment_years + standing, ..*self };
        if shoots + rate * acceleration * forecast_years <= Skeleton::MAX_SEGMENTS as f32
            && self.segment_years + standing * forecast_years <= MAX_SEGMENT_YEARS
        {
            return Ok(());
        }
        Err(LimitError::ProjectedSegments {
            shoots: shoots as usize,
            year: year as u32,
            years: self.years as u32,
        }
        .into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::assertions::assert_less;

    /// The year in which a tree is refused, if it has made `shoots(year)` by each and a tenth of them stand.
    fn year_refused(years: usize, shoots: impl Fn(usize) -> usize) -> Option<usize> {
        let mut budget = GrowthBudget::new(years);
        (1..=years).find(|&year| budget.add_year(shoots(year), shoots(year) / 10).is_err())
    }

    #[test]
    fn a_tree_on_course_for_a_limit_is_refused_early_and_one_within_it_never() {
        // 2¹⁸ is the first power of two that is extrapolated, and an eighth of the limit.
        assert_eq!(year_refused(60, |year| 1 << year), Some(18));
        assert_eq!(year_refused(100, |year| 100 * year * year), None);
        // It would make only 1.5 million shoots, but cost 75 million segment-years.
        assert_less(year_refused(1000, |year| 1500 * year).unwrap(), 250);
    }
}
