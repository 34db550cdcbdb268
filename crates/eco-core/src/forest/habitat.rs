use std::sync::{Arc, OnceLock};

use glam::{DVec2, Vec2};

use crate::terrain::{Area, Factors, Site, Surroundings, WaterMap};
use crate::{Error, LimitError};

pub(super) const M2_PER_HECTARE: f64 = 1e4;

/// The most cells along a side of the water map.
const MAX_WATER_CELLS: usize = 2048;

/// The heights of a growth area's ground.
#[derive(Clone, Copy, Debug)]
pub(super) struct Altitudes {
    pub lowest_m: f32,
    pub mean_m: f32,
    pub highest_m: f32,
}

impl Altitudes {
    /// From a lattice of samples, which is the same on any size of cell.
    fn sample(site: &Site, corner: Vec2, size_m: Vec2) -> Self {
        const SIDE: u16 = 201;
        let mut altitudes = Self { lowest_m: f32::MAX, mean_m: 0.0, highest_m: f32::MIN };
        let mut sum_m = 0.0;
        for sample in 0..SIDE * SIDE {
            let share = Vec2::new((sample % SIDE).into(), (sample / SIDE).into()) / f32::from(SIDE - 1);
            let height_m = site.ground().at(corner + share * size_m);
            altitudes.lowest_m = altitudes.lowest_m.min(height_m);
            altitudes.highest_m = altitudes.highest_m.max(height_m);
            sum_m += f64::from(height_m);
        }
        Self { mean_m: (sum_m / f64::from(SIDE * SIDE)) as f32, ..altitudes }
    }
}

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
    altitudes: Altitudes,
    /// These two are only for pictures, and are made when they are first drawn.
    surroundings: OnceLock<Surroundings>,
    wide_water: OnceLock<WaterMap>,
}

impl Habitat {
    /// The longest side that a growth area may have.
    pub const MAX_SIDE_M: f32 = 50_000.0;

    /// The given area of a site, or its default one.
    pub fn new(site: Arc<Site>, area: Option<Area>) -> Result<Self, Error> {
        let area = area.unwrap_or_else(|| site.land().default_area());
        site.land().check_area(&area)?;
        if area.size_m().max_element() > Self::MAX_SIDE_M {
            return Err(LimitError::AreaSide { limit_m: Self::MAX_SIDE_M }.into());
        }
        let water = WaterMap::new(&site, &area, MAX_WATER_CELLS);
        let corner = site.land().corner_of(&area);
        Ok(Self {
            altitudes: Altitudes::sample(&site, corner, area.size_m()),
            corner,
            water,
            site,
            area,
            surroundings: OnceLock::new(),
            wide_water: OnceLock::new(),
        })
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

    /// The terrain with the made-up land round it.
    #[doc(hidden)]
    pub fn surroundings(&self) -> &Surroundings {
        self.surroundings.get_or_init(|| Surroundings::new(self.site.clone()))
    }

    /// The water on the whole terrain, if that is larger than the growth area.
    #[doc(hidden)]
    pub fn wide_water(&self) -> Option<&WaterMap> {
        let whole = self.site.land().extent();
        (whole != self.area)
            .then(|| self.wide_water.get_or_init(|| WaterMap::new(&self.site, &whole, MAX_WATER_CELLS)))
    }

    /// Whether a place is in the growth area.
    #[doc(hidden)]
    pub fn contains(&self, place: Vec2) -> bool {
        place.cmpge(Vec2::ZERO).all() && place.cmplt(self.area.size_m()).all()
    }

    /// The finest water map that holds a place, and the place on that.
    fn water_map_at(&self, place: Vec2) -> Option<(&WaterMap, Vec2)> {
        if self.contains(place) {
            return Some((&self.water, place));
        }
        let on_site = self.corner + place;
        let is_on_site = on_site.cmpge(Vec2::ZERO).all() && on_site.cmplt(self.site.ground().size_m()).all();
        self.wide_water().filter(|_| is_on_site).map(|water| (water, on_site))
    }

    /// [`Self::surface_m`] as it is drawn: with rivers in their beds, and with land beyond the terrain's edge.
    #[doc(hidden)]
    pub fn drawn_surface_m(&self, place: Vec2) -> f32 {
        let (ground_m, water_m) = self.surroundings().ground_and_water_m(self.corner + place);
        let bed_m = self.water_map_at(place).map_or(0.0, |(water, place)| water.bed_m(place));
        (ground_m - bed_m).max(water_m.unwrap_or(f32::MIN))
    }

    /// The depth of the water that is drawn at a place. It falls below zero over the bank, to −1 m.
    #[doc(hidden)]
    pub fn drawn_depth_m(&self, place: Vec2) -> f32 {
        let of_sea = || {
            let (ground_m, water_m) = self.surroundings().ground_and_water_m(self.corner + place);
            water_m.map_or(-WaterMap::DRY_M, |water_m| (water_m - ground_m).max(-WaterMap::DRY_M))
        };
        self.water_map_at(place).map_or_else(of_sea, |(water, place)| water.depth_at_m(place))
    }

    /// False only if no water, and no bank, is drawn in a bounding box.
    #[doc(hidden)]
    pub fn may_show_water(&self, low: Vec2, high: Vec2) -> bool {
        // Water at the terrain's edge fades out over this many cells beyond it.
        const FADE_CELLS: f32 = 2.0;
        let ground = self.site.ground();
        let touches = |start: Vec2, end: Vec2| (high.cmpge(start) & low.cmple(end)).all();
        let [start, end] = [-self.corner, ground.size_m() - self.corner];
        let fade_m = FADE_CELLS * ground.cell_m().max_element();
        let in_area = || touches(Vec2::ZERO, self.area.size_m()) && self.water.may_have_water(low, high);
        let on_terrain = || {
            let water = self.wide_water().unwrap_or(&self.water);
            touches(start - fade_m, end + fade_m) && water.may_have_water(low - start, high - start)
        };
        let at_sea = self.surroundings().has_sea() && (low.cmplt(start) | high.cmpgt(end)).any();
        at_sea || in_area() || on_terrain()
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

    /// The north-west and the south-east corner of the part of an area that lies in the growth area.
    #[doc(hidden)]
    pub fn bounds_of(&self, area: &Area) -> [Vec2; 2] {
        let low = self.place_of(Vec2::new(area.x, area.y + area.height));
        [low, low + area.size_m()].map(|corner| corner.clamp(Vec2::ZERO, self.area.size_m()))
    }

    pub(super) fn altitudes(&self) -> Altitudes {
        self.altitudes
    }

    /// The mean height of the growth area's ground.
    #[doc(hidden)]
    pub fn mean_altitude_m(&self) -> f32 {
        self.altitudes.mean_m
    }

    /// The size of the growth area.
    pub(super) fn area_m2(&self) -> f64 {
        self.area.hectares() * M2_PER_HECTARE
    }

    /// The former name of [`Self::site_factors`].
    #[deprecated(note = "renamed to `site_factors`")]
    pub fn soil(&self, place: Vec2) -> Option<Factors> {
        self.site_factors(place)
    }

    /// The site factors at a place, unless it is in water, on no data or outside the growth area.
    pub fn site_factors(&self, place: Vec2) -> Option<Factors> {
        let on_site = self.corner + place;
        let is_land = self.contains(place)
            && self.water.depth_at_m(place) < 0.0
            && !self.site.land().heights().nearest(on_site).is_nan();
        if is_land { self.site.dry_factors(on_site) } else { None }
    }
}
