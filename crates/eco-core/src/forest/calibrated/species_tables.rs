//! The parameters that a year reads for every tree, each in a table by species, so that a batch finds them at once.

use std::array::from_fn;

use crate::forest::Calibration;
use crate::forest::plan::CalibratedSpecies;
use crate::simd::Table;

/// The fields are those of [`Calibration`].
#[derive(Debug)]
pub(super) struct SpeciesTables {
    /// 1, or 0 where the site index is given.
    pub follows_climate: Table,
    pub light_demand: Table,
    pub max_drought: Table,
    pub full_basal_area_m2_ha: Table,
    pub crowding: Table,
    pub size_exponent: Table,
    pub size_decline: Table,
    pub max_dbh_cm: Table,
    pub height_shape: Table,
    pub light_exponent: Table,
    pub slow_growth_exponent: Table,
    pub palatability: Table,
    pub max_age_years: Table,
    pub maturity_years: Table,
    pub full_height_m: Table,
    pub leaf_area: [Table; 2],
    pub wood_mass: [Table; 2],
    pub crown_diameter: [Table; 4],
    pub crown_ratio: [Table; 3],
    pub form_height: [[Table; 3]; 3],
}

impl SpeciesTables {
    pub fn new(species: &[CalibratedSpecies]) -> Self {
        let table = |value: &dyn Fn(&Calibration) -> f32| Table::of(species, |own| value(&own.calibration));
        Self {
            follows_climate: Table::of(species, |own| own.site_index_m.is_none().into()),
            light_demand: table(&|own| own.tolerance.light_demand),
            max_drought: table(&|own| own.tolerance.max_drought),
            full_basal_area_m2_ha: table(&|own| own.growth.full_basal_area_m2_ha),
            crowding: table(&|own| own.growth.crowding),
            size_exponent: table(&|own| own.growth.size_exponent),
            size_decline: table(&|own| own.growth.size_decline),
            max_dbh_cm: table(&|own| own.growth.max_dbh_cm),
            height_shape: table(&|own| own.growth.height_shape),
            light_exponent: table(&|own| own.growth.light_exponent),
            slow_growth_exponent: table(&|own| own.life_history.slow_growth_exponent),
            palatability: table(&|own| own.life_history.palatability),
            max_age_years: table(&|own| own.life_history.max_age_years),
            maturity_years: table(&|own| own.life_history.maturity_years),
            full_height_m: table(&|own| own.full_height_m()),
            leaf_area: from_fn(|term| table(&|own| own.allometry.leaf_area[term])),
            wood_mass: from_fn(|term| table(&|own| own.allometry.wood_mass[term])),
            crown_diameter: from_fn(|term| table(&|own| own.allometry.crown_diameter[term])),
            crown_ratio: from_fn(|term| table(&|own| own.allometry.crown_ratio[term])),
            form_height: from_fn(|i| from_fn(|j| table(&|own| own.allometry.form_height[i][j]))),
        }
    }
}
