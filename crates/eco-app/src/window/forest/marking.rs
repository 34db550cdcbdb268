//! Marking by hand: trees are marked with a click, and the Mark tab shows what that takes and leaves.

use eco_core::forest::{
    Event, EventKind, Felling, Forest, Individual, Scenario, Stand, StandFigures, Thinning, ThinningMethod,
    TreeMark,
};
use eco_core::terrain::Area;
use egui::{Color32, Ui};

use super::outlines::OutlinePainter;
use super::simulation::Snapshot;
use super::timeline::Timeline;
use crate::window::{fields, theme};
use crate::work::memo::{Memo, Shared};
use crate::work::results::RunResults;
use crate::work::stand_figure::StandFigure;

const WATCHED_YEARS: u32 = 30;
const BREAST_HEIGHT_M: f32 = 1.3;
const FIGURES: [StandFigure; 5] =
    [StandFigure::Stems, StandFigure::BasalArea, StandFigure::Dq, StandFigure::Volume, StandFigure::Carbon];

#[derive(Clone, Copy, Default, PartialEq)]
enum Purpose {
    #[default]
    Fell,
    Keep,
}

impl Purpose {
    fn colour(self) -> Color32 {
        match self {
            Self::Fell => Color32::from_rgb(255, 84, 40),
            Self::Keep => Color32::from_rgb(120, 220, 255),
        }
    }
}

const PURPOSES: [(Purpose, &str, &str); 2] = [
    (Purpose::Fell, "To fell", "A click marks a tree in red, to be felled."),
    (Purpose::Keep, "Future tree", "A click marks a tree in blue, to be kept and given room."),
];

type Marks = Vec<(Individual, Purpose)>;

type BalanceKey = (Shared<Forest>, Area, Vec<u64>);

#[derive(Default)]
pub struct Marking {
    /// Whether a click in the viewport marks a tree.
    pub is_active: bool,
    purpose: Purpose,
    /// Those of felled trees stay, so that undoing the felling brings them back.
    marks: Marks,
    /// The marked trees that stand in a forest, at their size there.
    standing: Memo<(Shared<Forest>, Marks), Marks>,
    /// What felling the trees of these ids takes from an area, and what it leaves.
    balance: Memo<BalanceKey, Option<[StandFigures; 2]>>,
}

impl Marking {
    pub fn hint(&self) -> Option<&'static str> {
        self.is_active.then_some("Click a tree to mark it, and again to take the mark off.")
    }

    /// Saplings do not get in the way of marking.
    pub fn can_pick(&self, plant: &Individual) -> bool {
        !self.is_active || plant.dbh_cm.is_some_and(|dbh_cm| dbh_cm >= Stand::MIN_DBH_CM)
    }

    pub fn toggle(&mut self, tree: Individual) {
        let old =
            self.marks.iter().position(|(own, _)| own.id == tree.id).map(|index| self.marks.remove(index));
        if old.is_none_or(|(_, purpose)| purpose != self.purpose) {
            self.marks.push((tree, self.purpose));
        }
    }

    fn standing(&mut self, forest: &Shared<Forest>, wanted: Purpose) -> Vec<Individual> {
        let find = |(forest, marks): &(Shared<Forest>, Marks)| {
            marks
                .iter()
                .filter_map(|(tree, purpose)| Some((forest.find_individual(tree)?, *purpose)))
                .collect()
        };
        let standing = self.standing.get_or_insert_with((forest.clone(), self.marks.clone()), find);
        standing.iter().filter(|(_, purpose)| *purpose == wanted).map(|(tree, _)| *tree).collect()
    }

    /// Puts a pin on each marked tree: on its top if `on_top`, and otherwise at breast height.
    pub fn paint(&mut self, outlines: &OutlinePainter<'_>, forest: &Shared<Forest>, on_top: bool) {
        for purpose in [Purpose::Fell, Purpose::Keep] {
            for tree in self.standing(forest, purpose) {
                outlines.pin(
                    tree.place,
                    if on_top { tree.height_m } else { BREAST_HEIGHT_M },
                    purpose.colour(),
                );
            }
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        scenario: &mut Scenario,
        snapshot: &Snapshot,
        timeline: &mut Timeline,
    ) {
        let forest = &snapshot.results.forest;
        ui.label("Click trees in the view to mark them. Press Walk to go among them, with W A S D.");
        fields::segmented_control(ui, &mut self.purpose, PURPOSES);
        let [felled, kept] = [Purpose::Fell, Purpose::Keep].map(|purpose| self.standing(forest, purpose));
        ui.strong(format!("Marked: {} to fell, {} to keep", felled.len(), kept.len()));
        self.balance_table(ui, &snapshot.results, &felled);

        let (events, first_year) = snapshot.future.own_events(scenario);
        let is_own_year = forest.year() >= first_year;
        if !is_own_year {
            ui.colored_label(
                theme::WARNING,
                format!("Future B has no events of its own before year {first_year}."),
            );
        }
        let mut thinning = Thinning::default();
        thinning.method = ThinningMethod::FutureTrees;
        let actions = [
            (
                felled,
                EventKind::Felling(Felling::default()),
                "Fell them",
                "Harvest the trees that are marked in red, in this year.",
            ),
            (
                kept,
                EventKind::Thinning(thinning),
                "Thin round future trees",
                "Harvest the neighbours that crowd the trees that are marked in blue, in this year.",
            ),
        ];
        ui.horizontal_wrapped(|ui| {
            for (trees, kind, label, help) in actions {
                if theme::button_if(ui, is_own_year && !trees.is_empty(), label, help) {
                    let mark = |tree: &Individual| {
                        TreeMark::new(tree.id, Some(forest.habitat().point_of(tree.place).into()))
                    };
                    let mut event = Event::new(forest.year(), kind);
                    event.trees = trees.iter().map(mark).collect();
                    events.push(event);
                    timeline.go_to(forest.year());
                }
            }
        });
        ui.horizontal(|ui| {
            if theme::button(
                ui,
                &format!("Watch {WATCHED_YEARS} years"),
                "Play on from this year, and then pause.",
            ) {
                timeline.play_until(forest.year() + WATCHED_YEARS);
            }
            if theme::button_if(ui, !self.marks.is_empty(), "Clear marks", "Take all the marks off.") {
                self.marks.clear();
            }
        });
        ui.weak("A felling is listed under Events, and Ctrl+Z takes it back.");
    }

    fn balance_table(&mut self, ui: &mut Ui, results: &RunResults, felled: &[Individual]) {
        let mut ids: Vec<u64> = felled.iter().map(|tree| tree.id).collect();
        ids.sort_unstable();
        let area = results.measured_area();
        let divide = |(forest, area, ids): &BalanceKey| {
            let part = |is_taken: bool| {
                Some(forest.stand_of(area, |id| ids.binary_search(&id).is_ok() == is_taken)?.total)
            };
            Some([part(true)?, part(false)?])
        };
        let Some([taken, left]) =
            &*self.balance.get_or_insert_with((results.forest.clone(), area, ids), divide)
        else {
            return;
        };
        egui::Grid::new("marking").min_col_width(52.0).min_row_height(16.0).striped(true).show(ui, |ui| {
            ["", "takes", "leaves"].into_iter().for_each(|heading| _ = ui.weak(heading));
            ui.end_row();
            for figure in FIGURES {
                ui.label(format!("{}, {}", figure.label(), figure.unit()));
                for figures in [taken, left] {
                    ui.label(figure.measured(figures).map_or("–".to_owned(), |value| format!("{value:.1}")));
                }
                ui.end_row();
            }
        });
        let is_measured = results.is_measured();
        let outside = felled.iter().filter(|tree| !is_measured(tree.place)).count();
        if outside > 0 {
            ui.colored_label(
                theme::WARNING,
                format!("Outside the plot, and so not in this table: {outside}."),
            );
        }
        let ground = if results.plot.is_some() { "plot" } else { "growth area" };
        let volume_m3 = f64::from(taken.volume_m3_ha) * area.hectares();
        ui.weak(format!(
            "That is {volume_m3:.1} m³ of timber from the {ground} of {:.2} ha.",
            area.hectares()
        ));
    }
}
