// The sky, and the infinite ground plane (lawn) under a single tree. Both are ray traced from a full-screen
// triangle.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "fullscreen.wgsl"
#import "grass.wgsl"
#import "lighting.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) ray: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let corner = fullscreen_corner(index);
    let near = frame.ray_from_clip * vec4f(corner.xy, 1.0, 1.0);
    return Varyings(corner, near.xyz / near.w);
}

@fragment
fn sky(in: Varyings) -> @location(0) vec4f {
    let ray = normalize(in.ray);
    let cloud_uv = ray.xz / (abs(ray.y) + 0.3);
    let cloud_noise = textureSample(noise, repeat_sampler, cloud_uv * 0.3 + vec2f(0.31, 0.57));
    let thickness = cloud_noise.r * 0.62 + cloud_noise.g * 0.24 + cloud_noise.b * 0.14;
    let cloud = frame.ambient_up * 1.1 + frame.sunlight * mix(0.5, 0.1, smoothstep(0.64, 0.85, thickness));
    var light = mix(clear_sky(ray), cloud, 0.8 * pow(smoothstep(0.53, 0.76, thickness), 2.0) * smoothstep(0.0, 0.14, ray.y));
    let sunward = max(dot(ray, frame.to_sun), 0.0);
    light += frame.sunlight * (0.5 * pow(sunward, 900.0) + 8.0 * smoothstep(0.99994, 0.99998, sunward));
    // The background darkens below the horizon, so that a terrain stands out from it.
    light *= 1.0 - vec3f(0.72, 0.69, 0.68) * smoothstep(0.0, 0.9, -ray.y);
    return vec4f(light, 1.0);
}

struct Lawn {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

// The height of the lawn's grass, over the camera's distance from the trunk and at most, and the layers in which it is traced.
const SWARD_SHARE = 0.02;
const MAX_SWARD_M = 0.16;
const SWARD_LAYERS = 7;

// Shell tracing: the height, in 0–1, at which a ray that is bound for `ground` meets a blade. `lean` is the ray's
// horizontal run over the whole height.
fn blade_height(ground: vec2f, lean: vec2f, tufts: f32, jitter: f32) -> f32 {
    var hit = 0.0;
    for (var layer = 0; layer < SWARD_LAYERS; layer++) {
        let height = (f32(layer) + jitter) / f32(SWARD_LAYERS);
        let place = mat2x2f(0.8, 0.6, -0.6, 0.8) * (ground - lean * height);
        let bend = textureSampleLevel(noise, repeat_sampler, place * 0.71, 0.0).gba - 0.5;
        let blade = textureSampleLevel(noise, repeat_sampler, place * 1.9 + bend.xy * (0.3 * height * height), 0.0).a + 0.5 * bend.z;
        hit = select(hit, height, blade > 0.54 + height * (0.7 - 0.6 * tufts));
    }
    return hit;
}

@fragment
fn lawn(in: Varyings) -> Lawn {
    let ray = normalize(in.ray);
    let distance_m = frame.eye.y / max(-ray.y, 1e-5);
    var position = frame.eye.xyz + ray * distance_m;
    let coarse_noise = textureSample(noise, repeat_sampler, position.xz / 61.0);
    let fine_noise = textureSample(noise, repeat_sampler, position.xz / 3.7);
    let tufts = textureSample(noise, repeat_sampler, position.xz / 13.0);
    if ray.y >= 0.0 || frame.eye.y <= 0.0 {
        discard;
    }
    let up = vec3f(0.0, 1.0, 0.0);
    var light = vec3f(0.42, 0.45, 0.47) / frame.exposure;
    if shading() <= UNLIT {
        var albedo = grass_albedo(coarse_noise, fine_noise, 0.42) * (0.58 + 0.3 * tufts.g + 0.12 * tufts.a);
        if TRACED {
            let sward_m = min(SWARD_SHARE * length(frame.eye.xyz), min(MAX_SWARD_M, 0.5 * frame.eye.y));
            let back = -ray * (sward_m / max(-ray.y, 0.05));
            let height = blade_height(position.xz, -back.xz, mix(0.5, fine_noise.b, 0.5), pixel_noise(in.clip.xy).x);
            let nearness = saturate(2.0 - distance_m * frame.pixel_angle * 90.0);
            position += back * (height * nearness);
            albedo *= mix(vec3f(1.0), mix(vec3f(0.3, 0.3, 0.35), vec3f(1.9, 1.75, 1.8), height), nearness);
        }
        let sun = select(0.7, sun_visibility(position, up, true, in.clip.xy), shading() == LIT);
        light = light_diffuse(albedo, up, ambient_occlusion(position, up, 1.0, 0.75 + 0.25 * sun, in.clip.xy), sun);
    }
    let clip = frame.clip_from_world * vec4f(position, 1.0);
    return Lawn(through_air(light, position), clip.z / clip.w);
}
