//! The panels over the forest's viewport: the legend and the render statistics.

use eco_render::Shading;
use egui::Ui;

use super::frame_info::ForestFrameInfo;
use crate::window::{legend, theme};
use crate::work::render_settings::{self, RenderSettings};

pub fn has_legend(info: &ForestFrameInfo) -> bool {
    info.legend.is_some()
        || (info.view.plants && !matches!(info.view.shading, Shading::Lit | Shading::Wireframe))
}

pub fn show_legend(ui: &mut Ui, info: &ForestFrameInfo) {
    if let (Some(overlay), Some(scale)) = (&info.displayed.overlay, &info.legend) {
        let label = |t| overlay.legend_label(scale, t);
        return legend::show(ui, &overlay.legend_title(), |t| scale.colour(scale.value(t)), label);
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    for (colour, label) in render_settings::legend_entries(info.view.shading, &info.displayed.species) {
        let mut text = egui::text::LayoutJob::default();
        text.append(
            "     ",
            0.0,
            egui::TextFormat { background: theme::colour(colour), ..Default::default() },
        );
        text.append(
            &label,
            6.0,
            egui::TextFormat::simple(egui::FontId::proportional(12.0), ui.visuals().strong_text_color()),
        );
        ui.label(text);
    }
}

pub fn show_statistics(ui: &mut Ui, info: &ForestFrameInfo, render_settings: &mut RenderSettings) {
    let [width, height] = info.view.size;
    let samples = info.view.supersampling.pow(2);
    let memory = info.memory_bytes.map_or("memory not reported by the driver".to_owned(), |bytes| {
        format!("{} MB on the GPU", bytes >> 20)
    });
    ui.label(format!(
        "{:.0} ms at {width} × {height} × {samples}\n{} triangles\n{} draw calls\n{memory}",
        info.took.as_secs_f32() * 1e3,
        crate::work::wording::count(info.triangles as usize),
        info.draw_calls
    ));
    ui.checkbox(&mut render_settings.culling, "Culling")
        .on_hover_text("Skip what is outside the view. The picture is the same either way.");
    ui.checkbox(&mut render_settings.lod, "Levels of detail")
        .on_hover_text("Off, every plant is drawn as its full mesh, which only a small growth area allows.");
}
