//! How the tree is shown, apart from the species itself. None of this is saved with the species.

use eco_core::Individual;
use eco_core::parameter::Choice;
use eco_core::tree::Season;
use eco_core::tree::{Detail, Order};
use eco_render::{Shading, Wind};
use egui::{Key, Ui};

use crate::language::term;
use crate::window::viewport::key_pressed;
use crate::window::{fields, theme};
use crate::work::tree_export::{DEFAULT_WIND, MAX_LEVELS};
use crate::work::wording;

const GROWTH_DURATION_S: f32 = 9.0;
const TURNTABLE_PERIOD_S: f32 = 16.0;
/// The age from which the growth animation starts, as a fraction of full size.
const SEEDLING_AGE: f32 = 0.02;
const DEFAULT_TRIANGLE_BUDGET: u32 = 20_000;
/// A stalled frame advances an animation by no more than this.
const MAX_TIME_STEP_S: f32 = 0.25;

pub struct Settings {
    /// The levels of a Weber-Penn tree, or the year of a light-driven one, if not all.
    pub shown_up_to: Option<u32>,
    pub growing: bool,
    /// The triangle budget, which is kept while it is not in force.
    triangles: u32,
    is_limited: bool,
    pub level: u32,
    pub shading: Shading,
    pub leaves: bool,
    pub scale: bool,
    pub turntable: bool,
    pub wind_on: bool,
    pub wind: Wind,
}

impl Default for Settings {
    fn default() -> Self {
        let mut wind = Wind::default();
        (wind.steady, wind.gusts) = DEFAULT_WIND;
        let shading = Shading::Lit;
        Self {
            shown_up_to: None,
            growing: false,
            triangles: DEFAULT_TRIANGLE_BUDGET,
            is_limited: false,
            level: 0,
            shading,
            leaves: true,
            scale: true,
            turntable: false,
            wind_on: false,
            wind,
        }
    }
}

impl Settings {
    pub fn budget(&self) -> Option<u32> {
        self.is_limited.then_some(self.triangles)
    }

    pub fn is_animated(&self) -> bool {
        self.growing || self.turntable || self.wind_on
    }

    /// The degrees that the turntable turns in this frame.
    pub fn turntable_degrees(&self, ui: &Ui) -> f32 {
        if self.turntable { 360.0 * elapsed_s(ui) / TURNTABLE_PERIOD_S } else { 0.0 }
    }

    fn toggle_growth(&mut self, individual: &mut Individual) {
        self.growing = !self.growing;
        if self.growing && individual.age >= 1.0 {
            individual.age = SEEDLING_AGE;
        }
    }

    /// Handles the shortcuts, and advances the animations by one frame.
    pub fn advance(&mut self, ui: &Ui, individual: &mut Individual) {
        self.leaves ^= key_pressed(ui, Key::L);
        self.wind_on ^= key_pressed(ui, Key::W);
        self.turntable ^= key_pressed(ui, Key::T);
        if key_pressed(ui, Key::N) {
            individual.seed = individual.seed.wrapping_add(1);
        }
        if key_pressed(ui, Key::Space) {
            self.toggle_growth(individual);
        }
        if self.growing {
            individual.age = (individual.age + elapsed_s(ui) / GROWTH_DURATION_S).min(1.0);
            self.growing = individual.age < 1.0;
        }
        if self.wind_on {
            self.wind.time_s = (self.wind.time_s + elapsed_s(ui)) % Wind::LOOP_S;
        }
    }

    pub fn age_bar(&mut self, ui: &mut Ui, individual: &mut Individual) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            if theme::button(
                ui,
                if self.growing { tr!("common-pause") } else { tr!("settings-grow") },
                tr!("settings-play-trees-growth-from"),
            ) {
                self.toggle_growth(individual);
            }
            let half = egui::vec2(0.45 * ui.available_width(), ui.spacing().interact_size.y);
            ui.allocate_ui(half, |ui| {
                let label = ui.label(tr!("common-age"));
                fields::plain_slider(ui, &mut individual.age, 0.0..=1.0)
                    .labelled_by(label.id)
                    .on_hover_text(tr!("settings-from-0-seed-to"));
            });
            let label = ui.label(tr!("common-year"));
            let before = individual.time_of_year();
            ui.add_sized([42.0, half.y], egui::Label::new(egui::RichText::new(wording::date(before)).weak()));
            let mut month = before.0;
            fields::plain_slider(ui, &mut month, 1.0..=13.0)
                .labelled_by(label.id)
                .on_hover_text(tr!("settings-time-of-year-1"));
            if month != before.0 {
                individual.month = Some(month);
            }
        });
    }

    pub fn budget_row(&mut self, ui: &mut Ui) {
        fields::row(ui, tr!("settings-mesh-quality"), tr!("settings-most-triangles-that-tree"), |ui| {
            let row = fields::segmented_control(
                ui,
                &mut self.is_limited,
                [
                    (false, tr!("settings-full"), tr!("settings-every-twig-and-leaf")),
                    (true, tr!("settings-budget"), tr!("settings-fewer-twigs-and-fewer")),
                ],
            );
            if self.is_limited {
                let number = fields::number(&mut self.triangles)
                    .range(Detail::MIN_BUDGET..=10_000_000)
                    .speed(100)
                    .suffix(tr!("settings-triangles"));
                ui.add(number).on_hover_text(tr!("settings-drag-or-click-to"));
            }
            row
        });
    }

    pub fn show(&mut self, ui: &mut Ui, individual: &mut Individual) {
        fields::row(ui, tr!("common-season"), tr!("settings-time-of-year-evergreens"), |ui| {
            let mut named = individual.month.is_none().then_some(individual.season);
            let options = Season::ALL.iter().zip(individual.season.options());
            let control = fields::segmented_control(
                ui,
                &mut named,
                options.map(|(season, (name, help))| (Some(*season), term(name), term(help))),
            );
            if let Some(season) = named {
                (individual.season, individual.month) = (season, None);
            }
            control
        });
        let shadings = [
            (Shading::Lit, tr!("settings-lit"), tr!("settings-in-sun-and-shade")),
            (Shading::Unlit, tr!("settings-unlit"), tr!("settings-textures-alone-with-lighting")),
            (Shading::Wireframe, tr!("settings-wireframe"), tr!("settings-edges-of-triangles")),
            (
                Shading::ByOrder(Order::Gravelius),
                tr!("settings-by-g"),
                tr!("settings-colour-each-branch-by-its"),
            ),
            (Shading::ByOrder(Order::Weibull), tr!("settings-by-w"), tr!("settings-colour-each-branch-by")),
        ];
        fields::row(ui, tr!("settings-shading"), tr!("settings-how-trees-surfaces-are"), |ui| {
            fields::segmented_control(ui, &mut self.shading, shadings)
        });
        self.budget_row(ui);
        let names = Vec::from_iter(
            (0..MAX_LEVELS).map(|level| format!("{}{level}", if level == 0 { "LOD " } else { "" })),
        );
        let levels = (0..)
            .zip(&names)
            .map(|(level, name)| (level, name.as_str(), tr!("settings-each-level-has-quarter")));
        fields::row(ui, tr!("settings-level-of-detail"), tr!("settings-meshes-that-game-shows"), |ui| {
            fields::segmented_control(ui, &mut self.level, levels)
        });
        fields::row(ui, tr!("common-show"), tr!("settings-what-is-drawn-and"), |ui| {
            let toggles = ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                theme::toggle(
                    ui,
                    &mut self.leaves,
                    tr!("common-leaves"),
                    tr!("settings-show-or-hide-foliage"),
                );
                theme::toggle(ui, &mut self.scale, tr!("settings-scale"), tr!("settings-ruler-and-figure-1"));
                theme::toggle(
                    ui,
                    &mut self.turntable,
                    tr!("common-turntable"),
                    tr!("settings-orbit-tree-slowly-t"),
                );
                theme::toggle(ui, &mut self.wind_on, tr!("common-wind"), tr!("settings-animate-wind-w"));
            });
            toggles.response
        });
        if self.wind_on {
            fields::row(ui, tr!("settings-steady-wind"), tr!("settings-how-hard-wind-leans"), |ui| {
                fields::plain_slider(ui, &mut self.wind.steady, 0.0..=1.0)
            });
            fields::row(ui, tr!("settings-gusts"), tr!("settings-how-hard-it-swings"), |ui| {
                fields::plain_slider(ui, &mut self.wind.gusts, 0.0..=1.0)
            });
        }
    }
}

fn elapsed_s(ui: &Ui) -> f32 {
    ui.input(|input| input.unstable_dt.min(MAX_TIME_STEP_S))
}
