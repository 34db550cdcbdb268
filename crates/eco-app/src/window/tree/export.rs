//! The dialog that exports the tree.

use std::path::PathBuf;

use eco_core::Species;
use eco_core::tree::{Detail, Textures};
use eco_render::View;
use egui::Ui;

use super::settings::Settings;
use crate::window::picker::PathKind;
use crate::window::sampling_rows;
use crate::window::{Services, fields, theme};
use crate::work::lens::Lens;
use crate::work::tree_export::{
    DEFAULT_FRAMES, Framing, MAX_FRAMES, MAX_LEVELS, MAX_VARIANTS, ModelOptions, Sequence, Shot, TreeExport,
    TreeOutput, supports_levels,
};
use crate::work::tree_pipeline::Specimen;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Model(&'static str),
    Picture(&'static str),
    Sequence(Sequence),
}

/// Room for the longest set of options, so that the buttons stay where they are.
const OPTIONS_HEIGHT: f32 = 250.0;

/// A format with its label and its help.
type FormatOption = (Format, &'static str, &'static str);

const FORMATS: [(&str, &[FormatOption]); 3] = [
    (
        "Model",
        &[
            (
                Format::Model("glb"),
                "GLB",
                "One file in metres with Y up, with textures and wind weights, for Blender and game engines.",
            ),
            (Format::Model("obj"), "OBJ", "An OBJ, with its MTL and textures beside it."),
            (Format::Model("pov"), "POV-Ray", "A scene that renders as it is, with its textures beside it."),
        ],
    ),
    (
        "Picture",
        &[
            (Format::Picture("png"), "PNG", "This view, lossless, optionally with a transparent background."),
            (Format::Picture("jpg"), "JPEG", "This view, as a small file."),
            (Format::Picture("bmp"), "BMP", "This view, uncompressed."),
        ],
    ),
    (
        "PNG sequence",
        &[
            (
                Format::Sequence(Sequence::Growth),
                "Growth",
                "The tree grows from a seedling to its present age.",
            ),
            (Format::Sequence(Sequence::Turntable), "Turntable", "The camera orbits the tree once."),
            (Format::Sequence(Sequence::Seasons), "Seasons", "The tree goes through one year, from January."),
            (Format::Sequence(Sequence::Wind), "Wind loop", "Eight seconds of wind that loop with no seam."),
        ],
    ),
];

pub struct ExportDialog {
    pub open: bool,
    format: Format,
    pub model: ModelOptions,
    /// The individuals of a set. With none, the one that is shown is exported.
    pub seeds: Vec<u64>,
    size: [u32; 2],
    transparent: bool,
    framing: Framing,
    frames: u32,
    passes: Option<u32>,
    lens: Option<Lens>,
}

impl Default for ExportDialog {
    fn default() -> Self {
        Self {
            open: false,
            format: Format::Model("glb"),
            model: ModelOptions::default(),
            seeds: Vec::new(),
            size: [1024; 2],
            transparent: false,
            framing: Framing::WholeTreeFromBearing,
            frames: DEFAULT_FRAMES,
            passes: None,
            lens: None,
        }
    }
}

impl ExportDialog {
    fn may_be_transparent(&self) -> bool {
        matches!(self.format, Format::Picture("png") | Format::Sequence(_))
    }

    /// Shows the dialog. When the user confirms, returns the kind of path to ask for.
    pub fn show(
        &mut self,
        context: &egui::Context,
        species: &Species,
        settings: &mut Settings,
    ) -> Option<(PathKind, Vec<&'static str>)> {
        if !self.open {
            return None;
        }
        let name = &species.name;
        let individual = species.individual;
        let dialog = egui::Modal::new(egui::Id::unique("export")).show(context, |ui| {
            ui.set_width(430.0);
            ui.heading(format!("Export {name}"));
            for (kind, formats) in FORMATS {
                fields::row(ui, kind, "Pick one format from any of the three rows.", |ui| {
                    fields::segmented_control(ui, &mut self.format, formats.iter().copied())
                });
            }
            ui.separator();
            ui.allocate_ui(egui::vec2(430.0, OPTIONS_HEIGHT), |ui| {
                ui.set_min_height(OPTIONS_HEIGHT);
                FORMATS
                    .iter()
                    .flat_map(|(_, formats)| *formats)
                    .filter(|format| format.0 == self.format)
                    .for_each(|format| _ = ui.label(format.2));
                self.options(ui, settings, individual.seed);
            });
            let seeds = Vec::from_iter(self.set().unwrap_or(&[individual.seed]).iter().map(u64::to_string));
            ui.weak(format!(
                "Seed {}; age {:.2}, {}.",
                seeds.join(", "),
                individual.age,
                individual
                    .month
                    .map_or(format!("{:?}", individual.season), |_| individual.time_of_year().to_string())
            ));
            theme::export_or_cancel(ui)
        });
        let (confirmed, cancelled) = dialog.inner;
        self.open = !(confirmed || cancelled || dialog.should_close());
        let stem = eco_io::safe_file_stem(name);
        confirmed.then(|| match self.format {
            Format::Picture("jpg") => (PathKind::New(format!("{stem}.jpg")), vec!["jpg", "jpeg"]),
            Format::Model(kind) | Format::Picture(kind) => {
                (PathKind::New(format!("{stem}.{kind}")), vec![kind])
            }
            Format::Sequence(kind) => {
                (PathKind::Folder(format!("{stem}-{kind:?}").to_lowercase()), Vec::new())
            }
        })
    }

    /// The seeds of the set, if there is one and the format can hold it.
    fn set(&self) -> Option<&[u64]> {
        (matches!(self.format, Format::Model(kind) if supports_levels(kind)) && !self.seeds.is_empty())
            .then_some(&self.seeds)
    }

    fn variants_row(&mut self, ui: &mut Ui, seed: u64) {
        let help = "How many individuals go into the one model, each with its levels. They share their textures. Individuals… picks which.";
        fields::row(ui, "Variants", help, |ui| {
            let mut count = self.seeds.len().max(1) as u64;
            let number = ui.add(fields::number(&mut count).range(1..=MAX_VARIANTS).speed(0.05));
            if number.changed() {
                self.seeds = (0..count * u64::from(count > 1)).map(|step| seed.wrapping_add(step)).collect();
            }
            number
        });
    }

    fn level_rows(&mut self, ui: &mut Ui, first_budget: Option<u32>) {
        let model = &mut self.model;
        fields::row(ui, "Levels of detail", "More than one gives meshes named _LOD0, _LOD1…", |ui| {
            ui.add(egui::Slider::new(&mut model.levels, 1..=MAX_LEVELS))
        });
        if model.levels > 1 {
            let help = "The most triangles of each level after the first. Drag, or click to type; 0 is a quarter of the level before.";
            fields::row(ui, "Their budgets", help, |ui| {
                let numbers = ui.horizontal(|ui| {
                    for budget in &mut model.coarser_budgets[..model.levels as usize - 1] {
                        let mut triangles = budget.unwrap_or(0);
                        let number = fields::number(&mut triangles)
                            .range(0..=first_budget.unwrap_or(u32::MAX))
                            .speed(20)
                            .custom_formatter(|value, _| {
                                if value > 0.0 { format!("{value:.0}") } else { "Auto".into() }
                            });
                        ui.add(number).on_hover_text(help);
                        *budget = (triangles > 0).then(|| triangles.max(Detail::MIN_BUDGET));
                    }
                });
                numbers.response
            });
        }
        fields::row(
            ui,
            "Billboard",
            "Add a last level of ten triangles, with baked colour and normals.",
            |ui| ui.add(egui::Checkbox::without_text(&mut model.billboard)),
        );
    }

    fn options(&mut self, ui: &mut Ui, settings: &mut Settings, seed: u64) {
        if let Format::Model(kind) = self.format {
            settings.budget_row(ui);
            if supports_levels(kind) {
                self.variants_row(ui, seed);
                self.level_rows(ui, settings.budget());
            }
            let help = "Join the limbs into one closed surface, for sculpting or subdividing.";
            fields::row(ui, "Weld", help, |ui| ui.add(egui::Checkbox::without_text(&mut self.model.weld)));
            self.model.single_leaves &= settings.budget().is_none();
            ui.add_enabled_ui(settings.budget().is_none(), |ui| {
                let help = "At full mesh quality, give every leaf a card of its own, for close-ups: about a million triangles.";
                fields::row(ui, "Single leaves", help, |ui| ui.add(egui::Checkbox::without_text(&mut self.model.single_leaves)))
            });
            let labels = Textures::SIZES.map(|size| size.to_string());
            let help = "The width of the leaf texture in pixels. Bark and billboard are half as wide.";
            let sizes =
                Textures::SIZES.into_iter().zip(&labels).map(|(size, label)| (size, label.as_str(), help));
            fields::row(ui, "Texture size", help, |ui| {
                fields::segmented_control(ui, &mut self.model.texture_size, sizes)
            });
            return;
        }
        fields::size_row(
            ui,
            &mut self.size,
            &[([512; 2], "512"), ([1024; 2], "1024"), ([2048; 2], "2048"), ([4096; 2], "4096")],
        );
        let framings = [
            (
                Framing::WholeTreeFromBearing,
                "Whole tree",
                "Frame the whole tree, from the side that you see.",
            ),
            (Framing::AsGiven, "Current view", "Keep the camera where it is."),
        ];
        fields::row(ui, "Framing", "What the picture shows.", |ui| {
            fields::segmented_control(ui, &mut self.framing, framings)
        });
        sampling_rows::passes(ui, &mut self.passes);
        sampling_rows::lens(ui, &mut self.lens);
        if self.may_be_transparent() {
            fields::row(ui, "Transparent", "Leave out the ground and the sky.", |ui| {
                ui.add(egui::Checkbox::without_text(&mut self.transparent))
            });
        }
        if let Format::Sequence(_) = self.format {
            fields::row(ui, "Frames", "How many numbered pictures are written.", |ui| {
                ui.add(fields::number(&mut self.frames).range(1..=MAX_FRAMES))
            });
        }
    }

    pub fn start(
        &self,
        mut specimen: Specimen,
        budget: Option<u32>,
        mut view: View,
        path: PathBuf,
        services: &mut Services,
    ) {
        view.size = self.size;
        view.transparent = self.transparent && self.may_be_transparent();
        let shot = Shot { view, framing: self.framing, lens: self.lens, passes: self.passes };
        let output = match self.format {
            Format::Model(_) => {
                specimen.detail = self.model.detail(budget, 0);
                self.set().map_or(TreeOutput::Model(self.model), |seeds| {
                    TreeOutput::Variants(self.model, seeds.to_vec())
                })
            }
            Format::Picture(_) => TreeOutput::Picture(shot),
            Format::Sequence(kind) => TreeOutput::Sequence { shot, kind, frames: self.frames },
        };
        let renderer = services.renderer.clone();
        services
            .jobs
            .start(move |progress| TreeExport::new(renderer).write(&specimen, &output, &path, progress));
    }
}
