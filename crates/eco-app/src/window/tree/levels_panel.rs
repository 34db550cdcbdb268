//! A Weber-Penn tree's levels, a tab each, and its leaves.

use eco_core::parameter::{Parameters, Value};
use eco_core::tree::{Leaves, Level, WeberPennShape};
use egui::Ui;

use crate::language::term;
use crate::window::{fields, theme};

#[derive(Default)]
pub struct LevelsPanel {
    /// A level, or past the last of them the leaves.
    tab: usize,
}

impl LevelsPanel {
    /// `shown` is the number of levels that the viewport shows, if not all.
    pub fn show(&mut self, ui: &mut Ui, shape: &mut WeberPennShape, shown: &mut Option<u32>) {
        let count = shape.levels.len();
        ui.add_space(6.0);
        ui.horizontal_wrapped(|ui| {
            let levels = Level::NAMES.iter().take(count).map(|[_, label]| (term(label), term(Level::HELP)));
            self.tab = self.tab.min(count);
            fields::segmented_control(
                ui,
                &mut self.tab,
                (0..)
                    .zip(levels.chain([(tr!("common-leaves"), term(Leaves::HELP))]))
                    .map(|(tab, (label, help))| (tab, label, help)),
            );
            if theme::button_if(
                ui,
                count < Level::MAX_COUNT,
                tr!("levels-add-level"),
                tr!("levels-put-finer-branches-on"),
            ) {
                let mut level = Level::default();
                level.count = 6;
                level.segments = 2;
                level.curve_variation = 60.0;
                self.tab = count;
                shape.levels.push(level);
            }
            if theme::button_if(
                ui,
                count > 1,
                tr!("levels-remove-last-level"),
                tr!("levels-remove-finest-branches"),
            ) {
                shape.levels.pop();
            }
        });
        let stages = Level::NAMES.iter().take(count).zip(1..).map(|([name, _], stage)| {
            (
                Some(stage),
                if stage == 1 { tr!("levels-trunk-only") } else { term(name) },
                tr!("levels-show-stems-up-to"),
            )
        });
        fields::row(ui, tr!("levels-show-up-to"), tr!("levels-design-one-level-at"), |ui| {
            fields::segmented_control(
                ui,
                shown,
                stages.chain([(None, tr!("levels-all"), tr!("levels-whole-tree"))]),
            )
        });
        ui.separator();

        let is_trunk = self.tab == 0;
        let tab_fields =
            shape.levels.get_mut(self.tab).map_or_else(|| shape.leaves.fields(), Parameters::fields);
        let flat = tab_fields
            .into_iter()
            .flat_map(|field| if let Value::Group(fields) = field.value { fields } else { vec![field] });
        fields::show(
            ui,
            flat.filter(|field| {
                !(is_trunk && matches!(field.spec.name, "whorls" | "spread" | "alternate" | "down_gradient"))
            }),
        );
    }
}
