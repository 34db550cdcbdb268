//! Trees and forests as 3D models for other programs, in metres with Y up.

mod forest_glb;
mod glb;
mod gltf;
mod obj;
mod pov;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use eco_core::Picture;
use eco_core::tree::organs::Material as OrganMaterial;
use eco_core::tree::{Billboard, Mesh, Textures, TreeMesh};

pub use self::forest_glb::{PlantMeshes, write_forest};
use crate::message::{FileError, WriteError};
use crate::{Error, extension, image, safe_file_stem};

/// The extensions of the model formats.
#[doc(hidden)]
pub const EXTENSIONS: &[&str] = &["glb", "obj", "pov"];

/// One individual of a model.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Variant<'a> {
    /// Its random seed, by which it is named if there are several.
    pub seed: u64,
    /// Its levels of detail, finest first.
    pub levels: &'a [TreeMesh],
    /// Its last level.
    pub billboard: Option<&'a Billboard>,
}

/// The trees to be written, which share their textures.
#[derive(Clone, Copy)]
struct Model<'a> {
    name: &'a str,
    variants: &'a [Variant<'a>],
    textures: &'a Textures,
}

impl Model<'_> {
    fn organ_materials(&self) -> OrganMaterials {
        OrganMaterials::of(self.variants.iter().flat_map(|variant| variant.levels))
    }

    /// What tells a variant's names from those of the others.
    fn suffix(&self, variant: &Variant<'_>) -> String {
        if self.variants.len() > 1 { format!("_{}", variant.seed) } else { String::new() }
    }

    /// The name of a level's object. Game engines take `_LOD0`, `_LOD1`… as one object's levels.
    fn level_name(&self, name: &str, variant: &Variant<'_>, level: usize) -> String {
        let has_levels = variant.levels.len() > 1 || variant.billboard.is_some();
        name.to_owned()
            + &self.suffix(variant)
            + &if has_levels { format!("_LOD{level}") } else { String::new() }
    }

    /// The distance between variants, which stand in a row from west to east.
    fn spacing_m(&self) -> f32 {
        let widths_m = self.variants.iter().map(|variant| variant.levels[0].top_and_width_m()[1]);
        (1.1 * widths_m.fold(0.0, f32::max)).ceil()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Material<'a> {
    Bark,
    Leaves,
    Billboard,
    Organ(&'a OrganMaterial),
}

/// The organs' materials in a file. Levels of detail and individuals share those that are alike.
#[derive(Default)]
struct OrganMaterials(Vec<OrganMaterial>);

impl OrganMaterials {
    fn of<'a>(meshes: impl IntoIterator<Item = &'a TreeMesh>) -> Self {
        let mut materials = Self::default();
        for material in meshes.into_iter().flat_map(|mesh| &mesh.organs.materials) {
            if !materials.0.contains(material) {
                materials.0.push(material.clone());
            }
        }
        materials
    }

    fn index(&self, material: &OrganMaterial) -> usize {
        self.0.iter().position(|other| other == material).unwrap_or_default()
    }

    /// A name for each that is safe in a file's name, and is no other material's.
    fn names(&self) -> Vec<String> {
        let mut taken = HashSet::from(RESERVED_NAMES.map(String::from));
        let name = |material: &OrganMaterial| {
            let wanted = safe_file_stem(&material.name).replace(|c: char| !c.is_ascii(), "_").to_lowercase();
            let mut names =
                std::iter::once(wanted.clone()).chain((2..).map(|number| format!("{wanted}_{number}")));
            names.find(|name| !name.ends_with("_opacity") && taken.insert(name.clone())).unwrap_or_default()
        };
        self.0.iter().map(name).collect()
    }
}

/// What the other materials and their images are called.
const RESERVED_NAMES: [&str; 6] =
    ["bark", "bark_normal", "leaves", "leaves_normal", "billboard", "billboard_normal"];

fn organ_roughness(material: &OrganMaterial) -> f32 {
    0.9 - 0.65 * material.gloss
}

/// The parts of a mesh that have triangles.
fn parts(mesh: &TreeMesh) -> impl Iterator<Item = (Material<'_>, Mesh)> {
    [(Material::Bark, mesh.tinted_wood()), (Material::Leaves, mesh.foliage_mesh())]
        .into_iter()
        .chain(mesh.organs.meshes().into_iter().map(|(material, part)| (Material::Organ(material), part)))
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
    write_variants(path, name, &[Variant { seed: 1, levels, billboard: None }], textures)
}

/// [`write()`] for several individuals, each with any billboard as its last level. POV-Ray takes only the first.
#[doc(hidden)]
pub fn write_variants(
    path: &Path,
    name: &str,
    variants: &[Variant<'_>],
    textures: &Textures,
) -> Result<Vec<PathBuf>, Error> {
    let is_empty = |variant: &Variant<'_>| {
        variant.levels.is_empty() || variant.levels.iter().any(|level| level.triangles() == 0)
    };
    if variants.is_empty() || variants.iter().any(is_empty) {
        return Err(Error::new(path, WriteError::NoTriangles));
    }
    let model = Model { name, variants, textures };
    let mut files = [vec![path.to_owned()], sidecar_files(path)].concat();
    match extension(path).as_str() {
        "glb" => glb::write(path, model)?,
        "obj" => files.extend(obj::write(path, model)?),
        "pov" => files.extend(pov::write(path, model)?),
        _ => return Err(Error::new(path, FileError::ModelExtension)),
    }
    Ok(files)
}
