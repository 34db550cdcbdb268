//! What each lesson's page says will happen.

use eco_core::forest::{Event, EventKind, Forest, Plant, Scenario};
use eco_core::parameter::Parameters;
use eco_io::presets;
use glam::Vec2;

use crate::presets::{advance, start_of};

pub fn for_each_seed(name: &str, check: impl Fn(Scenario)) {
    for seed in 1..=3 {
        let mut scenario = presets::scenario(name).unwrap();
        assert!(scenario.lesson.contains("## What happens"));
        assert!(!scenario.lesson.contains("]("));
        scenario.seed = seed;
        check(scenario);
    }
}

/// Each species' share of the crown area of the plants that are `chosen`.
fn crown_shares(forest: &Forest, chosen: impl Fn(&Plant) -> bool) -> [f32; 3] {
    let mut crowns = [0.0; 3];
    for plant in forest.plants().iter().filter(|plant| chosen(plant)) {
        crowns[usize::from(plant.species)] += forest.crown_radius_m(plant).powi(2);
    }
    crowns.map(|area| area / crowns.iter().sum::<f32>())
}

/// Advances to `year`, and gives the species with more than half of the `chosen` plants' crown area.
fn dominant_species(forest: &mut Forest, year: u32, chosen: impl Fn(&Plant) -> bool) -> Option<usize> {
    advance(forest, year);
    crown_shares(forest, chosen).iter().position(|&share| share > 0.5)
}

fn edit_ecology(scenario: &mut Scenario, species: &str, edit: impl Fn(&mut eco_core::forest::Ecology)) {
    let preset = presets::species(species).unwrap();
    let mut ecology = scenario.changed(std::slice::from_ref(&preset)).remove(0).ecology;
    edit(&mut ecology);
    scenario
        .changes
        .insert(species.to_owned(), eco_core::forest::EcologyOverrides::between(&preset.ecology, &ecology));
}

#[test]
fn an_old_field_goes_to_shrub_then_birch_then_beech_unless_beech_is_short_lived() {
    for_each_seed("old-field", |mut scenario| {
        let mut forest = start_of(&scenario);
        assert_eq!(
            [20, 75, 250].map(|year| dominant_species(&mut forest, year, |_| true)),
            [Some(0), Some(1), Some(2)]
        );
        edit_ecology(&mut scenario, "beech", |beech| beech.life_span = 100);
        assert_eq!(dominant_species(&mut start_of(&scenario), 250, |_| true), Some(1));
    });
}

#[test]
fn self_thinning_follows_the_three_halves_law_from_any_initial_density() {
    for_each_seed("self-thinning", |mut scenario| {
        const STAND_HA: f64 = 2.56;
        // Plants per hectare and their mean mass, in years 20 and 100.
        let density_and_mass = |scenario: &Scenario| {
            let mut forest = start_of(scenario);
            [20, 100].map(|year| {
                advance(&mut forest, year);
                (forest.plants().len() as f64 / STAND_HA, forest.census()[0].mean_mass())
            })
        };
        let [young, old] = density_and_mass(&scenario);
        let slope = (old.1 / young.1).ln() / (old.0 / young.0).ln();
        assert!((slope + 1.5).abs() < 0.1, "{slope}, {old:?}");
        assert!((95.0..125.0).contains(&old.0), "{slope}, {old:?}");
        let EventKind::Planting(planting) = &mut scenario.events[0].what else { panic!("not a planting") };
        planting.per_hectare = 2000.0;
        assert!((density_and_mass(&scenario)[1].0 / old.0 - 1.0).abs() < 0.15);
    });
}

#[test]
fn altitude_belts_form_and_shift_upward_with_warming() {
    for_each_seed("altitude-belts", |mut scenario| {
        let mut warming = EventKind::Climate(Default::default());
        assert_eq!(warming.fields()[0].spec.name, "warmer");
        scenario.events.push(Event::new(201, warming));
        let mut forest = start_of(&scenario);
        let habitat = forest.habitat().clone();
        let belts = |forest: &mut Forest, year| {
            [0.0..0.25, 0.4..0.6, 0.75..1.1].map(|belt| {
                dominant_species(forest, year, |plant| {
                    belt.contains(&habitat.site_factors(plant.place).unwrap().altitude)
                })
            })
        };
        assert_eq!(belts(&mut forest, 200), [Some(0), Some(1), Some(2)]);
        let spruce_cover = forest.census()[2].cover;
        assert_eq!(belts(&mut forest, 350)[1..], [Some(0), Some(1)]);
        let warmed_cover = forest.census()[2].cover;
        assert!(warmed_cover < spruce_cover / 10.0, "from {spruce_cover} to {warmed_cover}");
        let crowns_below = |altitude: f32| {
            forest
                .plants()
                .iter()
                .filter(|plant| habitat.site_factors(plant.place).unwrap().altitude < altitude)
                .map(|plant| forest.crown_radius_m(plant).powi(2))
                .sum::<f32>()
        };
        assert!(crowns_below(0.25) < 0.05 * crowns_below(1.1));
    });
}

#[test]
fn a_clear_cut_passes_through_shrub_and_birch_unless_seed_trees_are_left() {
    for_each_seed("clear-cut", |mut scenario| {
        let mut forest = start_of(&scenario);
        let cut = |plant: &Plant| plant.place.x > 200.0;
        assert_eq!(
            [39, 60, 120].map(|year| dominant_species(&mut forest, year, cut)),
            [Some(2), Some(0), Some(1)]
        );
        advance(&mut forest, 180);
        let beech =
            |from_m: f32| crown_shares(&forest, |plant| (from_m..from_m + 40.0).contains(&plant.place.x))[2];
        assert!(beech(200.0) > 1.5 * beech(340.0));
        assert_eq!(dominant_species(&mut forest, 300, cut), Some(2));
        let EventKind::ClearCut(felling) = &mut scenario.events[2].what else { panic!("not a cut") };
        felling.share = 0.9;
        assert_eq!(dominant_species(&mut start_of(&scenario), 120, cut), Some(2));
    });
}

#[test]
fn an_invader_lags_then_spreads_as_a_front_and_faster_with_long_distance_dispersal() {
    for_each_seed("invasion", |mut scenario| {
        let mut forest = start_of(&scenario);
        advance(&mut forest, 100);
        assert!(crown_shares(&forest, |_| true)[2] < 0.05);
        let from_middle = |plant: &Plant| plant.place.distance(Vec2::splat(200.0));
        assert_eq!(
            [
                dominant_species(&mut forest, 200, |plant| from_middle(plant) < 60.0),
                dominant_species(&mut forest, 200, |plant| from_middle(plant) > 160.0)
            ],
            [Some(2), Some(1)]
        );
        let cover_in_year_200 = forest.census()[2].cover;
        assert_eq!(dominant_species(&mut forest, 300, |_| true), Some(2));
        edit_ecology(&mut scenario, "maple", |maple| maple.near_parent = 0.7);
        let mut forest = start_of(&scenario);
        advance(&mut forest, 200);
        assert!(forest.census()[2].cover > 1.5 * cover_in_year_200);
    });
}
