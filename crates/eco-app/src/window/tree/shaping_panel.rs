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
use crate::language::{fixed, term};
use crate::window::file_action::TreeFileAction;
use crate::window::{Services, fields, theme};

/// A starting point: its label, its help, what it sets, and what takes that off again.
type Recipe = (&'static str, &'static str, fn(&mut Shaping), fn(&mut Shaping));

fn recipes() -> [Recipe; 4] {
    [
        (
            tr!("shaping-clump"),
            tr!("shaping-three-trunks-from-one"),
            |shaping| shaping.stool.trunks = 3,
            |shaping| shaping.stool = Stool::default(),
        ),
        (
            tr!("shaping-windswept"),
            tr!("shaping-bent-and-stunted-on"),
            |shaping| {
                shaping.posture.lean = 3.0;
                shaping.posture.wind = 0.9;
            },
            |shaping| shaping.posture = Posture::default(),
        ),
        (
            tr!("shaping-snag"),
            tr!("shaping-standing-dead-tree-with"),
            |shaping| {
                shaping.damage.dead = 1.0;
                shaping.damage.broken = 0.9;
            },
            |shaping| shaping.damage = Damage::default(),
        ),
        (
            tr!("shaping-hedge"),
            tr!("shaping-clipped-to-box-of"),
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
    ]
}

/// A group's title with its switch, and under that `contents`.
fn group(ui: &mut Ui, title: &str, help: &str, enabled: &mut bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    ui.checkbox(enabled, egui::RichText::new(title).strong())
        .on_hover_text(tr!("shaping-untick-it-to-switch-it", help));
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
        fields::row(ui, term(spec.label), term(spec.help), |ui| {
            let mut shown_m = size_m.unwrap_or((measured_m * 10.0).round() / 10.0);
            let number = ui.add_sized(
                [76.0, ui.spacing().interact_size.y],
                fields::number(&mut shown_m).range(spec.limits.0..=spec.limits.1).speed(0.05).suffix(" m"),
            );
            if number.changed() {
                *size_m = Some(shown_m);
            }
            if size_m.is_none() {
                ui.weak(tr!("shaping-as-it-grew"));
            } else if theme::button(ui, tr!("shaping-unset"), tr!("shaping-let-tree-have-size")) {
                *size_m = None;
            }
            number
        });
    }
}

fn describe(edit: &LimbEdit) -> String {
    let angle = glam::Vec3::from(edit.bend).length();
    let changes = [
        edit.cut.then(|| tr!("shaping-cut-at", percent = fixed(100.0 * edit.at, 0))),
        (angle > 0.0).then(|| tr!("shaping-bent", angle = fixed(angle, 0))),
        (edit.length != 1.0).then(|| tr!("shaping-length", length = edit.length)),
        (edit.thickness != 1.0).then(|| tr!("shaping-thickness", thickness = edit.thickness)),
    ];
    let numbers = Vec::from_iter(edit.limb.iter().skip(1).map(|number| (number + 1).to_string()));
    let name = if numbers.is_empty() {
        tr!("shaping-trunk").to_owned()
    } else {
        tr!("shaping-limb", path = numbers.join("."))
    };
    format!("{name}: {}", Vec::from_iter(changes.into_iter().flatten()).join(", "))
}

/// Returns the index of the edit under the pointer.
fn edit_rows(ui: &mut Ui, edits: &mut Vec<LimbEdit>, mature: Option<&Skeleton>) -> Option<usize> {
    if edits.is_empty() {
        return None;
    }
    ui.separator();
    ui.strong(tr!("shaping-limbs"));
    let tree = mature.map(|mature| (mature, Limbs::of(mature)));
    let mut hovered = None;
    let mut removed = None;
    for (index, edit) in edits.iter_mut().enumerate() {
        let row = ui.horizontal_wrapped(|ui| {
            let label = describe(edit);
            ui.checkbox(&mut edit.enabled, label).on_hover_text(tr!("shaping-untick-it-to-switch"));
            removed =
                removed
                    .or(theme::button(ui, tr!("common-remove"), tr!("shaping-remove-this-edit"))
                        .then_some(index));
            if tree.as_ref().is_some_and(|(mature, limbs)| mature.limb_of(limbs, edit).is_none()) {
                theme::warning(ui, tr!("shaping-its-limb-is-gone"))
                    .on_hover_text(tr!("shaping-this-tree-has-no"));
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
            for (label, help, apply, remove) in recipes() {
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
            if theme::button_if(
                ui,
                *shaping != Shaping::default(),
                tr!("shaping-clear"),
                tr!("shaping-take-all-shaping-off"),
            ) {
                *shaping = Shaping::default();
            }
        });
        self.tools.hovered_edit = edit_rows(ui, &mut shaping.edits, info.map(|info| &*info.geometry.mature));
        let mut is_sized = shaping.size.enabled;
        group(ui, tr!("common-size"), term(Size::HELP), &mut is_sized, |ui| {
            size_rows(ui, &mut shaping.size, &extents)
        });
        shaping.size.enabled = is_sized;
        plain_group(ui, tr!("shaping-crown-envelope"), term(CrownEnvelope::HELP), &mut shaping.envelope);
        self.fit_rows(ui, services, &extents);
        let shaping = &mut self.document.species.shaping;
        plain_group(ui, tr!("shaping-posture"), term(Posture::HELP), &mut shaping.posture);
        plain_group(ui, tr!("shaping-stool"), term(Stool::HELP), &mut shaping.stool);
        plain_group(ui, tr!("shaping-damage"), term(Damage::HELP), &mut shaping.damage);
    }

    fn fit_rows(&mut self, ui: &mut Ui, services: &mut Services, extents: &Extents) {
        ui.separator();
        ui.strong(tr!("shaping-fit-graphs"));
        let species = &self.document.species;
        let is_strand = matches!(species.shape, Shape::Strand(_));
        let can_start = is_strand && !self.fitter.is_running();
        let envelope = size_tools::envelope_outline(&species.shaping, extents);
        ui.horizontal_wrapped(|ui| {
            let help = tr!("shaping-search-for-graphs-with");
            if theme::button_if(ui, can_start && envelope.is_some(), tr!("shaping-to-envelope"), help) {
                envelope.into_iter().for_each(|outline| self.fitter.start(species, Target::Outline(outline)));
            }
            let help = tr!("shaping-same-for-image-of");
            if theme::button_if(ui, can_start, tr!("shaping-to-silhouette"), help) {
                Self::ask_for_image(ui.ctx(), services, TreeFileAction::Silhouette);
            }
            if self.photograph.is_some() {
                self.photograph.take_if(|_| {
                    theme::button(ui, tr!("shaping-remove-photograph"), tr!("shaping-show-lawn-again"))
                });
            } else if theme::button(
                ui,
                tr!("shaping-trace-photograph"),
                tr!("shaping-stand-photograph-behind-tree"),
            ) {
                Self::ask_for_image(ui.ctx(), services, TreeFileAction::Photograph);
                self.tools.tool = Tool::Outline;
            }
        });
        if !is_strand {
            ui.weak(tr!("shaping-only-strand-tree-has"));
        }
        self.photograph.iter_mut().for_each(|photograph| photograph.rows(ui));
    }
}
