//! Keeps a run at the year that is wanted, on a thread of its own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Death, Forest, Plan, Plant, Run, Scenario};
use eco_io::Attachments;
use eco_io::run::SavedRun;
use eco_io::stems::Reading;

use crate::library::Library;
use crate::window::worker::{Desk, Worker};
use crate::work::chart::Study;
use crate::work::in_place::Twins;
use crate::work::memo::Shared;
use crate::work::progress::{Cancelled, Progress};
use crate::work::world::{self, World};

/// The memory for checkpoints, in megabytes, unless the user sets another amount.
const BUDGET_MB: u32 = 512;

#[derive(Clone, PartialEq)]
struct Request {
    /// Counts the documents that have been opened. Each starts afresh, and reads its files again.
    edition: u32,
    saved: Option<Shared<SavedRun>>,
    scenario: Scenario,
    designs: Vec<Species>,
    year: u32,
    budget_mb: u32,
    /// A plant whose death is to be explained, and a year in which it was alive.
    watched: Option<(Plant, u32)>,
    /// Whether that plant is to be grown in place.
    twinned: bool,
}

/// A run in one year.
pub struct Snapshot {
    pub study: Study,
    /// The year that was shown before, if this one grew from it.
    pub earlier: Option<Shared<Forest>>,
    pub arrived: Instant,
    /// What the run was made from.
    pub scenario: Scenario,
    /// The species without the scenario's changes.
    pub own_species: Vec<Species>,
    pub attachments: Arc<Attachments>,
    pub readings: Vec<Option<Reading>>,
    pub notes: Vec<String>,
}

enum Reply {
    Doing(String),
    Reached(u32, Box<Snapshot>),
    /// Of the watched plant of this id. There is none if it is not in this history.
    Death(u64, Option<Death>),
    Twins(Box<Result<Twins, String>>),
    Failed(String),
}

impl Progress for Desk<Request, Reply> {
    /// Land is always finished, even if a newer one is wanted, so that a drag shows something on the way.
    fn going_on(&self, doing: &str, _: f32) -> bool {
        self.reply(Reply::Doing(doing.to_owned()));
        true
    }
}

pub struct Simulation {
    worker: Worker<Request, Reply>,
    edition: u32,
    saved: Option<Shared<SavedRun>>,
    pub budget_mb: u32,
    pub latest: Option<Snapshot>,
    /// The id of the watched plant and its end, once that has been looked for in the latest history.
    pub death: Option<(u64, Option<Death>)>,
    /// The watched plant grown in place, once that has been asked for and done.
    pub twins: Option<Result<Twins, String>>,
    /// What is being done, if it is more than living the next year.
    pub doing: Option<String>,
    pub error: Option<String>,
}

impl Simulation {
    pub fn new(context: &egui::Context, library: Library) -> Self {
        let mut bench = Bench { library, world: World::default(), edition: 0, explained: None };
        let worker = Worker::spawn(context, move |request, desk| match bench.advance(&request, desk) {
            Err(error) if !error.is::<Cancelled>() => desk.reply(Reply::Failed(format!("{error:#}"))),
            _ => {}
        });
        Self {
            worker,
            edition: 0,
            saved: None,
            budget_mb: BUDGET_MB,
            latest: None,
            death: None,
            twins: None,
            doing: None,
            error: None,
        }
    }

    /// Forgets all that has been read and worked out, and goes on from `saved` if there is one.
    pub fn restart(&mut self, saved: Option<Shared<SavedRun>>) {
        (self.edition, self.saved, self.latest, self.error) = (self.edition + 1, saved, None, None);
    }

    pub fn want(
        &mut self,
        scenario: &Scenario,
        designs: Vec<Species>,
        year: u32,
        watched: Option<(Plant, u32)>,
        twinned: bool,
    ) {
        self.twins.take_if(|_| !twinned);
        let (edition, saved, budget_mb) = (self.edition, self.saved.clone(), self.budget_mb);
        self.worker.want(Request {
            edition,
            saved,
            scenario: scenario.clone(),
            designs,
            year,
            budget_mb,
            watched,
            twinned,
        });
    }

    pub fn collect(&mut self) {
        for reply in self.worker.replies() {
            match reply {
                Reply::Doing(doing) => self.doing = Some(doing),
                Reply::Reached(edition, snapshot) if edition == self.edition => self.take(*snapshot),
                Reply::Reached(..) => {}
                Reply::Death(id, death) => self.death = Some((id, death)),
                Reply::Twins(twins) => self.twins = Some(*twins),
                Reply::Failed(error) => (self.doing, self.error) = (None, Some(error)),
            }
        }
    }

    fn take(&mut self, mut snapshot: Snapshot) {
        let forest = snapshot.study.forest.clone();
        let before = self.latest.take().filter(|before| {
            Arc::ptr_eq(before.study.forest.habitat(), forest.habitat())
                && before.study.forest.plan() == forest.plan()
        });
        match before {
            Some(before) if before.study.forest.year() < forest.year() => {
                snapshot.earlier = Some(before.study.forest)
            }
            // The same year again, as when a species' looks are edited.
            Some(before) if before.study.forest == forest => {
                (snapshot.earlier, snapshot.arrived) = (before.earlier, before.arrived)
            }
            Some(_) => {}
            None => self.death = None,
        }
        (self.latest, self.doing, self.error) = (Some(snapshot), None, None);
    }

    pub fn forest(&self) -> Option<&Shared<Forest>> {
        self.latest.as_ref().map(|latest| &latest.study.forest)
    }

    pub fn year(&self) -> u32 {
        self.forest().map_or(0, |forest| forest.year())
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

/// The thread's own state.
struct Bench {
    library: Library,
    world: World,
    edition: u32,
    /// The last death that was looked for, with the plan and the plant that it was of.
    explained: Option<(Plan, Plant, Option<Death>)>,
}

impl Bench {
    fn advance(&mut self, request: &Request, desk: &Desk<Request, Reply>) -> Result<()> {
        let Request { scenario, year, .. } = request;
        if self.edition != request.edition {
            self.world = request
                .saved
                .clone()
                .map_or_else(|| Ok(World::default()), |saved| World::resuming(saved, desk))?;
            (self.edition, self.explained) = (request.edition, None);
        }
        let species = self.world.species(scenario, &self.library, &request.designs)?;
        let notes = self.world.notes(scenario, &species, false, desk)?;
        let (readings, attachments) = (
            self.world.prepared(scenario, &species, desk)?.readings.clone(),
            self.world.attachments().clone(),
        );
        let run = self.world.run(scenario, &species, desk)?;
        run.set_budget((request.budget_mb as usize) << 20);
        let publish = |run: &Run| {
            desk.reply(Reply::Reached(
                request.edition,
                Box::new(Snapshot {
                    study: world::study(scenario, &species, run.forest(), run.history()),
                    earlier: None,
                    arrived: Instant::now(),
                    scenario: scenario.clone(),
                    own_species: species.clone(),
                    attachments: attachments.clone(),
                    readings: readings.clone(),
                    notes: notes.iter().cloned().chain(world::barren_note(run)).collect(),
                }),
            ));
        };
        let (mut published, going_on) = (Instant::now(), || !desk.is_superseded(Duration::ZERO));
        while run.approach(*year)? && going_on() {
            if published.elapsed() > Duration::from_millis(250) && run.forest().year() < *year {
                publish(run);
                published = Instant::now();
            }
        }
        publish(run);

        let forest = run.forest();
        if let Some(plant) =
            request.watched.filter(|_| request.twinned).and_then(|(plant, _)| forest.find(&plant))
        {
            match Twins::grow(run, plant, &scenario.changed(&species)[usize::from(plant.species)], going_on) {
                Err(error) if error.is::<Cancelled>() => {}
                twins => desk.reply(Reply::Twins(twins.map_err(|error| format!("{error:#}")).into())),
            }
        }
        let Some((plant, seen)) =
            request.watched.filter(|(plant, seen)| forest.year() > *seen && forest.find(plant).is_none())
        else {
            return Ok(());
        };
        let death =
            match self.explained.take().filter(|(plan, known, _)| plan == forest.plan() && *known == plant) {
                Some((.., death)) => death,
                None => run.death_of(&plant, seen, going_on)?,
            };
        if death.is_some() || going_on() {
            desk.reply(Reply::Death(plant.id, death.clone()));
            self.explained = Some((forest.plan().clone(), plant, death));
        }
        Ok(())
    }
}
