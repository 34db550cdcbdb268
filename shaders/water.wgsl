// Lakes and rivers: flow-mapped ripples, Fresnel reflection (planar or ray-marched), and absorption with depth.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "sampling.wgsl"

// The light that a metre of water takes from what lies under it, and the albedo of deep water.
const ABSORPTION_PER_M = vec3f(1.4, 1.2, 1.9);
const DEEP_WATER = vec3f(0.003, 0.006, 0.005);

// The reflection along a ray, by ray marching the height and canopy maps, with the sky behind them. `jitter` moves
// each step, and each lookup within its cell, so that neither shows as blocks.
fn ray_marched_reflection(position: vec3f, ray: vec3f, jitter: vec2f) -> vec3f {
    let size = vec2f(textureDimensions(heights));
    var terrain_hit = vec4f(0.0);
    for (var distance_m = 900.0 * (1.0 - 0.45 * jitter.x); distance_m > 4.0; distance_m *= 0.55) {
        let point = position + ray * distance_m;
        let ground = textureLoad(heights, vec2i(clamp(site_uv(point.xz) * size + jitter - 0.5, vec2f(0.0), size - 1.0)), 0).x;
        let cover = cover_at(point.xz, canopy_uv(point.xz));
        let below_m = ground + 22.0 * cover.fraction - point.y;
        let hit = saturate(below_m / (0.1 * distance_m + 2.0) + 0.5) * step(position.y - 0.2, ground);
        terrain_hit = mix(terrain_hit, vec4f(mix(vec3f(0.07, 0.09, 0.03), cover.colour * 0.25, cover.fraction), 1.0), hit);
    }
    let sky = mix(clear_sky(ray), frame.ambient_up, frame.cloud_cover);
    return sky * (1.0 - terrain_hit.a) + terrain_hit.rgb * (frame.ambient_up * 0.7 + frame.sunlight * 0.3);
}

// The planar reflection, displaced by the ripples and blurred vertically for those smaller than a pixel.
fn planar_reflection(pixel: vec2f, ripple: vec2f, steepness: f32) -> vec3f {
    // A ripple shifts the image by less the further away it is. These lengths are in heights of the picture.
    let per_tilt = min(steepness * 2.5, 0.5) * 0.5 * frame.vertical_zoom;
    let aspect = frame.picture_size.y / frame.picture_size.x;
    let centre = (pixel + frame.tile_corner) / frame.picture_size + 0.5 + ripple * vec2f(0.25 * aspect, 1.0) * per_tilt;
    let spread = 0.7 / f32(textureDimensions(reflection).y) + 0.0025 * per_tilt;
    let dither = pixel_noise(pixel).x;
    var sum = vec3f(0.0);
    // The taps lead away from the far shore, beyond which the reflection holds only sky.
    for (var tap = 1.0; tap < 5.5; tap += 1.0) {
        sum += textureSampleLevel(reflection, clamp_sampler, centre + vec2f(0.0, (tap + dither) * spread), 0.0).rgb;
    }
    return sum / 5.0;
}

// `bed` is the light of the ground under the water.
fn shade_water(position: vec3f, pixel: vec2f, bed: vec3f, water: Water, swell: vec2f, pixel_m: f32, ao: f32, sun: f32) -> vec3f {
    // Flow mapping: two copies of the ripples drift with the current, each fading out before it is reset.
    let current = water.current + frame.downwind * 0.15;
    let flow_phase = fract(frame.wind_phase / TAU * 4.0 + vec2f(0.0, 0.5));
    let level = max(log2(pixel_m * 256.0 / 19.0), 0.0);
    let waves = mix(
        textureSampleLevel(noise, repeat_sampler, (position.xz - current * flow_phase.x * 2.0) / 19.0, level),
        textureSampleLevel(noise, repeat_sampler, (position.xz - current * flow_phase.y * 2.0) / 19.0 + 0.5, level),
        abs(flow_phase.x * 2.0 - 1.0),
    );
    let foam = smoothstep(1.3, 2.4, length(current)) * smoothstep(0.55, 0.85, waves.b);
    // Breezes roughen a lake in long patches, whose ripples face the eye and so mirror more of the sky.
    let along_wind = vec2f(dot(position.xz, frame.downwind) * 0.3, position.x * frame.downwind.y - position.z * frame.downwind.x);
    let breezes = textureSampleLevel(noise, repeat_sampler, along_wind / 210.0, 0.0);
    let roughness = smoothstep(0.5, 0.68, 0.6 * breezes.g + 0.3 * breezes.b + 0.1 * waves.a) * smoothstep(0.5, 3.0, water.depth_m);
    let ripple = (waves.ba - 0.5) * (0.04 + 0.1 * roughness + 0.12 * length(current) + 0.08 * frame.gusts) + (swell - 0.5) * 0.02;

    let to_eye = toward_eye(position);
    let normal = normalize(vec3f(ripple.x, 1.0, ripple.y));
    let reflected_ray = reflect(-to_eye, normal);
    let facing = saturate(dot(normal, to_eye));
    let fresnel = 0.025 + 0.9 * pow(1.0 - facing, 4.5);
    let up = vec3f(0.0, 1.0, 0.0);
    let body = mix(light_diffuse(DEEP_WATER, up, ao, 0.25 + 0.75 * sun), 1.1 * bed, exp(-ABSORPTION_PER_M * water.depth_m * (2.0 - facing)));
    let specular = frame.sunlight * (sun * pow(saturate(dot(reflected_ray, frame.to_sun)), 300.0));
    let lit = mix(body, light_diffuse(vec3f(0.4), up, ao, sun), foam);
    var reflected_light: vec3f;
    if abs(position.y - terrain.reflection_level_m) < 0.1 {
        reflected_light = planar_reflection(pixel, ripple, to_eye.y);
    } else {
        reflected_light = ray_marched_reflection(position, vec3f(reflected_ray.x, abs(reflected_ray.y), reflected_ray.z), pixel_noise(pixel)) * mix(0.3, 1.0, max(ao, saturate(water.depth_m - 0.7)));
    }
    reflected_light = mix(reflected_light, frame.ambient_up * (1.4 * ao), roughness * mix(0.16, 0.05, frame.cloud_cover) * waves.a);
    return mix(lit, reflected_light, fresnel) + specular;
}
