//! The wording of notes and errors for each front end: the console names a setting by its flag, and the
//! window by its label.

use std::path::Path;

use eco_io::message::{self, Message, Setting, Terms};

use crate::language::sentence;

/// The area of forest that holds about a million plants.
const KM2_PER_MILLION_PLANTS: f32 = 6.0;

/// Something that the user should be told, and that does not stop the work.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// A reader's note, with the name of the file if it is about one.
    Reader {
        file_name: Option<String>,
        note: message::Note,
    },
    /// The terrain is of this size, so only its centre is the growth area.
    DefaultArea {
        width_m: f32,
        height_m: f32,
    },
    LargeArea {
        km2: f32,
    },
    /// Years have passed, and no plant has ever established.
    NoEstablishment,
    /// Years have passed with regeneration off, and nothing was planted.
    NoRegeneration,
    /// The classic model is used on a real terrain.
    IllustrativeModel,
    GeoJsonInMapCoordinates,
}

impl Note {
    /// Whether it only says how a file was read.
    pub fn is_routine(&self) -> bool {
        matches!(self, Self::Reader { note, .. } if note.is_routine())
    }

    pub fn in_file(path: impl AsRef<Path>, note: message::Note) -> Self {
        let name = path.as_ref().file_name().unwrap_or_default();
        Self::Reader { file_name: Some(name.to_string_lossy().into_owned()), note }
    }
}

impl From<message::Note> for Note {
    fn from(note: message::Note) -> Self {
        Self::Reader { file_name: None, note }
    }
}

impl Message for Note {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::Reader { file_name: Some(name), note } => format!("{name}: {}", note.english(terms)),
            Self::Reader { file_name: None, note } => note.english(terms),
            Self::DefaultArea { width_m, height_m } => format!(
                "the terrain is {:.1} × {:.1} km, so the growth area is its central square kilometre; choose another with {}",
                width_m / 1e3,
                height_m / 1e3,
                terms.setting(Setting::GrowthArea)
            ),
            Self::LargeArea { km2 } => format!(
                "a growth area of {km2:.0} km² may hold {:.0} million plants, so years will be slow and take much memory",
                km2 / KM2_PER_MILLION_PLANTS
            ),
            Self::NoEstablishment => {
                "nothing has established; the growth area may be tiny, under water or without data, or no species has any seed rain".into()
            }
            Self::GeoJsonInMapCoordinates => {
                "the terrain names no coordinate system, so the GeoJSON has its map coordinates, and not longitude and latitude".into()
            }
            Self::NoRegeneration => "no tree grows, since regeneration is off and none was planted".into(),
            Self::IllustrativeModel => format!(
                "the classic model is illustrative: its sizes, densities and belts are not those of a real forest; \
                 for the calibrated model, give this terrain's climate with {}",
                terms.setting(Setting::Climate)
            ),
        }
    }
}

struct ConsoleTerms;

impl Terms for ConsoleTerms {
    fn setting(&self, setting: Setting) -> String {
        let flag = match setting {
            Setting::CellSize => "--cell-size",
            Setting::HeightScale => "--height-scale",
            Setting::GrowthArea => "--area",
            Setting::StemSpecies => "--stem-species",
            Setting::StemColumns => "--stem-columns",
            Setting::StemPlacing => "--stem-placing",
            Setting::StemUnits => "--stem-units",
            Setting::StemCensus => "--stem-census",
            Setting::StemPlot => "--stem-plot",
            Setting::Species => "--species",
            Setting::Climate => "--climate",
            Setting::ClimateAltitude => "--climate-altitude",
            Setting::SoilWater => "--soil-water",
            Setting::Calibrations => "--calibration",
        };
        flag.to_owned()
    }
}

struct WindowTerms;

impl Terms for WindowTerms {
    fn setting(&self, setting: Setting) -> String {
        self.quote(match setting {
            Setting::CellSize => tr!("common-cell-size"),
            Setting::HeightScale => tr!("common-height-scale"),
            Setting::GrowthArea => tr!("common-draw-area"),
            Setting::StemSpecies => tr!("common-codes"),
            Setting::StemColumns => tr!("common-columns"),
            Setting::StemPlacing => tr!("common-placing"),
            Setting::StemUnits => tr!("common-units"),
            Setting::StemCensus => tr!("common-census"),
            Setting::StemPlot => tr!("common-plot"),
            Setting::Species => tr!("common-species"),
            Setting::Climate => tr!("common-climate"),
            Setting::ClimateAltitude => tr!("notes-station-altitude"),
            Setting::SoilWater => tr!("notes-soil-water"),
            Setting::Calibrations => tr!("common-calibration"),
        })
    }

    fn quote(&self, text: &str) -> String {
        format!("“{text}”")
    }
}

pub fn for_console(note: &impl Message) -> String {
    sentence(&note.english(&ConsoleTerms))
}

pub fn for_window(note: &impl Message) -> String {
    sentence(&note.english(&WindowTerms))
}

pub fn error_for_console(error: &anyhow::Error) -> String {
    word_error(error, &ConsoleTerms)
}

pub fn error_for_window(error: &anyhow::Error) -> String {
    word_error(error, &WindowTerms)
}

/// An error and its causes, outermost first.
fn word_error(error: &anyhow::Error, terms: &dyn Terms) -> String {
    let causes = error.chain().map(|cause| match cause.downcast_ref::<eco_io::Error>() {
        Some(error) => sentence(&error.english(terms)),
        None => sentence(&cause.to_string()),
    });
    causes.collect::<Vec<_>>().join(": ")
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use eco_core::forest::{Event, EventKind, Habitat, Scenario, StemTable};
    use eco_core::terrain::{Climate, Heightfield, Site};
    use eco_io::message::{ElevationNote, PlanNote};

    use super::*;

    #[test]
    fn each_front_end_names_a_setting_in_its_own_terms() {
        let assumed = message::Note::Elevation(ElevationNote::CellSizeAssumed { cell_m: 10.0 });
        let start = "the file gives no cell size, so 10 m is assumed; to override, set";
        assert_eq!(assumed.to_string(), format!("{start} `cell_size`"));
        let note = Note::in_file("maps/a.png", assumed);
        assert_eq!(for_console(&note), format!("a.png: {start} --cell-size"));
        assert_eq!(for_window(&note), format!("a.png: {start} “Cell size”"));
    }

    #[test]
    fn text_from_a_file_is_quoted_unchanged() {
        let species = "a`b --area (Draw area in the window)";
        let note = message::Note::Plan(PlanNote::UnusedChanges { species: species.to_owned() });
        let worded = for_window(&note);
        assert!(worded.contains(&format!("“{species}”")), "{worded}");
    }

    #[test]
    fn an_error_under_a_context_is_worded_for_each_front_end() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), "x,y,tag\n1,2,3\n").unwrap();
        let mut table = StemTable::default();
        table.path = file.path().to_string_lossy().into_owned();
        let mut scenario = Scenario::default();
        scenario.events.push(Event::new(0, EventKind::Stems(table)));
        let land = Heightfield::new(4, vec![5.0; 16], glam::Vec2::splat(10.0), None).unwrap();
        let site = Site::new(Arc::new(land), &Climate::default()).unwrap();
        let habitat = Habitat::new(Arc::new(site), None).unwrap();
        let species = [eco_core::Species::default()];
        let error =
            eco_io::plan::prepare(&scenario, &species, &habitat, &mut Default::default()).unwrap_err();
        let error = anyhow::Error::from(error).context("no plan");

        let start = format!(
            "no plan: {}: none of the columns x, y, tag is known as a height or a diameter; name one with",
            file.path().display()
        );
        assert_eq!(error_for_console(&error), format!("{start} --stem-columns"));
        assert_eq!(error_for_window(&error), format!("{start} “Columns”"));
    }
}
