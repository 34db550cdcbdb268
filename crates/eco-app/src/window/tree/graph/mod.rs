//! A curve editor for one piecewise-linear function.

mod axes;

use eco_core::tree::Polyline;
use egui::{Color32, CursorIcon, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, pos2, vec2};

pub use self::axes::{Axes, Ranges};
use crate::window::theme;
use crate::window::viewport::distance_to_line;

/// The colour of the branch that was clicked, in the tree and on the graphs.
pub const PICKED: Color32 = Color32::from_rgb(110, 210, 255);

/// How near a point or a line the pointer must be, in points.
const GRAB_RADIUS: f32 = 8.0;
/// The natural logarithm of the zoom factor for each point of scrolling.
const ZOOM_PER_POINT: f32 = 0.004;

/// A part of a polyline that can be pointed at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Point(usize),
    /// The line that ends at this point. The first and the last are the horizontal extensions.
    Edge(usize),
}

impl Part {
    /// The whole orders whose value this part decides.
    pub fn affected_orders(self, Polyline(points): &Polyline) -> std::ops::RangeInclusive<f32> {
        let x = |index: Option<usize>| index.and_then(|index| points.get(index)).map(|point| point.0);
        let (first, last) = match self {
            Self::Point(index) => {
                let order = x(Some(index)).unwrap_or(0.0);
                (
                    x(index.checked_sub(1)).map(|before| (before.floor() + 1.0).min(order.ceil())),
                    x(Some(index + 1)).map(|after| after.ceil() - 1.0),
                )
            }
            Self::Edge(index) => (x(index.checked_sub(1)).map(f32::ceil), x(Some(index)).map(f32::floor)),
        };
        first.unwrap_or(0.0).max(0.0)..=last.unwrap_or(f32::MAX)
    }

    /// The points that move when it is dragged.
    fn points(self, count: usize) -> std::ops::Range<usize> {
        match self {
            Self::Point(index) => index..(index + 1).min(count),
            Self::Edge(index) => index.saturating_sub(1)..(index + 1).min(count),
        }
    }
}

/// What a graph remembers between frames.
#[derive(Clone, Default)]
pub struct GraphState {
    /// What the axes span. If None, they are fitted again.
    pub ranges: Option<Ranges>,
    /// The part being dragged, and the polyline at the start of the drag.
    drag: Option<(Part, Polyline)>,
}

impl GraphState {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }
}

pub struct Graph<'a> {
    /// What screen readers call it.
    pub name: String,
    pub axes: Axes<'a>,
    /// The values that a drag keeps within, unless a point is already beyond them.
    pub usual: (f32, f32),
    pub line: &'a mut Polyline,
    pub state: &'a mut GraphState,
    pub selected: &'a mut Option<Part>,
    /// The order of the branch that was clicked.
    pub picked: Option<u32>,
}

/// Sets a point, keeping it between its neighbours.
pub fn set_point(Polyline(points): &mut Polyline, index: usize, (x, y): (f32, f32)) {
    let least = index.checked_sub(1).map_or(-Polyline::LIMIT, |before| points[before].0);
    points[index] = (
        x.clamp(least, points.get(index + 1).map_or(Polyline::LIMIT, |after| after.0)),
        y.clamp(-Polyline::LIMIT, Polyline::LIMIT),
    );
}

/// Removes a point, unless it is the last.
pub fn remove_point(Polyline(points): &mut Polyline, index: usize) {
    if points.len() > 1 && index < points.len() {
        points.remove(index);
    }
}

impl Graph<'_> {
    /// Shows the graph at `size`, and returns the part under the pointer.
    pub fn show(mut self, ui: &mut Ui, size: Vec2) -> Option<Part> {
        let (outer, _) = ui.allocate_exact_size(size, Sense::hover());
        let plot = Axes::plot_of(outer);
        let id = ui.scope_id().with(&self.name);
        let response = ui.interact(plot.expand(GRAB_RADIUS), id, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, &self.name));
        let mut ranges = self.state.ranges.unwrap_or_else(|| {
            Ranges::fitted(self.line, self.axes.segments.map_or(0, <[u32]>::len), self.usual)
        });

        let hovered = response
            .hover_pos()
            .filter(|_| !response.dragged())
            .and_then(|pointer| self.part_at(pointer, plot, &ranges));
        self.edit(ui, &response, plot, &mut ranges, hovered);
        if response.hovered() {
            let (wheel, pinch) =
                ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()));
            // With Shift held, the wheel arrives as a sideways scroll.
            let factor =
                vec2((-ZOOM_PER_POINT * wheel.y).exp(), (-ZOOM_PER_POINT * (wheel.y + wheel.x)).exp())
                    / pinch;
            ranges.zoom(factor, ranges.value_at(response.hover_pos().unwrap_or(plot.center()), plot));
        }
        // The axes follow the tree until the user first points at the graph, and then hold still.
        if response.hovered() || self.state.ranges.is_some() {
            self.state.ranges = Some(ranges);
        }

        let active = self.state.drag.as_ref().map(|(part, _)| *part).or(hovered);
        self.axes.paint(ui, outer, &ranges);
        self.paint(ui, plot, &ranges, active);
        for (index, &point) in self.line.0.iter().enumerate() {
            let handle = ui.interact(
                Rect::from_center_size(ranges.screen_position(point, plot), Vec2::splat(GRAB_RADIUS)),
                id.with(index),
                Sense::empty(),
            );
            handle.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::Canvas,
                    true,
                    tr!("graph-point", graph = self.name, number = index + 1),
                )
            });
        }
        match active {
            Some(Part::Point(_)) => {
                ui.set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab })
            }
            Some(Part::Edge(_)) => ui.set_cursor_icon(CursorIcon::ResizeVertical),
            None => {}
        }
        hovered
    }

    /// The corners of the line on screen, with its horizontal extensions.
    fn corners(&self, plot: Rect, ranges: &Ranges) -> Vec<Pos2> {
        let points: Vec<Pos2> =
            self.line.0.iter().map(|&point| ranges.screen_position(point, plot)).collect();
        let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return points };
        [vec![pos2(first.x.min(plot.left()), first.y)], points, vec![pos2(last.x.max(plot.right()), last.y)]]
            .concat()
    }

    fn part_at(&self, pointer: Pos2, plot: Rect, ranges: &Ranges) -> Option<Part> {
        let nearest = |distances: &mut dyn Iterator<Item = f32>| {
            distances
                .enumerate()
                .filter(|&(_, distance)| distance <= GRAB_RADIUS)
                .min_by(|a, b| a.1.total_cmp(&b.1))
        };
        let point = nearest(
            &mut self.line.0.iter().map(|&point| ranges.screen_position(point, plot).distance(pointer)),
        );
        let edge = || {
            nearest(
                &mut self
                    .corners(plot, ranges)
                    .windows(2)
                    .map(|ends| distance_to_line(pointer, [ends[0], ends[1]])),
            )
        };
        point.map(|(index, _)| Part::Point(index)).or_else(|| edge().map(|(index, _)| Part::Edge(index)))
    }

    fn edit(&mut self, ui: &Ui, response: &Response, plot: Rect, ranges: &mut Ranges, hovered: Option<Part>) {
        let (origin, vertical_only) = ui.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
        if response.drag_started_by(egui::PointerButton::Primary) {
            self.state.drag = origin
                .and_then(|origin| self.part_at(origin, plot, ranges))
                .map(|part| (part, self.line.clone()));
        }
        match (&self.state.drag, origin.zip(response.interact_pointer_pos())) {
            (Some((part, before)), Some((from, to)))
                if response.dragged() && before.0.len() == self.line.0.len() =>
            {
                let from = ranges.value_at(from, plot);
                let to = ranges.value_at(to, plot);
                for index in part.points(before.0.len()) {
                    let (x, y) = before.0[index];
                    let sideways = matches!(part, Part::Point(_)) && !vertical_only;
                    let x = if sideways {
                        ranges.snap_x(x + to.0 - from.0, plot).clamp(ranges.x.0.min(x), ranges.x.1.max(x))
                    } else {
                        x
                    };
                    let y = ranges.round_y(y + to.1 - from.1).clamp(self.usual.0.min(y), self.usual.1.max(y));
                    set_point(self.line, index, (x, y));
                }
                *self.selected = Some(*part);
            }
            _ if response.dragged() => ranges.pan(response.drag_delta(), plot),
            _ => {
                // A point that was dragged off the top or the bottom is brought back into sight.
                if let Some((part, _)) = self.state.drag.take() {
                    part.points(self.line.0.len()).for_each(|index| ranges.include_y(self.line.0[index].1));
                }
            }
        }

        match (hovered, response.interact_pointer_pos()) {
            (Some(Part::Point(index)), _) if response.secondary_clicked() => {
                remove_point(self.line, index);
                *self.selected = None;
            }
            (None | Some(Part::Edge(_)), Some(pointer))
                if response.double_clicked() || response.triple_clicked() =>
            {
                let (x, y) = ranges.value_at(pointer, plot);
                let x = ranges.snap_x(x, plot).max(0.0);
                // On the line, the new point leaves the tree much as it is.
                let y = if hovered.is_some() {
                    ranges.round_y(self.line.at(x))
                } else {
                    ranges.round_y(y).clamp(self.usual.0, self.usual.1)
                };
                let index = self.line.0.partition_point(|point| point.0 <= x);
                self.line.0.insert(index, (x, y));
                *self.selected = Some(Part::Point(index));
            }
            _ if response.clicked() => *self.selected = hovered,
            _ => {}
        }
    }

    fn paint(&self, ui: &Ui, plot: Rect, ranges: &Ranges, active: Option<Part>) {
        let painter = ui.painter_at(plot.expand(1.0));
        let corners = self.corners(plot, ranges);
        let is_highlighted = |part: Part| Some(part) == active || Some(part) == *self.selected;
        if let Some(orders) = active
            .or(*self.selected)
            .map(|part| part.affected_orders(self.line))
            .filter(|orders| !orders.is_empty() && self.axes.segments.is_some())
        {
            let [left, right] = [orders.start() - 0.5, orders.end().min(ranges.x.1) + 0.5]
                .map(|x| ranges.screen_position((x, 0.0), plot).x);
            painter.rect_filled(
                Rect::from_x_y_ranges(left..=right, plot.y_range()),
                0.0,
                theme::HIGHLIGHT.gamma_multiply(0.1),
            );
        }
        for (index, ends) in corners.windows(2).enumerate() {
            let stroke = if is_highlighted(Part::Edge(index)) {
                Stroke::new(3.0, theme::adapt(ui, theme::HIGHLIGHT))
            } else {
                Stroke::new(2.0, theme::adapt(ui, theme::ACCENT))
            };
            painter.line_segment([ends[0], ends[1]], stroke);
        }
        if let Some(order) = self.picked {
            let on_line = ranges.screen_position((order as f32, self.line.at(order as f32)), plot);
            painter.vline(on_line.x, plot.y_range(), Stroke::new(1.0, PICKED));
            painter.circle_stroke(on_line, 7.0, Stroke::new(1.5, PICKED));
        }
        let painter = ui.painter_at(plot.expand(GRAB_RADIUS));
        for (index, &point) in self.line.0.iter().enumerate() {
            let (radius, fill) = if is_highlighted(Part::Point(index)) {
                (6.0, theme::adapt(ui, theme::HIGHLIGHT))
            } else {
                (4.5, theme::adapt(ui, Color32::WHITE))
            };
            painter.circle(
                ranges.screen_position(point, plot),
                radius,
                fill,
                Stroke::new(1.5, theme::adapt(ui, theme::INSET)),
            );
        }
        if let Some(&(x, y)) =
            active.and_then(|part| if let Part::Point(index) = part { self.line.0.get(index) } else { None })
        {
            let text = decimal!("{x}, {}{}", (y * 1e4).round() / 1e4, self.axes.unit);
            painter.text(
                plot.right_top() + vec2(-5.0, 4.0),
                egui::Align2::RIGHT_TOP,
                text,
                egui::FontId::proportional(12.0),
                theme::HIGHLIGHT,
            );
        }
    }
}
