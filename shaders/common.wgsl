// The bindings, sky and light that every shader shares. Light is linear until `finish`.

const TAU = 6.2831853;

// `FrameUniform` in frame.rs.
struct Frame {
    clip_from_world: mat4x4f,
    ray_from_clip: mat4x4f,
    shadow_from_world: array<mat4x4f, 3>,
    // The eye's place, with w = 1; or the direction toward an eye at infinity, with w = 0.
    eye: vec4f,
    // The size of a texel of each shadow map, nearest first.
    shadow_texel_m: vec3f,
    haze_per_m: f32,
    to_sun: vec3f,
    // The angle that a pixel of the finished picture spans.
    pixel_angle: f32,
    sunlight: vec3f,
    // From 0 to TAU once round the wind's loop.
    wind_phase: f32,
    skylight: vec3f,
    // How bright the day is, from 0 to 1.
    daylight: f32,
    horizon: vec3f,
    // From 0 in the earlier year to 1 in the later.
    year_blend: f32,
    zenith: vec3f,
    shading: u32,
    // The place from which levels of detail are judged, and the pixels that a metre spans a metre from it.
    lod_eye: vec3f,
    lod_focal_pixels: f32,
    // If not 0, the pixels that a metre is taken to span at any distance.
    lod_pixels_per_m: f32,
    // The one mesh level to use, which is IMPOSTOR for none; or ANY_LEVEL.
    lod_level: u32,
    // Spring, summer, autumn or bare.
    season: u32,
    // What all light is multiplied by, as the eye adapts.
    exposure: f32,
    downwind: vec2f,
    steady_wind: f32,
    gusts: f32,
    // From x and z to a cell of `land_shadow`: a scale, then an offset.
    land_shadow_cells: vec4f,
    // The first and the last order that are lit up; 0 for g or 1 for w; and the highest order.
    highlight: vec4f,
    ramp: array<vec4f, 5>,
    // 1 in the pass that a lake mirrors.
    mirrored: f32,
}

const LIT = 0u;
const UNLIT = 1u;
const WIREFRAME = 2u;
const BY_G = 3u;
const BY_W = 4u;
const SCHEMATIC = 5u;
const BY_LOD = 6u;
const BY_AGE = 7u;

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var tiling: sampler;
@group(0) @binding(2) var clamping: sampler;
@group(0) @binding(3) var noise: texture_2d<f32>;
// The height up to which hills hide the sun.
@group(0) @binding(4) var land_shadow: texture_2d<f32>;

@group(2) @binding(0) var shadow_maps: texture_depth_2d_array;
@group(2) @binding(1) var shadow_sampler: sampler_comparison;

const GROUNDLIGHT = vec3f(0.3, 0.32, 0.2);
const LEAFLIGHT = vec3f(0.34, 0.37, 0.22);

fn ramp(t: f32) -> vec3f {
    let place = saturate(t) * 3.999;
    return mix(frame.ramp[u32(place)], frame.ramp[u32(place) + 1u], fract(place)).rgb;
}

// Noise in 0–1 that is spread evenly over every few pixels (Jimenez 2014).
fn pixel_noise(pixel: vec2f) -> f32 {
    return fract(52.9829189 * fract(dot(pixel, vec2f(0.06711056, 0.00583715))));
}

// Four unrelated numbers in 0–1 for a pair of whole numbers.
fn hash(cell: vec2i) -> vec4f {
    var bits = bitcast<u32>(cell.x) * 0x9e3779b1u ^ bitcast<u32>(cell.y) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
    return unpack4x8unorm(bits ^ (bits >> 15u));
}

// How far a place is out of the hills' shadow: 0 or less within it, and 1 or more clear of it. It is not
// clamped, so that it can be worked out at vertices and still make an edge between them.
fn over_hills(place: vec3f) -> f32 {
    let last = vec2i(textureDimensions(land_shadow)) - 1;
    let cell = clamp(place.xz * frame.land_shadow_cells.xy + frame.land_shadow_cells.zw, vec2f(0.0), vec2f(last));
    let first = vec2i(cell);
    let second = min(first + 1, last);
    let west = vec2f(textureLoad(land_shadow, first, 0).x, textureLoad(land_shadow, vec2i(first.x, second.y), 0).x);
    let east = vec2f(textureLoad(land_shadow, vec2i(second.x, first.y), 0).x, textureLoad(land_shadow, second, 0).x);
    let across = mix(west, east, fract(cell.x));
    return 1.0 + (place.y - mix(across.x, across.y, fract(cell.y))) / (3.0 + 0.3 / frame.land_shadow_cells.x);
}

fn toward_eye(place: vec3f) -> vec3f {
    return normalize(frame.eye.xyz - place * frame.eye.w);
}

// The colour of far air along a ray, which is brighter and warmer toward the sun.
fn haze_colour(ray: vec3f) -> vec3f {
    let sunward = max(dot(ray, frame.to_sun), 0.0);
    return frame.horizon + frame.sunlight * vec3f(0.2, 0.14, 0.07) * sunward * sunward * sunward;
}

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - max(ray.y, 0.0);
    return mix(frame.zenith, haze_colour(ray), low * low * low * low);
}

fn shadow_tap(place: vec3f, map: i32) -> f32 {
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, place.xy, map, place.z);
}

// The share of the sun that reaches a place. It is looked up a texel or so along `away`, which keeps a
// surface from shading itself. `soft` spends four taps on the edge.
fn sunlit(place: vec3f, away: vec3f, soft: bool) -> f32 {
    var map = 0;
    var spot = (frame.shadow_from_world[0] * vec4f(place + away * frame.shadow_texel_m.x, 1.0)).xyz;
    if any(abs(spot - 0.5) > vec3f(0.495)) {
        map = 1;
        spot = (frame.shadow_from_world[1] * vec4f(place + away * frame.shadow_texel_m.y, 1.0)).xyz;
    }
    if any(abs(spot - 0.5) > vec3f(0.495)) {
        map = 2;
        spot = (frame.shadow_from_world[2] * vec4f(place + away * frame.shadow_texel_m.z, 1.0)).xyz;
        if any(abs(spot.xy - 0.5) > vec2f(0.499)) {
            return 1.0;
        }
    }
    spot.z = min(spot.z, 1.0);
    if !soft {
        return shadow_tap(spot, map);
    }
    let step = vec3f(1.0, 0.45, 0.0) / f32(textureDimensions(shadow_maps).x);
    let turned = vec3f(-step.y, step.x, 0.0);
    return 0.25 * (shadow_tap(spot + step, map) + shadow_tap(spot - step, map)
        + shadow_tap(spot + turned, map) + shadow_tap(spot - turned, map));
}

fn ambient(normal: vec3f) -> vec3f {
    return mix(GROUNDLIGHT * frame.daylight, frame.skylight, 0.5 + 0.5 * normal.y);
}

// A matte surface that sees the share `openness` of the sky and `sun` of the sun. What hides the sky is
// foliage, which sheds a light of its own.
fn light_matte(albedo: vec3f, normal: vec3f, openness: f32, sun: f32) -> vec3f {
    return albedo * (frame.sunlight * (sun * max(dot(normal, frame.to_sun), 0.0)) + mix(LEAFLIGHT * frame.daylight, ambient(normal) * 1.1, openness));
}

// Foliage. Light wraps round the crown, comes through leaves that are seen against the sun, and is
// scattered into the shade, taking on the leaves' colour as it goes.
fn light_foliage(albedo: vec3f, normal: vec3f, to_eye: vec3f, openness: f32, sun: f32) -> vec3f {
    let facing = dot(normal, frame.to_sun);
    let wrapped = saturate((facing + 0.35) / 1.35);
    let against = saturate(-dot(to_eye, frame.to_sun));
    let through = albedo * vec3f(1.25, 1.2, 0.45) * (0.06 + 0.6 * against * against);
    let scattered = albedo * vec3f(1.0, 1.05, 0.55) * (0.025 + 0.1 * openness * (0.6 + 0.4 * facing));
    let sheen = 0.016 * pow(saturate(dot(normal, normalize(to_eye + frame.to_sun))), 14.0);
    return frame.sunlight * (sun * (0.5 + 0.5 * openness) * (albedo * wrapped * 0.74 + through + sheen) + scattered)
        + albedo * ambient(normal) * (0.16 + 0.8 * openness);
}

// A filmic curve, with a toe for depth and a long shoulder for sky and sunlit bark.
fn tone_map(light: vec3f) -> vec4f {
    let x = max(light * frame.exposure, vec3f(0.0));
    return vec4f(x * (x + 0.035) / (x * (0.86 * x + 0.62) + 0.055), 1.0);
}

// The light that `tone_map` turns into a colour.
fn light_of(colour: vec3f) -> vec3f {
    let a = 1.0 - 0.86 * colour;
    let b = 0.035 - 0.62 * colour;
    return (sqrt(b * b + 0.22 * a * colour) - b) / (2.0 * a * frame.exposure);
}

// Puts the air between a lit place and the eye, and maps the result for the screen.
fn finish(light: vec3f, place: vec3f) -> vec4f {
    let offset = place - frame.eye.xyz;
    let distance_m = length(offset);
    let haze = 1.0 - exp(-distance_m * frame.haze_per_m * vec3f(0.75, 0.92, 1.25));
    return tone_map(mix(light, haze_colour(offset / distance_m), haze));
}

// Grass, from lush to dry as `moisture` falls, mottled at several scales so that no tile shows.
fn meadow(broad: vec4f, fine: vec4f, moisture: f32) -> vec3f {
    let season = array(vec4f(1.05, 1.15, 0.9, 0.2), vec4f(1.0, 1.0, 1.0, 0.0), vec4f(1.15, 0.95, 0.9, -0.3), vec4f(1.05, 0.85, 1.2, -0.6))[frame.season];
    let lushness = saturate(season.w + moisture * 1.1 + 0.25 + (broad.r - 0.5) * 0.7 + (fine.r - 0.5) * 0.4);
    let grass = mix(vec3f(0.135, 0.13, 0.045), vec3f(0.05, 0.095, 0.022), lushness);
    return grass * season.rgb * (0.82 + 0.36 * broad.b) * (0.7 + 0.25 * fine.b + 0.35 * fine.a);
}
