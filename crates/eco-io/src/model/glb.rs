//! Binary glTF 2.0, with the textures inside.

use std::io::Write;
use std::path::Path;

use eco_core::tree::{Mesh, Vertex};
use glam::{Vec2, Vec3};
use serde_json::{Value, json};

use super::{Material, Model, parts};
use crate::{Error, atomic, image};

const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;

/// The binary chunk, with the views and accessors that describe it.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    fn view(&mut self, bytes: &[u8]) -> usize {
        self.views.push(json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len()}));
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    fn accessor(&mut self, bytes: &[u8], target: u32, component: u32, kind: &str, count: usize) -> usize {
        let view = self.view(bytes);
        self.views[view]["target"] = target.into();
        self.accessors
            .push(json!({"bufferView": view, "componentType": component, "type": kind, "count": count}));
        self.accessors.len() - 1
    }

    fn attribute<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) -> usize {
        let bytes: Vec<u8> = values.flatten().flat_map(f32::to_le_bytes).collect();
        self.accessor(&bytes, ARRAY_BUFFER, FLOAT, &format!("VEC{N}"), bytes.len() / (4 * N))
    }

    fn indices(&mut self, mesh: &Mesh) -> usize {
        // The highest 16-bit value means "restart", so it cannot be an index.
        let (width, component) = if mesh.vertices.len() <= usize::from(u16::MAX) {
            (2, UNSIGNED_SHORT)
        } else {
            (4, UNSIGNED_INT)
        };
        let bytes: Vec<u8> =
            mesh.indices.iter().flat_map(|index| index.to_le_bytes().into_iter().take(width)).collect();
        self.accessor(&bytes, ELEMENT_ARRAY_BUFFER, component, "SCALAR", mesh.indices.len())
    }

    fn primitive(&mut self, material: Material, mesh: &Mesh) -> Value {
        let each = || mesh.vertices.iter();
        let position = self.attribute(each().map(|vertex| vertex.position().to_array()));
        self.accessors[position]["min"] =
            json!(each().map(Vertex::position).fold(Vec3::MAX, Vec3::min).to_array());
        self.accessors[position]["max"] =
            json!(each().map(Vertex::position).fold(Vec3::MIN, Vec3::max).to_array());
        // Wind weights travel as UV sets, which every engine imports; many drop custom attributes.
        let mut attributes = json!({
            "POSITION": position,
            "NORMAL": self.attribute(each().map(|vertex| vertex.normal().to_array())),
            "TEXCOORD_0": self.attribute(each().map(Vertex::uv)),
            "TEXCOORD_1": self.attribute(each().map(Vertex::wind_weights).map(|[lean, limb, ..]| [lean, limb])),
            "TEXCOORD_2": self.attribute(each().map(Vertex::wind_weights).map(|[.., twig, flutter]| [twig, flutter])),
            "COLOR_0": self.attribute(each().map(|vertex| vertex.shaded_tint().to_array())),
        });
        if material == Material::Bark {
            attributes["TANGENT"] = self.attribute(tangents(mesh)).into();
        }
        json!({"attributes": attributes, "indices": self.indices(mesh), "material": material as usize})
    }
}

/// For each vertex, the direction in which u grows, square to its normal.
fn tangents(mesh: &Mesh) -> impl Iterator<Item = [f32; 4]> {
    let mut sums = vec![Vec3::ZERO; mesh.vertices.len()];
    for corners in mesh.indices.as_chunks::<3>().0 {
        let [a, b, c] = corners.map(|index| &mesh.vertices[index as usize]);
        let [to_b, to_c] = [b, c]
            .map(|corner| (corner.position() - a.position(), Vec2::from(corner.uv()) - Vec2::from(a.uv())));
        let tangent = (to_b.0 * to_c.1.y - to_c.0 * to_b.1.y) / to_b.1.perp_dot(to_c.1);
        corners.iter().for_each(|&index| sums[index as usize] += tangent.normalize_or_zero());
    }
    mesh.vertices.iter().zip(sums).map(|(vertex, sum)| {
        let normal = vertex.normal();
        sum.reject_from_normalized(normal)
            .normalize_or(normal.any_orthonormal_vector())
            .extend(1.0)
            .to_array()
    })
}

pub(super) fn write(path: &Path, model: Model<'_>) -> Result<(), Error> {
    let mut buffer = Buffer::default();
    let (mut nodes, mut meshes) = (Vec::new(), Vec::new());
    for (level, mesh) in model.levels.iter().enumerate() {
        let name = model.level_name(model.name, level);
        let primitives: Vec<Value> =
            parts(mesh).map(|(material, part)| buffer.primitive(material, part)).collect();
        nodes.push(json!({"name": name, "mesh": level}));
        meshes.push(json!({"name": name, "primitives": primitives}));
    }
    let mut images = Vec::new();
    for (role, picture) in [
        ("bark", &model.textures.bark),
        ("bark_normal", &model.textures.bark_normals),
        ("leaves", &model.textures.leaf),
    ] {
        let png = image::png(picture).map_err(|error| Error::writing(path, error))?;
        images.push(json!({"name": format!("{}_{role}", crate::safe_file_stem(model.name)), "mimeType": "image/png", "bufferView": buffer.view(&png)}));
    }

    let sampler = |wrap: u32| json!({"magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": wrap, "wrapT": wrap});
    let surface = |texture: usize, roughness: f64| json!({"baseColorTexture": {"index": texture}, "metallicFactor": 0, "roughnessFactor": roughness});
    let document = json!({
        "asset": {"version": "2.0", "generator": concat!("Sylva ", env!("CARGO_PKG_VERSION"))},
        "scene": 0,
        "scenes": [{"name": model.name, "nodes": (0..nodes.len()).collect::<Vec<_>>()}],
        "nodes": nodes,
        "meshes": meshes,
        "materials": [
            {"name": format!("{} bark", model.name), "pbrMetallicRoughness": surface(0, 0.95), "normalTexture": {"index": 1}},
            {"name": format!("{} leaves", model.name), "pbrMetallicRoughness": surface(2, 0.8), "alphaMode": "MASK", "alphaCutoff": 0.5, "doubleSided": true},
        ],
        "textures": [{"source": 0, "sampler": 0}, {"source": 1, "sampler": 0}, {"source": 2, "sampler": 1}],
        "samplers": [sampler(REPEAT), sampler(CLAMP_TO_EDGE)],
        "images": images,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{"byteLength": buffer.bytes.len()}],
    });

    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = u32::try_from(28 + text.len() + buffer.bytes.len())
        .map_err(|_| Error::writing(path, "a GLB cannot pass 4 GB; set a triangle budget"))?;
    atomic::write(path, |out| {
        out.write_all(&[*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].concat())?;
        [(b"JSON", &text), (b"BIN\0", &buffer.bytes)].into_iter().try_for_each(|(kind, chunk)| {
            out.write_all(&[(chunk.len() as u32).to_le_bytes(), *kind].concat())?;
            out.write_all(chunk)
        })
    })
}
