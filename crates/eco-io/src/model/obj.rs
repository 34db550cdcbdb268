//! Wavefront OBJ, with its MTL and textures beside it.

use std::io::Write;
use std::path::{Path, PathBuf};

use eco_core::Picture;

use super::{Material, Model, leaf_roughness, opaque, organ_roughness, parts, sidecar_name, write_images};
use crate::{Error, atomic, safe_file_stem, write_bytes};

pub(super) const SIDECAR_SUFFIXES: [&str; 6] =
    ["_bark.png", "_bark_normal.png", "_leaves.png", "_leaves_normal.png", "_leaves_opacity.png", ".mtl"];
const BILLBOARD_SUFFIXES: [&str; 3] = ["_billboard.png", "_billboard_normal.png", "_billboard_opacity.png"];

/// Some importers read opacity from an image's grey and some from its alpha, so it is in both.
fn opacity(picture: &Picture) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| [picture.pixel(x, y)[3]; 4])
}

/// An entry of the MTL. `maps` name its colours, its normals and any opacity.
fn material(
    name: &str,
    roughness: f32,
    colour: &str,
    normals: Option<&str>,
    opacity: Option<&str>,
) -> String {
    // This is the inverse of how Blender reads `Ns`. It takes normals from `map_Bump`, and others from `norm`.
    let shininess = 1000.0 * (1.0 - roughness).powi(2);
    let normals = normals.map_or_else(String::new, |map| format!("map_Bump {map}\nnorm {map}\n"));
    let opacity = opacity.map_or_else(String::new, |map| format!("map_d {map}\n"));
    format!(
        "newmtl {name}\nKd 1 1 1\nKs 0.15 0.15 0.15\nNs {shininess:.0}\nillum 2\nmap_Kd {colour}\n{normals}{opacity}\n"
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
    let [bark, bark_normals, leaves, leaf_normals, leaf_opacity] = &maps;
    let mut materials = material(&format!("{name}_bark"), ROUGH, bark, Some(bark_normals), None)
        + &material(
            &format!("{name}_leaves"),
            leaf_roughness(textures),
            leaves,
            Some(leaf_normals),
            Some(leaf_opacity),
        );
    let mut more_files = Vec::new();
    for (variant, billboard) in
        model.variants.iter().filter_map(|variant| Some((variant, variant.billboard?)))
    {
        let suffixes = BILLBOARD_SUFFIXES.map(|suffix| model.suffix(variant) + suffix);
        let pictures = [&billboard.colours, &billboard.normals, &opacity(&billboard.colours)];
        let maps = write_images(path, &suffixes.each_ref().map(String::as_str), pictures)?;
        let own_name = format!("{name}{}_billboard", model.suffix(variant));
        materials += &material(&own_name, ROUGH, &maps[0], Some(&maps[1]), Some(&maps[2]));
        more_files.extend(maps.map(|map| path.with_file_name(map)));
    }
    let organs = model.organ_materials();
    let organ_names = organs.names();
    for (organ, own) in organs.0.iter().zip(&organ_names) {
        let [colour] = write_images(path, &[&format!("_{own}.png")], [&organ.picture])?;
        let write_holes =
            || write_images(path, &[&format!("_{own}_opacity.png")], [&opacity(&organ.picture)]);
        let holes = organ.component.is_none().then(write_holes).transpose()?.map(|[map]| map);
        materials +=
            &material(&format!("{name}_{own}"), organ_roughness(organ), &colour, None, holes.as_deref());
        more_files.extend([colour].into_iter().chain(holes).map(|map| path.with_file_name(map)));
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
                match material {
                    Material::Bark => writeln!(out, "usemtl {name}_bark"),
                    Material::Leaves => writeln!(out, "usemtl {name}_leaves"),
                    Material::Billboard => writeln!(out, "usemtl {name}{}_billboard", model.suffix(variant)),
                    Material::Organ(organ) => {
                        writeln!(out, "usemtl {name}_{}", organ_names[organs.index(organ)])
                    }
                }?;
                writeln!(out, "s 1")?;
                for corners in part.indices.as_chunks::<3>().0 {
                    let [a, b, c] = corners.map(|index| index as usize + first_index);
                    writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
                }
                first_index += part.vertices.len();
            }
        }
        Ok(())
    })?;
    Ok(more_files)
}
