//! Sheets of trees to pick from: other individuals of the species, and mutations of it.

use eco_core::Species;
use eco_core::tree::Shape;
use egui::{Ui, vec2};

use super::thumbnails::Thumbnails;
use crate::window::{Services, fields, theme};
use crate::work::tree_export::MAX_VARIANTS;

const THUMBNAIL: egui::Vec2 = vec2(170.0, 184.0);
const COLUMNS: usize = 4;
const TREES: u64 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Individuals,
    Mutations,
}

pub struct Sheets {
    open: Option<Sheet>,
    /// The seed, or the number of the mutation, with which the sheet starts.
    first: u64,
    strength: f32,
    /// The strength that the sheet shows, which follows when the slider is let go.
    shown_strength: f32,
    /// The shapes that mutations have replaced since the sheet opened, each with the `first` that it was shown with.
    ancestors: Vec<(Shape, u64)>,
    thumbnails: Thumbnails,
}

impl Sheets {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        Self {
            open: None,
            first: 1,
            strength: 0.7,
            shown_strength: 0.7,
            ancestors: Vec::new(),
            thumbnails: Thumbnails::new(context, services, THUMBNAIL),
        }
    }

    pub fn open(&mut self, sheet: Sheet, species: &Species) {
        self.open = Some(sheet);
        self.ancestors.clear();
        self.first = species.individual.seed;
    }

    fn trees(&self, sheet: Sheet, species: &Species) -> Vec<Species> {
        let tree = |number: u64| {
            let mut tree = species.clone();
            match sheet {
                Sheet::Individuals => tree.individual.seed = number,
                Sheet::Mutations => tree.shape = species.shape.mutated(number, self.shown_strength),
            }
            tree
        };
        (0..TREES).map(|step| tree(self.first.wrapping_add(step))).collect()
    }

    /// `chosen` are the seeds to export. Returns true if the user wants to export them.
    pub fn show(
        &mut self,
        context: &egui::Context,
        services: &mut Services,
        species: &mut Species,
        chosen: &mut Vec<u64>,
    ) -> bool {
        let trees = self.open.map(|sheet| self.trees(sheet, species)).unwrap_or_default();
        self.thumbnails.update(context, services, trees.clone());
        let Some(sheet) = self.open else { return false };
        let dialog = egui::Modal::new(egui::Id::unique("sheet")).show(context, |ui| {
            ui.set_width(COLUMNS as f32 * (THUMBNAIL.x + 10.0));
            match sheet {
                Sheet::Individuals => self.individuals(ui, &trees, species, chosen),
                Sheet::Mutations => {
                    self.mutations(ui, &trees, species);
                    false
                }
            }
        });
        self.open = self.open.filter(|_| !dialog.should_close() && !dialog.inner);
        dialog.inner
    }

    /// Calls `tile` for each tree, in rows.
    fn grid(ui: &mut Ui, trees: &[Species], mut tile: impl FnMut(&mut Ui, usize, &Species)) {
        for (row, trees) in trees.chunks(COLUMNS).enumerate() {
            ui.horizontal(|ui| (row * COLUMNS..).zip(trees).for_each(|(index, tree)| tile(ui, index, tree)));
        }
    }

    fn more_and_close(&mut self, ui: &mut Ui) {
        if theme::button(ui, tr!("sheets-more"), tr!("sheets-show-eight-others")) {
            self.first = self.first.wrapping_add(TREES);
        }
        if theme::button(ui, tr!("common-close"), tr!("in-place-go-back-esc")) {
            self.open = None;
        }
    }

    fn individuals(
        &mut self,
        ui: &mut Ui,
        trees: &[Species],
        species: &mut Species,
        chosen: &mut Vec<u64>,
    ) -> bool {
        ui.heading(tr!("common-individuals"));
        ui.weak(tr!("sheets-click-trees-that-you"));
        Self::grid(ui, trees, |ui, _, tree| {
            let seed = tree.individual.seed;
            let tile =
                self.thumbnails.tile(ui, Some(tree), &tr!("sheets-seed", seed), chosen.contains(&seed));
            if tile.clicked() && chosen.extract_if(.., |other| *other == seed).count() == 0 {
                chosen.push(seed);
            }
            if tile.double_clicked() {
                species.individual.seed = seed;
                self.open = None;
            }
        });
        let buttons = ui.horizontal(|ui| {
            let wants_export = theme::button_if(
                ui,
                !chosen.is_empty(),
                &tr!("sheets-export", count = chosen.len()),
                tr!("sheets-write-chosen-trees-into"),
            );
            if theme::button(ui, tr!("sheets-choose-all"), tr!("sheets-add-these-eight-to")) {
                let others = Vec::from_iter(
                    trees.iter().map(|tree| tree.individual.seed).filter(|seed| !chosen.contains(seed)),
                );
                chosen.extend(others);
            }
            if theme::button_if(ui, !chosen.is_empty(), tr!("sheets-choose-none"), tr!("sheets-empty-set")) {
                chosen.clear();
            }
            self.more_and_close(ui);
            wants_export
        });
        chosen.truncate(MAX_VARIANTS as usize);
        buttons.inner
    }

    fn mutations(&mut self, ui: &mut Ui, trees: &[Species], species: &mut Species) {
        ui.heading(tr!("sheets-mutations"));
        ui.weak(tr!("sheets-click-one-to-make"));
        Self::grid(ui, trees, |ui, index, tree| {
            if self
                .thumbnails
                .tile(ui, Some(tree), &tr!("sheets-mutation", number = index + 1), false)
                .clicked()
            {
                self.ancestors.push((std::mem::replace(&mut species.shape, tree.shape.clone()), self.first));
                self.first = self.first.wrapping_add(TREES);
            }
        });
        ui.horizontal(|ui| {
            if theme::button_if(
                ui,
                !self.ancestors.is_empty(),
                tr!("common-back"),
                tr!("sheets-take-last-mutation-back"),
            ) && let Some(ancestor) = self.ancestors.pop()
            {
                (species.shape, self.first) = ancestor;
            }
            self.more_and_close(ui);
            fields::row(ui, tr!("sheets-strength"), tr!("sheets-how-far-mutations-differ"), |ui| {
                fields::plain_slider(ui, &mut self.strength, 0.1..=1.0)
            });
        });
        if !ui.input(|input| input.pointer.any_down()) {
            self.shown_strength = self.strength;
        }
    }
}
