// The land's maps and its surface, which the ground and the undergrowth share.

// `LandUniform` in terrain.rs.
struct Land {
    // Where the world's origin, the growth area's corner, is on the terrain.
    origin_m: vec2f,
    size_m: vec2f,
    area_m: vec2f,
    cell_m: vec2f,
    // The foot of the walls round the terrain's edge.
    base_m: f32,
    // A patch is split when it is nearer than this many of its widths.
    reach: f32,
    // The height from which the eye's distance to all patches is measured.
    ground_m: f32,
    finest_step_m: f32,
    overlay_opacity: f32,
    outline_area: f32,
    // The level of the water that `reflection` is for.
    mirror_level_m: f32,
    padding: f32,
}

@group(1) @binding(0) var<uniform> land: Land;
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
// The scene as that water mirrors it, finished, at half this pass's resolution.
@group(1) @binding(9) var reflection: texture_2d<f32>;

fn spline_weights(t: f32) -> vec4f {
    return 0.5 * vec4f(t * (t * (2.0 - t) - 1.0), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0));
}

// `Site::surface_m` in eco-core, on which the plants stand.
fn surface_m(spot: vec2f) -> f32 {
    let last = vec2i(textureDimensions(heights)) - 1;
    let cell = clamp(spot / land.cell_m - 0.5, vec2f(0.0), vec2f(last));
    let across = spline_weights(fract(cell.x));
    let down = spline_weights(fract(cell.y));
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
    // The plants' colour, and the share of the ground that they cover.
    plants: vec4f,
}

fn cover_at(place: vec2f) -> Cover {
    let in_area = place / land.area_m;
    var wet: vec4f;
    var plants = vec4f(0.0);
    if all(abs(in_area - 0.5) <= vec2f(0.5)) {
        wet = textureSampleLevel(area_water, clamping, in_area, 0.0);
        plants = textureSampleLevel(canopy, clamping, in_area, 0.0);
    } else {
        wet = textureSampleLevel(wide_water, clamping, (place + land.origin_m) / land.size_m, 0.0);
    }
    let signed_root = wet.r * 3.0 - 1.0;
    return Cover(signed_root * max(signed_root, 1.0), (wet.gb * 255.0 - 128.0) * 0.1, plants);
}

// How far grass has given way to fallen leaves.
fn littered(cover: Cover, middle: vec4f, fine: vec4f) -> f32 {
    return smoothstep(0.35, 0.75, cover.plants.a + (middle.b - 0.5) * 0.5 + (fine.g - 0.5) * 0.3);
}
