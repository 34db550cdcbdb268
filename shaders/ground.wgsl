// What the ground is made of at a place: sward, litter, moss, rock, scree, gravel or ash. The terrain and the plants
// of the undergrowth both ask here, so they agree.

#import "frame.wgsl"
#import "grass.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"

// The layers of `ground_details`, as `Ground` in eco-core's tree/paint/ground.rs numbers them, and the mean of each.
const SWARD = 0u;
const LEAF_LITTER = 1u;
const NEEDLE_LITTER = 2u;
const MOSS = 3u;
const ROCK = 4u;
const GRAVEL = 5u;
const CROWNS = 6u;
const MEAN_DETAIL = 0.2;

const OLD_LEAVES = vec3f(0.1, 0.068, 0.04);
const FALLEN_LEAVES = vec3f(0.105, 0.06, 0.028);
const OLD_NEEDLES = vec3f(0.088, 0.06, 0.038);
const MOSS_ALBEDO = vec3f(0.05, 0.062, 0.02);
const ALPINE_TURF = vec3f(0.118, 0.108, 0.046);
const DWARF_SHRUBS = vec3f(0.04, 0.05, 0.022);
const DARK_ROCK = vec3f(0.03, 0.03, 0.028);
const PALE_ROCK = vec3f(0.122, 0.115, 0.097);
const RIVER_GRAVEL = vec3f(0.12, 0.105, 0.08);
const CHARCOAL = vec3f(0.02, 0.018, 0.016);
const ASH = vec3f(0.11, 0.105, 0.1);

// The altitudes, over the treeline's, between which meadow turns to alpine turf.
const ALPINE_BAND_M = vec2f(-260.0, 120.0);

// Rock lies bare on slopes with this sine, and above the treeline on those whose sine is less by the second.
const ROCK_STEEPNESS = 0.7;
const ALPINE_STEEPENING = 0.14;

// Noise with wavelengths of some tens of metres, of metres, and of decimetres.
struct Noises {
    coarse: vec4f,
    medium: vec4f,
    fine: vec4f,
}

fn noise_uvs(position: vec3f) -> array<vec2f, 3> {
    return array((position.xz + position.y * vec2f(0.25, -0.2)) / 330.0, (position.zx + position.y * vec2f(0.3, 0.25)) / 47.0, position.xz / 6.1);
}

// Each share is from 0 to 1, and each covers those before it.
struct Ground {
    turf_albedo: vec3f,
    alpine: f32,
    litter: f32,
    needles: f32,
    moss: f32,
    scree: f32,
    rock: f32,
    gravel: f32,
    charred: f32,
}

// The share of the ground that a fire has left black. Herbs return in patches.
fn charred_fraction(place: vec2f, noises: Noises) -> f32 {
    let burnt = textureSampleLevel(charring, clamp_sampler, place / terrain.area_m, 0.0).r * f32(beyond_area_m(place) == 0.0);
    return smoothstep(0.0, 0.25, burnt * 1.15 - 0.9 * saturate(noises.medium.b * 0.9 + noises.fine.g * 0.7 - 0.3) - 0.02);
}

fn ground_at(position: vec3f, site_texel: vec4f, cover: Cover, water: Water, noises: Noises) -> Ground {
    let coarse = noises.coarse - 0.5;
    let medium = noises.medium - 0.5;
    let fine = noises.fine - 0.5;
    let moisture = site_texel.b;
    var ground: Ground;

    // Above the trees the turf is tawny, less so where it is moist, and has dark patches of dwarf shrubs.
    ground.alpine = smoothstep(ALPINE_BAND_M.x, ALPINE_BAND_M.y, position.y - terrain.treeline_m + coarse.g * 220.0);
    let heath = smoothstep(0.06, 0.16, 0.6 * coarse.b + 0.5 * medium.g + 0.2 * medium.a);
    let alpine_turf = mix(ALPINE_TURF, DWARF_SHRUBS, 0.8 * heath) * (1.0 + 0.5 * coarse.a + 0.5 * medium.b);
    let grass = grass_albedo(mix(noises.coarse, noises.medium, 0.3), mix(noises.medium, noises.fine, 0.4), moisture);
    ground.turf_albedo = mix(grass, alpine_turf, ground.alpine * (0.9 - 0.5 * moisture));

    ground.litter = smoothstep(0.32, 0.56, cover.fraction * (1.0 + 0.5 * medium.b + 0.35 * fine.g));
    ground.needles = smoothstep(0.3, 0.7, cover.conifer_share + 0.6 * fine.r);
    ground.moss = smoothstep(0.1, 0.2, 0.7 * medium.g + 0.55 * fine.r + 0.25 * fine.b + 0.12 * moisture + 0.22 * ground.needles - 0.16);

    let steepness = length(site_texel.xy * 2.0 - 1.0) + ALPINE_STEEPENING * ground.alpine - ROCK_STEEPNESS;
    // What grows between the rocks of a cliff is dark scrub.
    ground.turf_albedo = mix(ground.turf_albedo, 0.7 * DWARF_SHRUBS, 0.8 * smoothstep(-0.02, 0.1, steepness));
    let outcrop = 0.2 * coarse.b + 0.12 * coarse.a + 0.2 * medium.g + 0.1 * medium.a;
    // Turf holds on to ledges even in a cliff.
    ground.rock = smoothstep(0.0, 0.03, min(steepness, 0.06) + outcrop);
    ground.scree = smoothstep(0.0, 0.06, min(steepness, -0.04) + 0.05 + 0.35 * coarse.g + 0.12 * medium.b + 0.08 * fine.g) * (1.0 - 0.8 * ground.litter);

    // A shore is bare only here and there, and a river's bed more often.
    ground.gravel = smoothstep(0.0, 0.08, water.depth_m + 0.5 * max(medium.r + 0.6 * coarse.b + 0.3 * water.bed_m, 0.0) + 0.15 * fine.g + 0.04);
    ground.charred = charred_fraction(position.xz, noises);
    return ground;
}

// The mean albedo, and the layer of detail that goes with what prevails.
struct Material {
    albedo: vec3f,
    layer: u32,
}

// Lays a material over another by `share`. Their details meet along an edge that `threshold` makes ragged.
fn cover_with(below: Material, albedo: vec3f, layer: u32, share: f32, threshold: f32) -> Material {
    return Material(mix(below.albedo, albedo, share), select(below.layer, layer, share > threshold));
}

fn litter_albedo() -> vec3f {
    return select(OLD_LEAVES, FALLEN_LEAVES, frame.season == AUTUMN) * select(1.0, 0.7, frame.season == BARE);
}

fn material_of(ground: Ground, noises: Noises) -> Material {
    let threshold = 0.1 + 0.8 * noises.fine.a;
    let patchiness = 0.6 + 0.45 * noises.medium.a + 0.35 * noises.fine.g;
    var floor = cover_with(Material(litter_albedo(), LEAF_LITTER), OLD_NEEDLES, NEEDLE_LITTER, ground.needles, threshold);
    floor = cover_with(floor, MOSS_ALBEDO, MOSS, ground.moss, threshold);

    let stone = mix(DARK_ROCK, PALE_ROCK, smoothstep(0.3, 0.68, noises.medium.b * 0.3 + noises.coarse.g * 0.4 + noises.coarse.b * 0.3));
    var material = cover_with(Material(ground.turf_albedo, SWARD), floor.albedo * patchiness, floor.layer, ground.litter, threshold);
    material = cover_with(material, 0.5 * (stone + PALE_ROCK), GRAVEL, ground.scree, threshold);
    material = cover_with(material, stone, ROCK, ground.rock, threshold);
    material = cover_with(material, RIVER_GRAVEL * patchiness, GRAVEL, ground.gravel, threshold);
    let ash = smoothstep(0.55, 0.8, 0.5 * (noises.medium.a + noises.fine.b));
    return cover_with(material, mix(CHARCOAL, ASH, ash), NEEDLE_LITTER, ground.charred, threshold);
}

// The share of the ground that is under snow. Rock, water and dense conifers keep it off.
fn snow_fraction(ground: Ground, cover: Cover, water: Water, noises: Noises) -> f32 {
    let shelter = 0.55 * cover.fraction * cover.conifer_share + 0.5 * ground.rock + saturate(4.0 * water.depth_m + 1.0);
    return frame.snow * smoothstep(0.0, 0.08, 0.4 * (noises.medium.b + noises.fine.g) + 0.2 - shelter);
}

// A point's place on the nearest of two upright planes, or on the level one if the ground is not steep.
fn on_face(position: vec3f, normal: vec3f) -> vec2f {
    let upright = vec2f(select(position.x, position.z, abs(normal.x) > abs(normal.z)), 1.15 * position.y);
    return select(position.xz, upright, normal.y < 0.8);
}
