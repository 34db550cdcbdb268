//! The limits on a tree's size and on the time that it takes. What a shape comes to is known only by growing it,
//! so a large tree is refused as soon as it is on course to pass one.

use crate::Error;
use crate::tree::Skeleton;

/// The segments that all years together may tend.
const MOST_TENDED: f32 = 30e6;

/// The pace of a tree that has made fewer shoots than this says little, and it has cost little.
const YOUNG: f32 = 150e3;

#[derive(Default)]
pub(super) struct Effort {
    years: f32,
    year: f32,
    shoots: f32,
    /// The shoots that the last year made.
    pace: f32,
    tended: f32,
}

impl Effort {
    pub(super) fn new(years: usize) -> Self {
        Self { years: years as f32, ..Self::default() }
    }

    /// Takes the count of all `shoots` so far, shed ones too, and of those that are `standing`.
    pub(super) fn add_year(&mut self, shoots: usize, standing: usize) -> Result<(), Error> {
        let (shoots, standing, year) = (shoots as f32, standing as f32, self.year + 1.0);
        let (pace, left) = (shoots - self.shoots, self.years - year);
        // A tree goes on multiplying as it has just done, or gains pace in step with its age.
        let quickening = (pace / self.pace.max(1.0)).max(1.0 + left / (2.0 * year)).min(4.0);
        let ahead = if shoots < YOUNG { 0.0 } else { left };
        *self = Self { year, shoots, pace, tended: self.tended + standing, ..*self };
        if shoots + pace * quickening * ahead <= Skeleton::MAX_SEGMENTS as f32
            && self.tended + standing * ahead <= MOST_TENDED
        {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "the tree would have too many segments: it has made {shoots} by year {year} of {}; give it fewer years, longer segments or more shading",
            self.years
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The year in which a tree is refused, if it has made `shoots(year)` by each and a tenth of them stand.
    fn refusal(years: usize, shoots: impl Fn(usize) -> usize) -> Option<usize> {
        let mut effort = Effort::new(years);
        (1..=years).find(|&year| effort.add_year(shoots(year), shoots(year) / 10).is_err())
    }

    #[test]
    fn a_tree_on_course_for_a_limit_is_refused_early_and_one_within_it_never() {
        // 2¹⁸ is the first power of two that is no longer young, and an eighth of the limit.
        assert_eq!(refusal(60, |year| 1 << year), Some(18));
        assert_eq!(refusal(100, |year| 100 * year * year), None);
        // It would make only 1.5 million shoots, but tend 75 million.
        assert!(refusal(1000, |year| 1500 * year).is_some_and(|year| year < 250));
    }
}
