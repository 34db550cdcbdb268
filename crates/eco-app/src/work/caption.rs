//! The year and a legend, lettered onto a picture.

use ab_glyph::{Font, FontRef, ScaleFont};
use anyhow::Result;
use eco_core::Picture;
use eco_render::Shading;

use super::forest_stage::Exhibit;
use super::presentation;

fn blend(picture: &mut Picture, x: f32, y: f32, colour: [u8; 3], opacity: f32) {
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

fn fill(picture: &mut Picture, [left, top, width, height]: [f32; 4], colour: [u8; 3], opacity: f32) {
    (0..height as u32).for_each(|y| {
        (0..width as u32).for_each(|x| blend(picture, left + x as f32, top + y as f32, colour, opacity))
    });
}

/// Adds a card at the bottom left. Beside each species it gives its cover.
pub fn add(picture: &mut Picture, exhibit: &Exhibit, year: u32, shading: Shading) -> Result<()> {
    let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)?;
    let line = (picture.height() as f32 / 32.0).max(13.0).round();
    let mut key = presentation::key(shading, &exhibit.species);
    if matches!(shading, Shading::Lit | Shading::Schematic | Shading::Wireframe) {
        let counted =
            exhibit.earlier.as_ref().filter(|earlier| earlier.year() == year).unwrap_or(&exhibit.forest);
        for ((_, label), census) in key.iter_mut().zip(counted.census()) {
            *label = format!(
                "{}  {:.0}%",
                label.replace(char::is_control, " ").chars().take(30).collect::<String>(),
                100.0 * census.cover
            );
        }
    }

    let advance = |c: char, size: f32| font.as_scaled(size).h_advance(font.glyph_id(c));
    // The card is wider than its figures need, so that it keeps its size through a film.
    let widest = key
        .iter()
        .map(|(_, label)| {
            label
                .trim_end_matches(|c: char| c.is_ascii_digit() || c == '%')
                .chars()
                .map(|c| advance(c, 0.85 * line))
                .sum()
        })
        .fold(0.0, f32::max);
    let (width, height) = ((widest + 4.0 * line).max(6.8 * line), (key.len() as f32 + 2.3) * line);
    let (left, top) = (line, picture.height() as f32 - line - height);
    fill(picture, [left, top, width, height], [12, 16, 16], 0.68);
    let letter = |picture: &mut Picture, text: &str, mut x: f32, baseline: f32, size: f32| {
        for c in text.chars() {
            if let Some(glyph) =
                font.outline_glyph(font.glyph_id(c).with_scale_and_position(size, (x, baseline)))
            {
                let corner = glyph.px_bounds().min;
                glyph.draw(|across, down, coverage| {
                    blend(picture, corner.x + across as f32, corner.y + down as f32, [255; 3], 1.3 * coverage)
                });
            }
            x += advance(c, size);
        }
    };
    letter(picture, &format!("Year {year}"), left + 0.5 * line, top + 1.45 * line, 1.35 * line);
    for (row, (colour, label)) in key.iter().enumerate() {
        let baseline = top + (row as f32 + 2.65) * line;
        fill(picture, [left + 0.55 * line, baseline - 0.58 * line, 0.6 * line, 0.6 * line], *colour, 1.0);
        letter(picture, label, left + 1.5 * line, baseline, 0.85 * line);
    }
    Ok(())
}
