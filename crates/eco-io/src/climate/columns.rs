//! Detects the role and the unit of a climate table's columns from their headings.

use crate::message::{PrecipitationUnit, Role, TemperatureUnit};
use crate::table::heading::{fold_case_and_accents, words};

// The usual headings, the likeliest first, in lower case with no accents, blanks or units.
const MONTH: &str = "month mon mo mth monat mois mes mese mesec date datum time";
const YEAR: &str = "year yr yyyy jahr annee ano anno leto rok";
const TEMPERATURE: &str = "t tc tmean tavg tave tm tg tas t2m temp tmp temperature tempmean meantemp \
    meantemperature airtemperature temperatur temperatura";
const PRECIPITATION: &str = "p pmm precipitation precip prec prcp pre pr ppt rr rain rainfall niederschlag \
    precipitations precipitacion precipitazioni padavine";
const TEMPERATURE_SPREAD: &str = "tsd sdt tcsd tstd tempsd temperaturesd";
const PRECIPITATION_SPREAD: &str = "psd sdp pmmsd pstd precsd precipsd precipitationsd rainsd";
const STATION: &str = "station stationname stationid stationsid stn site location ort";
const PERIOD: &str = "period periode zeitraum";
const ALTITUDE: &str = "alt altitude elevation elev";

/// Failing those, a heading may hold one of these parts, if it holds none that makes it another statistic.
const TEMPERATURE_PARTS: &str = "temp";
const PRECIPITATION_PARTS: &str = "precip niederschlag padavin rain pluie pioggia lluvia";
const OTHER_STATISTICS: &str =
    "min max maks najv najn sd std dev anom day tage jour dni soil boden dew water flag";

/// Units as they are spelt at the end of a heading, with no blanks or signs.
const TEMPERATURE_UNITS: [(TemperatureUnit, &str); 3] = [
    (TemperatureUnit::Celsius, "c oc ºc degc degreesc celsius"),
    (TemperatureUnit::Kelvin, "k degk kelvin kelvins"),
    (TemperatureUnit::Fahrenheit, "f ºf degf degreesf fahrenheit"),
];
const PRECIPITATION_UNITS: [(PrecipitationUnit, &str); 5] = [
    (PrecipitationUnit::Millimetres, "mm mmmonth mmpermonth millimetres millimeters"),
    (PrecipitationUnit::Centimetres, "cm"),
    (PrecipitationUnit::Inches, "in inch inches"),
    (PrecipitationUnit::MillimetresPerDay, "mmd mmday mmperday"),
    (PrecipitationUnit::Metres, "m metres meters"),
];

/// The index of each column that a table has.
pub(super) struct Columns {
    pub month: Option<usize>,
    pub year: Option<usize>,
    pub temperature: Option<usize>,
    pub precipitation: Option<usize>,
    pub temperature_spread: Option<usize>,
    pub precipitation_spread: Option<usize>,
    pub station: Option<usize>,
    pub period: Option<usize>,
    pub altitude: Option<usize>,
    /// For a role that two columns could have, the one that was taken and the other.
    pub runners_up: Vec<(Role, [usize; 2])>,
}

impl Columns {
    pub fn find(headings: &[String]) -> Self {
        let bare: Vec<String> = headings.iter().map(|heading| split_unit::<()>(heading, &[]).0).collect();
        let temperatures = without_units(headings, &TEMPERATURE_UNITS);
        let amounts = without_units(headings, &PRECIPITATION_UNITS);
        let position = |names: &[String], usual: &str| {
            usual.split(' ').find_map(|usual| names.iter().position(|name| name == usual))
        };
        let temperature = candidates(&temperatures, TEMPERATURE, TEMPERATURE_PARTS);
        let mut precipitation = candidates(&amounts, PRECIPITATION, PRECIPITATION_PARTS);
        // A title may name both.
        precipitation.retain(|column| temperature.first() != Some(column));
        let runners_up = [(Role::Temperature, &temperature), (Role::Precipitation, &precipitation)]
            .into_iter()
            .filter_map(|(role, columns)| Some((role, *columns.first_chunk()?)));
        Self {
            runners_up: runners_up.collect(),
            month: position(&bare, MONTH),
            year: position(&bare, YEAR),
            temperature: temperature.first().copied(),
            precipitation: precipitation.first().copied(),
            temperature_spread: position(&temperatures, TEMPERATURE_SPREAD),
            precipitation_spread: position(&amounts, PRECIPITATION_SPREAD),
            station: position(&bare, STATION),
            period: position(&bare, PERIOD),
            altitude: position(&without_units(headings, &[((), "m")]), ALTITUDE),
        }
    }
}

/// The columns that could have a role, the likeliest first.
fn candidates(names: &[String], usual: &str, parts: &str) -> Vec<usize> {
    let rank = |name: &String| {
        let holds = |parts: &str| parts.split(' ').any(|part| name.contains(part));
        let by_part = (holds(parts) && !holds(OTHER_STATISTICS)).then_some(usize::MAX);
        usual.split(' ').position(|usual| usual == name).or(by_part)
    };
    let mut columns: Vec<usize> = (0..names.len()).filter(|&column| rank(&names[column]).is_some()).collect();
    columns.sort_by_key(|&column| rank(&names[column]));
    columns
}

fn without_units<U: Copy>(headings: &[String], units: &[(U, &str)]) -> Vec<String> {
    headings.iter().map(|heading| split_unit(heading, units).0).collect()
}

/// A heading as a bare name and any of `units` at its end.
fn split_unit<U: Copy>(heading: &str, units: &[(U, &str)]) -> (String, Option<U>) {
    const MAX_UNIT_WORDS: usize = 3;
    let heading = fold_case_and_accents(heading);
    let words = words(&heading);
    for start in words.len().saturating_sub(MAX_UNIT_WORDS)..words.len() {
        let ending = words[start..].concat();
        if let Some(&(unit, _)) = units.iter().find(|(_, names)| names.split(' ').any(|name| name == ending))
        {
            // As in "rain in mm".
            let name = words[..start].strip_suffix(&["in"]).unwrap_or(&words[..start]);
            return (name.concat(), Some(unit));
        }
    }
    (words.concat(), None)
}

/// The unit that ends a heading, or that stands alone in a row of units.
pub(super) fn temperature_unit(text: &str) -> Option<TemperatureUnit> {
    split_unit(text, &TEMPERATURE_UNITS).1
}

/// The unit that ends a heading, or that stands alone in a row of units.
pub(super) fn precipitation_unit(text: &str) -> Option<PrecipitationUnit> {
    split_unit(text, &PRECIPITATION_UNITS).1
}
