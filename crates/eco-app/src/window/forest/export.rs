//! The dialog that exports the forest.

use std::path::PathBuf;

use anyhow::Result;
use eco_core::forest::{Run, Scenario};
use eco_core::tree::Detail;
use eco_render::{Camera, View};
use egui::Ui;

use super::display;
use crate::window::picker::Wanted;
use crate::window::{fields, theme};
use crate::work::film::{FRAMES_PER_S, Film, Flight, MAX_FRAMES};
use crate::work::forest_export::{self, PLANT_BUDGET};
use crate::work::forest_stage::{Exhibit, ForestStage};
use crate::work::presentation::Quality;
use crate::work::progress::Progress;
use crate::work::studio::Studio;
use crate::work::{guard, layers};

#[derive(Clone, Copy, PartialEq)]
enum Product {
    Picture,
    Film,
    Model,
    Layers,
}

const PRODUCTS: [(Product, &str, &str); 4] = [
    (Product::Picture, "Picture", "This view as PNG, JPEG or BMP, at any size."),
    (Product::Film, "Film", "Numbered PNGs over a range of years."),
    (Product::Model, "Model", "The growth area as GLB: the terrain, and plants that share their meshes."),
    (
        Product::Layers,
        "Layers",
        "Elevation, slope, moisture, wind, sun, catchment and water depth, as GeoTIFFs and pictures.",
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Movement {
    Fixed,
    Orbit,
    Viewpoints,
}

#[derive(Clone, Copy)]
pub struct Export {
    pub open: bool,
    product: Product,
    size: [u32; 2],
    supersampling: u32,
    quality: Quality,
    caption: bool,
    years: [u32; 2],
    /// The years that the dialog last proposed.
    proposed_years: [u32; 2],
    /// The frames from one year to the next, or in all if there is only one year.
    frames: u32,
    /// The first and the last frame to draw, if not all.
    part: Option<[u32; 2]>,
    movement: Movement,
    orbit: f32,
    budget: u32,
    least_height_m: f32,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            open: false,
            product: Product::Picture,
            size: [1920, 1080],
            supersampling: 2,
            quality: Quality::High,
            caption: true,
            years: [0, 120],
            proposed_years: [0, 120],
            frames: 2,
            part: None,
            movement: Movement::Fixed,
            orbit: 90.0,
            budget: PLANT_BUDGET,
            least_height_m: 0.0,
        }
    }
}

/// Two whole numbers, of which the second is kept from falling below the first.
fn range(ui: &mut Ui, [first, last]: &mut [u32; 2], most: u32) -> egui::Response {
    let field = ui.add(fields::number(first).range(0..=most));
    let label = ui.label("to");
    ui.add(fields::number(last).range(0..=most)).labelled_by(label.id);
    (*first, *last) = ((*first).min(most), (*last).max(*first).min(most));
    field
}

impl Export {
    /// A picture of the view just as it is.
    pub fn screenshot(view: &View) -> Self {
        Self { size: view.size, caption: false, ..Self::default() }
    }

    /// Opens the dialog. Unless the user has chosen other years, a film runs up to this one.
    pub fn open_in(&mut self, year: u32) {
        if year > 0 && self.years == self.proposed_years {
            (self.years, self.proposed_years) = ([0, year], [0, year]);
        }
        self.open = true;
    }

    fn total_frames(&self) -> u32 {
        let [first, last] = self.years;
        if first == last { self.frames } else { Film::frames_for(&(first..=last), self.frames) }
            .min(MAX_FRAMES)
    }

    /// Shows the dialog. True when the user goes on.
    pub fn show(&mut self, context: &egui::Context, viewpoints: usize) -> bool {
        if !self.open {
            return false;
        }
        let dialog = egui::Modal::new(egui::Id::unique("forest export")).show(context, |ui| {
            ui.set_width(450.0);
            ui.heading("Export the forest");
            fields::segments(ui, &mut self.product, PRODUCTS);
            ui.separator();
            // Room for the longest set of options, so that the buttons stay where they are.
            ui.allocate_ui(egui::vec2(450.0, 262.0), |ui| {
                ui.set_min_height(262.0);
                ui.label(PRODUCTS[self.product as usize].2);
                match self.product {
                    Product::Picture => self.picture_options(ui),
                    Product::Film => self.film_options(ui, viewpoints),
                    Product::Model => self.model_options(ui),
                    Product::Layers => {}
                }
            });
            theme::export_or_cancel(ui)
        });
        let (go_on, cancelled) = dialog.inner;
        self.open = !(go_on || cancelled || dialog.should_close());
        go_on
    }

    /// The kind of path to ask for.
    pub fn wanted(&self, year: u32) -> (Wanted, &'static [&'static str]) {
        match self.product {
            Product::Picture => (Wanted::New(format!("forest-year-{year}.png")), eco_io::image::EXTENSIONS),
            Product::Film => (Wanted::Folder("frames".to_owned()), &[][..]),
            Product::Model => (Wanted::New(format!("forest-year-{year}.glb")), &["glb"][..]),
            Product::Layers => (Wanted::Folder("layers".to_owned()), &[][..]),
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
        fields::row(ui, "Samples a pixel", "Supersampling.", |ui| {
            fields::segments(ui, &mut self.supersampling, samples)
        });
        fields::row(ui, "Quality", "How far out plants are drawn finely.", |ui| {
            display::select(ui, "export quality", &mut self.quality)
        });
        fields::row(ui, "Caption", "Letter the year and a legend onto the picture.", |ui| {
            ui.add(egui::Checkbox::without_text(&mut self.caption))
        });
    }

    fn film_options(&mut self, ui: &mut Ui, viewpoints: usize) {
        self.picture_options(ui);
        fields::row(
            ui,
            "From year",
            "The first and the last year. The run is grown afresh for the film.",
            |ui| range(ui, &mut self.years, Run::LAST_YEAR),
        );
        let label = if self.years[0] == self.years[1] { "Frames" } else { "Frames a year" };
        fields::row(ui, label, "With more than one a year, plants grow smoothly between years.", |ui| {
            ui.add(fields::number(&mut self.frames).range(1..=10_000).speed(0.1))
        });
        let movements = [
            (Movement::Fixed, "Fixed", "It stays as it is in the view."),
            (Movement::Orbit, "Circling", "It goes round what it looks at."),
            (
                Movement::Viewpoints,
                "Through viewpoints",
                "It flies through the viewpoints that are saved under Camera, in their order.",
            ),
        ];
        fields::row(ui, "Camera", "How the camera moves.", |ui| {
            let choices = fields::segments(ui, &mut self.movement, movements);
            match self.movement {
                Movement::Orbit => {
                    _ = ui
                        .add(fields::number(&mut self.orbit).range(-3600.0..=3600.0).suffix("°"))
                        .on_hover_text("How far round.")
                }
                Movement::Viewpoints if viewpoints < 2 => {
                    _ = ui.colored_label(theme::WARNING, "Save two first.")
                }
                _ => {}
            }
            choices
        });
        let total = self.total_frames();
        fields::row(
            ui,
            "Only a part",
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

    fn model_options(&mut self, ui: &mut Ui) {
        let budget = fields::number(&mut self.budget)
            .range(Detail::LEAST_BUDGET..=1_000_000)
            .speed(50)
            .suffix(" triangles");
        fields::row(ui, "Each mesh", "The most triangles of each mesh that plants share.", |ui| {
            ui.add(budget)
        });
        let least = fields::number(&mut self.least_height_m).range(0.0..=100.0).speed(0.1).suffix(" m");
        fields::row(
            ui,
            "Lowest plant",
            "Leave out plants that are lower than this. Fewer nodes open faster.",
            |ui| ui.add(least),
        );
    }

    pub fn write(
        self,
        studio: &Studio,
        scenario: &Scenario,
        (exhibit, mut view): (Exhibit, View),
        path: PathBuf,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        guard::spare_inputs(scenario, &[&path])?;
        (view.size, view.supersampling, view.detail) = (self.size, self.supersampling, self.quality.detail());
        let (habitat, mut stage) = (exhibit.forest.habitat().clone(), ForestStage::default());
        match self.product {
            Product::Picture => forest_export::picture(
                &mut stage,
                studio,
                &exhibit,
                &view,
                self.caption.then_some(exhibit.forest.year()),
                &path,
                progress,
            )?,
            Product::Model => {
                forest_export::model(&exhibit, self.budget, self.least_height_m, &path, progress)?
            }
            Product::Layers => return layers::export(scenario, habitat.site(), &path, progress),
            Product::Film => {
                let flight = match self.movement {
                    Movement::Fixed => Flight::Orbit(0.0),
                    Movement::Orbit => Flight::Orbit(self.orbit),
                    Movement::Viewpoints => Flight::Keyframes(
                        scenario.viewpoints.iter().map(|viewpoint| Camera::at(viewpoint, &habitat)).collect(),
                    ),
                };
                let (frames, [first_year, last_year]) = (self.total_frames(), self.years);
                let [first, last] = self.part.unwrap_or([0, frames - 1]);
                let film = Film {
                    years: first_year..=last_year,
                    frames,
                    part: first..=last,
                    flight,
                    caption: self.caption,
                    view,
                };
                return film
                    .shoot(
                        &mut stage,
                        studio,
                        &mut Run::new(habitat, exhibit.forest.plan().clone())?,
                        exhibit,
                        &path,
                        progress,
                    )
                    .map(|shot| shot.files);
            }
        }
        Ok(vec![path])
    }
}
