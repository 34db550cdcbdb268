// Stones, boulders and crags. Each is a sphere of quads, cut by random planes and sunk in the ground.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "ground.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"

// The quads round a stone and down it. They match stones.rs.
const SIDES = 10u;
const RINGS = 5u;

const CUTS = 7;

// Between these radii a stone becomes a crag, which is upright, angular, and coloured as the cliff is.
const CRAG_RADII_M = vec2f(2.0, 5.0);

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // The height above the ground in radii, the mossiness, the canopy's ambient occlusion, and `terrain_sun_visibility`.
    @location(2) height_moss_ao_sun: vec4f,
    @location(3) @interpolate(flat) crag: f32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) centre_and_radius: vec4f) -> Varyings {
    let quad = index / 4u;
    let azimuth = TAU * f32((quad + (index & 1u)) % SIDES) / f32(SIDES);
    let crag = smoothstep(CRAG_RADII_M.x, CRAG_RADII_M.y, centre_and_radius.w);
    let from_top = mix(0.38, 0.5, crag) * TAU * f32(quad / SIDES + ((index >> 1u) & 1u)) / f32(RINGS);
    let direction = vec3f(cos(azimuth) * sin(from_top), cos(from_top), sin(azimuth) * sin(from_top));
    let centre = centre_and_radius.xyz;
    let seed = vec2i(centre.xz * 16.0);
    var radius = 1.0;
    var normal = 0.4 * direction;
    for (var cut = 0; cut < CUTS; cut++) {
        let random = hash(seed + cut * 131);
        let plane = normalize(random.xyz - vec3f(0.5, 0.3, 0.5));
        let to_plane = (0.5 - 0.17 * crag + 0.35 * random.w) / max(dot(plane, direction), 1e-3);
        normal = select(normal, 0.4 * direction + plane, to_plane < radius);
        radius = min(radius, to_plane);
    }
    var offset = direction * radius * (mix(vec3f(0.75, 0.5, 0.75), vec3f(0.7, 0.95, 0.7), crag) + 0.5 * hash(seed - 1).xyz);
    // A crag's flanks go straight down into the slope.
    let flank = normalize(direction.xz + 1e-6) * step(0.01, abs(sin(from_top)));
    let root = vec3f(0.9 * flank.x, 2.2 * direction.y, 0.9 * flank.y);
    offset = mix(offset, root, crag * saturate(-1.5 * direction.y)) - vec3f(0.0, 0.3 * crag, 0.0);
    let cover = cover_at(centre.xz, canopy_uv(centre.xz));
    // A crag must bury neither the trees of a closed stand nor the eye.
    let room = (1.0 - smoothstep(0.3, 0.8, cover.fraction)) * smoothstep(0.6, 2.2, distance(centre, frame.eye.xyz) / centre_and_radius.w);
    let position = centre + offset * (centre_and_radius.w * mix(1.0, room, crag));
    let light = vec2f(ground_ao(cover), terrain_sun_visibility(position));
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, normal, vec4f(offset.y, cover.fraction * hash(seed - 2).x, light), crag);
}

@fragment
fn stone(in: Varyings) -> @location(0) vec4f {
    let facet = face_normal(in.position, toward_eye(in.position));
    let is_crag = in.crag > 0.5;
    // Tilted strata run through all the crags of an outcrop.
    let bed = textureSample(noise, repeat_sampler, vec2f(in.position.y + 0.3 * in.position.x, 0.06 * (in.position.x + in.position.z)) / 60.0).b;
    let uv = select(in.position.xz + in.position.y * vec2f(0.9, -0.7), on_face(in.position, abs(facet)) / 7.0, is_crag);
    let detail = textureSample(ground_details, repeat_sampler, uv / 2.6, ROCK).rgb / MEAN_DETAIL;
    let patches = textureSample(noise, repeat_sampler, uv / select(3.3, 5.0, is_crag));
    let bumps = (patches.gba - 0.5) * mix(0.7, 1.9, in.crag);
    let ledges = vec3f(0.0, 1.3 * in.crag * (bed - 0.5), 0.0);
    let normal = normalize(mix(normalize(in.normal), facet, 0.85 * in.crag) + bumps + ledges);
    let mossiness = max(in.height_moss_ao_sun.y, 0.6 * in.crag * normal.y * normal.y);
    let moss = smoothstep(0.75, 0.95, mossiness * (0.55 + 0.5 * normal.y) + 0.8 * patches.g - 0.1);
    let paleness = select(patches.r, 0.3 * patches.r + 0.7 * smoothstep(0.3, 0.6, bed), is_crag);
    let albedo = mix(mix(DARK_ROCK, PALE_ROCK, paleness) * detail, MOSS_ALBEDO * (0.3 + 1.2 * patches.a), moss);
    let sun = saturate(in.height_moss_ao_sun.w) * sun_visibility(in.position, normal * 1.5 + frame.to_sun, false, in.clip.xy);
    let contact = mix(mix(0.25, 1.0, saturate(2.5 * in.height_moss_ao_sun.x)), 0.45 + 0.85 * saturate(0.7 + 0.9 * in.height_moss_ao_sun.x), in.crag);
    let ao = ambient_occlusion(in.position, normal, 1.0, in.height_moss_ao_sun.z, in.clip.xy);
    return through_air(light_diffuse(under_snow(albedo * contact, normal.y, ao), normal, ao, sun), in.position);
}
