//! From a scenario, and the files that it names, to the plan of a run.

mod calibrated;
mod site_notes;

use std::path::Path;
use std::sync::Arc;

use eco_core::forest::{CalibratedAction, Event, EventAction, EventKind, Habitat, ModelKind, Plan, Scenario};
use eco_core::terrain::Area;
use eco_core::{Species, nearest_name};

pub use self::calibrated::load_climate;
use crate::message::{self, EventRef, Note, PlanError, PlanNote, Subject};
use crate::stems::{self, Destination, ImportReport};
use crate::yield_table::{self, YieldTable};
use crate::{Attachments, Error, image};

/// A plan, and what the user should know of how it was made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prepared {
    /// The plan.
    pub plan: Plan,
    /// For each of the scenario's events that is a table of stems, how it was read.
    pub readings: Vec<Option<ImportReport>>,
    /// Whatever had no effect or was left out.
    pub notes: Vec<String>,
    /// The same notes, for a front end to word.
    #[doc(hidden)]
    pub typed_notes: Vec<Note>,
    /// The scenario's yield table.
    #[doc(hidden)]
    pub yield_table: Option<Arc<YieldTable>>,
}

fn lies_outside(area: Option<Area>, habitat: &Habitat) -> bool {
    area.map(|area| habitat.bounds_of(&area)).is_some_and(|[low, high]| (high - low).min_element() <= 0.0)
}

/// Why an event does nothing, if that is so.
fn no_effect_note(event: &Event, plan: &Plan, habitat: &Habitat) -> Option<PlanNote> {
    let reference = EventRef { what: event.what.clone(), year: event.year };
    if plan.calibrated().is_none() && !event.what.acts_in(ModelKind::Classic) {
        Some(PlanNote::NeedsCalibratedModel(reference))
    } else if lies_outside(event.area, habitat) {
        Some(PlanNote::EventOutsideArea(reference))
    } else {
        let ignition = event.ignition(habitat)?;
        habitat.site_factors(ignition).is_none().then_some(PlanNote::NoIgnition(reference))
    }
}

fn read_yield_table(
    stored: &str,
    attachments: &mut Attachments,
    notes: &mut Vec<Note>,
) -> Result<Arc<YieldTable>, Error> {
    let path = Path::new(stored);
    let (table, own_notes) =
        yield_table::read(path, attachments.get_within(stored, yield_table::MAX_BYTES)?)?;
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    notes.extend(
        own_notes.into_iter().map(|note| Note::YieldTable { file_name: file_name.to_string(), note }),
    );
    Ok(Arc::new(table))
}

/// The plan of `scenario`, whose species are `species` before its changes to them. Files are taken from
/// `attachments`, and added to it if they are not there.
pub fn prepare(
    scenario: &Scenario,
    species: &[Species],
    habitat: &Habitat,
    attachments: &mut Attachments,
) -> Result<Prepared, Error> {
    let mut typed_notes = Vec::new();
    let calibrated = scenario
        .model
        .calibrated()
        .map(|settings| calibrated::prepare(settings, species, habitat, attachments, &mut typed_notes))
        .transpose()?;
    let species = scenario.changed(species);
    for species in &species {
        species
            .ecology
            .check()
            .map_err(|error| Error::about(Subject::Species { name: species.name.clone() }, error))?;
    }
    let ecologies = species.iter().map(|species| species.ecology.clone()).collect();
    let mut plan = Plan::new(ecologies, scenario.rules.clone(), scenario.seed)
        .map_err(|error| Error::about(Subject::Scenario, error))?
        .with_streams(scenario.streams);
    if let Some(calibrated) = calibrated {
        plan = plan.with_calibrated(calibrated).map_err(|error| Error::about(Subject::Scenario, error))?;
        typed_notes.extend(calibrated::classic_setting_notes(scenario));
    } else {
        let unused =
            scenario.changes.keys().filter(|name| species.iter().all(|species| species.name != **name));
        typed_notes.extend(unused.map(|name| Note::Plan(PlanNote::UnusedChanges { species: name.clone() })));
    }
    let mut readings = Vec::new();

    for source @ Event { year, what, area, brush, trees, .. } in &scenario.events {
        let event = || EventRef { what: what.clone(), year: *year };
        let species_index = |name: &str| {
            species.iter().position(|species| species.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let nearest = nearest_name(name, species.iter().map(|species| species.name.as_str()));
                let error =
                    PlanError::UnknownSpecies { name: name.to_owned(), nearest: nearest.map(str::to_owned) };
                Error::about(Subject::Event(event()), error)
            })
        };
        let mut report = None;
        let action = match what {
            EventKind::ClearCut(cut) => EventAction::ClearCut(cut.clone()),
            EventKind::Fire(fire) => EventAction::Fire(fire.clone()),
            EventKind::Windthrow(storm) => EventAction::Windthrow(storm.clone()),
            EventKind::Climate(shift) => EventAction::Climate(shift.clone()),
            EventKind::Planting(planting) => {
                let picture = |path: &String| {
                    image::decode_texture(Path::new(path), attachments.get(path)?).map(Arc::new)
                };
                let density = planting.image.as_ref().map(picture).transpose()?;
                EventAction::Planting {
                    species: species_index(&planting.species)?,
                    per_hectare: planting.per_hectare,
                    age: planting.age,
                    density,
                }
            }
            EventKind::Stems(table) => {
                table
                    .species
                    .values()
                    .filter(|name| !name.is_empty())
                    .try_for_each(|name| species_index(name).map(drop))?;
                let path = Path::new(&table.path);
                let destination = Destination::new(scenario, *area, &species, &plan, habitat);
                let (stems, table_report) = stems::import(attachments.get(&table.path)?, table, &destination)
                    .map_err(|error| error.in_file(path))?;
                report = Some(table_report);
                EventAction::Stems(Arc::new(stems))
            }
            _ if plan.calibrated().is_none() => {
                EventAction::Calibrated(CalibratedAction::new(what.clone(), Vec::new(), Vec::new()))
            }
            _ => {
                let species =
                    what.species().iter().map(|name| species_index(name)).collect::<Result<_, _>>()?;
                EventAction::Calibrated(CalibratedAction::new(what.clone(), species, trees.clone()))
            }
        };
        typed_notes.extend(no_effect_note(source, &plan, habitat).map(Note::Plan));
        plan.schedule_repeating(*year, source.repeat(), *area, brush, action)
            .map_err(|error| Error::about(Subject::Event(event()), error))?;
        readings.push(report);
    }
    typed_notes.extend(site_notes::of(&plan, habitat).into_iter().map(Note::Plan));
    typed_notes.extend(lies_outside(scenario.plot, habitat).then_some(Note::Plan(PlanNote::PlotOutsideArea)));
    let yield_table = scenario
        .yield_table
        .as_ref()
        .map(|path| read_yield_table(path, attachments, &mut typed_notes))
        .transpose()?;
    Ok(Prepared { plan, readings, notes: message::to_strings(&typed_notes), typed_notes, yield_table })
}
