//! A species' niche: its suitability curves, with drag handles, over histograms of the growth area's own factors.

use eco_core::Species;
use eco_core::forest::{Ecology, Forest, Response};
use egui::{Align2, Color32, FontId, Rect, Sense, Ui, pos2, vec2};
use glam::Vec2;

use crate::language::{fixed, term};
use crate::window::forest::site_factors::{factors, values_of};
use crate::window::theme;

const BINS: usize = 40;
/// The index of slope in [`factors`].
const SLOPE: usize = 1;

/// For each factor, the share of the land in each bin from 0 to 1. Slope is binned by its angle.
pub struct Histograms([[f32; BINS]; 5]);

/// The slope factor as an angle, from 0 for flat to 1 for vertical.
fn slope_angle(factor: f32) -> f32 {
    (1.0 - factor).acos() / std::f32::consts::FRAC_PI_2
}

impl Histograms {
    pub fn of(forest: &Forest) -> Self {
        const SIDE: u16 = 80;
        let places = (0..SIDE * SIDE).map(|cell| {
            (Vec2::new((cell % SIDE).into(), (cell / SIDE).into()) + 0.5) / f32::from(SIDE)
                * forest.habitat().area().size_m()
        });
        let mut counts = [[0.0; BINS]; 5];
        for mut values in places.filter_map(|place| forest.site_factors(place)).map(|site| values_of(&site)) {
            values[SLOPE] = slope_angle(values[SLOPE]);
            counts
                .iter_mut()
                .zip(values)
                .for_each(|(bins, value)| bins[((value * BINS as f32) as usize).min(BINS - 1)] += 1.0);
        }
        Self(counts.map(|bins| {
            let total = bins.iter().sum::<f32>().max(1.0);
            bins.map(|count| count / total)
        }))
    }
}

fn response_of(ecology: &mut Ecology, factor: usize) -> Option<&mut Response> {
    [
        Some(&mut ecology.altitude),
        None,
        Some(&mut ecology.moisture),
        Some(&mut ecology.sun),
        Some(&mut ecology.wind),
    ]
    .into_iter()
    .nth(factor)?
}

/// The suitability at `x`, from 0 to 1 along a factor's axis.
fn suitability(ecology: &mut Ecology, factor: usize, x: f32) -> f32 {
    let slope_suitability = ecology.slope_suitability(1.0 - (x * std::f32::consts::FRAC_PI_2).cos());
    response_of(ecology, factor).map_or(slope_suitability, |response| response.suitability(x))
}

/// A plot for each factor, with `ecology` bold and `others` faint.
pub fn show(ui: &mut Ui, ecology: &mut Ecology, others: &[&Species], histograms: &Histograms) {
    ui.label(egui::RichText::new(tr!("forest-species-lines-are-suitability-and")).size(11.5).weak());
    for (factor, bins) in histograms.0.iter().enumerate() {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width() - 2.0, 68.0), Sense::hover());
        let painter = ui.painter_at(rect);
        let plot_area = Rect::from_min_max(rect.min + vec2(7.0, 20.0), rect.max - vec2(7.0, 13.0));
        let to_screen = |x: f32, y: f32| plot_area.lerp_inside([x, 1.0 - y]);
        painter.rect_filled(rect, 3.0, theme::adapt(ui, theme::INSET));
        let tallest = bins.iter().copied().fold(1e-6, f32::max);
        for (bin, share) in bins.iter().enumerate() {
            let [left, right] = [bin as f32, bin as f32 + 0.85].map(|bin| bin / BINS as f32);
            painter.rect_filled(
                Rect::from_two_pos(to_screen(left, 0.0), to_screen(right, 0.9 * share / tallest)),
                0.0,
                theme::adapt(ui, Color32::from_gray(66)),
            );
        }
        let curve = |ecology: &mut Ecology, width: f32, opacity: f32| {
            let stroke =
                egui::Stroke::new(width, theme::colour(ecology.chart_colour).gamma_multiply(opacity));
            painter.line(
                (0..=100)
                    .map(|step| step as f32 / 100.0)
                    .map(|x| to_screen(x, suitability(ecology, factor, x)))
                    .collect(),
                stroke,
            );
        };
        others.iter().for_each(|species| curve(&mut species.ecology.clone(), 1.2, 0.7));
        curve(ecology, 2.0, 1.0);

        let mean: f32 = bins
            .iter()
            .enumerate()
            .map(|(bin, share)| share * suitability(ecology, factor, (bin as f32 + 0.5) / BINS as f32))
            .sum();
        let ends = [
            tr!("forest-species-low-to-high"),
            tr!("forest-species-flat-to-steep"),
            tr!("forest-species-dry-to-wet"),
            tr!("forest-species-shade-to-sun"),
            tr!("forest-species-sheltered-to-exposed"),
        ][factor];
        let font = FontId::proportional(11.5);
        painter.text(
            rect.left_top() + vec2(6.0, 1.0),
            Align2::LEFT_TOP,
            format!("{}, {ends}", factors()[factor]),
            font.clone(),
            ui.visuals().text_color(),
        );
        painter.text(
            rect.right_top() + vec2(-6.0, 1.0),
            Align2::RIGHT_TOP,
            tr!("forest-species-mean-suitability", mean = fixed(mean, 2)),
            font,
            Color32::GRAY,
        );
        for (x, align) in [(0.0, Align2::LEFT_TOP), (0.5, Align2::CENTER_TOP), (1.0, Align2::RIGHT_TOP)] {
            let tick = if factor == SLOPE { format!("{}°", 90.0 * x) } else { decimal!("{x}") };
            painter.text(
                to_screen(x, 0.0) + vec2(0.0, 1.0),
                align,
                tick,
                FontId::proportional(9.5),
                Color32::GRAY,
            );
        }
        handles(ui, plot_area, ecology, factor);
    }
}

/// The points by which a curve is dragged: its optimum, its shoulder, and the middle of its flank.
fn handles(ui: &mut Ui, plot_area: Rect, ecology: &mut Ecology, factor: usize) {
    let colour = theme::colour(ecology.chart_colour);
    let handle = |name: &str, x: f32, y: f32| {
        let centre = plot_area.lerp_inside([x.clamp(0.0, 1.0), 1.0 - y]);
        let grip = ui.interact(
            Rect::from_center_size(centre, vec2(13.0, 13.0)),
            ui.scope_id().with((factor, name)),
            Sense::drag(),
        );
        let label = format!("{} {}", factors()[factor], term(name));
        grip.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Slider, true, &label));
        if name == "optimum" {
            ui.painter().vline(
                centre.x,
                plot_area.y_range(),
                (1.0, theme::adapt(ui, Color32::from_white_alpha(110))),
            );
        }
        ui.painter().circle(
            centre,
            if grip.hovered() || grip.dragged() { 5.5 } else { 4.0 },
            if name == "optimum" { theme::adapt(ui, Color32::WHITE) } else { colour },
            (1.0, Color32::BLACK),
        );
        let at = grip.interact_pointer_pos().filter(|_| grip.dragged());
        grip.on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
        at.map(|at| {
            pos2(
                (at.x - plot_area.left()) / plot_area.width(),
                (plot_area.bottom() - at.y) / plot_area.height(),
            )
            .clamp(pos2(0.0, 0.0), pos2(1.0, 1.0))
        })
    };
    let rounded = |value: f32| (value * 100.0).round() / 100.0;
    // The flank's point is where suitability is a half, or at the axis's end if it never falls so far.
    let Some(response) = response_of(ecology, factor) else {
        let x = slope_angle((0.5_f32.sqrt() / ecology.slope_harm).min(1.0));
        if let Some(at) = handle("harm", x, suitability(ecology, factor, x)) {
            ecology.slope_harm = rounded(
                ((1.0 - at.y).sqrt() / (1.0 - (at.x * std::f32::consts::FRAC_PI_2).cos()).max(1e-3))
                    .min(100.0),
            );
        }
        return;
    };
    let Response { optimum, tolerance, harm, .. } = *response;
    let side = if optimum > 0.5 { -1.0 } else { 1.0 };
    let shoulder = optimum + side * tolerance;
    let flank = (optimum + side * (tolerance + 0.5 / harm)).clamp(0.0, 1.0);
    if let Some(at) = handle("harm", flank, response.suitability(flank)) {
        response.harm = rounded(((1.0 - at.y) / ((at.x - optimum).abs() - tolerance).max(0.01)).min(100.0));
    }
    if let Some(at) = handle("tolerance", shoulder, 1.0) {
        response.tolerance = rounded((at.x - optimum).abs());
    }
    // The optimum's handle is drawn a little low, so that it never hides a shoulder.
    if let Some(at) = handle("optimum", optimum, 0.72) {
        response.optimum = rounded(at.x);
    }
}
