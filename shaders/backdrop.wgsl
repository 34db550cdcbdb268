// The sky, and the infinite ground plane (lawn) under a single tree. Both are ray traced from a full-screen
// triangle.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "fullscreen.wgsl"
#import "grass.wgsl"
#import "lighting.wgsl"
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

@fragment
fn lawn(in: Varyings) -> Lawn {
    let ray = normalize(in.ray);
    let position = frame.eye.xyz + ray * (frame.eye.y / max(-ray.y, 1e-5));
    let coarse_noise = textureSample(noise, repeat_sampler, position.xz / 61.0);
    let fine_noise = textureSample(noise, repeat_sampler, position.xz / 3.7);
    if ray.y >= 0.0 || frame.eye.y <= 0.0 {
        discard;
    }
    let up = vec3f(0.0, 1.0, 0.0);
    var light = vec3f(0.42, 0.45, 0.47) / frame.exposure;
    if shading() <= UNLIT {
        let sun = select(0.7, sun_visibility(position, up, true, in.clip.xy), shading() == LIT);
        light = light_diffuse(grass_albedo(coarse_noise, fine_noise, 0.42), up, ambient_occlusion(position, up, 1.0, 0.75 + 0.25 * sun, in.clip.xy), sun);
    }
    let clip = frame.clip_from_world * vec4f(position, 1.0);
    return Lawn(through_air(light, position), clip.z / clip.w);
}
