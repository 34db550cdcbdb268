//! The series of each topic.

use eco_core::forest::{Cause, Census, ModelKind, Record, Stand, StandFigures};

use super::{ChartSpec, measured_plants};
use crate::work::chart::{ChartKind, Series, Topic};
use crate::work::forest_tables::TOTAL_NAME;
use crate::work::results::RunResults;
use crate::work::stand_figure::StandFigure;
use crate::work::wording;

pub const TOTAL_COLOUR: [u8; 3] = [244, 244, 238];

/// In the order of [`Cause::ALL`].
pub const CAUSE_COLOURS: [[u8; 3]; Cause::ALL.len()] = [
    [210, 217, 228],
    [75, 187, 110],
    [209, 154, 244],
    [147, 121, 114],
    [95, 130, 181],
    [229, 200, 69],
    [173, 234, 191],
    [165, 160, 187],
    [254, 85, 81],
    [133, 103, 210],
    [209, 125, 19],
];
pub const COLD_COLOUR: [u8; 3] = [147, 201, 255];
pub const DROUGHT_COLOUR: [u8; 3] = [234, 195, 77];

type Points = Vec<[f64; 2]>;

fn line(name: &str, colour: [u8; 3], points: Points) -> Series {
    Series { name: name.to_owned(), colour, dashed: false, points }
}

fn is_ever_above_zero(series: &Series) -> bool {
    series.points.iter().any(|point| point[1] > 0.0)
}

/// The series of one run. A histogram's reach to `last_x`.
pub(super) fn of(spec: &ChartSpec, results: &RunResults, kind: ChartKind, last_x: f64) -> Vec<Series> {
    let source = Source { spec, results };
    if !Topic::offered(results.forest.model()).contains(&spec.topic) {
        return Vec::new();
    }
    if let ChartKind::Histogram(width) = kind {
        return if spec.topic == Topic::Harvest {
            source.harvest(width, last_x)
        } else {
            source.classes(width, last_x)
        };
    }
    if let Some(figure) = spec.topic.stand_figure() {
        return source.stand_series(figure);
    }
    match spec.topic {
        Topic::Cover if results.forest.model() == ModelKind::Calibrated => {
            source.stand_series(StandFigure::Cover)
        }
        Topic::Cover => source.of_census(|census| 100.0 * census.cover),
        Topic::Wood => source.wood(),
        Topic::Count => source.of_census(|census| census.count as f64),
        Topic::Recruitment => source.of_census(|census| census.births as f64),
        Topic::Mortality => source.deaths(),
        Topic::Thinning if results.forest.model() == ModelKind::Calibrated => source.stems_on_dq(),
        Topic::Thinning => source.mass_on_density(),
        Topic::Diversity => vec![
            line(
                "by cover",
                [86, 180, 233],
                source.by_year(|record| Some(record.shannon(|census| census.cover))),
            ),
            line(
                "by count",
                [230, 159, 0],
                source.by_year(|record| Some(record.shannon(|census| census.count as f64))),
            ),
        ],
        Topic::Clumping => {
            source.by_species(|index| source.by_year(|record| record.hopkins[index].map(f64::from)))
        }
        _ => Vec::new(),
    }
}

struct Source<'a> {
    spec: &'a ChartSpec,
    results: &'a RunResults,
}

impl Source<'_> {
    /// Whether it is a calibrated run's chart of more than one species.
    fn is_mixed_stand(&self) -> bool {
        self.results.forest.model() == ModelKind::Calibrated && self.spec.chosen(self.results).count() > 1
    }

    fn by_year(&self, value: impl Fn(&Record) -> Option<f64>) -> Points {
        let years = (0..).zip(self.results.history.iter());
        years.filter_map(|(year, record)| Some([f64::from(year), value(record)?])).collect()
    }

    /// A mixed stand leaves out the species that have nothing to show.
    fn by_species(&self, points: impl Fn(usize) -> Points) -> Vec<Series> {
        self.spec
            .chosen(self.results)
            .map(|(index, species)| line(&species.name, species.ecology.chart_colour, points(index)))
            .filter(|series| !self.is_mixed_stand() || is_ever_above_zero(series))
            .collect()
    }

    fn of_census(&self, value: fn(&Census) -> f64) -> Vec<Series> {
        self.by_species(|index| self.by_year(|record| Some(value(&record.species[index]))))
    }

    /// In a mixed stand, the whole stand's series comes before those of its species.
    fn stand_series(&self, figure: StandFigure) -> Vec<Series> {
        let stands = self.results.stands();
        let by_year = |pick: &dyn Fn(&Stand) -> &StandFigures| -> Points {
            let value = |stand: &&Stand| figure.measured(pick(stand)).unwrap_or(f64::NAN);
            (0..).map(f64::from).zip(stands.iter().map(value)).map(Into::into).collect()
        };
        let total =
            self.is_mixed_stand().then(|| line(TOTAL_NAME, TOTAL_COLOUR, by_year(&|stand| &stand.total)));
        total.into_iter().chain(self.by_species(|index| by_year(&|stand| &stand.species[index]))).collect()
    }

    /// The first line is the sum of the others.
    fn wood(&self) -> Vec<Series> {
        use StandFigure::{Deadwood, Decayed, Harvested, Increment, Planted, Volume};
        let stands = self.results.stands();
        let series = |(name, colour, figures, is_flow): (&str, [u8; 3], &[StandFigure], bool)| {
            let mut sum = 0.0;
            let value = |stand: &&Stand| {
                let chosen = self.spec.chosen(self.results).map(|(index, _)| &stand.species[index]);
                let own: f64 = chosen.flat_map(|own| figures.iter().map(|figure| figure.of(own))).sum();
                sum = if is_flow { sum + own } else { own };
                sum
            };
            line(name, colour, (0..).map(f64::from).zip(stands.iter().map(value)).map(Into::into).collect())
        };
        let parts = [
            ("grown", TOTAL_COLOUR, &[Increment, Planted][..], true),
            ("standing", [105, 185, 92], &[Volume], false),
            ("harvested", [237, 170, 57], &[Harvested], true),
            ("dead", [167, 161, 183], &[Deadwood], false),
            ("decayed", [183, 135, 118], &[Decayed], true),
        ];
        parts.map(series).to_vec()
    }

    fn harvest(&self, width: f64, last_x: f64) -> Vec<Series> {
        let stands = self.results.stands_so_far();
        self.by_species(|index| {
            let mut points: Points =
                (0..(last_x / width).round() as u32).map(|class| [f64::from(class) * width, 0.0]).collect();
            for class in stands
                .iter()
                .flat_map(|stand| &stand.harvest)
                .filter(|class| usize::from(class.species) == index)
            {
                points[(f64::from(class.from_cm) / width) as usize][1] += f64::from(class.volume_m3_ha);
            }
            points
        })
    }

    fn deaths(&self) -> Vec<Series> {
        let model = self.results.forest.model();
        let of_cause = |(&cause, colour): (&Cause, [u8; 3])| {
            let colour = match (model, cause) {
                (ModelKind::Calibrated, Cause::COLD) => COLD_COLOUR,
                (ModelKind::Calibrated, Cause::DROUGHT) => DROUGHT_COLOUR,
                _ => colour,
            };
            let deaths = |record: &Record| {
                let chosen = self.spec.chosen(self.results);
                Some(chosen.map(|(index, _)| record.species[index].deaths(cause) as f64).sum())
            };
            line(&wording::cause(cause, model), colour, self.by_year(deaths))
        };
        Cause::ALL.iter().zip(CAUSE_COLOURS).map(of_cause).filter(is_ever_above_zero).collect()
    }

    /// Diameters are counted on a hectare, and all else on the whole plot or growth area.
    fn classes(&self, width: f64, last_x: f64) -> Vec<Series> {
        let classes = (last_x / width).round().max(1.0) as usize;
        let mut counts = vec![vec![0.0; classes]; self.results.species.len()];
        for plant in measured_plants(self.results) {
            if let Some(measure) = self.spec.class_measure(&plant) {
                counts[usize::from(plant.species)][((measure / width) as usize).min(classes - 1)] += 1.0;
            }
        }
        let per =
            if self.spec.topic == Topic::Diameters { self.results.measured_area().hectares() } else { 1.0 };
        self.by_species(|index| {
            (0..).zip(&counts[index]).map(|(class, &count)| [f64::from(class) * width, count / per]).collect()
        })
    }

    fn mass_on_density(&self) -> Vec<Series> {
        let hectares = self.results.forest.habitat().area().hectares();
        let point = |census: &Census| {
            if census.mean_mass() > 0.0 {
                [census.count as f64 / hectares, census.mean_mass()]
            } else {
                [f64::NAN; 2]
            }
        };
        self.by_species(|index| {
            self.results.history.iter().map(|record| point(&record.species[index])).collect()
        })
    }

    /// The trees of a mixed stand thin each other, so it has one line.
    fn stems_on_dq(&self) -> Vec<Series> {
        let stands = || self.results.stands().into_iter();
        let point = |figures: &StandFigures| {
            if figures.stems_ha > 0.0 {
                [figures.dq_cm, figures.stems_ha].map(f64::from)
            } else {
                [f64::NAN; 2]
            }
        };
        if self.is_mixed_stand() {
            return vec![line(TOTAL_NAME, TOTAL_COLOUR, stands().map(|stand| point(&stand.total)).collect())];
        }
        self.by_species(|index| stands().map(|stand| point(&stand.species[index])).collect())
    }
}
