//! The rows for a picture's passes and its depth of field.

use eco_render::View;
use egui::Ui;

use super::fields;
use crate::work::lens::{Lens, MAX_APERTURE_MM};

const FIRST_FOCUS_M: f32 = 10.0;
const FIRST_PASSES: u32 = 16;

pub fn passes(ui: &mut Ui, passes: &mut Option<u32>) {
    let help = tr!("sampling-picture-is-mean-of");
    fields::row(ui, tr!("sampling-passes"), help, |ui| {
        let switch = fields::switch(ui, passes, FIRST_PASSES);
        passes.iter_mut().for_each(|passes| {
            _ = ui.add(fields::number(passes).range(1..=View::MAX_PASSES)).on_hover_text(help)
        });
        switch
    });
}

pub fn lens(ui: &mut Ui, lens: &mut Option<Lens>) {
    let help = tr!("sampling-blur-what-is-out");
    fields::row(ui, tr!("sampling-depth-of-field"), help, |ui| {
        let mut is_on = lens.is_some();
        let switch = ui.add(egui::Checkbox::without_text(&mut is_on));
        *lens = is_on.then(|| lens.unwrap_or(Lens::DEFAULT));
        if let Some(lens) = lens {
            ui.add(
                fields::number(&mut lens.aperture_mm)
                    .range(1.0..=MAX_APERTURE_MM)
                    .suffix(tr!("sampling-mm-aperture")),
            )
            .on_hover_text(help);
        }
        switch
    });
    let Some(Lens { focus_m, .. }) = lens else { return };
    let help = tr!("sampling-distance-that-is-sharp");
    fields::row(ui, tr!("sampling-focus"), help, |ui| {
        let switch = fields::switch(ui, focus_m, FIRST_FOCUS_M);
        focus_m.iter_mut().for_each(|metres| {
            _ = ui.add(fields::number(metres).range(0.1..=1e5).speed(0.2).suffix(" m")).on_hover_text(help)
        });
        switch
    });
}
