//! Wavefront OBJ, with its MTL and textures beside it.

use std::io::Write;
use std::path::Path;

use eco_core::Picture;

use super::{Model, parts, write_images};
use crate::{Error, atomic, safe_file_stem, write_bytes};

pub(super) const SIDECAR_SUFFIXES: [&str; 5] =
    ["_bark.png", "_bark_normal.png", "_leaves.png", "_leaves_opacity.png", ".mtl"];

pub(super) fn write(path: &Path, model: Model<'_>) -> Result<(), Error> {
    let name = safe_file_stem(model.name);
    let textures = model.textures;
    let card = &model.textures.leaf;
    // Some importers read opacity from an image's grey and some from its alpha, so it is in both.
    let opacity = Picture::from_fn(card.width(), card.height(), |x, y| [card.pixel(x, y)[3]; 4]);
    let [bark, normals, leaves, opacity, mtl_name] =
        write_images(path, &[&textures.bark, &textures.bark_normals, card, &opacity])?;
    let matte = "Kd 1 1 1\nKs 0.05 0.05 0.05\nNs 10\nillum 2";
    let materials = format!(
        "newmtl {name}_bark\n{matte}\nmap_Kd {bark}\nnorm {normals}\n\nnewmtl {name}_leaves\n{matte}\nmap_Kd {leaves}\nmap_d {opacity}\n"
    );
    write_bytes(&path.with_file_name(&mtl_name), materials.as_bytes())?;

    atomic::write(path, |out| {
        writeln!(out, "# Made with Sylva. Metres, Y up.\nmtllib {mtl_name}")?;
        let mut first_index = 1;
        for (level, mesh) in model.levels.iter().enumerate() {
            writeln!(out, "o {}", model.level_name(&name, level))?;
            for (material, part) in parts(mesh) {
                for vertex in &part.vertices {
                    let position = vertex.position();
                    let normal = vertex.normal();
                    let [u, v] = vertex.uv();
                    writeln!(
                        out,
                        "v {:.5} {:.5} {:.5}\nvt {u:.4} {:.4}",
                        position.x,
                        position.y,
                        position.z,
                        1.0 - v
                    )?;
                    writeln!(out, "vn {:.3} {:.3} {:.3}", normal.x, normal.y, normal.z)?;
                }
                writeln!(out, "usemtl {name}_{}\ns 1", material.name())?;
                for corners in part.indices.as_chunks::<3>().0 {
                    let [a, b, c] = corners.map(|index| index as usize + first_index);
                    writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
                }
                first_index += part.vertices.len();
            }
        }
        Ok(())
    })
}
