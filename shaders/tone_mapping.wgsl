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

// How much of its difference from its four neighbours a pixel gains. It makes up for the blur of the box filter.
const SHARPENING = 0.25;

fn shown(pixel: vec2i) -> vec4f {
    let light = box_filter(pixel);
    return vec4f(srgb_from_linear(saturate(tone_curve(light.rgb * (tone_mapping.exposure / max(light.a, 1e-4))))), light.a);
}

fn dithered(colour: vec4f, pixel: vec2f) -> vec4f {
    return vec4f(colour.rgb + (dither_noise(pixel + tone_mapping.tile_corner) - 0.5) * tone_mapping.dither, colour.a);
}

@fragment
fn tone_map(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    return dithered(shown(vec2i(clip.xy)), clip.xy);
}

// An unsharp mask. Bright pixels gain little, or the sky would outline the crown.
@fragment
fn tone_map_and_sharpen(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    let last = vec2i(textureDimensions(samples)) / SUPERSAMPLING - 1;
    let own = shown(vec2i(clip.xy));
    var detail = vec3f(0.0);
    var step = vec2i(1, 0);
    for (var n = 0; n < 4; n++) {
        let neighbour = shown(clamp(vec2i(clip.xy) + step, vec2i(0), last));
        detail += (own.rgb - neighbour.rgb) * (0.25 * neighbour.a);
        step = vec2i(-step.y, step.x);
    }
    let headroom = select(vec3f(1.0), saturate(2.0 - 2.4 * own.rgb), detail > vec3f(0.0));
    return dithered(vec4f(own.rgb + SHARPENING * detail * headroom, own.a), clip.xy);
}
