// The nearest foliage of a single tree. The vertex shader turns a leaf's card into a curved patch, a twig's into a
// half cylinder, and a card of needles into the needles themselves.

#import "foliage.wgsl"
#import "weathering.wgsl"

// This must match single_leaves.rs.
const PATCH_CELLS = 4u;

// `NEEDLE_CARD_WIDTH` and `NEEDLE_CARD_OVERHANG` in eco-core's tree/paint/spray_parts.rs, in needles.
const NEEDLE_CARD_WIDTH = 2.1;
const NEEDLE_CARD_OVERHANG = 1.4;

// The values of `Needles::arrangement`.
const IN_TWO_ROWS = 1u;
const IN_ROSETTES = 2u;
const IN_WHORLS = 3u;

// A part that is nearer to the eye than both this distance and so many of its lengths is left out, so that it cannot fill the view.
const EYE_CLEARANCE_M = 0.45;
const EYE_CLEARANCE_LENGTHS = 3.5;
const EYE_CLEARANCE_NEEDLES = 18.0;

// How far a piece of twig strays from its line, over its length.
const TWIG_CROOK = 0.2;

// The factor on the sun at a blade or a needle. It stands in for shadows that are too fine for the maps.
const RESOLVED_SUN = 0.88;

const SHOOT_TILE_M = 3.1;
const ROSETTES_PER_CARD = 2u;
const GOLDEN_ANGLE = 2.39996;

// The factor on the colour of a needle at its foot and at its point, and on the growth at a shoot's end.
const NEEDLE_SHADES = vec2f(0.4, 1.0);
const NEW_GROWTH_TINT = vec3f(1.22, 1.16, 1.05);

const SHOOT_HUE_SHIFT = vec3f(0.2, 0.06, -0.06);
const DEAD_NEEDLE = vec3f(0.11, 0.07, 0.035);

// A card in metres.
struct CardFrame {
    stalk: vec3f,
    across: vec3f,
    along: vec3f,
    // The unit normal of its upper side.
    upper: vec3f,
}

fn frame_of(card: Card) -> CardFrame {
    let sides = card_sides(card);
    let across = sides[0] * card.centre_and_unit.w;
    let along = sides[1] * card.centre_and_unit.w;
    return CardFrame(card.centre_and_unit.xyz - 0.5 * along, across, along, normalize(cross(across, along) + 1e-12));
}

// The wind must move all the vertices of a card alike, so they flutter along the card's own normal.
fn shaped_vertex(card: Card, position: vec3f, normal: vec3f, uv: vec2f, flutter: f32, plant: InstanceAttributes) -> Varyings {
    var out = transform_vertex(card_corner(card, position, vec4f(normalize(unpack4x8snorm(card.sides_and_normal.w).xyz + 1e-6), flutter), uv), plant);
    out.normal = normal;
    out.light.y = RESOLVED_SUN;
    return out;
}

// A point of a cylinder's near half, from −1 to 1 `across` it.
fn cylinder_normal(on_axis: vec3f, axis: vec3f, across: f32) -> vec3f {
    let side = normalize(cross(axis, toward_eye(on_axis)) + 1e-9);
    return side * across + cross(side, normalize(axis)) * sqrt(saturate(1.0 - across * across));
}

// How far a blade lies above its card, at −0.5 to 0.5 across it and 0 to 1 along it. It is folded at its midrib,
// arched, twisted and waved at its edges, each by its own amount.
fn blade_height_m(place: vec2f, size_m: vec2f, random: vec4f) -> f32 {
    let off = sqrt(place.x * place.x + 0.001);
    let section = (0.75 * random.x - 0.1) * off - (2.2 * random.y - 0.3) * off * off;
    let twist = 1.3 * (random.z - 0.5) * place.x * place.y;
    let wave = 0.16 * off * sin(9.0 * place.y + TAU * random.w + 2.0 * sign(place.x));
    return size_m.x * (section + twist + wave) + size_m.y * place.y * (0.18 - (0.15 + 0.45 * random.w) * place.y);
}

// A piece of twig is crooked between its ends, and swells and darkens at its nodes.
fn twig_vertex(card: Card, number: u32, within: vec2f, plant: InstanceAttributes) -> Varyings {
    let own = frame_of(card);
    let ring = hash(vec2i(i32(number), i32(within.x * f32(PATCH_CELLS)) + 3));
    let crook = (hash(vec2i(i32(number), 0)).xyz + 0.8 * ring.xyz - 0.9) * (TWIG_CROOK * length(own.along) * within.x * (1.0 - within.x));
    let on_axis = own.stalk + own.along * (1.04 * within.x) + crook;
    let normal = cylinder_normal(on_axis, own.along, 2.0 * within.y - 1.0);
    let node = max(ring.w * ring.w, abs(2.0 * within.x - 1.0) - 0.4);
    var out = shaped_vertex(card, on_axis + normal * ((0.24 + 0.17 * node) * length(own.across)), normal, wood_patch_uv(), 0.0, plant);
    out.tint_and_ao *= vec4f(mix(vec3f(1.1, 1.2, 1.05), vec3f(0.6), node), 1.0);
    return out;
}

@vertex
fn patch_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> Varyings {
    const SIDE = PATCH_CELLS + 1u;
    let number = index / (SIDE * SIDE);
    let card = cards[number];
    let own = frame_of(card);
    if distance(card.centre_and_unit.xyz, frame.eye.xyz) < min(EYE_CLEARANCE_M, EYE_CLEARANCE_LENGTHS * length(own.along)) {
        return Varyings();
    }
    let within = vec2f(vec2u(index / SIDE % SIDE, index % SIDE)) / f32(PATCH_CELLS);
    if card_flags(card) == TWIG {
        return twig_vertex(card, number, within, plant);
    }
    let place = 0.5 * vec2f(within.x + within.y - 1.0, within.x - within.y + 1.0);
    let size_m = vec2f(length(own.across), length(own.along));
    let random = hash(vec2i(i32(number), 0));
    let height_m = blade_height_m(place, size_m, random);
    let rises = vec2f(
        blade_height_m(place + vec2f(0.05, 0.0), size_m, random) - blade_height_m(place - vec2f(0.05, 0.0), size_m, random),
        blade_height_m(place + vec2f(0.0, 0.05), size_m, random) - blade_height_m(place - vec2f(0.0, 0.05), size_m, random),
    ) / 0.1;
    let normal = normalize(cross(own.across + own.upper * rises.x, own.along + own.upper * rises.y) + 1e-12);
    // No two have one outline: each is broader or narrower, widest at its own place, and curves to one side.
    let outline = hash(vec2i(i32(number), 2)) - 0.5;
    let aside = place.x * (1.0 + 0.36 * outline.x + 0.7 * outline.y * (place.y - 0.5)) + 0.3 * outline.z * place.y * place.y;
    let position = own.stalk + own.across * aside + own.along * place.y + own.upper * height_m;
    let uv = (vec2f(f32(LEAF_CELL), 0.0) + within) / vec2f(ATLAS_CELLS);
    var out = shaped_vertex(card, position, normal, uv, place.y * PART_FLUTTER, plant);
    out.light = vec4f(out.light.xy, hash(vec2i(i32(number), 1)).xy);
    return out;
}

// Here `light.y` is a factor on the sun, and `light.zw` are the leaf's own random numbers.
fn light_single_leaf(in: Varyings, albedo: vec3f, surface: LeafSurface) -> vec4f {
    let sun = in.light.y * sun_visibility(in.position, frame.to_sun * 2.5, false, in.clip.xy);
    // The sky maps cannot resolve how much its nearest neighbours hide from each leaf, so that is random.
    let ao = saturate(ambient_occlusion(in.position, vec3f(0.0), in.tint_and_ao.a, 1.0, in.clip.xy) * (0.6 + 0.8 * fract(7.0 * in.light.w)));
    return through_air(light_leaf(albedo, surface, surface.normal, in.position, ao, in.tint_and_ao.a, sun), in.position);
}

@fragment
fn curved_leaf(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let upper = normalize(in.normal);
    let is_upper = dot(upper, toward_eye(in.position)) > 0.0;
    let surface = leaf_surface(in, upper, is_upper, toward_eye(in.position));
    let albedo = alpha_test(in, true);
    let twig = twig_marks(albedo, vec2f(dot(upper, vec3f(0.2)), dot(in.position, vec3f(45.0))));
    let blade = mix(vec4f(twig.albedo, 1.0), weathered_leaf(albedo, in.uv * vec2f(ATLAS_CELLS), in.light.zw), surface.translucency);
    if blade.a < ALPHA_CUTOFF {
        discard;
    }
    return light_single_leaf(in, leaf_side_albedo(blade.rgb, is_upper, surface.translucency), surface);
}

// The first quad of a card is its wood, and each of the others a needle. They all turn to the eye.
@vertex
fn needle_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> Varyings {
    let number = index / (4u * (1u + tree.needles.count));
    let quad = index / 4u % (1u + tree.needles.count);
    let corner = vec2f(2.0 * f32(index & 1u) - 1.0, f32((index >> 1u) & 1u));
    let card = cards[number];
    let own = frame_of(card);
    let is_twig = card_flags(card) == TWIG;
    let needle_m = length(own.across) / NEEDLE_CARD_WIDTH;
    if distance(card.centre_and_unit.xyz, frame.eye.xyz) < min(EYE_CLEARANCE_M, EYE_CLEARANCE_NEEDLES * needle_m) {
        return Varyings();
    }
    let heading = normalize(own.along + 1e-12);
    let shoot = own.along - heading * select(min(NEEDLE_CARD_OVERHANG * needle_m, 0.6 * length(own.along)), 0.0, is_twig);

    var foot = own.stalk;
    var span = shoot;
    var radius_m = select(0.05 * needle_m, 0.42 * length(own.across), is_twig);
    var tint = vec3f(1.0);
    var outward = vec3f(0.0);
    if quad > 0u {
        let needles = tree.needles;
        let random = hash(vec2i(i32(number), i32(quad)));
        let side = normalize(own.across + 1e-12);
        var t = (f32(quad) - random.x) / f32(needles.count);
        var azimuth = GOLDEN_ANGLE * f32(quad) + random.y;
        // Needles close over the bud at the shoot's end.
        var angle = needles.angle * mix(0.25, 1.0, saturate((1.0 - t) * length(shoot) / (0.7 * needle_m))) * (0.62 + 0.7 * random.z);
        if needles.arrangement == IN_TWO_ROWS {
            azimuth = 0.25 * TAU + (f32(quad & 1u) - 0.5) * TAU * (0.54 - 0.26 * random.y * random.y);
        } else if needles.arrangement == IN_ROSETTES {
            let rosette = quad % ROSETTES_PER_CARD;
            t = (f32(rosette) + hash(vec2i(i32(number), -i32(rosette))).x) / f32(ROSETTES_PER_CARD);
            angle = 0.3 + 2.3 * random.z;
        } else if needles.arrangement == IN_WHORLS {
            let whorl = f32((quad - 1u) / 3u);
            t = (whorl + 0.5 + 0.5 * f32(number % 2u)) * 3.0 / f32(needles.count);
            azimuth = TAU * (f32(quad) / 3.0 + whorl / 6.0) + 0.8 * random.y;
        }
        foot += shoot * t;
        span = (heading * cos(angle) + (side * cos(azimuth) + own.upper * sin(azimuth)) * sin(angle)) * (needle_m * (0.78 + 0.3 * random.w));
        outward = (span - heading * dot(span, heading)) / needle_m;
        radius_m = needles.radius * needle_m * mix(1.1, needles.taper, corner.y) * f32(!is_twig);
        tint = needles.colour * mix(NEEDLE_SHADES.x, NEEDLE_SHADES.y, corner.y) * mix(vec3f(1.0), NEW_GROWTH_TINT, t * t) * (0.8 + 0.4 * random.x);
        // Shoots differ in hue, and on some the oldest needles have died.
        let shoot_random = hash(vec2i(card.centre_and_unit.xz * 12.0 + card.centre_and_unit.y * 7.0));
        tint *= 1.0 + (shoot_random.x - 0.25) * SHOOT_HUE_SHIFT;
        tint = select(tint, DEAD_NEEDLE, random.w < 0.5 * pow(shoot_random.y, 9.0) * (1.0 - t));
    }
    let on_axis = foot + span * corner.y;
    let position = on_axis + cylinder_normal(on_axis, span, corner.x) * radius_m;
    var out = shaped_vertex(card, position, cylinder_normal(on_axis, span, 0.8 * corner.x), vec2f(f32(quad > 0u)), 0.0, plant);
    out.tint_and_ao *= vec4f(tint * shoot_sky(outward), 1.0);
    out.light = vec4f(out.light.x, RESOLVED_SUN * shoot_sun(outward), hash(vec2i(i32(number), 1)).xy);
    return out;
}

// `uv.x` is 1 on a needle and 0 on wood.
@fragment
fn needle(in: Varyings) -> @location(0) vec4f {
    let wood = textureSampleLevel(leaf, clamp_sampler, wood_patch_uv(), 0.0).rgb;
    let surface = LeafSurface(normalize(in.normal), 1.0, NEEDLE_TRANSLUCENCY * in.uv.x, tree.leaf_gloss * in.uv.x);
    // The shadow maps are too coarse for the shadows of shoots on each other.
    let shadows = mix(1.0, dapple(in.position, SHOOT_TILE_M), 0.3);
    return light_single_leaf(in, shadows * in.tint_and_ao.rgb * mix(wood, vec3f(1.0), in.uv.x), surface);
}
