// Impostors at the lowest quality. Their corners are lit, and a fragment only scales that light by its normal and its occlusion.

#import "impostor.wgsl"

// The ambient occlusion with which a corner is lit.
const USUAL_AO = 0.6;

struct LitImpostor {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    // What a white surface gives of the sun if it faces that, and of all other light.
    @location(1) sunlit: vec3f,
    @location(2) shaded: vec3f,
    @location(3) @interpolate(flat) model: u32,
    // The direction to the sun in the baked view, and 1 if the tree is bare.
    @location(4) @interpolate(flat) sun_and_bare: vec4f,
    @location(5) @interpolate(flat) fade: vec4f,
    @location(6) @interpolate(flat) in_scattered: vec3f,
}

@vertex
fn lit_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) part: u32) -> LitImpostor {
    let in = impostor_vertex(index, part);
    let to_eye = normalize(in.depth);
    let right = right_of(to_eye);
    let sun = saturate(in.uv_and_light.w) * sun_visibility(in.position + frame.to_sun * (0.9 * length(in.depth)), frame.to_sun, false, vec2f(0.0));
    let ao = USUAL_AO * in.uv_and_light.z;
    var shaded = light_foliage(USUAL_ALBEDO, to_eye, to_eye, ao, USUAL_AO, 0.0) / USUAL_ALBEDO;
    var sunlit = light_foliage(USUAL_ALBEDO, frame.to_sun, to_eye, ao, USUAL_AO, sun) / USUAL_ALBEDO - shaded;
    if is_bole(in) {
        shaded = light_diffuse(vec3f(1.0), to_eye, ao, sun) * bark_shading(to_eye, to_eye, sun);
        sunlit = vec3f(0.0);
    }
    let seen = in.tint * in.transmittance;
    let sun_and_bare = vec4f(frame.to_sun * mat3x3f(right, cross(to_eye, right), to_eye), in.next_view_bare_height.z);
    return LitImpostor(in.clip, in.uv_and_light.xy, sunlit * seen, shaded * seen, in.model, sun_and_bare, in.fade, in.in_scattered);
}

@fragment
fn lit_colour(in: LitImpostor) -> @location(0) vec4f {
    let albedo = textureSample(albedos, clamp_sampler, in.uv, in.model);
    let gbuffer = textureSample(gbuffers, clamp_sampler, in.uv, in.model);
    let is_bole = DEFORMED && in.model == BOLE;
    let cutoff = alpha_cutoff(pixel_noise(in.clip.xy).y, in.sun_and_bare.w);
    if (albedo.a < cutoff && !is_bole) || is_dithered_out(in.fade, in.clip.xy) {
        discard;
    }
    let normal = vec3f(gbuffer.xy * 2.4 - 1.2, 0.7);
    let ao = gbuffer.b / USUAL_AO;
    let light = (in.sunlit * saturate(0.74 * dot(normal, in.sun_and_bare.xyz) + 0.26) + in.shaded) * ao;
    // The light has the colour of a leaf's, which twigs and snow must not take.
    let snow = under_snow(vec3f(0.0), normal.y - 0.1 - 0.15 * in.sun_and_bare.w, gbuffer.b);
    let crown = albedo.rgb * (1.0 - snow / SNOW) * mix(light, light.ggg, in.sun_and_bare.w) + snow * light.g;
    return vec4f(select(crown, in.shaded, is_bole) + in.in_scattered, 1.0);
}
