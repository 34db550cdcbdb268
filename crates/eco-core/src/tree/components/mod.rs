//! Plants as graphs of components (Lintermann and Deussen 1999; Tovaryš 2004).
//!
//! A component is a prototype: each link to it, and each copy that a multiplier makes, is one use of it
//! with its own frame, clock and random numbers. The plant at an instant is a closed-form function of the
//! graph, the seed and the time, so it does not depend on the instants before it.

mod check;
mod edit;
mod evaluate;
mod kinds;
mod part;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use edit::Outlet;
pub use kinds::{Along, Blade, Body, Kind, Pattern, Placement, Schedule, Spiral, Stem, Surface, Whorl};
pub use part::Part;
pub(crate) use part::outline_at;

pub use crate::parameter::quantity::Quantity;
use crate::parameter::{AsValue, Field, Parameters, Spec, Value, is_default};

/// The values that every slot hands down: the size of the nearest stem, blade or body toward the root.
pub const SLOT_VALUES: [&str; 2] = ["parent_length", "parent_width"];

/// A plant or an organ made of components.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ComponentGraph {
    /// What grows from the ground, or from the twig.
    pub children: Vec<Link>,
    /// The values that every component can inherit.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, Quantity>,
    /// The components. One that no link leads to makes nothing.
    pub components: Vec<Component>,
}

/// A node of the graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Component {
    /// What links call it. No two in a graph are alike.
    pub name: String,
    /// What it makes.
    pub kind: Kind,
    /// How it sits in its slot.
    #[serde(default, skip_serializing_if = "is_default")]
    pub placement: Placement,
    /// When it starts, grows and falls.
    #[serde(default, skip_serializing_if = "is_default")]
    pub schedule: Schedule,
    /// The values that it hands down to all that it bears.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, Quantity>,
    /// What it bears.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<Link>,
    /// Where it was dragged to in the editor.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub canvas: Option<(f32, f32)>,
}

/// An edge of the graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// The name of the child.
    pub to: String,
    /// Where on its parent the child grows. A multiplier has one slot for each copy, and ignores this.
    #[serde(default, skip_serializing_if = "is_default")]
    pub slot: Slot,
    /// How often the link is followed on one path from the root, if it closes a cycle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth: Option<u32>,
}

choices! {
    /// A place on a stem, a blade or a body.
    pub enum Slot {
        /// Its far end.
        Tip,
        /// The end that it grows from.
        Base,
    }
}

#[expect(clippy::derivable_impls, reason = "`choices!` takes no attributes on variants")]
impl Default for Slot {
    fn default() -> Self {
        Self::Tip
    }
}

impl ComponentGraph {
    /// The model's help.
    pub const HELP: &str = "A graph of stems, blades, bodies and multipliers: for herbs, flowers and fruit.";

    /// The index of the component with a name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.components.iter().position(|component| component.name == name)
    }

    /// The links of a component, or with `None` those of the root.
    pub fn links(&self, parent: Option<usize>) -> &[Link] {
        parent.map_or(&self.children, |parent| &self.components[parent].children)
    }

    /// The child of each link of each component, and last those of the root. A link to a name that no
    /// component has is left out.
    fn edges(&self) -> Vec<Vec<Edge>> {
        let mut id = 0;
        let mut resolve = |link: &Link| {
            id += 1;
            Some(Edge { id: id - 1, child: self.find(&link.to)?, slot: link.slot, depth: link.depth })
        };
        let parents = self.components.iter().map(|component| &component.children).chain([&self.children]);
        parents.map(|links| links.iter().filter_map(&mut resolve).collect()).collect()
    }

    fn link_count(&self) -> usize {
        self.children.len() + self.components.iter().map(|component| component.children.len()).sum::<usize>()
    }
}

/// A link with its child looked up.
#[derive(Clone, Copy)]
struct Edge {
    /// Its number among all the links of the graph.
    id: usize,
    child: usize,
    slot: Slot,
    depth: Option<u32>,
}

impl Parameters for Component {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = self.kind.fields();
        let placement = Spec::new("placement", "Placement", Placement::HELP);
        fields.push(Field { spec: placement, value: self.placement.as_value() });
        let schedule = Spec::new("schedule", "Schedule", Schedule::HELP);
        fields.push(Field { spec: schedule, value: self.schedule.as_value() });
        fields
    }
}

impl Parameters for ComponentGraph {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let spec = Spec::new("components", "Component", "A node of the graph.");
        self.components.iter_mut().map(|node| Field { spec, value: Value::Group(node.fields()) }).collect()
    }
}
