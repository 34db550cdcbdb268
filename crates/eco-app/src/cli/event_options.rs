//! The flags that add to a scenario or a saved run: events, a second future, and what is measured.

use anyhow::Result;
use eco_core::forest::{Branch, Event, Scenario, Transect};
use eco_core::terrain::Area;

use super::{usage_error, values};
use crate::work::results::Future;

#[derive(clap::Args)]
#[command(next_help_heading = "Events and futures")]
pub struct EventOptions {
    /// Add an event, as in 40:Thinning(basal_area:25) or, every 10 years up to 90, 40..90/10:Thinning(…). A whole
    /// event may be written as in a scenario file. `sylva list --parameters` shows the kinds
    #[arg(long, value_name = "YEAR:WHAT", value_parser = parse_event)]
    event: Vec<Event>,
    /// Branch the run in this year. Future B shares the events that begin before it, and none of the others
    #[arg(long, value_name = "YEAR", value_parser = values::year)]
    branch: Option<u32>,
    /// Add an event to future B [default for --branch: the year of the first]
    #[arg(long, value_name = "YEAR:WHAT", value_parser = parse_event)]
    branch_event: Vec<Event>,
    /// Run only this one of the two futures [default: both, to be compared]
    #[arg(long)]
    future: Option<Future>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Measuring")]
pub struct MeasureOptions {
    /// The plot that the stand table and its charts measure, in metres from the terrain's south-west corner
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = values::area)]
    plot: Option<Area>,
    /// The two ends of the strip that the profile diagram shows, and perhaps its width
    #[arg(long, value_name = "X,Y,X,Y[,W]", allow_hyphen_values = true, value_parser = parse_transect)]
    transect: Option<Transect>,
    /// A yield table to lay over the charts
    #[arg(long, value_name = "FILE")]
    yield_table: Option<String>,
}

fn parse_transect(text: &str) -> Result<Transect, String> {
    let numbers: Vec<f32> = text.split(',').map(values::finite).collect::<Result<_, _>>()?;
    let (&[x, y, to_x, to_y] | &[x, y, to_x, to_y, _]) = numbers.as_slice() else {
        return Err("it must be 4 or 5 numbers with commas between them".to_owned());
    };
    let mut transect = Transect::new((x, y), (to_x, to_y));
    transect.width = numbers.get(4).copied().unwrap_or(transect.width);
    Ok(transect)
}

fn parse_event(text: &str) -> Result<Event, String> {
    let parse = |ron: &str| eco_io::scenario::parse_event(ron).map_err(|error| error.to_string());
    if text.trim_start().starts_with('(') {
        return parse(text);
    }
    let usage =
        "write it as 40:Thinning(basal_area:25), or as 40..90/10:Thinning(basal_area:25) to repeat it";
    let (when, what) = text.split_once(':').filter(|(when, _)| !when.contains('(')).ok_or(usage)?;
    let (years, every) = when.split_once('/').map_or((when, None), |(years, every)| (years, Some(every)));
    let (year, until) = years.split_once("..").map_or((years, None), |(year, until)| (year, Some(until)));
    if until.is_some() && every.is_none() {
        return Err(usage.to_owned());
    }
    let brackets = if what.contains('(') { "" } else { "()" };
    let mut event = parse(&format!("(what: {what}{brackets})"))?;
    event.year = values::year(year)?;
    event.until = until.filter(|until| !until.trim().is_empty()).map(values::year).transpose()?;
    event.every = every.map(values::year).transpose()?;
    Ok(event)
}

impl EventOptions {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        scenario.events.extend(self.event.iter().cloned());
        let first_year = self.branch_event.iter().map(|event| event.year).min();
        if let Some(year) = self.branch.or(first_year.filter(|_| scenario.branch.is_none())) {
            scenario.branch = Some(Branch::new(year, &[]));
        }
        if let Some(branch) = &mut scenario.branch {
            branch.events.extend(self.branch_event.iter().cloned());
        }
        scenario.check().map_err(usage_error)?;
        if self.future == Some(Future::B) && scenario.branch.is_none() {
            return Err(usage_error("the scenario has no future B; add one with --branch"));
        }
        if let Some(future) = self.future {
            *scenario = future.of(scenario);
            scenario.branch = None;
        }
        Ok(())
    }
}

impl MeasureOptions {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        let is_given = self.plot.is_some() || self.transect.is_some() || self.yield_table.is_some();
        if is_given && scenario.model.calibrated().is_none() {
            return Err(usage_error(
                "--plot, --transect and --yield-table are for the calibrated model, and this scenario uses the \
                 classic one; add --climate",
            ));
        }
        scenario.plot = self.plot.or(scenario.plot);
        scenario.transect = self.transect.or(scenario.transect);
        scenario.yield_table = self.yield_table.clone().or(scenario.yield_table.take());
        Ok(())
    }
}
