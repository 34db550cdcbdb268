//! Notes and errors from reading tables of stems.

use std::fmt;

use glam::DVec2;

use super::{FieldNames, Message, Role, Setting, TableNote, Terms};

/// The start of a list that may be too long to show.
#[derive(Clone, Debug, PartialEq)]
pub struct Excerpt<T> {
    pub first: Vec<T>,
    /// The length of the whole list.
    pub total: usize,
}

impl<T> Excerpt<T> {
    const MAX_SHOWN: usize = 8;

    pub(crate) fn of(mut items: impl Iterator<Item = T>) -> Self {
        let first: Vec<T> = items.by_ref().take(Self::MAX_SHOWN).collect();
        Self { total: first.len() + items.count(), first }
    }

    pub(super) fn english(&self, word: impl Fn(&T) -> String) -> String {
        let list = self.first.iter().map(word).collect::<Vec<_>>().join(", ");
        if self.total > self.first.len() { format!("{list} and more") } else { list }
    }
}

/// A bounding box in map coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let min = self.min.as_vec2();
        let max = self.max.as_vec2();
        write!(formatter, "x {} to {}, y {} to {}", min.x, max.x, min.y, max.y)
    }
}

/// Why a row gives no stem. The reasons are reported in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum SkipReason {
    #[error("dead, and the classic model has no snags")]
    Dead,
    #[error("felled, fallen or missing")]
    Gone,
    #[error("the feature is not a point")]
    NotAPoint,
    #[error("the stems a hectare are missing")]
    NoDensity,
    #[error("a coordinate is missing, or is not a number")]
    MissingCoordinate,
    #[error("a value is missing, and blanks do not show which")]
    MissingValue,
    #[error("a value is not a number")]
    NotANumber,
    #[error("in water, or where the terrain has no data")]
    NoSoil,
    #[error("neither height nor diameter is given")]
    NoSize,
    #[error("the height or the diameter is no tree's")]
    ImpossibleSize,
    #[error("outside the event's area")]
    OutsideEventArea,
    #[error("outside the growth area")]
    OutsideGrowthArea,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum StemNote {
    // What became of the rows
    Placed {
        placed: usize,
        total: usize,
    },
    Spread {
        placed: usize,
        rows: usize,
        stems_ha: f64,
    },
    Snags {
        lines: Excerpt<usize>,
    },
    /// `codes` holds each code that stands for no species, with its number of rows. `absent` are the built-in
    /// species among them.
    UnknownSpecies {
        lines: Excerpt<usize>,
        codes: Excerpt<(String, usize)>,
        absent: Vec<&'static str>,
    },
    Skipped {
        lines: Excerpt<usize>,
        reason: SkipReason,
    },
    TooTall {
        count: usize,
    },

    // How the table was read
    Table(TableNote),
    Version1Rules,
    NotUtf8,
    /// One of several censuses or plots.
    PartChosen {
        role: Role,
        name: String,
        known: Excerpt<String>,
    },
    /// Each code with the name of its species.
    SpeciesRead(Excerpt<(String, String)>),
    SpeciesAssumed {
        name: String,
    },
    StatusCodesAssumed {
        heading: String,
        dead_code: u8,
    },
    UnknownStatus {
        codes: Excerpt<String>,
    },

    // Positions
    PlotCentred,
    AxesSwapped {
        east: String,
        north: String,
    },
    CoordinateUnitAssumed {
        unit: &'static str,
    },
    TerrainUtmAssumed,
    StemsUtmAssumed,
    NoDatumShift,

    // Sizes
    UnitInferred {
        role: Role,
        unit: &'static str,
        other: &'static str,
    },
    GroundHeightIgnored {
        heading: String,
    },
    TopsAssumed {
        heading: String,
    },
    HeightsFromDiameter {
        count: usize,
    },
    DiametersFromHeight {
        count: usize,
    },
}

fn unit_name(symbol: &str) -> &str {
    match symbol {
        "m" => "metres",
        "cm" => "centimetres",
        "mm" => "millimetres",
        "ft" => "feet",
        "in" => "inches",
        other => other,
    }
}

fn part_setting(role: Role) -> Setting {
    if role == Role::Census { Setting::StemCensus } else { Setting::StemPlot }
}

impl Message for StemNote {
    fn english(&self, terms: &dyn Terms) -> String {
        let on_lines = |lines: &Excerpt<usize>| {
            format!("on line{} {}", if lines.total > 1 { "s" } else { "" }, lines.english(usize::to_string))
        };
        let quote = |text: &String| terms.quote(&text.escape_debug().to_string());
        let set = |role: Role, value: &str, setting: Setting| {
            format!("set {} with {}", terms.quote(&format!("{}={value}", role.key())), terms.setting(setting))
        };
        match self {
            Self::Placed { placed, total } => format!("{placed} of {total} stems were placed"),
            Self::Spread { placed, rows, stems_ha } => format!(
                "the list has no positions, so its {rows} rows were spread over the area as {placed} stems, {stems_ha:.0} a hectare"
            ),
            Self::Snags { lines } => {
                format!("{} dead, {}: those of 7 cm and more stand as snags", lines.total, on_lines(lines))
            }
            Self::UnknownSpecies { lines, codes, absent } => {
                let addition = match absent[..] {
                    [] => String::new(),
                    _ => format!("add {} with {}, or ", absent.join(", "), terms.setting(Setting::Species)),
                };
                format!(
                    "{} left out, {}: no species of the scenario for {}; {addition}map codes with {}",
                    lines.total,
                    on_lines(lines),
                    codes.english(|(code, rows)| format!("{} ({rows})", quote(code))),
                    terms.setting(Setting::StemSpecies)
                )
            }
            Self::Skipped { lines, reason } => format!("{} left out, {}: {reason}", lines.total, on_lines(lines)),
            Self::TooTall { count } => {
                format!("{count} are taller than their species grows, and start at its full height")
            }
            Self::Table(note) => note.english(terms),
            Self::Version1Rules => {
                "the table is read as it was when the run was saved; add it again to read it by today's rules".into()
            }
            Self::NotUtf8 => "the file is not UTF-8, so its accents were read as Western European".into(),
            Self::PartChosen { role, name, known } => format!(
                "only {} {} is taken, of {}; choose another with {}",
                role.english(),
                quote(name),
                known.english(quote),
                terms.setting(part_setting(*role))
            ),
            Self::SpeciesRead(codes) => format!("read {}", codes.english(|(code, name)| format!("{} as {name}", quote(code)))),
            Self::SpeciesAssumed { name } => format!(
                "there is no column of species, so all are {name}; choose another with {}",
                terms.setting(Setting::StemSpecies)
            ),
            Self::StatusCodesAssumed { heading, dead_code } => format!(
                "in {}, 1 is taken as alive and {dead_code} as dead; if 1 means dead, head the column {}, and to ignore it, {}",
                quote(heading),
                terms.quote("dead"),
                set(Role::Status, "", Setting::StemColumns)
            ),
            Self::UnknownStatus { codes } => format!(
                "stems of the status {} are taken as alive; write {} for those that are not",
                codes.english(quote),
                terms.quote("dead")
            ),
            Self::PlotCentred => {
                "the coordinates are not this land's, so the plot is put on dry ground near the middle of the growth area".into()
            }
            Self::AxesSwapped { east, north } => format!(
                "x and y are swapped: the stems make sense only with {} running east and {} north, and are placed so",
                quote(east),
                quote(north)
            ),
            Self::CoordinateUnitAssumed { unit } => {
                format!("the coordinates lie on the terrain only if they are {}, and are taken so", unit_name(unit))
            }
            Self::TerrainUtmAssumed => {
                "the terrain names no coordinate system, but the stems lie on it in UTM on WGS 84, and are placed so".into()
            }
            Self::NoDatumShift => "the shift of the map's old datum from WGS 84 is not known, so the stems may be some hundred metres off; give them in the terrain's own coordinates".into(),
            Self::StemsUtmAssumed => "the coordinates lie on the terrain as UTM on WGS 84, and are taken so".into(),
            Self::UnitInferred { role, unit, other } => format!(
                "the {} names no unit, and by its size is taken as {}; if it is {}, {}",
                role.english(),
                unit_name(unit),
                unit_name(other),
                set(*role, other, Setting::StemUnits)
            ),
            Self::GroundHeightIgnored { heading } => format!(
                "{} seems to be the ground's altitude, and is not used; if it is the trees' height, {}",
                quote(heading),
                set(Role::Height, heading, Setting::StemColumns)
            ),
            Self::TopsAssumed { heading } => format!(
                "{} is taken as the altitude of the tree tops, so the terrain's is subtracted; if it is their height, {}",
                quote(heading),
                set(Role::Height, heading, Setting::StemColumns)
            ),
            Self::HeightsFromDiameter { count } => format!("{count} heights are estimated from the diameter"),
            Self::DiametersFromHeight { count } => format!("{count} diameters are estimated from the height"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.english(&FieldNames))]
#[non_exhaustive]
pub enum StemError {
    NoHeadings {
        first_line: String,
    },
    MalformedGeoJson {
        detail: String,
    },
    UnknownRole {
        role: String,
        known: &'static [Role],
    },
    UnknownUnit {
        unit: String,
    },
    NoSuchColumn {
        heading: String,
        headings: Vec<String>,
    },
    /// The census or the plot that was asked for.
    NoSuchPart {
        role: Role,
        name: String,
        known: Excerpt<String>,
    },
    NoPositions {
        headings: Vec<String>,
    },
    NoSizeColumn {
        headings: Vec<String>,
    },
    NoReadableRow {
        first_reason: SkipReason,
    },
    ImplausibleHeight {
        height_m: f64,
    },
    OffTerrain {
        stems: Bounds,
        terrain: Bounds,
    },
    NoCoordinateSystem,
    TooManyToSpread {
        stems_ha: f64,
        hectares: f64,
        limit: usize,
    },
    NonePlaced {
        causes: Vec<StemNote>,
    },
}

impl Message for StemError {
    fn english(&self, terms: &dyn Terms) -> String {
        let columns = terms.setting(Setting::StemColumns);
        let centre = format!(
            "To put the plot in the middle of the growth area, choose centred with {}",
            terms.setting(Setting::StemPlacing)
        );
        match self {
            Self::NoHeadings { first_line } => format!(
                "no line has headings such as `x`, `y` and `dbh`; the table begins `{}`. Add headings, or name the columns with {columns}",
                first_line.escape_debug()
            ),
            Self::MalformedGeoJson { detail } => format!("this is not well-formed GeoJSON: {detail}"),
            Self::UnknownRole { role, known } => {
                let keys: Vec<&str> = known.iter().map(|role| role.key()).collect();
                format!("a column cannot be `{role}`; it can be {}", keys.join(", "))
            }
            Self::UnknownUnit { unit } => {
                format!("`{unit}` is no unit; use mm, cm, dm, m, km, in, ft, deg or gon")
            }
            Self::NoSuchColumn { heading, headings } => {
                format!("there is no column `{heading}`; there are {}", headings.join(", "))
            }
            Self::NoSuchPart { role, name, known } if known.total == 0 => {
                format!(
                    "there is no {0} `{name}`, and no column of any {0}; name one with {columns}",
                    role.english()
                )
            }
            Self::NoSuchPart { role, name, known } => {
                format!("there is no {} `{name}`; there are {}", role.english(), known.english(String::clone))
            }
            Self::NoPositions { headings } => format!(
                "none of the columns {} is known as coordinates, as a distance and an azimuth, or as stems a hectare; add a column `stems_ha`, or name `x` and `y` or `density` with {columns}",
                headings.join(", ")
            ),
            Self::NoSizeColumn { headings } => format!(
                "none of the columns {} is known as a height or a diameter; name one with {columns}",
                headings.join(", ")
            ),
            Self::NoReadableRow { first_reason } => format!("no row can be read; in this one {first_reason}"),
            Self::ImplausibleHeight { height_m } => format!(
                "a height of {height_m} m is no tree's; put the unit in the heading, as in `height (cm)`, or if it is the ground's altitude, set `height=` with {columns}"
            ),
            Self::OffTerrain { stems, terrain } => {
                format!("no stem is on the terrain: they lie in {stems}, and it in {terrain}. {centre}")
            }
            Self::NoCoordinateSystem => format!(
                "the stems have longitudes and latitudes, but the terrain has no coordinate system that Sylva can project them to; put its .prj file beside it. {centre}"
            ),
            Self::TooManyToSpread { stems_ha, hectares, limit } => format!(
                "{stems_ha:.0} stems a hectare on {hectares:.0} ha pass the limit of {} million; choose a smaller area with {}",
                limit / 1_000_000,
                terms.setting(Setting::GrowthArea)
            ),
            Self::NonePlaced { causes } if causes.is_empty() => {
                "no stem was placed, since the area is too small or under water".into()
            }
            Self::NonePlaced { causes } => {
                let causes: Vec<String> = causes.iter().map(|note| note.english(terms)).collect();
                format!("no stem was placed: {}", causes.join("; "))
            }
        }
    }
}
