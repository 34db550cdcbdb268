//! PNG, JPEG and BMP.

use std::io::Cursor;
use std::path::Path;

use eco_core::Picture;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::codecs::{bmp::BmpEncoder, jpeg::JpegEncoder};
use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageReader, ImageResult,
};

use crate::message::FileError;
use crate::{Error, extension, text, write_bytes};

/// The extensions of the image formats.
#[doc(hidden)]
pub const EXTENSIONS: &[&str] = &["png", "jpg", "jpeg", "bmp"];

/// A larger texture is scaled down to this many pixels a side.
const MAX_TEXTURE_SIDE: u32 = 2048;

const MAX_BYTES: u64 = 512 << 20;
const JPEG_QUALITY: u8 = 92;

/// Writes a picture in the format that the extension names. Only PNG keeps transparency.
pub fn write(path: &Path, picture: &Picture) -> Result<(), Error> {
    let mut bytes = Vec::new();
    let encoded = match extension(path).as_str() {
        "png" => png(picture).map(|png| bytes = png),
        "jpg" | "jpeg" => encode_rgb(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY), picture),
        "bmp" => encode_rgb(BmpEncoder::new(&mut bytes), picture),
        _ => return Err(Error::new(path, FileError::ImageExtension)),
    };
    encoded.map_err(|error| Error::writing(path, error))?;
    write_bytes(path, &bytes)
}

fn encode_rgb(encoder: impl ImageEncoder, picture: &Picture) -> ImageResult<()> {
    let rgb: Vec<[u8; 3]> = picture.pixels().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
    encoder.write_image(rgb.as_flattened(), picture.width(), picture.height(), ExtendedColorType::Rgb8)
}

pub(crate) fn png(picture: &Picture) -> ImageResult<Vec<u8>> {
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Fast, FilterType::Adaptive);
    if picture.pixels().iter().all(|pixel| pixel[3] == 255) {
        encode_rgb(encoder, picture)?;
    } else {
        encoder.write_image(picture.bytes(), picture.width(), picture.height(), ExtendedColorType::Rgba8)?;
    }
    Ok(bytes)
}

/// Reads an image for use on a tree, rotated by its Exif orientation and no larger than 2048 pixels a side.
pub fn read_texture(path: &Path) -> Result<Picture, Error> {
    decode_texture(path, &text::read_bytes(path, MAX_BYTES)?)
}

/// [`read_texture`] for the bytes of the file at `path`.
pub(crate) fn decode_texture(path: &Path, bytes: &[u8]) -> Result<Picture, Error> {
    let unreadable =
        |error: ImageError| Error::new(path, FileError::UnreadableImage { detail: error.to_string() });
    let open = || ImageReader::new(Cursor::new(bytes)).with_guessed_format()?.into_decoder();
    let mut decoder = open().map_err(unreadable)?;
    if decoder.total_bytes() > MAX_BYTES {
        let (width, height) = decoder.dimensions();
        return Err(Error::new(path, FileError::HugeImage { width, height }));
    }
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    image.apply_orientation(orientation);
    let mut image = image.into_rgba8();
    let longest = image.width().max(image.height());
    if longest > MAX_TEXTURE_SIDE {
        let scaled =
            |side: u32| (u64::from(side) * u64::from(MAX_TEXTURE_SIDE) / u64::from(longest)).max(1) as u32;
        image = image::imageops::thumbnail(&image, scaled(image.width()), scaled(image.height()));
    }
    Ok(Picture::from_fn(image.width(), image.height(), |x, y| image.get_pixel(x, y).0))
}
