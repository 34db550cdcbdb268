//! Parameters that describe themselves.
//!
//! A parameter's name, unit, range and help text are declared once, with its field. Validation, the
//! widgets, their tooltips and the reference page all walk the same list of [`Field`]s.

use crate::Error;
use crate::terrain::Step;
use crate::tree::GraphPair;

/// What people are told about a parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spec {
    /// Its name in files.
    pub name: &'static str,
    /// Its name in the window.
    pub label: &'static str,
    /// What it does, in plain words.
    pub help: &'static str,
    /// Its unit, or nothing for a pure number.
    pub unit: &'static str,
    /// The range that a slider or a graph's axis offers.
    pub usual: (f32, f32),
    /// The range that typing and files may use.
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
    /// The steps that make a landscape.
    Steps(&'a mut Vec<Step>),
    /// Parameters that belong together.
    Group(Vec<Field<'a>>),
    /// Any number of groups of one kind.
    List(Vec<Field<'a>>),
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

/// A type that a parameter can have.
pub(crate) trait Slot {
    fn slot(&mut self) -> Value<'_>;
}

macro_rules! slots {
    ($($ty:ty => $variant:ident),*) => {$(
        impl Slot for $ty {
            fn slot(&mut self) -> Value<'_> {
                Value::$variant(self)
            }
        }
    )*};
}
slots!(f32 => Real, Option<f32> => Optional, u32 => Count, bool => Flag, [u8; 3] => Colour,
    Option<String> => Image, String => Text, GraphPair => Graphs, Vec<Step> => Steps);

/// Declares a struct of parameters. A field reads
/// `name: type = default => "Label", "unit", usual range, within limits;` under its help text.
macro_rules! parameters {
    ($(#[doc = $about:literal])+ pub struct $name:ident {$(
        $(#[doc = $help:literal])+
        $field:ident: $ty:ty = $default:expr => $label:literal
        $(, $unit:literal, $low:literal..=$high:literal $(, within $least:literal..=$most:literal)?)?;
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
                        $(.ranging($unit, $low as f32, $high as f32) $(.within($least as f32, $most as f32))?)?,
                    value: $crate::parameter::Slot::slot(&mut self.$field),
                }),*]
            }
        }

        impl $crate::parameter::Slot for $name {
            fn slot(&mut self) -> $crate::parameter::Value<'_> {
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

        impl $crate::parameter::Slot for $name {
            fn slot(&mut self) -> $crate::parameter::Value<'_> {
                $crate::parameter::Value::Choice(self)
            }
        }
    };
}

impl Spec {
    pub(crate) fn new(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self { name, label, help: help.trim(), unit: "", usual: (0.0, 1.0), limits: (0.0, 1.0) }
    }

    pub(crate) fn ranging(self, unit: &'static str, low: f32, high: f32) -> Self {
        Self { unit, usual: (low, high), limits: (low, high), ..self }
    }

    pub(crate) fn within(self, least: f32, most: f32) -> Self {
        Self { limits: (least, most), ..self }
    }

    fn admit(&self, value: f32) -> Result<(), Error> {
        let (least, most) = self.limits;
        if (least..=most).contains(&value) {
            return Ok(());
        }
        Err(Error::parameter(self.name, format!("is {value}, but must be from {least} to {most}")))
    }
}

/// Finds the first parameter that is outside its limits.
pub(crate) fn check(parameters: &(impl Parameters + Clone)) -> Result<(), Error> {
    check_fields(parameters.clone().fields())
}

fn check_fields(fields: Vec<Field<'_>>) -> Result<(), Error> {
    fields.into_iter().try_for_each(|Field { spec, value }| match value {
        Value::Real(value) | Value::Optional(Some(value)) => spec.admit(*value),
        Value::Count(value) => spec.admit(*value as f32),
        Value::Graphs(graphs) => graphs.check().map_err(|error| error.within(spec.name)),
        Value::Steps(steps) => steps.iter_mut().try_for_each(|step| {
            let (kind, _) = step.describe();
            check_fields(step.fields()).map_err(|error| error.within(kind).within(spec.name))
        }),
        Value::Group(fields) | Value::List(fields) => {
            check_fields(fields).map_err(|error| error.within(spec.name))
        }
        Value::Optional(None)
        | Value::Flag(_)
        | Value::Colour(_)
        | Value::Image(_)
        | Value::Text(_)
        | Value::Choice(_) => Ok(()),
    })
}
