//! Text as editors and spreadsheets save it: encoding detection, locale-dependent numbers and delimited fields.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::message::{FileError, NumberError, ParseError};

/// How much of a file is read to detect its format, and how much to detect UTF-16.
pub(crate) const START_BYTES: usize = 16 << 10;
const UTF_16_SAMPLE_BYTES: usize = 64;

/// An error quotes at most this much of a word.
const MAX_QUOTED_CHARS: usize = 30;

/// Reads a file of at most `limit` bytes.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let too_large = || Error::new(path, FileError::TooLarge { limit_bytes: limit });
    let file = std::fs::File::open(path).map_err(|error| Error::reading(path, &error))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Error::reading(path, &error))?;
    match bytes.len() as u64 {
        0 => Err(Error::new(path, FileError::Empty)),
        length if length > limit => Err(too_large()),
        _ => Ok(bytes),
    }
}

/// Reads text that is in UTF-8 or UTF-16, with `\n` at the end of each line.
///
/// # Errors
/// If the file cannot be read, is larger than `limit` bytes, or is in an encoding that would have to be guessed.
pub fn read_unicode(path: &Path, limit: u64) -> Result<String, Error> {
    let text = decode(&read_bytes(path, limit)?);
    if text.encoding_guessed {
        return Err(Error::new(path, crate::message::RonError::NotUtf8));
    }
    Ok(text.content)
}

/// The start of a file, for detecting its format. It is empty if the file cannot be read.
pub(crate) fn read_first_bytes(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    if let Some(Ok(file)) = path.is_file().then(|| std::fs::File::open(path)) {
        _ = file.take(START_BYTES as u64).read_to_end(&mut start);
    }
    start
}

/// Decoded text whose lines end in `\n`.
pub(crate) struct Text {
    pub content: String,
    /// Whether it was in no Unicode encoding, so that what is not ASCII in it is a guess.
    pub encoding_guessed: bool,
}

pub(crate) fn decode(bytes: &[u8]) -> Text {
    // UTF-16 with no byte-order mark shows itself by the zero half of each ASCII character.
    let zeros = |parity: usize| {
        bytes.iter().take(UTF_16_SAMPLE_BYTES).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > bytes.len().min(UTF_16_SAMPLE_BYTES) / 4 => UTF_16LE,
        None if zeros(0) > bytes.len().min(UTF_16_SAMPLE_BYTES) / 4 => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let (text, ..) = encoding.decode(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let content =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
    Text { content, encoding_guessed: encoding == WINDOWS_1252 }
}

/// Reads the numbers of one file, which may use a decimal point or a decimal comma but not both.
#[derive(Default)]
pub(crate) struct NumberParser {
    /// The decimal mark, and the line on which it was first seen.
    mark: Option<(char, usize)>,
}

impl NumberParser {
    /// The number that `word` spells, and its decimal mark. Of two different marks the first groups thousands.
    fn parse_word(word: &str) -> Option<(f64, Option<char>)> {
        if let Ok(number) = word.parse() {
            return Some((number, word.contains('.').then_some('.')));
        }
        let last = word.chars().rfind(|c| matches!(c, '.' | ','));
        let mark = last.filter(|&mark| word.matches(mark).count() == 1);
        let (whole, fraction) = mark.and_then(|mark| word.split_once(mark)).unwrap_or((word, ""));
        let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}']).collect();
        if groups[1..].iter().any(|group| group.len() != 3) {
            return None;
        }
        let plain = format!("{}.{fraction}", groups.concat()).replace('−', "-");
        Some((plain.parse().ok()?, mark))
    }

    pub(crate) fn is_number(word: &str) -> bool {
        Self::number(word).is_some()
    }

    /// The finite number that `word` spells, with either decimal mark.
    pub(crate) fn number(word: &str) -> Option<f64> {
        Self::parse_word(word).map(|(number, _)| number).filter(|number| number.is_finite())
    }

    /// Whether `word` is one of the usual ones for a missing value.
    pub(crate) fn is_missing(word: &str) -> bool {
        let missing = [
            "",
            "-",
            "*",
            "na",
            "nan",
            "n/a",
            "#n/a",
            "null",
            "none",
            "nodata",
            "-nan(ind)",
            ".",
            "?",
            "--",
            "–",
        ];
        missing.iter().any(|name| name.eq_ignore_ascii_case(word))
    }

    pub(crate) fn parse(&mut self, word: &str, line: usize) -> Result<f64, ParseError> {
        let shown = || word.chars().take(MAX_QUOTED_CHARS).collect::<String>().escape_debug().to_string();
        let (number, mark) = Self::parse_word(word)
            .ok_or_else(|| ParseError::at(line, NumberError::NotANumber { word: shown() }))?;
        match mark.map(|mark| (mark, *self.mark.get_or_insert((mark, line)))) {
            Some((mark, (first, first_line))) if mark != first => Err(ParseError::at(
                line,
                NumberError::MixedDecimalMarks { word: shown(), mark, first_mark: first, first_line },
            )),
            _ => Ok(number),
        }
    }

    /// As [`Self::parse`], but the usual words for a missing value give NaN.
    pub(crate) fn parse_or_missing(&mut self, word: &str, line: usize) -> Result<f64, ParseError> {
        self.parse(word, line).or_else(|error| if Self::is_missing(word) { Ok(f64::NAN) } else { Err(error) })
    }
}

/// Whether a line is blank, holds only separators, or is a comment.
pub(crate) fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '|'));
    // A spreadsheet's error is a damaged value, though it begins as a comment does.
    let is_error = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?"]
        .iter()
        .any(|error| line.starts_with(error));
    line.is_empty()
        || (line.starts_with(['#', '%', '!']) && !is_error)
        || line.starts_with("//")
        || line.starts_with("```")
}

/// The cells of a line, without their quotes. A blank as the separator stands for any run of blanks.
pub(crate) fn fields(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    let parts = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && if separator == ' ' { c.is_whitespace() } else { c == separator }
    });
    let parts = parts.map(|field| field.trim_matches(|c: char| c.is_whitespace() || c == '"'));
    if separator == ' ' {
        parts.map(|field| field.trim_end_matches(',')).filter(|field| !field.is_empty()).collect()
    } else {
        parts.collect()
    }
}
