//! The characters that books print in place of the turtle's symbols.

/// Each symbol, with the characters that can only mean it.
const EQUIVALENTS: [(char, &str); 8] = [
    ('-', "−–—‐‑‒―﹣"),
    ('^', "∧⋀ˆ˄"),
    ('*', "∗×⋆"),
    ('|', "∣│"),
    ('/', "∕⁄"),
    ('\\', "∖⧵"),
    ('\'', "′’‘"),
    ('→', "⟶⇒⟹➝➔➞⇾↦⭢"),
];

/// Each symbol, with the characters that may be meant for it or may be symbols of their own.
const LOOK_ALIKES: [(char, &str); 15] = [
    ('F', "ϜҒƑℱ"),
    ('f', "ƒſϝ"),
    ('G', "Ԍ"),
    ('L', "ŁℒⅬ"),
    ('^', "ΛɅ⌃△"),
    ('+', "±†✚➕⊕"),
    ('-', "¬¯⁻─➖"),
    ('|', "¦ǀ‖"),
    ('!', "ǃ¡"),
    ('$', "§"),
    ('[', "⟦【〔⌈⌊"),
    (']', "⟧】〕⌉⌋"),
    ('.', "·•"),
    ('A', "ΑА"),
    ('B', "ΒВ"),
];

/// From a full-width form to its ASCII character.
const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;

fn find(table: &[(char, &str)], c: char) -> Option<char> {
    table.iter().find(|(_, others)| others.contains(c)).map(|&(symbol, _)| symbol)
}

/// The character as the parser knows it.
pub(super) fn plain(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        '\u{200b}' | '\u{feff}' | '\u{ad}' => ' ',
        _ => find(&EQUIVALENTS, c).unwrap_or(c),
    }
}

/// The symbol that a character looks like.
pub(super) fn look_alike(c: char) -> Option<char> {
    find(&LOOK_ALIKES, c)
}
