//! Ensembles and parameter sweeps: many runs of one scenario, over seeds, values of a parameter, and both futures.

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::Scenario;

use super::progress::Progress;
use super::results::{Future, RunResults};
use super::scenario_pipeline::ScenarioPipeline;
use super::sweep::{self, Sweep};

#[derive(Clone, Debug, PartialEq)]
pub struct StudyPlan {
    /// This many are run for each variant, counting up from the scenario's.
    pub seeds: u32,
    pub years: u32,
    pub sweep: Option<Sweep>,
}

/// One value of the swept parameter in one future.
#[derive(Clone)]
pub struct Variant {
    /// The swept parameter's label, with its unit.
    pub parameter: Option<String>,
    /// None also in a future that the parameter has no part in.
    pub value: Option<f32>,
    /// None if the scenario has no branch.
    pub future: Option<Future>,
    scenario: Scenario,
}

impl Variant {
    pub fn label(&self) -> String {
        match (self.future, self.value) {
            (Some(future), Some(value)) => format!("{value} in {}", future.letter()),
            (Some(future), None) => format!("future {}", future.letter()),
            (None, value) => value.map(|value| value.to_string()).unwrap_or_default(),
        }
    }
}

/// The histories of all the runs, for charts.
pub struct Study {
    pub plan: StudyPlan,
    /// Each variant's runs. They all share one forest, since only their histories count.
    pub groups: Vec<(Variant, Vec<RunResults>)>,
}

impl Study {
    /// The most runs whose histories are kept.
    pub const MAX_RUNS: usize = 400;

    pub fn new(plan: StudyPlan, variants: &[Variant]) -> Self {
        Self { plan, groups: variants.iter().map(|variant| (variant.clone(), Vec::new())).collect() }
    }

    pub fn add(&mut self, variant: usize, mut results: RunResults) {
        if let Some(first) = self.groups.iter().flat_map(|(_, runs)| runs).next() {
            results.forest = first.forest.clone();
        }
        self.groups[variant].1.push(results);
    }
}

impl StudyPlan {
    /// Fails if the sweep names no parameter, or takes it out of its range.
    pub fn variants(&self, scenario: &Scenario) -> Result<Vec<Variant>> {
        let swept = match &self.sweep {
            None => vec![(None, scenario.clone())],
            Some(Sweep { parameter, values }) => {
                let changed =
                    |&value: &f32| Ok((Some(value), sweep::with_value(scenario, parameter, value)?));
                values.iter().map(changed).collect::<Result<_>>()?
            }
        };
        let futures =
            if scenario.branch.is_some() { &[Some(Future::A), Some(Future::B)][..] } else { &[None] };
        let is_swept =
            |own: &sweep::Parameter| self.sweep.as_ref().is_some_and(|sweep| own.is_named(&sweep.parameter));
        let parameter = sweep::parameters(scenario).into_iter().find(is_swept).map(|own| own.short_label());
        let mut variants = Vec::new();
        for &future in futures {
            let variant = |(value, scenario): &(Option<f32>, Scenario)| {
                let mut scenario = future.unwrap_or_default().of(scenario);
                scenario.branch = None;
                Variant { parameter: parameter.clone(), value: *value, future, scenario }
            };
            let mut own: Vec<Variant> = swept.iter().map(variant).collect();
            if future.is_some() && own.len() > 1 && own.iter().all(|other| other.scenario == own[0].scenario)
            {
                own.truncate(1);
                own[0].value = None;
            }
            variants.extend(own);
        }
        Ok(variants)
    }

    /// Runs every variant with every seed, and gives each result to `finish` with its variant's position.
    pub fn run(
        &self,
        variants: &[Variant],
        species: &[Species],
        pipeline: &mut ScenarioPipeline,
        progress: &dyn Progress,
        mut finish: impl FnMut(usize, RunResults),
    ) -> Result<()> {
        let total = u64::from(self.seeds) * variants.len() as u64;
        let runs =
            (0..self.seeds).flat_map(|seed| variants.iter().enumerate().map(move |variant| (seed, variant)));
        for (done, (seed, (position, variant))) in (0_u64..).zip(runs) {
            let mut scenario = variant.scenario.clone();
            scenario.seed = scenario.seed.wrapping_add(seed.into());
            let results = pipeline.results_in(self.years, &scenario, species, &|_: &str, share: f32| {
                progress.update(
                    &tr!("study-run-of", number = done + 1, total),
                    (done as f32 + share) / total as f32,
                )
            })?;
            finish(position, results);
        }
        Ok(())
    }
}
