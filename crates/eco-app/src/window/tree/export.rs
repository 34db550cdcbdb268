//! The dialog that exports the tree.

use std::path::PathBuf;

use eco_core::Species;
use eco_core::tree::{Detail, Textures};
use eco_render::View;
use egui::Ui;

use super::settings::Settings;
use crate::language::{fixed, term};
use crate::window::picker::PathKind;
use crate::window::sampling_rows;
use crate::window::{Services, fields, theme};
use crate::work::lens::Lens;
use crate::work::tree_export::{
    DEFAULT_FRAMES, Framing, MAX_FRAMES, MAX_LEVELS, MAX_VARIANTS, ModelOptions, Sequence, Shot, TreeExport,
    TreeOutput, supports_levels,
};
use crate::work::tree_pipeline::Specimen;
use crate::work::wording;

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

fn formats() -> [(&'static str, Vec<FormatOption>); 3] {
    [
        (
            tr!("common-model"),
            vec![
                (Format::Model("glb"), "GLB", tr!("tree-export-one-file-in-metres")),
                (Format::Model("obj"), "OBJ", tr!("tree-export-obj-with-its-mtl")),
                (Format::Model("pov"), "POV-Ray", tr!("tree-export-scene-that-renders-as")),
            ],
        ),
        (
            tr!("common-picture"),
            vec![
                (Format::Picture("png"), "PNG", tr!("tree-export-this-view-lossless-optionally")),
                (Format::Picture("jpg"), "JPEG", tr!("tree-export-this-view-as-small")),
                (Format::Picture("bmp"), "BMP", tr!("tree-export-this-view-uncompressed")),
            ],
        ),
        (
            tr!("tree-export-png-sequence"),
            vec![
                (
                    Format::Sequence(Sequence::Growth),
                    tr!("tree-export-growth"),
                    tr!("tree-export-tree-grows-from-seedling"),
                ),
                (
                    Format::Sequence(Sequence::Turntable),
                    tr!("common-turntable"),
                    tr!("tree-export-camera-orbits-tree-once"),
                ),
                (
                    Format::Sequence(Sequence::Seasons),
                    tr!("tree-export-seasons"),
                    tr!("tree-export-tree-goes-through-one"),
                ),
                (
                    Format::Sequence(Sequence::Wind),
                    tr!("tree-export-wind-loop"),
                    tr!("tree-export-eight-seconds-of-wind"),
                ),
            ],
        ),
    ]
}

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
        let name = term(&species.name);
        let individual = species.individual;
        let dialog = egui::Modal::new(egui::Id::unique("export")).show(context, |ui| {
            ui.set_width(430.0);
            ui.heading(tr!("tree-export-export", name));
            for (kind, formats) in formats() {
                fields::row(ui, kind, tr!("tree-export-pick-one-format-from"), |ui| {
                    fields::segmented_control(ui, &mut self.format, formats.iter().copied())
                });
            }
            ui.separator();
            ui.allocate_ui(egui::vec2(430.0, OPTIONS_HEIGHT), |ui| {
                ui.set_min_height(OPTIONS_HEIGHT);
                formats()
                    .into_iter()
                    .flat_map(|(_, formats)| formats)
                    .filter(|format| format.0 == self.format)
                    .for_each(|format| _ = ui.label(format.2));
                self.options(ui, settings, individual.seed);
            });
            let seeds = Vec::from_iter(self.set().unwrap_or(&[individual.seed]).iter().map(u64::to_string));
            ui.weak(tr!(
                "tree-export-seed-age",
                seeds = seeds.join(", "),
                age = fixed(individual.age, 2),
                time = individual.month.map_or(term(&format!("{:?}", individual.season)).to_owned(), |_| {
                    wording::date(individual.time_of_year())
                })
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
        let help = tr!("tree-export-how-many-individuals-go");
        fields::row(ui, tr!("tree-export-variants"), help, |ui| {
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
        fields::row(ui, tr!("common-levels-of-detail"), tr!("tree-export-more-than-one-gives"), |ui| {
            ui.add(egui::Slider::new(&mut model.levels, 1..=MAX_LEVELS))
        });
        if model.levels > 1 {
            let help = tr!("tree-export-most-triangles-of-each");
            fields::row(ui, tr!("tree-export-their-budgets"), help, |ui| {
                let numbers = ui.horizontal(|ui| {
                    for budget in &mut model.coarser_budgets[..model.levels as usize - 1] {
                        let mut triangles = budget.unwrap_or(0);
                        let number = fields::number(&mut triangles)
                            .range(0..=first_budget.unwrap_or(u32::MAX))
                            .speed(20)
                            .custom_formatter(|value, _| {
                                if value > 0.0 {
                                    format!("{value:.0}")
                                } else {
                                    tr!("tree-export-auto").into()
                                }
                            });
                        ui.add(number).on_hover_text(help);
                        *budget = (triangles > 0).then(|| triangles.max(Detail::MIN_BUDGET));
                    }
                });
                numbers.response
            });
        }
        fields::row(ui, tr!("tree-export-billboard"), tr!("tree-export-add-last-level-of"), |ui| {
            ui.add(egui::Checkbox::without_text(&mut model.billboard))
        });
    }

    fn options(&mut self, ui: &mut Ui, settings: &mut Settings, seed: u64) {
        if let Format::Model(kind) = self.format {
            settings.budget_row(ui);
            if supports_levels(kind) {
                self.variants_row(ui, seed);
                self.level_rows(ui, settings.budget());
            }
            let help = tr!("tree-export-join-limbs-into-one");
            fields::row(ui, tr!("tree-export-weld"), help, |ui| {
                ui.add(egui::Checkbox::without_text(&mut self.model.weld))
            });
            self.model.single_leaves &= settings.budget().is_none();
            ui.add_enabled_ui(settings.budget().is_none(), |ui| {
                let help = tr!("tree-export-at-full-mesh-quality");
                fields::row(ui, tr!("tree-export-single-leaves"), help, |ui| {
                    ui.add(egui::Checkbox::without_text(&mut self.model.single_leaves))
                })
            });
            let labels = Textures::SIZES.map(|size| size.to_string());
            let help = tr!("tree-export-width-of-leaf-texture");
            let sizes =
                Textures::SIZES.into_iter().zip(&labels).map(|(size, label)| (size, label.as_str(), help));
            fields::row(ui, tr!("tree-export-texture-size"), help, |ui| {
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
                tr!("tree-export-whole-tree"),
                tr!("tree-export-frame-whole-tree-from"),
            ),
            (Framing::AsGiven, tr!("tree-export-current-view"), tr!("tree-export-keep-camera-where-it")),
        ];
        fields::row(ui, tr!("tree-export-framing"), tr!("tree-export-what-picture-shows"), |ui| {
            fields::segmented_control(ui, &mut self.framing, framings)
        });
        sampling_rows::passes(ui, &mut self.passes);
        sampling_rows::lens(ui, &mut self.lens);
        if self.may_be_transparent() {
            fields::row(ui, tr!("tree-export-transparent"), tr!("tree-export-leave-out-ground-and"), |ui| {
                ui.add(egui::Checkbox::without_text(&mut self.transparent))
            });
        }
        if let Format::Sequence(_) = self.format {
            fields::row(ui, tr!("common-frames"), tr!("tree-export-how-many-numbered-pictures"), |ui| {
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
