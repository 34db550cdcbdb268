//! The nodes and the wires of a component graph, with the root at the top.

use eco_core::tree::components::{ComponentGraph, Kind, Outlet, Slot};
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, FontId, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2,
};

use crate::language::term;
use crate::window::theme;

const NODE_SIZE: Vec2 = vec2(80.0, 24.0);
/// From one node's middle to the next one's.
const SPACING: Vec2 = vec2(86.0, 44.0);
const MARGIN: f32 = 10.0;
const HEIGHTS: std::ops::RangeInclusive<f32> = 150.0..=330.0;
const OUTLET_RADIUS: f32 = 4.5;
const WIRE: Color32 = Color32::from_gray(150);

#[derive(Default)]
pub(super) struct Canvas {
    /// The outlet that a wire is being dragged from.
    wiring: Option<Outlet>,
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, graph: &mut ComponentGraph, selected: &mut Option<usize>) {
        let places = lay_out(graph);
        let size = places.iter().fold(Vec2::ZERO, |size, place| size.max(*place))
            + NODE_SIZE
            + Vec2::splat(2.0 * MARGIN);
        let height = (size.y + MARGIN).clamp(*HEIGHTS.start(), *HEIGHTS.end());
        egui::Frame::new().fill(theme::adapt(ui, theme::INSET)).corner_radius(4.0).show(ui, |ui| {
            let scroll = egui::ScrollArea::both().id_salt("canvas").auto_shrink(false);
            scroll.max_height(height).min_scrolled_height(height).show(ui, |ui| {
                let (area, _) =
                    ui.allocate_exact_size(size.max(vec2(ui.available_width(), height)), Sense::hover());
                let nodes = places
                    .iter()
                    .map(|place| Rect::from_min_size(area.min + Vec2::splat(MARGIN) + *place, NODE_SIZE));
                self.edit(ui, graph, selected, &nodes.collect::<Vec<_>>(), &places);
            });
        });
    }

    /// `nodes` and `places` have the root last.
    fn edit(
        &mut self,
        ui: &mut Ui,
        graph: &mut ComponentGraph,
        selected: &mut Option<usize>,
        nodes: &[Rect],
        places: &[Vec2],
    ) {
        let root = graph.components.len();
        let parents = || (0..root).map(Some).chain([None]);
        let outlet_at = |graph: &ComponentGraph, (parent, slot): Outlet| {
            let shift = if slots(graph, parent).contains(&slot) && slot == Slot::Base { -26.0 } else { 0.0 };
            nodes[parent.unwrap_or(root)].center_bottom() + vec2(shift, 0.0)
        };
        for parent in parents() {
            for link in graph.links(parent) {
                let Some(child) = graph.find(&link.to) else { continue };
                let colour =
                    if *selected == parent || *selected == Some(child) { theme::HIGHLIGHT } else { WIRE };
                let middle =
                    wire(ui, [outlet_at(graph, (parent, link.slot)), nodes[child].center_top()], colour);
                if let Some(depth) = link.depth {
                    ui.painter().text(
                        middle,
                        Align2::LEFT_CENTER,
                        format!(" ×{depth}"),
                        FontId::proportional(11.0),
                        colour,
                    );
                }
            }
        }
        for parent in parents() {
            let index = parent.unwrap_or(root);
            let response = node(ui, graph, parent, nodes[index], *selected == parent);
            if response.clicked() || response.drag_started() {
                *selected = parent;
            }
            if let Some(component) =
                graph.components.get_mut(index).filter(|_| response.drag_delta() != Vec2::ZERO)
            {
                component.canvas = Some((places[index] + response.drag_delta()).max(Vec2::ZERO).into());
            }
            for &slot in slots(graph, parent) {
                if outlet(ui, graph, (parent, slot), outlet_at(graph, (parent, slot))).drag_started() {
                    self.wiring = Some((parent, slot));
                }
            }
        }
        self.wiring = self.wiring.filter(|outlet| outlet.0.is_none_or(|parent| parent < root));
        if let Some((from, pointer)) = self.wiring.zip(ui.input(|input| input.pointer.latest_pos())) {
            wire(ui, [outlet_at(graph, from), pointer], theme::ACCENT);
            if !ui.input(|input| input.pointer.any_down()) {
                self.wiring = None;
                nodes[..root]
                    .iter()
                    .position(|node| node.contains(pointer))
                    .into_iter()
                    .for_each(|child| graph.link(from, child));
            }
        }
    }
}

/// The slots that a node shows.
fn slots(graph: &ComponentGraph, parent: Option<usize>) -> &'static [Slot] {
    match parent {
        Some(parent) if graph.components[parent].kind.count().is_none() => &[Slot::Tip, Slot::Base],
        _ => &[Slot::Tip],
    }
}

fn node(
    ui: &Ui,
    graph: &ComponentGraph,
    index: Option<usize>,
    rect: Rect,
    is_selected: bool,
) -> egui::Response {
    let component = index.map(|index| &graph.components[index]);
    let name = component.map_or(tr!("component-root"), |component| &component.name);
    let [kind, help] = component
        .map_or([tr!("component-root-2"), tr!("component-ground-or-twig")], |component| {
            component.kind.describe().map(term)
        });
    let response = ui.interact(rect, ui.scope_id().with(("node", index)), Sense::click_and_drag());
    response
        .widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, tr!("component-node", name)));
    let (fill, rounding) = match component.map(|component| &component.kind) {
        Some(Kind::Stem(_)) => (Color32::from_rgb(92, 72, 50), 4.0),
        Some(Kind::Blade(_)) => (Color32::from_rgb(52, 92, 54), 4.0),
        Some(Kind::Body(_)) => (Color32::from_rgb(112, 56, 62), 4.0),
        Some(_) => (Color32::from_rgb(52, 72, 106), 12.0),
        None => (Color32::from_gray(62), 0.0),
    };
    let edge = if is_selected {
        theme::HIGHLIGHT
    } else {
        Color32::from_white_alpha(20 + 70 * u8::from(response.hovered()))
    };
    let painter = ui.painter();
    painter.rect(rect, rounding, fill, Stroke::new(1.5, edge), StrokeKind::Outside);
    let text = painter.with_clip_rect(rect.shrink(2.0).intersect(ui.clip_rect()));
    text.text(
        rect.center() - vec2(0.0, 1.0),
        Align2::CENTER_CENTER,
        name,
        FontId::proportional(12.5),
        Color32::from_gray(235),
    );
    response.on_hover_text(format!("{name} ({kind})\n{help}"))
}

fn outlet(ui: &Ui, graph: &ComponentGraph, (parent, slot): Outlet, at: Pos2) -> egui::Response {
    let rect = Rect::from_center_size(at, Vec2::splat(3.0 * OUTLET_RADIUS));
    let response = ui.interact(rect, ui.scope_id().with(("outlet", parent, slot)), Sense::drag());
    let name = parent.map_or(tr!("component-root"), |parent| &graph.components[parent].name);
    response.widget_info(|| {
        WidgetInfo::labeled(
            Role::Button,
            true,
            if slot == Slot::Tip { tr!("component-tip-of", name) } else { tr!("component-base-of", name) },
        )
    });
    let colour = if response.hovered() { theme::ACCENT } else { WIRE };
    let fill = if slot == Slot::Tip { colour } else { theme::adapt(ui, theme::INSET) };
    ui.painter().circle(at, OUTLET_RADIUS - 1.0, fill, Stroke::new(1.5, colour));
    let help = match (slots(graph, parent).len(), slot) {
        (1, _) => tr!("component-drag-to-component-to-make-that"),
        (_, Slot::Base) => tr!("component-drag-to-component-to-make"),
        _ => tr!("component-drag-to-component-to"),
    };
    response.on_hover_text(help)
}

/// Paints a wire, and returns its middle.
fn wire(ui: &Ui, [from, to]: [Pos2; 2], colour: Color32) -> Pos2 {
    // A wire that runs back up swings out to the side, clear of the nodes between.
    let [down, up] = if to.y > from.y {
        [vec2(0.0, 14.0), vec2(0.0, -14.0)]
    } else {
        [vec2(75.0, 45.0), vec2(75.0, -45.0)]
    };
    let curve = CubicBezierShape::from_points_stroke(
        [from, from + down, to + up, to],
        false,
        Color32::TRANSPARENT,
        Stroke::new(1.5, colour),
    );
    let middle = curve.sample(0.5);
    ui.painter().add(curve);
    middle
}

/// The top left corner of each node, with the root's last: where it was dragged to, or else its place in a tree.
fn lay_out(graph: &ComponentGraph) -> Vec<Vec2> {
    fn place(
        graph: &ComponentGraph,
        node: Option<usize>,
        row: f32,
        next_column: &mut f32,
        places: &mut [Option<Pos2>],
    ) {
        let index = node.unwrap_or(graph.components.len());
        places[index] = Some(Pos2::ZERO);
        let first_column = *next_column;
        for child in graph.links(node).iter().filter_map(|link| graph.find(&link.to)) {
            if places[child].is_none() {
                place(graph, Some(child), row + 1.0, next_column, places);
            }
        }
        *next_column = next_column.max(first_column + 1.0);
        places[index] = Some(pos2(0.5 * (first_column + *next_column - 1.0), row));
    }
    let mut places = vec![None; graph.components.len() + 1];
    let mut next_column = 0.0;
    place(graph, None, 0.0, &mut next_column, &mut places);
    for unlinked in 0..graph.components.len() {
        if places[unlinked].is_none() {
            place(graph, Some(unlinked), 1.0, &mut next_column, &mut places);
        }
    }
    let dragged = graph.components.iter().map(|component| component.canvas).chain([None]);
    let corner = |(place, dragged): (Option<Pos2>, Option<(f32, f32)>)| {
        let dragged = dragged.map(Vec2::from).filter(|corner| corner.is_finite());
        dragged.map_or(place.unwrap_or_default().to_vec2() * SPACING, |corner| {
            corner.clamp(Vec2::ZERO, Vec2::splat(1e4))
        })
    };
    places.into_iter().zip(dragged).map(corner).collect()
}
