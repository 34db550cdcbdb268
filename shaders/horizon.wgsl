// What stands on the horizon round the lawn: hills with woods and fields, and hedgerows before them. All heights are
// sines of elevation.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"

const HORIZON_TOP = 0.06;

// Furthest first: each hill's mean height, its variation, and the share of its own light that the haze lets through.
const HILLS = array(vec3f(0.019, 0.06, 0.66), vec3f(0.01, 0.034, 0.87));

// Furthest first: each hedgerow's trees in a full turn, their greatest height, and that share.
const HEDGEROWS = array(vec3f(760.0, 0.0105, 0.92), vec3f(330.0, 0.024, 0.965));

const DISTANT_WOOD = vec3f(0.02, 0.03, 0.012);
const DISTANT_FIELD = vec3f(0.04, 0.052, 0.018);

fn in_distance(albedo: vec3f, ray: vec3f, clearness: f32) -> vec3f {
    return mix(haze_colour(ray) * vec3f(0.6, 0.72, 0.9), albedo * daylight(), clearness);
}

// The albedo of a hill along a ray, and in alpha whether the ray meets it.
fn hill_at(turns: f32, height: f32, hill: vec3f, nearness: f32) -> vec4f {
    let land = textureSampleLevel(noise, repeat_sampler, vec2f(turns * (2.0 * nearness), 0.27 * nearness), 0.0);
    let cover = textureSampleLevel(noise, repeat_sampler, vec2f(turns * 22.0, height * 10.0 + 0.3 * nearness + 0.2 * land.r), 0.0);
    let wooded = smoothstep(0.3, 0.5, 0.6 * cover.g + 0.25 * cover.b + 0.15 * cover.a);
    let top = hill.x + hill.y * (land.r - 0.5) + 0.0012 * nearness * wooded * cover.a;
    return vec4f(mix(DISTANT_FIELD * (0.5 + cover.r), DISTANT_WOOD * (0.25 + 0.9 * cover.a * cover.b), wooded), step(height, top));
}

// The same for a hedgerow. Its crowns are domes of ragged clumps.
fn hedgerow_at(turns: f32, height: f32, row: vec3f, sun_aside: f32) -> vec4f {
    let clumps = textureSampleLevel(noise, repeat_sampler, vec2f(turns * TAU, height) * (round(row.x / 5.0) / TAU), 0.0);
    let ragged = 0.35 * clumps.g + 0.35 * clumps.b + 0.4 * clumps.a - 0.55;
    let along = turns * row.x;
    var seen = vec4f(0.0);
    for (var side = 0.0; side < 2.0; side += 1.0) {
        // Even and odd trees overlap.
        let number = 2.0 * floor(0.5 * (along + side)) - side + 1.0;
        let own = hash(vec2i(i32(number + row.x) % i32(row.x), i32(row.x)));
        let grove = textureSampleLevel(noise, repeat_sampler, vec2f(number / row.x * 3.0, row.y), 0.0).b;
        let size = mix(0.12, 0.45 + 0.55 * own.x, smoothstep(0.3, 0.6, grove));
        let within = vec2f((along - number) / (0.55 + 0.25 * size), (height / (size * row.y) - 0.35) / 0.65);
        if length(within) < 0.95 + 0.8 * ragged {
            let lit = smoothstep(-0.3, 0.9, 0.6 * within.y + 0.6 * sun_aside * within.x + 2.6 * ragged + 0.2);
            seen = vec4f(DISTANT_WOOD * (0.1 + lit * (0.7 + 0.7 * own.y)) * vec3f(0.8 + 0.4 * own.z, 1.0, 1.0), 1.0);
        }
    }
    return seen;
}

fn with_horizon(sky: vec3f, ray: vec3f) -> vec3f {
    let turns = atan2(ray.x, ray.z) / TAU + 0.5;
    let sun_aside = dot(vec2f(ray.z, -ray.x), frame.sunward);
    var light = sky;
    for (var index = 0; index < 2; index++) {
        let hill = hill_at(turns, ray.y, HILLS[index], f32(index + 1));
        light = mix(light, in_distance(hill.rgb, ray, HILLS[index].z), hill.a);
    }
    for (var index = 0; index < 2; index++) {
        let trees = hedgerow_at(turns, ray.y, HEDGEROWS[index], sun_aside);
        light = mix(light, in_distance(trees.rgb, ray, HEDGEROWS[index].z), trees.a);
    }
    return light;
}
