//! The edits that the component editor makes. Each keeps the links consistent.

use super::check::endless_path;
use super::{Component, ComponentGraph, Kind, Link, Placement, Schedule, Slot};

/// The depth that a new link gets if it closes a cycle.
const FIRST_DEPTH: u32 = 2;

/// A slot of a component, or with `None` the root.
pub type Outlet = (Option<usize>, Slot);

impl ComponentGraph {
    /// A stem with a few leaves: where a new plant starts.
    pub fn seedling() -> Self {
        let mut graph = Self::default();
        let [stem, along, blade] = [
            Kind::Stem(Default::default()),
            Kind::Along(Default::default()),
            Kind::Blade(Default::default()),
        ]
        .map(|kind| graph.add(kind));
        for (parent, child) in [(None, stem), (Some(stem), along), (Some(along), blade)] {
            graph.link((parent, Slot::Tip), child);
        }
        graph
    }

    /// The links of a component, or with `None` those of the root.
    pub fn links_mut(&mut self, parent: Option<usize>) -> &mut Vec<Link> {
        match parent {
            Some(parent) => &mut self.components[parent].children,
            None => &mut self.children,
        }
    }

    /// Adds a component that nothing links to, and returns its index.
    pub fn add(&mut self, kind: Kind) -> usize {
        self.components.push(Component {
            name: self.unused_name(&kind.describe()[0].to_lowercase()),
            kind,
            placement: Placement::default(),
            schedule: Schedule::default(),
            values: Default::default(),
            children: Vec::new(),
            canvas: None,
        });
        self.components.len() - 1
    }

    /// Links a slot to a child, unless it is linked already. A link that closes a cycle gets a depth.
    pub fn link(&mut self, (parent, slot): Outlet, child: usize) {
        let closes_cycle = parent
            .is_some_and(|parent| parent == child || endless_path(&self.edges(), child, parent).is_some());
        let to = self.components[child].name.clone();
        let links = self.links_mut(parent);
        if !links.iter().any(|link| link.to == to && link.slot == slot) {
            links.push(Link { to, slot, depth: closes_cycle.then_some(FIRST_DEPTH) });
        }
    }

    /// Adds a copy of a component, with the same parents and children, and returns its index.
    pub fn duplicate(&mut self, index: usize) -> usize {
        let original = self.components[index].clone();
        let name = self.unused_name(&original.name);
        for links in self.all_links() {
            let incoming = links.iter().filter(|link| link.to == original.name && link.depth.is_none());
            let copies: Vec<_> = incoming.map(|link| Link { to: name.clone(), ..*link }).collect();
            links.extend(copies);
        }
        self.components.push(Component { name, canvas: None, ..original });
        self.components.len() - 1
    }

    /// Removes a component and the links to it. Its children stay in the graph.
    pub fn remove(&mut self, index: usize) {
        let name = self.components.remove(index).name;
        self.all_links().for_each(|links| links.retain(|link| link.to != name));
    }

    /// Renames a component, unless the name is empty or taken.
    pub fn rename(&mut self, index: usize, name: &str) {
        if name.is_empty() || self.find(name).is_some() {
            return;
        }
        let old = std::mem::replace(&mut self.components[index].name, name.to_owned());
        self.all_links()
            .flatten()
            .filter(|link| link.to == old)
            .for_each(|link| name.clone_into(&mut link.to));
    }

    /// Which components a component is or bears, however far down.
    pub fn descendants(&self, index: usize) -> Vec<bool> {
        let edges = self.edges();
        let mut is_borne = vec![false; self.components.len()];
        let mut open = vec![index];
        while let Some(next) = open.pop() {
            if !std::mem::replace(&mut is_borne[next], true) {
                open.extend(edges[next].iter().map(|edge| edge.child));
            }
        }
        is_borne
    }

    fn all_links(&mut self) -> impl Iterator<Item = &mut Vec<Link>> {
        self.components.iter_mut().map(|component| &mut component.children).chain([&mut self.children])
    }

    fn unused_name(&self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end();
        let numbered = (2..).map(|number| format!("{stem} {number}"));
        std::iter::once(wanted.to_owned())
            .chain(numbered)
            .find(|name| self.find(name).is_none())
            .unwrap_or_default()
    }
}
