use std::collections::HashMap;

use glam::Vec3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::tree::assertions::{assert_greater, assert_less, assert_near};

fn grow(shape: StrandShape, seed: u64) -> Skeleton {
    Skeleton::grow(&Shape::Strand(shape), seed).unwrap()
}

fn jittered() -> StrandShape {
    StrandShape { strands: 400, writhe: 15.0, variation: 0.6, flatness: 0.4, ..StrandShape::default() }
}

fn graphs(low: f32, high: f32) -> impl Strategy<Value = GraphPair> {
    let line = |end: f32, low: f32, high: f32| {
        prop::collection::vec((-1.0..end, low..high), 1..5).prop_map(|mut points| {
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            Polyline(points)
        })
    };
    (line(15.0, low, high), line(50.0, 0.0, 2.0)).prop_map(|(g, w)| GraphPair { g, w })
}

fn any_shape() -> impl Strategy<Value = StrandShape> {
    let scalars = (1..300_u32, 0.0..10_f32, 0.0..1_f32, 0.0..360_f32, 0.0..1_f32, 0..8_u32);
    let choices = (prop::sample::select(Arrangement::ALL), prop::sample::select(GroundRule::ALL));
    let varying = (
        graphs(0.0, 1.5),
        graphs(0.0, 180.0),
        graphs(-180.0, 180.0),
        graphs(0.0, 10.0),
        graphs(0.0, 10.0),
        graphs(0.0, 10.0),
    );
    (scalars, choices, varying).prop_map(|(scalars, choices, varying)| StrandShape {
        strands: scalars.0,
        trunk_length: scalars.1,
        straightness: scalars.2,
        twist: scalars.3,
        variation: scalars.4,
        writhe: 40.0 * scalars.4,
        flatness: scalars.2,
        rounding: scalars.4.max(0.5) - 0.5,
        outward: 30.0 * scalars.2,
        whorl: 1 + scalars.5 / 3,
        leaves_per_twig: scalars.5,
        leaf_arrangement: choices.0,
        ground: choices.1,
        strand_share: varying.0,
        fork_angle: varying.1,
        gravimorphism: varying.2,
        least_length_ratio: varying.3,
        greatest_length_ratio: varying.4,
        length_scale: varying.5,
        ..StrandShape::default()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn strands_are_conserved_for_any_parameters(shape in any_shape(), seed: u64) {
        let skeleton = grow(shape.clone(), seed);
        let segments = skeleton.segments();
        prop_assert_eq!(segments.len(), 2 * shape.strands as usize - 1);
        let strands = |segment: &Segment| (2.0 * segment.radius_m / shape.thickness).powi(2).round() as u32;
        let mut in_children = vec![0; segments.len()];
        for segment in &segments[1..] {
            in_children[segment.parent.unwrap() as usize] += strands(segment);
        }
        prop_assert_eq!(strands(&segments[0]), shape.strands);
        for (segment, in_children) in segments.iter().zip(in_children) {
            prop_assert_eq!(in_children, if strands(segment) == 1 { 0 } else { strands(segment) });
            prop_assert!(segment.tip().is_finite());
        }
    }

    #[test]
    fn any_tree_meshes_within_its_budget(shape in any_shape(), age in 0.0..1.2_f32, budget in 48..5000_u32, is_spray: bool, weld: bool) {
        let look = if is_spray { Look { spray: 6.0, gnarl: 1.0, dead_stubs: 2.0, dead_twigs: 1.0, ..Look::default() } } else { Look::default() };
        let mesh = TreeMesh::build(&grow(shape, 1).at_age(age), &look, Season::Summer, Detail { weld, ..Detail::new(Some(budget), 0) });
        prop_assert!(mesh.triangles() <= budget as usize, "{} triangles", mesh.triangles());
        for part in [&mesh.wood, &mesh.foliage_mesh()] {
            for vertex in &part.vertices {
                prop_assert!(vertex.position().is_finite(), "{vertex:?}");
                prop_assert!(vertex.uv().iter().all(|part| part.is_finite()), "{vertex:?}");
            }
            prop_assert!(part.indices.iter().all(|&index| (index as usize) < part.vertices.len()));
        }
    }
}

#[test]
fn a_polyline_interpolates_steps_and_keeps_its_ends() {
    let line = Polyline(vec![(1.0, 2.0), (3.0, 4.0), (3.0, 0.0), (5.0, 1.0)]);
    assert_eq!([0.0, 2.0, 3.0, 4.0, 57.0].map(|x| line.at(x)), [2.0, 3.0, 0.0, 0.5, 1.0]);
}

#[test]
fn a_fork_opens_by_its_angle_and_the_thinner_child_turns_more() {
    let shape = StrandShape {
        strands: 102,
        straightness: 0.0,
        fork_angle: GraphPair::constant(60.0),
        ..StrandShape::default()
    };
    let skeleton = grow(shape, 0);
    let children: Vec<Vec3> = skeleton
        .segments()
        .iter()
        .filter(|segment| segment.parent == Some(0))
        .map(Segment::heading)
        .collect();
    assert_near(children[0].angle_between(children[1]).to_degrees(), 60.0, 0.01);
    // 1 + 0.75 × 100 strands go on and 26 turn aside.
    assert_near(children[0].angle_between(Vec3::Y).to_degrees(), 60.0 * (26.0_f32 / 102.0).sqrt(), 0.01);
}

#[test]
fn each_arrangement_places_leaves_as_it_is_named() {
    let leaves = |leaf_arrangement| {
        grow(StrandShape { strands: 1, leaves_per_twig: 7, leaf_arrangement, ..StrandShape::default() }, 0)
            .leaves
    };
    let opposite =
        |a: &skeleton::Leaf, b: &skeleton::Leaf| (a.direction + b.direction).with_y(0.0).length() < 1e-5;
    for &arrangement in Arrangement::ALL {
        let odd = leaves(arrangement)[6];
        assert_eq!((odd.along, odd.direction), (1.0, Vec3::Y));
    }
    for pair in leaves(Arrangement::Stacked)[..6].chunks(2) {
        assert_eq!(pair[0].along, pair[1].along);
        assert!(opposite(&pair[0], &pair[1]), "{pair:?}");
        assert_less(pair[0].direction.y.abs(), 1e-5);
    }
    for alternate in [Arrangement::Staggered, Arrangement::Coniferous] {
        for pair in leaves(alternate)[..6].windows(2) {
            assert_less(pair[0].along, pair[1].along);
            assert!(opposite(&pair[0], &pair[1]), "{pair:?}");
        }
    }
    assert_less(leaves(Arrangement::Coniferous)[0].direction.angle_between(Vec3::Y), 45_f32.to_radians());
    for pair in leaves(Arrangement::Spiral)[..6].windows(2) {
        assert_less(pair[0].along, pair[1].along);
        assert!(!opposite(&pair[0], &pair[1]), "{pair:?}");
    }
    for leaf in leaves(Arrangement::Bunched) {
        assert_eq!(leaf.along, 1.0);
    }
}

#[test]
fn seeds_matter_only_with_jitter() {
    assert_eq!(grow(StrandShape::default(), 1), grow(StrandShape::default(), 2));
    assert_eq!(grow(jittered(), 1), grow(jittered(), 1));
    assert_ne!(grow(jittered(), 1).measure().height_m, grow(jittered(), 2).measure().height_m);
}

#[test]
fn the_ground_rules_keep_a_weeping_tree_above_the_soil() {
    let weeping = |ground| {
        grow(
            StrandShape { trunk_length: 1.0, gravimorphism: GraphPair::constant(70.0), ground, ..jittered() },
            3,
        )
        .measure()
    };
    assert_less(weeping(GroundRule::Ignore).lowest_m, -2.0);
    assert_greater(weeping(GroundRule::End).lowest_m, 0.29);
    assert_greater(weeping(GroundRule::Lie).lowest_m, 0.29);
    assert_less(weeping(GroundRule::End).branch_length_m, 0.9 * weeping(GroundRule::Lie).branch_length_m);
}

#[test]
fn strands_grow_as_the_square_of_age_and_height_in_proportion() {
    let mature = grow(StrandShape::default(), 0);
    for age in [0.2, 0.5, 0.8] {
        let young = mature.at_age(age);
        let stems = young.measure().stems;
        assert!((stems as f32 - age * age * 1000.0).abs() <= 1.0, "{stems} stems at age {age}");
        assert_near(young.measure().height_m / mature.measure().height_m, age, 1e-3);
        assert_near(young.segments()[0].radius_m / mature.segments()[0].radius_m, age, 1e-6);
    }
}

#[test]
fn growth_is_continuous_in_age() {
    const STEPS: usize = 500;
    let mature = grow(jittered(), 5);
    let height_m = mature.measure().height_m;
    let sizes = |tree: &Skeleton| {
        tree.leaves.iter().map(|leaf| (leaf.rank.to_bits(), leaf.size_m)).collect::<HashMap<_, _>>()
    };
    let mut before = mature.at_age(0.0);
    for step in 1..=STEPS {
        let now = mature.at_age(step as f32 / STEPS as f32);
        let moved_m = now
            .segments()
            .iter()
            .zip(before.segments())
            .map(|(a, b)| a.tip().distance(b.tip()))
            .fold(0.0, f32::max);
        assert!(moved_m < 5.0 * height_m / STEPS as f32, "a tip moved {moved_m} m at step {step}");
        let earlier = sizes(&before);
        for (leaf, size_m) in sizes(&now) {
            assert_near(size_m, *earlier.get(&leaf).unwrap_or(&0.0), 0.01);
        }
        before = now;
    }
}

#[test]
fn a_crowded_tree_keeps_its_height_and_lifts_a_narrower_crown() {
    let open = grow(jittered(), 1);
    let before = open.measure();
    let after = open.crowded(0.5 * open.measure().reach_m).measure();
    assert_near(after.height_m, before.height_m, 1e-3);
    assert_less(after.reach_m, 0.7 * before.reach_m);
    assert_greater(after.lowest_m, before.lowest_m + 2.0);
    assert_near(open.crowded(100.0).measure().reach_m, before.reach_m, 1e-3);
}

#[test]
fn wood_is_watertight_and_faces_outward_at_every_lod() {
    let skeleton = grow(jittered(), 2);
    for level in 0..4 {
        // Under full foliage, coarse wood is not thickened, so its volume can be checked.
        let wood = TreeMesh::build(
            &skeleton,
            &Look { spray: 8.0, ..Look::default() },
            Season::Summer,
            Detail::new(None, level),
        )
        .wood;
        let mut edges = HashMap::new();
        let mut volume = 0.0;
        for corners in wood.indices.as_chunks::<3>().0 {
            let [a, b, c] = corners.map(|index| wood.vertices[index as usize].position());
            volume += f64::from(a.dot((b - a).cross(c - a))) / 6.0;
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *edges.entry([from, to].map(|end| end.to_array().map(f32::to_bits))).or_insert(0) += 1;
            }
        }
        assert!(
            edges.iter().all(|(&[from, to], count)| edges.get(&[to, from]) == Some(count)),
            "level {level} is open"
        );
        let cylinders: f32 = skeleton
            .segments()
            .iter()
            .map(|segment| std::f32::consts::PI * segment.radius_m.powi(2) * segment.length_m)
            .sum();
        let min_ratio = if level == 0 { 0.9 } else { 0.3 };
        assert!(
            (min_ratio..1.4).contains(&(volume / f64::from(cylinders))),
            "level {level} holds {volume} m³ of {cylinders}"
        );
    }
}

#[test]
fn deciduous_foliage_changes_with_the_season_and_evergreen_does_not() {
    let look = Look { spray: 5.0, ..Look::default() };
    let card = |look: &Look, season| Textures::paint(look, season, None, None).leaf;
    let area = |season| card(&look, season).pixels().iter().filter(|pixel| pixel[3] > 127).count();
    let [summer_red, summer_green, _] = card(&look, Season::Summer).mean_colour();
    let [autumn_red, autumn_green, _] = card(&look, Season::Autumn).mean_colour();
    assert_greater(summer_green, summer_red);
    assert_greater(autumn_red, autumn_green);
    assert_less(area(Season::Bare) * 4, area(Season::Spring));
    assert_less(area(Season::Spring), area(Season::Summer));
    let evergreen = Look { evergreen: true, ..look };
    assert_eq!(card(&evergreen, Season::Bare), card(&evergreen, Season::Summer));
    assert_eq!(
        TreeMesh::build(&grow(jittered(), 0), &Look::default(), Season::Bare, Detail::default())
            .foliage_mesh()
            .triangles(),
        0
    );
}

#[test]
fn a_less_dense_spray_has_fewer_leaves() {
    let leaves = |spray_density| {
        let textures = Textures::paint_sized(
            &Look { spray: 9.0, spray_density, ..Look::default() },
            Season::Summer,
            Textures::DRAFT_SIZE,
            None,
            None,
        );
        textures
            .spray_parts
            .variants
            .iter()
            .flatten()
            .filter(|part| part.kind == spray_atlas::PartKind::Leaf)
            .count() as f32
    };
    assert_near(leaves(0.5) / leaves(1.0), 0.45, 0.2);
}

#[test]
fn a_leaf_photographed_on_white_is_chroma_keyed() {
    let photograph = crate::Picture::from_fn(20, 40, |x, _| {
        if (5..15).contains(&x) { [40, 120, 30, 255] } else { [250, 252, 250, 255] }
    });
    let card = Textures::paint(&Look::default(), Season::Summer, None, Some(photograph)).leaf;
    assert_eq!(card.pixels().iter().filter(|pixel| pixel[3] == 255).count(), 10 * 40);
    assert_eq!(card.pixel(20, 39), [40, 120, 30, 255]);
}

#[test]
fn values_past_the_limits_are_refused_by_name() {
    for (shape, expected) in [
        (StrandShape { strands: 0, ..jittered() }, "`strands` is 0"),
        (StrandShape { thickness: f32::NAN, ..jittered() }, "`thickness` is NaN"),
        (StrandShape { strands: 1_000_000, leaves_per_twig: 30, ..jittered() }, "30000000 leaves"),
        (
            StrandShape { fork_angle: GraphPair::over_g(&[(2.0, 1.0), (1.0, 1.0)]), ..jittered() },
            "`fork_angle.g`",
        ),
    ] {
        let message = Skeleton::grow(&Shape::Strand(shape), 0).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn every_model_grows_smoothly_meshes_within_a_budget_and_is_the_same_on_any_threads() {
    // A plant of components has no leaf cards and grows by its own schedule; tests/components.rs checks it.
    for shape in Shape::kinds()
        .into_iter()
        .filter(|shape| !matches!(shape, Shape::Components(_)))
        .map(|shape| if matches!(shape, Shape::Light(_)) { shape.up_to(16) } else { shape })
    {
        let build = || {
            Skeleton::grow(&shape, 3)
                .map(|tree| {
                    (TreeMesh::build(&tree, &Look::default(), Season::Summer, Detail::default()), tree)
                })
                .unwrap()
        };
        let [(mesh, tree), other] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(build)
        });
        let model = shape.describe()[0];
        assert!(mesh == other.0, "{model}: the mesh depends on the threads");
        assert!(tree == other.1, "{model}: the skeleton depends on the threads");
        assert!(mesh.foliage.len() > 100, "{model}: {} cards", mesh.foliage.len());
        let triangles =
            TreeMesh::build(&tree, &Look::default(), Season::Summer, Detail::new(Some(3000), 0)).triangles();
        assert!((1500..=3000).contains(&triangles), "{model}: {triangles} triangles");

        let height_m = tree.measure().height_m;
        let ages: Vec<Skeleton> = (20..=200).map(|step| tree.at_age(step as f32 / 200.0)).collect();
        for pair in ages.windows(2) {
            let jump_m = pair[0]
                .segments
                .iter()
                .zip(&pair[1].segments)
                .map(|(before, after)| before.tip().distance(after.tip()))
                .fold(0.0, f32::max);
            assert!(jump_m < 0.03 * height_m, "{model}: {jump_m} m at {}", pair[1].age);
        }
        assert_near(tree.at_age(0.5).measure().height_m / height_m, 0.5, 0.02);
    }
}

/// Checks the packed cards, which are built in parallel, against a direct calculation.
#[test]
fn each_card_stands_on_its_stalk_and_points_along_its_leaf() {
    let tree = grow(jittered(), 2);
    let cards = |spray| {
        TreeMesh::build(&tree, &Look { spray, ..Look::default() }, Season::Summer, Detail::default()).foliage
    };
    let [quads, sprays] = [1.5, 4.0].map(cards);
    assert_eq!([quads.len(), sprays.len()], [tree.leaves.len(); 2]);
    for ((quad, spray), leaf) in quads.iter().zip(&sprays).zip(&tree.leaves) {
        let segment = &tree.segments[leaf.segment as usize];
        let foot = segment.base + segment.frame * Vec3::Y * segment.length_m * leaf.along;
        let [left, right, above, _] = quad.corners().map(|corner| corner.position());
        assert_less(left.midpoint(right).distance(foot), 1e-3);
        assert_less((above - left).distance(leaf.direction * 1.5 * leaf.size_m), 1e-3);
        assert_less((right - left).dot(leaf.direction).abs(), 1e-3);

        let [left, stalk, tip, right] = spray.corners().map(|corner| corner.position());
        assert_less(stalk.distance(foot), 1e-3);
        assert_less((tip - stalk).distance(leaf.direction * 4.0 * leaf.size_m), 1e-3);
        assert_less((right - left).dot(leaf.direction).abs(), 1e-3);
        let halves = [(stalk - left).cross(tip - left), (stalk - tip).cross(right - tip)];
        assert_greater(halves[0].angle_between(halves[1]).to_degrees(), 40.0);
    }
}

#[test]
fn branches_that_avoid_the_ground_form_no_shelf() {
    // The largest share of the tips that lie within one centimetre of height.
    let shelf = |ground| {
        let shape = StrandShape {
            trunk_length: 2.0,
            gravimorphism: GraphPair::constant(50.0),
            clearance: 1.0,
            ground,
            ..jittered()
        };
        let tree = grow(shape, 3);
        assert_greater(tree.measure().lowest_m, 0.59);
        let mut counts = HashMap::<i32, usize>::new();
        tree.segments
            .iter()
            .for_each(|segment| *counts.entry((100.0 * segment.tip().y).round() as i32).or_default() += 1);
        counts.into_values().max().unwrap() as f32 / tree.segments.len() as f32
    };
    assert_greater(shelf(GroundRule::Lie), 0.2);
    assert_less(shelf(GroundRule::Avoid), 0.03);
}

#[test]
fn rounding_evens_a_crown_and_keeps_its_segments_joined() {
    // The greatest reach in any of eight compass directions over the least, summed over five trees.
    let unevenness = |rounding| {
        let of_tree = |seed| {
            let tree = grow(
                StrandShape {
                    rounding,
                    length_power: 0.25,
                    least_length_ratio: GraphPair::constant(0.0),
                    ..jittered()
                },
                seed,
            );
            for segment in &tree.segments[1..] {
                assert_less(
                    segment.base.distance(tree.segments[segment.parent.unwrap() as usize].tip()),
                    1e-4,
                );
            }
            let reaches = (0..8).map(|step| {
                let direction =
                    glam::Quat::from_rotation_y(step as f32 * std::f32::consts::FRAC_PI_4) * Vec3::X;
                tree.segments.iter().map(|segment| segment.tip().dot(direction)).fold(0.0, f32::max)
            });
            reaches.clone().fold(0.0, f32::max) / reaches.fold(f32::MAX, f32::min) - 1.0
        };
        (1..=5).map(of_tree).sum::<f32>()
    };
    assert_less(unevenness(1.0), 0.7 * unevenness(0.0));
}
