// What meshes and impostors share: a placed plant, and how its neighbours shade it.

// `Instance` in instance.rs.
struct Instance {
    @location(8) foot: vec3f,
    @location(9) scale: f32,
    @location(10) yaw: f32,
    @location(11) model: u32,
    // Four bytes: brightness, warmth, the canopy's cover here, and its height over 64 m.
    @location(12) traits: u32,
    @location(13) height_m: f32,
}

fn plant_tint(traits: vec4f) -> vec3f {
    let warmth = (traits.y - 0.5) * 0.26;
    return vec3f(1.0 + warmth, 1.0, 1.0 - warmth) * (0.72 + 0.46 * traits.x);
}

// The share of the sky that the stand leaves to a point this far above the ground.
fn stand_openness(traits: vec4f, above_ground_m: f32) -> f32 {
    return 1.0 - 0.55 * traits.z * saturate(1.0 - above_ground_m / max(traits.w * 64.0, 0.1));
}
