//! A pointer that the arrow keys move, for what Tab does not reach: graphs, the land, limbs and handles.

use egui::{Color32, Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Ui, Vec2, vec2};

const SWITCH: Key = Key::F6;
/// How far an arrow key moves it, in points: with Shift, by itself, and with Ctrl.
const STEPS: [f32; 3] = [1.0, 8.0, 64.0];
const SCROLL_POINTS: f32 = 60.0;
const ARM_POINTS: f32 = 9.0;

/// It turns key presses into the events of a mouse, before any widget sees them.
#[derive(Default)]
pub struct KeyboardPointer {
    /// `None` while it is off.
    position: Option<Pos2>,
    is_held: bool,
    /// The middle of the widget that has the focus, or of the window.
    start: Pos2,
    bounds: Option<egui::Rect>,
    /// While a text field has the focus, the keys are its own.
    is_typing: bool,
}

fn button(pos: Pos2, button: PointerButton, pressed: bool) -> Event {
    Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }
}

fn clicks(pos: Pos2, which: PointerButton, count: usize) -> Vec<Event> {
    (0..2 * count).map(|step| button(pos, which, step % 2 == 0)).collect()
}

impl KeyboardPointer {
    fn switch(&mut self) -> Vec<Event> {
        let Some(position) = self.position.take() else {
            self.position = Some(self.start);
            return vec![Event::PointerMoved(self.start)];
        };
        let release =
            std::mem::take(&mut self.is_held).then(|| button(position, PointerButton::Primary, false));
        release.into_iter().chain([Event::PointerGone]).collect()
    }

    /// What a key does in place of itself, if it is one of the pointer's.
    fn events_of(&mut self, key: Key, modifiers: Modifiers) -> Option<Vec<Event>> {
        if key == SWITCH {
            return Some(self.switch());
        }
        let position = self.position.as_mut().filter(|_| !self.is_typing)?;
        let scroll = |points| Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: vec2(0.0, points),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        };
        let direction = match key {
            Key::ArrowLeft => Vec2::LEFT,
            Key::ArrowRight => Vec2::RIGHT,
            Key::ArrowUp => Vec2::UP,
            Key::ArrowDown => Vec2::DOWN,
            Key::Enter if modifiers.shift => return Some(clicks(*position, PointerButton::Secondary, 1)),
            Key::Enter => {
                return Some(clicks(*position, PointerButton::Primary, 1 + usize::from(modifiers.command)));
            }
            Key::Space => {
                self.is_held = !self.is_held;
                return Some(vec![button(*position, PointerButton::Primary, self.is_held)]);
            }
            Key::PageUp => return Some(vec![scroll(SCROLL_POINTS)]),
            Key::PageDown => return Some(vec![scroll(-SCROLL_POINTS)]),
            _ => return None,
        };
        let step = STEPS[if modifiers.shift { 0 } else { 1 + usize::from(modifiers.command) }];
        let moved = *position + direction * step;
        *position = self.bounds.map_or(moved, |bounds| bounds.clamp(moved));
        Some(vec![Event::PointerMoved(*position)])
    }
}

impl egui::Plugin for KeyboardPointer {
    fn debug_name(&self) -> &'static str {
        "KeyboardPointer"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        for event in std::mem::take(&mut input.events) {
            let replaced = match event {
                Event::Key { key, modifiers, pressed: true, .. } => self.events_of(key, modifiers),
                _ => None,
            };
            input.events.extend(replaced.unwrap_or_else(|| vec![event]));
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let window = ui.content_rect();
        let focused = ui.memory(egui::Memory::focused).and_then(|id| ui.read_response(id));
        self.start = focused.map_or(window, |widget| widget.rect).center();
        self.bounds = Some(window);
        self.is_typing = ui.text_edit_focused();
        let Some(position) = self.position else { return };
        let painter = ui.layer_painter(egui::LayerId::debug());
        let colour = if self.is_held { super::theme::HIGHLIGHT } else { Color32::WHITE };
        for stroke in [(4.0, Color32::BLACK), (1.5, colour)] {
            for arm in [Vec2::X, Vec2::Y] {
                painter.line_segment([position - arm * ARM_POINTS, position + arm * ARM_POINTS], stroke);
            }
        }
        let font = egui::FontId::proportional(12.0);
        let hint = painter.layout_no_wrap(tr!("keyboard-pointer-hint").to_owned(), font, Color32::WHITE);
        let place = egui::Align2::RIGHT_BOTTOM.align_size_within_rect(hint.size(), window.shrink(5.0));
        painter.rect_filled(place.expand(3.0), 3.0, Color32::from_black_alpha(220));
        painter.galley(place.min, hint, Color32::WHITE);
    }
}
