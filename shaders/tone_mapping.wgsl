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
const SHARPENING = 0.2;

// Veiling glare: the share of the light that a lens scatters, over 16 pixels.
const GLARE = 0.05;
const GLARE_TAPS = 24;

// Brighter light, as of the sun, would show the single taps.
const MAX_GLARE_LIGHT = 3.0;

fn glare(pixel: vec2i, last: vec2i) -> vec4f {
    let angle = 6.283185 * dither_noise(vec2f(pixel) + tone_mapping.tile_corner);
    var direction = vec2f(cos(angle), sin(angle));
    var sum = vec3f(0.0);
    for (var tap = 0; tap < GLARE_TAPS; tap++) {
        let radius = exp2(4.0 * (f32(tap) + 0.5) / f32(GLARE_TAPS));
        sum += min(box_filter(clamp(pixel + vec2i(round(direction * radius)), vec2i(0), last)).rgb, vec3f(MAX_GLARE_LIGHT));
        direction = turned_by_golden_angle(direction);
    }
    return vec4f(sum / f32(GLARE_TAPS), GLARE);
}

// `veil` is the mean light round the pixel, and in alpha its share.
fn shown(pixel: vec2i, veil: vec4f) -> vec4f {
    let own = box_filter(pixel);
    let light = vec4f(mix(own.rgb, veil.rgb * own.a, veil.a), own.a);
    return vec4f(srgb_from_linear(saturate(tone_curve(light.rgb * (tone_mapping.exposure / max(light.a, 1e-4))))), light.a);
}

fn dithered(colour: vec4f, pixel: vec2f) -> vec4f {
    return vec4f(colour.rgb + (dither_noise(pixel + tone_mapping.tile_corner) - 0.5) * tone_mapping.dither, colour.a);
}

@fragment
fn tone_map(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    return dithered(shown(vec2i(clip.xy), vec4f(0.0)), clip.xy);
}

// Glare, and an unsharp mask. Bright pixels gain little, or the sky would outline the crown.
@fragment
fn tone_map_and_sharpen(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    let last = vec2i(textureDimensions(samples)) / SUPERSAMPLING - 1;
    let veil = glare(vec2i(clip.xy), last);
    let own = shown(vec2i(clip.xy), veil);
    var detail = vec3f(0.0);
    var step = vec2i(1, 0);
    for (var n = 0; n < 4; n++) {
        let neighbour = shown(clamp(vec2i(clip.xy) + step, vec2i(0), last), veil);
        detail += (own.rgb - neighbour.rgb) * (0.25 * neighbour.a);
        step = vec2i(-step.y, step.x);
    }
    let headroom = select(vec3f(1.0), saturate(2.0 - 2.4 * own.rgb), detail > vec3f(0.0));
    return dithered(vec4f(own.rgb + SHARPENING * detail * headroom, own.a), clip.xy);
}
