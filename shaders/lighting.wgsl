// How surfaces and foliage reflect the sun, the sky and each other's light. An `ao` is the fraction of the sky that is
// visible, and `sun` the fraction of the sun.

#import "frame.wgsl"

// The share of the daylight that foliage passes on: at the edge of a crown, and deep under a closed canopy.
const EDGE_BOUNCE = vec3f(0.085, 0.105, 0.04);
const DEEP_BOUNCE = vec3f(0.03, 0.037, 0.017);

// The irradiance of open, level ground.
fn daylight() -> vec3f {
    return frame.ambient_up + frame.sunlight * frame.to_sun.y;
}

// The irradiance from all but the sun. Occluded directions give the light that has bounced off foliage.
fn ambient(normal: vec3f, ao: f32) -> vec3f {
    let pole = select(frame.ambient_down, frame.ambient_up, normal.y > 0.0);
    let open = mix(frame.ambient_side, pole, abs(normal.y)) + frame.ambient_sunward * dot(normal.xz, frame.sunward);
    return mix(daylight() * mix(DEEP_BOUNCE, EDGE_BOUNCE, ao), open, ao);
}

// Lambertian diffuse lighting.
fn light_diffuse(albedo: vec3f, normal: vec3f, ao: f32, sun: f32) -> vec3f {
    return albedo * (frame.sunlight * (sun * max(dot(normal, frame.to_sun), 0.0)) + ambient(normal, ao));
}

// Foliage lighting: wrap diffuse, translucency for backlit leaves, and a weak specular term.
fn light_foliage(albedo: vec3f, normal: vec3f, to_eye: vec3f, ao: f32, sun: f32) -> vec3f {
    let facing = dot(normal, frame.to_sun);
    let wrapped = saturate((facing + 0.35) / 1.35);
    let backlight = saturate(-dot(to_eye, frame.to_sun));
    let transmitted = albedo * vec3f(1.25, 1.2, 0.45);
    let specular = 0.016 * pow(saturate(dot(normal, normalize(to_eye + frame.to_sun))), 14.0);
    let direct = albedo * wrapped * 0.74 + transmitted * (0.06 + 0.5 * backlight * backlight) + specular;
    return frame.sunlight * direct * (sun * (0.6 + 0.4 * ao)) + albedo * ambient(normal, ao) + transmitted * 0.4 * ambient(-normal, ao);
}
