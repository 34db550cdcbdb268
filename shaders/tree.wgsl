// Tree meshes: wood and foliage, moved by the wind.

@group(1) @binding(0) var bark: texture_2d<f32>;
@group(1) @binding(1) var bark_normals: texture_2d<f32>;
@group(1) @binding(2) var leaf: texture_2d<f32>;
@group(1) @binding(3) var<uniform> tree: Tree;
@group(1) @binding(4) var<storage> cards: array<Card>;

const PICTURE = 0u;
const KITE = 1u;
const TRIANGLE = 2u;

// `Card` in eco-core's tree/mesh/vertex.rs.
struct Card {
    centre_and_unit: vec4f,
    sides_and_normal: vec4u,
    anchor: vec4u,
}

// Written by `TreeModel::new`. The flags are 0 or 1.
struct Tree {
    // Its flexibility times its height.
    sway_m: f32,
    billboards: f32,
    one_sided: f32,
    padding: f32,
}

// `Vertex` in eco-core's tree/mesh/vertex.rs.
struct Vertex {
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    @location(2) normal_and_flutter: vec4f,
    @location(3) swing: vec4f,
    @location(4) tint_and_openness: vec4f,
    @location(5) lean_and_orders: vec4u,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) tint_and_openness: vec4f,
    @location(4) over_hills: f32,
    @location(5) @interpolate(flat) fade: vec4f,
}

// `Instance` in plant.wgsl, as far as a mesh needs it, as vertex attributes.
struct Placed {
    @location(8) foot_and_scale: vec4f,
    @location(9) packed: vec3u,
    @location(10) height_m: f32,
    @location(11) level: u32,
}

fn turn(v: vec3f, yaw: f32) -> vec3f {
    let by = vec2f(cos(yaw), sin(yaw));
    return vec3f(v.x * by.x + v.z * by.y, v.y, v.z * by.x - v.x * by.y);
}

fn swung(swing: vec2f, angle: f32) -> f32 {
    return dot(swing, vec2f(cos(angle), sin(angle)));
}

// Every frequency is a whole multiple of the loop's, so that the motion repeats without a seam.
fn wind_offset(vertex: Vertex, plant: Instance) -> vec3f {
    let t = wind_phase_at(plant.foot);
    let along = vec3f(frame.downwind.x, 0.0, frame.downwind.y);
    let across = vec3f(-along.z, 0.0, along.x);
    let gust = gust_at(t);
    let limb = vertex.swing.xy;
    let twig = vertex.swing.zw;

    let trunk = trunk_lean(plant) * (f32(vertex.lean_and_orders.x) / 255.0);
    let steady = along * frame.steady_wind * (0.05 * length(limb) + 0.12 * length(twig));
    let limbs = 0.04 * (along * swung(limb, 4.0 * t) + (across + vec3f(0.0, 1.0, 0.0)) * 0.5 * swung(limb, 5.0 * t + 1.0));
    let twigs = 0.06 * (along * swung(twig, 9.0 * t) + (across - vec3f(0.0, 1.0, 0.0)) * 0.6 * swung(twig, 13.0 * t + 2.0));
    let flutter = vertex.normal_and_flutter.xyz * vertex.normal_and_flutter.w
        * sin(23.0 * t + dot(vertex.position, vec3f(3.1, 4.3, 3.7)));
    return (trunk + steady + gust * (limbs + twigs)) * tree.sway_m
        + flutter * (gust + 0.4 * frame.steady_wind) * min(0.012 * tree.sway_m, 0.07);
}

fn instance_of(placed: Placed) -> Instance {
    return Instance(placed.foot_and_scale.xyz, placed.foot_and_scale.w, placed.packed.x, placed.packed.y, placed.packed.z, 0.0, vec2u(), placed.height_m, placed.level);
}

fn place_vertex(vertex: Vertex, placed: Placed) -> Varyings {
    let plant = instance_of(placed);
    let yaw = yaw_of(plant);
    var offset = turn(vertex.position, yaw);
    if frame.gusts + frame.steady_wind > 0.0 {
        offset += wind_offset(vertex, plant);
    }
    let place = plant.foot + offset * scale_of(plant);
    let traits = unpack4x8unorm(plant.traits);
    let own_tint = mix(vec3f(1.0), plant_tint(traits), f32(vertex.lean_and_orders.y));
    var tint = vertex.tint_and_openness * vec4f(own_tint, stand_openness(traits, place.y - plant.foot.y));
    if frame.shading > BY_W {
        tint = vec4f(diagram_colour(plant, f32(plant.level)), 1.0);
    } else if frame.shading >= BY_G {
        let order = select(vertex.lean_and_orders.w, vertex.lean_and_orders.z, frame.shading == BY_G);
        tint = vec4f(ramp(f32(order) / max(frame.highlight.w, 1.0)), 1.0);
    }
    var fade = fade_of(plant, plant.level);
    if frame.lod_level == ANY_LEVEL && vertex.lean_and_orders.y == 1u {
        // In a forest, leaves give way round the eye, so that walking into a bush does not blind.
        fade.y *= step(2.2, distance(place, frame.eye.xyz));
    }
    let clip = frame.clip_from_world * vec4f(place, 1.0);
    return Varyings(clip, place, turn(vertex.normal_and_flutter.xyz, yaw), vertex.uv, tint, over_hills(place), fade);
}

@vertex
fn vertex(vertex: Vertex, plant: Placed) -> Varyings {
    return place_vertex(vertex, plant);
}

// A corner of a card, as `Card::corners` makes it.
@vertex
fn card_vertex(@builtin(vertex_index) index: u32, plant: Placed) -> Varyings {
    let card = cards[index / 4u];
    let packed = card.sides_and_normal;
    let middle = unpack2x16snorm(packed.y);
    var across = vec3f(unpack2x16snorm(packed.x), middle.x);
    var along = vec3f(middle.y, unpack2x16snorm(packed.z));
    if tree.billboards > 0.0 {
        // The slight slant keeps a card that is seen from straight above from collapsing.
        let whole = instance_of(plant);
        let to_eye = turn(toward_eye(whole.foot + turn(card.centre_and_unit.xyz, yaw_of(whole)) * scale_of(whole)), -yaw_of(whole));
        let right = normalize(cross(vec3f(0.0, 1.0, 0.001), to_eye));
        across = right * length(across);
        along = cross(to_eye, right) * length(along);
    }

    let cut = (packed.w >> 24u) & 3u;
    let square = vec2f(f32(index & 1u), 1.0 - f32((index >> 1u) & 1u));
    var spot = square;
    if cut == KITE {
        let is_side = square.x == square.y;
        spot = select(vec2f(0.5, square.y), vec2f(square.x, 0.55), is_side);
    } else if cut == TRIANGLE {
        spot.x *= square.y;
    }
    let loose = f32(cut != TRIANGLE);
    let offset = across * (spot.x - 0.5) + along * (0.5 - spot.y);
    let normal = normalize(2.0 * unpack4x8snorm(packed.w).xyz + offset * (0.35 * loose) + vec3f(0.0, 1e-4, 0.0));
    let plain = vec2f(select(0.4, 0.985, (packed.w >> 26u) == 1u), 0.5 + (spot.y - 0.5) * loose);
    let anchor = card.anchor;
    let vertex = Vertex(
        card.centre_and_unit.xyz + offset * card.centre_and_unit.w,
        select(plain, spot, cut == PICTURE),
        vec4f(normal, (1.0 - spot.y) * loose),
        vec4f(unpack2x16snorm(anchor.x), unpack2x16snorm(anchor.y)),
        unpack4x8unorm(anchor.z),
        (vec4u(anchor.w) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u),
    );
    return place_vertex(vertex, plant);
}

// The views that need no sun.
fn diagram(in: Varyings, albedo: vec3f) -> vec4f {
    if frame.shading == UNLIT {
        return vec4f(albedo, 1.0);
    }
    return vec4f(in.tint_and_openness.rgb * (0.7 + 0.3 * dot(normalize(in.normal), frame.to_sun)), 1.0);
}

@fragment
fn wood(in: Varyings) -> @location(0) vec4f {
    let albedo = textureSample(bark, tiling, in.uv).rgb * in.tint_and_openness.rgb;
    let relief = textureSample(bark_normals, tiling, in.uv).xyz * 2.0 - 1.0;
    // The grain runs where u does not change; v falls along it.
    let surface = normalize(in.normal);
    let du = vec2f(dpdx(in.uv.x), dpdy(in.uv.x));
    let dv = vec2f(dpdx(in.uv.y), dpdy(in.uv.y));
    let grain = (dpdx(in.place) * du.y - dpdy(in.place) * du.x) * sign(du.x * dv.y - du.y * dv.x);
    if is_faded(in.fade, in.clip.xy) {
        discard;
    }
    if frame.shading != LIT {
        return diagram(in, albedo);
    }
    let up = grain * inverseSqrt(max(dot(grain, grain), 1e-30));
    let normal = normalize(cross(up, surface) * relief.x + up * relief.y + surface * relief.z);
    let sun = saturate(in.over_hills) * sunlit(in.place, surface * 1.5 + frame.to_sun, true);
    return finish(light_matte(albedo, normal, in.tint_and_openness.a, sun), in.place);
}

fn cut_out(in: Varyings, front: bool) -> vec3f {
    let texel = textureSample(leaf, clamping, in.uv);
    if texel.a < 0.5 || (tree.one_sided > 0.0 && !front) || is_faded(in.fade, in.clip.xy) {
        discard;
    }
    return texel.rgb * in.tint_and_openness.rgb;
}

@fragment
fn foliage(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let albedo = cut_out(in, front);
    if frame.shading != LIT {
        return diagram(in, albedo);
    }
    let sun = saturate(in.over_hills) * sunlit(in.place, frame.to_sun * 3.0, false);
    return finish(light_foliage(albedo, normalize(in.normal), toward_eye(in.place), in.tint_and_openness.a, sun), in.place);
}

@fragment
fn wood_shadow(in: Varyings) {
    if is_faded(in.fade, in.clip.xy) {
        discard;
    }
}

@fragment
fn foliage_shadow(in: Varyings) {
    _ = cut_out(in, true);
}

@fragment
fn wire(in: Varyings) -> @location(0) vec4f {
    if is_faded(in.fade, in.clip.xy) {
        discard;
    }
    return vec4f(vec3f(0.02, 0.025, 0.03) + 0.05 * in.tint_and_openness.rgb * in.tint_and_openness.a, 1.0);
}

// The wood of the lit-up orders, swollen to at least a pixel, to be drawn over everything.
@vertex
fn highlight_vertex(vertex: Vertex, plant: Placed) -> Varyings {
    var out = place_vertex(vertex, plant);
    let order = f32(select(vertex.lean_and_orders.z, vertex.lean_and_orders.w, frame.highlight.z > 0.5));
    out.clip = frame.clip_from_world * vec4f(out.place + out.normal * (0.5 * frame.pixel_angle * out.clip.w), 1.0);
    out.tint_and_openness.a = f32(order >= frame.highlight.x && order <= frame.highlight.y);
    return out;
}

@fragment
fn highlight(in: Varyings) -> @location(0) vec4f {
    // A ring carries the order of the segment that ends at it, so a segment is lit up to its last ring.
    if in.tint_and_openness.a < 0.5 {
        discard;
    }
    return vec4f(vec3f(1.0, 0.36, 0.02) * (0.8 + 0.2 * dot(normalize(in.normal), frame.to_sun)), 1.0);
}

// What an impostor keeps of a tree; impostor.wgsl reads it.
struct Baked {
    @location(0) albedo: vec4f,
    // The normal's rightward and upward parts, the openness, and the nearness to the eye.
    @location(1) form: vec4f,
}

fn bake(in: Varyings, albedo: vec3f, openness: f32) -> Baked {
    let right = normalize(cross(vec3f(0.0, 1.0, 0.0), frame.eye.xyz));
    let normal = normalize(in.normal);
    let seen = vec2f(dot(normal, right), dot(normal, cross(frame.eye.xyz, right)));
    return Baked(vec4f(albedo, 1.0), vec4f(seen * 0.5 + 0.5, openness, in.clip.z));
}

@fragment
fn bake_wood(in: Varyings) -> Baked {
    // Impostors are lit as foliage, which is brighter than wood in shade, but not in the open.
    let openness = in.tint_and_openness.a;
    let dimming = mix(vec3f(0.7, 0.7, 0.85), vec3f(1.0), openness * openness);
    return bake(in, textureSample(bark, tiling, in.uv).rgb * in.tint_and_openness.rgb * dimming, openness);
}

@fragment
fn bake_foliage(in: Varyings, @builtin(front_facing) front: bool) -> Baked {
    return bake(in, cut_out(in, front), in.tint_and_openness.a);
}
