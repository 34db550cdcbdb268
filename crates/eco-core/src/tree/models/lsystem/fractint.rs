//! Fractint's flat turtle, translated into turns and steps of Sylva's.

use super::grammar::Module;
use super::rewriting::Word;

#[derive(Clone, Copy)]
struct State {
    /// In degrees. Fractint keeps one heading for `F` and `G`, and another for `D` and `M`.
    headings: [f32; 2],
    /// −1 while `!` has swapped left and right.
    sense: f32,
    length: f32,
    /// The heading of Sylva's turtle. It is None until the first step, which is made upward.
    drawn_heading: Option<f32>,
}

/// Takes the number from the front of `symbols`.
fn take_number(symbols: &mut &[Module]) -> Option<f32> {
    let as_digit = |module: &Module| {
        u8::try_from(module.symbol).ok().filter(|byte| byte.is_ascii_digit() || *byte == b'.')
    };
    let digits: String = symbols.iter().map_while(as_digit).map(char::from).collect();
    *symbols = &symbols[digits.len()..];
    digits.parse().ok()
}

/// `angle` is that of `+` and `-`, in degrees.
pub(super) fn translate(word: &Word, angle: f32) -> Word {
    const MAX_LENGTH: f32 = 1e9;
    let mut translated = Word::default();
    let mut push = |symbol: u8, argument: Option<f32>, is_new: bool| {
        translated.modules.push(Module { symbol: symbol.into(), arity: argument.is_some().into(), is_new });
        translated.arguments.extend(argument);
    };
    let mut state = State { headings: [0.0; 2], sense: 1.0, length: 1.0, drawn_heading: None };
    let mut first_heading = None;
    let mut stack = Vec::new();
    let mut rest = &word.modules[..];
    while let Some(module) = rest.split_off_first() {
        let symbol = u8::try_from(module.symbol).unwrap_or(0).to_ascii_uppercase();
        match symbol {
            b'F' | b'G' | b'D' | b'M' => {
                let heading = state.headings[usize::from(matches!(symbol, b'D' | b'M'))];
                let turn = heading
                    - state.drawn_heading.replace(heading).unwrap_or(*first_heading.get_or_insert(heading));
                if turn != 0.0 {
                    push(b'+', Some(turn), false);
                }
                push(
                    if matches!(symbol, b'F' | b'D') { b'F' } else { b'f' },
                    Some(state.length),
                    module.is_new,
                );
            }
            b'+' => state.headings[0] += state.sense * angle,
            b'-' => state.headings[0] -= state.sense * angle,
            b'|' => state.headings[0] += 180.0,
            b'\\' => state.headings[1] += state.sense * take_number(&mut rest).unwrap_or(0.0),
            b'/' => state.headings[1] -= state.sense * take_number(&mut rest).unwrap_or(0.0),
            b'!' => state.sense = -state.sense,
            b'@' => {
                let is_flag = |module: &&Module| b"IQiq".iter().any(|&flag| module.is(flag));
                let (flags, after) = rest.split_at(rest.iter().take_while(is_flag).count());
                rest = after;
                let apply = |factor: f32, flag: &Module| {
                    if flag.is(b'Q') || flag.is(b'q') { factor.sqrt() } else { factor.recip() }
                };
                let factor = flags.iter().fold(take_number(&mut rest).unwrap_or(1.0), apply);
                state.length = (state.length * factor.min(MAX_LENGTH)).min(MAX_LENGTH);
            }
            b'[' => {
                stack.push(state);
                push(symbol, None, false);
            }
            b']' => {
                state = stack.pop().unwrap_or(state);
                push(symbol, None, false);
            }
            _ => {}
        }
        state.headings =
            state.headings.map(|heading| if heading.is_finite() { heading % 360.0 } else { 0.0 });
    }
    translated
}
