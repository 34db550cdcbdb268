//! The dialog that shows a plant grown in place beside its twin from the open.

use eco_core::tree::Season;
use eco_render::{Camera, View};
use egui::{Align, Ui, vec2};

use crate::window::painter::Painter;
use crate::window::tree::easel::{Sitting, TreeEasel};
use crate::window::viewport::Viewport;
use crate::window::{fields, theme};
use crate::work::in_place::Twins;
use crate::work::studio::Studio;
use crate::work::tree_stage::Specimen;

pub struct TwinsDialog {
    pub open: bool,
    /// What is shown, once it has grown and been framed.
    pub shown: Option<(Specimen, View)>,
    pub painter: Painter<TreeEasel>,
    season: Season,
}

impl TwinsDialog {
    pub fn new(context: &egui::Context, studio: Studio) -> Self {
        Self { open: false, shown: None, painter: Painter::new(context, studio), season: Season::Summer }
    }

    /// True if the user wants the pair saved.
    pub fn show(&mut self, context: &egui::Context, twins: Option<&Result<Twins, String>>) -> bool {
        if !self.open {
            (self.shown, self.painter.texture) = (None, None);
            return false;
        }
        let size = (context.content_rect().size() - vec2(120.0, 210.0)).min(vec2(1100.0, 640.0));
        let dialog = egui::Modal::new(egui::Id::unique("twins")).show(context, |ui| {
            ui.set_width(size.x);
            ui.heading("Grown in place");
            let grown = twins.and_then(|twins| twins.as_ref().ok());
            let lender = grown.and_then(|twins| twins.lender).map(|lender| format!(" Its species has no light-driven shape, so it borrows that of {lender}."));
            ui.label(format!("On the left, this plant in the shade that its neighbours have cast through its life. On the right, the same seed alone in a field.{}", lender.unwrap_or_default()));
            ui.allocate_ui(size, |ui| match twins {
                Some(Ok(twins)) => self.pair(ui, twins),
                Some(Err(error)) => _ = ui.centered_and_justified(|ui| ui.colored_label(theme::WARNING, error)),
                None => _ = ui.centered_and_justified(|ui| ui.label("Living its life again…")),
            });
            let row = ui.horizontal(|ui| {
                fields::choice_segments(ui, &mut self.season);
                ui.separator();
                (theme::button_if(ui, self.shown.is_some(), "Save both…", "Write them as a picture or as a 3D model."), theme::button(ui, "Done", "Go back (Esc)."))
            });
            row.inner
        });
        self.open = !dialog.inner.1 && !dialog.should_close();
        dialog.inner.0
    }

    fn pair(&mut self, ui: &mut Ui, twins: &Twins) {
        self.painter.collect(ui.ctx());
        let (viewport, specimen) = (
            Viewport::show(ui, &self.painter, "The two trees"),
            Specimen { season: self.season, ..twins.specimen.clone() },
        );
        let is_theirs = |facts: &&crate::window::tree::easel::Facts| {
            Some(&facts.built.skeleton) == specimen.skeleton.as_ref()
        };
        let mut camera = self.shown.as_ref().map(|(_, view)| view.camera).or(self
            .painter
            .facts
            .as_ref()
            .filter(is_theirs)
            .map(|facts| facts.camera));
        camera.iter_mut().for_each(|camera| _ = viewport.orbit(ui, camera));
        let view = View::new(camera.unwrap_or(Camera::of_tree(Default::default(), 1.0)), viewport.pixels);
        self.shown = camera.map(|_| (specimen.clone(), view));
        self.painter.want(
            Sitting { specimen, reframe: camera.is_none() },
            view,
            ui.input(|input| input.pointer.any_down()),
        );
        for (side, (across, title)) in
            [(Align::Min, "In the forest"), (Align::Max, "In the open")].into_iter().enumerate()
        {
            viewport.corner(ui, across, Align::Min, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.strong(title);
                twins.figures().into_iter().for_each(|(label, _, metres)| {
                    _ = ui.label(format!(
                        "{label} {:.*} m",
                        if metres[1] < 2.0 { 2 } else { 1 },
                        metres[side]
                    ))
                });
            });
        }
    }
}
