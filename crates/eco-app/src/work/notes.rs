//! A note names a setting both ways, as `--flag (Label in the window)`. Each reader is shown their own.

const CLOSE: &str = " in the window)";

fn reworded(note: &str, word: impl Fn(&str, &str) -> String) -> String {
    let part = |part: &str| {
        let (before, setting) = part.strip_suffix(CLOSE)?.rsplit_once(" --")?;
        let (flag, label) = setting.split_once(" (")?;
        Some(format!("{before} {}", word(flag, label)))
    };
    note.split_inclusive(CLOSE).map(|text| part(text).unwrap_or_else(|| text.to_owned())).collect()
}

pub fn for_console(note: &str) -> String {
    reworded(note, |flag, _| format!("--{flag}"))
}

pub fn for_window(note: &str) -> String {
    let parts = reworded(note, |_, label| format!("“{label}”"));
    parts
        .split('`')
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() })
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_reader_gets_their_own_words() {
        let note = "a (b): set --cell-size (Cell size in the window) or --area (Draw area in the window).";
        assert_eq!(super::for_console(note), "a (b): set --cell-size or --area.");
        assert_eq!(super::for_window(note), "a (b): set “Cell size” or “Draw area”.");
    }
}
