//! Comparisons for tests, which show both values when they fail.

use std::fmt::Debug;

#[track_caller]
pub(super) fn assert_near(actual: f32, expected: f32, tolerance: f32) {
    assert!((actual - expected).abs() < tolerance, "{actual} is not within {tolerance} of {expected}");
}

#[track_caller]
pub(super) fn assert_less<T: PartialOrd + Debug>(actual: T, limit: T) {
    assert!(actual < limit, "{actual:?} is not less than {limit:?}");
}

#[track_caller]
pub(super) fn assert_greater<T: PartialOrd + Debug>(actual: T, limit: T) {
    assert!(actual > limit, "{actual:?} is not greater than {limit:?}");
}
