// Exposure, the tone curve, and dithered sRGB with straight alpha.

#import "post.wgsl"
#import "random.wgsl"
#import "tone_curve.wgsl"

// `ToneMappingUniform` in tone_mapping.rs.
struct ToneMapping {
    // The tile's first pixel, counted from the picture's centre.
    tile_corner: vec2f,
    exposure: f32,
    // The dither's range, as a share of white.
    dither: f32,
}

@group(0) @binding(1) var<uniform> tone_mapping: ToneMapping;

fn srgb_from_linear(colour: vec3f) -> vec3f {
    let curved = 1.055 * pow(max(colour, vec3f(1e-6)), vec3f(1.0 / 2.4)) - 0.055;
    return select(curved, 12.92 * colour, colour < vec3f(0.0031308));
}

@fragment
fn tone_map(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    let light = box_filter(vec2i(clip.xy));
    let colour = srgb_from_linear(saturate(tone_curve(light.rgb * (tone_mapping.exposure / max(light.a, 1e-4)))));
    return vec4f(colour + (dither_noise(clip.xy + tone_mapping.tile_corner) - 0.5) * tone_mapping.dither, light.a);
}
