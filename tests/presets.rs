//! What the built-in species and scenarios must do.

use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Scenario, TerrainSource};
use eco_core::terrain::Site;
use eco_core::tree::{Measures, Skeleton};
use eco_io::presets;

fn measure(name: &str, seed: u64) -> Measures {
    Skeleton::grow(&presets::species(name).unwrap().shape, seed).unwrap().measure()
}

pub fn forest(name: &str, seed: u64) -> Forest {
    let mut scenario = presets::scenario(name).unwrap();
    scenario.seed = seed;
    start_of(&scenario)
}

/// Year 0 of a scenario on generated land, with built-in species.
pub fn start_of(scenario: &Scenario) -> Forest {
    let TerrainSource::Generated(landscape) = &scenario.terrain else { panic!("not generated") };
    let site =
        Site::new(Arc::new(landscape.generate(|_| true).unwrap().unwrap()), &scenario.climate).unwrap();
    let habitat = Arc::new(Habitat::new(Arc::new(site), scenario.area).unwrap());
    let species: Vec<_> = scenario.species.iter().map(|name| presets::species(name).unwrap()).collect();
    let prepared = eco_io::plan::prepare(scenario, &species, &habitat, &mut Default::default()).unwrap();
    Forest::new(habitat, prepared.plan).unwrap()
}

pub fn advance(forest: &mut Forest, year: u32) {
    (forest.year()..year).for_each(|_| forest.step().unwrap());
}

/// The figures are those of an independent prototype of the same rules.
#[test]
fn the_published_beech_and_willow_match_the_reference_figures() {
    for (name, counts, sizes) in [
        ("beech-2006", (1999, 5, 22), [26.08, 5.00, 8.52, 953.4]),
        ("willow-2006", (2999, 5, 38), [5.92, -13.37, 3.85, 1929.3]),
    ] {
        let tree = measure(name, 1);
        assert_eq!((tree.segments, tree.max_g, tree.max_w), counts);
        for (measured, reference) in
            [tree.height_m, tree.lowest_m, tree.reach_m, tree.branch_length_m].into_iter().zip(sizes)
        {
            assert!((measured / reference - 1.0).abs() < 0.02, "{name}: {measured} for {reference}");
        }
    }
    assert_eq!(measure("spruce-2006", 1).max_w, 57);
}

#[test]
fn common_species_have_their_real_size_and_differ_by_seed() {
    let field_guide_m = [
        ("beech", 20.0..40.0),
        ("oak", 15.0..35.0),
        ("maple", 15.0..30.0),
        ("birch", 14.0..28.0),
        ("willow", 10.0..22.0),
        ("poplar", 20.0..36.0),
        ("spruce", 25.0..50.0),
        ("pine", 18.0..35.0),
        ("shrub", 3.0..8.0),
        ("juniper", 1.5..6.0),
    ];
    for (name, heights_m) in field_guide_m {
        let trees: Vec<Measures> = (1..=8).map(|seed| measure(name, seed)).collect();
        for tree in &trees {
            assert!(heights_m.contains(&tree.height_m), "{name}: {tree:?}");
            assert!(tree.lowest_m >= 0.0, "{name}: {tree:?}");
        }
        assert!(trees.windows(2).all(|pair| pair[0].branch_length_m != pair[1].branch_length_m));
        assert!(heights_m.contains(&presets::species(name).unwrap().ecology.height));
    }
}

fn assert_valley_succession(seed: u64) {
    let [shrub, maple, beech, spruce] = [0, 1, 2, 3];
    let mut forest = forest("valley", seed);
    let cover = |forest: &Forest, species: usize| forest.census()[species].cover;
    advance(&mut forest, 20);
    assert!([maple, beech, spruce].iter().all(|&tree| cover(&forest, shrub) > cover(&forest, tree)));
    advance(&mut forest, 80);
    assert!(cover(&forest, maple) + cover(&forest, beech) + cover(&forest, spruce) > cover(&forest, shrub));
    for year in [180, 400] {
        advance(&mut forest, year);
        // Grown plants only, since seed rain alone would keep seedlings of anything.
        let mean_height_m = [shrub, maple, beech, spruce].map(|species| {
            let grown = forest
                .plants()
                .iter()
                .filter(|plant| usize::from(plant.species) == species && plant.size > 0.5);
            let heights: Vec<f64> =
                grown.map(|plant| forest.habitat().surface_m(plant.place).into()).collect();
            assert!(
                heights.len() > 500,
                "species {species} has {} grown plants in year {year}",
                heights.len()
            );
            heights.iter().sum::<f64>() / heights.len() as f64
        });
        assert!(
            mean_height_m[spruce] > mean_height_m[maple].max(mean_height_m[beech]) + 30.0,
            "{mean_height_m:?}"
        );
    }
}

#[test]
fn the_valley_goes_from_shrubs_to_belts_of_trees_whatever_the_seed() {
    [1, 2, 3].into_iter().for_each(assert_valley_succession);
}

#[test]
fn willows_line_the_rivers_and_nothing_grows_in_water() {
    for name in ["hills", "lakes"] {
        let mut forest = forest(name, 1);
        advance(&mut forest, 120);
        let willow =
            presets::scenario(name).unwrap().species.iter().position(|name| name == "willow").unwrap();
        let habitat = forest.habitat();
        let depths = &forest.habitat().water().depth_m;
        for plant in forest.plants() {
            assert!(depths.at(plant.place) < 0.0, "{name}: a plant stands in water at {}", plant.place);
            assert_eq!(habitat.surface_m(plant.place), habitat.site().ground().smooth_at(plant.place));
        }

        // Looks for water within 20 m, in eight directions.
        const EIGHTH_TURN_RAD: f32 = 0.785;
        let by_water = |place: glam::Vec2| {
            (1..=20).any(|distance_m| {
                (0..8).any(|direction| {
                    depths.at(place
                        + glam::Vec2::from_angle(direction as f32 * EIGHTH_TURN_RAD) * distance_m as f32)
                        > 0.0
                })
            })
        };
        let (bank, inland): (Vec<&eco_core::forest::Plant>, Vec<_>) = forest
            .plants()
            .iter()
            .filter(|plant| forest.height_m(plant) > 6.0)
            .partition(|plant| by_water(plant.place));
        let [on_bank, elsewhere] = [bank, inland].map(|trees| {
            trees.iter().filter(|tree| usize::from(tree.species) == willow).count() as f32
                / trees.len() as f32
        });
        assert!(on_bank > 0.5, "{name}: willow is {on_bank} of the trees by water and {elsewhere} elsewhere");
        assert!(
            on_bank > 4.0 * elsewhere,
            "{name}: willow is {on_bank} of the trees by water and {elsewhere} elsewhere"
        );
    }
}
