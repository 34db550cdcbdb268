//! A chart as a picture or as a table.

use std::path::Path;

use anyhow::{Context, Result};
use eco_core::Picture;
use eco_io::tables::Cell;
use glam::Vec2;
use tiny_skia::{FillRule, LineJoin, Mask, Paint, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform};

use super::INK;
use super::climate;
use super::{Anchor, Chart, ChartKind, Mark, Plot, Series, YIELD_COLOUR};
use crate::language::{sentence, term};
use crate::work::text::{TextRasterizer, one_line};

pub const EXTENSIONS: &[&str] = &["png", "csv"];

const SIZE: Vec2 = Vec2::new(1440.0, 720.0);
/// A diagram is cut down from this to what its scale leaves.
const DIAGRAM_SIZE: Vec2 = Vec2::new(1800.0, 1100.0);
const EM: f32 = 22.0;
const TITLE_EMS: f32 = 1.5;
const LEGEND_ROW_EMS: f32 = 1.4;

impl Chart {
    fn label(&self, series: &Series) -> String {
        if series.dashed {
            format!("{} ({})", series.name, self.other_run.name())
        } else {
            series.name.clone()
        }
    }

    /// Writes a table if the name ends in `.csv`, and otherwise a picture.
    pub fn write(&self, path: &Path) -> Result<()> {
        if eco_io::extension(path) != "csv" {
            return Ok(eco_io::image::write(path, &self.picture()?)?);
        }
        if self.kind == ChartKind::ClimateDiagram {
            return self.write_climate_table(path);
        }
        if let Some(table) = &self.table {
            return Ok(eco_io::tables::write(path, &table.header, table.rows.iter().cloned())?);
        }
        let is_trajectory = self.kind == ChartKind::Trajectory;
        let header: Vec<&str> = ["series"]
            .into_iter()
            .chain(is_trajectory.then_some("year"))
            .chain([self.x.column, self.y.column])
            .chain(self.bands.iter().take(1).flat_map(|_| ["min", "max"]))
            .collect();
        let rows = self.series.iter().enumerate().flat_map(|(position, series)| {
            series.points.iter().enumerate().map(move |(number, point)| {
                let range =
                    self.bands.get(position).into_iter().flat_map(|band| band.points[number][1..].to_vec());
                let numbers = is_trajectory.then_some(number as f64).into_iter().chain(*point).chain(range);
                [Cell::Text(self.label(series))].into_iter().chain(numbers.map(Cell::Number)).collect()
            })
        });
        let curves = self.yield_curves.iter().filter(|_| !is_trajectory).flat_map(|(_, curves)| curves);
        let yield_rows = curves.flat_map(|curve| {
            let name = Cell::Text(format!("yield table {}", curve.name).trim_end().to_owned());
            curve
                .points
                .iter()
                .map(move |point| [name.clone()].into_iter().chain(point.map(Cell::Number)).collect())
        });
        Ok(eco_io::tables::write(path, &header, rows.chain(yield_rows))?)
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
        let mut name = sentence(&series.name);
        if series.dashed {
            name += &format!(" ({})", term(self.other_run.name()));
        }
        let name = one_line(&name);
        self.yearly_text(series).map(|yearly| format!("{name}, {yearly}")).unwrap_or(name)
    }

    /// The axes with their labels and the legend; the data; the plot area, to which those are clipped; and the size.
    fn layout(&self, rasterizer: &TextRasterizer) -> (Vec<Mark>, Vec<Mark>, [Vec2; 2], Vec2) {
        let of_yield = self
            .yield_curves
            .iter()
            .map(|(name, _)| Series { dashed: true, ..Series::key(name, YIELD_COLOUR) });
        let references: Vec<Series> = self.reference_line.iter().cloned().chain(of_yield).collect();
        let own = self.series.iter().map(|series| (series, self.legend_text(series)));
        let legend: Vec<(&Series, String)> =
            own.chain(references.iter().map(|line| (line, line.name.clone()))).collect();
        let legend_width =
            legend.iter().map(|(_, name)| rasterizer.width(name, EM)).fold(0.0, f32::max) + 3.5 * EM;
        let room = if self.kind == ChartKind::Diagram { DIAGRAM_SIZE } else { SIZE };
        let plot = Plot::new(self, Vec2::new(0.0, 4.0 * EM), room - Vec2::new(legend_width, 2.0 * EM), EM);
        let legend_left = plot.high.x + if self.kind == ChartKind::ClimateDiagram { 2.8 } else { 1.0 } * EM;
        let mut size = room;
        if self.kind == ChartKind::Diagram {
            let title_right = plot.low.x + rasterizer.width(&self.title, TITLE_EMS * EM) + EM;
            let legend_bottom = plot.low.y + legend.len() as f32 * LEGEND_ROW_EMS * EM;
            size = Vec2::new(
                (legend_left + legend_width).max(title_right),
                plot.high.y.max(legend_bottom) + 3.5 * EM,
            )
            .ceil();
        }

        let text = |at, anchor, text: &str| Mark::Text { at, anchor, text: text.to_owned(), colour: INK };
        let mut marks = plot.grid();
        marks.push(text(plot.low - Vec2::Y * EM, Anchor::Left, &self.y.label));
        if self.kind == ChartKind::ClimateDiagram {
            marks.push(text(plot.high.with_y(plot.low.y - EM), Anchor::Right, tr!("chart-precipitation-mm")));
        }
        let below = Vec2::new(f32::midpoint(plot.low.x, plot.high.x), plot.high.y + 2.1 * EM);
        marks.push(text(below, Anchor::Middle, &self.x.label));
        let row_height = (LEGEND_ROW_EMS * EM).min((size.y - EM - plot.low.y) / legend.len() as f32);
        for (row, (series, name)) in legend.iter().enumerate() {
            let at = Vec2::new(legend_left, plot.low.y + (row as f32 + 0.5) * row_height);
            let width = if self.kind == ChartKind::Diagram { EM / 1.5 } else { EM / 6.0 };
            marks.push(Mark::Line {
                points: vec![at, at + Vec2::X * 1.6 * EM],
                colour: series.colour,
                width,
                dashed: series.dashed,
            });
            marks.push(text(at + Vec2::X * 2.1 * EM, Anchor::Left, name));
        }
        (marks, plot.data(), [plot.low, plot.high], size)
    }

    fn picture(&self) -> Result<Picture> {
        let rasterizer = TextRasterizer::new()?;
        let (marks, data, [low, high], size) = if self.kind == ChartKind::Table {
            let low = Vec2::new(1.5, 3.5) * EM;
            let (marks, height) = Plot::table(self, low, SIZE - 1.5 * EM, EM);
            (marks, Vec::new(), [low, low + 1.0], SIZE.with_y((low.y + height + 1.5 * EM).ceil()))
        } else {
            self.layout(&rasterizer)
        };
        let draw = || {
            let mut canvas = Pixmap::new(size.x as u32, size.y as u32)?;
            let mut clip = Mask::new(size.x as u32, size.y as u32)?;
            canvas.fill(tiny_skia::Color::from_rgba8(24, 27, 28, 255));
            let axes = Rect::from_ltrb(low.x - 2.0, low.y, high.x + 2.0, high.y + 2.0)?;
            clip.fill_path(&PathBuilder::from_rect(axes), FillRule::Winding, false, Transform::identity());
            marks.iter().for_each(|mark| _ = draw_mark(&mut canvas, mark, None));
            data.iter().for_each(|mark| _ = draw_mark(&mut canvas, mark, Some(&clip)));
            Some(canvas)
        };
        let canvas = draw().context(tr!("chart-chart-cannot-be-drawn"))?;
        let mut picture = Picture::filled(canvas.width(), canvas.height(), [0; 4]);
        picture.pixels_mut().as_flattened_mut().copy_from_slice(canvas.data());
        let title = self.title.replace(char::is_control, " ");
        rasterizer.write(&mut picture, &title, [low.x, 2.2 * EM], TITLE_EMS * EM, [255; 3]);
        for mark in marks.iter().chain(&data) {
            if let Mark::Text { at, anchor, text, colour } = mark {
                let left = at.x - rasterizer.width(text, EM) * *anchor as u8 as f32 / 2.0;
                rasterizer.write(&mut picture, text, [left, at.y + 0.3 * EM], EM, *colour);
            }
        }
        Ok(picture)
    }
}

fn path_through<'a>(mut points: impl Iterator<Item = &'a Vec2>) -> Option<PathBuilder> {
    let first = points.next()?;
    let mut path = PathBuilder::new();
    path.move_to(first.x, first.y);
    points.for_each(|point| path.line_to(point.x, point.y));
    Some(path)
}

/// Draws a mark, unless it is text or has no extent.
fn draw_mark(canvas: &mut Pixmap, mark: &Mark, clip: Option<&Mask>) -> Option<()> {
    let paint = |&[r, g, b]: &[u8; 3]| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(r, g, b, 255);
        paint
    };
    let fill_path = |canvas: &mut Pixmap, mut path: PathBuilder, &[r, g, b, alpha]: &[u8; 4]| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(r, g, b, alpha);
        path.close();
        let path = path.finish()?;
        canvas.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), clip);
        Some(path)
    };
    match mark {
        Mark::Polygon { points, fill, outline } => {
            let path = fill_path(canvas, path_through(points.iter())?, fill)?;
            canvas.stroke_path(
                &path,
                &paint(outline.as_ref()?),
                &Stroke::default(),
                Transform::identity(),
                clip,
            );
        }
        Mark::Band { edges, fill } => {
            let round = edges.iter().map(|edge| &edge[0]).chain(edges.iter().rev().map(|edge| &edge[1]));
            fill_path(canvas, path_through(round)?, fill)?;
        }
        Mark::Line { points, colour, width, dashed } => {
            let path = path_through(points.iter())?;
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
