// The colour of grass, for the lawn and for meadows.

#import "frame.wgsl"

// The albedo of grass, from lush to dry as `moisture` falls. Noise at several scales hides the tiling.
fn grass_albedo(coarse_noise: vec4f, fine_noise: vec4f, moisture: f32) -> vec3f {
    let season = array(vec4f(1.05, 1.15, 0.9, 0.2), vec4f(1.0, 1.0, 1.0, 0.0), vec4f(1.15, 0.95, 0.9, -0.3), vec4f(1.05, 0.85, 1.2, -0.6))[frame.season];
    let lushness = saturate(season.w + moisture * 1.1 + 0.25 + (coarse_noise.r - 0.5) * 0.7 + (fine_noise.r - 0.5) * 0.4);
    let grass = mix(vec3f(0.135, 0.13, 0.045), vec3f(0.05, 0.095, 0.022), lushness);
    return grass * season.rgb * (0.82 + 0.36 * coarse_noise.b) * (0.7 + 0.25 * fine_noise.b + 0.35 * fine_noise.a);
}
