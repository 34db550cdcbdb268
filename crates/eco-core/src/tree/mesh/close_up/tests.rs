use std::f32::consts::FRAC_1_SQRT_2;

use bytemuck::Zeroable;
use glam::Vec3A;

use super::*;
use crate::season::Season;
use crate::tree::mesh::tessellation::{MeshSlice, Ring, nearest_on_axis};
use crate::tree::mesh::vertex::SharedAttributes;
use crate::tree::{Detail, Look, Shape, Skeleton, StrandShape};

/// The rings of a tube of one radius, whose last point is its apex.
fn rings(points: &[[f32; 3]], radius_m: f32) -> Vec<Ring> {
    points
        .iter()
        .map(|&point| Ring { centre: point.into(), radius_m, flare: 0.0, segment: 0, along: 0.0 })
        .collect()
}

fn subdivided(rings: &[Ring], sides: usize, gnarl: f32) -> Patch {
    let mut vertices = vec![Vertex::zeroed(); (rings.len() - 1) * (sides + 1) + 1];
    let mut triangles = vec![[0; 3]; 2 * sides * (rings.len() - 1) - 2];
    let mut slice = MeshSlice { first: 0, vertices: &mut vertices, triangles: &mut triangles };
    slice.fill(rings, sides, |ring| ring.radius_m, |_| SharedAttributes::PLAIN);
    let tube = CoarseTube::new(&vertices, sides);
    Patch::new(&tube, &tube.tessellation(|_, _| 0.1 * rings[0].radius_m).unwrap(), gnarl)
}

#[test]
fn a_prism_becomes_the_cylinder_of_the_same_mean_width() {
    let patch = subdivided(&rings(&[[0.0; 3], [0.0, 1.0, 0.0], [0.0, 1.01, 0.0]], 0.1), 3, 0.0);
    // By Cauchy's formula, the mean width of a convex shape is its perimeter over pi.
    let width_m = 3.0 * 3.0_f32.sqrt() * 0.1 / std::f32::consts::PI;
    assert!(patch.sides > 50, "{} sides", patch.sides);
    for point in &patch.points {
        let radius_m = point.position.with_y(0.0).length();
        assert!((2.0 * radius_m / width_m - 1.0).abs() < 1e-3, "{radius_m} m at {}", point.position);
    }
}

#[test]
fn an_elbow_is_rounded_and_the_coarse_axis_stays_inside_the_wood() {
    let coarse = rings(&[[0.0; 3], [0.0, 0.5, 0.0], [0.4, 0.9, 0.0], [0.401, 0.901, 0.0]], 0.01);
    let smooth = subdivided(&coarse, 4, 0.0);
    let heading = |pair: &[coarse::Node]| (pair[1].centre - pair[0].centre).normalize();
    for three in smooth.rings.windows(3) {
        let turn = heading(three).angle_between(heading(&three[1..])).to_degrees();
        assert!(turn < 2.0, "it turns by {turn}° at {}", three[1].centre);
    }
    let gnarled = subdivided(&coarse, 4, 3.0);
    let shifts_m =
        gnarled.rings.iter().map(|ring| nearest_on_axis(&coarse, ring.centre).0.distance(ring.centre));
    let greatest_m = shifts_m.fold(0.0, f32::max);
    assert!((0.004..0.009).contains(&greatest_m), "the axis moved by {greatest_m} m");
}

#[test]
fn both_tubes_of_a_square_fork_lie_on_the_parabola_that_touches_them() {
    let parent = subdivided(&rings(&[[0.0; 3], [0.0, 2.0, 0.0], [0.0, 2.01, 0.0]], 0.3), 48, 0.0);
    let limb = subdivided(&rings(&[[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.01, 1.0, 0.0]], 0.05), 48, 0.0);
    let fork = Fork::new(&parent, &limb).unwrap();
    let width_m = fillet::WIDTH * 0.05 * FRAC_1_SQRT_2;
    for (patch, fork, own_axis) in [(&parent, fork, 0), (&limb, fork.seen_from_limb(), 1)] {
        let mut checked = 0;
        for (moved, start) in fillet::apply(patch, &[fork]).iter().zip(&patch.points) {
            // In the plane of the axes, the heights over the parent and over the limb.
            let heights_m = |point: Vec3A| {
                [point.with_y(0.0).length() - 0.3, (point - Vec3A::Y).with_x(0.0).length() - 0.05]
            };
            let over_other_m = heights_m(start.position)[1 - own_axis];
            if start.position.z.abs() < 0.02
                && start.position.x > 0.0
                && (0.0..0.9 * width_m).contains(&over_other_m)
            {
                let sum: f32 = heights_m(moved.position)
                    .map(|height_m| (height_m / width_m).max(0.0).sqrt())
                    .iter()
                    .sum();
                assert!((sum - 1.0).abs() < 0.05, "{sum} at {}", moved.position);
                checked += 1;
            }
        }
        assert!(checked > 3, "only {checked} points lay in the fillet");
    }
}

#[test]
fn only_near_wood_of_a_full_mesh_is_subdivided_and_within_the_limit() {
    let skeleton = Skeleton::grow(&Shape::Strand(StrandShape::default()), 1).unwrap();
    let look = Look { gnarl: 1.5, dead_stubs: 2.0, dead_twigs: 1.0, ..Look::default() };
    let build = |detail| TreeMesh::build(&skeleton, &look, Season::Summer, detail);
    let mesh = build(Detail::default());
    assert!(mesh.close_up_wood(|_, _| f32::INFINITY).is_none());
    assert!(build(Detail::new(Some(5000), 0)).close_up_wood(|_, _| 0.001).is_none());
    assert!(build(Detail { weld: true, ..Detail::default() }).close_up_wood(|_, _| 0.001).is_none());

    let wood = mesh.close_up_wood(|_, _| 1e-5).unwrap();
    let coarse = mesh.wood.vertices.len();
    assert!(
        (2 * coarse..=coarse + MAX_VERTICES).contains(&wood.vertices.len()),
        "{} vertices",
        wood.vertices.len()
    );
    assert!(wood.vertices.iter().all(|corner| corner.vertex.position().is_finite()));
    assert_eq!(wood.triangles.as_flattened().iter().max(), Some(&(wood.vertices.len() as u32 - 1)));
}
