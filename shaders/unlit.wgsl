// Colours that must reach the screen as they are, to match a legend: false colours, overlays and highlights.

#import "frame.wgsl"
#import "tone_curve.wgsl"

// The opaque light that the tone mapping pass turns into `colour`.
fn unlit(colour: vec3f) -> vec4f {
    return vec4f(inverse_tone_curve(saturate(colour)) / frame.exposure, 1.0);
}
