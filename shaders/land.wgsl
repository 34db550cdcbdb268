// The terrain's textures and height interpolation, shared by the ground and the undergrowth.

#import "frame.wgsl"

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
    // The level of the water that `reflection` is for.
    reflection_level_m: f32,
    // The altitude of the climatic treeline, or a very high number.
    treeline_m: f32,
    // How far the land is drawn beyond the terrain's edge. It is 0 for a slab.
    margin_m: f32,
    // The distance at which the last trees round the growth area give way to the ground's canopy texture.
    tree_range_m: f32,
    // A patch is drawn on every vertex, or on every second one.
    stride: u32,
    // The growth area's size in cells of the canopy map.
    canopy_cells: vec2f,
}

@group(1) @binding(0) var<uniform> terrain: TerrainUniform;
// These two are stretched grids. The ground's height, and the level of standing water or a very low number.
@group(1) @binding(1) var heights: texture_2d<f32>;
// The normal's x and z, the moisture, and whether there is data.
@group(1) @binding(2) var site: texture_2d<f32>;
// The water's depth, its current and the depth of a river's bed: over all the terrain, and more finely over the growth area.
@group(1) @binding(3) var wide_water: texture_2d<f32>;
@group(1) @binding(4) var area_water: texture_2d<f32>;
// The plants' red and green, the share of conifers, and the cover: a stretched grid about the growth area.
@group(1) @binding(5) var canopy: texture_2d<f32>;
@group(1) @binding(6) var overlay: texture_2d<f32>;
@group(1) @binding(7) var ground_details: texture_2d_array<f32>;
@group(1) @binding(8) var herbs: texture_2d_array<f32>;
// The light of the planar reflection, over the whole picture.
@group(1) @binding(9) var reflection: texture_2d<f32>;
// How charred the ground is, over the growth area.
@group(1) @binding(10) var charring: texture_2d<f32>;

// The cells and the growth of `Surroundings::PADDING` in eco-core, and of `PADDING` in canopy.rs.
const TERRAIN_PADDING = vec2f(256.0, 48.0);
const CANOPY_PADDING = vec2f(96.0, 16.0);

// `WaterMap::BED_DEPTH_M` in eco-core.
const BED_DEPTH_M = 0.7;

// `Padding::padded` in eco-core, as texture coordinates.
fn padded_uv(cell: vec2f, size: vec2f, padding: vec2f) -> vec2f {
    let inside = clamp(cell, vec2f(0.0), size);
    let stretched = sign(cell - inside) * padding.y * log(1.0 + abs(cell - inside) / padding.y);
    return (inside + stretched + padding.x) / (size + 2.0 * padding.x);
}

// A place's coordinates in `heights` and `site`.
fn site_uv(place: vec2f) -> vec2f {
    return padded_uv((place + terrain.origin_m) / terrain.cell_m, terrain.size_m / terrain.cell_m, TERRAIN_PADDING);
}

fn canopy_uv(place: vec2f) -> vec2f {
    return padded_uv(place / terrain.area_m * terrain.canopy_cells, terrain.canopy_cells, CANOPY_PADDING);
}

// How far a place is outside the terrain, and outside the growth area.
fn beyond_terrain_m(place: vec2f) -> f32 {
    return distance(place + terrain.origin_m, clamp(place + terrain.origin_m, vec2f(0.0), terrain.size_m));
}

fn beyond_area_m(place: vec2f) -> f32 {
    return distance(place, clamp(place, vec2f(0.0), terrain.area_m));
}

fn catmull_rom_weights(t: f32) -> vec4f {
    return 0.5 * vec4f(t * (t * (2.0 - t) - 1.0), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0));
}

// The bicubic height of the ground, and the level of standing water. It must match `Surroundings::ground_and_water_m`
// in eco-core, which places plants.
fn ground_and_water_m(uv: vec2f) -> vec2f {
    let last = vec2i(textureDimensions(heights)) - 1;
    let cell = clamp(uv * vec2f(last + 1) - 0.5, vec2f(0.0), vec2f(last));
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
    return vec2f(ground, water);
}

struct Water {
    // It is below zero on land, down to −1.
    depth_m: f32,
    // In metres a second.
    current: vec2f,
    // How far a river has lowered the ground.
    bed_m: f32,
}

const NO_WATER = Water(-1.0, vec2f(0.0), 0.0);

// The inverse of `encode_water` in terrain.rs. Outside the terrain there is only the sea, which is `sea_depth_m` deep.
fn water_at(place: vec2f, sea_depth_m: f32) -> Water {
    var texel: vec4f;
    if beyond_area_m(place) == 0.0 {
        texel = textureSampleLevel(area_water, clamp_sampler, place / terrain.area_m, 0.0);
    } else {
        texel = textureSampleLevel(wide_water, clamp_sampler, (place + terrain.origin_m) / terrain.size_m, 0.0);
    }
    let signed_root = texel.r * 3.0 - 1.0;
    let outside = saturate(beyond_terrain_m(place) / (2.0 * terrain.cell_m.x));
    let depth_m = mix(signed_root * max(signed_root, 1.0), clamp(sea_depth_m, -1.0, 4.0), outside);
    return Water(depth_m, (texel.gb * 255.0 - 128.0) * (0.1 - 0.1 * outside), texel.a * BED_DEPTH_M * f32(outside == 0.0));
}

// `Habitat::drawn_surface_m` in eco-core.
fn surface_m(ground_and_water: vec2f, water: Water) -> f32 {
    return max(ground_and_water.x - water.bed_m, ground_and_water.y);
}

// The plants over a place.
struct Cover {
    fraction: f32,
    colour: vec3f,
    conifer_share: f32,
}

fn cover_at(place: vec2f, uv: vec2f) -> Cover {
    let texel = textureSampleLevel(canopy, clamp_sampler, uv, 0.0);
    let is_shown = terrain.margin_m > 0.0 || beyond_area_m(place) == 0.0;
    return Cover(texel.a * f32(is_shown), vec3f(texel.rg, (0.28 + 0.2 * texel.b) * texel.g), texel.b);
}

// Ambient occlusion of the ground by the plants over it, as the canopy map estimates it.
fn ground_ao(cover: Cover) -> f32 {
    return 1.0 - select(0.85, 0.45 + 0.4 * cover.conifer_share, frame.season == BARE) * cover.fraction;
}

fn normal_of(site_texel: vec4f) -> vec3f {
    let slope = site_texel.xy * 2.0 - 1.0;
    return vec3f(slope.x, sqrt(saturate(1.0 - dot(slope, slope))), slope.y);
}
