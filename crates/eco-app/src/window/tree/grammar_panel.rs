//! The text of an L-system, with syntax highlighting and any error marked in place.

use eco_core::Error;
use eco_core::parameter::Parameters;
use eco_core::tree::{LSystemShape, Notation};
use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};

use crate::window::{fields, theme};

const ERROR_COLOUR: Color32 = Color32::from_rgb(250, 110, 96);

const SYLVA_SYMBOLS: &[(&str, &str)] = &[
    ("F  f  G", "draw a step; move; move with no vertex"),
    ("+ -   & ^   \\ /", "turn, pitch, roll; +(30) by 30°"),
    ("|   $", "turn round; roll until level"),
    ("[ ]   { . }", "a branch; a polygon and its vertex"),
    ("!   !(0.5)   L", "thinner; half of the radius; a leaf"),
    ("A(x) : x > 1 -> F(x/2)", "a rule with a condition"),
    ("B < A > C -> D", "a rule with a context"),
    ("A -> B : 0.3", "a rule with a probability"),
    ("define r = 0.9", "a constant"),
    ("ignore: + - F", "symbols that contexts skip"),
];

const LPARSER_SYMBOLS: &[(&str, &str)] = &[
    ("F Z   f z   g", "draw a step, a half; move; with no vertex"),
    ("+ -   & ^   < >", "turn, pitch, roll; +(30) by 30°"),
    ("| % $   ~ t", "turn round, roll over, level; at random, sag"),
    ("[ ]   { . }", "a branch; a polygon and its vertex"),
    ("\" '   ; :   ? !", "more or less length, angle, thickness"),
    ("c   c(8)", "the next colour; that of leaves"),
    ("A=F[+A]", "a rule; the first line is the axiom"),
];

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
    let place =
        if let Some(&Error::Grammar { line, column, .. }) = error { Some((line, column)) } else { None };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = highlight_syntax(text.as_str(), place, ui.visuals().strong_text_color());
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let label = ui.label("Grammar");
    ui.add(
        egui::TextEdit::multiline(&mut shape.grammar)
            .code_editor()
            .desired_rows(11)
            .desired_width(f32::INFINITY)
            .layouter(&mut layouter),
    )
    .labelled_by(label.id);
    ui.allocate_ui(egui::vec2(ui.available_width(), 36.0), |ui| {
        ui.set_min_height(36.0);
        ui.horizontal_wrapped(|ui| match error {
            Some(Error::Grammar { line, column, problem }) => {
                _ = ui.colored_label(ERROR_COLOUR, format!("Line {line}, column {column}: {problem}."))
            }
            Some(&Error::TooDeep { fits }) => {
                ui.colored_label(ERROR_COLOUR, "The word grows too long.");
                if theme::button(ui, &format!("Use depth {fits}"), "The greatest depth that fits.") {
                    shape.depth = fits as f32;
                }
            }
            _ => {
                _ = ui
                    .weak("The tree updates as you type. While there is an error, the last valid tree stays.")
            }
        })
    });
    egui::CollapsingHeader::new("Symbols").show_unindented(ui, |ui| {
        egui::Grid::new("symbols").spacing([12.0, 1.0]).show(ui, |ui| {
            for (symbols, meaning) in
                if shape.notation == Notation::Lparser { LPARSER_SYMBOLS } else { SYLVA_SYMBOLS }
            {
                ui.monospace(*symbols);
                ui.label(*meaning);
                ui.end_row();
            }
        });
    });
}

/// Comments are grey and brackets green. A line with an error is tinted, and the offending character is red.
fn highlight_syntax(text: &str, error: Option<(usize, usize)>, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let comment = line.find('#').unwrap_or(line.len());
        let column = error
            .filter(|&(error_line, _)| error_line == number)
            .map(|(_, column)| column.min(line[..comment].trim_end().chars().count()));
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
                    ERROR_COLOUR.gamma_multiply(if column == position { 0.85 } else { 0.12 })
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
                    ..TextFormat::simple(FontId::monospace(12.5), *colour)
                },
            );
        }
    }
    job
}
