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
use crate::language::{fixed, term};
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

fn purposes() -> [(Purpose, &'static str, &'static str); 2] {
    [
        (Purpose::Fell, tr!("marking-to-fell"), tr!("marking-click-marks-tree-in-red")),
        (Purpose::Keep, tr!("marking-future-tree"), tr!("marking-click-marks-tree-in")),
    ]
}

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
        self.is_active.then_some(tr!("marking-click-tree-to-mark"))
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
        ui.label(tr!("marking-click-trees-in-view"));
        fields::segmented_control(ui, &mut self.purpose, purposes());
        let [felled, kept] = [Purpose::Fell, Purpose::Keep].map(|purpose| self.standing(forest, purpose));
        ui.strong(tr!("marking-marked-to-fell-to", felled = felled.len(), kept = kept.len()));
        self.balance_table(ui, &snapshot.results, &felled);

        let (events, first_year) = snapshot.future.own_events(scenario);
        let is_own_year = forest.year() >= first_year;
        if !is_own_year {
            theme::warning(ui, tr!("marking-future-b-has-no", first_year));
        }
        let mut thinning = Thinning::default();
        thinning.method = ThinningMethod::FutureTrees;
        let actions = [
            (
                felled,
                EventKind::Felling(Felling::default()),
                tr!("marking-fell-them"),
                tr!("marking-harvest-trees-that-are"),
            ),
            (
                kept,
                EventKind::Thinning(thinning),
                tr!("marking-thin-round-future-trees"),
                tr!("marking-harvest-neighbours-that-crowd"),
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
                &tr!("marking-watch-years", years = WATCHED_YEARS),
                tr!("marking-play-on-from-this"),
            ) {
                timeline.play_until(forest.year() + WATCHED_YEARS);
            }
            if theme::button_if(
                ui,
                !self.marks.is_empty(),
                tr!("marking-clear-marks"),
                tr!("marking-take-all-marks-off"),
            ) {
                self.marks.clear();
            }
        });
        ui.weak(tr!("marking-felling-is-listed-under"));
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
            ["", tr!("marking-takes"), tr!("marking-leaves")]
                .into_iter()
                .for_each(|heading| _ = ui.weak(heading));
            ui.end_row();
            for figure in FIGURES {
                ui.label(format!("{}, {}", term(figure.label()), term(figure.unit())));
                for figures in [taken, left] {
                    ui.label(figure.measured(figures).map_or("–".to_owned(), |value| decimal!("{value:.1}")));
                }
                ui.end_row();
            }
        });
        let is_measured = results.is_measured();
        let outside = felled.iter().filter(|tree| !is_measured(tree.place)).count();
        if outside > 0 {
            theme::warning(ui, tr!("marking-outside-plot-and-so", outside));
        }

        let volume_m3 = f64::from(taken.volume_m3_ha) * area.hectares();
        let hectares = area.hectares();
        ui.weak(if results.plot.is_some() {
            tr!("marking-that-is-m-of-timber", volume = fixed(volume_m3, 1), hectares = fixed(hectares, 2))
        } else {
            tr!("marking-that-is-m-of", volume = fixed(volume_m3, 1), hectares = fixed(hectares, 2))
        });
    }
}
