// How surfaces and foliage reflect the sun, the sky and each other's light. An `ao` is the fraction of the sky that is
// visible, and `sun` the fraction of the sun.

#import "frame.wgsl"

// The share of the daylight that foliage passes on: at the edge of a crown, and deep under a closed canopy.
const EDGE_BOUNCE = vec3f(0.085, 0.105, 0.04);
const DEEP_BOUNCE = vec3f(0.04, 0.044, 0.026);

// The irradiance of open, level ground.
fn daylight() -> vec3f {
    return frame.ambient_up + frame.sunlight * frame.to_sun.y;
}

// 1 for a single tree, whose shade gets more bounced light, and 0 in a forest.
fn stands_alone() -> f32 {
    return saturate(frame.bounce - 1.0);
}

// The irradiance from all but the sun, on the front of a surface and on its back. Occluded directions give the light
// that has bounced off foliage.
fn ambient_on_both_sides(normal: vec3f, ao: f32) -> array<vec3f, 2> {
    let up = frame.ambient_up;
    let down = frame.ambient_down;
    let mean = mix(daylight() * mix(DEEP_BOUNCE * frame.bounce, EDGE_BOUNCE, ao), mix(frame.ambient_side, 0.5 * (up + down), abs(normal.y)), ao);
    let difference = ((up - down) * (0.5 * normal.y) + frame.ambient_sunward * dot(normal.xz, frame.sunward)) * ao;
    return array(mean + difference, mean - difference);
}

const SNOW = vec3f(0.47, 0.51, 0.57);

// Snow lies on what faces up and is open to the sky.
fn under_snow(albedo: vec3f, upness: f32, ao: f32) -> vec3f {
    return mix(albedo, SNOW, frame.snow * saturate(5.0 * (upness + 0.5 * ao) - 3.6));
}

// The normal of a fragment's triangle on the side that is seen, from screen-space derivatives.
fn face_normal(position: vec3f, to_eye: vec3f) -> vec3f {
    let unsigned = cross(dpdx(position), dpdy(position));
    return unsigned * (inverseSqrt(max(dot(unsigned, unsigned), 1e-36)) * sign(dot(unsigned, to_eye)));
}

// Lambertian diffuse lighting.
fn light_diffuse(albedo: vec3f, normal: vec3f, ao: f32, sun: f32) -> vec3f {
    return albedo * (frame.sunlight * (sun * max(dot(normal, frame.to_sun), 0.0)) + ambient_on_both_sides(normal, ao)[0]);
}

// The share of the daylight that a lone crown passes on to the lawn.
const CROWN_GLOW = vec3f(0.13, 0.15, 0.01);

fn light_lawn(albedo: vec3f, ao: f32, sun: f32) -> vec3f {
    return light_diffuse(albedo, vec3f(0.0, 1.0, 0.0), ao, sun) + albedo * daylight() * CROWN_GLOW * saturate(2.0 - 2.0 * ao);
}

// What a leaf's waxy surface mirrors of the light on it. It is white, and so dulls the green.
const LEAF_SHEEN = 0.008;

// Foliage that is lit at its corners is lit as a leaf of this albedo, and a fragment scales that light by its own.
const USUAL_ALBEDO = vec3f(0.06, 0.1, 0.025);

// The tint of the light that passes through a leaf.
const TRANSMISSION_TINT = vec3f(1.42, 1.35, 0.45);

// The share of the daylight that a shaded leaf passes on downward.
const CANOPY_GLOW = 0.07;

// Coarse meshes, impostors and their shadow maps leave out the shadows of clumps of leaves, and of single ones. Noise on
// tiles of these sizes stands in for them.
const CLUMP_TILE_M = 41.0;
const LEAF_TILE_M = 7.3;
const SLICES_PER_TILE = 60.0;
const SLICE_SHIFT = vec2f(0.382, 0.171);

// The light on foliage from all but the sun.
fn ambient_on_foliage(reflected: vec3f, transmitted: vec3f, normal: vec3f, ao: f32, own_ao: f32) -> vec3f {
    let ambient = ambient_on_both_sides(normal, ao);
    return (reflected * ambient[0] + transmitted * 0.25 * ambient[1]) * mix(0.1 + 0.8 * own_ao, 1.0, ao);
}

// Shaded leaves glow with the light that those above let through. It shows from below, and to an eye among them.
fn canopy_glow(to_eye: vec3f, ao: f32, own_ao: f32) -> vec3f {
    return daylight() * (CANOPY_GLOW * saturate(0.7 * frame.under_canopy - 3.0 * to_eye.y) * own_ao * (1.0 - ao));
}

// Foliage whose single leaves are not resolved: wrap diffuse, translucency for backlit leaves, and a weak specular term. `own_ao` is the occlusion
// by its own crown, which also keeps out the light that has bounced off others.
fn light_foliage(albedo: vec3f, normal: vec3f, to_eye: vec3f, ao: f32, own_ao: f32, sun: f32) -> vec3f {
    let wrapped = saturate((dot(normal, frame.to_sun) + 0.35) / 1.35);
    let backlight = saturate(-dot(to_eye, frame.to_sun));
    let reflected = albedo + LEAF_SHEEN;
    let transmitted = albedo * TRANSMISSION_TINT;
    let alignment = saturate(dot(normal, normalize(to_eye + frame.to_sun)));
    let fourth_power = (alignment * alignment) * (alignment * alignment);
    let specular = 0.02 * fourth_power * fourth_power * fourth_power;
    let direct = reflected * wrapped * 0.7 + transmitted * (0.04 + 0.45 * backlight * backlight) + specular;
    let glow = transmitted * canopy_glow(to_eye, ao, own_ao);
    return frame.sunlight * direct * (sun * (0.3 + 0.62 * sqrt(ao))) + ambient_on_foliage(reflected, transmitted, normal, ao, own_ao) + glow;
}

// Solid noise, from two slices of the flat one. It fades to its mean with distance.
fn solid_noise(position: vec3f, tile_m: f32) -> vec4f {
    let pixel_m = distance(position, frame.eye.xyz) * frame.pixel_angle;
    let level = log2(pixel_m * f32(textureDimensions(noise).x) / tile_m) + 0.5 * frame.mip_bias;
    let height = position.y * (SLICES_PER_TILE / tile_m);
    let uv = position.xz / tile_m + SLICE_SHIFT * floor(height);
    return mix(textureSampleLevel(noise, repeat_sampler, uv, level), textureSampleLevel(noise, repeat_sampler, uv + SLICE_SHIFT, level), fract(height));
}

// Patches of light and shade, as a factor whose mean is 1.
fn dapple(position: vec3f, tile_m: f32) -> f32 {
    let pattern = solid_noise(position, tile_m);
    return 0.15 + 1.7 * smoothstep(0.4, 0.6, 0.4 * pattern.b + 0.6 * pattern.a);
}

// The shadows of the clumps in a plant of this height. A low plant has smaller ones.
fn clump_shadows(position: vec3f, height_m: f32) -> f32 {
    return mix(1.0, dapple(position, CLUMP_TILE_M * select(1.0, 0.4, height_m < 7.0)), 0.9 * smoothstep(0.0, 2.0, height_m));
}

// One leaf, as the eye sees it.
struct LeafSurface {
    // Of the side that is seen.
    normal: vec3f,
    // The cosine of the angle at which its card is seen.
    facing: f32,
    // 1 on a leaf, and 0 on a twig.
    translucency: f32,
    gloss: f32,
}

// The share of the daylight that reaches the shade of a lone crown from its open side: off the sunlit lawn, through
// the low sky, and from leaf to leaf. The sky maps see none of these.
const SIDE_LIGHT = vec3f(0.27, 0.29, 0.25);

// Where that light comes from: above the line to the eye, which is known to be clear.
fn toward_opening(to_eye: vec3f) -> vec3f {
    return normalize(0.6 * to_eye + 0.5 * frame.to_sun + vec3f(0.0, 0.8, 0.0));
}

// How much of it a point gets. It gives way to the sky and the sun, and a forest has none. An eye that is among the
// leaves adapts to it, and one that sees the whole crown does not.
fn side_light_share(position: vec3f, ao: f32, own_ao: f32, sun: f32) -> f32 {
    let adaptation = clamp(1.25 - 0.04 * distance(position, frame.eye.xyz), 0.3, 1.0);
    return stands_alone() * adaptation * (0.16 + 0.84 * own_ao) * (1.0 - 0.9 * ao) * (1.0 - 0.8 * saturate(sun));
}

// All of that light on a leaf, and the gleam of the sky that it mirrors.
fn side_light(reflected: vec3f, transmitted: vec3f, leaf: LeafSurface, to_eye: vec3f) -> vec3f {
    let cosine = dot(leaf.normal, toward_opening(to_eye));
    // What does not pass through a needle is scattered round its shoot.
    let diffuse = reflected * (0.42 - 0.3 * leaf.translucency + 1.5 * saturate(cosine) * saturate(cosine)) + transmitted * 1.7 * saturate(0.2 - cosine);
    let grazing = 1.0 - saturate(dot(leaf.normal, to_eye));
    let gleam = sqrt(leaf.gloss) * (0.085 + 0.75 * grazing * grazing * grazing) * smoothstep(0.3, 0.8, reflect(-to_eye, leaf.normal).y);
    return daylight() * SIDE_LIGHT * diffuse + (0.75 * frame.ambient_up + 0.06 * frame.sunlight) * gleam;
}

// A single leaf: Lambertian reflection and transmission, and a normalised Blinn-Phong highlight with Schlick's Fresnel
// term. `crown_normal` says from where the sky reaches it.
fn light_leaf(albedo: vec3f, leaf: LeafSurface, crown_normal: vec3f, position: vec3f, ao: f32, own_ao: f32, sun: f32) -> vec3f {
    let to_eye = toward_eye(position);
    let cosine = dot(leaf.normal, frame.to_sun);
    let reflected = albedo + 0.2 * LEAF_SHEEN;
    let transmitted = albedo * TRANSMISSION_TINT * leaf.translucency;
    let halfway = normalize(to_eye + frame.to_sun);
    let exponent = 20.0 + 110.0 * leaf.gloss;
    let fresnel = 0.04 + 0.96 * pow(1.0 - saturate(dot(halfway, to_eye)), 5.0);
    let highlight = leaf.gloss * fresnel * (exponent + 8.0) / 8.0 * pow(saturate(dot(leaf.normal, halfway)), exponent);
    // Leaves are curled, so the light falls off gently, and their neighbours scatter some to all of them.
    let direct = (reflected + highlight) * saturate(0.85 * cosine + 0.08) + transmitted * (0.05 + 0.7 * saturate(-cosine));

    let sky_share = 0.75 + 0.3 * abs(leaf.normal.y) + 0.25 * leaf.normal.y;
    let mirrored = reflect(-to_eye, leaf.normal);
    let grazing = 0.04 + 0.5 * pow(1.0 - saturate(dot(leaf.normal, to_eye)), 4.0);
    let sky = frame.ambient_up * (leaf.gloss * grazing * saturate(2.0 * mirrored.y + 0.3) * ao);
    // A leaf glows with the light that its neighbours let through, and most when it is seen from below.
    let glow = transmitted * daylight() * ((0.035 + 0.22 * saturate(-leaf.normal.y)) * sqrt(sqrt(ao) * own_ao));
    // Under a canopy that light comes from overhead, so level leaves are bright and upright ones dark.
    let from_overhead = canopy_glow(to_eye, ao, own_ao) * (frame.under_canopy * 2.2 * leaf.normal.y * leaf.normal.y);
    let under_canopy = from_overhead * select(transmitted, reflected + 0.35 * leaf.gloss * grazing, leaf.normal.y > 0.0);
    let from_side = side_light(reflected, transmitted, leaf, to_eye) * side_light_share(position, ao, own_ao, sun);
    return under_canopy + from_side + frame.sunlight * direct * (sun * (0.6 + 0.4 * ao)) + ambient_on_foliage(reflected, transmitted, crown_normal, ao, own_ao) * sky_share + sky + glow;
}
