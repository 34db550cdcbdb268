// Far plants: one quad each, showing the nearest of sixteen baked views, lit and shadowed anew.
//
// Further still, the tallest plant of each cell widens to stand for the cell while the others shrink away.
// Cells double in size with distance, so the number of quads depends on the picture and not on the forest.

@group(1) @binding(0) var albedos: texture_2d_array<f32>;
@group(1) @binding(1) var forms: texture_2d_array<f32>;
@group(1) @binding(2) var<storage> outlines: array<Outline>;
@group(1) @binding(3) var<storage> plants: array<Instance>;

const VIEWS = 4.0;
const ROW_ANGLE = TAU * 22.0 / 360.0;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    // The place in the atlas, the share of the sky that the stand leaves, and `over_hills`.
    @location(1) uv_and_light: vec4f,
    @location(2) @interpolate(flat) model: u32,
    // Toward the eye, and as long as half the baked depth.
    @location(3) @interpolate(flat) depth: vec3f,
    @location(4) @interpolate(flat) tint: vec3f,
    @location(5) @interpolate(flat) fade: vec4f,
}

fn widening_at(plant: Instance, level: u32) -> f32 {
    let byte = (plant.widenings[(level - 1u) / 4u % 2u] >> (8u * ((level - 1u) % 4u))) & 255u;
    return select(exp2(f32(byte) / 32.0), 1.0, level == 0u);
}

// What a plant's width and its height are multiplied by at a cluster level. Areas change linearly, so
// what one plant gains the others lose.
fn cluster_scale(plant: Instance, level: f32) -> vec2f {
    let within = clamp(level, 0.0, 7.999);
    let widths = vec2f(widening_at(plant, u32(within)), widening_at(plant, u32(within) + 1u));
    let left = sqrt(saturate(plant.last_level - level));
    return vec2f(sqrt(mix(widths.x * widths.x, widths.y * widths.y, fract(within))), 1.0) * left;
}

fn corner_of(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let plant = plants[index / 4u];
    let outline = outlines[model_of(plant)];
    let fade = fade_of(plant, IMPOSTOR);
    let level = cluster_level(plant);
    let stretch = cluster_scale(plant, level) * f32(is_drawn(fade));
    let scale = scale_of(plant);
    let centre = plant.foot + vec3f(0.0, outline.centre_height_m * scale, 0.0);
    let to_eye = toward_eye(centre);
    let right = normalize(vec3f(to_eye.z + 1e-6, 0.0, -to_eye.x));
    let row = clamp(round(asin(clamp(to_eye.y, 0.0, 1.0)) / ROW_ANGLE), 0.0, VIEWS - 1.0);
    let column = floor(fract((atan2(to_eye.x, to_eye.z + 1e-6) - yaw_of(plant)) / TAU + 0.5 / VIEWS) * VIEWS);

    // Seen from above, a widened crown is taller on screen too.
    let widened_m = outline.half_width_m * (stretch.x - stretch.y) * abs(to_eye.y);
    let half_m = vec2f(outline.half_width_m * stretch.x, outline.half_heights_m[u32(row)] * stretch.y + widened_m) * scale;
    let corner = corner_of(index);
    let offset = (corner * 2.0 - 1.0) * half_m;
    var place = centre + right * offset.x + cross(to_eye, right) * offset.y;
    if frame.gusts + frame.steady_wind > 0.0 {
        place += trunk_lean(plant) * (outline.sway_m * scale * stretch.y * 0.55 * corner.y);
    }
    // Sliding toward the eye moves nothing on screen, and lifts the quad's lower edge out of a slope.
    let lifted = place + toward_eye(place) * (0.6 * half_m.x * frame.eye.w);

    let traits = unpack4x8unorm(plant.traits);
    let uv = (vec2f(column, row) + vec2f(corner.x, 1.0 - corner.y)) / VIEWS;
    let above_ground_m = 2.0 * outline.centre_height_m * scale * mix(corner.y, 0.85, to_eye.y * to_eye.y);
    let light = vec2f(stand_openness(traits, above_ground_m), over_hills(vec3f(centre.x, plant.foot.y + above_ground_m, centre.z)));
    let tint = select(diagram_colour(plant, f32(IMPOSTOR) + saturate(level)), plant_tint(traits), frame.shading <= UNLIT);
    let depth = to_eye * (outline.half_depth_m * scale);
    return Varyings(frame.clip_from_world * vec4f(lifted, 1.0), place, vec4f(uv, light), model_of(plant), depth, tint, fade);
}

@fragment
fn colour(in: Varyings) -> @location(0) vec4f {
    let albedo = textureSample(albedos, clamping, in.uv_and_light.xy, in.model);
    let form = textureSample(forms, clamping, in.uv_and_light.xy, in.model);
    let to_edge = abs(fract(in.uv_and_light.xy * VIEWS + 0.5) - 0.5) / (VIEWS * fwidth(in.uv_and_light.xy));
    let is_solid = select((albedo.a >= 0.5), (min(to_edge.x, to_edge.y) < 1.0), frame.shading == WIREFRAME);
    if !is_solid || is_faded(in.fade, in.clip.xy) {
        discard;
    }
    if frame.shading != LIT {
        let plain = select(in.tint * (0.55 + 0.45 * form.b), vec3f(0.03, 0.04, 0.05), frame.shading == WIREFRAME);
        return vec4f(select(plain, albedo.rgb * in.tint, frame.shading == UNLIT), 1.0);
    }
    let to_eye = normalize(in.depth);
    let right = normalize(vec3f(to_eye.z + 1e-6, 0.0, -to_eye.x));
    // Averaging in the mip levels draws normals toward the eye, which would flatten far crowns.
    let seen = (form.xy * 2.0 - 1.0) * 1.2;
    let normal = right * seen.x + cross(to_eye, right) * seen.y + to_eye * sqrt(saturate(0.8 - dot(seen, seen)));
    let place = in.place + in.depth * (form.a * 2.0 - 1.0);
    // The sun saw another of the baked views, which agrees with this one only roughly. In a lake's mirror, where
    // even near plants are impostors, it saw the mesh, which agrees less.
    let doubt_m = mix(0.05, 0.25, frame.mirrored) * length(in.depth);
    let sun = saturate(in.uv_and_light.w) * sunlit(place + frame.to_sun * doubt_m, frame.to_sun * 1.5, false);
    return finish(light_foliage(albedo.rgb * in.tint, normalize(normal), to_eye, form.b * in.uv_and_light.z, sun), place);
}

@fragment
fn shadow(in: Varyings) -> @builtin(frag_depth) f32 {
    let alpha = textureSample(albedos, clamping, in.uv_and_light.xy, in.model).a;
    let nearness = textureSample(forms, clamping, in.uv_and_light.xy, in.model).a;
    if alpha < 0.5 || is_faded(in.fade, in.clip.xy) {
        discard;
    }
    return (frame.clip_from_world * vec4f(in.place + in.depth * (nearness * 2.0 - 1.0), 1.0)).z;
}

struct Disc {
    @builtin(position) clip: vec4f,
    @location(0) from_centre: vec2f,
    @location(1) @interpolate(flat) colour: vec3f,
    @location(2) @interpolate(flat) fade: vec4f,
}

// The schematic view: the circle that each plant claims, level on the ground, with taller plants on top.
@vertex
fn disc_vertex(@builtin(vertex_index) index: u32) -> Disc {
    let plant = plants[index / 4u];
    let outline = outlines[model_of(plant)];
    let height_m = 2.0 * outline.centre_height_m * scale_of(plant);
    let stature = 0.9 + 0.2 * unpack4x8unorm(plant.pose).w;
    let radius_m = max(outline.colour_and_claim.w * height_m / stature, 0.15) * cluster_scale(plant, cluster_level(plant)).x;
    let from_centre = corner_of(index) * 2.0 - 1.0;
    let place = plant.foot + vec3f(from_centre.x, 0.0, from_centre.y) * radius_m + vec3f(0.0, 0.03 * height_m + 0.05, 0.0);
    let lifted = mix(place, frame.eye.xyz, min((2.0 * radius_m + 0.2 * height_m) / distance(place, frame.eye.xyz), 0.5));
    return Disc(frame.clip_from_world * vec4f(lifted, 1.0), from_centre, outline.colour_and_claim.rgb, fade_of(plant, IMPOSTOR));
}

@fragment
fn disc(in: Disc) -> @location(0) vec4f {
    let radius = length(in.from_centre);
    let rim = clamp(1.5 * fwidth(radius), 0.04, 0.2);
    if radius > 1.0 || is_faded(in.fade, in.clip.xy) {
        discard;
    }
    return vec4f(in.colour * select(1.0, 0.4, radius > 1.0 - rim), 1.0);
}
