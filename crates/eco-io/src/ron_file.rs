//! What Sylva's RON files share: the extensions of the syntax, the version and the location of errors.

use std::path::Path;

use eco_core::nearest_name;
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::message::{ParseError, RonError, Wanted};
use crate::text::Text;
use crate::{Error, format, text, write_bytes};

const MAX_BYTES: u64 = 16 << 20;

fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

/// The fields that tell what a file is, before the rest is validated.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Header {
    version: u32,
    terrain: Option<IgnoredAny>,
    climate: Option<IgnoredAny>,
    species: Option<IgnoredAny>,
    area: Option<IgnoredAny>,
    model: Option<IgnoredAny>,
    rules: Option<IgnoredAny>,
    seed: Option<IgnoredAny>,
    viewpoints: Option<IgnoredAny>,
    events: Option<IgnoredAny>,
    changes: Option<IgnoredAny>,
    years: Option<IgnoredAny>,
}

impl Header {
    pub(crate) fn of(text: &str) -> Self {
        options().from_str(text).unwrap_or_default()
    }

    pub(crate) fn is_scenario(&self) -> bool {
        [
            self.terrain,
            self.climate,
            self.species,
            self.area,
            self.model,
            self.rules,
            self.seed,
            self.viewpoints,
            self.events,
            self.changes,
            self.years,
        ]
        .iter()
        .any(Option::is_some)
    }
}

pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let text = read_decoded(path, Wanted::Scenario)?;
    if !may_be_ron(path, &text.content) {
        return Err(
            format::refusal(text.content.as_bytes(), &crate::extension(path), Wanted::Scenario).in_file(path)
        );
    }
    normalise(text, path)
}

/// Whether a file is named as RON, or begins as it does: with a bracket, perhaps after a name or an attribute.
pub(crate) fn may_be_ron(path: &Path, text: &str) -> bool {
    let start = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("//"))
        .unwrap_or_default();
    let after_name = start.trim_start_matches("Species").trim_start_matches("Scenario").trim_start();
    crate::extension(path) == "ron"
        || after_name.is_empty()
        || ["(", "#![", "/*"].iter().any(|token| after_name.starts_with(token))
}

/// The text of a file that may not be RON.
pub(crate) fn read_decoded(path: &Path, wanted: Wanted) -> Result<Text, Error> {
    let start = text::read_first_bytes(path);
    if !format::is_text(&start) {
        return Err(format::refusal(&start, &crate::extension(path), wanted).in_file(path));
    }
    Ok(text::decode(&text::read_bytes(path, MAX_BYTES)?))
}

/// Prepares text for the RON parser. It is refused if its encoding was guessed and matters outside comments.
pub(crate) fn normalise(text: Text, path: &Path) -> Result<String, Error> {
    let has_non_ascii_code = |line: &str| !line.split("//").next().unwrap_or_default().is_ascii();
    match text.content.lines().position(has_non_ascii_code).filter(|_| text.encoding_guessed) {
        Some(line) => Err(ParseError::at(line + 1, RonError::NotUtf8).in_file(path)),
        None => Ok(replace_no_break_spaces(&text.content)),
    }
}

/// Text that is pasted from a web page is often indented with no-break spaces. Those in strings stay.
fn replace_no_break_spaces(text: &str) -> String {
    let mut quoted = false;
    let mut escaped = false;
    let plain = |c: char| {
        quoted = (quoted ^ (c == '"' && !escaped)) && c != '\n';
        escaped = c == '\\' && !escaped;
        if c == '\u{a0}' && !quoted { ' ' } else { c }
    };
    text.chars().map(plain).collect()
}

/// Parses a document of at most version `newest`, and validates it with `check`.
pub(crate) fn parse<T: DeserializeOwned>(
    text: &str,
    newest: u32,
    check: impl Fn(&T) -> Result<(), eco_core::Error>,
) -> Result<T, ParseError> {
    let version = Header::of(text).version;
    if version > newest {
        let cause = RonError::NewerVersion { version, newest };
        return Err(ParseError::at(line_of(text, "version"), cause));
    }
    let document = options().from_str(text).map_err(|error| syntax_error(&error))?;
    check(&document).map_err(|error| match &error {
        eco_core::Error::Parameter { name, .. } => ParseError::at(line_of(text, name), error.clone()),
        _ => error.into(),
    })?;
    Ok(document)
}

pub(crate) fn to_text(document: &impl Serialize) -> Result<String, ron::Error> {
    Ok(options().to_string_pretty(
        document,
        PrettyConfig::new().new_line("\n").depth_limit(4).escape_strings(false),
    )? + "\n")
}

pub(crate) fn write(path: &Path, document: &impl Serialize) -> Result<(), Error> {
    write_bytes(path, to_text(document).map_err(|error| Error::writing(path, error))?.as_bytes())
}

fn syntax_error(error: &ron::error::SpannedError) -> ParseError {
    let nearest = |found: &str, names: &[&str]| {
        nearest_name(found, names.iter().copied()).unwrap_or_default().to_owned()
    };
    let cause = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            RonError::UnknownField { found: found.clone(), nearest: nearest(found, expected) }
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            RonError::UnknownVariant { found: found.clone(), nearest: nearest(found, expected) }
        }
        ron::Error::SuggestRawIdentifier(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
            RonError::DecimalComma { word: word.clone() }
        }
        other => RonError::Syntax { detail: other.to_string(), column: error.span.end.col },
    };
    ParseError::at(error.span.end.line, cause)
}

/// The line on which a dotted `name` is set, or failing that the line of its nearest group.
fn line_of(text: &str, name: &str) -> usize {
    let mut from = 0;
    for part in name.split('.') {
        let is_key = |&(at, _): &(usize, &str)| {
            let before = &text[..from + at];
            let after = &text[from + at + part.len()..];
            !before.ends_with(|c: char| c.is_alphanumeric() || c == '_')
                && after.trim_start().starts_with([':', '(', '"', '.'])
        };
        from += text[from..].match_indices(part).find(is_key).map_or(0, |(at, _)| at);
    }
    text[..from].matches('\n').count() + 1
}
