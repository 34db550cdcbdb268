//! A GeoTIFF's internal mask: an image of one bit a cell, after the heights. The `tiff` crate does not decode those.

use std::io::{Cursor, Read};

use flate2::bufread::ZlibDecoder;
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::raster::Raster;
use crate::message::ElevationNote;

const TRANSPARENCY_MASK: u32 = 4;
const UNCOMPRESSED: u16 = 1;
const DEFLATE: [u16; 2] = [8, 32946];

/// The mask is looked for among this many images, since overviews may come before it.
const MAX_IMAGES: usize = 32;

const MAX_CHUNK_BYTES: usize = 128 << 20;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// Makes gaps of the cells that the file's mask leaves out, or notes that the mask cannot be read.
pub(super) fn apply(bytes: &[u8], raster: &mut Raster) {
    let Ok(mut tiff) = Decoder::new(Cursor::new(bytes)) else { return };
    for _ in 0..MAX_IMAGES {
        if tiff.next_image().is_err() {
            return;
        }
        if tiff
            .find_tag_unsigned::<u32>(Tag::NewSubfileType)
            .is_ok_and(|kind| kind == Some(TRANSPARENCY_MASK))
        {
            if apply_image(&mut tiff, bytes, raster).is_none() {
                raster.notes.push(ElevationNote::MaskIgnored);
            }
            return;
        }
    }
}

fn apply_image(tiff: &mut Tiff<'_>, bytes: &[u8], raster: &mut Raster) -> Option<()> {
    let (columns, rows) = tiff.dimensions().ok().map(|(columns, rows)| (columns as usize, rows as usize))?;
    let bits = tiff.find_tag_unsigned::<u8>(Tag::BitsPerSample).ok()?.map_or(1, usize::from);
    if (columns, columns.checked_mul(rows)?) != (raster.columns, raster.values.len())
        || !matches!(bits, 1 | 8)
    {
        return None;
    }
    let compression = tiff.find_tag_unsigned::<u16>(Tag::Compression).ok()?.unwrap_or(UNCOMPRESSED);
    let mut list =
        |tags: [Tag; 2]| tags.into_iter().find_map(|tag| tiff.find_tag_unsigned_vec::<u64>(tag).ok()?);
    let offsets = list([Tag::TileOffsets, Tag::StripOffsets])?;
    let sizes = list([Tag::TileByteCounts, Tag::StripByteCounts])?;
    let (chunk_columns, chunk_rows) = tiff.chunk_dimensions();
    let chunk_columns = chunk_columns.max(1) as usize;
    let chunk_rows = (chunk_rows.max(1) as usize).min(rows);
    let row_bytes = (chunk_columns * bits).div_ceil(8);
    let chunk_bytes = row_bytes.checked_mul(chunk_rows).filter(|&size| size <= MAX_CHUNK_BYTES)?;
    let across = columns.div_ceil(chunk_columns);

    for (chunk, (&offset, &size)) in
        offsets.iter().zip(&sizes).enumerate().take(across * rows.div_ceil(chunk_rows))
    {
        let stored = bytes.get(offset as usize..)?.get(..size as usize)?;
        let mut samples = Vec::new();
        match compression {
            // A sparse file leaves out the chunks that are all masked.
            _ if stored.is_empty() => {}
            UNCOMPRESSED => samples.extend_from_slice(stored),
            _ if DEFLATE.contains(&compression) => {
                _ = ZlibDecoder::new(stored).take(chunk_bytes as u64).read_to_end(&mut samples).ok()?
            }
            _ => return None,
        }
        let (left, top) = (chunk % across * chunk_columns, chunk / across * chunk_rows);
        for (row, heights) in raster.values.chunks_mut(columns).skip(top).take(chunk_rows).enumerate() {
            for (column, height) in heights[left..].iter_mut().take(chunk_columns).enumerate() {
                let byte = samples.get(row * row_bytes + column * bits / 8).copied().unwrap_or(0);
                if (if bits == 1 { byte & (0x80 >> (column % 8)) } else { byte }) == 0 {
                    *height = f32::NAN;
                }
            }
        }
    }
    Some(())
}
