// The running mean of a still picture's passes.

#import "post.wgsl"

// `AccumulationUniform` in accumulation.rs.
struct Accumulation {
    // One over the number of passes so far.
    @size(16) weight: f32,
}

@group(0) @binding(1) var<uniform> accumulation: Accumulation;
@group(0) @binding(2) var earlier_mean: texture_2d<f32>;

@fragment
fn accumulate(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    let light = box_filter(vec2i(clip.xy));
    return select(mix(textureLoad(earlier_mean, vec2i(clip.xy), 0), light, accumulation.weight), light, accumulation.weight == 1.0);
}
