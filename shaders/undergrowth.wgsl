// Ground cover in a forest: grass in the open, and herbs, ferns, dwarf shrubs and reeds by light and moisture.

#import "frame.wgsl"
#import "grass.wgsl"
#import "ground.wgsl"
#import "land.wgsl"
#import "lighting.wgsl"
#import "scatter.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"

// `HERB_CARDS` in undergrowth.rs. They stand round the plant's foot, and lean outward.
const HERB_CARDS = 4u;

const TUFT_WIDTH_M = 0.5;

// `LITTER_COLOUR` in eco-core's tree/paint/herbs.rs, in linear light.
const PAINTED_LITTER = vec3f(0.19, 0.1, 0.047);

// The ground at a plant's foot.
struct Spot {
    foot: vec3f,
    slope: vec2f,
    moisture: f32,
    cover: Cover,
    water: Water,
    noises: Noises,
    ground: Ground,
    // Whether anything can grow here.
    has_soil: bool,
}

fn spot_at(place: vec2f) -> Spot {
    let uv = site_uv(place);
    let texel = textureSampleLevel(site, clamp_sampler, uv, 0.0);
    let levels_m = ground_and_water_m(uv);
    let water = water_at(place, levels_m.y - levels_m.x);
    let foot = vec3f(place.x, surface_m(levels_m, water), place.y);
    let uvs = noise_uvs(foot);
    let noises = Noises(textureSampleLevel(noise, repeat_sampler, uvs[0], 0.0), textureSampleLevel(noise, repeat_sampler, uvs[1], 0.0), textureSampleLevel(noise, repeat_sampler, uvs[2], 1.0));
    let cover = cover_at(place, canopy_uv(place));
    let ground = ground_at(foot, texel, cover, water, noises);
    let is_land = terrain.margin_m > 0.0 || (texel.a > 0.5 && beyond_terrain_m(place) == 0.0);
    let has_soil = is_land && max(ground.rock, ground.charred) < 0.3 && ground.scree < 0.6;
    return Spot(foot, texel.xy * 2.0 - 1.0, texel.b, cover, water, noises, ground, has_soil);
}

fn lit_card(position: vec3f, uv: vec2f, layer: u32, tint: vec3f, slot: Slot, spot: Spot) -> CardVaryings {
    let normal = normalize(vec3f(spot.slope.x, 1.0, spot.slope.y));
    let ao = vertex_ambient_occlusion(position, vec3f(0.0, 1.0, 0.0), ground_ao(spot.cover), slot.random.xy);
    let sun = saturate(terrain_sun_visibility(position)) * vertex_sun_visibility(position);
    // Blades stand upright, so they catch a low sun that the ground does not.
    let sunlit = tint * frame.sunlight * (sun * (0.12 + 0.82 * saturate(dot(normal, frame.to_sun))));
    return card_in_haze(position, uv, sunlit, light_diffuse(tint, normal, ao, 0.0), layer);
}

// Where no grass grows under trees, its slots hold what lies on the floor: leaves, twigs, and cushions of moss.
fn litter_card(slot: Slot, spot: Spot, corner: vec2f, scale: f32) -> CardVaryings {
    let ground = spot.ground;
    let is_bare_floor = spot.has_soil && frame.snow == 0.0 && spot.water.depth_m < -0.05;
    let size = scale * f32(is_bare_floor && slot.random.z < ground.litter);
    if slot.random.y < ground.moss {
        let size_m = vec2f(0.3, 0.04 + 0.1 * spot.noises.fine.b) * size;
        let tint = tuft_tint(1.3 * MOSS_ALBEDO, slot, corner.y, 0.0);
        return lit_card(spot.foot + tuft_offset(slot, spot.foot, corner, size_m, spot.slope), card_uv(slot, corner), SHORT_GRASS, tint, slot, spot);
    }
    let is_twig = slot.random.x < mix(0.04, 0.2, ground.needles);
    let side_m = select(0.36 * f32(slot.random.x > ground.needles), 0.3 + 1.1 * slot.more_random.y * slot.more_random.y, is_twig) * size;
    let heading = vec2f(cos(TAU * slot.random.w), sin(TAU * slot.random.w));
    let level = (vec2f(heading.y, -heading.x) * (corner.x - 0.5) + heading * corner.y) * side_m;
    let rise = (0.1 + 0.35 * slot.more_random.z) * corner.y + 0.3 * (slot.more_random.x - 0.5) * (corner.x - 0.5);
    let position = spot.foot + vec3f(level.x, rise * side_m - dot(level, spot.slope), level.y);
    let tint = select(litter_albedo() / PAINTED_LITTER, vec3f(0.55, 0.5, 0.42), is_twig) * (0.3 + 0.9 * slot.more_random.z) * mix(0.6, 1.2, corner.y);
    return lit_card(position, card_uv(slot, corner), select(DEAD_LEAVES, FALLEN_TWIGS, is_twig), tint, slot, spot);
}

@vertex
fn grass_vertex(@builtin(vertex_index) index: u32, tile: Tile) -> CardVaryings {
    let slot = slot_of(tile, index / 4u);
    let spot = spot_at(slot.place);
    let ground = spot.ground;
    let medium = spot.noises.medium;
    // Grass is rank where it is moist. In shade a few tufts are left, and in snow only the stalks.
    let rankness = smoothstep(0.3, 0.85, 0.55 * medium.b + 0.35 * spot.noises.fine.r + 0.35 * spot.moisture) * (1.0 - ground.alpine);
    let layer = grass_layer(slot, rankness, medium.r);
    let chance = (1.0 - ground.litter * (1.0 - 0.05 * ground.moss)) * (1.0 - ground.gravel) * (1.0 - frame.snow * select(1.0, 0.7, layer == FLOWERING_GRASS));
    let scale = size_and_level(tile, slot, spot.foot);
    let height_m = 0.23 * grass_height(layer) * (0.15 + 0.5 * slot.random.y + 0.8 * spot.noises.fine.g + 0.9 * rankness) * select(1.0, 0.65, frame.season == BARE);
    // Sparse tufts are not widened with distance, since they make no closed sward.
    let width_m = TUFT_WIDTH_M * exp2(0.75 * scale.y * chance) * mix(0.6, 1.0, chance);
    let size_m = vec2f(width_m, height_m) * (scale.x * f32(spot.has_soil && slot.more_random.w < chance));

    let corner = card_corner_of(index);
    if TRACED && slot.more_random.w >= chance {
        return litter_card(slot, spot, corner, scale.x);
    }
    let tussocks = 0.6 + 0.7 * smoothstep(0.3, 0.7, spot.noises.fine.g);
    let position = spot.foot + tuft_offset(slot, spot.foot, corner, size_m, spot.slope);
    return lit_card(position, card_uv(slot, corner), layer, tuft_tint(ground.turf_albedo * tussocks, slot, corner.y, scale.y), slot, spot);
}

// One kind of herb, as it grows at a spot.
struct Herb {
    layer: u32,
    chance: f32,
    size_m: vec2f,
    // How far its cards lean outward, in radians.
    lean: f32,
    tint: vec3f,
}

fn herb_at(spot: Spot, slot: Slot) -> Herb {
    let medium = spot.noises.medium;
    let depth_m = spot.water.depth_m;
    let is_dormant = frame.season == BARE;
    let autumn = select(vec3f(1.0), vec3f(1.75, 0.9, 0.7), frame.season == AUTUMN);
    let withered = select(autumn, vec3f(1.7, 0.62, 1.0), is_dormant);

    // Reeds stand in beds, in still and shallow water, and tussocks of sedge line the banks.
    let reed_bed = smoothstep(0.36, 0.46, 0.7 * spot.noises.coarse.b + 0.3 * medium.g) * (1.0 - spot.ground.alpine);
    let by_water = select(sqrt(autumn), vec3f(1.15, 0.92, 0.95), is_dormant);
    if depth_m > -0.15 {
        let is_suited = depth_m < 0.6 + 1.3 * medium.r && spot.water.bed_m < 0.05;
        return Herb(REEDS, reed_bed * f32(is_suited), vec2f(1.3, 1.5 + 0.9 * medium.b), 0.12, by_water);
    }
    if depth_m > -0.5 - 0.45 * slot.random.x {
        return Herb(REEDS, (0.25 + medium.g) * (1.0 - frame.snow), vec2f(1.0, 0.5 + 0.6 * medium.b), 0.5, 0.8 * by_water);
    }

    // The others need some light, and grow in patches: ferns where it is moist, and bilberry under conifers and above them.
    let light = mix(1.0, 0.3, smoothstep(0.35, 0.8, spot.cover.fraction));
    let in_wood = smoothstep(0.15, 0.5, spot.cover.fraction) * (1.0 - frame.snow);
    let fern_patch = smoothstep(0.62, 0.8, medium.r + 0.3 * spot.moisture);
    if slot.random.x < 0.015 + 0.35 * fern_patch {
        return Herb(FERN, 0.8 * in_wood * light, vec2f(0.8, select(0.85, 0.6, is_dormant)), select(0.6 + 0.55 * slot.more_random.w, 1.3, is_dormant), withered);
    }
    let herb_patch = smoothstep(0.5, 0.68, 0.7 * medium.g + 0.3 * spot.noises.fine.r);
    if max(spot.ground.needles, spot.ground.alpine) > 0.5 {
        let tint = select(autumn * autumn, vec3f(0.9, 0.6, 0.8), is_dormant) * 0.75;
        return Herb(BILBERRY, max(in_wood, spot.ground.alpine * (1.0 - frame.snow)) * light * herb_patch, vec2f(0.7, 0.36), 0.55, tint);
    }
    return Herb(WOODLAND_HERB, in_wood * light * (0.03 + herb_patch) * f32(frame.season < AUTUMN), vec2f(0.5, 0.4), 0.7, vec3f(0.9));
}

@vertex
fn herb_vertex(@builtin(vertex_index) index: u32, tile: Tile) -> CardVaryings {
    let slot = slot_of(tile, index / (4u * HERB_CARDS));
    let spot = spot_at(slot.place);
    let herb = herb_at(spot, slot);
    let scale = size_and_level(tile, slot, spot.foot);
    // A reed bed must stay closed from afar.
    let widening = vec2f(exp2(select(0.25, 0.8, herb.layer == REEDS) * scale.y), 1.0);
    let size_m = herb.size_m * widening * ((0.45 + 0.95 * slot.random.y) * scale.x * f32(spot.has_soil && slot.random.z < herb.chance));

    let corner = card_corner_of(index);
    let number = index / 4u % HERB_CARDS;
    let own = hash(vec2i(i32(number), i32(slot.random.w * 255.0)));
    let azimuth = TAU * ((f32(number) + 0.6 * own.x) / f32(HERB_CARDS) + slot.random.w);
    let outward = vec2f(cos(azimuth), sin(azimuth));
    let lean = herb.lean * (0.6 + 0.7 * own.y);
    let card_m = size_m * (0.6 + 0.6 * own.w);
    let level = vec2f(-outward.y, outward.x) * ((corner.x - 0.5) * card_m.x) + (outward * sin(lean) + 0.4 * wind_bend(slot)) * (corner.y * card_m.y);
    let position = spot.foot + vec3f(level.x, corner.y * card_m.y * cos(lean) - dot(level, spot.slope) - 0.02, level.y);
    let tint = herb.tint * (0.3 + 0.24 * slot.more_random.y) * vec3f(1.1 + 0.45 * slot.more_random.z, 0.94, 1.3) * (0.55 + 0.7 * own.z) * mix(0.3, 1.35, corner.y);
    return lit_card(position, card_uv(slot, corner), herb.layer, tint, slot, spot);
}

@fragment
fn ground_cover(in: CardVaryings) -> @location(0) vec4f {
    return shade_card(in, sample_layer_sharp(herbs, clamp_sampler, in.uv, in.layer));
}
