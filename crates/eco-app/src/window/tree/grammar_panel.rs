//! The text of an L-system, with any fault marked at its place.

use eco_core::Error;
use eco_core::parameter::Parameters;
use eco_core::tree::{LSystemShape, Notation};
use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};

use crate::window::{fields, theme};

const FAULT: Color32 = Color32::from_rgb(250, 110, 96);

const SYLVA: &[(&str, &str)] = &[
    ("F  f  G", "draw a step; move; move with no corner"),
    ("+ -   & ^   \\ /", "turn, pitch, roll; +(30) by 30°"),
    ("|   $", "turn round; roll until level"),
    ("[ ]   { . }", "a branch; a polygon and a corner of it"),
    ("!   !(0.5)   L", "thinner; half of the radius; a leaf"),
    ("A(x) : x > 1 -> F(x/2)", "a rule with a condition"),
    ("B < A > C -> D", "a rule with a context"),
    ("A -> B : 0.3", "a rule with a probability"),
    ("define r = 0.9", "a constant"),
    ("ignore: + - F", "what contexts look past"),
];

const LPARSER: &[(&str, &str)] = &[
    ("F Z   f z   g", "draw a step, a half; move; with no corner"),
    ("+ -   & ^   < >", "turn, pitch, roll; +(30) by 30°"),
    ("| % $   ~ t", "turn round, roll over, level; at random, sag"),
    ("[ ]   { . }", "a branch; a polygon and a corner of it"),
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
    let fault = shape.check_grammar().err();
    let fault = fault.as_ref().or(failure);
    let place =
        if let Some(&Error::Grammar { line, column, .. }) = fault { Some((line, column)) } else { None };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = coloured(text.as_str(), place, ui.visuals().strong_text_color());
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
        ui.horizontal_wrapped(|ui| match fault {
            Some(Error::Grammar { line, column, problem }) => {
                _ = ui.colored_label(FAULT, format!("Line {line}, column {column}: {problem}."))
            }
            Some(&Error::TooDeep { fits }) => {
                ui.colored_label(FAULT, "The word grows too long.");
                if theme::button(ui, &format!("Use depth {fits}"), "The greatest depth that fits.") {
                    shape.depth = fits as f32;
                }
            }
            _ => {
                _ = ui.weak("The tree follows as you type. While there is a fault, the last good one stays.")
            }
        })
    });
    egui::CollapsingHeader::new("Symbols").show_unindented(ui, |ui| {
        egui::Grid::new("symbols").spacing([12.0, 1.0]).show(ui, |ui| {
            for (symbols, meaning) in if shape.notation == Notation::Lparser { LPARSER } else { SYLVA } {
                ui.monospace(*symbols);
                ui.label(*meaning);
                ui.end_row();
            }
        });
    });
}

/// Comments are grey and brackets green. A faulty line is tinted, and its character at fault is red.
fn coloured(text: &str, fault: Option<(usize, usize)>, ink: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let comment = line.find('#').unwrap_or(line.len());
        let column = fault
            .filter(|&(own, _)| own == number)
            .map(|(_, column)| column.min(line[..comment].trim_end().chars().count()));
        let style = |(own, (at, c)): (usize, (usize, char))| {
            let colour = if at >= comment {
                Color32::GRAY
            } else if "[]{}".contains(c) {
                theme::ACCENT
            } else {
                ink
            };
            (
                at..at + c.len_utf8(),
                colour,
                column.map_or(Color32::TRANSPARENT, |column| {
                    FAULT.gamma_multiply(if column == own { 0.85 } else { 0.12 })
                }),
            )
        };
        for run in (1..)
            .zip(line.char_indices())
            .map(style)
            .collect::<Vec<_>>()
            .chunk_by(|a, b| (a.1, a.2) == (b.1, b.2))
        {
            let (bytes, (_, colour, background)) = (run[0].0.start..run[run.len() - 1].0.end, &run[0]);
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
