//! A map's colour scale with its title and values, drawn onto a picture. Sizes are in line heights.

use anyhow::Result;
use eco_core::Picture;
use eco_core::terrain::Legend;

use super::text::{TextRasterizer, fill_rect};

const MIN_WIDTH: f32 = 12.0;
const MARGIN: f32 = 0.5;
const TEXT_SIZE: f32 = 0.85;

pub struct ColourBar {
    pub title: String,
    pub legend: Legend,
    /// At its start, middle and end.
    pub labels: [String; 3],
}

impl ColourBar {
    pub const HEIGHT: f32 = 3.6;

    /// The pixels that it needs across, if a line is `line` pixels high.
    pub fn width(&self, rasterizer: &TextRasterizer, line: f32) -> f32 {
        (rasterizer.width(&self.title, TEXT_SIZE * line) + 2.0 * MARGIN * line).max(MIN_WIDTH * line)
    }

    pub fn draw(
        &self,
        picture: &mut Picture,
        rasterizer: &TextRasterizer,
        [left, top]: [f32; 2],
        width: f32,
        line: f32,
    ) {
        let left = left + MARGIN * line;
        let length = (width - 2.0 * MARGIN * line).floor();
        let size = TEXT_SIZE * line;
        let title = self.title.replace(char::is_control, " ");
        rasterizer.write(picture, &title, [left, top + 1.1 * line], size, [255; 3]);
        for column in 0..length as u32 {
            let colour = self.legend.colour(self.legend.value(column as f32 / (length - 1.0)));
            fill_rect(picture, [left + column as f32, top + 1.55 * line, 1.0, 0.7 * line], colour, 1.0);
        }
        for (label, t) in self.labels.iter().zip([0.0, 0.5, 1.0]) {
            let x = left + t * (length - rasterizer.width(label, size));
            rasterizer.write(picture, label, [x, top + 3.15 * line], size, [255; 3]);
        }
    }
}

/// A picture of several bars, in rows.
pub fn sheet(bars: &[ColourBar]) -> Result<Picture> {
    const LINE_PX: f32 = 24.0;
    const COLUMNS: usize = 3;
    const BACKGROUND: [u8; 4] = [24, 27, 28, 255];
    let rasterizer = TextRasterizer::new()?;
    let width = bars.iter().map(|bar| bar.width(&rasterizer, LINE_PX)).fold(0.0, f32::max).ceil();
    let height = (ColourBar::HEIGHT * LINE_PX).ceil();
    let rows = bars.len().div_ceil(COLUMNS);
    let mut picture = Picture::filled(width as u32 * COLUMNS as u32, height as u32 * rows as u32, BACKGROUND);
    for (index, bar) in bars.iter().enumerate() {
        let corner = [(index % COLUMNS) as f32 * width, (index / COLUMNS) as f32 * height];
        bar.draw(&mut picture, &rasterizer, corner, width, LINE_PX);
    }
    Ok(picture)
}
