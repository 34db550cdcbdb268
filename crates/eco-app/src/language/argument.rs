//! The values that go into a message. Numbers stay numbers, so that they choose their plural form.

use std::borrow::Cow;

use fluent_bundle::FluentValue;
use fluent_bundle::types::{FluentNumber, FluentNumberOptions};

use super::with_decimal_mark;

pub trait Argument {
    fn to_value(&self) -> FluentValue<'static>;
}

/// A number, with the way that it is written.
#[derive(Clone, Copy)]
pub struct Number {
    value: f64,
    decimals: Option<usize>,
    is_grouped: bool,
}

/// A number with so many decimals.
pub fn fixed(value: impl Into<f64>, decimals: usize) -> Number {
    let value = value.into();
    // The plural form is that of the number as it is shown.
    let value = format!("{value:.decimals$}").parse().unwrap_or(value);
    Number { value, decimals: Some(decimals), is_grouped: false }
}

/// A count with its thousands set apart.
pub fn grouped(count: usize) -> Number {
    Number { value: count as f64, decimals: Some(0), is_grouped: true }
}

impl Number {
    /// A number as English text writes it, unless the text is something else, such as `007` or `1e3`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let decimals = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let value = text.parse::<f64>().ok().filter(|value| value.is_finite())?;
        (format!("{value:.decimals$}") == text).then(|| fixed(value, decimals))
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let value = self.value;
        let text = self.decimals.map_or_else(|| value.to_string(), |decimals| format!("{value:.decimals$}"));
        if !self.is_grouped {
            return formatter.pad(&with_decimal_mark(text));
        }
        let groups = Vec::from_iter(text.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy));
        formatter.pad(&groups.join(tr!("thousands-separator")))
    }
}

/// Fluent's own formatter knows no decimal comma.
pub(super) fn format_number<Memoizer>(value: &FluentValue<'_>, _: &Memoizer) -> Option<String> {
    let FluentValue::Number(FluentNumber { value, options }) = value else { return None };
    // A number that is written out in a message has no maximum, and is grouped by default.
    let decimals = options.maximum_fraction_digits;
    Some(
        Number { value: *value, decimals, is_grouped: options.use_grouping && decimals == Some(0) }
            .to_string(),
    )
}

impl Argument for Number {
    fn to_value(&self) -> FluentValue<'static> {
        let options = FluentNumberOptions {
            use_grouping: self.is_grouped,
            minimum_fraction_digits: self.decimals,
            maximum_fraction_digits: self.decimals,
            ..Default::default()
        };
        FluentValue::Number(FluentNumber::new(self.value, options))
    }
}

macro_rules! numbers {
    ($($kind:ty),*) => {$(
        impl Argument for $kind {
            fn to_value(&self) -> FluentValue<'static> {
                // By way of its text, an `f32` keeps its few digits.
                let text = self.to_string();
                Number::parse(&text).map_or(text.into(), |number| number.to_value())
            }
        }
    )*};
}
numbers!(u8, u16, u32, u64, usize, i32, i64, f32, f64);

macro_rules! texts {
    ($($kind:ty),*) => {$(
        impl Argument for $kind {
            fn to_value(&self) -> FluentValue<'static> {
                self.to_string().into()
            }
        }
    )*};
}
texts!(str, String, Cow<'_, str>, char, std::path::Display<'_>, std::ffi::os_str::Display<'_>);
