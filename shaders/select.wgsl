// GPU-driven frustum culling and LOD selection: finds the plants that are drawn as meshes, and fills in the
// indirect draws.
//
// One workgroup handles one batch, which is one model at one LOD. It is a stream compaction: each thread counts
// its slice of the candidates, and writes at the prefix sum of the counts. Without atomics the order is
// deterministic, and stays front to back.

#import "plant.wgsl"

// `CullParams` in selection.rs.
struct CullParams {
    planes: array<vec4f, 4>,
    candidates: u32,
}

// `Batch` in selection.rs.
struct Batch {
    model: u32,
    level: u32,
    first: u32,
    // Its plants are drawn in slices, so that no draw is too long.
    first_slice: u32,
    slices: u32,
    plants_per_slice: u32,
}

@group(1) @binding(0) var<uniform> params: CullParams;
@group(1) @binding(1) var<storage> model_infos: array<ModelInfo>;
@group(1) @binding(2) var<storage> plants: array<Instance>;
// For each range of candidates, its first plant and its length.
@group(1) @binding(3) var<storage> ranges: array<vec2u>;
@group(1) @binding(4) var<storage> batches: array<Batch>;
@group(1) @binding(5) var<storage, read_write> selected: array<Instance>;
// For each slice, the five indirect draw arguments of the wood, then those of the foliage.
@group(1) @binding(6) var<storage, read_write> draws: array<u32>;

const THREADS = 64u;

// A slice has one indirect draw for each part of a tree. These are the words of a draw, and its instance count.
const PARTS = 3u;
const DRAW_WORDS = 5u;
const INSTANCE_COUNT = 1u;

var<workgroup> counts: array<u32, THREADS>;

// Whether a plant has the batch's model and LOD, and is inside the frustum.
fn is_in_batch(index: u32, batch: Batch) -> bool {
    if (plants[index].pose >> 8u & 255u) != batch.model {
        return false;
    }
    let plant = plants[index];
    // The same box as `bounds_of` in chunks.rs.
    let radius_m = model_infos[batch.model].half_width_m * plant.scale + 0.25 * plant.height_m;
    let half_m = vec3f(radius_m, 0.75 * plant.height_m, radius_m);
    let centre = vec4f(plant.base + vec3f(0.0, 0.5 * plant.height_m, 0.0), 1.0);
    var visible = is_drawn(cross_fade(plant, batch.level)) && cluster_level(plant) < plant.cull_level;
    for (var side = 0; side < 4; side++) {
        visible &= dot(params.planes[side], centre) + dot(abs(params.planes[side].xyz), half_m) >= 0.0;
    }
    return visible;
}

// Counts a thread's plants, and copies them out from `first` on if `write` is set.
fn compact(thread: u32, batch: Batch, write: bool, first: u32) -> u32 {
    let slice = (params.candidates + THREADS - 1u) / THREADS;
    var range = 0u;
    var range_start = 0u;
    var count = 0u;
    for (var n = thread * slice; n < min((thread + 1u) * slice, params.candidates); n++) {
        while n >= range_start + ranges[range].y {
            range_start += ranges[range].y;
            range++;
        }
        let index = ranges[range].x + n - range_start;
        if is_in_batch(index, batch) {
            if write {
                selected[first + count] = plants[index];
                selected[first + count].level_and_openness |= batch.level;
            }
            count++;
        }
    }
    return count;
}

@compute @workgroup_size(THREADS)
fn cull_and_select_lod(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let batch = batches[group.x];
    counts[thread] = compact(thread, batch, false, 0u);
    workgroupBarrier();
    var prefix_sum = 0u;
    for (var other = 0u; other < thread; other++) {
        prefix_sum += counts[other];
    }
    if counts[thread] > 0u {
        _ = compact(thread, batch, true, batch.first + prefix_sum);
    }
    if thread == THREADS - 1u {
        var left = prefix_sum + counts[thread];
        for (var slice = batch.first_slice; slice < batch.first_slice + batch.slices; slice++) {
            let count = min(left, batch.plants_per_slice);
            for (var part = 0u; part < PARTS; part++) {
                draws[DRAW_WORDS * (PARTS * slice + part) + INSTANCE_COUNT] = count;
            }
            left -= count;
        }
    }
}
