// The clear sky and aerial perspective, from the scattering model in atmosphere.rs.

#import "frame.wgsl"

// `MIST_SCALE_HEIGHT_M` in weather.rs: mist thins by a factor of e over this height.
const MIST_SCALE_HEIGHT_M = 70.0;

// Three single wavelengths make the high sky more violet than its whole spectrum is.
const SKY_TINT = vec3f(0.74, 1.0, 1.0);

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
    return mix(haze_colour(ray), textureSampleLevel(sky_view, clamp_sampler, uv, 0.0).rgb * mix(vec3f(1.0), SKY_TINT, uv.y), smoothstep(0.0, 0.06, ray.y));
}

// How fully mist hides the sky along a ray.
fn sky_mist(ray: vec3f) -> f32 {
    return 1.0 - exp(-frame.mist_per_m * MIST_SCALE_HEIGHT_M / max(ray.y, 1e-3));
}

// What the air between the eye and a point does to its light.
struct Air {
    transmittance: vec3f,
    in_scattered: vec3f,
}

// It changes slowly, so a large surface can take it from its vertices.
fn air_before(position: vec3f) -> Air {
    let offset = position - frame.eye.xyz;
    let distance_m = length(offset);
    let rise = max(offset.y / MIST_SCALE_HEIGHT_M, -60.0) + 1e-3;
    let mist_per_m = frame.mist_per_m * select((1.0 - exp(-rise)) / rise, 1.0, abs(rise) < 1e-3);
    let transmittance = exp(-distance_m * (frame.haze_per_m + mist_per_m));
    return Air(transmittance, haze_colour(offset / distance_m) * (1.0 - transmittance));
}

// The opaque light that reaches the eye.
fn seen_through(light: vec3f, air: Air) -> vec4f {
    return vec4f(light * air.transmittance + air.in_scattered, 1.0);
}

fn through_air(light: vec3f, position: vec3f) -> vec4f {
    return seen_through(light, air_before(position));
}
