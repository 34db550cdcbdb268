// The marks that age leaves on bark and on leaves. They do not repeat with the textures, and only traced pipelines draw them.

#import "frame.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"

// The share of the bark's tiles that have a knot, and the least and the greatest radius of one, in tiles.
const KNOT_CHANCE = 0.33;
const KNOT_RADII = vec2f(0.025, 0.11);

const LICHEN = vec3f(0.14, 0.15, 0.115);

// Together these leave the mean colour of the bark as it is in an impostor.
const DRY_TINT = vec3f(1.06, 1.05, 1.06);
const ALGAE_TINT = vec3f(0.9, 0.97, 0.78);

// The scar of a shed branch.
struct Knot {
    // The texture coordinates, bent so that the grain flows round it.
    uv: vec2f,
    // What it adds to the normal, across the grain and along it.
    tilt: vec2f,
    shade: f32,
}

fn knot_at(uv: vec2f) -> Knot {
    let random = hash(vec2i(floor(uv)));
    let radius = mix(KNOT_RADII.x, KNOT_RADII.y, random.z * random.z * random.z);
    let within = fract(uv);
    let offset = (within - 0.3 - 0.4 * random.xy) / radius;
    // It must fade out within its tile.
    let weight = f32(random.w < KNOT_CHANCE) * smoothstep(0.5, 0.35, max(abs(within.x - 0.5), abs(within.y - 0.5)));
    let ragged = textureSample(noise, repeat_sampler, uv).b - 0.5;
    let distance = length(offset * vec2f(1.0, 0.8)) * (1.0 + 0.7 * ragged);
    let swelling = exp(-0.14 * distance * distance) * weight;
    let from_rim = (distance - 1.0) / 0.45;
    let rim = exp(-from_rim * from_rim) * weight;
    let slope = 1.5 * from_rim * rim + 0.3 * distance * swelling;
    // The branch bark ridge hangs down on both sides, and rain leaves a streak below.
    let from_ridge = offset.y + 1.7 - 0.75 * sqrt(offset.x * offset.x + 0.4) + 1.5 * ragged;
    let ridge = exp(-9.0 * from_ridge * from_ridge - 0.13 * offset.x * offset.x);
    let streak = smoothstep(0.0, 1.0, offset.y) * exp(-1.5 * offset.x * offset.x - 0.2 * abs(offset.y));
    let darkness = 0.7 * smoothstep(0.8, 0.45, distance) + 0.55 * ridge + 0.4 * streak;
    let bent = uv - vec2f(offset.x * radius * 0.8 * swelling, 0.0);
    return Knot(bent, normalize(offset + 1e-4) * vec2f(slope, -slope), 1.0 - min(darkness, 0.75) * weight);
}

// Stains, algae and crusts of lichen on bark. `height` is that of its relief, in 0–1. Young bark has no lichen.
fn weathered_bark(albedo: vec3f, uv: vec2f, position: vec3f, normal: vec3f, height: f32, youth: f32) -> vec3f {
    let crusts = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 0.83));
    let streaks = textureSample(noise, repeat_sampler, position.xz * 0.4 + position.y * 0.012);
    let colony = textureSample(noise, repeat_sampler, (position.xz + position.y * vec2f(0.3, -0.2)) * 0.1).g;
    let blotches = smoothstep(0.48, 0.52, 0.45 * crusts.g + 0.15 * crusts.a + 0.4 * streaks.b);
    let damp = smoothstep(0.4, 0.8, 0.6 * streaks.r + 0.4 * colony + 0.2 * normal.y - 0.12 * normal.z);
    let stained = albedo * mix(DRY_TINT, ALGAE_TINT, damp) * (0.74 + 0.72 * streaks.g) * mix(0.9, 1.1, blotches);
    let lichen = smoothstep(0.0, 0.07, 0.45 * crusts.b + 0.2 * crusts.a + 0.45 * colony + 0.2 * height - 0.86);
    return mix(stained, max(LICHEN * (0.5 + crusts.a), 0.8 * stained), 0.6 * lichen * saturate(1.0 - 1.25 * youth));
}

// The factor on the albedo of smooth bark from the crusts of lichen on it. Each has a sharp edge, and most a dark rim.
fn lichen_mosaic(position: vec3f, uv: vec2f) -> vec3f {
    let colony = solid_noise(position * vec3f(1.0, 0.4, 1.0), 14.0).b;
    let large = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 0.73));
    let fine = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 3.3));
    let growth = 0.25 * colony + 0.4 * large.r + 0.25 * large.g + 0.1 * fine.b;
    let pale = smoothstep(0.575, 0.585, growth);
    let rim = smoothstep(0.555, 0.575, growth) - pale;
    let dark = smoothstep(0.425, 0.405, growth);
    // Bark that has stretched with the stem is marked across its grain.
    let stretch_marks = smoothstep(0.62, 0.74, 0.7 * fine.r + 0.3 * large.b);
    return mix(vec3f(1.0), vec3f(1.6, 1.66, 1.52), pale) * mix(vec3f(1.0), vec3f(0.62, 0.67, 0.52), dark) * (1.0 - 0.25 * rim - 0.42 * stretch_marks);
}

// The grey film that flakes off young bark.
const PATINA = vec3f(0.1, 0.097, 0.085);

// The marks on a twig: what they add to its normal, and its albedo with them.
struct TwigMarks {
    tilt: vec2f,
    albedo: vec3f,
}

// Young bark is streaked, dotted with pale lenticels, and ringed where a year's growth ended. `uv.x` goes once round it.
fn twig_marks(albedo: vec3f, uv: vec2f) -> TwigMarks {
    let streaks = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 0.7));
    let specks = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 2.3));
    let from_ring = fract(0.9 * uv.y + 0.4 * streaks.r) - 0.5;
    let ring = exp(-700.0 * from_ring * from_ring) * streaks.g;
    let film = smoothstep(0.47, 0.6, 0.45 * streaks.g + 0.3 * streaks.b + 0.25 * specks.b);
    let lenticel = smoothstep(0.66, 0.72, 0.75 * specks.b + 0.25 * specks.a);
    let marked = mix(albedo * (0.4 + 0.6 * streaks.b + 0.6 * specks.g), max(PATINA, vec3f(albedo.g)), 0.55 * film + 0.6 * lenticel) * (1.0 - 0.8 * ring);
    return TwigMarks(vec2f(0.8 * (streaks.b - 0.5), 1.1 * (specks.b - 0.5) - 26.0 * from_ring * ring), marked);
}

const YELLOWED_TINT = vec3f(2.1, 1.4, 0.7);
const DEAD_LEAF = vec3f(0.13, 0.075, 0.03);

// A leaf with its own blemishes: some have yellowed, and some have brown patches round holes, where alpha is 0. `within`
// is the place on its texture, and `random` its own two numbers.
fn weathered_leaf(albedo: vec3f, within: vec2f, random: vec2f) -> vec4f {
    let pattern = textureSample(noise, repeat_sampler, within * 0.55 + random * 7.0);
    let wear = random.x * random.x * random.x * f32(frame.season > 0u);
    let yellowing = smoothstep(0.85, 1.25, random.y + 0.6 * (pattern.r - 0.5));
    let damage = 0.6 * pattern.g + 0.4 * pattern.b + 0.2 * wear - 0.82;
    let mottled = albedo * mix(vec3f(1.0), YELLOWED_TINT, yellowing) * (0.8 + 0.4 * pattern.r);
    return vec4f(mix(mottled, DEAD_LEAF, smoothstep(-0.03, 0.02, damage)), step(damage, 0.035));
}
