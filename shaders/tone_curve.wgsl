// The filmic tone curve, with a toe for contrast and a long shoulder for sky and sunlit bark.

fn tone_curve(exposed_light: vec3f) -> vec3f {
    let x = max(exposed_light, vec3f(0.0));
    return x * (x + 0.035) / (x * (0.86 * x + 0.62) + 0.055);
}

fn inverse_tone_curve(colour: vec3f) -> vec3f {
    let a = 1.0 - 0.86 * colour;
    let b = 0.035 - 0.62 * colour;
    return (sqrt(b * b + 0.22 * a * colour) - b) / (2.0 * a);
}
