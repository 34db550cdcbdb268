// Ambient occlusion from shadow maps of the sky, which sky_occlusion.rs describes.
//
// An `ao` is an ambient occlusion factor: the fraction of the sky that is visible, so 1 is unoccluded.

#import "frame.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"

// `SkyOcclusionUniform` in sky_occlusion.rs.
struct SkyOcclusion {
    // The centre and the radius of the ball that each level covers, finest first. An unused one has no radius.
    balls: array<vec4f, 2>,
    // How this set of directions is turned about the zenith, and shifted toward it, each from 0 to 1.
    turn_and_shift: vec2f,
    // How far what is in the maps may lie from what is drawn.
    tolerance_m: f32,
    // The groups of four directions that one sample tests: 1, or all 4.
    groups: u32,
    // How many radii from its centre a level is used. It is over 1 where the ball holds all the casters.
    reach: f32,
}

@group(2) @binding(4) var<uniform> sky_occlusion: SkyOcclusion;
@group(2) @binding(5) var sky_maps: texture_depth_2d_array;

// These must match sky_occlusion.rs.
const SKY_DIRECTIONS = 16u;
const LOWEST_SINE = 0.12;
const DEPTH_RADII = 3.0;

// Over this outer share of its reach, a level fades into the next.
const LEVEL_BLEND = 0.25;

// The lookup is moved this many texels toward the sky, and at most this many sideways to hide the few directions.
const SKY_BIAS_TEXELS = 2.0;
const SKY_BLUR_TEXELS = 2.5;

// The visible share of the sky in some groups of directions, by Lambert's law. A leaf has a `normal` of zero.
fn trace_sky(position: vec3f, normal: vec3f, level: u32, groups: vec2u, noise: vec2f) -> f32 {
    let ball = select(sky_occlusion.balls[0], sky_occlusion.balls[1], level == 1u);
    let texel = 2.0 / f32(textureDimensions(sky_maps).x);
    let bias = SKY_BIAS_TEXELS * texel + sky_occlusion.tolerance_m / ball.w;
    let blur = vec2f(cos(TAU * noise.x), sin(TAU * noise.x)) * (SKY_BLUR_TEXELS * texel * noise.y);
    let point = (position - ball.xyz) / ball.w + normal * (texel + length(blur));
    var visible_and_all = vec2f(0.0);
    for (var n = 4u * groups.x; n < 4u * groups.y; n++) {
        // `direction` in sky_occlusion.rs.
        let index = 4u * (n % 4u) + n / 4u;
        let up = mix(LOWEST_SINE, 1.0, (f32(index) + sky_occlusion.turn_and_shift.y) / f32(SKY_DIRECTIONS));
        let azimuth = TAU * (f32(4u * (n % 4u) + 5u * (n / 4u)) / f32(SKY_DIRECTIONS) + sky_occlusion.turn_and_shift.x);
        let along = vec2f(cos(azimuth), sin(azimuth));
        let across = sqrt(1.0 - up * up);
        let direction = vec3f(along.x * across, up, along.y * across);

        let on_map = vec2f(point.x * along.y - point.z * along.x, up * dot(point.xz, along) - across * point.y);
        let depth = saturate((dot(point, direction) + bias + 1.0) / (DEPTH_RADII + 1.0));
        let visible = textureSampleCompareLevel(sky_maps, shadow_sampler, (on_map + blur) * 0.5 + 0.5, level * SKY_DIRECTIONS + index, depth);
        let weight = max(dot(normal, direction), 0.02);
        visible_and_all += vec2f(visible, 1.0) * weight;
    }
    return visible_and_all.x / visible_and_all.y;
}

// How fully a level covers a position, from 0 to 1.
fn level_cover(position: vec3f, ball: vec4f) -> f32 {
    return saturate((1.0 - distance(position, ball.xyz) / max(ball.w * sky_occlusion.reach, 1e-6)) / LEVEL_BLEND);
}

fn ambient_occlusion_from(position: vec3f, normal: vec3f, own_ao: f32, stand_ao: f32, groups: vec2u, noise: vec2f) -> f32 {
    let covers = vec2f(level_cover(position, sky_occlusion.balls[0]), level_cover(position, sky_occlusion.balls[1]));
    let cover = max(covers.x, covers.y);
    if cover <= 0.0 {
        return own_ao * stand_ao;
    }
    let level = u32(fract(noise.x + noise.y) * cover > covers.x);
    let traced = trace_sky(position, normal, level, groups, noise);
    // What lies within the bias is not in the maps, and the baked occlusion stands in for it.
    let radius_m = select(sky_occlusion.balls[0].w, sky_occlusion.balls[1].w, level == 1u);
    let skipped_m = sky_occlusion.tolerance_m + 2.0 * SKY_BIAS_TEXELS * radius_m / f32(textureDimensions(sky_maps).x);
    return mix(own_ao * stand_ao, traced * mix(1.0, own_ao, saturate(skipped_m / 3.0)), cover);
}

// The occlusion of a fragment. `own_ao` is baked into its plant, and `stand_ao` is estimated from the canopy map.
// Each sample of a 2 × 2 block tests another group of directions.
fn ambient_occlusion(position: vec3f, normal: vec3f, own_ao: f32, stand_ao: f32, pixel: vec2f) -> f32 {
    if !TRACED {
        return own_ao * stand_ao;
    }
    let cell = vec2u(pattern_cell(pixel)) & vec2u(1u);
    let group = (2u * cell.y + cell.x + frame.pass_index) % 4u;
    let groups = select(vec2u(group, group + 1u), vec2u(0u, 4u), sky_occlusion.groups == 4u);
    return ambient_occlusion_from(position, normal, own_ao, stand_ao, groups, pixel_noise(pixel));
}

// The same for a vertex, which has no neighbours to share the directions with.
fn vertex_ambient_occlusion(position: vec3f, normal: vec3f, stand_ao: f32, noise: vec2f) -> f32 {
    if !TRACED {
        return stand_ao;
    }
    return ambient_occlusion_from(position, normal, 1.0, stand_ao, vec2u(0u, 4u), noise);
}
