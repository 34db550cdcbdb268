//! The values of the site at the place under the pointer.

use eco_core::forest::Habitat;
use egui::Ui;
use glam::Vec2;

use crate::work::layers::Overlay;

const M2_PER_HA: f32 = 1e4;

/// `place` is from the growth area's corner.
pub fn show(ui: &mut Ui, habitat: &Habitat, place: Vec2, overlay: Option<&Overlay>) {
    let site = habitat.site();
    let on_site = habitat.corner() + place;
    let map = habitat.map_coordinates(place);
    let decimals = site.land().decimals_for(0.1);
    let mut lines = vec![format!("x {:.decimals$}   y {:.decimals$}", map.x, map.y)];
    if site.land().heights().nearest(on_site).is_nan() {
        lines.push("no data".to_owned());
    } else {
        let factors = site.factors(on_site);
        let ground_m = site.ground().smooth_at(on_site);
        let slope = (1.0 - factors.slope).acos().to_degrees();
        let catchment_ha = site.catchment_m2().nearest(on_site) / M2_PER_HA;
        lines.push(format!("height {ground_m:.1} m   slope {slope:.0}°   catchment {catchment_ha:.2} ha"));
        lines.push(format!(
            "factors: altitude {:.2}   moisture {:.2}   wind {:.2}   sun {:.2}",
            factors.altitude, factors.moisture, factors.wind, factors.sun
        ));
        let in_area = place.min_element() >= 0.0 && place.cmplt(habitat.area().size_m()).all();
        let depth_m =
            if in_area { habitat.water().depth_m.at(place) } else { site.surface_m(on_site) - ground_m };
        match overlay {
            _ if depth_m > 0.0 => lines.push(format!("water {depth_m:.1} m deep")),
            Some(Overlay::Vigour(ecology)) => lines.push(format!("vigour {:.2}", ecology.vigour(&factors))),
            _ => {}
        }
    }
    ui.label(egui::RichText::new(lines.join("\n")).size(12.0));
}
