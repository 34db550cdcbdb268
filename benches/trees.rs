use eco_core::tree::{Detail, Season, Skeleton, TreeMesh};

use crate::{Outcome, median_s};

pub fn run() -> Outcome {
    println!(
        "\n| species | triangles | skeleton and full mesh | skeleton and a draft of 16,000 |\n|---|---|---|---|"
    );
    for species in ["beech", "spruce", "spruce-2006"].into_iter().filter_map(eco_io::presets::species) {
        let build = |budget| {
            Skeleton::grow(&species.shape, 1)
                .map(|tree| TreeMesh::build(&tree, &species.look, Season::Summer, Detail::new(budget, 0)))
        };
        let [full_ms, draft_ms] = [None, Some(16_000)].map(|budget| 1e3 * median_s(21, || build(budget)));
        println!("| {} | {} | {full_ms:.1} ms | {draft_ms:.1} ms |", species.name, build(None)?.triangles());
    }
    Ok(())
}
