// The resolve pass of supersampling anti-aliasing (SSAA): a box filter in linear light, with straight alpha out.

@group(0) @binding(0) var samples: texture_2d<f32>;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) side: u32,
}

// The number of samples along a pixel's side arrives as the instance index.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) side: u32) -> Varyings {
    return Varyings(vec4f(vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), side);
}

@fragment
fn average(in: Varyings) -> @location(0) vec4f {
    var sum = vec4f(0.0);
    for (var n = 0u; n < in.side * in.side; n++) {
        sum += textureLoad(samples, vec2u(in.clip.xy) * in.side + vec2u(n % in.side, n / in.side), 0);
    }
    return vec4f(sum.rgb / max(sum.a, 1e-4), sum.a / f32(in.side * in.side));
}
