// The shadow that the terrain casts.

#import "frame.wgsl"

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
    return 1.0 + (position.y + 1.5 * beyond_m - mix(across.x, across.y, fract(cell.y))) / (3.0 + 0.3 / frame.terrain_shadow_cells.x);
}
