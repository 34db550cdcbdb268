//! The five site factors, in the order in which panels list them.

use eco_core::terrain::Factors;

pub fn factors() -> [&'static str; 5] {
    [
        tr!("common-altitude"),
        tr!("common-slope"),
        tr!("common-moisture"),
        tr!("common-sun"),
        tr!("common-wind"),
    ]
}

/// In the order of [`factors`].
pub fn values_of(site: &Factors) -> [f32; 5] {
    [site.altitude, site.slope, site.moisture, site.sun, site.wind]
}
