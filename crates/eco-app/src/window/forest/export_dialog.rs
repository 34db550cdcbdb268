//! The dialog that exports the forest.

use anyhow::Result;
use eco_core::forest::{Habitat, Run, Viewpoint};
use eco_core::tree::Detail;
use eco_render::View;
use egui::Ui;

use super::display;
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

const PRODUCTS: [(Product, &str, &str); 7] = [
    (Product::Picture, "Picture", "This view as PNG, JPEG or BMP, at any size."),
    (Product::Film, "Film", "Numbered PNGs over the years, for ffmpeg or a video editor to join."),
    (Product::Model, "Model", "The growth area as GLB: the terrain, and plants that share their meshes."),
    (
        Product::Layers,
        "Layers",
        "Elevation, slope, moisture, wind, sun, catchment and water depth, as GeoTIFFs and pictures. The calibrated model adds warmth, drought and each species' site index, in the present year.",
    ),
    (
        Product::Plants,
        "Plants",
        "A row for each living plant in this year. A name that ends in .csv gives a table, and one in .geojson gives points for a GIS: in degrees, or in map coordinates if the terrain names no coordinate system.",
    ),
    (
        Product::Statistics,
        "Tables",
        "Each year's counts as stats.csv. The calibrated model adds stand.csv, with each year's stand table of the plot or the growth area, in both futures.",
    ),
    (
        Product::EcoViz,
        "EcoViz",
        "The terrain and the trees of a range of years, as files for the EcoViz viewer. It needs the calibrated model.",
    ),
];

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
    let label = ui.label("to");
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
            ui.heading("Export the forest");
            fields::segmented_control(ui, &mut self.product, PRODUCTS);
            ui.separator();
            // Room for the longest set of options, so that the buttons stay where they are.
            ui.allocate_ui(egui::vec2(450.0, 262.0), |ui| {
                ui.set_min_height(262.0);
                ui.label(PRODUCTS[self.product as usize].2);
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
            .map(|(side, name)| (side, name, "More give smoother edges, and take longer."));
        fields::row(ui, "Supersampling", "The samples for each pixel.", |ui| {
            fields::segmented_control(ui, &mut self.supersampling, samples)
        });
        sampling_rows::passes(ui, &mut self.passes);
        fields::row(ui, "Quality", "How far from the camera plants keep their detail.", |ui| {
            display::flag_combo_box(ui, "export quality", &mut self.quality)
        });
        fields::row(ui, "Caption", "Draw the year and a legend on the picture.", |ui| {
            ui.add(egui::Checkbox::without_text(&mut self.caption))
        });
    }

    fn film_options(&mut self, ui: &mut Ui, viewpoints: usize) {
        self.picture_options(ui);
        fields::row(
            ui,
            "From year",
            "The first and the last year. The run is simulated again for the film.",
            |ui| range(ui, &mut self.years, Run::LAST_YEAR),
        );
        let label = if self.years[0] == self.years[1] { "Frames" } else { "Frames per year" };
        fields::row(ui, label, "With more than one a year, plants grow smoothly between years.", |ui| {
            ui.add(fields::number(&mut self.frames).range(1..=10_000).speed(0.1))
        });
        let motions = [
            (CameraMotion::Fixed, "Fixed", "It stays as it is in the view."),
            (CameraMotion::Orbit, "Orbiting", "It goes round what it looks at."),
            (
                CameraMotion::Viewpoints,
                "Through viewpoints",
                "It flies through the viewpoints that are saved under Camera, in their order.",
            ),
        ];
        fields::row(ui, "Camera", "How the camera moves.", |ui| {
            let choices = fields::segmented_control(ui, &mut self.camera_motion, motions);
            match self.camera_motion {
                CameraMotion::Orbit => {
                    _ = ui
                        .add(fields::number(&mut self.orbit_degrees).range(-3600.0..=3600.0).suffix("°"))
                        .on_hover_text("How far round.")
                }
                CameraMotion::Viewpoints if viewpoints < 2 => {
                    _ = ui.colored_label(theme::WARNING, "Save two first.")
                }
                _ => {}
            }
            choices
        });
        let total = self.total_frames();
        fields::row(
            ui,
            "Frame range",
            "Draw only some of the frames, so that several machines can share the film.",
            |ui| {
                let mut partial = self.part.is_some();
                let switch = ui.add(egui::Checkbox::without_text(&mut partial));
                self.part = partial.then(|| self.part.unwrap_or([0, total - 1]));
                self.part.iter_mut().for_each(|part| _ = range(ui, part, total - 1));
                switch
            },
        );
        ui.weak(format!(
            "Frames 0 to {}: {:.1} s at {FRAMES_PER_S} a second.",
            total - 1,
            total as f32 / FRAMES_PER_S
        ));
    }

    fn ecoviz_options(&mut self, ui: &mut Ui) {
        fields::row(ui, "From year", "The first and the last year.", |ui| {
            range(ui, &mut self.years, Run::LAST_YEAR)
        });
        fields::row(ui, "Interval", "The years from one file to the next.", |ui| {
            ui.add(fields::number(&mut self.interval_years).range(1..=1000).speed(0.1).suffix(" years"))
        });
    }

    fn model_options(&mut self, ui: &mut Ui) {
        let budget = fields::number(&mut self.budget)
            .range(Detail::MIN_BUDGET..=1_000_000)
            .speed(50)
            .suffix(" triangles");
        fields::row(ui, "Triangle budget", "The most triangles of each mesh that plants share.", |ui| {
            ui.add(budget)
        });
        let min_height = fields::number(&mut self.min_height_m).range(0.0..=100.0).speed(0.1).suffix(" m");
        fields::row(
            ui,
            "Minimum height",
            "Leave out plants that are lower than this. Fewer nodes open faster.",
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
