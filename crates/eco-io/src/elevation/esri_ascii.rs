//! ESRI ASCII grids: a header of named numbers, then the heights from the north row down.

use std::collections::HashMap;

use eco_core::terrain::Heightfield;
use glam::DVec2;

use super::DETECTION_LINES;
use super::raster::{Raster, Transform};
use crate::message::{ElevationError, ParseError};
use crate::text::{NumberParser, is_blank_or_comment};

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

fn words(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split(|c: char| c.is_whitespace() || c == ';');
    parts.map(|word| word.trim_matches(['"', ','])).filter(|word| !word.is_empty())
}

/// A header line's key and value.
fn entry(line: &str) -> Option<(&'static str, &str)> {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphabetic() && c != '_')?);
    let name = name.to_ascii_lowercase().replace("centre", "center");
    let key = KEYS.into_iter().find(|key| *key == name || (*key == "nodata_value" && name == "nodata"))?;
    Some((key, words(rest.trim_start_matches([' ', '\t', '=', ':'])).next().unwrap_or_default()))
}

pub(super) fn detect(text: &str) -> bool {
    text.lines().take(DETECTION_LINES).filter_map(entry).any(|(key, _)| key == "ncols" || key == "nrows")
}

pub(super) fn read(text: &str) -> Result<Raster, ParseError> {
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !is_blank_or_comment(line))
        .skip_while(|(_, line)| entry(line).is_none())
        .peekable();
    let mut header = HashMap::new();
    while let Some((number, (key, value))) =
        lines.peek().and_then(|&(number, line)| Some((number, entry(line)?)))
    {
        header.insert(key, (NumberParser::default().parse_or_missing(value, number)?, number));
        lines.next();
    }
    let given = |key: &str| header.get(key).map(|&(value, _)| value);
    let positive = |key: &str, integer: bool| match header.get(key) {
        Some(&(value, _)) if value > 0.0 && value.is_finite() && !(integer && value.fract() > 0.0) => {
            Ok(value)
        }
        Some(&(value, line)) => Err(ParseError::at(
            line,
            ElevationError::InvalidHeaderValue { key: key.to_owned(), value, integer },
        )),
        None => Err(ParseError::new(ElevationError::MissingHeaderKey { key: key.to_owned() })),
    };
    let columns = positive("ncols", true)? as usize;
    let rows = positive("nrows", true)? as usize;
    Heightfield::check_size(columns, rows)?;
    let step = match given("dx") {
        Some(_) => DVec2::new(positive("dx", false)?, positive("dy", false)?),
        None => DVec2::splat(positive("cellsize", false)?),
    };
    let edge = |corner: &str, centre: &str, step: f64| {
        given(corner)
            .or(given(centre).map(|centre| centre - step / 2.0))
            .filter(|edge| edge.is_finite())
            .unwrap_or(0.0)
    };
    let north_west = DVec2::new(
        edge("xllcorner", "xllcenter", step.x),
        edge("yllcorner", "yllcenter", step.y) + step.y * rows as f64,
    );

    let mut values = Vec::new();
    let mut numbers = NumberParser::default();
    let mut last_line = 1;
    for (number, line) in lines {
        // A whole row with nothing but commas between its numbers has no decimal commas.
        let is_comma_separated =
            columns > 2 && words(line).count() == 1 && line.matches(',').count() >= columns - 1;
        for word in words(line).flat_map(|word| word.split(move |c| is_comma_separated && c == ',')) {
            values.push(numbers.parse_or_missing(word, number)? as f32);
        }
        last_line = number;
        if values.len() > columns * rows {
            return Err(ParseError::at(number, ElevationError::TooManyHeights { columns, rows }));
        }
    }
    if values.len() < columns * rows {
        return Err(ParseError::at(
            last_line,
            ElevationError::TooFewHeights { count: values.len(), columns, rows },
        ));
    }
    Ok(Raster {
        columns,
        values,
        nodata: given("nodata_value").map(|value| value as f32),
        transform: Some(Transform::north_up(north_west, step)),
        ..Raster::default()
    })
}
