//! The built-in weather stations. Each is a climate table whose title lines give its name, altitude and source.

use eco_core::weather::StationClimate;

use crate::climate::ClimateTable;
use crate::table::delimited::title_value;
use crate::table::heading::{fold_case_and_accents, words};

macro_rules! stations {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../../../presets/climates/", $name, ".csv")))),*]
    };
}

const STATIONS: &[(&str, &str)] = stations!("bern" "basel" "zurich" "lugano" "sion" "davos" "samedan"
    "segl-maria" "grand-st-bernard" "cottbus" "schwerin");

/// Case, accents and punctuation do not matter, so `Zürich` and `Grand St. Bernard` are found.
fn find(name: &str) -> Option<&'static str> {
    let name = words(&fold_case_and_accents(name)).join("-");
    STATIONS.iter().find(|(station, _)| *station == name).map(|&(_, text)| text)
}

/// The names of the built-in weather stations.
pub fn station_names() -> impl Iterator<Item = &'static str> {
    STATIONS.iter().map(|&(name, _)| name)
}

/// The 1961–1990 normals of the built-in station of this name.
#[doc(hidden)]
pub fn station(name: &str) -> Option<StationClimate> {
    let text = find(name)?;
    let table = ClimateTable::parse(text).ok()?;
    StationClimate::new(title_value(text, "station")?.to_owned(), table.stated_altitude_m, table.record).ok()
}

/// Who measured a built-in station's climate, where and when.
#[doc(hidden)]
pub fn station_source(name: &str) -> Option<&'static str> {
    title_value(find(name)?, "source")
}
