//! The flags that ask for charts.

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use eco_core::forest::Scenario;

use super::usage_error;
use crate::work::chart::{self, ChartSpec, Topic, TopicGroup};
use crate::work::model_choice::kind_of;

#[derive(clap::Args)]
pub struct ChartOptions {
    /// Write a chart as .png or .csv: cover, count, births (recruitment), deaths (mortality), ages, heights,
    /// thinning, diversity or clumping; in the calibrated model also stand-table, basal-area, top-height, volume,
    /// increment, carbon, stems, dq, deadwood, wood, harvest, diameters, climate, profile, crown-map, light, rings,
    /// ring-widths or tree-height; and perhaps one species, as in deaths:beech=why.png
    #[arg(long, value_name = "TOPIC=FILE", value_parser = parse_chart)]
    chart: Vec<(ChartSpec, PathBuf)>,
    /// The tree of the charts rings, ring-widths and tree-height, by its id in --plants
    #[arg(long, value_name = "ID", requires = "chart")]
    pub tree: Option<u64>,
    /// Chart future B less future A, in place of both
    #[arg(long, requires = "chart")]
    difference: bool,
}

fn parse_chart(text: &str) -> Result<(ChartSpec, PathBuf), String> {
    let (topic, file) = text.split_once('=').ok_or("write it as cover=cover.png")?;
    let (topic, species) =
        topic.split_once(':').map_or((topic, None), |(topic, species)| (topic, Some(species.to_owned())));
    let topic = Topic::from_str(&topic.replace('_', "-"), true).map_err(|_| {
        let names: Vec<String> = Topic::value_variants().iter().map(|topic| topic.name()).collect();
        format!("there is no chart `{topic}`; there are {}", names.join(", "))
    })?;
    let known = chart::EXTENSIONS.contains(&eco_io::extension(file.as_ref()).as_str());
    known
        .then(|| (ChartSpec { species, ..ChartSpec::new(topic) }, file.into()))
        .ok_or_else(|| "the file's name must end in .png or .csv".to_owned())
}

impl ChartOptions {
    pub fn charts(&self) -> impl Iterator<Item = (ChartSpec, &PathBuf)> {
        self.chart
            .iter()
            .map(|(spec, file)| (ChartSpec { difference: self.difference, ..spec.clone() }, file))
    }

    /// Refuses a chart that `scenario` cannot give. `is_study` says whether there are many runs.
    pub fn check(&self, scenario: &Scenario, is_study: bool) -> Result<()> {
        let model = kind_of(&scenario.model);
        if self.difference && (is_study || scenario.branch.is_none()) {
            return Err(usage_error("--difference needs two futures of one run; see --branch"));
        }
        for (ChartSpec { topic, .. }, _) in &self.chart {
            let cause = if !Topic::offered(model).contains(topic) {
                "is of the calibrated model, and this scenario uses the classic one; add --climate"
            } else if is_study && !topic.has_bands() {
                "is of a single run, and cannot be drawn with --repeat or --sweep"
            } else if self.difference && !topic.has_difference() {
                "cannot be drawn as a difference"
            } else if *topic == Topic::Profile && scenario.transect.is_none() {
                "needs a --transect"
            } else if topic.group() == TopicGroup::PickedTree && self.tree.is_none() {
                "needs a --tree"
            } else {
                continue;
            };
            return Err(usage_error(format!("the chart `{}` {cause}", topic.name())));
        }
        Ok(())
    }

    /// Refuses a chart of a species that is not among `names`.
    pub fn check_species(&self, names: &[&str]) -> Result<()> {
        match self
            .chart
            .iter()
            .filter_map(|(spec, _)| spec.species.as_deref())
            .find(|name| !names.contains(name))
        {
            Some(name) => Err(usage_error(format!(
                "there is no species `{name}` to chart; there are {}",
                names.join(", ")
            ))),
            None => Ok(()),
        }
    }
}
