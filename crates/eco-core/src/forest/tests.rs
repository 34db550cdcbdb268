use std::sync::Arc;

use glam::Vec2;

use super::*;
use crate::terrain::{Climate, Heightfield, Site};

fn habitat(side_m: f32, climate: &Climate, height: impl Fn(usize, usize) -> f32) -> Arc<Habitat> {
    let heights = (0..400).map(|cell| height(cell % 20, cell / 20)).collect();
    let land = Heightfield::new(20, heights, Vec2::splat(side_m / 20.0), None).unwrap();
    Arc::new(Habitat::new(Arc::new(Site::new(Arc::new(land), climate).unwrap()), None).unwrap())
}

fn plain(side_m: f32) -> Arc<Habitat> {
    habitat(side_m, &Climate { river_catchment: Some(1e6), ..Climate::default() }, |_, _| 0.0)
}

fn mixed(habitat: Arc<Habitat>, years: u32) -> Forest {
    let bush = Ecology {
        crown_radius: 1.5,
        maturity: 3,
        old_age: 9,
        life_span: 20,
        fecundity: 6.0,
        seed_rain: 30.0,
        shade_death: 0.8,
        ..Ecology::default()
    };
    let tree = Ecology {
        crown_radius: 9.0,
        maturity: 10,
        old_age: 25,
        life_span: 60,
        seed_rain: 3.0,
        ..Ecology::default()
    };
    let mut forest = Forest::new(habitat, vec![bush, tree], Rules::default(), 9).unwrap();
    (0..years).for_each(|_| forest.step().unwrap());
    forest
}

#[test]
fn a_fit_is_whole_within_the_tolerance_and_falls_linearly_beyond() {
    let response = Response { optimum: 0.5, tolerance: 0.125, harm: 4.0 };
    assert_eq!([0.5, 0.625, 0.75, 0.25, 1.0].map(|value| response.fit(value)), [1.0, 1.0, 0.5, 0.5, 0.0]);
}

#[test]
fn a_lone_plant_follows_its_growth_curve_and_dies_of_age() {
    let ecology = Ecology {
        maturity: 10,
        old_age: 30,
        life_span: 30,
        mature_size: 0.4,
        fecundity: 0.0,
        seed_rain: 0.0,
        ..Ecology::default()
    };
    let mut forest = Forest::new(plain(100.0), vec![ecology], Rules::default(), 1).unwrap();
    forest.sow(0, 1).unwrap();
    for year in 1..30 {
        forest.step().unwrap();
        let expected = if year <= 10 { 0.04 * year as f32 } else { 0.4 + 0.03 * (year - 10) as f32 };
        assert!((forest.plants()[0].size - expected).abs() < 1e-5);
        assert!(
            (forest.census()[0].cover - f64::from(std::f32::consts::PI * (5.0 * expected).powi(2) / 1e4))
                .abs()
                < 1e-7
        );
    }
    forest.step().unwrap();
    assert_eq!((forest.census()[0].count, forest.census()[0].deaths(Cause::Age)), (0, 1));
}

#[test]
fn one_cohort_thins_along_the_three_halves_line() {
    for (seed, shade_death) in [(1, 1.0), (2, 0.3)] {
        let ecology = Ecology {
            maturity: 100,
            old_age: 200,
            life_span: 200,
            fecundity: 0.0,
            seed_rain: 0.0,
            shade_death,
            ..Ecology::default()
        };
        let mut forest = Forest::new(plain(200.0), vec![ecology], Rules::default(), seed).unwrap();
        forest.sow(0, 80_000).unwrap();
        let mut points = Vec::new();
        for _ in 0..190 {
            forest.step().unwrap();
            let count = forest.plants().len() as f64;
            let volume =
                forest.plants().iter().map(|plant| f64::from(plant.size).powi(3)).sum::<f64>() / count;
            // The line holds once the stand has closed.
            points.extend((count < 20_000.0).then_some((count.ln(), volume.ln())));
        }
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
        };
        let slope = (mean(&|x, y| x * y) - mean(&|x, _| x) * mean(&|_, y| y))
            / (mean(&|x, _| x * x) - mean(&|x, _| x).powi(2));
        println!("self-thinning slope at {shade_death}: {slope:.3}");
        assert!((slope + 1.5).abs() < 0.15, "slope {slope}");
    }
}

#[test]
fn the_grid_finds_what_a_test_of_all_pairs_finds() {
    let mut forest = mixed(plain(230.0), 30);
    forest.settle(forest.seedlings().unwrap());
    let overshadows = |a: &Plant, b: &Plant| {
        let stronger = (forest.power(a), b.id) > (forest.power(b), a.id);
        stronger
            && a.place.distance_squared(b.place)
                < (forest.crown_radius_m(a) + forest.crown_radius_m(b)).powi(2)
    };
    let by_pairs: Vec<bool> = forest
        .plants()
        .iter()
        .map(|plant| forest.plants().iter().any(|rival| overshadows(rival, plant)))
        .collect();
    assert!(by_pairs.iter().filter(|&&dominated| dominated).count() > 1000 && by_pairs.contains(&false));
    assert_eq!(forest.find_dominated(), by_pairs);
}

#[test]
fn births_less_deaths_are_the_change_in_count() {
    let mut forest = mixed(plain(150.0), 0);
    for _ in 0..50 {
        let before: Vec<u64> = forest.census().iter().map(|census| census.count).collect();
        forest.step().unwrap();
        for (species, census) in forest.census().iter().enumerate() {
            assert_eq!(
                before[species] + census.births,
                census.count + Cause::ALL.iter().map(|&cause| census.deaths(cause)).sum::<u64>()
            );
            assert_eq!(
                census.count,
                forest.plants().iter().filter(|plant| usize::from(plant.species) == species).count() as u64
            );
        }
    }
}

#[test]
fn an_unfit_factor_kills_at_the_rate_of_stress() {
    let altitude = Response { optimum: 1.0, tolerance: 0.0, harm: 1.0 };
    let ecology =
        Ecology { crown_radius: 0.01, fecundity: 0.0, seed_rain: 0.0, altitude, ..Ecology::default() };
    let mut forest = Forest::new(plain(500.0), vec![ecology], Rules { stress: 0.2 }, 1).unwrap();
    forest.sow(0, 100_000).unwrap();
    forest.step().unwrap();
    // The fit is a half, so a tenth die, give or take 95.
    assert!(forest.census()[0].deaths(Cause::Altitude).abs_diff(10_000) < 400);
}

#[test]
fn nothing_takes_root_in_water_or_on_no_data() {
    let climate = Climate { water_level: Some(4.5), ..Climate::default() };
    let forest =
        mixed(habitat(200.0, &climate, |column, row| if row < 5 { f32::NAN } else { column as f32 }), 25);
    let corner = forest.plants().iter().fold(Vec2::MAX, |least, plant| least.min(plant.place));
    let on_shore = forest
        .plants()
        .iter()
        .filter(|plant| plant.place.y > 70.0)
        .map(|plant| plant.place.x)
        .fold(f32::MAX, f32::min);
    assert!((50.0..52.0).contains(&corner.y) && (50.0..53.0).contains(&on_shore), "{corner}, {on_shore}");
    assert!(forest.plants().iter().all(|plant| plant.place.max_element() < 200.0));
}

#[test]
fn too_many_plants_are_refused_before_they_are_made() {
    let mut forest = Forest::new(
        plain(1400.0),
        vec![Ecology { seed_rain: 1e5, ..Ecology::default() }; 3],
        Rules::default(),
        1,
    )
    .unwrap();
    assert!(forest.step().unwrap_err().to_string().contains("limit of 40000000 plants"));
    assert_eq!((forest.year(), forest.plants().len()), (0, 0));
}
