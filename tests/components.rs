//! Plants made of components: their geometry against closed forms, their continuity, and bad graphs.

use std::collections::HashMap;
use std::f32::consts::{PI, TAU};

use eco_core::tree::components::{ComponentGraph, Part};
use eco_core::tree::{Detail, Season, Shape, TreeMesh};
use eco_io::{presets, species};
use glam::{Vec3, Vec3Swizzles};

use crate::program::{Folder, assert_says};

const HERBS: [&str; 3] = ["sunflower", "foxglove", "reed"];

/// A species whose root bears the component "a".
fn text(components: &str) -> String {
    format!(r#"(version: 2, shape: Components(children: [(to: "a")], components: [{components}]))"#)
}

fn parse(text: &str) -> eco_core::Species {
    species::read(&Folder::new().write("plant.ron", text)).unwrap()
}

fn graph(components: &str) -> ComponentGraph {
    let Shape::Components(graph) = parse(&text(components)).shape else { unreachable!() };
    graph
}

fn of_component(parts: Vec<Part>, component: usize) -> Vec<Part> {
    parts.into_iter().filter(|part| part.component as usize == component).collect()
}

/// Vogel (1979): floret n stands at n times the golden angle, at a radius that grows as the root of n. Its nearest
/// neighbours then differ from it in number by Fibonacci numbers, which are the counts of the visible spirals.
#[test]
fn the_sunflowers_florets_stand_in_fibonacci_spirals() {
    let Shape::Components(graph) = presets::species("sunflower").unwrap().shape else { panic!() };
    let parts = graph.parts(1, 1.0);
    let head = of_component(parts.clone(), graph.find("receptacle").unwrap())[0].at(1.0);
    let florets = of_component(parts, graph.find("floret").unwrap());
    let places: Vec<_> =
        florets.iter().map(|floret| (head.1.conjugate() * (floret.base - head.0)).zx()).collect();
    assert_eq!(places.len(), 610);

    let golden_angle = PI * (3.0 - 5.0_f32.sqrt());
    for pair in places.windows(2) {
        let turn = pair[0].angle_to(pair[1]).rem_euclid(TAU);
        assert!((turn - golden_angle).abs() < 1e-3, "{}°", turn.to_degrees());
    }
    assert!((places[400].length() / places[100].length() - 2.0).abs() < 0.03);

    let mut steps_by_ring = [0, 0].map(|_| HashMap::<usize, u32>::new());
    for (number, place) in places.iter().enumerate().take(520).skip(20) {
        let others = places.iter().enumerate().filter(|(other, _)| *other != number);
        let nearest = others.min_by(|a, b| a.1.distance(*place).total_cmp(&b.1.distance(*place))).unwrap().0;
        let step = nearest.abs_diff(number);
        assert!([8, 13, 21, 34, 55, 89].contains(&step), "floret {number} is nearest to {nearest}");
        *steps_by_ring[usize::from(number > 150)].entry(step).or_default() += 1;
    }
    let [inner, outer] = steps_by_ring.map(|steps| steps.into_iter().max_by_key(|step| step.1).unwrap().0);
    assert!(inner < outer, "{inner} spirals near the middle and {outer} near the rim");
}

#[test]
fn a_curved_stem_is_a_circular_arc_and_its_child_grows_from_its_tip() {
    let graph = graph(
        r#"(name: "a", kind: Stem(length: 2, curve: 90), children: [(to: "b")]), (name: "b", kind: Stem(length: 1))"#,
    );
    let parts = graph.parts(1, 1.0);
    let radius_m = 2.0 / (PI / 2.0);
    assert!(parts[1].base.distance(Vec3::new(0.0, radius_m, radius_m)) < 1e-5);
    assert!(parts[1].at(1.0).0.distance(Vec3::new(0.0, radius_m, radius_m + 1.0)) < 1e-5);
}

#[test]
fn a_round_body_has_the_volume_of_a_ball_and_faces_outward() {
    let circle: Vec<_> = (0..=40)
        .map(|step| step as f32 * PI / 40.0)
        .map(|angle| (0.5 - 0.5 * angle.cos(), angle.sin().max(0.0)))
        .collect();
    let ball = parse(&text(&format!(r#"(name: "a", kind: Body(length: 2, width: 2, outline: {circle:?}))"#)));
    let tree = TreeMesh::build(&ball.skeleton(1).unwrap(), &ball.look, Season::Summer, Detail::default());
    let mesh = &tree.organs.meshes()[0].1;
    let corners = mesh
        .indices
        .as_chunks::<3>()
        .0
        .iter()
        .map(|corners| corners.map(|index| mesh.vertices[index as usize].position()));
    let volume_m3: f32 = corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum();
    // A polyhedron lies inside its ball.
    assert!((0.9..1.0).contains(&(volume_m3 / (4.0 / 3.0 * PI))), "{volume_m3}");
    for vertex in &mesh.vertices {
        assert!(vertex.normal().dot((vertex.position() - Vec3::Y).normalize()) > 0.97, "{vertex:?}");
    }
}

#[test]
fn recursion_inherits_from_the_nearest_value_and_stops_at_its_depth() {
    let graph = graph(
        r#"(name: "a", kind: Whorl(count: 1, spread: 0), values: {"size": 8}, children: [(to: "stem")]),
        (name: "stem", kind: Stem(length: (value: 1, times: "size")), children: [(to: "fork", depth: 3)]),
        (name: "fork", kind: Whorl(count: 2), values: {"size": (value: 0.5, times: "parent_length")}, children: [(to: "stem")])"#,
    );
    let parts = graph.parts(1, 1.0);
    assert_eq!(parts.len(), 15);
    for (length_m, count) in [(8.0, 1), (4.0, 2), (2.0, 4), (1.0, 8)] {
        assert_eq!(parts.iter().filter(|part| part.length_m == length_m).count(), count);
    }
}

#[test]
fn variation_is_uniform_and_drawn_at_each_use_or_once_a_plant() {
    let graph = graph(
        r#"(name: "a", kind: Whorl(count: 4000), children: [(to: "b")]),
        (name: "b", kind: Blade(length: (value: 2, variation: 1), width: (value: 2, variation: 1, once: true)))"#,
    );
    let parts = graph.parts(1, 1.0);
    let mean = |of: &dyn Fn(f32) -> f32| parts.iter().map(|part| of(part.length_m)).sum::<f32>() / 4000.0;
    assert!((mean(&|length_m| length_m) - 2.0).abs() < 0.03);
    assert!((mean(&|length_m| (length_m - 2.0).powi(2)) - 1.0 / 3.0).abs() < 0.02);
    assert!(parts.iter().all(|part| part.width_m == parts[0].width_m));
    assert_ne!(graph.parts(2, 1.0)[0].width_m, parts[0].width_m);
}

#[test]
fn a_plant_is_the_same_however_its_age_is_reached() {
    for name in HERBS {
        let mature = presets::species(name).unwrap().skeleton(4).unwrap();
        let direct = mature.at_age(0.6);
        for by_way_of in [0.0, 0.3, 0.9] {
            assert!(mature.at_age(by_way_of).at_age(0.6) == direct, "{name} by way of {by_way_of}");
        }
        assert!(mature.at_age(0.3).at_age(1.0) == mature, "{name}");
        assert!(direct.parts().count() > 20, "{name}");
    }
}

/// A jump would stay as large when the step is made smaller; a smooth change shrinks with it.
#[test]
fn nothing_jumps_between_events() {
    let herbs = HERBS.map(|name| match presets::species(name).unwrap().shape {
        Shape::Components(graph) => (name, graph),
        _ => panic!("{name}"),
    });
    let organs = ["cherry", "apple", "rowan", "birch", "pine"]
        .map(|name| (name, presets::species(name).unwrap().organs.remove(0).graph));
    for (name, graph) in herbs.into_iter().chain(organs) {
        // For each component, the sums of its parts' areas and of their tips weighted by area.
        let moments = |time: f32| {
            let mut sums = vec![glam::DVec4::ZERO; graph.components.len()];
            for part in graph.parts(1, time) {
                sums[part.component as usize] +=
                    part.at(1.0).0.extend(1.0).as_dvec4() * f64::from(part.length_m * part.width_m);
            }
            sums
        };
        let fine: Vec<_> = (0..=600).map(|step| moments(step as f32 / 600.0)).collect();
        for (index, component) in graph.components.iter().enumerate() {
            let largest_change = |stride: usize| {
                fine.iter()
                    .zip(&fine[stride..])
                    .map(|(from, to)| from[index].distance(to[index]))
                    .fold(0.0, f64::max)
            };
            assert!(largest_change(1) <= 0.4 * largest_change(4), "{name}'s {}", component.name);
        }
    }
}

#[test]
fn shaping_scales_a_plants_parts_at_every_age() {
    let mut sunflower = presets::species("sunflower").unwrap();
    let height_m = |species: &eco_core::Species, age| {
        let skeleton = species.skeleton(1).unwrap().at_age(age);
        TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::default()).bounds().1.y
    };
    let young_share = height_m(&sunflower, 0.4) / height_m(&sunflower, 1.0);
    sunflower.shaping.size.height = Some(4.0);
    assert!((height_m(&sunflower, 1.0) - 4.0).abs() < 0.08);
    assert!((height_m(&sunflower, 0.4) / 4.0 - young_share).abs() < 0.03);
}

#[test]
fn bad_graphs_are_refused_and_name_the_component() {
    let folder = Folder::new();
    for (components, words) in [
        (
            r#"(name: "a", kind: Stem(), children: [(to: "bud")]), (name: "bud", kind: Body(), children: [(to: "a")])"#,
            &["without end", "a > bud > a", "depth"][..],
        ),
        (
            r#"(name: "a", kind: Whorl(count: 1000), children: [(to: "b")]), (name: "b", kind: Spiral(count: 1000), children: [(to: "seed")]), (name: "seed", kind: Body())"#,
            &["seed", "too often"],
        ),
        (
            r#"(name: "a", kind: Stem(), children: [(to: "twig")]), (name: "twig", kind: Stem(), children: [(to: "twig", depth: 40), (to: "twig", slot: Base, depth: 40)])"#,
            &["twig", "too often"],
        ),
        (r#"(name: "a", kind: Stem(), children: [(to: "a", depth: 4000000000)])"#, &["shape.a", "depth"]),
        (
            r#"(name: "a", kind: Stem(), children: [(to: "petl")]), (name: "petal", kind: Blade())"#,
            &["petl", "`petal`"],
        ),
        (r#"(name: "a", kind: Stem()), (name: "a", kind: Body())"#, &["two components"]),
        (r#"(name: "a", kind: Stem(length: (value: 1, times: "vigour")))"#, &["shape.a", "vigour"]),
        (r#"(name: "a", kind: Stem(length: -1))"#, &["shape.a.length", "-1"]),
        (r#"(name: "a", kind: Stem(length: (value: 1, variaton: 1)))"#, &["variaton", "line 1"]),
        (r#"(name: "a", kind: Whorl(count: (value: 5, by_age: [(0, 1)])))"#, &["shape.a.count", "by_age"]),
    ] {
        folder.write("bad.ron", text(components));
        let message = folder.failure("tree bad.ron", 1);
        assert_says(&message, &["bad.ron"]);
        assert_says(&message, words);
    }
}

#[test]
fn a_graph_with_nothing_in_it_builds_nothing() {
    let empty = parse("(version: 2, shape: Components())");
    for detail in [Detail::default(), Detail::new(Some(48), 2)] {
        assert_eq!(
            TreeMesh::build(&empty.skeleton(1).unwrap(), &empty.look, Season::Summer, detail).triangles(),
            0
        );
    }
}

#[test]
fn the_second_format_stores_components_and_organs() {
    let stored = species::read(&crate::documents::fixture("species-v2-components.ron")).unwrap();
    let Shape::Components(graph) = &stored.shape else { panic!() };
    assert_eq!(graph.components[0].children[1].depth, Some(2));
    assert_eq!(graph.values["vigour"].variation, 0.2);
    assert_eq!(stored.organs[0].bearing.buds_in, 5.5);
    assert_eq!(stored.individual.month, Some(6.25));

    let folder = Folder::new();
    species::write(&folder.path("copy.ron"), &stored).unwrap();
    assert_eq!(species::read(&folder.path("copy.ron")).unwrap(), stored);
}
