//! Chooses the columns of x, y and the height in a table of points, by their headings and their values.

use super::map_unit::MapUnit;
use super::raster::Raster;
use crate::message::{ColumnUse, ElevationNote, Role, TableNote};
use crate::table::axes::{self, Axes};
use crate::table::heading::{Heading, Unit};

/// The words of a height's heading, the likeliest first.
const HEIGHTS: &str = "z elevation elev altitude alt height h dem dtm dgm dmr dmv mnt hohe hoehe visina vyska cota quota \
    ground dsm dom rastervalu value val band sample grid";

/// The words of columns that number or classify the points.
const IDENTIFIERS: &str = "id fid oid gid objectid pointid pid cat no nr num number index idx row col column cell \
    point punkt name class classification code intensity";

pub(super) struct PointColumns {
    pub axes: Axes,
    pub height: usize,
    /// Another column that could be the height.
    runner_up: Option<usize>,
    headings: Vec<Heading>,
}

/// Whether values count up or down by one, as the numbers of rows do.
fn is_serial(values: &[f64]) -> bool {
    values.len() > 2
        && [1.0, -1.0]
            .iter()
            .any(|&step| values.windows(2).all(|pair| pair[0].fract() == 0.0 && pair[1] - pair[0] == step))
}

impl PointColumns {
    /// Whether these headings name two coordinates.
    pub fn are_named(headings: &[String]) -> bool {
        !axes::find(&Heading::all(headings)).is_empty()
    }

    /// `sample` gives a column's first numbers. None if no column can be the height.
    pub fn choose(headings: &[String], sample: impl Fn(usize) -> Vec<f64>) -> Option<Self> {
        let headings = Heading::all(headings);
        let pairs = axes::find(&headings);
        let axes = *pairs.first()?;
        let rank = |column: usize| {
            let heading = &headings[column];
            let by_name = HEIGHTS.split(' ').position(|word| heading.has_word(word));
            let values = sample(column);
            let is_coordinate = pairs.iter().any(|pair| pair.east == column || pair.north == column);
            let is_id = heading.has_word(IDENTIFIERS) && heading.name != "gridcode";
            match by_name {
                _ if is_coordinate || is_id => None,
                Some(rank) => Some(rank),
                None => (!values.is_empty() && !is_serial(&values)).then_some(usize::MAX),
            }
        };
        let mut ranked: Vec<(usize, bool, usize)> = (0..headings.len())
            .filter_map(|column| Some((rank(column)?, column < axes.east.min(axes.north), column)))
            .collect();
        ranked.sort_unstable();
        let &(best, _, height) = ranked.first()?;
        // A heading of `z` settles it.
        let runner_up = ranked
            .get(1)
            .filter(|next| headings[height].name != "z" && (best == usize::MAX || next.0 < usize::MAX));
        Some(Self { axes, height, runner_up: runner_up.map(|next| next.2), headings })
    }

    /// Gives a raster the units of the headings, and the notes on the columns.
    pub fn describe(&self, raster: &mut Raster) {
        let Axes { east, north, is_degrees } = self.axes;
        let unit =
            self.headings[east].unit.or(self.headings[north].unit).or(is_degrees.then_some(Unit::Degrees));
        raster.map_unit =
            unit.map_or(MapUnit::Unknown, |unit| unit.metres().map_or(MapUnit::Degrees, MapUnit::Metres));
        let height_unit = self.headings[self.height].unit.filter(|unit| unit.metres().is_some());
        raster.height_unit_m = height_unit.and_then(Unit::metres);

        let text = |column: usize| self.headings[column].text.clone();
        let roles = if raster.map_unit == MapUnit::Degrees {
            [Role::Longitude, Role::Latitude]
        } else {
            [Role::X, Role::Y]
        };
        let used =
            [(roles[0], east, unit), (roles[1], north, unit), (Role::Elevation, self.height, height_unit)];
        let used = used.map(|(role, column, unit)| ColumnUse {
            role,
            heading: text(column),
            unit: unit.map(Unit::symbol),
        });
        raster.notes.push(ElevationNote::Table(TableNote::Columns(used.to_vec())));
        raster.notes.extend(self.runner_up.map(|other| {
            ElevationNote::Table(TableNote::OtherColumn {
                role: Role::Elevation,
                taken: text(self.height),
                other: text(other),
                setting: None,
            })
        }));
    }
}
