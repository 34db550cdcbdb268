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
