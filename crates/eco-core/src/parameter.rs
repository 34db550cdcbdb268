//! Parameter reflection: metadata and generic access for the fields of parameter structs.
//!
//! A parameter's name, unit, range and help text are declared once, with its field. Validation, the
//! widgets, their tooltips and the reference page all walk the same list of [`Field`]s.

pub(crate) mod quantity;

use self::quantity::Quantity;
use crate::Error;
use crate::graph::{GraphPair, Polyline};

/// A parameter's metadata.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spec {
    /// Its name in files.
    pub name: &'static str,
    /// Its name in the window.
    pub label: &'static str,
    /// What it does, in plain words.
    pub help: &'static str,
    /// Its unit; empty if it is dimensionless.
    pub unit: &'static str,
    /// The soft range, which a slider or a graph's axis offers.
    pub usual: (f32, f32),
    /// The hard limits, which typed values and files must keep to.
    pub limits: (f32, f32),
}

/// Access to a parameter's value.
#[non_exhaustive]
pub enum Value<'a> {
    /// A real number.
    Real(&'a mut f32),
    /// A real number that may be left out.
    Optional(&'a mut Option<f32>),
    /// A whole number.
    Count(&'a mut u32),
    /// On or off.
    Flag(&'a mut bool),
    /// An sRGB colour.
    Colour(&'a mut [u8; 3]),
    /// The path of an image file, if there is one.
    Image(&'a mut Option<String>),
    /// Text.
    Text(&'a mut String),
    /// One of a few named alternatives.
    Choice(&'a mut dyn Choice),
    /// A value that varies with the branch orders.
    Graphs(&'a mut GraphPair),
    /// The steps of a landscape, each a [`Value::Group`] named for its kind.
    Steps(Vec<Field<'a>>),
    /// Parameters that belong together.
    Group(Vec<Field<'a>>),
    /// Any number of groups of one kind.
    List(Vec<Field<'a>>),
    /// The names of some of a scenario's species.
    Species(&'a mut Vec<String>),
    /// A value of a component.
    #[doc(hidden)]
    Quantity(&'a mut Quantity),
    /// A single graph.
    Curve(&'a mut Polyline),
}

/// One parameter: its description and its value.
#[non_exhaustive]
pub struct Field<'a> {
    /// The description.
    pub spec: Spec,
    /// The value.
    pub value: Value<'a>,
}

/// A struct of parameters.
pub trait Parameters {
    /// Its fields, in the order in which they are shown.
    fn fields(&mut self) -> Vec<Field<'_>>;
}

/// An enum whose variants can be listed and picked by position.
pub trait Choice {
    /// The name and help text of each variant.
    fn options(&self) -> &'static [(&'static str, &'static str)];
    /// The position of the current variant.
    fn index(&self) -> usize;
    /// Changes to the variant at `index`, if there is one.
    fn pick(&mut self, index: usize);
}

/// A type that a parameter can have: it lends itself as a [`Value`].
pub(crate) trait AsValue {
    fn as_value(&mut self) -> Value<'_>;
}

macro_rules! impl_as_value {
    ($($ty:ty => $variant:ident),*) => {$(
        impl AsValue for $ty {
            fn as_value(&mut self) -> Value<'_> {
                Value::$variant(self)
            }
        }
    )*};
}
impl_as_value!(f32 => Real, Option<f32> => Optional, u32 => Count, bool => Flag, [u8; 3] => Colour,
    Option<String> => Image, String => Text, Vec<String> => Species, GraphPair => Graphs,
    Quantity => Quantity, Polyline => Curve);

/// Declares a struct of parameters. A field reads
/// `name: type = default => "Label", "unit", usual range, within limits;` under its help text.
macro_rules! parameters {
    ($(#[doc = $about:literal])+ pub struct $name:ident {$(
        $(#[doc = $help:literal])+
        $field:ident: $ty:ty = $default:expr => $label:literal
        $(, $unit:literal, $low:literal..=$high:literal $(, within $min:literal..=$max:literal)?)?;
    )*}) => {
        $(#[doc = $about])+
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {$($(#[doc = $help])+ pub $field: $ty,)*}

        impl $name {
            /// What these parameters are for, in plain words.
            #[doc(hidden)]
            pub const HELP: &str = concat!($($about),+).trim_ascii();
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::parameter::Parameters for $name {
            fn fields(&mut self) -> Vec<$crate::parameter::Field<'_>> {
                vec![$($crate::parameter::Field {
                    spec: $crate::parameter::Spec::new(stringify!($field), $label, concat!($($help),+))
                        $(.with_range($unit, $low as f32, $high as f32) $(.with_limits($min as f32, $max as f32))?)?,
                    value: $crate::parameter::AsValue::as_value(&mut self.$field),
                }),*]
            }
        }

        impl $crate::parameter::AsValue for $name {
            fn as_value(&mut self) -> $crate::parameter::Value<'_> {
                $crate::parameter::Value::Group($crate::parameter::Parameters::fields(self))
            }
        }
    };
}

/// Declares an enum that a parameter picks from. Each variant's doc comment is its help text.
macro_rules! choices {
    ($(#[$meta:meta])* pub enum $name:ident {$($(#[doc = $help:literal])+ $variant:ident,)*}) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {$($(#[doc = $help])+ $variant,)*}

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl $crate::parameter::Choice for $name {
            fn options(&self) -> &'static [(&'static str, &'static str)] {
                const { &[$((stringify!($variant), concat!($($help),+).trim_ascii())),*] }
            }

            fn index(&self) -> usize {
                *self as usize
            }

            fn pick(&mut self, index: usize) {
                *self = Self::ALL.get(index).copied().unwrap_or(*self);
            }
        }

        impl $crate::parameter::AsValue for $name {
            fn as_value(&mut self) -> $crate::parameter::Value<'_> {
                $crate::parameter::Value::Choice(self)
            }
        }
    };
}

impl Spec {
    pub(crate) fn new(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self { name, label, help: help.trim(), unit: "", usual: (0.0, 1.0), limits: (0.0, 1.0) }
    }

    pub(crate) fn with_range(self, unit: &'static str, low: f32, high: f32) -> Self {
        Self { unit, usual: (low, high), limits: (low, high), ..self }
    }

    pub(crate) fn with_limits(self, min: f32, max: f32) -> Self {
        Self { limits: (min, max), ..self }
    }

    fn check_value(&self, value: f32) -> Result<(), Error> {
        let (min, max) = self.limits;
        if (min..=max).contains(&value) {
            return Ok(());
        }
        Err(Error::parameter(self.name, format!("is {value}, but must be from {min} to {max}")))
    }
}

/// Finds the first parameter that is outside its limits.
pub(crate) fn check(parameters: &(impl Parameters + Clone)) -> Result<(), Error> {
    check_fields(parameters.clone().fields())
}

fn check_fields(fields: Vec<Field<'_>>) -> Result<(), Error> {
    fields.into_iter().try_for_each(|Field { spec, value }| match value {
        Value::Real(value) | Value::Optional(Some(value)) => spec.check_value(*value),
        Value::Count(value) => spec.check_value(*value as f32),
        Value::Quantity(quantity) => {
            spec.check_value(quantity.value)?;
            quantity.check().map_err(|error| error.within(spec.name))
        }
        Value::Curve(curve) => curve.check(spec.name),
        Value::Graphs(graphs) => graphs.check().map_err(|error| error.within(spec.name)),
        Value::Group(fields) | Value::List(fields) | Value::Steps(fields) => {
            check_fields(fields).map_err(|error| error.within(spec.name))
        }
        Value::Optional(None)
        | Value::Flag(_)
        | Value::Colour(_)
        | Value::Image(_)
        | Value::Species(_)
        | Value::Text(_)
        | Value::Choice(_) => Ok(()),
    })
}

/// Whether a field can be left out of a file.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
