//! A growth area as GLB: one mesh of terrain, and a plain node for each plant, which shares its mesh.
//!
//! A node can only scale its mesh. That gives a tree of the calibrated model its height and its crown radius,
//! and the mesh is that of its class of crown base and girth.

use std::collections::BTreeMap;
use std::path::Path;

use eco_core::Species;
use eco_core::forest::{Appearance, Forest, Habitat, Individual, ModelKind};
use eco_core::tree::{Deformation, Detail, Proportions, RestShape, Season, Textures, TreeMesh};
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

/// The width of a class of crown base, as a share of the tree's height.
const CROWN_BASE_STEP: f32 = 0.15;

/// The ratio between classes of girth, which is the trunk's diameter over the crown's radius.
const GIRTH_STEP: f32 = 1.4;

/// The meshes that are instanced for the plants of one species.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PlantMeshes {
    name: String,
    shapes: [TreeMesh; Appearance::SHAPES],
    rest_shapes: [RestShape; Appearance::SHAPES],
    textures: Textures,
}

/// The trees that share a mesh.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MeshClass {
    shape: usize,
    crown_base: u8,
    girth: i8,
}

impl MeshClass {
    fn of(shape: usize, tree: &Proportions) -> Self {
        Self {
            shape,
            crown_base: (tree.crown_base_m / tree.height_m / CROWN_BASE_STEP) as u8,
            girth: (tree.trunk_diameter_m / tree.crown_radius_m).log(GIRTH_STEP).round() as i8,
        }
    }
}

/// The proportions of a class's mesh: its trees' mean height and crown radius, and the middle of their ranges of
/// crown base and girth.
fn typical_proportions(trees: &[(Individual, Proportions)]) -> Proportions {
    let values = |value: fn(&Proportions) -> f32| trees.iter().map(move |(_, tree)| value(tree));
    let mean = |value| values(value).sum::<f32>() / trees.len() as f32;
    let range = |value| [values(value).fold(f32::MAX, f32::min), values(value).fold(0.0, f32::max)];
    let height_m = mean(|tree| tree.height_m);
    let crown_radius_m = mean(|tree| tree.crown_radius_m);
    let [lowest, highest] = range(|tree| tree.crown_base_m / tree.height_m);
    let [thinnest, thickest] = range(|tree| tree.trunk_diameter_m / tree.crown_radius_m);
    Proportions {
        height_m,
        crown_base_m: height_m * lowest.midpoint(highest),
        crown_radius_m,
        trunk_diameter_m: crown_radius_m * (thinnest * thickest).sqrt(),
    }
}

/// One plant's node, but for its place.
struct PlantNode {
    plant: Individual,
    mesh: usize,
    scale: Vec3,
    sunk_m: f32,
}

impl PlantMeshes {
    /// Meshes each of a species' shapes, with at most `triangle_budget` triangles.
    pub fn new(
        species: &Species,
        textures: Textures,
        season: Season,
        triangle_budget: u32,
    ) -> Result<Self, eco_core::Error> {
        let skeletons = Appearance::skeletons(species)?;
        let detail = Detail::new(Some(triangle_budget), 0);
        Ok(Self {
            name: species.name.clone(),
            shapes: skeletons.each_ref().map(|skeleton| {
                TreeMesh::with_organs(skeleton, &species.look, &species.organs, season.into(), detail)
            }),
            rest_shapes: skeletons.each_ref().map(|skeleton| RestShape::measure(skeleton, &species.look)),
            textures,
        })
    }

    /// The classic model's plants, each a uniformly scaled shape.
    fn scaled_nodes(
        &self,
        plants: impl Iterator<Item = Individual>,
        mut add_mesh: impl FnMut(&str, &TreeMesh) -> usize,
    ) -> Vec<PlantNode> {
        let mut meshes = [None; Appearance::SHAPES];
        let node = |plant: Individual| {
            let appearance = Appearance::of(&plant);
            let shape = Some(&self.shapes[appearance.shape]).filter(|shape| shape.triangles() > 0)?;
            let (mesh, own_height_m) = *meshes[appearance.shape].get_or_insert_with(|| {
                let name = format!("{} {}", self.name, appearance.shape + 1);
                (add_mesh(&name, shape), shape.bounds().1.y.max(0.01))
            });
            let height_m = plant.height_m * appearance.height_scale;
            let scale = Vec3::splat(height_m / own_height_m);
            Some(PlantNode { plant, mesh, scale, sunk_m: Appearance::SINK_SHARE * height_m })
        };
        plants.filter_map(node).collect()
    }

    /// The calibrated model's trees, with a deformed shape for each class.
    fn deformed_nodes(
        &self,
        plants: impl Iterator<Item = Individual>,
        mut add_mesh: impl FnMut(&str, &TreeMesh) -> usize,
    ) -> Vec<PlantNode> {
        let mut classes = BTreeMap::<MeshClass, Vec<_>>::new();
        for plant in plants {
            let shape = Appearance::nearest_shape(&plant, &self.rest_shapes);
            let proportions = Appearance::proportions(&plant, &self.rest_shapes[shape]);
            classes.entry(MeshClass::of(shape, &proportions)).or_default().push((plant, proportions));
        }
        classes.retain(|class, _| self.shapes[class.shape].triangles() > 0);
        let mut nodes = Vec::new();
        for (number, (class, trees)) in (1..).zip(classes) {
            let typical = typical_proportions(&trees);
            let deformation = Deformation::new(&self.rest_shapes[class.shape], typical);
            let mesh = add_mesh(
                &format!("{} {number}", self.name),
                &self.shapes[class.shape].deformed(&deformation),
            );
            nodes.extend(trees.into_iter().map(|(plant, tree)| {
                let width_scale = tree.crown_radius_m / typical.crown_radius_m;
                let scale = Vec3::splat(width_scale).with_y(tree.height_m / typical.height_m);
                PlantNode { plant, mesh, scale, sunk_m: 0.0 }
            }));
        }
        nodes
    }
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

    for (index, meshes) in species.iter().enumerate() {
        let name = &meshes.name;
        let mut own = plants().filter(|plant| usize::from(plant.species) == index).peekable();
        if own.peek().is_none() {
            continue;
        }
        let materials =
            document.tree_materials(name, &meshes.textures, super::OrganMaterials::of(&meshes.shapes))?;
        let add_mesh = |name: &str, mesh: &TreeMesh| document.tree_mesh(name, mesh, &materials);
        let nodes = match forest.model() {
            ModelKind::Classic => meshes.scaled_nodes(own, add_mesh),
            ModelKind::Calibrated => meshes.deformed_nodes(own, add_mesh),
        };
        let mut children = Vec::new();
        for PlantNode { plant, mesh, scale, sunk_m } in nodes {
            let foot = on_ground(habitat, plant.place) - origin - Vec3::Y * sunk_m;
            let turn = f32::from(Appearance::of(&plant).rotation) / 256.0;
            let rotation = Quat::from_rotation_y(turn * std::f32::consts::TAU);
            children.push(document.node(&json!({
                "name": format!("{name} #{}", plant.id), "mesh": mesh,
                "translation": rounded(foot.to_array(), 1e3), "rotation": rounded(rotation.to_array(), 1e7), "scale": rounded(scale.to_array(), 1e6),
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
