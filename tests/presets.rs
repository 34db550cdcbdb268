//! What the built-in species and scenarios must do.

use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Scenario, TerrainSource};
use eco_core::terrain::{Area, Site};
use eco_core::tree::{Detail, Measures, Season, Skeleton, TreeMesh};
use eco_io::presets;
use glam::{Vec2, Vec3};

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
        ("stone-pine", 12.0..25.0),
        ("ash", 20.0..40.0),
        ("hornbeam", 15.0..25.0),
        ("alder", 18.0..30.0),
        ("rowan", 8.0..16.0),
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

#[test]
fn the_calibrated_species_have_chart_colours_of_their_own() {
    // In sRGB's steps of 0 to 255.
    const MIN_DISTANCE: f32 = 50.0;
    let colour = |name| Vec3::from(presets::species(name).unwrap().ecology.chart_colour.map(f32::from));
    let names: Vec<_> = presets::calibrated_species_names().collect();
    for (index, &name) in names.iter().enumerate() {
        for &other in &names[..index] {
            let distance = colour(name).distance(colour(other));
            assert!(distance > MIN_DISTANCE, "{name} is {distance} from {other}");
        }
    }
}

#[test]
fn the_alpine_valley_has_every_calibrated_species_a_lake_and_slopes_that_can_bear_forest() {
    const TREELINE_M: f32 = 1900.0;
    let scenario = presets::scenario("alpine-valley").unwrap();
    for name in presets::calibrated_species_names() {
        assert!(scenario.species.iter().any(|entry| entry == name), "{name} is missing");
    }
    let forest = start_of(&scenario);
    let site = forest.habitat().site();
    assert_eq!(forest.habitat().area(), site.land().extent());

    let ground = site.ground();
    let cell_ha = ground.cell_m().element_product() / 1e4;
    let lake_cells = site.water_levels().values().iter().filter(|level| !level.is_nan()).count();
    let lake_ha = lake_cells as f32 * cell_ha;
    assert!((3.0..15.0).contains(&lake_ha), "{lake_ha} ha of lake");

    let slopes_degrees: Vec<f32> = (0..ground.rows())
        .flat_map(|row| (0..ground.columns()).map(move |column| (column, row)))
        .filter(|&(column, row)| ground.get(column, row) < TREELINE_M)
        .map(|(column, row)| ground.normal(column, row).y.acos().to_degrees())
        .collect();
    let steep_cells = slopes_degrees.iter().filter(|&&slope| slope > 40.0).count();
    assert!(3 * steep_cells < slopes_degrees.len(), "{steep_cells} of {} are steep", slopes_degrees.len());
}

/// The belts are those of the northern Alps: montane, subalpine, upper subalpine and alpine.
#[test]
fn the_alpine_valley_runs_from_beech_forest_to_above_the_treeline() {
    const PLOT_SIDE_M: f32 = 100.0;
    let grow_plot = |x: f32, y: f32, altitudes_m: std::ops::Range<f32>| {
        let mut scenario = presets::scenario("alpine-valley").unwrap();
        scenario.area = Some(Area { x, y, width: PLOT_SIDE_M, height: PLOT_SIDE_M });
        let mut forest = start_of(&scenario);
        let altitude_m = forest.habitat().mean_altitude_m();
        assert!(altitudes_m.contains(&altitude_m), "the plot at {x}, {y} is at {altitude_m} m");
        advance(&mut forest, scenario.years);
        let stand = forest.stand().unwrap();
        let basal_areas = stand.species.iter().map(|figures| figures.basal_area_m2_ha);
        let (leader, _) =
            scenario.species.iter().zip(basal_areas).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        (stand.total.basal_area_m2_ha > 0.0).then(|| leader.clone())
    };
    assert_eq!(grow_plot(1850.0, 350.0, 700.0..900.0).as_deref(), Some("beech"));
    assert_eq!(grow_plot(1550.0, 1750.0, 1350.0..1550.0).as_deref(), Some("spruce"));
    let highest = grow_plot(150.0, 1130.0, 1680.0..1830.0);
    assert!(matches!(highest.as_deref(), Some("larch" | "stone-pine")), "{highest:?}");
    assert_eq!(grow_plot(390.0, 1750.0, 2030.0..2180.0), None);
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
        let by_water = |place: Vec2| {
            (1..=20).any(|distance_m| {
                (0..8).any(|direction| {
                    depths
                        .at(place + Vec2::from_angle(direction as f32 * EIGHTH_TURN_RAD) * distance_m as f32)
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

#[test]
fn the_subdivided_wood_of_every_species_stays_near_its_mesh_at_any_age() {
    for species in presets::species_names().filter_map(presets::species) {
        let mature =
            Skeleton::grow(&species.shape, 1).unwrap().shaped(&species.shaping, &species.look).unwrap();
        for age in [0.1, 1.0] {
            let mesh = TreeMesh::build(&mature.at_age(age), &species.look, Season::Summer, Detail::default());
            let (low, high) = mesh.bounds();
            let size_m = (high - low).max_element();
            let Some(wood) = mesh.close_up_wood(|_, _| size_m / 1500.0) else { continue };
            for point in wood.vertices.iter().map(|corner| corner.vertex.position()) {
                let outside_m = point.distance(point.clamp(low, high));
                assert!(outside_m < 0.02 * size_m, "{} at age {age} has wood at {point}", species.name);
            }
        }
    }
}
