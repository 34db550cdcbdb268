//! Maps of the calibrated model's site: warmth, drought and each species' site index.

use eco_core::forest::{Plan, SiteClimate};
use eco_core::terrain::{Grid, Legend, Site};
use eco_core::{Picture, Species};

use crate::language::term;

pub const WATER_COLOUR: [u8; 3] = [70, 96, 124];

const WARMTH_COLOURS: &[[u8; 3]] = &[
    [240, 244, 250],
    [84, 120, 200],
    [110, 190, 190],
    [190, 220, 130],
    [248, 214, 96],
    [228, 120, 56],
    [150, 30, 50],
];
const DROUGHT_COLOURS: &[[u8; 3]] =
    &[[44, 128, 130], [190, 216, 170], [238, 208, 128], [196, 124, 52], [110, 48, 24]];
const HILLSHADE_STRENGTH: f32 = 0.2;

/// Scales start at 0 and reach at least this far, so that a colour means the same in every year and for every
/// species. They grow by a quarter of it at a time.
const WARMTH_SCALE_DEGREE_DAYS: f32 = 2400.0;
const DROUGHT_SCALE: f32 = 0.4;
const SITE_INDEX_SCALE_M: f32 = 40.0;
const STEPS_PER_SCALE: f32 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub enum ClimateLayer {
    Warmth,
    Drought,
    /// Of the species at this position in the plan.
    SiteIndex {
        species: u8,
        name: String,
    },
}

impl ClimateLayer {
    /// The layers of a plan of `species`.
    pub fn all(species: &[Species]) -> impl Iterator<Item = Self> {
        let site_indices = (0..=u8::MAX)
            .zip(species)
            .map(|(index, species)| Self::SiteIndex { species: index, name: species.name.clone() });
        [Self::Warmth, Self::Drought].into_iter().chain(site_indices)
    }

    /// Its name on the command line.
    pub fn name(&self) -> String {
        match self {
            Self::Warmth => "warmth".to_owned(),
            Self::Drought => "drought".to_owned(),
            Self::SiteIndex { name, .. } => format!("site-index:{name}"),
        }
    }

    pub fn file_stem(&self) -> String {
        match self {
            Self::Warmth | Self::Drought => self.name(),
            Self::SiteIndex { name, .. } => format!("site_index_{}", eco_io::safe_file_stem(name)),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Warmth => tr!("climate-layer-warmth").to_owned(),
            Self::Drought => tr!("common-drought").to_owned(),
            Self::SiteIndex { name, .. } => tr!("forest-species-site-index-of", name = term(name)),
        }
    }

    pub fn unit(&self) -> &'static str {
        match self {
            Self::Warmth => "degree days",
            Self::Drought => "share of demand unmet",
            Self::SiteIndex { .. } => "m",
        }
    }

    pub fn help(&self) -> &'static str {
        match self {
            Self::Warmth => tr!("climate-layer-years-degree-days-above"),
            Self::Drought => {
                tr!("climate-layer-share-of-growing-seasons")
            }
            Self::SiteIndex { .. } => tr!("climate-layer-top-height-that-this"),
        }
    }

    /// False if it is of a species that `plan` lacks.
    pub fn applies_to(&self, plan: &Plan) -> bool {
        !matches!(self, Self::SiteIndex { species, .. } if usize::from(*species) >= plan.species().len())
    }

    /// Its value in each of the land's cells: NaN where there is no data. Under water only warmth has one.
    pub fn grid(&self, site: &Site, climate: &SiteClimate) -> Grid {
        site.grid_of(|place| match self {
            _ if site.land().heights().nearest(place).is_nan() => f32::NAN,
            Self::Warmth => climate.conditions(site, place).degree_days,
            _ if !site.water_levels().nearest(place).is_nan() => f32::NAN,
            Self::Drought => climate.conditions(site, place).drought,
            Self::SiteIndex { species, .. } => climate.site_index_m(site, place, *species),
        })
    }

    fn legend(&self, grid: &Grid) -> Legend {
        let highest = grid.values().iter().copied().fold(0.0, f32::max);
        let range = |scale: f32| {
            let step = scale / STEPS_PER_SCALE;
            (0.0, scale.max((highest / step).ceil() * step))
        };
        match self {
            Self::Warmth => Legend::linear(range(WARMTH_SCALE_DEGREE_DAYS), WARMTH_COLOURS),
            Self::Drought => Legend::linear(range(DROUGHT_SCALE), DROUGHT_COLOURS),
            Self::SiteIndex { .. } => Legend::poor_to_good(range(SITE_INDEX_SCALE_M)),
        }
    }

    /// A hillshaded map of what [`Self::grid`] has given, and its legend.
    pub fn map(&self, site: &Site, grid: &Grid) -> (Picture, Legend) {
        let legend = self.legend(grid);
        let mut picture = site.map_with(grid, HILLSHADE_STRENGTH, |value| legend.colour(value));
        let cells = grid.values().iter().zip(site.land().heights().values());
        for (pixel, (value, height)) in picture.pixels_mut().iter_mut().zip(cells) {
            if value.is_nan() && !height.is_nan() {
                let [r, g, b] = WATER_COLOUR;
                *pixel = [r, g, b, 255];
            }
        }
        (picture, legend)
    }
}
