//! From a scenario, and the files that its events name, to the plan of a run.

use std::path::Path;
use std::sync::Arc;

use eco_core::forest::{Deed, Event, Habitat, Happening, Plan, Scenario, TerrainSource};
use eco_core::{Species, nearest_name};

use crate::stems::{self, Reading};
use crate::{Attachments, Error, image};

/// A plan, and what the user should know of how it was made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prepared {
    /// The plan.
    pub plan: Plan,
    /// For each of the scenario's events that is a table of stems, how it was read.
    pub readings: Vec<Option<Reading>>,
    /// Whatever had no effect or was left out.
    pub notes: Vec<String>,
}

/// The plan of `scenario`, whose species are `species` before its changes to them. Files are taken from
/// `attachments`, and added to it if they are not there.
pub fn prepare(
    scenario: &Scenario,
    species: &[Species],
    habitat: &Habitat,
    attachments: &mut Attachments,
) -> Result<Prepared, Error> {
    let species = scenario.changed(species);
    for species in &species {
        species.ecology.check().map_err(|error| Error::about(&species.name, error))?;
    }
    let ecologies = species.iter().map(|species| species.ecology.clone()).collect();
    let plan = Plan::new(ecologies, scenario.rules.clone(), scenario.seed)
        .map_err(|error| Error::about("the scenario", error))?;
    let unused = scenario.changes.keys().filter(|name| species.iter().all(|species| species.name != **name));
    let notes = unused
        .map(|name| format!("the changes to `{name}` have no effect, since it is not among the species"))
        .collect();
    let mut prepared = Prepared { plan: plan.with_streams(scenario.streams), readings: Vec::new(), notes };

    for Event { year, what, area, brush, .. } in &scenario.events {
        let subject = format!("the {} in year {year}", what.describe()[1].to_lowercase());
        let position = |name: &str| {
            species.iter().position(|species| species.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let nearest = nearest_name(name, species.iter().map(|species| species.name.as_str()));
                let hint = nearest
                    .map(|nearest| format!("; add it, or name one of them, such as `{nearest}`"))
                    .unwrap_or_default();
                Error::about(&subject, format!("`{name}` is not among the scenario's species{hint}"))
            })
        };
        let mut reading = None;
        let deed = match what {
            Happening::ClearCut(cut) => Deed::ClearCut(cut.clone()),
            Happening::Fire(fire) => Deed::Fire(fire.clone()),
            Happening::Windthrow(storm) => Deed::Windthrow(storm.clone()),
            Happening::Climate(shift) => Deed::Climate(shift.clone()),
            Happening::Planting(planting) => {
                let picture = |path: &String| {
                    image::decode_texture(Path::new(path), attachments.get(path)?).map(Arc::new)
                };
                let density = planting.image.as_ref().map(picture).transpose()?;
                Deed::Planting {
                    species: position(&planting.species)?,
                    per_hectare: planting.per_hectare,
                    age: planting.age,
                    density,
                }
            }
            Happening::Stems(table) => {
                table
                    .species
                    .values()
                    .filter(|name| !name.is_empty())
                    .try_for_each(|name| position(name).map(drop))?;
                let (path, on_a_map) =
                    (Path::new(&table.path), matches!(scenario.terrain, TerrainSource::File { .. }));
                let (stems, read) =
                    stems::place(attachments.get(&table.path)?, table, *area, &species, habitat, on_a_map)
                        .map_err(|fault| fault.in_file(path))?;
                reading = Some(read);
                Deed::Stems(Arc::new(stems))
            }
            _ => return Err(Error::about(&subject, "this kind of event is not known")),
        };
        let own = habitat.area();
        if area.is_some_and(|area| {
            area.x >= own.x + own.width
                || area.y >= own.y + own.height
                || area.x + area.width <= own.x
                || area.y + area.height <= own.y
        }) {
            prepared.notes.push(format!("{subject} has no effect, since it lies outside the growth area"));
        }
        prepared.plan.schedule(*year, *area, brush, deed).map_err(|error| Error::about(&subject, error))?;
        prepared.readings.push(reading);
    }
    Ok(prepared)
}
