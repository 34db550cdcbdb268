//! An axis: its range, its ticks and how its numbers are written.

use crate::work::wording;

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    /// Its heading in a table.
    pub column: &'static str,
    /// What follows each number.
    pub suffix: &'static str,
    pub logarithmic: bool,
    /// Whether it counts plants on a hectare.
    pub is_density: bool,
    pub low: f64,
    pub high: f64,
    /// No tick is lower.
    pub first_tick: f64,
}

impl Axis {
    /// An axis that reaches from 0, or 1 if logarithmic, to at least `high`.
    pub fn new(label: &str, column: &'static str, high: f64) -> Self {
        Self {
            label: label.to_owned(),
            column,
            suffix: "",
            logarithmic: false,
            is_density: false,
            low: 0.0,
            high,
            first_tick: f64::MIN,
        }
    }

    /// Widens the range to include `values`, plus the fraction `margin`.
    pub(super) fn including(mut self, values: impl Iterator<Item = f64>, margin: f64) -> Self {
        let values = values.filter(|value| value.is_finite() && *value > 0.0);
        let (min, max) =
            values.fold((f64::MAX, 0.0_f64), |(min, max), value| (min.min(value), max.max(value)));
        if self.logarithmic {
            let (min, max) = if max > 0.0 { (min, max.max(3.0 * min)) } else { (1.0, 10.0) };
            let padding = (max / min).powf(margin);
            self.low = min / padding;
            self.high = max * padding;
        } else {
            self.high = self.high.max(max * (1.0 + margin));
        }
        self
    }

    /// Widens a linear range to include the negative ones among `values`, plus the fraction `margin`.
    pub(super) fn including_negative(self, values: impl Iterator<Item = f64>, margin: f64) -> Self {
        Self { low: values.fold(self.low, f64::min) * (1.0 + margin), ..self }
    }

    /// How far along the axis a value is, from 0 to 1. It is not finite for zero on a logarithmic axis.
    pub fn normalise(&self, value: f64) -> f32 {
        (if self.logarithmic {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }) as f32
    }

    /// The inverse of [`Self::normalise`].
    pub fn value(&self, share: f32) -> f64 {
        if self.logarithmic {
            self.low * (self.high / self.low).powf(share.into())
        } else {
            self.low + (self.high - self.low) * f64::from(share)
        }
    }

    /// Round values on the axis, no more than about `max` of them.
    pub fn ticks(&self, max: f32) -> Vec<f64> {
        let max = f64::from(max.max(2.0));
        let ticks: Vec<f64> = if self.logarithmic {
            let per_decade = max / (self.high / self.low).log10();
            let digits: &[f64] = if per_decade >= 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let decades = (self.low.log10().floor() as i32..=self.high.log10() as i32)
                .step_by((1.0 / per_decade).ceil().max(1.0) as usize);
            decades.flat_map(|decade| digits.iter().map(move |digit| digit * 10_f64.powi(decade))).collect()
        } else {
            let min_step = (self.high - self.low) / max;
            let decade = 10_f64.powf(min_step.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|digit| digit * decade)
                .into_iter()
                .find(|&step| step >= min_step)
                .unwrap_or(10.0 * decade);
            (0..=max as u32).map(|tick| ((self.low / step).ceil() + f64::from(tick)) * step).collect()
        };
        ticks
            .into_iter()
            .filter(|tick| (self.low.max(self.first_tick)..=self.high * (1.0 + 1e-9)).contains(tick))
            .collect()
    }

    /// A value to three significant digits, or as a whole number.
    pub fn text(&self, value: f64) -> Option<String> {
        let number = match value {
            _ if !value.is_finite() => return None,
            ..=-0.001 => return Some(format!("−{}", self.text(-value)?)),
            100.0.. | 0.0 => wording::count(value.round() as usize),
            0.001.. => decimal!("{}", format!("{value:.2e}").parse::<f64>().ok()?),
            _ if self.logarithmic => decimal!("{value:.0e}"),
            _ => "0".to_owned(),
        };
        Some(number + self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_on_the_axis() {
        assert_eq!(Axis::new("", "", 180.0).ticks(5.0), [0.0, 50.0, 100.0, 150.0]);
        let decades =
            Axis { logarithmic: true, ..Axis::new("", "", 0.0) }.including([0.0, 8.0, 2e4].into_iter(), 0.0);
        assert_eq!(decades.ticks(5.0), [10.0, 100.0, 1e3, 1e4]);
        assert!((decades.normalise(400.0) - 0.5).abs() < 1e-6, "{}", decades.normalise(400.0));
        assert!((decades.value(0.5) - 400.0).abs() < 1e-6, "{}", decades.value(0.5));
        assert_eq!(
            [1234.6, 0.30000000000000004, 12.345].map(|value| decades.text(value).unwrap()),
            ["1,235", "0.3", "12.3"]
        );
    }
}
