//! The text of an L-system, with syntax highlighting and any error marked in place.

use eco_core::Error;
use eco_core::parameter::Parameters;
use eco_core::tree::{LSystemShape, Notation};
use eco_io::message::ImportNote;
use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};

use crate::language::sentence;
use crate::window::{fields, theme};
use crate::work::{notes, wording};

const ERROR_COLOUR: Color32 = Color32::from_rgb(250, 110, 96);

const FONT_SIZE: f32 = 12.5;

fn sylva_symbols() -> Vec<(&'static str, &'static str)> {
    vec![
        ("F  f  G", tr!("grammar-draw-step-move-move")),
        ("+ -   & ^   \\ /", tr!("grammar-turn-pitch-roll-30")),
        ("|   $", tr!("grammar-turn-round-roll-until")),
        ("[ ]   { . }", tr!("grammar-branch-polygon-and-its")),
        ("!   !(0.5)   L", tr!("grammar-thinner-half-of-radius")),
        ("A(x) : x > 1 -> F(x/2)", tr!("grammar-rule-with-condition")),
        ("B < A > C -> D", tr!("grammar-rule-with-context")),
        ("A -> B : 0.3", tr!("grammar-rule-with-probability")),
        ("define r = 0.9", tr!("grammar-constant")),
        ("ignore: + - F", tr!("grammar-symbols-that-contexts-skip")),
    ]
}

fn lparser_symbols() -> Vec<(&'static str, &'static str)> {
    vec![
        ("F Z   f z   g", tr!("grammar-draw-step-half-move")),
        ("+ -   & ^   < >", tr!("grammar-turn-pitch-roll-30")),
        ("| % $   ~ t", tr!("grammar-turn-round-roll-over")),
        ("[ ]   { . }", tr!("grammar-branch-polygon-and-its")),
        ("\" '   ; :   ? !", tr!("grammar-more-or-less-length")),
        ("c   c(8)", tr!("grammar-next-colour-that-of")),
        ("A=F[+A]", tr!("grammar-rule-first-line-is")),
    ]
}

fn fractint_symbols() -> Vec<(&'static str, &'static str)> {
    vec![
        ("F G   + -   |", tr!("grammar-draw-step-move-turn")),
        ("D M   \\30 /30", tr!("grammar-draw-move-and-turn")),
        ("!   @0.5 @I2 @Q2", tr!("grammar-swap-left-and-right")),
        ("[ ]", tr!("grammar-branch")),
        ("F=F[+F]F", tr!("grammar-rule-first-line-is")),
    ]
}

/// The fields that this panel has, so that others leave them out.
pub const FIELDS: [&str; 2] = ["depth", "angle"];

/// Whether a field means anything in a notation.
pub fn applies(name: &str, notation: Notation) -> bool {
    let others: &[&str] = if notation == Notation::Lparser {
        &["radius", "radius_decrement", "leaf_size"]
    } else {
        &["thickness", "least_thickness"]
    };
    !others.contains(&name)
}

/// `failure` is why the tree could not be grown, if it could not.
pub fn show(ui: &mut Ui, shape: &mut LSystemShape, failure: Option<&Error>) {
    ui.add_space(6.0);
    fields::show(ui, shape.fields().into_iter().filter(|field| FIELDS.contains(&field.spec.name)));
    let error = shape.check_grammar().err();
    let error = error.as_ref().or(failure);
    let hint = shape.grammar_hints().first().copied().filter(|_| error.is_none());
    let place = match error {
        Some(&Error::Grammar { line, column, .. }) => Some((line, column, ERROR_COLOUR)),
        _ => hint.map(|hint| (hint.line, hint.column, theme::WARNING)),
    };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = highlight_syntax(text.as_str(), place, ui.visuals().strong_text_color());
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let label = ui.label(tr!("grammar-grammar"));
    let digits = (shape.grammar.lines().count() + 1).max(10).ilog10() + 1;
    let margin = egui::Margin { left: (8 * digits + 12) as i8, ..egui::Margin::symmetric(4, 2) };
    let editor = egui::TextEdit::multiline(&mut shape.grammar)
        .code_editor()
        .desired_rows(11)
        .desired_width(f32::INFINITY);
    let output = editor.margin(margin).layouter(&mut layouter).show(ui);
    paint_line_numbers(ui, &output.galley, output.galley_pos, place.map(|(line, _, colour)| (line, colour)));
    let response = output.response.response.labelled_by(label.id);
    // A caption's numbers are not taken while they are being typed.
    let was_pasted = response.changed()
        && ui.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Paste(_))));
    if was_pasted || response.lost_focus() {
        shape.apply_grammar_settings();
    }
    ui.allocate_ui(egui::vec2(ui.available_width(), 36.0), |ui| {
        ui.set_min_height(36.0);
        ui.horizontal_wrapped(|ui| match error {
            Some(Error::Grammar { line, column, problem }) => {
                _ = ui.colored_label(
                    theme::adapt(ui, ERROR_COLOUR),
                    tr!("grammar-line-column", line, column, problem = sentence(problem)),
                )
            }
            Some(&Error::TooDeep { fits }) => {
                ui.colored_label(theme::adapt(ui, ERROR_COLOUR), tr!("grammar-word-grows-too-long"));
                if theme::button(ui, &tr!("grammar-use-depth", fits), tr!("grammar-greatest-depth-that-fits"))
                {
                    shape.depth = fits as f32;
                }
            }
            _ if let Some(hint) = hint => {
                let text = notes::for_window(&ImportNote::GrammarHint(hint));
                theme::warning(ui, format!("{}.", wording::capitalised(&text)));
            }
            _ => _ = ui.weak(tr!("grammar-tree-updates-as-you")),
        })
    });
    egui::CollapsingHeader::new(tr!("grammar-symbols")).show_unindented(ui, |ui| {
        egui::Grid::new("symbols").spacing([12.0, 1.0]).show(ui, |ui| {
            let rows = match shape.notation {
                Notation::Lparser => lparser_symbols(),
                Notation::Fractint => fractint_symbols(),
                _ => sylva_symbols(),
            };
            for (symbols, meaning) in rows {
                ui.monospace(symbols);
                ui.label(meaning);
                ui.end_row();
            }
        });
    });
}

/// Numbers each line at its first row, left of the text. The `marked` line's number has that colour.
fn paint_line_numbers(ui: &Ui, galley: &egui::Galley, origin: egui::Pos2, marked: Option<(usize, Color32)>) {
    let first_rows = galley.rows.split_inclusive(|row| row.ends_with_newline).map(|rows| &rows[0]);
    for (number, row) in (1..).zip(first_rows) {
        let colour = marked.filter(|&(line, _)| line == number).map_or(Color32::GRAY, |(_, colour)| colour);
        let place = origin + egui::vec2(-8.0, row.pos.y);
        ui.painter().text(place, egui::Align2::RIGHT_TOP, number, FontId::monospace(FONT_SIZE), colour);
    }
}

/// Where a line's comment begins. The `#` of a directive begins none.
fn comment_start(line: &str) -> usize {
    let is_directive = |at: usize| {
        line[..at].trim().is_empty()
            && ["#define ", "#ignore", "#consider"].iter().any(|word| line[at..].starts_with(word))
    };
    line.match_indices('#').map(|(at, _)| at).find(|&at| !is_directive(at)).unwrap_or(line.len())
}

/// Comments are grey and brackets green. The line of an error or a warning is tinted in its colour, and the
/// offending character is marked.
fn highlight_syntax(text: &str, error: Option<(usize, usize, Color32)>, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let comment = comment_start(line);
        let tint = error.map_or(ERROR_COLOUR, |(.., tint)| tint);
        let column = error
            .filter(|&(error_line, ..)| error_line == number)
            .map(|(_, column, _)| column.min(line[..comment].trim_end().chars().count()));
        let style = |(position, (at, c)): (usize, (usize, char))| {
            let colour = if at >= comment {
                Color32::GRAY
            } else if "[]{}".contains(c) {
                theme::ACCENT
            } else {
                colour
            };
            (
                at..at + c.len_utf8(),
                colour,
                column.map_or(Color32::TRANSPARENT, |column| {
                    tint.gamma_multiply(if column == position { 0.85 } else { 0.12 })
                }),
            )
        };
        for run in (1..)
            .zip(line.char_indices())
            .map(style)
            .collect::<Vec<_>>()
            .chunk_by(|a, b| (a.1, a.2) == (b.1, b.2))
        {
            let bytes = run[0].0.start..run[run.len() - 1].0.end;
            let (_, colour, background) = &run[0];
            job.append(
                &line[bytes],
                0.0,
                TextFormat {
                    background: *background,
                    ..TextFormat::simple(FontId::monospace(FONT_SIZE), *colour)
                },
            );
        }
    }
    job
}
