//! The dialog that shows a plant grown in place beside an open-grown tree from the same seed.

use eco_core::tree::Season;
use eco_render::{Camera, View};
use egui::{Align, Ui, vec2};

use crate::language::term;
use crate::window::background_renderer::BackgroundRenderer;
use crate::window::tree_renderer::{TreeFrameInfo, TreeRenderer, TreeRequest};
use crate::window::viewport::Viewport;
use crate::window::{fields, theme};
use crate::work::in_place::GrowthComparison;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::Specimen;

pub struct InPlaceDialog {
    pub open: bool,
    /// What is shown, once it has grown and been framed.
    pub shown: Option<(Specimen, View)>,
    pub renderer: BackgroundRenderer<TreeRenderer>,
    season: Season,
}

impl InPlaceDialog {
    pub fn new(context: &egui::Context, shared_renderer: SharedRenderer) -> Self {
        Self {
            open: false,
            shown: None,
            renderer: BackgroundRenderer::new(context, shared_renderer),
            season: Season::Summer,
        }
    }

    /// True if the user wants the pair saved.
    pub fn show(
        &mut self,
        context: &egui::Context,
        comparison: Option<&Result<GrowthComparison, String>>,
    ) -> bool {
        if !self.open {
            self.shown = None;
            self.renderer.clear();
            return false;
        }
        let size = (context.content_rect().size() - vec2(120.0, 210.0)).min(vec2(1100.0, 640.0));
        let dialog = egui::Modal::new(egui::Id::unique("grown in place")).show(context, |ui| {
            ui.set_width(size.x);
            ui.heading(tr!("in-place-grown-in-place"));
            let grown = comparison.and_then(|comparison| comparison.as_ref().ok());
            let substitute_species =
                grown.and_then(|comparison| comparison.substitute_species).map(|substitute_species| {
                    tr!("in-place-its-species-has-no", name = term(substitute_species))
                });
            ui.label(
                tr!("in-place-on-left-this-plant").to_owned() + " " + &substitute_species.unwrap_or_default(),
            );
            ui.allocate_ui(size, |ui| match comparison {
                Some(Ok(comparison)) => self.show_trees(ui, comparison),
                Some(Err(error)) => _ = ui.centered_and_justified(|ui| theme::warning(ui, error)),
                None => _ = ui.centered_and_justified(|ui| ui.label(tr!("in-place-replaying-its-growth"))),
            });
            let row = ui.horizontal(|ui| {
                fields::segmented_choice(ui, &mut self.season);
                ui.separator();
                (
                    theme::button_if(
                        ui,
                        self.shown.is_some(),
                        tr!("in-place-save-both"),
                        tr!("in-place-write-them-as-picture"),
                    ),
                    theme::button(ui, tr!("common-done"), tr!("in-place-go-back-esc")),
                )
            });
            row.inner
        });
        let (save, done) = dialog.inner;
        self.open = !done && !dialog.should_close();
        save
    }

    fn show_trees(&mut self, ui: &mut Ui, comparison: &GrowthComparison) {
        self.renderer.poll(ui.ctx());
        let viewport = Viewport::show(ui, &self.renderer, tr!("in-place-two-trees"));
        let specimen = comparison.specimen.with(|individual| individual.season = self.season);
        let is_current = |info: &&TreeFrameInfo| Some(info.skeleton()) == specimen.skeleton.as_ref();
        let mut camera = self.shown.as_ref().map(|(_, view)| view.camera).or(self
            .renderer
            .frame_info()
            .filter(is_current)
            .map(|info| info.camera));
        camera.iter_mut().for_each(|camera| _ = viewport.orbit(ui, camera, true));
        let view = View::new(camera.unwrap_or(Camera::of_tree(Default::default(), 1.0)), viewport.pixels);
        self.shown = camera.map(|_| (specimen.clone(), view));
        self.renderer.request(
            TreeRequest { specimen, reframe: camera.is_none() },
            view,
            ui.input(|input| input.pointer.any_down()),
        );
        for (side, (across, title)) in
            [(Align::Min, tr!("in-place-in-forest")), (Align::Max, tr!("in-place-in-open"))]
                .into_iter()
                .enumerate()
        {
            viewport.corner(ui, across, Align::Min, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.strong(title);
                comparison.measures().into_iter().for_each(|(label, _, metres)| {
                    _ = ui.label(decimal!(
                        "{} {:.*} m",
                        term(label),
                        if metres[1] < 2.0 { 2 } else { 1 },
                        metres[side]
                    ))
                });
            });
        }
    }
}
