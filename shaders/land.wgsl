// The terrain's textures and height interpolation, shared by the ground and the undergrowth.

#import "frame.wgsl"
#import "grass.wgsl"

// `TerrainUniform` in terrain.rs.
struct TerrainUniform {
    // Where the world's origin, the growth area's corner, is on the terrain.
    origin_m: vec2f,
    size_m: vec2f,
    area_m: vec2f,
    cell_m: vec2f,
    // CDLOD distances are measured from this x and z, and this height over a level plane.
    lod_eye: vec3f,
    // The bottom of the skirt round the terrain's edge.
    base_m: f32,
    // The CDLOD range: a patch is split when it is nearer than this many of its widths.
    lod_range: f32,
    finest_step_m: f32,
    overlay_opacity: f32,
    outline_area: f32,
    // The level of the water that `reflection` is for.
    reflection_level_m: f32,
    // The altitude of the climatic treeline, or a very high number.
    treeline_m: f32,
}

@group(1) @binding(0) var<uniform> terrain: TerrainUniform;
// The ground's height, and the level of standing water or a very low number.
@group(1) @binding(1) var heights: texture_2d<f32>;
// The normal's x and z, the moisture, and whether there is data.
@group(1) @binding(2) var site: texture_2d<f32>;
// The water's depth and current: over all the land, and more finely over the growth area.
@group(1) @binding(3) var wide_water: texture_2d<f32>;
@group(1) @binding(4) var area_water: texture_2d<f32>;
// The plants' colour and cover, over the growth area.
@group(1) @binding(5) var canopy: texture_2d<f32>;
@group(1) @binding(6) var overlay: texture_2d<f32>;
@group(1) @binding(7) var litter: texture_2d<f32>;
@group(1) @binding(8) var undergrowth: texture_2d<f32>;
// The light of the planar reflection, over the whole picture.
@group(1) @binding(9) var reflection: texture_2d<f32>;
// How charred the ground is, over the growth area.
@group(1) @binding(10) var charring: texture_2d<f32>;

fn catmull_rom_weights(t: f32) -> vec4f {
    return 0.5 * vec4f(t * (t * (2.0 - t) - 1.0), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0));
}

// The bicubic height of the ground or water. It must match `Site::surface_m` in eco-core, which places plants.
fn surface_m(terrain_xz: vec2f) -> f32 {
    let last = vec2i(textureDimensions(heights)) - 1;
    let cell = clamp(terrain_xz / terrain.cell_m - 0.5, vec2f(0.0), vec2f(last));
    let across = catmull_rom_weights(fract(cell.x));
    let down = catmull_rom_weights(fract(cell.y));
    var ground = 0.0;
    var water = -1e9;
    for (var row = 0; row < 4; row++) {
        let corner = vec2i(cell) + vec2i(0, row - 1);
        let a = textureLoad(heights, clamp(corner - vec2i(1, 0), vec2i(0), last), 0);
        let b = textureLoad(heights, clamp(corner, vec2i(0), last), 0);
        let c = textureLoad(heights, clamp(corner + vec2i(1, 0), vec2i(0), last), 0);
        let d = textureLoad(heights, clamp(corner + vec2i(2, 0), vec2i(0), last), 0);
        ground += dot(vec4f(a.x, b.x, c.x, d.x), across) * down[row];
        water = select(water, max(water, max(b.y, c.y)), row == 1 || row == 2);
    }
    return max(ground, water);
}

struct Cover {
    // The water's depth, which is below zero on land, and its current in metres a second.
    depth_m: f32,
    current: vec2f,
    // The plants' colour, and their fractional cover.
    plants: vec4f,
}

// The inverse of `encode_water` in terrain.rs, and the canopy map.
fn cover_at(position: vec2f) -> Cover {
    let in_area = position / terrain.area_m;
    var water_texel: vec4f;
    var plants = vec4f(0.0);
    if all(abs(in_area - 0.5) <= vec2f(0.5)) {
        water_texel = textureSampleLevel(area_water, clamp_sampler, in_area, 0.0);
        plants = textureSampleLevel(canopy, clamp_sampler, in_area, 0.0);
    } else {
        water_texel = textureSampleLevel(wide_water, clamp_sampler, (position + terrain.origin_m) / terrain.size_m, 0.0);
    }
    let signed_root = water_texel.r * 3.0 - 1.0;
    return Cover(signed_root * max(signed_root, 1.0), (water_texel.gb * 255.0 - 128.0) * 0.1, plants);
}

// The share of the ground that a fire has left black. Herbs return in patches.
fn charred_fraction(position: vec2f, medium_noise: vec4f, fine_noise: vec4f) -> f32 {
    let in_area = position / terrain.area_m;
    let burnt = textureSampleLevel(charring, clamp_sampler, in_area, 0.0).r * f32(all(abs(in_area - 0.5) <= vec2f(0.5)));
    return smoothstep(0.0, 0.25, burnt * 1.15 - 0.9 * saturate(medium_noise.b * 0.9 + fine_noise.g * 0.7 - 0.3) - 0.02);
}

// The blend from grass, at 0, to leaf litter, at 1.
fn litter_fraction(cover: Cover, medium_noise: vec4f, fine_noise: vec4f) -> f32 {
    return smoothstep(0.35, 0.75, cover.plants.a + (medium_noise.b - 0.5) * 0.5 + (fine_noise.g - 0.5) * 0.3);
}

// The altitudes, over the treeline's, between which meadow turns to alpine turf.
const ALPINE_BAND_M = vec2f(-260.0, 120.0);
const ALPINE_TURF = vec3f(0.125, 0.112, 0.052);

// Above the treeline, rock and scree lie bare on slopes whose sine is less by this.
const ALPINE_STEEPENING = 0.14;

// How alpine the ground is, from 0 to 1.
fn alpine_fraction(altitude_m: f32, coarse_noise: vec4f) -> f32 {
    return smoothstep(ALPINE_BAND_M.x, ALPINE_BAND_M.y, altitude_m - terrain.treeline_m + (coarse_noise.g - 0.5) * 220.0);
}

// Grass, which is tawny where it is alpine, though less so where it is moist.
fn turf_albedo(coarse_noise: vec4f, fine_noise: vec4f, moisture: f32, alpine: f32) -> vec3f {
    let tawny = ALPINE_TURF * (0.6 + 0.5 * coarse_noise.b + 0.3 * fine_noise.a);
    return mix(grass_albedo(coarse_noise, fine_noise, moisture), tawny, alpine * (0.85 - 0.5 * moisture));
}

// Ambient occlusion of the ground by the plants over it, as the canopy map estimates it.
fn ground_ao(cover: Cover) -> f32 {
    return 1.0 - 0.85 * cover.plants.a;
}
