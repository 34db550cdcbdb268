//! Trees and forests as 3D models for other programs, in metres with Y up.

mod forest_glb;
mod glb;
mod gltf;
mod obj;
mod pov;

use std::path::{Path, PathBuf};

use eco_core::Picture;
use eco_core::tree::{Mesh, Textures, TreeMesh};

pub use self::forest_glb::{PlantMeshes, write_forest};
use crate::{Error, extension, image, safe_file_stem};

/// The extensions of the model formats.
pub const EXTENSIONS: &[&str] = &["glb", "obj", "pov"];

/// A tree to be written.
#[derive(Clone, Copy)]
struct Model<'a> {
    name: &'a str,
    levels: &'a [TreeMesh],
    textures: &'a Textures,
}

impl Model<'_> {
    /// The name of a level's object. Game engines take `_LOD0`, `_LOD1`… as one object's levels.
    fn level_name(&self, name: &str, level: usize) -> String {
        if self.levels.len() > 1 { format!("{name}_LOD{level}") } else { name.to_owned() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Material {
    Bark,
    Leaves,
}

impl Material {
    fn name(self) -> &'static str {
        ["bark", "leaves"][self as usize]
    }
}

/// The parts of a mesh that have triangles.
fn parts(mesh: &TreeMesh) -> impl Iterator<Item = (Material, &Mesh)> {
    [(Material::Bark, &mesh.wood), (Material::Leaves, &mesh.foliage)]
        .into_iter()
        .filter(|(_, part)| part.triangles() > 0)
}

/// The files that go beside a model. Their names hold no blank or quote, which importers stumble on.
struct Companions<'a> {
    model: &'a Path,
    written: Vec<PathBuf>,
}

impl Companions<'_> {
    /// Reserves a companion and gives its name.
    fn add(&mut self, ending: &str) -> (String, PathBuf) {
        let name = safe_file_stem(&self.model.file_stem().unwrap_or_default().to_string_lossy()) + ending;
        let path = self.model.with_file_name(&name);
        self.written.push(path.clone());
        (name, path)
    }

    fn add_image(&mut self, role: &str, picture: &Picture) -> Result<String, Error> {
        let (name, path) = self.add(&format!("_{role}.png"));
        image::write(&path, picture).map(|()| name)
    }
}

/// Writes a tree, with the foot of its trunk at the origin, in the format that the extension names.
/// Gives every file that it wrote.
///
/// `levels` are its levels of detail, finest first. POV-Ray takes only the first.
pub fn write(
    path: &Path,
    name: &str,
    levels: &[TreeMesh],
    textures: &Textures,
) -> Result<Vec<PathBuf>, Error> {
    if levels.is_empty() || levels.iter().any(|level| level.triangles() == 0) {
        return Err(Error::writing(path, "the tree has no triangles; give it an age, a thickness or leaves"));
    }
    let model = Model { name, levels, textures };
    let mut companions = Companions { model: path, written: vec![path.to_owned()] };
    match extension(path).as_str() {
        "glb" => glb::write(path, model)?,
        "obj" => obj::write(path, model, &mut companions)?,
        "pov" => pov::write(path, model, &mut companions)?,
        _ => return Err(Error::new(path, "a model's name must end in .glb, .obj or .pov")),
    }
    Ok(companions.written)
}
