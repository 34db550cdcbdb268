//! The panels over the forest's viewport: the legend and the render statistics.

use eco_core::terrain::Layer;
use eco_render::Shading;
use egui::Ui;

use super::display::layer_title;
use super::frame_info::ForestFrameInfo;
use crate::window::{legend, theme};
use crate::work::layers::Overlay;
use crate::work::render_settings::{self, RenderSettings};

pub fn has_legend(info: &ForestFrameInfo) -> bool {
    info.legend.is_some()
        || (info.view.plants && !matches!(info.view.shading, Shading::Lit | Shading::Wireframe))
}

pub fn show_legend(ui: &mut Ui, info: &ForestFrameInfo) {
    if let (Some(overlay), Some(scale)) = (&info.displayed.overlay, &info.legend) {
        let (title, per_unit) = match overlay {
            Overlay::Layer(Layer::Catchment) => ("Catchment (ha)".to_owned(), 1e4),
            Overlay::Layer(layer) if layer.unit().is_empty() => (layer_title(*layer), 1.0),
            Overlay::Layer(layer) => (format!("{} ({})", layer_title(*layer), layer.unit()), 1.0),
            Overlay::Vigour(_) => ("Vigour".to_owned(), 1.0),
        };
        let label = |t| match scale.value(t) / per_unit {
            value if value.abs() >= 20.0 => format!("{value:.0}"),
            value if value.abs() >= 0.1 => ((value * 100.0).round() / 100.0).to_string(),
            value => ((value * 1e4).round() / 1e4).to_string(),
        };
        return legend::show(ui, &title, |t| scale.colour(scale.value(t)), label);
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
