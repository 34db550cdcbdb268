// Scatters cards of grass and herbs over the ground, ever more thinly with distance. scatter.rs describes the method.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "random.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"

// `TILE_CELLS` in scatter.rs.
const TILE_CELLS = 8u;

// The layers of the texture, as `Herb` in eco-core's tree/paint/herbs.rs numbers them.
const SHORT_GRASS = 0u;
const LONG_GRASS = 1u;
const FLOWERING_GRASS = 2u;
const MEADOW_FLOWERS = 3u;
const FERN = 4u;
const WOODLAND_HERB = 5u;
const BILBERRY = 6u;
const REEDS = 7u;
const DEAD_LEAVES = 8u;
const FALLEN_TWIGS = 9u;

// `Tile` in scatter.rs.
struct Tile {
    // Its first cell, counted in cells of its level.
    @location(0) cell_and_level: vec3i,
    // The side of a cell at level 0, the distance at which thinning starts, and the level at which nothing is left.
    @location(1) spacing_start_end: vec3f,
}

// The place of one plant.
struct Slot {
    place: vec2f,
    // They are the same from any distance.
    random: vec4f,
    more_random: vec4f,
    // The highest level at which it is drawn, or one that the tile cannot reach.
    last_level: f32,
}

// The child of a cell that stands for it.
fn chosen_child(cell: vec2i, level: i32) -> vec2i {
    return 2 * cell + vec2i(hash(cell + level * 7919).xy > vec2f(0.5));
}

fn slot_of(tile: Tile, number: u32) -> Slot {
    let level = tile.cell_and_level.z;
    let cell = tile.cell_and_level.xy + vec2i(vec2u(number % TILE_CELLS, number / TILE_CELLS));
    var finest = cell;
    for (var finer = level; finer > 0; finer--) {
        finest = chosen_child(finest, finer);
    }
    let parent = cell >> vec2u(1u);
    let stands_for_parent = all(chosen_child(parent, level + 1) == cell);
    let stands_for_grandparent = stands_for_parent && all(chosen_child(parent >> vec2u(1u), level + 2) == parent);
    let random = hash(finest);
    let last_level = f32(level) + f32(stands_for_parent) + f32(stands_for_grandparent);
    return Slot((vec2f(finest) + 1.6 * random.xy) * tile.spacing_start_end.x, hash(finest + 4099), hash(finest.yx - 811), last_level);
}

// The factor on the size of a plant that stands at `foot`, and the level there.
fn size_and_level(tile: Tile, slot: Slot, foot: vec3f) -> vec2f {
    let level = max(log2(distance(foot, frame.eye.xyz) / tile.spacing_start_end.y), 0.0);
    let fade_out = saturate((tile.spacing_start_end.z - level) / 1.3);
    return vec2f(saturate(2.0 * (slot.last_level + 1.0 - level)) * fade_out, level);
}

struct CardVaryings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    // What it reflects of the sun if that is not hidden, and of all other light.
    @location(2) sunlit: vec3f,
    @location(3) shaded: vec3f,
    @location(4) @interpolate(flat) layer: u32,
    @location(5) @interpolate(flat) in_scattered: vec3f,
}

// A card is small, so its vertices find the air before it.
fn card_in_haze(position: vec3f, uv: vec2f, sunlit: vec3f, shaded: vec3f, layer: u32) -> CardVaryings {
    let air = air_before(position);
    return CardVaryings(frame.clip_from_world * vec4f(position, 1.0), position, uv, sunlit * air.transmittance, shaded * air.transmittance, layer, air.in_scattered);
}

// From 0 to 1 across a card and up it.
fn card_corner_of(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
}

// A corner of a tuft of grass, from its foot. The tuft roughly faces the eye, follows the `slope`, and bends with
// the wind.
fn tuft_offset(slot: Slot, foot: vec3f, corner: vec2f, size_m: vec2f, slope: vec2f) -> vec3f {
    let to_eye = toward_eye(foot);
    let across = normalize(vec2f(to_eye.z, -to_eye.x) + (slot.more_random.xy - 0.5) * 1.1 + 1e-4) * ((corner.x - 0.5) * size_m.x);
    let tip = (wind_bend(slot) - to_eye.xz * (0.9 * to_eye.y) + (slot.more_random.zw - 0.5) * 0.8) * (corner.y * size_m.y);
    return vec3f(across.x + tip.x, (corner.y - 0.08) * size_m.y - dot(across, slope), across.y + tip.y);
}

fn wind_bend(slot: Slot) -> vec2f {
    return frame.downwind * (frame.steady_wind * 0.5 + frame.gusts * 0.3 * sin(5.0 * frame.wind_phase - dot(slot.place, frame.downwind) * 0.6 + slot.random.x * 2.0));
}

// Half of the cards are mirrored.
fn card_uv(slot: Slot, corner: vec2f) -> vec2f {
    return vec2f(select(corner.x, 1.0 - corner.x, slot.more_random.x > 0.5), 1.0 - corner.y);
}

// A vertex's shadow, for pipelines that do not look it up in each fragment.
fn vertex_sun_visibility(position: vec3f) -> f32 {
    if TRACED {
        return 1.0;
    }
    return sun_visibility(position, vec3f(0.0, 1.0, 0.0), false, vec2f(0.0));
}

fn shade_card(in: CardVaryings, texel: vec4f) -> vec4f {
    if texel.a < ALPHA_CUTOFF {
        discard;
    }
    var sun = 1.0;
    if TRACED {
        sun = sun_visibility(in.position, vec3f(0.0, 1.0, 0.0), false, in.clip.xy);
    }
    return vec4f(texel.rgb * (in.sunlit * sun + in.shaded) + in.in_scattered, 1.0);
}
