//! What the pages of the calibrated model's lessons say will happen.

use std::ops::RangeInclusive;

use eco_core::forest::{
    Branch, Cause, Event, EventKind, Forest, Individual, Scenario, StandFigures, StemTable,
};
use glam::Vec2;

use crate::lessons::for_each_seed;
use crate::presets::{advance, start_of};
use crate::program::Folder;
use crate::trial::{dbh_cm, lost, mean, total};

#[track_caller]
fn assert_within(value: f32, range: RangeInclusive<f32>) {
    assert!(range.contains(&value), "{value} is not in {range:?}");
}

fn futures(scenario: &Scenario) -> [Forest; 2] {
    [start_of(scenario), start_of(&scenario.second_future().unwrap())]
}

/// Advances to `year`, and gives the stand figures of each year on the way.
fn years_to(forest: &mut Forest, year: u32) -> Vec<StandFigures> {
    let step = |year: u32| {
        advance(forest, year);
        *total(forest)
    };
    (1..=year).map(step).collect()
}

#[test]
fn thinning_gives_thicker_trees_and_more_timber_but_less_growth_and_carbon() {
    for_each_seed("thinning", |mut scenario| {
        let thinning = eco_io::scenario::parse_event("(year: 30, every: 10, what: Thinning(basal_area: 35))");
        scenario.branch = Some(Branch::new(30, &[thinning.unwrap()]));
        let [a, b] = futures(&scenario).map(|mut forest| years_to(&mut forest, 100));
        let sum =
            |figure: fn(&StandFigures) -> f32| [&a, &b].map(|years| years.iter().map(figure).sum::<f32>());
        let grown = sum(|year| year.increment_m3_ha);
        let died = sum(|year| year.died_m3_ha);
        let [_, harvested] = sum(|year| year.harvested_m3_ha);
        assert!(a[29].canopy_cover > 0.85);
        let [a, b] = [&a[99], &b[99]];
        assert_within(grown[1] / grown[0], 0.85..=0.95);
        assert_within(a.dq_cm, 42.0..=48.0);
        assert!(b.dq_cm > 60.0);
        assert_within(b.top_height_m / a.top_height_m, 0.97..=1.03);
        assert!(died[0] > 0.4 * grown[0]);
        assert!(died[1] < 0.1 * grown[1]);
        assert!(harvested > 0.5 * grown[1]);
        assert_within(harvested + b.volume_m3_ha, 1500.0..=1700.0);
        assert_within(a.volume_m3_ha, 950.0..=1150.0);
        assert_within(a.carbon_t_ha / b.carbon_t_ha, 1.35..=1.65);
        assert!(a.deadwood_m3_ha > 3.0 * b.deadwood_m3_ha);
    });
}

#[test]
fn only_a_large_gap_in_beech_lets_birch_in() {
    const BEECH: u8 = 0;
    const BIRCH: u8 = 2;
    let [small, large] = [Vec2::new(50.0, 100.0), Vec2::new(125.0, 100.0)];
    for_each_seed("light-and-gaps", |mut scenario| {
        let mut forest = start_of(&scenario);
        advance(&mut forest, 119);
        let diagonal: Vec<Vec2> = (0..200).map(|metres| Vec2::splat(metres as f32)).collect();
        assert_within(mean(forest.floor_light(&diagonal).unwrap()), 0.035..=0.065);
        assert_within(total(&forest).top_height_m, 37.0..=43.0);
        let seedlings: Vec<Individual> = forest.individuals().filter(|tree| tree.age < 60).collect();
        let waiting = seedlings.iter().filter(|tree| tree.species == BEECH && tree.height_m < 1.0);
        assert!(2 * waiting.count() > seedlings.len());
        assert!(1000 * forest.census()[usize::from(BIRCH)].count < seedlings.len() as u64);

        advance(&mut forest, 120);
        let light = forest.floor_light(&[small, large]).unwrap();
        assert!(light[0] < 0.2 && light[1] > 0.9, "{light:?}");
        advance(&mut forest, 150);
        let share = |forest: &Forest, species: u8| {
            let trees =
                forest.individuals().filter(|tree| tree.place.distance(large) < 29.0 && tree.height_m > 5.0);
            mean(trees.map(|tree| f32::from(tree.species == species)))
        };
        assert!(forest.individuals().all(|tree| tree.species != BIRCH || tree.place.distance(small) > 6.0));
        assert!(share(&forest, BEECH) > 0.5 && share(&forest, BIRCH) > 0.05);

        let EventKind::ClearCut(cut) = &mut scenario.events[1].what else { panic!("not a clear-cut") };
        cut.least_height = 0.0;
        let mut cleared = start_of(&scenario);
        advance(&mut cleared, 150);
        assert!(share(&cleared, BIRCH) > 0.5);
    });
}

#[test]
fn spruce_outgrows_a_mixture_until_the_next_storm() {
    for_each_seed("after-the-storm", |scenario| {
        let [(a, beetles_a), (b, beetles_b)] = futures(&scenario).map(|mut forest| {
            let mut years = vec![*total(&forest)];
            let mut beetle_deaths = 0;
            for year in 1..=150 {
                advance(&mut forest, year);
                years.push(*total(&forest));
                beetle_deaths += u64::from(year > 140) * forest.census()[0].deaths(Cause::Beetles);
            }
            (years, beetle_deaths)
        });
        assert!(a[70].stems_ha < 0.05 * a[69].stems_ha);
        assert_within(a[139].volume_m3_ha / b[139].volume_m3_ha, 1.35..=1.65);
        assert!(a[140].died_m3_ha > 3.0 * b[140].died_m3_ha);
        assert!(beetles_a > 50 + beetles_b, "{beetles_a} and {beetles_b}");
        assert!(a[150].volume_m3_ha < a[139].volume_m3_ha);
        assert!(b[150].volume_m3_ha > b[139].volume_m3_ha);
        assert!(b[150].carbon_t_ha > a[150].carbon_t_ha);
    });
}

/// The altitude of the twentieth highest of the `chosen` trees.
fn upper_limit_m(forest: &Forest, chosen: impl Fn(&Individual) -> bool) -> f32 {
    let mut altitudes: Vec<f32> =
        forest.individuals().filter(chosen).map(|tree| forest.habitat().surface_m(tree.place)).collect();
    altitudes.sort_by(|a, b| b.total_cmp(a));
    altitudes[19]
}

#[test]
fn the_treeline_follows_the_lapse_rate_upward_but_lags() {
    for_each_seed("treeline", |scenario| {
        let treeline_m = |forest: &Forest| upper_limit_m(forest, |tree| tree.height_m > 5.0);
        let [mut a, mut b] = futures(&scenario);
        advance(&mut a, 200);
        let first_m = treeline_m(&a);
        assert_within(first_m, 2050.0..=2150.0);
        advance(&mut a, 400);
        assert_within(treeline_m(&a) - first_m, -30.0..=30.0);
        let [spruce_m, larch_m, stone_pine_m] =
            [0, 1, 2].map(|species| upper_limit_m(&a, |tree| tree.species == species && tree.height_m > 5.0));
        assert!(spruce_m < larch_m.min(stone_pine_m));

        advance(&mut b, 280);
        let lagging_m = treeline_m(&b);
        let seedlings_m = upper_limit_m(&b, |_| true);
        let carbon_t_ha = total(&b).carbon_t_ha;
        advance(&mut b, 400);
        assert_within(treeline_m(&b) - first_m, 450.0..=570.0);
        assert!(lagging_m < treeline_m(&b) - 100.0 && seedlings_m > treeline_m(&b) - 30.0);
        assert!(total(&b).carbon_t_ha > carbon_t_ha.max(3.0 * total(&a).carbon_t_ha));
    });
}

#[test]
fn a_measured_plot_loses_its_thin_beeches_and_the_land_round_it_fills() {
    let folder = Folder::new();
    let row = |n: u32| {
        format!("{},{},{},{}\n", n % 15 * 4, n / 15 * 4, ["beech", "spruce"][n as usize % 2], 14 + n * 7 % 26)
    };
    let table =
        folder.write("plot.csv", "x,y,species,dbh\n".to_owned() + &(0..225).map(row).collect::<String>());
    let fates = std::cell::RefCell::new(Vec::new());
    for_each_seed("your-plot", |mut scenario| {
        let mut stems = StemTable::default();
        stems.path = table.to_string_lossy().into_owned();
        scenario.events.push(Event::new(0, EventKind::Stems(stems)));
        let before = start_of(&scenario);
        assert_eq!(before.plant_count(), 225);
        let mut after = before.clone();
        advance(&mut after, 50);
        let dead = lost(&before, &after);
        let beech_cm = |trees: &[Individual]| {
            mean(
                trees
                    .iter()
                    .filter(|tree| scenario.species[usize::from(tree.species)] == "beech")
                    .map(dbh_cm),
            )
        };
        assert!(beech_cm(&dead) < beech_cm(&before.individuals().collect::<Vec<_>>()));
        let middle = before.individuals().map(|tree| tree.place).sum::<Vec2>() / 225.0;
        let growth_cm = |tree: Individual| Some(dbh_cm(&after.find_individual(&tree)?) - dbh_cm(&tree));
        assert!(mean(before.individuals().filter_map(growth_cm)) > 5.0);
        let is_outside = |tree: &Individual| (tree.place - middle).abs().max_element() > 30.0;
        assert!(after.individuals().filter(is_outside).filter(|tree| tree.height_m > 5.0).count() > 200);
        assert!(!fates.borrow().contains(&dead));
        fates.borrow_mut().push(dead);
    });
}
