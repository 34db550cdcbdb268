//! Thinning, felling, planting in rows and fencing do what they say.

use std::f32::consts::PI;

use eco_core::forest::{Forest, Individual};
use glam::Vec2;

use crate::presets::advance;
use crate::trial::{SPRUCE, Trial, dbh_cm, lost, mean, total};

/// A hectare of spruce in year 50, without and with an event in that year.
fn treated(what: &str) -> [Forest; 2] {
    ["".to_owned(), format!("(year: 50, what: {what})")].map(|events| SPRUCE.grown(&events, 50))
}

fn marks(trees: &[Individual]) -> String {
    trees.iter().map(|tree| format!("(id: {}),", tree.id)).collect()
}

#[test]
fn every_thinning_leaves_the_basal_area_or_the_stems_that_are_asked_for() {
    for method in ["FromBelow", "FromAbove", "FutureTrees"] {
        let [before, after] = treated(&format!("Thinning(method: {method}, basal_area: 30)"));
        assert!(total(&before).basal_area_m2_ha > 35.0);
        assert!((total(&after).basal_area_m2_ha - 30.0).abs() < 0.1, "{method}: {:?}", total(&after));
        let [_, after] = treated(&format!("Thinning(method: {method}, stems: 900)"));
        assert!((total(&after).stems_ha - 900.0).abs() <= 1.0, "{method}: {:?}", total(&after));
    }
}

#[test]
fn a_thinning_from_below_takes_thin_trees_and_one_from_above_thick_ones() {
    let relative_diameter = |method: &str| {
        let [before, after] = treated(&format!("Thinning(method: {method}, basal_area: 35)"));
        mean(lost(&before, &after).iter().map(dbh_cm)) / mean(before.individuals().map(|tree| dbh_cm(&tree)))
    };
    assert!(relative_diameter("FromBelow") < 0.9);
    assert!(relative_diameter("FromAbove") > 1.0);
}

#[test]
fn chosen_future_trees_lose_their_nearest_rivals_and_then_thicken_faster() {
    let mut before = SPRUCE.grown("", 50);
    let thick = total(&before).dq_cm;
    let mut chosen: Vec<Individual> = Vec::new();
    for tree in before.individuals().filter(|tree| dbh_cm(tree) > thick) {
        chosen.extend(chosen.iter().all(|other| other.place.distance(tree.place) > 25.0).then_some(tree));
    }
    let event = format!("(year: 50, what: Thinning(method: FutureTrees), trees: [{}])", marks(&chosen));
    let mut after = SPRUCE.grown(&event, 50);
    let felled = lost(&before, &after);
    assert!(felled.len() > chosen.len());
    for tree in &felled {
        assert!(chosen.iter().all(|own| own.id != tree.id));
        assert!(chosen.iter().any(|own| own.place.distance(tree.place) <= 16.0));
    }
    let growth_cm = |forest: &mut Forest| {
        advance(forest, 60);
        mean(chosen.iter().filter_map(|tree| Some(dbh_cm(&forest.find_individual(tree)?) - dbh_cm(tree))))
    };
    assert!(growth_cm(&mut after) > 1.05 * growth_cm(&mut before));
}

#[test]
fn a_repeated_thinning_happens_in_its_years_and_no_others() {
    let mut forest = SPRUCE.grown("(year: 40, every: 10, until: 65, what: Thinning(basal_area: 25))", 0);
    let has_harvest = |year: &u32| {
        advance(&mut forest, *year);
        total(&forest).harvested_m3_ha > 0.0
    };
    assert_eq!((1..=80).filter(has_harvest).collect::<Vec<_>>(), [40, 50, 60]);
}

#[test]
fn target_diameter_felling_takes_just_the_thick_trees_and_counts_them_by_class() {
    let [before, after] = treated("TargetDiameter(diameter: 25)");
    let felled = lost(&before, &after);
    assert_eq!(felled.len(), before.individuals().filter(|tree| dbh_cm(tree) >= 25.0).count());
    assert!(felled.len() > 20 && after.individuals().all(|tree| dbh_cm(&tree) < 25.0));
    let classes = &after.stand().unwrap().harvest;
    for class in classes {
        let range = f32::from(class.from_cm)..f32::from(class.from_cm + 10);
        assert_eq!(
            class.stems_ha.round() as usize,
            felled.iter().filter(|tree| range.contains(&dbh_cm(tree))).count()
        );
    }
    let taken_m3 = total(&before).volume_m3_ha - total(&after).volume_m3_ha;
    assert!((classes.iter().map(|class| class.volume_m3_ha).sum::<f32>() / taken_m3 - 1.0).abs() < 1e-3);
    assert_eq!(after.deadwood().iter().filter(|dead| dead.is_stump).count(), felled.len());
}

#[test]
fn a_shelterwood_opens_the_canopy_and_later_leaves_only_the_young_trees() {
    let trial = Trial { rules: "browsing: 0", ..SPRUCE };
    let mut forest = trial.grown("(year: 80, what: Shelterwood(basal_area: 15, years: 15))", 80);
    assert!((total(&forest).basal_area_m2_ha - 15.0).abs() < 0.2);
    advance(&mut forest, 94);
    assert!(total(&forest).top_height_m > 25.0);
    let seedlings = |forest: &Forest| forest.individuals().filter(|tree| tree.age < 15).count();
    let sheltered = seedlings(&forest);
    assert!(sheltered > 2 * seedlings(&trial.grown("", 94)));
    advance(&mut forest, 95);
    assert!(forest.individuals().all(|tree| tree.height_m < 20.0));
    assert!(forest.plant_count() as f32 > 0.8 * sheltered as f32);
}

#[test]
fn group_felling_clears_discs_of_the_given_width() {
    let [before, after] = treated("GroupFelling(diameter: 30, share: 0.07)");
    let felled = lost(&before, &after);
    let is_centre = |centre: &Individual| {
        felled.iter().all(|tree| tree.place.distance(centre.place) <= 15.0)
            && after
                .individuals()
                .all(|tree| tree.place.distance(centre.place) >= 15.0 || dbh_cm(&tree) < 7.0)
    };
    assert!(felled.iter().any(is_centre));
    let expected = total(&before).stems_ha * PI * 15.0 * 15.0 / 1e4;
    assert!((felled.len() as f32 / expected - 1.0).abs() < 0.3);
}

#[test]
fn a_felling_takes_the_marked_trees_and_no_tree_that_only_shares_an_id() {
    let before = SPRUCE.grown("", 50);
    let marked: Vec<Individual> = before.individuals().step_by(100).collect();
    let other = before.individuals().nth(1).unwrap();
    let trees = format!("{} (id: {}, at: (-50, -50))", marks(&marked), other.id);
    let after = SPRUCE.grown(&format!("(year: 50, what: Felling(), trees: [{trees}])"), 50);
    assert_eq!(lost(&before, &after), marked);
}

#[test]
fn rows_have_their_spacing_and_their_species_take_turns() {
    let start =
        r#"(what: Rows(species: ["oak", "beech"], rows_each: 1, row_spacing: 5, spacing: 2, bearing: 0))"#;
    let forest = Trial { species: r#""oak", "beech""#, start, ..SPRUCE }.grown("", 0);
    assert_eq!(forest.plant_count(), 20 * 50);
    let first = forest.individuals().next().unwrap();
    for tree in forest.individuals() {
        let steps = (tree.place - first.place) / Vec2::new(5.0, 2.0);
        assert!(steps.distance(steps.round()) < 0.1, "{steps}");
        assert_eq!(steps.x.round() as i32 % 2 == 0, tree.species == first.species);
    }
}

#[test]
fn a_fence_lets_fir_grow_past_the_deer() {
    let trial = Trial { species: r#""fir""#, rules: "browsing: 0.9", start: "", ..SPRUCE };
    let forest = trial.grown("(what: Fence(years: 30), area: (x: 0, y: 0, width: 50, height: 100))", 30);
    let saplings = |is_west: bool| {
        forest.individuals().filter(|tree| tree.height_m > 2.0 && (tree.place.x < 50.0) == is_west).count()
    };
    assert!(saplings(true) > 10 + 3 * saplings(false), "{} and {}", saplings(true), saplings(false));
}
