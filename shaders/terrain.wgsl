// CDLOD terrain (continuous distance-dependent level of detail, Strugar 2009). Patches share one grid, and
// geomorph into the next coarser level with distance, so there are no cracks and no popping.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "ground.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "rock.wgsl"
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
    // `site_uv` and `canopy_uv`.
    @location(6) uvs: vec4f,
    @location(7) sea_depth_m: f32,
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
    let terrain_xz = unmorphed - vec2f(point & vec2u(terrain.stride)) * (step_m * morph);

    // Patches overhang the land. Vertices past its edge are clamped to it, and on a slab those well past it drop to
    // the base, which forms the skirt.
    let inside = clamp(terrain_xz, vec2f(-terrain.margin_m), terrain.size_m + terrain.margin_m);
    let place = inside - terrain.origin_m;
    let uvs = vec4f(site_uv(place), canopy_uv(place));
    let levels_m = ground_and_water_m(uvs.xy);
    let sea_depth_m = max(levels_m.y - levels_m.x, -1.0);
    let top = surface_m(levels_m, water_at(place, sea_depth_m));
    let overhang = abs(terrain_xz - inside) * f32(terrain.margin_m == 0.0);
    let height = select(top, terrain.base_m, max(overhang.x, overhang.y) > max(1.2 * lod_distance_m(terrain_xz) / (terrain.lod_range * f32(PATCH_CELLS)), 1.01 * terrain.finest_step_m));
    let position = vec3f(place.x, height, place.y);

    // The surroundings end in the haze.
    let air = air_before(position);
    let clear = 1.0 - smoothstep(0.45, 1.0, beyond_terrain_m(place) / max(terrain.margin_m, 1.0));
    let in_scattered = mix(haze_colour(-toward_eye(position)), air.in_scattered, clear);
    return Varyings(frame.clip_from_world * vec4f(position, 1.0), position, top - height, terrain_sun_visibility(position), uvs, sea_depth_m, vec3f(vec2f(point), log2(step_m)), air.transmittance * clear, in_scattered);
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

// The sides of a tile of the ground's detail at its two scales, and of a tile of crowns.
const DETAIL_TILES_M = vec2f(2.1, 15.0);
const CROWNS_TILE_M = 230.0;

// From about this distance, rock shows crags on a larger tile.
const CRAGS_FROM_M = 90.0;
const CRAGS_TILE_M = 47.0;

// The tiles of the noise that makes the hummocks of the forest floor, and the buttresses of steep land.
const HUMMOCKS_TILE_M = 7.3;
const RIBS_TILE_M = 480.0;

// Where a pixel spans more than this, the finer detail is lost, and its sample serves for the crowns.
const DETAIL_PIXEL_M = 0.5;

// How fully the ground shows the canopy itself, in place of trees that are too small or too far to draw.
fn canopy_share(position: vec3f) -> f32 {
    let distance_m = distance(position, frame.eye.xyz);
    let beyond_trees = smoothstep(0.12, 0.35, distance_m / terrain.tree_range_m) * f32(beyond_area_m(position.xz) > 0.0);
    return max(beyond_trees, smoothstep(0.6, 3.0, distance_m * frame.pixel_angle));
}

// Whether that canopy hides the ground at a point, or has a gap there.
fn canopy_closure(cover: Cover, crowns: vec3f, noises: Noises) -> f32 {
    return smoothstep(0.0, 0.25, cover.fraction + 0.25 * crowns.z + 0.5 * noises.coarse.a - 0.85);
}

// The light of a distant canopy. `crowns` holds the slopes of its crowns and their ambient occlusion, each over its mean.
fn light_canopy(position: vec3f, normal: vec3f, cover: Cover, crowns: vec3f, noises: Noises, sun: f32) -> vec3f {
    let to_eye = toward_eye(position);
    // Crowns hide their own shadows from an eye that has the sun behind it.
    let lit_share = 0.36 + 0.3 * dot(to_eye, frame.to_sun) + 0.5 * (dot(normal, frame.to_sun) - 0.6);
    let crown_sun = saturate(lit_share * crowns.z * crowns.z + 0.9 * dot(crowns.xy - 1.0, frame.to_sun.xz));
    let albedo = cover.colour * (0.3 + 0.45 * noises.coarse.a + 0.35 * noises.coarse.b + 0.3 * noises.medium.r) * 0.66;
    let ao = saturate(0.42 * crowns.z);
    return light_foliage(under_snow(albedo, 0.55 * crowns.z, ao), normalize(normal + 0.7 * to_eye), to_eye, ao, ao, sun * crown_sun);
}

// Bump mapping with no tangents (Mikkelsen 2010): the slope that a height adds to a surface.
fn bump_slope(position: vec3f, normal: vec3f, height_m: f32) -> vec3f {
    let across = cross(dpdy(position), normal);
    let down = cross(normal, dpdx(position));
    let area = dot(dpdx(position), across);
    return (dpdx(height_m) * across + dpdy(height_m) * down) * (sign(area) / max(abs(area), 1e-12));
}

// What a fragment of the ground reads from the terrain's maps.
struct Site {
    texel: vec4f,
    noises: Noises,
    cover: Cover,
    water: Water,
    pixel_m: f32,
}

fn site_at(in: Varyings, is_dry: bool) -> Site {
    let texel = textureSample(site, clamp_sampler, in.uvs.xy);
    let uvs = noise_uvs(in.position);
    let noises = Noises(textureSample(noise, repeat_sampler, uvs[0]), textureSample(noise, repeat_sampler, uvs[1]), textureSample(noise, repeat_sampler, uvs[2]));
    let place = in.position.xz;
    var water = NO_WATER;
    if !is_dry {
        water = water_at(place, in.sea_depth_m);
    }
    return Site(texel, noises, cover_at(place, in.uvs.zw), water, length(fwidth(place)));
}

// Texture splatting: the mean colours blend, and the detail is that of the one that prevails.
fn shade_lit_ground(in: Varyings, here: Site, is_dry: bool) -> vec4f {
    let noises = here.noises;
    var ground = ground_at(in.position, here.texel, here.cover, here.water, noises);
    ground.charred = select(ground.charred, 0.0, is_dry);
    let material = material_of(ground, noises);
    let upward = normal_of(here.texel);
    let is_far = distance(in.position, frame.eye.xyz) * frame.pixel_angle > DETAIL_PIXEL_M;
    // The warp hides that the tiles repeat.
    let place = in.position.xz + (noises.medium.rg - 0.5) * 0.9 + (noises.coarse.rg - 0.5) * select(0.0, 25.0, is_far);
    let first = sample_layer_sharp(ground_details, repeat_sampler, place / select(DETAIL_TILES_M.x, CROWNS_TILE_M, is_far), select(material.layer, CROWNS, is_far)).rgb / MEAN_DETAIL;
    var detail = select(first, vec3f(1.0), is_far);
    let crowns = select(vec3f(1.0), first, is_far);
    var bumps = (noises.medium.gb - 0.5) * (0.25 + 0.5 * ground.rock) + (noises.coarse.gb - 0.5) * (0.12 + 0.9 * ground.rock) + (noises.fine.gb - 0.5) * 0.3;
    var relief = vec3f(0.0);
    if TRACED {
        let is_stony = material.layer >= ROCK;
        let large_place = select(in.position.zx, on_face(in.position, upward), is_stony);
        let large_tile_m = select(DETAIL_TILES_M.y, CRAGS_TILE_M, is_stony && distance(in.position, frame.eye.xyz) > CRAGS_FROM_M * (0.5 + noises.medium.a));
        let large = sample_layer_sharp(ground_details, repeat_sampler, large_place / large_tile_m, select(SWARD, material.layer, is_stony)).rgb / MEAN_DETAIL;
        // From close by, the larger scale would be blurred.
        let weight = select(select(0.35, 1.0, material.layer == SWARD), 0.75, is_stony) * smoothstep(0.0, 0.04, here.pixel_m);
        relief = bump_slope(in.position, upward, 0.006 * detail.g) + bump_slope(in.position, upward, large.g) * (weight * select(0.02, 0.022 * large_tile_m, is_stony));
        detail *= mix(vec3f(1.0), large, weight);

        // The forest floor has hummocks, and dark, damp hollows between them.
        let hummocks = textureSample(noise, repeat_sampler, in.position.zx / HUMMOCKS_TILE_M);
        let hummock = 0.45 * hummocks.b + 0.3 * hummocks.g + 0.25 * hummocks.a;
        let heaps = bump_slope(in.position, upward, 0.2 * hummock) * ground.litter;
        relief += heaps;
        detail *= mix(1.0, clamp(1.0 + 3.6 * (hummock - 0.5) + 0.5 * dot(heaps.xz, toward_eye(in.position).xz), 0.3, 1.6), ground.litter);

        // Buttresses and gullies run down a mountain's face: each flank is turned to one side, and a gully is dark.
        let steepness = smoothstep(0.5, 0.75, length(upward.xz));
        let ribs = textureSample(noise, repeat_sampler, (in.position.xz + (noises.coarse.gb - 0.5) * 20.0) / RIBS_TILE_M);
        let flank = smoothstep(0.42, 0.58, ribs.g) + 0.7 * smoothstep(0.4, 0.6, ribs.b) - 0.85;
        bumps += vec2f(-upward.z, upward.x) * (1.3 * flank * steepness);
        detail *= mix(1.0, 0.45 + 0.75 * smoothstep(0.3, 0.65, 0.6 * ribs.r + 0.4 * ribs.b), steepness * ground.rock);

        let blocks = fractures(in.position);
        let is_bedrock = ground.rock * (0.45 + 0.55 * steepness);
        relief -= blocks.xyz * (1.6 * is_bedrock);
        detail *= mix(1.0, blocks.w, is_bedrock);
    }
    let snow = snow_fraction(ground, here.cover, here.water, noises);
    let normal = normalize(upward + (vec3f(bumps.x, 0.01, bumps.y) - relief / (1.0 + length(relief))) * (1.0 - 0.7 * snow));
    let wetness = smoothstep(-0.8, -0.25, here.water.depth_m + 0.35 * (noises.fine.r + noises.medium.b - 1.0));
    let albedo = mix(material.albedo * detail * (1.0 - 0.68 * wetness), SNOW, snow);

    let past_terrain = saturate(in.terrain_sun_visibility);
    let sun = past_terrain * sun_visibility(in.position, vec3f(0.0, 1.0, 0.0), TRACED && here.pixel_m < 0.3, in.clip.xy);
    let ao = ambient_occlusion(in.position, upward, 1.0, ground_ao(here.cover), in.clip.xy);
    var light = light_diffuse(albedo, normal, ao, sun);
    let depth_m = here.water.depth_m + (noises.fine.g - 0.5) * 0.06;
    if !is_dry && depth_m > 0.0 {
        light = mix(light, shade_water(in.position, in.clip.xy, light, here.water, noises.medium.ba, here.pixel_m, ao, sun), smoothstep(0.0, 0.03, depth_m));
    }
    let share = canopy_share(in.position) * canopy_closure(here.cover, crowns, noises) * f32(depth_m < 0.0);
    return in_haze(in, mix(light, light_canopy(in.position, upward, here.cover, crowns, noises, past_terrain), share));
}

@fragment
fn ground(in: Varyings) -> @location(0) vec4f {
    let cell_width = fwidth(in.cell_and_level.xy);
    let here = site_at(in, false);
    let normal = normal_of(here.texel);
    var colour: vec4f;
    if shading() == LIT {
        colour = shade_lit_ground(in, here, false);
    } else {
        colour = shade_plain_ground(in, normal, here.water.depth_m > 0.0, cell_width);
    }
    if in.skirt_depth_m > 0.02 + 0.3 * here.pixel_m {
        return shade_skirt(in, here.noises.coarse.r);
    }
    if here.texel.a < 0.5 && terrain.margin_m == 0.0 {
        return in_haze(in, vec3f(0.05, 0.06, 0.07) * daylight());
    }
    if terrain.overlay_opacity > 0.0 {
        let value = textureSampleLevel(overlay, clamp_sampler, (in.position.xz + terrain.origin_m) / terrain.size_m, 0.0).rgb;
        let beneath = tone_curve(colour.rgb * frame.exposure);
        colour = unlit(mix(beneath, value * (0.7 + 0.4 * max(dot(normal, frame.to_sun), 0.0)), terrain.overlay_opacity));
    }
    return colour;
}

// `ground` for a patch that has no water, no ash, no skirt and no overlay. A software rasteriser runs both sides of every
// branch, so it draws this much sooner.
@fragment
fn dry_ground(in: Varyings) -> @location(0) vec4f {
    return shade_lit_ground(in, site_at(in, true), true);
}

// `dry_ground` far off in a coarse view, with one scale of noise and no shadows of plants.
@fragment
fn distant_ground(in: Varyings) -> @location(0) vec4f {
    let texel = textureSample(site, clamp_sampler, in.uvs.xy);
    let coarse = textureSample(noise, repeat_sampler, noise_uvs(in.position)[0]);
    let noises = Noises(coarse, vec4f(0.5), vec4f(0.5));
    let cover = cover_at(in.position.xz, in.uvs.zw);
    let crowns = textureSample(ground_details, repeat_sampler, (in.position.xz + coarse.rg * 25.0) / CROWNS_TILE_M, CROWNS).rgb / MEAN_DETAIL;
    var ground = ground_at(in.position, texel, cover, NO_WATER, noises);
    ground.charred = 0.0;
    let snow = snow_fraction(ground, cover, NO_WATER, noises);
    let upward = normal_of(texel);
    let sun = saturate(in.terrain_sun_visibility);
    let light = light_diffuse(mix(material_of(ground, noises).albedo, SNOW, snow), upward, ground_ao(cover), sun * saturate(1.0 - 1.3 * cover.fraction));
    let share = canopy_share(in.position) * canopy_closure(cover, crowns, noises);
    return in_haze(in, mix(light, light_canopy(in.position, upward, cover, crowns, noises, sun), share));
}

// The terrain in the planar reflection, clipped at the water level. Ripples hide detail, so it has none.
@fragment
fn reflected_ground(in: Varyings) -> @location(0) vec4f {
    let here = site_at(in, false);
    if in.position.y < terrain.reflection_level_m + 0.02 {
        discard;
    }
    let ground = ground_at(in.position, here.texel, here.cover, here.water, here.noises);
    let albedo = mix(material_of(ground, here.noises).albedo, SNOW, snow_fraction(ground, here.cover, here.water, here.noises));
    let past_terrain = saturate(in.terrain_sun_visibility);
    let sun = past_terrain * sun_visibility(in.position, vec3f(0.0, 1.0, 0.0), false, in.clip.xy);
    // Herbs and their shadows darken a bank.
    let light = light_diffuse(0.5 * albedo, normal_of(here.texel), ground_ao(here.cover), sun);
    let canopy_light = light_canopy(in.position, normal_of(here.texel), here.cover, vec3f(1.0), here.noises, past_terrain);
    return in_haze(in, mix(light, canopy_light, canopy_share(in.position) * here.cover.fraction));
}

// The outline of the growth area: a ribbon of quads along the ground, of one width on screen.
// `OUTLINE_QUADS` in terrain.rs.
const OUTLINE_QUADS = 1024u;
const OUTLINE_PIXELS = 1.8;

// The point of the outline after this many quads.
fn outline_point(quads: u32) -> vec3f {
    let turn = f32(quads % OUTLINE_QUADS) * 4.0 / f32(OUTLINE_QUADS);
    let place = (saturate(turn - vec2f(0.0, 1.0)) - saturate(turn - vec2f(2.0, 3.0))) * terrain.area_m;
    let levels_m = ground_and_water_m(site_uv(place));
    return vec3f(place.x, max(levels_m.x, levels_m.y), place.y);
}

@vertex
fn outline_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let ends = array(outline_point(index / 4u), outline_point(index / 4u + 1u));
    let point = select(ends[0], ends[1], (index & 2u) != 0u);
    let across = normalize(cross(ends[1] - ends[0], toward_eye(point)) + 1e-9);
    let width_m = OUTLINE_PIXELS * frame.pixel_angle * distance(point, frame.eye.xyz);
    let corner = point + across * (width_m * (f32(index & 1u) - 0.5));
    // It is moved toward the eye, and so from above it shows over the trees, but from the ground it stays behind them.
    let nearer = clamp(2.5 * (frame.eye.y - point.y) / distance(point, frame.eye.xyz), 0.03, 0.7);
    return frame.clip_from_world * vec4f(mix(corner, frame.eye.xyz, nearer), 1.0);
}

@fragment
fn outline() -> @location(0) vec4f {
    return unlit(vec3f(0.9, 0.68, 0.09));
}
