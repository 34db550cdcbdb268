// Cumulus, by ray marching a layer whose thickness is noise. A cloud has a flat, grey base, and billows that are lit from
// the sun's side.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "sampling.wgsl"

// The layer's thickness over the height of its base.
const CLOUD_DEPTH = 0.17;

// The noise above which there is cloud, in fair weather and under a closed cover.
const CLOUD_THRESHOLDS = vec2f(0.56, 0.05);

// How far toward the sun a point looks for the cloud that shades it, over the height of the base.
const SHADING_DISTANCE = 0.1;

// What is taken from the depth of the cumulus overhead, where there is cirrus.
const OVERHEAD_CLEARING = 0.85;

// How far inside a cloud a point is, at a `height` from 0 to 1 in the layer. It is negative in clear air.
fn depth_in_cloud(place: vec2f, height: f32) -> f32 {
    let shape = textureSampleLevel(noise, repeat_sampler, place * 0.14 + vec2f(0.36, 0.63), 1.0);
    let density = 0.34 * shape.r + 0.46 * shape.g + 0.2 * shape.b;
    return (density - mix(CLOUD_THRESHOLDS.x, CLOUD_THRESHOLDS.y, frame.cloud_cover)) * mix(5.0, 1.5, frame.cloud_cover) - 0.75 * height * height;
}

// What billows add to that depth. The eye never moves among the clouds, so they can depend on the ray alone. The
// stereographic projection keeps them round, and they are smaller toward the horizon.
fn billows(ray: vec3f) -> f32 {
    let place = ray.xz / (0.75 + abs(ray.y));
    let large = textureSampleLevel(noise, repeat_sampler, place * 1.5, 0.0) - 0.5;
    let small = textureSampleLevel(noise, repeat_sampler, place.yx * 6.3 + 0.03 * large.ba, 0.0) - 0.5;
    return dot(large.rgb, vec3f(0.35 * ray.y, 0.26, 0.17)) + dot(small.gb, vec2f(0.075, 0.05));
}

// The opacity of high cirrus, which the wind draws out into curved fibres.
fn cirrus(ray: vec3f) -> f32 {
    let run = ray.xz / (abs(ray.y) + 0.2);
    let place = vec2f(dot(run, vec2f(0.8, 0.6)), dot(run, vec2f(-0.6, 0.8)));
    let field = textureSampleLevel(noise, repeat_sampler, place * vec2f(0.06, 0.13) + 0.21, 1.0);
    let fibres = textureSampleLevel(noise, repeat_sampler, place * vec2f(0.09, 0.5) + 0.16 * field.gr, 0.0);
    let ripples = textureSampleLevel(noise, repeat_sampler, place * vec2f(0.9, 0.6), 0.0);
    let density = 0.75 * field.r + 0.3 * fibres.g + 0.2 * fibres.b + 0.11 * ripples.b - 0.74;
    return 1.0 - exp(-3.6 * max(density, 0.0) * max(density, 0.0));
}

// The sky's light along a ray, with its clouds and the sun. `has_cirrus` puts that in place of the cumulus overhead, so that
// a single tree stands against a calm sky.
fn clouded_sky(ray: vec3f, pixel: vec2f, has_cirrus: bool) -> vec3f {
    let clearing = f32(has_cirrus) * OVERHEAD_CLEARING * smoothstep(0.03, 0.3, ray.y);
    let steps = select(1, 5, TRACED);
    let jitter = select(0.2, pixel_noise(pixel).x, TRACED);
    // The earth's curve keeps the layer from reaching to infinity.
    let run = ray.xz / (abs(ray.y) + 0.16);
    let sunward = dot(ray, frame.to_sun);
    let sunlit = frame.sunlight * vec3f(0.88, 0.98, 1.0) * (0.85 + 0.6 * pow(saturate(sunward), 6.0));
    let own = billows(ray);
    let turned_from_sun = billows(normalize(ray + 0.004 * frame.to_sun)) - own;
    var light = vec3f(0.0);
    var transmittance = 1.0;
    for (var step = 0; step < steps; step++) {
        let height = (f32(step) + jitter) / f32(steps);
        let place = run * (1.0 + CLOUD_DEPTH * height);
        let inside = max(depth_in_cloud(place, height) + own * (0.7 + 2.5 * height) - clearing, 0.0);
        var shading = 0.6 * inside;
        if TRACED {
            shading = depth_in_cloud(place + frame.to_sun.xz * SHADING_DISTANCE, 0.8 * height + frame.to_sun.y * (SHADING_DISTANCE / CLOUD_DEPTH)) - clearing;
        }
        shading = max(shading, -0.04) + max(0.08 + 1.1 * turned_from_sun - 0.5 * own, 0.04);
        // Thin cloud is wispy.
        let opacity = 1.0 - exp(-inside * smoothstep(0.0, 0.38 - 0.27 * height, inside) * (select(12.0, 40.0, TRACED) / f32(steps)));
        let fair = frame.ambient_up * (0.8 + 0.3 * height) + sunlit * (0.04 + 0.2 * exp(-2.0 * shading) + 0.5 * exp(-7.0 * shading));
        light += transmittance * opacity * mix(fair, frame.ambient_up * (1.1 - 0.7 * inside), frame.cloud_cover);
        transmittance *= 1.0 - opacity;
    }
    let sun = frame.sunlight * (0.5 * pow(saturate(sunward), 900.0) + 8.0 * smoothstep(0.99994, 0.99998, sunward));
    var clear = clear_sky(ray) + sun;
    if TRACED && has_cirrus {
        clear = mix(clear, frame.ambient_up + 0.45 * sunlit, cirrus(ray) * smoothstep(0.0, 0.2, ray.y));
    }
    return mix(clear, light + clear * transmittance, smoothstep(0.0, 0.17, ray.y) * (1.0 - sky_mist(ray)));
}
