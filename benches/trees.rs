//! Tree benchmarks: meshing against ez-tree, the latency of an edit, and each tree model.

use std::sync::Arc;

use eco_core::Species;
use eco_core::tree::{Detail, LSystemShape, LightShape, Season, Shape, Skeleton, Textures, TreeMesh};
use eco_render::{Gpu, Renderer, TreeMaterial, TreeScene};

use crate::report::{
    BenchResult, format_value, json_number, median, median_s, peer_command, project_path, report_ratio,
    report_value, run_for_json,
};

fn preset(name: &str) -> BenchResult<Species> {
    Ok(eco_io::presets::species(name).ok_or("no such species")?)
}

fn build(species: &Species) -> BenchResult<(Skeleton, TreeMesh)> {
    let skeleton = Skeleton::grow(&species.shape, 1)?;
    let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::default());
    Ok((skeleton, mesh))
}

pub fn meshes() -> BenchResult {
    for species in ["oak", "beech", "spruce", "spruce-2006"].map(preset) {
        // Interleaved, so that drift in the machine's speed affects both.
        let species = species?;
        let ez_tree = run_for_json(&mut peer_command("ez-tree.cjs"))?;
        let baseline_rate = json_number(&ez_tree, "triangles")? / json_number(&ez_tree, "seconds")? / 1e6;
        let triangles = build(&species)?.1.triangles();
        let rate = triangles as f64 / median_s(101, || build(&species)) / 1e6;
        let label = format!("skeleton and full mesh of {}, {triangles} triangles", species.name);
        report_ratio(
            &label,
            format_value(rate, "M triangles/s"),
            format!("ez-tree: {}", format_value(baseline_rate, "M/s")),
            rate / baseline_rate,
        );
    }

    let renderer = Renderer::new(Gpu::new()?)?;
    let mut spruce = preset("spruce-2006")?;
    let material = TreeMaterial::new(&renderer, &eco_io::species::textures(&spruce.look, Season::Summer)?);
    let mut edit = || -> BenchResult<TreeScene> {
        if let Shape::Strand(shape) = &mut spruce.shape {
            shape.fork_angle.g.0[1].1 += 0.05;
        }
        let (skeleton, mesh) = build(&spruce)?;
        let scene = TreeScene::new(&renderer, Arc::new(mesh), skeleton.measure(), &material)?;
        renderer.gpu().flush()?;
        Ok(scene)
    };
    edit()?;
    report_value(
        "a graph edit until the GPU's buffers are written, spruce-2006",
        1e3 * median_s(61, edit),
        "ms",
    );

    let beech = preset("beech")?;
    let edit_look = || -> BenchResult<TreeScene> {
        let textures = eco_io::species::sized_textures(&beech.look, Season::Summer, Textures::DRAFT_SIZE)?;
        let (skeleton, mesh) = build(&beech)?;
        let material = TreeMaterial::new(&renderer, &textures);
        let scene = TreeScene::new(&renderer, Arc::new(mesh), skeleton.measure(), &material)?;
        renderer.gpu().flush()?;
        Ok(scene)
    };
    edit_look()?;
    report_value(
        "a leaf or bark edit until the GPU's textures are written, beech",
        1e3 * median_s(21, edit_look),
        "ms",
    );
    Ok(())
}

/// A stem with 100 flower heads of 1,000 florets, each of which varies in size.
const MANY_COMPONENTS: &str = r#"(version: 2, shape: Components(children: [(to: "stem")], components: [
    (name: "stem", kind: Stem(length: 3, width: 0.03, bark: true), children: [(to: "row")]),
    (name: "row", kind: Along(count: 100), children: [(to: "stalk")]),
    (name: "stalk", kind: Stem(length: (value: 0.4, variation: 0.1), sag: 30), children: [(to: "head")]),
    (name: "head", kind: Spiral(count: 1000, radius: 0.05, dome: 150), children: [(to: "floret")]),
    (name: "floret", kind: Blade(length: (value: 0.02, variation: 0.005), width: 0.004)),
]))"#;

fn components() -> BenchResult {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("many.ron");
    std::fs::write(&path, MANY_COMPONENTS)?;
    let species = eco_io::species::read(&path)?;
    let (skeleton, mesh) = build(&species)?;
    let label = format!("{} components", skeleton.parts().count());
    report_value(&format!("{label}, expanded"), 1e3 * median_s(21, || species.skeleton(1)), "ms");
    let label = format!("{label}, expanded and meshed to {} triangles", mesh.triangles());
    report_value(&label, 1e3 * median_s(21, || build(&species)), "ms");
    Ok(())
}

pub fn models() -> BenchResult {
    components()?;
    let grow_s = |shape: &Shape, runs: usize| -> BenchResult<(usize, f64)> {
        Ok((Skeleton::grow(shape, 1)?.measure().segments, median_s(runs, || Skeleton::grow(shape, 1))))
    };
    // Arbaro's own file is not part of the project, so it is timed only if a copy is found.
    let samples =
        std::env::var_os("SYLVA_SAMPLES").map_or_else(|| project_path("../shared/samples"), Into::into);
    let (name, aspen) = match eco_io::species::read(&samples.join("arbaro/quaking_aspen.xml")) {
        Ok(aspen) => ("Arbaro's quaking_aspen.xml", aspen),
        Err(_) => ("the built-in aspen", preset("aspen")?),
    };
    report_value(&format!("the Weber-Penn skeleton of {name}"), 1e3 * grow_s(&aspen.shape, 51)?.1, "ms");

    let mut bush = LSystemShape::default();
    bush.grammar = "F\nF -> F[+F]/[&F]F".to_owned();
    bush.depth = 10.0;
    bush.angle = 25.0;
    let (segments, seconds) = grow_s(&Shape::LSystem(bush), 7)?;
    report_value(&format!("an L-system of {segments} segments"), seconds, "s");

    let mut lime = LightShape::default();
    lime.shoot = 0.58;
    lime.thickening = 1.5;
    lime.level_length = 0.42;
    lime.upright_length = 0.55;
    lime.shading = 0.14;
    lime.light_need = 0.24;
    lime.leaves = 4.5;
    let mut finer = lime.clone();
    let mut older = lime.clone();
    finer.level_length = 0.155;
    finer.upright_length = 0.3;
    finer.clearance = 0.037;
    finer.shading = 0.034;
    older.years = 106;
    let lime = Shape::Light(lime);
    let (segments, seconds) = grow_s(&lime, 11)?;
    report_value(&format!("light-driven growth to {segments} segments"), seconds, "s");
    for (how, larger) in
        [("finer twigs", finer), ("more years", older)].map(|(how, larger)| (how, Shape::Light(larger)))
    {
        // Interleaved, so that drift in the machine's speed affects both.
        let samples =
            (0..7).map(|_| Ok([grow_s(&larger, 1)?, grow_s(&lime, 3)?])).collect::<BenchResult<Vec<_>>>()?;
        let [large_s, small_s] =
            [0, 1].map(|which| median(samples.iter().map(|sample| sample[which].1).collect()));
        let segment_ratio = samples[0][0].0 as f64 / segments as f64;
        report_ratio(
            &format!("{segment_ratio:.1} times those segments, by {how}"),
            format_value(large_s, "s"),
            format_value(small_s, "s"),
            large_s / small_s,
        );
    }
    Ok(())
}
