// Flowers, fruit and the parts of plants made of components. All the instances of all of a tree's prototypes are one
// draw: an index names a batch, an instance in it and a vertex of its prototype.

#import "tree.wgsl"

@group(1) @binding(0) var atlas: texture_2d<f32>;
@group(1) @binding(1) var<storage> organ_vertices: array<OrganVertex>;
@group(1) @binding(2) var<storage> organ_instances: array<Card>;
@group(1) @binding(4) var<storage> organ_batches: array<OrganBatch>;

// The `first_instance` of a batch whose vertices stand as they are.
const NOT_INSTANCED = 0xffffffffu;

// The bits of a surface's kind.
const THIN = 1u;
const BAKED_CARD = 2u;

// How far an organ swings on its stalk in a gust, in radians.
const ORGAN_SWING = 0.22;

// The share of the light on a petal that passes through it.
const PETAL_TRANSMISSION = 0.55;

struct OrganBatch {
    first_index: u32,
    vertex_count: u32,
    first_vertex: u32,
    first_instance: u32,
}

struct OrganVertex {
    position: vec3f,
    normal_and_flutter: u32,
    anchor: vec4u,
    uv: vec2f,
    gloss: f32,
    kind: f32,
}

@vertex
fn organ_vertex(@builtin(vertex_index) index: u32, plant: InstanceAttributes) -> Varyings {
    var number = 0u;
    while number + 1u < arrayLength(&organ_batches) && organ_batches[number + 1u].first_index <= index {
        number++;
    }
    let batch = organ_batches[number];
    let within = index - batch.first_index;
    let source = organ_vertices[batch.first_vertex + within % batch.vertex_count];
    var normal_and_flutter = unpack4x8snorm(source.normal_and_flutter);
    var card = Card(vec4f(source.position, 0.0), vec4u(), source.anchor);
    if batch.first_instance != NOT_INSTANCED {
        card = organ_instances[batch.first_instance + within / batch.vertex_count];
    }
    card = card_on_plant(card, plant);
    var position = card.centre_and_unit.xyz;
    if batch.first_instance != NOT_INSTANCED {
        let sides = card_sides(card);
        let axes = mat3x3f(sides[0], sides[1], cross(sides[0], sides[1]) * inverseSqrt(dot(sides[1], sides[1]) + 1e-12));
        let t = wind_phase_at(plant.foot_and_scale.xyz);
        let swing = ORGAN_SWING * min(gust_at(t), 1.0) * sin(vec2f(17.0, 11.0) * t + dot(position, vec3f(31.0, 43.0, 37.0)));
        position += axes * (source.position + vec3f(swing.x, 0.0, swing.y) * source.position.y) * card.centre_and_unit.w;
        var normal = normalize(axes * normal_and_flutter.xyz + vec3f(0.0, 1e-6, 0.0));
        if (u32(source.kind) & BAKED_CARD) != 0u {
            // A card stands for a round cluster, so it is lit as the crown is.
            normal = normalize(unpack4x8snorm(card.sides_and_normal.w).xyz + 0.15 * normal + vec3f(0.0, 0.1, 0.0));
        }
        normal_and_flutter = vec4f(normal, 0.0);
    }
    var out = transform_vertex(card_corner(card, position, normal_and_flutter, source.uv), plant);
    out.light = vec4f(out.light.xy, source.gloss, source.kind);
    return out;
}

fn organ_albedo(in: Varyings) -> vec3f {
    let texel = sample_sharp(atlas, clamp_sampler, in.uv);
    if texel.a < ALPHA_CUTOFF || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return texel.rgb * in.tint_and_ao.rgb;
}

@fragment
fn organ(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let albedo = organ_albedo(in);
    if shading() != LIT {
        return shade_unlit(in, albedo);
    }
    let kind = u32(in.light.w + 0.5);
    let is_card = (kind & BAKED_CARD) != 0u;
    let transmission = select(0.0, PETAL_TRANSMISSION, (kind & THIN) != 0u);
    let normal = normalize(in.normal) * select(-1.0, 1.0, front || is_card);
    let to_eye = toward_eye(in.position);
    let cosine = dot(normal, frame.to_sun);
    let sun = saturate(in.light.y) * sun_visibility(in.position, frame.to_sun * 2.0 + normal * sign(cosine), false, in.clip.xy);
    let ao = ambient_occlusion(in.position, vec3f(0.0), in.tint_and_ao.a, in.light.x, in.clip.xy);

    // Light that has passed through a petal, or bounced between petals, is more saturated.
    let scattered = albedo * sqrt(albedo / max(max(albedo.r, albedo.g), max(albedo.b, 1e-4))) * transmission;
    let gloss = in.light.z;
    let halfway = normalize(to_eye + frame.to_sun);
    let exponent = 10.0 + 150.0 * gloss * gloss;
    let highlight = f32(!is_card) * gloss * 0.04 * (exponent + 8.0) / 8.0 * pow(saturate(dot(normal, halfway)), exponent);
    let facing = select(saturate(cosine), saturate(0.35 * cosine + 0.3), is_card);
    let direct = (albedo * (1.0 - 0.35 * transmission) + highlight) * facing + scattered * (0.06 + select(0.9, 0.4, is_card) * saturate(-cosine));

    // Pale petals pass most of the light on, so a crown of them has little shade in it.
    let ambient = ambient_on_both_sides(normal, pow(max(ao, 1e-4), 1.0 - 0.5 * transmission * albedo.g));
    let bounced = scattered * albedo * daylight() * (0.1 * sqrt(ao));
    let grazing = 0.04 + 0.5 * pow(1.0 - saturate(dot(normal, to_eye)), 4.0);
    let sky = frame.ambient_up * (f32(!is_card) * gloss * grazing * saturate(2.0 * reflect(-to_eye, normal).y + 0.3) * ao);
    return through_air(frame.sunlight * direct * sun + albedo * ambient[0] + 0.3 * scattered * ambient[1] + bounced + sky, in.position);
}

@fragment
fn organ_shadow(in: Varyings) {
    _ = organ_albedo(in);
}

// What a blade gains by the light that shines through it, which an impostor does not model.
const BAKED_BLADE_GAIN = 1.24;

@fragment
fn bake_organ(in: Varyings) -> Baked {
    let is_blade = (u32(in.light.w + 0.5) & (THIN | BAKED_CARD)) == THIN;
    return bake(in, organ_albedo(in) * select(1.0, BAKED_BLADE_GAIN, is_blade), in.tint_and_ao.a);
}
