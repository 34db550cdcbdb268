use std::sync::Arc;

use eco_core::Species;
use eco_core::tree::{Detail, LSystemShape, Season, Shape, Skeleton, TreeMesh};
use eco_render::{Gpu, Renderer, TreeScene, TreeSkin};

use crate::report::Target::{self, AtLeast, AtMost};
use crate::report::{Outcome, against, alone, ask, figure, in_project, median, median_s, number, peer};

fn preset(name: &str) -> Outcome<Species> {
    Ok(eco_io::presets::species(name).ok_or("no such species")?)
}

fn build(species: &Species) -> Outcome<(Skeleton, TreeMesh)> {
    let skeleton = Skeleton::grow(&species.shape, 1)?;
    let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::default());
    Ok((skeleton, mesh))
}

pub fn meshes() -> Outcome {
    for species in ["oak", "beech", "spruce", "spruce-2006"].map(preset) {
        // Taken in turns, so that a drift in the machine's speed falls on both.
        let (species, ez_tree) = (species?, ask(&mut peer("ez-tree.cjs"))?);
        let theirs = number(&ez_tree, "triangles")? / number(&ez_tree, "seconds")? / 1e6;
        let triangles = build(&species)?.1.triangles();
        let ours = triangles as f64 / median_s(101, || build(&species)) / 1e6;
        let work = format!("skeleton and full mesh of {}, {triangles} triangles", species.name);
        against(
            &work,
            figure(ours, "M triangles/s"),
            format!("ez-tree: {}", figure(theirs, "M/s")),
            ours / theirs,
            AtLeast(30.0),
        );
    }

    let (renderer, mut spruce) = (Renderer::new(Gpu::new()?)?, preset("spruce-2006")?);
    let skin = TreeSkin::new(&renderer, &eco_io::species::textures(&spruce.look, Season::Summer)?);
    let mut edit = || -> Outcome<TreeScene> {
        if let Shape::Strand(shape) = &mut spruce.shape {
            shape.fork_angle.g.0[1].1 += 0.05;
        }
        let (skeleton, mesh) = build(&spruce)?;
        let scene = TreeScene::new(&renderer, Arc::new(mesh), skeleton.measure(), &skin)?;
        renderer.gpu().flush()?;
        Ok(scene)
    };
    edit()?;
    alone(
        "a graph edit until the GPU's buffers are written, spruce-2006",
        1e3 * median_s(61, edit),
        "ms",
        AtMost(16.0),
    );
    Ok(())
}

pub fn models() -> Outcome {
    let grow_s = |shape: &Shape, runs: usize| -> Outcome<(usize, f64)> {
        Ok((Skeleton::grow(shape, 1)?.measure().segments, median_s(runs, || Skeleton::grow(shape, 1))))
    };
    // Arbaro's own file is not part of the project, and is timed where a copy is at hand.
    let samples =
        std::env::var_os("SYLVA_SAMPLES").map_or_else(|| in_project("../shared/samples"), Into::into);
    let (name, aspen) = match eco_io::species::read(&samples.join("arbaro/quaking_aspen.xml")) {
        Ok(aspen) => ("Arbaro's quaking_aspen.xml", aspen),
        Err(_) => ("the built-in aspen", preset("aspen")?),
    };
    alone(
        &format!("the Weber-Penn skeleton of {name}"),
        1e3 * grow_s(&aspen.shape, 51)?.1,
        "ms",
        AtMost(5.0),
    );

    let mut bush = LSystemShape::default();
    (bush.grammar, bush.depth, bush.angle) = ("F\nF -> F[+F]/[&F]F".to_owned(), 10.0, 25.0);
    let (segments, seconds) = grow_s(&Shape::LSystem(bush), 7)?;
    alone(&format!("an L-system of {segments} segments"), seconds, "s", AtMost(0.3));

    let Shape::Light(lime) = preset("lime")?.shape else { return Err("the lime is not light-driven".into()) };
    let (mut finer, mut older) = (lime.clone(), lime.clone());
    (finer.level_length, finer.upright_length, finer.clearance, finer.shading) = (0.155, 0.3, 0.037, 0.034);
    older.years = 106;
    let lime = Shape::Light(lime);
    let (segments, seconds) = grow_s(&lime, 11)?;
    alone(&format!("light-driven growth to {segments} segments"), seconds, "s", AtMost(0.2));
    for (how, larger) in
        [("finer twigs", finer), ("more years", older)].map(|(how, larger)| (how, Shape::Light(larger)))
    {
        // Taken in turns, so that a drift in the machine's speed falls on both.
        let turns =
            (0..7).map(|_| Ok([grow_s(&larger, 1)?, grow_s(&lime, 3)?])).collect::<Outcome<Vec<_>>>()?;
        let [large_s, small_s] = [0, 1].map(|which| median(turns.iter().map(|turn| turn[which].1).collect()));
        let more = turns[0][0].0 as f64 / segments as f64;
        let target = if more >= 10.0 { AtMost(15.0) } else { Target::None };
        against(
            &format!("{more:.1} times those segments, by {how}"),
            figure(large_s, "s"),
            figure(small_s, "s"),
            large_s / small_s,
            target,
        );
    }
    Ok(())
}
