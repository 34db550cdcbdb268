// Grass in the open and ferns under the trees: cards on a grid that follows the eye, each placed by a
// hash of its cell so that it stays where it is. A fine ring lies within a coarse one, and both sink into
// the ground toward their rims.

// `UNDERGROWTH_SIDE` in terrain.rs.
const SIDE = 96u;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) uv: vec2f,
    @location(2) light: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) ring: u32) -> Varyings {
    let spacing_m = select(1.05, 0.3, ring == 0u);
    let cell = vec2i(floor(frame.eye.xz / spacing_m)) + vec2i(vec2u(index / 4u % SIDE, index / 4u / SIDE)) - i32(SIDE / 2u);
    let chance = hash(cell + i32(ring) * 7919);
    let spot = (vec2f(cell) + chance.xy) * spacing_m;
    let on_land = (spot + land.origin_m) / land.size_m;
    let facts = textureSampleLevel(site, clamping, on_land, 0.0);
    let cover = cover_at(spot);
    let foot = vec3f(spot.x, surface_m(spot + land.origin_m), spot.y);
    let broad = textureSampleLevel(noise, tiling, spot / 330.0, 0.0);
    let middle = textureSampleLevel(noise, tiling, (spot.yx + foot.y * 0.6) / 47.0, 0.0);
    let fine = textureSampleLevel(noise, tiling, spot / 3.7, 2.0);

    // Ferns stand in drifts on shaded ground, more where it is wet, and die back in winter.
    let shade = littered(cover, middle, fine);
    let is_fern = ring == 1u && frame.season != 3u && chance.z < shade * smoothstep(0.35, 0.75, middle.g + 0.3 * facts.b - 0.1) * 0.8;
    let is_grass = chance.w > min(1.6 * shade, 0.99);
    let has_soil = cover.depth_m < -0.08 && facts.a > 0.5 && length(facts.xy * 2.0 - 1.0) < 0.68 && all(abs(on_land - 0.5) < vec2f(0.5));
    let nearness = 1.0 - smoothstep(0.55, 0.98, distance(foot, frame.eye.xyz) / (0.5 * f32(SIDE) * spacing_m));
    // In the open the cards close into a sward. In shade, where few stand, each is a tuft.
    let width_m = mix(select(1.3, 0.6, ring == 0u), 0.3, smoothstep(0.1, 0.55, shade));
    var size_m = vec2f(width_m, (0.16 + 0.3 * facts.b + 0.2 * middle.b) * (0.6 + 0.8 * chance.z));
    if is_fern {
        size_m = vec2f(1.35, 0.85) * (0.55 + 0.6 * chance.w);
    }
    size_m *= f32(has_soil && (is_fern || is_grass)) * vec2f(sqrt(nearness), nearness);

    // Cards stand half toward the eye, follow the slope, and bend with the wind.
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let to_eye = toward_eye(foot);
    let across = normalize(vec2f(to_eye.z, -to_eye.x) + (chance.yx - 0.5) * 1.2 + 1e-4) * ((corner.x - 0.5) * size_m.x);
    let blown = frame.steady_wind * 0.5 + frame.gusts * 0.3 * sin(5.0 * frame.wind_phase - dot(spot, frame.downwind) * 0.6 + chance.x * 2.0);
    let tip = across * (1.2 * shade * corner.y * f32(!is_fern)) + (frame.downwind * blown - to_eye.xz * (0.5 * to_eye.y) + (chance.zw - 0.5) * 0.4) * (corner.y * size_m.y);
    let rise = corner.y * size_m.y - dot(across, facts.xy * 2.0 - 1.0) - 0.02;
    let place = foot + vec3f(across.x + tip.x, rise, across.y + tip.y);

    let fern = select(vec3f(0.085, 0.135, 0.035), vec3f(0.2, 0.11, 0.03), frame.season == 2u);
    let albedo = select(meadow(mix(broad, middle, 0.4), fine, facts.b) * vec3f(1.95 + 0.9 * (fine.r - 0.5), 1.8, 1.8), fern * 1.3, is_fern) * (0.8 + 0.4 * chance.y);
    let sun = saturate(over_hills(place)) * sunlit(place, vec3f(0.0, 1.0, 0.0), true);
    let light = light_matte(albedo, vec3f(0.0, 1.0, 0.0), 1.0 - 0.7 * cover.plants.a, sun) * (0.75 + 0.45 * corner.y);
    let uv = vec2f((f32(is_fern) + corner.x) / 2.0, 1.0 - corner.y);
    return Varyings(frame.clip_from_world * vec4f(place, 1.0), place, uv, light);
}

@fragment
fn blades(in: Varyings) -> @location(0) vec4f {
    let texel = textureSample(undergrowth, clamping, in.uv);
    if texel.a < 0.5 {
        discard;
    }
    return finish(texel.rgb * in.light, in.place);
}
