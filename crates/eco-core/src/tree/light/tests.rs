use glam::Vec3Swizzles;

use super::*;
use crate::tree::Shape;

fn young() -> LightShape {
    LightShape { years: 18, ..LightShape::default() }
}

fn grown(shape: LightShape, seed: u64) -> Skeleton {
    Skeleton::grow(&Shape::Light(shape), seed).unwrap()
}

fn wall(east: f32, north: f32, width: f32, depth: f32) -> Obstacle {
    Obstacle { east, north, width, depth, height: 30.0, ..Obstacle::default() }
}

/// The least distance between two segments, from many points on one and no closed form.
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
        let segments = grown(shape, seed).segments;
        let way_down = |index: usize| {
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
                let (radii_m, gap_m) = (a.radius_m + b.radius_m, gap_m(a, b));
                near += usize::from(gap_m < 0.2);
                if gap_m < 0.999 * radii_m {
                    // They may only be parts of one fork.
                    let (down_a, down_b) = (way_down(i), way_down(j));
                    let between = down_a.iter().chain(&down_b).filter(|index| {
                        ![i, j].contains(index) && down_a.contains(index) != down_b.contains(index)
                    });
                    assert!(
                        between.map(|&index| segments[index].length_m).sum::<f32>() <= COLLAR * radii_m,
                        "{i} and {j} are {gap_m} m apart"
                    );
                }
            }
        }
        assert!(segments.len() > 1500 && near > segments.len(), "{}", segments.len());
    }
}

#[test]
fn the_crown_moves_with_the_sign_of_phototropism() {
    for seed in 1..=3 {
        let east_m = [-0.8, 0.0, 0.8].map(|phototropism| {
            grown(
                LightShape {
                    phototropism,
                    sun: Sunlight { bearing: 90.0, elevation: 30.0, sky: 0.4 },
                    ..young()
                },
                seed,
            )
            .habit()
            .crown_centre
            .x
        });
        assert!(east_m[0] < -0.5 && east_m[0] < east_m[1] - 1.0 && east_m[2] > east_m[1] + 1.0, "{east_m:?}");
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
        grown(LightShape { obstacles: vec![roof], ..young() }, 1)
    };
    let trees = [0.0, 0.4, 0.7].map(under);
    for pair in trees.windows(2) {
        let [light, dark] = [&pair[0], &pair[1]].map(|tree| (tree.measure(), tree.trunk_radius_m()));
        assert!(
            dark.0.branch_length_m < 0.6 * light.0.branch_length_m
                && dark.0.height_m < light.0.height_m
                && dark.1 < light.1
        );
    }
}

#[test]
fn a_tree_lifts_its_crown_in_a_stand_and_leans_out_at_the_edge() {
    let open = grown(young(), 1).habit();
    let ring = (0..8).map(|step| glam::Vec2::from_angle(step as f32 * std::f32::consts::FRAC_PI_4) * 4.0);
    // The neighbours grow as fast as it does.
    let neighbours = |year: u8| {
        let (crown, height) = (
            Obstacle { form: Form::Crown, width: 5.5, depth: 5.5, opacity: 0.6, ..Obstacle::default() },
            0.55 * f32::from(year),
        );
        ring.clone()
            .map(|place| Obstacle { east: place.x, north: place.y, height, ..crown.clone() })
            .collect::<Vec<_>>()
    };
    let years: Vec<_> = (1..=18).map(neighbours).collect();
    let whole = young().live(1, &years).unwrap().finish(1, &years[17]).unwrap();
    let in_stand = whole.habit();
    assert!(in_stand.crown_base_m > open.crown_base_m + 2.0, "{in_stand:?}, {open:?}");
    // Self-pruning costs a greater share of the wood than of the leaves.
    let pruned = young().grow_among(1, &years).unwrap();
    let wood = pruned.measure().branch_length_m / whole.measure().branch_length_m;
    let leaves = pruned.leaves.len() as f32 / whole.leaves.len() as f32;
    assert!(wood < 0.99 && leaves > wood, "{wood}, {leaves}");

    let [open, edge] = [vec![], vec![wall(1.5, 0.0, 1.0, 60.0)]]
        .map(|obstacles| grown(LightShape { obstacles, ..LightShape::default() }, 1));
    let open = open.habit();
    assert!(edge.habit().crown_centre.x < open.crown_centre.x - 1.0, "{:?}, {open:?}", edge.habit());
    assert!(edge.segments.iter().all(|segment| segment.tip().x < 1.0));
}

#[test]
fn light_forming_and_the_least_angle_hold_at_every_fork() {
    let tree = grown(
        LightShape { light_forming: 0.75, sun: Sunlight { bearing: 90.0, ..Sunlight::default() }, ..young() },
        1,
    );
    let sprouts = tree.segments.iter().filter(|segment| segment.parent.is_some() && !segment.continues);
    assert!(
        sprouts.clone().count() > 100
            && sprouts
                .clone()
                .all(|sprout| sprout.heading().xz().angle_to(glam::Vec2::X).abs() <= 45.1_f32.to_radians())
    );
    let siblings = |sprout: &Segment| {
        tree.segments
            .iter()
            .filter(|other| other.parent == sprout.parent && *other != sprout)
            .all(|other| other.heading().angle_between(sprout.heading()).to_degrees() > 27.9)
    };
    assert!(sprouts.clone().all(siblings));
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
    let beside = grown(LightShape { obstacles: vec![wall(4.0, 8.0, 1.0, 16.0)], ..young() }, 1);
    assert!(beside.measure().height_m > 0.9 * grown(young(), 1).measure().height_m);
}

#[test]
fn an_earlier_year_is_the_same_tree() {
    let trunk = |years| {
        grown(LightShape { years, ..young() }, 4)
            .segments
            .iter()
            .take(6)
            .map(Segment::tip)
            .collect::<Vec<_>>()
    };
    assert_eq!(trunk(10), trunk(18));
}
