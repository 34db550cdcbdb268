//! Grows an L-system, and draws it as `bush.png` with no window.

use std::sync::Arc;

use eco_core::tree::{Detail, LSystemShape, Look, Season, Shape, Skeleton, TreeMesh};
use eco_render::{Camera, Gpu, Renderer, Scene, TreeMaterial, TreeScene, View};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut bush = LSystemShape::default();
    let look = Look::default();
    bush.grammar = "axiom: A\nA -> ! [&FLA] /(120) [&FLA] /(110) [&FLA]".to_owned();
    bush.depth = 7.0;
    bush.angle = 24.0;
    bush.length = 0.3;
    bush.radius = 0.03;
    bush.radius_decrement = 0.004;
    let skeleton = Skeleton::grow(&Shape::LSystem(bush), 1)?;
    let mesh = Arc::new(TreeMesh::build(&skeleton, &look, Season::Summer, Detail::default()));

    let mut renderer = Renderer::new(Gpu::new()?)?;
    let material = TreeMaterial::new(&renderer, &eco_io::species::textures(&look, Season::Summer)?);
    let view = View::new(Camera::of_tree(mesh.bounds(), 1.0), [640, 640]);
    let scene = TreeScene::new(&renderer, mesh, skeleton.measure(), &material)?;
    eco_io::image::write("bush.png".as_ref(), &renderer.render(Scene::Tree(&scene), &view)?.picture)?;
    Ok(())
}
