//! Piecewise linear graphs: parameters that vary with branch order.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The two branch orders by which segments are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Gravelius's order g: the number of side branchings between the ground and the segment.
    Gravelius,
    /// Weibull's order w: how many forks lie between the ground and the segment.
    Weibull,
}

/// A piecewise linear function through control points `(x, value)` in order of x. Two points may share an x,
/// which makes a step. Beyond its ends it keeps its end values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Polyline(pub Vec<(f32, f32)>);

impl Polyline {
    /// The limit on the magnitude of a coordinate.
    #[doc(hidden)]
    pub const LIMIT: f32 = 1e6;

    /// The value at `x`. On a step it is the value after the step.
    pub fn at(&self, x: f32) -> f32 {
        let next = self.0.partition_point(|point| point.0 <= x);
        match (next.checked_sub(1).map(|before| self.0[before]), self.0.get(next)) {
            (Some((x0, y0)), Some(&(x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            (Some((_, y)), None) | (None, Some(&(_, y))) => y,
            (None, None) => 1.0,
        }
    }

    pub(crate) fn check(&self, name: &str) -> Result<(), Error> {
        let is_out_of_range =
            |point: &&(f32, f32)| !(point.0.abs() <= Self::LIMIT && point.1.abs() <= Self::LIMIT);
        let problem = if self.0.is_empty() {
            "needs at least one point".to_owned()
        } else if let Some((x, y)) = self.0.iter().find(is_out_of_range) {
            format!("has the point ({x}, {y}), but both numbers must be within ±{}", Self::LIMIT)
        } else if let Some(pair) = self.0.windows(2).find(|pair| pair[1].0 < pair[0].0) {
            format!(
                "has x = {} after x = {}, but its points must go from left to right",
                pair[1].0, pair[0].0
            )
        } else {
            return Ok(());
        };
        Err(Error::parameter(name, problem))
    }
}

/// A parameter that varies through the tree: a value over g, times a factor over w.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GraphPair {
    /// The value, over Gravelius's order.
    pub g: Polyline,
    /// The factor, over Weibull's order.
    pub w: Polyline,
}

impl GraphPair {
    /// A pair whose product is `value` everywhere.
    pub fn constant(value: f32) -> Self {
        Self::over_g(&[(0.0, value), (15.0, value)])
    }

    pub(crate) fn over_g(points: &[(f32, f32)]) -> Self {
        Self { g: Polyline(points.to_vec()), w: Polyline(vec![(0.0, 1.0), (50.0, 1.0)]) }
    }

    /// The product of the two graphs for a segment of orders `g` and `w`.
    pub fn at(&self, g: u32, w: u32) -> f32 {
        self.g.at(g as f32) * self.w.at(w as f32)
    }

    /// The graph over one of the orders.
    #[doc(hidden)]
    pub fn over(&mut self, order: Order) -> &mut Polyline {
        match order {
            Order::Gravelius => &mut self.g,
            Order::Weibull => &mut self.w,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.g.check("g").and_then(|()| self.w.check("w"))
    }
}

/// A lookup table of [`GraphPair::at`], for the orders that nearly all segments have.
pub(crate) struct GraphTable<'a> {
    pair: &'a GraphPair,
    g: [f32; 16],
    w: [f32; 128],
}

impl<'a> GraphTable<'a> {
    pub(crate) fn new(pair: &'a GraphPair) -> Self {
        Self {
            pair,
            g: std::array::from_fn(|g| pair.g.at(g as f32)),
            w: std::array::from_fn(|w| pair.w.at(w as f32)),
        }
    }

    #[inline]
    pub(crate) fn at(&self, g: u32, w: u32) -> f32 {
        match (self.g.get(g as usize), self.w.get(w as usize)) {
            (Some(value), Some(factor)) => value * factor,
            _ => self.pair.at(g, w),
        }
    }
}

impl Default for GraphPair {
    fn default() -> Self {
        Self::constant(1.0)
    }
}
