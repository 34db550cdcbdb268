//! Web map tiles that pack a height into red, green and blue: Terrarium and Terrain-RGB.

use std::ops::RangeInclusive;
use std::path::Path;

use glam::DVec2;

use super::geo_keys;
use super::projection::EQUATORIAL_RADIUS_M;
use super::raster::{Raster, Transform};
use super::units::mean_rise;
use crate::message::ElevationNote;

const EARTHS_HEIGHTS_M: RangeInclusive<f32> = -11_100.0..=9000.0;

/// A picture that is decoded by mistake jumps by more than this from pixel to pixel, on average.
const MAX_MEAN_RISE_M: f64 = 200.0;

const WEB_MERCATOR: u16 = 3857;
const MAX_ZOOM: u32 = 24;

type Decode = fn([f32; 3]) -> f32;

const ENCODINGS: [(&str, Decode); 2] = [
    ("Terrarium", |[red, green, blue]| (red - 128.0) * 256.0 + green + blue / 256.0),
    ("Terrain-RGB", |[red, green, blue]| (red * 65536.0 + green * 256.0 + blue - 100_000.0) / 10.0),
];

/// The heights in the pixels of a colour image, if one of the encodings makes land of them. A pixel that is None is
/// transparent.
pub(super) fn decode(
    path: &Path,
    columns: usize,
    pixels: impl Iterator<Item = Option<[f32; 3]>> + Clone,
) -> Option<Raster> {
    ENCODINGS.into_iter().find_map(|(encoding, decode)| {
        let height = |pixel: Option<[f32; 3]>| {
            pixel.map_or(Some(f32::NAN), |pixel| {
                Some(decode(pixel)).filter(|height| EARTHS_HEIGHTS_M.contains(height))
            })
        };
        let values = pixels.clone().map(height).collect::<Option<_>>()?;
        let mut raster = Raster { columns, values, height_unit_m: Some(1.0), ..Raster::default() };
        raster.notes.push(ElevationNote::ColourEncoding { encoding });
        if let Some(transform) =
            tile_transform(path, columns).filter(|_| columns * columns == raster.values.len())
        {
            raster.transform = Some(transform);
            raster.keys = geo_keys::from_epsg_code(WEB_MERCATOR).unwrap_or_default();
            raster.notes.push(ElevationNote::WebTile);
        }
        (mean_rise(&raster) < MAX_MEAN_RISE_M).then_some(raster)
    })
}

/// The place of a tile whose path ends in its zoom, column and row, as in `12/2200/1450.png` or `12-2200-1450.png`.
fn tile_transform(path: &Path, side: usize) -> Option<Transform> {
    let path = path.with_extension("");
    let text = path.to_string_lossy();
    let mut numbers =
        text.split('@').next()?.rsplit(['/', '\\', '-', '_', '.']).map(|part| part.parse::<u32>().ok());
    let [row, column, zoom] = [numbers.next()??, numbers.next()??, numbers.next()??];
    let tiles = 1_u32 << Some(zoom).filter(|&zoom| zoom <= MAX_ZOOM)?;
    let half_world = std::f64::consts::PI * EQUATORIAL_RADIUS_M;
    let tile = 2.0 * half_world / f64::from(tiles);
    let north_west = DVec2::new(f64::from(column) * tile - half_world, half_world - f64::from(row) * tile);
    (column < tiles && row < tiles).then(|| Transform::north_up(north_west, DVec2::splat(tile / side as f64)))
}
