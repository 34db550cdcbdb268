//! The legend beside a chart, with each series' value.

use egui::{RichText, Ui};

use crate::language::{sentence, term};
use crate::window::theme;
use crate::work::chart::{self, Chart, ChartKind, Series, YIELD_COLOUR};
use crate::work::text::one_line;

const MIN_WIDTH: f32 = 216.0;
const ROW_HEIGHT: f32 = 14.5;
const TEXT_SIZE: f32 = 12.0;
const MAX_NAME_CHARS: usize = 14;
/// The width of a name with its value, and of what a pinned run's value or a slope adds.
const COLUMN_WIDTH: f32 = 124.0;
const EXTRA_WIDTH: f32 = 50.0;
/// Beyond this share of the panel the legend takes no more columns, and scrolls.
const MAX_WIDTH_SHARE: f32 = 0.45;

pub struct ChartLegend<'a> {
    chart: &'a Chart,
    /// One series of each name.
    entries: Vec<&'a Series>,
    columns: usize,
    pub width: f32,
}

impl<'a> ChartLegend<'a> {
    /// Takes as many columns as it needs to fit the height of a panel of this size.
    pub fn new(chart: &'a Chart, panel: egui::Vec2) -> Self {
        let is_listed = |series: &&Series| !series.dashed || find(chart, &series.name, false).is_none();
        let entries: Vec<_> = chart.series.iter().filter(is_listed).collect();
        let extras = [chart.series.iter().any(|series| series.dashed), chart.kind == ChartKind::Trajectory];
        let column_width = COLUMN_WIDTH + EXTRA_WIDTH * extras.iter().filter(|extra| **extra).count() as f32;
        let rows_below_heading = (panel.y / ROW_HEIGHT - 1.0).max(1.0) as usize;
        let max_columns = (MAX_WIDTH_SHARE * panel.x / column_width) as usize;
        let columns = entries.len().div_ceil(rows_below_heading).min(max_columns).max(1);
        Self { chart, entries, columns, width: MIN_WIDTH.max(columns as f32 * column_width) }
    }

    /// The values under the pointer, or else in the present year. Those of a second run follow in brackets.
    pub fn show(&self, ui: &mut Ui, hovered: Option<f64>, now: u32) {
        let chart = self.chart;
        if chart.kind == ChartKind::Diagram {
            return self.show_key(ui);
        }
        let (heading, at) = match (chart.kind, hovered) {
            (ChartKind::Histogram(width), Some(from)) => {
                (tr!("chart-legend-to", from = from as f32, to = (from + width) as f32), Some(from))
            }
            (ChartKind::ClimateDiagram, Some(month)) => (chart::month_name(month).to_owned(), Some(month)),
            (ChartKind::Histogram(_) | ChartKind::ClimateDiagram, None) => {
                (tr!("chart-legend-year", year = now), None)
            }
            _ => {
                (tr!("chart-legend-year", year = hovered.unwrap_or(now.into())), hovered.or(Some(now.into())))
            }
        };
        let value_of = |series: &Series| match at {
            Some(at) => chart.value_text(series, at),
            None => chart.yearly_text(series),
        };
        let separator = if chart.kind == ChartKind::Trajectory { "\n" } else { "  " };
        let rows = self.entries.len().div_ceil(self.columns);
        let grid = egui::Grid::new(("legend", self.columns))
            .min_col_width(44.0)
            .min_row_height(ROW_HEIGHT)
            .spacing([5.0, 0.0]);
        grid.show(ui, |ui| {
            ui.label(RichText::new(heading).size(TEXT_SIZE).strong());
            ui.end_row();
            for row in 0..rows {
                for series in self.entries.iter().skip(row).step_by(rows) {
                    let name: String = sentence(&series.name)
                        .replace(char::is_control, " ")
                        .chars()
                        .take(MAX_NAME_CHARS)
                        .collect();
                    ui.label(
                        RichText::new(name)
                            .size(TEXT_SIZE)
                            .color(theme::adapt(ui, theme::colour(series.colour))),
                    );
                    let [own, pinned] =
                        [false, true].map(|dashed| value_of(find(chart, &series.name, dashed)?));
                    let pinned = pinned.map(|value| format!("{separator}({value})")).unwrap_or_default();
                    let values =
                        egui::Label::new(RichText::new(own.unwrap_or_default() + &pinned).size(TEXT_SIZE));
                    ui.add(values.extend());
                }
                ui.end_row();
            }
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let note = |text: String| RichText::new(text).size(TEXT_SIZE);
        if chart.series.iter().any(|series| series.dashed) {
            ui.label(note(tr!("chart-legend-in-brackets", run = term(chart.other_run.name()))).weak());
        }
        chart.reference_line.iter().for_each(|line| _ = ui.label(note(format!("- - {}", line.name)).weak()));
        if let Some((name, _)) = &chart.yield_curves {
            ui.label(note(format!("- - {name}")).color(theme::adapt(ui, theme::colour(YIELD_COLOUR))));
        }
    }

    /// A drawing's title, axes and colours.
    fn show_key(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let text = |text: &str| RichText::new(text).size(TEXT_SIZE);
        ui.label(text(&self.chart.title).strong());
        ui.label(text(&tr!("chart-legend-horizontal-axis", label = self.chart.x.label)).weak());
        for series in &self.entries {
            ui.horizontal(|ui| {
                ui.label(text("     ").background_color(theme::colour(series.colour)));
                ui.label(text(&one_line(term(&series.name))));
            });
        }
    }
}

fn find<'a>(chart: &'a Chart, name: &str, dashed: bool) -> Option<&'a Series> {
    chart.series.iter().find(|series| series.name == name && series.dashed == dashed)
}
