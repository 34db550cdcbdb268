//! The year and a legend, drawn onto a picture.

use anyhow::Result;
use eco_core::Picture;
use eco_render::Shading;

use super::forest_pipeline::DisplayedForest;
use super::render_settings;
use super::text::{TextRasterizer, blend, one_line};

const PANEL_COLOUR: [u8; 3] = [12, 16, 16];
const PANEL_OPACITY: f32 = 0.68;
const LINES_PER_PICTURE: f32 = 32.0;
const MIN_LINE_HEIGHT_PX: f32 = 13.0;

fn fill_rect(picture: &mut Picture, [left, top, width, height]: [f32; 4], colour: [u8; 3], opacity: f32) {
    (0..height as u32).for_each(|y| {
        (0..width as u32).for_each(|x| blend(picture, left + x as f32, top + y as f32, colour, opacity))
    });
}

/// Adds a panel at the bottom left, with each species' cover. Its sizes are in line heights.
pub fn add(picture: &mut Picture, displayed: &DisplayedForest, year: u32, shading: Shading) -> Result<()> {
    let rasterizer = TextRasterizer::new()?;
    let line = (picture.height() as f32 / LINES_PER_PICTURE).max(MIN_LINE_HEIGHT_PX).round();
    let mut legend = render_settings::legend_entries(shading, &displayed.species);
    if matches!(shading, Shading::Lit | Shading::Schematic | Shading::Wireframe) {
        let counted =
            displayed.earlier.as_ref().filter(|earlier| earlier.year() == year).unwrap_or(&displayed.forest);
        for ((_, label), census) in legend.iter_mut().zip(counted.census()) {
            *label = format!("{}  {:.0}%", one_line(label), 100.0 * census.cover);
        }
    }

    // The panel is wider than its numbers need, so that it keeps its size through a film.
    let widest = legend
        .iter()
        .map(|(_, label)| {
            rasterizer.width(label.trim_end_matches(|c: char| c.is_ascii_digit() || c == '%'), 0.85 * line)
        })
        .fold(0.0, f32::max);
    let width = (widest + 4.0 * line).max(6.8 * line);
    let height = (legend.len() as f32 + 2.3) * line;
    let left = line;
    let top = picture.height() as f32 - line - height;
    fill_rect(picture, [left, top, width, height], PANEL_COLOUR, PANEL_OPACITY);
    let draw_text = |picture: &mut Picture, text: &str, x, baseline, size| {
        rasterizer.write(picture, text, [x, baseline], size, [255; 3])
    };
    draw_text(picture, &format!("Year {year}"), left + 0.5 * line, top + 1.45 * line, 1.35 * line);
    for (row, (colour, label)) in legend.iter().enumerate() {
        let baseline = top + (row as f32 + 2.65) * line;
        fill_rect(
            picture,
            [left + 0.55 * line, baseline - 0.58 * line, 0.6 * line, 0.6 * line],
            *colour,
            1.0,
        );
        draw_text(picture, label, left + 1.5 * line, baseline, 0.85 * line);
    }
    Ok(())
}
