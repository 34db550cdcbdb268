use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::Error;
use crate::terrain::{Area, Factors, Grid, Site, WaterMap};

/// The part of a site on which a forest grows.
///
/// Its places are metres east and south of the growth area's north-west corner, which keeps them precise
/// as `f32` on a terrain of any size.
#[derive(Debug)]
pub struct Habitat {
    site: Arc<Site>,
    area: Area,
    corner: Vec2,
    water: WaterMap,
    /// Above zero in each block of the water's map that has any in or beside it. It fits in a cache, as that map does not.
    wet_blocks: Grid,
}

impl Habitat {
    /// The longest side that a growth area may have.
    pub const MAX_SIDE_M: f32 = 50_000.0;

    /// The given area of a site, or its default one.
    pub fn new(site: Arc<Site>, area: Option<Area>) -> Result<Self, Error> {
        let area = area.unwrap_or_else(|| site.land().default_area());
        site.land().check_area(&area)?;
        if area.size_m().max_element() > Self::MAX_SIDE_M {
            return Err(Error::Limit(format!(
                "a side of the growth area is over the limit of {} m",
                Self::MAX_SIDE_M
            )));
        }
        let water = WaterMap::new(&site, &area, 2048);
        let (depth_m, block) = (&water.depth_m, 16);
        let cells =
            |own: usize, all: usize| (own * block).saturating_sub(1)..(own * block + block + 1).min(all);
        let is_wet = |column: usize, row: usize| {
            cells(row, depth_m.rows())
                .any(|row| cells(column, depth_m.columns()).any(|column| depth_m.get(column, row) >= -0.01))
        };
        let wet_blocks = Grid::from_fn(
            depth_m.columns().div_ceil(block),
            depth_m.rows().div_ceil(block),
            depth_m.cell_m() * block as f32,
            |column, row| is_wet(column, row).into(),
        );
        Ok(Self { corner: site.land().corner_of(&area), water, wet_blocks, site, area })
    }

    /// The whole site.
    pub fn site(&self) -> &Arc<Site> {
        &self.site
    }

    /// The growth area.
    pub fn area(&self) -> Area {
        self.area
    }

    /// The place on the whole site of the growth area's north-west corner.
    #[doc(hidden)]
    pub fn corner(&self) -> Vec2 {
        self.corner
    }

    /// The water in the growth area.
    #[doc(hidden)]
    pub fn water(&self) -> &WaterMap {
        &self.water
    }

    /// The height of the ground at a place, or of the water that covers it.
    pub fn surface_m(&self, place: Vec2) -> f32 {
        self.site.surface_m(self.corner + place)
    }

    /// The map coordinates, east and north, of a place.
    pub fn map_coordinates(&self, place: Vec2) -> DVec2 {
        self.site.land().map_coordinates(self.corner.as_dvec2() + place.as_dvec2())
    }

    /// The place of a point that is given in metres east and north of the terrain's south-west corner.
    #[doc(hidden)]
    pub fn place_of(&self, point: Vec2) -> Vec2 {
        Vec2::new(point.x - self.area.x, self.area.y + self.area.height - point.y)
    }

    /// The point, in metres east and north of the terrain's south-west corner, of a place.
    #[doc(hidden)]
    pub fn point_of(&self, place: Vec2) -> Vec2 {
        Vec2::new(self.area.x + place.x, self.area.y + self.area.height - place.y)
    }

    /// The factors at a place, unless it is in water, on no data or outside the growth area.
    pub fn soil(&self, place: Vec2) -> Option<Factors> {
        let inside = place.cmpge(Vec2::ZERO).all() && place.cmplt(self.area.size_m()).all();
        let on_site = self.corner + place;
        let is_land = inside
            && (self.wet_blocks.nearest(place) == 0.0 || self.water.depth_m.at(place) < 0.0)
            && !self.site.land().heights().nearest(on_site).is_nan();
        if is_land { self.site.dry_factors(on_site) } else { None }
    }
}
