// What meshes, impostors and their selection share: a placed plant, its growth and its level of detail.

// `Instance` in instance.rs.
struct Instance {
    foot: vec3f,
    scale: f32,
    // Four bytes: its turn, its model, whether it is steady, appearing or vanishing, and its stature
    // from 0.9 to 1.1.
    pose: u32,
    // Four bytes: brightness, warmth, the canopy's cover here, and its height over 64 m.
    traits: u32,
    // A byte each of age and vigour, then two of its earlier height over its present one.
    facts: u32,
    // The cluster level at which it has shrunk away.
    last_level: f32,
    // For each of cluster levels 1 to 8, a byte of 32·log₂ of how much it widens to stand for its cell.
    widenings: vec2u,
    height_m: f32,
    // The mesh level, which selection fills in.
    level: u32,
}

// `Outline` in impostor.rs: what is known of a model.
struct Outline {
    // Half the height of the impostor, in each row of views.
    half_heights_m: vec4f,
    half_width_m: f32,
    centre_height_m: f32,
    half_depth_m: f32,
    sway_m: f32,
    // The species' colour in charts, and its crown radius over its height.
    colour_and_claim: vec4f,
}

// These are as in lod.rs.
const IMPOSTOR = 4u;
const ANY_LEVEL = 5u;
const MESH_PIXELS = vec4f(1100.0, 520.0, 250.0, 135.0);
const FADE_BAND = 1.14;
const CLUSTER_PIXELS = 5.0;
const FIRST_CELL_M = 4.0;

fn model_of(plant: Instance) -> u32 {
    return (plant.pose >> 8u) & 255u;
}

fn yaw_of(plant: Instance) -> f32 {
    return f32(plant.pose & 255u) * (TAU / 256.0);
}

// The scale of its model at this instant between two years.
fn scale_of(plant: Instance) -> f32 {
    return plant.scale * mix(f32(plant.facts >> 16u) / 65535.0, 1.0, frame.year_blend);
}

fn pixels_per_m(plant: Instance) -> f32 {
    if frame.lod_pixels_per_m > 0.0 {
        return frame.lod_pixels_per_m;
    }
    let nearest = vec3f(plant.foot.x, clamp(frame.lod_eye.y, plant.foot.y, plant.foot.y + plant.height_m), plant.foot.z);
    return frame.lod_focal_pixels / max(distance(nearest, frame.lod_eye), 0.1);
}

// At level n, cells of FIRST_CELL_M · 2ⁿ⁻¹ span CLUSTER_PIXELS, and each is drawn as its tallest plant.
fn cluster_level(plant: Instance) -> f32 {
    return log2(2.0 * CLUSTER_PIXELS / (FIRST_CELL_M * pixels_per_m(plant)));
}

// The share of a plant's pixels that are drawn at a mesh level or a finer one.
fn share_up_to(plant: Instance, level: u32) -> f32 {
    if frame.lod_level != ANY_LEVEL || level >= IMPOSTOR {
        return f32(level >= min(frame.lod_level, IMPOSTOR));
    }
    return smoothstep(1.0, FADE_BAND, plant.height_m * pixels_per_m(plant) / MESH_PIXELS[level]);
}

// The two ranges of noise within which a plant is drawn at a level. Neighbouring levels, and a plant's
// shapes before and after a year, take ranges that meet, so one dissolves into the other with no gap.
fn fade_of(plant: Instance, level: u32) -> vec4f {
    let finer = select(share_up_to(plant, max(level, 1u) - 1u), 0.0, level == 0u);
    let life = (plant.pose >> 16u) & 255u;
    return vec4f(finer, share_up_to(plant, level), select(0.0, frame.year_blend, life == 2u), select(1.0, frame.year_blend, life == 1u));
}

fn is_drawn(fade: vec4f) -> bool {
    return fade.x < fade.y && fade.z < fade.w;
}

fn is_faded(fade: vec4f, pixel: vec2f) -> bool {
    let noise = min(vec2f(pixel_noise(pixel), pixel_noise(pixel.yx + 17.0)), vec2f(0.999));
    return any(noise < fade.xz) || any(noise >= fade.yw);
}

// Gusts travel downwind across the land.
fn wind_phase_at(foot: vec3f) -> f32 {
    return frame.wind_phase - dot(foot.xz, frame.downwind) * 0.02;
}

fn gust_at(t: f32) -> f32 {
    return frame.gusts * (0.7 + 0.25 * sin(t) + 0.15 * sin(3.0 * t + 1.0));
}

// How the whole tree leans, over its sway.
fn trunk_lean(plant: Instance) -> vec3f {
    let t = wind_phase_at(plant.foot);
    let along = 0.07 * frame.steady_wind + gust_at(t) * (0.014 + 0.02 * sin(2.0 * t + yaw_of(plant)));
    let across = gust_at(t) * 0.008 * sin(3.0 * t + yaw_of(plant));
    return vec3f(frame.downwind.x * along - frame.downwind.y * across, 0.0, frame.downwind.y * along + frame.downwind.x * across);
}

fn plant_tint(traits: vec4f) -> vec3f {
    // Trees differ most in autumn, when some are yet yellow and others red.
    let warmth = (traits.y - 0.5) * select(vec3f(0.26, 0.0, -0.26), vec3f(0.15, -0.9, -0.3), frame.season == 2u);
    return (1.0 + warmth) * (0.72 + 0.46 * traits.x);
}

// The share of the sky that the stand leaves to a point this far above the ground.
fn stand_openness(traits: vec4f, above_ground_m: f32) -> f32 {
    return 1.0 - 0.55 * traits.z * saturate(1.0 - above_ground_m / max(traits.w * 64.0, 0.1));
}

// A plant's colour by level of detail, by age or by vigour. Clusters count as the level after impostors.
fn diagram_colour(plant: Instance, level: f32) -> vec3f {
    let facts = unpack4x8unorm(plant.facts);
    if frame.shading == BY_LOD {
        return ramp(1.0 - level / 5.0);
    }
    return ramp(select(facts.y * 2.0 - 1.0, facts.x, frame.shading == BY_AGE));
}
