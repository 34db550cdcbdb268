//! Refuses graphs that are malformed, endless or too large, before anything is built.

use std::collections::BTreeMap;

use super::{Component, ComponentGraph, Edge, Kind, Quantity, SLOT_VALUES};
use crate::Error;
use crate::parameter::{self, Field, Parameters, Value};

const MAX_COMPONENTS: usize = 200;
const MAX_LINKS: usize = 1000;
/// The most components on one path from the root.
const MAX_NESTING: usize = 120;
/// The most uses of components in a plant.
const MAX_USES: u32 = 500_000;
/// How many uses a stem with bark counts as, for the segments that it makes.
const USES_OF_WOOD: f32 = 4.0;

impl ComponentGraph {
    /// Checks a plant.
    ///
    /// # Errors
    /// Names the component that has a bad value or link, closes an endless cycle or makes too many parts.
    pub fn check(&self) -> Result<(), Error> {
        self.check_within(MAX_USES)
    }

    /// Checks a graph that may have up to `max_uses` uses of components.
    pub(crate) fn check_within(&self, max_uses: u32) -> Result<(), Error> {
        if self.components.len() > MAX_COMPONENTS || self.link_count() > MAX_LINKS {
            let problem = format!("has more than {MAX_COMPONENTS} components or {MAX_LINKS} links");
            return Err(Error::parameter("components", problem));
        }
        self.check_links(None)?;
        check_values(&self.values)?;
        for (index, component) in self.components.iter().enumerate() {
            if self.find(&component.name) != Some(index) {
                return Err(Error::parameter(&component.name, "is the name of two components"));
            }
            let checked = component.check().and_then(|()| self.check_links(Some(index)));
            checked.map_err(|error| error.within(&component.name))?;
        }
        let edges = self.edges();
        self.check_cycles(&edges)?;
        let mut census = Census {
            graph: self,
            edges: &edges,
            inherited: self.components.iter().map(Component::inherited_names).collect(),
            rounds: vec![0; self.link_count()],
            path: Vec::new(),
            uses: vec![0.0; self.components.len()],
            total: 0.0,
            max_uses,
        };
        census.visit_children(self.components.len(), 1.0)
    }

    fn check_links(&self, parent: Option<usize>) -> Result<(), Error> {
        let Some(link) = self.links(parent).iter().find(|link| self.find(&link.to).is_none()) else {
            return Ok(());
        };
        let names = self.components.iter().map(|component| component.name.as_str());
        let hint = crate::nearest_name(&link.to, names).map(|name| format!("; did you mean `{name}`?"));
        let problem = format!("links to `{}`, which is no component{}", link.to, hint.unwrap_or_default());
        Err(Error::parameter("children", problem))
    }

    /// Refuses a cycle in which no link has a depth.
    fn check_cycles(&self, edges: &[Vec<Edge>]) -> Result<(), Error> {
        for (index, component) in self.components.iter().enumerate() {
            if let Some(cycle) = endless_path(edges, index, index) {
                let names: Vec<_> = cycle.iter().map(|&step| self.components[step].name.as_str()).collect();
                let problem = format!(
                    "bears itself without end ({}); give one of these links a `depth`",
                    names.join(" > ")
                );
                return Err(Error::parameter(&component.name, problem));
            }
        }
        Ok(())
    }
}

/// The components on a path of one or more links without a depth, from `from` to `to`.
pub(super) fn endless_path(edges: &[Vec<Edge>], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut reached_from = vec![None; edges.len()];
    let mut open = vec![from];
    while let Some(parent) = open.pop() {
        for edge in edges[parent].iter().filter(|edge| edge.depth.is_none()) {
            if edge.child == to {
                let back = std::iter::successors(Some(parent), |&step| reached_from[step]);
                let mut path: Vec<_> = std::iter::once(to).chain(back).collect();
                path.reverse();
                return Some(path);
            }
            if edge.child != from && reached_from[edge.child].is_none() {
                reached_from[edge.child] = Some(parent);
                open.push(edge.child);
            }
        }
    }
    None
}

fn check_values(values: &BTreeMap<String, Quantity>) -> Result<(), Error> {
    for (name, quantity) in values {
        let checked = if quantity.value.is_finite() {
            quantity.check().map_err(|error| error.within(name))
        } else {
            Err(Error::parameter(name, "is not a finite number"))
        };
        checked.map_err(|error| error.within("values"))?;
    }
    Ok(())
}

impl Component {
    fn check(&self) -> Result<(), Error> {
        parameter::check(self)?;
        check_values(&self.values)?;
        // A count or a start that changed with age would make parts appear at once.
        let fixed = [("count", self.kind.count()), ("schedule.starts", Some(&self.schedule.starts))];
        for (name, quantity) in fixed {
            if quantity.is_some_and(|quantity| quantity.by_age.is_some() || quantity.times.is_some()) {
                return Err(Error::parameter(name, "is fixed for life, so it takes no `by_age` or `times`"));
            }
        }
        Ok(())
    }

    /// The names of the values that its quantities are multiplied by.
    fn inherited_names(&self) -> Vec<String> {
        fn collect(fields: Vec<Field>, names: &mut Vec<String>) {
            for field in fields {
                match field.value {
                    Value::Quantity(quantity) => names.extend(quantity.times.clone()),
                    Value::Group(fields) => collect(fields, names),
                    _ => {}
                }
            }
        }
        let mut names: Vec<_> = self.values.values().filter_map(|value| value.times.clone()).collect();
        collect(self.clone().fields(), &mut names);
        names
    }
}

/// Walks every path of a graph, and counts the copies of a multiplier instead of visiting them.
struct Census<'a> {
    graph: &'a ComponentGraph,
    edges: &'a [Vec<Edge>],
    inherited: Vec<Vec<String>>,
    /// How often each link has been followed on the present path.
    rounds: Vec<u32>,
    path: Vec<usize>,
    uses: Vec<f32>,
    total: f32,
    max_uses: u32,
}

impl Census<'_> {
    fn visit_children(&mut self, parent: usize, copies: f32) -> Result<(), Error> {
        for edge in &self.edges[parent] {
            if edge.depth.is_none_or(|depth| self.rounds[edge.id] < depth) {
                self.rounds[edge.id] += 1;
                self.visit(edge.child, copies)?;
                self.rounds[edge.id] -= 1;
            }
        }
        Ok(())
    }

    fn visit(&mut self, index: usize, copies: f32) -> Result<(), Error> {
        let component = &self.graph.components[index];
        let is_wood = matches!(&component.kind, Kind::Stem(stem) if stem.bark);
        self.uses[index] += copies;
        self.total += if is_wood { USES_OF_WOOD * copies } else { copies };
        if self.total > self.max_uses as f32 {
            return Err(self.too_many());
        }
        if self.path.len() >= MAX_NESTING {
            let problem = format!("is more than {MAX_NESTING} components from the root; lower a `depth`");
            return Err(Error::parameter(&component.name, problem));
        }
        self.path.push(index);
        if let Some(name) = self.inherited[index].iter().find(|name| !self.is_defined(name)) {
            let problem = format!("inherits `{name}`, which nothing between it and the root defines");
            return Err(Error::parameter(&component.name, problem));
        }
        let count = component.kind.count().map_or(1.0, |count| count.largest().round().max(1.0));
        self.visit_children(index, copies * count)?;
        self.path.pop();
        Ok(())
    }

    fn is_defined(&self, name: &str) -> bool {
        SLOT_VALUES.contains(&name)
            || self.graph.values.contains_key(name)
            || self.path.iter().any(|&index| self.graph.components[index].values.contains_key(name))
    }

    fn too_many(&self) -> Error {
        let commonest = (0..self.uses.len()).max_by(|&a, &b| self.uses[a].total_cmp(&self.uses[b]));
        let name = &self.graph.components[commonest.unwrap_or(0)].name;
        let problem = format!(
            "is repeated too often: the graph would make more than {} parts; lower a `count` or a `depth` \
             above it",
            self.max_uses
        );
        Error::parameter(name, problem)
    }
}
