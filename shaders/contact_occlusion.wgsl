// Screen-space ambient occlusion over short distances, which contact_occlusion.rs describes.

#import "post.wgsl"
#import "random.wgsl"

// `ContactUniform` in contact_occlusion.rs.
struct Contact {
    // The tile's first pixel, counted from the picture's centre.
    tile_corner: vec2f,
    // A pixel's width in metres, times the reversed depth at which it is that wide.
    pixel_m_by_depth: f32,
    near_plane_m: f32,
    reach_pixels: f32,
    @size(12) pass_index: u32,
}

@group(0) @binding(1) var<uniform> contact: Contact;
@group(0) @binding(2) var depths: texture_2d<f32>;

const TAPS = 6;

// The least and the greatest distance of a tap.
const RADII_M = vec2f(0.025, 0.45);

// What stands this many tap distances in front of a point hides half as much of it.
const RANGE = 5.0;

// The luminance of open shade. Light beyond it is the sun's, which is not occluded.
const SHADE_LUMINANCE = 0.045;

const STRENGTH = 1.9;

fn depth_at(sample: vec2i) -> f32 {
    return textureLoad(depths, clamp(sample, vec2i(0), vec2i(textureDimensions(depths)) - 1), 0).x;
}

// The smaller of the differences on both sides, or 0 on a ridge.
fn depth_slope(sample: vec2i, depth: f32, step: vec2i) -> f32 {
    let before = depth - depth_at(sample - step);
    let after = depth_at(sample + step) - depth;
    return clamp(0.0, min(before, after), max(before, after));
}

// The share of a sample's surroundings that rises over its own plane.
fn occlusion(sample: vec2i) -> f32 {
    let depth = max(depth_at(sample), 1e-9);
    let slope = vec2f(depth_slope(sample, depth, vec2i(1, 0)), depth_slope(sample, depth, vec2i(0, 1)));
    let sample_m = contact.pixel_m_by_depth / (depth * f32(SUPERSAMPLING));
    let cell = (sample + vec2i(floor(contact.tile_corner * f32(SUPERSAMPLING)))) & vec2i(255);
    let random = fract(hash(cell).xy + f32(contact.pass_index % 64u) * vec2f(0.618034, 0.754878));
    var direction = vec2f(cos(6.283185 * random.x), sin(6.283185 * random.x));
    var sum = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        let share = (f32(tap) + random.y) / f32(TAPS);
        let radius_m = mix(RADII_M.x, RADII_M.y, share * share);
        let offset = round(direction * min(radius_m / sample_m, contact.reach_pixels * f32(SUPERSAMPLING) * (0.1 + 0.9 * share)));
        let on_plane = max(depth + dot(slope, offset), depth / (1.0 + 4.0 * radius_m * depth / contact.near_plane_m));
        let rise_m = contact.near_plane_m * (1.0 / max(on_plane, 1e-9) - 1.0 / max(depth_at(sample + vec2i(offset)), 1e-9));
        let beyond = rise_m / (RANGE * radius_m);
        sum += smoothstep(0.1, 1.0, rise_m / max(length(offset) * sample_m, 1e-6)) / (1.0 + beyond * beyond);
        direction = turned_by_golden_angle(direction);
    }
    return sum / f32(TAPS);
}

@fragment
fn occlude(@builtin(position) clip: vec4f) -> @location(0) vec4f {
    var sum = vec4f(0.0);
    for (var n = 0; n < SUPERSAMPLING * SUPERSAMPLING; n++) {
        let sample = vec2i(clip.xy) * SUPERSAMPLING + vec2i(n % SUPERSAMPLING, n / SUPERSAMPLING);
        let light = textureLoad(samples, sample, 0);
        let ambient_share = min(1.0, SHADE_LUMINANCE / max(dot(light.rgb, vec3f(0.21, 0.72, 0.07)), 1e-6));
        sum += vec4f(light.rgb * mix(1.0, exp(-STRENGTH * occlusion(sample)), ambient_share), light.a);
    }
    return sum / f32(SUPERSAMPLING * SUPERSAMPLING);
}
