//! Climate tables: a station's monthly temperature and precipitation, as normals or as a series of years.

mod calendar;
mod columns;
mod plausibility;
mod rows;
mod units;

use std::array::from_fn;
use std::path::Path;

use eco_core::weather::{ClimateRecord, StationClimate, WeatherYear};

use self::calendar::Year;
use crate::message::{ClimateNote, Note, ParseError};
use crate::{Error, table, text};

/// A thousand years with many columns are far below this.
pub(crate) const MAX_BYTES: u64 = 16 << 20;

/// A series of fewer years than this gets a note.
const SHORT_SERIES_YEARS: usize = 10;

/// What a climate table holds.
pub(crate) struct ClimateTable {
    pub record: ClimateRecord,
    /// The station's altitude, if a column or a title line gives it.
    pub stated_altitude_m: Option<f32>,
    pub notes: Vec<ClimateNote>,
}

impl ClimateTable {
    /// Reads the contents of the file at `path`.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let (text, sheet_note) = table::open(bytes, has_table).map_err(|error| error.in_file(path))?;
        let mut climate = Self::parse(&text.content).map_err(|error| error.in_file(path))?;
        climate.notes.splice(0..0, sheet_note.map(ClimateNote::Table));
        Ok(climate)
    }

    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let table = rows::read(text)?;
        let years = calendar::arrange(&table.rows)?;
        plausibility::check_values(&table)?;
        let mut notes: Vec<_> = table.notes.iter().cloned().map(ClimateNote::Table).collect();
        notes.extend(table.units.notes());
        notes.extend(plausibility::check_totals(&years, table.units)?);

        let weather_of = |year: &Year| WeatherYear {
            temperature_c: year.months.map(|row| table.units.celsius(row) as f32),
            precipitation_mm: year.months.map(|row| table.units.millimetres(row) as f32),
        };
        let record = match &years[..] {
            [normals] if normals.number.is_none() => {
                let mean = weather_of(normals);
                let usual = ClimateRecord::usual_spread(&mean);
                let given = normals.months.map(|row| table.units.spread(row));
                let spread = WeatherYear {
                    temperature_c: from_fn(|month| {
                        given[month].celsius.unwrap_or(usual.temperature_c[month])
                    }),
                    precipitation_mm: from_fn(|month| {
                        given[month].mm.unwrap_or(usual.precipitation_mm[month])
                    }),
                };
                ClimateRecord::Normals { mean, spread }
            }
            series => {
                if series.len() < SHORT_SERIES_YEARS {
                    notes.push(ClimateNote::ShortSeries { years: series.len() });
                }
                ClimateRecord::Series(series.iter().map(weather_of).collect())
            }
        };
        Ok(Self { record, stated_altitude_m: table.altitude_m, notes })
    }

    /// Its climate, named after its file at `path`, and its notes. The altitude is left to the scenario.
    pub fn into_climate(self, path: &Path) -> Result<(StationClimate, Vec<Note>), Error> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let climate =
            StationClimate::new(name, None, self.record).map_err(|error| Error::new(path, error))?;
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let notes =
            self.notes.into_iter().map(|note| Note::Climate { file_name: file_name.to_string(), note });
        Ok((climate, notes.collect()))
    }
}

/// Reads a climate table, with what was converted or is doubtful in it.
pub fn read(path: &Path) -> Result<(StationClimate, Vec<Note>), Error> {
    ClimateTable::from_bytes(path, &text::read_bytes(path, MAX_BYTES)?)?.into_climate(path)
}

/// Whether `text` has the headings of a climate table.
pub(crate) fn has_table(text: &str) -> bool {
    rows::find_table(text).is_ok()
}
