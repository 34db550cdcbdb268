// The foliage of a tree: alpha-tested cards, in every pass.

#import "tree.wgsl"

@group(1) @binding(2) var leaf: texture_2d<f32>;
@group(1) @binding(4) var<storage> cards: array<Card>;
@group(1) @binding(6) var leaf_normals: texture_2d<f32>;

// The shapes of a card, other than the plain quad, and the flags of two other quads.
const KITE = 1u;
const TRIANGLE = 2u;
const SPRAY = 3u;
const NEEDLES = 4u;
const TWIG = 64u;

// These must match eco-core's tree/spray_atlas.rs and tree/mesh/vertex.rs.
const ATLAS_CELLS = vec2u(4u, 2u);
const LEAF_CELL = 3u;
const WOOD_PATCH = 0.03;
const PART_FLUTTER = 0.25;
const SHALLOW_FOLD = 0.2;
const DEEP_FOLD = 0.36;

// A card fades away as the cosine of the angle at which it is seen falls from this to 0.
const EDGE_ON_COSINE = 0.2;

// Up to this width of a pixel, single leaves can be told apart.
const RESOLVED_PIXEL_M = 0.02;

// The tint of a leaf's underside, and what its down adds.
const UNDERSIDE_TINT = vec3f(1.08, 1.06, 1.15);
const UNDERSIDE_DOWN = vec3f(0.008, 0.009, 0.008);

// A needle is thicker than a leaf, and lets less light through.
const NEEDLE_TRANSLUCENCY = 0.45;

// How much of the sun and of the sky a card catches by its own tilt, over the mean of all tilts. Its normal is mostly
// the crown's, which alone would light all its neighbours alike.
fn card_exposure(facet: vec3f) -> vec2f {
    return vec2f(0.3 + 1.3 * abs(dot(facet, frame.to_sun)), 0.7 + 0.6 * abs(facet.y));
}

// The needles of a shoot shade each other. These are the factors on the sun, and on all light, for those that point `outward`.
fn shoot_sun(outward: vec3f) -> f32 {
    return clamp(1.15 + 1.5 * dot(outward, frame.to_sun), 0.1, 1.7);
}

fn shoot_sky(outward: vec3f) -> f32 {
    return 1.0 + 0.45 * outward.y;
}

fn card_flags(card: Card) -> u32 {
    return card.sides_and_normal.w >> 24u;
}

fn wood_patch_uv() -> vec2f {
    return vec2f(f32(LEAF_CELL) + 0.25 * WOOD_PATCH, 1.0 - 0.25 * WOOD_PATCH) / vec2f(ATLAS_CELLS);
}

// A forest draws a plant larger than its model. Some of its sprays then show a cell with twice as many leaves along it,
// so that the leaves stay near their true size.
fn cell_at_scale(cell: u32, number: u32, unit_m: f32, plant: InstanceAttributes) -> u32 {
    let instance = instance_of(plant);
    let scale = unit_m / cards[number].centre_and_unit.w * vertex_scale(instance) * crown_spread(instance);
    let is_enlarged = tree.rest.foot_m > 0.0 && (cell > LEAF_CELL || scale > 1.0 + 0.3 * fract(0.618 * f32(number)));
    return select(cell, select(6u, 4u, cell < LEAF_CELL) + cell % 2u, is_enlarged);
}

// Vertex pulling: expands a card into its corners, as `Card::corners` does.
fn expand_card(index: u32, plant: InstanceAttributes) -> Varyings {
    let card = card_on_plant(cards[index / 4u], plant);
    let sides = card_sides(card);
    var across = sides[0];
    var along = sides[1];
    if tree.billboards > 0.0 {
        // The slight slant keeps a card that is seen from straight above from collapsing.
        let instance = instance_of(plant);
        let to_eye = rotate_y(toward_eye(instance.base + rotate_y(card.centre_and_unit.xyz, yaw_of(instance)) * vertex_scale(instance)), -yaw_of(instance));
        let right = normalize(cross(vec3f(0.0, 1.0, 0.001), to_eye));
        across = right * length(across);
        along = cross(to_eye, right) * length(along);
    }

    let flags = card_flags(card);
    let card_shape = flags & 3u;
    let square = vec2f(f32(index & 1u), 1.0 - f32((index >> 1u) & 1u));
    let is_side = square.x != square.y;
    var card_uv = square;
    var uv = square;
    var fold = vec3f(0.0);
    var flutter = f32(card_shape != TRIANGLE);
    if card_shape == SPRAY {
        card_uv = select(vec2f(0.5, square.y), vec2f(square.x, 0.5), is_side);
        let cell = cell_at_scale((flags >> 3u) & 7u, index / 4u, card.centre_and_unit.w, plant);
        let within = vec2f(card_uv.x - card_uv.y + 0.5, card_uv.x + card_uv.y - 0.5);
        uv = (vec2f(vec2u(cell % ATLAS_CELLS.x, cell / ATLAS_CELLS.x)) + within) / vec2f(ATLAS_CELLS);
        let depth = select(SHALLOW_FOLD, DEEP_FOLD, flags >= 64u) * f32(is_side);
        fold = cross(along, across) * (depth * inverseSqrt(dot(along, along) + 1e-12));
        flutter = select(1.0, PART_FLUTTER, cell == LEAF_CELL);
    } else if flags == NEEDLES || flags == TWIG {
        uv = select(vec2f(f32(LEAF_CELL) + mix(WOOD_PATCH, 1.0, square.x), square.y) / vec2f(ATLAS_CELLS), wood_patch_uv(), flags == TWIG);
        flutter = 0.0;
    } else if card_shape == KITE {
        card_uv = select(vec2f(square.x, 0.55), vec2f(0.5, square.y), is_side);
    } else if card_shape == TRIANGLE {
        card_uv.x *= square.y;
    }
    let is_leaf = f32(card_shape != TRIANGLE);
    if card_shape == KITE || card_shape == TRIANGLE {
        uv = vec2f(select(0.4, 0.985, (flags & 4u) != 0u), 0.5 + (card_uv.y - 0.5) * is_leaf);
    }
    let offset = across * (card_uv.x - 0.5) + along * (0.5 - card_uv.y) + fold;
    let normal = normalize(2.0 * unpack4x8snorm(card.sides_and_normal.w).xyz + offset * (0.35 * is_leaf) + vec3f(0.0, 1e-4, 0.0));
    let vertex = card_corner(card, card.centre_and_unit.xyz + offset * card.centre_and_unit.w, vec4f(normal, (1.0 - card_uv.y) * flutter), uv);
    var out = transform_vertex(vertex, plant);
    if frame.forced_lod == AUTO_LOD {
        let instance = instance_of(plant);
        let scale = vertex_scale(instance);
        let centre = instance.base + rotate_y(card.centre_and_unit.xyz, yaw_of(instance)) * scale;
        out.fade.y *= step(LEAF_CLIP_M + 0.7 * length(along) * card.centre_and_unit.w * scale, distance(centre, frame.eye.xyz));
    }
    if TRACED {
        out.light = vec4f(out.light.xy, tree.shadow_bias_m * vertex_scale(instance_of(plant)), plant.height_m);
        // No terrain shades a single tree, so there y is free for what a shoot's own needles do to the sun.
        out.light.y = select(out.light.y, 1.0, stands_alone() > 0.0);
        if flags == NEEDLES {
            // A card of needles is lit as the near side of a cylinder.
            let side = normalize(cross(along, toward_eye(out.position)) + 1e-9);
            let outward = side * (dot(side, normalize(across)) * (2.0 * square.x - 1.0)) + 0.5 * cross(side, normalize(along));
            out.light.y = shoot_sun(outward);
            out.tint_and_ao *= vec4f(vec3f(shoot_sky(outward)), 1.0);
        }
    } else if tree.billboards == 0.0 {
        let facet = rotate_y(normalize(cross(across, along) + vec3f(0.0, 1e-9, 0.0)), yaw_of(instance_of(plant)));
        out.light = vec4f(out.light.xy, card_exposure(facet));
    }
    return out;
}

@vertex
fn card_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> Varyings {
    return expand_card(index, plant);
}

// Gouraud shading, for pipelines that do not trace the light: foliage covers a pixel many times over.
@vertex
fn lit_card_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> LitCorner {
    let in = expand_card(index, plant);
    let normal = normalize(in.normal);
    let sun = saturate(in.light.y) * sun_visibility(in.position, frame.to_sun * 3.0, false, vec2f(0.0));
    let ao = in.tint_and_ao.a * in.light.x;
    let light = light_foliage(USUAL_ALBEDO, normal, toward_eye(in.position), ao, in.tint_and_ao.a, sun * in.light.z / in.light.w) * in.light.w;
    return lit_corner(in, light / USUAL_ALBEDO, in.tint_and_ao.rgb, under_snow(vec3f(0.0), normal.y, ao));
}

@fragment
fn lit_card(in: LitCorner, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let texel = cut_out(in.uv, in.fade, in.clip.xy, front);
    return vec4f(leaf_side_albedo(texel, front, 1.0) * in.factor + in.offset, 1.0);
}

// The colour of the leaf texture. What is transparent or faded out is discarded.
fn cut_out(uv: vec2f, fade: vec4f, pixel: vec2f, front: bool) -> vec3f {
    var texel: vec4f;
    if TRACED {
        // A forest's many plants can afford the finest levels only for needles, and in many passes.
        let in_forest = frame.mip_bias + 3.0 * min(frame.mip_bias + 1.5, 0.0) * f32(tree.needles.count > 0u);
        texel = textureSampleBias(leaf, clamp_sampler, uv, select(frame.foliage_mip_bias, in_forest, tree.rest.foot_m > 0.0));
    } else {
        texel = textureSample(leaf, clamp_sampler, uv);
    }
    if texel.a < ALPHA_CUTOFF || (tree.one_sided > 0.0 && !front) || is_dithered_out(fade, pixel) {
        discard;
    }
    return texel.rgb;
}

fn alpha_test(in: Varyings, front: bool) -> vec3f {
    return cut_out(in.uv, in.fade, in.clip.xy, front) * in.tint_and_ao.rgb;
}

fn leaf_side_albedo(albedo: vec3f, front: bool, translucency: f32) -> vec3f {
    return mix(albedo, albedo * UNDERSIDE_TINT + UNDERSIDE_DOWN, translucency * f32(!front));
}

// The leaf at a fragment of a card whose upper side has the normal `upper`.
fn leaf_surface(in: Varyings, upper: vec3f, front: bool, to_eye: vec3f) -> LeafSurface {
    let map = sample_sharp(leaf_normals, clamp_sampler, in.uv);
    let dx = dpdx(in.position);
    let dy = dpdy(in.position);
    let du = vec2f(dpdx(in.uv.x), dpdy(in.uv.x));
    let dv = vec2f(dpdx(in.uv.y), dpdy(in.uv.y));
    let side = select(-1.0, 1.0, front);
    let along_u = (dx * dv.y - dy * dv.x) * sign(du.x * dv.y - du.y * dv.x);
    let right = along_u * inverseSqrt(max(dot(along_u, along_u), 1e-36));
    let tilt = map.xyz * 2.0 - 1.0;
    let normal = normalize(right * tilt.x + cross(upper, right) * tilt.y + upper * tilt.z + to_eye * (0.05 * side)) * side;
    return LeafSurface(normal, abs(dot(upper, to_eye)), map.a * select(1.0, NEEDLE_TRANSLUCENCY, tree.needles.count > 0u), select(0.25, 0.8, front) * tree.leaf_gloss * map.a);
}

// Foliage where the light is traced, and in the unlit and false-colour views.
@fragment
fn foliage(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    if !TRACED {
        return shade_unlit(in, alpha_test(in, front));
    }
    let to_eye = toward_eye(in.position);
    let upper = face_normal(in.position, to_eye) * select(-1.0, 1.0, front);
    let surface = leaf_surface(in, upper, front, to_eye);
    var albedo = leaf_side_albedo(alpha_test(in, front), front, surface.translucency);
    if surface.facing < EDGE_ON_COSINE * pixel_noise(in.clip.xy).y {
        discard;
    }
    let normal = normalize(in.normal);
    let sun = clamp(in.light.y, 0.0, 1.0 + stands_alone()) * sun_visibility(in.position + frame.to_sun * in.light.z, frame.to_sun * 3.0, false, in.clip.xy);
    let ao = ambient_occlusion(in.position, vec3f(0.0), in.tint_and_ao.a, in.light.x, in.clip.xy);
    albedo = under_snow(albedo, normal.y * f32(front), ao);
    let exposure = card_exposure(surface.normal);
    // In a forest, single leaves are lit as such only while they can be told apart. Further off they must match the impostors.
    let in_forest = f32(tree.rest.foot_m > 0.0);
    let unresolved = in_forest * smoothstep(RESOLVED_PIXEL_M, 3.0 * RESOLVED_PIXEL_M, distance(in.position, frame.eye.xyz) * frame.pixel_angle);
    var shadows = 1.0;
    if in_forest > 0.0 {
        shadows = clump_shadows(in.position, in.light.w) * mix(1.0, dapple(in.position, LEAF_TILE_M), 0.8 * smoothstep(0.5, 3.0, in.light.w));
    }
    let own_ao = in.tint_and_ao.a * (0.3 + 0.7 * shadows);
    let light = light_foliage(albedo, normal, to_eye, ao, own_ao, sun * shadows * exposure.x / exposure.y) * exposure.y;
    let leaf_light = light_leaf(albedo, surface, normal, in.position, ao, own_ao, sun * min(shadows, 1.5));
    return through_air(mix(leaf_light, light, unresolved), in.position);
}

@fragment
fn foliage_shadow(in: Varyings) {
    _ = alpha_test(in, true);
}

// What single leaves gain by their highlights and by the light that shines through them.
const BAKED_GAIN = 1.07;

@fragment
fn bake_foliage(in: Varyings, @builtin(front_facing) front: bool) -> Baked {
    // An impostor has no cards, so what their tilts catch of the sky goes into its colour.
    return bake(in, alpha_test(in, front) * pow(in.light.w, 0.7) * BAKED_GAIN, in.tint_and_ao.a);
}
