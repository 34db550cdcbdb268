//! The viewport of the Tree workspace: its camera, its labels, and branch picking.

use eco_core::tree::{Order, Shape, Skeleton};
use eco_core::{Species, ramp_colour};
use eco_render::{Camera, Shading, View, Wind};
use egui::{Align, Key, Stroke, Ui};
use glam::Vec3;

use super::components::ComponentEditor;
use super::fitting::Fitter;
use super::graphs_panel::GraphsPanel;
use super::limb_tools::ShownTree;
use super::photograph::Photograph;
use super::settings::Settings;
use super::size_tools::Plane;
use super::tools::{Tool, Tools};
use super::{light_panel, scale};
use crate::window::background_renderer::BackgroundRenderer;
use crate::window::tree_renderer::{TreeFrameInfo, TreeRenderer, TreeRequest};
use crate::window::viewport::{Viewport, key_pressed};
use crate::window::{legend, theme};
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::Specimen;
use eco_core::tree::components::ComponentGraph;

use crate::language::{fixed, grouped};

/// The camera follows an edit that takes the tree's size, relative to the framed size, out of this range.
const FRAMED_SIZE_RATIOS: std::ops::Range<f32> = 0.55..1.2;
/// Branches that go deeper below the ground than this get a warning.
const BELOW_GROUND_WARNING_M: f32 = 0.1;

/// What is shown or used in the viewport, beside the tree.
pub struct Overlays<'a> {
    pub graphs: &'a mut GraphsPanel,
    pub tools: &'a mut Tools,
    pub fitter: &'a mut Fitter,
    pub photograph: Option<&'a Photograph>,
    /// The editor of the plant or the organ that is shown, if that is made of components.
    pub components: Option<(&'a mut ComponentEditor, ComponentGraph)>,
}

pub struct TreeViewport {
    is_software: bool,
    pub renderer: BackgroundRenderer<TreeRenderer>,
    camera: Camera,
    /// Whether the render thread is to choose the camera, since only it knows the tree's size.
    reframe: bool,
    /// The size of the tree that the camera was chosen for, unless the user has moved it since.
    framed_m: Option<f32>,
    pixels: [u32; 2],
    /// The species of the last request.
    requested: Option<Species>,
    /// The triangles of the last mesh that was not a draft.
    triangles: Option<usize>,
}

impl TreeViewport {
    pub fn new(context: &egui::Context, renderer: SharedRenderer, is_software: bool) -> Self {
        let camera = Camera::of_tree((Vec3::ZERO, Vec3::ONE), 1.0);
        Self {
            is_software,
            renderer: BackgroundRenderer::new(context, renderer),
            camera,
            reframe: true,
            framed_m: None,
            pixels: [1024, 1024],
            requested: None,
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

    pub fn request(&mut self, context: &egui::Context, specimen: Specimen, view: View, is_moving: bool) {
        let is_new = self.requested.as_ref().is_some_and(|last| *last != specimen.species);
        self.requested = Some(specimen.species.clone());
        self.renderer.request(TreeRequest { specimen, reframe: self.reframe }, view, is_moving);
        if is_new && self.is_software {
            self.renderer.await_picture(context);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, species: &mut Species, settings: &Settings, overlays: Overlays<'_>) {
        let Overlays { graphs, tools, fitter, photograph, components } = overlays;
        let viewport = Viewport::show_over(ui, &self.renderer, tr!("tree-view-tree-view"), |ui, viewport| {
            let shown = photograph.zip(self.renderer.frame_info());
            shown.into_iter().for_each(|(photograph, info)| photograph.paint(ui, viewport, &info.camera));
        });
        self.pixels = viewport.pixels;
        let is_grown = species.individual.age >= 1.0;
        if let Some(info) = self.renderer.frame_info_mut()
            && info.framed.take().is_some_and(|framed| self.reframe && Some(framed) == self.requested)
        {
            self.camera = info.camera;
            self.reframe = false;
            self.framed_m = Some(size_m(info)).filter(|_| is_grown);
        }
        let is_drag_taken =
            self.renderer.frame_info().is_some_and(|info| tools.apply(ui, &viewport, info, species));
        self.camera.bearing += settings.turntable_degrees(ui);
        if viewport.orbit(ui, &mut self.camera, !is_drag_taken) {
            self.framed_m = None;
        }
        // Until the user moves the camera, it follows an edit that has made the tree far larger or smaller.
        if let Some((info, framed_m)) = self.renderer.frame_info().zip(self.framed_m) {
            let at_rest = is_grown
                && photograph.is_none()
                && !fitter.is_running()
                && settings.shown_up_to.is_none()
                && !self.renderer.is_busy()
                && !ui.input(|input| input.pointer.any_down());
            self.reframe |= at_rest && !FRAMED_SIZE_RATIOS.contains(&(size_m(info) / framed_m));
        }
        if let (Shape::Light(shape), Some(info)) = (&species.shape, self.renderer.frame_info()) {
            light_panel::draw_overlay(ui, &viewport, &info.camera, shape, info.geometry.measures.height_m);
        }
        self.annotate(ui, &viewport, settings, species);
        if let Some(info) = self.renderer.frame_info() {
            let tree = ShownTree { viewport: &viewport, camera: &info.camera, skeleton: info.skeleton() };
            match components {
                _ if tools.tool != Tool::Orbit => {}
                Some((editor, graph)) => editor.overlay(ui, &tree, &graph),
                None => pick_branch(ui, &tree, graphs),
            }
            fitter.outline.iter().for_each(|outline| {
                Plane { viewport: &viewport, camera: &info.camera }.paint_outline(ui, outline)
            });
        }
        if fitter.is_running() || fitter.outline.is_some() {
            viewport.corner(ui, Align::Center, Align::Max, |ui| fitter.status(ui));
        } else if let Some(hint) = tools.hint() {
            viewport.corner(ui, Align::Center, Align::Max, |ui| _ = ui.label(hint));
        }
        viewport.corner(ui, Align::Max, Align::Min, |ui| {
            self.reframe |=
                theme::button(ui, tr!("common-reset-view"), tr!("tree-view-frame-whole-tree-again"))
                    || key_pressed(ui, Key::F)
        });
    }

    fn annotate(&self, ui: &mut Ui, viewport: &Viewport, settings: &Settings, species: &Species) {
        let Some(info) = self.renderer.frame_info() else {
            return viewport
                .corner(ui, Align::Min, Align::Min, |ui| _ = ui.label(tr!("tree-view-growing-tree")));
        };
        let camera = &info.camera;
        let tree = info.geometry.measures;
        if settings.scale {
            scale::show(ui, viewport, camera, &tree);
        }
        viewport.corner(ui, Align::Min, Align::Min, |ui| {
            let triangles = self
                .triangles
                .map(|count| "\n".to_owned() + &tr!("tree-view-triangles", count = grouped(count)))
                .unwrap_or_default();
            let [high_m, wide_m] = [info.geometry.extents.high.y, info.geometry.extents.width_m()];
            ui.label(if high_m.max(wide_m) < 1.0 {
                tr!(
                    "tree-view-cm-high-cm-wide",
                    high = fixed(100.0 * high_m, 0),
                    wide = fixed(100.0 * wide_m, 0)
                ) + &triangles
            } else {
                tr!("tree-view-m-high-m-wide", high = fixed(high_m, 1), wide = fixed(wide_m, 1)) + &triangles
            });
            if tree.lowest_m < -BELOW_GROUND_WARNING_M && matches!(species.shape, Shape::Strand(_)) {
                let depth = -tree.lowest_m;
                let warning = if species.individual.age < 1.0 {
                    tr!("tree-view-branches-go-m-below-ground", depth = fixed(depth, 1))
                } else {
                    tr!("tree-view-branches-go-m-below", depth = fixed(depth, 1))
                };
                theme::warning(ui, warning);
            }
        });
        if let Shading::ByOrder(order) = settings.shading {
            let (title, highest) = if order == Order::Gravelius {
                (tr!("tree-view-order-g"), tree.max_g)
            } else {
                (tr!("tree-view-order-w"), tree.max_w.min(255))
            };
            viewport.corner(ui, Align::Min, Align::Max, |ui| {
                legend::show(
                    ui,
                    title,
                    |t| ramp_colour(&Shading::RAMP, t),
                    |t| decimal!("{}", t * highest as f32),
                );
            });
        }
    }
}

/// A click picks a branch, whose orders the graphs then show.
fn pick_branch(ui: &Ui, tree: &ShownTree<'_>, graphs: &mut GraphsPanel) {
    let response = &tree.viewport.response;
    if let Some(click) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        graphs.picked = tree.pick(click, false);
        ui.request_repaint();
    }
    let picked = graphs.picked.and_then(|index| tree.skeleton.segments().get(index));
    if let Some((segment, line)) = picked.and_then(|segment| Some((segment, tree.ends(segment)?))) {
        let painter = ui.painter_at(tree.viewport.rect);
        painter.line_segment(line, Stroke::new(6.0, egui::Color32::BLACK));
        painter.line_segment(line, Stroke::new(3.5, super::graph::PICKED));
        let text = format!("g {}, w {}", segment.g, segment.w);
        tree.viewport.tag(
            ui,
            line[1] + egui::vec2(10.0, 0.0),
            egui::Align2::LEFT_CENTER,
            text,
            super::graph::PICKED,
        );
    }
}

fn size_m(info: &TreeFrameInfo) -> f32 {
    info.geometry.measures.height_m.max(info.geometry.measures.reach_m).max(1e-3)
}
