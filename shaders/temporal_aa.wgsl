// Temporal anti-aliasing (TAA): each jittered frame is blended into the earlier ones, which are reprojected by
// depth and clipped to the variance of the pixel's neighbourhood (Karis 2014, Salvi 2016).

#import "post.wgsl"

// `TemporalUniform` in temporal_aa.rs.
struct Temporal {
    earlier_clip_from_clip: mat4x4f,
    history_weight: f32,
}

@group(0) @binding(1) var<uniform> temporal: Temporal;
@group(0) @binding(2) var depths: texture_2d<f32>;
@group(0) @binding(3) var history: texture_2d<f32>;
@group(0) @binding(4) var history_sampler: sampler;

// How many standard deviations from the neighbourhood's mean the history may be.
const CLIP_DEVIATIONS = 1.5;

// A Catmull-Rom filter from five bilinear taps. A bilinear one would blur the history more in each frame.
fn sample_history(uv: vec2f) -> vec4f {
    let size = vec2f(textureDimensions(history));
    let centre = floor(uv * size - 0.5) + 0.5;
    let t = uv * size - centre;
    let before = t * (t * (1.0 - 0.5 * t) - 0.5);
    let after = t * t * (0.5 * t - 0.5);
    let middle = 1.0 - before - after;
    let inner = (centre + t * (0.5 + t * (2.0 - 1.5 * t)) / middle) / size;
    let low = (centre - 1.0) / size;
    let high = (centre + 2.0) / size;
    let weights = vec4f(before.x * middle.y, after.x * middle.y, middle.x * before.y, middle.x * after.y);
    let sum = textureSampleLevel(history, history_sampler, inner, 0.0) * (middle.x * middle.y)
        + textureSampleLevel(history, history_sampler, vec2f(low.x, inner.y), 0.0) * weights.x
        + textureSampleLevel(history, history_sampler, vec2f(high.x, inner.y), 0.0) * weights.y
        + textureSampleLevel(history, history_sampler, vec2f(inner.x, low.y), 0.0) * weights.z
        + textureSampleLevel(history, history_sampler, vec2f(inner.x, high.y), 0.0) * weights.w;
    return max(sum / (middle.x * middle.y + dot(weights, vec4f(1.0))), vec4f(0.0));
}

@fragment
fn blend_with_history(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(clip.xy);
    let size = vec2i(textureDimensions(samples)) / SUPERSAMPLING;
    var mean = vec4f(0.0);
    var mean_square = vec4f(0.0);
    // An edge moves with what is in front, which has the greatest reversed depth.
    var depth = 0.0;
    for (var n = 0; n < 9; n++) {
        let neighbour = clamp(pixel + vec2i(n % 3 - 1, n / 3 - 1), vec2i(0), size - 1) * SUPERSAMPLING;
        let light = textureLoad(samples, neighbour, 0);
        mean += light / 9.0;
        mean_square += light * light / 9.0;
        if n % 2 == 0 {
            depth = max(depth, textureLoad(depths, neighbour, 0).x);
        }
    }
    let light = box_filter(pixel);
    let ndc = (clip.xy / vec2f(size) * 2.0 - 1.0) * vec2f(1.0, -1.0);
    let earlier = temporal.earlier_clip_from_clip * vec4f(ndc, depth, 1.0);
    let uv = earlier.xy / earlier.w * vec2f(0.5, -0.5) + 0.5;
    if temporal.history_weight == 0.0 || earlier.w <= 0.0 || any(abs(uv - 0.5) > vec2f(0.5)) {
        return light;
    }
    let reach = CLIP_DEVIATIONS * sqrt(max(mean_square - mean * mean, vec4f(0.0)));
    return mix(light, clamp(sample_history(uv), min(mean - reach, light), max(mean + reach, light)), temporal.history_weight);
}
