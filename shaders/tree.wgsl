// Instanced tree meshes: normal-mapped wood and alpha-tested leaf cards, with wind animation in the vertex
// shader. The shadow, wireframe, highlight and impostor baking passes are here too.

#import "atmosphere.wgsl"
#import "deformation.wgsl"
#import "frame.wgsl"
#import "lighting.wgsl"
#import "plant.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"
#import "unlit.wgsl"

@group(1) @binding(0) var bark: texture_2d<f32>;
@group(1) @binding(1) var bark_normals: texture_2d<f32>;
@group(1) @binding(2) var leaf: texture_2d<f32>;
@group(1) @binding(3) var<uniform> tree: Tree;
@group(1) @binding(4) var<storage> cards: array<Card>;
@group(1) @binding(5) var<storage> wood_axes: array<WoodAxis>;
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

// In a forest, leaves nearer to the eye than this are discarded, so that a bush cannot block the view.
const LEAF_CLIP_M = 2.2;

// These must match eco-core's tree/mesh/tessellation.rs.
const BARK_TILE_M = 0.8;
const MAX_BARK_REPEATS = 8.0;

// `MAX_DEPTH` times `RELIEF` in eco-core's tree/paint/bark.rs: the depth, in tiles, where the normal map's alpha is 0.
const BARK_RELIEF = 0.032;

// How far a trunk under a closed canopy strays from its line, over the tree's height.
const SWEEP = 0.0065;

// `WoodAxis` in eco-core's tree/mesh/deformed.rs: the ring that a vertex of wood belongs to.
struct WoodAxis {
    centre: vec3f,
    correction: f32,
}

// `Card` in eco-core's tree/mesh/vertex.rs.
struct Card {
    centre_and_unit: vec4f,
    sides_and_normal: vec4u,
    anchor: vec4u,
}

// `TreeUniform` in tree_model.rs. The flags are 0 or 1.
struct Tree {
    // Its flexibility times its height.
    sway_m: f32,
    billboards: f32,
    one_sided: f32,
    trunk_bark_repeats: f32,
    old_bark_darkening: vec3f,
    leaf_gloss: f32,
    rest: RestShape,
    // How much nearer to the sun its foliage looks up its shadows.
    shadow_bias_m: f32,
    needles: Needles,
}

// `NeedlesUniform` in tree_model.rs.
struct Needles {
    colour: vec3f,
    // On each card.
    count: u32,
    arrangement: u32,
    // To the shoot, in radians.
    angle: f32,
    // Over a needle's length, and at its point over that.
    radius: f32,
    taper: f32,
}

// `Vertex` in eco-core's tree/mesh/vertex.rs.
struct Vertex {
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    @location(2) normal_and_flutter: vec4f,
    @location(3) swing: vec4f,
    @location(4) tint_and_ao: vec4f,
    @location(5) lean_and_orders: vec4u,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) tint_and_ao: vec4f,
    // `canopy_ao`, `terrain_sun_visibility`, and `card_exposure`. But z is on wood its share of old bark, and on traced
    // foliage its shadow bias.
    @location(4) light: vec4f,
    @location(5) @interpolate(flat) fade: vec4f,
}

// `Instance` in plant.wgsl, as far as a mesh needs it, as vertex attributes.
struct InstanceAttributes {
    @location(8) foot_and_scale: vec4f,
    @location(9) packed: vec3u,
    @location(10) height_m: f32,
    @location(11) level_and_openness: u32,
    @location(12) sizes: vec4u,
}

fn oscillation(swing: vec2f, angle: f32) -> f32 {
    return dot(swing, vec2f(cos(angle), sin(angle)));
}

// Every frequency is a whole multiple of the loop's, so that the motion repeats without a seam.
fn wind_offset(vertex: Vertex, plant: Instance) -> vec3f {
    let t = wind_phase_at(plant.base);
    let along = vec3f(frame.downwind.x, 0.0, frame.downwind.y);
    let across = vec3f(-along.z, 0.0, along.x);
    let gust = gust_at(t);
    let limb = vertex.swing.xy;
    let twig = vertex.swing.zw;

    let trunk = trunk_lean(plant) * (f32(vertex.lean_and_orders.x) / 255.0);
    let steady = along * frame.steady_wind * (0.05 * length(limb) + 0.12 * length(twig));
    let limbs = 0.04 * (along * oscillation(limb, 4.0 * t) + (across + vec3f(0.0, 1.0, 0.0)) * 0.5 * oscillation(limb, 5.0 * t + 1.0));
    let twigs = 0.06 * (along * oscillation(twig, 9.0 * t) + (across - vec3f(0.0, 1.0, 0.0)) * 0.6 * oscillation(twig, 13.0 * t + 2.0));
    let flutter = vertex.normal_and_flutter.xyz * max(vertex.normal_and_flutter.w, 0.0)
        * sin(23.0 * t + dot(vertex.position, vec3f(3.1, 4.3, 3.7)));
    return (trunk + steady + gust * (limbs + twigs)) * tree.sway_m
        + flutter * (gust + 0.4 * frame.steady_wind) * min(0.012 * tree.sway_m, 0.07);
}

fn instance_of(attributes: InstanceAttributes) -> Instance {
    return between_years(Instance(attributes.foot_and_scale.xyz, attributes.foot_and_scale.w, attributes.packed.x, attributes.packed.y, attributes.packed.z, 0.0, vec2u(), attributes.height_m, attributes.level_and_openness, attributes.sizes));
}

// The factor from a vertex's position to metres. A deformed tree's vertices are divided by it beforehand, so
// that the wind moves every tree in proportion to its height.
fn vertex_scale(plant: Instance) -> f32 {
    if DEFORMED {
        return blended_proportions(plant.sizes).height_m / tree.rest.proportions.height_m;
    }
    return scale_of(plant);
}

fn transform_vertex(vertex: Vertex, attributes: InstanceAttributes) -> Varyings {
    let plant = instance_of(attributes);
    let yaw = yaw_of(plant);
    var offset = rotate_y(vertex.position, yaw);
    if frame.gusts + frame.steady_wind > 0.0 {
        offset += wind_offset(vertex, plant);
    }
    let rest_height_m = tree.rest.proportions.height_m;
    if rest_height_m > 0.0 {
        // No trunk in a stand is quite straight, and each has its own sweep.
        let up = offset.y / rest_height_m;
        let sweep = sin(up * vec2f(5.0, 8.0) + 7.0 * yaw) - sin(7.0 * yaw);
        offset += (lean_into_gap(plant, up) + vec3f(sweep.x, 0.0, sweep.y) * (SWEEP * unpack4x8unorm(plant.tint_and_canopy).z)) * rest_height_m;
    }
    let position = plant.base + offset * vertex_scale(plant);
    let tint_and_canopy = unpack4x8unorm(plant.tint_and_canopy);
    let own_tint = mix(select(vec3f(1.0), bark_tint(tint_and_canopy), DEFORMED), plant_tint(tint_and_canopy), f32(vertex.lean_and_orders.y));
    var tint = vertex.tint_and_ao * vec4f(own_tint, 1.0);
    if shading() > BY_WEIBULL {
        tint = vec4f(false_colour(plant, f32(level_of(plant))), 1.0);
    } else if shading() >= BY_GRAVELIUS {
        let order = select(vertex.lean_and_orders.w, vertex.lean_and_orders.z, shading() == BY_GRAVELIUS);
        tint = vec4f(ramp(f32(order) / max(frame.highlight.w, 1.0)), 1.0);
    }
    var fade = cross_fade(plant, level_of(plant));
    if frame.forced_lod == AUTO_LOD && vertex.lean_and_orders.y == 1u {
        fade.y *= step(LEAF_CLIP_M, distance(position, frame.eye.xyz));
    }
    let clip = frame.clip_from_world * vec4f(position, 1.0);
    let light = vec4f(canopy_ao(tint_and_canopy, position.y - plant.base.y), terrain_sun_visibility(position), select(-vertex.normal_and_flutter.w, 1.0, vertex.lean_and_orders.y == 1u), 1.0);
    return Varyings(clip, position, rotate_y(vertex.normal_and_flutter.xyz, yaw), vertex.uv, tint, light, fade);
}

// `TreeMesh::deformed` in eco-core does the same.
fn deform_wood(rest_vertex: Vertex, axis: WoodAxis, plant: Instance) -> Vertex {
    let deformation = deformation_of(tree.rest, plant.sizes);
    let radial = (rest_vertex.position - axis.centre) * axis.correction;
    var vertex = rest_vertex;
    if vertex.lean_and_orders.z == 0u {
        let centre = trunk_point(deformation, axis.centre);
        vertex.position = centre + radial * trunk_girth(deformation, axis.centre.y);
        // The bark is tiled afresh, or it would stretch with the bole.
        let girth_m = 0.5 * TAU * max(unpack_sizes(plant.sizes.xy).w, 1e-4);
        let repeats = clamp(round(girth_m / BARK_TILE_M), 1.0, MAX_BARK_REPEATS);
        vertex.uv = vec2f(vertex.uv.x / tree.trunk_bark_repeats, -centre.y / girth_m) * repeats;
    } else {
        vertex.position = crown_point(deformation, axis.centre) + radial * branch_girth(deformation);
    }
    vertex.position /= vertex_scale(plant);
    return vertex;
}

// How far a point of the crown is lowered on an open side, and the factor by which that stretches the crown there.
fn skirt_drop_and_stretch(point: vec3f, plant: Instance) -> vec2f {
    let rest = tree.rest.proportions;
    if plant.level_and_openness < 256u {
        return vec2f(0.0, 1.0);
    }
    var base = rest.crown_base_m;
    if DEFORMED {
        base = blended_proportions(plant.sizes).crown_base_m / vertex_scale(plant);
    }
    let outward = rotate_y(point, yaw_of(plant)).xz;
    let share = skirt_share(plant, outward / (length(outward) + 0.01 * rest.height_m));
    let per_length = base / (rest.height_m - base);
    return vec2f(share * max(min(point.y, (rest.height_m - point.y) * per_length), 0.0), 1.0 + share * per_length);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, rest_vertex: Vertex, plant: InstanceAttributes) -> Varyings {
    var vertex = rest_vertex;
    if DEFORMED {
        vertex = deform_wood(vertex, wood_axes[index], instance_of(plant));
    }
    vertex.position.y -= skirt_drop_and_stretch(vertex.position, instance_of(plant)).x * f32(vertex.lean_and_orders.z > 0u);
    return transform_vertex(vertex, plant);
}

// How much of the sun and of the sky a card catches by its own tilt, over the mean of all tilts. Its normal is mostly
// the crown's, which alone would light all its neighbours alike.
fn card_exposure(facet: vec3f) -> vec2f {
    return vec2f(0.3 + 1.3 * abs(dot(facet, frame.to_sun)), 0.7 + 0.6 * abs(facet.y));
}

fn card_flags(card: Card) -> u32 {
    return card.sides_and_normal.w >> 24u;
}

// From left to right and from stalk to tip, in the card's unit.
fn card_sides(card: Card) -> array<vec3f, 2> {
    let packed = card.sides_and_normal;
    let middle = unpack2x16snorm(packed.y);
    return array(vec3f(unpack2x16snorm(packed.x), middle.x), vec3f(middle.y, unpack2x16snorm(packed.z)));
}

// A vertex with a card's tint and wind weights.
fn card_corner(card: Card, position: vec3f, normal_and_flutter: vec4f, uv: vec2f) -> Vertex {
    let anchor = card.anchor;
    let swing = vec4f(unpack2x16snorm(anchor.x), unpack2x16snorm(anchor.y));
    return Vertex(position, uv, normal_and_flutter, swing, unpack4x8unorm(anchor.z), (vec4u(anchor.w) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
}

fn wood_patch_uv() -> vec2f {
    return vec2f(f32(LEAF_CELL) + 0.25 * WOOD_PATCH, 1.0 - 0.25 * WOOD_PATCH) / vec2f(ATLAS_CELLS);
}

// Vertex pulling: expands a card into its corners, as `Card::corners` does.
@vertex
fn card_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> Varyings {
    var card = cards[index / 4u];
    if DEFORMED {
        let deformation = deformation_of(tree.rest, plant.sizes);
        let centre = crown_point(deformation, card.centre_and_unit.xyz);
        card.centre_and_unit = vec4f(centre, card.centre_and_unit.w * deformation.leaf_scale) / vertex_scale(instance_of(plant));
    }
    let skirt = skirt_drop_and_stretch(card.centre_and_unit.xyz, instance_of(plant));
    card.centre_and_unit.y -= skirt.x;
    card.centre_and_unit.w *= pow(skirt.y, 0.4);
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
        let cell = (flags >> 3u) & 7u;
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
    if TRACED {
        out.light.z = tree.shadow_bias_m * vertex_scale(instance_of(plant));
    } else if tree.billboards == 0.0 {
        let facet = rotate_y(normalize(cross(across, along) + vec3f(0.0, 1e-9, 0.0)), yaw_of(instance_of(plant)));
        out.light = vec4f(out.light.xy, card_exposure(facet));
    }
    return out;
}

// The unlit and false-colour views.
fn shade_unlit(in: Varyings, albedo: vec3f) -> vec4f {
    if shading() == UNLIT {
        return unlit(albedo);
    }
    return unlit(in.tint_and_ao.rgb * (0.7 + 0.3 * dot(normalize(in.normal), frame.to_sun)));
}

// The tint of old bark at its mean share.
fn old_bark_tint(share: f32) -> vec3f {
    return 1.0 - tree.old_bark_darkening * saturate(share);
}

// How far a point of the bark lies below its ridges, in tiles.
fn bark_depth(uv: vec2f) -> f32 {
    return BARK_RELIEF * (1.0 - textureSample(bark_normals, repeat_sampler, uv).a);
}

// How far the texture coordinates move along a direction, for each tile that it rises from the surface.
fn bark_run(direction: vec3f, tangent_frame: mat3x3f) -> vec2f {
    let local = direction * tangent_frame;
    return vec2f(local.x, -local.y) / (max(local.z, 0.0) + 0.35);
}

@fragment
fn wood(in: Varyings) -> @location(0) vec4f {
    // The tangent frame comes from screen-space derivatives: the grain runs along constant u, toward lower v.
    let surface = normalize(in.normal);
    let du = vec2f(dpdx(in.uv.x), dpdy(in.uv.x));
    let dv = vec2f(dpdx(in.uv.y), dpdy(in.uv.y));
    let grain = (dpdx(in.position) * du.y - dpdy(in.position) * du.x) * sign(du.x * dv.y - du.y * dv.x);
    let up = grain * inverseSqrt(max(dot(grain, grain), 1e-30));
    let tangent_frame = mat3x3f(cross(up, surface), up, surface);

    var uv = in.uv;
    if TRACED {
        // Parallax mapping, by two steps toward where the ray meets the relief.
        let run = bark_run(toward_eye(in.position), tangent_frame);
        let first_depth = 0.5 * bark_depth(uv) + 0.2 * BARK_RELIEF;
        uv -= run * mix(first_depth, bark_depth(uv - run * first_depth), 0.6);
    }
    let relief = sample_sharp(bark_normals, repeat_sampler, uv);
    var tangent_normal = relief.xyz * 2.0 - 1.0;
    var old_share = in.light.z;
    var tint = in.tint_and_ao.rgb;
    var past_ridges = 1.0;
    if TRACED {
        // The ridge on the sun's side may shade a furrow.
        let rise = 0.3 * BARK_RELIEF;
        let beside = bark_depth(uv + bark_run(frame.to_sun, tangent_frame) * rise);
        past_ridges = saturate(1.5 + (beside - BARK_RELIEF * (1.0 - relief.a)) / (0.5 * rise));
        // Old bark breaks through in upright fissures. The noise's period is not the bark's, which hides the tiling.
        let pattern = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 0.23));
        let fissure = mix(pattern.g, pattern.b, 0.6);
        let depth = mix(0.8, 0.2, old_share) - fissure;
        old_share = (1.0 - smoothstep(-0.05, 0.05, depth)) * saturate(8.0 * old_share);
        tint *= mix(1.0, 0.4 + 1.2 * pattern.a, old_share) * (0.72 + 0.56 * pattern.r);
        tangent_normal += vec3f(pattern.ba - 0.5, 0.0) * (2.0 * old_share);
    }
    let albedo = sample_sharp(bark, repeat_sampler, uv).rgb * tint * old_bark_tint(old_share);
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    if shading() != LIT {
        return shade_unlit(in, albedo);
    }
    let normal = normalize(tangent_frame * tangent_normal);
    let sun = past_ridges * saturate(in.light.y) * sun_visibility(in.position, surface * 1.5 + frame.to_sun, true, in.clip.xy);
    let ao = ambient_occlusion(in.position, surface, in.tint_and_ao.a, in.light.x, in.clip.xy);
    var light = light_diffuse(under_snow(albedo, normal.y - 0.25, ao), normal, ao, sun);
    if DEFORMED {
        light *= bark_shading(normal, toward_eye(in.position), sun);
    }
    return through_air(light, in.position);
}

fn alpha_test(in: Varyings, front: bool) -> vec3f {
    let texel = sample_sharp(leaf, clamp_sampler, in.uv);
    if texel.a < ALPHA_CUTOFF || (tree.one_sided > 0.0 && !front) || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return texel.rgb * in.tint_and_ao.rgb;
}

// The normal of a flat card's upper side, from screen-space derivatives.
fn facet_normal(in: Varyings, front: bool, to_eye: vec3f) -> vec3f {
    let unsigned = cross(dpdx(in.position), dpdy(in.position));
    return unsigned * (inverseSqrt(max(dot(unsigned, unsigned), 1e-36)) * sign(dot(unsigned, to_eye)) * select(-1.0, 1.0, front));
}

fn leaf_side_albedo(albedo: vec3f, front: bool, surface: LeafSurface) -> vec3f {
    return mix(albedo, albedo * UNDERSIDE_TINT + UNDERSIDE_DOWN, surface.translucency * f32(!front));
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
    return LeafSurface(normal, abs(dot(upper, to_eye)), map.a, select(0.25, 1.0, front) * tree.leaf_gloss * map.a);
}

@fragment
fn foliage(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let to_eye = toward_eye(in.position);
    var surface = LeafSurface(vec3f(0.0), 1.0, 1.0, 0.0);
    if TRACED {
        surface = leaf_surface(in, facet_normal(in, front, to_eye), front, to_eye);
    }
    var albedo = alpha_test(in, front);
    if shading() != LIT {
        return shade_unlit(in, albedo);
    }
    if TRACED && surface.facing < EDGE_ON_COSINE * pixel_noise(in.clip.xy).y {
        discard;
    }
    albedo = leaf_side_albedo(albedo, front, surface);
    let sun = saturate(in.light.y) * sun_visibility(in.position + frame.to_sun * select(0.0, in.light.z, TRACED), frame.to_sun * 3.0, false, in.clip.xy);
    let ao = ambient_occlusion(in.position, vec3f(0.0), in.tint_and_ao.a, in.light.x, in.clip.xy);
    albedo = under_snow(albedo, normalize(in.normal).y * f32(front), ao);
    let exposure = select(in.light.zw, card_exposure(surface.normal), TRACED);
    var light = light_foliage(albedo, normalize(in.normal), to_eye, ao, in.tint_and_ao.a, sun * exposure.x / exposure.y) * exposure.y;
    if TRACED {
        // In a forest, single leaves are lit as such only while they can be told apart. Further off they must match the impostors.
        let is_in_forest = tree.rest.foot_m > 0.0;
        let unresolved = smoothstep(RESOLVED_PIXEL_M, 3.0 * RESOLVED_PIXEL_M, distance(in.position, frame.eye.xyz) * frame.pixel_angle);
        let leaf_light = light_leaf(albedo, surface, normalize(in.normal), to_eye, ao, in.tint_and_ao.a, sun);
        light = mix(leaf_light, light, f32(is_in_forest) * unresolved);
    }
    return through_air(light, in.position);
}

@fragment
fn wood_shadow(in: Varyings) {
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
}

@fragment
fn foliage_shadow(in: Varyings) {
    _ = alpha_test(in, true);
}

@fragment
fn wireframe(in: Varyings) -> @location(0) vec4f {
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return unlit(vec3f(0.02, 0.025, 0.03) + 0.05 * in.tint_and_ao.rgb * in.tint_and_ao.a);
}

// The wood of the highlighted orders, extruded to at least a pixel wide and drawn without a depth test.
@vertex
fn highlight_vertex(vertex: Vertex, plant: InstanceAttributes) -> Varyings {
    var out = transform_vertex(vertex, plant);
    let order = f32(select(vertex.lean_and_orders.z, vertex.lean_and_orders.w, frame.highlight.z > 0.5));
    out.clip = frame.clip_from_world * vec4f(out.position + out.normal * (0.5 * frame.pixel_angle * out.clip.w), 1.0);
    out.tint_and_ao.a = f32(order >= frame.highlight.x && order <= frame.highlight.y);
    return out;
}

@fragment
fn highlight(in: Varyings) -> @location(0) vec4f {
    // A ring carries the order of the segment that ends at it, so a segment is highlighted up to its last ring.
    if in.tint_and_ao.a < 0.5 {
        discard;
    }
    return unlit(vec3f(1.0, 0.36, 0.02) * (0.8 + 0.2 * dot(normalize(in.normal), frame.to_sun)));
}

// A texel of an impostor's two atlases, which impostor.wgsl reads.
struct Baked {
    @location(0) albedo: vec4f,
    // The view-space normal's x and y, ambient occlusion, and reversed depth.
    @location(1) gbuffer: vec4f,
}

fn bake(in: Varyings, albedo: vec3f, ao: f32) -> Baked {
    let right = normalize(cross(vec3f(0.0, 1.0, 0.0), frame.eye.xyz));
    let normal = normalize(in.normal);
    let view_normal = vec2f(dot(normal, right), dot(normal, cross(frame.eye.xyz, right)));
    return Baked(vec4f(albedo, 1.0), vec4f(view_normal * 0.5 + 0.5, ao, in.clip.z));
}

@fragment
fn bake_wood(in: Varyings) -> Baked {
    // Impostors are lit as foliage, which is brighter than wood in shade, but not in the open.
    let ao = in.tint_and_ao.a;
    let dimming = mix(vec3f(0.62, 0.63, 0.76), vec3f(0.84, 0.86, 0.8), ao * ao);
    return bake(in, sample_sharp(bark, repeat_sampler, in.uv).rgb * in.tint_and_ao.rgb * old_bark_tint(in.light.z) * dimming, ao);
}

// What single leaves gain by their highlights and by the light that shines through them.
const BAKED_GAIN = 1.07;

@fragment
fn bake_foliage(in: Varyings, @builtin(front_facing) front: bool) -> Baked {
    // An impostor has no cards, so what their tilts catch of the sky goes into its colour.
    return bake(in, alpha_test(in, front) * pow(in.light.w, 0.7) * BAKED_GAIN, in.tint_and_ao.a);
}
