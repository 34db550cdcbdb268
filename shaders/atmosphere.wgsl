// The clear sky and aerial perspective, from the scattering model in atmosphere.rs.

#import "frame.wgsl"

// The light that the air scatters toward the eye along an endless level ray.
fn haze_colour(ray: vec3f) -> vec3f {
    let sunward = dot(ray.xz, frame.sunward);
    let squared = sunward * sunward;
    let beside = mix(frame.horizon_side, frame.horizon_opposite, squared);
    return select(beside, mix(frame.horizon_side, frame.horizon_sunward, squared * squared), sunward > 0.0);
}

// The table's axes are those of `sky_view_direction` in daylight.rs.
fn clear_sky(ray: vec3f) -> vec3f {
    let cos_azimuth = dot(ray.xz, frame.sunward) * inverseSqrt(dot(ray.xz, ray.xz) + 1e-9);
    let uv = sqrt(saturate(vec2f(0.5 - 0.5 * cos_azimuth, ray.y)));
    // It meets the haze at the horizon, where distant land does.
    return mix(haze_colour(ray), textureSampleLevel(sky_view, clamp_sampler, uv, 0.0).rgb, smoothstep(0.0, 0.06, ray.y));
}

// The opaque light that reaches the eye from a surface: dimmed by extinction, and veiled by in-scattering.
fn through_air(light: vec3f, position: vec3f) -> vec4f {
    let offset = position - frame.eye.xyz;
    let distance_m = length(offset);
    return vec4f(mix(haze_colour(offset / distance_m), light, exp(-distance_m * frame.haze_per_m)), 1.0);
}
