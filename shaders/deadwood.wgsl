// Snags, logs and stumps. Each is an instance of one procedural mesh of quads: a tapered trunk, the face at its end,
// a root plate, and dead branches that turn to the eye.

#import "atmosphere.wgsl"
#import "frame.wgsl"
#import "lighting.wgsl"
#import "random.wgsl"
#import "shadows.wgsl"
#import "sky_occlusion.wgsl"
#import "terrain_shadow.wgsl"

// The quads of the near mesh, and those of the far one, which starts at FAR_FIRST_QUAD. They match deadwood.rs.
const SIDES = 8u;
const RINGS = 4u;
const BRANCHES = 36u;
const FAR_SIDES = 3u;
const FAR_BRANCHES = 12u;
const FAR_FIRST_QUAD = 128u;

// The values of `Varyings::part`.
const TRUNK = 0u;
const END_FACE = 1u;
const ROOT_PLATE = 2u;
const BRANCH = 3u;

const GOLDEN_ANGLE = 2.39996;
const SOIL = vec3f(0.04, 0.028, 0.018);
const MOSS_ON_WOOD = vec3f(0.035, 0.05, 0.018);
const CUT_WOOD = vec3f(0.56, 0.4, 0.21);
const BROWN_FOLIAGE = vec3f(0.065, 0.032, 0.016);
const GREEN_FOLIAGE = vec3f(0.022, 0.042, 0.016);

// The side shoots along a branch that still has its foliage.
const SHOOTS = 17.0;

// `Piece` in deadwood.rs.
struct Piece {
    // The foot, and the radius there.
    @location(0) base_and_radius: vec4f,
    // From the foot to the tip, and the tip's radius over the foot's.
    @location(1) axis_and_taper: vec4f,
    // The albedo, and the ambient occlusion.
    @location(2) albedo_and_ao: vec4f,
    // The longest branch and the root plate's radius in metres, how far branches rise, and how far the middle is
    // lifted to follow the ground.
    @location(3) branch_plate_rise_lift: vec4f,
    // How mossy it is, how fresh its end face is, its foliage (0 none, 1 brown, 2 green), and a random number.
    @location(4) moss_cut_foliage_seed: vec4f,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // On the trunk, metres round and along it. On the other parts, across and outward from 0 to 1.
    @location(2) uv: vec2f,
    @location(3) @interpolate(flat) albedo_and_ao: vec4f,
    @location(4) @interpolate(flat) moss_cut_foliage_seed: vec4f,
    @location(5) @interpolate(flat) part: u32,
    @location(6) terrain_sun_visibility: f32,
}

fn centre_line(piece: Piece, along: f32) -> vec3f {
    let lift_m = piece.branch_plate_rise_lift.w * 4.0 * along * (1.0 - along);
    let axis = piece.axis_and_taper.xyz;
    // A log is crooked from side to side.
    let crook = vec3f(-axis.z, 0.0, axis.x) * (0.07 * along * (1.0 - along) * sin(9.0 * along + 40.0 * piece.moss_cut_foliage_seed.w));
    return piece.base_and_radius.xyz + axis * along + crook + vec3f(0.0, lift_m, 0.0);
}

// A direction at a right angle to the trunk.
fn outward(piece: Piece, angle: f32) -> vec3f {
    let axis = normalize(piece.axis_and_taper.xyz);
    let side = normalize(cross(axis, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(axis.y) > 0.9)));
    return side * cos(angle) + cross(axis, side) * sin(angle);
}

fn trunk_radius_m(piece: Piece, along: f32) -> f32 {
    let flare = 1.0 + 0.3 * exp(-along * length(piece.axis_and_taper.xyz) * 4.0);
    return piece.base_and_radius.w * mix(1.0, piece.axis_and_taper.w, along) * flare;
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, piece: Piece) -> Varyings {
    let is_far = index / 4u >= FAR_FIRST_QUAD;
    let quad = index / 4u % FAR_FIRST_QUAD;
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let sides = select(SIDES, FAR_SIDES, is_far);
    let rings = select(RINGS, 1u, is_far);
    let seed = i32(piece.moss_cut_foliage_seed.w * 65535.0);
    let axis = normalize(piece.axis_and_taper.xyz);
    let side = quad % sides + (index & 1u);
    let radial = outward(piece, TAU * f32(side) / f32(sides));
    let roughness = hash(vec2i(seed, i32(side % sides)));
    let band = quad / sides;

    var out: Varyings;
    out.uv = corner;
    if band < rings {
        // The rings crowd toward the foot, where the trunk flares.
        let ring = (f32(band) + corner.y) / f32(rings);
        let along = ring * ring * (0.4 + 0.6 * ring);
        out.part = TRUNK;
        out.normal = radial;
        out.position = centre_line(piece, along) + radial * trunk_radius_m(piece, along) * (0.94 + 0.12 * roughness.x);
        out.uv = vec2f(TAU * f32(side) / f32(sides) * piece.base_and_radius.w, along * length(piece.axis_and_taper.xyz));
    } else if band == rings {
        out.part = END_FACE;
        out.normal = axis;
        out.position = centre_line(piece, 1.0) + radial * trunk_radius_m(piece, 1.0) * (0.94 + 0.12 * roughness.x) * corner.y;
    } else if band < rings + 3u {
        // Two shallow cones, back to back. With no plate they close the foot.
        let facing = select(1.0, -1.0, band == rings + 1u);
        let plate_m = piece.branch_plate_rise_lift.y;
        let radius_m = max(plate_m * (0.7 + 0.5 * roughness.y), trunk_radius_m(piece, 0.0));
        out.part = ROOT_PLATE;
        out.uv.y = corner.y * sign(plate_m);
        out.normal = normalize(axis * facing + radial * 0.5 * corner.y);
        out.position = centre_line(piece, 0.0) + radial * radius_m * corner.y + axis * (facing * 0.35 * plate_m * (1.0 - corner.y));
    } else {
        let number = quad - (rings + 3u) * sides;
        let count = f32(select(BRANCHES, FAR_BRANCHES, is_far));
        let random = hash(vec2i(seed, 100 + i32(number)));
        let up_crown = (f32(number) + random.x) / count;
        let foliage = min(piece.moss_cut_foliage_seed.z, 1.0);
        let length_m = piece.branch_plate_rise_lift.x * (1.1 - 0.85 * up_crown) * mix(0.25 + random.y, 1.0, 0.5 * foliage);
        let rise = piece.branch_plate_rise_lift.z + 0.5 * (random.z - 0.5);
        let direction = normalize(outward(piece, f32(number) * GOLDEN_ANGLE + random.w) + axis * rise);
        let centre = centre_line(piece, 0.4 + 0.58 * up_crown) + direction * (length_m * corner.y);
        let across = normalize(cross(direction, toward_eye(centre)) + 1e-5);
        let bare_m = 0.03 * length_m * (1.0 - 0.8 * corner.y) * f32(BRANCHES) / count;
        let width_m = mix(bare_m, length_m * select(0.7, 1.2, is_far) * (1.0 - 0.6 * corner.y), foliage);
        out.part = BRANCH;
        out.normal = normalize(cross(across, direction) + vec3f(0.0, 0.6, 0.0));
        out.position = centre + across * ((corner.x - 0.5) * width_m);
    }
    out.clip = frame.clip_from_world * vec4f(out.position, 1.0);
    out.albedo_and_ao = piece.albedo_and_ao;
    out.moss_cut_foliage_seed = piece.moss_cut_foliage_seed;
    out.terrain_sun_visibility = terrain_sun_visibility(out.position);
    return out;
}

// A branch with foliage is cut out of its card as a herringbone of side shoots, each of its own length. A root
// plate has a ragged rim.
fn is_cut_out(in: Varyings) -> bool {
    let across = abs(in.uv.x - 0.5) * 2.0;
    let grain = textureSampleLevel(noise, repeat_sampler, in.uv * 1.7 + in.moss_cut_foliage_seed.w * 7.0, 0.0);
    let along = (in.uv.y - 0.3 * across) * SHOOTS + 0.6 * grain.b;
    let shoot_length = 0.35 + 0.65 * hash(vec2i(i32(floor(along)), i32(in.uv.x > 0.5))).x;
    let is_on_shoot = along > 0.0 && abs(fract(along) - 0.5) < 0.42 * (1.0 - pow(across / shoot_length, 3.0)) * (0.4 + grain.a);
    let clods = textureSampleLevel(noise, repeat_sampler, vec2f(in.position.x + in.position.z, in.position.y) * 0.22, 0.0);
    if in.part == ROOT_PLATE {
        return in.uv.y > 0.2 + 0.5 * (clods.a + clods.b);
    }
    return in.part == BRANCH && in.moss_cut_foliage_seed.z > 0.0 && !is_on_shoot && across > 0.025;
}

@fragment
fn deadwood(in: Varyings) -> @location(0) vec4f {
    let seed = in.moss_cut_foliage_seed.w * 13.0;
    let grain = textureSample(noise, repeat_sampler, in.uv * vec2f(0.9, 0.09) + seed);
    let patches = textureSample(noise, repeat_sampler, (in.position.xz + in.position.y) / 5.0);
    let flakes = textureSample(noise, repeat_sampler, in.uv * vec2f(2.3, 0.7) + seed);
    if is_cut_out(in) {
        discard;
    }
    let normal = normalize(in.normal + (flakes.gba - 0.5) * 1.1);
    // Dark bark is left in patches, and the bare wood is cracked along its grain.
    let bark = smoothstep(0.46, 0.52, 0.6 * grain.g + 0.4 * flakes.g);
    let wood = smoothstep(0.2, 0.5, grain.a) * (0.3 + 0.7 * grain.b);
    var albedo = in.albedo_and_ao.rgb * mix(vec3f(0.1 + 0.8 * wood), vec3f(0.6, 0.48, 0.38) * smoothstep(0.1, 0.8, flakes.a), bark);
    if in.part == END_FACE {
        let rings = 0.85 + 0.15 * sin(in.uv.y * 45.0);
        albedo = mix(albedo, CUT_WOOD * rings, in.moss_cut_foliage_seed.y * step(in.uv.y, 0.9));
    } else if in.part == ROOT_PLATE {
        albedo = SOIL * (0.3 + 1.4 * patches.a);
    } else if in.part == BRANCH && in.moss_cut_foliage_seed.z > 0.0 {
        albedo = mix(BROWN_FOLIAGE, GREEN_FOLIAGE, in.moss_cut_foliage_seed.z - 1.0) * (0.25 + patches.b) * (0.4 + in.uv.y);
    } else if in.part == BRANCH {
        albedo = in.albedo_and_ao.rgb;
    }
    let moss = smoothstep(0.9, 1.1, 0.7 * in.moss_cut_foliage_seed.x + 0.3 * normal.y + 1.3 * (patches.b - 0.38) + 0.5 * (flakes.b - 0.6));
    albedo = mix(albedo, MOSS_ON_WOOD * (0.2 + 1.4 * flakes.a), moss);
    let sun = saturate(in.terrain_sun_visibility) * sun_visibility(in.position, normal * 1.5 + frame.to_sun, false, in.clip.xy);
    let ao = ambient_occlusion(in.position, normal, 1.0, in.albedo_and_ao.a, in.clip.xy);
    return through_air(light_diffuse(albedo, normal, ao, sun), in.position);
}

@fragment
fn deadwood_shadow(in: Varyings) {
    if is_cut_out(in) {
        discard;
    }
}
