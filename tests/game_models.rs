//! What games need of every built-in species: levels of detail that keep their size, sprays that stand on wood, wood
//! that welds, and a billboard that matches its tree.

use std::collections::{HashMap, HashSet};

use eco_core::Species;
use eco_core::tree::{Billboard, Detail, Mesh, Season, Skeleton, Textures, TreeMesh};
use eco_io::presets;
use glam::Vec3;

fn grown(name: &str) -> (Species, Skeleton) {
    let species = presets::species(name).unwrap();
    let skeleton = Skeleton::grow(&species.shape, 1).unwrap();
    (species, skeleton)
}

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Vec3; 3]> {
    mesh.indices
        .as_chunks::<3>()
        .0
        .iter()
        .map(|corners| corners.map(|index| mesh.vertices[index as usize].position()))
}

#[test]
fn every_level_stays_within_four_per_cent_of_the_first_ones_bounds_and_above_ground() {
    let mut failures = Vec::new();
    for name in presets::species_names() {
        let (species, skeleton) = grown(name);
        // The published willow hangs into the soil at full detail too.
        let may_be_underground = skeleton.measure().lowest_m < 0.0;
        for (season, budget) in
            [(Season::Summer, None), (Season::Summer, Some(20_000)), (Season::Bare, Some(20_000))]
        {
            let mesh = |level| TreeMesh::build(&skeleton, &species.look, season, Detail::new(budget, level));
            let (low, high) = mesh(0).bounds();
            for level in 1..4 {
                let mesh = mesh(level);
                let bounds = mesh.bounds();
                let error =
                    ((bounds.0 - low).abs().max((bounds.1 - high).abs()) / (high - low)).max_element();
                let lowest_m =
                    mesh.foliage_mesh().vertices.iter().map(|vertex| vertex.position().y).fold(0.0, f32::min);
                if error > 0.04 || (lowest_m < -0.01 && !may_be_underground) {
                    failures.push(format!(
                        "{name}, {season:?}, {budget:?}, level {level}: {error}, down to {lowest_m} m"
                    ));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// The distance from a point to the nearest edge of a mesh's triangles, or 0 if it is inside the mesh.
fn distance_to_wood_m(wood: &Mesh, point: Vec3) -> f32 {
    let mut nearest_m = f32::MAX;
    let mut solid_angle = 0.0;
    for corners in triangles(wood) {
        let [a, b, c] = corners.map(|corner| corner - point);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let t = (-from.dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0);
            nearest_m = nearest_m.min(from.lerp(to, t).length());
        }
        let [a, b, c] = [a, b, c].map(Vec3::normalize_or_zero);
        solid_angle += 2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a));
    }
    if solid_angle > std::f32::consts::TAU { 0.0 } else { nearest_m }
}

#[test]
fn no_spray_floats_at_any_budget() {
    const SAMPLES: usize = 40;
    const MAX_GAP_M: f32 = 0.025;
    for name in ["oak", "willow", "spruce", "larch", "acacia", "lime"] {
        let (species, skeleton) = grown(name);
        for budget in [None, Some(20_000), Some(2000), Some(200)] {
            let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, Detail::new(budget, 0));
            for card in mesh.foliage.iter().step_by(mesh.foliage.len().div_ceil(SAMPLES)) {
                let [_, stalk, ..] = card.corners();
                let gap_m = distance_to_wood_m(&mesh.wood, stalk.position());
                assert!(gap_m < MAX_GAP_M, "{name} in {budget:?} triangles: a spray is {gap_m} m from wood");
            }
        }
    }
}

/// One closed surface with no handles has each edge once in each direction, is connected, and has V − E + F = 2.
#[test]
fn welded_wood_is_one_closed_surface_within_its_budget() {
    for (name, budget) in
        [("oak", None), ("pine", Some(20_000)), ("shrub", Some(3000)), ("larch", None), ("lime", Some(9000))]
    {
        let (species, skeleton) = grown(name);
        let mut detail = Detail::new(budget, 0);
        detail.weld = true;
        let mesh = TreeMesh::build(&skeleton, &species.look, Season::Summer, detail);
        assert!(
            mesh.triangles() as u32 <= budget.unwrap_or(u32::MAX),
            "{name}: {} triangles",
            mesh.triangles()
        );

        let mut neighbours = HashMap::<[u32; 3], Vec<[u32; 3]>>::new();
        for [a, b, c] in
            triangles(&mesh.wood).map(|corners| corners.map(|corner| corner.to_array().map(f32::to_bits)))
        {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                let known = neighbours.entry(from).or_default();
                assert!(!known.contains(&to), "{name} has an edge twice");
                known.push(to);
            }
        }
        let is_closed =
            neighbours.iter().all(|(from, ends)| ends.iter().all(|to| neighbours[to].contains(from)));
        assert!(is_closed, "{name} is open");
        let mut pending: Vec<_> = neighbours.keys().take(1).collect();
        let mut reached = HashSet::new();
        while let Some(point) = pending.pop() {
            pending.extend(neighbours[point].iter().filter(|&next| reached.insert(next)));
        }
        assert_eq!(reached.len(), neighbours.len(), "{name} is in pieces");
        assert_eq!(2 * neighbours.len(), mesh.wood.triangles() + 4, "{name}");
    }
}

/// A trunk alone is a cylinder, whose outline and normals are known.
#[test]
fn a_billboard_shows_a_bare_trunk_where_it_is_and_as_it_faces() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pole.ron");
    let text =
        "(shape: LSystem(grammar: \"axiom: !(1)F(6)\"), look: (root_flare: 0, bark_colour: (200, 60, 60)))";
    std::fs::write(&path, text).unwrap();
    let pole = eco_io::species::read(&path).unwrap();
    let mesh = TreeMesh::build(
        &Skeleton::grow(&pole.shape, 1).unwrap(),
        &pole.look,
        Season::Bare,
        Detail::default(),
    );
    let billboard =
        Billboard::bake(&mesh, &Textures::paint_sized(&pole.look, Season::Bare, 256, None, None), 300);
    assert_eq!(billboard.mesh.triangles(), 10);
    let corners = || billboard.mesh.vertices.iter().map(|vertex| vertex.position());
    assert!(corners().fold(Vec3::MAX, Vec3::min).abs_diff_eq(mesh.bounds().0, 1e-4));
    assert!(corners().fold(Vec3::MIN, Vec3::max).abs_diff_eq(mesh.bounds().1, 1e-4));

    // The first view is 100 texels wide, and a cylinder's normal leans as far as the point is from its axis.
    for column in [20, 50, 80] {
        let [red, green, _, alpha] = billboard.colours.pixel(column, 75);
        assert_eq!(alpha, 255);
        assert!(red / 2 > green, "{red}, {green}");
        let lean = f32::from(billboard.normals.pixel(column, 75)[0]) / 127.5 - 1.0;
        assert!((lean - (column as f32 / 50.0 - 1.0)).abs() < 0.15, "{lean} in column {column}");
    }
    // From above it is a disc.
    assert_eq!([(150, 225), (103, 153)].map(|(x, y)| billboard.colours.pixel(x, y)[3]), [255, 0]);
}

#[test]
fn autumn_turns_branch_by_branch() {
    let (maple, skeleton) = grown("maple");
    // The correlation of redness between a spray and the one `lag` later, which is on the same twig if that is near.
    let correlation = |lag: usize| {
        let mesh = TreeMesh::build(&skeleton, &maple.look, Season::Autumn, Detail::default());
        let tints = mesh.foliage.iter().map(|card| card.corners()[0].shaded_tint());
        let redness: Vec<f32> = tints.map(|tint| tint.x / tint.y).collect();
        let mean = redness.iter().sum::<f32>() / redness.len() as f32;
        let covariance = |lag: usize| {
            redness.iter().zip(&redness[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum::<f32>()
        };
        covariance(lag) / covariance(0)
    };
    assert!(correlation(10) > 0.7, "{}", correlation(10));
    assert!(correlation(3000) < 0.3, "{}", correlation(3000));
}
