//! The camera's position as editable numbers, and the saved viewpoints.

use eco_core::forest::Viewpoint;
use eco_render::Camera;
use egui::Ui;
use glam::Vec3Swizzles;

use super::navigation::CameraController;
use crate::window::{fields, theme};

/// Two numbers in a row, each shown to `decimals`. True if either was changed.
fn number_pair(
    ui: &mut Ui,
    label: &str,
    help: &str,
    numbers: [&mut f64; 2],
    decimals: usize,
    suffix: &str,
) -> bool {
    let mut changed = false;
    fields::row(ui, label, help, |ui| {
        let step = 10_f64.powi(1 - decimals as i32).min(1.0);
        let [first, second] = numbers.map(|number| {
            let field = fields::number(number)
                .range(-1e8..=1e8)
                .speed(step)
                .custom_formatter(move |number, _| decimal!("{number:.decimals$}"));
            ui.add(field.suffix(suffix)).on_hover_text(help)
        });
        changed = first.changed() || second.changed();
        first
    });
    changed
}

pub fn show(ui: &mut Ui, controller: &mut CameraController, viewpoints: &mut Vec<Viewpoint>) {
    let habitat = controller.habitat.clone();
    let current = controller.camera.viewpoint(&habitat);
    let [mut x, mut y, mut up, mut bearing, mut pitch] =
        [current.x, current.y, current.up, current.bearing, current.pitch].map(f64::from);
    let mut map = habitat.map_coordinates(controller.camera.eye().xz());
    let mut edited = number_pair(
        ui,
        tr!("camera-east-north"),
        tr!("camera-metres-from-terrains-south"),
        [&mut x, &mut y],
        0,
        " m",
    );
    let land = habitat.site().land();
    if number_pair(
        ui,
        tr!("camera-map-x-y"),
        tr!("camera-same-place-in-terrains"),
        [&mut map.x, &mut map.y],
        land.decimals_for(1.0),
        "",
    ) {
        let place = land.place_of(map);
        x = place.x;
        y = f64::from(land.extent().height) - place.y;
        edited = true;
    }
    fields::row(ui, tr!("camera-above-ground"), tr!("camera-eyes-height-over-ground"), |ui| {
        let field = ui.add(
            fields::number(&mut up)
                .range(0.0..=1e6)
                .custom_formatter(|metres, _| decimal!("{metres:.1}"))
                .suffix(" m"),
        );
        edited |= field.changed();
        field
    });
    edited |= number_pair(
        ui,
        tr!("camera-bearing-pitch"),
        tr!("camera-compass-bearing-and-how"),
        [&mut bearing, &mut pitch],
        0,
        "°",
    );
    if edited {
        let pitch = pitch.clamp((-Camera::MAX_PITCH).into(), Camera::MAX_PITCH.into());
        controller.set_camera(Camera::at(
            &Viewpoint::new([x, y, up, bearing, pitch].map(|number| number.clamp(-1e7, 1e7) as f32)),
            &habitat,
        ));
    }

    let mut removed = None;
    for (index, viewpoint) in viewpoints.iter_mut().enumerate() {
        ui.horizontal(|ui| {
            if theme::button(ui, tr!("camera-go"), tr!("camera-put-camera-here")) {
                controller.set_camera(Camera::at(viewpoint, &habitat));
            }
            removed =
                removed.or(theme::button(ui, "×", tr!("camera-remove-this-viewpoint")).then_some(index));
            ui.add(egui::TextEdit::singleline(&mut viewpoint.name).desired_width(f32::INFINITY))
                .on_hover_text(tr!("camera-viewpoints-name"));
        });
    }
    removed.into_iter().for_each(|index| _ = viewpoints.remove(index));
    if theme::button(ui, tr!("camera-save-viewpoint"), tr!("camera-save-this-view-in")) {
        let mut saved = current;
        saved.name = (1_usize..)
            .map(|number| tr!("camera-view", number))
            .find(|name| viewpoints.iter().all(|other| other.name != *name))
            .unwrap_or_default();
        viewpoints.push(saved);
    }
}
