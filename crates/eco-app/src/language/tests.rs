//! The language files against each other and against the source. None of these tests changes the language in use.

use std::collections::{BTreeMap, BTreeSet};

use fluent_bundle::FluentResource;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::catalogue::{messages, variables};
use super::templates::{PREFIX, Template};
use super::*;

/// Strings that look like phrases but are ids, the text of a file, or for the log and for reports of bugs.
const NOT_SHOWN: &[&str] = &[
    "all roles",
    "derivation length",
    "export quality",
    "gdalwarp -dstnodata -9999",
    "new tree",
    "no message",
    "reading of the file",
    "reading of the table",
    "site suitability",
    "time, large",
    "yield table {}",
    "the window's device was lost: {why}",
    ", on the window's device",
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The text of the files at or under a path, without tests.
fn sources(path: &Path) -> Vec<String> {
    if path.file_stem().is_some_and(|name| ["tests", "assertions"].contains(&&*name.to_string_lossy())) {
        return Vec::new();
    }
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
            vec![text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()]
        }
    }
}

/// What some Rust source says to people.
#[derive(Default)]
struct Found {
    /// The id of each `tr!`, with the names of its arguments.
    calls: Vec<(String, BTreeSet<String>)>,
    /// The other strings.
    strings: Vec<String>,
    /// The doc comments of `parameters!` and `choices!`, which are help texts.
    helps: Vec<String>,
}

fn string_of(token: &TokenTree) -> Option<String> {
    let text = token.to_string();
    let mut lines = text.strip_prefix('"')?.strip_suffix('"')?.split("\\\n");
    let joined: String = lines.next().into_iter().chain(lines.map(str::trim_start)).collect();
    Some(joined.replace("\\'", "'").replace("\\\"", "\""))
}

impl Found {
    fn in_paths(paths: &[&str]) -> Self {
        let mut found = Self::default();
        for source in paths.iter().flat_map(|path| sources(&root().join("crates").join(path))) {
            found.scan(source.parse().unwrap(), false);
        }
        found
    }

    fn scan(&mut self, stream: TokenStream, docs_are_help: bool) {
        let tokens = Vec::from_iter(stream);
        let mut help = String::new();
        for (index, token) in tokens.iter().enumerate() {
            let before = |back: usize| match tokens.get(index.wrapping_sub(back)) {
                Some(TokenTree::Group(_)) | None => String::new(),
                Some(token) => token.to_string(),
            };
            let TokenTree::Group(group) = token else {
                if token.to_string() != "#" && !help.is_empty() {
                    self.helps.push(std::mem::take(&mut help).trim().to_owned());
                }
                self.strings.extend(string_of(token));
                continue;
            };
            let inside = Vec::from_iter(group.stream());
            let is_attribute =
                group.delimiter() == Delimiter::Bracket && [before(1), before(2)].contains(&"#".to_owned());
            let called = if before(1) == "!" { before(2) } else { before(1) };
            match (is_attribute, called.as_str()) {
                (true, _) if inside[0].to_string() == "error" => self.scan(group.stream(), false),
                (true, _) if inside[0].to_string() == "doc" && docs_are_help => {
                    help.extend(inside.get(2).and_then(string_of))
                }
                (true, _) | (_, "expect" | "unique" | "id_salt" | "from_id_salt" | "load_texture") => {}
                _ if before(3) == "macro_rules" => {}
                (_, "tr") => {
                    let arguments = inside.split(|token| token.to_string() == ",").skip(1);
                    let names =
                        arguments.filter_map(|argument| Some(argument.first()?.to_string())).collect();
                    self.calls.extend(string_of(&inside[0]).map(|id| (id, names)));
                    self.scan(inside.into_iter().skip(1).collect(), false);
                }
                // The doc comment of a choice as a whole is no help text.
                (_, "choices") => self.scan(inside.into_iter().last().into_iter().collect(), true),
                (_, name) => self.scan(group.stream(), docs_are_help || name == "parameters"),
            }
        }
    }
}

/// The fixed pieces of a format string.
fn pieces_of(format: &str) -> Vec<String> {
    let escaped = format.replace("{{", "\u{1}").replace("}}", "\u{2}");
    let pieces = escaped.split(['{', '}']).step_by(2);
    pieces.map(|piece| piece.replace('\u{1}', "{").replace('\u{2}', "}")).collect()
}

fn is_phrase(text: &str) -> bool {
    let fixed = pieces_of(text).join(" ");
    let words = fixed.split(|letter: char| !letter.is_ascii_alphabetic()).filter(|word| word.len() > 1);
    let names_keys = text.contains("Ctrl+") || text.contains("Shift+");
    text.contains(' ') && !text.contains('\n') && !names_keys && words.count() > 1
}

fn library_templates() -> Vec<Template> {
    let own = messages(ENGLISH.resource()).filter(|(id, _)| id.starts_with(PREFIX));
    own.map(|(id, pattern)| Template::new(id, pattern)).collect()
}

fn slovene() -> Catalogue {
    Catalogue::built_in("sl", BUILT_IN[1].2)
}

#[test]
fn every_built_in_language_has_each_message_once_and_no_other() {
    let english =
        BTreeMap::from_iter(messages(ENGLISH.resource()).map(|(id, pattern)| (id, variables(pattern))));
    for (code, name, source) in BUILT_IN {
        let resource = FluentResource::try_new(source.to_owned()).map_err(|(_, errors)| errors).unwrap();
        let own = BTreeMap::from_iter(messages(&resource));
        assert_eq!(own.len(), messages(&resource).count(), "{code} has a message twice");
        let different = BTreeSet::from_iter(
            english
                .keys()
                .chain(own.keys())
                .filter(|id| !english.contains_key(*id) || !own.contains_key(*id)),
        );
        assert!(different.is_empty(), "{code} lacks, or has too many: {different:?}");
        for (id, pattern) in own {
            assert!(
                variables(pattern).is_subset(&english[id]),
                "{code}: {id} has a variable that English lacks"
            );
        }
        assert_eq!(Catalogue::built_in(code, source).text("language-name"), Some(name));
    }
}

#[test]
fn the_program_uses_each_of_its_messages_with_that_messages_variables() {
    let english = BTreeMap::from_iter(messages(ENGLISH.resource()));
    let calls = Found::in_paths(&["eco-app/src"]).calls;
    let mut faults = Vec::new();
    for (id, names) in &calls {
        match english.get(id.as_str()).map(|pattern| variables(pattern)) {
            None => faults.push(format!("{id} is missing")),
            Some(wanted) if !wanted.iter().eq(names) => {
                faults.push(format!("{id} takes {wanted:?}, not {names:?}"))
            }
            Some(_) => {}
        }
    }
    let is_used =
        |id: &str| id.starts_with(PREFIX) || id == "language-name" || calls.iter().any(|call| call.0 == id);
    faults.extend(english.keys().filter(|id| !is_used(id)).map(|id| format!("{id} is not used")));
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_phrase_of_the_window_and_the_libraries_and_each_presets_text_is_a_message() {
    let known = BTreeSet::from_iter(library_templates().into_iter().map(|template| template.pieces));
    let found =
        Found::in_paths(&["eco-app/src/window", "eco-app/src/work", "eco-core/src", "eco-io/src/message"]);
    let phrases = found.strings.iter().filter(|text| is_phrase(text) && !NOT_SHOWN.contains(&text.as_str()));
    let mut missing = BTreeSet::from_iter(phrases.filter(|text| !known.contains(&pieces_of(text))).cloned());

    let mut texts = found.helps;
    for name in eco_io::presets::species_names() {
        let species = eco_io::presets::species(name).unwrap();
        texts.extend(
            [name.to_owned(), species.description]
                .into_iter()
                .chain(species.organs.into_iter().map(|organ| organ.name)),
        );
    }
    for name in eco_io::presets::scenario_names() {
        let scenario = eco_io::presets::scenario(name).unwrap();
        let blocks = crate::window::lesson_blocks(&scenario.lesson).into_iter();
        texts.extend([name.to_owned(), scenario.description]);
        texts.extend(blocks.map(|block| block.trim_start_matches(['#', ' ']).to_owned()));
    }
    missing.extend(texts.into_iter().filter(|text| TEMPLATES.id_of(text).is_none()));
    assert!(
        missing.is_empty(),
        "these need `tr!`, or a message whose id begins with `{PREFIX}`: {missing:#?}"
    );
}

#[test]
fn each_message_that_is_found_by_its_english_is_still_in_the_source() {
    let letters =
        |text: &str| String::from_iter(text.to_lowercase().chars().filter(|letter| letter.is_alphabetic()));
    let folders = [
        "crates/eco-app/src",
        "crates/eco-core/src",
        "crates/eco-io/src",
        "crates/eco-render/src",
        "presets",
        "docs/lessons",
    ];
    let all = letters(&folders.map(|folder| sources(&root().join(folder)).concat()).concat());
    let pieces = library_templates().into_iter().flat_map(|template| template.pieces);
    // Text that is put together from parts is there word by word.
    let is_there = |piece: &str| {
        all.contains(&letters(piece))
            || (piece.len() < 16 && piece.split(' ').all(|word| all.contains(&letters(word))))
    };
    let unused = Vec::from_iter(pieces.filter(|piece| !is_there(piece)));
    assert!(unused.is_empty(), "{unused:#?}");
}

#[test]
fn slovene_has_its_singular_dual_and_two_plurals() {
    let slovene = slovene();
    for (count, expected) in [
        (1, "1 trikotnik"),
        (2, "2 trikotnika"),
        (3, "3 trikotniki"),
        (4, "4 trikotniki"),
        (5, "5 trikotnikov"),
        (0, "0 trikotnikov"),
        (11, "11 trikotnikov"),
        (101, "101 trikotnik"),
        (102, "102 trikotnika"),
    ] {
        let arguments = FluentArgs::from_iter([("count", grouped(count).to_value())]);
        assert_eq!(slovene.format("tree-view-triangles", &arguments).unwrap(), expected);
    }
    assert_eq!(tr!("tree-view-triangles", count = grouped(1_234_567)), "1,234,567 triangles");
}

#[test]
fn a_librarys_error_is_translated_and_the_users_text_is_not() {
    let slovene = slovene();
    for (english, expected) in [
        (
            "oak the file is empty.ron, line 3: there is no field `oak` here; the nearest is `Height`",
            "oak the file is empty.ron, vrstica 3: polja `oak` tu ni; najbližje je `Height`",
        ),
        (
            "a.ron: `shape.strands` is 0, but must be from 1 to 50",
            "a.ron: `shape.strands` je 0, biti pa mora od 1 do 50",
        ),
        ("2 tiles are joined into one terrain", "v en teren sta združena 2 lista"),
        ("read “oak, age” as diameter, “H” as height", "prebrano: “oak, age” kot premer, “H” kot višina"),
        ("nothing that is known: at all", "nothing that is known: at all"),
    ] {
        assert_eq!(TEMPLATES.translate(english, &slovene), expected);
    }
}

#[test]
fn a_locale_gets_the_file_of_its_region_or_else_of_its_language() {
    let available = ["en", "sl", "pt-br"].map(|code| (code.to_owned(), String::new()));
    for (locale, code) in [
        ("sl_SI.UTF-8", Some("sl")),
        ("sl-SI", Some("sl")),
        ("pt_BR", Some("pt-br")),
        ("pt-PT", None),
        ("C", None),
    ] {
        assert_eq!(code_for(locale, &available).as_deref(), code, "{locale}");
    }
}
