//! Trees as GLB: a node for each level of detail, and over those one for each of several individuals.

use std::path::Path;

use serde_json::json;

use super::Model;
use super::gltf::Document;
use crate::Error;

pub(super) fn write(path: &Path, model: Model<'_>) -> Result<(), Error> {
    let mut document = Document::new(path);
    let materials = document.tree_materials(model.name, model.textures, model.organ_materials())?;
    let spacing_m = model.spacing_m();
    let mut roots = Vec::new();
    for (place, variant) in model.variants.iter().enumerate() {
        let add_level = |(level, mesh)| {
            let name = model.level_name(model.name, variant, level);
            let mesh = document.tree_mesh(&name, mesh, &materials);
            document.node(&json!({"name": name, "mesh": mesh}))
        };
        let mut nodes: Vec<usize> = variant.levels.iter().enumerate().map(add_level).collect();
        if let Some(billboard) = variant.billboard {
            let name = model.level_name(model.name, variant, nodes.len());
            let mesh = document.billboard(&name, billboard)?;
            nodes.push(document.node(&json!({"name": name, "mesh": mesh})));
        }
        if model.variants.len() > 1 {
            let name = format!("{} {}", model.name, variant.seed);
            nodes = vec![document.node(
                &json!({"name": name, "children": nodes, "translation": [spacing_m * place as f32, 0, 0]}),
            )];
        }
        roots.extend(nodes);
    }
    document.finish(json!({"name": model.name, "nodes": roots}))
}
