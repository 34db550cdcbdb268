//! The year and a legend, lettered onto a picture.

use anyhow::Result;
use eco_core::Picture;
use eco_render::Shading;

use super::forest_stage::Exhibit;
use super::lettering::{Pen, blend, one_line};
use super::presentation;

fn fill(picture: &mut Picture, [left, top, width, height]: [f32; 4], colour: [u8; 3], opacity: f32) {
    (0..height as u32).for_each(|y| {
        (0..width as u32).for_each(|x| blend(picture, left + x as f32, top + y as f32, colour, opacity))
    });
}

/// Adds a card at the bottom left. Beside each species it gives its cover.
pub fn add(picture: &mut Picture, exhibit: &Exhibit, year: u32, shading: Shading) -> Result<()> {
    let pen = Pen::new()?;
    let line = (picture.height() as f32 / 32.0).max(13.0).round();
    let mut key = presentation::key(shading, &exhibit.species);
    if matches!(shading, Shading::Lit | Shading::Schematic | Shading::Wireframe) {
        let counted =
            exhibit.earlier.as_ref().filter(|earlier| earlier.year() == year).unwrap_or(&exhibit.forest);
        for ((_, label), census) in key.iter_mut().zip(counted.census()) {
            *label = format!("{}  {:.0}%", one_line(label), 100.0 * census.cover);
        }
    }

    // The card is wider than its figures need, so that it keeps its size through a film.
    let widest = key
        .iter()
        .map(|(_, label)| {
            pen.width(label.trim_end_matches(|c: char| c.is_ascii_digit() || c == '%'), 0.85 * line)
        })
        .fold(0.0, f32::max);
    let (width, height) = ((widest + 4.0 * line).max(6.8 * line), (key.len() as f32 + 2.3) * line);
    let (left, top) = (line, picture.height() as f32 - line - height);
    fill(picture, [left, top, width, height], [12, 16, 16], 0.68);
    let letter = |picture: &mut Picture, text: &str, x, baseline, size| {
        pen.write(picture, text, [x, baseline], size, [255; 3])
    };
    letter(picture, &format!("Year {year}"), left + 0.5 * line, top + 1.45 * line, 1.35 * line);
    for (row, (colour, label)) in key.iter().enumerate() {
        let baseline = top + (row as f32 + 2.65) * line;
        fill(picture, [left + 0.55 * line, baseline - 0.58 * line, 0.6 * line, 0.6 * line], *colour, 1.0);
        letter(picture, label, left + 1.5 * line, baseline, 0.85 * line);
    }
    Ok(())
}
