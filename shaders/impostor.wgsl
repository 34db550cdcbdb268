// Impostors: a distant plant is one camera-facing quad (a billboard) that shows the nearest of sixteen baked
// views. Normals and depth are baked too, so it is lit and shadowed at run time.
//
// Further away, plants are clustered (hierarchical LOD): the tallest of each cell widens to represent the cell
// while the others shrink to nothing. Cells double in size with distance, so the number of quads depends on
// the resolution and not on the number of plants.
//
// A deformed tree is two quads: the crown's part of the baked view, stretched to the tree's crown, and a bole
// that is shaded as a cylinder.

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

@group(1) @binding(0) var albedos: texture_2d_array<f32>;
// The G-buffer atlas: the view-space normal's x and y, ambient occlusion, and depth.
@group(1) @binding(1) var gbuffers: texture_2d_array<f32>;
@group(1) @binding(2) var<storage> model_infos: array<ModelInfo>;
@group(1) @binding(3) var<storage> plants: array<Instance>;

// The atlas has this many columns (azimuths) and rows (elevations).
const VIEWS = 4.0;
const ROW_ANGLE = TAU * 22.0 / 360.0;

// Two columns are cross-faded over twice this share of the angle between them.
const VIEW_FADE = 0.1;

// `MIN_BOLE_PIXELS` in selection.rs. A bole narrows to nothing as its width falls from twice this.
const MIN_BOLE_PIXELS = 0.12;

// The share of the crown's length by which the bole's quad reaches past the fork.
const BOLE_OVERLAP = 0.12;

// From straight above, a crown fills more of its outline than in the highest baked view.
const OVERHEAD_WIDENING = 0.06;

// The ambient occlusion of a bole by its own crown.
const BOLE_AO = 0.7;

// The part of the shadow bias that is the same for plants of any size.
const SHADOW_BIAS_M = 0.2;

// The value of `Varyings::model` on a bole.
const BOLE = 256u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    // The atlas coordinates (or on a bole, from −1 to 1 across it), `canopy_ao` and `terrain_sun_visibility`.
    @location(1) uv_and_light: vec4f,
    @location(2) @interpolate(flat) model: u32,
    // Toward the eye, and as long as half the baked depth.
    @location(3) @interpolate(flat) depth: vec3f,
    @location(4) @interpolate(flat) tint: vec3f,
    @location(5) @interpolate(flat) fade: vec4f,
    @location(6) @interpolate(flat) transmittance: vec3f,
    @location(7) @interpolate(flat) in_scattered: vec3f,
    // The step in u to the next nearest view and the share of the pixels that show it; 1 if the tree is bare; and its height.
    @location(8) @interpolate(flat) next_view_bare_height: vec4f,
}

fn cluster_width(plant: Instance, level: u32) -> f32 {
    let byte = (plant.cluster_widths[(level - 1u) / 4u % 2u] >> (8u * ((level - 1u) % 4u))) & 255u;
    return select(exp2(f32(byte) / 32.0), 1.0, level == 0u);
}

// What a plant's width and its height are multiplied by at a cluster level. Areas change linearly, so
// what one plant gains the others lose.
fn cluster_scale(plant: Instance, level: f32) -> vec2f {
    let clamped_level = clamp(level, 0.0, 7.999);
    let widths = vec2f(cluster_width(plant, u32(clamped_level)), cluster_width(plant, u32(clamped_level) + 1u));
    let shrink = sqrt(saturate(plant.cull_level - level));
    return vec2f(sqrt(mix(widths.x * widths.x, widths.y * widths.y, fract(clamped_level))), 1.0) * shrink;
}

// The level direction to the right across a quad.
fn right_of(to_eye: vec3f) -> vec3f {
    return normalize(vec3f(to_eye.z + 1e-6, 0.0, -to_eye.x));
}

fn corner_of(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
}

// The column of the atlas whose azimuth is nearest to the eye's, the step in u to the next nearest, and the share of
// that one. The two are cross-faded by dithering, so that a tree does not pop as the eye goes round it.
fn nearest_columns(plant: Instance, to_eye: vec3f) -> vec3f {
    let turn = fract((atan2(to_eye.x, to_eye.z + 1e-6) - yaw_of(plant)) / TAU + 0.5 / VIEWS) * VIEWS;
    let column = floor(turn);
    let off_centre = fract(turn) - 0.5;
    let next = (column + VIEWS + sign(off_centre)) % VIEWS;
    return vec3f(column, (next - column) / VIEWS, 0.5 * saturate(1.0 + (abs(off_centre) - 0.5) / VIEW_FADE));
}

// How far a corner of a crown's quad is lowered, for a tree that is seen from its open side.
fn skirt_drop(plant: Instance, to_eye: vec3f, crown_base_m: f32, corner: vec2f) -> vec3f {
    return vec3f(0.0, skirt_share(plant, to_eye.xz) * crown_base_m * (1.0 - corner.y), 0.0);
}

fn impostor_tint(plant: Instance, level: f32) -> vec3f {
    let tint = plant_tint(unpack4x8unorm(plant.tint_and_canopy)) * site_tint(plant);
    return select(false_colour(plant, f32(IMPOSTOR) + saturate(level)), tint, shading() <= UNLIT);
}

// `canopy_ao` and `terrain_sun_visibility`, at a height on a plant.
fn light_at(plant: Instance, above_ground_m: f32) -> vec2f {
    let ao = canopy_ao(unpack4x8unorm(plant.tint_and_canopy), above_ground_m);
    return vec2f(ao, terrain_sun_visibility(vec3f(plant.base.x, plant.base.y + above_ground_m, plant.base.z)));
}

// How far the wind moves a deformed tree at a height of its rest shape.
fn sway_at(plant: Instance, model_info: ModelInfo, tree: Proportions, rest_height_m: f32) -> vec3f {
    if frame.gusts + frame.steady_wind <= 0.0 {
        return vec3f(0.0);
    }
    let rest_top_m = model_info.rest.proportions.height_m;
    return trunk_lean(plant) * (0.55 * model_info.sway_m * tree.height_m * rest_height_m / (rest_top_m * rest_top_m));
}

// Half the height on screen, and half the depth, of an ellipsoidal crown that is seen from an elevation.
fn crown_extents_m(radius_m: f32, length_m: f32, cos_and_sin: vec2f) -> vec2f {
    let axes_m = vec2f(0.5 * length_m, radius_m);
    return vec2f(length(axes_m * cos_and_sin), length(axes_m * cos_and_sin.yx));
}

fn crown_vertex(plant: Instance, model_info: ModelInfo, corner: vec2f) -> Varyings {
    let fade = cross_fade(plant, IMPOSTOR);
    let level = cluster_level(plant);
    let stretch = cluster_scale(plant, level) * f32(is_drawn(fade));
    let rest = model_info.rest.proportions;
    let tree = blended_proportions(plant.sizes);
    // A crown too far off to have a bole shrinks toward the ground, or it would float on a skyline.
    let middle_m = 0.5 * (tree.crown_base_m + tree.height_m) * mix(1.0, stretch.y, saturate(level - 1.0));
    let centre = plant.base + vec3f(0.0, middle_m, 0.0);
    let to_eye = toward_eye(centre);
    let right = right_of(to_eye);
    let elevation = vec2f(length(to_eye.xz), max(to_eye.y, 0.0));

    // A squashed crown looks like its rest shape from higher up.
    let width_scale = tree.crown_radius_m / rest.crown_radius_m;
    let length_scale = crown_length_m(tree) / crown_length_m(rest);
    let row = clamp(round(atan2(elevation.y * width_scale, elevation.x * length_scale + 1e-12) / ROW_ANGLE), 0.0, VIEWS - 1.0);
    let baked_elevation = vec2f(cos(row * ROW_ANGLE), sin(row * ROW_ANGLE));
    let baked_extents_m = crown_extents_m(rest.crown_radius_m, crown_length_m(rest), baked_elevation);
    let extents_m = crown_extents_m(tree.crown_radius_m * stretch.x, crown_length_m(tree) * stretch.y, elevation);
    let scales = extents_m / baked_extents_m;

    // In the baked view: the height and the depth of the crown's middle, and the height of this corner. The quad
    // ends where the crown does, or at the ground.
    let baked_middle_m = (0.5 * (rest.crown_base_m + rest.height_m) - model_info.centre_height_m) * baked_elevation;
    let half_height_m = model_info.half_heights_m[u32(row)];
    let ground_m = baked_middle_m.x - (middle_m * elevation.x + 2.0 * tree.crown_radius_m * stretch.x * elevation.y) / max(scales.x, 1e-9);
    let baked_m = mix(max(model_info.crown_bottoms_m[u32(row)], ground_m), half_height_m, corner.y);

    let half_width_m = model_info.half_width_m * width_scale * stretch.x * (1.0 + OVERHEAD_WIDENING * elevation.y * elevation.y);
    let position = centre + right * ((corner.x * 2.0 - 1.0) * half_width_m)
        + cross(to_eye, right) * ((baked_m - baked_middle_m.x) * scales.x)
        + sway_at(plant, model_info, tree, mix(model_info.rest.fork.y, rest.height_m, corner.y)) * stretch.y
        + (lean_of(plant, mix(tree.crown_base_m / tree.height_m, 1.0, corner.y)) * tree.height_m - skirt_drop(plant, to_eye, tree.crown_base_m, corner)) * stretch.y;
    let lifted = position + toward_eye(position) * (0.6 * half_width_m * frame.eye.w);

    let columns = nearest_columns(plant, to_eye);
    let uv = vec2f(columns.x + corner.x, row + 0.5 - 0.5 * baked_m / half_height_m) / VIEWS;
    let light = light_at(plant, mix(tree.crown_base_m, tree.height_m, mix(corner.y, 0.85, to_eye.y * to_eye.y)));
    let on_baked_plane = position - to_eye * (baked_middle_m.y * scales.y);
    let depth = to_eye * (model_info.half_depth_m * scales.y);
    return Varyings(frame.clip_from_world * vec4f(lifted, 1.0), on_baked_plane, vec4f(uv, light), model_of(plant), depth, impostor_tint(plant, level), fade, vec3f(), vec3f(), vec4f(columns.yz, model_info.bark_colour.a, plant.height_m));
}

fn bole_vertex(plant: Instance, model_info: ModelInfo, corner: vec2f) -> Varyings {
    let fade = cross_fade(plant, IMPOSTOR);
    let level = cluster_level(plant);
    let rest = model_info.rest;
    let deformation = deformation_of(rest, plant.sizes);
    let tree = deformation.tree;
    let visibility = saturate(tree.trunk_diameter_m * pixels_per_m(plant) / MIN_BOLE_PIXELS - 1.0);
    let girth = mix(deformation.foot_girth, deformation.crown_girth, corner.y);
    let radius_m = 0.5 * rest.proportions.trunk_diameter_m * girth * visibility * cluster_scale(plant, level).y * f32(is_drawn(fade));

    let fork = rotate_y(crown_point(deformation, rest.fork), yaw_of(plant)) + sway_at(plant, model_info, tree, rest.fork.y);
    let top = fork + vec3f(0.0, BOLE_OVERLAP * crown_length_m(tree), 0.0) + lean_of(plant, fork.y / tree.height_m + 0.1) * tree.height_m;
    let on_axis = mix(vec3f(0.0, -BURIED_DIAMETERS * tree.trunk_diameter_m, 0.0), top, corner.y);
    let to_eye = toward_eye(plant.base);
    let facing = normalize(vec3f(to_eye.x, 0.0, to_eye.z + 1e-6));
    let across = corner.x * 2.0 - 1.0;
    let position = plant.base + on_axis + vec3f(facing.z, 0.0, -facing.x) * (across * radius_m);
    let tint = select(impostor_tint(plant, level), model_info.bark_colour.rgb * bark_tint(unpack4x8unorm(plant.tint_and_canopy)) * site_tint(plant), shading() <= UNLIT);
    let uv_and_light = vec4f(across, 0.0, light_at(plant, on_axis.y));
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, uv_and_light, BOLE, facing * (0.5 * tree.trunk_diameter_m), tint, fade, vec3f(), vec3f(), vec4f());
}

fn is_bole(in: Varyings) -> bool {
    return DEFORMED && in.model == BOLE;
}

fn plain_vertex(plant: Instance, model_info: ModelInfo, corner: vec2f) -> Varyings {
    let fade = cross_fade(plant, IMPOSTOR);
    let level = cluster_level(plant);
    let stretch = cluster_scale(plant, level) * vec2f(crown_spread(plant), 1.0) * f32(is_drawn(fade));
    let scale = scale_of(plant);
    let centre = plant.base + vec3f(0.0, model_info.centre_height_m * scale * stretch.y, 0.0);
    let to_eye = toward_eye(centre);
    let right = right_of(to_eye);
    let row = clamp(round(asin(clamp(to_eye.y, 0.0, 1.0)) / ROW_ANGLE), 0.0, VIEWS - 1.0);
    let columns = nearest_columns(plant, to_eye);

    // Seen from above, a widened crown is taller on screen too.
    let widened_m = model_info.half_width_m * (stretch.x - stretch.y) * abs(to_eye.y);
    let half_m = vec2f(model_info.half_width_m * stretch.x, model_info.half_heights_m[u32(row)] * stretch.y + widened_m) * scale;
    let offset = (corner * 2.0 - 1.0) * half_m;
    var position = centre + right * offset.x + cross(to_eye, right) * offset.y;
    // The whole quad is stretched down from its top, until the crown's base is as low as the mesh's.
    let rest = model_info.rest.proportions;
    let drop_m = rest.crown_base_m * rest.height_m / crown_length_m(rest);
    position += (lean_of(plant, corner.y) * (0.8 * rest.height_m) - skirt_drop(plant, to_eye, drop_m * length(to_eye.xz), corner)) * (scale * stretch.y);
    if frame.gusts + frame.steady_wind > 0.0 {
        position += trunk_lean(plant) * (model_info.sway_m * scale * stretch.y * 0.55 * corner.y);
    }
    // A shift toward the eye moves nothing on screen, and lifts the quad's lower edge out of a slope.
    let lifted = position + toward_eye(position) * (0.6 * half_m.x * frame.eye.w);

    let uv = (vec2f(columns.x, row) + vec2f(corner.x, 1.0 - corner.y)) / VIEWS;
    let above_ground_m = 2.0 * model_info.centre_height_m * scale * mix(corner.y, 0.85, to_eye.y * to_eye.y);
    let light = light_at(plant, above_ground_m);
    let tint = impostor_tint(plant, level);
    let depth = to_eye * (model_info.half_depth_m * scale);
    return Varyings(frame.clip_from_world * vec4f(lifted, 1.0), position, vec4f(uv, light), model_of(plant), depth, tint, fade, vec3f(), vec3f(), vec4f(columns.yz, model_info.bark_colour.a, plant.height_m));
}

// The second instance of a draw is the boles.
fn impostor_vertex(index: u32, part: u32) -> Varyings {
    let plant = between_years(plants[index / 4u]);
    let model_info = model_infos[model_of(plant)];
    var out: Varyings;
    if !DEFORMED {
        out = plain_vertex(plant, model_info, corner_of(index));
    } else if part == 0u {
        out = crown_vertex(plant, model_info, corner_of(index));
    } else {
        out = bole_vertex(plant, model_info, corner_of(index));
    }
    let air = air_before(plant.base + vec3f(0.0, 0.6 * plant.height_m, 0.0));
    out.transmittance = air.transmittance;
    out.in_scattered = air.in_scattered;
    return out;
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) part: u32) -> Varyings {
    return impostor_vertex(index, part);
}

// The alpha below which a fragment is cut out. A bare tree's twigs are thinner than a pixel, so its alpha is dithered.
// The densest part of its crown covers only six samples in ten, which keeps a bare wood a haze.
fn alpha_cutoff(noise: f32, is_bare: f32) -> f32 {
    return mix(ALPHA_CUTOFF, 0.04 + noise * (0.96 + 1.8 * noise * noise), is_bare);
}

// The atlas coordinates of a fragment, and its `alpha_cutoff`.
fn atlas_uv_and_cutoff(in: Varyings) -> vec3f {
    let noise = pixel_noise(in.clip.xy + 37.0);
    let uv = in.uv_and_light.xy + vec2f(in.next_view_bare_height.x * step(noise.x, in.next_view_bare_height.y - 1e-4), 0.0);
    // Each tree has a dither of its own, or those behind it would all have their gaps at the same samples.
    let own_noise = fract(noise.y + 37.0 * in.next_view_bare_height.w);
    return vec3f(uv, alpha_cutoff(own_noise, in.next_view_bare_height.z));
}

// The mip level of a fragment. The step between two views must not count toward it.
fn atlas_level(in: Varyings) -> f32 {
    let texels = in.uv_and_light.xy * f32(textureDimensions(albedos).x);
    let level = 0.5 * log2(max(dot(dpdx(texels), dpdx(texels)), dot(dpdy(texels), dpdy(texels))));
    return max(level + select(0.0, frame.mip_bias, TRACED), 0.0);
}

@fragment
fn colour(in: Varyings) -> @location(0) vec4f {
    let texel = atlas_uv_and_cutoff(in);
    let albedo = textureSampleLevel(albedos, clamp_sampler, texel.xy, in.model, atlas_level(in));
    let gbuffer = textureSampleLevel(gbuffers, clamp_sampler, texel.xy, in.model, atlas_level(in));
    let to_edge = abs(fract(in.uv_and_light.xy * VIEWS + 0.5) - 0.5) / (VIEWS * fwidth(in.uv_and_light.xy));
    let is_solid = select((albedo.a >= texel.z), (min(to_edge.x, to_edge.y) < 1.0), shading() == WIREFRAME);
    if !(is_solid || is_bole(in)) || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    if shading() != LIT {
        let shaded = in.tint * select(0.55 + 0.45 * gbuffer.b, 1.0, is_bole(in));
        let textured = in.tint * select(albedo.rgb, vec3f(1.0), is_bole(in));
        return unlit(select(select(shaded, vec3f(0.03, 0.04, 0.05), shading() == WIREFRAME), textured, shading() == UNLIT));
    }
    let to_eye = normalize(in.depth);
    let right = right_of(to_eye);
    // Averaging in the mip levels biases normals toward the eye, which would flatten far crowns.
    let view_normal = (gbuffer.xy * 2.0 - 1.0) * 1.2;
    var normal = normalize(right * view_normal.x + cross(to_eye, right) * view_normal.y + to_eye * sqrt(saturate(0.8 - dot(view_normal, view_normal))));
    var position = in.position + in.depth * (gbuffer.a * 2.0 - 1.0);
    var own_ao = gbuffer.b;
    // The shadow map holds another of the baked views, so a bias is needed against self-shadowing. The planar
    // reflection needs more: there even near plants are impostors, while the shadow map holds their meshes.
    var shadow_bias = mix(0.045, 0.25, frame.is_reflection);
    if is_bole(in) {
        let across = in.uv_and_light.x;
        normal = right * across + to_eye * sqrt(saturate(1.0 - across * across));
        position = in.position;
        own_ao = BOLE_AO;
        shadow_bias = 2.0;
    }
    let sunward = position + frame.to_sun * (shadow_bias * length(in.depth) + SHADOW_BIAS_M);
    let sun = saturate(in.uv_and_light.w) * sun_visibility(sunward, frame.to_sun * 1.5, false, in.clip.xy);
    let ao = ambient_occlusion(position, normal * f32(is_bole(in)), own_ao, in.uv_and_light.z, in.clip.xy);
    let air = Air(in.transmittance, in.in_scattered);
    if is_bole(in) {
        return seen_through(light_diffuse(in.tint, normal, ao, sun) * bark_shading(normal, to_eye, sun), air);
    }
    let clumps = select(1.0, clump_shadows(position, in.next_view_bare_height.w), TRACED && in.next_view_bare_height.z == 0.0);
    // Twigs let no light through, which would make them as warm as leaves.
    let tint = in.tint * mix(vec3f(1.0), vec3f(0.88, 1.0, 1.15), in.next_view_bare_height.z);
    return seen_through(light_foliage(under_snow(albedo.rgb * tint, normal.y - 0.1 * in.next_view_bare_height.z, ao), normal, to_eye, ao, own_ao * (0.3 + 0.7 * clumps), sun * clumps), air);
}

@fragment
fn shadow(in: Varyings) -> @builtin(frag_depth) f32 {
    let alpha = sample_layer_sharp(albedos, clamp_sampler, in.uv_and_light.xy, in.model).a;
    let baked_depth = sample_layer_sharp(gbuffers, clamp_sampler, in.uv_and_light.xy, in.model).a;
    if (alpha < atlas_uv_and_cutoff(in).z && !is_bole(in)) || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return (frame.clip_from_world * vec4f(in.position + in.depth * select(baked_depth * 2.0 - 1.0, 0.0, is_bole(in)), 1.0)).z;
}

struct Disc {
    @builtin(position) clip: vec4f,
    @location(0) from_centre: vec2f,
    @location(1) @interpolate(flat) colour: vec3f,
    @location(2) @interpolate(flat) fade: vec4f,
}

// The schematic view: each plant's crown circle, flat on the ground, with taller plants on top.
@vertex
fn disc_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) part: u32) -> Disc {
    let plant = plants[index / 4u];
    let model_info = model_infos[model_of(plant)];
    var height_m = 2.0 * model_info.centre_height_m * scale_of(plant);
    let height_variation = 0.9 + 0.2 * unpack4x8unorm(plant.pose).w;
    var radius_m = max(model_info.colour_and_crown_ratio.w * height_m / height_variation, 0.15);
    if DEFORMED {
        let tree = blended_proportions(plant.sizes);
        height_m = tree.height_m;
        // Boles are not drawn.
        radius_m = tree.crown_radius_m * f32(part == 0u);
    }
    radius_m *= cluster_scale(plant, cluster_level(plant)).x;
    let from_centre = corner_of(index) * 2.0 - 1.0;
    let position = plant.base + vec3f(from_centre.x, 0.0, from_centre.y) * radius_m + vec3f(0.0, 0.03 * height_m + 0.05, 0.0);
    let lifted = mix(position, frame.eye.xyz, min((2.0 * radius_m + 0.2 * height_m) / distance(position, frame.eye.xyz), 0.5));
    return Disc(frame.clip_from_world * vec4f(lifted, 1.0), from_centre, model_info.colour_and_crown_ratio.rgb, cross_fade(plant, IMPOSTOR));
}

@fragment
fn disc(in: Disc) -> @location(0) vec4f {
    let radius = length(in.from_centre);
    let rim = clamp(1.5 * fwidth(radius), 0.04, 0.2);
    if radius > 1.0 || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    return unlit(in.colour * select(1.0, 0.4, radius > 1.0 - rim));
}
