//! Parsers for the values of flags.

use std::ops::RangeInclusive;

use eco_core::forest::{Placement, Run};
use eco_core::parameter::Choice;
use eco_core::terrain::{Area, MoistureMethod};
use eco_core::tree::Season;
use eco_render::View;

const LAST_YEAR: u32 = Run::LAST_YEAR;

pub fn finite(text: &str) -> Result<f32, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f32| number.is_finite())
        .ok_or_else(|| format!("`{text}` is not a number"))
}

pub fn positive(text: &str) -> Result<f32, String> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or_else(|| "it must be above zero".to_owned())
}

pub fn fraction(text: &str) -> Result<f32, String> {
    Some(finite(text)?)
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or_else(|| "it must be from 0 to 1".to_owned())
}

/// `N` numbers with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let numbers: Vec<f32> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| format!("it must be {N} numbers with commas between them"))
}

pub fn area(text: &str) -> Result<Area, String> {
    let [x, y, width, height] = numbers(text)?;
    if width > 0.0 && height > 0.0 {
        Ok(Area { x, y, width, height })
    } else {
        Err("the width and the height must be above zero".to_owned())
    }
}

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=View::MAX_SIDE).contains(side));
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| format!("write it as 1280x720, with each side from 1 to {}", View::MAX_SIDE))
}

pub fn year(text: &str) -> Result<u32, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|&year| year <= LAST_YEAR)
        .ok_or_else(|| format!("it must be a whole number from 0 to {LAST_YEAR}"))
}

pub fn hour(text: &str) -> Result<f32, String> {
    Some(finite(text)?)
        .filter(|hour| (0.0..=24.0).contains(hour))
        .ok_or_else(|| "it must be from 0 to 24".to_owned())
}

/// Years or frames, both ends included.
pub fn range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (first, last) = text.split_once("..").ok_or("write it as 0..50")?;
    let years = year(first)?..=year(last.trim_start_matches('='))?;
    if years.is_empty() { Err("the first must not be after the last".to_owned()) } else { Ok(years) }
}

fn choice<T: Choice>(mut choice: T, text: &str) -> Result<T, String> {
    let names: Vec<String> = choice.options().iter().map(|(name, _)| name.to_lowercase()).collect();
    choice.pick(
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(text))
            .ok_or_else(|| format!("it must be one of {}", names.join(", ")))?,
    );
    Ok(choice)
}

pub fn pair(text: &str) -> Result<(String, String), String> {
    text.rsplit_once('=')
        .map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned()))
        .ok_or_else(|| "it needs an = between two names".to_owned())
}

pub fn placing(text: &str) -> Result<Placement, String> {
    choice(Placement::Automatic, &text.replace("centered", "centred"))
}

pub fn season(text: &str) -> Result<Season, String> {
    choice(Season::Summer, text)
}

/// A time of year.
pub fn month(text: &str) -> Result<f32, String> {
    let month = text.trim().parse().ok().filter(|month| (1.0..=13.0).contains(month));
    month.ok_or_else(|| "expected a number from 1, the start of January, to 13".to_owned())
}

pub fn moisture(text: &str) -> Result<MoistureMethod, String> {
    choice(MoistureMethod::Catchment, text)
}
