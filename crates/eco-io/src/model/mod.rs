//! Trees and forests as 3D models for other programs, in metres with Y up.

mod forest_glb;
mod glb;
mod gltf;
mod obj;
mod pov;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use eco_core::Picture;
use eco_core::tree::{Mesh, Textures, TreeMesh};

pub use self::forest_glb::{PlantMeshes, write_forest};
use crate::message::{FileError, WriteError};
use crate::{Error, extension, image, safe_file_stem};

/// The extensions of the model formats.
#[doc(hidden)]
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
fn parts(mesh: &TreeMesh) -> impl Iterator<Item = (Material, Cow<'_, Mesh>)> {
    [(Material::Bark, Cow::Borrowed(&mesh.wood)), (Material::Leaves, Cow::Owned(mesh.foliage_mesh()))]
        .into_iter()
        .filter(|(_, part)| part.triangles() > 0)
}

/// The textures and material files that are written beside a model. Their names have no blank or quote, which
/// some importers cannot parse.
#[doc(hidden)]
pub fn sidecar_files(model: &Path) -> Vec<PathBuf> {
    let stem = safe_file_stem(&model.file_stem().unwrap_or_default().to_string_lossy());
    let (stem, suffixes) = match extension(model).as_str() {
        "obj" => (stem, &obj::SIDECAR_SUFFIXES[..]),
        // POV-Ray 3.7 cannot open a file whose name is not ASCII.
        "pov" => (stem.replace(|c: char| !c.is_ascii(), "_"), &pov::SIDECAR_SUFFIXES[..]),
        _ => return Vec::new(),
    };
    suffixes.iter().map(|suffix| model.with_file_name(format!("{stem}{suffix}"))).collect()
}

/// Writes `pictures` as the first of a model's sidecar files, and gives the names of them all.
fn write_images<const N: usize>(model: &Path, pictures: &[&Picture]) -> Result<[String; N], Error> {
    let files = sidecar_files(model);
    files.iter().zip(pictures).try_for_each(|(file, picture)| image::write(file, picture))?;
    Ok(std::array::from_fn(|index| {
        files[index].file_name().unwrap_or_default().to_string_lossy().into_owned()
    }))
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
        return Err(Error::new(path, WriteError::NoTriangles));
    }
    let model = Model { name, levels, textures };

    match extension(path).as_str() {
        "glb" => glb::write(path, model)?,
        "obj" => obj::write(path, model)?,
        "pov" => pov::write(path, model)?,
        _ => return Err(Error::new(path, FileError::ModelExtension)),
    }
    Ok([vec![path.to_owned()], sidecar_files(path)].concat())
}
