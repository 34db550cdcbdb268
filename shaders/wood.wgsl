// The wood of a tree: normal-mapped tubes, in every pass.

#import "tree.wgsl"
#import "weathering.wgsl"

@group(1) @binding(0) var bark: texture_2d<f32>;
@group(1) @binding(1) var bark_normals: texture_2d<f32>;
@group(1) @binding(5) var<storage> wood_axes: array<WoodAxis>;

// These must match eco-core's tree/mesh/tessellation.rs.
const BARK_TILE_M = 0.8;
const MAX_BARK_REPEATS = 8.0;

// `MAX_DEPTH` times `RELIEF` in eco-core's tree/paint/bark.rs: the depth, in tiles, where the normal map's alpha is 0.
const BARK_RELIEF = 0.032;

// Bark is smooth where its tile is smaller than the first, and has its whole pattern from the second.
const YOUNG_BARK_TILES_M = vec2f(0.1, 0.38);

const OPEN_SHADE_TINT = vec3f(0.95, 0.95, 1.14);

// `WoodAxis` in eco-core's tree/mesh/deformed.rs: the ring that a vertex of wood belongs to.
struct WoodAxis {
    centre: vec3f,
    correction: f32,
}

// `TreeMesh::deformed` in eco-core does the same.
fn deform_wood(rest_vertex: Vertex, axis: WoodAxis, plant: Instance) -> Vertex {
    let deformation = deformation_of(tree.rest, plant.sizes);
    let radial = (rest_vertex.position - axis.centre) * axis.correction;
    var vertex = rest_vertex;
    if axis.correction < 0.0 {
        vertex.position = stub_point(deformation, -axis.correction, rest_vertex.position - axis.centre);
    } else if vertex.lean_and_orders.z == 0u {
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

// Each tree, and each kind of bark, has its knots in places of its own.
fn bark_offset(plant: Instance) -> vec2f {
    return vec2f(0.0, 40.0 * (own_random(plant).x + tree.old_bark_darkening.g));
}

// A thin stem has a small tile, and its bark is too young for the furrows that are on it.
fn bark_youth(tile_m: f32) -> f32 {
    return 0.8 * smoothstep(YOUNG_BARK_TILES_M.y, YOUNG_BARK_TILES_M.x, tile_m);
}

fn wood_vertex(index: u32, rest_vertex: Vertex, plant: InstanceAttributes) -> Varyings {
    var vertex = rest_vertex;
    if DEFORMED {
        vertex = deform_wood(vertex, wood_axes[index], instance_of(plant));
    }
    vertex.uv += bark_offset(instance_of(plant));
    vertex.position.y -= skirt_drop_and_stretch(vertex.position, instance_of(plant)).x * f32(vertex.lean_and_orders.z > 0u);
    return transform_vertex(vertex, plant);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, rest_vertex: Vertex, plant: InstanceAttributes) -> Varyings {
    return wood_vertex(index, rest_vertex, plant);
}

// Subdivided wood is displaced by the relief of its bark, which roughens its outline.
@vertex
fn displaced_vertex(rest_vertex: Vertex, @location(6) tile_m: f32, plant: InstanceAttributes) -> Varyings {
    var vertex = rest_vertex;
    let uv = vertex.uv + bark_offset(instance_of(plant));
    let height = textureSampleLevel(bark_normals, repeat_sampler, uv, 2.5).a - textureSampleLevel(bark_normals, repeat_sampler, uv, 16.0).a;
    vertex.position += vertex.normal_and_flutter.xyz * (height * BARK_RELIEF * tile_m * (1.0 - bark_youth(tile_m)));
    return wood_vertex(0u, vertex, plant);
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
    var knot = Knot(uv, vec2f(0.0), 1.0);
    if TRACED {
        knot = knot_at(uv);
        uv = knot.uv;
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
    var youth = 0.0;
    var ridge_height = relief.a;
    if TRACED {
        youth = bark_youth(length(grain) / max(abs(du.x * dv.y - du.y * dv.x), 1e-20));
        tangent_normal = mix(tangent_normal, vec3f(0.0, 0.0, 1.0), youth);
        ridge_height = mix(relief.a, 0.7, youth);
        // The ridge on the sun's side may shade a furrow.
        let rise = 0.3 * BARK_RELIEF;
        let beside = bark_depth(uv + bark_run(frame.to_sun, tangent_frame) * rise);
        past_ridges = saturate(1.5 + (beside - BARK_RELIEF * (1.0 - relief.a)) / (0.5 * rise) + youth);
        // Inside its own crown, leaves dim the sun that the shadow maps let past.
        past_ridges *= mix(0.3, 1.0, smoothstep(0.15, 0.85, in.tint_and_ao.a));
        // Under a canopy, so do twigs that are too fine for them.
        past_ridges *= mix(1.0, min(dapple(in.position, CLUMP_TILE_M), 1.0), saturate(2.5 - 3.3 * in.light.x));
        // Old bark breaks through in upright fissures. The noise's period is not the bark's, which hides the tiling.
        let pattern = textureSample(noise, repeat_sampler, uv * vec2f(1.0, 0.23));
        let fissure = mix(pattern.g, pattern.b, 0.6);
        let depth = mix(0.8, 0.2, old_share) - fissure;
        // Where old bark is black, as on birch, it has sharp edges and a relief of its own.
        let contrast = smoothstep(0.8, 0.9, tree.old_bark_darkening.b);
        let edge = mix(0.4, 0.04, contrast);
        old_share = (1.0 - smoothstep(-edge, edge, depth)) * saturate(8.0 * old_share);
        tint *= mix(1.0, 0.4 + 1.2 * pattern.a, old_share * contrast) * (0.8 + 0.4 * pattern.r) * knot.shade;
        tangent_normal += vec3f((pattern.ba - 0.5) * (2.0 * old_share * contrast) + knot.tilt, 0.0);
    }
    var albedo = sample_sharp(bark, repeat_sampler, uv).rgb;
    if TRACED {
        // Old bark takes only its brightness from the texture, whose grey parts its tint would turn blue.
        let mean = textureSampleLevel(bark, repeat_sampler, uv, 16.0).rgb;
        albedo = mix(albedo, mean * (albedo.g / max(mean.g, 1e-4)), 0.8 * old_share);
        albedo = mix(albedo, mean, youth);
    }
    albedo *= tint * old_bark_tint(old_share);
    if TRACED {
        albedo = weathered_bark(albedo, uv, in.position, surface, relief.a, youth);
        // Bark that has little relief shows its lichens, unless it is white.
        let is_smooth = smoothstep(0.78, 0.86, textureSampleLevel(bark_normals, repeat_sampler, uv, 16.0).a);
        albedo *= mix(vec3f(1.0), lichen_mosaic(in.position, uv), is_smooth * (1.0 - youth) * saturate(1.3 - 3.0 * albedo.g));
        let marks = twig_marks(albedo, in.uv);
        albedo = mix(albedo, marks.albedo, 1.25 * youth);
        tangent_normal += vec3f(marks.tilt * youth, 0.0);
    }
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
    if TRACED {
        let facing = saturate(dot(normal, toward_opening(toward_eye(in.position))));
        light += albedo * daylight() * SIDE_LIGHT * (0.55 * facing * facing * side_light_share(in.position, ao, in.tint_and_ao.a, sun));
        // The leaves of a lone crown also mirror the sky, so their light is less yellow than in a forest.
        light *= mix(vec3f(1.0), OPEN_SHADE_TINT, stands_alone() * (1.0 - ao) * (1.0 - sun));
        // Shade has little direction, so this shows the relief there: furrows are dark, and ledges catch the sky.
        light *= mix(0.47 + 0.72 * ridge_height + 1.3 * (normal.y - surface.y), 1.0, 0.7 * sun);
    }
    if DEFORMED || TRACED {
        // Only a deformed tree's bole must match that of its impostor. Other wood keeps its mean brightness.
        light *= bark_shading(normal, toward_eye(in.position), sun) * mix(select(1.25 - 0.4 * frame.under_canopy, 1.0, DEFORMED), 1.0, sun);
    }
    return through_air(light, in.position);
}

// Gouraud shading, for a forest's coarser meshes where the light is not traced. Most of their wood is thinner than a pixel.
@vertex
fn lit_wood_vertex(@builtin(vertex_index) index: u32, rest_vertex: Vertex, plant: InstanceAttributes) -> LitCorner {
    let in = wood_vertex(index, rest_vertex, plant);
    let normal = normalize(in.normal);
    let sun = saturate(in.light.y) * sun_visibility(in.position, normal * 1.5 + frame.to_sun, false, vec2f(0.0));
    let ao = in.tint_and_ao.a * in.light.x;
    let light = light_diffuse(vec3f(1.0), normal, ao, sun) * select(1.0, bark_shading(normal, toward_eye(in.position), sun), DEFORMED);
    return lit_corner(in, light, in.tint_and_ao.rgb * old_bark_tint(in.light.z), under_snow(vec3f(0.0), normal.y - 0.25, ao));
}

@fragment
fn lit_wood(in: LitCorner) -> @location(0) vec4f {
    let albedo = textureSample(bark, repeat_sampler, in.uv).rgb;
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return vec4f(albedo * in.factor + in.offset, 1.0);
}

@fragment
fn wood_shadow(in: Varyings) {
    if is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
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

@fragment
fn bake_wood(in: Varyings) -> Baked {
    // Impostors are lit as foliage, which is brighter than wood in shade, but not in the open.
    let ao = in.tint_and_ao.a;
    let dimming = mix(vec3f(0.62, 0.63, 0.76), vec3f(0.84, 0.86, 0.8), ao * ao);
    return bake(in, sample_sharp(bark, repeat_sampler, in.uv).rgb * in.tint_and_ao.rgb * old_bark_tint(in.light.z) * dimming, ao);
}
