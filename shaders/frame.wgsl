// The uniform and the textures that every pass over a scene shares.

const TAU = 6.2831853;

// Whether a pipeline traces soft shadows and sky occlusion. The others use a fixed filter and baked occlusion.
override TRACED: bool = false;

// Whether a pipeline serves only the lit view, so that the compiler can leave out the others.
override ALWAYS_LIT: bool = false;

// `FrameUniform` in frame.rs.
struct Frame {
    // Mesa 22's software driver compiles some shaders anew for each value at a uniform's start, so that is constant.
    unused: vec4f,
    clip_from_world: mat4x4f,
    ray_from_clip: mat4x4f,
    // The eye's position, with w = 1; or the direction toward an eye at infinity, with w = 0.
    eye: vec4f,
    to_sun: vec3f,
    // The angle that a pixel of the finished picture spans.
    pixel_angle: f32,
    // Like all irradiance here it is divided by π, so an albedo times it is a radiance.
    sunlight: vec3f,
    // From 0 to TAU over one loop of the wind animation.
    wind_phase: f32,
    // The irradiance from sky and ground on surfaces that face up, sideways and down, and what one gains by facing
    // the sun's side.
    ambient_up: vec3f,
    // What the tone mapping pass multiplies all light by.
    exposure: f32,
    ambient_side: vec3f,
    // From 0 in the earlier year to 1 in the later.
    year_blend: f32,
    ambient_down: vec3f,
    shading: u32,
    ambient_sunward: vec3f,
    // Spring, summer, autumn or bare.
    season: u32,
    // The sky's radiance at the horizon: under the sun, at a right angle to it, and opposite it.
    horizon_sunward: vec3f,
    steady_wind: f32,
    horizon_side: vec3f,
    gusts: f32,
    horizon_opposite: vec3f,
    // 1 in the planar reflection pass.
    is_reflection: f32,
    // The air's extinction coefficient.
    haze_per_m: vec3f,
    // What sizes on screen are multiplied by to choose clusters.
    lod_cluster_scale: f32,
    // The viewpoint for LOD selection, and the focal length in pixels.
    lod_eye: vec3f,
    lod_focal_pixels: f32,
    // If not 0, the pixels that a metre is taken to span at any distance.
    lod_pixels_per_m: f32,
    // A forced LOD, from 0 to IMPOSTOR; or AUTO_LOD.
    forced_lod: u32,
    downwind: vec2f,
    // The unit vector along the ground toward the sun.
    sunward: vec2f,
    // The first sample of this tile, counted from the picture's centre, and the samples of the whole picture.
    tile_corner: vec2f,
    picture_size: vec2f,
    // The number of this pass among those that are averaged.
    pass_index: u32,
    // One over the tangent of half the vertical field of view.
    vertical_zoom: f32,
    // From x and z to a cell of `terrain_shadow`: a scale, then an offset.
    terrain_shadow_cells: vec4f,
    // The height in pixels from which each mesh LOD fades in.
    lod_mesh_pixels: vec4f,
    // The first and last highlighted branch order; 0 for Gravelius or 1 for Weibull; and the highest order.
    highlight: vec4f,
    ramp: array<vec4f, 5>,
    // Added to mip levels. Passes that are averaged can take finer ones than a single pass.
    mip_bias: f32,
    // The factor on the light that bounces into shade.
    bounce: f32,
    // From 0 in fair weather to 1 under a closed cover of cloud.
    cloud_cover: f32,
    // 1 if snow lies.
    snow: f32,
    // The mist's extinction coefficient at the eye's height.
    mist_per_m: f32,
    // How far from a single tree's trunk the lawn is worn to litter.
    litter_radius_m: f32,
    // How far the eye is under a closed canopy, from 0 to 1.
    under_canopy: f32,
    // `mip_bias` for a single tree's foliage.
    foliage_mip_bias: f32,
}

// The values of `Frame::shading`.
const LIT = 0u;
const UNLIT = 1u;
const WIREFRAME = 2u;
const BY_GRAVELIUS = 3u;
const BY_WEIBULL = 4u;
const SCHEMATIC = 5u;
const BY_LOD = 6u;
const BY_AGE = 7u;

// The values of `Frame::season` that shaders test for.
const AUTUMN = 2u;
const BARE = 3u;

// Alpha testing discards texels below this.
const ALPHA_CUTOFF = 0.5;

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var repeat_sampler: sampler;
@group(0) @binding(2) var clamp_sampler: sampler;
@group(0) @binding(3) var noise: texture_2d<f32>;
// Terrain shadows: the height up to which the terrain hides the sun.
@group(0) @binding(4) var terrain_shadow: texture_2d<f32>;
// The sky's radiance by azimuth and elevation.
@group(0) @binding(5) var sky_view: texture_2d<f32>;

fn shading() -> u32 {
    return select(frame.shading, LIT, ALWAYS_LIT);
}

fn ramp(t: f32) -> vec3f {
    let position = saturate(t) * 3.999;
    return mix(frame.ramp[u32(position)], frame.ramp[u32(position) + 1u], fract(position)).rgb;
}

fn toward_eye(position: vec3f) -> vec3f {
    return normalize(frame.eye.xyz - position * frame.eye.w);
}
