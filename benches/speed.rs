//! Prints the tables of `docs/performance.md`. `scripts/benchmark` installs the programs that it compares
//! Sylva with, and then runs it. Name parts to run only those: `scripts/benchmark trees terrain`.

mod calibrated;
mod drawing;
mod memory;
mod report;
mod succession;
mod terrain;
mod timeline;
mod trees;
mod workload;

use report::BenchResult;

/// The same allocator as the `sylva` binary uses.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Part = fn() -> BenchResult;

fn main() -> BenchResult {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, Part); 12] = [
        ("trees", trees::meshes),
        ("models", trees::models),
        ("calibrated", calibrated::years),
        ("large", calibrated::large_forest),
        ("succession", succession::years),
        ("timeline", timeline::step_back),
        ("terrain", terrain::run),
        ("program", drawing::program),
        ("forest", drawing::frames),
        ("no-lod", drawing::without_lod),
        ("cpu", workload::cpu_share),
        ("gpu", workload::gpu_work),
    ];
    if let Some(word) = wanted.iter().find(|word| parts.iter().all(|(name, _)| name != word)) {
        return Err(format!(
            "there is no part `{word}`; there are {}",
            parts.map(|(name, _)| name).join(", ")
        )
        .into());
    }
    println!("| work | Sylva | baseline | ratio |\n|---|---|---|---|");
    parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .try_for_each(|(_, run)| run())
}
