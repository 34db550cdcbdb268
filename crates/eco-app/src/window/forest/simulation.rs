//! Keeps a run at the year that is wanted, on a thread of its own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Census, Forest, Scenario};

use crate::library::Library;
use crate::window::worker::{Desk, Worker};
use crate::work::memo::Shared;
use crate::work::progress::{Cancelled, Progress};
use crate::work::world::{Run, World, species_of};

#[derive(Clone, PartialEq)]
struct Request {
    scenario: Scenario,
    designs: Vec<Species>,
    year: u32,
}

/// A run in one year.
pub struct Snapshot {
    pub forest: Shared<Forest>,
    /// The year that was shown before, if this one grew from it.
    pub earlier: Option<Shared<Forest>>,
    pub arrived: Instant,
    pub history: Vec<Vec<Census>>,
    pub species: Vec<Species>,
    pub notes: Vec<String>,
}

enum Reply {
    Doing(String),
    Reached(Snapshot),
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
    pub latest: Option<Snapshot>,
    /// What is being done, if it is more than living the next year.
    pub doing: Option<String>,
    pub error: Option<String>,
}

impl Simulation {
    pub fn new(context: &egui::Context, library: Library) -> Self {
        let mut world = World::default();
        let worker = Worker::spawn(context, move |request, desk| {
            match advance(&mut world, &library, &request, desk) {
                Err(error) if !error.is::<Cancelled>() => desk.reply(Reply::Failed(format!("{error:#}"))),
                _ => {}
            }
        });
        Self { worker, latest: None, doing: None, error: None }
    }

    pub fn want(&mut self, scenario: &Scenario, designs: Vec<Species>, year: u32) {
        self.worker.want(Request { scenario: scenario.clone(), designs, year });
    }

    pub fn collect(&mut self) {
        for reply in self.worker.replies() {
            match reply {
                Reply::Doing(doing) => self.doing = Some(doing),
                Reply::Reached(snapshot) => self.take(snapshot),
                Reply::Failed(error) => (self.doing, self.error) = (None, Some(error)),
            }
        }
    }

    fn take(&mut self, mut snapshot: Snapshot) {
        let before = self.latest.take().filter(|before| {
            Arc::ptr_eq(before.forest.habitat(), snapshot.forest.habitat())
                && snapshot.history.starts_with(&before.history)
        });
        match before {
            Some(before) if before.history.len() < snapshot.history.len() => {
                snapshot.earlier = Some(before.forest)
            }
            // The same year again, as when a species' looks are edited.
            Some(before) => (snapshot.earlier, snapshot.arrived) = (before.earlier, before.arrived),
            None => {}
        }
        (self.latest, self.doing, self.error) = (Some(snapshot), None, None);
    }

    pub fn year(&self) -> u32 {
        self.latest.as_ref().map_or(0, |latest| latest.forest.year())
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

fn advance(
    world: &mut World,
    library: &Library,
    Request { scenario, designs, year }: &Request,
    desk: &Desk<Request, Reply>,
) -> Result<()> {
    let species = species_of(scenario, library, designs)?;
    let notes = world.notes(scenario, desk)?;
    let run = world.run(scenario, &species, *year, desk)?;
    let publish = |run: &Run| {
        let notes = notes.iter().cloned().chain(run.barren_note()).collect();
        desk.reply(Reply::Reached(Snapshot {
            forest: Shared::new(run.forest.clone()),
            earlier: None,
            arrived: Instant::now(),
            history: run.history.clone(),
            species: species.clone(),
            notes,
        }));
    };
    let mut published = Instant::now();
    while run.forest.year() < *year && !desk.is_superseded(Duration::ZERO) {
        run.step()?;
        if published.elapsed() > Duration::from_millis(250) && run.forest.year() < *year {
            publish(run);
            published = Instant::now();
        }
    }
    publish(run);
    Ok(())
}
