//! What can be charted.

use eco_core::Species;
use eco_core::forest::{Cause, Census, Forest, Individual, Record};
use eco_core::parameter::Choice;

use super::{Axis, Chart, ChartKind, Series};
use crate::work::memo::Shared;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Topic {
    /// The share of the ground under each species' crowns
    Cover,
    /// The number of plants
    Count,
    /// The seedlings that establish in each year
    #[value(name = "births", alias = "recruitment")]
    Recruitment,
    /// The plants that die in each year, by cause
    #[value(name = "deaths", alias = "mortality")]
    Mortality,
    /// The plants in each class of age, in one year
    Ages,
    /// The plants in each class of height, in one year
    Heights,
    /// Mean mass against density, beside the −3/2 line that a crowded stand follows
    Thinning,
    /// Shannon's index: 0 for one species, and ln n for n that are equally common
    Diversity,
    /// Hopkins's index: 1 for a random pattern, more for clumps and less for even spacing
    Clumping,
}

impl Topic {
    /// Its name in the window.
    pub fn label(self) -> &'static str {
        match self {
            Self::Cover => "Cover",
            Self::Count => "Count",
            Self::Recruitment => "Recruitment",
            Self::Mortality => "Mortality",
            Self::Ages => "Ages",
            Self::Heights => "Heights",
            Self::Thinning => "Thinning",
            Self::Diversity => "Diversity",
            Self::Clumping => "Clumping",
        }
    }
}

/// A run in one year, with the census of all the years that it has reached.
#[derive(Clone, PartialEq)]
pub struct RunResults {
    pub forest: Shared<Forest>,
    pub history: Shared<Vec<Record>>,
    /// With the scenario's changes.
    pub species: Vec<Species>,
}

/// Which chart is wanted.
#[derive(Clone, Debug, PartialEq)]
pub struct ChartSpec {
    pub topic: Topic,
    /// The name of the one species to show, if not all.
    pub species: Option<String>,
    /// For cover, count, recruitment and mortality.
    pub logarithmic: bool,
    /// The axis of years reaches at least this far.
    pub years: u32,
}

/// In the order of [`Cause::ALL`].
const CAUSE_COLOURS: [[u8; 3]; 10] = [
    [200, 200, 200],
    [96, 176, 104],
    [176, 132, 214],
    [176, 132, 92],
    [78, 156, 226],
    [236, 204, 78],
    [112, 214, 204],
    [236, 140, 186],
    [240, 96, 60],
    [138, 150, 250],
];

/// The most bins that a histogram has.
const MAX_BINS: usize = 20;
/// In a crowded stand, mean mass goes with density to minus this power (Yoda's self-thinning rule).
const THINNING_EXPONENT: f64 = 1.5;

impl ChartSpec {
    pub fn new(topic: Topic) -> Self {
        Self { topic, species: None, logarithmic: false, years: 10 }
    }

    /// The chart of `results`, with that of `pinned` dashed.
    pub fn chart(&self, results: &RunResults, pinned: Option<&RunResults>) -> Chart {
        let runs = || [results].into_iter().chain(pinned);
        let greatest = |of: fn(&Species) -> f64| {
            runs()
                .flat_map(|results| self.chosen(results))
                .map(|(_, species)| of(species))
                .fold(1e-3, f64::max)
        };
        let class_width =
            |most: f64| Axis::new("", "", most).ticks(MAX_BINS as f32).get(1).copied().unwrap_or(most);
        let years = Axis::new("year", "year", self.years.into());
        let now = results.forest.year();
        let counted = |column| Axis { logarithmic: self.logarithmic, ..Axis::new("plants", column, 10.0) };
        let logarithmic = |axis: Axis| Axis { logarithmic: true, ..axis };
        let classes = |label, column, most: f64| {
            (
                ChartKind::Histogram(class_width(most)),
                Axis::new(label, column, (most / class_width(most)).ceil() * class_width(most)),
                logarithmic(counted("count")),
            )
        };
        let (title, (kind, x, y)) = match self.topic {
            Topic::Cover => (
                "Cover".to_owned(),
                (
                    ChartKind::TimeSeries,
                    years,
                    Axis {
                        label: "crowns over the growth area".to_owned(),
                        suffix: "%",
                        ..counted("cover_percent")
                    },
                ),
            ),
            Topic::Count => ("Plants".to_owned(), (ChartKind::TimeSeries, years, counted("count"))),
            Topic::Recruitment => {
                ("Births in a year".to_owned(), (ChartKind::TimeSeries, years, counted("births")))
            }
            Topic::Mortality => (
                format!("Deaths in a year, {}", self.species.as_deref().unwrap_or("all species")),
                (ChartKind::TimeSeries, years, counted("deaths")),
            ),
            Topic::Ages => (
                format!("Age classes in year {now}"),
                classes(
                    "age, years",
                    "age_from",
                    greatest(|species| species.ecology.life_span.max(MAX_BINS as u32).into()),
                ),
            ),
            Topic::Heights => (
                format!("Height classes in year {now}"),
                classes("height, m", "height_from_m", greatest(|species| species.ecology.height.into())),
            ),
            Topic::Thinning => (
                "Self-thinning".to_owned(),
                (
                    ChartKind::Trajectory,
                    logarithmic(Axis::new("plants on a hectare", "plants_per_ha", 0.0)),
                    logarithmic(Axis::new("mean mass, where a full-grown plant has 1", "mean_mass", 0.0)),
                ),
            ),
            Topic::Diversity => (
                "Diversity".to_owned(),
                (ChartKind::TimeSeries, years, Axis::new("Shannon's index", "shannon", 1.0)),
            ),
            Topic::Clumping => (
                "Clumping".to_owned(),
                (ChartKind::TimeSeries, years, logarithmic(Axis::new("Hopkins's index", "hopkins", 2.0))),
            ),
        };

        let mut series = self.series(results, kind, x.high);
        series.extend(
            pinned
                .into_iter()
                .flat_map(|pinned| self.series(pinned, kind, x.high))
                .map(|series| Series { dashed: true, ..series }),
        );
        let points = || series.iter().flat_map(|series| &series.points);
        let x = match kind {
            ChartKind::Histogram(_) => x,
            _ => x.including(
                points().map(|point| point[0]),
                if kind == ChartKind::Trajectory { 0.05 } else { 0.0 },
            ),
        };
        let reference_line = |name: &str, height: &dyn Fn(f64) -> f64| Series {
            name: name.to_owned(),
            colour: [170; 3],
            dashed: true,
            points: [x.low, x.high].map(|x| [x, height(x)]).to_vec(),
        };
        let (reference_line, extra_y_values) = match self.topic {
            // The line touches the most crowded stand.
            Topic::Thinning => (
                points()
                    .map(|[density, mass]| mass * density.powf(THINNING_EXPONENT))
                    .filter(|&crowding| crowding > 0.0)
                    .reduce(f64::max)
                    .map(|most| {
                        reference_line("slope −3/2", &|density| most * density.powf(-THINNING_EXPONENT))
                    }),
                vec![],
            ),
            Topic::Clumping => (Some(reference_line("random", &|_| 1.0)), vec![0.7, 2.0]),
            _ => (None, Vec::from_iter(matches!(kind, ChartKind::Histogram(_)).then_some(0.7))),
        };
        Chart {
            title,
            kind,
            y: y.including(points().map(|point| point[1]).chain(extra_y_values), 0.06),
            x,
            series,
            reference_line,
        }
    }

    fn chosen<'a>(&'a self, results: &'a RunResults) -> impl Iterator<Item = (usize, &'a Species)> {
        results
            .species
            .iter()
            .enumerate()
            .filter(|(_, species)| self.species.as_ref().is_none_or(|name| *name == species.name))
    }

    fn series(&self, results: &RunResults, kind: ChartKind, last_x: f64) -> Vec<Series> {
        let forest = &results.forest;
        let line =
            |name: &str, colour, points| Series { name: name.to_owned(), colour, dashed: false, points };
        let by_year = |value: &dyn Fn(&Record) -> Option<f64>| -> Vec<[f64; 2]> {
            (0..)
                .zip(results.history.iter())
                .filter_map(|(year, record)| Some([f64::from(year), value(record)?]))
                .collect()
        };
        let by_species = |points: &dyn Fn(usize) -> Vec<[f64; 2]>| {
            self.chosen(results)
                .map(|(index, species)| line(&species.name, species.ecology.chart_colour, points(index)))
                .collect()
        };
        let of_census = |value: fn(&Census) -> f64| {
            by_species(&|index| by_year(&|record| Some(value(&record.species[index]))))
        };
        let by_class = |measure: &dyn Fn(&Individual) -> f64| {
            let ChartKind::Histogram(width) = kind else { return Vec::new() };
            let classes = (last_x / width).round().max(1.0) as usize;
            let mut counts = vec![vec![0.0; classes]; results.species.len()];
            for plant in forest.individuals() {
                counts[usize::from(plant.species)][((measure(&plant) / width) as usize).min(classes - 1)] +=
                    1.0;
            }
            by_species(&|index| {
                (0..).zip(&counts[index]).map(|(class, &count)| [f64::from(class) * width, count]).collect()
            })
        };
        match self.topic {
            Topic::Cover => of_census(|census| 100.0 * census.cover),
            Topic::Count => of_census(|census| census.count as f64),
            Topic::Recruitment => of_census(|census| census.births as f64),
            Topic::Mortality => {
                let deaths = |cause: Cause| {
                    by_year(&|record| {
                        Some(
                            self.chosen(results)
                                .map(|(index, _)| record.species[index].deaths(cause) as f64)
                                .sum(),
                        )
                    })
                };
                let causes = Cause::ALL.iter().zip(CAUSE_COLOURS).map(|(&cause, colour)| {
                    line(&cause.options()[cause.index()].0.to_lowercase(), colour, deaths(cause))
                });
                causes.filter(|series| series.points.iter().any(|point| point[1] > 0.0)).collect()
            }
            Topic::Ages => by_class(&|plant| plant.age.into()),
            Topic::Heights => by_class(&|plant| plant.height_m.into()),
            Topic::Thinning => {
                let point = |census: &Census| {
                    if census.mean_mass() > 0.0 {
                        [census.count as f64 / forest.habitat().area().hectares(), census.mean_mass()]
                    } else {
                        [f64::NAN; 2]
                    }
                };
                by_species(&|index| {
                    results.history.iter().map(|record| point(&record.species[index])).collect()
                })
            }
            Topic::Diversity => vec![
                line(
                    "by cover",
                    [126, 196, 118],
                    by_year(&|record| Some(record.shannon(|census| census.cover))),
                ),
                line(
                    "by count",
                    [226, 176, 96],
                    by_year(&|record| Some(record.shannon(|census| census.count as f64))),
                ),
            ],
            Topic::Clumping => by_species(&|index| by_year(&|record| record.hopkins[index].map(f64::from))),
        }
    }
}
