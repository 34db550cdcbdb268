// The sky, and the infinite ground plane (lawn) under a single tree. Both are ray traced from a full-screen
// triangle.

#import "atmosphere.wgsl"
#import "clouds.wgsl"
#import "frame.wgsl"
#import "fullscreen.wgsl"
#import "grass.wgsl"
#import "horizon.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"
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
    var light = clouded_sky(ray, in.clip.xy, false);
    // The background darkens below the horizon, so that a terrain stands out from it.
    light *= 1.0 - vec3f(0.72, 0.69, 0.68) * smoothstep(0.0, 0.9, -ray.y);
    return vec4f(light, 1.0);
}

struct Lawn {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

const SOIL = vec3f(0.04, 0.031, 0.02);
const LEAF_MOULD = vec3f(0.07, 0.056, 0.034);
const FALLEN_LEAF = vec3f(0.15, 0.105, 0.06);
const GROUND_MOSS = vec3f(0.036, 0.044, 0.017);
const FALLEN_LEAF_M = 0.09;

// Soil and moss, with one dead leaf in most cells of a grid.
fn leaf_litter(place: vec2f, blades: vec4f, fine_noise: vec4f) -> vec3f {
    let soil = mix(SOIL, LEAF_MOULD, smoothstep(0.4, 0.65, 0.6 * blades.b + 0.4 * blades.a)) * (0.4 + 1.2 * fine_noise.a);
    let cells = place / FALLEN_LEAF_M + 1.5 * blades.gb;
    let random = hash(vec2i(floor(cells)));
    let is_leaf = length(fract(cells) - 0.3 - 0.4 * random.xy) < 0.4 && random.z < 1.6 * fine_noise.b - 0.25;
    return select(mix(soil, GROUND_MOSS * (0.2 + 1.3 * blades.a), smoothstep(0.45, 0.65, fine_noise.g)), FALLEN_LEAF * (0.25 + random.w * random.w), is_leaf);
}

// The greatest optical depth of the air before the lawn.
const MAX_LAWN_HAZE = 0.035;

@fragment
fn sky_over_lawn(in: Varyings) -> @location(0) vec4f {
    let ray = normalize(in.ray);
    var light = clouded_sky(ray, in.clip.xy, true);
    if ray.y < HORIZON_TOP && shading() <= UNLIT {
        light = with_horizon(light, ray);
    }
    return vec4f(light, 1.0);
}

@fragment
fn lawn(in: Varyings) -> Lawn {
    let ray = normalize(in.ray);
    let distance_m = frame.eye.y / max(-ray.y, 1e-5);
    let position = frame.eye.xyz + ray * distance_m;
    let coarse_noise = sample_sharp(noise, repeat_sampler, position.xz / 61.0);
    let fine_noise = sample_sharp(noise, repeat_sampler, position.xz / 9.0);
    let blades = sample_sharp(noise, repeat_sampler, position.zx / 1.1);
    if ray.y >= 0.0 || frame.eye.y <= 0.0 {
        discard;
    }
    let up = vec3f(0.0, 1.0, 0.0);
    var light = vec3f(0.42, 0.45, 0.47) / frame.exposure;
    if shading() <= UNLIT {
        // From afar the tufts are seen from the side, so their grain does not flatten with the ground.
        let tufts = textureSampleLevel(noise, repeat_sampler, vec2f(atan2(position.x, position.z) * (24.0 / TAU), 0.5 * log(length(position.xz) + 1.0)), 0.0);
        let grain = mix(1.0, 0.5 + 0.5 * (tufts.b + tufts.a), smoothstep(0.05, 0.02, -ray.y));
        let grass = lawn_albedo(coarse_noise, fine_noise) * grain * (0.25 + 0.8 * blades.a + 0.5 * blades.b);
        let litter = leaf_litter(position.xz, blades, fine_noise);
        let albedo = mix(grass, 0.8 * litter, lawn_litter(position.xz));
        let sun = select(0.7, sun_visibility(position, up, true, in.clip.xy), shading() == LIT);
        light = light_lawn(albedo, ambient_occlusion(position, up, 1.0, 0.75 + 0.25 * sun, in.clip.xy), sun);
    }
    let clip = frame.clip_from_world * vec4f(position, 1.0);
    // The lawn ends at the foot of the nearest hedgerow, and is no hazier than that.
    let hazy = frame.eye.xyz + ray * min(distance_m, MAX_LAWN_HAZE / frame.haze_per_m.g);
    return Lawn(through_air(light, hazy), clip.z / clip.w);
}
