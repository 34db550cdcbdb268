//! Writes plants as GeoJSON points.

use std::io::Write;
use std::path::Path;

use eco_core::forest::Forest;
use serde_json::json;

use crate::elevation::Reprojection;
use crate::{Error, atomic};

/// The extensions that ask for GeoJSON.
pub const EXTENSIONS: &[&str] = &["geojson"];

/// Eight decimals of a degree are a millimetre.
const DEGREE_DECIMALS: usize = 8;

/// Writes a point for each living plant, oldest first. Returns true if they are in longitude and latitude on WGS 84,
/// as the format asks. On a terrain whose coordinate system is not known they are in its map coordinates.
pub fn write_plants(path: &Path, names: &[&str], forest: &Forest) -> Result<bool, Error> {
    let habitat = forest.habitat();
    let land = habitat.site().land();
    let to_degrees = Reprojection::from_degrees(land.georeference()).map(Reprojection::inverse);
    let decimals = if to_degrees.is_some() { DEGREE_DECIMALS } else { land.decimals_for(1e-3).max(3) };
    let rounded = |value: f32| (f64::from(value) * 1e3).round() / 1e3;
    let mut plants: Vec<_> = forest.individuals().collect();
    plants.sort_unstable_by_key(|plant| plant.id);
    atomic::write(path, |out| {
        write!(out, r#"{{"type": "FeatureCollection", "features": ["#)?;
        for (number, plant) in plants.iter().enumerate() {
            let on_map = habitat.map_coordinates(plant.place);
            let point = to_degrees.as_ref().map_or(Some(on_map), |reprojection| reprojection.apply(on_map));
            let geometry = point.map_or("null".to_owned(), |point| {
                format!(r#"{{"type":"Point","coordinates":[{:.decimals$},{:.decimals$}]}}"#, point.x, point.y)
            });
            let mut properties = json!({
                "id": plant.id,
                "species": names.get(usize::from(plant.species)),
                "altitude_m": rounded(habitat.surface_m(plant.place)),
                "age": plant.age,
                "height_m": rounded(plant.height_m),
                "radius_m": rounded(plant.crown_radius_m),
                "vigour": rounded(plant.vigour),
            });
            if let Some(dbh_cm) = plant.dbh_cm {
                properties["dbh_cm"] = json!(rounded(dbh_cm));
                properties["crown_base_m"] = json!(rounded(plant.crown_base_m));
            }
            let separator = if number == 0 { "" } else { "," };
            write!(
                out,
                "{separator}\n{{\"type\":\"Feature\",\"geometry\":{geometry},\"properties\":{properties}}}"
            )?;
        }
        writeln!(out, "\n]}}")
    })?;
    Ok(to_degrees.is_some())
}
