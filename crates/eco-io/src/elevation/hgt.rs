//! SRTM tiles: a square of big-endian heights whose south-west sample is at the degrees in the name.

use glam::DVec2;

use super::raster::{Raster, Transform};
use super::{geo_keys, square_side};
use crate::message::{ElevationNote, ParseError};

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Raster, ParseError> {
    let side = square_side(bytes)?;
    let height = |pair: &[u8; 2]| {
        Some(i16::from_be_bytes(*pair)).filter(|&height| height != i16::MIN).map_or(f32::NAN, f32::from)
    };
    let mut notes = Vec::new();
    let south_west = name.as_bytes().windows("N44W072".len()).find_map(parse_corner).unwrap_or_else(|| {
        notes.push(ElevationNote::TileLocationAssumed);
        DVec2::new(0.0, 45.0)
    });
    let step = 1.0 / (side - 1) as f64;
    let north_west = south_west + DVec2::new(-step / 2.0, 1.0 + step / 2.0);
    let values = bytes.as_chunks().0.iter().map(height).collect();
    Ok(Raster {
        columns: side,
        values,
        transform: Some(Transform::north_up(north_west, DVec2::splat(step))),
        keys: geo_keys::wgs84(),
        height_unit_m: Some(1.0),
        notes,
        ..Raster::default()
    })
}

/// The longitude and latitude in seven letters such as `N44W072`.
fn parse_corner(letters: &[u8]) -> Option<DVec2> {
    let signed = |word: &[u8], [positive, negative]: [u8; 2]| {
        let degrees = f64::from(std::str::from_utf8(&word[1..]).ok()?.parse::<u8>().ok()?);
        [(positive, degrees), (negative, -degrees)]
            .into_iter()
            .find(|side| side.0 == word[0].to_ascii_uppercase())
            .map(|side| side.1)
    };
    Some(DVec2::new(signed(&letters[3..], *b"EW")?, signed(&letters[..3], *b"NS")?))
}
