// Lakes and rivers: ripples that drift with the current, over a bed that fades with depth.

// What a ray that leaves the water meets: the sky, or the land and the woods on it.
fn mirror(place: vec3f, ray: vec3f) -> vec3f {
    let last = vec2i(textureDimensions(heights)) - 1;
    var land_seen = vec4f(0.0);
    var nearest = place;
    for (var distance_m = 620.0; distance_m > 3.0; distance_m *= 0.62) {
        let point = place + ray * distance_m;
        let ground = textureLoad(heights, clamp(vec2i((point.xz + land.origin_m) / land.cell_m), vec2i(0), last), 0).x;
        let in_area = point.xz / land.area_m;
        let plants = textureSampleLevel(canopy, clamping, in_area, 0.0) * f32(all(abs(in_area - 0.5) < vec2f(0.5)));
        let below_m = ground + 22.0 * plants.a - point.y;
        let hit = saturate(below_m / (0.06 * distance_m + 1.0) + 0.5) * step(place.y - 0.2, ground);
        land_seen = mix(land_seen, vec4f(mix(vec3f(0.07, 0.1, 0.03), plants.rgb * 0.22, plants.a), 1.0), hit);
        nearest = mix(nearest, vec3f(point.x, ground + 15.0, point.z), hit);
    }
    let light = frame.skylight * 0.7 + frame.sunlight * (0.3 * saturate(over_hills(nearest)));
    return clear_sky(ray) * (1.0 - land_seen.a) + land_seen.rgb * light;
}

// The mirrored picture, drawn out up and down as ripples too small to see draw it out.
fn reflected(pixel: vec2f, ripple: vec2f, steepness: f32) -> vec3f {
    // A ripple shifts the image by less the further away it is.
    let pixels_per_tilt = min(steepness * 2.5, 0.5) / frame.pixel_angle;
    let spot = 0.5 * pixel + ripple * vec2f(0.25, 1.0) * pixels_per_tilt;
    let spread = 0.7 + 0.0025 * pixels_per_tilt;
    var sum = vec3f(0.0);
    for (var tap = -2.5; tap < 2.0; tap += 1.0) {
        let offset = vec2f(0.0, (tap + pixel_noise(pixel)) * spread);
        sum += light_of(textureSampleLevel(reflection, clamping, (spot + offset) / vec2f(textureDimensions(reflection)), 0.0).rgb);
    }
    return sum / 5.0;
}

fn water(place: vec3f, pixel: vec2f, bed: vec3f, cover: Cover, swell: vec2f, pixel_m: f32, sun: f32) -> vec3f {
    // Two copies of the ripples drift along, each fading out before it is reset.
    let current = cover.current + frame.downwind * 0.15;
    let beat = fract(frame.wind_phase / TAU * 4.0 + vec2f(0.0, 0.5));
    let level = max(log2(pixel_m * 256.0 / 19.0), 0.0);
    let waves = mix(
        textureSampleLevel(noise, tiling, (place.xz - current * beat.x * 2.0) / 19.0, level),
        textureSampleLevel(noise, tiling, (place.xz - current * beat.y * 2.0) / 19.0 + 0.5, level),
        abs(beat.x * 2.0 - 1.0),
    );
    let foam = smoothstep(1.3, 2.4, length(current)) * smoothstep(0.55, 0.85, waves.b);
    let ripple = (waves.ba - 0.5) * (0.04 + 0.12 * length(current) + 0.08 * frame.gusts) + (swell - 0.5) * 0.02;

    let to_eye = toward_eye(place);
    let normal = normalize(vec3f(ripple.x, 1.0, ripple.y));
    let mirrored = reflect(-to_eye, normal);
    let fresnel = 0.04 + 0.9 * pow(1.0 - saturate(dot(normal, to_eye)), 4.0);
    let deep = mix(vec3f(0.014, 0.045, 0.05), vec3f(0.004, 0.02, 0.032), saturate(cover.depth_m / 4.0));
    let body = mix(deep, bed * vec3f(0.6, 0.9, 0.85), exp(-4.0 * cover.depth_m));
    let glint = frame.sunlight * (sun * pow(saturate(dot(mirrored, frame.to_sun)), 300.0));
    let lit = light_matte(mix(body, vec3f(0.4), foam), vec3f(0.0, 1.0, 0.0), 1.0 - 0.5 * cover.plants.a, 0.25 + 0.75 * sun);
    var seen: vec3f;
    if abs(place.y - land.mirror_level_m) < 0.1 {
        seen = reflected(pixel, ripple, to_eye.y);
    } else {
        seen = mirror(place, vec3f(mirrored.x, abs(mirrored.y), mirrored.z));
    }
    return mix(lit, seen, fresnel) + glint;
}
