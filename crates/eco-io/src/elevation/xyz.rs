//! XYZ text: one point of a regular grid a line, in any order.

use eco_core::terrain::{Georeference, Heightfield};
use glam::DVec2;

use super::Raster;
use crate::message::{ParseError, ElevationError};
use crate::text::{Numbers, fields, is_remark};

/// The names that a header may give to x, y and the height.
const NAMES: [&[&str]; 3] = [
    &["x", "e", "east", "easting", "lon", "long", "lng", "longitude"],
    &["y", "n", "north", "northing", "lat", "latitude"],
    &["z", "h", "height", "elev", "elevation", "alt", "altitude"],
];

/// The ways to part a line, in the order in which they are tried. A blank stands for any run of blanks.
const SEPARATORS: [char; 5] = [';', '|', '\t', ' ', ','];

/// The separator that makes three or more numbers of a line.
fn separator_of(line: &str) -> Option<char> {
    let holds_point = |&separator: &char| {
        let fields = fields(line, separator);
        let numbers = fields.iter().filter(|field| Numbers::is_number(field)).count();
        numbers >= 3
            || (numbers == 2
                && fields.len() == 3
                && Numbers::default().parse_or_missing(fields[2], 0).is_ok_and(f64::is_nan))
    };
    SEPARATORS.into_iter().find(holds_point).filter(|_| !is_remark(line))
}

pub(super) fn is_one(text: &str) -> bool {
    text.lines().take(200).find_map(|line| Some(fields(line, separator_of(line)?).len())) == Some(3)
}

/// The positions of x, y and the height, if `line` is a header that names x and y.
fn named_columns(line: &str, separator: char) -> Option<[usize; 3]> {
    let line = line.trim_start_matches(['#', '%', '/', '!']).to_lowercase();
    let names =
        fields(&line, separator).into_iter().filter(|name| separator != ' ' || !name.starts_with(['(', '[']));
    let stems: Vec<&str> =
        names.map(|name| name.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()).collect();
    let [x, y, z] = NAMES.map(|names| stems.iter().position(|stem| names.contains(stem)));
    let (x, y) = (x?, y?);
    Some([
        x,
        y,
        z.or_else(|| (x.min(y)..stems.len()).chain(0..stems.len()).find(|&other| other != x && other != y))?,
    ])
}

pub(super) fn read(text: &str) -> Result<Raster, ParseError> {
    let lines = || (1..).zip(text.lines());
    // A title may hold three numbers by chance, but then the next line is not parted in the same way.
    let shape = |line: &str| {
        separator_of(line).map(|separator| {
            (
                separator,
                fields(line, separator)
                    .iter()
                    .map(|field| Numbers::default().parse_or_missing(field, 0).is_ok())
                    .collect::<Vec<_>>(),
            )
        })
    };
    let head: Vec<(usize, &str)> = lines().filter(|(_, line)| !is_remark(line)).take(1000).collect();
    let first = head.iter().enumerate().find(|&(index, (_, line))| {
        shape(line).is_some_and(|own| {
            own.1.iter().all(|&number| number)
                || head.get(index + 1).is_none_or(|next| shape(next.1) == Some(own))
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
        !is_remark(line)
            && parts.len() == width
            && parts.iter().filter(|part| Numbers::is_number(part)).count() >= 2
    };
    if let Some(damaged) = preamble.iter().position(is_damaged_point) {
        return Err(ParseError::at(damaged + 1, ElevationError::DamagedPoint));
    }
    let header = preamble
        .iter()
        .rev()
        .find_map(|line| named_columns(line, separator).filter(|at| at.iter().all(|&at| at < width)));
    let filled: Vec<usize> = (0..)
        .zip(fields(first_line, separator))
        .filter(|(_, field)| !field.is_empty())
        .map(|(at, _)| at)
        .collect();
    if header.is_none() && filled.len() > 3 {
        return Err(ParseError::at(first, ElevationError::UnnamedColumns { count: filled.len() }));
    }
    let columns = header.unwrap_or([filled[0], filled[1], filled.get(2).map_or(2, |&at| at)]);

    let (mut points, mut numbers) = (Vec::new(), Numbers::default());
    for (number, line) in
        lines().skip(first - 1).filter(|(_, line)| !is_remark(line) && !preamble.contains(line))
    {
        let mut parts = fields(line, separator);
        if parts.len() != width {
            parts = separator_of(line).map_or(parts, |own| fields(line, own));
        }
        let extra = parts.iter().skip(width).any(|field| !field.is_empty() && !is_remark(field))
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
        let place = DVec2::new(numbers.parse(x, number)?, numbers.parse(y, number)?);
        if !place.is_finite() {
            return Err(ParseError::at(number, ElevationError::NonFiniteCoordinate));
        }
        points.push((place, numbers.parse_or_missing(z, number)? as f32, number));
    }
    grid(&points)
}

/// The first coordinate, the step and the number of lines of a regular grid along one axis.
fn axis(coordinates: impl Iterator<Item = f64>) -> (f64, Option<f64>, usize) {
    let mut sorted: Vec<f64> = coordinates.collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let (first, span) = (sorted[0], sorted[sorted.len() - 1] - sorted[0]);
    let mut gaps: Vec<f64> =
        sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 1e-7 * span).collect();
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

    if columns.saturating_mul(rows) / 20 > points.len() {
        return Err(ParseError::new(ElevationError::IrregularGrid));
    }
    Heightfield::admit(columns, rows)?;
    let (step, north) = (DVec2::new(step_x, step_y), south + step_y * (rows - 1) as f64);
    let mut values = vec![f32::NAN; columns * rows];
    for &(place, height, line) in points {
        let cell = DVec2::new(place.x - west, north - place.y) / step;
        if (cell - cell.round()).abs().max_element() > 0.2 {
            return Err(ParseError::at(line, ElevationError::IrregularGrid));
        }
        let value = &mut values[cell.y.round() as usize * columns + cell.x.round() as usize];
        if (*value - height).abs() > 0.0 {
            return Err(ParseError::at(
                line,
                ElevationError::ConflictingHeights { x: place.x, y: place.y, height, earlier: *value },
            ));
        }
        *value = value.max(height);
    }
    let north_west = DVec2::new(west - step_x / 2.0, north + step_y / 2.0);
    Ok(Raster { columns, values, place: Some(Georeference::new(north_west, step)), ..Raster::default() })
}
