//! The values of the site at the place under the pointer.

use eco_core::forest::{Habitat, SiteClimate};
use egui::Ui;
use glam::Vec2;

use super::climate_text::whole;
use crate::language::{fixed, term};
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
    let mut lines = vec![decimal!("x {:.decimals$}   y {:.decimals$}", map.x, map.y)];
    if site.land().heights().nearest(on_site).is_nan() {
        lines.push(tr!("probe-no-data").to_owned());
    } else {
        let factors = site.factors(on_site);
        let ground_m = site.ground().smooth_at(on_site);
        let slope = (1.0 - factors.slope).acos().to_degrees();
        let catchment_ha = site.catchment_m2().nearest(on_site) / M2_PER_HA;
        lines.push(tr!(
            "probe-altitude-m-slope-catchment",
            ground = fixed(ground_m, 1),
            slope = fixed(slope, 0),
            catchment = fixed(catchment_ha, 2)
        ));
        let others = tr!(
            "probe-moisture-wind-sun",
            moisture = fixed(factors.moisture, 2),
            wind = fixed(factors.wind, 2),
            sun = fixed(factors.sun, 2)
        );
        match climate.map(|climate| climate.conditions(site, on_site)) {
            None => lines.push(tr!("probe-factors-altitude", altitude = fixed(factors.altitude, 2), others)),
            Some(conditions) => {
                let degree_days = whole(conditions.degree_days);
                lines.push(tr!("probe-factors", others));
                lines.push(tr!(
                    "probe-warmth-degree-days-drought",
                    degree_days,
                    drought = fixed(conditions.drought, 2)
                ));
            }
        }
        let in_area = place.min_element() >= 0.0 && place.cmplt(habitat.area().size_m()).all();
        let depth_m =
            if in_area { habitat.water().depth_m.at(place) } else { site.surface_m(on_site) - ground_m };
        match overlay {
            _ if depth_m > 0.0 => lines.push(tr!("probe-water-m-deep", depth = fixed(depth_m, 1))),
            Some(Overlay::Vigour(ecology)) => {
                lines.push(tr!("probe-vigour", vigour = fixed(ecology.vigour(&factors), 2)))
            }
            Some(Overlay::Climate(ClimateLayer::SiteIndex { species, name })) => {
                let site_index_m = climate.map(|climate| climate.site_index_m(site, on_site, *species));
                lines.extend(site_index_m.map(|metres| {
                    tr!("probe-site-index-m-for", metres = fixed(metres, 1), name = term(name))
                }));
            }
            _ => {}
        }
    }
    ui.label(egui::RichText::new(lines.join("\n")).size(12.0));
}
