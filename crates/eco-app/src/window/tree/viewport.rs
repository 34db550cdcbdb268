//! The viewport of the Tree workspace: its camera, its labels, and branch picking.

use eco_core::ramp_colour;
use eco_core::tree::{Order, Segment, Shape, Skeleton};
use eco_render::{Camera, Shading, View, Wind};
use egui::{Align, Key, Stroke, Ui};
use glam::Vec3;

use super::graphs_panel::GraphsPanel;
use super::settings::Settings;
use super::{light_panel, scale};
use crate::window::background_renderer::BackgroundRenderer;
use crate::window::tree_renderer::{TreeFrameInfo, TreeRenderer, TreeRequest};
use crate::window::viewport::{Viewport, distance_to_line, key_pressed};
use crate::window::{legend, theme};
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::Specimen;

/// The camera follows an edit that takes the tree's size, relative to the framed size, out of this range.
const FRAMED_SIZE_RATIOS: std::ops::Range<f32> = 0.55..1.2;
/// How far from a branch, in points, a click still picks it.
const PICK_TOLERANCE: f32 = 12.0;
/// Branches that go deeper below the ground than this get a warning.
const BELOW_GROUND_WARNING_M: f32 = 0.1;

pub struct TreeViewport {
    pub renderer: BackgroundRenderer<TreeRenderer>,
    camera: Camera,
    /// Whether the render thread is to choose the camera, since only it knows the tree's size.
    reframe: bool,
    /// The size of the tree that the camera was chosen for, unless the user has moved it since.
    framed_m: Option<f32>,
    pixels: [u32; 2],
    /// The triangles of the last mesh that was not a draft.
    triangles: Option<usize>,
}

impl TreeViewport {
    pub fn new(context: &egui::Context, renderer: SharedRenderer) -> Self {
        let camera = Camera::of_tree((Vec3::ZERO, Vec3::ONE), 1.0);
        Self {
            renderer: BackgroundRenderer::new(context, renderer),
            camera,
            reframe: true,
            framed_m: None,
            pixels: [1024, 1024],
            triangles: None,
        }
    }

    pub fn reframe(&mut self) {
        self.reframe = true;
    }

    pub fn poll(&mut self, context: &egui::Context) {
        self.renderer.poll(context);
        if let Some(info) = self.renderer.frame_info().filter(|info| !info.is_draft) {
            self.triangles = Some(info.geometry.mesh.triangles());
        }
    }

    pub fn skeleton(&self) -> Option<&Skeleton> {
        self.renderer.frame_info().map(|info| &**info.skeleton())
    }

    /// What the viewport shows, less any highlight.
    pub fn view(&self, settings: &Settings) -> View {
        let mut view = View::new(self.camera, self.pixels);
        view.shading = settings.shading;
        view.leaves = settings.leaves;
        view.wind = if settings.wind_on { settings.wind } else { Wind::default() };
        view
    }

    pub fn show(&mut self, ui: &mut Ui, specimen: Specimen, settings: &Settings, graphs: &mut GraphsPanel) {
        let viewport = Viewport::show(ui, &self.renderer, "Tree view");
        self.pixels = viewport.pixels;
        if let Some(info) = self.renderer.frame_info_mut()
            && info.framed.take().is_some_and(|framed| self.reframe && framed == specimen.species)
        {
            self.camera = info.camera;
            self.reframe = false;
            self.framed_m = Some(size_m(info)).filter(|_| settings.age >= 1.0);
        }
        self.camera.bearing += settings.turntable_degrees(ui);
        if viewport.orbit(ui, &mut self.camera) {
            self.framed_m = None;
        }
        // Until the user moves the camera, it follows an edit that has made the tree far larger or smaller.
        if let Some((info, framed_m)) = self.renderer.frame_info().zip(self.framed_m) {
            let at_rest = settings.age >= 1.0
                && settings.shown_up_to.is_none()
                && !self.renderer.is_busy()
                && !ui.input(|input| input.pointer.any_down());
            self.reframe |= at_rest && !FRAMED_SIZE_RATIOS.contains(&(size_m(info) / framed_m));
        }
        if let (Shape::Light(shape), Some(info)) = (&specimen.species.shape, self.renderer.frame_info()) {
            light_panel::draw_overlay(ui, &viewport, &info.camera, shape, info.geometry.measures.height_m);
        }
        self.annotate(ui, &viewport, settings, graphs, matches!(specimen.species.shape, Shape::Strand(_)));
        viewport.corner(ui, Align::Max, Align::Min, |ui| {
            self.reframe |=
                theme::button(ui, "Reset view", "Frame the whole tree again (F).") || key_pressed(ui, Key::F)
        });

        let mut view = self.view(settings);
        view.highlight = graphs.highlight;
        let moving = settings.is_animated() || ui.input(|input| input.pointer.any_down());
        self.renderer.request(TreeRequest { specimen, reframe: self.reframe }, view, moving);
    }

    fn annotate(
        &self,
        ui: &mut Ui,
        viewport: &Viewport,
        settings: &Settings,
        graphs: &mut GraphsPanel,
        is_strand: bool,
    ) {
        let Some(info) = self.renderer.frame_info() else {
            return viewport.corner(ui, Align::Min, Align::Min, |ui| _ = ui.label("Growing the tree…"));
        };
        let camera = &info.camera;
        let tree = info.geometry.measures;
        let segments = info.geometry.skeleton.segments();
        if settings.scale {
            scale::show(ui, viewport, camera, &tree);
        }

        let ends = |segment: &Segment| {
            Some([viewport.project(camera, segment.base)?, viewport.project(camera, segment.tip())?])
        };
        if let Some(click) = viewport.response.interact_pointer_pos().filter(|_| viewport.response.clicked())
        {
            // How far outside each segment's outline the click is. Within one, the thickest wins.
            let gap = |segment: &Segment| {
                let half_width = segment.radius_m
                    / (segment.base.distance(camera.eye()) * camera.tan_half_fov())
                    * viewport.rect.height()
                    / 2.0;
                Some(distance_to_line(click, ends(segment)?) - 1.5 * half_width)
            };
            let nearest = segments
                .iter()
                .enumerate()
                .filter_map(|(index, segment)| Some((gap(segment)?, index)))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            graphs.picked = nearest.filter(|&(gap, _)| gap < PICK_TOLERANCE).map(|(_, index)| index);
            ui.request_repaint();
        }
        if let Some((segment, line)) = graphs
            .picked
            .and_then(|index| segments.get(index))
            .and_then(|segment| Some((segment, ends(segment)?)))
        {
            let painter = ui.painter_at(viewport.rect);
            painter.line_segment(line, Stroke::new(6.0, egui::Color32::BLACK));
            painter.line_segment(line, Stroke::new(3.5, super::graph::PICKED));
            let text = painter.layout_no_wrap(
                format!("g {}, w {}", segment.g, segment.w),
                egui::FontId::proportional(13.0),
                super::graph::PICKED,
            );
            let place = egui::Rect::from_min_size(line[1] + egui::vec2(10.0, -8.0), text.size());
            painter.rect_filled(place.expand(3.0), 3.0, egui::Color32::from_black_alpha(190));
            painter.galley(place.min, text, super::graph::PICKED);
        }

        viewport.corner(ui, Align::Min, Align::Min, |ui| {
            let triangles = self
                .triangles
                .map(|count| format!("  ·  {} triangles", crate::work::wording::count(count)))
                .unwrap_or_default();
            ui.label(format!("{:.1} m high{triangles}", tree.height_m));
            if tree.lowest_m < -BELOW_GROUND_WARNING_M && is_strand {
                let advice = if settings.age < 1.0 { " at this age" } else { ": see “At the ground”" };
                ui.colored_label(
                    theme::WARNING,
                    format!("Branches go {:.1} m below the ground{advice}.", -tree.lowest_m),
                );
            }
        });
        if let Shading::ByOrder(order) = settings.shading {
            let (title, highest) = if order == Order::Gravelius {
                ("Order g", tree.max_g)
            } else {
                ("Order w", tree.max_w.min(255))
            };
            viewport.corner(ui, Align::Min, Align::Max, |ui| {
                legend::show(
                    ui,
                    title,
                    |t| ramp_colour(&Shading::RAMP, t),
                    |t| (t * highest as f32).to_string(),
                );
            });
        }
    }
}

fn size_m(info: &TreeFrameInfo) -> f32 {
    info.geometry.measures.height_m.max(info.geometry.measures.reach_m).max(1e-3)
}
