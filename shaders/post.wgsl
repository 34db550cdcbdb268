// What the passes that follow the scene share. Their light is premultiplied by its coverage.

#import "fullscreen.wgsl"

// The samples along each side of a pixel. As a constant, it lets the compiler unroll the box filter.
override SUPERSAMPLING: i32 = 1;

@group(0) @binding(0) var samples: texture_2d<f32>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return fullscreen_corner(index);
}

// The mean of a pixel's samples.
fn box_filter(pixel: vec2i) -> vec4f {
    var sum = vec4f(0.0);
    for (var n = 0; n < SUPERSAMPLING * SUPERSAMPLING; n++) {
        sum += textureLoad(samples, pixel * SUPERSAMPLING + vec2i(n % SUPERSAMPLING, n / SUPERSAMPLING), 0);
    }
    return sum / f32(SUPERSAMPLING * SUPERSAMPLING);
}

// The next direction of a spiral of taps.
fn turned_by_golden_angle(direction: vec2f) -> vec2f {
    return vec2f(-0.7374 * direction.x - 0.6755 * direction.y, 0.6755 * direction.x - 0.7374 * direction.y);
}
