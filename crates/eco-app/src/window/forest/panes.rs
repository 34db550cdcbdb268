//! The viewport as one picture, or as the two futures side by side.

use egui::{Align2, Color32, FontId, Ui, vec2};

use super::simulation::Snapshot;
use crate::window::theme;
use crate::window::viewport::Viewport;
use crate::work::forest_pipeline::{DisplayedForest, ForestYears};
use crate::work::results::Future;

pub struct Panes {
    /// From left to right.
    panes: Vec<(Future, Viewport)>,
    has_branch: bool,
}

impl Panes {
    pub fn new(viewport: &Viewport, snapshot: &Snapshot, side_by_side: bool) -> Self {
        let has_branch = snapshot.other.is_some();
        let panes = if has_branch && side_by_side {
            [Future::A, Future::B].into_iter().zip(viewport.halves()).collect()
        } else {
            vec![(snapshot.future, viewport.clone())]
        };
        Self { panes, has_branch }
    }

    pub fn all(&self) -> impl Iterator<Item = &Viewport> {
        self.panes.iter().map(|(_, pane)| pane)
    }

    /// The pane that shows a future, or else the only one.
    pub fn of(&self, future: Future) -> &Viewport {
        &self.panes.iter().find(|(own, _)| *own == future).unwrap_or(&self.panes[0]).1
    }

    /// The pane in which a drag began, or else that under the pointer.
    pub fn pointed(&self, ui: &Ui) -> (Future, &Viewport) {
        let at = ui.input(|input| input.pointer.press_origin().or(input.pointer.latest_pos()));
        let found = self.panes.iter().find(|(_, pane)| at.is_some_and(|at| pane.rect.contains(at)));
        let (future, pane) = found.unwrap_or(&self.panes[0]);
        (*future, pane)
    }

    /// What the first pane shows, and the second if there is one.
    pub fn forests(&self, snapshot: &Snapshot) -> (ForestYears, Option<ForestYears>) {
        let years = |(future, _): &(Future, Viewport)| {
            (snapshot.results_of(*future).forest.clone(), snapshot.earlier_of(*future).clone())
        };
        (years(&self.panes[0]), self.panes.get(1).map(years))
    }

    /// What a step back from `displayed` would show, once its forests are ready.
    pub fn step_back(&self, snapshot: &Snapshot, displayed: &DisplayedForest) -> Option<DisplayedForest> {
        let previous = |(future, _): &(Future, Viewport)| snapshot.previous_of(*future);
        let beside = match self.panes.get(1) {
            Some(pane) => Some((previous(pane)?, None)),
            None => None,
        };
        Some(DisplayedForest {
            forest: previous(&self.panes[0])?,
            earlier: None,
            beside,
            ..displayed.clone()
        })
    }

    /// Names each pane's future, with the chosen one highlighted.
    pub fn show_names(&self, ui: &Ui, chosen: Future) {
        for (future, pane) in self.panes.iter().filter(|_| self.has_branch) {
            let colour = if *future == chosen { theme::HIGHLIGHT } else { Color32::WHITE };
            let name = tr!("panes-future", future = future.letter());
            let text = ui.painter().layout_no_wrap(name, FontId::proportional(15.0), colour);
            // Side by side they stand by the divider, clear of the cards in the corners.
            let corner = match future {
                _ if self.panes.len() == 1 => Align2::CENTER_BOTTOM,
                Future::A => Align2::RIGHT_BOTTOM,
                Future::B => Align2::LEFT_BOTTOM,
            };
            let place = corner.align_size_within_rect(text.size(), pane.rect.shrink(14.0));
            ui.painter().rect_filled(place.expand2(vec2(8.0, 4.0)), 4.0, theme::card(ui).fill);
            ui.painter().galley(place.min, text, colour);
        }
    }
}
