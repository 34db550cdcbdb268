//! The dialog that exports the forest.

use anyhow::Result;
use eco_core::forest::{Habitat, Run, Viewpoint};
use eco_core::tree::Detail;
use eco_render::View;
use egui::Ui;

use super::display;
use crate::language::fixed;
use crate::window::picker::PathKind;
use crate::window::{fields, sampling_rows, theme};
use crate::work::film::{CameraPath, FRAMES_PER_S, Film, FrameCount, FrameRange, MAX_FRAMES};
use crate::work::forest_export::{DEFAULT_TRIANGLE_BUDGET, ForestOutput};
use crate::work::forest_tables::{EcoVizYears, PLANT_EXTENSIONS};
use crate::work::render_settings::{Quality, default_passes};
use crate::work::results::{Future, RunResults};

#[derive(Clone, Copy, PartialEq)]
enum Product {
    Picture,
    Film,
    Model,
    Layers,
    Plants,
    Statistics,
    EcoViz,
}

fn products() -> [(Product, &'static str, &'static str); 7] {
    [
        (Product::Picture, tr!("common-picture"), tr!("forest-export-this-view-as-png")),
        (Product::Film, tr!("forest-export-film"), tr!("forest-export-numbered-pngs-over-years")),
        (Product::Model, tr!("common-model"), tr!("forest-export-growth-area-as-glb")),
        (Product::Layers, tr!("forest-export-layers"), tr!("forest-export-elevation-slope-moisture-wind")),
        (Product::Plants, tr!("common-plants"), tr!("forest-export-row-for-each-living")),
        (Product::Statistics, tr!("forest-export-tables"), tr!("forest-export-each-years-counts-as")),
        (Product::EcoViz, "EcoViz", tr!("forest-export-terrain-and-trees-of")),
    ]
}

#[derive(Clone, Copy, PartialEq)]
enum CameraMotion {
    Fixed,
    Orbit,
    Viewpoints,
}

#[derive(Clone, Copy)]
pub struct ExportDialog {
    pub open: bool,
    product: Product,
    size: [u32; 2],
    supersampling: u32,
    passes: Option<u32>,
    quality: Quality,
    caption: bool,
    years: [u32; 2],
    /// The years that the dialog last proposed.
    proposed_years: [u32; 2],
    /// The frames from one year to the next, or in all if there is only one year.
    frames: u32,
    /// The first and the last frame to draw, if not all.
    part: Option<[u32; 2]>,
    camera_motion: CameraMotion,
    orbit_degrees: f32,
    budget: u32,
    min_height_m: f32,
    interval_years: u32,
}

impl Default for ExportDialog {
    fn default() -> Self {
        Self {
            open: false,
            product: Product::Picture,
            size: [1920, 1080],
            supersampling: 2,
            passes: None,
            quality: Quality::High,
            caption: true,
            years: [0, 120],
            proposed_years: [0, 120],
            frames: 2,
            part: None,
            camera_motion: CameraMotion::Fixed,
            orbit_degrees: 90.0,
            budget: DEFAULT_TRIANGLE_BUDGET,
            min_height_m: 0.0,
            interval_years: 10,
        }
    }
}

/// Two whole numbers, of which the second is kept from falling below the first.
fn range(ui: &mut Ui, [first, last]: &mut [u32; 2], max: u32) -> egui::Response {
    let field = ui.add(fields::number(first).range(0..=max));
    let label = ui.label(tr!("forest-export-to"));
    ui.add(fields::number(last).range(0..=max)).labelled_by(label.id);
    *first = (*first).min(max);
    *last = (*last).max(*first).min(max);
    field
}

impl ExportDialog {
    /// The settings for a picture of the view just as it is.
    pub fn screenshot(view: &View) -> Self {
        Self { size: view.size, caption: false, ..Self::default() }
    }

    /// Opens the dialog. Unless the user has chosen other years, a film runs up to this one.
    pub fn open_in(&mut self, year: u32) {
        if year > 0 && self.years == self.proposed_years {
            self.years = [0, year];
            self.proposed_years = [0, year];
        }
        self.open = true;
    }

    fn total_frames(&self) -> u32 {
        let [first, last] = self.years;
        let count =
            if first == last { FrameCount::Total(self.frames) } else { FrameCount::PerYear(self.frames) };
        count.total(&(first..=last)).min(MAX_FRAMES)
    }

    /// Shows the dialog. True when the user confirms.
    pub fn show(&mut self, context: &egui::Context, viewpoints: usize) -> bool {
        if !self.open {
            return false;
        }
        let dialog = egui::Modal::new(egui::Id::unique("forest export")).show(context, |ui| {
            ui.set_width(450.0);
            ui.heading(tr!("forest-export-export-forest"));
            fields::segmented_control(ui, &mut self.product, products());
            ui.separator();
            // Room for the longest set of options, so that the buttons stay where they are.
            ui.allocate_ui(egui::vec2(450.0, 262.0), |ui| {
                ui.set_min_height(262.0);
                ui.label(products()[self.product as usize].2);
                match self.product {
                    Product::Picture => self.picture_options(ui),
                    Product::Film => self.film_options(ui, viewpoints),
                    Product::Model => self.model_options(ui),
                    Product::EcoViz => self.ecoviz_options(ui),
                    Product::Layers | Product::Plants | Product::Statistics => {}
                }
            });
            theme::export_or_cancel(ui)
        });
        let (confirmed, cancelled) = dialog.inner;
        self.open = !(confirmed || cancelled || dialog.should_close());
        confirmed
    }

    /// The kind of path to ask for.
    pub fn path_kind(&self, year: u32) -> (PathKind, &'static [&'static str]) {
        match self.product {
            Product::Picture => (PathKind::New(format!("forest-year-{year}.png")), eco_io::image::EXTENSIONS),
            Product::Film => (PathKind::Folder("frames".to_owned()), &[][..]),
            Product::Model => (PathKind::New(format!("forest-year-{year}.glb")), &["glb"][..]),
            Product::Layers => (PathKind::Folder("layers".to_owned()), &[][..]),
            Product::Plants => (PathKind::New(format!("plants-year-{year}.csv")), PLANT_EXTENSIONS),
            Product::Statistics => (PathKind::Folder("tables".to_owned()), &[][..]),
            Product::EcoViz => (PathKind::Folder("ecoviz".to_owned()), &[][..]),
        }
    }

    fn picture_options(&mut self, ui: &mut Ui) {
        fields::size_row(
            ui,
            &mut self.size,
            &[([1280, 720], "720p"), ([1920, 1080], "1080p"), ([3840, 2160], "4K"), ([7680, 4320], "8K")],
        );
        let samples = (1..)
            .zip(["1", "4", "9", "16"])
            .map(|(side, name)| (side, name, tr!("forest-export-more-give-smoother-edges")));
        fields::row(
            ui,
            tr!("forest-export-supersampling"),
            tr!("forest-export-samples-for-each-pixel"),
            |ui| fields::segmented_control(ui, &mut self.supersampling, samples),
        );
        sampling_rows::passes(ui, &mut self.passes);
        fields::row(ui, tr!("common-quality"), tr!("display-how-far-from-camera"), |ui| {
            display::flag_combo_box(ui, "export quality", &mut self.quality)
        });
        fields::row(ui, tr!("forest-export-caption"), tr!("forest-export-draw-year-and-legend"), |ui| {
            ui.add(egui::Checkbox::without_text(&mut self.caption))
        });
    }

    fn film_options(&mut self, ui: &mut Ui, viewpoints: usize) {
        self.picture_options(ui);
        fields::row(ui, tr!("common-from-year"), tr!("forest-export-first-and-last-year-run"), |ui| {
            range(ui, &mut self.years, Run::LAST_YEAR)
        });
        let label = if self.years[0] == self.years[1] {
            tr!("common-frames")
        } else {
            tr!("forest-export-frames-per-year")
        };
        fields::row(ui, label, tr!("forest-export-with-more-than-one"), |ui| {
            ui.add(fields::number(&mut self.frames).range(1..=10_000).speed(0.1))
        });
        let motions = [
            (CameraMotion::Fixed, tr!("forest-export-fixed"), tr!("forest-export-it-stays-as-it")),
            (CameraMotion::Orbit, tr!("forest-export-orbiting"), tr!("forest-export-it-goes-round-what")),
            (
                CameraMotion::Viewpoints,
                tr!("forest-export-through-viewpoints"),
                tr!("forest-export-it-flies-through-viewpoints"),
            ),
        ];
        fields::row(ui, tr!("common-camera"), tr!("forest-export-how-camera-moves"), |ui| {
            let choices = fields::segmented_control(ui, &mut self.camera_motion, motions);
            match self.camera_motion {
                CameraMotion::Orbit => {
                    _ = ui
                        .add(fields::number(&mut self.orbit_degrees).range(-3600.0..=3600.0).suffix("°"))
                        .on_hover_text(tr!("forest-export-how-far-round"))
                }
                CameraMotion::Viewpoints if viewpoints < 2 => {
                    _ = theme::warning(ui, tr!("forest-export-save-two-first"))
                }
                _ => {}
            }
            choices
        });
        let total = self.total_frames();
        fields::row(ui, tr!("forest-export-frame-range"), tr!("forest-export-draw-only-some-of"), |ui| {
            let mut partial = self.part.is_some();
            let switch = ui.add(egui::Checkbox::without_text(&mut partial));
            self.part = partial.then(|| self.part.unwrap_or([0, total - 1]));
            self.part.iter_mut().for_each(|part| _ = range(ui, part, total - 1));
            switch
        });
        ui.weak(tr!(
            "forest-export-frames-0-to-s",
            last = total - 1,
            seconds = fixed(total as f32 / FRAMES_PER_S, 1),
            rate = FRAMES_PER_S
        ));
    }

    fn ecoviz_options(&mut self, ui: &mut Ui) {
        fields::row(ui, tr!("common-from-year"), tr!("forest-export-first-and-last-year"), |ui| {
            range(ui, &mut self.years, Run::LAST_YEAR)
        });
        fields::row(ui, tr!("forest-export-interval"), tr!("forest-export-years-from-one-file"), |ui| {
            ui.add(
                fields::number(&mut self.interval_years)
                    .range(1..=1000)
                    .speed(0.1)
                    .suffix(tr!("forest-export-years")),
            )
        });
    }

    fn model_options(&mut self, ui: &mut Ui) {
        let budget = fields::number(&mut self.budget)
            .range(Detail::MIN_BUDGET..=1_000_000)
            .speed(50)
            .suffix(tr!("forest-export-triangles"));
        fields::row(
            ui,
            tr!("forest-export-triangle-budget"),
            tr!("forest-export-most-triangles-of-each"),
            |ui| ui.add(budget),
        );
        let min_height = fields::number(&mut self.min_height_m).range(0.0..=100.0).speed(0.1).suffix(" m");
        fields::row(
            ui,
            tr!("forest-export-minimum-height"),
            tr!("forest-export-leave-out-plants-that"),
            |ui| ui.add(min_height),
        );
    }

    /// What the dialog is set to write. `view` is the viewport's.
    pub fn output(
        &self,
        mut view: View,
        viewpoints: &[Viewpoint],
        habitat: &Habitat,
        futures: Vec<(Future, RunResults)>,
    ) -> Result<ForestOutput> {
        view.size = self.size;
        view.supersampling = self.supersampling;
        view.detail = self.quality.detail();
        view.passes = self.passes.unwrap_or(default_passes(&view, self.product == Product::Film));
        Ok(match self.product {
            Product::Picture => ForestOutput::Picture { view, caption: self.caption },
            Product::Model => {
                ForestOutput::Model { triangle_budget: self.budget, min_height_m: self.min_height_m }
            }
            Product::Layers => ForestOutput::Layers,
            Product::Plants => ForestOutput::Plants,
            Product::Statistics => ForestOutput::Statistics(
                futures.into_iter().map(|(future, own)| (future, own.up_to_now())).collect(),
            ),
            Product::EcoViz => ForestOutput::EcoViz(EcoVizYears {
                years: self.years[0]..=self.years[1],
                interval: self.interval_years,
            }),
            Product::Film => {
                let [first_year, last_year] = self.years;
                let part = self.part.map(|[first, last]| first..=last);
                let frames =
                    FrameRange::new(first_year..=last_year, FrameCount::Total(self.total_frames()), part)?;
                let camera_path = match self.camera_motion {
                    CameraMotion::Fixed => CameraPath::FIXED,
                    CameraMotion::Orbit => CameraPath::Orbit(self.orbit_degrees),
                    CameraMotion::Viewpoints => CameraPath::through_viewpoints(viewpoints, habitat),
                };
                ForestOutput::Film(Film { frames, camera_path, caption: self.caption, view })
            }
        })
    }
}
