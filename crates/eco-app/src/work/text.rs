//! Rasterises text onto a picture, in the window's font.

use ab_glyph::{Font, FontRef, ScaleFont};
use anyhow::Result;
use eco_core::Picture;

/// Alpha-blends `colour` over one pixel, if that is in the picture.
pub fn blend(picture: &mut Picture, x: f32, y: f32, colour: [u8; 3], opacity: f32) {
    let width = picture.width() as usize;
    if let Some(pixel) = picture
        .pixels_mut()
        .get_mut(y as usize * width + x as usize)
        .filter(|_| x >= 0.0 && y >= 0.0 && (x as usize) < width)
    {
        pixel.iter_mut().zip(colour).for_each(|(under, over)| {
            *under = (f32::from(*under) + (f32::from(over) - f32::from(*under)) * opacity.min(1.0)) as u8
        });
    }
}

/// Alpha-blends `colour` over a rectangle.
pub fn fill_rect(picture: &mut Picture, [left, top, width, height]: [f32; 4], colour: [u8; 3], opacity: f32) {
    (0..height as u32).for_each(|y| {
        (0..width as u32).for_each(|x| blend(picture, left + x as f32, top + y as f32, colour, opacity))
    });
}

/// Glyph coverage is scaled by this, so that the light font stays readable at small sizes.
const COVERAGE_GAIN: f32 = 1.3;
const MAX_LABEL_CHARS: usize = 30;

pub struct TextRasterizer(FontRef<'static>);

impl TextRasterizer {
    pub fn new() -> Result<Self> {
        Ok(Self(FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)?))
    }

    fn advance(&self, c: char, size: f32) -> f32 {
        self.0.as_scaled(size).h_advance(self.0.glyph_id(c))
    }

    pub fn width(&self, text: &str, size: f32) -> f32 {
        text.chars().map(|c| self.advance(c, size)).sum()
    }

    pub fn write(
        &self,
        picture: &mut Picture,
        text: &str,
        [mut x, baseline]: [f32; 2],
        size: f32,
        colour: [u8; 3],
    ) {
        for c in text.chars() {
            if let Some(glyph) =
                self.0.outline_glyph(self.0.glyph_id(c).with_scale_and_position(size, (x, baseline)))
            {
                let corner = glyph.px_bounds().min;
                glyph.draw(|column, row, coverage| {
                    blend(
                        picture,
                        corner.x + column as f32,
                        corner.y + row as f32,
                        colour,
                        COVERAGE_GAIN * coverage,
                    )
                });
            }
            x += self.advance(c, size);
        }
    }
}

/// A user's name for something, as one short line.
pub fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ").chars().take(MAX_LABEL_CHARS).collect()
}
