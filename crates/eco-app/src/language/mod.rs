//! The language of everything that people read: one Fluent file for each, and one of them in use.
//!
//! The program's own text is written as `tr!("id")`, and its English is in `assets/languages/en.ftl`. The
//! libraries speak English, so their labels go through [`term`] and their notes and errors through
//! [`sentence`], which find the message with that English text. Nothing that goes into a file, a CSV table or
//! JSON passes through here.

/// A message in the language in use: a `&'static str`, or with arguments a `String`.
macro_rules! tr {
    ($id:literal) => {
        $crate::language::message($id)
    };
    ($id:literal, $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        use $crate::language::Argument as _;
        $crate::language::formatted($id, [$((stringify!($name), tr!(@value $name $($value)?).to_value())),+])
    }};
    (@value $name:ident) => {
        $name
    };
    (@value $name:ident $value:expr) => {
        ($value)
    };
}

/// `format!` for numbers and their units, with the decimal mark of the language in use.
macro_rules! decimal {
    ($($arguments:tt)+) => {
        $crate::language::with_decimal_mark(format!($($arguments)+))
    };
}

mod argument;
mod catalogue;
mod templates;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, PoisonError, RwLock};

use anyhow::{Result, bail};
use fluent_bundle::{FluentArgs, FluentValue};

pub use self::argument::{Argument, fixed, grouped};
use self::catalogue::Catalogue;
use self::templates::Templates;

pub const ENGLISH_SOURCE: &str = include_str!("../../../../assets/languages/en.ftl");
/// Each built-in language's code, its name for itself, and its file.
const BUILT_IN: [(&str, &str, &str); 2] = [
    ("en", "English", ENGLISH_SOURCE),
    ("sl", "Slovenščina", include_str!("../../../../assets/languages/sl.ftl")),
];

static ENGLISH: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::built_in("en", ENGLISH_SOURCE));
static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| Templates::of(ENGLISH.resource()));
/// `None` is the built-in English. A catalogue is never freed, so that messages can be borrowed from it.
static TRANSLATION: RwLock<Option<&'static Catalogue>> = RwLock::new(None);

fn translation() -> Option<&'static Catalogue> {
    *TRANSLATION.read().unwrap_or_else(PoisonError::into_inner)
}

/// Where a user's own language files are.
pub fn folder(home: &Path) -> PathBuf {
    home.join("languages")
}

/// The code and the name of each built-in language, and of each file in the user's folder.
pub fn available(home: &Path) -> Vec<(String, String)> {
    let mut languages = Vec::from_iter(BUILT_IN.map(|(code, name, _)| (code.to_owned(), name.to_owned())));
    for (code, path) in own_files(home) {
        if languages.iter().all(|(known, _)| *known != code) {
            let name = catalogue::name_in(&path).unwrap_or_else(|| code.clone());
            languages.push((code, name));
        }
    }
    languages
}

fn own_files(home: &Path) -> Vec<(String, PathBuf)> {
    let paths = std::fs::read_dir(folder(home)).into_iter().flatten().flatten().map(|entry| entry.path());
    let with_code = |path: PathBuf| Some((normalised(path.file_stem()?.to_str()?), path));
    let mut files =
        Vec::from_iter(paths.filter(|path| eco_io::extension(path) == "ftl").filter_map(with_code));
    files.sort();
    files
}

/// `sl_SI.UTF-8` as `sl-si`.
fn normalised(locale: &str) -> String {
    locale.split(['.', '@']).next().unwrap_or_default().replace('_', "-").to_lowercase()
}

/// The code among `available` for a locale: that of its region if there is one, or else that of its language.
fn code_for(locale: &str, available: &[(String, String)]) -> Option<String> {
    let locale = normalised(locale);
    let wanted = [locale.as_str(), locale.split('-').next()?];
    wanted.into_iter().find(|wanted| available.iter().any(|(code, _)| code == wanted)).map(str::to_owned)
}

/// The first of the system's preferred languages that there is a file for, or else English.
pub fn of_system(home: &Path) -> String {
    let available = available(home);
    sys_locale::get_locales()
        .find_map(|locale| code_for(&locale, &available))
        .unwrap_or_else(|| "en".to_owned())
}

/// Puts a language in use. A user's file is laid over the built-in one of the same code.
///
/// # Errors
/// If there is no such language, or its file is faulty. The language in use then stays.
pub fn select(locale: &str, home: &Path) -> Result<()> {
    let available = available(home);
    let Some(code) = code_for(locale, &available) else {
        let codes = Vec::from_iter(available.into_iter().map(|(code, _)| code)).join(", ");
        bail!(tr!("language-unknown", locale, codes, folder = folder(home).display()));
    };
    let own = own_files(home).into_iter().find(|(own, _)| *own == code).map(|(_, path)| path);
    let catalogue = if code == "en" && own.is_none() {
        None
    } else {
        let built_in = BUILT_IN.iter().find(|language| language.0 == code).map_or("", |language| language.2);
        let mut catalogue = Catalogue::built_in(&code, built_in);
        own.iter().try_for_each(|path| catalogue.add_file(path, ENGLISH.resource()))?;
        Some(&*Box::leak(Box::new(catalogue)))
    };
    *TRANSLATION.write().unwrap_or_else(PoisonError::into_inner) = catalogue;
    Ok(())
}

/// Changes whenever a language is selected, for caches that hold text.
pub fn revision() -> usize {
    translation().map_or(0, |catalogue| std::ptr::from_ref(catalogue).addr())
}

/// A message with no arguments. A translation that lacks it falls back on English.
pub fn message(id: &'static str) -> &'static str {
    translation().and_then(|catalogue| catalogue.text(id)).or_else(|| ENGLISH.text(id)).unwrap_or(id)
}

pub fn formatted<'a>(id: &str, arguments: impl IntoIterator<Item = (&'a str, FluentValue<'a>)>) -> String {
    let arguments = FluentArgs::from_iter(arguments);
    let translated = translation().and_then(|catalogue| catalogue.format(id, &arguments));
    translated.or_else(|| ENGLISH.format(id, &arguments)).unwrap_or_else(|| id.to_owned())
}

/// A library's label, help text or unit, or a built-in name. Anything else comes back as it is.
pub fn term(english: &str) -> &str {
    translation().and_then(|catalogue| catalogue.text(TEMPLATES.id_of(english)?)).unwrap_or(english)
}

/// A library's note or error, whose numbers, names and quoted text are carried over.
pub fn sentence(english: &str) -> String {
    match translation() {
        Some(catalogue) => TEMPLATES.translate(english, catalogue),
        None => english.to_owned(),
    }
}

/// Replaces each point that stands between two digits.
pub fn with_decimal_mark(text: String) -> String {
    let mark = tr!("decimal-mark");
    if mark == "." {
        return text;
    }
    let is_digit = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let mut marked = String::with_capacity(text.len());
    for (index, letter) in text.char_indices() {
        if letter == '.' && is_digit(index.wrapping_sub(1)) && is_digit(index + 1) {
            marked.push_str(mark);
        } else {
            marked.push(letter);
        }
    }
    marked
}
