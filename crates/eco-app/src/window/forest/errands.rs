//! What the Forest workspace asks for paths for, and what it then does with them.

use std::path::PathBuf;

use eco_core::forest::{Event, Happening, StemTable};

use super::export::Export;
use super::{ForestSpace, Tab};
use crate::window::Services;
use crate::window::picker::Wanted;
use crate::work::tree_export::TreeExport;
use crate::work::{chart, guard};

/// What this workspace may want a path for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errand {
    Save,
    SaveRun,
    Screenshot,
    Export,
    Chart,
    Twins,
    Stems,
    /// For the event at this position.
    DensityImage(usize),
}

impl From<Errand> for crate::window::Errand {
    fn from(errand: Errand) -> Self {
        Self::Forest(errand)
    }
}

impl ForestSpace {
    pub fn save(&mut self, context: &egui::Context, services: &mut Services, ask_where: bool) {
        match self.document.path.clone().filter(|_| !ask_where) {
            Some(path) => self.finish(
                if self.document.is_run() { Errand::SaveRun } else { Errand::Save },
                path,
                services,
            ),
            None => self.ask(context, services, Errand::Save),
        }
    }

    /// Asks for the path that an errand needs.
    pub fn ask(&self, context: &egui::Context, services: &mut Services, errand: Errand) {
        let (year, new) = (self.simulation.year(), |name: String| Wanted::New(name));
        let (title, wanted, extensions) = match errand {
            Errand::Save => ("Save the scenario", new("scenario.ron".to_owned()), &["ron"][..]),
            Errand::SaveRun => {
                ("Save the run", new(format!("year-{year}.sylva")), &[eco_io::run::EXTENSION][..])
            }
            Errand::Screenshot => {
                ("Save a screenshot", new(format!("forest-year-{year}.png")), eco_io::image::EXTENSIONS)
            }
            Errand::Export => {
                let (wanted, extensions) = self.export.wanted(year);
                ("Export the forest", wanted, extensions)
            }
            Errand::Chart => (
                "Save the chart as .png or .csv",
                new(format!("{:?}.png", self.charts.question.topic).to_lowercase()),
                chart::EXTENSIONS,
            ),
            Errand::Twins => (
                "Save the two trees as a picture or a model",
                new("in-place.png".to_owned()),
                &["png", "jpg", "glb", "obj"][..],
            ),
            Errand::Stems => ("Open a table of stems", Wanted::Existing, &["csv", "txt", "tsv", "dat"][..]),
            Errand::DensityImage(_) => ("Open a density image", Wanted::Existing, eco_io::image::EXTENSIONS),
        };
        services.picker.ask(context, errand, title, wanted, extensions);
    }

    /// Does what a path was picked for.
    pub fn finish(&mut self, errand: Errand, path: PathBuf, services: &mut Services) {
        let (scenario, studio) = (self.document.scenario.clone(), services.studio.clone());
        let events = &mut self.document.scenario.events;
        match (errand, self.simulation.latest.as_ref().zip(self.stage.shown.clone())) {
            (Errand::Save, _) => self.document.save_scenario(path, services),
            (Errand::Stems, _) => {
                let mut table = StemTable::default();
                table.path = path.to_string_lossy().into_owned();
                (self.stage.marking.event, self.tab) = (Some(events.len()), Tab::Events);
                events.push(Event::new(self.timeline.year, Happening::Stems(table)));
            }
            (Errand::DensityImage(index), _) => {
                if let Some(Happening::Planting(planting)) =
                    events.get_mut(index).map(|event| &mut event.what)
                {
                    planting.image = Some(path.to_string_lossy().into_owned());
                }
            }
            (Errand::Twins, _) => {
                let Some((specimen, view)) = self.twins.shown.clone() else { return };
                services.jobs.start(move |progress| {
                    guard::spare_inputs(&scenario, &[&path])
                        .and_then(|()| TreeExport::new(studio).still(&specimen, &view, &path, progress))
                });
            }
            (_, None) => services.jobs.errors.push("There is no forest to write yet.".to_owned()),
            (Errand::SaveRun, Some((snapshot, _))) => self.document.save_run(path, snapshot, services),
            (Errand::Chart, Some((snapshot, _))) => {
                let chart = self.charts.chart(&snapshot.study).clone();
                services.jobs.start(move |_| {
                    guard::spare_inputs(&scenario, &[&path])
                        .and_then(|()| chart.write(&path))
                        .map(|()| vec![path])
                });
            }
            (Errand::Screenshot | Errand::Export, Some((_, shown))) => {
                let export =
                    if errand == Errand::Export { self.export } else { Export::screenshot(&shown.1) };
                services.jobs.start(move |progress| export.write(&studio, &scenario, shown, path, progress));
            }
        }
    }
}
