//! One tree as GLB: a node for each level of detail.

use std::path::Path;

use serde_json::json;

use super::Model;
use super::gltf::Document;
use crate::Error;

pub(super) fn write(path: &Path, model: Model<'_>) -> Result<(), Error> {
    let mut document = Document::new(path);
    let materials = document.tree_materials(model.name, model.textures)?;
    let add_level = |(level, mesh)| {
        let name = model.level_name(model.name, level);
        let mesh = document.tree_mesh(&name, mesh, materials);
        document.node(&json!({"name": name, "mesh": mesh}))
    };
    let mut nodes: Vec<usize> = model.levels.iter().enumerate().map(add_level).collect();
    if let Some(billboard) = model.billboard {
        let name = model.level_name(model.name, nodes.len());
        let mesh = document.billboard(&name, billboard)?;
        nodes.push(document.node(&json!({"name": name, "mesh": mesh})));
    }
    document.finish(json!({"name": model.name, "nodes": nodes}))
}
