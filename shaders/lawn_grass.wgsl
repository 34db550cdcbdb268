// The tufts of grass on the lawn under a single tree.

#import "frame.wgsl"
#import "grass.wgsl"
#import "lighting.wgsl"
#import "scatter.wgsl"
#import "sky_occlusion.wgsl"

@group(1) @binding(0) var herbs: texture_2d_array<f32>;

// A tuft's width and its mean height, in cells.
const TUFT_CELLS = vec2f(3.2, 1.5);

const TUSSOCK_TINT = vec3f(0.66, 0.76, 0.76);

@vertex
fn vertex(@builtin(vertex_index) index: u32, tile: Tile) -> CardVaryings {
    let slot = slot_of(tile, index / 4u);
    let foot = vec3f(slot.place.x, 0.0, slot.place.y);
    let coarse_noise = textureSampleLevel(noise, repeat_sampler, slot.place / 61.0, 0.0);
    let fine_noise = textureSampleLevel(noise, repeat_sampler, slot.place / 9.0, 0.0);
    // In the shade round the trunk the grass is sparse, and drawn up.
    let litter = lawn_litter(slot.place);
    let tussock = smoothstep(0.52, 0.72, textureSampleLevel(noise, repeat_sampler, slot.place / 13.0, 0.0).b);
    let rankness = max(smoothstep(0.35, 0.8, 0.5 * (fine_noise.g + coarse_noise.b)), 0.4 * litter);
    let layer = grass_layer(slot, rankness, coarse_noise.g);
    let scale = size_and_level(tile, slot, foot);
    let height = grass_height(layer) * (0.45 + 0.5 * slot.random.y + 0.6 * rankness + 0.45 * tussock) * f32(slot.more_random.w >= 0.93 * litter);
    let size_m = TUFT_CELLS * tile.spacing_start_end.x * scale.x * vec2f(exp2(0.55 * scale.y), height);

    let corner = card_corner_of(index);
    let position = foot + tuft_offset(slot, foot, corner, size_m, vec2f(0.0));
    let up = vec3f(0.0, 1.0, 0.0);
    let tint = tuft_tint(lawn_albedo(coarse_noise, fine_noise) * mix(vec3f(1.0), TUSSOCK_TINT, tussock), slot, corner.y, scale.y);
    let ao = vertex_ambient_occlusion(position, up, 1.0, slot.random.xy);
    let sunlit = tint * frame.sunlight * (frame.to_sun.y * vertex_sun_visibility(position));
    return card_in_haze(position, card_uv(slot, corner), sunlit, light_lawn(tint, ao, 0.0), layer);
}

@fragment
fn grass(in: CardVaryings) -> @location(0) vec4f {
    return shade_card(in, sample_layer_sharp(herbs, clamp_sampler, in.uv, in.layer));
}
