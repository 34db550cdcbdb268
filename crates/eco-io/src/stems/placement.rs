//! The transform from a table's coordinates to positions in the growth area.

use eco_core::forest::{Habitat, Placement};
use glam::{DVec2, IVec2, Vec2};

use super::columns::X;
use super::table::Table;
use crate::message::{Bounds, ParseError, StemError};

/// The length of a degree of latitude on a sphere of the Earth's mean radius.
const DEGREE_M: f64 = 111_195.0;

/// The search for dry ground tests at most this many stems, at this many steps to each side.
const MAX_SAMPLED_STEMS: usize = 200;
const SEARCH_STEPS: i32 = 12;
const MIN_SEARCH_STEP_M: f32 = 2.0;

pub(super) enum PlotTransform {
    /// The coordinates are the terrain's map coordinates.
    Georeferenced,
    /// The coordinates are local to the plot, whose centre is put at `target`.
    Centred { plot_centre: DVec2, metres_per_unit: DVec2, target: Vec2 },
}

impl PlotTransform {
    /// A centred plot goes on the dry ground nearest to `area_centre`.
    pub(super) fn choose(
        table: &Table,
        placing: Placement,
        area_centre: Vec2,
        habitat: &Habitat,
        is_georeferenced: bool,
    ) -> Result<Self, ParseError> {
        let land = habitat.site().land();
        let points = || table.rows.iter().map(|row| row.coordinates).filter(|point| point.is_finite());
        let (min, max) =
            points().fold((DVec2::MAX, DVec2::MIN), |(min, max), point| (min.min(point), max.max(point)));
        let size_m = land.heights().size_m().as_dvec2();
        let on_land = points()
            .map(|point| land.place_of(point))
            .filter(|place| place.cmpge(DVec2::ZERO).all() && place.cmple(size_m).all())
            .count();
        let is_centred = placing == Placement::Centred
            || (placing == Placement::Automatic && !is_georeferenced && 2 * on_land <= points().count());
        if !is_centred {
            if on_land > 0 || points().next().is_none() {
                return Ok(Self::Georeferenced);
            }
            let north_west = land.map_coordinates(DVec2::ZERO);
            let south_east = land.map_coordinates(size_m);
            let terrain =
                Bounds { min: north_west.with_y(south_east.y), max: south_east.with_y(north_west.y) };
            return Err(ParseError::new(StemError::OffTerrain { stems: Bounds { min, max }, terrain }));
        }

        // A table's y runs north, and the growth area's runs south.
        let plot_centre = min / 2.0 + max / 2.0;
        let metres_per_unit = match table.columns[X] {
            Some(column) if column.is_degrees => {
                DVec2::new(libm::cos(plot_centre.y.to_radians()), -1.0) * DEGREE_M
            }
            column => DVec2::new(1.0, -1.0) * column.and_then(|column| column.unit_m).unwrap_or(1.0),
        };
        let offsets: Vec<Vec2> = points()
            .step_by(table.rows.len().div_ceil(MAX_SAMPLED_STEMS))
            .map(|point| ((point - plot_centre) * metres_per_unit).as_vec2())
            .collect();
        Ok(Self::Centred {
            plot_centre,
            metres_per_unit,
            target: driest_near(area_centre, &offsets, habitat),
        })
    }

    /// The position of a row's coordinates, in metres from the growth area's north-west corner.
    pub(super) fn apply(&self, coordinates: DVec2, habitat: &Habitat) -> Vec2 {
        match *self {
            Self::Georeferenced => {
                (habitat.site().land().place_of(coordinates) - habitat.corner().as_dvec2()).as_vec2()
            }
            Self::Centred { plot_centre, metres_per_unit, target } => {
                target + ((coordinates - plot_centre) * metres_per_unit).as_vec2()
            }
        }
    }
}

/// A grid search for the position nearest to `centre` at which the most of a plot's `offsets` fall on land.
/// Its step is a third of the plot's radius.
fn driest_near(centre: Vec2, offsets: &[Vec2], habitat: &Habitat) -> Vec2 {
    let step_m = offsets.iter().map(|offset| offset.length() / 3.0).fold(MIN_SEARCH_STEP_M, f32::max);
    let steps = || -SEARCH_STEPS..=SEARCH_STEPS;
    let mut shifts: Vec<IVec2> = steps().flat_map(|x| steps().map(move |y| IVec2::new(x, y))).collect();
    shifts.sort_by_key(|shift| shift.length_squared());
    let off_land = |place: &Vec2| {
        offsets.iter().filter(|&offset| habitat.site_factors(place + offset).is_none()).count()
    };
    shifts.into_iter().map(|shift| centre + shift.as_vec2() * step_m).min_by_key(off_land).unwrap_or(centre)
}
