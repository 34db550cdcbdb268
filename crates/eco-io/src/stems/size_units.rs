//! Infers the units of diameters and heights from their sizes.
//!
//! Each pair of units gets a cost, which is roughly twice the negative logarithm of its likelihood: a prior, and
//! squared distances from the slenderness and the sizes that trees have.

use crate::table::heading::Unit;

/// The usual ratio of height above breast height to diameter, and the spread of its logarithm below and above that.
const USUAL_SLENDERNESS: f64 = 70.0;
const SLENDERNESS_SPREADS: [f64; 2] = [0.6, 0.4];

pub(super) const BREAST_HEIGHT_M: f64 = 1.3;

/// A stand's large trees are seldom outside these diameters in metres, or over this height.
const LARGE_DIAMETERS_M: [f64; 2] = [0.03, 1.5];
const LARGE_HEIGHT_M: f64 = 50.0;

/// A second reading is plausible if it costs less than this more.
const DOUBT: f64 = 3.0;

/// The units of a table's diameters and heights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SizeUnits {
    pub diameter: Unit,
    pub height: Unit,
}

/// The diameter and the height of each row, in the table's own units.
pub(super) type RawSize = (Option<f64>, Option<f64>);

pub(super) fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let index = (share * values.len().checked_sub(1)? as f64).round() as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}

/// The squared distance by which `value` is above `limit`, in logarithms.
fn excess(value: f64, limit: f64, spread: f64) -> f64 {
    (libm::log(value / limit).max(0.0) / spread).powi(2)
}

fn cost(units: SizeUnits, sizes: &[RawSize]) -> f64 {
    let [diameter_m, height_m] = [units.diameter, units.height].map(|unit| unit.metres().unwrap_or(1.0));
    let diameters = || sizes.iter().filter_map(|size| Some(size.0? * diameter_m));
    let slenderness = sizes.iter().filter_map(|&(diameter, height)| {
        let above_m = Some(height? * height_m - BREAST_HEIGHT_M).filter(|&above_m| above_m > 0.2)?;
        Some(above_m / (diameter? * diameter_m))
    });
    let mut cost = 0.0;
    if let Some(median) = quantile(slenderness, 0.5) {
        cost += excess(USUAL_SLENDERNESS, median, SLENDERNESS_SPREADS[0])
            + excess(median, USUAL_SLENDERNESS, SLENDERNESS_SPREADS[1]);
    }
    if let Some(large_m) = quantile(diameters(), 0.95) {
        cost += excess(LARGE_DIAMETERS_M[0], large_m, 0.5) + excess(large_m, LARGE_DIAMETERS_M[1], 0.25);
    }
    // The thickest may be a slip of the pen, so it counts only so far.
    cost += quantile(diameters(), 1.0).map_or(0.0, |thickest_m| excess(thickest_m, 3.0, 0.3).min(4.0));
    cost += quantile(sizes.iter().filter_map(|size| size.1), 0.95)
        .map_or(0.0, |tall| excess(tall * height_m, LARGE_HEIGHT_M, 0.2));
    // Nobody calipers a trunk to parts of a millimetre, and few callipers start under one centimetre.
    if units.diameter == Unit::Millimetres {
        cost +=
            3.0 * f64::from(sizes.iter().filter_map(|size| size.0).any(|diameter| diameter.fract() != 0.0));
        cost += 3.0 * f64::from(diameters().any(|own_m| own_m < 0.01));
    }
    cost
}

/// The likeliest units, given any that are `stated`, and another pair if that is plausible too. `is_imperial` says
/// that other columns are in feet.
pub(super) fn infer(
    sizes: &[RawSize],
    stated: [Option<Unit>; 2],
    is_imperial: bool,
) -> (SizeUnits, Option<SizeUnits>) {
    use Unit::{Centimetres, Feet, Inches, Metres, Millimetres};
    let [stated_diameter, stated_height] = stated;
    let is_imperial = is_imperial || stated.iter().flatten().any(|unit| matches!(unit, Feet | Inches));
    let metric = if is_imperial { 4.0 } else { 0.0 };
    let priors = [
        (Centimetres, Metres, metric),
        (Millimetres, Metres, metric + 2.0),
        (Metres, Metres, metric + 2.0),
        (Inches, Metres, if is_imperial { 3.0 } else { 4.5 }),
        (Inches, Feet, if is_imperial { 0.0 } else { 4.5 }),
    ];
    // Heights alone are in metres unless something says otherwise.
    let has_diameters = sizes.iter().any(|size| size.0.is_some());
    let mut costs: Vec<(f64, SizeUnits)> = Vec::new();
    for (diameter, height, prior) in
        priors.into_iter().filter(|&(_, height, _)| has_diameters || is_imperial || height == Metres)
    {
        let units = SizeUnits {
            diameter: stated_diameter.unwrap_or(diameter),
            height: stated_height.unwrap_or(height),
        };
        // A stated metric diameter does not go with heights in feet.
        if stated_diameter.is_none_or(|stated| stated == Inches || height == Metres) {
            costs.push((prior + cost(units, sizes), units));
        }
    }
    costs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (least, best) = costs[0];
    let has_heights = sizes.iter().any(|size| size.1.is_some());
    let differs = |units: &SizeUnits| {
        (has_diameters && units.diameter != best.diameter) || (has_heights && units.height != best.height)
    };
    let second = costs.iter().find(|(cost, units)| differs(units) && cost - least < DOUBT);
    (best, second.map(|&(_, units)| units))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_stand_is_recognised_in_each_unit() {
        let stand = [(12.0, 13.0), (18.0, 17.5), (25.0, 22.0), (33.0, 25.0), (47.0, 29.0), (62.0, 31.5)];
        for (diameter, height) in [
            (Unit::Centimetres, Unit::Metres),
            (Unit::Millimetres, Unit::Metres),
            (Unit::Metres, Unit::Metres),
            (Unit::Inches, Unit::Metres),
            (Unit::Inches, Unit::Feet),
        ] {
            let convert =
                |metres: f64, unit: Unit| Some((metres / unit.metres().unwrap() * 100.0).round() / 100.0);
            let sizes = stand.map(|(cm, metres)| (convert(cm / 100.0, diameter), convert(metres, height)));
            assert_eq!(infer(&sizes, [None; 2], false).0, SizeUnits { diameter, height });
        }
    }

    #[test]
    fn unusual_stands_in_centimetres_stay_so() {
        for stand in [
            &[(Some(95.0), Some(21.0)), (Some(130.0), Some(24.0))][..],
            &[(Some(6.0), Some(9.5)), (Some(8.0), Some(11.5))],
            &[(Some(1.0), Some(1.7)), (Some(2.0), Some(2.4))],
            &[(Some(7.5), None), (Some(40.0), None), (Some(210.0), None)],
        ] {
            assert_eq!(infer(stand, [None; 2], false).0.diameter, Unit::Centimetres, "{stand:?}");
        }
    }
}
