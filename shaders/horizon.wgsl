// What stands on the horizon round the lawn: hills with woods and fields, rows of trees, and a rise of the lawn before
// them. All heights are sines of elevation.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "grass.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"

const HORIZON_TOP = 0.06;

// Furthest first: each hill's mean height, its variation, and the share of its own light that the haze lets through.
const HILLS = array(vec3f(0.02, 0.05, 0.42), vec3f(0.012, 0.034, 0.76));

// Furthest first: each row's trees in a full turn, their greatest height, that share, and how much of it is gaps.
const TREE_ROWS = array(vec4f(1000.0, 0.016, 0.9, 0.0), vec4f(640.0, 0.02, 0.945, 0.2), vec4f(360.0, 0.026, 0.968, 0.48));

const DISTANT_WOOD = vec3f(0.024, 0.031, 0.009);
const DISTANT_FIELD = vec3f(0.046, 0.05, 0.018);

// The greatest height of the rise, and the share of its light that the haze lets through.
const RISE = 0.008;
const RISE_CLEARNESS = 0.968;

fn in_distance(albedo: vec3f, ray: vec3f, clearness: f32) -> vec3f {
    return mix(haze_colour(ray) * vec3f(0.74, 0.82, 0.94), albedo * daylight(), clearness);
}

fn noise_at(uv: vec2f) -> vec4f {
    return textureSampleLevel(noise, repeat_sampler, uv, 0.0);
}

// The albedo of a hill along a ray, and in alpha whether the ray meets it.
fn hill_at(turns: f32, height: f32, hill: vec3f, nearness: f32) -> vec4f {
    let land = textureSampleLevel(noise, repeat_sampler, vec2f(turns * (2.0 * nearness), 0.27 * nearness), 1.5);
    let cover = noise_at(vec2f(turns * 12.0, height * 15.0 + 0.3 * nearness + 0.4 * land.r));
    let crowns = noise_at(vec2f(turns * 50.0, height * 16.0));
    let wooded = smoothstep(0.36, 0.4, 0.55 * cover.g + 0.3 * cover.b + 0.15 * crowns.a);
    let top = hill.x + hill.y * (land.r - 0.5) + 0.0005 * nearness * wooded * crowns.a;
    let wood = DISTANT_WOOD * (0.1 + 1.6 * crowns.a * crowns.b) * (0.4 + cover.r);
    return vec4f(mix(DISTANT_FIELD * (0.5 + cover.r), wood, wooded), step(height, top));
}

// The same for a row of trees. Their crowns are domes of clumps, each of which is lit from the sun's side.
fn trees_at(turns: f32, height: f32, row: vec4f, sun_aside: f32) -> vec4f {
    let place = vec2f(turns * TAU, height) * (round(row.x / 3.0) / TAU) * vec2f(1.0, 1.3);
    let clumps = noise_at(place);
    let sunward = noise_at(place + vec2f(0.012 * sun_aside, 0.016));
    let ragged = dot(clumps.gba - 0.5, vec3f(0.5, 0.6, 0.45));
    let relief = dot(clumps.gba - sunward.gba, vec3f(1.1, 1.0, 0.45));
    let along = turns * row.x;
    var seen = vec4f(0.0);
    for (var layer = 0.0; layer < 3.0; layer += 1.0) {
        // Each tree overlaps its two neighbours.
        let number = 3.0 * floor((along + layer) / 3.0) - layer + 1.5;
        let own = hash(vec2i(i32(number + row.x) % i32(row.x), i32(row.x)));
        let grove = noise_at(vec2f(number / row.x * 3.0, row.y)).b;
        let size = mix(0.16 * own.w, 0.4 + 0.6 * own.x * own.x, smoothstep(row.w - 0.1, row.w + 0.1, grove));
        let within = vec2f((along - number) / (0.75 + 0.4 * size * own.y), (height / (size * row.y + 1e-6) - 0.42) / 0.58);
        if length(within) < 0.92 + 0.9 * ragged {
            let lit = smoothstep(-0.25, 0.75, 0.42 * within.y + 0.4 * sun_aside * within.x + relief + 0.1);
            seen = vec4f(DISTANT_WOOD * (0.14 + lit * (0.9 + 0.9 * own.y)) * vec3f(0.85 + 0.3 * own.z, 1.0, 1.0), 1.0);
        }
    }
    return seen;
}

// The same for the rise, whose fields lie in strips.
fn rise_at(turns: f32, height: f32) -> vec4f {
    let top = RISE * max(0.5 + 0.3 * sin(7.0 * TAU * turns + 1.0) + 0.2 * sin(17.0 * TAU * turns), 0.15);
    let strips = noise_at(vec2f(turns * 4.0, 0.22 * height / top));
    let albedo = lawn_albedo(strips, vec4f(0.5)) * 0.95 * mix(vec3f(1.0), vec3f(1.3, 1.1, 1.2), smoothstep(0.5, 0.56, strips.g) * saturate(3.0 * height / top));
    let sward = noise_at(vec2f(turns * 24.0, height * 40.0));
    return vec4f(albedo * (0.55 + 0.5 * sward.b + 0.4 * sward.a), step(height, top));
}

fn with_horizon(sky: vec3f, ray: vec3f) -> vec3f {
    let turns = atan2(ray.x, ray.z) / TAU + 0.5;
    let sun_aside = dot(vec2f(ray.z, -ray.x), frame.sunward);
    var light = sky;
    for (var index = 0; index < 2; index++) {
        let hill = hill_at(turns, ray.y, HILLS[index], f32(index + 1));
        light = mix(light, in_distance(hill.rgb, ray, HILLS[index].z), hill.a);
    }
    // A draft has only the nearest row, since a software driver takes long to compile each.
    for (var index = select(2, 0, TRACED); index < 3; index++) {
        let trees = trees_at(turns, ray.y, TREE_ROWS[index], sun_aside);
        light = mix(light, in_distance(trees.rgb, ray, TREE_ROWS[index].z), trees.a);
    }
    let rise = rise_at(turns, ray.y);
    return mix(light, in_distance(rise.rgb, ray, RISE_CLEARNESS), rise.a);
}
