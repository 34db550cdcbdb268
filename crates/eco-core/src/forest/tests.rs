use std::sync::Arc;

use glam::Vec2;

use super::*;

mod events;
mod options;
mod time;

use crate::terrain::{Climate, Heightfield, Site};

pub(super) fn habitat(side_m: f32, climate: &Climate, height: impl Fn(usize, usize) -> f32) -> Arc<Habitat> {
    let heights = (0..400).map(|cell| height(cell % 20, cell / 20)).collect();
    let land = Heightfield::new(20, heights, Vec2::splat(side_m / 20.0), None).unwrap();
    Arc::new(Habitat::new(Arc::new(Site::new(Arc::new(land), climate).unwrap()), None).unwrap())
}

pub(super) fn plain(side_m: f32) -> Arc<Habitat> {
    habitat(side_m, &Climate { river_catchment: Some(1e6), ..Climate::default() }, |_, _| 0.0)
}

pub(super) fn planting(species: usize, per_hectare: f32, age: u32) -> EventAction {
    EventAction::Planting { species, per_hectare, age, density: None }
}

pub(super) fn planned(
    species: Vec<Ecology>,
    rules: Rules,
    seed: u64,
    events: impl IntoIterator<Item = (u32, EventAction)>,
) -> Plan {
    let mut plan = Plan::new(species, rules, seed).unwrap();
    events.into_iter().for_each(|(year, action)| plan.schedule(year, None, &[], action).unwrap());
    plan
}

fn sown(habitat: Arc<Habitat>, ecology: Ecology, rules: Rules, seed: u64, count: u32) -> Forest {
    let seeds = planting(0, count as f32 / habitat.area().hectares() as f32, 0);
    Forest::new(habitat, planned(vec![ecology], rules, seed, [(0, seeds)])).unwrap()
}

pub(super) fn grown(habitat: Arc<Habitat>, plan: Plan, years: u32) -> Forest {
    let mut forest = Forest::new(habitat, plan).unwrap();
    (0..years).for_each(|_| forest.step().unwrap());
    forest
}

pub(super) fn mixed(habitat: Arc<Habitat>, years: u32) -> Forest {
    grown(habitat, planned(bush_and_tree(), Rules::default(), 9, []), years)
}

/// Every option, and an event of every kind.
pub(super) fn eventful() -> Plan {
    let events = [
        (0, planting(1, 20.0, 15)),
        (12, EventAction::Fire(Fire::default())),
        (20, EventAction::Climate(ClimateShift { warmer: 0.5, drier: 0.4, years: 5 })),
        (25, EventAction::Windthrow(Windthrow::default())),
        (30, EventAction::ClearCut(ClearCut { least_height: 3.0, share: 0.7 })),
        (30, planting(0, 500.0, 2)),
    ];
    planned(
        bush_and_tree(),
        Rules { mid_life_peak: true, crowding: 0.5, shade: true, ..Rules::default() },
        9,
        events,
    )
}

pub(super) fn bush_and_tree() -> Vec<Ecology> {
    let bush = Ecology {
        crown_radius: 1.5,
        maturity: 3,
        old_age: 9,
        life_span: 20,
        fecundity: 6.0,
        seed_rain: 30.0,
        shade_death: 0.8,
        shade_cast: 0.6,
        ..Ecology::default()
    };
    let tree = Ecology {
        crown_radius: 9.0,
        maturity: 10,
        old_age: 25,
        life_span: 60,
        seed_rain: 3.0,
        shade_tolerance: 0.3,
        altitude: Response { optimum: 0.6, tolerance: 0.1, harm: 2.0 },
        ..Ecology::default()
    };
    vec![bush, tree]
}

#[test]
fn suitability_is_full_within_the_tolerance_and_falls_linearly_beyond() {
    let response = Response { optimum: 0.5, tolerance: 0.125, harm: 4.0 };
    assert_eq!(
        [0.5, 0.625, 0.75, 0.25, 1.0].map(|value| response.suitability(value)),
        [1.0, 1.0, 0.5, 0.5, 0.0]
    );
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
    let mut forest = sown(plain(100.0), ecology, Rules::default(), 1, 1);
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
        let mut forest = sown(plain(200.0), ecology, Rules::default(), seed, 80_000);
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
fn clumping_rises_with_the_chance_of_seeding_near_a_parent() {
    for seed in 1..=3 {
        let indices = [0.0, 0.7, 0.95].map(|near_parent| {
            let ecology = Ecology {
                crown_radius: 0.01,
                maturity: 2,
                old_age: 4,
                life_span: 6,
                fecundity: 0.6,
                seed_rain: 0.0,
                dispersal: 2.0,
                near_parent,
                ..Ecology::default()
            };
            let mut forest = sown(plain(400.0), ecology, Rules::default(), seed, 2000);
            (0..20).for_each(|_| forest.step().unwrap());
            forest.hopkins()[0].unwrap()
        });
        // A Poisson pattern has 1.
        assert!((0.75..1.3).contains(&indices[0]), "{indices:?}");
        assert!(indices[1] > 1.2 * indices[0], "{indices:?}");
        assert!(indices[2] > 1.5 * indices[1], "{indices:?}");
    }
}

#[test]
fn a_square_lattice_has_a_sixth_as_its_hopkins_index() {
    // Neighbours are a side apart, and a random place is √(1/6) of one from the nearest.
    let stems = (0..1600_u16)
        .map(|cell| Stem::new(Vec2::new((cell % 40).into(), (cell / 40).into()) * 10.0 + 5.0, 0, 1.0));
    let forest = grown(
        plain(400.0),
        planned(bush_and_tree(), Rules::default(), 1, [(0, EventAction::Stems(Arc::new(stems.collect())))]),
        0,
    );
    assert!((forest.hopkins()[0].unwrap() - 1.0 / 6.0).abs() < 0.02);
    assert!(forest.hopkins()[1].is_none());
}

#[test]
fn equal_shares_have_the_logarithm_of_their_number_as_diversity() {
    let record = |counts: &[u64]| Record {
        species: counts
            .iter()
            .map(|&count| {
                let mut census = Census::default();
                census.count = count;
                census
            })
            .collect(),
        hopkins: Vec::new(),
        stand: None,
    };
    let [none, one, three] = [&[0, 0][..], &[9, 0], &[5, 0, 5, 5]]
        .map(|counts| record(counts).shannon(|census| census.count as f64));
    assert!(none == 0.0);
    assert!(one == 0.0);
    assert!((three - 3_f64.ln()).abs() < 1e-12);
}

#[test]
fn density_depends_neither_on_the_area_nor_on_the_cell_size() {
    let per_hectare = |side_m: f32, cell_m: f32| {
        let cells = (side_m / cell_m) as usize;
        let land = Heightfield::new(cells, vec![0.0; cells * cells], Vec2::splat(cell_m), None).unwrap();
        let site =
            Site::new(Arc::new(land), &Climate { river_catchment: Some(1e6), ..Climate::default() }).unwrap();
        let mut run = Run::new(
            Arc::new(Habitat::new(Arc::new(site), None).unwrap()),
            planned(bush_and_tree(), Rules::default(), 9, []),
        )
        .unwrap();
        run.go_to(70).unwrap();
        let plant_years: u64 =
            run.history()[40..70].iter().flat_map(|record| &record.species).map(|census| census.count).sum();
        plant_years as f32 / 30.0 / (side_m * side_m / 1e4)
    };
    let usual = per_hectare(400.0, 10.0);
    for (side_m, cell_m) in [(800.0, 10.0), (400.0, 2.0), (400.0, 50.0)] {
        assert!(
            (per_hectare(side_m, cell_m) / usual - 1.0).abs() < 0.05,
            "{} against {usual}",
            per_hectare(side_m, cell_m)
        );
    }
}

#[test]
fn births_less_deaths_are_the_change_in_count() {
    let mut forest = grown(plain(150.0), eventful(), 0);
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
fn an_unsuitable_factor_kills_at_the_rate_of_stress() {
    let altitude = Response { optimum: 1.0, tolerance: 0.0, harm: 1.0 };
    let ecology =
        Ecology { crown_radius: 0.01, fecundity: 0.0, seed_rain: 0.0, altitude, ..Ecology::default() };
    let mut forest = sown(plain(500.0), ecology, Rules { stress: 0.2, ..Rules::default() }, 1, 100_000);
    forest.step().unwrap();
    // The suitability is a half, so a tenth die, give or take 95.
    assert!(forest.census()[0].deaths(Cause::Altitude).abs_diff(10_000) < 400);
}

#[test]
fn nothing_establishes_in_water_or_on_no_data() {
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
    assert!((50.0..52.0).contains(&corner.y), "{corner}, {on_shore}");
    assert!((50.0..53.0).contains(&on_shore), "{corner}, {on_shore}");
    assert!(forest.plants().iter().all(|plant| plant.place.max_element() < 200.0));
}

#[test]
fn too_many_plants_are_refused_before_they_are_made() {
    let mut forest = grown(
        plain(1400.0),
        planned(vec![Ecology { seed_rain: 1e5, ..Ecology::default() }; 3], Rules::default(), 1, []),
        0,
    );
    assert!(forest.step().unwrap_err().to_string().contains("limit of 40000000 plants"));
    assert_eq!((forest.year(), forest.plants().len()), (0, 0));
}
