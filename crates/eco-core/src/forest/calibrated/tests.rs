use std::f32::consts::PI;
use std::sync::Arc;

use glam::Vec2;

use crate::forest::tests::{habitat, plain, planting};
use crate::forest::*;
use crate::terrain::{Climate, Heightfield, Site};
use crate::weather::{ClimateRecord, StationClimate};

fn calibration(name: &str) -> Calibration {
    let all: Vec<Calibration> =
        serde_json::from_str(include_str!("../../../../../presets/calibrations.json")).unwrap();
    all.into_iter().find(|own| own.name == name).unwrap()
}

/// Under a mild, moist climate.
fn setup(names: &[&str], regeneration: bool) -> CalibratedPlan {
    CalibratedPlan {
        climate: StationClimate::new(String::new(), None, ClimateRecord::from_annual(8.0, 1100.0)).unwrap(),
        rules: CalibratedRules { regeneration, ..CalibratedRules::default() },
        species: names
            .iter()
            .map(|name| CalibratedSpecies { calibration: calibration(name), site_index_m: None })
            .collect(),
    }
}

fn plan(setup: CalibratedPlan, events: impl IntoIterator<Item = (u32, EventAction)>) -> Plan {
    let classic = Plan::new(vec![Ecology::default(); setup.species.len()], Rules::default(), 3).unwrap();
    let mut plan = classic.with_calibrated(setup).unwrap();
    events.into_iter().for_each(|(year, action)| plan.schedule(year, None, &[], action).unwrap());
    plan
}

fn run_to(habitat: Arc<Habitat>, plan: Plan, year: u32) -> Run {
    let mut run = Run::new(habitat, plan).unwrap();
    run.go_to(year).unwrap();
    run
}

fn stem(place: Vec2, dbh_cm: f32, height_m: f32) -> Stem {
    Stem { dbh_cm: Some(dbh_cm), age: Some(60), ..Stem::new(place, 0, height_m) }
}

fn forest_of(name: &str, side_m: f32, stems: impl IntoIterator<Item = Stem>) -> Forest {
    let stems = EventAction::Stems(Arc::new(stems.into_iter().collect()));
    Forest::new(plain(side_m), plan(setup(&[name], false), [(0, stems)])).unwrap()
}

/// Equal trees of 30 cm and 25 m, a third of 16 m apart.
fn lattice(side_m: f32) -> impl Iterator<Item = Stem> {
    let side = (side_m * 3.0 / 16.0).round() as u32;
    (0..side * side)
        .map(move |n| stem((Vec2::new((n % side) as f32, (n / side) as f32) + 0.5) * 16.0 / 3.0, 30.0, 25.0))
}

fn details(forest: &Forest, tree: &Individual) -> CalibratedDetails {
    let ModelDetails::Calibrated(details) = forest.diagnose(tree).unwrap().details else {
        panic!("not calibrated")
    };
    details
}

/// An event of every kind.
fn eventful() -> Plan {
    let events = [
        (0, planting(0, 300.0, 40)),
        (8, EventAction::Fire(Fire { severity: 0.5, ..Fire::default() })),
        (12, EventAction::Climate(ClimateShift { warmer: 3.0, drier: 0.5, years: 5 })),
        (20, EventAction::Windthrow(Windthrow { strength: 0.3 })),
        (30, EventAction::ClearCut(ClearCut { least_height: 3.0, share: 0.5 })),
    ];
    plan(setup(&["spruce", "birch", "beech"], true), events)
}

#[test]
fn light_under_an_even_canopy_is_beer_and_lamberts_even_at_edges_and_tile_borders() {
    let forest = forest_of("beech", 192.0, lattice(192.0));
    let leaf_area_index = 12.0 * 0.06 * 30_f32.powf(1.7) / (16.0_f32 / 3.0).powi(2);
    for place in [[60.0, 60.0], [127.9, 128.1], [0.1, 0.1], [191.9, 70.0], [191.9, 191.9]] {
        let light = forest.site_report(place.into()).unwrap().floor_light;
        assert!((light / (-0.25 * leaf_area_index).exp() - 1.0).abs() < 1e-3, "{light} at {place:?}");
    }
    let basal_area = PI * 0.15 * 0.15 * 1e4 / (16.0_f32 / 3.0).powi(2);
    for tree in forest.individuals().step_by(97) {
        assert!((details(&forest, &tree).basal_area_m2_ha / basal_area - 1.0).abs() < 1e-3, "{tree:?}");
    }
}

#[test]
fn a_clearing_is_lighter_the_wider_it_is_and_lights_the_floor_beside_it() {
    let centre = Vec2::splat(96.0);
    let light = |radius_m: f32, offset_m: f32| {
        let forest =
            forest_of("beech", 192.0, lattice(192.0).filter(|stem| stem.place.distance(centre) > radius_m));
        forest.site_report(centre + Vec2::X * offset_m).unwrap().floor_light
    };
    let lights = [light(0.0, 0.0), light(5.0, 0.0), light(12.0, 0.0), light(30.0, 0.0)];
    assert!(lights.is_sorted_by(|darker, lighter| 1.2 * darker < *lighter), "{lights:?}");
    assert!(lights[3] > 0.999, "{lights:?}");
    assert!(light(30.0, 34.0) > 1.2 * lights[0]);
}

#[test]
fn a_lone_tree_does_not_shade_itself() {
    for step in 0..20 {
        let size = 1.0 + step as f32;
        let forest = forest_of(
            "spruce",
            100.0,
            [stem(Vec2::new(40.0 + size, 50.0 - 0.7 * size), 4.0 * size, 2.3 * size)],
        );
        let tree = forest.individuals().next().unwrap();
        assert!(details(&forest, &tree).light > 0.999, "{tree:?}");
    }
}

#[test]
fn stand_figures_are_those_of_the_trees() {
    let plantings = [(0, planting(0, 500.0, 40)), (0, planting(1, 500.0, 30))];
    let run = run_to(plain(150.0), plan(setup(&["spruce", "beech"], true), plantings), 20);
    let mut trees: Vec<_> = run.forest().individuals().filter(|tree| tree.dbh_cm >= Some(7.0)).collect();
    trees.sort_by(|a, b| b.dbh_cm.partial_cmp(&a.dbh_cm).unwrap());
    assert!(trees.len() > 300, "{}", trees.len());
    let squares: f32 = trees.iter().map(|tree| tree.dbh_cm.unwrap().powi(2)).sum();
    let total = run.forest().stand().unwrap().total;
    for (found, expected) in [
        (total.stems_ha, trees.len() as f32 / 2.25),
        (total.basal_area_m2_ha, PI / 4e4 * squares / 2.25),
        (total.dq_cm, (squares / trees.len() as f32).sqrt()),
        (total.top_height_m, trees[..225].iter().map(|tree| tree.height_m).sum::<f32>() / 225.0),
    ] {
        assert!((found / expected - 1.0).abs() < 3e-3, "{found} for {expected}");
    }
}

#[test]
fn crowns_at_random_cover_as_the_boolean_model_says() {
    let forest =
        Forest::new(plain(500.0), plan(setup(&["beech"], false), [(0, planting(0, 400.0, 60))])).unwrap();
    let crowns: f32 = forest.individuals().map(|tree| PI * tree.crown_radius_m.powi(2) / 25e4).sum();
    let cover = forest.stand().unwrap().total.canopy_cover;
    assert!((0.3..2.0).contains(&crowns), "{crowns}");
    assert!((cover - (1.0 - (-crowns).exp())).abs() < 0.015, "{cover} for {crowns}");
    assert!((forest.census()[0].cover - f64::from(cover)).abs() < 1e-6);
}

#[test]
fn a_planted_stand_has_its_site_index_as_top_height_at_a_hundred_years() {
    for (name, site_index_m) in [("spruce", 27.0), ("beech", 34.0), ("pine", 24.0), ("oak", 29.0)] {
        let mut setup = setup(&[name], false);
        setup.species[0].site_index_m = Some(site_index_m);
        let run = run_to(plain(100.0), plan(setup, [(0, planting(0, 3000.0, 3))]), 97);
        let top_height_m = run.forest().stand().unwrap().total.top_height_m;
        assert!((top_height_m / site_index_m - 1.0).abs() < 0.06, "{name}: {top_height_m}");
    }
}

#[test]
fn a_beech_sapling_waits_in_deep_shade_and_a_birch_dies() {
    let saplings =
        |species: usize| EventAction::Planting { species, per_hectare: 200.0, age: 2, density: None };
    let canopy = EventAction::Stems(Arc::new(lattice(96.0).collect()));
    let run = run_to(
        plain(96.0),
        plan(setup(&["beech", "birch"], false), [(0, canopy), (0, saplings(0)), (0, saplings(1))]),
        20,
    );
    let young =
        |species: u8| run.forest().individuals().filter(move |tree| tree.species == species && tree.age < 30);
    assert!(young(0).count() > 60, "{}", young(0).count());
    assert!(young(0).all(|tree| tree.height_m < 2.5));
    assert!(young(1).count() < 10, "{}", young(1).count());
}

#[test]
fn why_names_the_light_the_cold_or_the_drought() {
    let limit = |temperature_c: f32, precipitation_mm: f32, canopy: Vec<Stem>| {
        let mut setup = setup(&["beech"], false);
        setup.climate.record = ClimateRecord::from_annual(temperature_c, precipitation_mm);
        let stems = [canopy, vec![stem(Vec2::splat(48.0), 3.0, 4.0)]].concat();
        let forest =
            Forest::new(plain(96.0), plan(setup, [(0, EventAction::Stems(Arc::new(stems)))])).unwrap();
        details(&forest, &forest.individuals().last().unwrap()).limited_by
    };
    assert_eq!(limit(9.0, 1300.0, Vec::new()), None);
    assert_eq!(limit(9.0, 1300.0, lattice(96.0).collect()), Some(Cause::Shade));
    assert_eq!(limit(3.5, 1300.0, Vec::new()), Some(Cause::COLD));
    assert_eq!(limit(10.0, 520.0, Vec::new()), Some(Cause::DROUGHT));
}

#[test]
fn a_diagnosis_foretells_the_next_year_exactly() {
    // A crowded old stand in a dry climate, so that trees die of several causes in one year.
    let mut setup = setup(&["spruce", "birch"], true);
    setup.climate.record = ClimateRecord::from_annual(8.0, 750.0);
    let storm = EventAction::Windthrow(Windthrow { strength: 0.3 });
    let events = [(0, planting(0, 900.0, 60)), (0, planting(1, 400.0, 60)), (20, storm)];
    let mut run = run_to(plain(150.0), plan(setup, events), 19);
    let before = run.forest().clone();
    run.go_to(20).unwrap();
    let mut explained = [0; Cause::ALL.len()];
    for (number, tree) in before.individuals().enumerate() {
        match run.forest().find_individual(&tree) {
            None => explained[run.death_report(&tree, 19, || true).unwrap().unwrap().cause as usize] += 1,
            Some(grown) if number % 20 == 0 => {
                assert_eq!(before.diagnose(&tree).unwrap().growth_m, grown.height_m - tree.height_m);
            }
            Some(_) => {}
        }
    }
    // The storm may also throw a seedling of this year, which never stood.
    for &cause in Cause::ALL {
        let counted: u64 = run.forest().census().iter().map(|census| census.deaths(cause)).sum();
        assert!(counted - explained[cause as usize] <= u64::from(cause == Cause::Windthrow), "{cause:?}");
    }
    assert!(explained.iter().filter(|&&count| count > 0).count() >= 3, "{explained:?}");
}

#[test]
fn births_less_deaths_are_the_change_in_count_and_no_crown_base_sinks() {
    let mut forest = Forest::new(plain(100.0), eventful()).unwrap();
    for _ in 0..35 {
        let before = forest.clone();
        forest.step().unwrap();
        for (then, now) in before.census().iter().zip(forest.census()) {
            assert_eq!(
                then.count + now.births,
                now.count + Cause::ALL.iter().map(|&cause| now.deaths(cause)).sum::<u64>()
            );
        }
        for tree in before.individuals().step_by(25) {
            assert!(
                forest.find_individual(&tree).is_none_or(|grown| grown.crown_base_m >= tree.crown_base_m)
            );
        }
    }
}

#[test]
fn burnt_trees_become_deadwood_that_rots_at_its_rate_and_felled_ones_do_not() {
    let deadwood = |event: EventAction| {
        let events = [(0, EventAction::Stems(Arc::new(lattice(96.0).collect()))), (0, event)];
        let run = run_to(plain(96.0), plan(setup(&["spruce"], false), events), 20);
        [0, 20].map(|year| run.history()[year].stand.as_ref().unwrap().total.deadwood_m3_ha)
    };
    let standing = forest_of("spruce", 96.0, lattice(96.0)).stand().unwrap().total.volume_m3_ha;
    let [fresh, rotten] = deadwood(EventAction::Fire(Fire { severity: 1.0, flame_height: 1000.0 }));
    assert!((fresh / standing - 1.0).abs() < 0.005, "{fresh} of {standing}");
    assert!((rotten / fresh / 0.95_f32.powi(20) - 1.0).abs() < 0.02, "{rotten}");
    assert_eq!(deadwood(EventAction::ClearCut(ClearCut::default())), [0.0; 2]);
}

#[test]
fn going_back_resuming_and_any_number_of_threads_give_the_same_run() {
    let habitat = plain(300.0);
    let on_threads = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run_to(habitat.clone(), eventful(), 32))
    };
    let state = |run: &Run| RunState::new(run.forest(), run.history());
    let mut run = on_threads(1);
    let unbroken = state(&run);
    assert!(state(&on_threads(3)) == unbroken);

    run.set_budget(1 << 20);
    run.go_to(14).unwrap();
    let mut resumed =
        Run::resume(habitat.clone(), eventful(), &RunState::new(run.forest(), &run.history()[..15])).unwrap();
    for run in [&mut run, &mut resumed] {
        run.go_to(32).unwrap();
        assert!(state(run) == unbroken);
    }
    let classic = Plan::new(vec![Ecology::default(); 3], Rules::default(), 3).unwrap();
    assert!(Run::resume(habitat, classic, &unbroken).is_err());
}

#[test]
fn the_forest_depends_neither_on_the_area_nor_on_the_cell_size() {
    let figures = |side_m: f32, cell_m: f32| {
        let cells = (side_m / cell_m) as usize;
        let heights = (0..cells * cells).map(|cell| 0.1 * cell_m * (cell / cells) as f32).collect();
        let land = Heightfield::new(cells, heights, Vec2::splat(cell_m), None).unwrap();
        let site =
            Site::new(Arc::new(land), &Climate { river_catchment: Some(1e6), ..Climate::default() }).unwrap();
        let habitat = Arc::new(Habitat::new(Arc::new(site), None).unwrap());
        let run = run_to(habitat, plan(setup(&["birch", "beech"], true), []), 70);
        let total = run.forest().stand().unwrap().total;
        [total.stems_ha, total.basal_area_m2_ha, total.top_height_m]
    };
    let usual = figures(300.0, 10.0);
    for (side_m, cell_m) in [(150.0, 10.0), (450.0, 10.0), (300.0, 2.0), (300.0, 50.0)] {
        let own = figures(side_m, cell_m);
        assert!(
            own.iter().zip(usual).all(|(own, usual)| (own / usual - 1.0).abs() < 0.05),
            "{own:?} against {usual:?}"
        );
    }
}

#[test]
fn warmth_falls_with_altitude_and_a_sunny_slope_is_drier_than_a_shaded_one() {
    // A ridge runs from west to east, 950 m above its feet and with flanks of 27°.
    let no_rivers = Climate { river_catchment: Some(1e6), ..Climate::default() };
    let ridge = habitat(4000.0, &no_rivers, |_, row| 950.0 - 100.0 * (row as f32 - 9.5).abs());
    let ridge = Arc::new(Habitat::new(ridge.site().clone(), Some(ridge.site().land().extent())).unwrap());
    let mut setup = setup(&["beech"], false);
    setup.climate.record = ClimateRecord::from_annual(9.0, 700.0);
    let forest = Forest::new(ridge, plan(setup, [])).unwrap();
    let [shaded, sunny, high] =
        [1100.0, 2900.0, 2300.0].map(|south_m| forest.site_report(Vec2::new(2050.0, south_m)).unwrap().site);
    assert_eq!(shaded.degree_days, sunny.degree_days);
    assert!(sunny.drought > shaded.drought + 0.08, "{sunny:?} {shaded:?}");
    // 300 m higher it is 1 to 1.3 °C colder in winter, and 1.7 °C on some 200 days of growth.
    assert!((0.9..1.3).contains(&(sunny.winter_c - high.winter_c)), "{sunny:?} {high:?}");
    assert!((280.0..420.0).contains(&(sunny.degree_days - high.degree_days)), "{sunny:?} {high:?}");
}

#[test]
fn a_year_that_would_pass_the_memory_limit_is_refused_in_either_model() {
    let classic =
        Plan::new(vec![Ecology { seed_rain: 500.0, ..Ecology::default() }], Rules::default(), 1).unwrap();
    for mut plan in [classic, plan(setup(&["birch"], true), [])] {
        plan.set_memory_limit(Some(100_000));
        let mut run = Run::new(plain(200.0), plan).unwrap();
        let error = run.go_to(30).unwrap_err().to_string();
        assert!(error.contains("MB of memory"), "{error}");
        assert!(run.forest().plant_count() < 1500);
    }
}
