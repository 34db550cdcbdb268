//! GeoTIFF, read and written.

use std::io::Cursor;

use eco_core::terrain::{GeoKeys, Georeference, Grid, Heightfield};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError, TiffResult};

use super::raster::{Raster, Transform};
use super::{geo_keys, tiff_mask};
use crate::message::{ElevationError, ElevationNote, ParseError};

const GDAL_METADATA: Tag = Tag::Unknown(42112);

// Values of TIFF tags.
const ORIENTATION_TOP_LEFT: u16 = 1;
const WHITE_IS_ZERO: u16 = 0;
const ASSOCIATED_ALPHA: u16 = 1;
const UNASSOCIATED_ALPHA: u16 = 2;
const UNSIGNED_INTEGER: u16 = 1;
const PLANAR: u16 = 2;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

impl From<TiffError> for ParseError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(what) => {
                Self::new(ElevationError::UnsupportedTiff { detail: what.to_string() })
            }
            other => Self::new(ElevationError::DamagedTiff { detail: other.to_string() }),
        }
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Raster, ParseError> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = size_of::<f64>() * Heightfield::MAX_CELLS;
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    let mut tiff = Decoder::new(Cursor::new(bytes))?.with_limits(limits);
    let (columns, rows) = tiff.dimensions().map(|(columns, rows)| (columns as usize, rows as usize))?;
    Heightfield::check_size(columns, rows)?;
    // Viewers obey these two tags and GIS programs do not, so there is no telling what was meant.
    if tiff.find_tag_unsigned::<u16>(Tag::Orientation)?.is_some_and(|value| value != ORIENTATION_TOP_LEFT) {
        return Err(ParseError::new(ElevationError::FlippedTiff));
    }
    if tiff.find_tag_unsigned::<u16>(Tag::PhotometricInterpretation)? == Some(WHITE_IS_ZERO) {
        return Err(ParseError::new(ElevationError::InvertedTiff));
    }
    let nodata = text(&mut tiff, Tag::GdalNodata)?.trim().parse::<f64>().ok().map(|mark| mark as f32);
    let fill = nodata.unwrap_or(0.0);
    let mut raster = Raster { columns, nodata, values: band(&mut tiff, 0, fill)?, ..Raster::default() };
    let bands = tiff.find_tag_unsigned::<u16>(Tag::SamplesPerPixel)?.unwrap_or(1);
    let extra = tiff.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples)?.unwrap_or_default();
    if bands == 2 && matches!(extra[..], [ASSOCIATED_ALPHA | UNASSOCIATED_ALPHA]) {
        let transparent =
            raster.values.iter_mut().zip(band(&mut tiff, 1, 0.0)?).filter(|(_, alpha)| *alpha == 0.0);
        transparent.for_each(|(value, _)| *value = f32::NAN);
    } else if bands > 1 {
        raster.notes.push(ElevationNote::SeveralBands);
    }
    tiff_mask::apply(bytes, &mut raster);

    let metadata = text(&mut tiff, GDAL_METADATA)?;
    let item =
        |role: &str| metadata.split_once(&format!("sample=\"0\" role=\"{role}\">"))?.1.split('<').next();
    let mut keys = GeoKeys {
        directory: tiff.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default(),
        numbers: numbers(&mut tiff, Tag::GeoDoubleParamsTag)?,
        text: text(&mut tiff, Tag::GeoAsciiParamsTag)?,
    };
    geo_keys::check(&mut keys)?;
    [raster.scale, raster.offset] =
        match ["scale", "offset"].map(|role| item(role).and_then(|value| value.parse().ok())) {
            [None, None] if geo_keys::has_vertical_crs(&keys) => vertical_scale_and_offset(&mut tiff)?,
            given => given,
        };
    raster.height_unit_m =
        item("unittype").and_then(geo_keys::unit_m_by_name).or(geo_keys::height_unit_m(&keys));
    raster.transform = transform(&mut tiff)?;
    let is_point = geo_keys::take_pixel_is_point(&mut keys);
    match &mut raster.transform {
        Some(transform) if is_point => transform.origin -= transform.step / 2.0,
        Some(_) => {}
        None => {
            let format = tiff.find_tag_unsigned_vec::<u16>(Tag::SampleFormat)?;
            raster.is_greyscale = format.is_none_or(|format| format.first() == Some(&UNSIGNED_INTEGER));
        }
    }
    if numbers(&mut tiff, Tag::ModelPixelScaleTag)?.get(1).is_some_and(|&down| down < 0.0) {
        raster.notes.push(ElevationNote::NegativeYScale);
    }
    Ok(Raster { keys, ..raster })
}

fn text(tiff: &mut Tiff<'_>, tag: Tag) -> TiffResult<String> {
    Ok(tiff.find_tag(tag).ok().flatten().map(|value| value.into_string()).transpose()?.unwrap_or_default())
}

fn numbers(tiff: &mut Tiff<'_>, tag: Tag) -> TiffResult<Vec<f64>> {
    Ok(tiff.find_tag(tag)?.map(|value| value.into_f64_vec()).transpose()?.unwrap_or_default())
}

/// How the tie point and the pixel scale turn a cell's value into a height.
fn vertical_scale_and_offset(tiff: &mut Tiff<'_>) -> TiffResult<[Option<f32>; 2]> {
    Ok(match (&numbers(tiff, Tag::ModelPixelScaleTag)?[..], &numbers(tiff, Tag::ModelTiepointTag)?[..]) {
        (&[_, _, scale, ..], &[_, _, value, _, _, height, ..]) if scale != 0.0 => {
            [Some(scale as f32), Some((height - value * scale) as f32)]
        }
        _ => [None, None],
    })
}

/// Reads strip by strip or tile by tile, since a sparse file leaves out those that are all `fill`.
fn band(tiff: &mut Tiff<'_>, band: usize, fill: f32) -> Result<Vec<f32>, ParseError> {
    let (columns, rows) = tiff.dimensions().map(|(columns, rows)| (columns as usize, rows as usize))?;
    match tiff.colortype()? {
        ColorType::Gray(8..) | ColorType::Multiband { bit_depth: 8.., .. } => {}
        _ => {
            return Err(ParseError::new(ElevationError::ColourTiff));
        }
    }
    let (chunk_columns, chunk_rows) = tiff.chunk_dimensions();
    let chunk_columns = chunk_columns.max(1) as usize;
    let chunk_rows = chunk_rows.max(1) as usize;
    let across = columns.div_ceil(chunk_columns);
    let sizes = tiff
        .find_tag_unsigned_vec::<u64>(Tag::TileByteCounts)?
        .or(tiff.find_tag_unsigned_vec(Tag::StripByteCounts)?)
        .unwrap_or_default();
    let chunks = across * rows.div_ceil(chunk_rows);
    let is_planar = tiff.find_tag_unsigned::<u16>(Tag::PlanarConfiguration)? == Some(PLANAR);
    let (first_chunk, first_sample) = if is_planar { (band * chunks, 0) } else { (0, band) };
    let mut values = vec![fill; columns * rows];
    for chunk in (0..chunks).filter(|chunk| sizes.get(first_chunk + chunk) != Some(&0)) {
        let samples = as_f32(tiff.read_chunk((first_chunk + chunk) as u32)?);
        let (width, height) = tiff.chunk_data_dimensions(chunk as u32);
        let bands = (samples.len() / (width as usize * height as usize).max(1)).max(1);
        let corner = chunk / across * chunk_rows * columns + chunk % across * chunk_columns;
        for (line, samples) in values[corner..]
            .chunks_mut(columns)
            .zip(samples.chunks(width as usize * bands))
            .take(height as usize)
        {
            line.iter_mut()
                .zip(samples.iter().skip(first_sample).step_by(bands))
                .for_each(|(value, sample)| *value = *sample);
        }
    }
    Ok(values)
}

fn as_f32(samples: DecodingResult) -> Vec<f32> {
    macro_rules! cast {
        ($($variant:ident)*) => {
            match samples {
                DecodingResult::F32(samples) => samples,
                DecodingResult::F16(samples) => samples.into_iter().map(f32::from).collect(),
                $(DecodingResult::$variant(samples) => samples.into_iter().map(|sample| sample as f32).collect(),)*
            }
        };
    }
    cast!(U8 U16 U32 U64 I8 I16 I32 I64 F64)
}

fn transform(tiff: &mut Tiff<'_>) -> Result<Option<Transform>, ParseError> {
    let scale = numbers(tiff, Tag::ModelPixelScaleTag)?;
    let tie = numbers(tiff, Tag::ModelTiepointTag)?;
    let affine = match (&scale[..], &tie[..], &numbers(tiff, Tag::ModelTransformationTag)?[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            [x - across * column, across, 0.0, y + down * row, 0.0, -down]
        }
        (_, _, &[across, skew_x, _, x, skew_y, down, _, y, ..]) => [x, across, skew_x, y, skew_y, down],
        (&[across, down, ..], ..) => [0.0, across, 0.0, 0.0, 0.0, -down],
        _ => return Ok(None),
    };
    Transform::from_affine(affine)
}

pub(super) fn encode(values: &Grid, unit: &str, georeference: &Georeference) -> TiffResult<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = TiffEncoder::new(&mut bytes)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = tiff.new_image::<Gray32Float>(values.columns() as u32, values.rows() as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[georeference.step.x, georeference.step.y, 0.0][..])?;
    tags.write_tag(
        Tag::ModelTiepointTag,
        &[0.0, 0.0, 0.0, georeference.north_west.x, georeference.north_west.y, 0.0][..],
    )?;
    tags.write_tag(Tag::GdalNodata, "nan")?;
    let GeoKeys { directory, numbers, text } = &geo_keys::without_vertical_crs(&georeference.keys);
    if !directory.is_empty() {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..])?;
    }
    if !numbers.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &numbers[..])?;
    }
    if !text.is_empty() {
        let ascii: String =
            text.bytes().map(|byte| if (1..128).contains(&byte) { char::from(byte) } else { '?' }).collect();
        tags.write_tag(Tag::GeoAsciiParamsTag, ascii.as_str())?;
    }
    tags.write_tag(GDAL_METADATA, format!("<GDALMetadata><Item name=\"UNITTYPE\" sample=\"0\" role=\"unittype\">{unit}</Item></GDALMetadata>").as_str())?;
    image.write_data(values.values())?;
    Ok(bytes.into_inner())
}
