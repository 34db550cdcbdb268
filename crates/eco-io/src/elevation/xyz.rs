//! XYZ text: one point of a regular grid a line, in any order.

use eco_core::terrain::Heightfield;
use glam::DVec2;

use super::DETECTION_LINES;
use super::raster::{Raster, Transform};
use super::xyz_columns::PointColumns;
use crate::message::{ElevationError, ParseError};
use crate::table::delimited::headings_of;
use crate::text::{NumberParser, fields, is_blank_or_comment};

/// The field separators, in the order in which they are tried. A blank stands for any run of blanks.
const SEPARATORS: [char; 5] = [';', '|', '\t', ' ', ','];

/// The first point is looked for in this many lines that are not comments.
const MAX_PREAMBLE_LINES: usize = 1000;

/// Coordinates that differ by less than this share of the extent are equal.
const SAME_COORDINATE_TOLERANCE: f64 = 1e-7;

/// Points that fill less of their grid than this, or lie further from a cell's centre, are scattered.
const MAX_CELLS_PER_POINT: usize = 20;
const MAX_OFFSET_CELLS: f64 = 0.2;

/// The separator that makes three or more numbers of a line.
fn separator_of(line: &str) -> Option<char> {
    let holds_point = |&separator: &char| {
        let fields = fields(line, separator);
        let numbers = fields.iter().filter(|field| NumberParser::is_number(field)).count();
        numbers >= 3
            || (numbers == 2
                && fields.len() == 3
                && NumberParser::default().parse_or_missing(fields[2], 0).is_ok_and(f64::is_nan))
    };
    SEPARATORS.into_iter().find(holds_point).filter(|_| !is_blank_or_comment(line))
}

pub(super) fn detect(text: &str) -> bool {
    text.lines().take(DETECTION_LINES).find_map(|line| Some(fields(line, separator_of(line)?).len()))
        == Some(3)
}

/// Whether two lines in a row hold points.
pub(super) fn has_points(text: &str) -> bool {
    let separators: Vec<_> = text.lines().take(DETECTION_LINES).map(separator_of).collect();
    separators.windows(2).any(|pair| pair[0].is_some() && pair[0] == pair[1])
}

pub(super) fn read(text: &str) -> Result<Raster, ParseError> {
    let lines = || (1..).zip(text.lines());
    // A title may hold three numbers by chance, but then the next line does not split in the same way.
    let layout = |line: &str| {
        separator_of(line).map(|separator| {
            (
                separator,
                fields(line, separator)
                    .iter()
                    .map(|field| NumberParser::default().parse_or_missing(field, 0).is_ok())
                    .collect::<Vec<_>>(),
            )
        })
    };
    let head: Vec<(usize, &str)> =
        lines().filter(|(_, line)| !is_blank_or_comment(line)).take(MAX_PREAMBLE_LINES).collect();
    let first = head.iter().enumerate().find(|&(index, (_, line))| {
        layout(line).is_some_and(|this| {
            this.1.iter().all(|&number| number)
                || head.get(index + 1).is_none_or(|next| layout(next.1) == Some(this))
        })
    });
    let Some((first, first_line, separator)) =
        first.and_then(|(_, &(number, line))| Some((number, line, separator_of(line)?)))
    else {
        return Err(ParseError::new(ElevationError::NoPoints));
    };

    let preamble: Vec<&str> = text.lines().take(first - 1).collect();
    let width = fields(first_line, separator).len();
    // A damaged first point must not pass for a title.
    let is_damaged_point = |line: &&str| {
        let parts = fields(line, separator);
        !is_blank_or_comment(line)
            && parts.len() == width
            && parts.iter().filter(|part| NumberParser::is_number(part)).count() >= 2
    };
    if let Some(damaged) = preamble.iter().position(is_damaged_point) {
        return Err(ParseError::at(damaged + 1, ElevationError::DamagedPoint));
    }
    let mut candidates =
        preamble.iter().rev().map(|line| headings_of(line.trim_start_matches(['/', '!']), separator));
    let header = match candidates.find(|headings| PointColumns::are_named(headings)) {
        Some(mut headings) => {
            // R writes a name before each row, and no heading for it.
            if headings.len() + 1 == width && first_line.starts_with('"') {
                headings.insert(0, String::new());
            }
            let rows: Vec<_> = head
                .iter()
                .filter(|(number, _)| *number >= first)
                .map(|(_, line)| fields(line, separator))
                .collect();
            let sample = |column: usize| {
                rows.iter().filter_map(|cells| NumberParser::number(cells.get(column)?)).collect()
            };
            let chosen = PointColumns::choose(&headings, sample)
                .filter(|own| own.axes.east.max(own.axes.north).max(own.height) < width);
            // A title may speak of x and y too.
            if chosen.is_none() && headings.len() == width {
                return Err(ParseError::at(first - 1, ElevationError::NoHeightColumn { headings }));
            }
            chosen
        }
        None => None,
    };
    let filled: Vec<usize> = (0..)
        .zip(fields(first_line, separator))
        .filter(|(_, field)| !field.is_empty())
        .map(|(at, _)| at)
        .collect();
    if header.is_none() && filled.len() > 3 {
        return Err(ParseError::at(first, ElevationError::UnnamedColumns { count: filled.len() }));
    }
    let unnamed = || [filled[0], filled[1], filled.get(2).map_or(2, |&at| at)];
    let columns =
        header.as_ref().map_or_else(unnamed, |named| [named.axes.east, named.axes.north, named.height]);

    let mut points = Vec::new();
    let mut numbers = NumberParser::default();
    for (number, line) in
        lines().skip(first - 1).filter(|(_, line)| !is_blank_or_comment(line) && !preamble.contains(line))
    {
        let mut parts = fields(line, separator);
        if parts.len() != width {
            parts = separator_of(line).map_or(parts, |this| fields(line, this));
        }
        let extra = parts.iter().skip(width).any(|field| !field.is_empty() && !is_blank_or_comment(field))
            && !line.contains('#');
        let (false, [Some(x), Some(y), Some(z)]) = (extra, columns.map(|at| parts.get(at))) else {
            return Err(ParseError::at(
                number,
                ElevationError::ColumnCountMismatch {
                    count: parts.len(),
                    expected: width,
                    first_line: first,
                },
            ));
        };
        let position = DVec2::new(numbers.parse(x, number)?, numbers.parse(y, number)?);
        if !position.is_finite() {
            return Err(ParseError::at(number, ElevationError::NonFiniteCoordinate));
        }
        points.push((position, numbers.parse_or_missing(z, number)? as f32, number));
    }
    let mut raster = grid(&points)?;
    header.inspect(|header| header.describe(&mut raster));
    Ok(raster)
}

/// The first coordinate, the step and the number of lines of a regular grid along one axis.
fn axis(coordinates: impl Iterator<Item = f64>) -> (f64, Option<f64>, usize) {
    let mut sorted: Vec<f64> = coordinates.collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let first = sorted[0];
    let span = sorted[sorted.len() - 1] - sorted[0];
    let mut gaps: Vec<f64> = sorted
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .filter(|&gap| gap > SAME_COORDINATE_TOLERANCE * span)
        .collect();
    gaps.sort_unstable_by(f64::total_cmp);
    let Some(&typical) = gaps.get(gaps.len().saturating_sub(1) / 2) else { return (first, None, 1) };
    // Counted gap by gap, so that rounded coordinates do not add up to a step too many.
    let steps: f64 = gaps.iter().map(|gap| (gap / typical).round()).sum();
    (first, Some(span / steps), (steps as usize).saturating_add(1))
}

fn grid(points: &[(DVec2, f32, usize)]) -> Result<Raster, ParseError> {
    let (west, step_x, columns) = axis(points.iter().map(|point| point.0.x));
    let (south, step_y, rows) = axis(points.iter().map(|point| point.0.y));
    let (Some(step_x), Some(step_y)) = (step_x.or(step_y), step_y.or(step_x)) else {
        return Err(ParseError::new(ElevationError::CoincidentPoints));
    };

    if columns.saturating_mul(rows) / MAX_CELLS_PER_POINT > points.len() {
        return Err(ParseError::new(ElevationError::IrregularGrid));
    }
    Heightfield::check_size(columns, rows)?;
    let step = DVec2::new(step_x, step_y);
    let north = south + step_y * (rows - 1) as f64;
    let mut values = vec![f32::NAN; columns * rows];
    for &(position, height, line) in points {
        let cell = DVec2::new(position.x - west, north - position.y) / step;
        if (cell - cell.round()).abs().max_element() > MAX_OFFSET_CELLS {
            return Err(ParseError::at(line, ElevationError::IrregularGrid));
        }
        let value = &mut values[cell.y.round() as usize * columns + cell.x.round() as usize];
        if (*value - height).abs() > 0.0 {
            return Err(ParseError::at(
                line,
                ElevationError::ConflictingHeights { x: position.x, y: position.y, height, earlier: *value },
            ));
        }
        *value = value.max(height);
    }
    let north_west = DVec2::new(west - step_x / 2.0, north + step_y / 2.0);
    Ok(Raster {
        columns,
        values,
        transform: Some(Transform::north_up(north_west, step)),
        ..Raster::default()
    })
}
