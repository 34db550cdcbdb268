// Procedural ground cover: grass in the open and ferns under trees. Cards lie on a grid that follows the eye,
// each jittered by a hash of its cell so that it stays put. A fine ring lies within a coarse one, and cards
// shrink to nothing toward the edge of each.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"

// `SIDE` in undergrowth.rs.
const SIDE = 96u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    @location(2) light: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) ring: u32) -> Varyings {
    let spacing_m = select(1.05, 0.3, ring == 0u);
    let cell = vec2i(floor(frame.eye.xz / spacing_m)) + vec2i(vec2u(index / 4u % SIDE, index / 4u / SIDE)) - i32(SIDE / 2u);
    let random = hash(cell + i32(ring) * 7919);
    let world_xz = (vec2f(cell) + random.xy) * spacing_m;
    let terrain_uv = (world_xz + terrain.origin_m) / terrain.size_m;
    let site_texel = textureSampleLevel(site, clamp_sampler, terrain_uv, 0.0);
    let cover = cover_at(world_xz);
    let base = vec3f(world_xz.x, surface_m(world_xz + terrain.origin_m), world_xz.y);
    let coarse_noise = textureSampleLevel(noise, repeat_sampler, world_xz / 330.0, 0.0);
    let medium_noise = textureSampleLevel(noise, repeat_sampler, (world_xz.yx + base.y * 0.6) / 47.0, 0.0);
    let fine_noise = textureSampleLevel(noise, repeat_sampler, world_xz / 3.7, 2.0);

    // Ferns grow in patches on shaded ground, more where it is wet, and die back in winter.
    let shade = litter_fraction(cover, medium_noise, fine_noise);
    let is_fern = ring == 1u && frame.season != BARE && random.z < shade * smoothstep(0.35, 0.75, medium_noise.g + 0.3 * site_texel.b - 0.1) * 0.8;
    let alpine = alpine_fraction(base.y, coarse_noise);
    let is_grass = random.w > min(1.6 * shade, 0.99);
    let has_soil = cover.depth_m < -0.08 && site_texel.a > 0.5 && length(site_texel.xy * 2.0 - 1.0) < 0.68 - ALPINE_STEEPENING * alpine && all(abs(terrain_uv - 0.5) < vec2f(0.5));
    let distance_fade = 1.0 - smoothstep(0.55, 0.98, distance(base, frame.eye.xyz) / (0.5 * f32(SIDE) * spacing_m));
    // In the open, wide cards form continuous grass. In shade they are sparse, narrow tufts.
    let width_m = mix(select(1.3, 0.6, ring == 0u), 0.3, smoothstep(0.1, 0.55, shade));
    var size_m = vec2f(width_m, (0.16 + 0.3 * site_texel.b + 0.2 * medium_noise.b) * (0.6 + 0.8 * random.z));
    size_m.y *= 1.0 - 0.6 * alpine;
    if is_fern {
        size_m = vec2f(1.35, 0.85) * (0.55 + 0.6 * random.w);
    }
    size_m *= f32(has_soil && (is_fern || is_grass) && charred_fraction(world_xz, medium_noise, fine_noise) < 0.3) * vec2f(sqrt(distance_fade), distance_fade);

    // Cards roughly face the eye, follow the slope, and bend with the wind.
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let to_eye = toward_eye(base);
    let across = normalize(vec2f(to_eye.z, -to_eye.x) + (random.yx - 0.5) * 1.2 + 1e-4) * ((corner.x - 0.5) * size_m.x);
    let wind_bend = frame.steady_wind * 0.5 + frame.gusts * 0.3 * sin(5.0 * frame.wind_phase - dot(world_xz, frame.downwind) * 0.6 + random.x * 2.0);
    let tip = across * (1.2 * shade * corner.y * f32(!is_fern)) + (frame.downwind * wind_bend - to_eye.xz * (0.5 * to_eye.y) + (random.zw - 0.5) * 0.4) * (corner.y * size_m.y);
    let rise = corner.y * size_m.y - dot(across, site_texel.xy * 2.0 - 1.0) - 0.02;
    let position = base + vec3f(across.x + tip.x, rise, across.y + tip.y);

    let fern = select(vec3f(0.085, 0.135, 0.035), vec3f(0.2, 0.11, 0.03), frame.season == AUTUMN);
    let albedo = select(turf_albedo(mix(coarse_noise, medium_noise, 0.4), fine_noise, site_texel.b, alpine) * vec3f(1.95 + 0.9 * (fine_noise.r - 0.5), 1.8, 1.8), fern * 1.3, is_fern) * (0.8 + 0.4 * random.y);
    let sun = saturate(terrain_sun_visibility(position)) * sun_visibility(position, vec3f(0.0, 1.0, 0.0), true, vec2f(cell) - frame.tile_corner);
    let ao = vertex_ambient_occlusion(position, vec3f(0.0, 1.0, 0.0), ground_ao(cover), random.xy);
    let light = light_diffuse(albedo, vec3f(0.0, 1.0, 0.0), ao, sun) * (0.75 + 0.45 * corner.y);
    let uv = vec2f((f32(is_fern) + corner.x) / 2.0, 1.0 - corner.y);
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, uv, light);
}

@fragment
fn ground_cover(in: Varyings) -> @location(0) vec4f {
    let texel = sample_sharp(undergrowth, clamp_sampler, in.uv);
    if texel.a < ALPHA_CUTOFF {
        discard;
    }
    return through_air(texel.rgb * in.light, in.position);
}
