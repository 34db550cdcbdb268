//! A scenario's lesson, from a little Markdown: headings, paragraphs, lists and bold words.

use egui::text::LayoutJob;
use egui::{FontId, TextFormat, Ui};

use crate::language::term;
use crate::window::theme;

/// A line that starts with a larger number and a full stop is the end of a sentence, not a list item.
const MAX_LIST_ITEMS: u8 = 20;
/// The font has no bold, and black does not stand out from dark grey.
const CONTROL_ON_LIGHT: egui::Color32 = egui::Color32::from_rgb(0, 70, 190);

/// The introduction and the first section are open. Later sections give the answer away, and are collapsed.
pub fn show(ui: &mut Ui, page: &str) {
    for (index, part) in format!("\n{page}").split("\n## ").enumerate() {
        let (title, text) = part.split_once('\n').unwrap_or((part, ""));
        if index == 0 {
            paragraphs(ui, text);
        } else {
            let header = egui::CollapsingHeader::new(egui::RichText::new(term(title)).strong())
                .default_open(index == 1);
            let section = header.show_unindented(ui, |ui| paragraphs(ui, text));
            // It may be opening below the edge of the panel.
            if !section.fully_open() && !section.fully_closed() {
                section.header_response.scroll_to_me(Some(egui::Align::Min));
            }
            section.header_response.on_hover_text(tr!("lesson-show-or-hide-this"));
            ui.separator();
        }
    }
}

/// The paragraphs, headings and list items of some text, each on one line.
pub fn blocks(text: &str) -> Vec<String> {
    let mut blocks = vec![String::new()];
    for line in text.lines().map(str::trim) {
        let is_item = line.starts_with("- ")
            || line
                .split_once(". ")
                .is_some_and(|(number, _)| number.parse::<u8>().is_ok_and(|number| number < MAX_LIST_ITEMS));
        match blocks.last_mut().filter(|block| !(line.is_empty() || is_item || block.starts_with('#'))) {
            Some(block) => *block = format!("{block} {line}").trim_start().to_owned(),
            None => blocks.push(line.to_owned()),
        }
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}

fn paragraphs(ui: &mut Ui, text: &str) {
    for block in &blocks(text) {
        if let Some(title) = block.strip_prefix("# ") {
            ui.label(egui::RichText::new(term(title)).size(17.0).color(theme::adapt(ui, theme::ACCENT)));
            continue;
        }
        let mut job = LayoutJob::default();
        for (index, words) in term(block).replace('`', "").split("**").enumerate() {
            let colour = if index % 2 == 1 {
                if ui.visuals().dark_mode { egui::Color32::WHITE } else { CONTROL_ON_LIGHT }
            } else {
                ui.visuals().text_color()
            };
            job.append(
                words,
                0.0,
                TextFormat {
                    line_height: Some(17.0),
                    ..TextFormat::simple(FontId::proportional(13.0), colour)
                },
            );
        }
        ui.label(job);
    }
}
