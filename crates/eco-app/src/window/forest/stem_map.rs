//! A table's stems on a map of the land round them.

use eco_core::Species;
use eco_core::forest::{Habitat, Stem};
use eco_core::terrain::Area;
use egui::{Color32, ColorImage, Pos2, Rect, Sense, Stroke, TextureHandle, Ui, vec2};
use glam::Vec2;

use crate::language::fixed;
use crate::window::pane_texture::to_color_image;
use crate::window::theme;

/// In egui's points.
pub const SIDE: f32 = 320.0;
const TEXTURE_SIDE_PX: usize = 320;

/// The map is this many times as wide as the plot, and no narrower than the second.
const MARGIN_FACTOR: f32 = 1.3;
const MIN_SIDE_M: f32 = 40.0;

const MAX_DOTS: usize = 4000;

/// A dot's radius over its tree's height, and its least and greatest radius in points.
const RADIUS_PER_HEIGHT: f32 = 0.06;
const DOT_RADII: [f32; 2] = [1.8, 9.0];

struct Dot {
    /// Metres east and south of the map's north-west corner.
    place: Vec2,
    height_m: f32,
    colour: Color32,
    is_dead: bool,
}

pub struct StemMap {
    size_m: Vec2,
    /// The growth area's north-west and south-east corners on the map.
    growth_area: [Vec2; 2],
    dots: Vec<Dot>,
    ground: ColorImage,
    texture: Option<TextureHandle>,
}

impl StemMap {
    /// `extent` bounds the stems. With none, the map is of the growth area.
    pub fn new(habitat: &Habitat, stems: &[Stem], extent: Option<Area>, species: &[Species]) -> Self {
        let land = habitat.site().land();
        let plot = extent.unwrap_or(habitat.area());
        let land_m = land.heights().size_m();
        let size_m = Vec2::splat((MARGIN_FACTOR * plot.size_m().max_element()).max(MIN_SIDE_M)).min(land_m);
        let low =
            (Vec2::new(plot.x, plot.y) + (plot.size_m() - size_m) / 2.0).clamp(Vec2::ZERO, land_m - size_m);
        let shown = Area { x: low.x, y: low.y, width: size_m.x, height: size_m.y };
        let origin = habitat.corner() - land.corner_of(&shown);
        let dot = |stem: &Stem| Dot {
            place: origin + stem.place,
            height_m: stem.height_m,
            colour: theme::colour(species[stem.species].ecology.chart_colour),
            is_dead: stem.is_dead,
        };
        Self {
            size_m,
            growth_area: [origin, origin + habitat.area().size_m()],
            dots: stems.iter().step_by(stems.len().div_ceil(MAX_DOTS).max(1)).map(dot).collect(),
            ground: to_color_image(&habitat.site().natural_colour_map(&shown, TEXTURE_SIDE_PX, 1.0)),
            texture: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let texture = self.texture.get_or_insert_with(|| {
            ui.load_texture("stem map", self.ground.clone(), egui::TextureOptions::LINEAR)
        });
        let points_per_m = SIDE / self.size_m.max_element();
        let (rect, response) =
            ui.allocate_exact_size(vec2(self.size_m.x, self.size_m.y) * points_per_m, Sense::hover());
        let label = tr!("stem-map-map-of-stems", count = self.dots.len());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &label));

        // The ground is faded, so that the species' greens stand out from it.
        let painter = ui.painter_at(rect);
        let on_map = |place: Vec2| rect.min + vec2(place.x, place.y) * points_per_m;
        painter.image(
            texture.id(),
            rect,
            Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        painter.rect_filled(rect, 0.0, Color32::from_white_alpha(140));
        let growth_area = Rect::from_min_max(on_map(self.growth_area[0]), on_map(self.growth_area[1]));
        painter.rect_stroke(growth_area, 0.0, Stroke::new(1.0, theme::WARNING), egui::StrokeKind::Inside);
        for dot in &self.dots {
            let radius = (RADIUS_PER_HEIGHT * dot.height_m * points_per_m).clamp(DOT_RADII[0], DOT_RADII[1]);
            let (fill, outline) = if dot.is_dead {
                (Color32::TRANSPARENT, Color32::BLACK)
            } else {
                (dot.colour, Color32::from_black_alpha(170))
            };
            painter.circle(on_map(dot.place), radius, fill, Stroke::new(1.0, outline));
        }
        let scale = tr!(
            "stem-map-m-with-north-up",
            width = fixed(self.size_m.x, 0),
            height = fixed(self.size_m.y, 0)
        );
        let has_dead = self.dots.iter().any(|dot| dot.is_dead);
        ui.weak(if has_dead { scale + " " + tr!("stem-map-rings-are-dead-stems") } else { scale });
    }
}
