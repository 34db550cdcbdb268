//! The values of the site at the place under the pointer.

use eco_core::forest::{Habitat, SiteClimate};
use egui::Ui;
use glam::Vec2;

use super::climate_text::whole;
use crate::work::climate_layer::ClimateLayer;
use crate::work::layers::Overlay;

const M2_PER_HA: f32 = 1e4;

/// `place` is from the growth area's corner. The calibrated model has a `climate`.
pub fn show(
    ui: &mut Ui,
    habitat: &Habitat,
    climate: Option<&SiteClimate>,
    place: Vec2,
    overlay: Option<&Overlay>,
) {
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
        lines.push(format!("altitude {ground_m:.1} m   slope {slope:.0}°   catchment {catchment_ha:.2} ha"));
        let others =
            format!("moisture {:.2}   wind {:.2}   sun {:.2}", factors.moisture, factors.wind, factors.sun);
        match climate.map(|climate| climate.conditions(site, on_site)) {
            None => lines.push(format!("factors: altitude {:.2}   {others}", factors.altitude)),
            Some(conditions) => {
                let degree_days = whole(conditions.degree_days);
                lines.push(format!("factors: {others}"));
                lines.push(format!("warmth {degree_days} degree days   drought {:.2}", conditions.drought));
            }
        }
        let in_area = place.min_element() >= 0.0 && place.cmplt(habitat.area().size_m()).all();
        let depth_m =
            if in_area { habitat.water().depth_m.at(place) } else { site.surface_m(on_site) - ground_m };
        match overlay {
            _ if depth_m > 0.0 => lines.push(format!("water {depth_m:.1} m deep")),
            Some(Overlay::Vigour(ecology)) => lines.push(format!("vigour {:.2}", ecology.vigour(&factors))),
            Some(Overlay::Climate(ClimateLayer::SiteIndex { species, name })) => {
                let site_index_m = climate.map(|climate| climate.site_index_m(site, on_site, *species));
                lines.extend(site_index_m.map(|metres| format!("site index {metres:.1} m for {name}")));
            }
            _ => {}
        }
    }
    ui.label(egui::RichText::new(lines.join("\n")).size(12.0));
}
