//! The Shaping tab: size, crown envelope, fitting, posture, trunks, damage and the edits of single limbs.

use eco_core::parameter::{Parameters, Value};
use eco_core::tree::{
    CrownEnvelope, Damage, EnvelopeForm, Extents, LimbEdit, Limbs, Posture, Shape, Shaping, Size, Skeleton,
    Stool,
};
use egui::Ui;

use super::fitting::Target;
use super::tools::Tool;
use super::{TreeWorkspace, size_tools};
use crate::window::file_action::TreeFileAction;
use crate::window::{Services, fields, theme};

/// A starting point: its label, its help, what it sets, and what takes that off again.
type Recipe = (&'static str, &'static str, fn(&mut Shaping), fn(&mut Shaping));

const RECIPES: [Recipe; 4] = [
    (
        "Clump",
        "Three trunks from one stool.",
        |shaping| shaping.stool.trunks = 3,
        |shaping| shaping.stool = Stool::default(),
    ),
    (
        "Windswept",
        "Bent, and stunted on the windward side.",
        |shaping| {
            shaping.posture.lean = 3.0;
            shaping.posture.wind = 0.9;
        },
        |shaping| shaping.posture = Posture::default(),
    ),
    (
        "Snag",
        "A standing dead tree with a broken top.",
        |shaping| {
            shaping.damage.dead = 1.0;
            shaping.damage.broken = 0.9;
        },
        |shaping| shaping.damage = Damage::default(),
    ),
    (
        "Hedge",
        "Clipped to a box of 3 by 1.2 m, and 1.8 m high. It takes other shaping off.",
        |shaping| {
            *shaping = Shaping::default();
            shaping.envelope.form = EnvelopeForm::Box;
            shaping.envelope.tightness = 1.0;
            shaping.envelope.depth = 0.4;
            shaping.size.height = Some(1.8);
            shaping.size.width = Some(3.0);
            shaping.size.crown_base = Some(0.05);
        },
        |shaping| *shaping = Shaping::default(),
    ),
];

/// A group's title with its switch, and under that `contents`.
fn group(ui: &mut Ui, title: &str, help: &str, enabled: &mut bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    ui.checkbox(enabled, egui::RichText::new(title).strong())
        .on_hover_text(format!("{help} Untick it to switch it off and keep its values."));
    if *enabled {
        contents(ui);
    }
}

/// A group whose first field is its switch.
fn plain_group(ui: &mut Ui, title: &str, help: &str, parameters: &mut dyn Parameters) {
    let mut rows = parameters.fields().into_iter();
    if let Some(Value::Flag(enabled)) = rows.next().map(|field| field.value) {
        group(ui, title, help, enabled, |ui| _ = fields::show(ui, rows));
    }
}

/// Each size shows what the tree measures until it is set.
fn size_rows(ui: &mut Ui, size: &mut Size, extents: &Extents) {
    let measured = [extents.high.y, extents.width_m(), extents.low.y];
    for (field, measured_m) in size.fields().into_iter().skip(1).zip(measured) {
        let Value::Optional(size_m) = field.value else { continue };
        let spec = field.spec;
        fields::row(ui, spec.label, spec.help, |ui| {
            let mut shown_m = size_m.unwrap_or((measured_m * 10.0).round() / 10.0);
            let number = ui.add_sized(
                [76.0, ui.spacing().interact_size.y],
                fields::number(&mut shown_m).range(spec.limits.0..=spec.limits.1).speed(0.05).suffix(" m"),
            );
            if number.changed() {
                *size_m = Some(shown_m);
            }
            if size_m.is_none() {
                ui.weak("as it grew");
            } else if theme::button(ui, "Unset", "Let the tree have the size that it grows to.") {
                *size_m = None;
            }
            number
        });
    }
}

fn describe(edit: &LimbEdit) -> String {
    let angle = glam::Vec3::from(edit.bend).length();
    let changes = [
        edit.cut.then(|| format!("cut at {:.0}%", 100.0 * edit.at)),
        (angle > 0.0).then(|| format!("bent {angle:.0}°")),
        (edit.length != 1.0).then(|| format!("length × {}", edit.length)),
        (edit.thickness != 1.0).then(|| format!("thickness × {}", edit.thickness)),
    ];
    let numbers = Vec::from_iter(edit.limb.iter().skip(1).map(|number| (number + 1).to_string()));
    let name = if numbers.is_empty() { "Trunk".to_owned() } else { format!("Limb {}", numbers.join(".")) };
    format!("{name}: {}", Vec::from_iter(changes.into_iter().flatten()).join(", "))
}

/// Returns the index of the edit under the pointer.
fn edit_rows(ui: &mut Ui, edits: &mut Vec<LimbEdit>, mature: Option<&Skeleton>) -> Option<usize> {
    if edits.is_empty() {
        return None;
    }
    ui.separator();
    ui.strong("Limbs");
    let tree = mature.map(|mature| (mature, Limbs::of(mature)));
    let mut hovered = None;
    let mut removed = None;
    for (index, edit) in edits.iter_mut().enumerate() {
        let row = ui.horizontal_wrapped(|ui| {
            let label = describe(edit);
            ui.checkbox(&mut edit.enabled, label).on_hover_text("Untick it to switch the edit off.");
            removed = removed.or(theme::button(ui, "Remove", "Remove this edit.").then_some(index));
            if tree.as_ref().is_some_and(|(mature, limbs)| mature.limb_of(limbs, edit).is_none()) {
                ui.colored_label(theme::WARNING, "Its limb is gone.")
                    .on_hover_text("This tree has no such limb now. The edit applies again if it returns.");
            }
        });
        hovered = hovered.or(row.response.contains_pointer().then_some(index));
    }
    removed.into_iter().for_each(|index| _ = edits.remove(index));
    hovered
}

impl TreeWorkspace {
    pub(super) fn shaping_panel(&mut self, ui: &mut Ui, services: &mut Services) {
        let info = self.viewport.renderer.frame_info();
        let extents = info.map(|info| info.geometry.extents).unwrap_or_default();
        let shaping = &mut self.document.species.shaping;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (label, help, apply, remove) in RECIPES {
                let mut applied = shaping.clone();
                apply(&mut applied);
                let was_on = applied == *shaping;
                let mut is_on = was_on;
                theme::toggle(ui, &mut is_on, label, help);
                match (was_on, is_on) {
                    (false, true) => *shaping = applied,
                    (true, false) => remove(shaping),
                    _ => {}
                }
            }
            if theme::button_if(ui, *shaping != Shaping::default(), "Clear", "Take all shaping off.") {
                *shaping = Shaping::default();
            }
        });
        self.tools.hovered_edit = edit_rows(ui, &mut shaping.edits, info.map(|info| &*info.geometry.mature));
        let mut is_sized = shaping.size.enabled;
        group(ui, "Size", Size::HELP, &mut is_sized, |ui| size_rows(ui, &mut shaping.size, &extents));
        shaping.size.enabled = is_sized;
        plain_group(ui, "Crown envelope", CrownEnvelope::HELP, &mut shaping.envelope);
        self.fit_rows(ui, services, &extents);
        let shaping = &mut self.document.species.shaping;
        plain_group(ui, "Posture", Posture::HELP, &mut shaping.posture);
        plain_group(ui, "Stool", Stool::HELP, &mut shaping.stool);
        plain_group(ui, "Damage", Damage::HELP, &mut shaping.damage);
    }

    fn fit_rows(&mut self, ui: &mut Ui, services: &mut Services, extents: &Extents) {
        ui.separator();
        ui.strong("Fit the graphs");
        let species = &self.document.species;
        let is_strand = matches!(species.shape, Shape::Strand(_));
        let can_start = is_strand && !self.fitter.is_running();
        let envelope = size_tools::envelope_outline(&species.shaping, extents);
        ui.horizontal_wrapped(|ui| {
            let help = "Search for graphs with which a strand tree grows into the envelope by itself. Draw one first, or pick a form.";
            if theme::button_if(ui, can_start && envelope.is_some(), "To the envelope", help) {
                envelope.into_iter().for_each(|outline| self.fitter.start(species, Target::Outline(outline)));
            }
            let help = "The same for an image of a tree: dark on light, or opaque on clear, with its foot at the bottom.";
            if theme::button_if(ui, can_start, "To a silhouette…", help) {
                Self::ask_for_image(ui.ctx(), services, TreeFileAction::Silhouette);
            }
            if self.photograph.is_some() {
                self.photograph.take_if(|_| theme::button(ui, "Remove the photograph", "Show the lawn again."));
            } else if theme::button(ui, "Trace a photograph…", "Stand a photograph behind the tree, and draw its outline.") {
                Self::ask_for_image(ui.ctx(), services, TreeFileAction::Photograph);
                self.tools.tool = Tool::Outline;
            }
        });
        if !is_strand {
            ui.weak("Only a strand tree has graphs to fit.");
        }
        self.photograph.iter_mut().for_each(|photograph| photograph.rows(ui));
    }
}
