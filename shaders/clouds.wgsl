// Cumulus, as a few slices through a layer whose thickness is noise. Higher slices are narrower and brighter, so a
// cloud has a flat, grey base and a sunlit top.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "sampling.wgsl"

// The layer's thickness over the height of its base.
const CLOUD_DEPTH = 0.11;

// The noise above which there is cloud, in fair weather and under a closed cover.
const CLOUD_THRESHOLDS = vec2f(0.535, 0.05);

// The share of the layer's depth that cloud fills at a place. It is negative where the sky is clear.
fn cloud_thickness(place: vec2f) -> f32 {
    let shape = sample_sharp(noise, repeat_sampler, place * 0.085 + vec2f(0.31, 0.57));
    let billows = sample_sharp(noise, repeat_sampler, place * 0.41 + 0.02 * shape.ba);
    let density = 0.42 * shape.r + 0.33 * shape.g + 0.08 * shape.b + 0.08 * billows.g + 0.06 * billows.b + 0.03 * billows.a;
    return (density - mix(CLOUD_THRESHOLDS.x, CLOUD_THRESHOLDS.y, frame.cloud_cover)) * mix(5.5, 1.5, frame.cloud_cover);
}

// The sky's light along a ray, with its clouds and the sun.
fn clouded_sky(ray: vec3f) -> vec3f {
    let slices = select(2, 4, TRACED);
    // The earth's curve keeps the layer from reaching to infinity.
    let run = ray.xz / (abs(ray.y) + 0.16);
    let sunward = dot(ray, frame.to_sun);
    let sunlit = frame.sunlight * vec3f(0.95, 1.0, 1.0) * (0.8 + 0.5 * pow(saturate(sunward), 6.0));
    var light = vec3f(0.0);
    var transmittance = 1.0;
    for (var slice = 0; slice < slices; slice++) {
        let height = (f32(slice) + 0.3) / f32(slices);
        let above = cloud_thickness(run * (1.0 + CLOUD_DEPTH * height)) - height * height;
        // Thin cloud is wispy.
        let opacity = 1.0 - exp(-max(above, 0.0) * smoothstep(0.0, 0.35, above) * (11.0 / f32(slices)));
        let reaching = exp(-max(above, 0.0) * 3.6) * mix(0.6, 1.2, height);
        let overcast = frame.ambient_up * (1.35 - 0.75 * above);
        light += transmittance * opacity * mix(frame.ambient_up * 0.75 + sunlit * (0.1 + 1.25 * reaching), overcast, frame.cloud_cover);
        transmittance *= 1.0 - opacity;
    }
    let sun = frame.sunlight * (0.5 * pow(saturate(sunward), 900.0) + 8.0 * smoothstep(0.99994, 0.99998, sunward));
    let clear = clear_sky(ray) + sun;
    return mix(clear, light + clear * transmittance, smoothstep(0.0, 0.2, ray.y) * (1.0 - sky_mist(ray)));
}
