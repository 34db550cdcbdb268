// Lakes and rivers: flow-mapped ripples, Fresnel reflection (planar or ray-marched), and absorption with depth.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "sampling.wgsl"
#import "terrain_shadow.wgsl"

// The reflection along a ray, by ray marching the height and canopy maps, with the sky behind them.
fn ray_marched_reflection(position: vec3f, ray: vec3f) -> vec3f {
    let last = vec2i(textureDimensions(heights)) - 1;
    var terrain_hit = vec4f(0.0);
    var nearest = position;
    for (var distance_m = 620.0; distance_m > 3.0; distance_m *= 0.62) {
        let point = position + ray * distance_m;
        let ground = textureLoad(heights, clamp(vec2i((point.xz + terrain.origin_m) / terrain.cell_m), vec2i(0), last), 0).x;
        let in_area = point.xz / terrain.area_m;
        let plants = textureSampleLevel(canopy, clamp_sampler, in_area, 0.0) * f32(all(abs(in_area - 0.5) < vec2f(0.5)));
        let below_m = ground + 22.0 * plants.a - point.y;
        let hit = saturate(below_m / (0.06 * distance_m + 1.0) + 0.5) * step(position.y - 0.2, ground);
        terrain_hit = mix(terrain_hit, vec4f(mix(vec3f(0.07, 0.1, 0.03), plants.rgb * 0.22, plants.a), 1.0), hit);
        nearest = mix(nearest, vec3f(point.x, ground + 15.0, point.z), hit);
    }
    let light = frame.ambient_up * 0.7 + frame.sunlight * (0.3 * saturate(terrain_sun_visibility(nearest)));
    return clear_sky(ray) * (1.0 - terrain_hit.a) + terrain_hit.rgb * light;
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
    for (var tap = -2.5; tap < 2.0; tap += 1.0) {
        sum += textureSampleLevel(reflection, clamp_sampler, centre + vec2f(0.0, (tap + dither) * spread), 0.0).rgb;
    }
    return sum / 5.0;
}

fn shade_water(position: vec3f, pixel: vec2f, bed: vec3f, cover: Cover, swell: vec2f, pixel_m: f32, sun: f32) -> vec3f {
    // Flow mapping: two copies of the ripples drift with the current, each fading out before it is reset.
    let current = cover.current + frame.downwind * 0.15;
    let flow_phase = fract(frame.wind_phase / TAU * 4.0 + vec2f(0.0, 0.5));
    let level = max(log2(pixel_m * 256.0 / 19.0), 0.0);
    let waves = mix(
        textureSampleLevel(noise, repeat_sampler, (position.xz - current * flow_phase.x * 2.0) / 19.0, level),
        textureSampleLevel(noise, repeat_sampler, (position.xz - current * flow_phase.y * 2.0) / 19.0 + 0.5, level),
        abs(flow_phase.x * 2.0 - 1.0),
    );
    let foam = smoothstep(1.3, 2.4, length(current)) * smoothstep(0.55, 0.85, waves.b);
    let ripple = (waves.ba - 0.5) * (0.04 + 0.12 * length(current) + 0.08 * frame.gusts) + (swell - 0.5) * 0.02;

    let to_eye = toward_eye(position);
    let normal = normalize(vec3f(ripple.x, 1.0, ripple.y));
    let reflected_ray = reflect(-to_eye, normal);
    let fresnel = 0.04 + 0.9 * pow(1.0 - saturate(dot(normal, to_eye)), 4.0);
    let deep = mix(vec3f(0.014, 0.045, 0.05), vec3f(0.004, 0.02, 0.032), saturate(cover.depth_m / 4.0));
    let body = mix(deep, bed * vec3f(0.6, 0.9, 0.85), exp(-4.0 * cover.depth_m));
    let specular = frame.sunlight * (sun * pow(saturate(dot(reflected_ray, frame.to_sun)), 300.0));
    let lit = light_diffuse(mix(body, vec3f(0.4), foam), vec3f(0.0, 1.0, 0.0), 1.0 - 0.5 * cover.plants.a, 0.25 + 0.75 * sun);
    var reflected_light: vec3f;
    if abs(position.y - terrain.reflection_level_m) < 0.1 {
        reflected_light = planar_reflection(pixel, ripple, to_eye.y);
    } else {
        reflected_light = ray_marched_reflection(position, vec3f(reflected_ray.x, abs(reflected_ray.y), reflected_ray.z));
    }
    return mix(lit, reflected_light, fresnel) + specular;
}
