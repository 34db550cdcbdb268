use super::*;

#[test]
fn graded_shade_slows_a_plant_by_cast_times_intolerance() {
    let lone = Ecology {
        fecundity: 0.0,
        seed_rain: 0.0,
        shade_death: 0.0,
        maturity: 10,
        mature_size: 0.5,
        height: 20.0,
        ..Ecology::default()
    };
    let species =
        vec![Ecology { shade_cast: 0.8, ..lone.clone() }, Ecology { shade_tolerance: 0.25, ..lone }];
    let stems = Arc::new(vec![Stem::new(Vec2::splat(50.0), 0, 20.0), Stem::new(Vec2::splat(51.0), 1, 1.0)]);
    let gain_m = |shade: bool| {
        let plan = planned(
            species.clone(),
            Rules { shade, ..Rules::default() },
            1,
            [(0, EventAction::Stems(stems.clone()))],
        );
        let [before, after] = [0, 1].map(|years| grown(plain(100.0), plan.clone(), years));
        let gain_m = after.height_m(&after.plants()[1]) - 1.0;
        assert!(after.plants()[1].dominated);
        assert!((before.outlook(&before.plants()[1]).growth_m - gain_m).abs() < 1e-5);
        gain_m
    };
    // In the open it would gain a metre.
    assert!(gain_m(false).abs() < 1e-5);
    assert!((gain_m(true) - (1.0 - 0.8 * 0.75)).abs() < 1e-5);
}

#[test]
fn the_mid_life_peak_is_a_tent() {
    let ecology = Ecology { maturity: 1, old_age: 100, life_span: 100, ..Ecology::default() };
    let stems =
        [0, 24, 49, 74, 99].map(|age| Stem { age: Some(age), ..Stem::new(Vec2::splat(age as f32), 0, 99.0) });
    let plan = planned(
        vec![ecology],
        Rules { mid_life_peak: true, ..Rules::default() },
        1,
        [(0, EventAction::Stems(Arc::new(stems.to_vec())))],
    );
    let forest = grown(plain(100.0), plan, 0);
    assert!(
        forest.plants().iter().zip([0.01, 0.49, 0.99, 0.51, 0.01]).all(|(plant, power)| (forest
            .power(plant)
            - power)
            .abs()
            < 1e-5)
    );
}

#[test]
fn crowding_keeps_the_weaker_of_two_species_in_the_forest() {
    let strong = Ecology {
        maturity: 5,
        old_age: 15,
        life_span: 40,
        seed_rain: 2.0,
        shade_death: 0.5,
        crown_radius: 3.0,
        ..Ecology::default()
    };
    let species = vec![Ecology { life_span: 30, ..strong.clone() }, strong];
    let [free, crowded] = [0.0, 0.8].map(|crowding| {
        let census =
            grown(plain(200.0), planned(species.clone(), Rules { crowding, ..Rules::default() }, 1, []), 300)
                .census()
                .to_vec();
        census[0].cover / (census[0].cover + census[1].cover)
    });
    assert!(free < 0.1, "{free}, {crowded}");
    assert!(crowded > 0.25, "{free}, {crowded}");
}

#[test]
fn each_stream_has_its_own_seed() {
    let plants = |seed: u64, streams: Streams| {
        let plan = planned(bush_and_tree(), Rules::default(), seed, [(0, planting(1, 20.0, 15))]);
        grown(plain(100.0), plan.with_streams(streams), 25).plants().to_vec()
    };
    let streams = |[fecundity, dispersal, seed_rain, life_span, death, events]: [Option<u64>; 6]| Streams {
        fecundity,
        dispersal,
        seed_rain,
        life_span,
        death,
        events,
    };
    let plain = plants(1, Streams::default());
    assert!(plants(2, streams([Some(1); 6])) == plain);
    assert!(
        (0..6)
            .all(|varied| plants(1, streams(std::array::from_fn(|stream| (stream == varied).then_some(2))))
                != plain)
    );
}

#[test]
fn changes_hold_only_what_differs() {
    let own = Ecology::default();
    let changed =
        Ecology { maturity: 12, moisture: Response { optimum: 0.9, ..own.moisture.clone() }, ..own.clone() };
    let changes = EcologyOverrides::between(&own, &changed);
    let other = Ecology { height: 3.0, ..own.clone() };
    assert!(changes.applied_to(&other) == Ecology { height: 3.0, ..changed });
    assert!(EcologyOverrides::between(&own, &own).is_empty());
}
