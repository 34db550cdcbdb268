//! The `.prj` sidecar file, which gives a text grid's coordinate reference system.

use std::path::Path;

use super::{MapUnit, Raster, geo_keys, wkt};
use crate::text;

/// The text must fit in a GeoTIFF key, whose length has 16 bits.
const MAX_BYTES: u64 = 60_000;

pub(super) fn apply_sidecar(grid_path: &Path, raster: &mut Raster) {
    let bytes = ["prj", "PRJ"]
        .into_iter()
        .find_map(|extension| text::read_bytes(&grid_path.with_extension(extension), MAX_BYTES).ok());
    let (Some(bytes), Some(georeference)) = (bytes, &mut raster.georeference) else { return };
    let system = text::decode(&bytes).content.replace(|c: char| !c.is_ascii() || c.is_control(), "");
    let rows = raster.values.len() / raster.columns;
    let (unit, latitude) = wkt::map_unit_and_latitude(
        &system,
        georeference.north_west.y - georeference.step.y * rows as f64 / 2.0,
    );
    if unit != MapUnit::Unknown {
        raster.map_unit = unit;
        georeference.latitude = latitude.map(|latitude| latitude as f32);
        georeference.keys = geo_keys::from_well_known_text(system.trim());
    }
}
