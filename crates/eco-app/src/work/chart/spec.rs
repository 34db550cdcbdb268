//! From a topic and a run to a chart: its title, axes and reference line.

mod comparison;
mod maps;
mod profile;
mod series;
mod stand_table;
mod tree;
mod yield_curves;

use eco_core::Species;
use eco_core::forest::{Forest, HarvestClass, Individual, ModelKind, Stand};
use eco_core::weather::WeatherYear;

#[cfg(test)]
pub use self::series::{CAUSE_COLOURS, COLD_COLOUR, DROUGHT_COLOUR, TOTAL_COLOUR};
pub use self::yield_curves::COLOUR as YIELD_COLOUR;
use super::{Axis, Chart, ChartKind, Missing, Series, Topic, climate};
use crate::language::term;
use crate::work::forest_tables::TOTAL_NAME;
use crate::work::results::RunResults;
use crate::work::study::Study;
use crate::work::wording::capitalised;

/// The most bins that a histogram has.
const MAX_BINS: usize = 20;
/// In the calibrated model a histogram reaches to the greatest tree, and at least this far.
const MIN_AGE_SPAN_YEARS: f64 = 100.0;
const MIN_HEIGHT_SPAN_M: f64 = 40.0;
const MIN_DIAMETER_SPAN_CM: f64 = 60.0;
/// In a crowded stand, mean mass goes with density to minus this power (Yoda's self-thinning rule).
const YODA_EXPONENT: f64 = 1.5;
/// And stems go with their mean diameter to minus this power (Reineke 1933).
const REINEKE_EXPONENT: f64 = 1.605;

/// What a second run in a chart is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OtherRun {
    Pinned,
    FutureB,
}

impl OtherRun {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pinned => "pinned",
            Self::FutureB => "future B",
        }
    }

    /// Those of the first run and of the second.
    fn short_names(self) -> [&'static str; 2] {
        match self {
            Self::Pinned => ["this", "pinned"],
            Self::FutureB => ["A", "B"],
        }
    }
}

/// Which chart is wanted.
#[derive(Clone, Debug, PartialEq)]
pub struct ChartSpec {
    pub topic: Topic,
    /// The name of the one species to show, if not all.
    pub species: Option<String>,
    /// For the topics that [`Topic::can_be_logarithmic`].
    pub logarithmic: bool,
    /// The axis of years reaches at least this far.
    pub years: u32,
    /// Whether two runs are shown as the second less the first, for the topics that [`Topic::has_difference`].
    pub difference: bool,
}

/// The mean weather at the mean altitude of the growth area, in the calibrated model.
fn normal_weather(forest: &Forest) -> Option<WeatherYear> {
    Some(forest.site_climate()?.normal_weather(forest.habitat().mean_altitude_m()))
}

fn climate_diagram(forest: &Forest, pinned: Option<&RunResults>) -> Option<Chart> {
    let name = tr!(
        "chart-in-year",
        title = capitalised(&forest.plan().calibrated()?.climate.name),
        year = forest.year()
    );
    let pinned = pinned.and_then(|pinned| normal_weather(&pinned.forest));
    Some(climate::compared(
        &name,
        forest.habitat().mean_altitude_m(),
        &normal_weather(forest)?,
        pinned.as_ref(),
    ))
}

/// The plants of the plot, or else all.
fn measured_plants(results: &RunResults) -> impl Iterator<Item = Individual> {
    let is_measured = results.is_measured();
    results.forest.individuals().filter(move |plant| is_measured(plant.place))
}

/// A legend's entry for each species that is among `trees`.
fn species_legend<'a>(results: &RunResults, trees: impl Iterator<Item = &'a Individual>) -> Vec<Series> {
    let present = trees.fold(0_u32, |bits, tree| bits | 1 << tree.species);
    let species = (0..).zip(&results.species).filter(|(position, _)| present >> position & 1 != 0);
    species.map(|(_, species): (u32, _)| Series::key(&species.name, species.ecology.chart_colour)).collect()
}

fn logarithmic(axis: Axis) -> Axis {
    Axis { logarithmic: true, ..axis }
}

/// The greatest sum of the bars of one run in one bin.
fn tallest_stack(series: &[Series]) -> f64 {
    let stack = |bin: usize, dashed: bool| -> f64 {
        series.iter().filter(|series| series.dashed == dashed).map(|series| series.points[bin][1]).sum()
    };
    let bins = series.first().map_or(0, |series| series.points.len());
    (0..bins).flat_map(|bin| [stack(bin, false), stack(bin, true)]).fold(0.0, f64::max)
}

/// The densities that the axis of a thinning chart must hold: those from each stand's peak on, and the last of its
/// rise. Before that, a few first trees would squeeze the thinning into a corner.
fn thinning_densities(series: &Series) -> Vec<f64> {
    const SHOWN_RISE: f64 = 10.0;
    let densities = || series.points.iter().map(|point| point[1]);
    let peak = densities().fold(0.0, f64::max);
    densities().skip_while(|&density| density != peak).chain([peak / SHOWN_RISE]).collect()
}

impl ChartSpec {
    pub fn new(topic: Topic) -> Self {
        Self { topic, species: None, logarithmic: false, years: 10, difference: false }
    }

    /// The chart of `results`, with that of any `other` run dashed. It has no series if their model lacks the topic.
    pub fn chart(&self, results: &RunResults, other: Option<(&RunResults, OtherRun)>) -> Chart {
        let missing = |missing| {
            let axis = || Axis::new("", "", 1.0);
            Chart {
                missing: Some(missing),
                ..Chart::new(self.topic.label().to_owned(), ChartKind::Table, axis(), axis())
            }
        };
        let chart = match self.topic {
            Topic::StandTable => stand_table::chart(
                tr!("chart-stand-table-in-year", year = results.forest.year()),
                results,
                other,
            ),
            Topic::Profile => results
                .transect
                .map_or_else(|| missing(Missing::Transect), |own| profile::chart(results, &own)),
            Topic::CrownMap => maps::crowns(results),
            Topic::Light => maps::light(results),
            Topic::Rings | Topic::RingWidths | Topic::TreeHeight => {
                tree::chart(self.topic, results).unwrap_or_else(|| missing(Missing::Tree))
            }
            Topic::Climate
                if let Some(diagram) = climate_diagram(&results.forest, other.map(|other| other.0)) =>
            {
                diagram
            }
            _ => self.of_series(results, other),
        };
        Chart { other_run: other.map_or(OtherRun::Pinned, |other| other.1), ..chart }
    }

    /// The mean and the range of a study's runs. The topic must be one that [`Topic::has_bands`].
    pub fn study_chart(&self, study: &Study) -> Option<Chart> {
        let first = study.groups.first()?.1.first()?;
        let (title, kind, x, y) = self.frame(first, None);
        let (series, bands) = comparison::bands(self, study);
        let ranges = || bands.iter().flat_map(|band| &band.points);
        let x = x.including(ranges().map(|point| point[0]), 0.0);
        let y = y.including(ranges().flat_map(|point| [point[1], point[2]]), 0.06);
        let title = self.with_place(title, first);
        let title = match &study.groups[0].0.parameter {
            Some(parameter) => tr!("chart-by", title, parameter),
            None => title,
        };
        let title = match study.plan.seeds {
            1 => title,
            seeds => tr!("chart-mean-and-range-of", title, seeds),
        };
        Some(Chart { series, bands, ..Chart::new(title, kind, x, y) })
    }

    fn difference(&self, results: &RunResults, (second, other_run): (&RunResults, OtherRun)) -> Chart {
        let (title, kind, x, y) = self.frame(results, Some(second));
        let title = self.with_place(title, results);
        let [own, other] = [results, second].map(|run| series::of(self, run, kind, x.high));
        let series =
            comparison::difference(self.topic, &own, &other, results.history.len().min(second.history.len()));
        let points = || series.iter().flat_map(|series| &series.points);
        let x = x.including(points().map(|point| point[0]), 0.0);
        let [own_name, other_name] = other_run.short_names();
        let y = Axis { logarithmic: false, high: 1.0, ..y }
            .including(points().map(|point| point[1]), 0.06)
            .including_negative(points().map(|point| point[1]), 0.06);
        Chart {
            series,
            ..Chart::new(format!("{title}: {} − {}", term(other_name), term(own_name)), kind, x, y)
        }
    }

    fn of_series(&self, results: &RunResults, other: Option<(&RunResults, OtherRun)>) -> Chart {
        if let Some(other) = other.filter(|_| self.difference && self.topic.has_difference()) {
            return self.difference(results, other);
        }
        let model = results.forest.model();
        // The two models draw self-thinning on different axes.
        let pinned = other
            .map(|other| other.0)
            .filter(|pinned| self.topic != Topic::Thinning || pinned.forest.model() == model);
        let (title, kind, x, y) = self.frame(results, pinned);
        let title = self.with_place(title, results);
        let mut series = series::of(self, results, kind, x.high);
        let pinned_series = pinned.into_iter().flat_map(|pinned| series::of(self, pinned, kind, x.high));
        series.extend(pinned_series.map(|series| Series { dashed: true, ..series }));
        let points = || series.iter().flat_map(|series| &series.points);
        let x = match kind {
            ChartKind::TimeSeries => x.including(points().map(|point| point[0]), 0.0),
            ChartKind::Trajectory => x.including(points().map(|point| point[0]), 0.05),
            _ => x,
        };
        let reference_line = |name: &str, height: &dyn Fn(f64) -> f64| Series {
            name: name.to_owned(),
            colour: [170; 3],
            dashed: true,
            points: [x.low, x.high].map(|x| [x, height(x)]).to_vec(),
        };
        // The line touches the most crowded stand.
        let thinning_line = |name: &str, exponent: f64| {
            let crowdings = points().map(|[x, y]| y * x.powf(exponent)).filter(|&crowding| crowding > 0.0);
            crowdings.reduce(f64::max).map(|most| reference_line(name, &|x| most * x.powf(-exponent)))
        };
        let (reference_line, extra_y_values) = match (self.topic, model) {
            (Topic::Thinning, ModelKind::Classic) => {
                (thinning_line(tr!("chart-slope-3-2"), YODA_EXPONENT), vec![])
            }
            (Topic::Thinning, ModelKind::Calibrated) => {
                (thinning_line(tr!("chart-slope-1-605"), REINEKE_EXPONENT), vec![])
            }
            (Topic::Clumping, _) => (Some(reference_line(tr!("chart-random"), &|_| 1.0)), vec![0.7, 2.0]),
            (Topic::Ages | Topic::Heights, ModelKind::Classic) => (None, vec![0.7]),
            (Topic::Ages | Topic::Heights, _) => (None, vec![0.7, tallest_stack(&series)]),
            (Topic::Diameters | Topic::Harvest, _) => (None, vec![tallest_stack(&series)]),
            _ => (None, vec![]),
        };
        let y_values: Vec<f64> = match (self.topic, model) {
            (Topic::Thinning, ModelKind::Calibrated) => series.iter().flat_map(thinning_densities).collect(),
            _ => points().map(|point| point[1]).collect(),
        };
        let yield_curves = yield_curves::of(self, results);
        let table_points = yield_curves.iter().flat_map(|(_, curves)| curves).flat_map(|curve| &curve.points);
        let table_values =
            table_points.filter(|point| (x.low..=x.high).contains(&point[0])).map(|point| point[1]);
        let y = y.including(y_values.into_iter().chain(extra_y_values).chain(table_values), 0.06);
        // Fifteen species side by side would be too thin to read.
        let is_stacked = model == ModelKind::Calibrated;
        Chart { series, is_stacked, reference_line, yield_curves, ..Chart::new(title, kind, x, y) }
    }

    fn with_place(&self, title: String, results: &RunResults) -> String {
        if results.plot.is_some() && self.topic.follows_plot() { tr!("chart-on-plot", title) } else { title }
    }

    /// The title, the kind and the two axes, before they are widened to hold the data.
    fn frame(&self, results: &RunResults, pinned: Option<&RunResults>) -> (String, ChartKind, Axis, Axis) {
        let now = results.forest.year();
        let scaled =
            |label: &str, column| Axis { logarithmic: self.logarithmic, ..Axis::new(label, column, 10.0) };
        let over_time = |title: &str, y: Axis| {
            (
                title.to_owned(),
                ChartKind::TimeSeries,
                Axis::new(tr!("common-year-axis"), "year", self.years.into()),
                y,
            )
        };
        let classes = |title: &str, label, column, y: Axis| {
            let most =
                [results].into_iter().chain(pinned).map(|run| self.histogram_span(run)).fold(1e-3, f64::max);
            let width = Axis::new("", "", most).ticks(MAX_BINS as f32).get(1).copied().unwrap_or(most);
            let x = Axis::new(label, column, (most / width).ceil() * width);
            (tr!("chart-in-year", title, year = now), ChartKind::Histogram(width), x, y)
        };
        let self_thinning = |x: Axis, y: Axis| {
            (tr!("common-self-thinning").to_owned(), ChartKind::Trajectory, logarithmic(x), logarithmic(y))
        };
        let density = |label, column| Axis { is_density: true, ..Axis::new(label, column, 1.0) };
        let is_divided = results.forest.model() == ModelKind::Calibrated && self.chosen(results).count() > 1;
        let plants = logarithmic(scaled(
            if is_divided { tr!("chart-plants-with-each-species") } else { tr!("common-plants-axis") },
            "count",
        ));
        let stems = density(tr!("chart-stems-on-hectare"), "stems_ha");
        match (self.topic, self.topic.stand_figure()) {
            (Topic::Stems, _) => {
                over_time(tr!("chart-stems-of-7-cm"), Axis { logarithmic: self.logarithmic, ..stems })
            }
            (_, Some(figure)) => {
                let label = format!("{}, {}", term(figure.label()).to_lowercase(), term(figure.unit()));
                let title = if self.topic == Topic::Dq {
                    tr!("chart-quadratic-mean-diameter")
                } else {
                    term(figure.label())
                };
                over_time(title, scaled(&label, figure.column()))
            }
            (Topic::Cover, _) => over_time(
                tr!("common-cover"),
                Axis { suffix: "%", ..scaled(tr!("chart-crowns-over-growth-area"), "cover_percent") },
            ),
            (Topic::Wood, _) => {
                over_time(tr!("common-wood-balance"), scaled(tr!("chart-wood-m-ha"), "volume_m3_ha"))
            }
            (Topic::Harvest, _) => {
                let classes = [results]
                    .into_iter()
                    .chain(pinned)
                    .flat_map(RunResults::stands_so_far)
                    .flat_map(|stand| &stand.harvest);
                let thickest_cm = classes
                    .map(|class| f64::from(class.from_cm + HarvestClass::WIDTH_CM))
                    .fold(MIN_DIAMETER_SPAN_CM, f64::max);
                let x = Axis::new(tr!("chart-diameter-at-breast-height"), "dbh_from_cm", thickest_cm);
                let y = Axis::new(tr!("chart-harvested-volume-m-ha"), "harvested_m3_ha", 10.0);
                (
                    tr!("chart-harvest-up-to-year", year = now),
                    ChartKind::Histogram(HarvestClass::WIDTH_CM.into()),
                    x,
                    y,
                )
            }
            (Topic::Count, _) => over_time(tr!("common-plants"), scaled(tr!("common-plants-axis"), "count")),
            (Topic::Recruitment, _) => {
                over_time(tr!("chart-births-in-year"), scaled(tr!("common-plants-axis"), "births"))
            }
            (Topic::Mortality, _) => {
                let title = tr!(
                    "chart-deaths-in-year",
                    species = term(self.species.as_deref().unwrap_or(TOTAL_NAME))
                );
                over_time(&title, scaled(tr!("common-plants-axis"), "deaths"))
            }
            (Topic::Diameters, _) => classes(
                tr!("chart-diameter-classes"),
                tr!("chart-diameter-at-breast-height"),
                "dbh_from_cm",
                stems,
            ),
            (Topic::Ages, _) => classes(tr!("chart-age-classes"), tr!("chart-age-years"), "age_from", plants),
            (Topic::Heights, _) => {
                classes(tr!("chart-height-classes"), tr!("chart-height-m"), "height_from_m", plants)
            }
            (Topic::Thinning, _) if results.forest.model() == ModelKind::Calibrated => {
                self_thinning(Axis::new(tr!("chart-dq-cm"), "dq_cm", 0.0), stems)
            }
            (Topic::Thinning, _) => self_thinning(
                density(tr!("chart-plants-on-hectare"), "plants_per_ha"),
                Axis::new(tr!("chart-mean-mass-where-full"), "mean_mass", 0.0),
            ),
            (Topic::Diversity, _) => {
                over_time(tr!("common-diversity"), Axis::new(tr!("chart-shannons-index"), "shannon", 1.0))
            }
            (Topic::Clumping, _) => over_time(
                tr!("common-clumping"),
                logarithmic(Axis::new(tr!("chart-hopkinss-index"), "hopkins", 2.0)),
            ),
            (topic, None) => over_time(topic.label(), scaled("", "")),
        }
    }

    /// What a histogram sorts a plant by, if it counts the plant.
    fn class_measure(&self, plant: &Individual) -> Option<f64> {
        match self.topic {
            Topic::Ages => Some(plant.age.into()),
            Topic::Diameters => plant.dbh_cm.filter(|&dbh_cm| dbh_cm >= Stand::MIN_DBH_CM).map(f64::from),
            _ => Some(plant.height_m.into()),
        }
    }

    /// How far a histogram of one run must reach. The classic model's species state their own limits.
    fn histogram_span(&self, results: &RunResults) -> f64 {
        if results.forest.model() == ModelKind::Calibrated {
            let least = match self.topic {
                Topic::Ages => MIN_AGE_SPAN_YEARS,
                Topic::Diameters => MIN_DIAMETER_SPAN_CM,
                _ => MIN_HEIGHT_SPAN_M,
            };
            return measured_plants(results)
                .filter_map(|plant| self.class_measure(&plant))
                .fold(least, f64::max);
        }
        let limit = |species: &Species| match self.topic {
            Topic::Ages => f64::from(species.ecology.life_span.max(MAX_BINS as u32)),
            _ => f64::from(species.ecology.height),
        };
        self.chosen(results).map(|(_, species)| limit(species)).fold(0.0, f64::max)
    }

    fn chosen<'a>(&'a self, results: &'a RunResults) -> impl Iterator<Item = (usize, &'a Species)> {
        results
            .species
            .iter()
            .enumerate()
            .filter(|(_, species)| self.species.as_ref().is_none_or(|name| *name == species.name))
    }
}
