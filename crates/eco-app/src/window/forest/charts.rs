//! The charts under the timeline, with a legend that shows their values.

use eco_core::forest::ModelKind;
use egui::{Color32, Ui, vec2};

use super::chart_view;
use super::simulation::Snapshot;
use super::study_panel::StudyPanel;
use super::timeline::Timeline;
use crate::language::term;
use crate::window::{fields, theme};
use crate::work::chart::{Chart, ChartKind, ChartSpec, OtherRun, Topic, TopicGroup};
use crate::work::memo::Memo;
use crate::work::results::{Future, RunResults};

/// The room at the right of the toolbar, for the list of species and the buttons.
const TOOLS_WIDTH: f32 = 300.0;
/// What the button for the difference adds to that.
const DIFFERENCE_WIDTH: f32 = 84.0;
/// The room for the menu of the topics that have no button.
const MORE_WIDTH: f32 = 112.0;

/// All that a chart is made from. The last part tells one state of a study from another.
type ChartKey = (ChartSpec, RunResults, Option<(RunResults, OtherRun)>, Option<(u32, usize)>, usize);

pub struct Charts {
    pub spec: ChartSpec,
    /// An earlier run, whose curves are drawn dashed.
    pub pinned: Option<RunResults>,
    /// Whether the panel takes half of the window.
    pub is_large: bool,
    was_drawing: bool,
    /// That of the run that was last charted.
    model: ModelKind,
    chart: Memo<ChartKey, Chart>,
}

impl Default for Charts {
    fn default() -> Self {
        let model = ModelKind::Calibrated;
        Self {
            spec: ChartSpec::new(default_topic(model)),
            pinned: None,
            is_large: false,
            was_drawing: false,
            model,
            chart: Memo::default(),
        }
    }
}

fn default_topic(model: ModelKind) -> Topic {
    match model {
        ModelKind::Classic => Topic::Cover,
        ModelKind::Calibrated => Topic::BasalArea,
    }
}

impl Charts {
    /// A study comes before a pinned run, and that before a second future.
    pub fn chart(&mut self, snapshot: &Snapshot, studies: &StudyPanel) -> &Chart {
        let topic = self.spec.topic;
        let (results, other) = match &self.pinned {
            Some(pinned) => (&snapshot.results, Some((pinned.clone(), OtherRun::Pinned))),
            None if snapshot.other.is_some() && topic.can_compare() => (
                snapshot.results_of(Future::A),
                Some((snapshot.results_of(Future::B).clone(), OtherRun::FutureB)),
            ),
            None => (&snapshot.results, None),
        };
        let (study, study_key) = studies.shown().filter(|_| topic.has_bands()).unzip();
        let key = (self.spec.clone(), results.clone(), other, study_key, crate::language::revision());
        self.chart.get_or_insert_with(key, |(spec, results, other, ..)| {
            let other = other.as_ref().map(|(results, other_run)| (results, *other_run));
            let mut chart =
                study.and_then(|study| spec.study_chart(study)).unwrap_or_else(|| spec.chart(results, other));
            if snapshot.other.is_some() && !topic.can_compare() {
                chart.title = tr!("charts-future", title = chart.title, future = snapshot.future.letter());
            }
            chart
        })
    }

    /// True if the user wants the chart saved.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        snapshot: &Snapshot,
        studies: &StudyPanel,
        timeline: &mut Timeline,
    ) -> bool {
        let results = &snapshot.results;
        if self.model != results.forest.model() {
            self.model = results.forest.model();
            // With a pinned run the two models are being compared, so a topic that both have stays.
            if self.pinned.is_none() || !Topic::offered(self.model).contains(&self.spec.topic) {
                self.spec.topic = default_topic(self.model);
            }
        }
        let has_second_run = self.pinned.is_some() || snapshot.other.is_some();
        let save = ui.horizontal(|ui| self.toolbar(ui, results, has_second_run)).inner;
        self.spec.years = timeline.span;
        // A drawing to scale needs more height than curves do.
        let is_drawing = self.chart(snapshot, studies).kind == ChartKind::Diagram;
        if is_drawing != std::mem::replace(&mut self.was_drawing, is_drawing) {
            self.is_large = is_drawing;
            ui.request_repaint();
        }
        chart_view::show(ui, self.chart(snapshot, studies), results.forest.year(), timeline);
        save
    }

    fn toolbar(&mut self, ui: &mut Ui, results: &RunResults, has_second_run: bool) -> bool {
        let spec = &mut self.spec;
        let tools_width = TOOLS_WIDTH + if has_second_run { DIFFERENCE_WIDTH } else { 0.0 };
        topic_buttons(ui, &mut spec.topic, results.forest.model(), ui.available_width() - tools_width);
        spec.species =
            spec.species.take().filter(|name| results.species.iter().any(|species| species.name == *name));
        let row = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let save = theme::button(ui, tr!("charts-save"), tr!("charts-write-this-chart-as"));
            theme::toggle(ui, &mut self.is_large, tr!("charts-large"), tr!("charts-give-chart-half-of"));
            let mut pinned = self.pinned.is_some();
            theme::toggle(ui, &mut pinned, tr!("charts-pin"), tr!("charts-keep-this-runs-curves"));
            self.pinned = pinned.then(|| self.pinned.take().unwrap_or_else(|| results.clone()));
            spec.difference &= has_second_run;
            if has_second_run {
                ui.add_enabled_ui(spec.topic.has_difference(), |ui| {
                    theme::toggle(
                        ui,
                        &mut spec.difference,
                        tr!("charts-difference"),
                        tr!("charts-chart-dashed-run-less"),
                    )
                });
            }
            ui.add_enabled_ui(spec.topic.can_be_logarithmic(), |ui| {
                theme::toggle(
                    ui,
                    &mut spec.logarithmic,
                    tr!("charts-log"),
                    tr!("charts-logarithmic-scale-which-shows"),
                )
            });
            let species = results.species.iter().map(|species| {
                (
                    Some(species.name.clone()),
                    term(&species.name).to_owned(),
                    tr!("charts-chart-only-this-species"),
                )
            });
            ui.allocate_ui(vec2(104.0, 20.0), |ui| {
                ui.add_enabled_ui(spec.topic.can_choose_species(), |ui| {
                    fields::combo_box(
                        ui,
                        "charted",
                        &mut spec.species,
                        [(None, tr!("charts-all-species").to_owned(), tr!("charts-chart-every-species"))]
                            .into_iter()
                            .chain(species),
                    )
                    .on_hover_text(tr!("charts-species-that-are-charted"))
                })
            });
            save
        });
        row.inner
    }
}

/// A button for each topic that there is room for, and a menu of the rest.
fn topic_buttons(ui: &mut Ui, chosen: &mut Topic, model: ModelKind, room: f32) {
    let topics = Topic::offered(model);
    let font = egui::TextStyle::Button.resolve(ui.style());
    let padding = 2.0 * ui.spacing().button_padding.x + 2.0;
    let mut right = 0.0;
    let mut right_edges = Vec::new();
    for topic in &topics {
        right += ui.painter().layout_no_wrap(topic.label().to_owned(), font.clone(), Color32::WHITE).size().x
            + padding;
        right_edges.push(right);
    }
    let room = if right <= room { room } else { room - MORE_WIDTH };
    let (shown, rest) = topics.split_at(right_edges.partition_point(|&edge| edge <= room));

    ui.spacing_mut().item_spacing.x = 2.0;
    let button = |ui: &mut Ui, topic: Topic, is_chosen: bool| {
        let button = ui.add(egui::Button::new(topic.label()).selected(is_chosen));
        button.on_hover_text(topic.help(model)).clicked().then_some(topic)
    };
    let mut clicked = None;
    for &topic in shown {
        clicked = clicked.or(button(ui, topic, topic == *chosen));
    }
    if !rest.is_empty() {
        let is_in_menu = rest.contains(chosen);
        let title =
            if is_in_menu { format!("{}…", chosen.label()) } else { tr!("charts-more-charts").to_owned() };
        let menu =
            egui::containers::menu::MenuButton::from_button(egui::Button::new(title).selected(is_in_menu));
        menu.ui(ui, |ui| {
            ui.horizontal_top(|ui| {
                for (group, heading) in TopicGroup::all() {
                    let topics: Vec<Topic> =
                        rest.iter().copied().filter(|topic| topic.group() == group).collect();
                    if topics.is_empty() {
                        continue;
                    }
                    ui.vertical(|ui| {
                        ui.set_width(MORE_WIDTH);
                        ui.weak(heading);
                        for topic in topics {
                            clicked = clicked.or(button(ui, topic, topic == *chosen));
                        }
                    });
                }
            });
        });
    }
    *chosen = clicked.unwrap_or(*chosen);
}
