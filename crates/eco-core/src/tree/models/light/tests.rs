use glam::Vec3Swizzles;

use super::state::COLLAR_LENGTH;
use super::*;
use crate::tree::Shape;
use crate::tree::assertions::{assert_greater, assert_less};

fn young() -> LightShape {
    LightShape { years: 18, ..LightShape::default() }
}

fn grow_tree(shape: LightShape, seed: u64) -> Skeleton {
    Skeleton::grow(&Shape::Light(shape), seed).unwrap()
}

fn wall(east: f32, north: f32, width: f32, depth: f32) -> Obstacle {
    Obstacle { east, north, width, depth, height: 30.0, ..Obstacle::default() }
}

/// The shortest distance between two segments, by sampling one of them rather than by the closed form.
fn gap_m(a: &Segment, b: &Segment) -> f32 {
    let to_b =
        |point: Vec3| point.distance(b.at(((point - b.base).dot(b.heading()) / b.length_m).clamp(0.0, 1.0)));
    (0..=40).map(|step| to_b(a.at(step as f32 / 40.0))).fold(f32::MAX, f32::min)
}

#[test]
fn no_two_branches_cross() {
    for (seed, shape) in [
        (1, young()),
        (
            2,
            LightShape {
                clearance: 0.0,
                thickening: 5.0,
                wander: 1.5,
                rigidity: 0.3,
                shading: 0.04,
                years: 17,
                ..young()
            },
        ),
    ] {
        let segments = grow_tree(shape, seed).segments;
        let path_to_root = |index: usize| {
            std::iter::successors(Some(index), |&index| segments[index].parent.map(|parent| parent as usize))
                .collect::<Vec<_>>()
        };
        let mut near = 0;
        for (i, a) in segments.iter().enumerate() {
            for (j, b) in segments[..i]
                .iter()
                .enumerate()
                .filter(|(_, b)| a.base.distance(b.base) < a.length_m + b.length_m + 0.5)
            {
                let radii_m = a.radius_m + b.radius_m;
                let gap_m = gap_m(a, b);
                near += usize::from(gap_m < 0.2);
                if gap_m < 0.999 * radii_m {
                    // They may only be parts of one fork.
                    let path_a = path_to_root(i);
                    let path_b = path_to_root(j);
                    let between = path_a.iter().chain(&path_b).filter(|index| {
                        ![i, j].contains(index) && path_a.contains(index) != path_b.contains(index)
                    });
                    assert!(
                        between.map(|&index| segments[index].length_m).sum::<f32>()
                            <= COLLAR_LENGTH * radii_m,
                        "{i} and {j} are {gap_m} m apart"
                    );
                }
            }
        }
        assert_greater(segments.len(), 1500);
        assert_greater(near, segments.len());
    }
}

#[test]
fn the_crown_moves_with_the_sign_of_phototropism() {
    for seed in 1..=3 {
        let east_m = [-0.8, 0.0, 0.8].map(|phototropism| {
            grow_tree(
                LightShape {
                    phototropism,
                    sun: Sunlight { bearing: 90.0, elevation: 30.0, sky: 0.4 },
                    ..young()
                },
                seed,
            )
            .dimensions()
            .crown_centre
            .x
        });
        assert!(east_m[0] < -0.5, "{east_m:?}");
        assert!(east_m[0] < east_m[1] - 1.0, "{east_m:?}");
        assert!(east_m[2] > east_m[1] + 1.0, "{east_m:?}");
    }
}

#[test]
fn shade_slows_growth() {
    let under = |opacity: f32| {
        let roof = Obstacle {
            east: 0.0,
            bottom: 20.0,
            width: 500.0,
            depth: 500.0,
            height: 1.0,
            opacity,
            ..Obstacle::default()
        };
        grow_tree(LightShape { obstacles: vec![roof], ..young() }, 1)
    };
    let trees = [0.0, 0.4, 0.7].map(under);
    for pair in trees.windows(2) {
        let [light, dark] = [&pair[0], &pair[1]];
        assert_less(dark.measure().branch_length_m, 0.6 * light.measure().branch_length_m);
        assert_less(dark.measure().height_m, light.measure().height_m);
        assert_less(dark.trunk_radius_m(), light.trunk_radius_m());
    }
}

#[test]
fn a_tree_lifts_its_crown_in_a_stand_and_leans_out_at_the_edge() {
    let open = grow_tree(young(), 1).dimensions();
    let ring = (0..8).map(|step| glam::Vec2::from_angle(step as f32 * std::f32::consts::FRAC_PI_4) * 4.0);
    // The neighbours grow as fast as it does.
    let neighbours = |year: u8| {
        let crown =
            Obstacle { form: Form::Crown, width: 5.5, depth: 5.5, opacity: 0.6, ..Obstacle::default() };
        let height = 0.55 * f32::from(year);
        ring.clone()
            .map(|place| Obstacle { east: place.x, north: place.y, height, ..crown.clone() })
            .collect::<Vec<_>>()
    };
    let years: Vec<_> = (1..=18).map(neighbours).collect();
    let unpruned = young().simulate(1, &years).unwrap().finish(1, &years[17]).unwrap();
    let in_stand = unpruned.dimensions();
    assert!(in_stand.crown_base_m > open.crown_base_m + 2.0, "{in_stand:?}, {open:?}");
    // Self-pruning costs a greater share of the wood than of the leaves.
    let pruned = young().grow_among(1, &years).unwrap();
    let wood = pruned.measure().branch_length_m / unpruned.measure().branch_length_m;
    let leaves = pruned.leaves.len() as f32 / unpruned.leaves.len() as f32;
    assert!(wood < 0.99, "{wood}, {leaves}");
    assert!(leaves > wood, "{wood}, {leaves}");

    let [open, edge] = [vec![], vec![wall(1.5, 0.0, 1.0, 60.0)]]
        .map(|obstacles| grow_tree(LightShape { obstacles, ..LightShape::default() }, 1));
    let open = open.dimensions();
    assert!(
        edge.dimensions().crown_centre.x < open.crown_centre.x - 1.0,
        "{:?}, {open:?}",
        edge.dimensions()
    );
    edge.segments.iter().for_each(|segment| assert_less(segment.tip().x, 1.0));
}

#[test]
fn light_forming_and_the_minimum_sibling_angle_hold_at_every_fork() {
    let tree = grow_tree(
        LightShape { light_forming: 0.75, sun: Sunlight { bearing: 90.0, ..Sunlight::default() }, ..young() },
        1,
    );
    let sprouts = tree.segments.iter().filter(|segment| segment.parent.is_some() && !segment.continues);
    assert_greater(sprouts.clone().count(), 100);
    for sprout in sprouts {
        let from_sun = sprout.heading().xz().angle_to(glam::Vec2::X).abs();
        assert!(from_sun <= 45.1_f32.to_radians(), "{}° from the sun", from_sun.to_degrees());
        for sibling in tree.segments.iter().filter(|other| other.parent == sprout.parent && *other != sprout)
        {
            assert_greater(sibling.heading().angle_between(sprout.heading()).to_degrees(), 27.9);
        }
    }
}

#[test]
fn a_layer_of_leaves_dims_the_light_by_beers_law() {
    // Half a square metre of shade on each square metre, over one point that casts none.
    let mut points: Vec<Vec4> = (0..40_000_u16)
        .map(|n| Vec4::new(f32::from(n % 200) / 10.0 - 10.0, 8.0, f32::from(n / 200) / 10.0 - 10.0, 0.005))
        .collect();
    points.push(Vec4::Y);
    let light =
        shadow::light_at(&points, &Sunlight { bearing: 0.0, elevation: 90.0, sky: 0.0 }, &[], 1.0, 0.0);
    assert!((light[40_000].w - (-0.5_f32).exp()).abs() < 0.04, "{}", light[40_000]);
}

#[test]
fn a_wall_whose_end_is_in_line_with_the_trunk_does_not_stop_it() {
    let beside = grow_tree(LightShape { obstacles: vec![wall(4.0, 8.0, 1.0, 16.0)], ..young() }, 1);
    assert_greater(beside.measure().height_m, 0.9 * grow_tree(young(), 1).measure().height_m);
}

#[test]
fn later_years_do_not_move_earlier_growth() {
    let trunk = |years| {
        grow_tree(LightShape { years, ..young() }, 4)
            .segments
            .iter()
            .take(6)
            .map(Segment::tip)
            .collect::<Vec<_>>()
    };
    assert_eq!(trunk(10), trunk(18));
}
