//! The calibrated model's climate: where it comes from, its diagram, and the site's rules.

use std::path::Path;
use std::sync::LazyLock;

use eco_core::forest::{CalibratedRules, ClimateSource, Scenario};
use eco_core::parameter::{Field, Parameters, Value};
use eco_io::message::{self, PlanNote};
use eco_io::presets;
use egui::Ui;

use super::climate_diagram::ClimateDiagramView;
use super::climate_text::{metres, summary};
use super::model_choice::default_climate;
use super::simulation::Snapshot;
use crate::language::term;
use crate::window::{fields, theme};
use crate::work::model_choice::use_calibrated;
use crate::work::notes::{self, Note};
use crate::work::wording;
use eco_core::weather::StationClimate;

/// Where a typed climate starts if no other is known.
const INITIAL_TEMPERATURE_C: f32 = 8.0;
const INITIAL_PRECIPITATION_MM: f32 = 900.0;

#[derive(Clone, Copy, PartialEq)]
enum SourceKind {
    Station,
    Table,
    Typed,
}

fn sources() -> [(SourceKind, &'static str, &'static str); 3] {
    [
        (SourceKind::Station, tr!("climate-station"), tr!("climate-monthly-normals-of-built")),
        (SourceKind::Table, tr!("climate-own-table"), table_help()),
        (SourceKind::Typed, tr!("climate-typed"), tr!("climate-mean-temperature-and-yearly")),
    ]
}

fn table_help() -> &'static str {
    tr!("climate-table-with-columns-month")
}

/// Each built-in station's name and its line in the list, from the lowest station to the highest.
static STATIONS: LazyLock<Vec<(&str, StationClimate)>> = LazyLock::new(|| {
    let mut stations: Vec<_> =
        presets::station_names().filter_map(|name| Some((name, presets::station(name)?))).collect();
    stations.sort_by_key(|(_, station)| station.altitude_m.map(|metres| metres as i32));
    stations
});

/// Whether a note only says how far the station is below or above the land. In mountains that is no fault, so it
/// is shown with the climate and not among the warnings.
pub fn is_about_station_altitude(note: &Note) -> bool {
    matches!(note, Note::Reader { note: message::Note::Plan(PlanNote::FarStation { .. }), .. })
}

#[derive(Default)]
pub struct ClimatePanel {
    diagram: ClimateDiagramView,
}

impl ClimatePanel {
    /// The Climate tab. True if the user wants to pick a table.
    pub fn show(&mut self, ui: &mut Ui, scenario: &mut Scenario, snapshot: Option<&Snapshot>) -> bool {
        let wants_table = self.show_climate(ui, scenario, snapshot);
        ui.separator();
        if let Some(settings) = scenario.model.calibrated_mut() {
            theme::section(
                ui,
                tr!("climate-soil-and-regeneration"),
                term(CalibratedRules::HELP),
                true,
                |ui| {
                    fields::show(ui, settings.rules.fields().into_iter().filter(|field| !is_altitude(field)));
                },
            );
        }
        wants_table
    }

    /// The source, the station's altitude and the diagram. True if the user wants to pick a table.
    pub fn show_climate(
        &mut self,
        ui: &mut Ui,
        scenario: &mut Scenario,
        snapshot: Option<&Snapshot>,
    ) -> bool {
        let Some(before) = scenario.model.calibrated().map(|settings| settings.climate.clone()) else {
            return false;
        };
        let mut source = before.clone();
        let wants_table = source_buttons(ui, &mut source, snapshot) | source_rows(ui, &mut source);
        // Typed figures are edited where they were measured. Any other change is a new station.
        let is_edit =
            matches!((&before, &source), (ClimateSource::Annual { .. }, ClimateSource::Annual { .. }));
        if source != before && !is_edit {
            use_calibrated(scenario, source.clone());
        }
        let Some(settings) = scenario.model.calibrated_mut() else { return false };
        settings.climate = source;
        let survey = snapshot.and_then(|snapshot| snapshot.survey.as_ref());
        let station_m = survey.map_or(0.0, |survey| survey.climate.station_altitude_m().round());
        for field in settings.rules.fields().into_iter().filter(is_altitude) {
            if let Value::Optional(value) = field.value {
                fields::optional(ui, value, &field.spec, station_m);
            }
        }
        ui.add_space(4.0);
        self.diagram.show(ui, snapshot);
        for note in snapshot
            .iter()
            .flat_map(|snapshot| &snapshot.notes)
            .filter(|note| is_about_station_altitude(note))
        {
            ui.label(
                egui::RichText::new(wording::capitalised(&notes::for_window(note)) + ".").weak().size(11.5),
            );
        }
        wants_table
    }
}

fn is_altitude(field: &Field<'_>) -> bool {
    field.spec.name == "climate_altitude"
}

/// True if the user wants to pick a table.
fn source_buttons(ui: &mut Ui, source: &mut ClimateSource, snapshot: Option<&Snapshot>) -> bool {
    let before = match source {
        ClimateSource::Station(_) => SourceKind::Station,
        ClimateSource::Annual { .. } => SourceKind::Typed,
        _ => SourceKind::Table,
    };
    let mut kind = before;
    ui.horizontal(|ui| {
        ui.label(tr!("common-weather"));
        fields::segmented_control(ui, &mut kind, sources());
    });
    match kind {
        _ if kind == before => {}
        SourceKind::Station => *source = default_climate(),
        SourceKind::Typed => *source = typed_like(snapshot),
        SourceKind::Table => return true,
    }
    false
}

/// True if the user wants to pick another table.
fn source_rows(ui: &mut Ui, source: &mut ClimateSource) -> bool {
    let mut wants_table = false;
    match source {
        ClimateSource::Station(name) => station_list(ui, name),
        ClimateSource::File(path) => fields::row(ui, tr!("climate-table"), table_help(), |ui| {
            let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
            let button = ui.add(egui::Button::new(name).truncate());
            wants_table = button.clicked();
            button
        }),
        ClimateSource::Annual { temperature, precipitation } => typed_rows(ui, temperature, precipitation),
        _ => {}
    }
    wants_table
}

/// Typed figures that match the present climate at the growth area's mean altitude.
fn typed_like(snapshot: Option<&Snapshot>) -> ClimateSource {
    let weather = snapshot.and_then(|snapshot| {
        let forest = &snapshot.results.forest;
        let record = &forest.plan().calibrated()?.climate.record;
        let rise_m =
            forest.habitat().mean_altitude_m() - snapshot.survey.as_ref()?.climate.station_altitude_m();
        Some(record.normal(0).raised(rise_m, record.is_southern()))
    });
    ClimateSource::Annual {
        temperature: weather
            .map_or(INITIAL_TEMPERATURE_C, |weather| (10.0 * weather.mean_temperature_c()).round() / 10.0),
        precipitation: weather
            .map_or(INITIAL_PRECIPITATION_MM, |weather| weather.total_precipitation_mm().round()),
    }
}

fn station_list(ui: &mut Ui, chosen: &mut String) {
    let describe = |station: &StationClimate| {
        let altitude = metres(station.altitude_m.unwrap_or_default());
        format!("{}, {altitude}: {}", station.name, summary(&station.record.normal(0)))
    };
    let station = STATIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(chosen));
    let list = egui::ComboBox::from_id_salt("station")
        .selected_text(station.map_or(chosen.clone(), |(_, station)| describe(station)))
        .width(ui.available_width())
        .height(400.0)
        .truncate();
    let list = list.show_ui(ui, |ui| {
        for (name, station) in STATIONS.iter() {
            ui.selectable_value(chosen, (*name).to_owned(), describe(station));
        }
    });
    list.response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::ComboBox, true, tr!("climate-weather-station"))
    });
    list.response.on_hover_text(tr!("climate-each-station-with-its"));
}

fn typed_rows(ui: &mut Ui, temperature_c: &mut f32, precipitation_mm: &mut f32) {
    let help = tr!("climate-mean-of-year-at");
    fields::row(ui, tr!("climate-temperature"), help, |ui| {
        ui.add(fields::number(temperature_c).range(-30.0..=35.0).speed(0.1).suffix(" °C"))
    });
    fields::row(ui, tr!("climate-precipitation"), tr!("climate-rain-and-snow-of"), |ui| {
        ui.add(fields::number(precipitation_mm).range(0.0..=15_000.0).speed(5).suffix(" mm"))
    });
}
