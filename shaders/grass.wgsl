// The colour and the kinds of grass, for the lawn and for meadows.

#import "frame.wgsl"
#import "scatter.wgsl"

// `GRASS_COLOUR` in eco-core's tree/paint/herbs.rs, in linear light.
const PAINTED_GRASS = vec3f(0.147, 0.214, 0.055);

const LUSH_GRASS = vec3f(0.044, 0.07, 0.019);
const DRY_GRASS = vec3f(0.115, 0.118, 0.038);
const DEAD_GRASS = vec3f(0.115, 0.09, 0.052);

// The albedo of grass, from lush to dry as `moisture` falls. Noise at several scales hides the tiling.
fn grass_albedo(coarse_noise: vec4f, fine_noise: vec4f, moisture: f32) -> vec3f {
    // What the season adds to the lushness, and the share of the grass that is dead.
    let season = array(vec2f(0.25, 0.0), vec2f(0.0, 0.0), vec2f(-0.25, 0.25), vec2f(-0.3, 0.8))[frame.season];
    let lushness = saturate(season.x + moisture * 0.9 + 0.22 + (coarse_noise.r - 0.5) * 0.9 + (fine_noise.r - 0.5) * 0.7);
    let grass = mix(mix(DRY_GRASS, LUSH_GRASS, lushness), DEAD_GRASS, saturate(season.y * (0.5 + coarse_noise.g)));
    return grass * (0.8 + 0.4 * coarse_noise.b) * (0.7 + 0.35 * fine_noise.b + 0.25 * fine_noise.a);
}

fn lawn_albedo(coarse_noise: vec4f, fine_noise: vec4f) -> vec3f {
    return grass_albedo(coarse_noise, fine_noise, 0.36) * vec3f(0.86, 0.83, 0.98);
}

// The share of the lawn that is worn to litter, which has a ragged edge round the trunk of a single tree.
fn lawn_litter(place: vec2f) -> f32 {
    let within = place / max(frame.litter_radius_m, 1e-6);
    let ragged = textureSampleLevel(noise, repeat_sampler, within * 0.13, 0.0);
    return smoothstep(1.2, 0.55, length(within) + 1.5 * (ragged.g - 0.5) + 0.9 * (ragged.a - 0.5));
}

// The more `rankness`, the more tufts are long and in seed. Flowers grow in patches, and only in spring and summer.
fn grass_layer(slot: Slot, rankness: f32, flower_noise: f32) -> u32 {
    if frame.season < AUTUMN && slot.random.z < 0.06 * smoothstep(0.55, 0.8, flower_noise) {
        return MEADOW_FLOWERS;
    }
    let draw = slot.random.x / (0.12 + 0.8 * rankness);
    return select(select(SHORT_GRASS, LONG_GRASS, draw < 1.0), FLOWERING_GRASS, draw < 0.1);
}

// A tuft's height over that of short grass.
fn grass_height(layer: u32) -> f32 {
    return vec4f(1.0, 1.45, 2.3, 1.7)[layer];
}

// The tint with which tufts, with the dark ground between them, have the albedo of the sward. `up` is from 0 at
// the foot to 1. At a higher `level` a tuft is wider and stands for several, so it is more even, or it would be a streak.
fn tuft_tint(albedo: vec3f, slot: Slot, up: f32, level: f32) -> vec3f {
    let variation = (0.62 + 0.66 * slot.random.w) * (1.0 + (slot.more_random.y - 0.5) * vec3f(0.35, 0.0, 0.2));
    return albedo / PAINTED_GRASS * mix(vec3f(0.74), variation * mix(0.22, 1.45, up), exp2(-0.6 * level));
}
