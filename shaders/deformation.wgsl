// Deforms a shape to the height, crown base, crown radius and trunk diameter of one tree of the calibrated
// model. It is the twin of `Deformation` in eco-core's tree/deformation.rs, which describes the method.

#import "frame.wgsl"

// Whether a pipeline deforms its instances. The others only scale them.
override DEFORMED: bool = false;

// These must match eco-core's tree/deformation.rs and tree/rest_shape.rs.
const MAX_BRANCH_THICKENING = 1.5;
const BURIED_DIAMETERS = 0.7;
const MAX_FOOT_SHARE = 0.6;
const BREAST_HEIGHT_M = 1.3;
const LOWEST_STUB_M = 1.8;

// `SIZE_RANGES_M` in instance.rs.
const SIZE_RANGES_M = vec4f(160.0, 160.0, 32.0, 24.0);

struct Proportions {
    height_m: f32,
    crown_base_m: f32,
    crown_radius_m: f32,
    trunk_diameter_m: f32,
}

// `RestShapeUniform` in tree_model.rs.
struct RestShape {
    proportions: Proportions,
    // Where the lowest branch leaves the trunk.
    fork: vec3f,
    // The height at which the root flare ends.
    foot_m: f32,
}

struct Deformation {
    rest: RestShape,
    tree: Proportions,
    // The factors on the crown's width, on its length, and on its leaves.
    width_scale: f32,
    length_scale: f32,
    leaf_scale: f32,
    // The factors on the trunk's diameter, at its foot and from the fork up.
    foot_girth: f32,
    crown_girth: f32,
    // The deformed heights of the top of the root flare, and of the fork.
    foot_m: f32,
    fork_m: f32,
}

fn unpack_sizes(packed: vec2u) -> vec4f {
    return vec4f(unpack2x16unorm(packed.x), unpack2x16unorm(packed.y)) * SIZE_RANGES_M;
}

// A tree's proportions at this instant, from its packed ones in this year (xy) and in the earlier year (zw).
fn blended_proportions(sizes: vec4u) -> Proportions {
    // A tree that is not yet born has no size, but must have finite scales.
    let sizes_m = max(mix(unpack_sizes(sizes.zw), unpack_sizes(sizes.xy), frame.year_blend), vec4f(2e-5, 1e-5, 1e-5, 1e-6));
    return Proportions(sizes_m.x, sizes_m.y, sizes_m.z, sizes_m.w);
}

fn crown_length_m(proportions: Proportions) -> f32 {
    return max(proportions.height_m - proportions.crown_base_m, 1e-6);
}

// The deformed height of a part of the crown.
fn crown_height_m(rest: Proportions, tree: Proportions, height_m: f32) -> f32 {
    let with_crown_m = tree.crown_base_m + (height_m - rest.crown_base_m) * crown_length_m(tree) / crown_length_m(rest);
    let with_bole_m = height_m * tree.crown_base_m / rest.crown_base_m;
    return select(with_crown_m, max(with_crown_m, with_bole_m), height_m < rest.crown_base_m);
}

fn deformation_of(rest: RestShape, sizes: vec4u) -> Deformation {
    let tree = blended_proportions(sizes);
    let width_scale = tree.crown_radius_m / rest.proportions.crown_radius_m;
    let length_scale = crown_length_m(tree) / crown_length_m(rest.proportions);
    let leaf_scale = pow(width_scale * width_scale * length_scale, 1.0 / 3.0);
    let fork_m = crown_height_m(rest.proportions, tree, rest.fork.y);
    let crown_share = (1.0 - fork_m / tree.height_m) / (1.0 - rest.fork.y / rest.proportions.height_m);
    let foot_girth = tree.trunk_diameter_m / rest.proportions.trunk_diameter_m;
    let crown_girth = foot_girth * sqrt(saturate(crown_share));
    let foot_m = min(rest.foot_m * foot_girth, min(MAX_FOOT_SHARE * fork_m, BREAST_HEIGHT_M));
    return Deformation(rest, tree, width_scale, length_scale, leaf_scale, foot_girth, crown_girth, foot_m, fork_m);
}

// Where a point of a branch or of the foliage goes.
fn crown_point(deformation: Deformation, point: vec3f) -> vec3f {
    let across = point.xz * deformation.width_scale;
    return vec3f(across.x, crown_height_m(deformation.rest.proportions, deformation.tree, point.y), across.y);
}

fn branch_girth(deformation: Deformation) -> f32 {
    return min(deformation.crown_girth, MAX_BRANCH_THICKENING * deformation.leaf_scale);
}

// How far a height of the rest shape is from the top of the root flare, at 0, to the fork, at 1.
fn up_the_bole(rest: RestShape, height_m: f32) -> f32 {
    return saturate((height_m - rest.foot_m) / (rest.fork.y - rest.foot_m));
}

// Where a point of the trunk's axis goes.
fn trunk_point(deformation: Deformation, point: vec3f) -> vec3f {
    let rest = deformation.rest;
    var moved = crown_point(deformation, point);
    if point.y <= 0.0 {
        moved.y = -BURIED_DIAMETERS * deformation.tree.trunk_diameter_m;
    } else if point.y < rest.foot_m {
        moved.y = point.y * deformation.foot_m / rest.foot_m;
    } else if point.y < rest.fork.y {
        moved.y = mix(deformation.foot_m, deformation.fork_m, up_the_bole(rest, point.y));
    }
    return moved;
}

// The factor on the trunk's radius, at a height of the rest shape.
fn trunk_girth(deformation: Deformation, rest_height_m: f32) -> f32 {
    return mix(deformation.foot_girth, deformation.crown_girth, up_the_bole(deformation.rest, rest_height_m));
}

// Where a point of a dead stub goes, which is at an `offset` from the stub's base.
fn stub_point(deformation: Deformation, share: f32, offset: vec3f) -> vec3f {
    let fork_m = deformation.fork_m;
    let height_m = mix(min(LOWEST_STUB_M, fork_m), fork_m, share);
    let across = deformation.rest.fork.xz * (deformation.width_scale * height_m / fork_m);
    return vec3f(across.x, height_m, across.y) + offset * (deformation.foot_girth * saturate(fork_m - LOWEST_STUB_M));
}
