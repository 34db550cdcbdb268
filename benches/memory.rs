//! The process's peak memory, and the machine's memory bandwidth.

use rayon::prelude::*;

use crate::report::{BenchResult, format_value, median_s, report_ratio};

/// Resets the peak resident set size to the current one.
pub fn reset_peak() -> BenchResult {
    Ok(std::fs::write("/proc/self/clear_refs", "5")?)
}

pub fn peak_bytes() -> BenchResult<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak_kb = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    Ok(1024.0 * peak_kb.ok_or("Linux gives no peak memory")?.parse::<f64>()?)
}

/// The bytes a second that all threads read and write in STREAM's copy kernel (McCalpin 1995).
fn bandwidth() -> f64 {
    const BYTES: usize = 512 << 20;
    const BLOCK: usize = 1 << 18;
    let from = vec![1.0_f32; BYTES / size_of::<f32>()];
    let mut to = from.clone();
    let copy = || {
        to.par_chunks_mut(BLOCK).zip(from.par_chunks(BLOCK)).for_each(|(to, from)| to.copy_from_slice(from));
        std::hint::black_box(&to);
    };
    2.0 * BYTES as f64 / median_s(9, copy)
}

/// Sets a model's `rate` in plant-years a second beside the memory's, if a year moves so many bytes for each plant.
pub fn report_traffic(rate: f64, bytes_per_plant: usize) {
    let [traffic, bandwidth] = [rate * bytes_per_plant as f64, bandwidth()].map(|rate| rate / 1e9);
    report_ratio(
        &format!("its memory traffic, at {bytes_per_plant} bytes a plant-year"),
        format_value(traffic, "GB/s"),
        format!("the memory's bandwidth: {}", format_value(bandwidth, "GB/s")),
        traffic / bandwidth,
    );
}
