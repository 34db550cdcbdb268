// The land: patches of one shared grid that morph into the next coarser level with distance
// (Strugar 2009), so that neighbours meet with no crack and nothing pops.

// `LandUniform` in terrain.rs.
struct Land {
    // Where the world's origin, the growth area's corner, is on the terrain.
    origin_m: vec2f,
    size_m: vec2f,
    area_m: vec2f,
    cell_m: vec2f,
    // The foot of the walls round the terrain's edge.
    base_m: f32,
    // A patch is split when it is nearer than this many of its widths.
    reach: f32,
    // The height from which the eye's distance to all patches is measured.
    ground_m: f32,
    finest_step_m: f32,
    overlay_opacity: f32,
    outline_area: f32,
    padding: vec2f,
}

@group(1) @binding(0) var<uniform> land: Land;
// The ground's height, and the level of standing water or a very low number.
@group(1) @binding(1) var heights: texture_2d<f32>;
// The normal's x and z, the moisture, and whether there is data.
@group(1) @binding(2) var site: texture_2d<f32>;
// The water's depth and current: over all the land, and more finely over the growth area.
@group(1) @binding(3) var wide_water: texture_2d<f32>;
@group(1) @binding(4) var area_water: texture_2d<f32>;
// The plants' colour and cover, over the growth area.
@group(1) @binding(5) var canopy: texture_2d<f32>;
@group(1) @binding(6) var overlay: texture_2d<f32>;

const PATCH_CELLS = 16u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    // How far down a wall the point is.
    @location(1) buried_m: f32,
}

fn spline_weights(t: f32) -> vec4f {
    return 0.5 * vec4f(t * (t * (2.0 - t) - 1.0), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0));
}

// `Site::surface_m` in eco-core, on which the plants stand.
fn surface_m(spot: vec2f) -> f32 {
    let last = vec2i(textureDimensions(heights)) - 1;
    let cell = clamp(spot / land.cell_m - 0.5, vec2f(0.0), vec2f(last));
    let across = spline_weights(fract(cell.x));
    let down = spline_weights(fract(cell.y));
    var ground = 0.0;
    var water = -1e9;
    for (var row = 0; row < 4; row++) {
        let corner = vec2i(cell) + vec2i(0, row - 1);
        let a = textureLoad(heights, clamp(corner - vec2i(1, 0), vec2i(0), last), 0);
        let b = textureLoad(heights, clamp(corner, vec2i(0), last), 0);
        let c = textureLoad(heights, clamp(corner + vec2i(1, 0), vec2i(0), last), 0);
        let d = textureLoad(heights, clamp(corner + vec2i(2, 0), vec2i(0), last), 0);
        ground += dot(vec4f(a.x, b.x, c.x, d.x), across) * down[row];
        water = select(water, max(water, max(b.y, c.y)), row == 1 || row == 2);
    }
    return max(ground, water);
}

// As `Quadtree::visit` in patches.rs measures it; the two must agree for the levels to meet.
fn distance_m(spot: vec2f) -> f32 {
    let place = spot - land.origin_m;
    return distance(frame.eye.xyz, vec3f(place.x, land.ground_m, place.y));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) corner_and_width: vec3f) -> Varyings {
    let point = vec2u(index % (PATCH_CELLS + 1u), index / (PATCH_CELLS + 1u));
    let step_m = corner_and_width.z / f32(PATCH_CELLS);
    let unmorphed = corner_and_width.xy + vec2f(point) * step_m;
    let morph = saturate((distance_m(unmorphed) / (2.0 * land.reach * corner_and_width.z) - 0.86) / 0.13);
    let spot = unmorphed - vec2f(point & vec2u(1u)) * (step_m * morph);

    // The patches overhang the land. Points over the edge are drawn in to it, and those well over drop
    // to the base, which makes the walls.
    let inside = clamp(spot, vec2f(0.0), land.size_m);
    let top = surface_m(inside);
    let over = abs(spot - inside);
    let height = select(top, land.base_m, max(over.x, over.y) > max(1.2 * distance_m(spot) / (land.reach * f32(PATCH_CELLS)), 1.01 * land.finest_step_m));
    let place = vec3f(inside.x - land.origin_m.x, height, inside.y - land.origin_m.y);
    return Varyings(frame.clip_from_world * vec4f(place, 1.0), place, top - height);
}

fn wall(in: Varyings, grain: f32) -> vec4f {
    let depth = in.buried_m / land.size_m.x;
    let strata = 0.9 + 0.05 * sin(in.place.y / land.size_m.x * 610.0 + grain * 5.0) + 0.08 * sin(depth * 130.0);
    let earth = mix(vec3f(0.03, 0.02, 0.01), vec3f(0.085, 0.058, 0.034) * strata, smoothstep(0.0, 0.012, depth));
    let spot = (in.place.xz + land.origin_m) / land.size_m - 0.5;
    let normal = select(vec3f(0.0, 0.0, sign(spot.y)), vec3f(sign(spot.x), 0.0, 0.0), abs(spot.x) > abs(spot.y));
    return finish(light_matte(earth, normal, 1.0, 0.6), in.place);
}

// What a ray that leaves the water meets: the sky, or the land and the woods on it.
fn mirror(place: vec3f, ray: vec3f) -> vec3f {
    let last = vec2i(textureDimensions(heights)) - 1;
    var seen = clear_sky(ray);
    for (var distance_m = 620.0; distance_m > 3.0; distance_m *= 0.62) {
        let point = place + ray * distance_m;
        let ground = textureLoad(heights, clamp(vec2i((point.xz + land.origin_m) / land.cell_m), vec2i(0), last), 0).x;
        let in_area = point.xz / land.area_m;
        let plants = textureSampleLevel(canopy, clamping, in_area, 0.0) * f32(all(abs(in_area - 0.5) < vec2f(0.5)));
        let below = ground + 22.0 * plants.a - point.y;
        seen = mix(seen, mix(vec3f(0.16, 0.22, 0.07), plants.rgb * 0.55, plants.a), saturate(below / (0.06 * distance_m + 1.0) + 0.5) * step(place.y - 0.2, ground));
    }
    return seen;
}

fn water(place: vec3f, bed: vec3f, depth_m: f32, ripple: vec2f, foam: f32, sun: f32) -> vec3f {
    let to_eye = toward_eye(place);
    let normal = normalize(vec3f(ripple.x, 1.0, ripple.y));
    let mirrored = reflect(-to_eye, normal);
    let fresnel = 0.05 + 0.95 * pow(1.0 - saturate(dot(normal, to_eye)), 4.0);
    let body = mix(mix(vec3f(0.016, 0.06, 0.07), vec3f(0.005, 0.026, 0.04), saturate(depth_m / 4.0)), bed * vec3f(0.6, 0.9, 0.85), exp(-4.0 * depth_m));
    let glint = SUNLIGHT * (sun * pow(saturate(dot(mirrored, frame.to_sun)), 300.0));
    let lit = light_matte(mix(body, vec3f(0.4), foam), vec3f(0.0, 1.0, 0.0), 1.0, 0.25 + 0.75 * sun);
    return mix(lit, mirror(place, vec3f(mirrored.x, abs(mirrored.y), mirrored.z)), fresnel * 0.9) + glint;
}

@fragment
fn ground(in: Varyings) -> @location(0) vec4f {
    let on_land = (in.place.xz + land.origin_m) / land.size_m;
    let in_area = in.place.xz / land.area_m;
    let pixel_m = length(fwidth(in.place.xz));
    let facts = textureSample(site, clamping, on_land);
    let broad = textureSample(noise, tiling, in.place.xz / 330.0);
    let middle = textureSample(noise, tiling, (in.place.zx + in.place.y * 0.6) / 47.0);
    let fine = textureSample(noise, tiling, in.place.xz / 3.7);
    if in.buried_m > 0.02 + 0.3 * pixel_m {
        return wall(in, broad.r);
    }
    if facts.a < 0.5 {
        return finish(vec3f(0.16, 0.19, 0.22), in.place);
    }
    var wet: vec4f;
    var plants = vec4f(0.0);
    if all(abs(in_area - 0.5) <= vec2f(0.5)) {
        wet = textureSampleLevel(area_water, clamping, in_area, 0.0);
        plants = textureSampleLevel(canopy, clamping, in_area, 0.0);
    } else {
        wet = textureSampleLevel(wide_water, clamping, on_land, 0.0);
    }

    // Grass gives way to litter under plants, to rock on steep ground and to gravel by the water.
    let slope = facts.xy * 2.0 - 1.0;
    let steepness = length(slope) + (middle.g - 0.5) * 0.22 + (broad.b - 0.5) * 0.16;
    let rockiness = smoothstep(0.66, 0.76, steepness);
    let bumps = (middle.gb - 0.5) * (0.14 + 0.7 * rockiness) + (fine.gb - 0.5) * 0.25;
    let normal = normalize(vec3f(slope.x + bumps.x, sqrt(saturate(1.0 - dot(slope, slope))) + 0.01, slope.y + bumps.y));
    let litter = mix(vec3f(0.13, 0.082, 0.04), vec3f(0.055, 0.085, 0.025), smoothstep(0.4, 0.6, middle.b * 0.6 + fine.r * 0.4));
    let rock = mix(vec3f(0.09, 0.08, 0.068), vec3f(0.24, 0.2, 0.16), middle.b * 0.5 + broad.g * 0.3 + fine.b * 0.2);
    var albedo = meadow(mix(broad, middle, 0.4), fine, facts.b);
    albedo = mix(albedo, litter * (0.5 + fine.a), smoothstep(0.35, 0.85, plants.a + (fine.g - 0.5) * 0.4));
    albedo = mix(albedo, rock, rockiness);
    // Plants too small to draw still colour far ground.
    albedo = mix(albedo, plants.rgb * 0.6, plants.a * smoothstep(0.6, 2.5, pixel_m));
    let signed_root = wet.r * 3.0 - 1.0;
    let depth_m = signed_root * max(signed_root, 1.0) + (fine.g - 0.5) * 0.08;
    albedo = mix(albedo, vec3f(0.13, 0.115, 0.075) * (0.6 + 0.8 * fine.a), smoothstep(-0.22, 0.0, depth_m));

    let sun = sunlit(in.place, vec3f(0.0, 1.0, 0.0), pixel_m < 0.3);
    var light = light_matte(albedo, normal, 1.0 - 0.7 * plants.a, sun);
    if depth_m > 0.0 {
        // Two copies of the ripples drift with the current, each fading out before it is reset.
        let current = (wet.gb * 255.0 - 128.0) * 0.1 + frame.downwind * 0.15;
        let beat = fract(frame.wind_phase / TAU * 4.0 + vec2f(0.0, 0.5));
        let level = max(log2(pixel_m * 256.0 / 19.0), 0.0);
        let waves = mix(
            textureSampleLevel(noise, tiling, (in.place.xz - current * beat.x * 2.0) / 19.0, level),
            textureSampleLevel(noise, tiling, (in.place.xz - current * beat.y * 2.0) / 19.0 + 0.5, level),
            abs(beat.x * 2.0 - 1.0),
        );
        let foam = smoothstep(1.3, 2.4, length(current)) * smoothstep(0.55, 0.85, waves.b);
        let ripple = (waves.ba - 0.5) * (0.05 + 0.12 * length(current)) + (middle.ba - 0.5) * 0.02;
        light = mix(light, water(in.place, albedo, depth_m, ripple, foam, sun), smoothstep(0.0, 0.1, depth_m));
    }

    var colour = finish(light, in.place);
    if land.overlay_opacity > 0.0 {
        let value = textureSampleLevel(overlay, clamping, on_land, 0.0).rgb;
        colour = vec4f(mix(colour.rgb, value * (0.7 + 0.4 * max(dot(normal, frame.to_sun), 0.0)), land.overlay_opacity), 1.0);
    }
    let beyond = max(-in.place.xz, in.place.xz - land.area_m);
    let on_outline = land.outline_area * (1.0 - smoothstep(0.8, 1.6, abs(max(beyond.x, beyond.y)) / pixel_m));
    return mix(colour, vec4f(1.0, 0.75, 0.1, 1.0), on_outline);
}
