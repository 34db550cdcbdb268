// Far plants: one quad each, showing the nearest of sixteen baked views, lit and shadowed anew.

// `Outline` in impostor.rs.
struct Outline {
    // Half the height of the picture, in each row of views.
    half_heights_m: vec4f,
    half_width_m: f32,
    centre_height_m: f32,
    half_depth_m: f32,
    padding: f32,
}

@group(1) @binding(0) var albedos: texture_2d_array<f32>;
@group(1) @binding(1) var forms: texture_2d_array<f32>;
@group(1) @binding(2) var<storage> outlines: array<Outline>;
@group(1) @binding(3) var<storage> plants: array<Instance>;

const VIEWS = 4.0;
const ROW_ANGLE = TAU * 22.0 / 360.0;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) uv: vec2f,
    @location(2) @interpolate(flat) model: u32,
    // Toward the eye, and as long as half the baked depth.
    @location(3) @interpolate(flat) depth: vec3f,
    @location(4) @interpolate(flat) foot_height_m: f32,
    @location(5) @interpolate(flat) traits: u32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let plant = plants[index / 4u];
    let outline = outlines[plant.model];
    let centre = plant.foot + vec3f(0.0, outline.centre_height_m * plant.scale, 0.0);
    let to_eye = toward_eye(centre);
    let right = normalize(vec3f(to_eye.z + 1e-6, 0.0, -to_eye.x));
    let row = clamp(round(asin(to_eye.y) / ROW_ANGLE), 0.0, VIEWS - 1.0);
    let column = floor(fract((atan2(to_eye.x, to_eye.z + 1e-6) - plant.yaw) / TAU + 0.5 / VIEWS) * VIEWS);

    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let offset = (corner * 2.0 - 1.0) * vec2f(outline.half_width_m, outline.half_heights_m[u32(row)]) * plant.scale;
    let place = centre + right * offset.x + cross(to_eye, right) * offset.y;
    // Sliding toward the eye moves nothing on screen, and lifts the quad's lower edge out of a slope.
    let lifted = place + toward_eye(place) * (0.6 * outline.half_width_m * plant.scale * frame.eye.w);
    let uv = (vec2f(column, row) + vec2f(corner.x, 1.0 - corner.y)) / VIEWS;
    let depth = to_eye * (outline.half_depth_m * plant.scale);
    return Varyings(frame.clip_from_world * vec4f(lifted, 1.0), place, uv, plant.model, depth, plant.foot.y, plant.traits);
}

@fragment
fn colour(in: Varyings) -> @location(0) vec4f {
    let albedo = textureSample(albedos, clamping, in.uv, in.model);
    let form = textureSample(forms, clamping, in.uv, in.model);
    if albedo.a < 0.5 {
        discard;
    }
    let to_eye = normalize(in.depth);
    let right = normalize(vec3f(to_eye.z + 1e-6, 0.0, -to_eye.x));
    // Averaging in the mip levels draws normals toward the eye, which would flatten far crowns.
    let seen = (form.xy * 2.0 - 1.0) * 1.2;
    let normal = right * seen.x + cross(to_eye, right) * seen.y + to_eye * sqrt(saturate(0.8 - dot(seen, seen)));
    let place = in.place + in.depth * (form.a * 2.0 - 1.0);
    let traits = unpack4x8unorm(in.traits);
    let openness = form.b * stand_openness(traits, place.y - in.foot_height_m);
    // The sun saw another of the baked views, which agrees with this one only roughly.
    let sun = sunlit(place + frame.to_sun * (0.05 * length(in.depth)), frame.to_sun * 1.5, false);
    return finish(light_foliage(albedo.rgb * plant_tint(traits), normalize(normal), to_eye, openness, sun), place);
}

@fragment
fn shadow(in: Varyings) -> @builtin(frag_depth) f32 {
    let alpha = textureSample(albedos, clamping, in.uv, in.model).a;
    let nearness = textureSample(forms, clamping, in.uv, in.model).a;
    if alpha < 0.5 {
        discard;
    }
    return (frame.clip_from_world * vec4f(in.place + in.depth * (nearness * 2.0 - 1.0), 1.0)).z;
}
