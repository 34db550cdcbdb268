//! A binary glTF 2.0 document, built piece by piece, with its textures inside.

use std::io::Write;
use std::path::Path;

use eco_core::Picture;
use eco_core::tree::{Billboard, Mesh, Textures, TreeMesh};
use glam::{Vec2, Vec3};
use serde_json::{Value, json};

use super::{Material, OrganMaterials, leaf_roughness, opaque, organ_roughness, parts};
use crate::message::WriteError;
use crate::{Error, atomic, image, safe_file_stem};

const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;

/// The file's header, and those of its two chunks.
const HEADER_BYTES: usize = 12 + 2 * 8;

const TRANSMISSION_EXTENSION: &str = "KHR_materials_diffuse_transmission";
const SPECULAR_EXTENSION: &str = "KHR_materials_specular";

/// The share of the light that a leaf lets through, of what it does not absorb.
const LEAF_TRANSMISSION: f32 = 0.35;

/// The fallback for viewers without that extension, whose crowns would be black from below: leaves glow faintly.
const LEAF_GLOW: [f32; 3] = [0.1, 0.09, 0.03];

/// Shading normals follow the crown, and so would mirror the sky at grazing angles all round its edge.
const FOLIAGE_SPECULAR: f32 = 0.3;

/// The indices of the two samplers.
const TILING: usize = 0;
pub(super) const CLAMPING: usize = 1;

pub(super) struct Document<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
    /// The document's lists by name, but for the nodes.
    lists: serde_json::Map<String, Value>,
    /// A forest has too many nodes to hold as values, so they are kept as text.
    nodes: Vec<String>,
}

impl<'a> Document<'a> {
    pub(super) fn new(path: &'a Path) -> Self {
        let mut document = Self { path, bytes: Vec::new(), lists: serde_json::Map::new(), nodes: Vec::new() };
        for wrap in [REPEAT, CLAMP_TO_EDGE] {
            document.add(
                "samplers",
                json!({"magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": wrap, "wrapT": wrap}),
            );
        }
        document
    }

    /// Adds to one of the lists, and gives the new item's index.
    pub(super) fn add(&mut self, list: &str, item: Value) -> usize {
        let list = self.lists.entry(list).or_insert_with(|| json!([])).as_array_mut();
        list.map_or(0, |list| {
            list.push(item);
            list.len() - 1
        })
    }

    pub(super) fn node(&mut self, node: &Value) -> usize {
        self.nodes.push(node.to_string());
        self.nodes.len() - 1
    }

    fn view(&mut self, bytes: &[u8], mut view: Value) -> usize {
        view["buffer"] = 0.into();
        view["byteOffset"] = self.bytes.len().into();
        view["byteLength"] = bytes.len().into();
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    pub(super) fn attribute<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) -> usize {
        let bytes: Vec<u8> = values.flatten().flat_map(f32::to_le_bytes).collect();
        let view = self.view(&bytes, json!({"target": ARRAY_BUFFER}));
        self.add("accessors", json!({"bufferView": view, "componentType": FLOAT, "type": format!("VEC{N}"), "count": bytes.len() / (4 * N)}))
    }

    pub(super) fn positions(&mut self, positions: impl Iterator<Item = Vec3> + Clone) -> usize {
        let index = self.attribute(positions.clone().map(|position| position.to_array()));
        let (min_corner, max_corner) = positions
            .fold((Vec3::MAX, Vec3::MIN), |(min_corner, max_corner), position| {
                (min_corner.min(position), max_corner.max(position))
            });
        let accessor = &mut self.lists["accessors"][index];
        accessor["min"] = json!(min_corner.to_array());
        accessor["max"] = json!(max_corner.to_array());
        index
    }

    pub(super) fn indices(&mut self, indices: &[u32]) -> usize {
        // The highest 16-bit value means primitive restart, so it cannot be an index.
        let (width, component) = if indices.iter().all(|&index| index < u16::MAX.into()) {
            (2, UNSIGNED_SHORT)
        } else {
            (4, UNSIGNED_INT)
        };
        let bytes: Vec<u8> =
            indices.iter().flat_map(|index| index.to_le_bytes().into_iter().take(width)).collect();
        let view = self.view(&bytes, json!({"target": ELEMENT_ARRAY_BUFFER}));
        self.add(
            "accessors",
            json!({"bufferView": view, "componentType": component, "type": "SCALAR", "count": indices.len()}),
        )
    }

    fn texture(&mut self, name: &str, picture: &Picture, sampler: usize) -> Result<usize, Error> {
        let view =
            self.view(&image::png(picture).map_err(|error| Error::writing(self.path, error))?, json!({}));
        let source = self.add(
            "images",
            json!({"name": safe_file_stem(name), "mimeType": "image/png", "bufferView": view}),
        );
        Ok(self.add("textures", json!({"source": source, "sampler": sampler})))
    }

    /// A matte material with a colour texture, and any other `properties`.
    pub(super) fn material(
        &mut self,
        name: &str,
        colour: &Picture,
        sampler: usize,
        mut properties: Value,
    ) -> Result<usize, Error> {
        properties["name"] = name.into();
        properties["pbrMetallicRoughness"] = json!({"baseColorTexture": {"index": self.texture(name, colour, sampler)?}, "metallicFactor": 0, "roughnessFactor": 0.9});
        Ok(self.add("materials", properties))
    }

    /// The materials of a species' bark, leaves and organs.
    pub(super) fn tree_materials(
        &mut self,
        name: &str,
        textures: &Textures,
        organs: OrganMaterials,
    ) -> Result<TreeMaterials, Error> {
        let normals =
            self.texture(&format!("{name} bark normal"), &opaque(&textures.bark_normals), TILING)?;
        let bark = self.material(
            &format!("{name} bark"),
            &textures.bark,
            TILING,
            json!({"normalTexture": {"index": normals}}),
        )?;
        let normals =
            self.texture(&format!("{name} leaves normal"), &opaque(&textures.leaf_normals), CLAMPING)?;
        let properties = json!({"alphaMode": "MASK", "alphaCutoff": 0.5, "doubleSided": textures.two_sided, "normalTexture": {"index": normals}});
        let leaves = self.material(&format!("{name} leaves"), &textures.leaf, CLAMPING, properties)?;

        let material = &mut self.lists["materials"][leaves];
        let colour = material["pbrMetallicRoughness"]["baseColorTexture"].clone();
        material["pbrMetallicRoughness"]["roughnessFactor"] = leaf_roughness(textures).into();
        material["emissiveFactor"] = json!(LEAF_GLOW);
        material["emissiveTexture"] = colour.clone();
        material["extensions"] = json!({
            TRANSMISSION_EXTENSION: {"diffuseTransmissionFactor": LEAF_TRANSMISSION, "diffuseTransmissionColorTexture": colour},
            SPECULAR_EXTENSION: {"specularFactor": FOLIAGE_SPECULAR},
        });
        self.lists.insert("extensionsUsed".into(), json!([TRANSMISSION_EXTENSION, SPECULAR_EXTENSION]));
        let mut of_organs = Vec::new();
        for organ in &organs.0 {
            let mode = if organ.component.is_none() { "MASK" } else { "OPAQUE" };
            let properties = json!({"alphaMode": mode, "doubleSided": true});
            let index =
                self.material(&format!("{name} {}", organ.name), &organ.picture, CLAMPING, properties)?;
            let material = &mut self.lists["materials"][index];
            material["pbrMetallicRoughness"]["roughnessFactor"] = organ_roughness(organ).into();
            if organ.is_thin {
                let colour = material["pbrMetallicRoughness"]["baseColorTexture"].clone();
                material["extensions"] = json!({TRANSMISSION_EXTENSION:
                    {"diffuseTransmissionFactor": LEAF_TRANSMISSION, "diffuseTransmissionColorTexture": colour}});
            }
            of_organs.push(index);
        }
        Ok(TreeMaterials { bark, leaves, organs, of_organs })
    }

    /// A billboard's mesh, with a material of its own.
    pub(super) fn billboard(&mut self, name: &str, billboard: &Billboard) -> Result<usize, Error> {
        let normals = self.texture(&format!("{name} normal"), &billboard.normals, CLAMPING)?;
        let properties =
            json!({"alphaMode": "MASK", "alphaCutoff": 0.5, "normalTexture": {"index": normals}});
        let material = self.material(name, &billboard.colours, CLAMPING, properties)?;
        let primitive = self.primitive(material, &billboard.mesh);
        Ok(self.add("meshes", json!({"name": name, "primitives": [primitive]})))
    }

    /// A tree's mesh, which must have triangles.
    pub(super) fn tree_mesh(&mut self, name: &str, mesh: &TreeMesh, materials: &TreeMaterials) -> usize {
        let primitives: Vec<Value> =
            parts(mesh).map(|(material, part)| self.primitive(materials.index(material), &part)).collect();
        self.add("meshes", json!({"name": name, "primitives": primitives}))
    }

    fn primitive(&mut self, material: usize, mesh: &Mesh) -> Value {
        let each = || mesh.vertices.iter();
        // Wind weights travel as UV sets, which every engine imports; many drop custom attributes.
        let attributes = json!({
            "POSITION": self.positions(each().map(|vertex| vertex.position())),
            "NORMAL": self.attribute(each().map(|vertex| vertex.normal().to_array())),
            "TEXCOORD_0": self.attribute(each().map(|vertex| vertex.uv())),
            "TEXCOORD_1": self.attribute(each().map(|vertex| vertex.wind_weights()).map(|[lean, limb, ..]| [lean, limb])),
            "TEXCOORD_2": self.attribute(each().map(|vertex| vertex.wind_weights()).map(|[.., twig, flutter]| [twig, flutter])),
            "COLOR_0": self.attribute(each().map(|vertex| vertex.shaded_tint().to_array())),
            "TANGENT": self.attribute(tangents(mesh)),
        });
        json!({"attributes": attributes, "indices": self.indices(&mesh.indices), "material": material})
    }

    /// Writes the file, with this as its one scene.
    pub(super) fn finish(mut self, scene: Value) -> Result<(), Error> {
        self.add("scenes", scene);
        self.add("buffers", json!({"byteLength": self.bytes.len()}));
        let asset = json!({"version": "2.0", "generator": concat!("Sylva ", env!("CARGO_PKG_VERSION"))});
        let lists: String = self.lists.iter().map(|(name, list)| format!(",\"{name}\":{list}")).collect();
        let mut text =
            format!("{{\"asset\":{asset},\"scene\":0,\"nodes\":[{}]{lists}}}", self.nodes.join(","))
                .into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let too_large = |_| Error::new(self.path, WriteError::GlbTooLarge);
        let total = u32::try_from(HEADER_BYTES + text.len() + self.bytes.len()).map_err(too_large)?;
        atomic::write(self.path, |out| {
            out.write_all(&[*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].concat())?;
            [(b"JSON", &text), (b"BIN\0", &self.bytes)].into_iter().try_for_each(|(kind, chunk)| {
                out.write_all(&[(chunk.len() as u32).to_le_bytes(), *kind].concat())?;
                out.write_all(chunk)
            })
        })
    }
}

/// For each vertex, the direction in which u grows, orthogonal to its normal, and the handedness of its frame.
fn tangents(mesh: &Mesh) -> impl Iterator<Item = [f32; 4]> {
    let mut sums = vec![[Vec3::ZERO; 2]; mesh.vertices.len()];
    for corners in mesh.indices.as_chunks::<3>().0 {
        let [a, b, c] = corners.map(|index| &mesh.vertices[index as usize]);
        let [to_b, to_c] = [b, c]
            .map(|corner| (corner.position() - a.position(), Vec2::from(corner.uv()) - Vec2::from(a.uv())));
        let area = to_b.1.perp_dot(to_c.1);
        let right = ((to_b.0 * to_c.1.y - to_c.0 * to_b.1.y) / area).normalize_or_zero();
        let up = ((to_b.0 * to_c.1.x - to_c.0 * to_b.1.x) / area).normalize_or_zero();
        for &index in corners {
            sums[index as usize][0] += right;
            sums[index as usize][1] += up;
        }
    }
    mesh.vertices.iter().zip(sums).map(|(vertex, [right, up])| {
        let normal = vertex.normal();
        let tangent = right.reject_from_normalized(normal).normalize_or(normal.any_orthonormal_vector());
        tangent.extend(if normal.cross(tangent).dot(up) < 0.0 { -1.0 } else { 1.0 }).to_array()
    })
}

/// The indices of a species' materials in a document.
pub(super) struct TreeMaterials {
    bark: usize,
    leaves: usize,
    organs: OrganMaterials,
    of_organs: Vec<usize>,
}

impl TreeMaterials {
    fn index(&self, material: Material<'_>) -> usize {
        match material {
            Material::Bark => self.bark,
            Material::Leaves | Material::Billboard => self.leaves,
            Material::Organ(organ) => self.of_organs[self.organs.index(organ)],
        }
    }
}
