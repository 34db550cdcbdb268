//! Prints the tables of `docs/performance.md`. Name a part to run only that: `cargo bench --bench speed -- terrain`.

mod forest;
mod terrain;
mod trees;

use std::time::Instant;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// The median of `runs` timings, in seconds.
fn median_s<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64()
    };
    let mut seconds: Vec<f64> = (0..runs).map(time).collect();
    seconds.sort_by(f64::total_cmp);
    seconds[runs / 2]
}

fn main() -> Outcome {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, &dyn Fn() -> Outcome); 4] = [
        ("trees", &trees::run),
        ("terrain", &terrain::run),
        ("forest", &forest::run),
        ("no-lod", &forest::run_without_lod),
    ];
    parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .try_for_each(|(_, run)| run())
}
