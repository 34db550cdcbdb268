//! The Species tab's settings for the classic model: each species' ecology, and the rules.

use eco_core::forest::{EcologyOverrides, Forest, Rules, Scenario};
use eco_core::parameter::Parameters;
use egui::Ui;

use super::niche::{self, Histograms};
use crate::language::term;
use crate::window::forest::simulation::Snapshot;
use crate::window::{fields, theme};
use crate::work::memo::{Memo, Shared};

#[derive(Default)]
pub struct ClassicSettings {
    /// The name of the species whose ecology is shown.
    edited: String,
    histograms: Memo<Shared<Forest>, Histograms>,
}

impl ClassicSettings {
    /// `saved` is the scenario as it was opened or last saved.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scenario: &mut Scenario,
        saved: &Scenario,
        snapshot: Option<&Snapshot>,
    ) {
        theme::section(ui, tr!("common-ecology"), tr!("forest-species-how-species-lives-in"), false, |ui| {
            snapshot.into_iter().for_each(|snapshot| self.ecology(ui, scenario, saved, snapshot))
        });
        theme::section(ui, tr!("forest-species-rules"), term(Rules::HELP), true, |ui| {
            _ = fields::show(ui, scenario.rules.fields())
        });
    }

    fn ecology(&mut self, ui: &mut Ui, scenario: &mut Scenario, saved: &Scenario, snapshot: &Snapshot) {
        let all = &snapshot.base_species;
        let Some(own) = all.iter().find(|species| species.name == self.edited).or(all.first()) else {
            return drop(ui.weak(tr!("forest-species-tick-species-first")));
        };
        self.edited.clone_from(&own.name);
        let ecology_in = |scenario: &Scenario| scenario.changed(std::slice::from_ref(own)).remove(0).ecology;
        let before = ecology_in(scenario);
        let opened = ecology_in(saved);
        let mut ecology = before.clone();
        ui.horizontal(|ui| {
            let mark = |name: &String| {
                if scenario.changes.get(name) != saved.changes.get(name) {
                    tr!("forest-species-changed", name = term(name))
                } else {
                    term(name).to_owned()
                }
            };
            fields::combo_box(
                ui,
                "edited",
                &mut self.edited,
                all.iter()
                    .map(|species| (species.name.clone(), mark(&species.name), term(&species.description))),
            )
            .on_hover_text(tr!("forest-species-species-to-edit"));
            if theme::button_if(
                ui,
                ecology != opened,
                tr!("forest-species-revert"),
                tr!("forest-species-go-back-to-values"),
            ) {
                ecology = opened;
            }
        });
        let others: Vec<_> =
            snapshot.results.species.iter().filter(|species| species.name != own.name).collect();
        niche::show(
            ui,
            &mut ecology,
            &others,
            self.histograms
                .get_or_insert_with(snapshot.results.forest.clone(), |forest| Histograms::of(forest)),
        );
        let graded_shade = scenario.rules.shade;
        let is_shown = |name: &str| {
            name != "chart_colour" && (graded_shade || !matches!(name, "shade_cast" | "shade_tolerance"))
        };
        fields::show(ui, ecology.fields().into_iter().filter(|field| is_shown(field.spec.name)));
        if ecology != before {
            ecology.keep_ages_in_order(&before);
            scenario.changes.insert(own.name.clone(), EcologyOverrides::between(&own.ecology, &ecology));
            scenario.changes.retain(|_, changes| !changes.is_empty());
        }
    }
}
