//! The Organs tab: the flowers, fruit and cones of a species, and the editor of the chosen one.

use eco_core::Species;
use eco_core::parameter::Parameters;
use eco_core::tree::components::Kind;
use eco_core::tree::{Month, Organ, Shape};
use egui::Ui;

use super::components::{ComponentEditor, Inspector};
use crate::language::{sentence, term};
use crate::window::{fields, theme};

/// How far through its life an organ is shown when it is chosen out of its season.
const FIRST_LIFE: f32 = 0.5;

#[derive(Default)]
pub struct OrgansPanel {
    pub editor: ComponentEditor,
    chosen: usize,
    /// Whether the viewport shows the organ alone, and not the tree.
    is_alone: bool,
    bearing: Inspector,
}

impl OrgansPanel {
    /// The organ that the viewport shows in place of the tree, and how far through its life it is.
    pub fn shown_alone<'a>(&self, species: &'a Species) -> Option<(&'a Organ, f32)> {
        let organ = species.organs.get(self.chosen).filter(|_| self.is_alone)?;
        Some((organ, organ.bearing.life_at(species.individual.time_of_year().0, 0.0)?))
    }

    /// The plant that stands for the organ that is shown alone.
    pub fn preview(&self, species: &Species) -> Option<Species> {
        let (organ, life) = self.shown_alone(species)?;
        let mut preview = Species::default();
        preview.shape = Shape::Components(organ.on_stalk());
        preview.individual.age = life;
        Some(preview)
    }

    pub fn show(&mut self, ui: &mut Ui, species: &mut Species) {
        let before = (self.chosen, self.is_alone, species.organs.len());
        self.list(ui, &mut species.organs);
        let Some(organ) = species.organs.get_mut(self.chosen) else {
            ui.weak(tr!("organs-this-species-bears-no"));
            return;
        };
        fields::row(ui, tr!("organs-name"), tr!("organs-what-organ-and-its"), |ui| {
            ui.add(egui::TextEdit::singleline(&mut organ.name).desired_width(f32::INFINITY))
        });
        fields::row(ui, tr!("common-show"), tr!("organs-what-view-shows"), |ui| {
            let views = [
                (true, tr!("organs-alone"), tr!("organs-organ-close-up")),
                (false, tr!("organs-on-tree"), tr!("organs-tree-with-its-organs")),
            ];
            fields::segmented_control(ui, &mut self.is_alone, views)
        });

        let now = organ.bearing.life_at(species.individual.time_of_year().0, 0.0);
        let mut life = now.unwrap_or(0.0);
        let help = tr!("organs-from-bud-to-fall");
        fields::row(ui, tr!("organs-life"), help, |ui| fields::plain_slider(ui, &mut life, 0.0..=0.999));
        let is_moved = life != now.unwrap_or(0.0);
        theme::section(ui, tr!("organs-where-and-when"), term(eco_core::tree::Bearing::HELP), false, |ui| {
            self.bearing.fields(ui, organ.bearing.fields())
        });
        self.editor.show(ui, &mut organ.graph, flower_sized_kinds());

        let bearing = &species.organs[self.chosen].bearing;
        let is_newly_shown = before != (self.chosen, self.is_alone, species.organs.len());
        if is_moved || (is_newly_shown && now.is_none()) {
            let life = if is_moved { life } else { FIRST_LIFE };
            species.individual.month = Some(Month::wrapped(bearing.buds_in + life * bearing.lasts).0);
        }
    }

    fn list(&mut self, ui: &mut Ui, organs: &mut Vec<Organ>) {
        let before = (self.chosen, organs.len());
        ui.horizontal_wrapped(|ui| {
            for (index, organ) in organs.iter().enumerate() {
                ui.selectable_value(&mut self.chosen, index, term(&organ.name))
                    .on_hover_text(tr!("organs-edit-this-organ"));
            }
            ui.add_enabled_ui(organs.len() < Organ::MAX_KINDS, |ui| {
                let menu = ui.menu_button(tr!("organs-add-organ"), choose_organ);
                menu.response.on_hover_text(tr!("organs-add-empty-organ-or"));
                if let Some(organ) = menu.inner.flatten() {
                    (self.chosen, self.is_alone) = (organs.len(), true);
                    organs.push(organ);
                }
            });
            if self.chosen < organs.len()
                && theme::button(ui, tr!("organs-remove-organ"), tr!("organs-remove-chosen-organ"))
            {
                organs.remove(self.chosen);
            }
        });
        self.chosen = self.chosen.min(organs.len().saturating_sub(1));
        if before != (self.chosen, organs.len()) {
            self.editor = ComponentEditor::default();
        }
    }
}

fn choose_organ(ui: &mut Ui) -> Option<Organ> {
    static PRESETS: std::sync::LazyLock<Vec<(String, Organ)>> = std::sync::LazyLock::new(|| {
        let species = eco_io::presets::species_names().filter_map(eco_io::presets::species);
        let labelled = |Species { name, organs, .. }| {
            organs.into_iter().map(move |organ: Organ| (format!("{name}: {}", organ.name), organ))
        };
        species.flat_map(labelled).collect()
    });
    let mut chosen =
        theme::button(ui, tr!("organs-empty"), tr!("organs-organ-with-no-components")).then(|| {
            let mut organ = Organ::default();
            "flower".clone_into(&mut organ.name);
            organ
        });
    for (label, organ) in PRESETS.iter() {
        if theme::button(ui, &sentence(label), tr!("organs-add-copy-of-this")) {
            chosen = Some(organ.clone());
        }
    }
    chosen
}

/// One component of each kind, of the size that the parts of a flower have.
fn flower_sized_kinds() -> [Kind; 6] {
    Kind::all().map(|mut kind| {
        match &mut kind {
            Kind::Stem(stem) => (stem.length.value, stem.width.value) = (0.04, 0.002),
            Kind::Blade(blade) => (blade.length.value, blade.width.value) = (0.04, 0.026),
            Kind::Body(body) => (body.length.value, body.width.value) = (0.01, 0.01),
            Kind::Spiral(spiral) => spiral.radius.value = 0.01,
            _ => {}
        }
        kind
    })
}
