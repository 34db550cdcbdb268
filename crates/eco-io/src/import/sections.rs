//! Text of the form `title { words… }`, which Tovaryš's parameters and materials share.

use crate::message::{ImportError, ParseError};

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub text: String,
    pub line: usize,
}

pub(super) struct Section {
    /// Its words, with one blank between them.
    pub title: String,
    pub line: usize,
    pub words: Vec<Word>,
}

/// Words and braces. A quoted string is one word, and `#` or `//` begins a comment.
fn words(text: &str) -> impl Iterator<Item = Word> {
    (1..).zip(text.lines()).flat_map(|(line, mut rest)| {
        std::iter::from_fn(move || {
            rest = rest.trim_start();
            let word;
            (word, rest) =
                match rest.chars().next().filter(|_| !rest.starts_with('#') && !rest.starts_with("//"))? {
                    '"' => rest[1..].split_once('"').unwrap_or((&rest[1..], "")),
                    '{' | '}' => rest.split_at(1),
                    _ => rest.split_at(
                        rest.find(|c: char| c.is_whitespace() || "{}\"".contains(c)).unwrap_or(rest.len()),
                    ),
                };
            Some(Word { text: word.to_owned(), line })
        })
    })
}

/// Whether text begins with a section.
pub(crate) fn has_sections(text: &str) -> bool {
    let title: Vec<Word> = words(text).take(3).collect();
    title.iter().skip(1).any(|word| word.text == "{")
        && title[0].text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

pub(super) fn parse(text: &str) -> Result<Vec<Section>, ParseError> {
    let mut sections = Vec::new();
    let mut words = words(text);
    while let Some(Word { text: mut title, line }) = words.next() {
        let unclosed = |title: &str| {
            ParseError::at(line, ImportError::UnclosedSection { title: title.chars().take(40).collect() })
        };
        while let Some(word) =
            Some(words.next().ok_or_else(|| unclosed(&title))?).filter(|word| word.text != "{")
        {
            title = title + " " + &word.text;
        }
        let mut contents = Vec::new();
        while let Some(word) =
            Some(words.next().filter(|word| word.text != "{").ok_or_else(|| unclosed(&title))?)
                .filter(|word| word.text != "}")
        {
            contents.push(word);
        }
        sections.push(Section { title, line, words: contents });
    }
    Ok(sections)
}
