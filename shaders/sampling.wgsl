// Dither patterns that run on from tile to tile, and differ from pass to pass so that they average out.

#import "frame.wgsl"
#import "random.wgsl"

// A fragment's place in a pattern that repeats every 256 samples of the whole picture.
fn pattern_cell(pixel: vec2f) -> vec2i {
    return vec2i(floor(pixel + frame.tile_corner)) & vec2i(255);
}

// Two numbers in 0–1 for a fragment.
fn pixel_noise(pixel: vec2f) -> vec2f {
    let cell = vec2f(pattern_cell(pixel)) + 5.588238 * f32(frame.pass_index % 64u);
    return vec2f(dither_noise(cell), dither_noise(cell.yx + 17.0));
}

// A texel of a plant's texture. Only traced pipelines pay for the bias.
fn sample_sharp(image: texture_2d<f32>, filtering: sampler, uv: vec2f) -> vec4f {
    if TRACED {
        return textureSampleBias(image, filtering, uv, frame.mip_bias);
    }
    return textureSample(image, filtering, uv);
}

fn sample_layer_sharp(images: texture_2d_array<f32>, filtering: sampler, uv: vec2f, layer: u32) -> vec4f {
    if TRACED {
        return textureSampleBias(images, filtering, uv, layer, frame.mip_bias);
    }
    return textureSample(images, filtering, uv, layer);
}
