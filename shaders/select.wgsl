// Picks the plants that are drawn as meshes, and fills in the indirect draws.
//
// One workgroup serves one batch, which is one model at one level. Each thread counts its own slice of the
// candidates, and then writes after those before it. With no atomics the order is always the same, so a
// picture is too, and it stays near to far.

// `Job` in selection.rs.
struct Job {
    planes: array<vec4f, 4>,
    candidates: u32,
}

// `Batch` in selection.rs.
struct Batch {
    model: u32,
    level: u32,
    first: u32,
}

@group(1) @binding(0) var<uniform> job: Job;
@group(1) @binding(1) var<storage> outlines: array<Outline>;
@group(1) @binding(2) var<storage> plants: array<Instance>;
// For each run of candidates, its first plant and its length.
@group(1) @binding(3) var<storage> runs: array<vec2u>;
@group(1) @binding(4) var<storage> batches: array<Batch>;
@group(1) @binding(5) var<storage, read_write> chosen: array<Instance>;
// For each batch, the five numbers of the wood's draw and the five of the foliage's.
@group(1) @binding(6) var<storage, read_write> draws: array<u32>;

const THREADS = 64u;

var<workgroup> counts: array<u32, THREADS>;

fn belongs(index: u32, batch: Batch) -> bool {
    if (plants[index].pose >> 8u & 255u) != batch.model {
        return false;
    }
    let plant = plants[index];
    // As `bounds_of` in stand.rs.
    let radius_m = outlines[batch.model].half_width_m * plant.scale + 0.25 * plant.height_m;
    let half_m = vec3f(radius_m, 0.75 * plant.height_m, radius_m);
    let centre = vec4f(plant.foot + vec3f(0.0, 0.5 * plant.height_m, 0.0), 1.0);
    var seen = is_drawn(fade_of(plant, batch.level)) && cluster_level(plant) < plant.last_level;
    for (var side = 0; side < 4; side++) {
        seen &= dot(job.planes[side], centre) + dot(abs(job.planes[side].xyz), half_m) >= 0.0;
    }
    return seen;
}

// Counts a thread's plants, and copies them out from `first` on if `write` is set.
fn scan(thread: u32, batch: Batch, write: bool, first: u32) -> u32 {
    let slice = (job.candidates + THREADS - 1u) / THREADS;
    var run = 0u;
    var run_start = 0u;
    var count = 0u;
    for (var n = thread * slice; n < min((thread + 1u) * slice, job.candidates); n++) {
        while n >= run_start + runs[run].y {
            run_start += runs[run].y;
            run++;
        }
        let index = runs[run].x + n - run_start;
        if belongs(index, batch) {
            if write {
                chosen[first + count] = plants[index];
                chosen[first + count].level = batch.level;
            }
            count++;
        }
    }
    return count;
}

@compute @workgroup_size(THREADS)
fn choose(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let batch = batches[group.x];
    counts[thread] = scan(thread, batch, false, 0u);
    workgroupBarrier();
    var before = 0u;
    for (var other = 0u; other < thread; other++) {
        before += counts[other];
    }
    if counts[thread] > 0u {
        _ = scan(thread, batch, true, batch.first + before);
    }
    if thread == THREADS - 1u {
        draws[10u * group.x + 1u] = before + counts[thread];
        draws[10u * group.x + 6u] = before + counts[thread];
    }
}
