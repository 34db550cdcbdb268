// Per-plant code that meshes, impostors and GPU culling share: the instance, growth between years, LOD
// selection by screen size, dithered cross-fades and trunk sway.

#import "deformation.wgsl"
#import "frame.wgsl"
#import "sampling.wgsl"

// `Instance` in instance.rs.
struct Instance {
    base: vec3f,
    // The factor on its model; or on the width of its crown, if it is deformed.
    scale: f32,
    // Four bytes: yaw, model index, `Transition`, and height variation from 0.9 to 1.1.
    pose: u32,
    // Four bytes: brightness, warmth, canopy cover here, and canopy height as a fraction of MAX_CANOPY_M.
    tint_and_canopy: u32,
    // A byte each of age and vigour, then two of its earlier height over its present one.
    age_vigour_growth: u32,
    // The cluster level at which it has shrunk to nothing.
    cull_level: f32,
    // For each of cluster levels 1 to 8, a byte of 32·log₂ of the width scale with which it represents its cell.
    cluster_widths: vec2u,
    height_m: f32,
    // Four bytes: the mesh LOD, which select.wgsl fills in; how open it stands; and as snorm, the x and z of its open side.
    level_and_openness: u32,
    // For `blended_proportions`, if it is deformed. If not, zw may hold the earlier year's `tint_and_canopy` and
    // `level_and_openness`.
    sizes: vec4u,
}

// `ModelInfo` in impostor_baking.rs: a model's extents, and what else its instances share.
struct ModelInfo {
    // Half the height of the impostor, in each row of views.
    half_heights_m: vec4f,
    half_width_m: f32,
    centre_height_m: f32,
    half_depth_m: f32,
    sway_m: f32,
    // The species' colour in charts, and its crown radius over its height.
    colour_and_crown_ratio: vec4f,
    // In each row of views, the height of the crown's lower edge over the impostor's centre.
    crown_bottoms_m: vec4f,
    // Its alpha is 1 if the tree is bare.
    bark_colour: vec4f,
    rest: RestShape,
}

// These must match lod.rs.
const IMPOSTOR = 4u;
const AUTO_LOD = 5u;
const CLUSTER_PIXELS = 5.0;
const FIRST_CELL_M = 4.0;

// A mesh LOD has fully faded in at this multiple of its threshold.
const FADE_BAND = 1.14;

// The share of a shape's height that is crown, and the least share of its height that a tree counts for.
const USUAL_CROWN_SHARE = 0.8;
const MIN_LOD_HEIGHT_SHARE = 0.5;

// At the edge of a stand a tree's top leans out by this share of its height, and its crown covers this share of its bole.
const MAX_LEAN = 0.085;
const MAX_SKIRT = 0.88;

// The most that a tree under a closed canopy leans at random, over its height, and the limits of `crown_spread` there.
const MAX_RANDOM_LEAN = 0.05;
const SPREADS = vec2f(0.95, 1.55);

// `Transition` in instance.rs.
const FADE_IN = 1u;
const FADE_OUT = 2u;

// The canopy height that a full byte stands for.
const MAX_CANOPY_M = 64.0;

fn model_of(plant: Instance) -> u32 {
    return (plant.pose >> 8u) & 255u;
}

fn level_of(plant: Instance) -> u32 {
    return plant.level_and_openness & 255u;
}

// A plant with its canopy and its open side as they are at this instant between two years.
fn between_years(later: Instance) -> Instance {
    var plant = later;
    if !DEFORMED && frame.year_blend < 1.0 && later.sizes.w != 0u {
        plant.tint_and_canopy = pack4x8unorm(mix(unpack4x8unorm(later.sizes.z), unpack4x8unorm(later.tint_and_canopy), frame.year_blend));
        let openness = pack4x8unorm(mix(unpack4x8unorm(later.sizes.w), unpack4x8unorm(later.level_and_openness), frame.year_blend));
        let side = pack4x8snorm(mix(unpack4x8snorm(later.sizes.w), unpack4x8snorm(later.level_and_openness), frame.year_blend));
        plant.level_and_openness = level_of(later) | (openness & 0xff00u) | (side & 0xffff0000u);
    }
    return plant;
}

// It is 1 long at the edge of a closed stand.
fn open_side(plant: Instance) -> vec2f {
    return unpack4x8snorm(plant.level_and_openness).zw;
}

// Three random numbers in 0–1 that last all of a plant's life. They come from its yaw and its tint.
fn own_random(plant: Instance) -> vec3f {
    return hash(vec2i(vec2u(plant.pose, plant.tint_and_canopy) & vec2u(255u))).xyz;
}

// How far a tree leans, at a share of its height and over that height: toward its open side, and in a stand at random.
fn lean_of(plant: Instance, up: f32) -> vec3f {
    let random = own_random(plant).xy * 2.0 - 1.0;
    let own = random * abs(random) * (MAX_RANDOM_LEAN * unpack4x8unorm(plant.tint_and_canopy).z);
    let lean = (open_side(plant) * (MAX_LEAN * abs(up)) + own) * up;
    return vec3f(lean.x, 0.0, lean.y);
}

// The factor on the width of a classic plant. That model's crowns are all of one width, and those of a real stand are not.
fn crown_spread(plant: Instance) -> f32 {
    let random = own_random(plant).z;
    // Its leaves widen with it, which would show on a bush.
    let tallness = smoothstep(4.0, 16.0, plant.height_m * scale_of(plant) / max(plant.scale, 1e-9));
    return mix(1.0, mix(SPREADS.x, SPREADS.y, random * random), tallness * unpack4x8unorm(plant.tint_and_canopy).z * f32(!DEFORMED));
}

// The share of its bare bole that a crown covers on one side. `outward` is at most 1 long.
fn skirt_share(plant: Instance, outward: vec2f) -> f32 {
    let all_round = smoothstep(0.25, 0.85, unpack4x8unorm(plant.level_and_openness).y);
    let edge = open_side(plant);
    return MAX_SKIRT * max(all_round, smoothstep(0.4, 0.85, length(edge)) * smoothstep(-0.45, 0.45, dot(outward, edge)));
}

fn yaw_of(plant: Instance) -> f32 {
    return f32(plant.pose & 255u) * (TAU / 256.0);
}

fn rotate_y(v: vec3f, yaw: f32) -> vec3f {
    let by = vec2f(cos(yaw), sin(yaw));
    return vec3f(v.x * by.x + v.z * by.y, v.y, v.z * by.x - v.x * by.y);
}

// The scale of its model at this instant between two years.
fn scale_of(plant: Instance) -> f32 {
    return plant.scale * mix(f32(plant.age_vigour_growth >> 16u) / 65535.0, 1.0, frame.year_blend);
}

fn pixels_per_m(plant: Instance) -> f32 {
    if frame.lod_pixels_per_m > 0.0 {
        return frame.lod_pixels_per_m;
    }
    let nearest = vec3f(plant.base.x, clamp(frame.lod_eye.y, plant.base.y, plant.base.y + plant.height_m), plant.base.z);
    return frame.lod_focal_pixels / max(distance(nearest, frame.lod_eye), 0.1);
}

// At level n, cells of FIRST_CELL_M · 2ⁿ⁻¹ span CLUSTER_PIXELS, and each is drawn as its tallest plant.
fn cluster_level(plant: Instance) -> f32 {
    return log2(2.0 * CLUSTER_PIXELS / (FIRST_CELL_M * frame.lod_cluster_scale * pixels_per_m(plant)));
}

// The height by which a plant's LOD is selected. A bare bole needs few triangles, so a deformed tree counts as
// no taller than a shape with a crown of its size.
fn lod_height_m(plant: Instance) -> f32 {
    if plant.sizes.x == 0u {
        return plant.height_m;
    }
    let tree = blended_proportions(plant.sizes);
    let crown_m = max(crown_length_m(tree), 2.0 * tree.crown_radius_m);
    return clamp(crown_m / USUAL_CROWN_SHARE, MIN_LOD_HEIGHT_SHARE * plant.height_m, plant.height_m);
}

// LOD selection: the fraction of a plant's pixels that are drawn at `level` or a finer LOD.
fn lod_coverage(plant: Instance, level: u32) -> f32 {
    if frame.forced_lod != AUTO_LOD || level >= IMPOSTOR {
        return f32(level >= min(frame.forced_lod, IMPOSTOR));
    }
    return smoothstep(1.0, FADE_BAND, lod_height_m(plant) * pixels_per_m(plant) / frame.lod_mesh_pixels[level]);
}

// The dithered cross-fade: the two ranges of noise within which a plant is drawn at a LOD. Adjacent LODs (xy),
// and a plant's shapes in two years (zw), get adjoining ranges, so every pixel is drawn exactly once.
fn cross_fade(plant: Instance, level: u32) -> vec4f {
    let finer = select(lod_coverage(plant, max(level, 1u) - 1u), 0.0, level == 0u);
    let transition = (plant.pose >> 16u) & 255u;
    return vec4f(finer, lod_coverage(plant, level), select(0.0, frame.year_blend, transition == FADE_OUT), select(1.0, frame.year_blend, transition == FADE_IN));
}

fn is_drawn(fade: vec4f) -> bool {
    return fade.x < fade.y && fade.z < fade.w;
}

fn is_dithered_out(fade: vec4f, pixel: vec2f) -> bool {
    let noise = min(pixel_noise(pixel), vec2f(0.999));
    return any(noise < fade.xz) || any(noise >= fade.yw);
}

// Gusts travel downwind across the land.
fn wind_phase_at(base: vec3f) -> f32 {
    return frame.wind_phase - dot(base.xz, frame.downwind) * 0.02;
}

fn gust_at(t: f32) -> f32 {
    return frame.gusts * (0.7 + 0.25 * sin(t) + 0.15 * sin(3.0 * t + 1.0));
}

// The bend of the whole tree, in units of its `sway_m`.
fn trunk_lean(plant: Instance) -> vec3f {
    let t = wind_phase_at(plant.base);
    let along = 0.07 * frame.steady_wind + gust_at(t) * (0.014 + 0.02 * sin(2.0 * t + yaw_of(plant)));
    let across = gust_at(t) * 0.008 * sin(3.0 * t + yaw_of(plant));
    return vec3f(frame.downwind.x * along - frame.downwind.y * across, 0.0, frame.downwind.y * along + frame.downwind.x * across);
}

// Foliage that has grown in a closed stand is darker and duller.
const STAND_TINT = vec3f(0.84, 0.76, 0.74);
const AUTUMN_STAND_TINT = vec3f(0.36, 0.39, 0.62);

fn plant_tint(tint_and_canopy: vec4f) -> vec3f {
    // Trees differ most in autumn, when some are still yellow and others red.
    let warmth = (tint_and_canopy.y - 0.5) * select(vec3f(0.3, 0.05, -0.16), vec3f(0.1, -0.6, -0.3), frame.season == AUTUMN);
    return (1.0 + warmth) * (0.72 + 0.46 * tint_and_canopy.x) * mix(vec3f(1.0), select(STAND_TINT, AUTUMN_STAND_TINT, frame.season == AUTUMN), tint_and_canopy.z);
}

const SITE_TINT_TILE_M = 1300.0;

// A stand differs from place to place with the soil and the water, which shows from the air.
fn site_tint(plant: Instance) -> vec3f {
    let site = textureSampleLevel(noise, repeat_sampler, plant.base.xz / SITE_TINT_TILE_M, 0.0) - 0.5;
    return 1.0 + (site.g * vec3f(0.75, 0.55, 0.3) + site.r * vec3f(0.5, 0.1, -0.1)) * unpack4x8unorm(plant.tint_and_canopy).z;
}

// Trunks differ in brightness, which tells them apart where many stand behind each other.
fn bark_tint(tint_and_canopy: vec4f) -> vec3f {
    return (0.62 + 0.42 * tint_and_canopy.y) * (1.0 + (tint_and_canopy.x - 0.5) * vec3f(0.12, 0.0, -0.12));
}

// Hemispheric light is the same all round an upright trunk. In a stand, more comes from the sun's side, and
// furrowed bark darkens toward the outline.
fn bark_shading(normal: vec3f, to_eye: vec3f, sun: f32) -> f32 {
    let sunward = dot(normal.xz, frame.to_sun.xz) * inverseSqrt(dot(frame.to_sun.xz, frame.to_sun.xz) + 0.05);
    let facing = saturate(dot(normal, to_eye));
    return mix((0.8 + 0.3 * sunward) * (0.55 + 0.5 * facing), 1.0, sun);
}

// Ambient occlusion by the surrounding canopy, at a height above the ground.
fn canopy_ao(tint_and_canopy: vec4f, above_ground_m: f32) -> f32 {
    return 1.0 - 0.8 * tint_and_canopy.z * saturate(1.6 - 1.6 * above_ground_m / max(tint_and_canopy.w * MAX_CANOPY_M, 0.1));
}

// A plant's false colour by LOD, by age or by vigour. Clusters count as the level after impostors.
fn false_colour(plant: Instance, level: f32) -> vec3f {
    let age_vigour_growth = unpack4x8unorm(plant.age_vigour_growth);
    if shading() == BY_LOD {
        return ramp(1.0 - level / 5.0);
    }
    return ramp(select(age_vigour_growth.y * 2.0 - 1.0, age_vigour_growth.x, shading() == BY_AGE));
}
