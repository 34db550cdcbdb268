//! A chart as a picture or as a table.

use std::path::Path;

use anyhow::{Context, Result};
use eco_core::Picture;
use eco_io::tables::Cell;
use glam::Vec2;
use tiny_skia::{FillRule, LineJoin, Mask, Paint, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform};

use super::climate;
use super::layout::INK;
use super::{Anchor, Chart, ChartKind, Mark, Plot, Series};
use crate::work::text::{TextRasterizer, one_line};

pub const EXTENSIONS: &[&str] = &["png", "csv"];

const SIZE: Vec2 = Vec2::new(1440.0, 720.0);
const EM: f32 = 22.0;

fn label(series: &Series) -> String {
    if series.dashed { format!("{} (pinned)", series.name) } else { series.name.clone() }
}

impl Chart {
    /// Writes a table if the name ends in `.csv`, and otherwise a picture.
    pub fn write(&self, path: &Path) -> Result<()> {
        if eco_io::extension(path) != "csv" {
            return Ok(eco_io::image::write(path, &self.picture()?)?);
        }
        if self.kind == ChartKind::ClimateDiagram {
            return self.write_climate_table(path);
        }
        let is_trajectory = self.kind == ChartKind::Trajectory;
        let header: Vec<&str> = ["series"]
            .into_iter()
            .chain(is_trajectory.then_some("year"))
            .chain([self.x.column, self.y.column])
            .collect();
        let rows = self.series.iter().flat_map(|series| {
            (0..).zip(&series.points).map(move |(year, point)| {
                let numbers = is_trajectory.then_some(f64::from(year)).into_iter().chain(*point);
                [Cell::Text(label(series))].into_iter().chain(numbers.map(Cell::Number)).collect()
            })
        });
        Ok(eco_io::tables::write(path, &header, rows)?)
    }

    /// A row for each month, in the columns that a climate table has.
    fn write_climate_table(&self, path: &Path) -> Result<()> {
        let header: Vec<&str> =
            ["month"].into_iter().chain(self.series.iter().map(climate::column)).collect();
        let rows = (0..12).map(|month| {
            let values = self.series.iter().map(|series| series.points[month][1]);
            [month as f64 + 1.0].into_iter().chain(values).map(Cell::Number).collect()
        });
        Ok(eco_io::tables::write(path, &header, rows)?)
    }

    fn legend_text(&self, series: &Series) -> String {
        let name = one_line(&label(series));
        self.yearly_text(series).map(|yearly| format!("{name}, {yearly}")).unwrap_or(name)
    }

    fn picture(&self) -> Result<Picture> {
        let rasterizer = TextRasterizer::new()?;
        let legend: Vec<(&Series, String)> = self
            .series
            .iter()
            .map(|series| (series, self.legend_text(series)))
            .chain(
                self.reference_line
                    .iter()
                    .map(|reference_line| (reference_line, reference_line.name.clone())),
            )
            .collect();
        let legend_width =
            legend.iter().map(|(_, name)| rasterizer.width(name, EM)).fold(0.0, f32::max) + 3.5 * EM;
        let plot = Plot::new(self, Vec2::new(0.0, 4.0 * EM), SIZE - Vec2::new(legend_width, 2.0 * EM), EM);
        let text = |at, anchor, text: &str| Mark::Text { at, anchor, text: text.to_owned(), colour: INK };
        let mut marks = plot.grid();
        marks.push(text(plot.low - Vec2::Y * EM, Anchor::Left, &self.y.label));
        if self.kind == ChartKind::ClimateDiagram {
            let corner = plot.high.with_y(plot.low.y - EM);
            marks.push(text(corner, Anchor::Right, climate::RIGHT_AXIS_LABEL));
        }
        marks.push(text(
            Vec2::new(f32::midpoint(plot.low.x, plot.high.x), SIZE.y - 1.4 * EM),
            Anchor::Middle,
            &self.x.label,
        ));
        for (row, (series, name)) in legend.iter().enumerate() {
            let at = Vec2::new(
                SIZE.x - legend_width,
                plot.low.y + (row as f32 + 0.5) * (1.4 * EM).min((SIZE.y - plot.low.y) / legend.len() as f32),
            );
            marks.push(Mark::Line {
                points: vec![at, at + Vec2::X * 1.6 * EM],
                colour: series.colour,
                width: EM / 6.0,
                dashed: series.dashed,
            });
            marks.push(text(at + Vec2::X * 2.1 * EM, Anchor::Left, name));
        }

        let draw = || {
            let mut canvas = Pixmap::new(SIZE.x as u32, SIZE.y as u32)?;
            let mut clip = Mask::new(SIZE.x as u32, SIZE.y as u32)?;
            canvas.fill(tiny_skia::Color::from_rgba8(24, 27, 28, 255));
            let axes = Rect::from_ltrb(plot.low.x - 2.0, plot.low.y, plot.high.x + 2.0, plot.high.y + 2.0)?;
            clip.fill_path(&PathBuilder::from_rect(axes), FillRule::Winding, false, Transform::identity());
            marks.iter().for_each(|mark| _ = draw_mark(&mut canvas, mark, None));
            plot.data().iter().for_each(|mark| _ = draw_mark(&mut canvas, mark, Some(&clip)));
            Some(canvas)
        };
        let canvas = draw().context("the chart cannot be drawn")?;
        let mut picture = Picture::filled(canvas.width(), canvas.height(), [0; 4]);
        picture.pixels_mut().as_flattened_mut().copy_from_slice(canvas.data());
        rasterizer.write(
            &mut picture,
            &self.title.replace(char::is_control, " "),
            [plot.low.x, 2.2 * EM],
            1.5 * EM,
            [255; 3],
        );
        for mark in &marks {
            if let Mark::Text { at, anchor, text, colour } = mark {
                let left = at.x - rasterizer.width(text, EM) * *anchor as u8 as f32 / 2.0;
                rasterizer.write(&mut picture, text, [left, at.y + 0.3 * EM], EM, *colour);
            }
        }
        Ok(picture)
    }
}

/// Draws a mark, unless it is text or has no extent.
fn draw_mark(canvas: &mut Pixmap, mark: &Mark, clip: Option<&Mask>) -> Option<()> {
    let paint = |&[r, g, b]: &[u8; 3]| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(r, g, b, 255);
        paint
    };
    match mark {
        Mark::Line { points, colour, width, dashed } => {
            let mut path = PathBuilder::new();
            path.move_to(points.first()?.x, points.first()?.y);
            points[1..].iter().for_each(|point| path.line_to(point.x, point.y));
            let dash = StrokeDash::new(vec![0.45 * EM, 0.3 * EM], 0.0).filter(|_| *dashed);
            canvas.stroke_path(
                &path.finish()?,
                &paint(colour),
                &Stroke { width: *width, line_join: LineJoin::Round, dash, ..Stroke::default() },
                Transform::identity(),
                clip,
            );
        }
        Mark::Box { low, high, colour } => canvas.fill_rect(
            Rect::from_ltrb(low.x, low.y, high.x, high.y)?,
            &paint(colour),
            Transform::identity(),
            clip,
        ),
        Mark::Text { .. } => {}
    }
    Some(())
}
