//! A POV-Ray 3.7 scene that renders as it is, or that another scene can include for its `Sylva_Tree`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use eco_core::tree::Mesh;
use glam::Vec3;

use super::{Material, Model, OrganMaterials, parts, write_images};
use crate::{Error, atomic, safe_file_stem};

/// POV-Ray is left-handed, so Z is negated.
fn vector(v: Vec3) -> String {
    format!("<{:.4},{:.4},{:.4}>", v.x, v.y, -v.z)
}

fn list(out: &mut impl Write, name: &str, items: impl ExactSizeIterator<Item = String>) -> io::Result<()> {
    write!(out, "    {name} {{ {}", items.len())?;
    items.into_iter().try_for_each(|item| write!(out, ",\n{item}"))?;
    writeln!(out, " }}")
}

fn mesh(out: &mut impl Write, mesh: &Mesh, image: &str, finish: &str) -> io::Result<()> {
    writeln!(out, "  mesh2 {{")?;
    list(out, "vertex_vectors", mesh.vertices.iter().map(|vertex| vector(vertex.position())))?;
    list(out, "normal_vectors", mesh.vertices.iter().map(|vertex| vector(vertex.normal())))?;
    list(
        out,
        "uv_vectors",
        mesh.vertices.iter().map(|vertex| format!("<{:.4},{:.4}>", vertex.uv()[0], 1.0 - vertex.uv()[1])),
    )?;
    list(
        out,
        "face_indices",
        mesh.indices.as_chunks::<3>().0.iter().map(|[a, b, c]| format!("<{a},{b},{c}>")),
    )?;
    writeln!(
        out,
        "    uv_mapping\n    texture {{ pigment {{ image_map {{ png \"{image}\" interpolate 2 }} }} {finish}\n  }}"
    )
}

pub(super) const SIDECAR_SUFFIXES: [&str; 2] = ["_bark.png", "_leaves.png"];

pub(super) fn write(path: &Path, model: Model<'_>) -> Result<Vec<PathBuf>, Error> {
    let [bark, leaves] = write_images(path, &SIDECAR_SUFFIXES, [&model.textures.bark, &model.textures.leaf])?;
    let tree = &model.variants[0].levels[0];
    let organs = OrganMaterials::of([tree]);
    let mut organ_images = Vec::new();
    for (organ, name) in organs.0.iter().zip(organs.names()) {
        organ_images.extend(write_images(path, &[&format!("_{name}.png")], [&organ.picture])?);
    }
    let (low, high) = tree.bounds();
    let centre = (low + high) / 2.0;
    let size_m = (high - low).max_element().max(0.1);
    atomic::write(path, |out| {
        writeln!(out, "// {}, made with Sylva. Metres, Y up.", safe_file_stem(model.name))?;
        writeln!(out, "// To use the tree alone: #declare Sylva_Tree_Only = true; then #include this file.")?;
        writeln!(out, "#version 3.7;\n#declare Sylva_Tree = union {{")?;
        for (material, part) in parts(tree) {
            match material {
                Material::Bark => mesh(out, &part, &bark, "finish { ambient 0.2 diffuse 0.8 } }")?,
                Material::Organ(organ) => {
                    let diffuse = if organ.is_thin { "0.75, 0.25" } else { "0.8" };
                    let finish = format!(
                        "finish {{ ambient 0.2 diffuse {diffuse} specular {:.2} }} }}",
                        0.5 * organ.gloss
                    );
                    mesh(out, &part, &organ_images[organs.index(organ)], &finish)?
                }
                Material::Leaves | Material::Billboard => {
                    mesh(out, &part, &leaves, "finish { ambient 0.2 diffuse 0.75, 0.25 } }")?
                }
            }
        }
        let eye = centre + Vec3::new(0.0, -0.1, 2.0) * size_m;
        writeln!(
            out,
            "}}\n\n#ifndef (Sylva_Tree_Only)\nglobal_settings {{ assumed_gamma 1.0 max_trace_level 64 }}"
        )?;
        writeln!(
            out,
            "camera {{ location {} right x*image_width/image_height direction 1.6*z look_at {} }}",
            vector(eye),
            vector(centre)
        )?;
        writeln!(
            out,
            "light_source {{ <-600,800,-600> rgb <1.7,1.6,1.4> }}\nlight_source {{ <500,400,-700> rgb <0.25,0.3,0.4> shadowless }}"
        )?;
        writeln!(
            out,
            "sky_sphere {{ pigment {{ gradient y color_map {{ [0 rgb <0.7,0.8,0.9>] [0.5 rgb <0.2,0.38,0.8>] }} }} }}"
        )?;
        writeln!(
            out,
            "plane {{ y, 0 pigment {{ rgb <0.14,0.2,0.07> }} finish {{ ambient 0.2 }} }}\nobject {{ Sylva_Tree }}\n#end"
        )
    })?;
    Ok(organ_images.iter().map(|image| path.with_file_name(image)).collect())
}
