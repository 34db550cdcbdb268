//! The height maps of games and terrain editors: grey PNG and raw 16-bit. Neither gives a scale.

use std::io::Cursor;
use std::path::Path;

use eco_core::terrain::Heightfield;
use image::codecs::png::PngDecoder;
use image::{DynamicImage, ImageDecoder, ImageError};

use super::raster::Raster;
use super::{square_side, terrain_rgb};
use crate::message::{ElevationError, ElevationNote, ParseError};

/// How many times smoother the big-endian reading must be.
const MIN_ROUGHNESS_RATIO: u64 = 4;

pub(super) fn read_png(path: &Path, bytes: &[u8]) -> Result<Raster, ParseError> {
    let damaged =
        |error: ImageError| ParseError::new(ElevationError::DamagedPng { detail: error.to_string() });
    let decoder = PngDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (columns, rows) = decoder.dimensions();
    Heightfield::check_size(columns as usize, rows as usize)?;
    let colour_type = decoder.color_type();
    let pixels = DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgba16();

    // Eight-bit shades were stretched to sixteen bits by this factor.
    let stretch = if colour_type.bytes_per_pixel() == colour_type.channel_count() { 257.0 } else { 1.0 };
    let grey = |[r, g, b, a]: [u16; 4]| {
        if a == 0 { f32::NAN } else { (f32::from(r) + f32::from(g) + f32::from(b)) / (3.0 * stretch) }
    };
    let coloured =
        pixels.pixels().any(|pixel| pixel[3] > 0 && (pixel[0] != pixel[1] || pixel[1] != pixel[2]));
    if coloured && stretch > 1.0 {
        let channels = |pixel: &image::Rgba<u16>| {
            (pixel[3] > 0).then(|| [0, 1, 2].map(|channel| f32::from(pixel[channel]) / stretch))
        };
        if let Some(raster) = terrain_rgb::decode(path, columns as usize, pixels.pixels().map(channels)) {
            return Ok(raster);
        }
    }
    let notes = coloured.then_some(ElevationNote::ColourImage);
    let values = pixels.pixels().map(|pixel| grey(pixel.0)).collect();
    Ok(Raster {
        columns: columns as usize,
        values,
        is_greyscale: true,
        notes: notes.into_iter().collect(),
        ..Raster::default()
    })
}

/// Most editors write little-endian. The wrong byte order gives noise, so big-endian is chosen if it is much smoother.
pub(super) fn read_raw(bytes: &[u8]) -> Result<Raster, ParseError> {
    let columns = square_side(bytes)?;
    let pairs = bytes.as_chunks::<2>().0;
    let roughness = |decode: fn([u8; 2]) -> u16| {
        pairs.windows(2).map(|next| u64::from(decode(next[0]).abs_diff(decode(next[1])))).sum::<u64>()
    };
    let is_big_endian = pairs.iter().any(|pair| pair[0] != 0)
        && MIN_ROUGHNESS_RATIO * roughness(u16::from_be_bytes) < roughness(u16::from_le_bytes);
    let decode = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let notes = is_big_endian.then_some(ElevationNote::BigEndian);
    let values = pairs.iter().map(|&pair| f32::from(decode(pair))).collect();
    Ok(Raster {
        columns,
        values,
        is_greyscale: true,
        notes: notes.into_iter().collect(),
        ..Raster::default()
    })
}
