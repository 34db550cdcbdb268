// The shadows that the terrain and the clouds cast.

#import "frame.wgsl"

// Clouds shade only the surroundings, from this far beyond the terrain, so what is simulated is always in the sun.
const CLOUD_SHADOWS_M = vec2f(0.0, 350.0);
const CLOUD_TILE_M = 9000.0;

// Sun visibility past the terrain: 0 or less in its shadow, and 1 or more outside it. It is not clamped, so
// that interpolating it between vertices still gives a sharp edge.
fn terrain_sun_visibility(position: vec3f) -> f32 {
    let last = vec2i(textureDimensions(terrain_shadow)) - 1;
    let unclamped = position.xz * frame.terrain_shadow_cells.xy + frame.terrain_shadow_cells.zw;
    let cell = clamp(unclamped, vec2f(0.0), vec2f(last));
    let first = vec2i(cell);
    let second = min(first + 1, last);
    let west = vec2f(textureLoad(terrain_shadow, first, 0).x, textureLoad(terrain_shadow, vec2i(first.x, second.y), 0).x);
    let east = vec2f(textureLoad(terrain_shadow, vec2i(second.x, first.y), 0).x, textureLoad(terrain_shadow, second, 0).x);
    let across = mix(west, east, fract(cell.x));
    // The surroundings cast none, and the terrain's shadows fade out over them.
    let beyond_m = distance(unclamped, cell) / frame.terrain_shadow_cells.x;
    let past_terrain = 1.0 + (position.y + 1.5 * beyond_m - mix(across.x, across.y, fract(cell.y))) / (3.0 + 0.3 / frame.terrain_shadow_cells.x);
    if beyond_m <= CLOUD_SHADOWS_M.x {
        return past_terrain;
    }
    let cloud = textureSampleLevel(noise, repeat_sampler, position.xz / CLOUD_TILE_M, 0.0);
    let shade = smoothstep(0.5, 0.58, 0.65 * cloud.g + 0.35 * cloud.b) * smoothstep(CLOUD_SHADOWS_M.x, CLOUD_SHADOWS_M.y, beyond_m);
    return min(past_terrain, 1.0 - 0.85 * shade);
}
