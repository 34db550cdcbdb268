//! Climates: the built-in stations, climate tables, and the plan of a scenario of the calibrated model.

use std::sync::Arc;

use eco_core::Species;
use eco_core::forest::{CalibratedSettings, ClimateSource, ForestModel, Habitat, Scenario};
use eco_core::terrain::{Climate, Heightfield, Site};
use eco_core::weather::{ClimateRecord, WeatherYear};
use eco_io::calibration::{self, Reason};
use eco_io::file_kind::FileKind;
use eco_io::plan::Prepared;
use eco_io::presets;

use crate::program::{Folder, assert_says};

const CELSIUS: [f64; 12] = [-1.2, 0.5, 3.7, 7.3, 11.5, 14.9, 17.3, 16.4, 13.3, 8.6, 3.1, -0.3];
const MM: [f64; 12] = [66.0, 58.0, 70.0, 84.0, 108.0, 121.0, 104.0, 113.0, 84.0, 73.0, 81.0, 67.0];

/// A line for each month, from its number, temperature and precipitation.
fn months(line: impl Fn(usize, f64, f64) -> String) -> String {
    (0..12).map(|index| line(index + 1, CELSIUS[index], MM[index]) + "\n").collect()
}

/// Normals whose temperatures and precipitation have been converted.
fn converted(headings: &str, temperature: fn(f64) -> f64, precipitation: fn(f64) -> f64) -> String {
    format!(
        "{headings}\n{}",
        months(|month, t, p| format!("{month},{},{}", temperature(t), precipitation(p)))
    )
}

/// Month n is on line n + 1.
fn normals() -> String {
    converted("month,t_c,p_mm", |t| t, |p| p)
}

/// Each year is a tenth of a degree warmer than the one before, from 2000.
fn series(years: impl IntoIterator<Item = i32>) -> String {
    let year = |year: i32| {
        months(|month, t, p| format!("{year},{month},{:.1},{p}", t + 0.1 * f64::from(year - 2000)))
    };
    format!("year,month,t_c,p_mm\n{}", years.into_iter().map(year).collect::<String>())
}

/// The record and the notes of doubt, or the error.
fn read(table: impl AsRef<[u8]>) -> Result<(ClimateRecord, String), String> {
    let (climate, notes) =
        eco_io::climate::read(&Folder::new().write("site.csv", table)).map_err(|error| error.to_string())?;
    Ok((
        climate.record,
        notes.iter().filter(|note| !note.is_routine()).map(|note| format!("{note}\n")).collect(),
    ))
}

#[track_caller]
fn assert_is_the_mean_year(year: &WeatherYear, case: &str) {
    for month in 0..12 {
        assert!((f64::from(year.temperature_c[month]) - CELSIUS[month]).abs() < 1e-3, "{year:?} from {case}");
        assert!((f64::from(year.precipitation_mm[month]) - MM[month]).abs() < 1e-3, "{year:?} from {case}");
    }
}

#[test]
fn stations_have_the_altitudes_and_yearly_figures_of_their_sources() {
    let expected = [
        ("bern", 553.0, 7.9, 1028.0),
        ("basel", 316.0, 9.6, 778.0),
        ("zurich", 556.0, 8.5, 1086.0),
        ("lugano", 273.0, 11.6, 1545.0),
        ("sion", 482.0, 9.2, 598.0),
        ("davos", 1594.0, 2.8, 999.0),
        ("samedan", 1709.0, 1.2, 700.0),
        ("segl-maria", 1804.0, 1.4, 978.0),
        ("grand-st-bernard", 2472.0, -1.4, 2225.0),
        ("cottbus", 69.0, 8.9, 563.0),
        ("schwerin", 59.0, 8.4, 620.0),
    ];
    assert_eq!(presets::station_names().collect::<Vec<_>>(), expected.map(|(name, ..)| name));
    for (name, altitude_m, celsius, mm) in expected {
        let station = presets::station(name).unwrap();
        let year = station.record.normal(0);
        assert_eq!(station.altitude_m, Some(altitude_m), "{name}");
        assert!((year.mean_temperature_c() - celsius).abs() < 0.1, "{name}: {year:?}");
        assert!((year.total_precipitation_mm() - mm).abs() < 3.0, "{name}: {year:?}");
        assert_says(presets::station_source(name).unwrap(), &["1961-1990"]);
    }
    assert_eq!(presets::station("Zürich").unwrap().name, "Zürich");
    assert_eq!(presets::station("Grand St. Bernard").unwrap().altitude_m, Some(2472.0));
}

#[test]
fn normals_read_the_same_however_they_are_written() {
    let names = |list: &'static str| move |month: usize| list.split(' ').nth(month - 1).unwrap();
    let english = names("January Feb. MAR apr May June Jul Aug Sept Oct Nov Dec");
    let german = names("Jänner Februar März April Mai Juni Juli August September Oktober November Dezember");
    let plain = months(|month, t, p| format!("{month},{t},{p}"));
    let tables = [
        normals(),
        format!("\u{feff}{}", normals().replace('\n', "\r\n")),
        format!("month,t_c,p_mm\n{}", plain.lines().rev().collect::<Vec<_>>().join("\n")),
        format!(
            "P_MM\tsun\tMonth\tT_C\n{}",
            months(|month, t, p| format!("{p}\t5\t{}\t{t}", english(month)))
        ),
        format!(
            "Klima\n\nMonat;Temperatur (°C);Niederschlag [mm]\n{}Jahr;7,9;1029\nQuelle: eigene Messung\n",
            months(|month, t, p| format!("{};{t};{p}", german(month)).replace('.', ","))
        ),
        format!("Month, temperature and rain\nmonth, temp, rain\n, °C, mm\n{plain}"),
        format!(
            "\"month\" \"t_c\" \"p_mm\"\n{}",
            months(|month, t, p| format!("\"{month}\" {month:02}  {t} {p}"))
        ),
        format!(
            "station,year,month,t_c,p_mm,t_sd\n{}",
            months(|month, t, p| format!("A,1961-1990,{month}.0,{t},{p},"))
        ),
    ];
    let utf16: Vec<u8> = format!("\u{feff}{}", tables[4]).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for table in tables.map(String::into_bytes).into_iter().chain([utf16]) {
        let case = String::from_utf8_lossy(&table);
        let (record, notes) = read(&table).unwrap();
        assert_is_the_mean_year(&record.normal(0), &case);
        assert_eq!(record, ClimateRecord::from_normals(record.normal(0)), "{case}");
        assert_eq!(notes, "", "{case}");
    }
}

#[test]
fn a_spread_that_is_left_out_is_the_usual_one() {
    let rows = months(|month, t, p| format!("{month},{t},{p},{},7", if month == 3 { "NA" } else { "0.25" }));
    let (record, _) = read(format!("month,t_c,p_mm,t_sd,p_sd\n{rows}")).unwrap();
    let ClimateRecord::Normals { mean, spread } = record else { panic!("{record:?} is no normals") };
    assert_eq!(spread.temperature_c[..2], [0.25; 2]);
    assert_eq!(spread.temperature_c[2], ClimateRecord::usual_spread(&mean).temperature_c[2]);
    assert_eq!(spread.precipitation_mm, [7.0; 12]);
}

#[test]
fn a_series_is_put_in_order_of_its_years() {
    let (record, notes) = read(series([2002, 2000, 2001])).unwrap();
    let ClimateRecord::Series(years) = &record else { panic!("{record:?} is no series") };
    assert_eq!(years.iter().map(|year| year.temperature_c[6]).collect::<Vec<_>>(), [17.3, 17.4, 17.5]);
    assert_says(&notes, &["site.csv", "only 3 years"]);

    let dated = series(2000..2003).replace("year,month", "date");
    let dated =
        (2000..2003).fold(dated, |table, year| table.replace(&format!("{year},"), &format!("{year}-")));
    assert_eq!(read(dated).unwrap().0, record);
    assert_eq!(read(series(2000..2030)).unwrap().1, "");
}

#[test]
fn a_unit_that_a_heading_names_is_converted_with_a_note() {
    for (table, units) in [
        (converted("month,t_k,p_cm", |t| t + 273.15, |p| p / 10.0), ["kelvins", "centimetres"]),
        (converted("month,Temp (°F),Rain (in)", |t| t * 1.8 + 32.0, |p| p / 25.4), ["Fahrenheit", "inches"]),
    ] {
        let (record, notes) = read(&table).unwrap();
        assert_is_the_mean_year(&record.normal(0), &table);
        assert_says(&notes, &units);
    }
    let (record, _) = read(converted("month,t_c,rain (mm/day)", |t| t, |_| 2.0)).unwrap();
    assert_eq!(record.normal(0).total_precipitation_mm(), 730.5);
}

#[test]
fn a_wrong_unit_is_refused_and_named() {
    let temperatures = |convert| converted("month,t_c,p_mm", convert, |p| p);
    let rain = |convert| converted("month,t_c,p_mm", |t| t, convert);
    for (table, parts) in [
        (temperatures(|t| t + 273.15), ["line 2", "kelvins"]),
        (temperatures(|t| t * 1.8 + 32.0), ["line 5", "Fahrenheit"]),
        (temperatures(|t| (t - 9.0) * 1.8 + 32.0), ["line 7", "Fahrenheit"]),
        (temperatures(|t| (t * 10.0).round()), ["line 5", "tenths of a degree"]),
        (temperatures(|t| (t * 10.0 - 74.0).round()), ["line 2", "tenths of a degree"]),
        (converted("month,t_k,p_mm", |t| t, |p| p), ["line 2", "seems to be in °C"]),
        (rain(|p| p / 1000.0), ["line 2", " metres (1029 mm a year)"]),
        (rain(|p| p / 10.0), ["line 2", "centimetres (1029 mm a year)"]),
        (rain(|p| p / 25.4), ["line 2", "inches (1029 mm a year)"]),
        (rain(|p| p / 30.4), ["line 2", "mm a day"]),
        (rain(|p| p * 10.0), ["line 2", "tenths of a millimetre (1029 mm a year)"]),
        (rain(|_| 0.0), ["too little rain", "desert"]),
    ] {
        assert_says(&read(&table).unwrap_err(), &[&["site.csv"], &parts[..]].concat());
    }
}

#[test]
fn a_doubtful_total_is_read_as_it_stands_with_a_note() {
    for (table, total_mm, unit) in [
        (converted("month,t_c,p_mm", |t| t, |_| 15.0), 180.0, "centimetres"),
        (converted("month,t_c,p_mm", |t| t, |_| 500.0), 6000.0, "tenths of a millimetre"),
        (
            converted("month,t_c,p_mm", |_| 25.0, |p| if p > 120.0 { 999.0 } else { 900.0 }),
            10_899.0,
            "tenths",
        ),
    ] {
        let (record, notes) = read(table).unwrap();
        assert_eq!(record.normal(0).total_precipitation_mm(), total_mm);
        assert_says(&notes, &["site.csv", unit]);
    }
    let in_inches = months(|month, t, p| format!("2010,{month},{t},{}", p / 25.4));
    assert_says(&read(series(2000..2010) + &in_inches).unwrap().1, &["2010 has 41 mm"]);
}

#[test]
fn a_faulty_table_is_refused_with_its_line_and_the_cause() {
    let april = |row: &str| normals().replace("4,7.3,84\n", row);
    let twice = |heading: &str, names: [&str; 2]| {
        let rows = names.map(|name| months(|month, t, p| format!("{name},{month},{t},{p}")));
        format!("{heading},month,t_c,p_mm\n{}", rows.concat())
    };
    for (table, parts) in [
        (april(""), &["line 5", "month 4 (April) is missing"][..]),
        (normals().replace("12,-0.3,67\n", ""), &["line 12", "month 12 (December) is missing"]),
        (april("3,7.3,84\n"), &["line 5", "month 3 (March) is repeated from line 4"]),
        (april("13,7.3,84\n"), &["line 5", "`13` is not a month"]),
        (april("4,,84\n"), &["line 5", "`t_c` is missing"]),
        (april("4,7.3,NaN\n"), &["line 5", "`p_mm` is missing"]),
        (april("4,7.3,8a\n"), &["line 5", "`8a` is not a number"]),
        (april("4,7,3,84\n"), &["line 5", "decimal comma"]),
        (april("4,73,84\n"), &["line 5", "73.0 °C is no month's mean"]),
        (april("4,7.3,-84\n"), &["line 5", "negative"]),
        (april("4,-99.9,84\n"), &["line 5", "`t_c` is -99.9", "code for a missing value"]),
        (april("4,7.3,-9999\n"), &["line 5", "`p_mm` is -9999", "code for a missing value"]),
        (april("4,7.3,999.9\n"), &["line 5", "code for a missing value"]),
        (april("4,7.3,84,-1\n").replace("p_mm", "p_mm,t_sd"), &["line 5", "standard deviation"]),
        (series([2000, 2001, 2004]), &["line 26", "gap", "2001 is followed by 2004"]),
        (series(2000..2003).replace("2001,7,17.4,104\n", ""), &["line 20", "(July) of 2001 is missing"]),
        (series(2000..2003).replace("2001,7,", ",7,"), &["line 20", "not a year"]),
        (twice("station", ["Bern", "Sion"]), &["line 14", "several stations", "`Sion`", "`Bern`"]),
        (twice("period", ["1961-1990", "1991-2020"]), &["line 14", "several periods"]),
        (twice("plot", ["A", "B"]), &["line 14", "repeated", "one station and one period"]),
        (normals().replace("t_c", "t_max"), &["line 1", "no column `t_c`"]),
        (months(|month, t, p| format!("{month},{t},{p}")), &["no line has the headings"]),
        ("month,t_c,p_mm\n".to_owned(), &["no rows"]),
    ] {
        assert_says(&read(&table).unwrap_err(), &[&["site.csv"], parts].concat());
    }
}

#[test]
fn a_climate_table_is_told_from_other_tables() {
    let folder = Folder::new();
    let kind = |text: &str| eco_io::file_kind::of(&folder.write("a.csv", text)).unwrap();
    assert_eq!(kind(&normals()), FileKind::Climate);
    assert_eq!(kind("x,y,species,dbh\n1,2,oak,30\n"), FileKind::Stems);
    assert_eq!(kind("x,y,z\n1.2,2.5,21\n4.1,0.3,19\n7.7,9.1,25\n"), FileKind::Stems);
    assert_eq!(kind("x,y,z\n0,0,21\n5,0,19\n0,5,25\n5,5,25\n"), FileKind::Terrain);
}

fn station(name: &str) -> CalibratedSettings {
    CalibratedSettings::new(ClimateSource::Station(name.to_owned()))
}

fn scenario_with(settings: CalibratedSettings) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.model = ForestModel::Calibrated(settings);
    scenario
}

/// The plan on level ground at `altitude_m`, or the error.
fn prepare(scenario: &Scenario, species: &[&str], altitude_m: f32) -> Result<Prepared, String> {
    let species: Vec<Species> = species.iter().map(|name| presets::species(name).unwrap()).collect();
    let land = Heightfield::new(10, vec![altitude_m; 100], eco_core::glam::Vec2::splat(10.0), None).unwrap();
    let habitat =
        Habitat::new(Arc::new(Site::new(Arc::new(land), &Climate::default()).unwrap()), None).unwrap();
    eco_io::plan::prepare(scenario, &species, &habitat, &mut Default::default())
        .map_err(|error| error.to_string())
}

fn notes(settings: CalibratedSettings, species: &[&str], altitude_m: f32) -> String {
    let notes = prepare(&scenario_with(settings), species, altitude_m).unwrap().typed_notes;
    notes.iter().filter(|note| !note.is_routine()).map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_renamed_copy_of_a_calibrated_species_borrows_its_calibration() {
    assert_eq!(presets::calibrated_species_names().count(), 15);
    for name in presets::calibrated_species_names() {
        let mut species = presets::species(name).unwrap();
        let own = calibration::choose(&species, &station("bern")).unwrap();
        assert_eq!((own.calibration.name.as_str(), own.reason), (name, Reason::Own));
        species.name = "my tree".to_owned();
        let borrowed = calibration::choose(&species, &station("bern")).unwrap();
        assert_eq!((borrowed.calibration.name.as_str(), borrowed.reason), (name, Reason::Nearest));
    }
}

#[test]
fn leaf_habit_counts_before_ecology_and_the_scenario_before_both() {
    let mut species = presets::species("larch").unwrap();
    species.name = "dawn redwood".to_owned();
    species.ecology = presets::species("spruce").unwrap().ecology;
    let mut settings = station("bern");
    assert_eq!(calibration::choose(&species, &settings).unwrap().calibration.name, "larch");
    settings.calibrations.insert("Dawn Redwood".to_owned(), "fir".to_owned());
    let chosen = calibration::choose(&species, &settings).unwrap();
    assert_eq!((chosen.calibration.name.as_str(), chosen.reason), ("fir", Reason::Chosen));
}

#[test]
fn a_plan_has_the_scenario_s_calibrations_and_site_indices() {
    let mut settings = station("bern");
    settings.calibrations.insert("willow".to_owned(), "alder".to_owned());
    settings.site_index.insert("Beech".to_owned(), 31.0);
    let prepared = prepare(&scenario_with(settings), &["willow", "beech"], 553.0).unwrap();
    let species = &prepared.plan.calibrated().unwrap().species;
    let found: Vec<_> = species.iter().map(|own| (own.calibration.name.as_str(), own.site_index_m)).collect();
    assert_eq!(found, [("alder", None), ("beech", Some(31.0))]);
    assert_eq!(prepared.notes, [""; 0]);
}

#[test]
fn an_unknown_name_is_refused_with_the_nearest() {
    let error = |settings| prepare(&scenario_with(settings), &["beech", "willow"], 500.0).unwrap_err();
    assert_says(&error(station("davso")), &["`davso`", "`davos`"]);
    let mut settings = station("bern");
    settings.site_index.insert("bech".to_owned(), 30.0);
    assert_says(&error(settings), &["site index", "`bech`", "`beech`"]);
    let mut settings = station("bern");
    settings.calibrations.insert("willow".to_owned(), "aspn".to_owned());
    assert_says(&error(settings), &["willow", "`aspn`", "`aspen`"]);
}

#[test]
fn settings_that_are_assumed_or_have_no_effect_are_noted() {
    assert_says(&notes(station("bern"), &["juniper"], 553.0), &["`juniper`", "borrows", "`calibrations`"]);
    let mut settings = station("bern");
    settings
        .calibrations
        .extend([("beech", "oak"), ("palm", "oak")].map(|(a, b)| (a.to_owned(), b.to_owned())));
    assert_says(&notes(settings, &["beech"], 553.0), &["`beech` has no effect", "`palm` has no effect"]);

    let text = r#"(model: Calibrated(climate: Station("bern")), rules: (shade: true), changes: {"beech": {"height": 9}})"#;
    let scenario = eco_io::scenario::read(&Folder::new().write("a.ron", text)).unwrap();
    let notes = prepare(&scenario, &["beech"], 553.0).unwrap().notes.join("\n");
    assert_says(&notes, &["the changes to", "the rules of the classic model"]);
}

#[test]
fn a_station_far_from_the_growth_area_is_noted() {
    // The lapse rates average 0.509 °C in 100 m.
    assert_says(&notes(station("davos"), &["beech"], 594.0), &["1594 m", "594 m", "5.1 °C warmer"]);
    assert_says(&notes(station("bern"), &["spruce"], 1153.0), &["3.1 °C colder"]);
    assert_eq!(notes(station("bern"), &["spruce"], 950.0), "", "a station in the valley below is usual");
    let mut moved = station("davos");
    moved.rules.climate_altitude = Some(594.0);
    assert_eq!(notes(moved, &["spruce"], 594.0), "");

    let folder = Folder::new();
    let path = folder.write("site.csv", format!("# Altitude: 553 m\n{}", normals()));
    let table = CalibratedSettings::new(ClimateSource::File(path.display().to_string()));
    assert_says(&notes(table.clone(), &["beech"], 1200.0), &["site.csv", "553 m", "`climate_altitude`"]);
    assert_eq!(notes(table, &["beech"], 560.0), "");
}

#[test]
fn a_climate_in_which_nothing_grows_is_noted_with_the_cause() {
    let all: Vec<&str> = presets::calibrated_species_names().collect();
    let typed = |temperature, precipitation| {
        CalibratedSettings::new(ClimateSource::Annual { temperature, precipitation })
    };
    assert_says(&notes(station("grand-st-bernard"), &all, 2472.0), &["none of the species", "the cold"]);
    assert_says(&notes(typed(14.0, 60.0), &all, 100.0), &["none of the species", "drought"]);
    // January's normal is 16 °C, and the coldest of three varying months is about a degree less.
    assert_says(&notes(typed(25.0, 4000.0), &all, 100.0), &["regenerate", "15 °C"]);
    assert_eq!(notes(station("samedan"), &all, 1709.0), "");

    let mut given = station("grand-st-bernard");
    given.site_index.insert("spruce".to_owned(), 20.0);
    assert_eq!(notes(given, &["spruce"], 2472.0), "");
}
