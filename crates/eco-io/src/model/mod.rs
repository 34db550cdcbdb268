//! Trees and forests as 3D models for other programs, in metres with Y up.

mod forest_glb;
mod glb;
mod gltf;
mod obj;
mod pov;

use std::path::{Path, PathBuf};

use eco_core::Picture;
use eco_core::tree::{Billboard, Mesh, Textures, TreeMesh};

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
    billboard: Option<&'a Billboard>,
}

impl Model<'_> {
    /// The name of a level's object. Game engines take `_LOD0`, `_LOD1`… as one object's levels.
    fn level_name(&self, name: &str, level: usize) -> String {
        if self.levels.len() > 1 || self.billboard.is_some() {
            format!("{name}_LOD{level}")
        } else {
            name.to_owned()
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Material {
    Bark,
    Leaves,
    Billboard,
}

impl Material {
    fn name(self) -> &'static str {
        ["bark", "leaves", "billboard"][self as usize]
    }
}

/// The parts of a mesh that have triangles.
fn parts(mesh: &TreeMesh) -> impl Iterator<Item = (Material, Mesh)> + use<> {
    [(Material::Bark, mesh.tinted_wood()), (Material::Leaves, mesh.foliage_mesh())]
        .into_iter()
        .filter(|(_, part)| part.triangles() > 0)
}

/// The textures and material files that are written beside a model.
#[doc(hidden)]
pub fn sidecar_files(model: &Path) -> Vec<PathBuf> {
    let suffixes = match extension(model).as_str() {
        "obj" => &obj::SIDECAR_SUFFIXES[..],
        "pov" => &pov::SIDECAR_SUFFIXES[..],
        _ => &[],
    };
    suffixes.iter().map(|suffix| model.with_file_name(sidecar_name(model, suffix))).collect()
}

/// It has no blank or quote, which some importers cannot parse.
fn sidecar_name(model: &Path, suffix: &str) -> String {
    let stem = safe_file_stem(&model.file_stem().unwrap_or_default().to_string_lossy());
    // POV-Ray 3.7 cannot open a file whose name is not ASCII.
    let stem = if extension(model) == "pov" { stem.replace(|c: char| !c.is_ascii(), "_") } else { stem };
    stem + suffix
}

/// Writes each picture beside a model, and gives their names.
fn write_images<const N: usize>(
    model: &Path,
    suffixes: &[&str],
    pictures: [&Picture; N],
) -> Result<[String; N], Error> {
    let names = std::array::from_fn(|index| sidecar_name(model, suffixes[index]));
    names
        .iter()
        .zip(pictures)
        .try_for_each(|(name, picture)| image::write(&model.with_file_name(name), picture))?;
    Ok(names)
}

/// A normal map without its alpha, which some importers would multiply it by.
fn opaque(normals: &Picture) -> Picture {
    let mut opaque = normals.clone();
    opaque.pixels_mut().iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
    opaque
}

/// The roughness of a leaf, as glTF and Blender mean it.
fn leaf_roughness(textures: &Textures) -> f32 {
    0.85 - 0.4 * textures.leaf_gloss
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
    write_with_billboard(path, name, levels, textures, None)
}

/// [`write()`], with a billboard as the last level of a GLB or an OBJ.
#[doc(hidden)]
pub fn write_with_billboard(
    path: &Path,
    name: &str,
    levels: &[TreeMesh],
    textures: &Textures,
    billboard: Option<&Billboard>,
) -> Result<Vec<PathBuf>, Error> {
    if levels.is_empty() || levels.iter().any(|level| level.triangles() == 0) {
        return Err(Error::new(path, WriteError::NoTriangles));
    }
    let model = Model { name, levels, textures, billboard };
    let mut files = [vec![path.to_owned()], sidecar_files(path)].concat();
    match extension(path).as_str() {
        "glb" => glb::write(path, model)?,
        "obj" => files.extend(obj::write(path, model)?),
        "pov" => pov::write(path, model)?,
        _ => return Err(Error::new(path, FileError::ModelExtension)),
    }
    Ok(files)
}
