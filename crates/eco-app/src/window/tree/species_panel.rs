//! The panel on the left: the species' name, and sliders for its shape, look and ecology.

use eco_core::forest::Ecology;
use eco_core::parameter::{Field, Parameters, Value};
use eco_core::tree::Shape;
use egui::Ui;

use super::sheets::Sheet;
use super::{TreeWorkspace, grammar_panel};
use crate::language::term;
use crate::window::file_action::TreeFileAction;
use crate::window::{Services, fields, theme};
use crate::work::notes;

/// The parameters that a designer needs first, of any model. The others are folded away.
const FIRST_OF_BRANCHES: &[&str] = &[
    "strands",
    "trunk_length",
    "thickness",
    "straightness",
    "rounding",
    "writhe",
    "ground",
    "scale",
    "crown",
    "bole",
    "stoutness",
    "attraction",
    "years",
    "shoot",
    "tilt",
    "rigidity",
    "phototropism",
];
const FIRST_OF_FOLIAGE: &[&str] = &[
    "leaves_per_twig",
    "leaves",
    "leaf_size",
    "leaf_droop",
    "leaf_outline",
    "spray_spread",
    "leaf_colour",
    "autumn_colour",
];

/// A model's parameters, without those that its editor on the right shows.
fn shape_fields(shape: &mut Shape) -> impl Iterator<Item = Field<'_>> {
    let notation = if let Shape::LSystem(lsystem) = shape { Some(lsystem.notation) } else { None };
    let fields = if matches!(shape, Shape::Components(_)) { Vec::new() } else { shape.fields() };
    fields.into_iter().filter(move |field| match (field.spec.name, notation) {
        (name, Some(notation)) => {
            grammar_panel::applies(name, notation) && !grammar_panel::FIELDS.contains(&name)
        }
        (name, None) => !(matches!(name, "sun" | "leaves") && matches!(field.value, Value::Group(_))),
    })
}

fn is_of_leaves(field: &Field<'_>) -> bool {
    field.spec.name.starts_with("leaf") || field.spec.name.starts_with("leaves")
}

/// A look lists the parameters of the foliage first, and then those of the bark.
fn starts_bark(field: &Field<'_>) -> bool {
    field.spec.name == "bark_pattern"
}

impl TreeWorkspace {
    /// The choice of a model, and those of its parameters that its editor does not have. True if another
    /// model was chosen.
    fn model_row(ui: &mut Ui, shape: &mut Shape, other_shapes: &mut Vec<Shape>) -> bool {
        let mut model = shape.describe()[0];
        let models = Shape::kinds()
            .into_iter()
            .map(|kind| kind.describe())
            .map(|[name, label, help]| (name, term(label).to_owned(), term(help)));
        fields::row(ui, tr!("common-model"), tr!("tree-species-how-branches-are-made"), |ui| {
            fields::combo_box(ui, "model", &mut model, models)
        });
        let changed = model != shape.describe()[0];
        if changed
            && let Some(other) =
                other_shapes.iter().cloned().chain(Shape::kinds()).find(|kind| kind.describe()[0] == model)
        {
            other_shapes.retain(|kept| kept.describe()[0] != shape.describe()[0]);
            other_shapes.push(std::mem::replace(shape, other));
        }
        changed
    }

    pub(super) fn sliders(&mut self, ui: &mut Ui, services: &mut Services) {
        let species = &mut self.document.species;
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            self.gallery.open |=
                theme::button(ui, tr!("tree-species-gallery"), tr!("tree-species-pick-species-to-start"));
            let name = egui::TextEdit::singleline(&mut species.name)
                .font(egui::TextStyle::Heading)
                .desired_width(f32::INFINITY);
            ui.add(name).on_hover_text(tr!("tree-species-species-name-in-forest"));
        });
        fields::row(ui, tr!("tree-species-random-seed"), tr!("tree-species-picks-one-tree-of"), |ui| {
            let seed = ui.add(fields::number(&mut species.individual.seed).speed(0.1));
            if theme::button(ui, tr!("tree-species-next"), tr!("tree-species-show-another-tree-of")) {
                species.individual.seed = species.individual.seed.wrapping_add(1);
            }
            seed
        });
        ui.horizontal(|ui| {
            for (sheet, label, help) in [
                (
                    Sheet::Individuals,
                    tr!("tree-species-individuals"),
                    tr!("tree-species-several-trees-of-this"),
                ),
                (Sheet::Mutations, tr!("tree-species-mutations"), tr!("tree-species-random-changes-to-this")),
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
                _ = ui.label(
                    egui::RichText::new(notes::for_window(note))
                        .color(theme::adapt(ui, theme::WARNING))
                        .size(11.5),
                )
            });
            theme::section(ui, tr!("tree-species-branches"), term(species.shape.describe()[2]), true, |ui| {
                model_changed = Self::model_row(ui, &mut species.shape, &mut self.other_shapes);
                let is_short = matches!(species.shape, Shape::LSystem(_));
                let own = shape_fields(&mut species.shape).filter(|field| !is_of_leaves(field));
                if is_short {
                    fields::show(ui, own)
                } else {
                    fields::show_first(ui, own, FIRST_OF_BRANCHES)
                };
            });
            // A plant of components has leaves of its own.
            if !matches!(species.shape, Shape::Components(_)) {
                theme::section(
                    ui,
                    tr!("tree-species-foliage"),
                    tr!("tree-species-foliage-help"),
                    true,
                    |ui| {
                        let has_image = species.look.leaf_image.is_some();
                        let look = species.look.fields().into_iter().take_while(|field| !starts_bark(field));
                        let own = look.filter(|field| has_image || field.spec.name != "leaf_cutoff");
                        let own = shape_fields(&mut species.shape).filter(is_of_leaves).chain(own);
                        image_wanted = fields::show_first(ui, own, FIRST_OF_FOLIAGE);
                    },
                );
            }
            theme::section(ui, tr!("tree-species-bark"), tr!("tree-species-bark-help"), false, |ui| {
                let is_lobed = species.look.lobes > 0;
                let own = species.look.fields().into_iter().skip_while(|field| !starts_bark(field));
                image_wanted = image_wanted
                    .or(fields::show(ui, own.filter(|field| is_lobed || field.spec.name != "lobe_depth")));
            });
            theme::section(ui, tr!("common-ecology"), term(Ecology::HELP), false, |ui| {
                let before = species.ecology.clone();
                fields::show(ui, species.ecology.fields());
                species.ecology.keep_ages_in_order(&before);
            });
            theme::section(
                ui,
                tr!("tree-species-description"),
                tr!("tree-species-line-about-species-shown"),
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
