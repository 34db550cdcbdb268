// CDLOD terrain (continuous distance-dependent level of detail, Strugar 2009). Patches share one grid, and
// geomorph into the next coarser level with distance, so there are no cracks and no popping.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "sampling.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"
#import "tone_curve.wgsl"
#import "unlit.wgsl"
#import "water.wgsl"

const PATCH_CELLS = 16u;

// Where geomorphing starts and how long it lasts, as fractions of a level's range.
const MORPH_START = 0.86;
const MORPH_LENGTH = 0.13;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    // How far down the skirt the point is.
    @location(1) skirt_depth_m: f32,
    @location(2) terrain_sun_visibility: f32,
    // The position within the patch in cells, and the patch's level.
    @location(3) cell_and_level: vec3f,
    @location(4) transmittance: vec3f,
    @location(5) in_scattered: vec3f,
}

fn in_haze(in: Varyings, light: vec3f) -> vec4f {
    return seen_through(light, Air(in.transmittance, in.in_scattered));
}

// This must match `Quadtree::visit` in cdlod.rs, or cracks open between levels.
fn lod_distance_m(terrain_xz: vec2f) -> f32 {
    let position = terrain_xz - terrain.origin_m;
    return distance(terrain.lod_eye, vec3f(position.x, 0.0, position.y));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) corner_and_width: vec3f) -> Varyings {
    let point = vec2u(index % (PATCH_CELLS + 1u), index / (PATCH_CELLS + 1u));
    let step_m = corner_and_width.z / f32(PATCH_CELLS);
    let unmorphed = corner_and_width.xy + vec2f(point) * step_m;
    let morph = saturate((lod_distance_m(unmorphed) / (2.0 * terrain.lod_range * corner_and_width.z) - MORPH_START) / MORPH_LENGTH);
    let terrain_xz = unmorphed - vec2f(point & vec2u(1u)) * (step_m * morph);

    // Patches overhang the terrain. Vertices past the edge are clamped to it, and those well past it drop to
    // the base, which forms the skirt.
    let inside = clamp(terrain_xz, vec2f(0.0), terrain.size_m);
    let top = surface_m(inside);
    let overhang = abs(terrain_xz - inside);
    let height = select(top, terrain.base_m, max(overhang.x, overhang.y) > max(1.2 * lod_distance_m(terrain_xz) / (terrain.lod_range * f32(PATCH_CELLS)), 1.01 * terrain.finest_step_m));
    let position = vec3f(inside.x - terrain.origin_m.x, height, inside.y - terrain.origin_m.y);
    let air = air_before(position);
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, top - height, terrain_sun_visibility(position), vec3f(vec2f(point), log2(step_m)), air.transmittance, air.in_scattered);
}

// The skirt, shaded as a cut through soil strata.
fn shade_skirt(in: Varyings, grain: f32) -> vec4f {
    let depth = in.skirt_depth_m / terrain.size_m.x;
    let strata = 0.9 + 0.05 * sin(in.position.y / terrain.size_m.x * 610.0 + grain * 5.0) + 0.08 * sin(depth * 130.0);
    let earth = mix(vec3f(0.03, 0.02, 0.01), vec3f(0.12, 0.088, 0.045) * strata, smoothstep(0.0, 0.012, depth));
    let terrain_xz = (in.position.xz + terrain.origin_m) / terrain.size_m - 0.5;
    let normal = select(vec3f(0.0, 0.0, sign(terrain_xz.y)), vec3f(sign(terrain_xz.x), 0.0, 0.0), abs(terrain_xz.x) > abs(terrain_xz.y));
    return in_haze(in, light_diffuse(earth, normal, 1.0, 0.6));
}

// The ground in the false-colour and wireframe views: plain, so that the plants' colours can be read.
fn shade_plain_ground(in: Varyings, normal: vec3f, is_water: bool, cell_width: vec2f) -> vec4f {
    var colour = select(vec3f(0.5, 0.49, 0.45), vec3f(0.22, 0.36, 0.5), is_water) * (0.55 + 0.6 * max(dot(normal, frame.to_sun), 0.0));
    if shading() == BY_LOD {
        colour *= 0.7 + 0.6 * fract(round(in.cell_and_level.z) / 2.0);
    }
    if shading() == WIREFRAME {
        let cell = vec3f(in.cell_and_level.xy, in.cell_and_level.x - in.cell_and_level.y);
        let to_edge = abs(fract(cell + 0.5) - 0.5) / vec3f(cell_width, cell_width.x + cell_width.y);
        colour *= 0.35 + 0.65 * saturate(min(to_edge.x, min(to_edge.y, to_edge.z)));
    }
    return unlit(colour);
}

fn normal_of(site_texel: vec4f) -> vec3f {
    let slope = site_texel.xy * 2.0 - 1.0;
    return vec3f(slope.x, sqrt(saturate(1.0 - dot(slope, slope))), slope.y);
}

// Plants too small to draw still colour far ground.
fn tint_by_canopy(albedo: vec3f, cover: Cover, pixel_m: f32) -> vec3f {
    return mix(albedo, cover.plants.rgb * 0.4, cover.plants.a * smoothstep(0.3, 1.8, pixel_m));
}

const CHARCOAL = vec3f(0.02, 0.018, 0.016);
const ASH = vec3f(0.11, 0.105, 0.1);
const MOSS = vec3f(0.05, 0.075, 0.022);

fn mossiness(medium_noise: vec4f, fine_noise: vec4f, moisture: f32) -> f32 {
    return medium_noise.g * 0.5 + fine_noise.r * 0.35 + moisture * 0.2;
}

// Texture splatting: grass blends to litter under plants, to rock on steep ground and to gravel by the water.
fn shade_lit_ground(in: Varyings, site_texel: vec4f, cover: Cover, coarse_noise: vec4f, medium_noise: vec4f, fine_noise: vec4f, litter_albedo: vec3f, pixel_m: f32) -> vec4f {
    let slope = site_texel.xy * 2.0 - 1.0;
    let steepness = length(slope) + (medium_noise.g - 0.5) * 0.22 + (coarse_noise.b - 0.5) * 0.16;
    let alpine = alpine_fraction(in.position.y, coarse_noise);
    let rockiness = smoothstep(0.66, 0.76, steepness + ALPINE_STEEPENING * alpine);
    let bumps = (medium_noise.gb - 0.5) * (0.14 + 0.7 * rockiness) + (fine_noise.gb - 0.5) * 0.25;
    let normal = normalize(vec3f(slope.x + bumps.x, sqrt(saturate(1.0 - dot(slope, slope))) + 0.01, slope.y + bumps.y));
    // At close range a detail texture is added, and the topmost leaves lie on the moss.
    var grain = 1.0;
    if pixel_m < 0.05 {
        let finest = textureSampleLevel(noise, repeat_sampler, in.position.zx / 0.83, log2(pixel_m * 200.0));
        grain = mix(0.25 + 1.5 * finest.a, 1.0, pixel_m / 0.05);
    }
    let mossy = smoothstep(0.52, 0.6, mossiness(medium_noise, fine_noise, site_texel.b) - 1.6 * (litter_albedo.r - 0.11));
    let floor = mix(litter_albedo * vec3f(0.85, 0.95, 1.0), MOSS * (0.5 + fine_noise.a) * grain, 0.92 * mossy);
    let rock = mix(vec3f(0.09, 0.08, 0.068), vec3f(0.24, 0.2, 0.16), medium_noise.b * 0.5 + coarse_noise.g * 0.3 + fine_noise.b * 0.2);
    var albedo = mix(turf_albedo(mix(coarse_noise, medium_noise, 0.4), fine_noise, site_texel.b, alpine) * grain, floor, litter_fraction(cover, medium_noise, fine_noise));
    albedo = tint_by_canopy(mix(albedo, rock, rockiness), cover, pixel_m);
    let ash = smoothstep(0.55, 0.8, 0.5 * (medium_noise.a + fine_noise.b));
    albedo = mix(albedo, mix(CHARCOAL, ASH, ash) * (0.6 + 0.8 * fine_noise.a) * grain, charred_fraction(in.position.xz, medium_noise, fine_noise));
    let depth_m = cover.depth_m + (fine_noise.g - 0.5) * 0.08;
    albedo = mix(albedo, vec3f(0.13, 0.115, 0.075) * (0.6 + 0.8 * fine_noise.a), smoothstep(-0.22, 0.0, depth_m));

    let sun = saturate(in.terrain_sun_visibility) * sun_visibility(in.position, vec3f(0.0, 1.0, 0.0), pixel_m < 0.3, in.clip.xy);
    let ao = ambient_occlusion(in.position, normal_of(site_texel), 1.0, ground_ao(cover), in.clip.xy);
    var light = light_diffuse(albedo, normal, ao, sun);
    if depth_m > 0.0 {
        light = mix(light, shade_water(in.position, in.clip.xy, albedo, cover, medium_noise.ba, pixel_m, sun), smoothstep(0.0, 0.1, depth_m));
    }
    return in_haze(in, light);
}

@fragment
fn ground(in: Varyings) -> @location(0) vec4f {
    let terrain_uv = (in.position.xz + terrain.origin_m) / terrain.size_m;
    let pixel_m = length(fwidth(in.position.xz));
    let cell_width = fwidth(in.cell_and_level.xy);
    let site_texel = textureSample(site, clamp_sampler, terrain_uv);
    let coarse_noise = textureSample(noise, repeat_sampler, in.position.xz / 330.0);
    let medium_noise = textureSample(noise, repeat_sampler, (in.position.zx + in.position.y * 0.6) / 47.0);
    let fine_noise = textureSample(noise, repeat_sampler, in.position.xz / 3.7);
    let litter_albedo = sample_sharp(litter, repeat_sampler, in.position.xz / 2.3).rgb;
    if in.skirt_depth_m > 0.02 + 0.3 * pixel_m {
        return shade_skirt(in, coarse_noise.r);
    }
    if site_texel.a < 0.5 {
        return in_haze(in, vec3f(0.05, 0.06, 0.07) * daylight());
    }

    let cover = cover_at(in.position.xz);
    let normal = normal_of(site_texel);
    var colour: vec4f;
    if shading() == LIT {
        colour = shade_lit_ground(in, site_texel, cover, coarse_noise, medium_noise, fine_noise, litter_albedo, pixel_m);
    } else {
        colour = shade_plain_ground(in, normal, cover.depth_m > 0.0, cell_width);
    }
    if terrain.overlay_opacity > 0.0 {
        let value = textureSampleLevel(overlay, clamp_sampler, terrain_uv, 0.0).rgb;
        let beneath = tone_curve(colour.rgb * frame.exposure);
        colour = unlit(mix(beneath, value * (0.7 + 0.4 * max(dot(normal, frame.to_sun), 0.0)), terrain.overlay_opacity));
    }
    let beyond = max(-in.position.xz, in.position.xz - terrain.area_m);
    let on_outline = terrain.outline_area * (1.0 - smoothstep(0.8, 1.6, abs(max(beyond.x, beyond.y)) / pixel_m));
    return mix(colour, unlit(vec3f(0.9, 0.68, 0.09)), on_outline * on_outline);
}

// The terrain in the planar reflection, clipped at the water level. Ripples hide detail, so it has none.
@fragment
fn reflected_ground(in: Varyings) -> @location(0) vec4f {
    let pixel_m = length(fwidth(in.position.xz));
    let site_texel = textureSample(site, clamp_sampler, (in.position.xz + terrain.origin_m) / terrain.size_m);
    let coarse_noise = textureSample(noise, repeat_sampler, in.position.xz / 330.0);
    let medium_noise = textureSample(noise, repeat_sampler, (in.position.zx + in.position.y * 0.6) / 47.0);
    if in.position.y < terrain.reflection_level_m + 0.02 {
        discard;
    }
    let cover = cover_at(in.position.xz);
    let mean_noise = vec4f(0.5);
    let alpine = alpine_fraction(in.position.y, coarse_noise);
    let floor = mix(vec3f(0.11, 0.07, 0.03), MOSS, 0.92 * smoothstep(0.42, 0.66, mossiness(medium_noise, mean_noise, site_texel.b)));
    var albedo = mix(turf_albedo(mix(coarse_noise, medium_noise, 0.4), mean_noise, site_texel.b, alpine), floor, litter_fraction(cover, medium_noise, mean_noise));
    albedo = mix(albedo, vec3f(0.165, 0.14, 0.114), smoothstep(0.62, 0.8, length(site_texel.xy * 2.0 - 1.0) + ALPINE_STEEPENING * alpine));
    let sun = saturate(in.terrain_sun_visibility) * sun_visibility(in.position, vec3f(0.0, 1.0, 0.0), false, in.clip.xy);
    return in_haze(in, light_diffuse(tint_by_canopy(albedo, cover, pixel_m), normal_of(site_texel), ground_ao(cover), sun));
}
