// What the wood, the foliage and the organs of a tree share: their vertices, instancing and wind animation.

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

@group(1) @binding(3) var<uniform> tree: Tree;

// In a forest, leaves nearer to the eye than this are discarded, so that a bush cannot block the view.
const LEAF_CLIP_M = 1.9;

// How far a trunk under a closed canopy strays from its line, over the tree's height: of a broadleaf, and of a conifer.
const SWEEPS = vec2f(0.014, 0.005);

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
    // foliage z and w are its shadow bias and the plant's height. On a single tree's needles y is `shoot_sun`.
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
        let spread = crown_spread(plant);
        offset *= vec3f(spread, 1.0, spread);
        // No trunk in a stand is quite straight, and each has its own sweep.
        let up = offset.y / rest_height_m;
        let sweep = sin(up * vec2f(5.0, 8.0) + 7.0 * yaw) - sin(7.0 * yaw) + 0.3 * (sin(up * vec2f(23.0, 17.0) + 11.0 * yaw) - sin(11.0 * yaw));
        offset += (lean_of(plant, up) + vec3f(sweep.x, 0.0, sweep.y) * (select(SWEEPS.x, SWEEPS.y, tree.needles.count > 0u) * unpack4x8unorm(plant.tint_and_canopy).z)) * rest_height_m;
    }
    let position = plant.base + offset * vertex_scale(plant);
    let tint_and_canopy = unpack4x8unorm(plant.tint_and_canopy);
    let own_tint = mix(select(vec3f(1.0), bark_tint(tint_and_canopy), DEFORMED), plant_tint(tint_and_canopy), f32(vertex.lean_and_orders.y));
    var tint = vertex.tint_and_ao * vec4f(own_tint * site_tint(plant), 1.0);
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

// A vertex that has been lit: the light that reaches the eye is a texel times `factor`, plus `offset`.
struct LitCorner {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) factor: vec3f,
    @location(2) offset: vec3f,
    @location(3) @interpolate(flat) fade: vec4f,
}

// `light` is what a white surface would give, and `snow` the albedo that snow adds.
fn lit_corner(in: Varyings, light: vec3f, tint: vec3f, snow: vec3f) -> LitCorner {
    let air = air_before(in.position);
    let seen = light * air.transmittance;
    return LitCorner(in.clip, in.uv, seen * tint * (1.0 - snow / SNOW), seen.g * snow + air.in_scattered, in.fade);
}

// The unlit and false-colour views.
fn shade_unlit(in: Varyings, albedo: vec3f) -> vec4f {
    if shading() == UNLIT {
        return unlit(albedo);
    }
    return unlit(in.tint_and_ao.rgb * (0.7 + 0.3 * dot(normalize(in.normal), frame.to_sun)));
}

@fragment
fn wireframe(in: Varyings) -> @location(0) vec4f {
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return unlit(vec3f(0.02, 0.025, 0.03) + 0.05 * in.tint_and_ao.rgb * in.tint_and_ao.a);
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

// A card where the proportions and the open side of a plant put it.
fn card_on_plant(rest_card: Card, plant: InstanceAttributes) -> Card {
    var card = rest_card;
    if DEFORMED {
        let deformation = deformation_of(tree.rest, plant.sizes);
        let centre = crown_point(deformation, card.centre_and_unit.xyz);
        card.centre_and_unit = vec4f(centre, card.centre_and_unit.w * deformation.leaf_scale) / vertex_scale(instance_of(plant));
    }
    let skirt = skirt_drop_and_stretch(card.centre_and_unit.xyz, instance_of(plant));
    card.centre_and_unit.y -= skirt.x;
    card.centre_and_unit.w *= pow(skirt.y, 0.4);
    return card;
}
