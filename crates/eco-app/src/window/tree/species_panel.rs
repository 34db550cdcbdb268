//! The panel on the left: the species' name, and sliders for its shape, look and ecology.

use eco_core::forest::Ecology;
use eco_core::parameter::{Field, Parameters, Value};
use eco_core::tree::{Look, Shape};
use egui::Ui;

use super::sheets::Sheet;
use super::{TreeWorkspace, grammar_panel};
use crate::window::file_action::TreeFileAction;
use crate::window::{Services, fields, theme};
use crate::work::notes;

impl TreeWorkspace {
    /// The choice of a model, and those of its parameters that its editor does not have. True if another
    /// model was chosen.
    fn shape(ui: &mut Ui, shape: &mut Shape, other_shapes: &mut Vec<Shape>) -> bool {
        let mut model = shape.describe()[0];
        let models = Shape::kinds()
            .into_iter()
            .map(|kind| kind.describe())
            .map(|[name, label, help]| (name, label.to_owned(), help));
        fields::row(
            ui,
            "Model",
            "How the branches are made. Another model starts from its own defaults, and this one is kept until you choose it again.",
            |ui| fields::combo_box(ui, "model", &mut model, models),
        );
        let changed = model != shape.describe()[0];
        if changed
            && let Some(other) =
                other_shapes.iter().cloned().chain(Shape::kinds()).find(|kind| kind.describe()[0] == model)
        {
            other_shapes.retain(|kept| kept.describe()[0] != shape.describe()[0]);
            other_shapes.push(std::mem::replace(shape, other));
        }
        if matches!(shape, Shape::Components(_)) {
            return changed;
        }
        let notation = if let Shape::LSystem(lsystem) = shape { Some(lsystem.notation) } else { None };
        let belongs_here = |field: &Field<'_>| match (field.spec.name, notation) {
            (name, Some(notation)) => {
                grammar_panel::applies(name, notation) && !grammar_panel::FIELDS.contains(&name)
            }
            (name, None) => !(matches!(name, "sun" | "leaves") && matches!(field.value, Value::Group(_))),
        };
        fields::show(ui, shape.fields().into_iter().filter(belongs_here));
        changed
    }

    pub(super) fn sliders(&mut self, ui: &mut Ui, services: &mut Services) {
        let species = &mut self.document.species;
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            self.gallery.open |= theme::button(ui, "Gallery…", "Pick a species to start from (G).");
            let name = egui::TextEdit::singleline(&mut species.name)
                .font(egui::TextStyle::Heading)
                .desired_width(f32::INFINITY);
            ui.add(name)
                .on_hover_text("The species' name. In the forest it replaces any species of the same name.");
        });
        fields::row(ui, "Random seed", "Picks one tree of the species.", |ui| {
            let seed = ui.add(fields::number(&mut species.individual.seed).speed(0.1));
            if theme::button(ui, "Next", "Show another tree of the same species (N).") {
                species.individual.seed = species.individual.seed.wrapping_add(1);
            }
            seed
        });
        ui.horizontal(|ui| {
            for (sheet, label, help) in [
                (
                    Sheet::Individuals,
                    "Individuals…",
                    "Several trees of this species side by side, to pick one or export a set.",
                ),
                (Sheet::Mutations, "Mutations…", "Random changes to this species, to pick from."),
            ] {
                if theme::button(ui, label, help) {
                    self.sheets.open(sheet, species);
                }
            }
        });
        ui.separator();

        let mut image_wanted = None;
        let mut model_changed = false;
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.notes.iter().for_each(|note| {
                _ = ui.label(egui::RichText::new(notes::for_window(note)).color(theme::WARNING).size(11.5))
            });
            theme::section(ui, "Shape", species.shape.describe()[2], true, |ui| {
                model_changed = Self::shape(ui, &mut species.shape, &mut self.other_shapes)
            });
            theme::section(ui, "Look", Look::HELP, true, |ui| {
                let has_image = species.look.leaf_image.is_some();
                let lobed = species.look.lobes > 0;
                // A plant made of components has its own leaves, and uses only the fields from the bark's on.
                let has_own_leaves = matches!(species.shape, Shape::Components(_));
                let is_unused = |field: &Field<'_>| has_own_leaves && field.spec.name != "bark_pattern";
                let applies =
                    |name: &str| (has_image || name != "leaf_cutoff") && (lobed || name != "lobe_depth");
                image_wanted = fields::show(
                    ui,
                    species
                        .look
                        .fields()
                        .into_iter()
                        .skip_while(is_unused)
                        .filter(|field| applies(field.spec.name)),
                )
            });
            theme::section(ui, "Ecology", Ecology::HELP, false, |ui| {
                let before = species.ecology.clone();
                fields::show(ui, species.ecology.fields());
                species.ecology.keep_ages_in_order(&before);
            });
            theme::section(
                ui,
                "Description",
                "A line about the species, shown in the gallery.",
                false,
                |ui| {
                    ui.add(
                        egui::TextEdit::multiline(&mut species.description)
                            .desired_rows(2)
                            .desired_width(f32::INFINITY),
                    );
                },
            );
        });
        if model_changed {
            self.reset_view_state();
        }
        if let Some(field) = image_wanted {
            let action =
                if field == "bark_image" { TreeFileAction::BarkImage } else { TreeFileAction::LeafImage };
            Self::ask_for_image(ui.ctx(), services, action);
        }
    }
}
