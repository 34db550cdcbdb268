//! The cards over the forest's picture: what its colours mean, and what it cost.

use eco_core::terrain::Layer;
use eco_render::Shading;
use egui::Ui;

use super::display::layer_title;
use super::stage::Facts;
use crate::window::{legend, theme};
use crate::work::layers::Overlay;
use crate::work::presentation::{self, Presentation};

pub fn has_key(facts: &Facts) -> bool {
    facts.legend.is_some()
        || (facts.view.plants && !matches!(facts.view.shading, Shading::Lit | Shading::Wireframe))
}

pub fn key(ui: &mut Ui, facts: &Facts) {
    if let (Some(overlay), Some(scale)) = (&facts.exhibit.overlay, &facts.legend) {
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
    for (colour, label) in presentation::key(facts.view.shading, &facts.exhibit.species) {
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

pub fn figures(ui: &mut Ui, facts: &Facts, presentation: &mut Presentation) {
    let ([width, height], samples) = (facts.view.size, facts.view.supersampling.pow(2));
    let memory = facts
        .memory_bytes
        .map_or("memory not told by the driver".to_owned(), |bytes| format!("{} MB on the GPU", bytes >> 20));
    ui.label(format!(
        "{:.0} ms at {width} × {height} × {samples}\n{} triangles\n{} draw calls\n{memory}",
        facts.took.as_secs_f32() * 1e3,
        crate::work::wording::count(facts.triangles as usize),
        facts.draw_calls
    ));
    ui.checkbox(&mut presentation.culling, "Culling")
        .on_hover_text("Leave out what is out of sight. The picture is the same either way.");
    ui.checkbox(&mut presentation.lod, "Levels of detail")
        .on_hover_text("Off, every plant is drawn as its full mesh, which only a small growth area allows.");
}
