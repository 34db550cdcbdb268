//! The tuned kernels against their plain twins.

use super::Plant;
use super::dominance::DominanceSearch;
use crate::forest::Rules;
use crate::forest::tests::{bush_and_tree, eventful, grown, habitat, mixed, plain, planned, planting};
use crate::random::{Purpose, RandomStream};
use crate::simd::{LANES, Simd, SimdBase, f32x16, plain as plain_simd, with_every_simd};
use crate::terrain::Climate;

#[test]
fn the_sweep_finds_what_a_test_of_all_pairs_finds() {
    // An even-aged planting has many equal powers, and the graded plan has shades of two depths.
    let even = planned(
        bush_and_tree(),
        Rules::default(),
        2,
        [(30, planting(0, 900.0, 2)), (30, planting(1, 300.0, 0))],
    );
    for forest in [grown(plain(280.0), even, 30), grown(plain(280.0), eventful(), 29)] {
        let forest = forest.classic().unwrap();
        let overshadows = |a: &Plant, b: &Plant| {
            a.place.distance_squared(b.place) < (forest.crown_radius_m(a) + forest.crown_radius_m(b)).powi(2)
                && (forest.power(a), b.id) > (forest.power(b), a.id)
                && a.size > 0.0
        };
        let cast =
            |rival: &Plant| if forest.plan.rules.shade { forest.ecology(rival).shade_cast } else { 1.0 };
        let deepest = |plant: &Plant| {
            forest.plants.iter().filter(|rival| overshadows(rival, plant)).map(cast).fold(0.0, f32::max)
        };
        let by_pairs: Vec<f32> = forest.plants.iter().map(deepest).collect();
        assert!(by_pairs.iter().filter(|&&shade| shade > 0.0).count() > 1000);
        assert!(by_pairs.contains(&0.0));

        let borders: Vec<_> = (0..forest.tiles.count()).map(|tile| forest.border_crowns(tile)).collect();
        for instructions in [None, Some(fearless_simd::Level::baseline())] {
            let mut search = DominanceSearch::default();
            search.instructions = instructions;
            let by_sweep: Vec<f32> = (0..forest.tiles.count())
                .flat_map(|tile| forest.shades(&mut search, &borders, tile, &[]).to_vec())
                .collect();
            assert_eq!(by_sweep, by_pairs);
        }
        assert!(
            forest.plants.iter().zip(by_pairs).all(|(plant, shade)| forest
                .outlook(plant)
                .dominator
                .map_or(0.0, |rival| cast(&rival))
                == shade)
        );
    }
}

#[test]
fn the_quick_bound_on_mortality_misses_no_death() {
    let forest = mixed(habitat(200.0, &Climate::default(), |column, _| (column * column) as f32 * 0.1), 25);
    let forest = forest.classic().unwrap();
    let mut dying = 0;
    let mut spared = 0;
    for (year, shade) in (0..30).zip([0.0, 0.3, 1.0].into_iter().cycle()) {
        let deaths = RandomStream::new(1, Purpose::Death, year);
        for plant in &forest.plants {
            let dies = forest.mortality(plant, shade, deaths).is_some();
            let batch = forest.batch(plain_simd(), std::slice::from_ref(plant));
            let may_die = forest.may_die(&batch, f32x16::splat(plain_simd(), shade), deaths) == 1;
            assert!(may_die || !dies, "{plant:?} under {shade}");
            dying += u32::from(dies);
            spared += u32::from(!may_die);
        }
    }
    assert!(dying > 100, "{dying} die and {spared} are spared");
    assert!(spared > dying, "{dying} die and {spared} are spared");
}

#[test]
fn a_batch_has_the_crowns_and_the_growth_of_its_single_plants() {
    let forest = mixed(habitat(200.0, &Climate::default(), |column, _| (column * column) as f32 * 0.1), 120);
    let forest = forest.classic().unwrap();
    assert!(forest.plants.len() > 1000);
    with_every_simd!(simd => for plants in forest.plants.chunks(LANES - 3) {
        let batch = forest.batch(simd, plants);
        let crowns = batch.crowns();
        let sizes = batch.grown_size(f32x16::splat(simd, 0.3));
        for (lane, plant) in plants.iter().enumerate() {
            assert_eq!(crowns.of(lane), forest.crown(plant));
            assert_eq!(sizes[lane], forest.grown_size(plant, 0.3));
        }
    });
}
