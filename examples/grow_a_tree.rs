//! Gives the beech a weeping habit, and writes it as `weeping-beech.glb`.

use eco_core::tree::{Detail, Polyline, Season, Shape, Skeleton, TreeMesh};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut beech = eco_io::presets::species("beech").ok_or("no built-in beech")?;
    if let Shape::Strand(shape) = &mut beech.shape {
        shape.gravimorphism.g = Polyline(vec![(0.0, 0.0), (1.0, 10.0), (2.0, 70.0)]);
    }
    let skeleton = Skeleton::grow(&beech.shape, 7)?;
    let mesh = TreeMesh::build(&skeleton, &beech.look, Season::Summer, Detail::new(Some(30_000), 0));
    println!("{:.1} m high, {} triangles", skeleton.measure().height_m, mesh.triangles());

    let textures = eco_io::species::textures(&beech.look, Season::Summer)?;
    eco_io::model::write("weeping-beech.glb".as_ref(), "weeping beech", &[mesh], &textures)?;
    Ok(())
}
