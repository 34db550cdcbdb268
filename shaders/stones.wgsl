// Stones and boulders. Each is a sphere of quads, cut by random planes and sunk in the ground.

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

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // The height above the ground in radii, the mossiness, the canopy's ambient occlusion, and `terrain_sun_visibility`.
    @location(2) height_moss_ao_sun: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) centre_and_radius: vec4f) -> Varyings {
    let quad = index / 4u;
    let azimuth = TAU * f32((quad + (index & 1u)) % SIDES) / f32(SIDES);
    let from_top = 0.38 * TAU * f32(quad / SIDES + ((index >> 1u) & 1u)) / f32(RINGS);
    let direction = vec3f(cos(azimuth) * sin(from_top), cos(from_top), sin(azimuth) * sin(from_top));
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
    let position = centre + offset * centre_and_radius.w;
    let cover = cover_at(centre.xz, canopy_uv(centre.xz));
    let light = vec2f(ground_ao(cover), terrain_sun_visibility(position));
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, normal, vec4f(offset.y, cover.fraction * hash(seed - 2).x, light));
}

@fragment
fn stone(in: Varyings) -> @location(0) vec4f {
    let uv = in.position.xz + in.position.y * vec2f(0.9, -0.7);
    let detail = textureSample(ground_details, repeat_sampler, uv / 2.6, ROCK).rgb / MEAN_DETAIL;
    let patches = textureSample(noise, repeat_sampler, uv / 3.3);
    let normal = normalize(normalize(in.normal) + (patches.gba - 0.5) * 0.7);
    let moss = smoothstep(0.75, 0.95, in.height_moss_ao_sun.y * (0.55 + 0.5 * normal.y) + 0.8 * patches.g - 0.1);
    let albedo = mix(mix(DARK_ROCK, PALE_ROCK, patches.r) * detail, MOSS_ALBEDO * (0.3 + 1.2 * patches.a), moss);
    let sun = saturate(in.height_moss_ao_sun.w) * sun_visibility(in.position, normal * 1.5 + frame.to_sun, false, in.clip.xy);
    let contact = mix(0.25, 1.0, saturate(2.5 * in.height_moss_ao_sun.x));
    let ao = ambient_occlusion(in.position, normal, 1.0, in.height_moss_ao_sun.z, in.clip.xy);
    return through_air(light_diffuse(under_snow(albedo * contact, normal.y, ao), normal, ao, sun), in.position);
}
