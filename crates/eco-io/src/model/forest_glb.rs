//! A growth area as GLB: one mesh of terrain, and a plain node for each plant, which shares its mesh.

use std::path::Path;

use eco_core::forest::{Appearance, Forest, Habitat};
use eco_core::tree::{Textures, TreeMesh};
use glam::{Quat, UVec2, Vec2, Vec3};
use serde_json::json;

use super::gltf::{CLAMPING, Document};
use crate::Error;
use crate::message::WriteError;

/// The most cells along a side of the terrain's mesh.
const TERRAIN_CELLS: f32 = 512.0;

/// The coarsest cell of a small area's mesh.
const MAX_CELL_M: f32 = 4.0;

/// The longer side of the terrain's texture.
const TEXTURE_PIXELS: usize = 2048;

/// The most plants in one file. Few programs can open even this many nodes.
const MAX_PLANTS: usize = 2_000_000;

/// The meshes that are instanced for the plants of one species.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PlantMeshes {
    /// The species' name.
    pub name: String,
    /// A mesh of each of its [`Appearance::skeleton`]s.
    pub shapes: Vec<TreeMesh>,
    /// Their textures.
    pub textures: Textures,
}

/// Writes a forest's growth area and its plants of at least `min_height_m`, with the origin on the ground
/// in the centre. `species` are in the forest's order.
#[doc(hidden)]
pub fn write_forest(
    path: &Path,
    forest: &Forest,
    species: &[PlantMeshes],
    min_height_m: f32,
) -> Result<(), Error> {
    let plants =
        || forest.individuals().filter(|plant| plant.height_m > 0.0 && plant.height_m >= min_height_m);
    if plants().count() > MAX_PLANTS {
        return Err(Error::new(
            path,
            WriteError::TooManyPlants { count: plants().count(), limit: MAX_PLANTS },
        ));
    }
    let habitat = forest.habitat();
    let mut document = Document::new(path);
    let centre = habitat.area().size_m() / 2.0;
    let origin = on_ground(habitat, centre);
    let mut roots = vec![terrain(&mut document, habitat, origin)?];

    for (index, PlantMeshes { name, shapes, textures }) in species.iter().enumerate() {
        let mut own = plants().filter(|plant| usize::from(plant.species) == index).peekable();
        if own.peek().is_none() {
            continue;
        }
        let materials = document.tree_materials(name, textures)?;
        let mut meshes = vec![None; shapes.len()];
        let mut children = Vec::new();
        for (plant, appearance) in own.map(|plant| (plant, Appearance::of(&plant))) {
            let Some(shape) = shapes.get(appearance.shape).filter(|shape| shape.triangles() > 0) else {
                continue;
            };
            let add_mesh = || {
                (
                    document.tree_mesh(&format!("{name} {}", appearance.shape + 1), shape, materials),
                    shape.bounds().1.y.max(0.01),
                )
            };
            let (mesh, own_height_m) = *meshes[appearance.shape].get_or_insert_with(add_mesh);
            let height_m = plant.height_m * appearance.height_scale;
            let foot =
                on_ground(habitat, plant.place) - origin - Vec3::Y * (Appearance::SINK_SHARE * height_m);
            let rotation =
                Quat::from_rotation_y(f32::from(appearance.rotation) / 256.0 * std::f32::consts::TAU);
            children.push(document.node(&json!({
                "name": format!("{name} #{}", plant.id), "mesh": mesh,
                "translation": rounded(foot.to_array(), 1e3), "rotation": rounded(rotation.to_array(), 1e7), "scale": rounded([height_m / own_height_m; 3], 1e6),
            })));
        }
        roots.extend(
            (!children.is_empty()).then(|| document.node(&json!({"name": name, "children": children}))),
        );
    }
    let map = habitat.map_coordinates(centre);
    document.finish(json!({"name": format!("year {}", forest.year()), "nodes": roots, "extras": {"origin": {"x": map.x, "y": map.y, "z": origin.y}}}))
}

fn on_ground(habitat: &Habitat, place: Vec2) -> Vec3 {
    Vec3::new(place.x, habitat.surface_m(place), place.y)
}

/// Keeps the text short.
fn rounded<const N: usize>(numbers: [f32; N], steps_in_one: f64) -> Vec<f64> {
    numbers.map(|number| (f64::from(number) * steps_in_one).round() / steps_in_one).to_vec()
}

fn terrain(document: &mut Document<'_>, habitat: &Habitat, origin: Vec3) -> Result<usize, Error> {
    let size_m = habitat.area().size_m();
    let cell_m = (habitat.site().ground().cell_m().min_element().min(MAX_CELL_M))
        .max(size_m.max_element() / TERRAIN_CELLS);
    let cells = (size_m / cell_m).ceil().as_uvec2().max(UVec2::ONE);
    let row = cells.x + 1;
    let shares = (0..row * (cells.y + 1)).map(|n| UVec2::new(n % row, n / row).as_vec2() / cells.as_vec2());
    let normal = |share: Vec2| {
        let [east, south] = [Vec2::X, Vec2::Y].map(|direction| {
            on_ground(habitat, share * size_m + direction * cell_m)
                - on_ground(habitat, share * size_m - direction * cell_m)
        });
        south.cross(east).normalize_or(Vec3::Y).to_array()
    };
    let corners = (0..row * cells.y).filter(|corner| corner % row < cells.x);
    let indices: Vec<u32> =
        corners.flat_map(|corner| [0, row, row + 1, 0, row + 1, 1].map(|step| corner + step)).collect();
    let primitive = json!({
        "attributes": {
            "POSITION": document.positions(shares.clone().map(|share| on_ground(habitat, share * size_m) - origin)),
            "NORMAL": document.attribute(shares.clone().map(normal)),
            "TEXCOORD_0": document.attribute(shares.map(|share| share.to_array())),
        },
        "indices": document.indices(&indices),
        "material": document.material("terrain", &habitat.site().natural_colour_map(&habitat.area(), TEXTURE_PIXELS, 0.0), CLAMPING, json!({}))?,
    });
    let mesh = document.add("meshes", json!({"name": "terrain", "primitives": [primitive]}));
    Ok(document.node(&json!({"name": "terrain", "mesh": mesh})))
}
