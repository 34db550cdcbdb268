//! The panels over the forest's viewport: the stand figures, the legend and the render statistics.

use eco_core::forest::Stand;
use eco_render::Shading;
use egui::Ui;

use super::frame_info::ForestFrameInfo;
use crate::language::{fixed, grouped, term};
use crate::window::{legend, theme};
use crate::work::forest_pipeline::DisplayedForest;
use crate::work::render_settings::{self, RenderSettings};
use crate::work::stand_figure::StandFigure;

fn shown_figures() -> [(StandFigure, &'static str); 5] {
    [
        (StandFigure::BasalArea, tr!("hud-cross-section-of-all")),
        (StandFigure::TopHeight, tr!("hud-mean-height-of-100")),
        (StandFigure::Volume, tr!("hud-living-wood-that-is")),
        (StandFigure::Carbon, tr!("hud-in-living-stems-and")),
        (StandFigure::Cover, tr!("hud-share-of-ground-that")),
    ]
}

/// The room for one entry of a legend of colours, and the most rows that it has.
const SWATCH_ROW: egui::Vec2 = egui::vec2(84.0, 16.0);
const MAX_SWATCH_ROWS: usize = 8;

/// The forester's figures for the whole growth area, if the model has them and there are trees. A second future has a
/// second column.
pub fn show_stand(ui: &mut Ui, displayed: &DisplayedForest, has_plot: bool) {
    let forests = || [&displayed.forest].into_iter().chain(displayed.beside.iter().map(|(forest, _)| forest));
    let stands: Vec<&Stand> = forests().filter_map(|forest| forest.stand()).collect();
    if stands.is_empty() || forests().all(|forest| forest.plant_count() == 0) {
        return;
    }
    let text = |text: &str| egui::RichText::new(text).size(12.0);
    if has_plot {
        ui.label(text(tr!("hud-all-area-not-plot")));
    }
    egui::Grid::new(("stand", stands.len()))
        .min_col_width(24.0)
        .min_row_height(14.0)
        .spacing([8.0, 0.0])
        .show(ui, |ui| {
            if stands.len() > 1 {
                ["", "A", "B"].into_iter().for_each(|heading| _ = ui.label(text(heading)));
                ui.end_row();
            }
            for (figure, help) in shown_figures() {
                let help = tr!("hud-it-is-mean-over", help);
                ui.label(text(term(figure.label()))).on_hover_text(&help);
                for (number, stand) in (1..).zip(&stands) {
                    let unit = if number == stands.len() { term(figure.unit()) } else { "" };
                    let value = decimal!("{:.*} {unit}", figure.decimals(), figure.of(&stand.total));
                    ui.label(text(&value.replace(" %", "%")).strong()).on_hover_text(&help);
                }
                ui.end_row();
            }
        });
}

pub fn has_legend(info: &ForestFrameInfo) -> bool {
    info.legend.is_some()
        || (info.view.plants && !matches!(info.view.shading, Shading::Lit | Shading::Wireframe))
}

pub fn show_legend(ui: &mut Ui, info: &ForestFrameInfo) {
    if let (Some(overlay), Some(scale)) = (&info.displayed.overlay, &info.legend) {
        let colour = |t| scale.colour(scale.value(t));
        return legend::show(ui, &overlay.legend_title(), colour, |t| overlay.legend_label(scale, t));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = SWATCH_ROW.y;
    let entries = render_settings::legend_entries(info.view.shading, &info.displayed.species);
    let columns = entries.len().div_ceil(MAX_SWATCH_ROWS).max(1);
    for row in entries.chunks(columns) {
        ui.horizontal(|ui| row.iter().for_each(|(colour, label)| swatch(ui, *colour, label)));
    }
}

fn swatch(ui: &mut Ui, colour: [u8; 3], label: &str) {
    let mut text = egui::text::LayoutJob::default();
    text.append("     ", 0.0, egui::TextFormat { background: theme::colour(colour), ..Default::default() });
    let format = egui::TextFormat::simple(egui::FontId::proportional(12.0), ui.visuals().strong_text_color());
    text.append(label, 6.0, format);
    let width = ui.label(text).rect.width();
    ui.add_space((SWATCH_ROW.x - width).max(0.0));
}

pub fn show_statistics(ui: &mut Ui, info: &ForestFrameInfo, render_settings: &mut RenderSettings) {
    let [width, height] = info.view.size;
    let samples = info.view.supersampling.pow(2);
    let memory = info.memory_bytes.map_or(tr!("hud-memory-not-reported-by").to_owned(), |bytes| {
        tr!("hud-mb-on-gpu", megabytes = bytes >> 20)
    });
    ui.label(tr!(
        "hud-ms-at-triangles-draw",
        milliseconds = fixed(info.work.took.as_secs_f32() * 1e3, 0),
        width,
        height,
        samples,
        triangles = grouped(info.work.triangles as usize),
        draw_calls = info.work.draw_calls,
        memory
    ));
    ui.checkbox(&mut render_settings.culling, tr!("hud-culling"))
        .on_hover_text(tr!("hud-skip-what-is-outside"));
    ui.checkbox(&mut render_settings.lod, tr!("common-levels-of-detail"))
        .on_hover_text(tr!("hud-off-every-plant-is"));
}
