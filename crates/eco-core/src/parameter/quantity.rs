//! The values of components: numbers that may vary at random, follow curves and inherit.

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Spec;
use crate::Error;
use crate::graph::Polyline;

/// A number, plus or minus its variation, times its curves and the value that it inherits. A file may
/// give a plain number instead.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
#[non_exhaustive]
pub struct Quantity {
    /// The mean.
    pub value: f32,
    /// The most that is added or taken away at random.
    #[serde(default, skip_serializing_if = "super::is_default")]
    pub variation: f32,
    /// Whether the variation is drawn once for the plant, and not at each use.
    #[serde(default, skip_serializing_if = "super::is_default")]
    pub once: bool,
    /// The name of an inherited value to multiply by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub times: Option<String>,
    /// A factor over the time since the component started.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by_age: Option<Polyline>,
    /// A factor over the position on the nearest row of parts along a stem, from its first to its last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by_position: Option<Polyline>,
    /// A factor over the copies of the nearest multiplier, from the first to the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by_index: Option<Polyline>,
    /// A factor over the rounds of the nearest recursion, from none to the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by_depth: Option<Polyline>,
}

/// The arguments of a quantity's curves, each from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arguments {
    pub age: f32,
    pub position: f32,
    pub index: f32,
    pub depth: f32,
}

impl Quantity {
    /// The name in a file, the label and the help of each curve, in the order of [`Self::curves_mut`].
    pub const CURVES: [[&str; 3]; 4] = [
        ["by_age", "Age", "A factor over the time since the component started."],
        ["by_position", "Position", "A factor over the position along the stem that bears it."],
        ["by_index", "Index", "A factor over the copies of the nearest multiplier, first to last."],
        ["by_depth", "Depth", "A factor over the rounds of the nearest recursion."],
    ];

    /// The range and the help of a named value.
    pub const NAMED: Spec = Spec {
        name: "values",
        label: "Value",
        help: "A value that the components further from the root can inherit.",
        unit: "",
        usual: (0.0, 2.0),
        limits: (-1e6, 1e6),
    };

    /// A constant.
    pub fn of(value: f32) -> Self {
        Self { value, ..Self::default() }
    }

    /// The curves, in the order of [`Self::CURVES`].
    pub fn curves_mut(&mut self) -> [&mut Option<Polyline>; 4] {
        [&mut self.by_age, &mut self.by_position, &mut self.by_index, &mut self.by_depth]
    }

    fn curves(&self) -> [&Option<Polyline>; 4] {
        [&self.by_age, &self.by_position, &self.by_index, &self.by_depth]
    }

    /// Whether it is a plain number.
    pub fn is_constant(&self) -> bool {
        self.variation == 0.0 && self.times.is_none() && self.curves().iter().all(|curve| curve.is_none())
    }

    /// The product of the curves.
    pub(crate) fn factor(&self, at: Arguments) -> f32 {
        let factor = |curve: &Option<Polyline>, x| curve.as_ref().map_or(1.0, |curve| curve.at(x));
        factor(&self.by_age, at.age)
            * factor(&self.by_position, at.position)
            * factor(&self.by_index, at.index)
            * factor(&self.by_depth, at.depth)
    }

    /// The largest magnitude that it can have, leaving out what it inherits.
    pub(crate) fn largest(&self) -> f32 {
        let peak = |curve: &Polyline| curve.0.iter().map(|point| point.1.abs()).fold(0.0, f32::max);
        (self.value.abs() + self.variation) * self.curves().into_iter().flatten().map(peak).product::<f32>()
    }

    /// Checks the variation and the curves.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(self.variation.is_finite() && self.variation >= 0.0) {
            return Err(Error::parameter(
                "variation",
                format!("is {}, but must be 0 or more", self.variation),
            ));
        }
        for (curve, [name, ..]) in self.curves().into_iter().zip(Self::CURVES) {
            curve.as_ref().map_or(Ok(()), |curve| curve.check(name))?;
        }
        Ok(())
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_constant() && !self.once {
            return serializer.serialize_f32(self.value);
        }
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Quantity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrFields)
    }
}

struct NumberOrFields;

impl<'de> Visitor<'de> for NumberOrFields {
    type Value = Quantity;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a number, or fields such as (value: 1.0, variation: 0.2)")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Quantity, E> {
        Ok(Quantity::of(value as f32))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Quantity, E> {
        Ok(Quantity::of(value as f32))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Quantity, E> {
        Ok(Quantity::of(value as f32))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Quantity, A::Error> {
        Quantity::deserialize(MapAccessDeserializer::new(map))
    }
}
