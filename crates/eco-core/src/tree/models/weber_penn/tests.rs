use std::f32::consts::TAU;

use super::*;
use crate::tree::assertions::{assert_greater, assert_less, assert_near};
use crate::tree::{Detail, Look, Season, Shape, TreeMesh};

fn grow_tree(shape: &WeberPennShape) -> Skeleton {
    Skeleton::grow(&Shape::WeberPenn(shape.clone()), 1).unwrap()
}

/// A straight trunk of 10 m with these levels on it, and nothing random but small shifts of position.
fn straight_trunk(trunk: Level, levels: impl IntoIterator<Item = Level>) -> WeberPennShape {
    let trunk = Level { count: 1, length: 1.0, stance: Stance { down: 0.0, ..Stance::default() }, ..trunk };
    let leaves = Leaves { count: 0, ..Leaves::default() };
    WeberPennShape {
        scale: 10.0,
        bole: 0.2,
        attraction: 0.0,
        levels: [trunk].into_iter().chain(levels).collect(),
        leaves,
        ..WeberPennShape::default()
    }
}

fn stems(tree: &Skeleton, level: u32) -> Vec<&[Segment]> {
    tree.stems().map(|stem| &tree.segments[stem]).filter(|stem| stem[0].g == level).collect()
}

fn length_m(stem: &[Segment]) -> f32 {
    stem.iter().map(|segment| segment.length_m).sum()
}

#[test]
fn limbs_have_the_lengths_radii_and_angles_of_the_paper() {
    let stance = Stance { down: 60.0, down_gradient: 20.0, rotation: 140.0, ..Stance::default() };
    let shape = WeberPennShape {
        crown: CrownShape::Conical,
        ..straight_trunk(Level::default(), [Level { count: 40, length: 0.3, stance, ..Level::default() }])
    };
    let tree = grow_tree(&shape);
    let limbs = stems(&tree, 1);
    assert_eq!(limbs.len(), 40);
    for limb in &limbs {
        let depth = (10.0 - limb[0].base.y) / 8.0;
        let length = 10.0 * 0.3 * (0.2 + 0.8 * depth);
        assert!((0.0..1.0).contains(&depth), "{depth}");
        assert_near(length_m(limb), length, 1e-4);
        assert_near(limb[0].radius_m, (0.16 * (length / 10.0).powf(1.3)).min(0.16 * 0.8 * depth), 1e-5);
        assert_near(limb[0].heading().y.acos().to_degrees(), 40.0 + 40.0 * depth, 0.01);
    }
    for pair in limbs.windows(2) {
        assert_near(pair[1][0].heading().xz().angle_to(pair[0][0].heading().xz()).to_degrees(), 140.0, 0.01);
    }
}

#[test]
fn smooth_forks_keep_the_cross_section_of_an_unsplit_trunk() {
    let trunk = Level { segments: 5, splits: 0.7, taper: 0.0, ..Level::default() };
    let limbs = Level { count: 30, length: 0.9, ..Level::default() };
    let tree =
        grow_tree(&WeberPennShape { base_splits: 2, smooth_forks: true, ..straight_trunk(trunk, [limbs]) });
    let at_node = |node: u32| tree.segments.iter().filter(move |segment| segment.g == 0 && segment.w == node);
    assert_greater(at_node(4).count() as f32, 8.0);
    for node in 0..5 {
        assert_near(at_node(node).map(|segment| segment.radius_m.powi(2)).sum(), 0.16 * 0.16, 1e-6);
    }
    for limb in stems(&tree, 1) {
        assert!(limb[0].radius_m <= tree.segments[limb[0].parent.unwrap() as usize].radius_m);
    }
}

#[test]
fn a_curved_stem_is_an_arc_and_a_helical_one_winds_once() {
    let tip =
        |trunk: Level| grow_tree(&straight_trunk(Level { segments: 1000, ..trunk }, [])).segments[999].tip();
    // A half circle of 10 m spans 20/π; an S of two quarters rises and steps aside by as much.
    let half = tip(Level { curve: 180.0, ..Level::default() });
    let s = tip(Level { curve: 90.0, curve_back: -90.0, ..Level::default() });
    let span_m = 40.0 / TAU;
    assert_near(half.xz().length(), span_m, 0.03);
    assert_less(half.y.abs(), 0.03);
    assert_near(s.y, span_m, 0.03);
    assert_near(s.xz().length(), span_m, 0.03);
    assert_less(tip(Level { helix: 60.0, ..Level::default() }).distance(Vec3::Y * 5.0), 0.01);
}

#[test]
fn splits_are_diffused_and_forks_share_their_children() {
    let forked = |splits: f32, base_splits: u32| {
        grow_tree(&WeberPennShape {
            base_splits,
            bole: 0.0,
            ..straight_trunk(
                Level { segments: 5, splits, ..Level::default() },
                [Level { count: 90, ..Level::default() }],
            )
        })
    };
    assert_eq!(
        [forked(1.0, 0), forked(2.0, 0), forked(0.0, 3)]
            .map(|tree| (stems(&tree, 0).len(), stems(&tree, 1).len())),
        [(16, 90), (81, 90), (4, 90)]
    );
    // Exactly the requested fraction of the joints split.
    let tree = grow_tree(&straight_trunk(Level { segments: 24, splits: 0.3, ..Level::default() }, []));
    let forks = stems(&tree, 0).len() - 1;
    let joints = tree.segments.len() - stems(&tree, 0).len();
    assert_greater(forks, 100);
    assert!((forks as f32 - 0.3 * joints as f32).abs() <= 1.0, "{forks} of {joints} joints split");
}

#[test]
fn taper_gives_cylinders_cones_and_beads() {
    let radius = |taper: f32, along: f32| Level { taper, ..Level::default() }.radius_m(1.0, 10.0, along);
    assert_eq!(
        [radius(0.0, 0.5), radius(1.0, 0.5), radius(1.5, 0.5), radius(2.0, 0.5)],
        [1.0, 0.5, 0.75, 1.0]
    );
    assert_near(radius(3.0, 0.9), 1.0, 1e-5);
    assert_near(radius(3.0, 0.74), 0.917, 1e-3);
    assert_less(radius(3.0, 0.8), 0.11);
}

#[test]
fn pruning_keeps_branches_within_the_envelope_and_attraction_lifts_them() {
    let mut shape = WeberPennShape {
        envelope: Envelope {
            width: 0.2,
            peak: 0.5,
            lower_curve: 1.0,
            upper_curve: 1.0,
            ..Envelope::default()
        },
        ..WeberPennShape::default()
    };
    // Two cones, base to base, from 3.5 to 14 m.
    let tips_outside = |shape: &WeberPennShape| {
        grow_tree(shape)
            .segments
            .iter()
            .filter(|segment| {
                segment.g > 0
                    && segment.tip().xz().length() > 2.81 * (1.0 - (segment.tip().y - 8.75).abs() / 5.25)
            })
            .count()
    };
    assert_greater(tips_outside(&shape), 1000);
    shape.envelope.pruning = 1.0;
    assert_eq!(tips_outside(&shape), 0);
    assert_greater(grow_tree(&shape).segments.len(), 300);

    let rise = |attraction: f32| {
        stems(&grow_tree(&WeberPennShape { attraction, ..WeberPennShape::default() }), 2)
            .iter()
            .map(|stem| stem[stem.len() - 1].heading().y)
            .sum::<f32>()
    };
    assert_greater(rise(2.0), rise(0.0) + 100.0);
    assert_less(rise(-3.0), 0.0);
}

#[test]
fn leaves_stand_in_a_fan_or_crowd_toward_the_tip() {
    let mut shape = straight_trunk(Level::default(), []);
    shape.leaves = Leaves {
        count: 3,
        fan: true,
        bend: 0.0,
        stance: Stance { down: 0.0, rotation: 90.0, ..Stance::default() },
        ..Leaves::default()
    };
    let tree = grow_tree(&shape);
    for (leaf, angle) in tree.leaves.iter().zip([30.0, 0.0, 30.0]) {
        assert_greater(tree.stalk(leaf).y, 9.999);
        assert_near(leaf.direction.angle_between(Vec3::Y).to_degrees(), angle, 0.5);
    }

    // The mean of √u is 2/3.
    shape.leaves.count = 3000;
    shape.leaves.fan = false;
    shape.leaves.stance.spread = 0.5;
    shape.bole = 0.0;
    shape.levels[0].segments = 50;
    assert_near(grow_tree(&shape).dimensions().crown_centre.y, 20.0 / 3.0, 0.02);
}

#[test]
fn lower_levels_do_not_depend_on_higher_ones() {
    let whole = Shape::WeberPenn(WeberPennShape::default());
    let tips = |shape: &Shape| {
        Skeleton::grow(shape, 5)
            .unwrap()
            .segments
            .iter()
            .filter(|segment| segment.g < 2)
            .map(Segment::tip)
            .collect::<Vec<_>>()
    };
    assert_eq!(tips(&whole.up_to(2)), tips(&whole));
    assert_eq!(Skeleton::grow(&whole.up_to(2), 5).unwrap().measure().max_g, 1);
}

#[test]
fn lobe_depth_sets_the_range_of_the_trunk_radius() {
    let look = Look { lobes: 5, lobe_depth: 0.2, root_flare: 0.0, ..Look::default() };
    let mesh = TreeMesh::build(
        &grow_tree(&straight_trunk(Level::default(), [])),
        &look,
        Season::Summer,
        Detail::default(),
    );
    let radii: Vec<f32> = mesh
        .wood
        .vertices
        .iter()
        .map(|vertex| vertex.position())
        .filter(|position| position.y.abs() < 1e-4)
        .map(Vec3::length)
        .collect();
    assert_near(radii.iter().copied().fold(0.0, f32::max), 0.192, 1e-3);
    assert_near(radii.iter().copied().fold(1.0, f32::min), 0.128, 2e-3);
}

#[test]
fn a_tree_past_the_limits_is_refused() {
    let mut shape = WeberPennShape::default();
    shape.levels[0].splits = 100.0;
    shape.levels[0].segments = 1000;
    assert!(matches!(Skeleton::grow(&Shape::WeberPenn(shape), 1), Err(Error::Limit(_))));
}
