// Stones and crags, sunk in the ground. A stone is a sphere of quads that is cut by random planes, and a crag is a stepped prism.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "ground.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"
#import "rock.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"

// The quads round a stone and down it. They match stones.rs.
const SIDES = 10u;
const RINGS = 5u;

const CUTS = 7;

// The profile of a crag from its top down, as radii and heights: two steep faces with a ledge between them.
const CRAG_PROFILE = array(vec2f(0.0, 0.85), vec2f(0.3, 0.72), vec2f(0.4, 0.2), vec2f(0.58, 0.08), vec2f(0.7, -0.7), vec2f(0.9, -2.2));

// A crag's length along the contour, over its depth.
const CRAG_LENGTH = 1.9;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // The height above the ground in radii, the mossiness, the canopy's ambient occlusion, and `terrain_sun_visibility`.
    @location(2) height_moss_ao_sun: vec4f,
    }

// A vertex's column round the stone, and its row down it.
fn column_and_row(index: u32) -> vec2u {
    let quad = index / 4u;
    return vec2u((quad + (index & 1u)) % SIDES, quad / SIDES + ((index >> 1u) & 1u));
}

// `offset` is in radii.
fn placed(centre: vec3f, radius_m: f32, offset: vec3f, normal: vec3f, mossiness: f32, cover: Cover) -> Varyings {
    let position = centre + offset * radius_m;
    let light = vec2f(ground_ao(cover), terrain_sun_visibility(position));
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, normal, vec4f(offset.y, mossiness, light));
}

fn light_rock(in: Varyings, albedo: vec3f, normal: vec3f) -> vec4f {
    let sun = saturate(in.height_moss_ao_sun.w) * sun_visibility(in.position, normal * 1.5 + frame.to_sun, false, in.clip.xy);
    let ao = ambient_occlusion(in.position, normal, 1.0, in.height_moss_ao_sun.z, in.clip.xy);
    return through_air(light_diffuse(under_snow(albedo, normal.y, ao), normal, ao, sun), in.position);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) centre_and_radius: vec4f) -> Varyings {
    let angles = TAU * vec2f(column_and_row(index)) * vec2f(1.0 / f32(SIDES), 0.38 / f32(RINGS));
    let direction = vec3f(cos(angles.x) * sin(angles.y), cos(angles.y), sin(angles.x) * sin(angles.y));
    let centre = centre_and_radius.xyz;
    let seed = vec2i(centre.xz * 16.0);
    var radius = 1.0;
    var normal = 0.4 * direction;
    for (var cut = 0; cut < CUTS; cut++) {
        let random = hash(seed + cut * 131);
        let plane = normalize(random.xyz - vec3f(0.5, 0.3, 0.5));
        let to_plane = (0.5 + 0.35 * random.w) / max(dot(plane, direction), 1e-3);
        normal = select(normal, 0.4 * direction + plane, to_plane < radius);
        radius = min(radius, to_plane);
    }
    let offset = direction * radius * (vec3f(0.75, 0.5, 0.75) + 0.5 * hash(seed - 1).xyz);
    let cover = cover_at(centre.xz, canopy_uv(centre.xz));
    return placed(centre, centre_and_radius.w, offset, normal, cover.fraction * hash(seed - 2).x, cover);
}

@fragment
fn stone(in: Varyings) -> @location(0) vec4f {
    let uv = in.position.xz + in.position.y * vec2f(0.9, -0.7);
    let detail = textureSample(ground_details, repeat_sampler, uv / 2.6, ROCK).rgb / MEAN_DETAIL;
    let patches = textureSample(noise, repeat_sampler, uv / 3.3);
    let normal = normalize(normalize(in.normal) + (patches.gba - 0.5) * 0.7);
    let moss = smoothstep(0.75, 0.95, in.height_moss_ao_sun.y * (0.55 + 0.5 * normal.y) + 0.8 * patches.g - 0.1);
    let albedo = mix(mix(DARK_ROCK, PALE_ROCK, patches.r) * detail, MOSS_ALBEDO * (0.3 + 1.2 * patches.a), moss);
    return light_rock(in, albedo * mix(0.25, 1.0, saturate(2.5 * in.height_moss_ao_sun.x)), normal);
}

@vertex
fn crag_vertex(@builtin(vertex_index) index: u32, @location(0) centre_and_radius: vec4f) -> Varyings {
    let place = column_and_row(index);
    let centre = centre_and_radius.xyz;
    let seed = vec2i(centre.xz * 16.0);
    // The vertices of a column go in and out together, which makes upright ribs and clefts.
    let of_column = hash(seed + i32(place.x) * 131);
    let own = hash(seed + vec2i(place) * 57) - 0.5;
    let profile = CRAG_PROFILE[place.y];
    let azimuth = TAU * (f32(place.x) + 0.8 * of_column.x) / f32(SIDES);
    let plan = vec2f(CRAG_LENGTH * cos(azimuth), sin(azimuth)) * (profile.x * (0.6 + 0.7 * of_column.y + 0.2 * own.x));
    let downhill = normalize(textureSampleLevel(site, clamp_sampler, site_uv(centre.xz), 0.0).xy * 2.0 - 1.0 + 1e-4);
    let level = vec2f(downhill.y, -downhill.x) * plan.x + downhill * plan.y;
    let unevenness = (0.5 * (of_column.z - 0.5) + 0.2 * own.y) * f32(place.y > 0u);
    let height = (profile.y + unevenness) * (0.7 + 0.6 * hash(seed).x) - DIP * level.x - 0.25;

    // A crag must bury neither the trees of a closed stand nor the eye.
    let cover = cover_at(centre.xz, canopy_uv(centre.xz));
    let room = (1.0 - smoothstep(0.3, 0.8, cover.fraction)) * smoothstep(1.0, 2.8, distance(centre, frame.eye.xyz) / centre_and_radius.w);
    return placed(centre, centre_and_radius.w * room, vec3f(level.x, height, level.y), vec3f(downhill.x, 0.6, downhill.y), 0.0, cover);
}

@fragment
fn crag(in: Varyings) -> @location(0) vec4f {
    let facet = face_normal(in.position, toward_eye(in.position));
    // Rain has streaked its faces.
    let across = in.position.x + in.position.z;
    let blocks = fractures(in.position);
    let streaks = textureSample(noise, repeat_sampler, vec2f(across, 0.15 * in.position.y) / 70.0);
    let uv = on_face(in.position, abs(facet));
    let detail = textureSample(ground_details, repeat_sampler, uv / 23.0, ROCK).rgb / MEAN_DETAIL;
    let patches = textureSample(noise, repeat_sampler, uv / 35.0);
    let normal = normalize(facet + 0.25 * in.normal + (patches.gba - 0.5) * 0.4 + blocks.xyz);
    let turf = smoothstep(0.62, 0.7, 0.3 * blocks.y + facet.y + 0.8 * (patches.b - 0.5));
    let rock = mix(DARK_ROCK, PALE_ROCK, smoothstep(0.15, 0.8, 0.5 * streaks.b + 0.5 * streaks.r)) * detail * blocks.w;
    return light_rock(in, mix(rock, ALPINE_TURF * (0.3 + 0.8 * patches.a), turf), normal);
}
