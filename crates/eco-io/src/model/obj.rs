//! Wavefront OBJ, with its MTL and textures beside it.

use std::io::Write;
use std::path::{Path, PathBuf};

use eco_core::Picture;

use super::{Material, Model, leaf_roughness, opaque, parts, sidecar_name, write_images};
use crate::{Error, atomic, safe_file_stem, write_bytes};

pub(super) const SIDECAR_SUFFIXES: [&str; 6] =
    ["_bark.png", "_bark_normal.png", "_leaves.png", "_leaves_normal.png", "_leaves_opacity.png", ".mtl"];
const BILLBOARD_SUFFIXES: [&str; 3] = ["_billboard.png", "_billboard_normal.png", "_billboard_opacity.png"];

/// Some importers read opacity from an image's grey and some from its alpha, so it is in both.
fn opacity(picture: &Picture) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| [picture.pixel(x, y)[3]; 4])
}

/// An entry of the MTL. `maps` name its colours, its normals and any opacity.
fn material(name: &str, kind: Material, roughness: f32, maps: &[String]) -> String {
    // This is the inverse of how Blender reads `Ns`. It takes normals from `map_Bump`, and others from `norm`.
    let shininess = 1000.0 * (1.0 - roughness).powi(2);
    let opacity = maps.get(2).map_or_else(String::new, |map| format!("map_d {map}\n"));
    format!(
        "newmtl {name}_{}\nKd 1 1 1\nKs 0.15 0.15 0.15\nNs {shininess:.0}\nillum 2\nmap_Kd {}\nmap_Bump {normals}\nnorm {normals}\n{opacity}\n",
        kind.name(),
        maps[0],
        normals = maps[1]
    )
}

/// Gives the files of any billboards.
pub(super) fn write(path: &Path, model: Model<'_>) -> Result<Vec<PathBuf>, Error> {
    const ROUGH: f32 = 0.9;
    let name = safe_file_stem(model.name);
    let textures = model.textures;
    let leaf_normals = opaque(&textures.leaf_normals);
    let pictures = [
        &textures.bark,
        &opaque(&textures.bark_normals),
        &textures.leaf,
        &leaf_normals,
        &opacity(&textures.leaf),
    ];
    let maps = write_images(path, &SIDECAR_SUFFIXES, pictures)?;
    let mut materials = material(&name, Material::Bark, ROUGH, &maps[..2])
        + &material(&name, Material::Leaves, leaf_roughness(textures), &maps[2..]);
    let mut billboard_files = Vec::new();
    for (variant, billboard) in
        model.variants.iter().filter_map(|variant| Some((variant, variant.billboard?)))
    {
        let suffixes = BILLBOARD_SUFFIXES.map(|suffix| model.suffix(variant) + suffix);
        let pictures = [&billboard.colours, &billboard.normals, &opacity(&billboard.colours)];
        let maps = write_images(path, &suffixes.each_ref().map(String::as_str), pictures)?;
        materials += &material(&(name.clone() + &model.suffix(variant)), Material::Billboard, ROUGH, &maps);
        billboard_files.extend(maps.map(|map| path.with_file_name(map)));
    }
    let mtl_name = sidecar_name(path, ".mtl");
    write_bytes(&path.with_file_name(&mtl_name), materials.as_bytes())?;

    let spacing_m = model.spacing_m();
    let levels = model.variants.iter().enumerate().flat_map(|(place, variant)| {
        let billboard =
            variant.billboard.map(|billboard| vec![(Material::Billboard, billboard.mesh.clone())]);
        let levels = variant.levels.iter().map(|mesh| parts(mesh).collect()).chain(billboard);
        levels.enumerate().map(move |(level, parts)| (variant, spacing_m * place as f32, level, parts))
    });
    atomic::write(path, |out| {
        writeln!(out, "# Made with Sylva. Metres, Y up.\nmtllib {mtl_name}")?;
        let mut first_index = 1;
        for (variant, east_m, level, parts) in levels {
            writeln!(out, "o {}", model.level_name(&name, variant, level))?;
            for (material, part) in parts {
                for vertex in &part.vertices {
                    let position = vertex.position();
                    let normal = vertex.normal();
                    let [u, v] = vertex.uv();
                    writeln!(
                        out,
                        "v {:.5} {:.5} {:.5}\nvt {u:.4} {:.4}",
                        position.x + east_m,
                        position.y,
                        position.z,
                        1.0 - v
                    )?;
                    writeln!(out, "vn {:.3} {:.3} {:.3}", normal.x, normal.y, normal.z)?;
                }
                let own = if material == Material::Billboard { model.suffix(variant) } else { String::new() };
                writeln!(out, "usemtl {name}{own}_{}\ns 1", material.name())?;
                for corners in part.indices.as_chunks::<3>().0 {
                    let [a, b, c] = corners.map(|index| index as usize + first_index);
                    writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
                }
                first_index += part.vertices.len();
            }
        }
        Ok(())
    })?;
    Ok(billboard_files)
}
