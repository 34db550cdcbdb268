use super::*;
use crate::Picture;
use crate::terrain::Area;

/// 40,000 trees of 20 m on 4 ha, which then undergo `action`.
fn disturbed(action: EventAction, area: Option<Area>, brush: &[Dab]) -> Forest {
    let ecology = Ecology { height: 20.0, ..Ecology::default() };
    let mut plan = planned(vec![ecology], Rules::default(), 1, [(0, planting(0, 10_000.0, 100))]);
    plan.schedule(0, area, brush, action).unwrap();
    Forest::new(plain(200.0), plan).unwrap()
}

#[test]
fn disturbances_kill_at_their_stated_chances() {
    for (action, cause, share) in [
        (EventAction::ClearCut(ClearCut { least_height: 19.0, share: 0.3 }), Cause::Felling, 0.3),
        (EventAction::ClearCut(ClearCut { least_height: 21.0, share: 1.0 }), Cause::Felling, 0.0),
        (EventAction::Fire(Fire { severity: 0.8, flame_height: 20.0 }), Cause::Fire, 0.4),
        (EventAction::Fire(Fire { severity: 1.0, flame_height: 10.0 }), Cause::Fire, 0.2),
        (EventAction::Windthrow(Windthrow { strength: 0.6 }), Cause::Windthrow, 0.6),
    ] {
        let killed = disturbed(action, None, &[]).census()[0].deaths(cause) as f32 / 40_000.0;
        assert!((killed - share).abs() < 0.01, "{cause:?}: {killed}");
    }
}

#[test]
fn an_event_keeps_to_its_area_and_its_brush() {
    let cut = || EventAction::ClearCut(ClearCut::default());
    // The south-west quarter is where places are west and far from the northern edge.
    let forest = disturbed(cut(), Some(Area { x: 0.0, y: 0.0, width: 100.0, height: 100.0 }), &[]);
    assert!(forest.plants().iter().all(|plant| plant.place.x >= 100.0 || plant.place.y < 100.0));
    assert!(forest.plants().len().abs_diff(30_000) < 400);
    // Two discs of radius r whose centres are r apart cover (4π/3 + √3/2) r².
    let felled = disturbed(cut(), None, &[Dab(80.0, 100.0, 40.0), Dab(120.0, 100.0, 40.0)]).census()[0]
        .deaths(Cause::Felling);
    assert!(
        felled.abs_diff((1600.0 * (4.0 * std::f32::consts::FRAC_PI_3 + 0.75_f32.sqrt())) as u64) < 300,
        "{felled}"
    );
}

#[test]
fn a_density_image_is_kept_to_by_error_diffusion() {
    // White in the north-west, a fifth of that in the north-east, black in the south.
    let picture = Picture::from_fn(2, 2, |x, y| {
        [[255; 4], [51, 51, 51, 255], [0, 0, 0, 255]][(x + 2 * y).min(2) as usize]
    });
    let action =
        EventAction::Planting { species: 0, per_hectare: 2000.0, age: 1, density: Some(Arc::new(picture)) };
    let forest =
        grown(plain(200.0), planned(vec![Ecology::default()], Rules::default(), 1, [(0, action)]), 0);
    let count = |west: f32, north: f32| {
        forest.individuals_within(Vec2::new(west, north), Vec2::new(west + 100.0, north + 100.0)).len()
    };
    let counts = [count(0.0, 0.0), count(100.0, 0.0), count(0.0, 101.0) + count(100.0, 101.0)];
    // Chance alone would miss the first by 45.
    assert!(counts[0].abs_diff(2000) < 25, "{counts:?}");
    assert!(counts[1].abs_diff(400) < 25, "{counts:?}");
    assert_eq!(counts[2], 0, "{counts:?}");
}

#[test]
fn a_stem_is_as_old_as_its_species_is_at_its_height() {
    let ecology =
        Ecology { height: 30.0, maturity: 20, old_age: 100, mature_size: 0.5, ..Ecology::default() };
    let stems = [7.5, 22.5, 99.0].map(|height_m| Stem::new(Vec2::splat(height_m), 0, height_m));
    let forest = grown(
        plain(100.0),
        planned(vec![ecology], Rules::default(), 1, [(0, EventAction::Stems(Arc::new(stems.to_vec())))]),
        0,
    );
    assert_eq!(
        forest.plants().iter().map(|plant| (plant.age, forest.height_m(plant))).collect::<Vec<_>>(),
        [(10, 7.5), (60, 22.5), (100, 30.0)]
    );
}

#[test]
fn warming_lifts_a_belt_by_the_lapse_rate_and_drying_takes_its_share() {
    // The land rises 950 m eastward, by 50 m in each cell of 100 m.
    let habitat =
        habitat(2000.0, &Climate { river_catchment: Some(1e6), ..Climate::default() }, |column, _| {
            50.0 * column as f32
        });
    let ecology = Ecology {
        altitude: Response { optimum: 0.4, tolerance: 0.05, harm: 100.0 },
        fecundity: 0.0,
        seed_rain: 0.0,
        crown_radius: 0.01,
        ..Ecology::default()
    };
    let shift = EventAction::Climate(ClimateShift { warmer: 1.3, drier: 0.5, years: 2 });
    let plan = planned(
        vec![ecology],
        Rules { stress: 0.0, ..Rules::default() },
        1,
        [(0, planting(0, 100.0, 1)), (1, shift)],
    );
    let [before, halfway, after] = [0, 1, 5].map(|years| grown(habitat.clone(), plan.clone(), years));
    let belt_m = |forest: &Forest| {
        let heights: Vec<f32> = forest
            .plants()
            .iter()
            .filter(|plant| plant.suitability()[0] == 1.0)
            .map(|plant| habitat.surface_m(plant.place))
            .collect();
        heights.iter().sum::<f32>() / heights.len() as f32
    };
    assert!((belt_m(&halfway) - belt_m(&before) - 100.0).abs() < 3.0);
    assert!((belt_m(&after) - belt_m(&before) - 200.0).abs() < 3.0);
    let moisture = |forest: &Forest| forest.site_factors(Vec2::splat(300.0)).unwrap().moisture;
    assert!(moisture(&before) > 0.0);
    assert!(moisture(&after) == moisture(&before) / 2.0);
}
