//! Fire, storm and bark beetles in the calibrated model.

use eco_core::forest::{Cause, Forest, Individual};
use glam::Vec2;

use crate::presets::advance;
use crate::trial::{SPRUCE, Trial, dbh_cm, lost, mean};

const GRASSLAND: Trial<'_> = Trial { side_m: 600, start: "", ..SPRUCE };

/// The burnt places, in metres east and south of the land's middle.
fn burnt(forest: &Forest) -> Vec<Vec2> {
    let map = forest.charring().unwrap();
    let size_m = forest.habitat().area().size_m();
    let [width, height] = [map.width(), map.height()].map(|side| side as usize);
    let place = |index: usize| {
        let pixel = Vec2::new((index % width) as f32, (index / width) as f32) + 0.5;
        (pixel / Vec2::new(width as f32, height as f32) - 0.5) * size_m
    };
    map.pixels().iter().enumerate().filter(|(_, pixel)| pixel[0] > 0).map(|(index, _)| place(index)).collect()
}

fn reach_m(places: &[Vec2], direction: Vec2) -> f32 {
    places.iter().map(|place| place.dot(direction)).fold(0.0, f32::max)
}

#[test]
fn a_fire_on_flat_even_fuel_is_round_in_a_calm() {
    let places = burnt(&GRASSLAND.grown("(year: 1, what: Wildfire(wind_speed: 0, hours: 3))", 1));
    let reaches = (0..24).map(|step| reach_m(&places, Vec2::from_angle((15.0 * step as f32).to_radians())));
    let radius_m = mean(reaches.clone());
    assert!(radius_m > 100.0);
    reaches.for_each(|reach_m| assert!((reach_m / radius_m - 1.0).abs() < 0.03, "{reach_m} of {radius_m}"));
    let area_m2 = places.len() as f32 * 2.5 * 2.5;
    assert!((area_m2 / (std::f32::consts::PI * radius_m * radius_m) - 1.0).abs() < 0.05);
}

#[test]
fn a_fire_in_a_wind_is_long_and_runs_downwind() {
    let places =
        burnt(&GRASSLAND.grown("(year: 1, what: Wildfire(wind_speed: 4, wind_from: 270, hours: 0.8))", 1));
    let [east, west, south, north] =
        [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|way| reach_m(&places, way));
    assert!(east > 5.0 * west, "{east} and {west}");
    assert!((east + west) / (north + south) > 1.7);
    assert!((north - south).abs() < 6.0);
}

#[test]
fn a_fire_runs_uphill_and_further_in_a_drought() {
    let fire = "(year: 1, what: Wildfire(wind_speed: 0, hours: 1, dryness: 0.4))";
    let slope = Trial { terrain_steps: "Dome(height: 200, radius: 600, east: 1, north: 0.5)", ..GRASSLAND };
    let places = burnt(&slope.grown(fire, 1));
    assert!(reach_m(&places, Vec2::X) > 2.0 * reach_m(&places, Vec2::NEG_X));
    let in_drought = format!("(what: Climate(warmer: 4, drier: 0.7)), {fire}");
    assert!(burnt(&GRASSLAND.grown(&in_drought, 1)).len() > 2 * burnt(&GRASSLAND.grown(fire, 1)).len());
}

#[test]
fn water_stops_a_fire() {
    let moat = "Dome(height: -12, radius: 260, east: 0.5, north: 0.5), Dome(height: 16, radius: 110, east: 0.5, north: 0.5)";
    let fire = "(year: 1, what: Wildfire(wind_speed: 0, hours: 12))";
    let furthest_m = |lake_rain| {
        let forest = Trial { terrain_steps: moat, lake_rain, ..GRASSLAND }.grown(fire, 1);
        burnt(&forest).iter().map(|place| place.length()).fold(0.0, f32::max)
    };
    assert!(furthest_m(0) > 300.0);
    assert!((20.0..110.0).contains(&furthest_m(3)), "{}", furthest_m(3));
}

#[test]
fn thick_bark_survives_a_fire_better_and_the_dead_stand_charred() {
    let start =
        r#"(what: Rows(species: ["pine", "beech"], rows_each: 1, row_spacing: 6, spacing: 6, age: 70)),"#;
    let trial = Trial { species: r#""pine", "beech""#, start, side_m: 150, ..SPRUCE };
    let before = trial.grown("", 1);
    let after = trial.grown("(year: 1, what: Wildfire(wind_speed: 0, hours: 12))", 1);
    let killed = lost(&before, &after);
    let [pines, beeches] = [0, 1].map(|species| killed.iter().filter(|tree| tree.species == species).count());
    assert!(beeches > 20 + 2 * pines, "{beeches} and {pines}");
    let snags = after.deadwood().iter().filter(|dead| dead.cause == Cause::Fire);
    assert_eq!(snags.filter(|dead| dead.is_charred && dead.standing_years > 0).count(), killed.len());
}

/// The share of the `chosen` trees that a storm from the west throws in year 70, after `events`.
fn thrown_share(trial: &Trial<'_>, events: &str, gusts: u32, chosen: impl Fn(&Individual) -> bool) -> f32 {
    let before = trial.grown(events, 70);
    let after = trial.grown(&format!("{events} (year: 70, what: Storm(gusts: {gusts}, wind_from: 270))"), 70);
    lost(&before, &after).iter().filter(|tree| chosen(tree)).count() as f32
        / before.individuals().filter(&chosen).count() as f32
}

#[test]
fn a_storm_throws_most_at_a_fresh_edge_that_faces_it() {
    let trial = Trial { side_m: 200, ..SPRUCE };
    let cut_in =
        |year: u32| format!("(year: {year}, what: ClearCut(), area: (x: 80, y: 0, width: 60, height: 200)),");
    let strip = |from_m: f32| move |tree: &Individual| (from_m..from_m + 10.0).contains(&tree.place.x);
    let fresh = thrown_share(&trial, &cut_in(69), 30, strip(140.0));
    let lee = thrown_share(&trial, &cut_in(69), 30, strip(70.0));
    let old = thrown_share(&trial, &cut_in(45), 30, strip(140.0));
    assert!(fresh > 0.5 && fresh > 10.0 * old.max(lee), "{fresh}, {old}, {lee}");
}

#[test]
fn a_storm_throws_more_on_a_crest_than_behind_it() {
    let hill = Trial {
        side_m: 300,
        terrain_steps: "Dome(height: 40, radius: 150, east: 0.5, north: 0.5)",
        ..SPRUCE
    };
    let near = |x: f32| move |tree: &Individual| tree.place.distance(Vec2::new(x, 150.0)) < 30.0;
    assert!(thrown_share(&hill, "", 36, near(130.0)) > 0.1 + 2.0 * thrown_share(&hill, "", 36, near(260.0)));
}

#[test]
fn a_storm_throws_tall_slender_trees_and_lays_them_downwind() {
    let storm = |year: u32| format!("(year: {year}, what: Storm(gusts: 38, wind_from: 270))");
    assert!(lost(&SPRUCE.grown("", 25), &SPRUCE.grown(&storm(25), 25)).len() < 5);
    let [before, after] = ["".to_owned(), storm(70)].map(|events| SPRUCE.grown(&events, 70));
    let thrown = lost(&before, &after);
    let leverage = |tree: &Individual| tree.height_m * tree.height_m / dbh_cm(tree);
    assert!(thrown.len() > 50);
    assert!(mean(thrown.iter().map(leverage)) > mean(after.individuals().map(|tree| leverage(&tree))));
    let logs: Vec<_> = after.deadwood().iter().filter(|dead| dead.cause == Cause::Windthrow).collect();
    assert_eq!(logs.len(), thrown.len());
    assert!(logs.iter().all(|log| log.standing_years == 0));
    let snags = |forest: &Forest| forest.deadwood().iter().filter(|dead| dead.standing_years > 0).count();
    assert!(snags(&after) < snags(&before));
    let bearing = mean(logs.iter().map(|log| f32::from(log.bearing) * 360.0 / 256.0));
    assert!((bearing - 90.0).abs() < 5.0, "{bearing}");
}

#[test]
fn bark_beetles_follow_an_unsalvaged_storm_or_a_drought_and_kill_only_spruce() {
    let start = r#"(what: Rows(species: ["spruce", "spruce", "beech"], row_spacing: 2, spacing: 2.5)),"#;
    let killed = |rules: &str, events: &str| {
        let mut forest =
            Trial { species: r#""spruce", "beech""#, start, rules, side_m: 150, ..SPRUCE }.grown(events, 70);
        let of_year = |year: u32| {
            advance(&mut forest, year);
            assert_eq!(forest.census()[1].deaths(Cause::Beetles), 0);
            forest.census()[0].deaths(Cause::Beetles)
        };
        (71..=85).map(of_year).sum::<u64>()
    };
    let rules = "regeneration: false";
    let storm = "(year: 70, what: Storm(gusts: 35))";
    let usual = killed(rules, "");
    assert!(killed(rules, storm) > 30 + 3 * usual);
    assert!(killed(rules, "(year: 70, what: Storm(gusts: 35, salvage: true))") <= usual + 5);
    assert!(killed(rules, "(year: 70, what: Climate(warmer: 3, drier: 0.4))") > 30 + 3 * usual);
    assert_eq!(killed("regeneration: false, bark_beetles: false", storm), 0);
}
