// What every shader shares: the frame's bindings, the sky, cascaded shadow maps with PCF shadow filtering,
// lighting with ambient occlusion, aerial perspective (haze) and tone mapping. Light is linear until `tone_map`.
//
// An `ao` is an ambient occlusion factor: the fraction of the sky that is visible, so 1 is unoccluded.

const TAU = 6.2831853;

// `FrameUniform` in frame.rs.
struct Frame {
    clip_from_world: mat4x4f,
    ray_from_clip: mat4x4f,
    shadow_from_world: array<mat4x4f, 3>,
    // The eye's position, with w = 1; or the direction toward an eye at infinity, with w = 0.
    eye: vec4f,
    // The size of a texel of each shadow cascade, nearest first.
    shadow_texel_m: vec3f,
    haze_per_m: f32,
    to_sun: vec3f,
    // The angle that a pixel of the finished picture spans.
    pixel_angle: f32,
    sunlight: vec3f,
    // From 0 to TAU over one loop of the wind animation.
    wind_phase: f32,
    skylight: vec3f,
    // How bright the day is, from 0 to 1.
    daylight: f32,
    horizon: vec3f,
    // From 0 in the earlier year to 1 in the later.
    year_blend: f32,
    zenith: vec3f,
    shading: u32,
    // The viewpoint for LOD selection, and the focal length in pixels.
    lod_eye: vec3f,
    lod_focal_pixels: f32,
    // If not 0, the pixels that a metre is taken to span at any distance.
    lod_pixels_per_m: f32,
    // A forced LOD, from 0 to IMPOSTOR; or AUTO_LOD.
    forced_lod: u32,
    // Spring, summer, autumn or bare.
    season: u32,
    // Multiplies all light before tone mapping.
    exposure: f32,
    downwind: vec2f,
    steady_wind: f32,
    gusts: f32,
    // From x and z to a cell of `terrain_shadow`: a scale, then an offset.
    terrain_shadow_cells: vec4f,
    // The first and last highlighted branch order; 0 for Gravelius or 1 for Weibull; and the highest order.
    highlight: vec4f,
    ramp: array<vec4f, 5>,
    // 1 in the planar reflection pass.
    is_reflection: f32,
    // What sizes on screen are multiplied by to choose clusters.
    lod_cluster_scale: f32,
}

// The values of `Frame::shading`.
const LIT = 0u;
const UNLIT = 1u;
const WIREFRAME = 2u;
const BY_GRAVELIUS = 3u;
const BY_WEIBULL = 4u;
const SCHEMATIC = 5u;
const BY_LOD = 6u;
const BY_AGE = 7u;

// The values of `Frame::season` that shaders test for.
const AUTUMN = 2u;
const BARE = 3u;

// Alpha testing discards texels below this.
const ALPHA_CUTOFF = 0.5;

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var repeat_sampler: sampler;
@group(0) @binding(2) var clamp_sampler: sampler;
@group(0) @binding(3) var noise: texture_2d<f32>;
// Terrain shadows: the height up to which the terrain hides the sun.
@group(0) @binding(4) var terrain_shadow: texture_2d<f32>;

@group(2) @binding(0) var shadow_maps: texture_depth_2d_array;
@group(2) @binding(1) var shadow_sampler: sampler_comparison;

// Ambient light that has bounced off the ground, and off foliage.
const GROUND_BOUNCE = vec3f(0.3, 0.32, 0.2);
const FOLIAGE_BOUNCE = vec3f(0.34, 0.37, 0.22);

fn ramp(t: f32) -> vec3f {
    let position = saturate(t) * 3.999;
    return mix(frame.ramp[u32(position)], frame.ramp[u32(position) + 1u], fract(position)).rgb;
}

// Interleaved gradient noise (Jimenez 2014), in 0–1, for dithering.
fn dither_noise(pixel: vec2f) -> f32 {
    return fract(52.9829189 * fract(dot(pixel, vec2f(0.06711056, 0.00583715))));
}

// Hashes a grid cell to four independent numbers in 0–1.
fn hash(cell: vec2i) -> vec4f {
    var bits = bitcast<u32>(cell.x) * 0x9e3779b1u ^ bitcast<u32>(cell.y) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
    return unpack4x8unorm(bits ^ (bits >> 15u));
}

// Sun visibility past the terrain: 0 or less in its shadow, and 1 or more outside it. It is not clamped, so
// that interpolating it between vertices still gives a sharp edge.
fn terrain_sun_visibility(position: vec3f) -> f32 {
    let last = vec2i(textureDimensions(terrain_shadow)) - 1;
    let cell = clamp(position.xz * frame.terrain_shadow_cells.xy + frame.terrain_shadow_cells.zw, vec2f(0.0), vec2f(last));
    let first = vec2i(cell);
    let second = min(first + 1, last);
    let west = vec2f(textureLoad(terrain_shadow, first, 0).x, textureLoad(terrain_shadow, vec2i(first.x, second.y), 0).x);
    let east = vec2f(textureLoad(terrain_shadow, vec2i(second.x, first.y), 0).x, textureLoad(terrain_shadow, second, 0).x);
    let across = mix(west, east, fract(cell.x));
    return 1.0 + (position.y - mix(across.x, across.y, fract(cell.y))) / (3.0 + 0.3 / frame.terrain_shadow_cells.x);
}

fn toward_eye(position: vec3f) -> vec3f {
    return normalize(frame.eye.xyz - position * frame.eye.w);
}

// The colour of distant haze along a ray, which is brighter and warmer toward the sun.
fn haze_colour(ray: vec3f) -> vec3f {
    let sunward = max(dot(ray, frame.to_sun), 0.0);
    return frame.horizon + frame.sunlight * vec3f(0.2, 0.14, 0.07) * sunward * sunward * sunward;
}

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - max(ray.y, 0.0);
    return mix(frame.zenith, haze_colour(ray), low * low * low * low);
}

fn shadow_pcf_sample(position: vec3f, cascade: i32) -> f32 {
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, position.xy, cascade, position.z);
}

// How far from its centre a cascade is used, in texture coordinates. The rest is a margin for the PCF kernel.
const CASCADE_EXTENT = 0.495;
const LAST_CASCADE_EXTENT = 0.499;

// Sun visibility from the finest shadow cascade that covers a position. The lookup is offset by `bias`, in
// texels, against shadow acne.
//
// Shadow filtering is percentage-closer filtering (PCF). The comparison sampler filters 2 × 2 texels, and
// `wide_pcf` averages four such samples on a rotated grid.
fn sample_shadow_cascades(position: vec3f, bias: vec3f, wide_pcf: bool) -> f32 {
    var cascade = 0;
    var shadow_coord = (frame.shadow_from_world[0] * vec4f(position + bias * frame.shadow_texel_m.x, 1.0)).xyz;
    if any(abs(shadow_coord - 0.5) > vec3f(CASCADE_EXTENT)) {
        cascade = 1;
        shadow_coord = (frame.shadow_from_world[1] * vec4f(position + bias * frame.shadow_texel_m.y, 1.0)).xyz;
    }
    if any(abs(shadow_coord - 0.5) > vec3f(CASCADE_EXTENT)) {
        cascade = 2;
        shadow_coord = (frame.shadow_from_world[2] * vec4f(position + bias * frame.shadow_texel_m.z, 1.0)).xyz;
        if any(abs(shadow_coord.xy - 0.5) > vec2f(LAST_CASCADE_EXTENT)) {
            return 1.0;
        }
    }
    shadow_coord.z = min(shadow_coord.z, 1.0);
    if !wide_pcf {
        return shadow_pcf_sample(shadow_coord, cascade);
    }
    let step = vec3f(1.0, 0.45, 0.0) / f32(textureDimensions(shadow_maps).x);
    let rotated_step = vec3f(-step.y, step.x, 0.0);
    return 0.25 * (shadow_pcf_sample(shadow_coord + step, cascade) + shadow_pcf_sample(shadow_coord - step, cascade)
        + shadow_pcf_sample(shadow_coord + rotated_step, cascade) + shadow_pcf_sample(shadow_coord - rotated_step, cascade));
}

// Hemispheric ambient light.
fn ambient(normal: vec3f) -> vec3f {
    return mix(GROUND_BOUNCE * frame.daylight, frame.skylight, 0.5 + 0.5 * normal.y);
}

// Lambertian diffuse lighting, with ambient occlusion `ao` and sun visibility `sun`. The occluders are foliage,
// so occluded directions give its bounce light.
fn light_diffuse(albedo: vec3f, normal: vec3f, ao: f32, sun: f32) -> vec3f {
    return albedo * (frame.sunlight * (sun * max(dot(normal, frame.to_sun), 0.0)) + mix(FOLIAGE_BOUNCE * frame.daylight, ambient(normal) * 1.1, ao));
}

// Foliage lighting: wrap diffuse, translucency for backlit leaves, a weak specular term, and multiple
// scattering, which tints the shade with the leaves' colour.
fn light_foliage(albedo: vec3f, normal: vec3f, to_eye: vec3f, ao: f32, sun: f32) -> vec3f {
    let facing = dot(normal, frame.to_sun);
    let wrapped = saturate((facing + 0.35) / 1.35);
    let backlight = saturate(-dot(to_eye, frame.to_sun));
    let translucency = albedo * vec3f(1.25, 1.2, 0.45) * (0.06 + 0.6 * backlight * backlight);
    let scattered = albedo * vec3f(1.0, 1.05, 0.55) * (0.025 + 0.1 * ao * (0.6 + 0.4 * facing));
    let specular = 0.016 * pow(saturate(dot(normal, normalize(to_eye + frame.to_sun))), 14.0);
    return frame.sunlight * (sun * (0.5 + 0.5 * ao) * (albedo * wrapped * 0.74 + translucency + specular) + scattered)
        + albedo * ambient(normal) * (0.16 + 0.8 * ao);
}

// Tone mapping: a filmic curve, with a toe for contrast and a long shoulder for sky and sunlit bark.
fn tone_map(light: vec3f) -> vec4f {
    let x = max(light * frame.exposure, vec3f(0.0));
    return vec4f(x * (x + 0.035) / (x * (0.86 * x + 0.62) + 0.055), 1.0);
}

// The light that `tone_map` turns into a colour.
fn inverse_tone_map(colour: vec3f) -> vec3f {
    let a = 1.0 - 0.86 * colour;
    let b = 0.035 - 0.62 * colour;
    return (sqrt(b * b + 0.22 * a * colour) - b) / (2.0 * a * frame.exposure);
}

// Applies aerial perspective (distance haze), then tone mapping.
fn haze_and_tone_map(light: vec3f, position: vec3f) -> vec4f {
    let offset = position - frame.eye.xyz;
    let distance_m = length(offset);
    let haze = 1.0 - exp(-distance_m * frame.haze_per_m * vec3f(0.75, 0.92, 1.25));
    return tone_map(mix(light, haze_colour(offset / distance_m), haze));
}

// The albedo of grass, from lush to dry as `moisture` falls. Noise at several scales hides the tiling.
fn grass_albedo(coarse_noise: vec4f, fine_noise: vec4f, moisture: f32) -> vec3f {
    let season = array(vec4f(1.05, 1.15, 0.9, 0.2), vec4f(1.0, 1.0, 1.0, 0.0), vec4f(1.15, 0.95, 0.9, -0.3), vec4f(1.05, 0.85, 1.2, -0.6))[frame.season];
    let lushness = saturate(season.w + moisture * 1.1 + 0.25 + (coarse_noise.r - 0.5) * 0.7 + (fine_noise.r - 0.5) * 0.4);
    let grass = mix(vec3f(0.135, 0.13, 0.045), vec3f(0.05, 0.095, 0.022), lushness);
    return grass * season.rgb * (0.82 + 0.36 * coarse_noise.b) * (0.7 + 0.25 * fine_noise.b + 0.35 * fine_noise.a);
}
