// Sun visibility from cascaded shadow maps, with percentage-closer filtering (PCF). Traced pipelines widen the filter
// with the distance to the caster: percentage-closer soft shadows (PCSS, Fernando 2005).

#import "frame.wgsl"
#import "sampling.wgsl"

// `CascadesUniform` in shadows.rs. The vectors have a number for each cascade, nearest first.
struct Cascades {
    map_from_world: array<mat4x4f, 3>,
    texel_m: vec3f,
    // The penumbra's radius in texture coordinates, for a caster that is a whole depth range away.
    penumbra: vec3f,
}

@group(2) @binding(0) var shadow_sampler: sampler_comparison;
@group(2) @binding(1) var<uniform> cascades: Cascades;
@group(2) @binding(2) var shadow_maps: texture_depth_2d_array;
// The same maps. OpenGL cannot both compare and load through one binding.
@group(2) @binding(3) var shadow_depths: texture_2d_array<f32>;

// How far from its centre a cascade is used, in texture coordinates. The rest is a margin for the filter.
const CASCADE_EXTENT = 0.49;
const LAST_CASCADE_EXTENT = 0.499;

// Over this much of its edge, a cascade is dithered into the next.
const CASCADE_BLEND = 0.06;

// Casters are searched for as far as the penumbra of one that is this share of the depth range away.
const SEARCH_DEPTH = 0.25;

const SUNFLECK_TILE_M = 17.0;

fn compare(coord: vec3f, offset: vec2f, cascade: i32) -> f32 {
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, coord.xy + offset, cascade, coord.z);
}

// Four bilinear comparisons in a cross, of which one arm is `arm` and the other `ratio` times as long.
fn compare_four(coord: vec3f, arm: vec2f, ratio: f32, cascade: i32) -> f32 {
    let other = vec2f(-arm.y, arm.x) * ratio;
    return 0.25 * (compare(coord, arm, cascade) + compare(coord, -arm, cascade) + compare(coord, other, cascade) + compare(coord, -other, cascade));
}

// The mean depth from a point to the casters round it, or 0 if there are none.
fn caster_distance(coord: vec3f, arm: vec2f, cascade: i32) -> f32 {
    let side = f32(textureDimensions(shadow_depths).x);
    var distances: vec4f;
    var offset = arm;
    for (var tap = 0; tap < 4; tap++) {
        let texel = clamp((coord.xy + offset) * side, vec2f(0.0), vec2f(side - 1.0));
        distances[tap] = max(textureLoad(shadow_depths, vec2i(texel), cascade, 0).x - coord.z, 0.0);
        offset = vec2f(-0.48 * offset.x - 0.44 * offset.y, 0.44 * offset.x - 0.48 * offset.y);
    }
    return dot(distances, vec4f(1.0)) / max(dot(sign(distances), vec4f(1.0)), 1.0);
}

// The sunflecks that small gaps in a closed canopy let through. The casters are too coarse to have such gaps.
fn sunflecks(position: vec3f) -> f32 {
    let across = vec3f(frame.sunward.y, 0.0, -frame.sunward.x);
    let place = vec2f(dot(position, across), dot(position, cross(across, frame.to_sun)));
    let gaps = textureSampleLevel(noise, repeat_sampler, place / SUNFLECK_TILE_M, 0.0);
    return 0.6 * frame.under_canopy * smoothstep(0.62, 0.76, 0.45 * gaps.g + 0.2 * gaps.b + 0.35 * gaps.a);
}

fn sun_visibility(position: vec3f, bias: vec3f, smooth_surface: bool, pixel: vec2f) -> f32 {
    let mapped = mapped_sun_visibility(position, bias, smooth_surface, pixel);
    if TRACED {
        return max(mapped, sunflecks(position));
    }
    return mapped;
}

// From the finest cascade that covers a position. The lookup is offset by `bias`, in texels, against shadow acne.
// Foliage hides a shadow's edge, so it takes one comparison, and only surfaces that are `smooth_surface` are filtered.
fn mapped_sun_visibility(position: vec3f, bias: vec3f, smooth_surface: bool, pixel: vec2f) -> f32 {
    var noise = vec2f(0.0);
    if TRACED {
        noise = pixel_noise(pixel);
    }
    let extent = vec3f(CASCADE_EXTENT - CASCADE_BLEND * noise.y);
    var cascade = 0;
    var coord = (cascades.map_from_world[0] * vec4f(position + bias * cascades.texel_m.x, 1.0)).xyz;
    if any(abs(coord - 0.5) > extent) {
        cascade = 1;
        coord = (cascades.map_from_world[1] * vec4f(position + bias * cascades.texel_m.y, 1.0)).xyz;
    }
    if any(abs(coord - 0.5) > extent) {
        cascade = 2;
        coord = (cascades.map_from_world[2] * vec4f(position + bias * cascades.texel_m.z, 1.0)).xyz;
        if any(abs(coord.xy - 0.5) > vec2f(LAST_CASCADE_EXTENT)) {
            return 1.0;
        }
    }
    coord.z = saturate(coord.z);
    if !smooth_surface {
        return compare(coord, vec2f(0.0), cascade);
    }
    let texel = 1.0 / f32(textureDimensions(shadow_maps).x);
    if !TRACED {
        return compare_four(coord, vec2f(1.0, 0.45) * texel, 1.0, cascade);
    }
    let direction = vec2f(cos(TAU * noise.x), sin(TAU * noise.x));
    let penumbra = cascades.penumbra[cascade];
    let radius = penumbra * caster_distance(coord, direction * (penumbra * SEARCH_DEPTH + texel), cascade);
    // Arms of these lengths cut a disc into rings of equal area.
    return compare_four(coord, direction * (0.866 * max(radius, texel)), 0.577, cascade);
}
