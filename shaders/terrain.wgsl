// The land: patches of one shared grid that morph into the next coarser level with distance
// (Strugar 2009), so that neighbours meet with no crack and nothing pops.

const PATCH_CELLS = 16u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    // How far down a wall the point is.
    @location(1) buried_m: f32,
    @location(2) over_hills: f32,
    // The place within the patch in cells, and the patch's level.
    @location(3) cell_and_level: vec3f,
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
    return Varyings(frame.clip_from_world * vec4f(place, 1.0), place, top - height, over_hills(place), vec3f(vec2f(point), log2(step_m)));
}

fn wall(in: Varyings, grain: f32) -> vec4f {
    let depth = in.buried_m / land.size_m.x;
    let strata = 0.9 + 0.05 * sin(in.place.y / land.size_m.x * 610.0 + grain * 5.0) + 0.08 * sin(depth * 130.0);
    let earth = mix(vec3f(0.03, 0.02, 0.01), vec3f(0.12, 0.088, 0.045) * strata, smoothstep(0.0, 0.012, depth));
    let spot = (in.place.xz + land.origin_m) / land.size_m - 0.5;
    let normal = select(vec3f(0.0, 0.0, sign(spot.y)), vec3f(sign(spot.x), 0.0, 0.0), abs(spot.x) > abs(spot.y));
    return finish(light_matte(earth, normal, 1.0, 0.6), in.place);
}

// The ground under a diagram: plain, so that the plants' colours can be read.
fn plain_ground(in: Varyings, normal: vec3f, is_water: bool, cell_width: vec2f) -> vec4f {
    var colour = select(vec3f(0.5, 0.49, 0.45), vec3f(0.22, 0.36, 0.5), is_water) * (0.55 + 0.6 * max(dot(normal, frame.to_sun), 0.0));
    if frame.shading == BY_LOD {
        colour *= 0.7 + 0.6 * fract(round(in.cell_and_level.z) / 2.0);
    }
    if frame.shading == WIREFRAME {
        let cell = vec3f(in.cell_and_level.xy, in.cell_and_level.x - in.cell_and_level.y);
        let to_edge = abs(fract(cell + 0.5) - 0.5) / vec3f(cell_width, cell_width.x + cell_width.y);
        colour *= 0.35 + 0.65 * saturate(min(to_edge.x, min(to_edge.y, to_edge.z)));
    }
    return vec4f(colour, 1.0);
}

fn normal_of(facts: vec4f) -> vec3f {
    let slope = facts.xy * 2.0 - 1.0;
    return vec3f(slope.x, sqrt(saturate(1.0 - dot(slope, slope))), slope.y);
}

// Plants too small to draw still colour far ground.
fn under_far_plants(albedo: vec3f, cover: Cover, pixel_m: f32) -> vec3f {
    return mix(albedo, cover.plants.rgb * 0.4, cover.plants.a * smoothstep(0.3, 1.8, pixel_m));
}

const MOSS = vec3f(0.05, 0.075, 0.022);

fn mossiness(middle: vec4f, fine: vec4f, moisture: f32) -> f32 {
    return middle.g * 0.5 + fine.r * 0.35 + moisture * 0.2;
}

// Grass gives way to litter under plants, to rock on steep ground and to gravel by the water.
fn real_ground(in: Varyings, facts: vec4f, cover: Cover, broad: vec4f, middle: vec4f, fine: vec4f, leaves: vec3f, pixel_m: f32) -> vec4f {
    let slope = facts.xy * 2.0 - 1.0;
    let steepness = length(slope) + (middle.g - 0.5) * 0.22 + (broad.b - 0.5) * 0.16;
    let rockiness = smoothstep(0.66, 0.76, steepness);
    let bumps = (middle.gb - 0.5) * (0.14 + 0.7 * rockiness) + (fine.gb - 0.5) * 0.25;
    let normal = normalize(vec3f(slope.x + bumps.x, sqrt(saturate(1.0 - dot(slope, slope))) + 0.01, slope.y + bumps.y));
    // Close to, a finer grain shows, and the topmost leaves lie on the moss.
    var grain = 1.0;
    if pixel_m < 0.05 {
        let finest = textureSampleLevel(noise, tiling, in.place.zx / 0.83, log2(pixel_m * 200.0));
        grain = mix(0.25 + 1.5 * finest.a, 1.0, pixel_m / 0.05);
    }
    let mossy = smoothstep(0.52, 0.6, mossiness(middle, fine, facts.b) - 1.6 * (leaves.r - 0.11));
    let floor = mix(leaves * vec3f(0.85, 0.95, 1.0), MOSS * (0.5 + fine.a) * grain, 0.92 * mossy);
    let rock = mix(vec3f(0.09, 0.08, 0.068), vec3f(0.24, 0.2, 0.16), middle.b * 0.5 + broad.g * 0.3 + fine.b * 0.2);
    var albedo = mix(meadow(mix(broad, middle, 0.4), fine, facts.b) * grain, floor, littered(cover, middle, fine));
    albedo = under_far_plants(mix(albedo, rock, rockiness), cover, pixel_m);
    let depth_m = cover.depth_m + (fine.g - 0.5) * 0.08;
    albedo = mix(albedo, vec3f(0.13, 0.115, 0.075) * (0.6 + 0.8 * fine.a), smoothstep(-0.22, 0.0, depth_m));

    let sun = saturate(in.over_hills) * sunlit(in.place, vec3f(0.0, 1.0, 0.0), pixel_m < 0.3);
    var light = light_matte(albedo, normal, 1.0 - 0.7 * cover.plants.a, sun);
    if depth_m > 0.0 {
        light = mix(light, water(in.place, in.clip.xy, albedo, cover, middle.ba, pixel_m, sun), smoothstep(0.0, 0.1, depth_m));
    }
    return finish(light, in.place);
}

@fragment
fn ground(in: Varyings) -> @location(0) vec4f {
    let on_land = (in.place.xz + land.origin_m) / land.size_m;
    let pixel_m = length(fwidth(in.place.xz));
    let cell_width = fwidth(in.cell_and_level.xy);
    let facts = textureSample(site, clamping, on_land);
    let broad = textureSample(noise, tiling, in.place.xz / 330.0);
    let middle = textureSample(noise, tiling, (in.place.zx + in.place.y * 0.6) / 47.0);
    let fine = textureSample(noise, tiling, in.place.xz / 3.7);
    let leaves = textureSample(litter, tiling, in.place.xz / 2.3).rgb;
    if in.buried_m > 0.02 + 0.3 * pixel_m {
        return wall(in, broad.r);
    }
    if facts.a < 0.5 {
        return finish(vec3f(0.16, 0.19, 0.22) * frame.daylight, in.place);
    }

    let cover = cover_at(in.place.xz);
    let normal = normal_of(facts);
    var colour: vec4f;
    if frame.shading == LIT {
        colour = real_ground(in, facts, cover, broad, middle, fine, leaves, pixel_m);
    } else {
        colour = plain_ground(in, normal, cover.depth_m > 0.0, cell_width);
    }
    if land.overlay_opacity > 0.0 {
        let value = textureSampleLevel(overlay, clamping, on_land, 0.0).rgb;
        colour = vec4f(mix(colour.rgb, value * (0.7 + 0.4 * max(dot(normal, frame.to_sun), 0.0)), land.overlay_opacity), 1.0);
    }
    let beyond = max(-in.place.xz, in.place.xz - land.area_m);
    let on_outline = land.outline_area * (1.0 - smoothstep(0.8, 1.6, abs(max(beyond.x, beyond.y)) / pixel_m));
    return mix(colour, vec4f(1.0, 0.75, 0.1, 1.0), on_outline);
}

// The land above a lake's level, as the lake mirrors it. Ripples hide all but its broad colours.
@fragment
fn mirrored_ground(in: Varyings) -> @location(0) vec4f {
    let pixel_m = length(fwidth(in.place.xz));
    let facts = textureSample(site, clamping, (in.place.xz + land.origin_m) / land.size_m);
    let broad = textureSample(noise, tiling, in.place.xz / 330.0);
    let middle = textureSample(noise, tiling, (in.place.zx + in.place.y * 0.6) / 47.0);
    if in.place.y < land.mirror_level_m + 0.02 {
        discard;
    }
    let cover = cover_at(in.place.xz);
    let even = vec4f(0.5);
    let floor = mix(vec3f(0.11, 0.07, 0.03), MOSS, 0.92 * smoothstep(0.42, 0.66, mossiness(middle, even, facts.b)));
    var albedo = mix(meadow(mix(broad, middle, 0.4), even, facts.b), floor, littered(cover, middle, even));
    albedo = mix(albedo, vec3f(0.165, 0.14, 0.114), smoothstep(0.62, 0.8, length(facts.xy * 2.0 - 1.0)));
    let sun = saturate(in.over_hills) * sunlit(in.place, vec3f(0.0, 1.0, 0.0), false);
    return finish(light_matte(under_far_plants(albedo, cover, pixel_m), normal_of(facts), 1.0 - 0.7 * cover.plants.a, sun), in.place);
}
