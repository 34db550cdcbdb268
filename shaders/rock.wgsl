// The joints and the strata of bare rock, which run on from a cliff through the crags that stand on it.

#import "frame.wgsl"
#import "random.wgsl"

// The rise of the strata for each metre east.
const DIP = 0.22;

// The width of the largest blocks. Each further size is this many times smaller.
const BLOCK_M = 21.0;
const BLOCK_RATIO = 2.9;
const BLOCK_SIZES = 4;

// What fractures add to the normal of rock, and in w the factor on its light. Each block has a face of its own, and a
// shadow under the one above it.
fn fractures(position: vec3f) -> vec4f {
    let pixel_m = distance(position, frame.eye.xyz) * frame.pixel_angle;
    let along = vec2f(position.x + 0.3 * position.y, position.z - 0.2 * position.y);
    let coarse = textureSampleLevel(noise, repeat_sampler, along / 310.0, 0.0) - 0.5;
    let fine = textureSampleLevel(noise, repeat_sampler, along / 43.0, 0.0) - 0.5;
    let bedded = vec3f(position.x, 0.8 * (position.y + DIP * position.x), position.z);
    var place = (bedded + coarse.gbr * vec3f(26.0, 16.0, 26.0) + fine.brg * 3.2) / BLOCK_M;
    var size_m = BLOCK_M;
    var sum = vec4f(0.0, 0.0, 0.0, 1.0);
    for (var size = 0; size < BLOCK_SIZES; size++) {
        // Each column of blocks has its ledges at heights of its own.
        let column = vec2i(floor(vec2f(place.x + 0.5 * place.z, place.z - 0.5 * place.x) * 1.3));
        let height = place.y + hash(column).x;
        let own = hash(column + i32(floor(height)) * 977) - 0.5;
        let weight = smoothstep(0.7, 2.5, size_m / pixel_m);
        let overhang = smoothstep(0.82 - 0.3 * own.w, 0.86 - 0.2 * own.w, fract(height)) * step(-0.1, own.w);
        sum = vec4f(sum.xyz + own.xyz * (0.62 * weight), sum.w * (1.0 + weight * (0.08 + 0.3 * own.y - 0.62 * overhang)));
        place = place * BLOCK_RATIO + own.xyz;
        size_m /= BLOCK_RATIO;
    }
    return sum;
}
